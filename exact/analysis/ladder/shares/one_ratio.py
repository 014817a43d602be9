"""The mixtures that are stable at one given b/c for all small ε, however singular the limit is.

With b/c given, Φ1, Φ2 and q solve three equations, so each is an algebraic function of ε alone.
Every condition then has an exact sign for all small ε: no order is dropped, and nothing cancels.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from flint import fmpq

from exact.algebra.curves.space import SpaceBranch, solutions_in_cube
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import sign_at
from exact.analysis.ladder.mixture import LadderMixture
from exact.analysis.ladder.shares.response import free_mixture
from exact.analysis.ladder.shares.results import IsolatedShare
from exact.model.ladder.paths import ErrorPath, game_along

_TERMS = 2


def shares_at_ratio(
    path: ErrorPath, rules: tuple[str, str], norm: str, ratio: Fraction
) -> Iterator[IsolatedShare]:
    """Those whose share tends to 0 < q < 1."""
    mixture = free_mixture(path, rules, norm)
    given = to_flint(ratio)
    equations = [*mixture.residuals, mixture.balance.margin(given)]
    for branch in solutions_in_cube([equation.reduced().numerator for equation in equations]):
        if not _is_stable(mixture, branch, Quotient(given)):
            continue
        x, y, q = map(branch.limit, (mixture.x, mixture.y, mixture.q))
        if 0 < q < 1:
            terms = branch.expand(mixture.q, _TERMS + 1)
            yield IsolatedShare(
                rules=rules,
                norm=norm,
                path=path,
                ratio=Algebraic(ratio),
                terms=tuple(terms[:_TERMS]),
                remainder=terms[_TERMS].exponent if terms[_TERMS:] else None,
                phi=(x, y),
                cooperation=_cooperation(path, mixture, (x, y, q)),
                attracting=mixture.attracts(branch),
            )


def _cooperation(path: ErrorPath, mixture: LadderMixture, limits: Iterable[Algebraic]) -> Algebraic:
    """Its limit, which by continuity is its value at the limits of Φ1, Φ2 and q."""
    game = game_along(path, mixture.game.norm, fmpq(0))
    value = LadderMixture(game, mixture.rules, *map(Quotient, limits)).population.cooperation
    return Algebraic(value.numerator / value.denominator)


def _is_stable(mixture: LadderMixture, branch: SpaceBranch, ratio: Quotient) -> bool:
    margins = (mixture.population.repels(rule).margin(ratio) for rule in mixture.third_rules)
    return (
        all(sign_at(branch, margin.reduced()) > 0 for margin in margins)
        and sign_at(branch, mixture.determinant) != 0
        and sign_at(branch, mixture.restoring.margin(ratio)) > 0
    )
