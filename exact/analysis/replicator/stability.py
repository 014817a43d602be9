"""The linearisation at a rest point: of the reputations, and of the shares as reputations follow.

It is worked out in balls. A sign that they cannot show stays undecided, as that of a zero must.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from flint import arb, arb_mat, fmpq, fmpq_mpoly

from exact.algebra.curves.crossings import enclosure
from exact.algebra.duals import Dual, divided, variables
from exact.algebra.numbers.precision import working_precision
from exact.algebra.numbers.roots import sign_of
from exact.algebra.polynomials import coefficients_in_t
from exact.algebra.quotient import Quotient, Shares, dot, total
from exact.algebra.systems.hurwitz import encloses_stable_spectrum
from exact.analysis.replicator.search import Rest
from exact.model.mean_field import MeanFieldGame, Player

_FIRST_BITS, _SPARE_BITS = 192, 512


@dataclass(frozen=True)
class Stability:
    """`index` is the sign of det(−J), for shares and reputations together. 0 is undecided."""

    attracting: bool | None
    restoring: bool | None
    index: int


def stability_of(rest: Rest) -> Stability:
    entries = (entry for row in rest.conditions.matrix for entry in row)
    height = max(each.height_bits() for entry in entries for each in entry.coeffs())
    bits, most_bits = _FIRST_BITS, _SPARE_BITS + 16 * len(rest.face) * height
    while True:
        with working_precision(bits):
            reputations, shares = jacobians(rest, bits)
            index = sign_of((-reputations).det()) * sign_of((-shares).det())
            attracting, restoring = map(encloses_stable_spectrum, (reputations, shares))
            found = Stability(attracting, restoring, index)
        if (None not in (found.attracting, found.restoring) and index) or bits > most_bits:
            return found
        bits *= 4


def jacobians(rest: Rest, bits: int) -> tuple[arb_mat, arb_mat]:
    """That of the reputations at fixed shares, and that of all shares but the last."""
    conditions, free = rest.conditions, len(rest.face) - 1
    s, t = rest.place.s.ball(bits), rest.place.t.ball(bits)

    def ball(function: Quotient) -> arb:
        parts: list[fmpq_mpoly] = [function.numerator, function.denominator]
        top, bottom = (enclosure(coefficients_in_t(part), s, t) for part in parts)
        return top / bottom

    states = [conditions.states[rule].entries() for rule in rest.face]
    point = [*rest.shares[:free], *(entry for state in states for entry in state)]
    rules = [conditions.game.strategies[rule] for rule in rest.face]
    rates = _rates(conditions.game, rules, conditions.ratio, variables(list(map(ball, point))))
    rows = [rate.slopes.entries() for rate in rates]
    own = arb_mat([row[free:] for row in rows[free:]])
    if not free:
        return own, arb_mat(0, 0)
    response = own.solve(arb_mat([row[:free] for row in rows[free:]]), nonstop=True)
    direct = arb_mat([row[:free] for row in rows[:free]])
    return own, direct - arb_mat([row[free:] for row in rows[:free]]) * response


def _rates(game: MeanFieldGame, rules: Sequence[str], ratio: fmpq, point: list[Dual]) -> list[Dual]:
    """The flow of all shares but the last, and then of each rule's state."""
    like, free = point[0], len(rules) - 1
    shares, remaining = [*point[:free], 1 - total(point[:free])], iter(point[free:])
    states = [list(islice(remaining, (len(point) - free) // len(rules))) for _ in rules]
    profiles = [
        [divided(entry, like) for entry in game.profile(Shares(state, 1)).entries()]
        for state in states
    ]
    means = [dot(shares, entries) for entries in zip(*profiles, strict=True)]
    players = [Player(rule, Shares(own, 1)) for rule, own in zip(rules, profiles, strict=True)]

    def payoff(player: Player) -> Dual:
        parts = (game.payoff(player, other, Shares(means, 1), ratio) for other in players)
        earned: Dual = dot(shares, [divided(part, like) for part in parts])
        return earned

    payoffs = list(map(payoff, players))
    mean = dot(shares, payoffs)
    flows = (game.flow(rule, state, means) for rule, state in zip(rules, states, strict=True))
    return [
        *(share * (own - mean) for share, own in zip(shares[:free], payoffs, strict=False)),
        *(divided(rate, like) for flow in flows for rate in flow),
    ]
