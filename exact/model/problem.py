"""The one type between models and questions.

A model builds a `Problem` and knows no question. A question takes a `Problem` and knows no model.
The equations work over any ring: numbers, balls, series, or polynomials in what is left to vary.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Protocol, Self

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import Inequality
from exact.errors import InputError, quoted
from exact.model.parameters import Free, Parameter, Value, assigned

if TYPE_CHECKING:
    from exact.model.simplex import Simplex
    from exact.syntax.formulas import Formula

ENDS = ("lower", "upper")
# An error that is likelier than this only swaps the meanings of its two outcomes.
GREATEST_ERROR = Fraction(1, 2)


class Unknown(NamedTuple):
    """`name` is also that of a quantity, and the range is closed."""

    name: str
    lower: Fraction = Fraction(0)
    upper: Fraction = Fraction(1)


class Quantity(NamedTuple):
    """A function of the unknowns. `label` names it in text, and results list it if `listed`."""

    name: str
    label: str
    latex: str
    listed: bool = True


class Steps(NamedTuple):
    """A model's formulas in their author's arrangement, for a derivation to show.

    Each may use the parameters, the unknowns and the `definitions` before it. `flow` has one for
    each unknown. `contests` has the residents' payoff minus each mutant's, in units of c and with
    `r` for b/c. `latex` has the symbols that the parameters and quantities do not give.
    """

    definitions: Mapping[str, Formula]
    flow: Sequence[Formula]
    contests: Mapping[str, Formula]
    latex: Mapping[str, str] = {}


class Guarded(Quotient):
    """A quotient from which factors may have been cancelled. It exists where no divisor is 0."""

    __slots__ = ("divisors",)

    def __init__(self, value: Quotient, divisors: Sequence[Element]) -> None:
        super().__init__(value.numerator, value.denominator)
        self.divisors = divisors


def divisors_of(*functions: Quotient) -> Iterator[Element]:
    """What must not vanish for these functions to have a value."""
    for function in functions:
        yield from function.divisors if isinstance(function, Guarded) else [function.denominator]


class State(ABC):
    """A model's equations, with ring elements in place of the parameters and the unknowns."""

    @property
    @abstractmethod
    def flow(self) -> Sequence[Quotient]:
        """The rate of change of each unknown. Its zeros are the equilibria."""

    @abstractmethod
    def quantity(self, name: str) -> Quotient: ...

    @abstractmethod
    def contest(self, mutant: str) -> Inequality:
        """The condition on b/c under which the residents earn more, given that the flow is 0.

        If it can divide by 0 in the domain, its two parts are `Guarded`, and so is the flow.
        """

    @property
    def bounds(self) -> Sequence[Quotient]:
        """What must not be negative, if the unknowns' ranges do not describe their domain."""
        return ()

    def contenders(self, mutants: Sequence[str], probe: Probe) -> Iterator[str]:
        """A hint for limits: the mutants that may matter, given what the probe says on the way."""
        return iter(mutants)


class Probe(Protocol):
    """What a limit knows about a branch of equilibria, in powers of a small quantity e."""

    def order(self, polynomial: Element) -> int:
        """The power of e with which a polynomial starts, unless it is 0 all along."""

    def repels(self, contest: Callable[[Any, Element], Inequality], order: int) -> bool:
        """Whether `contest(state, blur)` holds on the range so far, whatever blur = O(e^order)."""


class Kernel(Protocol):
    """A model's equations at given values of the parameters."""

    def __call__(self, unknowns: Sequence[Element], /) -> State: ...


