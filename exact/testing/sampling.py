"""The one sampler of scenarios, which varies any model's parameters over their ranges."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from hypothesis import assume
from hypothesis import strategies as st

from exact.algebra.numbers.rationals import rational
from exact.analysis.equilibria import equilibria_of
from exact.errors import InputError, quoted
from exact.model import parameters
from exact.model.parameters import Parameter, targets
from exact.model.problem import Problem
from exact.testing.boxes import Axis, BoxPoint, ListAxis, RangeAxis, ScenarioBox
from exact.testing.scenario import RATIO, ProblemScenario
from exact.testing.searching import between, sample, weighted

# The values that each fixed part may take: one, or a sample of a strategy.
Given: TypeAlias = Mapping[str, Sequence[Any]]

MARGIN = 1e-6
# How many populations a box may hold. Judging in two unknowns costs ten or twenty times more.
SAMPLE, PLANAR_SAMPLE = 256, 64

_MAX_RATIO, _MAX_THRESHOLD = 2.0**14, 1e15
_STEPS_FROM_A_THRESHOLD = (0.1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-9, 0.0)
# The exact value of a smaller float may have more digits than a parameter is allowed.
_TINY = 2.0**-600


class ModelSet(NamedTuple):
    """The models that a sampler ranges over: a single one, or a whole family.

    `example` is one of them, and has their parameters. `boxes` lists them. A function must take
    the `required` parts unless they are fixed, and may take the `optional` ones, which have these
    values where a scenario lacks them. `margin` is the default distance from the end of a range,
    and `narrowed` changes the range of some parameters. Hypothesis draws the `searched` parts
    from these strategies, and not from the boxes. The `hidden` parameters vary even though no
    function names them.
    """

    example: ProblemScenario
    boxes: Callable[["Sampler", Given], Iterable[ScenarioBox]]
    required: Sequence[str] = ()
    optional: Mapping[str, Any] = {}
    margin: float = MARGIN
    narrowed: Callable[[RangeAxis], RangeAxis] = lambda axis: axis
    searched: Mapping[str, st.SearchStrategy[Any]] = {}
    hidden: Collection[str] = ()

    @property
    def parameters(self) -> list[str]:
        """The names of the models' parameters, with `eps` if that can stand for two of them."""
        model = self.example.model
        own = [] if self.example.is_about_rest_points else list(model.values)
        own = [name for name in own if not (model.takes_ratio and name == parameters.RATIO)]
        return ["eps", *own] if {"ei", "ea"} <= {*own} and "eps" not in own else own


