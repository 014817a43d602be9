"""Deciding a conjecture on its box: by signs, and by z3 for what those leave open."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, nullcontext, suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice, product
from typing import Literal, NamedTuple, TypeAlias

from exact.algebra.boxes.facts import Algebra
from exact.algebra.boxes.intervals import Box, Interval, hull
from exact.algebra.boxes.search import Case, Search
from exact.algebra.boxes.smt import Script
from exact.algebra.boxes.solver import Answer, NoAnswer, Solver
from exact.algebra.boxes.systems import Sample, spread
from exact.algebra.boxes.work import OutOfWorkError, Work
from exact.algebra.numbers.rationals import MAX_INPUT_DIGITS
from exact.analysis.theorems.conjecture import Conjecture, clauses
from exact.analysis.theorems.points import (
    Instance,
    approaching,
    instances,
    simple_points,
    simplified,
)
from exact.analysis.theorems.translation import Goals, Translation
from exact.analysis.theorems.values import roots_in
from exact.errors import InputError
from exact.parallel import Progress
from exact.syntax.statements import Not, Word


class Budget(NamedTuple):
    """The units of work on signs by the end of a round, and z3's steps and seconds after it."""

    signs: int
    z3: int
    seconds: float = 2


# At an effort of 1. z3 gets a short turn early, since it is quick where it works at all.
Z3_SECONDS = 12  # Of processor time, for all its turns together.
FIRST_ROUND = Budget(800_000, 2_000_000)
SECOND_ROUND = Budget(10_000_000, 20_000_000, Z3_SECONDS)
ROUNDS: Sequence[Budget] = (FIRST_ROUND, SECOND_ROUND)
_ON_A_LINE = Budget(0, 500_000, 0.5)
_LAST_POINTS = 20
_MOST_DIGITS_FOR_SERIES = 12  # Series at a longer point are too slow to try on a suspicion.

# "signs" is for a proof like that of a certificate, with a step that the checker does not take.
Method: TypeAlias = Literal["certificate", "signs", "smt", "series"]
# Why a conjecture is undecided: z3 gave no answer, the Jacobian does not decide an attraction, or
# z3 finds a failure that no rational point confirms.
Obstacle: TypeAlias = NoAnswer | Literal["attraction", "unconfirmed"]


@dataclass(frozen=True)
class Proof:
    """A case for each goal that there is. z3 closed any that is open.

    `counting` names the rule for the number of equilibria, if it is one that the checker lacks.
    """

    translation: Translation
    at_solutions: Case | None
    at_parameters: Case | None
    counting: Literal["bounded", "constant"] | None = None

    @property
    def method(self) -> Method:
        if any(case and case.left for case in (self.at_solutions, self.at_parameters)):
            return "smt"
        return "signs" if self.beyond_the_checker else "certificate"

    @property
    def beyond_the_checker(self) -> str | None:
        """The step, if there is one, for lack of which the checker cannot follow this proof."""
        conjecture = self.translation.conjecture
        has_words = any(isinstance(each, Word) for each in clauses(conjecture.implication))
        if self.counting or conjecture.among:
            return "lacks the rule by which the equilibria are counted"
        if has_words and conjecture.problem.shares:
            return "does not judge the stability of a rest point"
        return "takes no square roots" if roots_in(conjecture.implication) else None


@dataclass(frozen=True)
class Decision:
    """What was found: a proof if there is a `method`, and a refutation if there is a `failure`.

    Otherwise the conjecture is proved outside the box `left`, and `obstacle` says why not inside.
    `suspect` may be a point at which that obstacle lies, to 60 places if it is irrational.

    A conjecture that was split has `parts` in place of one `proof`. Each proves a conjecture of its
    own, on the same problem and box, and together these imply the whole.
    """

    conjecture: Conjecture
    method: Method | None = None
    proof: Proof | None = None
    failure: Instance | None = None
    left: Mapping[str, Interval] | None = None
    suspect: Mapping[str, Fraction] | None = None
    obstacle: Obstacle = "out of steps"
    parts: tuple[Proof, ...] = ()

    @property
    def proofs(self) -> tuple[Proof, ...]:
        """The one proof, or that of each part."""
        return (self.proof,) if self.proof else self.parts

    @property
    def beyond_the_checker(self) -> str | None:
        """The step, if there is one, for lack of which the checker cannot follow the proofs."""
        if self.parts:
            return "does not take a proof in several parts"
        return self.proof.beyond_the_checker if self.proof else None


class _RefutedError(Exception):
    def __init__(self, failure: Instance, near: Sequence[Fraction]) -> None:
        self.failure, self.near = failure, near


def proof_by_signs(conjecture: Conjecture, work: int) -> Proof | None:
    """Return a proof without z3, or None. No counterexample is looked for."""
    return Attempt(conjecture, 1, None, refuting=None).decision([Budget(work, 0)]).proof


