"""Turning a user's function into a property test."""

from collections.abc import Callable
from typing import Any, TypeAlias

import hypothesis
from hypothesis import HealthCheck, Phase

from exact.errors import InputError, quoted
from exact.testing.judging import DEFAULT_TOLERANCE, check_question, judge, mismatch
from exact.testing.quantities import QuantityName, quantity_named, read_range
from exact.testing.scenario import AnyScenario, Scenario
from exact.testing.signatures import Subject
from exact.testing.ties import ties_all_called_stable

_Test: TypeAlias = Callable[[], None]

DEFAULT_EXAMPLES = 300


def oracle(
    quantity: QuantityName,
    *,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    tolerance: float = DEFAULT_TOLERANCE,
    all_equilibria: bool = False,
    min_error: float | None = None,
    **fixed: Any,
) -> Callable[[Callable[..., Any]], _Test]:
    """A decorator that makes a test of a function which computes `quantity` in floating point.

        @oracle("phi")
        def test_phi(rule, norm, ei, ea):
            return my_solver(rule, norm, ei, ea)

    The function gets the parameters that it names, and only those vary. `fixed` sets a part of
    every scenario to a value or a strategy. pytest collects the test; calling it runs it too.
    See docs/testing.md.
    """
    quantity_named(quantity)
    if not isinstance(examples, int) or examples < 1:
        raise InputError(f"examples {quoted(examples)} must be a whole number, 1 or more")
    settings = hypothesis.settings(
        max_examples=examples,
        deadline=None,
        database=None,
        print_blob=False,
        report_multiple_bugs=False,
        phases=(Phase.generate, Phase.shrink),
        suppress_health_check=list(HealthCheck),
    )

    def decorate(function: Callable[..., Any]) -> _Test:
        subject = Subject.of(function, quantity, min_error, fixed)
        check_question(quantity, subject.kind, tolerance)

        def test() -> None:
            __tracebackhide__ = True
            seen: list[Any] = []

            @hypothesis.seed(seed)
            @settings
            @hypothesis.given(subject.scenarios)
            def agrees(scenario: AnyScenario) -> None:
                __tracebackhide__ = True
                seen.append(scenario)
                answer = subject.answer(scenario)
                judge(
                    quantity, scenario, answer, tolerance=tolerance, all_equilibria=all_equilibria
                )

            agrees()
            if quantity in ("stable", "stable_range") and subject.kind is Scenario:
                _check_ties(quantity, subject, seen, all_equilibria)

        # Not `functools.wraps`: pytest would take the wrapped function's parameters for fixtures.
        for attribute in ("__module__", "__name__", "__qualname__", "__doc__", "pytestmark"):
            if hasattr(function, attribute):
                setattr(test, attribute, getattr(function, attribute))
        return test

    return decorate


def _check_ties(
    quantity: QuantityName, subject: Subject, seen: list[Scenario], all_equilibria: bool
) -> None:
    __tracebackhide__ = True

    def says_stable(tie: Scenario) -> bool:
        answers = subject.answer(tie) if all_equilibria else [subject.answer(tie)]
        if quantity == "stable":
            return any(answers)
        return any(not read_range(answer).is_empty for answer in answers)

    if ties := ties_all_called_stable(says_stable, seen, subject.fixed):
        complaint = (
            f"counts a tie as stable, here and at all {len(ties) - 1} other ties that were tried; "
            "strict Nash needs >, not >="
        )
        raise mismatch(complaint, quantity, ties[0], subject.answer(ties[0]))
