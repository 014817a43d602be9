"""Guessing the condition on the parameters under which a conjecture holds. Nothing here proves it.

Resultants give every polynomial at which the truth may change. Walking along lines shows at which
of them it does. A point in each cell that those few make then tells which signs are needed.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, reduce
from itertools import combinations, pairwise, product
from operator import and_, getitem
from typing import NamedTuple

from flint import fmpq_mpoly

from exact.algebra.boxes.cells import (
    Point,
    along,
    cells,
    distinct_factors,
    eliminated,
    gaps,
    moved,
    roots_along,
    scattered,
    shadows,
    turning,
    value_at,
)
from exact.algebra.boxes.conditions import (
    NOT_ZERO,
    SIGNS,
    Condition,
    Signs,
    opposite,
    polynomials_in,
)
from exact.algebra.boxes.fitting import Atom, Fit, fits
from exact.algebra.boxes.intervals import Interval
from exact.algebra.boxes.systems import Sample, Witness
from exact.algebra.boxes.work import OutOfWorkError, Work
from exact.algebra.numbers.rationals import to_flint, to_fraction
from exact.algebra.numbers.roots import Root, sign_of
from exact.analysis.theorems.conjecture import Conjecture
from exact.analysis.theorems.coordinates import Coordinates
from exact.analysis.theorems.shortening import Shortener, operations, with_names
from exact.analysis.theorems.translation import Translation
from exact.errors import InputError
from exact.syntax.statements import And, Or, Statement

# These steer only how good the first guess is.
_LINES = 4
_FEW_CANDIDATES = 6
_MOST_HELPERS = 24
_MOST_TERMS = 30
_MOST_FITS = 8
_MOST_CELLS = 200
_WORK_ON_CELLS = 500_000

_SIGNS = [SIGNS[relation] for relation in (">", "<", ">=", "<=", "=", "!=")]


class _Place(NamedTuple):
    """A point of the box. If there is a `root`, that is its coordinate along the `axis`."""

    point: Point
    axis: int = 0
    root: Root | None = None


class _Test(NamedTuple):
    """The test that a polynomial has one of `signs`.

    With an `axis`, the test is on that parameter minus a root of the polynomial. For a quadratic,
    `branch` is the sign before the square root. It fails where that root has no value.
    """

    polynomial: fmpq_mpoly
    signs: Signs
    axis: int | None = None
    branch: int = 0

    @property
    def polynomials(self) -> list[fmpq_mpoly]:
        """Those whose signs decide it: itself, its derivatives, and any discriminant."""
        if self.axis is None:
            return [self.polynomial]
        slope = self.polynomial.derivative(self.axis)
        if not self.branch:
            return [self.polynomial, slope]
        bend = slope.derivative(self.axis)
        return [self.polynomial, slope, bend, slope * slope - 2 * bend * self.polynomial]

    def holds(self, own: int, slope: int = 1, bend: int = 0, discriminant: int = 0) -> bool:
        """Return whether it holds where its polynomials have these signs."""
        if not self.branch:
            return slope != 0 and own * slope in self.signs
        side = self.branch * (own * bend if slope * self.branch >= 0 else -1)
        return bend != 0 and discriminant >= 0 and side * bend in self.signs


def _solved_tests(polynomial: fmpq_mpoly, axis: int, signs: Iterable[Signs]) -> list[_Test]:
    branches = {1: (0,), 2: (1, -1)}.get(int(polynomial.degrees()[axis]), ())
    return [
        _Test(polynomial, each, axis, branch)
        for each in signs
        if each != NOT_ZERO
        for branch in branches
    ]


class Guesser:
    """Learns where a conjecture holds at every equilibrium, at points that meet an `assumption`.

    `is_mixed` says that at some point it holds at one equilibrium and fails at another, and
    `may_lack_equilibrium` that some point has none. `vacuous` may be such a point at which
    it holds.
    """

    def __init__(self, conjecture: Conjecture, assumption: Statement | None, work: Work) -> None:
        self._conjecture, self._work = conjecture, work
        self._box = tuple(conjecture.box.values())
        translation = Translation(conjecture, work)
        self._system, self._goals = translation.system, translation.goals
        self._assumed: Condition | None = None
        if assumption:
            alone = replace(conjecture, statement=assumption, condition=None)
            self._assumed = Translation(alone, work).goals.at_parameters
        self._places: list[_Place] = []
        self._true = self._false = 0
        self._truths: dict[Point, bool | None] = {}
        self._signs: dict[str, tuple[int, dict[int, int]]] = {}
        self._boundaries: list[fmpq_mpoly] = []
        self._surveyed: list[list[fmpq_mpoly]] = []
        self.coordinates = Coordinates(conjecture)
        self.is_mixed = self.may_lack_equilibrium = False
        self.vacuous: Point | None = None

    def explore(self) -> None:
        """Walk along some lines through the box."""
        for point in scattered(self._box, _LINES if self._box[1:] else 1):
            self.walk_through(point)

    def walk_through(self, point: Point) -> None:
        """Learn the truth at a point, and along each axis through it."""
        self._truth(point)
        for axis, side in enumerate(self._box):
            roots = roots_along(self._candidates, point, axis, side, self._work)
            between = [self._truth(moved(point, axis, gap.simplest)) for gap in gaps(roots, side)]
            for end in side.closed_ends:
                self._truth(moved(point, axis, end))
            for root, beside in zip(roots, pairwise(between), strict=True):
                truths = set(beside)
                if root.is_rational:
                    truths.add(self._truth(moved(point, axis, to_fraction(root.lower))))
                elif len(truths) > 1 or len(self._candidates) <= _FEW_CANDIDATES:
                    truths.add(self._truth_at_root(_Place(point, axis, root)))
                if truths >= {True, False}:
                    self._add_boundary(_Place(point, axis, root))

    def guess(self, solve_for: str | None) -> Statement | bool:
        """Return a short condition that is right at every point so far, and at some new ones."""
        if not (self._true and self._false):
            self._survey(self._candidates[:_FEW_CANDIDATES])
        if not (self._true and self._false):
            return not self._false
        axis = None if solve_for is None else self.coordinates.names.index(solve_for)
        for _ in range(_MOST_FITS):
            fit = self._fit(axis)
            used = (each for atom in fit.atoms for each in atom.meaning.polynomials)
            self._survey([*self._boundaries, *map(self.coordinates.to_box, used)])
            fresh = [[self._atom(atom.meaning) for atom in group] for group in fit.groups]
            if not (wrong := fit._replace(groups=fresh).errors(self._true, self._false)):
                break
            self.walk_through(self._places[wrong.bit_length() - 1].point)
        return self._statement(fit)

    @cached_property
    def _candidates(self) -> list[fmpq_mpoly]:
        """The irreducible polynomials at whose zeros the truth may change."""
        system, work = self._system, self._work
        conditions = (*self._goals, self._assumed, system.admissible)
        found = distinct_factors((f for each in conditions for f in polynomials_in(each)), work)
        sides = {axis: system.box[axis] for axis in system.unknowns}
        return distinct_factors(shadows(system.equations, found, sides, work), work)

    def _add_boundary(self, place: _Place) -> None:
        if all(_sign(each, place) for each in self._boundaries):
            self._boundaries += [each for each in self._candidates if not _sign(each, place)][:1]

    def _survey(self, polynomials: Sequence[fmpq_mpoly]) -> None:
        """Learn the truth in each cell that these polynomials make, as far as the work allows."""
        factors = distinct_factors([*polynomials, *polynomials_in(self._assumed)], self._work)
        if any(all(each in done for each in factors) for done in self._surveyed):
            return
        self._surveyed.append(factors)
        with suppress(OutOfWorkError, InputError), self._work.aside(_WORK_ON_CELLS):
            sides, start = dict(enumerate(self._box)), next(iter(self._truths))
            points = cells(factors, sides, start, self._work)
            for point in points[:: 1 + len(points) // _MOST_CELLS]:
                self._truth(point)

    def _truth(self, point: Point) -> bool | None:
        """Return whether the conjecture holds at a point, or None if that is not asked about."""
        if point not in self._truths:
            sample = Sample(self._system, point, self._work)
            self._truths[point] = truth = self._recorded(_Place(point), sample.bare, sample)
            if truth is not None and self._goals.at_solutions and not sample.count:
                self.may_lack_equilibrium = True
                self.vacuous = self.vacuous or (point if truth else None)
        return self._truths[point]

    def _truth_at_root(self, place: _Place) -> bool | None:
        """Return the truth at an irrational point. Its last coordinates become unknowns."""
        system, (point, axis, root) = self._system, place
        assert root is not None
        variables = system.ring.gens()
        fixed = [variables[n] - to_flint(point[n]) for n in range(axis + 1, len(point))]
        terms = (c * variables[axis] ** n for n, c in enumerate(root.polynomial.coeffs()))
        own = (sum(terms, 0 * variables[axis]), *fixed)
        box = (
            *system.box[:axis],
            Interval.closed(to_fraction(root.lower), to_fraction(root.upper)),
            *(Interval.closed(value - 1, value + 1) for value in point[axis + 1 :]),
            *system.box[len(point) :],
        )
        with suppress(OutOfWorkError, InputError), self._work.aside(_WORK_ON_CELLS):
            wider = replace(system, box=box, equations=(*own, *system.equations))
            sample = Sample(wider, point[:axis], self._work)
            bare = Witness(sample, lambda polynomial: _sign(polynomial, place))
            return self._recorded(place, bare, sample)
        return None

    def _recorded(self, place: _Place, bare: Witness, sample: Sample) -> bool | None:
        at_solutions, at_parameters = self._goals
        if self._assumed and not bare.meets(self._assumed):
            return None
        truths = {each.meets(at_solutions) for each in sample.solutions} if at_solutions else set()
        truth = all(truths) and (at_parameters is None or bare.meets(at_parameters))
        self.is_mixed |= len(truths) > 1
        if truth:
            self._true |= 1 << len(self._places)
        else:
            self._false |= 1 << len(self._places)
        self._places.append(place)
        return truth

    def _where(self, polynomial: fmpq_mpoly) -> dict[int, int]:
        """Return for each sign the set of places at which a polynomial in `coordinates` has it."""
        done, sets = self._signs.get(key := str(polynomial), (0, dict.fromkeys((-1, 0, 1), 0)))
        if done < len(self._places):
            self._work.spend((len(self._places) - done) * (1 + len(polynomial) // 8))
            polynomial = self.coordinates.to_box(polynomial)
            for index in range(done, len(self._places)):
                sets[_sign(polynomial, self._places[index])] |= 1 << index
            self._signs[key] = len(self._places), sets
        return sets

    def _atoms(self, tests: Iterable[_Test]) -> list[Atom]:
        """Return the tests as atoms, with only the first of those that hold at the same places."""
        found: dict[int, Atom] = {}
        for atom in map(self._atom, tests):
            found.setdefault(atom.points, atom)
        return list(found.values())

    def _atom(self, test: _Test) -> Atom:
        sets = [self._where(each) for each in test.polynomials]
        points = sum(
            reduce(and_, map(getitem, sets, signs))
            for signs in product((-1, 0, 1), repeat=len(sets))
            if test.holds(*signs)
        )
        return Atom(points, (1 + len(test.polynomial)) * (2 if test.branch else 1), test)

    def _fit(self, solve_for: int | None) -> Fit:
        """Return the shortest formula that is found, with that parameter alone if it can be."""
        for pool in self._pools():
            plain = [_Test(each, signs) for each in pool for signs in _SIGNS]
            choices = [plain]
            if solve_for is not None:
                solved = (test for each in pool for test in _solved_tests(each, solve_for, _SIGNS))
                others = (t for t in plain if t.polynomial.degrees()[solve_for] not in (1, 2))
                choices.insert(0, [*others, *solved])
            for tests in choices:
                if found := fits(self._atoms(tests), self._true, self._false):
                    return min(
                        (self._shortened(each, solve_for) for each in found), key=self._length
                    )
        raise OutOfWorkError  # No signs tell some two points apart, so a boundary was missed.

    def _pools(self) -> Iterator[list[fmpq_mpoly]]:
        """Yield ever more polynomials for a formula: the boundaries, and what lies near them."""

        def varying(polynomials: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
            shown = map(self.coordinates.from_box, distinct_factors(polynomials, self._work))
            factors = distinct_factors(shown, self._work)
            return [each for each in factors if sum(map(bool, self._where(each).values())) > 1]

        near = distinct_factors([*self._helpers(self._boundaries), *self._candidates], self._work)
        yield sorted([*varying(self._boundaries), *varying(near)[:_MOST_HELPERS]], key=len)
        near += self._crossings(self._boundaries)
        yield varying(near)
        near = distinct_factors([*near, *self._helpers(near)], self._work)
        yield varying([*near, *self._crossings(self._candidates[:_MOST_HELPERS])])

    def _crossings(self, polynomials: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
        """Return the shadows along each axis of the places where two polynomials vanish."""
        return [
            eliminated(one, other, axis, self._work)
            for one, other in combinations(polynomials, 2)
            for axis in range(len(self._box))
            if min(one.degrees()[axis], other.degrees()[axis]) > 0
        ]

    def _helpers(self, polynomials: Sequence[fmpq_mpoly]) -> Iterator[fmpq_mpoly]:
        """Yield polynomials whose signs may tell the pieces of these polynomials' zeros apart."""
        for each, (axis, side) in product(polynomials, enumerate(self._box)):
            if each.degrees()[axis] > 0:
                yield each.derivative(axis)
                if len(each) < _MOST_TERMS or each.degrees()[axis] <= 2:
                    yield from turning(each, axis, side, self._work)

    def _shortened(self, fit: Fit, solve_for: int | None) -> Fit:
        """Return the formula with each test solved for a parameter, where that is shorter."""

        def length(atom: Atom) -> tuple[int, int]:
            axis = atom.meaning.axis
            return operations(self._written(atom.meaning)), 1 if axis is None else -axis

        for atom in {id(each): each for each in fit.atoms}.values():
            polynomial, signs, *_ = atom.meaning
            if solve_for is not None and polynomial.degrees()[solve_for] > 0:
                continue
            solved = (
                self._atom(test)
                for axis, degree in enumerate(polynomial.degrees())
                if degree == 1
                for test in _solved_tests(polynomial, axis, (signs, opposite(signs)))
            )
            right = [e for e in solved if not fit.replaced(atom, e).errors(self._true, self._false)]
            fit = fit.replaced(atom, min([atom, *right], key=length))
        return fit.pruned(self._true, self._false)

    def _length(self, fit: Fit) -> int:
        short, names = with_names(self._statement(fit), self.coordinates.names)
        return sum(map(operations, (short, *names.values())))

    def _statement(self, fit: Fit) -> Statement:
        inner, outer = (Or, And) if fit.is_conjunction else (And, Or)
        groups = (
            inner.of(*sorted((self._written(atom.meaning) for atom in group), key=operations))
            for group in fit.groups
        )
        return outer.of(*sorted(groups, key=operations))

    @cached_property
    def _shortener(self) -> Shortener:
        first = self._places[(self._true & -self._true).bit_length() - 1]
        box = dict(zip(self.coordinates.names, self._box, strict=True))
        return Shortener(box, self.coordinates.of_point(first.point))

    def _written(self, test: _Test) -> Statement:
        if test.axis is None:
            return self._shortener.compared(test.polynomial, test.signs)
        return self._shortener.solved(test.polynomial, test.axis, test.signs, test.branch)


def _sign(polynomial: fmpq_mpoly, place: _Place) -> int:
    if place.root is not None:
        return place.root.sign(along(polynomial, place.point, place.axis))
    return sign_of(value_at(polynomial, place.point))