def _last_points(conjecture: Conjecture, cases: Sequence[Case]) -> Iterator[Sequence[Fraction]]:
    """Yield the simplest point of each case that is left, and points near the box's corners."""
    for case in cases[:_LAST_POINTS]:
        yield [side.simplest for side in case.box[: len(conjecture.box)]]
    for margin in (Fraction(1, 10**digits) for digits in (4, 45)):
        near_ends = ((side.at(margin), side.at(1 - margin)) for side in conjecture.box.values())
        yield from islice(product(*near_ends), _LAST_POINTS)


def _cases(searches: Sequence[Search | None]) -> tuple[Case | None, Case | None]:
    at_solutions, at_parameters = (each.proof if each else None for each in searches)
    return at_solutions, at_parameters


def _open_cases(searches: Sequence[Search | None]) -> list[Case]:
    return [case for search in searches if search for case in search.proof.left]


def _remainder(searches: Sequence[Search | None]) -> tuple[Box, Goals]:
    """Return the least box around the open cases, and what has yet to be shown there."""
    goals = (each.remainder if each and each.proof.left else None for each in searches)
    return hull(case.box for case in _open_cases(searches)), Goals(*goals)


class Attempt:
    """One try at proving a conjecture, within a budget.

    Wherever the conjecture seems to fail, `refuting` is tested. That is the conjecture itself, or
    one that it implies and whose sides are among its own, or None. Several attempts may share one
    `solver`, and so its time.
    """

    def __init__(
        self,
        conjecture: Conjecture,
        effort: int,
        progress: Progress | None,
        *,
        refuting: Conjecture | None,
        solver: Solver | None = None,
    ) -> None:
        self._conjecture, self._effort, self._refuting = conjecture, effort, refuting
        self._work, self._solver = Work(0, progress), solver or Solver(effort * Z3_SECONDS)
        self._owns_solver = solver is None
        self._tried: set[tuple[Fraction, ...]] = set()
        self._undecided_attraction: Mapping[str, Fraction] | None = None

    @property
    def spent(self) -> int:
        """The units of work on signs so far."""
        return self._work.spent

    @cached_property
    def _translation(self) -> Translation:
        return Translation(self._conjecture, self._work)

    def decision(self, rounds: Sequence[Budget] = ()) -> Decision:
        """Return a proof, the simplest counterexample that is found, or what stood in the way."""
        try:
            with closing(self._solver) if self._owns_solver else nullcontext():
                if self._refuting is self._conjecture:
                    for point in simple_points(self._conjecture.box, 2):
                        self._try_point(list(point.values()))
                return self._in_rounds(rounds or ROUNDS)
        except _RefutedError as refuted:
            failure = simplified(refuted.failure, refuted.near)
            return Decision(failure.conjecture, failure=failure)

    def _in_rounds(self, rounds: Sequence[Budget]) -> Decision:
        conjecture, self._work.budget = self._conjecture, self._effort * rounds[-1].signs
        try:
            searches = self._searches(self._translation.goals)
        except OutOfWorkError:
            return Decision(conjecture, left=conjecture.box)
        proof = Proof(self._translation, *_cases(searches))
        has_count = any(map(conjecture.counts, clauses(conjecture.implication)))
        for budget in rounds:
            if self._is_proved(searches, budget):
                return Decision(conjecture, proof.method, proof)
            # Other rules for counting give no certificate, so they wait until there is little hope
            # of one. There is none if the count is seen to change.
            counts = {count for each in searches if each for count in each.counts_seen}
            if has_count and (len(counts) > 1 or budget is rounds[-1]):
                has_count = False
                if other := self._by_counting(rounds[0], may_be_constant=len(counts) < 2):
                    return Decision(conjecture, other.method, other)
            if (answer := self._ask(*_remainder(searches), budget)).verdict == "holds":
                return Decision(conjecture, proof.method, proof)
            if answer.verdict == "fails":
                break
        return self._undecided(searches, answer)

    def _searches(self, goals: Goals) -> list[Search | None]:
        system = self._translation.system
        algebra = Algebra(system, self._work)
        return [
            Search(algebra, system.box, goal, self._suspect, at_solutions=is_first)
            if goal
            else None
            for goal, is_first in zip(goals, (True, False), strict=True)
        ]

    def _is_proved(self, searches: Sequence[Search | None], budget: Budget) -> bool:
        """Go on with each search to the end of a round, and return whether all are complete."""
        for search in filter(None, searches):
            search.run(pause_at=self._effort * budget.signs)
        return not _open_cases(searches)

    def _by_counting(self, budget: Budget, *, may_be_constant: bool) -> Proof | None:
        """Return a proof from a bound on the number of equilibria, or from its being constant."""
        for counting in ("constant", "bounded") if may_be_constant else ("bounded",):
            with suppress(OutOfWorkError), self._work.aside(self._effort * budget.signs):
                if (goals := self._counting_goals(counting)) is None:
                    continue
                searches = self._searches(goals)
                if (
                    self._is_proved(searches, budget)
                    or self._ask(*_remainder(searches), budget).verdict == "holds"
                ):
                    return Proof(self._translation, *_cases(searches), counting)
        return None

    def _counting_goals(self, counting: str) -> Goals | None:
        translation, system = self._translation, self._translation.system
        if counting == "constant":
            middle = next(spread(system.box[: len(system.parameters)], 0))
            return translation.by_a_constant_count(Sample(system, middle, self._work).count)
        with suppress(InputError):  # The elimination is past its limit of size.
            return translation.by_bounding_the_count()
        return None

    def _undecided(self, searches: Sequence[Search | None], answer: Answer) -> Decision:
        """Look a last time for a counterexample, and return what stands in the way of a proof."""
        conjecture, (box, goals) = self._conjecture, _remainder(searches)
        undecided = Decision(conjecture, left=dict(zip(conjecture.box, box, strict=False)))
        if self._refuting is None:
            return undecided
        by_z3 = self._rational_points(answer, box, goals) if answer.verdict == "fails" else ()
        for values in chain(by_z3, _last_points(conjecture, _open_cases(searches))):
            self._try_point(values)
        if self._undecided_attraction is not None:
            return replace(undecided, obstacle="attraction", suspect=self._undecided_attraction)
        if answer.verdict not in ("holds", "fails"):
            return replace(undecided, obstacle=answer.verdict)
        suspect = dict(zip(conjecture.box, answer.point, strict=False))
        obstacle: Obstacle = "attraction" if self._only_lacks_attraction(box) else "unconfirmed"
        return replace(undecided, obstacle=obstacle, suspect=suspect)

    def _only_lacks_attraction(self, box: Box) -> bool:
        """Return whether z3 shows that it never fails, so that what z3 found is no failure."""
        conjecture = self._conjecture
        has_word = any(isinstance(each, Word) for each in clauses(conjecture.implication))
        if not (has_word and conjecture.problem.unknowns[1:]):
            return False
        with suppress(OutOfWorkError), self._work.aside(self._effort * FIRST_ROUND.signs):
            return self._ask(box, self._translation.never_fails, FIRST_ROUND).verdict == "holds"
        return False

    def _suspect(self, sample: Sample) -> None:
        self._try_point(sample.values)

    def _try_point(self, values: Sequence[Fraction]) -> None:
        """Raise if `refuting` fails at these values of the sides, which unknowns may follow."""
        if (tested := self._refuting) is None:
            return
        named = dict(zip(self._conjecture.box, values, strict=False))
        point = {name: named[name] for name in tested.box}
        near = () if tested.small else values[len(named) :]
        digits = _MOST_DIGITS_FOR_SERIES if tested.small else MAX_INPUT_DIGITS
        is_short = all(max(map(abs, v.as_integer_ratio())) < 10**digits for v in point.values())
        is_inside = all(side.holds(point[name]) for name, side in tested.box.items())
        if not (is_short and is_inside) or (key := (*point.values(), *near)) in self._tried:
            return
        self._tried.add(key)
        for instance in instances(tested, point, near):
            if instance.fails:
                raise _RefutedError(instance, near)
            if self._undecided_attraction is None and instance.is_open:
                self._undecided_attraction = point

    def _ask(self, box: Box, goals: Goals, budget: Budget) -> Answer:
        """Return what z3 makes of the goals on a box."""
        if not (steps := self._effort * budget.z3):
            return Answer("out of steps")
        system, names = self._translation.system, self._translation.system.ring.names()
        try:
            with self._work.aside(steps):  # This works out the parts that were never read.
                script = Script(system, names, self._work).text(box, *goals)
        except OutOfWorkError:
            return Answer("out of steps")
        return self._solver.ask(script, names, steps, self._effort * budget.seconds)

    def _rational_points(
        self, answer: Answer, box: Box, goals: Goals
    ) -> Iterator[Sequence[Fraction]]:
        """Yield z3's point, and then its points on nearby lines along each parameter in turn."""
        yield answer.point
        axes = self._translation.system.parameters
        nearby = [
            [*islice(approaching(answer.point[axis], box[axis]), 8), answer.point[axis]]
            if box[axis].holds(answer.point[axis])
            else [box[axis].simplest]
            for axis in axes
        ]
        for closeness in range(9 if axes[1:] else 0):
            values = [each[min(closeness, len(each) - 1)] for each in nearby]
            for free in axes:
                line = [box[a] if a == free else Interval.closed(*[values[a]] * 2) for a in axes]
                found = self._ask((*line, *box[len(axes) :]), goals, _ON_A_LINE)
                if found.verdict == "fails":
                    yield found.point


def is_vacuous(conjecture: Conjecture) -> bool:
    """Return whether a little work shows that the condition is never met."""
    if conjecture.condition is None or conjecture.small:
        return False
    denial = replace(conjecture, statement=Not(conjecture.condition), condition=None)
    return proof_by_signs(denial, FIRST_ROUND.signs // 4) is not None
