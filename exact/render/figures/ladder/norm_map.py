"""The map of stable populations: under which norm, and for which b/c."""

from fractions import Fraction
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from exact.algebra.numbers.number import Algebraic
from exact.analysis.ladder.census import mixed_census
from exact.analysis.mixtures.results import Branch
from exact.api.ladder import census, without_mirror_images
from exact.model.notation import all_norms
from exact.model.parameters import probability
from exact.render.figures import canvas, labels
from exact.render.figures.ladder.common import (
    SELF_HATCH,
    SELF_LABEL,
    Stable,
    decided,
    model_of,
    norm_label,
    norm_signs,
    parameters_of,
    population_label,
    rule_colour,
    rules_of,
    setting_label,
)
from exact.render.figures.request import Request

_ROW_INCHES = 0.17
_BAR = 0.62


def draw(request: Request) -> Figure:
    least = probability(request.value("min_cooperation", "1/2"), "min-cooperation")
    chosen_limit = request.ratio_max
    sheet = canvas.Page(request)
    rows = _rows(request, least)
    limit = chosen_limit or canvas.ratio_limit((w for row in rows for w in row.stable), 20)
    parameters = parameters_of(request)
    title = f"Stable populations with cooperation above {float(least):g}"
    title += ", up to mirror images" if parameters.is_symmetric else ""
    height = 1.3 + _ROW_INCHES * max(len(rows), 5)
    (axes,) = sheet.open(height, f"{title}\n{setting_label(parameters)}")
    canvas.logarithmic(axes, "x", 1, limit)
    axes.set(xlabel=labels.RATIO, ylim=(max(len(rows), 1) - 0.5, -0.5))
    axes.grid(axis="x")
    for position, row in enumerate(rows):
        _draw_row(axes, position, row)
    _label_rows(axes, rows)
    if any(row.stable_with_self for row in rows):
        key = Patch(fill=False, hatch=SELF_HATCH, linewidth=0, label=SELF_LABEL)
        sheet.key([key], [SELF_LABEL], loc="outside lower right", borderpad=0)
    if not rows:
        canvas.say_empty(axes, "none is stable")
    return sheet.figure


def _rows(request: Request, least: Fraction) -> list[Stable]:
    mixed = decided(mixed_census(progress=request.progress, **model_of(request)))
    found: list[Stable] = [
        *without_mirror_images(census(**model_of(request))),
        *without_mirror_images(mixed),
    ]
    norms = all_norms(parameters_of(request).levels)
    return sorted(
        (row for row in found if max(_cooperation(row)) > least),
        key=lambda row: (norms.index(row.norm), row.stable[0].lower),
    )


def _cooperation(row: Stable) -> list[Algebraic]:
    """Return its one value, or for a mixture those at the two ends, by rising b/c."""
    if not isinstance(row, Branch):
        return [row.cooperation]
    values = [end.cooperation for end in row.ends]
    return values if row.ends[0].ratio == row.stable[0].lower else values[::-1]


def _draw_row(axes: Axes, position: int, row: Stable) -> None:
    """Draw a stripe for each rule. Its outline keeps the narrowest range in sight."""
    rules = rules_of(row)
    top, stripe = position - _BAR / 2, _BAR / len(rules)
    lower, upper = canvas.span(row.stable[0])
    for index, rule in enumerate(rules):
        edges = top + index * stripe, top + (index + 1) * stripe
        axes.fill_between((lower, upper), *edges, color=rule_colour(rule), linewidth=0.6)
    for window in row.stable_with_self:
        hatched = axes.fill_between(canvas.span(window), top, top + _BAR, hatch=SELF_HATCH)
        hatched.set(facecolor="none", edgecolor=canvas.INK, linewidth=0.4)


def _label_rows(axes: Axes, rows: list[Stable]) -> None:
    names = [population_label(rules_of(row), row.attracting) for row in rows]
    axes.set_yticks(range(len(rows)), names)
    right = axes.secondary_yaxis("right")
    # Ends that round alike are one number: the margin has no room for more digits.
    values = [
        " to ".join(dict.fromkeys(f"{value:.3f}" for value in _cooperation(row))) for row in rows
    ]
    right.set_ticks(range(len(rows)), values)
    axes.annotate("cooperation", (1, 1), (3.5, 3), xycoords=axes, textcoords="offset points")
    # The norms stand in a column of their own, clear of the longest name of a population.
    clearance = 12 + 4.4 * max(map(len, names), default=0)
    first = 0
    for norm, group in groupby(row.norm for row in rows):
        name, signs = norm_label(norm), norm_signs(norm)
        axes.annotate(
            signs if name == signs else f"{name}    {signs}",
            (0, first),
            (-clearance, 0),
            xycoords=axes.get_yaxis_transform(),
            textcoords="offset points",
            ha="right",
            va="center",
        )
        axes.axhline(first - 0.5, color=canvas.FAINT, linewidth=0.6, zorder=0)
        first += len(list(group))
    for each in (axes, right):
        each.tick_params(axis="y", length=0)
