"""One population against one parameter: a quantity on every branch, or the stable range of b/c."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby, pairwise, product
from math import dist, isnan, nan
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from exact.algebra.numbers.rationals import rational
from exact.analysis.equilibria import SolvedSite, equilibria_of
from exact.errors import InputError
from exact.model.problem import ENDS, Problem
from exact.parallel import Progress, run_tasks
from exact.render.figures import canvas, labels
from exact.render.figures.canvas import PALETTE, Scale, coordinate, span
from exact.render.figures.request import MAX_RATIO, SMALLEST_ERROR, Request, log_spaced
from exact.render.text.populations import attraction

# Every branch of a problem's equilibria against one parameter, as lines through exact samples.


_HALVINGS = 10
_VISIBLE_STEP = 0.02  # As a part of the height of the axes.


class Spot(NamedTuple):
    """An equilibrium. `heights` are the quantities drawn, with NaN for one that has no value."""

    place: tuple[float, ...]
    heights: tuple[float, ...]
    attracting: bool | None


class Station(NamedTuple):
    """The equilibria at one value of the parameter."""

    spots: list[Spot]
    has_continuum: bool

    @property
    def shape(self) -> tuple[bool, list[str]]:
        kinds = (f"{spot.attracting} {isnan(spot.heights[0])}" for spot in self.spots)
        return self.has_continuum, sorted(kinds)


class Branches:
    """The samples of some quantities along the problem's one symbol. An end of the range is one."""

    def __init__(
        self,
        problem: Problem,
        quantities: Sequence[str],
        values: Sequence[Fraction],
        progress: Progress | None,
    ) -> None:
        self._sample = partial(_sample, problem, quantities)
        found = run_tasks(self._sample, values, progress=progress)
        self._samples = dict(zip(values, found, strict=True))

    @property
    def heights(self) -> list[float]:
        spots = (spot for sample in self._samples.values() for spot in sample.spots)
        return sorted(height for spot in spots for height in spot.heights if not isnan(height))

    def refine(self, scale: Scale) -> None:
        """Halve the steps in which a branch begins, ends, changes its kind or moves far."""
        for _ in range(_HALVINGS):
            for (left, before), (right, after) in pairwise(sorted(self._samples.items())):
                if before.shape != after.shape or any(
                    _step(scale, *pair) > _VISIBLE_STEP for pair in _pairs(before, after)
                ):
                    self._samples[(left + right) / 2] = self._sample((left + right) / 2)

    def lines(self, scale: Scale) -> Iterator[tuple[bool | None, Sequence[float], list[Any]]]:
        """Yield each stretch of a branch: its attraction, its places and its heights.

        A stretch ends at any jump that refining did not close, such as a pole.
        """
        runs: list[list[tuple[float, Spot]]] = []
        growing: dict[int, list[tuple[float, Spot]]] = {}
        before = Station([], False)
        for value, after in sorted(self._samples.items()):
            continued = {
                id(new): growing[id(old)]
                for old, new in _pairs(before, after)
                if old.attracting == new.attracting and _step(scale, old, new) < 1 / 4
            }
            for spot in after.spots:
                if id(spot) not in continued:
                    runs.append(continued.setdefault(id(spot), []))
                continued[id(spot)].append((coordinate(value), spot))
            growing, before = continued, after
        for run in runs:
            across, spots = zip(*run, strict=True)
            if not isnan(spots[0].heights[0]):
                heights = list(zip(*(spot.heights for spot in spots), strict=True))
                yield spots[0].attracting, across, heights

    def continua(self) -> Iterator[tuple[float, float]]:
        """Yield the stretches of the parameter in which the samples have a continuum."""
        ordered = sorted(self._samples)
        for has_one, group in groupby(ordered, lambda value: self._samples[value].has_continuum):
            if has_one:
                values = list(group)
                yield coordinate(values[0]), coordinate(values[-1])


def _sample(problem: Problem, quantities: Sequence[str], value: Fraction) -> Station:
    points, continua = equilibria_of(problem.at({problem.symbols[0]: value}))
    spots = [
        Spot(
            tuple(map(coordinate, point.coordinates)),
            tuple(_height(point, name) for name in quantities),
            point.attracting,
        )
        for point in points
    ]
    return Station(spots, bool(continua))


def _height(point: SolvedSite, quantity: str) -> float:
    if quantity in ENDS:
        return span(point.stable[0])[ENDS.index(quantity)] if point.stable else nan
    return nan if (value := point.value(quantity)) is None else coordinate(value)


def _pairs(before: Station, after: Station) -> list[tuple[Spot, Spot]]:
    """Return which equilibrium becomes which: the nearest, unless one unknown keeps the order."""
    if len(before.spots) == len(after.spots) and all(len(s.place) == 1 for s in after.spots):
        return list(zip(before.spots, after.spots, strict=True))
    pairs: list[tuple[Spot, Spot]] = []
    candidates = product(before.spots, after.spots)
    for old, new in sorted(candidates, key=lambda pair: dist(pair[0].place, pair[1].place)):
        if not any(old is taken or new is reached for taken, reached in pairs):
            pairs.append((old, new))
    return pairs


def _step(scale: Scale, old: Spot, new: Spot) -> float:
    if isnan(old.heights[0]) or isnan(new.heights[0]):
        return 0 if isnan(old.heights[0]) and isnan(new.heights[0]) else 1
    ends = zip(old.heights, new.heights, strict=True)
    return max(abs(scale.position(a) - scale.position(b)) for a, b in ends)


