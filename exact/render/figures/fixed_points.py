"""The flow of a problem's unknowns, with every equilibrium."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from math import nan

import numpy as np
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from exact.algebra.numbers.neighbours import digits_apart
from exact.algebra.numbers.number import from_root
from exact.algebra.numbers.rationals import to_flint, to_fraction
from exact.algebra.numbers.roots import real_roots
from exact.algebra.polynomials import X, irreducible_factors
from exact.algebra.quotient import Quotient
from exact.analysis.equilibria import SiteContinuum, SolvedSite, SolvedSites, equilibria_of
from exact.errors import InputError
from exact.model.problem import Problem
from exact.render.figures import canvas, labels
from exact.render.figures.canvas import INK, PALETTE, Scale, coordinate
from exact.render.figures.request import Request
from exact.render.text.populations import attraction

_FACES = {True: INK, False: "white", None: PALETTE[7]}
# Past this many equilibria, the key gives their kinds and not their values.
_MOST_IN_KEY = 6


def drawable(request: Request) -> Problem:
    """Return the problem, unless it has too many unknowns."""
    problem = request.problem
    if (count := len(problem.unknowns)) > 2:
        raise InputError(
            f"a flow in {count} unknowns cannot be drawn on a page; "
            "the cooperation figure shows any one of them against a parameter"
        )
    return problem


def draw(request: Request) -> Figure:
    problem, sheet = drawable(request), canvas.Page(request)
    found, count = equilibria_of(problem), len(problem.unknowns)
    (axes,) = sheet.open(3.8 if count == 1 else 5.2, labels.heading(problem), width=4.8)
    if count == 1:
        draw_rate(axes, problem, found, request.samples(201))
    else:
        _draw_portrait(axes, problem, found.continua, request.samples(81))
        draw_dots(axes, found.points, [coordinate(each.coordinates[1]) for each in found.points])
    for name, (unknown, lower, upper) in zip("xy", problem.unknowns, strict=False):
        Scale(coordinate(lower), coordinate(upper)).apply(axes, name)
        axes.set(**{f"{name}label": labels.quantity(problem, unknown)})
    if not found.points and not found.continua:
        canvas.say_empty(axes, "there is no equilibrium")
    return sheet.with_key(is_full=count == 2)


def draw_rate(
    axes: Axes, problem: Problem, found: SolvedSites, count: int
) -> tuple[Sequence[float], Sequence[float]]:
    """Draw the flow of one unknown, and return the curve, which has a gap at each pole."""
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
    draw_dots(axes, found.points, [0] * len(found.points))
    axes.set_ylabel(f"${labels.rate(problem, name)}$")
    return across, rates


def draw_dots(axes: Axes, points: Sequence[SolvedSite], heights: Sequence[float]) -> None:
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


# The flow of two unknowns: its streamlines, its nullclines, and any continuum of equilibria.


# The ring in which a continuum has its relations.
_RING = fmpq_mpoly_ctx.get(("u", 2))
_FACE_OUTSIDE = "#f3f3f3"


def _draw_portrait(
    axes: Axes, problem: Problem, continua: Sequence[SiteContinuum], count: int
) -> None:
    state, grid = problem.bound()(_RING.gens()), _grid(problem, count)
    rates = [_on_grid(grid, rate) for rate in state.flow]
    # Only the direction is drawn, and a pole would otherwise dwarf the rest.
    speed = np.hypot(*rates)
    u, v = (np.divide(r, speed, out=np.full_like(r, nan), where=speed > 0) for r in rates)
    xs, ys = _coordinates(grid)
    axes.streamplot(xs, ys, u, v, color="#b0b0b0", linewidth=0.5, arrowsize=0.7)
    for rate, unknown, colour in zip(state.flow, problem.unknowns, PALETTE[::2], strict=False):
        label = f"${labels.rate(problem, unknown.name)} = 0$"
        _draw_zeros(axes, grid, _RING.constant(1) * rate.numerator, label, colour, 1.3)
    for continuum in continua:
        if continuum.dimension == 2:
            axes.axhspan(ys[0], ys[-1], color=PALETTE[1], alpha=0.35, label=labels.CONTINUUM)
        else:
            curve = reduce(fmpq_mpoly.gcd, continuum.relations)
            _draw_zeros(axes, grid, curve, labels.CONTINUUM, PALETTE[1], 3)
    for bound in (_on_grid(grid, each) for each in state.bounds):
        if (lowest := np.nanmin(bound)) < 0:
            axes.contourf(xs, ys, bound, [lowest, 0], colors=_FACE_OUTSIDE, zorder=2.4)
            axes.contour(xs, ys, bound, [0], colors=INK, linewidths=0.6, zorder=2.4)


def _grid(problem: Problem, count: int) -> list[list[fmpq]]:
    """Return the values of each unknown. They go a step past each end, to find a curve there."""
    steps = [Fraction(step, count - 1) for step in range(-1, count + 1)]
    return [[to_flint(a + (b - a) * step) for step in steps] for _, a, b in problem.unknowns]


def _coordinates(grid: list[list[fmpq]]) -> list[NDArray[np.float64]]:
    ends = ([coordinate(to_fraction(side[at])) for at in (0, -1)] for side in grid)
    return [np.linspace(first, last, len(grid[0])) for first, last in ends]


def _on_grid(grid: list[list[fmpq]], function: Quotient) -> NDArray[np.float64]:
    top, bottom = (_RING.constant(1) * f for f in (function.numerator, function.denominator))

    def at(x: fmpq, y: fmpq) -> float:
        divisor = bottom(x, y)
        return coordinate(to_fraction(top(x, y) / divisor)) if divisor else nan

    return np.array([[at(x, y) for x in grid[0]] for y in grid[1]])


def _draw_zeros(
    axes: Axes,
    grid: list[list[fmpq]],
    polynomial: fmpq_mpoly,
    label: str,
    colour: str,
    width: float,
) -> None:
    """Draw where a polynomial is 0, factor by factor, since a square never changes its sign."""
    for factor in irreducible_factors(polynomial):
        values = _on_grid(grid, Quotient(factor))
        if values.min() < 0 < values.max():
            axes.contour(
                *_coordinates(grid), values, [0], colors=colour, linewidths=width, zorder=2.2
            )
            axes.plot([], [], color=colour, linewidth=width, label=label)
