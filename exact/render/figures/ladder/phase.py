"""The phase diagram: where in the (ε, b/c) plane each population with one rule is stable."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, groupby, pairwise
from math import log
from typing import Any, NamedTuple, TypeAlias

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from exact.algebra.ranges import Range
from exact.api.equilibria import solve
from exact.model.ladder.options import Options, Parameters
from exact.model.notation import rule_name
from exact.options import DYNAMICS
from exact.parallel import run_tasks
from exact.render.figures import canvas, labels
from exact.render.figures.ladder.common import (
    SELF_HATCH,
    SELF_LABEL,
    dynamics_label,
    error_axis_label,
    error_values,
    model_of,
    norm_label,
    norm_of,
    panel_label,
    population_label,
    rule_colour,
    rule_of,
    stable_populations,
    with_partners,
)
from exact.render.figures.request import Request, log_spaced

_PAPER_DYNAMICS: tuple[Options, ...] = ({}, {"beta_down": "1/2"}, {"beta_up": "1/2"})
_HALVINGS, _HALVINGS_TO_A_POLE = 5, 16
_VISIBLE_BEND = 0.012  # As a part of the height of a panel.


class _Slice(NamedTuple):
    """The ranges of b/c at one ε."""

    attracting: list[Range]
    repelling: list[Range]
    with_self: list[Range]


_Slices: TypeAlias = dict[Fraction, _Slice]


def draw(request: Request) -> Figure:
    rule, norm, errors = rule_of(request), norm_of(request), error_values(request, 20)
    chosen = any(map(request.has, DYNAMICS))
    models = (
        [model_of(request)] if chosen else [model_of(request) | each for each in _PAPER_DYNAMICS]
    )
    sheet = canvas.Page(request, columns=len(models))
    limits = [request.ratio_max or _fitting_limit(rule, norm, model, errors) for model in models]
    cases = [
        (rules, model, limit)
        for model, limit in zip(models, limits, strict=True)
        for rules in with_partners(rule)
    ]
    scans = iter(list(run_tasks(partial(_scan, norm, errors), cases, progress=request.progress)))

    title = f"Stable populations with {rule_name(rule)} under {norm_label(norm)}"
    panels = sheet.open(4.2 if chosen else 3.5, title)
    for index, (axes, model, limit) in enumerate(zip(panels, models, limits, strict=True)):
        canvas.logarithmic(axes, "x", errors[0], errors[-1])
        canvas.logarithmic(axes, "y", 1, limit)
        for rules in with_partners(rule):
            _draw_regions(axes, rules, next(scans))
        if axes.collections:
            _draw_self_boundary(axes, rule, norm, model, errors)
        else:
            canvas.say_empty(axes, "none is stable")
        heading = panel_label(index, len(models), dynamics_label(Parameters.of(**model)))
        sheet.name_panel(axes, heading)
        axes.set_xlabel(error_axis_label(model))
    panels[0].set_ylabel(labels.RATIO)
    keys = {str(each.get_label()): each for p in panels for each in (*p.collections, *p.lines)}
    names = sorted(keys, key=lambda name: ("Self" in name, name))
    if names:
        sheet.key([keys[name] for name in names], names, ncols=4)
    return sheet.figure


def _fitting_limit(rule: str, norm: str, model: Options, errors: list[Fraction]) -> Fraction:
    """Return the end of the axis, by the rule alone: a mixture's threshold can be huge."""
    found = (each for eps in errors for each in solve(rule, norm, **model | {"eps": eps}))
    return canvas.ratio_limit((window for each in found for window in each.stable), 5)


