"""How the share at a fixed b/c responds to ε, where the payoffs differ even without errors.

Series would give the same function. On a curve that is not a line theirs is a far longer formula,
because nothing cancels in them.
"""

from flint import fmpq_mpoly

from exact.algebra.curves.space import PARAMETER, X, Y, Z
from exact.algebra.polynomials import in_plane
from exact.algebra.quotient import Quotient, dot
from exact.analysis.ladder.mixture import LadderMixture
from exact.model.ladder.paths import ErrorPath, game_along


def free_mixture(path: ErrorPath, rules: tuple[str, str], norm: str) -> LadderMixture:
    """ε, Φ1, Φ2 and q are all variables: those of `exact.algebra.curves.space`, in that order."""
    return LadderMixture(game_along(path, norm, PARAMETER), rules, *map(Quotient, (X, Y, Z)))


def response(path: ErrorPath, error_free: LadderMixture) -> Quotient:
    """dq/dε at ε = 0 while the two residuals and the balancing b/c stay put, by Cramer's rule."""
    free = free_mixture(path, error_free.rules, error_free.game.norm)
    gradients = [_gradient(function.reduced()) for function in (*free.residuals, free.ratio)]
    by_eps, by_x, by_y, by_q = zip(*gradients, strict=True)
    cofactors = [by_x[i] * by_y[j] - by_x[j] * by_y[i] for i, j in ((1, 2), (2, 0), (0, 1))]
    slope = Quotient(-dot(cofactors, by_eps), dot(cofactors, by_q)).reduced()
    if slope.numerator.is_zero():
        return Quotient(in_plane(0))
    top, bottom = (_value(part, error_free) for part in (slope.numerator, slope.denominator))
    return (top / bottom).reduced()


def _gradient(function: Quotient) -> list[fmpq_mpoly]:
    """At ε = 0, and up to a common factor."""
    top, bottom = function.numerator, function.denominator
    slopes = (top.derivative(i) * bottom - top * bottom.derivative(i) for i in range(4))
    return [slope.subs({0: 0}) for slope in slopes]


def _value(polynomial: fmpq_mpoly, at: LadderMixture) -> Quotient:
    """Of a polynomial without ε."""
    degrees = map(int, polynomial.degrees()[1:])
    x, y, q = (
        [value.numerator**n * value.denominator ** (degree - n) for n in range(degree + 1)]
        for value, degree in zip((at.x, at.y, at.q), degrees, strict=True)
    )
    rows = [in_plane(0) for _ in q]
    for (_, i, j, k), coefficient in polynomial.terms():
        rows[k] += x[i] * y[j] * coefficient
    return Quotient(dot(rows, q), in_plane(x[0] * y[0] * q[0])).reduced()
