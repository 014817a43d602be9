"""Every branch of a problem's equilibria against one parameter, as lines through exact samples."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby, pairwise, product
from math import dist, isnan, nan
from typing import NamedTuple

from exact.analysis.equilibria import SolvedSite, equilibria_of
from exact.model.problem import ENDS, Problem
from exact.parallel import Progress, run_tasks
from exact.render.figures.canvas import Scale, coordinate, span

_HALVINGS = 10
_VISIBLE_STEP = 0.02  # As a part of the height of the axes.


class Spot(NamedTuple):
    """An equilibrium. `heights` are the quantities drawn, with NaN for one that has no value."""

    place: tuple[float, ...]
    heights: tuple[float, ...]
    attracting: bool | None


class Station(NamedTuple):
    spots: list[Spot]
    has_continuum: bool

    @property
    def shape(self) -> tuple[bool, list[str]]:
        kinds = (f"{spot.attracting} {isnan(spot.heights[0])}" for spot in self.spots)
        return self.has_continuum, sorted(kinds)


class Line(NamedTuple):
    """A stretch of one branch. `heights` has a sequence for each quantity."""

    attracting: bool | None
    across: Sequence[float]
    heights: Sequence[Sequence[float]]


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

    def lines(self, scale: Scale) -> Iterator[Line]:
        """A line ends at any jump that refining did not close, such as a pole."""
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
                yield Line(spots[0].attracting, across, heights)

    def continua(self) -> Iterator[tuple[float, float]]:
        """The stretches of the parameter in which the samples have a continuum of equilibria."""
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
    """Which equilibrium becomes which: the nearest, unless one unknown keeps them in order."""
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
