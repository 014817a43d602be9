"""Named parameters, their ranges, and the values that users give them."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from typing import Any, NamedTuple, Self, TypeAlias

from exact.algebra.numbers.rationals import RationalLike, plain, rational, to_flint
from exact.algebra.quotient import Element
from exact.errors import InputError, quoted

# The name of b/c in formulas.
RATIO = "r"
# An error that is likelier than this only swaps the meanings of its two outcomes.
GREATEST_ERROR = Fraction(1, 2)
# A parameter with no upper end is varied up to this far above its lower end.
_REACH = 99

_SYMBOL = re.compile(r"[^\W\d_]\w{0,39}")
_NOT_SYMBOLS = ("inf", "infinity", "nan")


class Free(NamedTuple):
    """The value of a parameter that is left to vary: a multiple of a symbol."""

    symbol: str
    factor: Fraction = Fraction(1)

    def __str__(self) -> str:
        return self.symbol if self.factor == 1 else f"{self.factor}*{self.symbol}"


Value: TypeAlias = Fraction | Free


@dataclass(frozen=True)
class Parameter:
    """A parameter of a model. `between` holds the ends of its range, if it has one.

    An `optional` one is a feature that is off by default, so it is a symbol only on request. One
    with a `floor` takes any value above that. One with a message `if_missing` must be given a
    value or a range, and its default is only a sample.
    """

    name: str
    default: Fraction
    latex: str
    between: tuple[Fraction, Fraction] | None = None
    includes_lower: bool = True
    includes_upper: bool = True
    optional: bool = False
    hint_at_lower: str = ""
    floor: Fraction | None = None
    if_missing: str = ""

    def __contains__(self, value: Fraction) -> bool:
        if self.between is None:
            return self.floor is None or value > self.floor
        lower, upper = self.between
        if value in self.between:
            return self.includes_lower if value == lower else self.includes_upper
        return lower < value < upper

    def checked(self, given: RationalLike, typed_as: str | None = None) -> Fraction:
        """Return a user's value as a fraction, if it is in the range."""
        if self.floor is not None:
            return check_ratio(given, self.floor)
        name = typed_as or self.name.replace("_", "-")
        value = rational(given, name)
        if self.between is None or value in self:
            return value
        lower, upper = self.between
        above, below = ("<=" if end else "<" for end in (self.includes_lower, self.includes_upper))
        limits = f"{lower} {above} {name} {below} {upper}"
        hint = self.hint_at_lower if value == lower else ""
        raise InputError(f"{name} {quoted(given)} is outside {limits}{hint}")

    @property
    def span(self) -> tuple[Fraction, Fraction]:
        """The interval in which to vary it: its range, or 0 to 1, or past a larger default."""
        if self.floor is not None:
            return self.floor, self.floor + _REACH
        if self.between is not None:
            return self.between
        reach = 2 * self.default
        return min(reach, Fraction(0)), reach if self.default > 1 else Fraction(1)


@dataclass(frozen=True)
class Parametrised(ABC):
    """A model with values for its parameters. It is immutable and can go to another process.

    `given` holds the values that were set, and the other parameters have their defaults.
    """

    given: Mapping[str, Value] = field(default_factory=dict, kw_only=True, hash=False)

    @property
    @abstractmethod
    def title(self) -> str: ...

    @property
    @abstractmethod
    def parameters(self) -> Sequence[Parameter]: ...

    @property
    def min_ratio(self) -> Fraction:
        """The number that b/c must exceed."""
        return Fraction(1)

    @property
    def values(self) -> dict[str, Value]:
        """The value of every parameter."""
        return {each.name: self.given.get(each.name, each.default) for each in self.parameters}

    @property
    def stated(self) -> dict[str, Value]:
        """The values that results repeat."""
        return self.values

    @property
    def setting(self) -> str:
        """The parameters' values, for a heading."""
        return ", ".join(f"{name} = {value}" for name, value in self.stated.items())

    @property
    def caveat(self) -> str:
        """A sentence on an assumption that a reader might not expect, for a heading."""
        return ""

    @property
    def recorded(self) -> Mapping[str, Any]:
        """What JSON has under `parameters`."""
        return self.stated

    @property
    def labels(self) -> dict[str, Any]:
        """What results say about the model, by the names of their fields, such as `norm`."""
        return {"parameters": self.stated}

    @property
    def description(self) -> dict[str, Any]:
        """The model in plain JSON, without its values or the `name` by which it was asked for."""
        parts = {each.name: getattr(self, each.name) for each in fields(self) if each.compare}
        return {
            key: part.tables() if hasattr(part, "tables") else part
            for key, part in parts.items()
            if key not in ("given", "name")
        }

    @property
    def symbols(self) -> list[str]:
        """The symbols that stand in the parameters' values."""
        free = (value.symbol for value in self.values.values() if isinstance(value, Free))
        return list(dict.fromkeys(free))

    @property
    def usual_symbols(self) -> Mapping[str, str]:
        """The symbol for each parameter that stays one in formulas unless it is given."""
        return {each.name: each.name for each in self.parameters if not each.optional}

    def with_values(self, given: Mapping[str, Any], *, symbols: bool = False) -> Self:
        """Return the same model at other values, which are checked. See `assigned`."""
        return replace(
            self, given={**self.given, **assigned(self.parameters, given, symbols=symbols)}
        )

    def at(self, point: Mapping[str, Fraction]) -> Self:
        """Return the same model with numbers for these symbols."""
        fixed = {
            name: value.factor * point[value.symbol]
            for name, value in self.given.items()
            if isinstance(value, Free) and value.symbol in point
        }
        return self.with_values(fixed)

    def span(self, symbol: str) -> tuple[Fraction, Fraction]:
        """Return the ends of the open interval in which a symbol varies."""
        values = self.values
        spans = [(Fraction(0), GREATEST_ERROR)] if symbol == "eps" and "eps" not in values else []
        for parameter in self.parameters:
            if isinstance(value := values[parameter.name], Free) and value.symbol == symbol:
                lower, upper = parameter.span
                spans.append((lower / value.factor, upper / value.factor))
        lower, upper = max(span[0] for span in spans), min(span[1] for span in spans)
        if lower >= upper:
            raise InputError(f"the parameters that are set to {symbol} share no range")
        return lower, upper

    def elements(self, symbols: Mapping[str, Element] | None = None) -> dict[str, Element]:
        """Return each parameter's value in a ring, given an element of it for each symbol."""
        return {
            name: (symbols or {})[value.symbol] * to_flint(value.factor)
            if isinstance(value, Free)
            else to_flint(value)
            for name, value in self.values.items()
        }