@dataclass(frozen=True)
class Problem(ABC):
    """A population under study. It is immutable and can be sent to another process.

    `given` holds the values that were set, and the other parameters have their defaults.
    """

    given: Mapping[str, Value] = field(default_factory=dict, kw_only=True, hash=False)

    # A hint: there are many mutants, and no denominator comes near 0, so it pays to estimate
    # their contests in balls or series first.
    is_screened: ClassVar[bool] = False

    @property
    @abstractmethod
    def title(self) -> str: ...

    @property
    @abstractmethod
    def parameters(self) -> Sequence[Parameter]: ...

    @property
    @abstractmethod
    def unknowns(self) -> Sequence[Unknown]: ...

    @property
    @abstractmethod
    def quantities(self) -> Sequence[Quantity]:
        """Everything that has a name and a value at an equilibrium, the unknowns first."""

    @property
    @abstractmethod
    def mutants(self) -> Sequence[str]:
        """Those that stable residents must repel."""

    @abstractmethod
    def kernel(self, values: Mapping[str, Element]) -> Kernel:
        """The equations, with a ring element for each parameter."""

    @property
    def min_ratio(self) -> Fraction:
        """The b/c above which stable ranges lie."""
        return Fraction(1)

    @property
    def further_mutants(self) -> Sequence[str]:
        """Those that are reported apart from the stable range."""
        return ()

    def simplex(self, rules: str | Iterable[str] | None = None) -> Simplex:
        """The same model with these rules in one population, or else with all that it has."""
        raise InputError("these equations describe one population, so they have no shares of rules")

    @property
    def steps(self) -> Steps | None:
        """Without these, a derivation works out the flow, each quantity and each contest."""
        return None

    @property
    def usual_symbols(self) -> Mapping[str, str]:
        """The symbol for each parameter that stays one unless it is given."""
        return {each.name: each.name for each in self.parameters if not each.optional}

    def symbol(self, unknown: str) -> str:
        """What stands for an unknown in formulas."""
        return unknown

    def mutant_name(self, mutant: str) -> str:
        return mutant

    @property
    def repels_all(self) -> bool:
        """A hint for screening: every mutant, further ones too, loses at every equilibrium."""
        return False

    @property
    def likeliest_invaders(self) -> Sequence[str]:
        """A hint for screening: the mutants, with those first that most often invade."""
        return self.mutants

    @property
    def description(self) -> dict[str, Any]:
        """The model in plain JSON, without its values or the `name` by which it was asked for."""
        parts = {each.name: getattr(self, each.name) for each in fields(self)}
        return {
            key: part.tables() if hasattr(part, "tables") else part
            for key, part in parts.items()
            if key not in ("given", "name")
        }

    @property
    def stated(self) -> dict[str, Value]:
        """The values that results repeat."""
        return self.values

    @property
    def caveat(self) -> str:
        """A sentence on an assumption that a reader might not expect, for a heading."""
        return ""

    @property
    def setting(self) -> str:
        """The parameters' values, for a heading."""
        return ", ".join(f"{name} = {value}" for name, value in self.stated.items())

    @property
    def values(self) -> dict[str, Value]:
        return {each.name: self.given.get(each.name, each.default) for each in self.parameters}

    @property
    def symbols(self) -> list[str]:
        """Those that the parameters' values use."""
        free = (value.symbol for value in self.values.values() if isinstance(value, Free))
        return list(dict.fromkeys(free))

    def with_values(self, given: Mapping[str, Any], *, symbols: bool = False) -> Self:
        """The same problem at other values, which are checked. See `assigned`."""
        return replace(
            self, given={**self.given, **assigned(self.parameters, given, symbols=symbols)}
        )

    def at(self, point: Mapping[str, Fraction]) -> Self:
        """The same problem with numbers for these symbols."""
        fixed = {
            name: value.factor * point[value.symbol]
            for name, value in self.given.items()
            if isinstance(value, Free) and value.symbol in point
        }
        return self.with_values(fixed)

    def span(self, symbol: str) -> tuple[Fraction, Fraction]:
        """The ends of the open interval in which a symbol varies."""
        values, is_own = self.values, any(each.name == symbol for each in self.parameters)
        spans = [(Fraction(0), GREATEST_ERROR)] * (symbol == "eps" and not is_own)
        for parameter in self.parameters:
            if isinstance(value := values[parameter.name], Free) and value.symbol == symbol:
                lower, upper = parameter.span
                spans.append((lower / value.factor, upper / value.factor))
        lower, upper = max(span[0] for span in spans), min(span[1] for span in spans)
        if lower >= upper:
            raise InputError(f"the parameters that are set to {symbol} share no range")
        return lower, upper

    def bound(self, symbols: Mapping[str, Element] | None = None) -> Kernel:
        """The equations at this problem's values, with a ring element for each symbol."""
        return self.kernel(self.elements(symbols))

    def elements(self, symbols: Mapping[str, Element] | None = None) -> dict[str, Element]:
        return {
            name: (symbols or {})[value.symbol] * to_flint(value.factor)
            if isinstance(value, Free)
            else to_flint(value)
            for name, value in self.values.items()
        }

    def quantity(self, name: object, *, ends: bool = False) -> str:
        """The checked name of a quantity, or with `ends` of an end of the stable range."""
        names = [each.name for each in self.quantities] + list(ENDS) * ends
        alike = [each for each in names if each == name] or [
            each for each in names if each.lower() == str(name).lower()
        ]
        if len(alike) != 1:
            raise InputError(f"quantity {quoted(name)} must be one of {', '.join(names)}")
        if alike[0] in ENDS and not self.mutants:
            raise InputError(f"the model has no mutants, so its stable range has no {alike[0]} end")
        return alike[0]


class Case(NamedTuple):
    """One problem of a census, with its kernel.

    Cases with the same `flow_key` have one flow. Those with the same `mirror_key` differ only in
    their labels, so either all have a stable equilibrium or none has.
    """

    problem: Problem
    kernel: Kernel
    flow_key: str | None = None
    mirror_key: Hashable = None
