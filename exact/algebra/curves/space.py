"""The real solutions of three equations in three unknowns, as a parameter falls to 0.

The unknowns are x, y and z, and each equation is linear in z. Without z, a resultant leaves a plane
curve in the parameter s and in t = x + shear · y. Its branches are Puiseux series, and along each
of them the three unknowns are rational functions of s and t.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, partial, reduce
from itertools import combinations, count
from math import prod

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.curves.arcs import PlaneCurve
from exact.algebra.curves.plane import Coefficients, common_divisor, derivative
from exact.algebra.numbers.number import Algebraic
from exact.algebra.polynomials import (
    PLANE,
    S,
    T,
    coefficients_in_t,
    homogenised,
    in_plane,
    irreducible_factors,
)
from exact.algebra.quotient import Element, Quotient
from exact.algebra.series.puiseux import E, Germ, GermPoint, PuiseuxBranch, Term, branches
from exact.algebra.systems.elimination import coefficients

# The polynomial that ties together two rational functions on a plane curve.


_WITH_VALUES = fmpq_mpoly_ctx.get(("s", "t", "first", "second"))


def relation(curve: PlaneCurve, first: Quotient, second: Quotient) -> fmpq_mpoly:
    """Return the irreducible P with P(first, second) = 0 along the curve.

    `first` must vary on it.
    """
    one, other = (_over_s(curve, function, index) for function, index in ((first, 2), (second, 3)))
    candidates = irreducible_factors(one.resultant(other, "s").compose(S, T, S, T))
    # Exactly one of them vanishes along the curve. Each other does so above finitely many s.
    abscissas = count()
    while len(candidates) > 1:
        above = partial(_at_abscissa, next(abscissas))
        values = [Quotient(above(f.numerator), above(f.denominator)) for f in (first, second)]
        fibre = above(curve.polynomial)
        candidates = [each for each in candidates if composed(each, *values).numerator % fibre == 0]
    return candidates[0]


def _at_abscissa(s: int, polynomial: Element) -> fmpq_mpoly:
    return in_plane(polynomial).subs({"s": s})


def composed(polynomial: fmpq_mpoly, s: Quotient, t: Quotient) -> Quotient:
    """Return the polynomial's value where its two variables are these functions."""
    degree_s, degree_t = map(int, polynomial.degrees())
    rows = [
        homogenised(row.coeffs(), s.numerator, s.denominator, degree_s)
        for row in coefficients_in_t(polynomial)
    ]
    top = homogenised(rows, t.numerator, t.denominator, degree_t)
    return Quotient(top, s.denominator**degree_s * t.denominator**degree_t)


def _over_s(curve: PlaneCurve, function: Quotient, index: int) -> fmpq_mpoly:
    """Return a polynomial that ties s to the function's value, the variable of this index."""
    defining, top, bottom = (
        in_plane(part).project_to_context(_WITH_VALUES)
        for part in (curve.polynomial, function.numerator, function.denominator)
    )
    norm = defining.resultant(bottom * _WITH_VALUES.gen(index) - top, "t")
    factors = [factor for factor in irreducible_factors(norm) if factor.degrees()[index] > 0]
    return prod(factors, start=_WITH_VALUES.constant(1))


# The real solutions of three equations in three unknowns, as a parameter falls to 0.


# Once a polynomial is sheared, its second variable stands for t and no longer for x.
_SPACE = fmpq_mpoly_ctx.get(("s", "t", "y", "z"))
PARAMETER, X, Y, Z = _SPACE.gens()


class SpaceBranch:
    """One solution of the three equations, as the parameter s falls to 0."""

    def __init__(self, branch: PuiseuxBranch, shear: int, y: Quotient, z: Quotient) -> None:
        self._branch, self._shear = branch, shear
        self._unknowns = [_with_positive_denominator(branch, unknown) for unknown in (y, z)]
        self._unknowns_at = cache(self._unknowns_below)

    def sign(self, polynomial: Element) -> int:
        """Return the sign that a polynomial has for all small s > 0."""
        sheared = _sheared(polynomial, self._shear)
        germ = Germ(partial(self._cleared, sheared, _degrees(sheared)))
        return GermPoint(self._branch, exactly=True).sign(germ) if sheared else 0

    def expand(self, function: Quotient, terms: int) -> list[Term]:
        """Return the first non-zero terms of a function, or all of them if there are fewer."""
        parts = [_sheared(part, self._shear) for part in (function.numerator, function.denominator)]
        top, bottom = (self._cleared(part, _degrees(*parts), None) for part in parts)
        return self._branch.expand(Quotient(top, bottom), terms)

    def limit(self, function: Quotient) -> Algebraic:
        """Return the limit of a bounded function."""
        first = {term.exponent: term.coefficient for term in self.expand(function, 1)}
        return first.get(Fraction(0), Algebraic(0))

    def _cleared(self, sheared: fmpq_mpoly, degrees: Sequence[int], order: int | None) -> Element:
        """Return the value, times these powers of the positive denominators of y and z.

        It is a series below this order, or for None a polynomial in s and t.
        """
        in_y, in_z = degrees
        y, z = self._unknowns if order is None else self._unknowns_at(order)
        along = (lambda part: part) if order is None else partial(self._branch.series, order=order)
        rows = [
            homogenised(list(map(along, _in_powers_of_y(row))), y.numerator, y.denominator, in_y)
            for row in _in_powers_of("z", sheared)
        ]
        return homogenised(rows, z.numerator, z.denominator, in_z)

    def _unknowns_below(self, order: int) -> list[Quotient]:
        """Return y and z as quotients of series below this order.

        Each denominator starts with a constant term, so that its powers hide no other term.
        """
        ring = self._branch.series(0, order).ring

        def series(unknown: Quotient) -> Quotient:
            is_unit = self._branch.series(unknown.denominator, 1)
            shift = 0 if is_unit else self._branch.valuation(unknown.denominator)
            parts = (unknown.numerator, unknown.denominator)
            top, bottom = (self._branch.series(part, order + shift).known for part in parts)
            return Quotient(ring(top / E**shift), ring(bottom / E**shift))

        return list(map(series, self._unknowns))


