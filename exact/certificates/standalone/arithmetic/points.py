"""Points with algebraic coordinates, and the exact values of functions there."""

from __future__ import annotations

from collections.abc import Sequence

from ...checker import (
    ZERO,
    AtRoot,
    CheckedPlace,
    CheckedRoot,
    Polynomial,
    Ratio,
    Real,
    count_roots,
    sturm,
)
from .functions import Function
from .ideals import Ideal
from .multivariate import Multivariate


class Point(CheckedPlace):
    """A point whose coordinates are polynomials in one root."""

    def __init__(self, root: CheckedRoot, images: Sequence[Polynomial], ideal: Ideal) -> None:
        """The point is one of the finitely many solutions of `ideal`."""
        self.root, self.images, self._ideal = root, images, ideal
        self._monomials = {(0,) * len(images): Polynomial([1])}

    def real(self, polynomial: Multivariate) -> Real:
        """Its value here. Any variable beyond the point's own is taken as 0."""
        value = Polynomial([])
        for monomial, coefficient in polynomial.resized(len(self.images)).terms.items():
            value += self._monomial(monomial) * Polynomial.of([coefficient])
        return AtRoot(value.in_lowest_terms(), self.root)

    def sign_of(self, polynomial: Multivariate) -> int:
        return self.sign(self.real(polynomial))

    def value(self, function: Function) -> Ratio | None:
        """None if it divides by 0 here."""
        if not all(map(self.sign_of, function.divisors)):
            return None
        top, bottom = self.real(function.numerator), self.real(function.denominator)
        return (top, bottom) if self.sign(bottom) > 0 else (ZERO - top, ZERO - bottom)

    def order(self, other: Point) -> int:
        """The sign of the first coordinate in which this point differs from another."""
        signs = (self._compare_along(other, axis) for axis in range(len(self.images)))
        return next(filter(None, signs), 0)

    def _compare_along(self, other: Point, axis: int) -> int:
        """Both coordinates are roots of one polynomial, so are equal if none other is as near."""
        first, second = (AtRoot(point.images[axis], point.root) for point in (self, other))
        bits, chain = 64, None
        while True:
            (a, b), (c, d) = first.bounds(bits), second.bounds(bits)
            if b < c or d < a:
                return 1 if d < a else -1
            chain = chain or sturm(self._ideal.eliminant(axis) * other._ideal.eliminant(axis))
            ends = min(a, c) - 1, max(b, d) + 1
            is_clear = all(chain[0].at(end, 1 << bits) for end in ends)
            if is_clear and count_roots(chain, *ends, 1 << bits) == 1:
                return 0
            bits *= 2

    def _monomial(self, exponents: tuple[int, ...]) -> Polynomial:
        so_far = [0] * len(exponents)
        value = self._monomials[tuple(so_far)]
        for variable, exponent in enumerate(exponents):
            for _ in range(exponent):
                so_far[variable] += 1
                if (key := tuple(so_far)) not in self._monomials:
                    higher = value * self.images[variable] % self.root.polynomial
                    self._monomials[key] = higher.in_lowest_terms()
                value = self._monomials[key]
        return value
