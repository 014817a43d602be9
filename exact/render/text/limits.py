"""Limits and regions of one varying parameter, as text (docs/how-to/limits.md)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from exact.algebra.numbers.neighbours import digits_apart
from exact.algebra.series.text import exactly, series_text
from exact.display import Row
from exact.model.problem import Problem
from exact.render.text.layout import counting, table
from exact.render.text.populations import attraction, heading, mutant_names, verdict_text

if TYPE_CHECKING:
    from exact.analysis.regions import Shape
    from exact.api.limits import Expansion
    from exact.api.regions import Region


_ENDS = {"lower": "lower end of b/c", "upper": "upper end of b/c"}
_WITHOUT_TERMS = {
    "empty": "The stable range of b/c is empty",
    "unbounded": "The stable range of b/c has no upper end",
    "undefined": "The quantity divides by 0",
}
_TERMS_ON_A_LINE = 5


def principal(expansions: Sequence[Expansion]) -> Expansion:
    """Return the branch that stands for all: the most stable, attracting and cooperative."""
    return max(
        reversed(expansions),
        key=lambda branch: (
            branch.kind != "empty",
            bool(branch.attracting),
            branch.cooperation or 0,
        ),
    )


def expansions_text(problem: Problem, expansions: Sequence[Expansion], digits: int) -> str:
    (variable,) = problem.symbols
    labels = {each.name: each.label for each in problem.quantities} | _ENDS
    blocks = [heading(problem, f", as {variable} -> 0")]
    for index, expansion in enumerate(expansions, 1):
        starts = ", ".join(
            f"{labels[name]} = {series_text(terms, None, digits, variable)}"
            + (" + ..." if terms else "")
            for name, terms in expansion.unknowns.items()
        )
        verdict = (
            attraction(expansion.attracting)
            if expansion.invaders is None
            else verdict_text(
                problem, expansion.attracting, expansion.restoring, expansion.invaders
            )
        )
        title = f"Equilibrium {index} of {len(expansions)}, {verdict}, with {starts}"
        lines = _expansion_lines(problem, expansion, labels[expansion.quantity], digits)
        blocks.append("\n".join([title, *lines]))
    return "\n\n".join(
        blocks if expansions else [*blocks, f"No equilibrium is left for small {variable}."]
    )


def _expansion_lines(problem: Problem, expansion: Expansion, name: str, digits: int) -> list[str]:
    if expansion.kind != "series":
        return [f"  {_WITHOUT_TERMS[expansion.kind]} for all small {expansion.variable}."]
    terms = expansion.terms
    shown = terms[:_TERMS_ON_A_LINE]
    remainder = expansion.remainder if shown == terms else terms[len(shown)].exponent
    lines = [f"  {name} = {series_text(shown, remainder, digits, expansion.variable)}"]
    if expansion.remainder is None:
        lines.append("  The series ends: there are no further terms.")
    if expansion.mutants:
        lines.append(
            f"  This end is set by {mutant_names(expansion.mutants, problem.mutant_name)}."
        )
    rows = [
        (str(term.exponent), term.coefficient.decimal(digits), exactly(term.coefficient))
        for term in terms
    ]
    return [*lines, "", table(("power", "coefficient", "exactly"), rows, 2)] if rows else lines


# Statements for every error rate in an interval (docs/how-to/limits.md).


def regions_text(problem: Problem, regions: Sequence[Region], digits: int) -> str:
    digits = digits_apart((region.upper for region in regions), digits)
    blocks = [heading(problem), *(_statement(problem, region, digits) for region in regions)]
    if cuts := dict.fromkeys(region.upper for region in regions[:-1]):
        rows = [(cut.decimal(digits), exactly(cut)) for cut in cuts]
        blocks.append(table((f"cut at {regions[0].variable}", "exactly"), rows))
    return "\n\n".join(blocks)


def _statement(problem: Problem, region: Region, digits: int) -> str:
    scope = "At" if region.lower == region.upper else "For every"
    count = counting(len(region.equilibria), "equilibrium", "equilibria")
    order = f", by rising {problem.quantities[0].label}" if len(region.equilibria) > 1 else ""
    found = "a continuum of equilibria" if region.continuum else count + order
    shapes = (
        _shape_text(problem, shape) + (f"\n    {formulas}" if formulas else "")
        for shape, formulas in zip(region.equilibria, region.ranges, strict=True)
    )
    return "\n  ".join([f"{scope} {region.text(digits)}: {found}", *shapes])


def _shape_text(problem: Problem, shape: Shape) -> str:
    if shape.stable is None or not (problem.mutants or problem.shares):
        return attraction(shape.attracting)
    if not problem.has_ratio:
        return verdict_text(problem, shape.attracting, shape.restoring, shape.invaders)
    if not shape.stable:
        return f"{attraction(shape.attracting)}, never stable"
    ends = (shape.lower_mutants, str(problem.min_ratio)), (shape.upper_mutants, "infinity")
    lower, upper = (
        f"the threshold of {mutant_names(mutants, problem.mutant_name)}" if mutants else otherwise
        for mutants, otherwise in ends
    )
    return f"{attraction(shape.attracting)}, stable for b/c from {lower} to {upper}"


def path_entries(problem: Problem) -> Row:
    """Return what JSON says about the subject of a question in one varying parameter."""
    names = {name: each for name, each in problem.labels.items() if name in ("rule", "norm")}
    rules = {"rules": list(problem.shares)} if problem.shares else {}
    return {**names, **rules, "vary": problem.symbols[0]}
