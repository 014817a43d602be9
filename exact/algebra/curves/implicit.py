"""The polynomial that ties together two rational functions on a plane curve."""

from functools import partial
from itertools import count
from math import prod

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.curves.arcs import PlaneCurve
from exact.algebra.polynomials import (
    S,
    T,
    coefficients_in_t,
    homogenised,
    in_plane,
    irreducible_factors,
)
from exact.algebra.quotient import Element, Quotient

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
