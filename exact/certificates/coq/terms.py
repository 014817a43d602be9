"""Formulas that are written out twice: for a reader of Coq, and as data for its checker."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import prod

from exact.certificates.standalone.arithmetic.functions import Function
from exact.certificates.standalone.arithmetic.multivariate import Multivariate

SUM, PRODUCT, POWER, ATOM = range(4)  # How tightly a text holds together.


def integer(value: int) -> str:
    return f"{value}" if value >= 0 else f"({value})"


def rational(value: Fraction) -> str:
    """Return the code of a number."""
    top = integer(value.numerator)
    return top if value.denominator == 1 else f"(Div {top} {value.denominator})"


class CoqTerm(Function):
    """A rational function that remembers how it was written.

    `code` is a `term` of signs.v, and `text` is the real number to which that evaluates. `below`
    has whatever it divides by, the innermost first. It `uses` some variables, by their names in
    the text, and is written as a line in all but the `curved` ones.
    """

    def __init__(
        self,
        value: Function,
        code: str,
        text: str = "",
        level: int = ATOM,
        parts: Iterable[CoqTerm] = (),
    ) -> None:
        self.numerator, self.factors, self.divisors = value.numerator, value.factors, value.divisors
        self.value = Function(value.numerator)  # Plain, so that its arithmetic writes nothing.
        self.value.factors, self.value.divisors = value.factors, value.divisors
        self.code, self.text, self.level = code, text, level
        self.below: dict[str, CoqTerm] = {}
        self.uses: set[str] = set()
        self.curved: set[str] = set()
        for part in parts:
            self.below |= part.below
            self.uses |= part.uses
            self.curved |= part.curved

    def operand(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"

    def constant(self, value: Fraction | int) -> CoqTerm:
        if value < 0:
            return -self.constant(-value)
        if value.denominator > 1:
            return self.constant(value.numerator) / self.constant(value.denominator)
        return CoqTerm(self.value.constant(value), str(value), str(value))

    def _joined(self, value: Function, name: str, sign: str, level: int, other: CoqTerm) -> CoqTerm:
        text = f"{self.operand(level)}{sign}{other.operand(level + 1)}"
        return CoqTerm(value, f"({name} {self.code} {other.code})", text, level, (self, other))

    def __add__(self, other: Function) -> CoqTerm:
        assert isinstance(other, CoqTerm)
        if "0" in (self.code, other.code):
            return other if self.code == "0" else self
        return self._joined(self.value + other.value, "Add", " + ", SUM, other)

    def __neg__(self) -> CoqTerm:
        return CoqTerm(-self.value, f"(Opp {self.code})", f"-{self.operand(ATOM)}", SUM, [self])

    def __sub__(self, other: Function) -> CoqTerm:
        assert isinstance(other, CoqTerm)
        if self.code == other.code == "1":
            return self.constant(0)
        if other.code == "0":
            return self
        return self._joined(self.value - other.value, "Sub", " - ", SUM, other)

    def __mul__(self, other: Function) -> CoqTerm:
        assert isinstance(other, CoqTerm)
        for one, rest in ((self, other), (other, self)):
            if one.code == "1" or (rest.code == "0" and not one.below):
                return rest
        product = self._joined(self.value * other.value, "Mul", " * ", PRODUCT, other)
        product.curved |= self.uses & other.uses
        return product

    def __truediv__(self, other: Function) -> CoqTerm:
        assert isinstance(other, CoqTerm)
        is_number = other.code.isdigit() and other.code != "0"
        if other.code == "1" or (self.code == "0" and is_number):
            return self
        quotient = self._joined(self.value / other.value, "Div", " / ", PRODUCT, other)
        quotient.curved |= other.uses
        quotient.below |= {} if is_number else {other.code: other}
        return quotient

    def __pow__(self, exponent: int) -> CoqTerm:
        if exponent == 1:
            return self
        if exponent < 0:
            return self.constant(1) / self**-exponent
        code, text = f"(Pow {self.code} {exponent})", f"{self.operand(ATOM)}^{exponent}"
        power = CoqTerm(self.value**exponent, code, text, POWER, [self])
        power.curved |= self.uses
        return power


def written(polynomial: Multivariate, variables: list[CoqTerm]) -> CoqTerm:
    """Return a polynomial as a sum of terms."""
    whole = variables[0].constant(0)
    for monomial, value in polynomial.terms.items():
        powers = (x**n for x, n in zip(variables, monomial, strict=True) if n)
        term = prod(powers, start=whole.constant(abs(value)))
        whole = whole + term if value > 0 else whole - term
    return whole
