"""A function's parameters say which scenarios it can answer."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from hypothesis import strategies as st

from exact.errors import InputError
from exact.testing.quantities import QuantityName
from exact.testing.scenario import AnyScenario, MixtureScenario, ModelScenario, Scenario
from exact.testing.strategies import MIN_ERROR, error_rates, models
from exact.testing.whole_scenarios import (
    MIN_PLANAR_ERROR,
    mixture_scenarios,
    model_scenarios,
    scenarios,
)

_LADDER = ("alpha", "beta_down", "beta_up", "levels")
_MOST_LEVELS = {Scenario: 5, MixtureScenario: 3}
# What a function of each kind of scenario must take unless it is fixed, and what it may take.
_PARAMETERS: dict[type, tuple[tuple[str, ...], tuple[str, ...]]] = {
    Scenario: (("rule", "norm", "ei", "ea"), ("eps", *_LADDER)),
    MixtureScenario: (("rules", "norm", "q", "ei", "ea"), ("eps", *_LADDER)),
    ModelScenario: (("action", "assessment", "ei", "ea"), ("eps", "ep", "reputations")),
}
_STRATEGIES: dict[type, Callable[..., st.SearchStrategy[Any]]] = {
    Scenario: scenarios,
    MixtureScenario: mixture_scenarios,
    ModelScenario: model_scenarios,
}
_STANDS_FOR = {"eps": ("ei", "ea"), "model": ("action", "assessment")}


@dataclass(frozen=True)
class Subject:
    """A function under test. `fixed` holds the parts of a scenario that are not drawn freely."""

    function: Callable[..., Any]
    takes: tuple[str, ...]
    kind: type
    fixed: Mapping[str, Any]
    scenarios: st.SearchStrategy[AnyScenario]

    @staticmethod
    def of(
        function: Callable[..., Any],
        quantity: QuantityName,
        min_error: float | None,
        fixed: Mapping[str, Any],
    ) -> "Subject":
        parameters = inspect.signature(function).parameters
        kind: type = MixtureScenario if quantity == "mixture" else Scenario
        if "assessment" in parameters or "model" in fixed:
            kind = ModelScenario
        takes = _check_parameters(parameters, kind, quantity == "stable", fixed)
        if min_error is None:
            min_error = MIN_ERROR if kind is Scenario else MIN_PLANAR_ERROR
        fixed = {**_implied(takes, kind, min_error), **fixed}
        options = {"with_ratio": True} if quantity == "stable" else {}
        strategy = _STRATEGIES[kind](min_error=min_error, **options, **fixed)
        return Subject(function, takes, kind, fixed, strategy)

    def answer(self, scenario: AnyScenario) -> Any:
        __tracebackhide__ = True
        available = {**scenario.arguments(), "eps": scenario.ea}
        return self.function(**{name: available[name] for name in self.takes})


def _check_parameters(
    parameters: Mapping[str, inspect.Parameter],
    kind: type,
    needs_ratio: bool,
    fixed: Mapping[str, Any],
) -> tuple[str, ...]:
    """The names of the parameters that the oracle fills."""
    required, optional = _PARAMETERS[kind]
    required += ("ratio",) * needs_ratio
    offered = (*required, *optional)
    for name, parameter in parameters.items():
        starred = parameter.kind in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL)
        if name not in offered and parameter.default is parameter.empty and not starred:
            raise InputError(
                f"the function takes {name!r}, and the oracle can only pass {', '.join(offered)}"
            )
    takes = tuple(name for name in parameters if name in offered)
    if "ratio" in fixed and not needs_ratio:
        raise InputError("ratio applies only to the quantity 'stable'")
    if "eps" in takes and {"ei", "ea"} & {*takes, *fixed}:
        raise InputError("eps is both error rates; use either eps, or ei and ea")
    covered = {part for name in (*takes, *fixed) for part in _STANDS_FOR.get(name, (name,))}
    if missing := [name for name in required if name not in covered]:
        raise InputError(
            f"the function does not take {', '.join(missing)}; add each as a named parameter, "
            "or give the oracle its fixed value as a keyword"
        )
    return takes


def _implied(takes: tuple[str, ...], kind: type, min_error: float) -> dict[str, Any]:
    """Whatever the function does not take stays at the model's default."""
    rates = ("ep",) if kind is ModelScenario else ("alpha", "beta_down", "beta_up")
    implied: dict[str, Any] = {name: 0.0 for name in rates if name not in takes}
    if "eps" in takes:
        implied["eps"] = error_rates(min_value=min_error)
    if "levels" in takes:
        implied["levels"] = st.just(3) | st.integers(2, _MOST_LEVELS[kind])
    if "reputations" in takes:
        implied["model"] = models() | models(reputations=3)
    return implied
