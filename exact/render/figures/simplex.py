"""The triangle of three strategies: its flow, its cooperation, and its exact rest points."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from exact.analysis.replicator.results import RestPoint, RestPoints
from exact.api.replicator import Subject
from exact.errors import InputError, UndecidedError
from exact.model.choice import Choice
from exact.model.equations.tables import Equations
from exact.render.figures import labels
from exact.render.figures.canvas import INK, PALETTE, Page, coordinate
from exact.render.figures.flow import Floats, cooperation, flow_of, rates, resting_near, settled
from exact.render.figures.request import Request

# The first rule is at the lower left, the second at the lower right, and the third at the top.
CORNERS = np.array([[0, 0], [1, 0], [0.5, np.sqrt(3) / 2]])
# Light enough at both ends for black arrows and marks.
_COLOURS = ListedColormap(colormaps["YlGnBu"](np.linspace(0, 0.62, 256)))
_MARKS: dict[str, dict[str, Any]] = {
    "stable": {"markerfacecolor": INK},
    "saddle": {"markerfacecolor": INK, "markerfacecoloralt": "white", "fillstyle": "left"},
    "source": {"markerfacecolor": "white"},
    "not hyperbolic": {"markerfacecolor": "#b0b0b0", "marker": "D"},
    "reputations repel": {"markerfacecolor": "white", "marker": "X"},
}
_APART = 1e-4
# A line of rest points is sought from a lattice this fine, and joins the points that are this near.
_SEEDS, _NEIGHBOURS = 24, 0.07


def draw(request: Request) -> Figure:
    """Return the figure of any game with three strategies in play."""
    options = {name: request.options.get(name) for name in Choice.__annotations__}
    rules, norm, ratio = map(request.options.get, ("rules", "norm", "ratio"))
    subject = Subject.of(rules, norm, ratio, options)
    game = subject.game
    if len(game.strategies) != 3:
        raise InputError("the simplex figure needs three rules, as in --rules AllC,AllD,gDisc")
    sheet, count = Page(request), request.samples(90)
    found, flow = subject.rest_points(request.progress), flow_of(game, subject.ratio)
    if not found.is_decided:
        raise UndecidedError("some rest points may be missing; `exact replicator` says where")
    ratio = "" if subject.ratio is None else labels.equals("b/c", subject.ratio)
    (axes,) = sheet.open(4.3, ", ".join(filter(None, [labels.heading(game), ratio])), width=4.6)
    outline = draw_triangle(axes, list(map(game.strategy_name, game.strategies)))
    _draw_reputations(axes, flow, count)
    _draw_streamlines(axes, flow, outline)
    _draw_edge_arrows(axes, flow, found)
    _draw_continua(axes, flow, found)
    _draw_points(axes, found.points, found.rules)
    if request.axes:  # In a small panel the top corner's name reaches above the axes.
        axes.set_title(axes.get_title(), fontsize="small", pad=14)
    return sheet.with_key(is_full=True)


def draw_triangle(axes: Axes, names: Sequence[str]) -> Polygon:
    """Draw the triangle with a name at each corner, and return its outline."""
    axes.set(xlim=(-0.08, 1.08), ylim=(-0.1, 0.96), aspect="equal")
    axes.set_axis_off()
    outline = Polygon(CORNERS, fill=False, edgecolor=INK, linewidth=0.8, zorder=3)
    axes.add_patch(outline)
    centred: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "va": "center"}
    for name, corner, rise in zip(names, CORNERS, (-11, -11, 10), strict=True):
        axes.annotate(name, corner, (0, rise), parse_math=False, **centred)
    return outline


def _lattice(count: int) -> Floats:
    points = [(i, j, count - i - j) for i in range(count + 1) for j in range(count + 1 - i)]
    return np.array(points, dtype=np.float64).T / np.float64(count)


def _draw_reputations(axes: Axes, flow: Equations, count: int) -> None:
    """Colour the triangle by cooperation, and dot it where reputations can settle in two states."""
    shares = _lattice(count)
    high, low = (settled(flow, shares, from_above=each) for each in (True, False))
    x, y = CORNERS.T @ shares
    if (levels := cooperation(flow, high)) is not None:
        style: dict[str, Any] = {"cmap": _COLOURS, "shading": "gouraud", "rasterized": True}
        colours = axes.tripcolor(x, y, levels, vmin=0, vmax=1, **style)
        bar = axes.figure.colorbar(colours, cax=axes.inset_axes((0.9, 0.45, 0.03, 0.47)))
        bar.set_label("cooperation", fontsize="small")
        bar.ax.tick_params(labelsize="small")
    has_two = abs(high - low).max(axis=0) > _APART
    if has_two.any():
        axes.tricontourf(x, y, has_two * 1.0, [0.5, 1.5], colors="none", hatches=["..."])
        label = "reputations have a lower state too"
        axes.fill([], [], facecolor="none", edgecolor=INK, linewidth=0, hatch="...", label=label)


def _draw_streamlines(axes: Axes, flow: Equations, outline: Polygon) -> None:
    xs, ys = np.linspace(0, 1, 90), np.linspace(0, CORNERS[2, 1], 78)
    x, y = (each.ravel() for each in np.meshgrid(xs, ys))
    top = y / CORNERS[2, 1]
    shares = np.array([1 - x - top / 2, x - top / 2, top])
    is_inside = shares.min(axis=0) > 0  # The edges have arrows of their own.
    change = np.full_like(shares, np.nan)
    change[:, is_inside] = rates(flow, settled(flow, shares[:, is_inside]))
    change[:, abs(change).max(axis=0) < 1e-14] = np.nan  # Rounding errors have no direction.
    u, v = (CORNERS.T @ change).reshape(2, len(ys), len(xs))
    lines = axes.streamplot(
        xs, ys, u, v, color="#555555", linewidth=0.5, arrowsize=0.7, density=0.9
    )
    lines.lines.set_clip_path(outline)


def _draw_edge_arrows(axes: Axes, flow: Equations, found: RestPoints) -> None:
    """Draw an arrow between each two rest points of an edge."""
    points = [_shares(point, found.rules) for point in found.points]
    style = {"arrowstyle": "-|>", "color": INK, "shrinkA": 0, "shrinkB": 0, "lw": 0.6}
    for first, second, absent in ((0, 1, 2), (0, 2, 1), (1, 2, 0)):
        cuts = sorted([0.0, 1.0, *(point[second] for point in points if not point[absent])])
        middles = np.array([(a + b) / 2 for a, b in pairwise(cuts) if b - a > 0.08])
        shares = np.zeros((3, len(middles)))
        shares[first], shares[second] = 1 - middles, middles
        change = rates(flow, settled(flow, shares))[second]
        # On a line of rest points, what is left of the reputations' drift must not make an arrow.
        edge = found.rules[first], found.rules[second]
        noise = 1e-7 if any(each.rules == edge for each in found.degeneracies) else 1e-12
        for place, rate in zip(shares.T @ CORNERS, change, strict=True):
            if abs(rate) > noise:
                step = np.sign(rate) * 0.015 * (CORNERS[second] - CORNERS[first])
                axes.annotate("", place + step, place - step, arrowprops=style)


def _draw_continua(axes: Axes, flow: Equations, found: RestPoints) -> None:
    """Draw the rest points that are not isolated, on each face that is proved to have some."""
    style: dict[str, Any] = {"color": PALETTE[5], "zorder": 4, "clip_on": False}
    for rules in dict.fromkeys(each.rules for each in found.degeneracies):
        continua = [each for each in found.degeneracies if each.rules == rules]
        present, seeds = list(map(found.rules.index, rules)), _lattice(_SEEDS)
        seeds = seeds[:, ~np.delete(seeds, present, axis=0).any(axis=0)]
        places = resting_near(flow, seeds, present).T @ CORNERS
        tied = [
            each
            for each in found.points
            if {*each.shares} <= {*rules} <= {*each.shares, *each.ties}
        ]
        exact = np.reshape([_shares(each, found.rules) for each in tied], (-1, 3)) @ CORNERS
        # An isolated point inside the face is on no line, and one on its border may end a line.
        is_on_border = np.array([len(each.shares) < len(rules) for each in tied], dtype=bool)
        places = places[(_distances(places, exact) > 1e-3).all(axis=1)]
        places = np.vstack([exact[is_on_border], places])
        places = places[np.unique(np.round(places * 100), axis=0, return_index=True)[1]]
        pairs = np.argwhere(np.triu(_distances(places, places) < _NEIGHBOURS, 1))
        if not pairs.size:  # Only reputations vary along it.
            _draw_points(axes, [each.sample for each in continua if each.sample], found.rules)
        elif len(rules) == 3 and any(each.dimension != 1 for each in continua):
            axes.plot(*places.T, ".", markersize=2, label="area of rest points", **style)
        else:
            gaps = np.full((len(pairs), 1, 2), np.nan)
            line = np.hstack([places[pairs], gaps]).reshape(-1, 2)
            axes.plot(*line.T, linewidth=2.2, label="line of rest points", **style)


def _distances(these: Floats, those: Floats) -> Floats:
    distances: Floats = np.linalg.norm(these[:, None] - those, axis=2)
    return distances


def _draw_points(axes: Axes, points: Sequence[RestPoint], rules: Sequence[str]) -> None:
    """Mark each rest point. Those that differ only in their reputations stand side by side."""
    drawn: Counter[tuple[float, ...]] = Counter()
    shared = {"marker": "o", "markeredgecolor": INK, "markersize": 6.5, "markeredgewidth": 0.8}
    for point in reversed(points):
        place, kind = _shares(point, rules) @ CORNERS, _kind(point)
        shift = 0.04 * drawn[tuple(place)] * (1 if place[0] >= 0.5 else -1)
        drawn[tuple(place)] += 1
        style: dict[str, Any] = shared | _MARKS[kind] | {"zorder": 5, "clip_on": False}
        axes.plot(place[0] + shift, place[1], linestyle="", label=kind, **style)


def _kind(point: RestPoint) -> str:
    if point.attracting is False:
        return "reputations repel"
    if None in (point.attracting, point.restoring) or point.ties or not point.index:
        return "not hyperbolic"
    within = {1: 0, 2: 1, 3: 1 if point.index < 0 else 2}[len(point.shares)]
    unstable = len(point.invaders) + (0 if point.restoring else within)
    return ("stable", "saddle", "source")[unstable]


def _shares(point: RestPoint, rules: Sequence[str]) -> Floats:
    return np.array([coordinate(point.shares[r]) if r in point.shares else 0.0 for r in rules])
