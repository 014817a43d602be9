"""What the claims share."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import sympy

import exact

PAIRS = ("GG", "GB", "BG", "BB")


def stable_just_if(condition: str, statement: str, **options: Any) -> exact.Claim:
    both_ways = f"(stable and ({condition})) or (not stable and not ({condition}))"
    claim = exact.Claim.about_formula(statement, both_ways, **options)
    return replace(claim, printed=None, paraphrase=f"stable just if {condition}")


def with_punishment(rule: str, assessment: str) -> exact.Model:
    """As in the authors' code, a model with P has no implementation error."""
    return exact.Model.of(
        "GB",
        rule,
        assessment,
        payoffs={"P": ["-alpha", "-beta"]},
        parameters={"ei": 0, "alpha": "0.3", "beta": "0.7"},
        min_ratio=0,
    )


def with_advantages(model: exact.Model, **options: Any) -> tuple[exact.Equations, Sequence[str]]:
    """The model's equations, with a name for each payoff, so that a statement can be about them.

    `advantage_0` is the residents' payoff minus the first mutant's at b/c = b, and so on.
    """
    solution = exact.solve_symbolic(model=model, **options)
    good, b = sympy.symbols("p_G b")
    with warnings.catch_warnings(action="ignore"):  # A parameter may cancel from every formula.
        equations = exact.Equations.of(
            parameters={**solution.sample, "b": 3},
            unknowns={good: [0, 1]},
            flow={good: solution.f - good},
            quantities={
                f"advantage_{index}": b * each.benefit - each.cost
                for index, each in enumerate(solution.thresholds)
            },
        )
    return equations, [each.mutant for each in solution.thresholds]
