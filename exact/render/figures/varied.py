"""One population against one parameter: a quantity on every branch, or the stable range of b/c."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from exact.errors import InputError
from exact.model.problem import ENDS, Problem
from exact.render.figures import canvas, labels
from exact.render.figures.branches import Branches
from exact.render.figures.canvas import PALETTE, Scale, coordinate
from exact.render.figures.request import MAX_RATIO, Request
from exact.render.text.populations import attraction

_SAMPLES = 60
_LINES: dict[bool | None, dict[str, Any]] = {
    True: {"color": PALETTE[0], "linestyle": "-"},
    False: {"color": PALETTE[5], "linestyle": "--"},
    None: {"color": PALETTE[7], "linestyle": "--"},
}
_REGIONS: dict[bool | None, dict[str, Any]] = {
    True: {"facecolor": to_rgba(PALETTE[0], 0.5)},
    False: {"facecolor": "none", "hatch": "....."},
    None: {"facecolor": "none", "hatch": "xxxx"},
}


def draw_quantity(request: Request) -> Figure:
    problem = request.path
    name = problem.quantity(request.value("quantity", "cooperation"), ends=True)
    if request.has("ratio_max") and name not in ENDS:
        raise InputError("ratio-max applies only to the quantities lower and upper")
    sheet = canvas.Page(request)
    axes, branches = _start(sheet, request, problem, [name])
    sampled = branches.heights
    scale = _ratios(request, problem, sampled) if name in ENDS else Scale.fitting(sampled)
    scale.apply(axes, "y")
    branches.refine(scale)
    for attracting, across, (heights,) in branches.lines(scale):
        if len(across) > 1 and min(heights) < scale.upper:
            label = attraction(attracting)
            axes.plot(across, scale.clipped(heights), label=label, **_LINES[attracting])
    axes.set_ylabel(labels.quantity(problem, name))
    return _finish(sheet, branches, "no equilibrium has a finite value")


def draw_ranges(request: Request) -> Figure:
    problem = request.path
    if not problem.has_ratio:
        lack = "payoff that uses r" if problem.mutants else "mutants"
        raise InputError(f"the model has no {lack}, so it has no stable range of b/c to draw")
    sheet = canvas.Page(request)
    axes, branches = _start(sheet, request, problem, ENDS)
    scale = _ratios(request, problem, branches.heights)
    scale.apply(axes, "y")
    branches.refine(scale)
    for attracting, across, (lower, upper) in branches.lines(scale):
        if min(lower) < scale.upper:
            look = _REGIONS[attracting] | {"edgecolor": _LINES[attracting]["color"]}
            label = f"stable, {attraction(attracting)}"
            axes.fill_between(across, lower, scale.clipped(upper), label=label, lw=0.8, **look)
    axes.set_ylabel(labels.RATIO)
    return _finish(sheet, branches, "none is stable")


def _start(
    sheet: canvas.Page, request: Request, problem: Problem, quantities: Sequence[str]
) -> tuple[Axes, Branches]:
    ends, values, is_logarithmic = request.varied_axis(problem, _SAMPLES)
    (axes,) = sheet.open(3.8, labels.heading(problem), width=5.2)
    Scale(coordinate(ends[0]), coordinate(ends[1]), is_logarithmic).apply(axes, "x")
    axes.set_xlabel(labels.varied(problem))
    axes.grid()
    return axes, Branches(problem, quantities, values, request.progress)


def _finish(sheet: canvas.Page, branches: Branches, if_empty: str) -> Figure:
    (axes,) = sheet.panels
    for start, stop in branches.continua():
        axes.axvspan(start, stop, color=PALETTE[1], alpha=0.35, label=labels.CONTINUUM)
    if not axes.has_data():
        canvas.say_empty(axes, if_empty)
    return sheet.with_key()


def _ratios(request: Request, problem: Problem, heights: Sequence[float]) -> Scale:
    """Most of the thresholds set the scale, because a few often run off to infinity."""
    floor = float(problem.min_ratio)
    ends = [height for height in heights if floor < height < MAX_RATIO] or [floor + 1.5]
    fitting = min(2 * ends[len(ends) * 9 // 10], MAX_RATIO)
    return Scale(floor, float(request.ratio_max or fitting), is_logarithmic=floor > 0)
