"""Hypothesis strategies for the model, and an oracle that tests your floating-point code.

See docs/how-to/testing.md.
"""

from importlib.util import find_spec

if find_spec("hypothesis") is None:
    raise ModuleNotFoundError(
        "exact.testing needs Hypothesis, which comes with the `testing` extra: "
        'run pip install ".[testing]" in the checkout',
        name="hypothesis",
    )

from exact.compat import scenarios as _released
from exact.compat.scenarios import MixtureScenario, ModelScenario, Scenario, SimplexScenario
from exact.testing import families
from exact.testing.decorator import oracle
from exact.testing.families import problem_scenarios
from exact.testing.judging import MismatchError, judge
from exact.testing.scenario import ProblemScenario
from exact.testing.strategies import (
    dynamics,
    error_rates,
    models,
    models_with_actions,
    norms,
    observer_models,
    rules,
)

# Inside, every scenario is a `ProblemScenario`. Users get those of a family in that family's class.
MismatchError._public_form = _released.as_released
scenarios = _released.drawing_released(families.scenarios)
mixture_scenarios = _released.drawing_released(families.mixture_scenarios)
model_scenarios = _released.drawing_released(families.model_scenarios)

__all__ = [
    "MismatchError",
    "MixtureScenario",
    "ModelScenario",
    "ProblemScenario",
    "Scenario",
    "SimplexScenario",
    "dynamics",
    "error_rates",
    "judge",
    "mixture_scenarios",
    "model_scenarios",
    "models",
    "models_with_actions",
    "norms",
    "observer_models",
    "oracle",
    "problem_scenarios",
    "rules",
    "scenarios",
]
