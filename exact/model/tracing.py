"""Formulas from equations that are written in Python over any ring.

The equations run on polynomials, and each result is written as a person would: factored, and
collected by the unknowns.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction
from math import gcd, isqrt

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.numbers.roots import sign_of
from exact.algebra.quotient import Quotient
from exact.algebra.systems.elimination import coefficients
from exact.syntax.quotients import quotient_of
from exact.syntax.tree import (
    ONE,
    ZERO,
    Division,
    Formula,
    Name,
    Negative,
    Node,
    Number,
    Power,
    Product,
    SquareRoot,
    Sum,
    product_of,
    sum_of,
)

# Past these, trying each way to collect a polynomial would take longer than it is worth.
_MOST_TERMS, _MOST_CONSTANTS = 80, 4


class Tracer:
    """A ring with a variable for each of the `constants`, and `spare` ones that change names."""

    def __init__(self, constants: Sequence[str], spare: int) -> None:
        self._ring = fmpq_mpoly_ctx.get(("v", len(constants) + spare))
        self.constants = dict(zip(constants, self._ring.gens(), strict=False))
        self._names = list(constants)
        self._shortest: dict[str, list[Formula]] = {}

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
        """Return its terms by rising degree, with those joined that have the same unknowns.

        Without unknowns it is collected by the constant that gives the fewest symbols, if any does.
        """
        if len(polynomial) == 1:
            ((powers, number),) = polynomial.terms()
            pairs = zip(self._names, map(int, powers), strict=False)
            return [_scaled(number, [_power(Name(name), n) for name, n in pairs if n], [])]
        used = [axis for axis, degree in enumerate(polynomial.degrees()) if degree > 0]
        if unknowns := [axis for axis in used if axis >= len(self.constants)]:
            return self._collected(polynomial, unknowns)
        if (key := str(polynomial)) not in self._shortest:
            is_small = len(polynomial) <= _MOST_TERMS and 1 < len(used) <= _MOST_CONSTANTS
            ways = [used, *([axis] for axis in used if is_small)]
            options = (self._collected(polynomial, axes) for axes in ways)
            self._shortest[key] = min(options, key=lambda terms: sum(map(_symbols, terms)))
        return self._shortest[key]

    def _collected(self, polynomial: fmpq_mpoly, axes: Sequence[int]) -> list[Formula]:
        groups = dict[tuple[int, ...], fmpq_mpoly]()
        for powers, number in polynomial.terms():
            key = tuple(int(powers[axis]) for axis in axes)
            groups[key] = groups.get(key, 0) + self._ring.term(number, powers)
        ordered = sorted(groups, key=lambda key: (sum(key), key[::-1]))
        terms = (_scaled(*self._factors(groups[key]), []) for key in ordered)
        return [
            part for term in terms for part in (term.terms if isinstance(term, Sum) else [term])
        ]


def _symbols(node: Node) -> int:
    return sum(map(_symbols, node.parts)) or 1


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


def solved_for_t(curve: fmpq_mpoly, slope: int, name: str) -> Formula | None:
    """Return t on a curve of degree 1 or 2 in it, where the curve's derivative by t has this sign.

    The formula calls s by this name.
    """
    tracer = Tracer([name], 0)
    powers = [each.compose(*[tracer.constants[name]] * 2) for each in coefficients(curve, "t")]
    if len(powers) == 2:
        return tracer.formula(Quotient(-powers[0], powers[1]))
    if len(powers) > 3:
        return None
    turn = sign_of(powers[2].coeffs()[-1])  # So that the denominator starts with a positive term.
    c, b, a = (each * turn for each in powers)
    spread = b * b - 4 * a * c
    # The greatest whole number that can leave the root and cancel.
    common = gcd(*(int(number.p) for part in (b, 2 * a) for number in part.coeffs()))
    common = gcd(common, *(int(number.p) // common for number in spread.coeffs()))
    a, b, spread = a / common, b / common, spread / common**2
    content = gcd(*(int(number.p) for number in spread.coeffs()))
    outside = fmpq(isqrt(content) if isqrt(content) ** 2 == content else 1)
    root = _scaled(outside, [SquareRoot(tracer.formula(Quotient(spread / outside**2)))], [])
    root = root if slope == turn else Negative(root)
    top = sum_of([tracer.formula(Quotient(-b)), root] if b else [root])
    return Division(top, tracer.formula(Quotient(2 * a)))


def rearranged(formula: Formula, unknowns: Collection[str], *, up_to_sign: bool = False) -> Formula:
    """Return the same formula factored, and collected by the unknowns. Roots stay as they are."""
    roots = {f"√{at}": each for at, each in enumerate(dict.fromkeys(_roots_in(formula)))}
    for name, root in roots.items():
        formula = formula.substituted(root, Name(name))
    main = sorted(formula.names & {*unknowns, *roots})
    tracer = Tracer(sorted(formula.names - set(main)), len(main))
    values = tracer.constants | dict(zip(main, *tracer.variables(main), strict=True))
    formula = tracer.formula(quotient_of(formula, {n: Quotient(x) for n, x in values.items()}))
    for name, root in roots.items():
        formula = formula.substituted(Name(name), SquareRoot(rearranged(root.radicand, unknowns)))
    if not isinstance(formula, Negative):
        return formula
    return formula.operand if up_to_sign else _negated(formula.operand) or formula


def _negated(formula: Formula) -> Formula | None:
    """Return minus a formula by turning one of its differences round, if it has one."""
    if isinstance(formula, Sum):
        gains = [term.operand for term in formula.terms if isinstance(term, Negative)]
        losses = [term for term in formula.terms if not isinstance(term, Negative)]
        return sum_of([*gains, *map(Negative, losses)]) if gains else None
    if not isinstance(formula, Product | Division):
        return None
    for part in reversed(formula.parts):
        if (turned := _negated(part)) is not None:
            parts = [turned if each is part else each for each in formula.parts]
            return Division(*parts) if isinstance(formula, Division) else product_of(parts)
    return None


def _roots_in(node: Node) -> list[SquareRoot]:
    return [node] if isinstance(node, SquareRoot) else [r for p in node.parts for r in _roots_in(p)]
