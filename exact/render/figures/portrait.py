"""The flow of two unknowns: its streamlines, its nullclines, and any continuum of equilibria."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from math import nan

import numpy as np
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from matplotlib.axes import Axes
from numpy.typing import NDArray

from exact.algebra.numbers.rationals import to_flint, to_fraction
from exact.algebra.polynomials import irreducible_factors
from exact.algebra.quotient import Quotient
from exact.analysis.equilibria import SiteContinuum
from exact.model.problem import Problem
from exact.render.figures import labels
from exact.render.figures.canvas import INK, PALETTE, coordinate

# The ring in which a continuum has its relations.
_RING = fmpq_mpoly_ctx.get(("u", 2))
_FACE_OUTSIDE = "#f3f3f3"


def draw(axes: Axes, problem: Problem, continua: Sequence[SiteContinuum], count: int) -> None:
    state, grid = problem.bound()(_RING.gens()), _Grid(problem, count)
    rates = list(map(grid.values, state.flow))
    # Only the direction is drawn, and a pole would otherwise dwarf the rest.
    speed = np.hypot(*rates)
    u, v = (np.divide(r, speed, out=np.full_like(r, nan), where=speed > 0) for r in rates)
    xs, ys = grid.axes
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
    for bound in map(grid.values, state.bounds):
        if (lowest := np.nanmin(bound)) < 0:
            axes.contourf(*grid.axes, bound, [lowest, 0], colors=_FACE_OUTSIDE, zorder=2.4)
            axes.contour(*grid.axes, bound, [0], colors=INK, linewidths=0.6, zorder=2.4)


class _Grid:
    """It reaches a step past each side of the box, so that a curve along a side is found too."""

    def __init__(self, problem: Problem, count: int) -> None:
        steps = [Fraction(step, count - 1) for step in range(-1, count + 1)]
        sides = [[low + (high - low) * step for step in steps] for _, low, high in problem.unknowns]
        self.axes = [np.linspace(coordinate(s[0]), coordinate(s[-1]), len(s)) for s in sides]
        self._xs, self._ys = (list(map(to_flint, side)) for side in sides)

    def values(self, function: Quotient) -> NDArray[np.float64]:
        top, bottom = (_RING.constant(1) * f for f in (function.numerator, function.denominator))

        def at(x: fmpq, y: fmpq) -> float:
            divisor = bottom(x, y)
            return coordinate(to_fraction(top(x, y) / divisor)) if divisor else nan

        return np.array([[at(x, y) for x in self._xs] for y in self._ys])


def _draw_zeros(
    axes: Axes, grid: _Grid, polynomial: fmpq_mpoly, label: str, colour: str, width: float
) -> None:
    """Factor by factor, since a square never changes its sign."""
    for factor in irreducible_factors(polynomial):
        values = grid.values(Quotient(factor))
        if values.min() < 0 < values.max():
            axes.contour(*grid.axes, values, [0], colors=colour, linewidths=width, zorder=2.2)
            axes.plot([], [], color=colour, linewidth=width, label=label)
