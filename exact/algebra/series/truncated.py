"""Truncated power series whose coefficients are algebraic numbers or functions on a curve.

A series is a polynomial in e, s and t. The powers of e from `order` on are unknown, and s and t
obey one polynomial relation. With a minimal polynomial in s as the relation the coefficients lie
in a number field; with a plane curve they are polynomial functions on that curve.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from exact.algebra.polynomials import PLANE
from exact.algebra.quotient import Element

SPACE = fmpq_mpoly_ctx.get(("e", "s", "t"))
E = SPACE.gen(0)
_MANY_TERMS = 100


def in_space(value: Element) -> fmpq_mpoly:
    """Return a constant, or a polynomial in some of e, s and t, as a polynomial in all three."""
    if isinstance(value, fmpq_mpoly):
        return value.project_to_context(SPACE)
    return SPACE.constant(value)


class SeriesRing:
    """The series that are known below e ** order."""

    def __init__(self, relation: fmpq_mpoly, order: int) -> None:
        self.order = order
        self._relation, self._unknown = in_space(relation), E**order

    def __call__(self, value: Element) -> TruncatedSeries:
        return self.reduce(in_space(value.known if isinstance(value, TruncatedSeries) else value))

    def reduce(self, polynomial: fmpq_mpoly) -> TruncatedSeries:
        """Return a polynomial as a series, cut off and reduced by the relation."""
        return TruncatedSeries(self, polynomial % self._unknown % self._relation)

    def product(self, first: fmpq_mpoly, second: fmpq_mpoly) -> TruncatedSeries:
        """Return the product of two polynomials as a series."""
        if min(len(first), len(second)) < _MANY_TERMS or first.degrees()[2] or second.degrees()[2]:
            return self.reduce(first * second)
        # Kronecker's substitution: in one variable, FLINT multiplies by fast Fourier transforms.
        width = int(first.degrees()[1] + second.degrees()[1]) + 1
        packed = _packed(first, width).mul_low(_packed(second, width), self.order * width)
        terms = ((divmod(at, width), value) for at, value in enumerate(packed.coeffs()) if value)
        return self.reduce(SPACE.from_dict({(*powers, 0): value for powers, value in terms}))


def _packed(polynomial: fmpq_mpoly, width: int) -> fmpq_poly:
    """Return a polynomial in e and s as one in s alone, with s ** width for e."""
    coefficients = [fmpq(0)] * ((int(polynomial.degrees()[0]) + 1) * width)
    for (in_e, in_s, _), value in polynomial.terms():
        coefficients[in_e * width + in_s] = value
    return fmpq_poly(coefficients)


class TruncatedSeries:
    """A member of a `SeriesRing`. It is true if any of its known terms is not zero."""

    __slots__ = ("known", "ring")

    def __init__(self, ring: SeriesRing, known: fmpq_mpoly) -> None:
        self.ring, self.known = ring, known

    def __bool__(self) -> bool:
        return not self.known.is_zero()

    def __eq__(self, other: object) -> bool:
        return bool(self.known == _known(other))

    def __neg__(self) -> TruncatedSeries:
        return TruncatedSeries(self.ring, -self.known)

    def __add__(self, other: Element) -> TruncatedSeries:
        return TruncatedSeries(self.ring, self.known + _known(other))

    def __sub__(self, other: Element) -> TruncatedSeries:
        return TruncatedSeries(self.ring, self.known - _known(other))

    def __rsub__(self, other: Element) -> TruncatedSeries:
        return TruncatedSeries(self.ring, other - self.known)

    def __mul__(self, other: Element) -> TruncatedSeries:
        if isinstance(other, TruncatedSeries):
            return self.ring.product(self.known, other.known)
        return TruncatedSeries(self.ring, self.known * other)

    def __pow__(self, exponent: int) -> TruncatedSeries:
        if exponent < 2:
            return self if exponent else self.ring(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    __radd__ = __add__
    __rmul__ = __mul__

    @property
    def valuation(self) -> int:
        """Return the lowest power of e that occurs, or the ring's order if none is known to."""
        return int(self.known.monomial(len(self.known) - 1)[0]) if self else self.ring.order

    @property
    def leading(self) -> fmpq_mpoly:
        """Return the coefficient of the lowest power of e."""
        return self.coefficient(self.valuation)

    def coefficient(self, power: int) -> fmpq_mpoly:
        """Return the coefficient of a power of e, as a polynomial in s and t."""
        return (self.known // E**power % E).project_to_context(PLANE)

    def terms(self) -> Iterator[tuple[int, fmpq_mpoly]]:
        """Yield each power of e that occurs, rising, with its coefficient."""
        rising = reversed(list(self.known.terms()))
        for power, terms in groupby(rising, key=lambda term: int(term[0][0])):
            yield power, PLANE.from_dict({powers[1:]: value for powers, value in terms})


def _known(value: Element) -> Element:
    return value.known if isinstance(value, TruncatedSeries) else value
