"""Equations with symbols, as text and as JSON (docs/how-to/limits.md)."""

from collections.abc import Iterator, Mapping

import sympy

from exact.analysis.symbolic import SymbolicBranch, SymbolicRange, Threshold
from exact.api.symbolic import SymbolicSolution
from exact.model.problem import Problem
from exact.render.json_shapes import Json
from exact.render.text.layout import formula_text, table
from exact.render.text.populations import mutant_names


def symbolic_text(problem: Problem, solution: SymbolicSolution) -> str:
    parameters = ", ".join(f"{name} = {value}" for name, value in solution.parameters.items())
    labels = {each.name: each.label for each in problem.quantities}
    unknowns = {each.name: each for each in problem.unknowns}
    ranges = " and ".join(
        f"{lower} <= {problem.symbol(name)} <= {upper}" for name, lower, upper in problem.unknowns
    )
    facts = [
        *_equations(problem, solution),
        *(
            (labels[n], formula_text(f))
            for n, f in solution.quantities.items()
            if n not in unknowns
        ),
    ]
    blocks = [
        f"{problem.title}\n{parameters}\n{problem.caveat}".rstrip(),
        f"Except at special values of the symbols, the equilibria are the solutions with {ranges}."
        f"\n{table((), facts, 2)}",
        *(_explicit_text(branch, labels) for branch in solution.branches if branch.values),
    ]
    if solution.thresholds:
        blocks.append(
            "Residents earn b*benefit - c*cost more than a mutant, and the same at b/c = r."
        )
        blocks += (_threshold_text(problem, threshold) for threshold in solution.thresholds)
        blocks += _stable_text(problem, solution)
    return "\n\n".join(blocks)


def _equations(problem: Problem, solution: SymbolicSolution) -> Iterator[tuple[str, str]]:
    if solution.polynomial is not None:
        x = problem.symbol(problem.unknowns[0].name)
        yield f"f({x})", formula_text(solution.f)
        yield f"equation of {x}", f"{formula_text(solution.polynomial)} = 0"
        return
    for index, branch in enumerate(solution.branches):
        for line, equation in enumerate(branch.equations or (0,)):
            yield "and" if line else "or" if index else "equations", f"{formula_text(equation)} = 0"


def _explicit_text(branch: SymbolicBranch, labels: Mapping[str, str]) -> str:
    values = [(labels[name], formula_text(value)) for name, value in branch.values.items()]
    return f"A solution in closed form\n{table((), values, 2)}"


def _threshold_text(problem: Problem, threshold: Threshold) -> str:
    facts = [("benefit", formula_text(threshold.benefit)), ("cost", formula_text(threshold.cost))]
    if threshold.polynomial is not None:
        facts.append(("equation of r", f"{formula_text(threshold.polynomial)} = 0"))
    return f"Against {problem.mutant_name(threshold.mutant)}\n{table((), facts, 2)}"


def _stable_text(problem: Problem, solution: SymbolicSolution) -> Iterator[str]:
    sample = ", ".join(f"{symbol} = {value}" for symbol, value in solution.sample.items())
    at = f" at {sample}" if sample else ""
    if not solution.stable:
        yield f"No equilibrium is stable{at}."
    for window in solution.stable:
        facts = []
        for name, end, mutants in (
            ("lower", window.lower, window.lower_mutants),
            ("upper", window.upper, window.upper_mutants),
        ):
            facts.append((f"{name} end", f"none{at}" if end is None else formula_text(end)))
            facts += [("  set by", mutant_names(mutants, problem.mutant_name))] * bool(mutants)
        yield f"The stable range of b/c, with the mutants that set it{at}\n{table((), facts, 2)}"
    if sample:
        yield (
            "At other values, other mutants may set either end, and the range may gain an upper\n"
            "end, vanish or appear. `exact regions` decides that along one parameter."
        )


def symbolic_json(solution: SymbolicSolution) -> Json:
    return {
        "rule": solution.rule,
        "norm": solution.norm,
        "parameters": _as_text(solution.parameters),
        "f": _optional(solution.f),
        "polynomial": _optional(solution.polynomial),
        "distribution": _as_text(solution.distribution),
        "cooperation": _optional(solution.cooperation),
        "thresholds": [
            {
                "mutant": threshold.mutant,
                "benefit": str(threshold.benefit),
                "cost": str(threshold.cost),
                "polynomial": _optional(threshold.polynomial),
            }
            for threshold in solution.thresholds
        ],
        "quantities": _as_text(solution.quantities),
        "branches": [
            {"equations": list(map(str, branch.equations)), "values": _as_text(branch.values)}
            for branch in solution.branches
        ],
        "stable": list(map(_range_json, solution.stable)),
        "sample": _as_text(solution.sample),
    }


def _range_json(window: SymbolicRange) -> Json:
    return {
        "lower": str(window.lower),
        "upper": _optional(window.upper),
        "lower_mutants": list(window.lower_mutants),
        "upper_mutants": list(window.upper_mutants),
    }


def _as_text(formulas: Mapping[str, object]) -> dict[str, str]:
    return {name: str(formula) for name, formula in formulas.items()}


def _optional(formula: sympy.Expr | None) -> str | None:
    return None if formula is None else str(formula)
