"""Formulas from equations that are written in Python over any ring.

The equations run on polynomials, and each result is written as a person would: factored, and
collected by the unknowns.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.quotient import Quotient
from exact.syntax.tree import (
    ONE,
    ZERO,
    Division,
    Formula,
    Name,
    Negative,
    Number,
    Power,
    product_of,
    sum_of,
)


class Tracer:
    """A ring with a variable for each of the `constants`, and `spare` ones that change names."""

    def __init__(self, constants: Sequence[str], spare: int) -> None:
        self._ring = fmpq_mpoly_ctx.get(("v", len(constants) + spare))
        self.constants = dict(zip(constants, self._ring.gens(), strict=False))
        self._names = list(constants)

    def variables(self, *groups: Collection[str]) -> list[list[fmpq_mpoly]]:
        """Return a variable for each name. They keep these names until the next call."""
        self._names = list(
            dict.fromkeys([*self.constants, *(n for group in groups for n in group)])
        )
        return [[self._ring.gen(self._names.index(name)) for name in group] for group in groups]

    def formula(self, function: Quotient) -> Formula:
        one = self._ring.constant(1)
        lowest = Quotient(one * function.numerator, one * function.denominator).reduced()
        if lowest.numerator.is_zero():
            return ZERO
        (above, top), (below, bottom) = map(self._factors, (lowest.numerator, lowest.denominator))
        return _scaled(above / below, top, bottom)

    def _factors(self, polynomial: fmpq_mpoly) -> tuple[fmpq, list[Formula]]:
        """Return a number and some factors, each of which starts with a positive term."""
        number, factors = polynomial.factor()
        formulas = []
        for factor, exponent in sorted(factors, key=lambda pair: pair[0].degrees()[::-1]):
            terms = self._terms(factor)
            if isinstance(terms[0], Negative):
                terms, number = self._terms(-factor), number * (-1) ** exponent
            formulas.append(_power(sum_of(terms), int(exponent)))
        return number, formulas

    def _terms(self, polynomial: fmpq_mpoly) -> list[Formula]:
        """Return its terms by rising degree, with those of the same unknowns joined."""
        count, groups = len(self.constants), dict[tuple[int, ...], fmpq_mpoly]()
        has_unknowns = any(degree > 0 for degree in polynomial.degrees()[count:])
        for powers, number in polynomial.terms():
            key = tuple(map(int, powers[count:] if has_unknowns else powers))
            groups[key] = groups.get(key, 0) + self._ring.term(number, powers)
        ordered = sorted(groups, key=lambda key: (sum(key), key[::-1]))
        if len(polynomial) == 1:
            ((powers, number),) = polynomial.terms()
            pairs = zip(self._names, map(int, powers), strict=False)
            return [_scaled(number, [_power(Name(name), n) for name, n in pairs if n], [])]
        return [_scaled(*self._factors(groups[key]), []) for key in ordered]


def _power(base: Formula, exponent: int) -> Formula:
    return base if exponent == 1 else Power(base, exponent)


def _scaled(number: fmpq, top: list[Formula], bottom: list[Formula]) -> Formula:
    """Return number · top / bottom, without any factor that is 1."""
    above, below = (
        [Number(Fraction(n))] if n > 1 else [] for n in (abs(int(number.p)), int(number.q))
    )
    size = product_of([*above, *top] or [ONE])
    if below or bottom:
        size = Division(size, product_of([*below, *bottom]))
    return Negative(size) if number < 0 else size
