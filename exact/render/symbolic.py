"""Equations with symbols, as text and as JSON (docs/limits.md)."""

from exact.analysis.symbolic import SymbolicSolution, Threshold
from exact.render.json_shapes import Json
from exact.render.limits import formula_text
from exact.render.populations import mutant_names
from exact.render.text import population_title, table


def symbolic_text(solution: SymbolicSolution) -> str:
    parameters = ", ".join(
        f"{name.replace('_', '-')} = {value}" for name, value in solution.parameters.items()
    )
    facts = [
        ("f(x)", formula_text(solution.f)),
        ("equation of x", f"{formula_text(solution.polynomial)} = 0"),
        *((f"share of {name}", formula_text(p)) for name, p in solution.distribution.items()),
        ("cooperation", formula_text(solution.cooperation)),
    ]
    return "\n\n".join(
        [
            f"{population_title([solution.rule], solution.norm)}\n{parameters}",
            f"Each solution 0 <= x <= 1 is the Phi of an equilibrium.\n{table((), facts, 2)}",
            "Residents earn b*benefit - c*cost more than a mutant, and the same at b/c = r.",
            *map(_threshold_text, solution.thresholds),
        ]
    )


def _threshold_text(threshold: Threshold) -> str:
    facts = [("benefit", formula_text(threshold.benefit)), ("cost", formula_text(threshold.cost))]
    if threshold.polynomial is not None:
        facts.append(("equation of r", f"{formula_text(threshold.polynomial)} = 0"))
    return f"Against {mutant_names([threshold.mutant])}\n{table((), facts, 2)}"


def symbolic_json(solution: SymbolicSolution) -> Json:
    return {
        "rule": solution.rule,
        "norm": solution.norm,
        "parameters": {name: str(value) for name, value in solution.parameters.items()},
        "f": str(solution.f),
        "polynomial": str(solution.polynomial),
        "distribution": {name: str(share) for name, share in solution.distribution.items()},
        "cooperation": str(solution.cooperation),
        "thresholds": [
            {
                "mutant": threshold.mutant,
                "benefit": str(threshold.benefit),
                "cost": str(threshold.cost),
                "polynomial": None if threshold.polynomial is None else str(threshold.polynomial),
            }
            for threshold in solution.thresholds
        ],
    }
