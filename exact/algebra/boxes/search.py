"""Proving a condition at every zero of a system in a box, by distinguishing cases."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, partial
from math import inf
from typing import Literal, NamedTuple

from flint import fmpq_mpoly

from exact.algebra.boxes.conditions import (
    ANY_SIGN,
    FALSE,
    NEGATIVE,
    NOT_ZERO,
    POSITIVE,
    TRUE,
    ZERO,
    Condition,
    Sign,
    some_of,
)
from exact.algebra.boxes.facts import Algebra, Assumption, Fact, Knowledge
from exact.algebra.boxes.intervals import Box, Interval, with_side
from exact.algebra.boxes.simplifying import Simplifier, Step
from exact.algebra.boxes.systems import Sample, System, Witness, spread
from exact.algebra.boxes.work import OutOfWorkError, Work
from exact.algebra.numbers.rationals import to_flint, to_fraction
from exact.algebra.polynomials import univariate
from exact.algebra.systems.elimination import on_line

MAX_DEPTH = 40
_MOST_DISTINCTIONS = 2
_MOST_CASES_FOR_A_COUNT = 30
_MOST_WITNESSES = 8
_TRIMS = (Fraction(3, 4), Fraction(1, 2), Fraction(1, 4))


class Counted(NamedTuple):
    """A constant number of `solutions`, as found at `sample`. `proof` shows that it is constant."""

    solutions: float
    sample: tuple[Fraction, ...]
    proof: Case


@dataclass(eq=False)
class Case:
    """The points of `box` at which `assumed` holds, as do the assumptions of the cases above it.

    `steps` and `counted` hold here and in all its parts. By `kind`:

    holds    The steps so far make the condition true.
    empty    The two `facts` are about one polynomial, and contradict each other.
    cut      The parts are the halves that `Interval.cut` makes at `cut`, an axis and a number.
    signs    The parts assume that one polynomial is negative, zero and positive.
    factors  The first fact says that a polynomial is 0. The others say that some of its factors
             are not, and each part assumes that one of the remaining factors is 0.
    open     It is not proved.
    """

    box: Box
    assumed: Fact | None = None
    kind: Literal["holds", "empty", "cut", "signs", "factors", "open"] = "open"
    steps: list[Step] = field(default_factory=list)
    counted: Counted | None = None
    facts: tuple[Fact, ...] = ()
    cut: tuple[int, Fraction] | None = None
    parts: list[Case] = field(default_factory=list)

    def walk(self) -> Iterator[Case]:
        waiting = [self]
        while waiting:
            yield (case := waiting.pop())
            waiting += reversed(case.parts)

    @property
    def left(self) -> list[Case]:
        return [case for case in self.walk() if case.kind == "open"]


@dataclass(frozen=True)
class _Task:
    """A case that has yet to be proved.

    `pending` are equations that have yet to be reduced and factored into assumptions.
    """

    case: Case
    goal: Condition
    pending: tuple[Fact, ...]
    assumptions: tuple[Assumption, ...] = ()
    settled: dict[int, Fact] = field(default_factory=dict)
    witnesses: tuple[Witness, ...] = ()
    count: float | None = None
    depth: int = 0
    distinctions: int = 0


class _StuckError(Exception):
    """One case cannot be proved, so there is no point in going on with the others."""


class Search:
    """A search for a proof of `goal` on a box.

    `suspect` is called with each sample at which the goal fails, and may raise to end the search.

    Without `at_solutions` the condition is about the parameters alone. Proving `remainder` on the
    boxes of the open cases, by another method, completes the proof.
    """

    def __init__(
        self,
        algebra: Algebra,
        box: Box,
        goal: Condition,
        suspect: Callable[[Sample], None],
        *,
        at_solutions: bool,
        assumptions: tuple[Assumption, ...] = (),
    ) -> None:
        self._algebra, self._suspect, self._at_solutions = algebra, suspect, at_solutions
        self._system: System = algebra.system
        self._work: Work = algebra.work
        self.proof, self.remainder = Case(box), goal
        self.counts_seen: set[float] = set()  # The numbers of solutions at the samples so far.
        equations = map(algebra.shared, self._system.equations if at_solutions else ())
        pending = tuple(Fact(equation, ZERO, "assumed") for equation in equations)
        self._waiting = deque([_Task(self.proof, goal, pending, assumptions)])

    def run(self, *, pause_at: float = inf, most_cases: float = inf) -> bool:
        """Search until `pause_at` units are spent, and return whether the goal is proved.

        A later call goes on from there. Large cases come first, so that what is left is small.
        """
        while self._waiting and self._work.spent < pause_at and most_cases > 0:
            self._work.report()
            task = self._waiting.popleft()
            try:
                self._waiting += self._advance(task, is_only_case=not self._waiting)
            except (OutOfWorkError, _StuckError):
                self._waiting.clear()
            most_cases -= 1
        return not self.proof.left

    def _advance(self, task: _Task, is_only_case: bool) -> list[_Task]:
        self._work.spend(500)
        case = task.case
        knowledge = Knowledge(self._algebra, case.box, task.assumptions, (), dict(task.settled))
        task = replace(task, settled=knowledge.settled)
        if task.pending:
            return self._by_factors(task, knowledge)
        if self._is_empty(case, knowledge):
            return []
        if trimmed := self._trimmed(task):
            return trimmed
        knowledge.witnesses = witnesses = self._witnesses(task)
        if failing := [witness for witness in witnesses if not witness.meets(task.goal)]:
            self._suspect(failing[0].sample)
            raise _StuckError
        count = cache(partial(self._count, task, witnesses))
        simplifier = Simplifier(knowledge, count)
        goal, case.steps = simplifier.simplified(task.goal), simplifier.steps
        if goal is TRUE:
            case.kind = "holds"
            return []
        if is_only_case:
            denials = (Sign((f.polynomial,), ANY_SIGN - f.signs) for f, _ in task.assumptions)
            self.remainder = some_of(goal, *denials)
        known = case.counted.solutions if case.counted else task.count
        task = replace(task, goal=goal, witnesses=witnesses, count=known, depth=task.depth + 1)
        if task.depth > MAX_DEPTH:
            raise _StuckError
        return self._distinguished(task, simplifier)

    def _by_factors(self, task: _Task, knowledge: Knowledge) -> list[_Task]:
        """Return a task for each factor of the first pending equation that may be 0."""
        fact = self._reduced(task.pending[0], knowledge)
        task = replace(task, pending=task.pending[1:])
        if fact.polynomial.is_zero():
            return [task]
        _, factors = self._algebra.factors(fact.polynomial)
        signs = [knowledge.sign(factor, 0) for factor, _ in factors]
        task.case.kind = "factors"
        task.case.facts = (fact, *(each for each in signs if 0 not in each.signs))
        parts = []
        for factor in (each.polynomial for each in signs if 0 in each.signs):
            assumed = Fact(factor, ZERO, "assumed")
            assumptions = (*task.assumptions, Assumption(assumed, self._pivot(factor)))
            parts.append(replace(task, case=Case(task.case.box, assumed), assumptions=assumptions))
        task.case.parts = [part.case for part in parts]
        return parts

    def _reduced(self, equation: Fact, knowledge: Knowledge) -> Fact:
        """Return what an equation says of the variables that the assumptions do not fix."""
        if (restricted := knowledge.on_face(equation.polynomial)) is not equation.polynomial:
            equation = Fact(restricted, ZERO, "face", (equation,))
        for divisor, axis in knowledge.assumptions:
            if (
                divisor.signs == ZERO
                and axis is not None
                and equation.polynomial.degrees()[axis] > 0
            ):
                scale, quotient, _, rest = self._algebra.by_linear(
                    equation.polynomial, divisor.polynomial, axis
                )
                minus_quotient, weight = (Fact(f, ANY_SIGN, "unknown") for f in (-quotient, scale))
                premises = knowledge.sign(1), minus_quotient, divisor, weight, equation
                equation = Fact(self._algebra.shared(rest), ZERO, "division", premises)
        return equation

    def _pivot(self, polynomial: fmpq_mpoly) -> int | None:
        """Return the axis of the variable that this polynomial can eliminate, or None.

        It is never a parameter on which the unknowns in the polynomial depend.
        """
        system, degrees = self._system, polynomial.degrees()
        idle = [a for a in system.parameters if all(f.degrees()[a] < 1 for f in system.equations)]
        unknowns = [axis for axis in system.unknowns if degrees[axis]]
        for group in (idle[::-1], unknowns or system.parameters):
            if linear := [axis for axis in group if degrees[axis] == 1]:
                return min(linear, key=lambda axis: len(polynomial.derivative(axis)))
        return None

    def _is_empty(self, case: Case, knowledge: Knowledge) -> bool:
        for index, (assumed, _) in enumerate(knowledge.assumptions):
            if assumed.signs == ZERO:
                found = knowledge.on_box(assumed.polynomial)
            else:
                others = knowledge.assumptions[:index] + knowledge.assumptions[index + 1 :]
                found = Knowledge(self._algebra, case.box, others).sign(assumed.polynomial, 1)
            if not found.signs & assumed.signs:
                case.kind, case.facts = "empty", (assumed, found)
                return True
        return False

    def _trimmed(self, task: _Task) -> list[_Task]:
        """Return the task without a part of an unknown's side in which an equation has no zero.

        The list is empty if no such part is found.
        """
        box = task.case.box
        equations = [assumed for assumed, _ in task.assumptions if assumed.signs == ZERO]
        for axis in self._system.unknowns if equations else ():
            for at, index in self._trims(box[axis], self._system.box[axis], task.depth):
                part = Knowledge(self._algebra, with_side(box, axis, box[axis].cut(at)[index]))
                for equation in equations:
                    if 0 not in (found := part.on_box(equation.polynomial)).signs:
                        parts = self._cut(task, axis, at)
                        empty = parts.pop(index).case
                        empty.kind, empty.facts = "empty", (equation, found)
                        return parts
        return []

    def _trims(self, side: Interval, whole: Interval, depth: int) -> Iterator[tuple[Fraction, int]]:
        """Yield places to cut, each with the part to drop. At first only the ends are tried."""
        if side.is_point:
            return
        for end in side.closed_ends:
            if end in whole.closed_ends:
                yield end, end == side.upper
        if depth and _size(side) * 2**depth > _size(whole):
            for share in _TRIMS:
                yield from ((side.at(share), 0), (side.at(1 - share), 1))

    def _witnesses(self, task: _Task) -> tuple[Witness, ...]:
        box = task.case.box
        points = spread(box[: len(self._system.parameters)], task.depth)
        on_equations = dict.fromkeys(self._moved(point, task.assumptions) for point in points)
        samples = (Sample(self._system, point, self._work) for point in on_equations)
        found = (w for s in samples for w in (s.solutions if self._at_solutions else [s.bare]))
        return tuple(
            witness
            for witness in (*found, *task.witnesses)
            if witness.lies_in(box)
            and all(witness.sign(fact.polynomial) in fact.signs for fact, _ in task.assumptions)
        )[:_MOST_WITNESSES]

    def _moved(
        self, point: list[Fraction], assumptions: Sequence[Assumption]
    ) -> tuple[Fraction, ...]:
        """Return the point, moved onto each equation that fixes one parameter by the others."""
        for fact, axis in reversed(assumptions):
            if fact.signs == ZERO and axis is not None and self._is_in_parameters(fact):
                others = {n: to_flint(value) for n, value in enumerate(point) if n != axis}
                if (line := on_line(fact.polynomial, others)).degree() == 1:
                    point[axis] = to_fraction(-line[0] / line[1])
        return tuple(point)

    def _is_in_parameters(self, fact: Fact) -> bool:
        return not set(_axes(fact.polynomial)) & set(self._system.unknowns)

    def _count(self, task: _Task, witnesses: Sequence[Witness]) -> float | None:
        """Return the number of solutions if it can be shown to be constant in this case.

        Linear assumptions may help, since they leave the parameters a convex set.
        """
        counts = {witness.sample.count for witness in witnesses}
        self.counts_seen |= counts
        if task.count is not None or len(counts) != 1:
            return task.count
        system, sample = self._system, witnesses[0].sample
        box = (*task.case.box[: len(system.parameters)], *system.box[len(system.parameters) :])
        linear = tuple(
            each
            for each in task.assumptions
            if each.fact.polynomial.total_degree() == 1 and self._is_in_parameters(each.fact)
        )
        search = Search(
            self._algebra,
            box,
            system.regular,
            lambda _: None,
            at_solutions=True,
            assumptions=linear,
        )
        if not search.run(most_cases=_MOST_CASES_FOR_A_COUNT):
            return None
        task.case.counted = Counted(sample.count, sample.values, search.proof)
        return sample.count

    def _distinguished(self, task: _Task, simplifier: Simplifier) -> list[_Task]:
        """Return the cases that are likeliest to remove an obstacle."""
        box, obstacles = task.case.box, list(dict.fromkeys(simplifier.obstacles))
        for obstacle in obstacles:
            if cut := _cut_for(obstacle, box):
                return self._cut(task, *cut)
        if task.distinctions < _MOST_DISTINCTIONS and (pivot := self._turning(task, obstacles)):
            return self._by_signs(task, pivot)
        polynomials = [obstacle.polynomial for obstacle in obstacles]
        axes = {axis for polynomial in polynomials for axis in _axes(polynomial)}
        if task.goal is FALSE or axes & set(self._system.unknowns):
            axes |= {axis for fact, _ in task.assumptions for axis in _axes(fact.polynomial)}
        if simplifier.lacks_count:
            axes |= set(self._system.parameters)
        if not (free := sorted(axis for axis in axes if not box[axis].is_point)):
            raise _StuckError
        axis = max(free, key=lambda axis: _size(box[axis]) / _size(self.proof.box[axis]))
        return self._cut(task, axis, box[axis].middle)

    def _turning(self, task: _Task, obstacles: list[Fact]) -> fmpq_mpoly | None:
        """Return an obstacle that changes sign and by which others can be divided, or None."""
        candidates = (
            polynomial
            for polynomial in (obstacle.polynomial for obstacle in obstacles)
            if (axis := self._pivot(polynomial)) is not None
            and axis in self._system.parameters
            and {witness.sign(polynomial) for witness in task.witnesses} >= NOT_ZERO
        )
        return min(candidates, key=len, default=None)

    def _by_signs(self, task: _Task, polynomial: fmpq_mpoly) -> list[_Task]:
        parts = []
        for signs in (NEGATIVE, ZERO, POSITIVE):
            assumed = Fact(polynomial, signs, "assumed")
            part = replace(
                task, case=Case(task.case.box, assumed), distinctions=task.distinctions + 1
            )
            assumption = Assumption(assumed, self._pivot(polynomial))
            if signs == ZERO:
                parts.append(_reopened(part, assumption))
            else:
                parts.append(replace(part, assumptions=(*task.assumptions, assumption)))
        task.case.kind, task.case.parts = "signs", [part.case for part in parts]
        return parts

    def _cut(self, task: _Task, axis: int, at: Fraction) -> list[_Task]:
        parts = []
        for side in task.case.box[axis].cut(at):
            part = replace(task, case=Case(with_side(task.case.box, axis, side)))
            parts.append(_reopened(part) if side.is_point else part)
        task.case.kind, task.case.cut = "cut", (axis, at)
        task.case.parts = [part.case for part in parts]
        return parts


def _reopened(task: _Task, *first: Assumption) -> _Task:
    """Return the task with its equations pending again.

    With a new equation, or on a face, the old equations may factor or vanish.
    """
    equations = tuple(fact for fact, _ in task.assumptions if fact.signs == ZERO)
    others = (each for each in task.assumptions if each.fact.signs != ZERO)
    return replace(task, pending=equations, assumptions=(*first, *others))


def _cut_for(obstacle: Fact, box: Box) -> tuple[int, Fraction] | None:
    """Return an axis and a number at which a cut may remove the obstacle, or None.

    That is the root of a linear polynomial in one variable, or a closed end at which it may vanish.
    """
    axes = [axis for axis in _axes(obstacle.polynomial) if not box[axis].is_point]
    if len(axes) == 1 and obstacle.polynomial.total_degree() == 1:
        line = univariate(obstacle.polynomial)
        if box[axes[0]].holds(root := to_fraction(-line[0] / line[1])):
            return axes[0], root
    if obstacle.rule == "box":
        return next(((axis, end) for axis in axes for end in box[axis].closed_ends), None)
    return None


def _axes(polynomial: fmpq_mpoly) -> list[int]:
    return [axis for axis, degree in enumerate(polynomial.degrees()) if degree > 0]


def _size(side: Interval) -> Fraction:
    """Return the side's length once x/(1 + |x|) has made the line finite."""
    lower, upper = (
        Fraction(infinity) if end is None else end / (1 + abs(end))
        for end, infinity in ((side.lower, -1), (side.upper, 1))
    )
    return upper - lower
