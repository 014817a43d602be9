"""Where a finite population spends its time."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from exact.api.finite import WEAK, FinitePopulation, finite
from exact.display.cells import text_of
from exact.errors import InputError
from exact.model.choice import Choice
from exact.options import FINITE
from exact.render.figures import labels
from exact.render.figures.canvas import INK, PALETTE, Page
from exact.render.figures.request import Request
from exact.render.figures.simplex import CORNERS, draw_triangle
from exact.render.text.finite import process_text

# The colours span this ratio, so that a state which is hardly ever seen stays pale.
_DEPTH = 1e-6
_ANGLES = np.pi / 6 + np.pi / 3 * np.arange(6)
_HEXAGON = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) / np.sqrt(3)


def draw(request: Request) -> Figure:
    """Return the stationary distribution: on a triangle, along a line, or as a bar per strategy."""
    sheet, names = Page(request), (*Choice.__annotations__, *FINITE, "rules", "norm", "ratio")
    found = finite(progress=request.progress, **{n: request.value(n, None) for n in names})
    if found.selection == WEAK:
        raise InputError("the stationary figure needs a number for selection")
    ratio = "" if found.ratio is None else labels.equals("b/c", found.ratio)
    heading = ", ".join(filter(None, [labels.heading(found.game), ratio]))
    title, count = f"{heading}\n{process_text(found)}".strip(), len(found.shares)
    (axes,) = sheet.open(4.3 if count == 3 else 3.2, title, width=4.6)
    if count == 3:
        _on_the_triangle(axes, found)
    elif count == 2 and found.mutation is not None:
        _along_a_line(axes, found)
    else:
        _as_bars(axes, found)
    return sheet.figure


def _on_the_triangle(axes: Axes, found: FinitePopulation) -> None:
    """Colour a cell for each state. With rare mutations, the only states are the corners."""
    names = [
        f"{found.game.strategy_name(each)}: {text_of(share, 3)}"
        for each, share in found.shares.items()
    ]
    outline = draw_triangle(axes, names)
    places = np.array(list(found.distribution)) / found.size @ CORNERS
    times = np.array(list(map(float, found.distribution.values())))
    width = 1 / 4 if found.mutation is None else 1 / found.size
    cells = PolyCollection(
        list(places[:, None] + width * _HEXAGON),
        array=np.maximum(times, _DEPTH * times.max()),
        norm=LogNorm(_DEPTH * times.max(), times.max()),
        cmap="YlGnBu",
        edgecolors="face",
        linewidths=0.1,
    )
    axes.add_collection(cells).set_clip_path(outline)
    bar = axes.figure.colorbar(cells, cax=axes.inset_axes((0.88, 0.45, 0.03, 0.47)), extend="min")
    bar.set_label("share of time", fontsize="small")
    bar.ax.tick_params(labelsize="small")


def _along_a_line(axes: Axes, found: FinitePopulation) -> None:
    times = list(map(float, found.distribution.values()))
    axes.stairs(times, np.arange(found.size + 2) - 0.5, fill=True, color=PALETTE[0], linewidth=0.5)
    first = found.game.strategy_name(found.game.strategies[0])
    axes.set_xlabel(f"players of {first}", parse_math=False)
    axes.set_ylabel("share of time")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))


def _as_bars(axes: Axes, found: FinitePopulation) -> None:
    places, shares = range(len(found.shares)), found.shares.values()
    bars = axes.bar(places, list(map(float, shares)), color=PALETTE[0])
    axes.bar_label(bars, [text_of(share, 3) for share in shares], color=INK, fontsize="small")
    axes.set_xticks(places, list(map(found.game.strategy_name, found.shares)), parse_math=False)
    axes.set(ylim=(0, 1.08), ylabel="share of time" if found.mutation is None else "mean share")
