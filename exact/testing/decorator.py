"""Turning a user's function into a property test. Its parameters say what it can be asked."""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import Any

from hypothesis.strategies import SearchStrategy

from exact.errors import InputError, quoted
from exact.testing import finite, replicator
from exact.testing.families import models_for
from exact.testing.judging import DEFAULT_TOLERANCE, Standard, Trial
from exact.testing.pytest_support import SharedSignature, open_parameters, tell
from exact.testing.quantities import ABOUT_STABILITY, form_of
from exact.testing.sampling import ModelSet, Sampler, is_strategy
from exact.testing.scenario import RATIO, ProblemScenario
from exact.testing.searching import as_a_test, sample
from exact.testing.survey import Survey
from exact.testing.ties import check_ties

_SEARCHED, _SIMPLICES = 300, 40
_STANDS_FOR = {"eps": ("ei", "ea"), "model": ("action", "assessment")}


def oracle(
    quantity: str,
    *,
    examples: int | None = None,
    seed: int = 0,
    tolerance: float = DEFAULT_TOLERANCE,
    all_equilibria: bool = False,
    only_attracting: bool = False,
    min_error: float | None = None,
    stochastic: bool = True,
    **fixed: Any,
) -> Callable[[Callable[..., Any]], Callable[..., None]]:
    """Return a decorator that makes a test of a function which computes `quantity` in floats.

        @oracle("phi")
        def test_phi(rule, norm, ei, ea):
            return my_solver(rule, norm, ei, ea)

        @oracle("g", model="mine.toml")
        def test_g(e, u):
            return my_solver(e, u)

    For a game, `rule`, `rules` and `fixed_shares` choose the population as in `exact.solve`. A
    function of `size` and `selection` is compared with `exact.finite`.

    The function gets the parameters that it names, and only those vary. `fixed` sets a part of
    every scenario to a value or a strategy. Any other parameter, such as `self` or a fixture, is
    one of the test. pytest collects the test; calling it runs it too. See docs/how-to/testing.md.

    >>> from exact import testing
    >>> @testing.oracle("phi", rule="DDD", norm="image-scoring", examples=10)
    ... def test_phi(ei, ea):
    ...     return ea
    >>> test_phi()
    phi agrees ...
    """
    standard = Standard(quantity, tolerance, all_equilibria, only_attracting)
    if examples is not None and (not isinstance(examples, int) or examples < 1):
        raise InputError(f"examples {quoted(examples)} must be a whole number, 1 or more")
    if quantity == replicator.QUANTITY and min_error is not None:
        raise InputError("min_error does not apply to rest points; give a strategy for eps")

    def decorate(function: Callable[..., Any]) -> Callable[..., None]:
        def bind(parts: Mapping[str, Any]) -> _FunctionUnderTest:
            return _bind(function, quantity, {**fixed, **parts}, min_error, stochastic, seed)

        needs = open_parameters(function)
        is_chosen = "model" in fixed or {"rule", "rules", "norm"} & {*needs, *fixed}
        if awaits_model := "model" in needs and not is_chosen:
            # Until the model is known, any name may be one of its parameters.
            filled = [name for name in needs if name not in ("self", "model")]
        else:
            filled = bind({}).filled

        def test(*arguments: Any, **keywords: Any) -> None:
            __tracebackhide__ = True
            left = [name for name in needs if name not in filled]
            given = {**dict(zip(left, arguments, strict=False)), **keywords}
            known = {*inspect.signature(function).parameters, "request"}
            if len(arguments) > len(left) or given.keys() - known:
                raise TypeError(f"the test takes {', '.join(left) or 'no arguments'}")
            # An argument of the test that names a part of the scenario fixes that part.
            parts = {"model": given["model"]} if awaits_model and "model" in given else {}
            parts |= {name: given[name] for name in bind(parts).filled if name in given}
            tell(_examine(bind(parts).given(given), standard, examples), given.get("request"))

        for attribute in ("__module__", "__name__", "__qualname__", "__doc__", "pytestmark"):
            if hasattr(function, attribute):
                setattr(test, attribute, getattr(function, attribute))
        vars(test)["__wrapped__"] = SharedSignature(test, function, filled)
        return test

    return decorate


