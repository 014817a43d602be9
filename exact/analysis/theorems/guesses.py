"""Guessing the condition on the parameters under which a conjecture holds. Nothing here proves it.

Resultants give every polynomial at which the truth may change. Walking along lines shows at which
of them it does. A point in each cell that those few make then tells which signs are needed.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq_mpoly

from exact.algebra.boxes.cells import (
    Point,
    along,
    cells,
    distinct_factors,
    gaps,
    moved,
    roots_along,
    scattered,
    shadows,
    turning,
)
from exact.algebra.boxes.conditions import (
    NOT_ZERO,
    SIGNS,
    Condition,
    Signs,
    opposite,
    polynomials_in,
)
from exact.algebra.boxes.fitting import Atom, Fit, fitted
from exact.algebra.boxes.intervals import Interval
from exact.algebra.boxes.systems import Sample, Witness
from exact.algebra.boxes.work import OutOfWorkError, Work
from exact.algebra.numbers.rationals import to_flint, to_fraction
from exact.algebra.numbers.roots import Root, sign_of
from exact.analysis.theorems.conjecture import Conjecture
from exact.analysis.theorems.shortening import Shortener, operations
from exact.analysis.theorems.translation import Translation
from exact.errors import InputError
from exact.syntax.statements import And, Or, Statement

# These steer only how good the first guess is.
_LINES = 4
_FEW_CANDIDATES = 6
_MOST_HELPERS = 24
_MOST_FITS = 8
_WORK_ON_CELLS = 3_000_000


class _Place(NamedTuple):
    """A point of the box. If there is a `root`, that is its coordinate along the `axis`."""

    point: Point
    axis: int = 0
    root: Root | None = None


class _Test(NamedTuple):
    """The test that a polynomial has one of `signs`, once divided by its slope along any `axis`."""

    polynomial: fmpq_mpoly
    signs: Signs
    axis: int | None = None


class Guesser:
    """Learns where a conjecture holds at every equilibrium, at points that meet an `assumption`.

    `is_mixed` says that at some point it holds at one equilibrium and fails at another. `vacuous`
    may be a point at which it holds and there is no equilibrium.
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
        self.is_mixed = False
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
        for _ in range(_MOST_FITS):
            if not (self._true and self._false):
                self._survey(self._candidates[:_FEW_CANDIDATES])
                if not (self._true and self._false):
                    return not self._false
            fit = self._fit()
            if fit is None:  # No signs tell some two points apart, so a boundary was missed.
                raise OutOfWorkError
            fit = self._shortened(fit, solve_for)
            tests: list[_Test] = [atom.meaning for atom in fit.atoms]
            slopes = (f.derivative(axis) for f, _, axis in tests if axis is not None)
            self._survey([*self._boundaries, *(test.polynomial for test in tests), *slopes])
            fresh = [[self._atom(atom.meaning) for atom in group] for group in fit.groups]
            if not (wrong := fit._replace(groups=fresh).errors(self._true, self._false)):
                break
            self.walk_through(self._places[wrong.bit_length() - 1].point)
        inner, outer = (Or, And) if fit.is_conjunction else (And, Or)
        groups = (
            inner.of(*sorted((self._written(atom.meaning) for atom in group), key=operations))
            for group in fit.groups
        )
        return outer.of(*sorted(groups, key=operations))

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
            for point in cells(factors, self._box, self._work):
                self._truth(point)

    def _truth(self, point: Point) -> bool | None:
        """Return whether the conjecture holds at a point, or None if that is not asked about."""
        if point not in self._truths:
            sample = Sample(self._system, point, self._work)
            self._truths[point] = truth = self._recorded(_Place(point), sample.bare, sample)
            if truth and self._goals.at_solutions and not self.vacuous and not sample.count:
                self.vacuous = point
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
        """Return for each sign the set of places at which a polynomial has it."""
        done, sets = self._signs.get(key := str(polynomial), (0, dict.fromkeys((-1, 0, 1), 0)))
        self._work.spend((len(self._places) - done) * (1 + len(polynomial) // 8))
        for index in range(done, len(self._places)):
            sets[_sign(polynomial, self._places[index])] |= 1 << index
        self._signs[key] = len(self._places), sets
        return sets

    def _atom(self, test: _Test) -> Atom:
        polynomial, signs, axis = test
        sets = self._where(polynomial)
        slope = {1: -1} if axis is None else self._where(polynomial.derivative(axis))
        points = sum(sets[s * side] & slope.get(side, 0) for s in signs for side in (1, -1))
        return Atom(points, 1 + len(polynomial), test)

    def _fit(self) -> Fit | None:
        """Return a formula in the boundaries and a few more polynomials, or else in very many."""
        work, boundaries = self._work, self._boundaries
        axes = list(enumerate(self._box))

        def helpers(polynomials: Sequence[fmpq_mpoly]) -> Iterator[fmpq_mpoly]:
            for each, (axis, side) in ((f, pair) for f in polynomials for pair in axes):
                if each.degrees()[axis] > 0:
                    yield each.derivative(axis)
                    yield from turning(each, axis, side, work) if len(each) < 30 else ()

        near = distinct_factors([*helpers(boundaries), *self._candidates], work)
        for pool in self._pools(near, helpers(near)):
            tests = (_Test(each, SIGNS[relation]) for each in pool for relation in _RELATIONS)
            atoms = {atom.points: atom for atom in reversed(list(map(self._atom, tests)))}
            if fit := fitted(list(atoms.values())[::-1], self._true, self._false):
                return fit
        return None

    def _pools(
        self, near: Sequence[fmpq_mpoly], far: Iterator[fmpq_mpoly]
    ) -> Iterator[list[fmpq_mpoly]]:
        varying = [each for each in near if sum(map(bool, self._where(each).values())) > 1]
        yield sorted([*self._boundaries, *varying[:_MOST_HELPERS]], key=len)
        yield varying
        yield distinct_factors([*varying, *far], self._work)

    def _shortened(self, fit: Fit, solve_for: str | None) -> Fit:
        """Return the formula with each test solved for a parameter, where that is shorter."""
        names = list(self._conjecture.box)

        def length(atom: Atom) -> tuple[bool, int, int]:
            axis = atom.meaning.axis
            is_other = axis is None or names[axis] != solve_for
            return is_other, operations(self._written(atom.meaning)), 1 if axis is None else -axis

        for atom in {id(each): each for each in fit.atoms}.values():
            polynomial, signs, _ = atom.meaning
            solved = (
                self._atom(_Test(polynomial, each, axis))
                for axis, degree in enumerate(polynomial.degrees())
                if degree == 1 and signs != NOT_ZERO
                for each in (signs, opposite(signs))
            )
            right = [e for e in solved if not fit.replaced(atom, e).errors(self._true, self._false)]
            fit = fit.replaced(atom, min([atom, *right], key=length))
        return fit.pruned(self._true, self._false)

    @cached_property
    def _shortener(self) -> Shortener:
        first = self._places[(self._true & -self._true).bit_length() - 1]
        return Shortener(self._conjecture.box, first.point)

    def _written(self, test: _Test) -> Statement:
        if test.axis is None:
            return self._shortener.compared(test.polynomial, test.signs)
        return self._shortener.solved(test.polynomial, test.axis, test.signs)


_RELATIONS = (">", "<", ">=", "<=", "=", "!=")


def _sign(polynomial: fmpq_mpoly, place: _Place) -> int:
    if place.root is not None:
        return place.root.sign(along(polynomial, place.point, place.axis))
    unknowns = [Fraction(0)] * (polynomial.context().nvars() - len(place.point))
    return sign_of(polynomial(*map(to_flint, (*place.point, *unknowns))))
