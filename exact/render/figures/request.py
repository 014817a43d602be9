"""What a user asks of a figure, checked, and the rational points at which it is sampled."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, cast

from matplotlib.axes import Axes

from exact.algebra.boxes.intervals import Interval
from exact.algebra.numbers.rationals import RationalLike, rational
from exact.errors import InputError, quoted, whole_number
from exact.model import notation
from exact.model.choice import Choice, choose, choose_path
from exact.model.ladder.options import Options, Parameters
from exact.model.observers.tables import STAYING
from exact.model.problem import Problem
from exact.options import OBSERVERS
from exact.parallel import Progress
from exact.render.latex.document import check_title

MAX_SAMPLES = 1000
MAX_RATIO = 10**30
SMALLEST_ERROR = Fraction(1, 10**30)
MODEL_OPTIONS = (
    *("model", "set", "ep", "er", "mutants", "vary", "vary_min", "vary_max", "quantity"),
    *OBSERVERS,
)
_TITLE_WIDTH = 70
_WIDE_AXIS = 50  # An axis whose ends have this ratio is logarithmic.
_DEFAULT_ERRORS = Fraction(1, 1000), Fraction(1, 5)


class PlotOptions(Choice, total=False):
    """The keyword arguments of `plot`. None means the default."""

    rule: str | None
    rules: str | Sequence[str] | None
    norm: str | None
    ratio: RationalLike | None
    quantity: str | None
    vary: str | None
    vary_min: RationalLike | None
    vary_max: RationalLike | None
    eps_min: RationalLike | None
    eps_max: RationalLike | None
    ratio_max: RationalLike | None
    min_cooperation: RationalLike | None
    samples: int | None
    title: str | None


class VariedAxis(NamedTuple):
    ends: tuple[Fraction, Fraction]
    values: list[Fraction]
    is_logarithmic: bool


@dataclass(frozen=True)
class Request:
    options: Mapping[str, Any]
    progress: Progress | None
    axes: Sequence[Axes] | None = None

    @property
    def model(self) -> Options:
        """The ladder's options that the user gave, or that the names imply."""
        options = notation.with_levels(self.value("rule", ""), self.value("norm", ""), self.options)
        given = {name: options.get(name) for name in Options.__annotations__}
        return cast(Options, {name: value for name, value in given.items() if value is not None})

    @property
    def parameters(self) -> Parameters:
        return Parameters.of(**self.model)

    @property
    def is_about_a_model(self) -> bool:
        """Whether it names one population, in terms that the paper's own figures do not have."""
        is_staying = notation.hyphenated(self.value("norm", "")) == STAYING
        return is_staying or any(map(self.has, MODEL_OPTIONS))

    @property
    def problem(self) -> Problem:
        return choose(*self._population, self._among(Choice))

    @property
    def path(self) -> Problem:
        """The problem, with a symbol for the parameter that varies."""
        return choose_path(
            *self._population, self._among(Choice) | {"vary": self.options.get("vary")}
        )

    @property
    def _population(self) -> tuple[str | None, str | None]:
        if self.has("model"):
            return self.options.get("rule"), self.options.get("norm")
        return self.value("rule", "gDisc"), self.value("norm", "image-scoring")

    def _among(self, kind: type) -> dict[str, Any]:
        return {name: self.options.get(name) for name in kind.__annotations__}

    def varied_axis(self, problem: Problem, default_samples: int) -> VariedAxis:
        """The whole range of the problem's symbol, unless an end is given."""
        (symbol,), count = problem.symbols, self.samples(default_samples)
        whole = problem.span(symbol)
        first, last = self._end("min"), self._end("max")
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
            return VariedAxis((lower, upper), log_spaced(start, stop, count), True)
        inner = (lower + (upper - lower) * Fraction(step, count) for step in range(1, count))
        return VariedAxis((lower, upper), [start, *inner, stop], False)

    def _end(self, side: str) -> Fraction | None:
        given = [name for name in (f"vary_{side}", f"eps_{side}") if self.has(name)]
        if len(given) > 1:
            raise InputError(f"vary-{side} and eps-{side} are the same end; give one")
        return rational(self.options[given[0]], given[0].replace("_", "-")) if given else None

    @property
    def title(self) -> str | None:
        """The user's own title, in which a dollar sign starts no formula."""
        if not self.has("title"):
            return None
        check_title(title := str(self.options["title"]))
        lines = (textwrap.fill(line, _TITLE_WIDTH) for line in title.splitlines())
        return "\n".join(lines).replace("$", r"\$")

    def has(self, name: str) -> bool:
        return self.options.get(name) is not None

    @property
    def rule(self) -> str:
        return notation.parse_rule(self.value("rule", "gDisc"), self.parameters.levels)

    @property
    def norm(self) -> str:
        return notation.parse_norm(self.value("norm", "image-scoring"), self.parameters.levels)

    @property
    def ratio_max(self) -> Fraction | None:
        if not self.has("ratio_max"):
            return None
        given = self.options["ratio_max"]
        ratio = rational(given, "ratio-max")
        if not Fraction(101, 100) <= ratio <= MAX_RATIO:
            raise InputError(f"ratio-max {quoted(given)} is outside 1.01 <= b/c <= 1e30")
        return ratio

    def samples(self, default: int) -> int:
        return whole_number(self.value("samples", default), "samples", 2, MAX_SAMPLES)

    def error_axis(self, default_samples: int) -> list[Fraction]:
        """The values of ε. It stands for each error rate that the user did not fix."""
        if self.has("ei") and self.has("ea"):
            raise InputError("this figure varies an error rate; fix ei or ea, not both")
        lower = rational(self.value("eps_min", _DEFAULT_ERRORS[0]), "eps-min")
        upper = rational(self.value("eps_max", _DEFAULT_ERRORS[1]), "eps-max")
        if not SMALLEST_ERROR <= lower < upper < 1:
            raise InputError(
                f"eps-min {quoted(lower)} and eps-max {quoted(upper)} "
                "are outside 1e-30 <= eps-min < eps-max < 1"
            )
        if 100 * upper < 101 * lower:
            raise InputError(f"eps-max {quoted(upper)} must be at least 1.01 times eps-min")
        return log_spaced(lower, upper, self.samples(default_samples))

    def value(self, name: str, default: Any) -> Any:
        return self.options[name] if self.has(name) else default


def log_spaced(lower: Fraction, upper: Fraction, count: int) -> list[Fraction]:
    """Both ends, and fractions of few digits between them, which are cheap to solve at."""
    step = (upper / lower) ** (1 / (count - 1))
    leeway = Fraction(min(max(step - 1, 1e-9), 1)) / 8
    ideal = (Fraction(lower * step**index) for index in range(1, count - 1))
    inner = {Interval(each * (1 - leeway), each * (1 + leeway)).simplest for each in ideal}
    return [lower, *sorted(point for point in inner if lower < point < upper), upper]
