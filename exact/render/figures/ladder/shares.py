"""The share of one rule, and cooperation, against b/c."""

from fractions import Fraction
from functools import partial
from math import inf
from typing import TypeAlias

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exact.analysis.mixtures.results import Branch, End, MixedEquilibrium
from exact.api.mixtures import mix_at_ratio
from exact.model.ladder.options import Options
from exact.model.notation import rule_name
from exact.parallel import run_tasks
from exact.render.figures import canvas, labels
from exact.render.figures.ladder.common import (
    Stable,
    model_of,
    norm_label,
    norm_of,
    panel_label,
    parameters_of,
    population_label,
    rule_colour,
    rule_of,
    rules_of,
    setting_label,
    stable_populations,
    with_partners,
)
from exact.render.figures.request import Request, log_spaced

# b/c, the share of the first rule, and cooperation.
_Point: TypeAlias = tuple[float, float, float]


def draw(request: Request) -> Figure:
    rule, parameters = rule_of(request), parameters_of(request)
    count, chosen_limit = request.samples(32), request.ratio_max
    standing = ",".join(["+-"] * (parameters.levels - 1) + ["++"])
    norms = [norm_of(request)] if request.has("norm") else [standing, norm_of(request)]
    sheet = canvas.Page(request, 2, len(norms))
    cases = [(rules, norm) for norm in norms for rules in with_partners(rule)]
    found = [
        population
        for batch in run_tasks(
            partial(_search, model_of(request)), cases, progress=request.progress
        )
        for population in batch
    ]
    limit = chosen_limit or canvas.ratio_limit((w for each in found for w in each.stable), 20)
    found = [each for each in found if each.stable[0].lower < limit]
    curves = list(run_tasks(partial(_trace, limit, count), found, progress=request.progress))

    title = f"Stable populations with {rule_name(rule)}: {setting_label(parameters)}"
    panels = sheet.open(4.0, title, sharex=True)
    top, bottom = panels[: len(norms)], panels[len(norms) :]
    for index, norm in enumerate(norms):
        above, below = top[index], bottom[index]
        for population, curve in zip(found, curves, strict=True):
            if population.norm == norm:
                _draw_curve(above, below, population, curve)
        canvas.logarithmic(above, "x", 1, limit)
        canvas.logarithmic(below, "x", 1, limit)
        sheet.name_panel(above, panel_label(index, len(norms), norm_label(norm)))
        above.set_ylim(-0.03, 1.05)
        below.set(xlabel=labels.RATIO)
        below.ticklabel_format(axis="y", useOffset=False)
        if not above.lines:
            below.set_ylim(0, 1)
            canvas.say_empty(above, "none is stable")
    top[0].set_ylabel(f"share of {rule_name(rule)}")
    bottom[0].set_ylabel("cooperation")
    sheet.figure.align_ylabels(panels)
    keys = {str(line.get_label()): line for axes in top for line in axes.lines}
    if keys:
        sheet.key(keys.values(), keys, ncols=5, columnspacing=1.2)
    return sheet.figure


def _search(model: Options, case: tuple[tuple[str, ...], str]) -> list[Stable]:
    return list(stable_populations(*case, model))


def _trace(limit: Fraction, count: int, population: Stable) -> list[_Point]:
    """Return points by rising b/c, from one exact end to the other or to the edge of the figure."""
    window = population.stable[0]
    lower, upper = canvas.span(window)
    if not isinstance(population, Branch):
        ratios = lower, min(upper, float(limit))
        return [(ratio, 1, float(population.cooperation)) for ratio in ratios]
    first, last = population.ends[:: 1 if population.ends[0].ratio == window.lower else -1]
    visited: list[End | MixedEquilibrium] = [first]
    for ratio in log_spaced(Fraction(lower), min(Fraction(upper), limit), count)[1:]:
        if ratio in window and ratio != upper:
            visited.append(_on_arc(population, ratio, visited[-1]))
    if last.ratio is not None and last.ratio <= limit:
        visited.append(last)
    return [(float(at.ratio or inf), float(at.q), float(at.cooperation)) for at in visited]


def _on_arc(arc: Branch, ratio: Fraction, previous: End | MixedEquilibrium) -> MixedEquilibrium:
    """Return the stable mixture at this b/c that continues the arc."""
    found = mix_at_ratio(arc.rules, arc.norm, ratio, **arc.parameters.options())
    return min(
        (point for point in found if arc.ends[0].q < point.q < arc.ends[1].q),
        key=lambda point: sum(
            abs(float(here) - float(there))
            for here, there in zip(point.phi, previous.phi, strict=True)
        ),
    )


def _draw_curve(above: Axes, below: Axes, population: Stable, curve: list[_Point]) -> None:
    rules = rules_of(population)
    ratios, *columns = zip(*curve, strict=True)
    for axes, heights in zip((above, below), columns, strict=True):
        axes.grid(visible=True)
        axes.plot(
            ratios,
            heights,
            color=rule_colour(rules[-1]),
            linestyle="-" if population.attracting else ":",
            linewidth=1.6,
            solid_capstyle="round",
            label=population_label(rules, population.attracting),
        )
