"""Observers as a problem: the residents of one rule, at a corner of the triangle of three."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from exact.errors import InputError
from exact.model.equations.problem import TypedOut
from exact.model.equations.tables import Equations
from exact.model.notation import rule_name
from exact.model.observers.equations import KEEP, targets
from exact.model.observers.simplex import ObserversSimplex
from exact.model.observers.tables import Observers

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

    def simplex(self, rules: str | Iterable[str] | None = None) -> ObserversSimplex:
        assessment = self.observers._assessment
        if KEEP in assessment.verdicts and self.values["ea"] in (0, 1):
            raise InputError("a norm that keeps needs 0 < ea < 1 to settle every reputation")
        equations = Equations._read(self.observers._parameters, **targets(assessment))
        norm = self.name.removeprefix(f"{rule_name(self.rule)} under ")
        return ObserversSimplex(TypedOut(equations, norm, given=self.given), rules)
