"""Observers as a problem: the residents of one rule, at a corner of the triangle of three."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from exact.model.equations.problem import TypedOut
from exact.model.notation import rule_name
from exact.model.observers.tables import Observers

if TYPE_CHECKING:
    from exact.model.observers.simplex import ObserversGame

DISC = "CD"


@dataclass(frozen=True, kw_only=True)
class Observed(TypedOut):
    observers: Observers
    rule: str

    @staticmethod
    def of(observers: Observers, rule: str = DISC, name: str = "observers") -> Observed:
        return Observed(observers._equations(rule), name, observers=observers, rule=rule)

    @property
    def caveat(self) -> str:
        """Some papers mean by private views that all observers watch the same act."""
        if self.observers._assessment.disagreement.text == "0":
            return ""
        return "Observation is solitary: each observer judges a different act of the donor."

    @property
    def description(self) -> dict[str, Any]:
        return {"observers": self.observers.tables(), "rule": self.rule}

    def with_values(self, given: Mapping[str, Any], *, symbols: bool = False) -> Self:
        problem = super().with_values(given, symbols=symbols)
        self.observers._check_chances(problem.values)
        return problem

    @property
    def game(self) -> ObserversGame:
        from exact.model.observers.simplex import ObserversGame

        name = self.name.removeprefix(f"{rule_name(self.rule)} under ")
        return ObserversGame(self.observers, name, given=self.given)
