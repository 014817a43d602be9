"""Which scenarios a run tries: a systematic pass that leaves nothing to chance, then a search."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from enum import Enum, auto
from fractions import Fraction
from itertools import chain, islice, pairwise, product, zip_longest
from random import Random
from typing import Any, TypeAlias, TypeVar

from flint import fmpq, fmpq_poly
from hypothesis import Phase, assume
from hypothesis import strategies as st

from exact.algebra.numbers.roots import sign_of
from exact.algebra.polynomials import X
from exact.errors import InputError
from exact.testing.boxes import Axis, BoxPoint, ListAxis, RangeAxis, ScenarioBox, decades
from exact.testing.judging import Failure, Trial
from exact.testing.scenario import RATIO, ProblemScenario
from exact.testing.searching import for_each
from exact.testing.vicinities import Leeway

_Item = TypeVar("_Item")

_FIRST_POPULATIONS = 512
_VISITS_PER_STRETCH = 3
_TRIES_PER_STRETCH = 4
# How far b/c is from an end of a range. The wide step only makes a failure easier to read.
_NARROW_STEP, _WIDE_STEP = 1e-10, 0.1
_POINTS_PER_DECADE = 4
_LINES_SEARCHED, _ZEROS_KEPT, _SPOTS_PER_LINE = 60, 3, 4
_CLOSEST = 1e-14

# Takes an equation and the degree that it has nearby. A closed form fails where it is 0.
_Gauge: TypeAlias = Callable[[fmpq_poly, int], fmpq]


class Trait(Enum):
    """What few scenarios have, so that a fault in it would hide among the rest."""

    LOWER_END = auto()
    UPPER_END = auto()
    SEVERAL_EQUILIBRIA = auto()
    TOO_CLOSE_TO_CALL = auto()


class _FoundError(Exception):
    """Tells Hypothesis to shrink."""


class Survey:
    """One run of the oracle, which raises the simplest form of the first failure.

    If `examples` is given, the systematic pass tries three quarters of that many at most.
    `scenarios` counts those that were answered, by the stage of the run.
    """

    def __init__(
        self, trial: Trial, boxes: list[ScenarioBox], random: Random, examples: int | None
    ) -> None:
        self.trial, self.boxes, self.random = trial, boxes, random
        self.scenarios: Counter[str] = Counter()
        self.answered: list[BoxPoint] = []
        self.remarks: list[str] = []
        self.having: dict[Trait, list[BoxPoint]] = defaultdict(list)
        self.tried = 0
        self._budget = math.inf if examples is None else examples
        each_box = (examples or 0) // (2 * len(boxes) or 1)
        self._populations = {box: self._ordinary(box, max(box.most, each_box)) for box in boxes}

    def begin(self) -> None:
        """Try all but the long tail of a large box, which would keep other faults waiting."""
        __tracebackhide__ = True
        budget = self._budget
        self._try("systematic", _in_turn(map(self._spread, self.boxes)), budget / 2)
        self._try("systematic", self._traits_in_every_stretch(), budget / 8)
        self._try("near-degenerate", _in_turn(map(self._degenerate, self.boxes)), budget / 8)

    def finish(self) -> None:
        """Try the populations that are left."""
        __tracebackhide__ = True
        rest = _in_turn(self._populations.values())
        self._try("systematic", rest, 3 / 4 * self._budget - self.tried)

    def search(
        self, scenarios: st.SearchStrategy[ProblemScenario], examples: int, seed: int
    ) -> None:
        """Let Hypothesis look for a failure, and shrink it."""
        __tracebackhide__ = True
        failures: dict[ProblemScenario, Failure] = {}
        latest: list[Failure] = []

        def agrees(scenario: ProblemScenario) -> None:
            # A function that uses random numbers may not fail a second time.
            if failure := failures.get(scenario) or self.trial.failure(scenario):
                failures[scenario] = failure
                latest.append(failure)
                raise _FoundError
            assume(self.trial.was_answered)
            self.scenarios["from Hypothesis"] += 1

        with suppress(_FoundError):
            for_each(scenarios, agrees, examples, seed, Phase.shrink)
        if latest:
            raise self.trial.error(latest[-1])

    def sample(self, count: int) -> None:
        """Try a few points of each box and no more, for questions that are slow to solve."""
        __tracebackhide__ = True
        for box in self.boxes:
            points = box.points(self.random, crossed=box.size <= box.most)
            for point in islice(points, min(count, box.size)):
                if failure := self.trial.failure(point.scenario()):
                    raise self.trial.error(failure)
                self._count("sampled", point)

    def scatter(self, count: int) -> None:
        """Try the landmarks of each box, and then points all over it, `count` in all."""
        __tracebackhide__ = True
        for box in self.boxes:
            points = box.points(self.random)
            landmarks = (next(points).toward(values) for values in box.landmarks)
            for point in islice(chain(landmarks, points), count):
                if failure := self.trial.failure(point.scenario()):
                    raise self.trial.error(self._simplest(point, failure))
                self._count("sampled", point)

    def summary(self, heading: str, constants: Mapping[str, Any]) -> str:
        """Return what the run really tried, and what it found doubtful, for the user to read."""
        alike = defaultdict(list)
        for name, axis in {a.name: a for box in self.boxes for a in box.parameters}.items():
            tried = {axis.cell_of(p.values[name]) for p in self.answered if name in p.values}
            alike[_covered_axis(axis, len(tried))].append(name)
        stages = ", ".join(f"{count:,} {stage}" for stage, count in self.scenarios.items() if count)
        lines = [heading, f"{self.scenarios.total():,} scenarios: {stages}"]
        for box in (box for box in self.boxes if box.population):
            populations = {point.population for point in self.answered if point.box is box}
            lines.append(f"{box.title}: {'; '.join(_covered_box(box, populations))}")
        lines += [f"{', '.join(names)}: {covered}" for covered, names in alike.items()]
        if constants:
            lines.append("not varied: " + ", ".join(f"{n}={v!r}" for n, v in constants.items()))
        for reason, count in self.trial.passed_over.items():
            lines.append(f"passed over: {count:,} where {reason}")
        for doubt, scenarios in self.trial.doubtful.items():
            lines.append(doubt.format(f"{len(scenarios):,}", simplest_of(scenarios).text()))
        return "\n  ".join([*lines, *self.remarks])

    def _count(self, stage: str, point: BoxPoint) -> None:
        if self.trial.was_answered:
            self.scenarios[stage] += 1
            self.answered.append(point)

    def _try(self, stage: str, points: Iterable[BoxPoint], budget: float) -> None:
        __tracebackhide__ = True
        limit = self.tried + budget
        for point in points:
            for scenario in self._scenarios(point, _NARROW_STEP):
                if self.tried + 1 > limit:
                    return
                self.tried += 1
                if failure := self.trial.failure(scenario):
                    raise self.trial.error(self._simplest(point, failure))
                self._count(stage, point)
            for trait in self._traits(point) if self.trial.was_answered else ():
                self.having[trait].append(point)

    def _ordinary(self, box: ScenarioBox, most: int) -> Iterator[BoxPoint]:
        """Yield every population, or `most` of them, each at ordinary values of the parameters."""
        points = box.points(self.random, crossed=box.size <= most)
        for point in islice(points, min(box.size, most)):
            yield point.moved(**{a.name: a.draw_ordinary(self.random) for a in box.intervals})

    def _spread(self, box: ScenarioBox) -> Iterator[BoxPoint]:
        """Yield every stretch of every parameter, the landmarks, and the first populations."""
        stretches = max((len(axis.cells) for axis in box.parameters), default=1)
        # A box that may hold few populations is one whose scenarios are costly.
        visits = min(_VISITS_PER_STRETCH, max(box.most // stretches, 1))
        points = box.points(self.random)
        landmarks = (next(points).toward(values) for values in box.landmarks)
        in_stretches = chain(islice(points, visits * stretches), landmarks)
        return _in_turn([in_stretches, islice(self._populations[box], _FIRST_POPULATIONS)])

    def _traits_in_every_stretch(self) -> Iterator[BoxPoint]:
        """Yield points that have a trait, moved into each stretch that has not yet shown it."""
        for trait in (Trait.LOWER_END, Trait.UPPER_END, Trait.SEVERAL_EQUILIBRIA):
            for axis in dict.fromkeys(axis for box in self.boxes for axis in box.intervals):
                known = [point for point in self.having[trait] if axis in point.box.intervals]
                shown = {axis.cell_of(point.values[axis.name]) for point in known}
                for cell in (cell for cell in axis.cells if known and cell not in shown):
                    for point in self.random.choices(known, k=_TRIES_PER_STRETCH):
                        yield (moved := point.moved(**{axis.name: axis.draw(cell, self.random)}))
                        if trait in self._traits(moved):
                            break

    def _degenerate(self, box: ScenarioBox) -> Iterator[BoxPoint]:
        # Where there are several equilibria, two of them are likely to meet nearby.
        starts = [point for point in self.having[Trait.SEVERAL_EQUILIBRIA] if point.box is box]
        return chain(_toward_corners(box, self.random), _toward_zeros(box, starts, self.random))

    def _traits(self, point: BoxPoint) -> list[Trait]:
        scenario = point.scenario()
        leeways = self.trial.leeways(scenario)
        found = {
            Trait.LOWER_END: any(map(_has_lower_end, leeways)),
            Trait.UPPER_END: any(map(_has_upper_end, leeways)),
            Trait.SEVERAL_EQUILIBRIA: len(self.trial.near(scenario)) > 1,
            Trait.TOO_CLOSE_TO_CALL: any(leeway.is_undecided for leeway in leeways),
        }
        return [trait for trait, present in found.items() if present]

    def _scenarios(self, point: BoxPoint, *steps: float) -> Iterator[ProblemScenario]:
        """Yield the point's own, and if b/c is free, those on both sides of each end of a range."""
        yield (scenario := point.scenario())
        for leeway, step in product(self.trial.leeways(scenario), steps):
            for ratio in _beside_ends(leeway, step) if point.box.varies(RATIO) else ():
                yield point.moved(ratio=ratio).scenario()

    def _simplest(self, point: BoxPoint, failure: Failure) -> Failure:
        def still_fails(simpler: BoxPoint) -> bool:
            nonlocal failure
            scenarios = self._scenarios(simpler, _WIDE_STEP, _NARROW_STEP)
            found = next(filter(None, map(self.trial.failure, scenarios)), None)
            if found and type(found.crash) is type(failure.crash):
                failure = found
            return failure is found

        point.simplified(still_fails)
        return failure


