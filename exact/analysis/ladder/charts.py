"""All equilibria of reputations of two of the ladder's rules, for every q, as plane curves.

The two fixed-point equations read q · A = B, with vectors A and B that depend on (Φ1, Φ2) alone.
Where A is not zero, (Φ1, Φ2) lies on the curve A1·B2 = A2·B1 and fixes q. Where A and B are both
zero, every q is a solution.
"""

from collections.abc import Iterator

from exact.algebra.curves.arcs import PlaneCurve
from exact.algebra.polynomials import S, T, in_plane, irreducible_factors
from exact.algebra.quotient import Quotient
from exact.analysis.ladder.mixture import LadderMixture
from exact.analysis.mixtures.charts import SURFACE, Chart
from exact.errors import UndecidedError
from exact.model.ladder.game import SecondOrderGame


def charts(game: SecondOrderGame, rules: tuple[str, str]) -> Iterator[Chart[LadderMixture]]:
    yield from _curves_that_fix_q(game, rules)
    yield from _lines_of_every_q(game, rules)


def _linear_in_q(
    game: SecondOrderGame, rules: tuple[str, str], x: Quotient, y: Quotient
) -> list[tuple[Quotient, Quotient]]:
    """(A, B) for each of the two equations."""
    first, second = map(game.dynamics.distribution, (x, y))
    chances = ((game.phi(rule, first), game.phi(rule, second)) for rule in rules)
    return [(f_x - f_y, phi - f_y) for (f_x, f_y), phi in zip(chances, (x, y), strict=True)]


def _curves_that_fix_q(
    game: SecondOrderGame, rules: tuple[str, str]
) -> Iterator[Chart[LadderMixture]]:
    (a1, b1), (a2, b2) = _linear_in_q(game, rules, Quotient(S), Quotient(T))
    if a1.numerator == 0 and a2.numerator == 0:
        return
    eliminant = (a1 * b2 - a2 * b1).reduced().numerator
    if eliminant == 0:
        raise UndecidedError(SURFACE)
    for factor in irreducible_factors(eliminant):
        x, y, equations = Quotient(S), Quotient(T), [(a1, b1), (a2, b2)]
        if factor.degrees()[1] == 0:  # A vertical line is a graph over the other axis.
            x, y, factor = y, x, factor.compose(T, S)
            equations = _linear_in_q(game, rules, x, y)
        curve = PlaneCurve(factor)
        shares = [(b / a).reduced() for a, b in equations if not curve.contains(a.numerator)]
        shares.sort(key=lambda q: len(q.numerator) + len(q.denominator))
        if shares:
            yield Chart(curve, tuple(LadderMixture(game, rules, x, y, q) for q in shares))


def _lines_of_every_q(
    game: SecondOrderGame, rules: tuple[str, str]
) -> Iterator[Chart[LadderMixture]]:
    """Here s is q and t is Φ2. The first equation's B = 0 gives Φ1."""
    y = Quotient(T)
    x = game.f(rules[0], y).reduced()
    (a1, _), (a2, b2) = _linear_in_q(game, rules, x, y)
    common = in_plane(b2.numerator).gcd(a1.numerator).gcd(a2.numerator)
    if common.is_zero():
        raise UndecidedError(SURFACE)
    for factor in irreducible_factors(common):
        yield Chart(PlaneCurve(factor), (LadderMixture(game, rules, x, y, Quotient(S)),))
