"""Observers as a problem: the residents of one rule, at a corner of the triangle of three."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any, Self

from exact.errors import InputError
from exact.model import notation
from exact.model.equations.problem import TypedOut
from exact.model.notation import OBSERVER_PARAMETERS, rule_name
from exact.model.observers.tables import Observers, norm_name

if TYPE_CHECKING:
    from exact.model.observers.game import ObserversGame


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
        """A sentence on who observes, since some papers mean by private views that all do."""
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
        from exact.model.observers.game import ObserversGame

        name = self.name.removeprefix(f"{rule_name(self.rule)} under ")
        return ObserversGame(self.observers, name, given=self.given)


# Observers without a file: a named norm, with empathy, disagreement or an institution.


_PUBLIC = {
    "empathy": {"default": 1, "between": [0, 1], "latex": "E"},
    "disagreement": {"default": 0, "between": [0, 1], "latex": r"\lambda"},
}


def named_observers(rule: str, norm: str, given: Collection[str], institution: object) -> Observed:
    """Return observers under a named norm. `given` names the parameters that have a value."""
    chosen = [name for name in OBSERVER_PARAMETERS if name in given]
    if len(both := chosen if institution is None else [*chosen, "institution"]) > 1:
        raise InputError(f"give {both[0]} or {both[1]}, and not both")
    letters = notation.parse_rule(rule, 2)
    name = norm_name(norm)
    title = f"{notation.rule_name(letters)} under {name}"
    if institution is None:
        return Observed.of(with_parameter(name, *chosen), letters, title)
    model = Observers.of(norm=name, institution=institution)
    title += ", by a vote of {quorum} in {members}".format(**model.tables()["institution"])
    return Observed.of(model, letters, title)


@cache
def with_parameter(norm: str, parameter: str | None = None) -> Observers:
    """Return a named norm with empathy or disagreement. With neither, reputations are public."""
    if parameter is None:
        return Observers.of(norm=norm)
    formula, declared = OBSERVER_PARAMETERS[parameter], {parameter: _PUBLIC[parameter]}
    return Observers.of(norm=norm, disagreement=formula, parameters=declared)