def chance(name: str, latex: str, default: Fraction = Fraction(0), **details: Any) -> Parameter:
    return Parameter(name, default, latex, (Fraction(0), Fraction(1)), **details)


def targets(name: str, parameters: Sequence[Parameter]) -> list[Parameter]:
    """Return the parameters that a name sets.

    Unless a model has its own `eps`, that is ei and ea.
    """
    known = {parameter.name: parameter for parameter in parameters}
    if (spelled := name.replace("-", "_")) in known:
        return [known[spelled]]
    if name == "eps" and {"ei", "ea"} <= known.keys():
        return [known["ea"], known["ei"]]
    others = f"its parameters are {', '.join(known)}" if known else "it has none at all"
    raise InputError(f"the model has no parameter {quoted(name)}; {others}")


def assigned(
    parameters: Sequence[Parameter], given: Mapping[str, Any], *, symbols: bool = False
) -> dict[str, Value]:
    """Return the checked values that were given. With `symbols`, a name is a value too."""
    values: dict[str, Value] = {}
    for name in sorted(given, key=lambda name: name == "eps"):  # ei and ea each override eps.
        if (value := given[name]) is None:
            continue
        free = _as_free(value) if symbols else None
        if free is None:
            rational(value, name.replace("_", "-"))  # Even one that is overridden must be a number.
        for parameter in targets(name, parameters):
            if parameter.name not in values:
                values[parameter.name] = free or parameter.checked(value, name.replace("_", "-"))
    return values


def _as_free(value: object) -> Free | None:
    if isinstance(value, Free):
        return value
    if not isinstance(value, str) and not getattr(value, "is_Symbol", False):
        return None
    name = plain(str(value))
    return Free(name) if _SYMBOL.fullmatch(name) and name.lower() not in _NOT_SYMBOLS else None


def reject_unknown(options: Iterable[str], allowed: type) -> None:
    """Refuse a misspelt keyword, which must not fall back silently on the default."""
    names = allowed.__annotations__
    for name in options:
        if name not in names:
            raise TypeError(f"unexpected option {name!r}; the options are {', '.join(names)}")


def probability(value: RationalLike | None, name: str, *, below_one: bool = False) -> Fraction:
    """Return a probability that defaults to 0."""
    return chance(name, "", includes_upper=not below_one).checked(0 if value is None else value)


def check_slope(given: RationalLike) -> Fraction:
    if (slope := rational(given, "ei-per-ea")) < 0:
        raise InputError(f"ei-per-ea {quoted(given)} must be 0 or more")
    return slope


def check_ratio(value: RationalLike, floor: Fraction = Fraction(1)) -> Fraction:
    """Return a b/c, in a model whose ranges start at `floor`."""
    ratio = rational(value, "ratio")
    if ratio <= floor:
        reason = "0 < c < b" if floor == 1 else "that is the model's min_ratio"
        raise InputError(f"ratio {quoted(value)} must be above {floor}: it is b/c, and {reason}")
    return ratio


# The errors that players and observers make, as parameters of the built-in models.


DEFAULT_ERROR = Fraction(1, 50)

IMPLEMENTATION = chance("ei", r"\epsilon_{\mathrm{i}}", DEFAULT_ERROR, includes_upper=False)
ASSESSMENT = chance(
    "ea",
    r"\epsilon_{\mathrm{a}}",
    DEFAULT_ERROR,
    includes_lower=False,
    includes_upper=False,
    hint_at_lower="; for the error-free case use `exact limit`",
)
PERCEPTION = chance("ep", r"\epsilon_{\mathrm{p}}", optional=True)
RECIPIENT = chance("er", r"\epsilon_{\mathrm{r}}", optional=True)