@dataclass(frozen=True)
class _FunctionUnderTest:
    """A function under test, with the sampler of its scenarios and its other arguments."""

    function: Callable[..., Any]
    quantity: str
    sampler: Sampler
    passed: Mapping[str, Any]

    @property
    def filled(self) -> list[str]:
        """The names of the parameters that the oracle fills."""
        return [*self.sampler.varied, *self.passed]

    def given(self, arguments: Mapping[str, Any]) -> "_FunctionUnderTest":
        """Return the same with the test's own arguments, and the fixtures that it lacks."""
        own = [n for n in inspect.signature(self.function).parameters if n not in self.filled]
        passed = {name: arguments[name] for name in own if name in arguments}
        for name in open_parameters(self.function):
            if name in own and name not in passed:
                if "request" not in arguments:
                    raise InputError(
                        f"the function takes {name!r}, which is neither a part of the scenario "
                        "nor an argument of the test"
                    )
                passed[name] = arguments["request"].getfixturevalue(name)
        return replace(self, passed={**self.passed, **passed})

    def answer(self, scenario: ProblemScenario) -> Any:
        __tracebackhide__ = True
        values = scenario.arguments()
        parts = {**self.sampler.models.optional, "eps": values.get("ea"), **values}
        parts |= {**scenario.tables, **scenario.parts()}
        return self.function(**self.passed, **{name: parts[name] for name in self.sampler.varied})

    def explain(self, error: Exception, scenario: ProblemScenario) -> Exception:
        """Return the error for a failure, or a refusal if the function could not have known."""
        takes, models = self.sampler.varied, self.sampler.fixed.get("model")
        if isinstance(models, SearchStrategy) and "assessment" in takes:
            drawn = [
                ProblemScenario(model, {}).tables for model in sample(models, self.sampler.seed)
            ]
            matter = ["recipient", "payoffs"] if self.quantity in ABOUT_STABILITY else ["recipient"]
            for name in (name for name in matter if name in scenario.tables and name not in takes):
                if any(tables.get(name) != scenario.tables[name] for tables in drawn):
                    refusal = InputError(
                        f"the models differ in {name}, which the function does not take; add it "
                        "as a named parameter, or draw models that agree in it"
                    )
                    refusal.__cause__ = error
                    return refusal
        verdicts = scenario.tables.get("assessment", {}).values()
        if scenario.built_in and not all(isinstance(verdict, str) for verdict in verdicts):
            error.add_note(
                "This assessment holds chances. If the function is for deterministic models "
                "only, give the oracle stochastic=False."
            )
        return error


def _bind(
    function: Callable[..., Any],
    quantity: str,
    options: Mapping[str, Any],
    min_error: float | None,
    stochastic: bool,
    seed: int,
) -> _FunctionUnderTest:
    """Return what a function is asked, given its parameters. Bad options are refused here."""
    names, needs = inspect.signature(function).parameters, open_parameters(function)
    models, fixed = models_for(quantity, options, names, needs, stochastic)
    model, required = models.example.model, models.required
    if model.takes_ratio:
        models = models._replace(optional={**models.optional, RATIO: None})
        required = [RATIO] if model.shares and "r" not in model.given else []
    elif quantity == "stable" and model.has_ratio:
        required = [*required, RATIO]
    elif RATIO in (*options, *needs) and RATIO not in required:
        raise InputError(
            "ratio applies only to the quantity 'stable', and to several strategies, "
            "in a model that has b/c"
        )
    if models.hidden and not names.keys() & model.fixed_shares.keys():
        required = [*required, *dict.fromkeys(model.fixed_shares.values())]
    takes = _taken(function, models, required, fixed)
    sampler = Sampler(models, takes, fixed, models.margin if min_error is None else min_error, seed)
    if models.example.finite:
        finite.check(quantity, sampler)
    elif quantity != replicator.QUANTITY:
        if not models.example.built_in:
            form_of(quantity, models.example)
        sampler.strategy()
    chosen = [name for name in names if name in options and name not in takes]
    passed = {name: options[name] for name in chosen if not is_strategy(options[name])}
    return _FunctionUnderTest(function, quantity, sampler, passed)


def _taken(
    function: Callable[..., Any], models: ModelSet, required: Sequence[str], fixed: Collection[str]
) -> list[str]:
    """Return the names of the parameters that scenarios fill, which must cover the `required`."""
    offered = {*required, *models.optional, *models.parameters}
    takes = [name for name in inspect.signature(function).parameters if name in offered]
    is_shared = "eps" in {*takes} & {*models.parameters} - {*models.example.model.values}
    if is_shared and {"ei", "ea"} & {*takes, *fixed}:
        raise InputError("eps is both error rates; use either eps, or ei and ea")
    covered = {part for name in (*takes, *fixed) for part in _STANDS_FOR.get(name, (name,))}
    if missing := [name for name in required if name not in covered]:
        others = [repr(name) for name in open_parameters(function) if name not in offered]
        instead = f"takes {', '.join(others)} but " if others else ""
        raise InputError(
            f"the function {instead}does not take {', '.join(missing)}; add each as a named "
            "parameter, or give the oracle its fixed value as a keyword"
        )
    return takes


def _examine(tested: _FunctionUnderTest, standard: Standard, examples: int | None) -> str:
    """Run the systematic pass with the ties, and then Hypothesis's search. Return the summary."""
    __tracebackhide__ = True
    sampler, seed = tested.sampler, tested.sampler.seed
    trial = Trial(standard, tested.answer, tested.explain)
    survey = Survey(trial, sampler.boxes(), Random(seed), examples)
    if standard.quantity == replicator.QUANTITY:
        as_a_test(partial(survey.sample, examples or _SIMPLICES))
        return f"rest_points agrees on {survey.scenarios.total()} scenarios (seed {seed})"
    heading = f"{standard.quantity} agrees (seed {seed}, tolerance {standard.tolerance:g})"
    if sampler.models.example.finite:
        as_a_test(partial(survey.scatter, examples or survey.boxes[0].most))
        if not trial.calls:
            raise InputError(f"no answer can be judged: {' or '.join(trial.passed_over)}")
        return survey.summary(heading, sampler.constants())
    as_a_test(survey.begin)
    if standard.quantity in ("stable", "stable_range") and sampler.models.example.model.has_ratio:
        as_a_test(partial(check_ties, survey))
    as_a_test(survey.finish)
    if trial.passed_over and not trial.calls:
        raise InputError(f"no answer can be judged: {' or '.join(trial.passed_over)}")
    left = _SEARCHED if examples is None else examples - survey.tried
    survey.search(sampler.strategy(), left, seed)
    return survey.summary(heading, sampler.constants())
