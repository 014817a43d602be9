"""Cooperation against the error rate, for the stable populations of one rule."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from itertools import combinations, groupby
from typing import TypeAlias

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from exact.api.equilibria import solve
from exact.api.ladder import census, without_mirror_images
from exact.errors import InputError
from exact.model.ladder.options import Options
from exact.model.notation import rule_name
from exact.parallel import run_tasks
from exact.render.figures import canvas
from exact.render.figures.ladder.common import (
    dynamics_label,
    error_axis_label,
    error_values,
    errors_label,
    model_of,
    norm_label,
    norm_of,
    norm_signs,
    parameters_of,
    rule_of,
)
from exact.render.figures.request import Request
from exact.render.text.layout import counting

MAX_PAIRS = 64
_MARKERS = "os^DvP<X>"
_COLOURS = [colour for colour in canvas.PALETTE if colour != "#f0e442"]  # Too pale for a line.

# For each ε and each equilibrium there: the cooperation, and whether some b/c makes it stable.
_Curve: TypeAlias = tuple[tuple[tuple[float, bool], ...], ...]


def draw(request: Request) -> Figure:
    errors, parameters = error_values(request, 40), parameters_of(request)
    sheet = canvas.Page(request)
    pairs, title = _pairs(request)
    curves = run_tasks(partial(_trace, model_of(request), errors), pairs, progress=request.progress)
    norms: dict[tuple[str, _Curve], list[str]] = defaultdict(list)
    for (rule, norm), curve in zip(pairs, curves, strict=True):
        norms[rule, curve].append(norm)
    # The key lists the curves as they stand at the left edge, from the top.
    ordered = sorted(norms, key=_height)
    entries = [
        (f"{rule_name(rule)}:  {norm_signs(pattern)}", index)
        for index, (rule, curve) in enumerate(ordered)
        for pattern in _with_wildcards(norms[rule, curve])
    ]

    height = max(3.8, 0.7 + 0.165 * len(entries))
    (axes,) = sheet.open(height, f"{title}, {dynamics_label(parameters)}")
    canvas.logarithmic(axes, "x", errors[0], errors[-1])
    axes.set(xlabel=error_axis_label(model_of(request)), ylabel="cooperation", ylim=(0, 1.02))
    axes.grid()
    keys = [_draw_curve(axes, errors, curve, index) for index, (_, curve) in enumerate(ordered)]
    handles, names = [keys[index] for _, index in entries], [name for name, _ in entries]
    if not all(stable for _, curve in ordered for points in curve for _, stable in points):
        handles.append(Line2D([], [], color=canvas.INK, linestyle=":", linewidth=1))
        names.append("stable at no $b/c$")
    if pairs:
        axes.legend(handles, names, loc="upper left", bbox_to_anchor=(1, 1), labelspacing=0.3)
    else:
        canvas.say_empty(axes, "none is stable")
    return sheet.figure


def _pairs(request: Request) -> tuple[list[tuple[str, str]], str]:
    """Return the pairs of rule and norm to draw, and a title that says how they were chosen."""
    if request.has("rule") and request.has("norm"):
        if request.has("eps"):
            raise InputError("eps chooses the pairs to draw; it does not apply to a given pair")
        title = f"{rule_name(rule_of(request))} under {norm_label(norm_of(request))}"
        return [(rule_of(request), norm_of(request))], title
    readers = {"rule": rule_of, "norm": norm_of}
    wanted = {name: read(request) for name, read in readers.items() if request.has(name)}
    found = [
        each
        for each in census(**model_of(request))
        if "C" in each.rule and all(getattr(each, name) == wanted[name] for name in wanted)
    ]
    distinct = found if wanted else without_mirror_images(found)
    pairs = list(dict.fromkeys((each.rule, each.norm) for each in distinct))
    if len(pairs) > MAX_PAIRS:
        raise InputError(
            f"{len(pairs)} stable pairs are too many for a figure, which holds {MAX_PAIRS}; "
            "choose a rule, a norm or both"
        )
    return pairs, f"{counting(len(pairs), 'pair')} stable at {errors_label(parameters_of(request))}"


def _trace(model: Options, errors: list[Fraction], pair: tuple[str, str]) -> _Curve:
    return tuple(
        tuple((float(e.cooperation), bool(e.stable)) for e in solve(*pair, **model | {"eps": eps}))
        for eps in errors
    )


def _height(entry: tuple[str, _Curve]) -> float:
    return -max(entry[1][0])[0]


def _with_wildcards(norms: Iterable[str]) -> list[str]:
    """Merge norms that differ in one sign, writing * there, for as long as any do."""
    patterns = sorted(norms)
    for first, second in combinations(patterns, 2):
        differing = [at for at, sign in enumerate(first) if sign != second[at]]
        if len(differing) == 1 and "*" not in first[differing[0]] + second[differing[0]]:
            merged = f"{first[: differing[0]]}*{first[differing[0] + 1 :]}"
            return _with_wildcards({*patterns, merged} - {first, second})
    return patterns


def _draw_curve(axes: Axes, errors: list[Fraction], curve: _Curve, index: int) -> Line2D:
    """Draw a curve, dotted but solid where it is stable, and return its entry for the key."""
    colour, marker = _COLOURS[index % len(_COLOURS)], _MARKERS[index % len(_MARKERS)]
    key = Line2D([], [], color=colour, marker=marker, markersize=3.5, linewidth=1.1)
    samples = zip(map(float, errors), curve, strict=True)
    for count, group in groupby(samples, key=lambda sample: len(sample[1])):
        across, equilibria = zip(*group, strict=True)
        for branch in range(count):
            points = [each[branch] for each in equilibria]
            axes.plot(across, [value for value, _ in points], ":", color=colour, linewidth=1)
            (solid,) = axes.plot(across, [value if ok else float("nan") for value, ok in points])
            solid.update_from(key)
            solid.set(transform=axes.transData, markevery=[*range(index % 8, len(across), 8)])
    return key
