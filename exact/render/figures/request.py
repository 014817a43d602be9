"""What a user asks of a figure, checked, and the rational points at which it is sampled."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from matplotlib.axes import Axes

from exact.algebra.boxes.intervals import Interval
from exact.algebra.numbers.rationals import RationalLike, rational
from exact.api.finite import FiniteOptions
from exact.errors import InputError, quoted, whole_number
from exact.model import notation
from exact.model.choice import Choice, choose, choose_path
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


class PlotOptions(Choice, FiniteOptions, total=False):
    """The keyword arguments of `plot`. None means the default."""

    rule: str | None
    rules: str | Sequence[str] | None
    norm: str | None
    ratio: RationalLike | None
    fixed_shares: bool | None
    statement: object
    box: object
    let: Mapping[str, object] | None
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


@dataclass(frozen=True)
class Request:
    """The options of one figure, and the user's own axes if it is to be drawn on those."""

    options: Mapping[str, Any]
    progress: Progress | None
    axes: Sequence[Axes] | None = None

    @property
    def is_about_a_model(self) -> bool:
        """Whether it names one population, in terms that the paper's own figures do not have."""
        return notation.hyphenated(self.value("norm", "")) == "staying" or any(
            map(self.has, MODEL_OPTIONS)
        )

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

    def value(self, name: str, default: Any) -> Any:
        return self.options[name] if self.has(name) else default


def log_spaced(lower: Fraction, upper: Fraction, count: int) -> list[Fraction]:
    """Return both ends, and fractions of few digits between them, which are cheap to solve at."""
    step = (upper / lower) ** (1 / (count - 1))
    leeway = Fraction(min(max(step - 1, 1e-9), 1)) / 8
    ideal = (Fraction(lower * step**index) for index in range(1, count - 1))
    inner = {Interval(each * (1 - leeway), each * (1 + leeway)).simplest for each in ideal}
    return [lower, *sorted(point for point in inner if lower < point < upper), upper]
