"""Polynomials along a branch that are worked out only as far as a sign needs.

A few terms of a series show most signs, and cost far less than the whole polynomial.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cache

from exact.algebra.quotient import Element
from exact.algebra.series.puiseux import PuiseuxBranch

# These steer only the speed: what they leave open is decided on the whole polynomial.
_ORDERS = (1, 4, 16, 32, 64)


class Germ:
    """A polynomial that is worked out along a branch only as far as is needed.

    `at(order)` is a `TruncatedSeries`, and `at(None)` the polynomial itself.
    """

    def __init__(self, at: Callable[[int | None], Element]) -> None:
        self.at = cache(at)

    def __neg__(self) -> Germ:
        return self * -1

    def __add__(self, other: Element) -> Germ:
        return self._combine(other, operator.add)

    def __mul__(self, other: Element) -> Germ:
        return self._combine(other, operator.mul)

    __radd__ = __add__
    __rmul__ = __mul__

    def _combine(self, other: Element, operation: Callable[[Element, Element], Element]) -> Germ:
        return Germ(lambda order: operation(self.at(order), worked_out(other, order)))


def worked_out(value: Element, order: int | None = None) -> Element:
    """Return a germ at this order, or a constant as it is."""
    return value.at(order) if isinstance(value, Germ) else value


class GermPoint:
    """An `ExactPoint` that gives the signs of germs along a branch.

    Their series may hold t, which then stands for any bounded quantity.
    """

    def __init__(self, branch: PuiseuxBranch, *, exactly: bool) -> None:
        self._branch, self._exactly = branch, exactly

    def sign(self, polynomial: Element) -> int:
        """Return the sign. Unless the point works `exactly`, 0 means that it is not known."""
        if isinstance(polynomial, Germ):
            for order in _ORDERS:
                if series := polynomial.at(order):
                    is_known = series.leading.degrees()[1] == 0
                    return self._branch.leading_sign(series) if is_known else 0
            if not self._exactly:
                return 0
        return self._branch.sign(worked_out(polynomial))
