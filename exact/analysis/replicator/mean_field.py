"""The rest points of a built-in game, from the quick search in the plane of its means."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice

from flint import arb, arb_mat, fmpq, fmpq_mpoly

from exact.algebra.curves.plane import enclosure
from exact.algebra.duals import Dual, divided, variables
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import sign_of, working_precision
from exact.algebra.polynomials import coefficients_in_t, in_plane
from exact.algebra.quotient import Quotient, Shares, dot, total
from exact.algebra.systems.hurwitz import encloses_stable_spectrum
from exact.analysis.replicator.conditions import Face, RestConditions
from exact.analysis.replicator.faces import stated_with, wrong_sum
from exact.analysis.replicator.results import RestPoint, RestPoints, RestSet
from exact.analysis.replicator.search import Family, Found, Rest, RestSearch, faces
from exact.model.mean_field import MeanFieldGame, Player
from exact.parallel import Progress

# The linearisation at a rest point: of the reputations, and of the shares as reputations follow.
#
# It is worked out in balls. A sign that they cannot show stays undecided, as that of a zero must.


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
    """Return the Jacobian of the reputations at fixed shares, and that of the free shares."""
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
    """Return the flow of all shares but the last, and then of each rule's state."""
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


# A check that no rest point was missed, by a route that does not solve anything.
#
# Shares and reputations together flow within a convex set. So on every face, the indices of the
# rest points that no rule of the face invades add up to 1, if all of them are regular (Poincaré
# and Hopf; Hofbauer and Sigmund, Evolutionary Games and Population Dynamics, chapter 13).


def index_sum(found: Found, face: Face, index: Callable[[Rest], int]) -> int | None:
    """Return a face's sum of indices, or None if it has a continuum, a tie or a singular point."""
    rules = set(face)
    irregular = (*found.undecided, *(family.sample.face for family in found.families))
    if any(set(each) <= rules for each in irregular):
        return None
    indices = []
    for rest in (each for each in found.points if set(each.face) <= rules):
        weakest = min((rest.leads.get(rule, 1) for rule in face), default=1)
        if weakest >= 0:
            indices.append(weakest and _is_inside(rest) and index(rest))
    return sum(indices) if all(indices) else None


def _is_inside(rest: Rest) -> bool:
    """Return whether no reputation rests on its boundary, where an index counts differently."""
    states = (rest.conditions.states[rule] for rule in rest.face)
    sides = (side for weights, whole in states for side in (*weights, whole - total(weights)))
    return all(map(rest.place.sign, sides))


# From a simplex and a b/c to its rest points, checked.


class Replicator:
    """Keeps what the search found, so that a figure or a derivation need not search again."""

    def __init__(
        self,
        game: MeanFieldGame,
        ratio: Fraction,
        progress: Progress | None = None,
    ) -> None:
        self.game, self.ratio = game, ratio
        self.conditions = RestConditions(game, to_flint(ratio))
        hopeful = [
            at
            for at, rule in enumerate(game.strategies)
            if game.lists_invaded or not game.is_wasteful(rule)
        ]
        self.faces, search = faces(hopeful), RestSearch(self.conditions)
        for done, face in enumerate(self.faces, 1):
            search.add(face)
            if progress:
                progress(done, len(self.faces))
        self.found = search.found
        self._stabilities: dict[Rest, Stability] = {}

    def stability(self, rest: Rest) -> Stability:
        if rest not in self._stabilities:
            self._stabilities[rest] = stability_of(rest)
        return self._stabilities[rest]

    @cached_property
    def index_sums(self) -> dict[Face, int]:
        """The sum of indices of each face on which it must be 1."""
        sums = (
            (face, index_sum(self.found, face, lambda rest: self.stability(rest).index))
            for face in self.faces
        )
        return {face: found for face, found in sums if found is not None}

    @cached_property
    def points(self) -> dict[Rest, RestPoint]:
        """The rest points that are listed, in order."""
        listed = [(rest, self.described(rest)) for rest in self.found.points if self._lists(rest)]
        listed.sort(key=lambda pair: (self.faces.index(pair[0].face), *_order(pair[1])))
        return dict(listed)

    @property
    def families(self) -> list[Family]:
        return [family for family in self.found.families if self._lists(family.sample)]

    @cached_property
    def result(self) -> RestPoints:
        return RestPoints(
            self.game.strategies,
            self.ratio,
            tuple(self.points.values()),
            (*map(self._continuum, self.families), *self._undecided()),
            searched_faces=len(self.faces),
            checked_faces=list(self.index_sums.values()).count(1),
        )

    def described(self, rest: Rest) -> RestPoint:
        conditions, value, rules = self.conditions, rest.place.value, self.game.strategies
        stability = self.stability(rest)
        means = zip(self.game.means, conditions.means, strict=True)
        return RestPoint(
            shares={rules[at]: value(x) for at, x in zip(rest.face, rest.shares, strict=True)},
            cooperation=value(self._cooperation(rest)),
            attracting=stability.attracting,
            restoring=stability.restoring,
            invaders=tuple(rules[rule] for rule, lead in rest.leads.items() if lead <= 0),
            ties=tuple(rules[rule] for rule, lead in rest.leads.items() if lead == 0),
            reputations={mean.name: value(Quotient(variable)) for mean, variable in means},
            payoff=value(Quotient(rest.vector[0], total(rest.weights)).reduced()),
            parameters=stated_with(self.game, self.ratio),
            index=stability.index,
        )

    def _cooperation(self, rest: Rest) -> Quotient:
        everyone: Shares = self.conditions.everyone
        given = [self.game.helps(self.conditions.players[rule], everyone) for rule in rest.face]
        mean = dot(given, rest.weights)
        return Quotient(in_plane(mean.numerator), mean.denominator * total(rest.weights)).reduced()

    def _lists(self, rest: Rest) -> bool:
        return self.game.lists_invaded or all(lead > 0 for lead in rest.leads.values())

    def _rules(self, face: Face) -> tuple[str, ...]:
        return tuple(self.game.strategies[rule] for rule in face)

    def _continuum(self, family: Family) -> RestSet:
        from exact.analysis.replicator.relations import relations_of  # sympy is slow to load.

        relations, dimension = relations_of(family), family.dimension
        shape = "a line" if dimension == 1 else f"a set of dimension {dimension}"
        equations = tuple(each.equation for each in relations)
        text = ", ".join(each.text for each in relations)
        reason, sample = f"{shape} of rest points, with {text}", self.described(family.sample)
        rules = self._rules(family.sample.face)
        return RestSet(rules, "continuum", reason, dimension, equations, sample)

    def _undecided(self) -> Iterator[RestSet]:
        for face, reason in self.found.undecided.items():
            yield RestSet(self._rules(face), "undecided", reason)
        for face, found in self.index_sums.items():
            if found != 1:
                yield wrong_sum(self._rules(face), found)


def _order(point: RestPoint) -> list[float]:
    """Return a key to sort by. Floats will do, since an order claims nothing."""
    return [float(each) for each in (*point.shares.values(), *point.reputations.values())]
