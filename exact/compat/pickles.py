"""Where the classes in old pickles have gone, and how their states have changed.

Both tables are keyed by the path that a release wrote. Every program reads this file, so it
imports the rest of the package only inside functions.
"""

from collections.abc import Callable
from typing import Any

State = dict[str, Any]

# A row moves a whole module, or one class. It may lead to a path that a later row moves again.
MOVED = {
    # Written by b8b65a6.
    "exact.algebra.number": "exact.algebra.numbers.number",
    "exact.algebra.puiseux": "exact.algebra.series.puiseux",
    "exact.analysis.error_paths": "exact.model.ladder.paths",
    "exact.analysis.limit_results": "exact.analysis.shares.results",
    "exact.analysis.limits.Expansion": "exact.api.limits.Expansion",
    "exact.analysis.mixed_results": "exact.analysis.mixtures.results",
    "exact.analysis.regions.Region": "exact.api.regions.Region",
    "exact.analysis.results": "exact.api.results",
    "exact.analysis.results.Contest": "exact.analysis.contests.Contest",
    "exact.analysis.symbolic.SymbolicSolution": "exact.api.symbolic.SymbolicSolution",
    "exact.model.parameters.Parameters": "exact.model.ladder.options.Parameters",
    "exact.model.third_order.Model": "exact.model.third_order.tables.Model",
    "exact.model.third_order.ModelErrors": "exact.model.third_order.problem.ModelErrors",
    # Written by either release.
    "exact.testing.replicator.SimplexScenario": "exact.compat.scenarios.SimplexScenario",
    "exact.testing.scenario.MixtureScenario": "exact.compat.scenarios.MixtureScenario",
    "exact.testing.scenario.ModelScenario": "exact.compat.scenarios.ModelScenario",
    "exact.testing.scenario.Scenario": "exact.compat.scenarios.Scenario",
    # Written by d81ef6a.
    "exact.algebra.numbers.pickling": "exact.algebra.numbers.expressions",
    "exact.model.third_order.entries": "exact.model.third_order.tables",
    "exact.render.latex.blocks.Table": "exact.render.latex.blocks.Tabular",
    "exact.syntax.logic.Expansion": "exact.syntax.logic.Asymptotic",
    "exact.syntax.tree.Root": "exact.syntax.tree.SquareRoot",
    "exact.analysis.shares.results": "exact.analysis.ladder.shares.results",
    "exact.api.norms": "exact.api.third_order",
    "exact.api.results.ModelEquilibrium": "exact.api.results.Equilibrium",
    "exact.api.results.Solution": "exact.api.results.Equilibrium",
}


def _claim(state: State) -> State:
    """The first release marked no verdict as a mere assertion."""
    return {"asserted": False} | state


def _derivation(state: State) -> State:
    """The first release kept the finished text, and not its parts."""
    if "_document" in state:
        return state
    from exact.compat.documents import document_of

    return {"title": state["title"], "_document": document_of(state["_latex"], state["_markdown"])}


def _expansion(state: State) -> State:
    return state if "unknowns" in state else state | {"unknowns": {"phi": state["phi"]}}


def _equilibrium(state: State) -> State:
    import exact
    from exact.compat.equilibria import upgraded

    if "contests" in state and "model" in state and not state.keys() & {"ties", "_rivalry"}:
        # The first release did not find the ties of a third-order model.
        found = exact.solve(model=state["model"], **vars(state["errors"]))
        ties = next(each.ties for each in found if each.distribution == state["distribution"])
        state = state | {"ties": ties}
    return upgraded(state)


def _symbolic_solution(state: State) -> State:
    """The first release did not find the stable range, and an empty one would mean "never"."""
    if "stable" in state:
        return state
    import exact

    options: State = {name: str(value) for name, value in state["parameters"].items()}
    options["levels"] = levels = len(state["rule"])
    options["mutants"] = "all" if len(state["thresholds"]) >= 2**levels else "paper"
    return vars(exact.solve_symbolic(state["rule"], state["norm"], **options)) | state


# Each function is given every state that its class loads, and leaves one of today's as it is.
# A new field needs none if its plain default is true of the old results.
UPGRADED: dict[str, Callable[[State], State]] = {
    "exact.analysis.limits.Expansion": _expansion,
    "exact.api.results.Equilibrium": _equilibrium,
    "exact.analysis.symbolic.SymbolicSolution": _symbolic_solution,
    "exact.claims.claim.Claim": _claim,
    "exact.render.derivation.result.Derivation": _derivation,
}
