"""What a statement says of the stable range, as conditions on the signs of the contests.

No condition puts all the mutants in order, since that order may change where nothing else does.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from exact.algebra.boxes.conditions import (
    ANY_SIGN,
    NOT_NEGATIVE,
    NOT_POSITIVE,
    NOT_ZERO,
    POSITIVE,
    ZERO,
    All,
    Condition,
    Signs,
    Some,
    all_of,
    negation,
    opposite,
    some_of,
)
from exact.algebra.boxes.surds import has_sign
from exact.algebra.boxes.work import Work
from exact.algebra.quotient import Quotient, divisors_of
from exact.algebra.ranges import Inequality
from exact.analysis.theorems.values import terms
from exact.model.problem import State

# The sign of the benefit of the mutants that can set each end.
DIRECTIONS = {"lower": 1, "upper": -1}


class Ratio(NamedTuple):
    """A b/c. `source` says for readers where it comes from."""

    value: Quotient
    source: object


class Benefit(NamedTuple):
    mutant: str


class Advantage(NamedTuple):
    """The residents' payoff minus the mutant's, at some b/c."""

    mutant: str
    ratio: Ratio


class Excess(NamedTuple):
    """A b/c minus the least that there is."""

    ratio: Ratio


class BreakEven(NamedTuple):
    """The source of the b/c at which this mutant breaks even."""

    mutant: str


class StableRange:
    def __init__(self, state: State, mutants: Sequence[str], floor: Quotient, work: Work) -> None:
        self._state, self._mutants, self._work = state, mutants, work
        self._floor = Ratio(floor, "floor")
        self._raw: Callable[[str], Inequality] = cache(self._worked_out)
        self.contest: Callable[[str], Inequality] = cache(self._reduced)

    def holds(self, ratio: Ratio) -> Condition:
        """Return the condition that every mutant is repelled at this b/c."""
        repelled = self._each(lambda mutant: self._advantage(mutant, ratio, POSITIVE))
        return all_of(self._defined, self._excess(ratio, POSITIVE), repelled)

    @cached_property
    def exists(self) -> Condition:
        """The condition that the range is not empty.

        By Helly's theorem, half-lines have a point in common if each two of them do.
        """

        def meets_those_from_below(falling: str) -> Condition:
            return self._each(
                lambda rising: some_of(
                    self._benefit(rising, NOT_POSITIVE),
                    self._advantage(falling, self.threshold(rising), POSITIVE),
                )
            )

        def meets_the_rest(mutant: str) -> Condition:
            return all_of(
                some_of(
                    self._benefit(mutant, POSITIVE), self._advantage(mutant, self._floor, POSITIVE)
                ),
                some_of(self._benefit(mutant, NOT_NEGATIVE), meets_those_from_below(mutant)),
            )

        return all_of(self._defined, self._each(meets_the_rest))

    def compares(self, end: str, signs: Signs, ratio: Ratio) -> Condition:
        """Return the condition that the range exists, and end − ratio has one of the signs."""
        direction = DIRECTIONS[end]
        inward = signs if direction < 0 else opposite(signs)
        if inward == ZERO:
            return self._ends_at(direction, ratio)
        if -1 in inward:
            return all_of(self.exists, negation(self._within(direction, ratio, ANY_SIGN - inward)))
        whole = all_of(self.exists, self._within(direction, ratio, inward))
        # The first implies the second, and is far shorter where it holds.
        return some_of(self.holds(ratio), whole) if inward == POSITIVE else whole

    def with_lower(self, condition: Callable[[Quotient], Condition]) -> Condition:
        """Return the condition that the range is not empty and its lower end meets another.

        Each mutant that may set that end is a case.
        """

        def set_by(mutant: str) -> Condition:
            ratio = self.threshold(mutant)
            rises = self._benefit(mutant, POSITIVE)
            return all_of(rises, self._ends_at(1, ratio), condition(ratio.value))

        at_floor = all_of(self._ends_at(1, self._floor), condition(self._floor.value))
        return some_of(at_floor, Some(self._mutants, set_by))

    def threshold(self, mutant: str) -> Ratio:
        return Ratio(self.contest(mutant).threshold.reduced(), BreakEven(mutant))

    def _within(self, direction: int, ratio: Ratio, signs: Signs) -> Condition:
        """Return the condition that the ratio is inside one end, strictly if the signs say so."""
        idle = NOT_POSITIVE if direction > 0 else NOT_NEGATIVE
        repelled = self._each(
            lambda each: some_of(self._advantage(each, ratio, signs), self._benefit(each, idle))
        )
        return all_of(self._excess(ratio, signs), repelled) if direction > 0 else repelled

    def _ends_at(self, direction: int, ratio: Ratio) -> Condition:
        """Return the condition that one end of the range is at this ratio.

        Each mutant is then repelled there, or breaks even and loses just inside, and one breaks
        even.
        """

        advantage = cache(lambda mutant: self._margin(mutant, ratio))

        def has(mutant: str, signs: Signs) -> Condition:
            return has_sign(advantage(mutant), signs, Advantage(mutant, ratio))

        def loses_inside(mutant: str) -> Condition:
            gains = self._benefit(mutant, frozenset([direction]))
            return all_of(has(mutant, NOT_NEGATIVE), some_of(has(mutant, POSITIVE), gains))

        breaks_even: Condition = Some(self._mutants, lambda mutant: has(mutant, ZERO))
        if direction > 0:
            breaks_even = some_of(breaks_even, self._excess(ratio, ZERO))
        above = self._excess(ratio, NOT_NEGATIVE if direction > 0 else POSITIVE)
        return all_of(self._defined, above, self._each(loses_inside), breaks_even)

    @cached_property
    def _defined(self) -> Condition:
        """The condition that each mutant's payoff has a value, without which it is not repelled."""

        def has_value(mutant: str) -> Condition:
            divisors = divisors_of(*self._raw(mutant)[1:])
            return all_of(*(has_sign(divisor, NOT_ZERO, "divisor") for divisor in divisors))

        return self._each(has_value)

    def _each(self, condition: Callable[[str], Condition]) -> Condition:
        return All(self._mutants, condition)

    def _excess(self, ratio: Ratio, signs: Signs) -> Condition:
        return has_sign((ratio.value - self._floor.value).reduced(), signs, Excess(ratio))

    def _benefit(self, mutant: str, signs: Signs) -> Condition:
        return has_sign(self.contest(mutant).slope, signs, Benefit(mutant))

    def _advantage(self, mutant: str, ratio: Ratio, signs: Signs) -> Condition:
        return has_sign(self._margin(mutant, ratio), signs, Advantage(mutant, ratio))

    def _margin(self, mutant: str, ratio: Ratio) -> Quotient:
        contest = self.contest(mutant)
        self._work.spend(terms(contest.slope) * (terms(contest.offset) + terms(ratio.value)) // 8)
        return contest.margin(ratio.value).reduced()

    def _worked_out(self, mutant: str) -> Inequality:
        contest = self._state.contest(mutant)
        self._work.spend(500 + 20 * (terms(contest.slope) + terms(contest.offset)))
        return contest

    def _reduced(self, mutant: str) -> Inequality:
        label, benefit, cost = self._raw(mutant)
        return Inequality(label, benefit.reduced(), cost.reduced())
