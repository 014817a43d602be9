"""The paper's model in its own symbols, typed out as `exact.Equations`."""

import warnings
from typing import Any

import sympy

import exact

E, E1, epsilon, e1, e2, g, g01, s = sympy.symbols("E E1 epsilon e1 e2 g g01 s")

# The chance of a good verdict for an intended C and D toward the good, and then toward the bad.
NORMS = {
    "stern judging": (epsilon, e2, 1 - epsilon, 1 - e2),
    "simple standing": (epsilon, e2, 1 - e2, 1 - e2),
    "shunning": (epsilon, e2, e2, e2),
    "scoring": (epsilon, e2, epsilon, e2),
}
ERRORS = ["0 < e1 < 1/2", "0 < e2 < 1/2"]


def equations(flow: dict[Any, Any], **definitions: Any) -> exact.Equations:
    """Each key of `flow` is an unknown from 0 to 1. The defaults are those of Figure 2."""
    defaults = {e1: "0.02", e2: "0.02", s: 5, E: "1/2", E1: 1}
    with warnings.catch_warnings(action="ignore"):  # Some parameters are for statements alone.
        return exact.Equations.of(
            parameters={name: value for name, value in defaults.items() if name not in flow},
            unknowns={name: [0, 1] for name in flow},
            definitions={
                "epsilon": "(1 - e1)*(1 - e2) + e1*e2",
                "D": "epsilon - e2",
                "eta": "e1*(1 - 2*e2)",
                **definitions,
            },
            flow=flow,
        )


def verdict(norm: str, empathy: Any, observer: Any, donor: Any) -> Any:
    """The chance that a discriminator is judged good.

    The `observer` and the `donor` each see the recipient as good with that chance.
    """
    gc, gd, bc, bd = NORMS[norm]
    as_donor = donor * gc + (1 - donor) * bd
    if_good, if_bad = donor * gc + (1 - donor) * gd, donor * bc + (1 - donor) * bd
    return empathy * as_donor + (1 - empathy) * (observer * if_good + (1 - observer) * if_bad)
