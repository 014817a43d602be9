"""Running Hypothesis from inside the oracle, and two strategies that it lacks."""

from collections.abc import Callable
from typing import Any, TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase
from hypothesis import strategies as st

_Value = TypeVar("_Value")

_SAMPLE_SIZE = 64


def weighted(*options: tuple[int, st.SearchStrategy[_Value]]) -> st.SearchStrategy[_Value]:
    """Return `one_of`, with a weight for each strategy."""
    repeated = [strategy for weight, strategy in options for _ in range(weight)]
    return st.sampled_from(repeated).flatmap(lambda strategy: strategy)


def between(low: float, high: float) -> st.SearchStrategy[float]:
    """Return a strategy for evenly spread floats, from two digits in base 100.

    Hypothesis is even only over few integers, and from 100 up it mixes in the constants of the
    user's modules. `st.floats` favours subnormals, whose fractions pass the limit on digits.
    """
    digit = st.integers(0, 99)
    return st.builds(lambda a, b: low + (high - low) * ((100 * a + b) / 9999), digit, digit)


def sample(strategy: st.SearchStrategy[Any], seed: int) -> list[Any]:
    """Return some different values of a strategy, the simplest first."""
    drawn: list[Any] = []
    for_each(strategy, drawn.append, _SAMPLE_SIZE, seed)
    return [value for index, value in enumerate(drawn) if value not in drawn[:index]]


def as_a_test(action: Callable[[], None]) -> None:
    """Run an action once inside Hypothesis, where it may call `assume`, `note` and `event`."""
    __tracebackhide__ = True
    errors: list[BaseException] = []

    def once(_: None) -> None:
        __tracebackhide__ = True
        try:
            action()
        except BaseException as error:  # Hypothesis would run it all again to confirm the failure.
            errors.append(error)

    for_each(st.none(), once, 1, 0)
    if errors:
        raise errors[0]


def for_each(
    strategy: st.SearchStrategy[Any],
    action: Callable[[Any], None],
    examples: int,
    seed: int,
    *phases: Phase,
) -> None:
    """Call the action on values of a strategy, in the same order for the same seed."""
    __tracebackhide__ = True

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        deadline=None,
        database=None,
        print_blob=False,
        report_multiple_bugs=False,
        phases=(Phase.generate, *phases),
        suppress_health_check=list(HealthCheck),
    )
    @hypothesis.given(strategy)
    def each(scenario: Any) -> None:
        __tracebackhide__ = True
        action(scenario)

    each()
