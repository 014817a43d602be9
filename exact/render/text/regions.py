"""Statements for every error rate in an interval, as text and as JSON (docs/how-to/limits.md)."""

from collections.abc import Sequence
from dataclasses import asdict

from exact.algebra.numbers.neighbours import digits_apart
from exact.algebra.series.text import exactly
from exact.analysis.regions import Shape
from exact.api.regions import Region
from exact.model.problem import Problem
from exact.render import json_shapes
from exact.render.json_shapes import Json
from exact.render.text.layout import counting, table
from exact.render.text.populations import attraction, heading, mutant_names

_RESTORING = {True: "restoring", False: "not restoring", None: "restoration undecided"}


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
    shapes = (_shape_text(problem, shape) for shape in region.equilibria)
    return "\n  ".join([f"{scope} {region.text(digits)}: {found}", *shapes])


def _shape_text(problem: Problem, shape: Shape) -> str:
    if shape.stable is None:
        return attraction(shape.attracting)
    if not problem.has_ratio:
        words = [attraction(shape.attracting)]
        words += [_RESTORING[shape.restoring]] if problem.free_shares else []
        names = mutant_names(shape.invaders, problem.mutant_name)
        words += [f"invaded by {names}"] if names else []
        return ", ".join([*words, "stable" if shape.stable else "not stable"])
    if not shape.stable:
        return f"{attraction(shape.attracting)}, never stable"
    ends = (shape.lower_mutants, str(problem.min_ratio)), (shape.upper_mutants, "infinity")
    lower, upper = (
        f"the threshold of {mutant_names(mutants, problem.mutant_name)}" if mutants else otherwise
        for mutants, otherwise in ends
    )
    return f"{attraction(shape.attracting)}, stable for b/c from {lower} to {upper}"


def regions_json(problem: Problem, regions: Sequence[Region], digits: int) -> Json:
    return {
        **json_shapes.subject(problem),
        "regions": [
            {
                "lower": json_shapes.number(region.lower, digits),
                "upper": json_shapes.number(region.upper, digits),
                "includes_lower": region.includes_lower,
                "includes_upper": region.includes_upper,
                "equilibria": list(map(asdict, region.equilibria)),
                "continuum": region.continuum,
            }
            for region in regions
        ],
    }
