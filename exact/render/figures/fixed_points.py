"""The flow of a problem's unknowns, with every equilibrium."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import nan

from flint import fmpq_poly
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exact.algebra.numbers.neighbours import digits_apart
from exact.algebra.numbers.number import from_root
from exact.algebra.numbers.rationals import to_flint, to_fraction
from exact.algebra.numbers.roots import real_roots
from exact.algebra.polynomials import X
from exact.analysis.equilibria import SolvedSite, SolvedSites, equilibria_of
from exact.errors import InputError
from exact.model.problem import Problem
from exact.render.figures import canvas, labels, portrait
from exact.render.figures.canvas import INK, PALETTE, Scale, coordinate
from exact.render.figures.request import Request
from exact.render.text.populations import attraction

_FACES = {True: INK, False: "white", None: PALETTE[7]}
# Past this many equilibria, the key gives their kinds and not their values.
_MOST_IN_KEY = 6


def draw(request: Request) -> Figure:
    problem = request.problem
    if (count := len(problem.unknowns)) > 2:
        raise InputError(
            f"a flow in {count} unknowns cannot be drawn on a page; "
            "the cooperation figure shows any one of them against a parameter"
        )
    sheet = canvas.Page(request, rows=1 if request.is_about_a_model else 2)
    found = equilibria_of(problem)
    if not request.is_about_a_model:
        return _with_diagonal(sheet, request, problem, found)
    (axes,) = sheet.open(3.8 if count == 1 else 5.2, labels.heading(problem), width=4.8)
    if count == 1:
        _draw_rate(axes, problem, found, request.samples(201))
    else:
        portrait.draw(axes, problem, found.continua, request.samples(81))
        _draw_dots(axes, found.points, [coordinate(each.coordinates[1]) for each in found.points])
    for name, (unknown, lower, upper) in zip("xy", problem.unknowns, strict=False):
        Scale(coordinate(lower), coordinate(upper)).apply(axes, name)
        axes.set(**{f"{name}label": labels.quantity(problem, unknown)})
    if not found.points and not found.continua:
        canvas.say_empty(axes, "there is no equilibrium")
    return sheet.with_key(is_full=count == 2)


def _with_diagonal(
    sheet: canvas.Page, request: Request, problem: Problem, found: SolvedSites
) -> Figure:
    """As the paper has it: the ladder's flow is f(x) − x."""
    population = f"{labels.population([request.rule])} under {labels.norm(request.norm)}"
    title = f"{population}\n{labels.setting(request.parameters)}"
    # f often runs so near the diagonal that only the difference shows where they cross.
    graph, excess = sheet.open(4.6, title, width=4.6, sharex=True, height_ratios=(5, 2))
    across, rates = _draw_rate(excess, problem, found, request.samples(201))
    graph.plot([0, 1], [0, 1], color=INK, linewidth=0.5)
    graph.plot(across, list(map(sum, zip(across, rates, strict=True))), color=PALETTE[0], gid="f")
    _draw_dots(graph, found.points, [coordinate(each.coordinates[0]) for each in found.points])
    graph.set(xlim=(0, 1), ylim=(0, 1), ylabel="$f(x)$")
    excess.set(xlim=(0, 1), xlabel="$x$", ylabel="$f(x) - x$")
    graph.legend(loc="best", handletextpad=0.1)
    sheet.figure.align_ylabels([graph, excess])
    return sheet.figure


def _draw_rate(
    axes: Axes, problem: Problem, found: SolvedSites, count: int
) -> tuple[Sequence[float], Sequence[float]]:
    """Returns the curve, which has a gap at each pole."""
    (rate,), ((name, lower, upper),) = problem.bound()([X]).flow, problem.unknowns
    top, bottom = fmpq_poly(rate.numerator), fmpq_poly(rate.denominator)
    xs = [to_flint(lower + (upper - lower) * Fraction(step, count - 1)) for step in range(count)]
    curve = [
        (coordinate(to_fraction(x)), coordinate(to_fraction(top(x) / bottom(x))))
        for x in xs
        if bottom(x)
    ]
    poles = [coordinate(from_root(root)) for root in real_roots(bottom, (xs[0], xs[-1]))]
    if poles:
        Scale.fitting(sorted([0, *(y for _, y in curve)])).apply(axes, "y")
    across, rates = zip(*sorted([*curve, *((pole, nan) for pole in poles)]), strict=True)
    axes.axhline(0, color=INK, linewidth=0.5)
    if found.continua:
        axes.plot(across, rates, color=PALETTE[1], linewidth=3, label=labels.CONTINUUM)
    else:
        axes.plot(across, rates, color=PALETTE[0])
    _draw_dots(axes, found.points, [0] * len(found.points))
    axes.set_ylabel(f"${labels.rate(problem, name)}$")
    return across, rates


def _draw_dots(axes: Axes, points: Sequence[SolvedSite], heights: Sequence[float]) -> None:
    digits = digits_apart((point.coordinates[0] for point in points), 6)
    for point, height in zip(points, heights, strict=True):
        values = list(_values(point, digits)) if len(points) <= _MOST_IN_KEY else []
        (dot,) = axes.plot(coordinate(point.coordinates[0]), height, "o", color=INK, markersize=5)
        label = ", ".join([*values, attraction(point.attracting)])
        dot.set(label=label, markerfacecolor=_FACES[point.attracting], clip_on=False, zorder=3)


def _values(point: SolvedSite, digits: int) -> Iterator[str]:
    for unknown, value in zip(point.problem.quantities, point.coordinates, strict=False):
        is_raised = "^" in unknown.latex or "'" in unknown.latex
        yield labels.equals(
            f"({unknown.latex})^*" if is_raised else f"{unknown.latex}^*", value, digits
        )
