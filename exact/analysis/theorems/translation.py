"""A conjecture as conditions on the signs of polynomials in its parameters and unknowns."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from math import ceil, floor
from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.boxes.conditions import (
    FALSE,
    NEGATIVE,
    NOT_ZERO,
    POSITIVE,
    SIGNS,
    TRUE,
    ZERO,
    Condition,
    Count,
    all_of,
    negation,
    opposite,
    some_of,
    with_counts,
)
from exact.algebra.boxes.intervals import Interval
from exact.algebra.boxes.surds import has_sign
from exact.algebra.boxes.systems import System, eliminant, has_fewer_roots
from exact.algebra.boxes.work import Work
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Quotient, divisors_of
from exact.algebra.systems.hurwitz import Matrix, determinant, hurwitz_functions
from exact.analysis.sites import jacobian_of, of_reputations, of_shares
from exact.analysis.theorems.conjecture import (
    ATTRACTING,
    COUNT,
    RESTORING,
    STABLE,
    Conjecture,
    clauses,
    joined,
)
from exact.analysis.theorems.ranges import Ratio, StableRange
from exact.analysis.theorems.values import Evaluator, degree_in
from exact.syntax.statements import RATIO, Comparison, Statement, Word
from exact.syntax.tree import Name


class Goals(NamedTuple):
    """The two conditions that together are the conjecture. One that is not needed is None.

    One is about every zero of the flow. The other is about the parameters alone: it covers those
    at which there is no equilibrium, or all of them if the conjecture needs none.
    """

    at_solutions: Condition | None
    at_parameters: Condition | None


class Difference(NamedTuple):
    """A comparison's left side minus its right, or the slope of that in an end of the range."""

    clause: Comparison
    slope_in: str | None = None


class Solved(NamedTuple):
    """The source of the b/c at which an end of the range makes a comparison's sides equal."""

    clause: Comparison
    end: str


