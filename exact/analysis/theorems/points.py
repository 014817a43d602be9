"""A conjecture at one point of its box, by the same steps as `solve` and `limit` take.

This shares nothing with the translation of the stable range, of attraction or of the count, so
every counterexample is found by one route and confirmed by another.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice, product
from math import inf

from flint import fmpq, fmpq_mpoly_ctx

from exact.algebra.boxes.conditions import FALSE, NEGATIVE, SIGNS, TRUE, ZERO, Condition, holds
from exact.algebra.boxes.intervals import Interval, complexity
from exact.algebra.boxes.surds import Surd, has_sign
from exact.algebra.numbers.rationals import MAX_INPUT_DIGITS, to_flint
from exact.algebra.numbers.roots import Root
from exact.algebra.polynomials import S, in_plane
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import ExactPoint, Window, sign_at, solve_inequalities
from exact.algebra.series.puiseux import PuiseuxBranch, branches
from exact.algebra.systems.zeros import ComponentPoint, zeros
from exact.analysis.equilibria import SolvedSite, equilibria_of
from exact.analysis.limits import limit_branches
from exact.analysis.sites import Site
from exact.analysis.systems import domain, flow_vanishes
from exact.analysis.theorems.conjecture import (
    ATTRACTING,
    RESTORING,
    STABLE,
    Conjecture,
    clauses,
    joined,
)
from exact.analysis.theorems.values import Evaluator
from exact.model.problem import Problem
from exact.syntax.statements import RATIO, And, Asymptotic, Comparison, Not, Or, Statement, Word


@dataclass(frozen=True)
class Instance:
    """A point of the box, and one of the `count` equilibria there unless `site` is None.

    `place` is the equilibrium's number from 1, and None on a continuum.
    """

    conjecture: Conjecture
    point: Mapping[str, Fraction]
    count: float
    site: Site | None = None
    place: int | None = None

    @property
    def fails(self) -> bool:
        return joined(self.conjecture.implication, self._has_truth, False) is TRUE

    @property
    def is_open(self) -> bool:
        """Whether it neither holds nor fails, since that depends on an undecided attraction."""
        if self.site is None or self.fails:
            return False
        return joined(self.conjecture.implication, self._has_truth) is not TRUE

    @property
    def parameters(self) -> dict[str, Element]:
        symbols: dict[str, Element] = {name: to_flint(value) for name, value in self.point.items()}
        small = self.conjecture.small
        return self.conjecture.parameters(symbols | ({small: S} if small else {}))

    def truth(self, clause: Statement) -> bool | None:
        """Return whether a clause holds here.

        That is None if it needs an equilibrium and there is none, or if the Jacobian does not
        decide it.
        """
        if isinstance(clause, And | Or | Not):
            found = (
                each for each in (True, False) if joined(clause, self._has_truth, each) is TRUE
            )
            return next(found, None)
        if self.conjecture.counts(clause):
            assert isinstance(clause, Comparison)
            left, right = (
                self.count if side.names else side.fraction() for side in clause.formulas()
            )
            return (left > right) - (left < right) in SIGNS[clause.relation]
        if self.site is None and self.conjecture.needs_equilibrium(clause):
            return None
        return self._word(clause.word) if isinstance(clause, Word) else self._compared(clause)

    def functions(self, names: frozenset[str]) -> dict[str, Quotient] | None:
        """Return each name's value as a function of the point, or None if one has no value.

        An infinite end is left out.
        """
        found = {name: Quotient(value) for name, value in self.parameters.items()}
        for name in names & self.conjecture.quantities:
            if self.site is None or (function := self.site.function(name)) is None:
                return None
            found[name] = function
        if names & set(self.conjecture.ends):
            if self.site is None or self.site.window is None:
                return None
            ends = zip(self.conjecture.ends, self.site.window, strict=True)
            found |= {name: bound.value for name, bound in ends if bound is not None}
        return found

    @property
    def _signs(self) -> ExactPoint:
        if self.site is not None:
            return self.site.point
        return _AXIS if self.conjecture.small else Root.of_rational(fmpq(0))

    def _has_truth(self, clause: Statement, truth: bool) -> Condition:
        return TRUE if self.truth(clause) == truth else FALSE

    def _word(self, word: str) -> bool | None:
        site = self.site
        assert site is not None
        if word == ATTRACTING:
            return False if self.place is None and site.problem.is_on_a_line else site.attracting
        if word == RESTORING:
            return site.restoring
        if site.problem.shares:
            return self._word(ATTRACTING) is not False and site.is_stable_rest_point
        window: Window | None = site.window
        if window and word != STABLE:
            further = map(site.condition, site.problem.further_mutants)
            window = solve_inequalities(further, site.point, window)
        if window is None or not self.conjecture.has_ratio:
            return window is not None
        ratio, (lower, upper) = self.parameters[RATIO], window
        is_above = sign_at(site.point, lower.value - ratio) < 0
        return is_above and (upper is None or sign_at(site.point, upper.value - ratio) > 0)

    def _compared(self, clause: Statement) -> bool:
        if (functions := self.functions(clause.names)) is None:
            return False
        evaluator, is_true = Evaluator(functions), partial(holds, place=self._signs)
        if "upper" in clause.names - functions.keys():
            slope, difference = evaluator.line(clause, "upper")
            if not is_true(has_sign(slope, ZERO)):
                if isinstance(clause, Asymptotic):
                    return False
                difference = slope
        else:
            difference = evaluator.difference(clause)
        if not is_true(evaluator.defined):
            return False
        if isinstance(clause, Comparison):
            return is_true(has_sign(difference, SIGNS[clause.relation]))
        assert isinstance(clause, Asymptotic)
        branch = self._signs
        assert isinstance(branch, PuiseuxBranch)
        top, bottom = (
            _order(part, branch) for part in (difference.numerator, difference.denominator)
        )
        return top - bottom >= clause.order


def instances(
    conjecture: Conjecture, point: Mapping[str, Fraction], near: Sequence[Fraction] = ()
) -> Iterator[Instance]:
    """Yield an instance for each equilibrium at a point, or one without if there is none.

    Of a continuum there are only samples, among them `near` if the unknowns may have those values.
    """
    problem = conjecture.problem.at(point)
    sites: Sequence[Site]
    if conjecture.small:
        sites, is_continuum = limit_branches(problem), False
    else:
        sites, continua = equilibria_of(problem)
        is_continuum = bool(continua)
    count = inf if is_continuum else len(sites)
    for place, site in enumerate(sites, 1):
        yield Instance(conjecture, point, count, site, place)
    for site in _on_continua(problem, near) if is_continuum else ():
        yield Instance(conjecture, point, count, site)
    if not count:
        yield Instance(conjecture, point, count)


def failure_at(
    conjecture: Conjecture, point: Mapping[str, Fraction], near: Sequence[Fraction] = ()
) -> Instance | None:
    return next((each for each in instances(conjecture, point, near) if each.fails), None)


def _on_continua(problem: Problem, near: Sequence[Fraction]) -> Iterator[SolvedSite]:
    unknowns = fmpq_mpoly_ctx.get(("u", len(problem.unknowns))).gens()
    state = problem.bound()(unknowns)
    pieces, bounds = list(flow_vanishes(problem, state, unknowns)), domain(problem, state, unknowns)
    found: list[ComponentPoint] = [
        zero for zero in zeros(pieces, bounds) if zero.component.dimension
    ]
    for fixed in (zip(unknowns[:count], near, strict=False) for count in range(1, len(near) + 1)):
        equations = [unknown - to_flint(value) for unknown, value in fixed]
        found += zeros((part for each in pieces for part in each.where_zero(equations)), bounds)
    return (SolvedSite(problem, state, unknowns, zero.root, zero.restrict) for zero in found)


def _order(value: Element, branch: PuiseuxBranch) -> Fraction | float:
    """Return the power of the small parameter with which a value starts along a branch."""
    if holds(has_sign(value, ZERO), branch):
        return inf
    if not isinstance(value, Surd):
        return Fraction(branch.valuation(in_plane(value)), branch.ramification)
    root = _order(value.radical.radicand, branch) / 2
    larger = min(_order(value.rational, branch), _order(value.coefficient, branch) + root)
    if holds(has_sign(value.rational * value.coefficient, NEGATIVE), branch):
        # The parts may cancel. Those of the conjugate cannot, so divide the norm by that.
        return _order(value.norm, branch) - larger
    return larger


(_AXIS,) = branches(S.context().gen(1))


# Looking for the simplest point at which a conjecture fails.


# These steer only how simple a counterexample is.
_GRID_POINTS = 24
_SIMPLE_NUMBERS = 6
_POINTS_FOR_EXISTENCE = 2  # This steers only a warning.


def simple_points(box: Mapping[str, Interval], most: int) -> list[dict[str, Fraction]]:
    """Return points of a box, from the simplest on."""
    each = max(2, min(most, round((4 * most) ** (1 / max(len(box), 1)))))
    grid = product(*(islice(side.simple_numbers(), each) for side in box.values()))
    return [dict(zip(box, point, strict=True)) for point in sorted(grid, key=_complexity)[:most]]


def point_without_equilibrium(conjecture: Conjecture) -> Mapping[str, Fraction] | None:
    """Return one of the simplest points if it has no equilibrium and the statement needs one."""
    parts = clauses(conjecture.implication)
    if conjecture.small or not any(map(conjecture.needs_equilibrium, parts)):
        return None
    points = simple_points(conjecture.box, _POINTS_FOR_EXISTENCE)
    return next((each for each in points if not next(instances(conjecture, each)).count), None)


def simplified(failure: Instance, near: Sequence[Fraction] = ()) -> Instance:
    """Return a failure at a point that is as simple as a short search finds."""
    conjecture = failure.conjecture
    for point in simple_points(conjecture.box, _GRID_POINTS):
        if _complexity(point.values()) >= _complexity(failure.point.values()):
            break
        if simpler := failure_at(conjecture, point, near):
            return simpler
    for name in [*conjecture.box] * min(len(conjecture.box), 2):
        side, value = conjecture.box[name], failure.point[name]
        numbers = {*islice(side.simple_numbers(), _SIMPLE_NUMBERS), *approaching(value, side)}
        tried = (
            failure_at(conjecture, {**failure.point, name: number}, near)
            for number in sorted(numbers, key=complexity)
            if complexity(number) < complexity(value)
        )
        failure = next(filter(None, tried), failure)
    for name, side in conjecture.box.items():
        rounder = (x for x in _powers_of_ten(failure.point[name]) if side.holds(x))
        tried = (failure_at(conjecture, {**failure.point, name: x}, near) for x in rounder)
        failure = next(filter(None, tried), failure)
    return failure


def _powers_of_ten(value: Fraction) -> list[Fraction]:
    """Return the powers of ten on each side of a tiny value, which are easier to read."""
    if not 0 < value < Fraction(1, 1000):
        return []
    zeros = min(len(str(int(1 / value))), MAX_INPUT_DIGITS - 1)
    return [Fraction(1, 10 ** (zeros - 1)), Fraction(1, 10**zeros)]


def approaching(value: Fraction, side: Interval) -> Iterator[Fraction]:
    """Yield the simplest number of a side in ever narrower intervals around a value."""
    radius, number = max(abs(value), Fraction(1)), None
    while number != value:
        around = Interval(value - radius, value + radius).meet(side)
        if (number := around.simplest) != value:
            yield number
            distance = abs(number - value)
            # Far from the value's own digits, long strides keep the list short.
            radius = distance / (2 + number.denominator.bit_length() ** 2 // 8)


def _complexity(point: Iterable[Fraction]) -> int:
    return sum(sum(complexity(value)) for value in point)
