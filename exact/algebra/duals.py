"""Values with their derivatives, in balls. Equations over any ring then give their Jacobian."""

from __future__ import annotations

from collections.abc import Sequence

from flint import arb, arb_mat

from exact.algebra.quotient import Element, Quotient


class Dual:
    """A value with its derivatives. `slopes` is one row, with an entry for each variable."""

    __slots__ = ("slopes", "value")

    def __init__(self, value: arb, slopes: arb_mat) -> None:
        self.value, self.slopes = value, slopes

    def __add__(self, other: Element) -> Dual:
        if isinstance(other, Dual):
            return Dual(self.value + other.value, self.slopes + other.slopes)
        return Dual(self.value + other, self.slopes)

    def __mul__(self, other: Element) -> Dual:
        if isinstance(other, Dual):
            slopes = self.slopes * other.value + other.slopes * self.value
            return Dual(self.value * other.value, slopes)
        return Dual(self.value * other, self.slopes * arb(other))

    def __neg__(self) -> Dual:
        return self * -1

    def __sub__(self, other: Element) -> Dual:
        return self.__add__(-other)

    def __rsub__(self, other: Element) -> Dual:
        return (-self).__add__(other)

    def __pow__(self, exponent: int) -> Dual:
        if exponent < 0:
            return Dual(1 / self.value, self.slopes * (-1 / (self.value * self.value))) ** -exponent
        # Products, because FLINT gives no power of a ball around 0.
        return self * self ** (exponent - 1) if exponent else self * 0 + 1

    __radd__ = __add__
    __rmul__ = __mul__


def variables(values: Sequence[arb]) -> list[Dual]:
    """Return a dual for each value, with slope 1 by itself and 0 by the others."""
    size = len(values)
    return [
        Dual(value, arb_mat([[int(at == index) for at in range(size)]]))
        for index, value in enumerate(values)
    ]


def divided(function: Quotient, like: Dual) -> Dual:
    """Return the value of a quotient of duals or constants."""
    value: Dual = (like * 0 + function.denominator) ** -1 * function.numerator
    return value
