"""Every rest point, face by face, from the smallest faces up.

Where the means fix the shares, the face's matrix has a kernel of dimension 1, so its maximal minors
vanish: at points of the plane, or along curves. Where they do not, the shares that go with the same
means form a polytope. Its vertices are rest points of smaller faces, at which the other rules tie,
so those means are known already. At each place that is left, exact signs decide the kernel.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import combinations
from typing import NamedTuple

from flint import fmpq_mpoly

from exact.algebra.curves.plane import (
    Crossing,
    PlanePoint,
    between_cuts,
    crossings,
    cuts_of,
    reduction,
)
from exact.algebra.polynomials import irreducible_factors
from exact.algebra.quotient import Quotient, dot, total
from exact.algebra.systems.elimination import divides
from exact.algebra.systems.minors import Minors, NullSpace, Vector, in_basis, positive_vector
from exact.analysis.replicator.conditions import ONE, Face, RestConditions, Screen
from exact.errors import InputError


@dataclass(frozen=True, eq=False)
class Rest:
    """A rest point inside a face. `vector` lies in the kernel at `place`, which `basis` spans."""

    conditions: RestConditions
    face: Face
    place: PlanePoint
    basis: list[Vector]
    vector: Vector

    @cached_property
    def weights(self) -> Vector:
        """The shares, times a positive number."""
        return [dot(form, self.vector) for form in self.conditions.shares(self.face)]

    @cached_property
    def shares(self) -> list[Quotient]:
        return [Quotient(weight, total(self.weights)).reduced() for weight in self.weights]

    @cached_property
    def leads(self) -> dict[int, int]:
        """The sign of the residents' payoff minus that of each absent rule."""
        absent = (rule for rule in range(len(self.conditions.players)) if rule not in self.face)
        forms = {rule: self.conditions.lead_over(rule, self.face) for rule in absent}
        return {rule: self.place.sign(dot(form, self.vector)) for rule, form in forms.items()}


class Family(NamedTuple):
    """Infinitely many rest points, whose means run along `curve`, or else are those of `sample`.

    At given means, the kernel is spanned by `basis`. No rule invades the sample, if that can be.
    The `cuts` divide the curve into arcs, each of which has rest points all along, or none.
    """

    sample: Rest
    basis: list[Vector]
    curve: fmpq_mpoly | None = None
    cuts: Sequence[Crossing] = ()

    @property
    def dimension(self) -> int:
        return len(self.basis) - (self.curve is None)


@dataclass
class Found:
    """`undecided` gives the reason for each face whose list may be incomplete."""

    points: list[Rest] = field(default_factory=list)
    families: list[Family] = field(default_factory=list)
    undecided: dict[Face, str] = field(default_factory=dict)


def faces(rules: Sequence[int]) -> list[Face]:
    return [face for size in range(len(rules)) for face in combinations(rules, size + 1)]


