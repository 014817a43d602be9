"""The oracle's scenarios as the releases had them: a class for each family of models."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from fractions import Fraction
from functools import cached_property, lru_cache, wraps
from importlib import import_module
from typing import Any, ParamSpec, cast

import exact
from exact.errors import InputError, quoted
from exact.model import notation
from exact.model.choice import choose
from exact.model.ladder.options import PAPER_LEVELS, Options
from exact.model.notation import parse_norm, parse_rule, parse_rule_pair, reputation_names
from exact.model.problem import Problem
from exact.model.third_order.tables import Model

_Arguments = ParamSpec("_Arguments")


class _FamilyScenario:
    """A scenario in the words of one family. `_general` is the same as a `ProblemScenario`."""

    @property
    def _general(self) -> Any:
        raise NotImplementedError

    def command(self) -> str:
        """Return the command line that solves this very scenario."""
        return str(self._general.command())


@dataclass(frozen=True, kw_only=True)
class _LadderScenario(_FamilyScenario):
    """The error rates and the dynamics of a scenario on the ladder."""

    ei: float
    ea: float
    alpha: float = 0.0
    beta_down: float = 0.0
    beta_up: float = 0.0

    @property
    def levels(self) -> int:
        raise NotImplementedError

    @property
    def reputations(self) -> tuple[str, ...]:
        return reputation_names(self.levels)

    def options(self) -> Options:
        """Return the parameters as exact fractions, for `exact.solve` and its kin."""
        options = Options(ei=Fraction(self.ei), ea=Fraction(self.ea))
        if self.alpha:
            options["alpha"] = Fraction(self.alpha)
        if self.beta_down or self.beta_up:
            options["beta_down"] = Fraction(self.beta_down)
            options["beta_up"] = Fraction(self.beta_up)
        if self.levels != PAPER_LEVELS:
            options["levels"] = self.levels
        return options

    def arguments(self) -> dict[str, Any]:
        """Return the plain values that a function under test may ask for."""
        rates = {rate.name: getattr(self, rate.name) for rate in fields(_LadderScenario)}
        population = {f.name: getattr(self, f.name) for f in fields(self) if f.name not in rates}
        return {**population, **rates, "levels": self.levels}

    def _with_rule(self, rule: str, flags: dict[str, str], **rest: Any) -> Any:
        values: dict[str, Any] = {name: getattr(self, name) for name in self.options()}
        levels = {"levels": values.pop("levels")} if "levels" in values else {}
        model = _ladder(rule, flags["norm"])
        return _general(model, values, chosen_by=flags | levels, built_in=True, **rest)


@dataclass(frozen=True)
class Scenario(_LadderScenario):
    """A population of one rule. `ratio` is b/c. A name such as `gDisc` means three levels.

    >>> from exact import testing
    >>> scenario = testing.Scenario("gDisc", "image-scoring", ei=0.02, ea=0.02)
    >>> scenario.solve()[0].phi.decimal(6)
    '0.959167'
    """

    rule: str
    norm: str
    _: KW_ONLY
    ratio: float | None = None

    def __post_init__(self) -> None:
        rule, norm = _parsed(self.rule, self.norm)
        object.__setattr__(self, "rule", rule)
        object.__setattr__(self, "norm", norm)

    @property
    def levels(self) -> int:
        return len(self.rule)

    @property
    def problem(self) -> Problem:
        return cast(Problem, self._general.problem)

    def solve(self) -> list[Any]:
        return exact.solve(self.rule, self.norm, **self.options())

    @property
    def _general(self) -> Any:
        return self._with_rule(self.rule, {"rule": self.rule, "norm": self.norm}, ratio=self.ratio)


@dataclass(frozen=True)
class MixtureScenario(_LadderScenario):
    """A population in which a share `q` follows the first of two rules.

    >>> from exact import testing
    >>> scenario = testing.MixtureScenario(("CCD", "CDD"), "+-,+-,+-", 0.5, ei=0.02, ea=0.02)
    >>> len(scenario.solve())
    3
    """

    rules: tuple[str, str]
    norm: str
    q: float

    def __post_init__(self) -> None:
        levels = _levels_of(self.rules, self.norm)
        object.__setattr__(self, "rules", parse_rule_pair(self.rules, levels))
        object.__setattr__(self, "norm", parse_norm(self.norm, self.levels))
        if not 0 < self.q < 1:
            raise InputError(f"q {quoted(self.q)} is outside 0 < q < 1")

    @property
    def levels(self) -> int:
        return len(self.rules[0])

    def solve(self) -> list[Any]:
        return exact.mix_at_share(self.rules, self.norm, Fraction(self.q), **self.options())

    @property
    def _general(self) -> Any:
        return self._with_rule(self.rules[0], {"norm": self.norm}, rules=self.rules, q=self.q)


@dataclass(frozen=True)
class ModelScenario(_FamilyScenario):
    """A population that follows a third-order model. `ratio` is b/c.

    >>> from exact import testing
    >>> scenario = testing.ModelScenario(exact.load_model("L3"), ei=0.02, ea=0.02)
    >>> scenario.solve()[0].cooperation.decimal(6)
    '0.942308'
    """

    model: Model
    _: KW_ONLY
    ei: float
    ea: float
    ep: float = 0.0
    ratio: float | None = None

    @property
    def reputations(self) -> tuple[str, ...]:
        return self.model.reputations

    @property
    def is_stochastic(self) -> bool:
        return any(1 not in chances for chances in self.model.assessment)

    def options(self) -> dict[str, Fraction]:
        """Return the error rates as exact fractions, for `exact.solve_model`."""
        return {"ei": Fraction(self.ei), "ea": Fraction(self.ea), "ep": Fraction(self.ep)}

    def arguments(self) -> dict[str, Any]:
        """Return the plain values that a function under test may ask for."""
        tables = self.model.tables()
        for key, outcome in tables["assessment"].items():
            if not isinstance(outcome, str):
                tables["assessment"][key] = {k: float(Fraction(p)) for k, p in outcome.items()}
        return {**tables, "ei": self.ei, "ea": self.ea, "ep": self.ep, "ratio": self.ratio}

    @property
    def problem(self) -> Problem:
        return cast(Problem, self._general.problem)

    def solve(self) -> list[Any]:
        return exact.solve_model(self.model, set=self.options())

    @property
    def _general(self) -> Any:
        values = {"ei": self.ei, "ea": self.ea}
        if self.ep or not self.model.is_plain:  # Such a model may have its own default.
            values["ep"] = self.ep
        return _general(self.model, values, ratio=self.ratio, built_in=True)


@dataclass(frozen=True)
class SimplexScenario(_FamilyScenario):
    """The keywords of `exact.replicator`. Every float stands for its exact binary value.

    >>> from exact import testing
    >>> scenario = testing.SimplexScenario({"norm": "staying", "ea": 0.25, "ratio": 4.0})
    >>> scenario.command()
    'exact replicator --norm staying --ratio 4 --set ea=1/4'
    """

    keywords: Mapping[str, Any]

    def arguments(self) -> dict[str, Any]:
        return {**self.keywords, **self.keywords.get("set", {})}

    @property
    def subject(self) -> Any:
        return import_module("exact.testing.replicator").subject_of(self._general)

    @cached_property
    def solved(self) -> Any:
        return self.subject.solved()

    @property
    def _general(self) -> Any:
        keywords = {name: part for name, part in self.arguments().items() if name != "set"}
        return import_module("exact.testing.replicator").scenario_of(keywords)


def as_released(scenario: Any) -> Any:
    """Return a scenario in the class that a release had for it, if there was one."""
    if isinstance(scenario, _FamilyScenario):
        return scenario
    values, flags, ratio = scenario.values, scenario.chosen_by, scenario.ratio
    if scenario.q is not None:
        return MixtureScenario(scenario.rules, flags["norm"], scenario.q, **values)
    if scenario.rules is not None:
        rules = {"rules": scenario.rules} if scenario.rules else {}
        return SimplexScenario(
            {**rules, **(flags or {"model": scenario.model}), **values, "ratio": ratio}
        )
    if not scenario.built_in or "er" in values:
        return scenario
    if flags:
        return Scenario(flags["rule"], flags["norm"], **values, ratio=ratio)
    return ModelScenario(scenario.model.model, **values, ratio=ratio)


def drawing_released(strategy: Callable[_Arguments, Any]) -> Callable[_Arguments, Any]:
    """Return a strategy that draws the same scenarios, in the classes that a release had."""

    @wraps(strategy)
    def released(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> Any:
        return strategy(*arguments, **keywords).map(as_released)

    return released


def _general(*arguments: Any, **keywords: Any) -> Any:
    # `exact.testing` imports this module, so it cannot be imported in turn until it is used.
    return import_module("exact.testing").ProblemScenario(*arguments, **keywords)


@lru_cache(4096)
def _ladder(rule: str, norm: str) -> Problem:
    return choose(rule, norm, {"levels": len(rule)})


@lru_cache(4096)
def _parsed(rule: str, norm: str) -> tuple[str, str]:
    letters = parse_rule(rule, _levels_of([rule], norm))
    return letters, parse_norm(norm, len(letters))


def _levels_of(rules: Sequence[str], norm: str) -> int:
    if set(rules[0].upper()) <= set("CD"):
        return len(rules[0])
    return notation.implied_levels(rules, norm) or PAPER_LEVELS