class Translation:
    """A conjecture as a system of equations, with goals to prove about it.

    `names` are those of the system's variables: the box's sides, and then the unknowns.
    """

    def __init__(self, conjecture: Conjecture, work: Work) -> None:
        self.conjecture, self._work = conjecture, work
        problem, box = conjecture.problem, conjecture.box
        self.names = [*box, *(unknown.name for unknown in problem.unknowns)]
        ring = fmpq_mpoly_ctx.get(("v", len(self.names)))
        self._one, self._unknowns = ring.constant(1), ring.gens()[len(box) :]
        symbols = dict(zip(box, ring.gens(), strict=False))
        self._parameters = {
            name: Quotient(value) for name, value in conjecture.parameters(symbols).items()
        }
        self.state = problem.bound(symbols)(self._unknowns)
        self.system = System(
            ring,
            (*box.values(), *(Interval.closed(*unknown[1:]) for unknown in problem.unknowns)),
            tuple(self._one * rate.numerator for rate in self.state.flow),
            tuple(self._one * divisor for divisor in divisors_of(*self.state.flow) if divisor != 1),
            tuple(self.state.bounds),
        )
        self.range = self._range(conjecture.against or problem.mutants)
        if conjecture.among:
            self.system = replace(self.system, among=joined(conjecture.among, self._clause))

    @cached_property
    def goals(self) -> Goals:
        whole = self.conjecture.implication
        without = joined(whole, self._without_equilibrium)
        if not any(map(self.conjecture.needs_equilibrium, clauses(whole))):
            return Goals(None, without)
        return Goals(
            some_of(joined(whole, self._clause), negation(self.system.admissible)),
            None if without is TRUE else some_of(without, Count(1)),
        )

    @property
    def never_fails(self) -> Goals:
        """The goals if an attraction that the Jacobian does not decide counts as no failure."""
        fails = joined(self.conjecture.implication, self._clause, truth=False)
        return Goals(negation(all_of(fails, self.system.admissible)), self.goals.at_parameters)

    @cached_property
    def eliminant(self) -> tuple[fmpq_mpoly, int, list[fmpq_mpoly]] | None:
        """What `counting.eliminant` returns for this system."""
        return eliminant(self.system, self._work)

    def by_bounding_the_count(self) -> Goals | None:
        """Return goals that imply the conjecture, with signs in place of each "fewer than"."""
        if self.eliminant is None:
            return None
        polynomial, axis, pivots = self.eliminant

        def instead(count: Count) -> Condition:
            if count.is_reached:
                return count
            return has_fewer_roots(polynomial, axis, self.system, count.least, self._work)

        apart = all_of(*(has_sign(pivot, NOT_ZERO, "pivot") for pivot in pivots))
        return self._with_counts(instead, some_of(apart, negation(self.system.admissible)))

    def by_a_constant_count(self, solutions: float) -> Goals:
        """Return goals that imply the conjecture, given the number of solutions at one point."""
        return self._with_counts(
            lambda count: TRUE if (solutions >= count.least) == count.is_reached else FALSE,
            self.system.regular_with_corners,
        )

    def _with_counts(self, instead: Callable[[Count], Condition], premise: Condition) -> Goals:
        """Return the goals with each count replaced, which is valid if every zero has `premise`."""
        at_solutions, at_parameters = (goal and with_counts(goal, instead) for goal in self.goals)
        at_solutions = all_of(premise, at_solutions or TRUE)
        return Goals(None if at_solutions is TRUE else at_solutions, at_parameters)

    def _without_equilibrium(self, clause: Statement, truth: bool) -> Condition:
        return TRUE if self.conjecture.needs_equilibrium(clause) else self._clause(clause, truth)

    def _clause(self, clause: Statement, truth: bool) -> Condition:
        if isinstance(clause, Word) and clause.word == ATTRACTING:
            return self._attracting(truth)
        if isinstance(clause, Word) and clause.word == RESTORING:
            return self._restoring(truth)
        if isinstance(clause, Word) and self.conjecture.problem.shares:
            # No contest depends on b/c, which is a parameter here, so any will do.
            repels = self.range.holds(
                Ratio(Quotient(to_flint(self.conjecture.problem.min_ratio + 1)), RATIO)
            )
            parts = self._attracting(truth), self._restoring(truth)
            return all_of(repels, *parts) if truth else some_of(negation(repels), *parts)
        if isinstance(clause, Word):
            condition = self._stable(clause.word)
        else:
            assert isinstance(clause, Comparison), "an expansion is replaced by a bound first"
            condition = (
                _counted(clause) if self.conjecture.counts(clause) else self._compared(clause)
            )
        return condition if truth else negation(condition)

    def _range(self, mutants: Sequence[str]) -> StableRange:
        least = Quotient(to_flint(self.conjecture.problem.min_ratio))
        return StableRange(self.state, mutants, least, self._work)

    def _stable(self, word: str) -> Condition:
        problem, window = self.conjecture.problem, self.range
        if word != STABLE:
            window = self._range([*problem.mutants, *problem.further_mutants])
        if not self.conjecture.has_ratio:
            return window.exists
        return window.holds(Ratio(self._parameters[RATIO], RATIO))

    def _compared(self, clause: Comparison) -> Condition:
        names = sorted(clause.names & self.conjecture.quantities)
        quantities = {name: self.state.quantity(name) for name in names}
        divisors = divisors_of(*quantities.values())
        defined = all_of(*(has_sign(divisor, NOT_ZERO, "divisor") for divisor in divisors))
        values = self._parameters | {name: each.reduced() for name, each in quantities.items()}
        ends = [end for end in self.conjecture.ends if end in clause.names]
        if ends[1:] or ("lower" in ends and degree_in(clause, "lower") > 1):
            cases = self.range.with_lower(
                lambda lower: self._linear(clause, values | {"lower": lower}, ends[1:])
            )
            return all_of(defined, cases)
        return all_of(defined, self._linear(clause, values, ends))

    def _linear(
        self, clause: Comparison, values: Mapping[str, Quotient], ends: Sequence[str]
    ) -> Condition:
        """Return the condition for a comparison that is linear in one end, or has no end in it."""
        square = self._discriminant if self.conjecture.needs_equilibrium(clause) else None
        evaluator, signs = Evaluator(values, self._work, square), SIGNS[clause.relation]
        if not ends:
            difference = evaluator.difference(clause)
            return all_of(evaluator.defined, has_sign(difference, signs, Difference(clause)))
        (end,) = ends
        slope, constant = evaluator.line(clause, end)
        ratio, meaning = (
            Ratio((-constant / slope).reduced(), Solved(clause, end)),
            Difference(clause, end),
        )
        cases = some_of(
            all_of(has_sign(slope, POSITIVE, meaning), self.range.compares(end, signs, ratio)),
            all_of(
                has_sign(slope, NEGATIVE, meaning), self.range.compares(end, opposite(signs), ratio)
            ),
            all_of(
                has_sign(slope, ZERO, meaning),
                has_sign(constant, signs, Difference(clause)),
                self.range.exists,
            ),
        )
        return all_of(evaluator.defined, cases)

    @cached_property
    def _discriminant(self) -> tuple[fmpq_mpoly, fmpq_mpoly] | None:
        """The discriminant of a quadratic flow, and its slope. It is None for any other flow.

        At each equilibrium the first is the square of the second. It is what stands under the root
        in most formulas that have one.
        """
        (equation, *others), axis = self.system.equations, self.system.unknowns.start
        if others or equation.degrees()[axis] != 2:
            return None
        slope = equation.derivative(axis)
        return slope * slope - 2 * slope.derivative(axis) * equation, slope

    def _attracting(self, truth: bool) -> Condition:
        """Return the condition for `Site.attracting`, which may be neither true nor false."""
        if self.conjecture.problem.is_on_a_line:
            attracts = some_of(*self._orders_of_attraction())
            return attracts if truth else negation(attracts)
        return _is_stable(of_reputations(self.conjecture.problem, self._jacobian), truth)

    def _restoring(self, truth: bool) -> Condition:
        """Return the condition for `Site.restoring`, which may be neither true nor false."""
        problem = self.conjecture.problem
        if not problem.free_shares:
            return TRUE if truth else FALSE
        scale = determinant(of_reputations(problem, self._jacobian))
        if scale.numerator == 0:
            return FALSE
        matrix = of_shares(problem, self._jacobian, list(map(Quotient, self._unknowns)))
        return all_of(has_sign(scale, NOT_ZERO, "block"), _is_stable(matrix, truth, "shares"))

    @cached_property
    def _jacobian(self) -> Matrix:
        return jacobian_of([rate * self._one for rate in self.state.flow], self._unknowns)

    def _orders_of_attraction(self) -> Iterator[Condition]:
        """Yield for each order the condition that it is the first not flat, and points inward."""
        (x,), (axis,), (rate,) = self._unknowns, self.system.unknowns, self.state.flow
        at_lower, at_upper = (
            has_sign(x - to_flint(end), ZERO, "side") for end in self.system.box[axis].closed_ends
        )
        top: fmpq_mpoly = self.system.equations[0]
        is_flat: Condition = TRUE
        for order in range(1, int(top.degrees()[axis]) + 1):
            top = top.derivative(axis)
            slope, meaning = (
                Quotient(top, rate.denominator),
                "slope" if order == 1 else "derivative",
            )
            falls, rises = (has_sign(slope, signs, meaning) for signs in (NEGATIVE, POSITIVE))
            one_sided = some_of(all_of(falls, at_lower), all_of(rises, at_upper))
            yield all_of(is_flat, falls if order % 2 else one_sided)
            is_flat = all_of(is_flat, has_sign(top, ZERO, meaning))


def _is_stable(matrix: Matrix, truth: bool, meaning: str = "hurwitz") -> Condition:
    """Return the condition under which the Hurwitz functions show that a matrix is, or is not."""
    functions = hurwitz_functions(matrix)
    if truth:
        return all_of(*(has_sign(each, POSITIVE, meaning) for each in functions))
    return some_of(*(has_sign(each, NEGATIVE, meaning) for each in functions))


def _counted(clause: Comparison) -> Condition:
    signs, other = SIGNS[clause.relation], clause.right
    if clause.left != Name(COUNT):
        signs, other = opposite(signs), clause.left
    number = other.fraction()
    reaches, passes = (_at_least(least) for least in (ceil(number), floor(number) + 1))
    if signs == ZERO:
        return all_of(reaches, negation(passes)) if number.denominator == 1 else FALSE
    if 1 in signs:
        return reaches if 0 in signs else passes
    return negation(passes if 0 in signs else reaches)


def _at_least(least: int) -> Condition:
    return Count(least) if least > 0 else TRUE