class RestSearch:
    def __init__(self, conditions: RestConditions) -> None:
        self.conditions, self.found = conditions, Found()
        self._crossings: dict[frozenset[str], list[Crossing]] = {}
        self._places: dict[tuple[str, ...], PlanePoint] = {}
        self._screen = Screen(conditions)
        # A factor of these would make a reputation divide by 0, so no rest point lies on it.
        self._poles = [f for scale in conditions.scales for f in irreducible_factors(scale)]

    def add(self, face: Face) -> None:
        """Find the rest points of a face. Those of its own faces must be known."""
        try:
            self._add(face)
        except InputError as too_large:
            self.found.undecided[face] = str(too_large)

    def _add(self, face: Face) -> None:
        places, inherited = self._from_smaller_faces(face)
        candidates, curves = self._where_minors_vanish(face)
        families = []
        for curve in {str(each): each for each in (*curves, *inherited)}.values():
            family, cuts = self._along(face, curve, curve in inherited)
            families += [family] if family else []
            candidates += cuts
        places += self._not_ruled_out(face, candidates)
        for place in _distinct(places):
            rest = rest_at(self.conditions, face, place)
            if rest is None or any(_holds(family, rest) for family in families):
                continue
            if len(rest.basis) == 1:
                self.found.points.append(rest)
            else:
                best = rest_at(self.conditions, face, place, uninvaded=True)
                self.found.families.append(Family(best or rest, rest.basis))
        self.found.families += families

    def _from_smaller_faces(self, face: Face) -> tuple[list[PlanePoint], list[fmpq_mpoly]]:
        """Return the means at which the face may have a whole polytope of rest points."""
        rules = set(face)
        families = [each for each in self.found.families if set(each.sample.face) < rules]
        tied = [
            rest
            for rest in self.found.points
            if set(rest.face) < rules and not any(rest.leads.get(rule) for rule in face)
        ]
        fixed = [family.sample for family in families if family.curve is None]
        curves = [family.curve for family in families if family.curve is not None]
        return [rest.place for rest in (*tied, *fixed)], curves

    def _where_minors_vanish(self, face: Face) -> tuple[list[Crossing], list[fmpq_mpoly]]:
        """Return points and curves that hold all the means that fix the shares of a rest point."""
        if len(face) > self.conditions.most_rules:
            return [], []
        if not (minors := self.conditions.maximal_minors(face)):
            kernel = self._kernel(face, fmpq_mpoly.is_zero)
            if len(kernel.basis) == 1 and self._can_be_inside(face, kernel, fmpq_mpoly.is_zero):
                self.found.undecided[face] = "its rules can earn the same at any reputations"
            return [], []
        points, curves = [], []
        for curve in self._factors(minors[0]):
            if other := next((minor for minor in minors if not divides(curve, minor)), None):
                points += self._meetings(curve, other)
            else:
                curves.append(curve)
        return points, curves

    def _along(
        self, face: Face, curve: fmpq_mpoly, is_inherited: bool
    ) -> tuple[Family | None, list[Crossing]]:
        """Return the rest points that run along a curve, and the places on it that may differ."""
        conditions, vanishes = self.conditions, partial(divides, curve)
        kernel = self._kernel(face, vanishes)
        if len(kernel.basis) > 1 and not is_inherited:
            return None, []
        if not self._can_be_inside(face, kernel, vanishes):
            return None, self._meetings(curve, kernel.pivot) if is_inherited else []
        cuts = self._cuts(face, curve, kernel, uninvaded=False)
        on_arcs = (rest_at(conditions, face, place) for place in between_cuts(curve, cuts))
        if (sample := next(filter(None, on_arcs), None)) is None:
            return None, cuts
        finer = self._cuts(face, curve, kernel, uninvaded=True)
        places = [*between_cuts(curve, finer), *self._not_ruled_out(face, finer)]
        uninvaded = (rest_at(conditions, face, place, uninvaded=True) for place in places)
        return Family(next(filter(None, uninvaded), sample), kernel.basis, curve, cuts), cuts

    def _cuts(
        self, face: Face, curve: fmpq_mpoly, kernel: NullSpace, *, uninvaded: bool
    ) -> list[Crossing]:
        """Return the places between which nothing that `rest_at` asks about changes its sign."""
        forms = in_basis(_positive_forms(self.conditions, face, uninvaded), kernel.basis)
        minors, columns = Minors(forms, ONE), tuple(range(len(kernel.basis)))
        choices = combinations(range(len(forms)), len(columns))
        borders = [minors.minor(rows, columns) for rows in choices]
        return cuts_of(curve, [kernel.pivot, *self.conditions.bounds, *self._poles, *borders])

    def _kernel(self, face: Face, vanishes: Callable[[fmpq_mpoly], bool]) -> NullSpace:
        conditions = self.conditions
        return conditions.minors.kernel(conditions.rows(face), conditions.columns(face), vanishes)

    def _can_be_inside(
        self, face: Face, kernel: NullSpace, vanishes: Callable[[fmpq_mpoly], bool]
    ) -> bool:
        """Return False if a share, or their sum, is 0 all along, as it is while the rank lasts."""
        forms = [*self.conditions.shares(face), self.conditions.whole(face)]
        return not any(all(map(vanishes, row)) for row in in_basis(forms, kernel.basis))

    def _factors(self, polynomial: fmpq_mpoly) -> list[fmpq_mpoly]:
        return [each for each in irreducible_factors(polynomial) if each not in self._poles]

    def _meetings(self, curve: fmpq_mpoly, other: fmpq_mpoly) -> list[Crossing]:
        found = []
        for factor in self._factors(other):
            if (key := frozenset(map(str, (curve, factor)))) not in self._crossings:
                self._crossings[key] = crossings(curve, factor)
            found += self._crossings[key]
        return found

    def _not_ruled_out(self, face: Face, candidates: Iterable[Crossing]) -> list[PlanePoint]:
        places = []
        for candidate in candidates:
            if self._screen.rules_out(face, candidate):
                continue
            # Faces meet at the same places again and again, and each needs proving only once.
            if place := self._places.get(candidate.key) or candidate.point:
                places.append(self._places.setdefault(candidate.key, place))
        return places


def rest_at(
    conditions: RestConditions, face: Face, place: PlanePoint, *, uninvaded: bool = False
) -> Rest | None:
    """Return a rest point with these means and every rule of the face present, if there is one."""
    sign = place.sign
    if any(sign(bound) < 0 for bound in conditions.bounds) or not all(map(sign, conditions.scales)):
        return None
    reduced, rows, columns = reduction(place), conditions.rows(face), conditions.columns(face)
    kernel = conditions.minors.kernel(
        rows, columns, lambda each: not each or not sign(reduced(each))
    )
    if not (basis := [list(map(reduced, vector)) for vector in kernel.basis]):
        return None
    forms = in_basis(_positive_forms(conditions, face, uninvaded), basis)
    forms = [list(map(reduced, form)) for form in forms]
    if (inside := positive_vector(forms, sign, ONE)) is None:
        return None
    vector = [reduced(dot(entries, inside)) for entries in zip(*basis, strict=True)]
    return Rest(conditions, face, place, basis, vector)


def _positive_forms(conditions: RestConditions, face: Face, uninvaded: bool) -> list[Vector]:
    rivals = (rule for rule in range(len(conditions.players)) if uninvaded and rule not in face)
    return [*conditions.shares(face), *(conditions.lead_over(rule, face) for rule in rivals)]


def _holds(family: Family, rest: Rest) -> bool:
    """Return whether a rest point is one of those that run along a curve."""
    curve, sign = family.curve, rest.place.sign
    if curve is None or len(rest.basis) != len(family.basis) or sign(curve):
        return False
    return any(sign(curve.derivative(name)) for name in "st")  # A singular point may stand alone.


def _distinct(places: Sequence[PlanePoint]) -> Iterator[PlanePoint]:
    for index, place in enumerate(places):
        if all(place.s.compare(other.s) or place.t.compare(other.t) for other in places[:index]):
            yield place
