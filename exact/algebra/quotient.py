"""Fractions and probability vectors over any ring.

An equation written with these runs unchanged on sympy symbols, FLINT polynomials and truncated
series. Nothing cancels unless asked to, because a gcd costs far more than a product.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import starmap
from operator import mul
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_poly

# A member of whichever commutative ring the caller works in.
Element: TypeAlias = Any


def total(terms: Iterable[Element]) -> Element:
    """Return the sum, without the cost of starting from the integer 0."""
    iterator = iter(terms)
    return sum(iterator, next(iterator, 0))


def dot(left: Sequence[Element], right: Sequence[Element]) -> Element:
    return total(starmap(mul, zip(left, right, strict=True)))


def _cancel(elements: Sequence[Element]) -> Sequence[Element]:
    """Return the elements without their common factor, in rings where finding it is cheap."""
    if not all(isinstance(element, fmpq_mpoly) for element in elements):
        return elements
    common = elements[-1]
    for element in elements[:-1]:
        common = common.gcd(element)
    return elements if common.is_constant() else [element / common for element in elements]


class Quotient:
    """A numerator over a denominator, with no cancelling unless it is asked for."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: Element, denominator: Element = 1) -> None:
        self.numerator = numerator
        self.denominator = denominator

    def __repr__(self) -> str:
        return f"Quotient({self.numerator}, {self.denominator})"

    def __add__(self, other: Element) -> Quotient:
        if not isinstance(other, Quotient):
            return Quotient(self.numerator + other * self.denominator, self.denominator)
        if self.denominator == other.denominator:
            return Quotient(self.numerator + other.numerator, self.denominator)
        return Quotient(
            self.numerator * other.denominator + other.numerator * self.denominator,
            self.denominator * other.denominator,
        )

    def __neg__(self) -> Quotient:
        return Quotient(-self.numerator, self.denominator)

    def __sub__(self, other: Element) -> Quotient:
        return self.__add__(-other)

    def __rsub__(self, other: Element) -> Quotient:
        return (-self).__add__(other)

    def __mul__(self, other: Element) -> Quotient:
        if not isinstance(other, Quotient):
            return Quotient(self.numerator * other, self.denominator)
        return Quotient(self.numerator * other.numerator, self.denominator * other.denominator)

    def __truediv__(self, other: Quotient) -> Quotient:
        return Quotient(self.numerator * other.denominator, self.denominator * other.numerator)

    def __pow__(self, exponent: int) -> Quotient:
        top, bottom = self.numerator ** abs(exponent), self.denominator ** abs(exponent)
        return Quotient(top, bottom) if exponent >= 0 else Quotient(bottom, top)

    __radd__ = __add__
    __rmul__ = __mul__

    def reduced(self) -> Quotient:
        """Return it without common factors, as far as the ring has a cheap gcd."""
        return Quotient(*_cancel((self.numerator, self.denominator)))

    def normalised(self) -> Quotient:
        """Return it reduced, with 1 or −1 as the denominator or as its leading coefficient.

        Use it at each step of a chain of formulas, where a common constant would otherwise square
        from one step to the next, as would a common factor.
        """
        top, bottom = _cancel((self.numerator, self.denominator))
        if isinstance(top, fmpq_poly) and isinstance(bottom, fmpq_poly):
            common = top.gcd(bottom)
            top, bottom = top // common, bottom // common
        is_polynomial = isinstance(bottom, fmpq_poly | fmpq_mpoly)
        lead = bottom.leading_coefficient() if is_polynomial else bottom
        if not isinstance(lead, int | fmpq) or lead in (0, 1, -1):
            return Quotient(top, bottom)
        scale = 1 / abs(fmpq(lead))
        return Quotient(top * scale, bottom * scale)


class Guarded(Quotient):
    """A quotient from which factors may have been cancelled. It exists where no divisor is 0."""

    __slots__ = ("divisors",)

    def __init__(self, value: Quotient, divisors: Sequence[Element]) -> None:
        super().__init__(value.numerator, value.denominator)
        # FLINT's polynomials cannot be hashed, so only repeats of one object are dropped.
        self.divisors = list({id(each): each for each in divisors}.values())


def divisors_of(*functions: Quotient) -> Iterator[Element]:
    """Yield what must not vanish for these functions to have a value."""
    for function in functions:
        yield from function.divisors if isinstance(function, Guarded) else [function.denominator]


class Shares(NamedTuple):
    """The vector weights / total. One common denominator keeps degrees low."""

    weights: Sequence[Element]
    total: Element

    def mean(self, values: Sequence[Element]) -> Quotient:
        return Quotient(dot(self.weights, values), self.total)

    def entries(self) -> list[Quotient]:
        return [Quotient(weight, self.total) for weight in self.weights]

    def blend(self, share: Quotient, other: Shares) -> Shares:
        """Return share · self + (1 − share) · other."""
        mine = share.numerator * other.total
        theirs = (share.denominator - share.numerator) * self.total
        weights = [mine * a + theirs * b for a, b in zip(self.weights, other.weights, strict=True)]
        *weights, whole = _cancel([*weights, share.denominator * self.total * other.total])
        return Shares(weights, whole)
