"""From a simplex and a b/c to its rest points, checked."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.polynomials import in_plane
from exact.algebra.quotient import Quotient, Shares, dot, total
from exact.analysis.replicator.conditions import Conditions, Face
from exact.analysis.replicator.faces import stated_with, wrong_sum
from exact.analysis.replicator.indices import index_sum
from exact.analysis.replicator.results import RestPoint, RestPoints, RestSet
from exact.analysis.replicator.search import Family, Rest, Search, faces
from exact.analysis.replicator.stability import Stability, stability_of
from exact.model.mean_field import MeanFieldGame
from exact.parallel import Progress


class Replicator:
    """Keeps what the search found, so that a figure or a derivation need not search again."""

    def __init__(
        self,
        game: MeanFieldGame,
        ratio: Fraction,
        progress: Progress | None = None,
    ) -> None:
        self.game, self.ratio = game, ratio
        self.conditions = Conditions(game, to_flint(ratio))
        hopeful = [
            at
            for at, rule in enumerate(game.strategies)
            if game.lists_invaded or not game.is_wasteful(rule)
        ]
        self.faces, search = faces(hopeful), Search(self.conditions)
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
        """For each face on which the sum must be 1."""
        sums = (
            (face, index_sum(self.found, face, lambda rest: self.stability(rest).index))
            for face in self.faces
        )
        return {face: found for face, found in sums if found is not None}

    @cached_property
    def points(self) -> dict[Rest, RestPoint]:
        """Those that are listed, in order."""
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
    """Floats will do, since an order claims nothing, and exact ties are costly to show."""
    return [float(each) for each in (*point.shares.values(), *point.reputations.values())]