def simplest_of(scenarios: Iterable[ProblemScenario]) -> ProblemScenario:
    """Return the scenario whose numbers are the shortest fractions."""

    def complexity(scenario: ProblemScenario) -> tuple[int, str]:
        numbers = [*scenario.values.values(), scenario.ratio or 0]
        return sum(Fraction(each).denominator.bit_length() for each in numbers), repr(scenario)

    return min(scenarios, key=complexity)


def _beside_ends(leeway: Leeway, step: float) -> list[float]:
    """Return the b/c nearest to each end at which only one verdict is right."""
    surely, possibly, least = leeway
    ratios = []
    if _has_lower_end(leeway):
        ratios += [surely.lower * (1 + step), possibly.lower * (1 - step)]
    if _has_upper_end(leeway):
        ratios += [surely.upper * (1 - step), possibly.upper * (1 + step)]
    return [ratio for ratio in ratios if ratio > least]


def _has_lower_end(leeway: Leeway) -> bool:
    return not leeway.surely.is_empty and leeway.surely.lower > leeway.least


def _has_upper_end(leeway: Leeway) -> bool:
    return not leeway.surely.is_empty and leeway.possibly.upper < math.inf


def _in_turn(sources: Iterable[Iterable[_Item]]) -> Iterator[_Item]:
    """Yield one from each in turn, so that a fault in the last shows as early as any."""
    return (item for row in zip_longest(*sources) for item in row if item is not None)


