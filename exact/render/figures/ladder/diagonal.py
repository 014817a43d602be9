"""The fixed points of x = f(x), as the paper draws them."""

from matplotlib.figure import Figure

from exact.analysis.equilibria import equilibria_of
from exact.render.figures.canvas import INK, PALETTE, Page, coordinate
from exact.render.figures.fixed_points import draw_dots, draw_rate, drawable
from exact.render.figures.ladder.common import (
    norm_label,
    norm_of,
    parameters_of,
    population_label,
    rule_of,
    setting_label,
)
from exact.render.figures.request import Request


def draw(request: Request) -> Figure:
    """Return f against the diagonal, above the ladder's flow, which is f(x) − x."""
    problem, sheet = drawable(request), Page(request, rows=2)
    found = equilibria_of(problem)
    population = f"{population_label([rule_of(request)])} under {norm_label(norm_of(request))}"
    title = f"{population}\n{setting_label(parameters_of(request))}"
    # f often runs so near the diagonal that only the difference shows where they cross.
    graph, excess = sheet.open(4.6, title, width=4.6, sharex=True, height_ratios=(5, 2))
    across, rates = draw_rate(excess, problem, found, request.samples(201))
    graph.plot([0, 1], [0, 1], color=INK, linewidth=0.5)
    graph.plot(across, list(map(sum, zip(across, rates, strict=True))), color=PALETTE[0], gid="f")
    draw_dots(graph, found.points, [coordinate(each.coordinates[0]) for each in found.points])
    graph.set(xlim=(0, 1), ylim=(0, 1), ylabel="$f(x)$")
    excess.set(xlim=(0, 1), xlabel="$x$", ylabel="$f(x) - x$")
    graph.legend(loc="best", handletextpad=0.1)
    sheet.figure.align_ylabels([graph, excess])
    return sheet.figure