def solutions_in_cube(equations: Sequence[fmpq_mpoly]) -> list[SpaceBranch]:
    """Return the solutions that lie in the open unit cube for all small s > 0.

    Every one with a non-singular Jacobian is among them. Others may be left out.
    """
    lines = [(equation.subs({"z": 0}), equation.derivative("z")) for equation in equations]
    minors = [a * d - b * c for (a, b), (c, d) in combinations(lines, 2)]
    minors = sorted(filter(None, minors), key=len)
    if len(minors) < 2:
        return []
    # On a common factor the solutions are not isolated, so their Jacobian is singular.
    common = reduce(fmpq_mpoly.gcd, minors)
    minors = [minor / common for minor in minors]
    shear = 0
    while True:
        try:
            return list(_solutions(minors, lines, shear))
        except _OverlapError:
            shear += 1


class _OverlapError(Exception):
    """The signal that two solutions have the same t. Only finitely many shears cause it."""


def _solutions(
    minors: Sequence[fmpq_mpoly], lines: Sequence[tuple[fmpq_mpoly, fmpq_mpoly]], shear: int
) -> Iterator[SpaceBranch]:
    minors = [_sheared(minor, shear) for minor in minors]
    for factor in irreducible_factors(_without_y(minors)):
        if factor.degrees()[1] == 0:
            continue
        divisor = reduce(partial(common_divisor, modulus=factor), map(_in_powers_of_y, minors))
        for branch in branches(factor) if len(divisor) > 1 else ():
            if not _is_inside(branch, Quotient(T, PLANE.constant(1 + shear))):
                continue
            y = _only_root(divisor, factor)
            if not (_is_inside(branch, y) and _is_inside(branch, T - y * shear)):
                continue
            for line in lines:
                z = _root_of_line(line, shear, y)
                if _sign(branch, z.denominator) != 0:
                    if _is_inside(branch, z):
                        yield SpaceBranch(branch, shear, y, z.reduced())
                    break


def _without_y(coprime: Sequence[fmpq_mpoly]) -> fmpq_mpoly:
    """Return a polynomial in s and t, not zero, that vanishes wherever all of these do."""
    first, second, last = coprime[0], coprime[1], coprime[-1]
    blends = (second + weight * last for weight in count())
    partner = next(blend for blend in blends if first.gcd(blend).is_constant())
    return first.resultant(partner, "y").project_to_context(PLANE)


def _only_root(polynomial: Coefficients, modulus: fmpq_mpoly) -> Quotient:
    while len(polynomial) > 2:
        repeated = common_divisor(polynomial, derivative(polynomial), modulus)
        if len(repeated) < len(polynomial) - 1:
            raise _OverlapError
        polynomial = repeated
    return Quotient(-polynomial[0], polynomial[1]).reduced()


def _root_of_line(line: tuple[fmpq_mpoly, fmpq_mpoly], shear: int, y: Quotient) -> Quotient:
    rows = [_in_powers_of_y(_sheared(part, shear)) for part in line]
    degree = max(map(len, rows)) - 1
    constant, slope = (homogenised(row, y.numerator, y.denominator, degree) for row in rows)
    return Quotient(-constant, slope)


def _is_inside(branch: PuiseuxBranch, function: Quotient) -> bool:
    top, bottom = function.numerator, function.denominator
    return _sign(branch, top) == _sign(branch, bottom - top) != 0


def _sign(branch: PuiseuxBranch, polynomial: fmpq_mpoly) -> int:
    """Return the sign along the branch.

    Most signs show in the limit, which costs far less than the next terms.
    """
    limit = branch.series(polynomial.subs({"s": 0}), 1)
    return branch.leading_sign(limit) if limit else branch.sign(polynomial)


def _with_positive_denominator(branch: PuiseuxBranch, function: Quotient) -> Quotient:
    sign = _sign(branch, function.denominator)
    return Quotient(function.numerator * sign, function.denominator * sign)


def _sheared(polynomial: Element, shear: int) -> fmpq_mpoly:
    known = polynomial if isinstance(polynomial, fmpq_mpoly) else _SPACE.constant(polynomial)
    return known.compose(PARAMETER, X - shear * Y, Y, Z)


def _degrees(*polynomials: fmpq_mpoly) -> list[int]:
    """Return the highest powers of y and of z."""
    return [max(int(each.degrees()[index]) for each in polynomials) for index in (2, 3)]


def _in_powers_of(name: str, polynomial: fmpq_mpoly) -> Coefficients:
    """Return the coefficients of one variable, constant term first. There is at least one."""
    return coefficients(polynomial, name) or [polynomial]


def _in_powers_of_y(polynomial: fmpq_mpoly) -> Coefficients:
    """Return the coefficients of y, as polynomials in s and t. There must be no z."""
    return [part.project_to_context(PLANE) for part in _in_powers_of("y", polynomial)]