@dataclass(frozen=True)
class Sampler:
    """Draws scenarios in which the `varied` parts vary, and the `fixed` ones are as given.

    A fixed part is a value or a strategy. The systematic pass walks through `boxes()`, and
    Hypothesis draws from `strategy()`, which is made of the same boxes.
    """

    models: ModelSet
    varied: Collection[str]
    fixed: Mapping[str, Any]
    margin: float
    seed: int = 0

    def __post_init__(self) -> None:
        if not 0 < self.margin < 1 / 2:
            raise InputError(f"min_error {quoted(self.margin)} must lie between 0 and 1/2")

    def boxes(self) -> list[ScenarioBox]:
        """Return the boxes, with a sample in place of each fixed strategy."""
        given = {
            name: sample(part, self.seed) if is_strategy(part) else [part]
            for name, part in self.fixed.items()
        }
        return list(self.models.boxes(self, given))

    def strategy(self) -> st.SearchStrategy[ProblemScenario]:
        """Return a strategy for the scenarios. A bad value that is fixed is refused at once."""
        parts = {**self.models.searched, **self.fixed}
        drawn = {name: part for name, part in parts.items() if is_strategy(part)}
        for name in parts.keys() - drawn.keys() & {RATIO, *self.models.parameters}:
            self._read(name, parts[name])

        def in_boxes(values: Mapping[str, Any]) -> st.SearchStrategy[ProblemScenario]:
            given = {name: [value] for name, value in {**parts, **values}.items()}
            return st.one_of([_scenarios(box) for box in self.models.boxes(self, given)])

        return st.fixed_dictionaries(drawn).flatmap(in_boxes) if drawn else in_boxes({})

    def listed(self, name: str, values: Sequence[Any] | st.SearchStrategy[Any]) -> ListAxis:
        """Return the axis of a part that takes these values."""
        is_sample = is_strategy(values) or is_strategy(self.fixed.get(name))
        return ListAxis(name, values, self.seed, is_sample)

    def box(
        self,
        title: str,
        population: Sequence[ListAxis],
        member: Callable[[Mapping[str, Any]], ProblemScenario],
        given: Given,
        most: int,
        further: Sequence[Axis] = (),
    ) -> ScenarioBox:
        """Return the box of these populations, with an axis for each parameter that varies.

        `member` finds the model, given a value for each axis of `population` and `further`.
        """
        model, names = self.models.example.model, [*self.models.parameters, RATIO]
        axes: list[Axis] = []
        constants, varied = {}, {*self.varied, *self.models.hidden}
        taken = {*model.given, *(p.name for n in given if n in names for p in self._targets(n))}
        for name in names:
            if name in given:
                values = list(dict.fromkeys(self._read(name, each) for each in given[name]))
                if len(values) > 1:
                    axes.append(self.listed(name, values))
                else:
                    constants[name] = values[0]
            elif name in varied and taken.isdisjoint(p.name for p in self._targets(name)):
                axes.append(self._axis(name))

        def build(values: Mapping[str, Any]) -> ProblemScenario:
            return _at(member(values), {name: values[name] for name in names if name in values})

        return ScenarioBox(title, population, [*axes, *further], constants, build, most)

    def constants(self) -> dict[str, Any]:
        """Return the parts that do not vary, for the summary."""
        mentioned = {*self.varied, *self.fixed, *self.models.hidden}
        named = [name for name in self.models.parameters if name in mentioned]
        taken = {parameter.name for name in named for parameter in self._targets(name)}
        if RATIO in mentioned and self.models.example.model.takes_ratio:
            taken.add(parameters.RATIO)
        values = self.models.example.model.values.items()
        parts = {name: str(value) for name, value in values if name not in taken} | {**self.fixed}
        return {
            n: part for n, part in parts.items() if isinstance(part, str | float | int | Fraction)
        }

    def _targets(self, name: str) -> list[Parameter]:
        return [] if name == RATIO else targets(name, self.models.example.model.parameters)

    def _axis(self, name: str) -> RangeAxis:
        if name == RATIO:
            return _ratio_axis(float(self.models.example.model.min_ratio))
        return range_axis(name, self._targets(name)[0], self.margin, self.models.narrowed)

    def _read(self, name: str, given: Any) -> float:
        """Return the float that the function gets for a fixed value."""
        if isinstance(given, float) and 0 < abs(given) < _TINY:
            given = math.copysign(_TINY, given)
        if name != RATIO:
            parameter = self._targets(name)[0]
            return _float_within(parameter, parameter.checked(given, name))
        if rational(given, name) <= (least := self.models.example.model.min_ratio):
            raise InputError(f"ratio {quoted(given)} must be above {least}")
        return float(rational(given, name))


def one_model(example: ProblemScenario) -> ModelSet:
    """Return the set that holds just this model."""

    def boxes(sampler: Sampler, given: Given) -> list[ScenarioBox]:
        title = example.model.title
        most = SAMPLE if len(example.model.unknowns) == 1 else PLANAR_SAMPLE
        return [sampler.box(title, [ListAxis("model", [title])], lambda _: example, given, most)]

    model = example.model
    if not model.fixed_shares:
        return ModelSet(example, boxes)
    own = {*model.game.values, parameters.RATIO, *model.given}
    hidden = [name for name in model.values if name not in own]

    def narrowed(axis: RangeAxis) -> RangeAxis:
        # A share of 1 would leave nothing for the other parameters to divide.
        return replace(axis, ends=(0.0,)) if axis.name in hidden else axis

    shares = dict.fromkeys(model.fixed_shares)
    return ModelSet(example, boxes, optional=shares, narrowed=narrowed, hidden=hidden)


def is_strategy(part: object) -> bool:
    return isinstance(part, st.SearchStrategy)


