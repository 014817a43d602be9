"""What is left of a condition once the signs that can be deduced on a box are put in."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from exact.algebra.boxes.conditions import (
    FALSE,
    TRUE,
    ZERO,
    All,
    Condition,
    Count,
    Junction,
    Sign,
    Signs,
    all_of,
    of_product,
    some_of,
)
from exact.algebra.boxes.facts import FULL_DEPTH, Fact, Knowledge


class Step(NamedTuple):
    """A condition that is settled, by a fact about each of its factors or about one that is 0."""

    condition: Sign
    facts: tuple[Fact, ...]

    @property
    def signs(self) -> Signs:
        return of_product(fact.signs for fact in self.facts)


class Simplifier:
    """Puts the signs that can be deduced on a box into a condition.

    `count` gives the number of solutions, if it can be shown to be the same all over the box.

    `steps` are those that the result rests on, and `obstacles` are the signs that stayed open.
    """

    def __init__(self, knowledge: Knowledge, count: Callable[[], float | None]) -> None:
        self._knowledge, self._count = knowledge, count
        self.steps: list[Step] = []
        self.obstacles: list[Fact] = []
        self.lacks_count = False

    def simplified(self, condition: Condition, depth: int = FULL_DEPTH) -> Condition:
        if isinstance(condition, Sign):
            return self._sign(condition, depth)
        if isinstance(condition, Count):
            if (count := self._count()) is None:
                self.lacks_count = True
                return condition
            return TRUE if (count >= condition.least) == condition.is_reached else FALSE
        return (self._all if isinstance(condition, All) else self._some)(condition, depth)

    def _sign(self, condition: Sign, depth: int) -> Condition:
        self._knowledge.algebra.work.spend(30)
        facts = []
        for factor in condition.factors:
            facts.append(self._knowledge.sign(factor, depth))
            if facts[-1].signs == ZERO:
                facts = facts[-1:]
                break
        step = Step(condition, tuple(facts))
        if step.signs <= condition.signs:
            self.steps.append(step)
            return TRUE
        if not step.signs & condition.signs:
            return FALSE  # A proof never needs to say why it gave up an alternative.
        self.obstacles += (obstacle for fact in facts for obstacle in fact.obstacles)
        return condition

    def _all(self, condition: Junction, depth: int) -> Condition:
        mark, left = self._mark(), []
        for part in condition:
            left.append(self.simplified(part, depth))
            if left[-1] is FALSE:
                self._forget(mark)
                break
        return all_of(*left)

    def _some(self, condition: Junction, depth: int) -> Condition:
        """Return what is left of a choice of conditions.

        It works hard only on the parts that hold at every witness, since no other can be proved.
        """
        mark, hopeful = self._mark(), []
        for part in condition:
            if all(witness.meets(part) for witness in self._knowledge.witnesses):
                hopeful.append(part)
                if self._proves(part, 0):
                    return TRUE
        if depth and any(self._proves(part, depth) for part in hopeful):
            return TRUE
        left = some_of(*(self.simplified(part, depth * (part in hopeful)) for part in condition))
        if left is FALSE:
            self._forget(mark)
        return left

    def _proves(self, part: Condition, depth: int) -> bool:
        mark = self._mark()
        if self.simplified(part, depth) is TRUE:
            return True
        self._forget(mark)
        return False

    def _mark(self) -> tuple[int, int]:
        return len(self.steps), len(self.obstacles)

    def _forget(self, mark: tuple[int, int]) -> None:
        del self.steps[mark[0] :], self.obstacles[mark[1] :]