def _leading_coefficient(polynomial: fmpq_poly, degree: int) -> fmpq:
    return polynomial[degree]


def _discriminant(polynomial: fmpq_poly, degree: int) -> fmpq:
    """Return the discriminant, times a factor that does not change sign."""
    return polynomial.resultant(polynomial.derivative()) * polynomial[degree]


def _toward_corners(box: ScenarioBox, random: Random) -> Iterator[BoxPoint]:
    """Yield points with every parameter equally close to an end, as when all errors are 1e-4."""
    points = box.points(random)
    for gap in decades(min((axis.margin for axis in box.intervals), default=1)):
        for point in islice(points, _POINTS_PER_DECADE):
            yield point.toward({a.name: random.choice(a.beside_ends(gap)) for a in box.intervals})


def _toward_zeros(
    box: ScenarioBox, starts: Iterable[BoxPoint], random: Random
) -> Iterator[BoxPoint]:
    """Yield points ever closer to where the leading coefficient or discriminant changes sign.

    Such places are sought along one parameter at a time, from `starts` and then from anywhere.
    """
    points = list(
        islice(chain(islice(starts, _LINES_SEARCHED // 3), box.points(random)), _LINES_SEARCHED)
    )
    axes = [axis for axis in box.intervals if axis.name != RATIO]
    for gauge in (_leading_coefficient, _discriminant) if axes else ():
        lines = ((point, random.choice(axes)) for point in points)
        zeros = ((p, axis, zero) for p, axis in lines for zero in _zeros(gauge, p, axis))
        for point, axis, zero in islice(zeros, _ZEROS_KEPT):
            values = (zero + random.choice((-gap, gap)) for gap in (*decades(_CLOSEST), 0))
            yield from (point.moved(**{axis.name: value}) for value in values if axis.holds(value))


def _equation(scenario: ProblemScenario) -> fmpq_poly:
    """Return the polynomial whose roots are the equilibria, or 0 if there are several unknowns."""
    has_several = scenario.q is not None or len(scenario.model.unknowns) > 1
    if has_several or isinstance(kernel := scenario.kernel, InputError):
        return fmpq_poly()
    return fmpq_poly(kernel([X]).flow[0].numerator)


def _zeros(gauge: _Gauge, point: BoxPoint, axis: RangeAxis) -> list[float]:
    """Return the floats beside some changes of sign, or none if there are several unknowns."""
    if not (usual := _equation(point.scenario())):
        return []

    def sign(value: float) -> int:
        polynomial = _equation(point.moved(**{axis.name: value}).scenario())
        return sign_of(gauge(polynomial, usual.degree()))

    def bisected(left: float, right: float) -> float:
        on_left = sign(left)
        while right - left > _CLOSEST / 10 and left < (middle := (left + right) / 2) < right:
            left, right = (middle, right) if sign(middle) == on_left else (left, middle)
        return left

    spots = [*axis.edges[: -1 : 1 + len(axis.edges) // _SPOTS_PER_LINE], axis.edges[-1]]
    signs = pairwise((spot, sign(spot)) for spot in spots)
    return [bisected(left, right) for (left, a), (right, b) in signs if a * b < 0]


def _covered_box(box: ScenarioBox, tried: Collection[tuple[Any, ...]]) -> Iterator[str]:
    names = " and ".join(axis.name for axis in box.population)
    if box.size == len(tried) == 1:
        yield f"the fixed {names}"
        return
    is_sample = any(axis.is_sample for axis in box.population)
    yield f"{_share(len(tried), box.size, is_sample)} choices of {names}"
    if (is_sample or len(tried) < box.size) and len(box.population) > 1:
        for at, axis in enumerate(box.population):
            count = len({population[at] for population in tried})
            yield f"{axis.name} {_share(count, len(axis.cells), axis.is_sample)}"


def _covered_axis(axis: Axis, count: int) -> str:
    if isinstance(axis, ListAxis):
        return f"{_share(count, len(axis.cells), axis.is_sample)} values"
    values, share = [*axis.edges, *axis.ends], _share(count, len(axis.cells), False)
    return f"{share} stretches from {min(values):.7g} to {max(values):.7g}"


def _share(count: int, whole: int, is_sample: bool) -> str:
    """Return how many were tried. Nobody knows how many values a strategy has."""
    if is_sample:
        return f"a sample of {count:,}"
    return f"all {whole:,}" if count == whole > 1 else f"{count:,} of {whole:,}"
