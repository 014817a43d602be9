"""A formula as a tree, in its author's own arrangement."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from decimal import Context, Decimal
from enum import IntEnum
from fractions import Fraction
from functools import cached_property, reduce
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar, cast

from exact.syntax.mistakes import TextError, reported
from exact.syntax.sizes import MAX_DEGREE, Size
from exact.syntax.symbols import default_latex

if TYPE_CHECKING:
    import sympy

MAX_LENGTH = 10_000
MAX_NESTING = 60

T = TypeVar("T")


class Binding(IntEnum):
    """How tightly a piece of text holds together."""

    SUM = 0
    NEGATIVE = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


@dataclass(frozen=True)
class Ring:
    """What `Formula.evaluate` was given."""

    values: Mapping[str, Any]
    number: Callable[[Fraction], Any]
    divide: Callable[[Any, Any], Any]
    root: Callable[[Any], Any] | None


class Node(ABC):
    """A formula or a statement. Immutable, and equal to another only if both are arranged alike."""

    binding: ClassVar[int] = Binding.ATOM

    def __post_init__(self) -> None:
        if self.nesting > MAX_NESTING:
            raise TextError(f"it is nested more than {MAX_NESTING} deep, which is the limit")

    @property
    def parts(self) -> tuple["Node", ...]:
        return ()

    @cached_property
    def nesting(self) -> int:
        return max((part.nesting + 1 for part in self.parts), default=0)

    @property
    def names(self) -> frozenset[str]:
        return frozenset().union(*(part.names for part in self.parts))

    @property
    @abstractmethod
    def text(self) -> str:
        """Plain text that parses back to this tree."""

    @abstractmethod
    def latex(self, symbols: Mapping[str, str]) -> str:
        """A name that is not in `symbols` is shown as `default_latex` has it."""

    def nodes(self) -> Iterator["Node"]:
        """Yield itself and all that stands in it, each node before its own parts."""
        yield self
        for part in self.parts:
            yield from part.nodes()

    def mapped(self, change: Callable[[Any], "Node"]) -> Self:
        """Return a copy with a function applied to each node that stands directly in it."""

        def changed(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(map(changed, value))
            return change(value) if isinstance(value, Node) else value

        node: Any = self
        parts = {each.name: changed(getattr(node, each.name)) for each in fields(node)}
        return cast(Self, replace(node, **parts))

    def substituted(self, old: "Formula", new: "Formula") -> Self:
        """With one formula in place of another, wherever that stands."""
        if self == old:
            return cast(Self, new)
        return self.mapped(lambda part: part.substituted(old, new))

    def text_within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"

    def latex_within(self, binding: int, symbols: Mapping[str, str]) -> str:
        latex = self.latex(symbols)
        return latex if self.binding >= binding else rf"\left({latex}\right)"

    def __str__(self) -> str:
        return self.text


class Formula(Node):
    def evaluate(
        self,
        values: Mapping[str, T],
        number: Callable[[Fraction], T],
        divide: Callable[[T, T], T],
        root: Callable[[T], T] | None = None,
    ) -> T:
        """The value in any ring. Every division and negative power goes through `divide`.

        Every square root, which only a statement can have, goes through `root`.
        """
        return cast(T, self._value(Ring(values, number, divide, root)))

    def fraction(self, values: Mapping[str, Fraction] | None = None) -> Fraction:
        """Return the value, given a number for each name. It may raise `ZeroDivisionError`."""
        return self.evaluate(values or {}, Fraction, operator.truediv)

    def to_sympy(self, symbols: Mapping[str, "sympy.Expr"] | None = None) -> "sympy.Expr":
        """A name that is not in `symbols` becomes a plain `Symbol`."""
        import sympy

        values = {name: sympy.Symbol(name) for name in self.names} | dict(symbols or {})
        return self.evaluate(
            values,
            lambda value: sympy.Rational(*value.as_integer_ratio()),
            operator.truediv,
            sympy.sqrt,
        )

    def size(self, sizes: Mapping[str, Size] | None = None, *, where: str = "formula") -> Size:
        """Bounds on the expansion, or an `InputError` if they pass a limit.

        `sizes` holds the names that stand for other formulas, and the rest are variables.
        """
        with reported(where):
            return self._size(sizes or {})

    @abstractmethod
    def _value(self, ring: Ring) -> Any: ...

    @abstractmethod
    def _size(self, sizes: Mapping[str, Size]) -> Size: ...


@dataclass(frozen=True)
class Number(Formula):
    """A whole number or a decimal, without a sign. 1/3 is a `Division`."""

    value: Fraction

    @property
    def text(self) -> str:
        top, bottom = self.value.as_integer_ratio()
        enough_digits = Context(prec=top.bit_length() + bottom.bit_length())
        return f"{enough_digits.divide(Decimal(top), Decimal(bottom)):f}"

    def latex(self, symbols: Mapping[str, str]) -> str:
        return self.text

    def _value(self, ring: Ring) -> Any:
        return ring.number(self.value)

    def _size(self, sizes: Mapping[str, Size]) -> Size:
        return Size.of_number(self.value)


@dataclass(frozen=True)
class Name(Formula):
    name: str

    @property
    def names(self) -> frozenset[str]:
        return frozenset([self.name])

    @property
    def text(self) -> str:
        return self.name

    def latex(self, symbols: Mapping[str, str]) -> str:
        return symbols.get(self.name) or default_latex(self.name)

    def _value(self, ring: Ring) -> Any:
        return ring.values[self.name]

    def _size(self, sizes: Mapping[str, Size]) -> Size:
        return sizes.get(self.name) or Size.of_variable(self.name)


@dataclass(frozen=True)
class Negative(Formula):
    operand: Formula
    binding = Binding.NEGATIVE

    @property
    def parts(self) -> tuple[Formula, ...]:
        return (self.operand,)

    @property
    def text(self) -> str:
        return "-" + self.operand.text_within(Binding.PRODUCT)

    def latex(self, symbols: Mapping[str, str]) -> str:
        return "-" + self.operand.latex_within(Binding.PRODUCT, symbols)

    def _value(self, ring: Ring) -> Any:
        return ring.number(Fraction(0)) - self.operand._value(ring)

    def _size(self, sizes: Mapping[str, Size]) -> Size:
        return self.operand._size(sizes)


@dataclass(frozen=True)
class Sum(Formula):
    """Two terms or more. One that is subtracted is a `Negative`."""

    terms: tuple[Formula, ...]
    binding = Binding.SUM

    @property
    def parts(self) -> tuple[Formula, ...]:
        return self.terms

    @property
    def text(self) -> str:
        return _with_signs([term.text_within(Binding.NEGATIVE) for term in self.terms])

    def latex(self, symbols: Mapping[str, str]) -> str:
        return _with_signs([term.latex_within(Binding.NEGATIVE, symbols) for term in self.terms])

    def _value(self, ring: Ring) -> Any:
        total = self.terms[0]._value(ring)
        for term in self.terms[1:]:
            if isinstance(term, Negative):
                total = total - term.operand._value(ring)
            else:
                total = total + term._value(ring)
        return total

    def _size(self, sizes: Mapping[str, Size]) -> Size:
        return Size.of_sum([term._size(sizes) for term in self.terms], origin=self.text)


def _with_signs(terms: list[str]) -> str:
    later = (f"- {term[1:]}" if term.startswith("-") else f"+ {term}" for term in terms[1:])
    return " ".join([terms[0], *later])


@dataclass(frozen=True)
class Product(Formula):
    """Two factors or more."""

    factors: tuple[Formula, ...]
    binding = Binding.PRODUCT

    @property
    def parts(self) -> tuple[Formula, ...]:
        return self.factors

    @property
    def text(self) -> str:
        first, *later = self.factors
        opening = first.text if isinstance(first, Division) else first.text_within(Binding.POWER)
        return "*".join([opening, *(factor.text_within(Binding.POWER) for factor in later)])

    def latex(self, symbols: Mapping[str, str]) -> str:
        latex = ""
        for factor in self.factors:
            is_fraction = isinstance(factor, Division)
            piece = factor.latex_within(Binding.PRODUCT if is_fraction else Binding.POWER, symbols)
            if latex and (piece[0].isdigit() or (is_fraction and latex[-1].isdigit())):
                latex += r" \cdot "
            elif latex:
                latex += r" \, " if piece.startswith(r"\mathrm") or latex[-1] == "}" else " "
            latex += piece
        return latex

    def _value(self, ring: Ring) -> Any:
        return reduce(operator.mul, (factor._value(ring) for factor in self.factors))

    def _size(self, sizes: Mapping[str, Size]) -> Size:
        return Size.of_product([factor._size(sizes) for factor in self.factors])


@dataclass(frozen=True)
class Division(Formula):
    top: Formula
    bottom: Formula
    binding = Binding.PRODUCT

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.bottom == Number(Fraction(0)):
            raise TextError("this divides by zero")

    @property
    def parts(self) -> tuple[Formula, ...]:
        return self.top, self.bottom

    @property
    def text(self) -> str:
        return f"{self.top.text_within(Binding.PRODUCT)}/{self.bottom.text_within(Binding.POWER)}"

    def latex(self, symbols: Mapping[str, str]) -> str:
        return rf"\frac{{{self.top.latex(symbols)}}}{{{self.bottom.latex(symbols)}}}"

    def _value(self, ring: Ring) -> Any:
        return ring.divide(self.top._value(ring), self.bottom._value(ring))

    def _size(self, sizes: Mapping[str, Size]) -> Size:
        return Size.of_product([self.top._size(sizes), self.bottom._size(sizes) ** -1])


@dataclass(frozen=True)
class Power(Formula):
    base: Formula
    exponent: int
    binding = Binding.POWER

    def __post_init__(self) -> None:
        super().__post_init__()
        if abs(self.exponent) > MAX_DEGREE:
            raise TextError(f"an exponent must be from -{MAX_DEGREE} to {MAX_DEGREE}")

    @property
    def parts(self) -> tuple[Formula, ...]:
        return (self.base,)

    @property
    def text(self) -> str:
        exponent = f"({self.exponent})" if self.exponent < 0 else self.exponent
        return f"{self.base.text_within(Binding.ATOM)}^{exponent}"

    def latex(self, symbols: Mapping[str, str]) -> str:
        base = self.base.latex_within(Binding.ATOM, symbols)
        if isinstance(self.base, Name) and ("^" in base or "'" in base):
            base = rf"\left({base}\right)"
        return f"{base}^{{{self.exponent}}}"

    def _value(self, ring: Ring) -> Any:
        base, one = self.base._value(ring), ring.number(Fraction(1))
        # The power 0 still goes through the base, which may have no value.
        power = base ** abs(self.exponent) if self.exponent else base - base + one
        return ring.divide(one, power) if self.exponent < 0 else power

    def _size(self, sizes: Mapping[str, Size]) -> Size:
        return self.base._size(sizes) ** self.exponent


@dataclass(frozen=True)
class SquareRoot(Formula):
    """The square root that is not negative."""

    radicand: Formula

    @property
    def parts(self) -> tuple[Formula, ...]:
        return (self.radicand,)

    @property
    def text(self) -> str:
        return f"sqrt({self.radicand.text})"

    def latex(self, symbols: Mapping[str, str]) -> str:
        return rf"\sqrt{{{self.radicand.latex(symbols)}}}"

    def _value(self, ring: Ring) -> Any:
        if ring.root is None:
            raise TypeError(f"{self.text} needs a `root` to be evaluated")
        return ring.root(self.radicand._value(ring))

    def _size(self, sizes: Mapping[str, Size]) -> Size:
        # A root is a new variable, with an equation that holds the radicand.
        self.radicand._size(sizes)
        return Size.of_variable(self.text)


def sum_of(terms: list[Formula]) -> Formula:
    return terms[0] if len(terms) == 1 else Sum(tuple(terms))


def product_of(factors: list[Formula]) -> Formula:
    return factors[0] if len(factors) == 1 else Product(tuple(factors))


def difference(first: Formula, *others: Formula) -> Formula:
    return sum_of([first, *map(Negative, others)])


ZERO, ONE = Number(Fraction(0)), Number(Fraction(1))
