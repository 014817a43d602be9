"""The triangle of three rules: its flow, its cooperation, and its exact rest points."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from flint import fmpq
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from exact.algebra.curves.plane import points_at, spans
from exact.algebra.quotient import Quotient, total
from exact.algebra.systems.minors import in_basis, positive_edges
from exact.analysis.replicator.conditions import ONE
from exact.analysis.replicator.mean_field import Replicator
from exact.analysis.replicator.search import Family, Rest, rest_at
from exact.api.replicator import Subject
from exact.errors import InputError, UndecidedError
from exact.model.choice import Choice
from exact.render.figures import labels
from exact.render.figures.canvas import INK, PALETTE, Page, coordinate
from exact.render.figures.request import Request
from exact.render.figures.velocities import BAD_START, GOOD_START, Floats, velocities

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
_ALONG_AN_ARC = 40
_APART = 1e-4


def draw(request: Request) -> Figure:
    options = {name: request.options.get(name) for name in Choice.__annotations__}
    rules, norm, ratio = map(request.options.get, ("rules", "norm", "ratio"))
    subject = Subject.of(rules, norm, ratio, options)
    if len(subject.game.strategies) != 3:
        raise InputError("the simplex figure needs three rules, as in --rules AllC,AllD,gDisc")
    sheet, count = Page(request), request.samples(90)
    solved = subject.solved(request.progress)
    if not solved.result.is_decided:
        raise UndecidedError("some rest points may be missing; `exact replicator` says where")
    (axes,) = sheet.open(4.3, _title(solved), width=4.6)
    axes.set(xlim=(-0.08, 1.08), ylim=(-0.1, 0.96), aspect="equal")
    axes.set_axis_off()
    outline = Polygon(CORNERS, fill=False, edgecolor=INK, linewidth=0.8, zorder=3)
    axes.add_patch(outline)
    _draw_cooperation(axes, solved, count)
    _draw_flow(axes, solved, outline)
    for family in solved.families:
        for line in _lines(family):
            axes.plot(
                *line.T, color=PALETTE[5], linewidth=2.2, zorder=4, label="line of rest points"
            )
    _draw_points(axes, solved)
    for rule, corner, rise in zip(solved.game.strategies, CORNERS, (-11, -11, 10), strict=True):
        place: dict[str, Any] = {
            "xytext": (0, rise),
            "textcoords": "offset points",
            "ha": "center",
            "va": "center",
        }
        axes.annotate(solved.game.strategy_name(rule), corner, parse_math=False, **place)
    if request.axes:  # In a small panel the top corner's name reaches above the axes.
        axes.set_title(axes.get_title(), fontsize="small", pad=14)
    return sheet.with_key(is_full=True)


def _title(solved: Replicator) -> str:
    setting = labels.heading(solved.game.residents, solved.game.title)
    return ", ".join(filter(None, [setting, labels.equals("b/c", solved.ratio)]))


def _draw_cooperation(axes: Axes, solved: Replicator, count: int) -> None:
    """Where reputations have two attracting states, that of the better one."""
    lattice = [(i, j, count - i - j) for i in range(count + 1) for j in range(count + 1 - i)]
    shares = np.array(lattice).T / count
    good, bad = (
        velocities(solved.game, float(solved.ratio), shares, start)
        for start in (GOOD_START, BAD_START)
    )
    x, y = CORNERS.T @ shares
    style: dict[str, Any] = {
        "cmap": _COLOURS,
        "vmin": 0,
        "vmax": 1,
        "shading": "gouraud",
        "rasterized": True,
    }
    colours = axes.tripcolor(x, y, good.cooperation, **style)
    bar = axes.figure.colorbar(colours, cax=axes.inset_axes((0.9, 0.45, 0.03, 0.47)))
    bar.set_label("cooperation", fontsize="small")
    bar.ax.tick_params(labelsize="small")
    has_two = abs(good.means - bad.means).max(axis=0) > _APART
    if has_two.any():
        axes.tricontourf(x, y, has_two * 1.0, [0.5, 1.5], colors="none", hatches=["..."])
        label = "reputations have a worse state too"
        axes.fill([], [], facecolor="none", edgecolor=INK, linewidth=0, hatch="...", label=label)


def _draw_flow(axes: Axes, solved: Replicator, outline: Polygon) -> None:
    xs, ys = np.linspace(0, 1, 90), np.linspace(0, CORNERS[2, 1], 78)
    x, y = (each.ravel() for each in np.meshgrid(xs, ys))
    top = y / CORNERS[2, 1]
    shares = np.array([1 - x - top / 2, x - top / 2, top])
    is_inside = shares.min(axis=0) > 0  # The edges have arrows of their own.
    rates = np.full_like(shares, np.nan)
    rates[:, is_inside] = _rates(solved, shares[:, is_inside])
    u, v = (CORNERS.T @ rates).reshape(2, len(ys), len(xs))
    lines = axes.streamplot(
        xs, ys, u, v, color="#555555", linewidth=0.5, arrowsize=0.7, density=0.9
    )
    lines.lines.set_clip_path(outline)
    _draw_edge_arrows(axes, solved)


def _draw_edge_arrows(axes: Axes, solved: Replicator) -> None:
    """One between each two rest points of an edge."""
    for first, second in ((0, 1), (0, 2), (1, 2)):
        on_edge = (rest for rest in solved.points if rest.face == (first, second))
        cuts = sorted([0.0, 1.0, *(_shares(rest)[second] for rest in on_edge)])
        middles = np.array([(a + b) / 2 for a, b in pairwise(cuts) if b - a > 0.08])
        shares = np.zeros((3, len(middles)))
        shares[first], shares[second] = 1 - middles, middles
        for place, rate in zip(shares.T @ CORNERS, _rates(solved, shares)[second], strict=True):
            if abs(rate) > 1e-12:
                step = np.sign(rate) * 0.015 * (CORNERS[second] - CORNERS[first])
                style = {"arrowstyle": "-|>", "color": INK, "shrinkA": 0, "shrinkB": 0, "lw": 0.6}
                axes.annotate("", place + step, place - step, arrowprops=style)


def _rates(solved: Replicator, shares: Floats) -> Floats:
    return velocities(solved.game, float(solved.ratio), shares, GOOD_START).rates


def _draw_points(axes: Axes, solved: Replicator) -> None:
    """Rest points that differ only in their reputations are set side by side, outward."""
    drawn: Counter[tuple[float, ...]] = Counter()
    for rest in reversed(solved.points):
        place = _shares(rest) @ CORNERS
        shift = 0.04 * drawn[tuple(place)] * (1 if place[0] >= 0.5 else -1)
        drawn[tuple(place)] += 1
        style = {"marker": "o", "markeredgecolor": INK, **_MARKS[kind := _kind(solved, rest)]}
        shared: dict[str, Any] = {
            "markersize": 6.5,
            "markeredgewidth": 0.8,
            "zorder": 5,
            "clip_on": False,
        }
        axes.plot(place[0] + shift, place[1], linestyle="", label=kind, **shared, **style)


def _kind(solved: Replicator, rest: Rest) -> str:
    stability = solved.stability(rest)
    if stability.attracting is False:
        return "reputations repel"
    if None in (stability.attracting, stability.restoring) or not all(rest.leads.values()):
        return "not hyperbolic"
    if not stability.index:
        return "not hyperbolic"
    within = {1: 0, 2: 1, 3: 1 if stability.index < 0 else 2}[len(rest.face)]
    unstable = within * (not stability.restoring) + list(rest.leads.values()).count(-1)
    return ("stable", "saddle", "source")[unstable]


def _shares(rest: Rest, weights: Sequence[Any] | None = None) -> Floats:
    weights, shares = weights or rest.weights, np.zeros(3)
    for rule, weight in zip(rest.face, weights, strict=True):
        shares[rule] = coordinate(rest.place.value(Quotient(weight, total(weights))))
    return shares


def _lines(family: Family) -> Iterator[Floats]:
    """Through exact points of a continuum."""
    sample, curve = family.sample, family.curve
    if curve is None:
        yield _segment(sample)
        return
    for below, above in spans(curve, family.cuts):
        start, end = (root.ball(64).mid().fmpq() for root in (below, above))
        inner = (fmpq(step, _ALONG_AN_ARC) for step in range(1, _ALONG_AN_ARC))
        steps = [fmpq(1, 10_000), *inner, fmpq(9_999, 10_000)]
        fibres = [points_at(curve, start + (end - start) * step) for step in steps]
        for arc in zip(*fibres, strict=False):
            rests = list(filter(None, (rest_at(sample.conditions, sample.face, p) for p in arc)))
            if len(family.basis) > 1:
                yield from map(_segment, rests)
            elif rests:
                yield np.array(list(map(_shares, rests))) @ CORNERS


def _segment(rest: Rest) -> Floats:
    """The ends of the rest points that share their means with this one."""
    forms = in_basis(rest.conditions.shares(rest.face), rest.basis)
    edges = [edge for edge, _ in positive_edges(forms, rest.place.sign, ONE)]
    ends: Floats = np.array([_shares(rest, row) for row in in_basis(edges, forms)]) @ CORNERS
    return ends