def _scan(
    norm: str, errors: list[Fraction], case: tuple[tuple[str, ...], Options, Fraction]
) -> _Slices:
    """Return a slice at each ε, and more where a region begins, ends or bends between them."""
    rules, model, limit = case

    def at(eps: Fraction) -> _Slice:
        found = stable_populations(rules, norm, model | {"eps": eps})
        visible = [each for each in found if each.stable[0].lower < limit]
        visible.sort(key=lambda each: each.stable[0].lower)
        return _Slice(
            [each.stable[0] for each in visible if each.attracting],
            [each.stable[0] for each in visible if each.attracting is False],
            [window for each in visible for window in each.stable_with_self],
        )

    slices = {eps: at(eps) for eps in errors}
    for _ in range(_HALVINGS):
        for left, right in _rough_steps(slices, float(limit)):
            slices |= {eps: at(eps) for eps in log_spaced(left, right, 3)[1:-1]}
    return dict(sorted(slices.items()))


def _rough_steps(slices: _Slices, limit: float) -> set[tuple[Fraction, Fraction]]:
    """Return the neighbouring samples between which a straight line would mislead the eye."""
    errors = sorted(slices)
    shape = {eps: list(map(len, slices[eps])) for eps in errors}
    heights = {
        eps: [log(min(end, limit), limit) for w in chain(*slices[eps]) for end in canvas.span(w)]
        for eps in errors
    }
    rough = {(left, right) for left, right in pairwise(errors) if shape[left] != shape[right]}
    for left, middle, right in zip(errors, errors[1:], errors[2:], strict=False):
        if shape[left] == shape[middle] == shape[right]:
            along = log(middle / left, right / left)
            edges = zip(heights[left], heights[middle], heights[right], strict=True)
            if any(abs(a + along * (c - a) - b) > _VISIBLE_BEND for a, b, c in edges):
                rough |= {(left, middle), (middle, right)}
    return rough


def _draw_regions(axes: Axes, rules: tuple[str, ...], slices: _Slices) -> None:
    """Draw the regions translucent and outlined, so that an overlap shows as one."""
    colour = rule_colour(rules[-1])
    looks: list[dict[str, Any]] = [
        {"label": population_label(rules), "facecolor": to_rgba(colour, 0.6)},
        {"label": population_label(rules, attracting=False), "hatch": "....."},
        {"label": SELF_LABEL, "hatch": SELF_HATCH, "edgecolor": canvas.INK},
    ]
    for layer, look in enumerate(looks):
        for across, lower, upper in _bands([(eps, each[layer]) for eps, each in slices.items()]):
            plain: dict[str, Any] = {"facecolor": "none", "edgecolor": colour, "linewidth": 0.7}
            axes.fill_between(across, lower, upper, zorder=1 + layer / 10, **plain | look)


def _bands(slices: list[tuple[Fraction, list[Range]]]) -> Iterator[list[Sequence[float]]]:
    """Yield ε and the two edges, for each stretch with the same number of ranges."""
    for count, group in groupby(slices, key=lambda each: len(each[1])):
        stretch = list(group)
        for index in range(count):
            rows = [(float(eps), *canvas.span(windows[index])) for eps, windows in stretch]
            yield list(zip(*rows, strict=True))


def _draw_self_boundary(
    axes: Axes, rule: str, norm: str, model: Options, errors: list[Fraction]
) -> None:
    """Draw the b/c at which Self earns as much as the rule alone, whether that is stable or not."""

    def at(eps: Fraction) -> list[Range]:
        contests = [each.contests[-1] for each in solve(rule, norm, **model | {"eps": eps})]
        ratios = [each.cost / each.benefit for each in contests if each.benefit != 0]
        return [Range(ratio, None) for ratio in ratios if ratio > 0]

    ties = {eps: at(eps) for eps in log_spaced(errors[0], errors[-1], 8 * len(errors))}
    # A line ends at a pole, so follow it there until it has left the panel.
    for _ in range(_HALVINGS_TO_A_POLE):
        for left, right in pairwise(sorted(ties)):
            if len(ties[left]) != len(ties[right]):
                ties |= {eps: at(eps) for eps in log_spaced(left, right, 3)[1:-1]}
    lowest, highest = axes.get_ylim()
    for across, heights, _ in _bands(sorted(ties.items())):
        if min(heights) < highest and max(heights) > lowest:
            label = f"Self ties with {rule_name(rule)} alone"
            axes.plot(across, heights, "--", color=canvas.INK, linewidth=0.8, label=label)
