"""Sets of scenarios with an axis for each part that varies. Nothing here knows a model."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, product
from random import Random
from typing import Any, NamedTuple, TypeAlias

from hypothesis import strategies as st

from exact.testing.scenario import ProblemScenario
from exact.testing.searching import between, sample, weighted

Stretch: TypeAlias = tuple[float, float]

_EQUAL_PARTS = 32
_MOST_ALTERNATIVES = 64
_ROUND_BITS = 10


@dataclass(frozen=True)
class RangeAxis:
    """A parameter between `low` and `high`, cut into equal parts and, toward an end, by decades.

    In the `ordinary` stretch no answer is hard to compute, so a wrong one has no excuse there.
    Values keep `margin` away from the ends, but for those in `ends`, which are tried exactly.
    `cut_off` says that nothing special happens at `high`: it is just where the values stop.
    With `geometric`, the parts grow by a constant factor.
    """

    name: str
    low: float
    high: float
    simplest: float
    ordinary: Stretch
    margin: float = 1e-6
    ends: tuple[float, ...] = ()
    cut_off: bool = False
    geometric: bool = False

    @cached_property
    def edges(self) -> list[float]:
        first, last = self.low + self.margin, self.high - (0 if self.cut_off else self.margin)
        parts = [self._at(part / _EQUAL_PARTS) for part in range(1, _EQUAL_PARTS)]
        gaps = [gap for gap in decades(self.margin) if gap < parts[0] - self.low]
        near_ends = [value for gap in gaps for value in self.beside_ends(gap)]
        return sorted({first, last, *(e for e in (*parts, *near_ends) if first < e < last)})

    @cached_property
    def cells(self) -> list[Stretch]:
        """The stretches. An end is a stretch by itself."""
        between = list(pairwise(self.edges)) or [(self.edges[0], self.edges[0])]
        return [*between, *((end, end) for end in self.ends)]

    @cached_property
    def strategy(self) -> st.SearchStrategy[float]:
        """Simple values, any value, and values at or beside an end."""
        first, last = self.edges[0], self.edges[-1]
        shares = (1 / 2, 1 / 4, 1 / 8, 3 / 4)
        simple = [self.simplest, *(self.low + (self.high - self.low) * share for share in shares)]
        beside = [value for gap in decades(self.margin) for value in self.beside_ends(gap)]
        listed = ([*filter(self.holds, each), first] for each in (simple, [*self.ends, *beside]))
        usual, extreme = map(st.sampled_from, listed)
        anywhere = between(first, last).map(lambda value: min(value, last))
        return weighted((1, usual), (2, anywhere), (1, extreme))

    def draw(self, cell: Stretch, random: Random) -> float:
        return random.uniform(*cell)

    def draw_ordinary(self, random: Random) -> float:
        return min(max(self.draw(self.ordinary, random), self.edges[0]), self.edges[-1])

    def cell_of(self, value: float) -> Stretch:
        if value in self.ends:
            return value, value
        return self.cells[max(bisect_right(self.edges[:-1], value) - 1, 0)]

    def holds(self, value: float) -> bool:
        return value in self.ends or self.edges[0] <= value <= self.edges[-1]

    def beside_ends(self, gap: float) -> list[float]:
        return [self.low + gap] if self.cut_off else [self.low + gap, self.high - gap]

    def round_value(self, random: Random) -> float:
        """Return an end, or a short binary fraction, on which floats are often exact."""
        if self.ends and random.random() < 1 / 3:
            return random.choice(self.ends)
        anywhere = self._at(random.random())
        scale = 1 << random.randint(1, _ROUND_BITS)
        value = round(anywhere * scale) / scale
        if self.holds(value):
            return value
        return self.simplest if self.holds(self.simplest) else self.edges[-1]

    def simpler(self, value: float) -> list[float]:
        """Return values with a shorter fraction than this one, the simplest first."""
        mantissa, exponent = math.frexp(value)
        powers = [2.0**-bits for bits in range(1, 1 - min(exponent, 0))]
        rounded = [
            math.ldexp(whole(mantissa * 2**bits), exponent - bits)
            for bits in range(1, 53)
            for whole in (math.floor, math.ceil)
        ]
        listed = list(dict.fromkeys([self.simplest, *self.ends, *powers, *rounded, value]))
        return list(filter(self.holds, listed[: listed.index(value)]))

    def _at(self, share: float) -> float:
        if self.geometric:
            return self.low - 1 + math.pow(self.high - self.low + 1, share)
        return self.low + (self.high - self.low) * share


@dataclass(frozen=True)
class ListAxis:
    """A part that takes one of the listed `values`, the simplest first, or any that they draw.

    A strategy has too many values to list, so a sample of them stands in for it.
    """

    name: str
    values: Sequence[Any] | st.SearchStrategy[Any]
    seed: int = 0
    is_sample: bool = False

    @cached_property
    def cells(self) -> Sequence[Any]:
        return self.values if isinstance(self.values, Sequence) else sample(self.values, self.seed)

    @cached_property
    def strategy(self) -> st.SearchStrategy[Any]:
        return st.sampled_from(self.values) if isinstance(self.values, Sequence) else self.values

    def draw(self, cell: Any, random: Random) -> Any:
        return cell

    def cell_of(self, value: Any) -> Any:
        return value

    def holds(self, value: Any) -> bool:
        return not isinstance(self.values, Sequence) or value in self.values

    def simpler(self, value: Any) -> list[Any]:
        earlier = self.cells[:_MOST_ALTERNATIVES]
        return list(earlier[: earlier.index(value)] if value in earlier else earlier)


Axis: TypeAlias = RangeAxis | ListAxis


@dataclass(frozen=True, eq=False)
class ScenarioBox:
    """Scenarios in which any values of the parts go together.

    `population` holds the parts that are tried in every combination, if there are `most` or
    fewer. Its first part decides what the residents do. `build` makes a scenario from a value for
    each name, those of `constants` included. `landmarks` are values at which something rare
    happens, such as several equilibria. Hypothesis takes what values it can from `leanings`.
    """

    title: str
    population: Sequence[ListAxis]
    parameters: Sequence[Axis]
    constants: Mapping[str, Any]
    build: Callable[[Mapping[str, Any]], ProblemScenario]
    most: int
    landmarks: Sequence[Mapping[str, Any]] = ()
    leanings: st.SearchStrategy[Any] = field(default_factory=lambda: st.just({}))

    @property
    def size(self) -> int:
        return math.prod(len(choice.cells) for choice in self.population)

    @property
    def intervals(self) -> list[RangeAxis]:
        return [axis for axis in self.parameters if isinstance(axis, RangeAxis)]

    def varies(self, name: str) -> bool:
        return any(axis.name == name for axis in self.intervals)

    def points(self, random: Random, *, crossed: bool = False) -> Iterator["BoxPoint"]:
        """Yield points without end. No part repeats a value or a stretch before it has had all.

        With `crossed`, that holds for the combinations of the population's parts too.
        """
        groups: list[Sequence[Axis]] = [[axis] for axis in self.parameters]
        groups += [self.population] if crossed else [[choice] for choice in self.population]
        decks = [_dealt(list(product(*(axis.cells for axis in group))), random) for group in groups]
        while True:
            values = {
                axis.name: axis.draw(cell, random)
                for group, deck in zip(groups, decks, strict=True)
                for axis, cell in zip(group, next(deck), strict=True)
            }
            yield BoxPoint(self, values)


class BoxPoint(NamedTuple):
    """A value for each part of a box."""

    box: ScenarioBox
    values: Mapping[str, Any]

    @property
    def population(self) -> tuple[Any, ...]:
        return tuple(self.values[choice.name] for choice in self.box.population)

    def scenario(self) -> ProblemScenario:
        return self.box.build({**self.box.constants, **self.values})

    def moved(self, **values: Any) -> "BoxPoint":
        return BoxPoint(self.box, {**self.values, **values})

    def toward(self, values: Mapping[str, Any]) -> "BoxPoint":
        """Return the point with those of these values that the box allows."""
        axes = (a for a in (*self.box.population, *self.box.parameters) if a.name in values)
        return self.moved(**{a.name: values[a.name] for a in axes if a.holds(values[a.name])})

    def simplified(self, still_fails: Callable[["BoxPoint"], bool]) -> "BoxPoint":
        """Return a failing point in which no one part can be made simpler."""
        point = self
        for axis in (*self.box.parameters, *self.box.population):
            nearby = (point.moved(**{axis.name: v}) for v in axis.simpler(point.values[axis.name]))
            point = next(filter(still_fails, nearby), point)
        return point if point is self else point.simplified(still_fails)


def decades(least: float) -> list[float]:
    """Return 0.1, 0.01 and so on, down to `least`."""
    powers = (float(f"1e-{exponent}") for exponent in range(1, 2 - int(math.log10(least))))
    return [power for power in powers if power >= least]


def _dealt(cards: list[Any], random: Random) -> Iterator[Any]:
    while True:
        random.shuffle(cards)
        yield from cards