# One population against one parameter: a quantity on every branch, or the stable range of b/c.


_SAMPLES = 60
_WIDE_AXIS = 50  # An axis whose ends have this ratio is logarithmic.
_LINES: dict[bool | None, dict[str, Any]] = {
    True: {"color": PALETTE[0], "linestyle": "-"},
    False: {"color": PALETTE[5], "linestyle": "--"},
    None: {"color": PALETTE[7], "linestyle": "--"},
}
_REGIONS: dict[bool | None, dict[str, Any]] = {
    True: {"facecolor": to_rgba(PALETTE[0], 0.5)},
    False: {"facecolor": "none", "hatch": "....."},
    None: {"facecolor": "none", "hatch": "xxxx"},
}


def draw_quantity(request: Request) -> Figure:
    problem = request.path
    name = problem.quantity(request.value("quantity", "cooperation"), ends=True)
    if request.has("ratio_max") and name not in ENDS:
        raise InputError("ratio-max applies only to the quantities lower and upper")
    sheet = canvas.Page(request)
    axes, branches = _start(sheet, request, problem, [name])
    sampled = branches.heights
    scale = _ratios(request, problem, sampled) if name in ENDS else Scale.fitting(sampled)
    scale.apply(axes, "y")
    branches.refine(scale)
    for attracting, across, (heights,) in branches.lines(scale):
        if len(across) > 1 and min(heights) < scale.upper:
            label = attraction(attracting)
            axes.plot(across, scale.clipped(heights), label=label, **_LINES[attracting])
    axes.set_ylabel(labels.quantity(problem, name))
    return _finish(sheet, branches, "no equilibrium has a finite value")


def draw_ranges(request: Request) -> Figure:
    problem = request.path
    if not problem.has_ratio:
        lack = "payoff that uses r" if problem.mutants else "mutants"
        raise InputError(f"the model has no {lack}, so it has no stable range of b/c to draw")
    sheet = canvas.Page(request)
    axes, branches = _start(sheet, request, problem, ENDS)
    scale = _ratios(request, problem, branches.heights)
    scale.apply(axes, "y")
    branches.refine(scale)
    for attracting, across, (lower, upper) in branches.lines(scale):
        if min(lower) < scale.upper:
            look = _REGIONS[attracting] | {"edgecolor": _LINES[attracting]["color"]}
            label = f"stable, {attraction(attracting)}"
            axes.fill_between(across, lower, scale.clipped(upper), label=label, lw=0.8, **look)
    axes.set_ylabel(labels.RATIO)
    return _finish(sheet, branches, "none is stable")


def _start(
    sheet: canvas.Page, request: Request, problem: Problem, quantities: Sequence[str]
) -> tuple[Axes, Branches]:
    scale, values = _axis(request, problem)
    (axes,) = sheet.open(3.8, labels.heading(problem), width=5.2)
    scale.apply(axes, "x")
    axes.set_xlabel(labels.varied(problem))
    axes.grid()
    return axes, Branches(problem, quantities, values, request.progress)


def _axis(request: Request, problem: Problem) -> tuple[Scale, list[Fraction]]:
    """Return the axis and its samples: the whole range, unless an end is given."""
    (symbol,), count = problem.symbols, request.samples(_SAMPLES)
    whole = problem.span(symbol)
    first, last = _end(request, "min"), _end(request, "max")
    lower, upper = whole[0] if first is None else first, whole[1] if last is None else last
    if not upper - lower > max(abs(lower), abs(upper)) / 10**9 or upper - lower > MAX_RATIO:
        raise InputError(f"an axis cannot run from {symbol} = {lower} to {upper}")
    for end in (first, last):
        if end is not None:
            problem.at({symbol: end})  # Refuses one that is out of range.
    # The ends of a whole range are often degenerate, or not allowed.
    inset = (upper - lower) / 10_000
    start, stop = lower + inset * (first is None), upper - inset * (last is None)
    if first is not None and SMALLEST_ERROR <= lower <= upper / _WIDE_AXIS:
        return Scale(coordinate(lower), coordinate(upper), True), log_spaced(start, stop, count)
    inner = (lower + (upper - lower) * Fraction(step, count) for step in range(1, count))
    return Scale(coordinate(lower), coordinate(upper)), [start, *inner, stop]


def _end(request: Request, side: str) -> Fraction | None:
    given = [name for name in (f"vary_{side}", f"eps_{side}") if request.has(name)]
    if len(given) > 1:
        raise InputError(f"vary-{side} and eps-{side} are the same end; give one")
    return rational(request.options[given[0]], given[0].replace("_", "-")) if given else None


def _finish(sheet: canvas.Page, branches: Branches, if_empty: str) -> Figure:
    (axes,) = sheet.panels
    for start, stop in branches.continua():
        axes.axvspan(start, stop, color=PALETTE[1], alpha=0.35, label=labels.CONTINUUM)
    if not axes.has_data():
        canvas.say_empty(axes, if_empty)
    return sheet.with_key()


def _ratios(request: Request, problem: Problem, heights: Sequence[float]) -> Scale:
    """Return a b/c axis that fits most thresholds, since a few often run off to infinity."""
    floor = float(problem.min_ratio)
    ends = [height for height in heights if floor < height < MAX_RATIO] or [floor + 1.5]
    fitting = min(2 * ends[len(ends) * 9 // 10], MAX_RATIO)
    return Scale(floor, float(request.ratio_max or fitting), is_logarithmic=floor > 0)