@lru_cache(maxsize=256)  # An axis keeps its stretches and its strategy.
def range_axis(
    name: str,
    parameter: Parameter,
    margin: float,
    narrowed: Callable[[RangeAxis], RangeAxis] = lambda axis: axis,
) -> RangeAxis:
    """Return the axis for a parameter's range, under the name by which a function asks for it."""
    low, high = map(float, parameter.span)
    width = high - low
    axis = RangeAxis(
        name,
        low,
        high,
        simplest=low + width / 4,
        ordinary=(low + width / 10, high - width / 10),
        margin=max(margin * min(width, 1), 2 * math.ulp(max(-low, high))),
        ends=tuple(_float_within(parameter, e) for e in parameter.between or () if e in parameter),
    )
    return narrowed(axis)


@lru_cache(maxsize=16)
def _ratio_axis(least: float) -> RangeAxis:
    ordinary, most = (least + 0.5, least + 19), least - 1 + _MAX_RATIO
    return RangeAxis(RATIO, least, most, least + 1, ordinary, cut_off=True, geometric=True)


def _float_within(parameter: Parameter, value: Fraction) -> float:
    """Return the nearest float in the range. That to an end such as 1/10 may lie outside."""
    nearest = float(value)
    if Fraction(nearest) in parameter:
        return nearest
    return math.nextafter(nearest, float(sum(parameter.span) / 2))


def _at(member: ProblemScenario, values: dict[str, float]) -> ProblemScenario:
    """Return a model's scenario. A built-in one lists each error, and no feature that is off."""
    if member.built_in:
        if "eps" in values:
            values = dict.fromkeys(("ei", "ea"), values.pop("eps")) | values
        at_zero = [p.name for p in member.model.parameters if p.optional and not p.default]
        off = {*at_zero} - {"ei", "ea"}
        values = {name: value for name, value in values.items() if value or name not in off}
    return member.at(values)


def _scenarios(box: ScenarioBox) -> st.SearchStrategy[ProblemScenario]:
    """Draw a scenario from a box. b/c comes last, so that it can be put beside a threshold."""

    @st.composite
    def scenarios(draw: st.DrawFn) -> ProblemScenario:
        point = BoxPoint(box, {}).toward(draw(box.leanings))
        for axis in (*box.population, *box.parameters):
            if axis.name not in point.values and not (axis.name == RATIO and box.varies(RATIO)):
                point = point.moved(**{axis.name: draw(axis.strategy)})
        scenario = point.scenario()
        if box.varies(RATIO) and scenario.model.takes_ratio:
            ratios = _ratio_axis(float(scenario.model.min_ratio)).strategy
            scenario = replace(scenario, ratio=draw(ratios))
        assume(scenario.built_in or not scenario.is_refused)
        if box.varies(RATIO) and scenario.ratio is None:
            return replace(scenario, ratio=draw(_ratios(scenario.problem)))
        return scenario

    return scenarios()


def _ratios(problem: Problem) -> st.SearchStrategy[float]:
    """Draw a b/c above the model's least, most often on or beside an end of a stable range."""
    least, thresholds = float(problem.min_ratio), _thresholds(problem)
    by_magnitude = between(0.01, math.log(_MAX_RATIO)).map(math.exp)
    above_one = st.sampled_from((2.0, 4.0, 10.0, 100.0)) | by_magnitude
    anywhere = above_one.map(lambda ratio: ratio + (least - 1))
    beside = [
        ratio
        for step in _STEPS_FROM_A_THRESHOLD
        for threshold in thresholds
        for ratio in (threshold * (1 + step), threshold * (1 - step))
        if ratio > least
    ]
    return weighted((1, anywhere), (3, st.sampled_from(beside))) if beside else anywhere


def _thresholds(problem: Problem) -> list[float]:
    """Return the floats nearest to the ends of each stable range."""
    windows = [window for rest in equilibria_of(problem).points for window in rest.stable]
    ends = [end for window in windows for end in (window.lower, window.upper) if end is not None]
    return [float(end) for end in ends if problem.min_ratio < end < _MAX_THRESHOLD]
