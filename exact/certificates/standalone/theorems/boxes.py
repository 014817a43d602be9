"""Sides that are open, closed or unbounded, and the signs of a polynomial on a box of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import product
from math import comb, lcm, prod
from typing import NamedTuple

from ...checker import limit, require
from ..arithmetic.multivariate import Monomial, Multivariate

Signs = frozenset[int]
ANY: Signs = frozenset([-1, 0, 1])
MAX_COEFFICIENTS = 1_000_000


class Side(NamedTuple):
    """An end of None is infinite."""

    lower: Fraction | None
    upper: Fraction | None
    includes_lower: bool = False
    includes_upper: bool = False

    @property
    def point(self) -> Fraction | None:
        return self.lower if self.lower == self.upper else None

    def holds(self, x: Fraction) -> bool:
        is_above = self.lower is None or (
            x >= self.lower if self.includes_lower else x > self.lower
        )
        is_below = self.upper is None or (
            x <= self.upper if self.includes_upper else x < self.upper
        )
        return is_above and is_below

    def cut(self, at: Fraction) -> tuple[Side, Side]:
        """The place of the cut goes to the upper part, unless it is the lower end."""
        require(self.holds(at) and self.point is None, "a cut is outside its side")
        is_first = at == self.lower
        return (
            Side(self.lower, at, self.includes_lower, is_first),
            Side(at, self.upper, not is_first, self.includes_upper),
        )

    def text(self, name: str) -> str:
        if self.point is not None:
            return f"{name} = {self.point}"
        lower = "-inf" if self.lower is None else self.lower
        upper = "inf" if self.upper is None else self.upper
        return f"{lower} <{'=' * self.includes_lower} {name} <{'=' * self.includes_upper} {upper}"


def parts_of(box: Sequence[Side], axis: int, at: Fraction) -> list[list[Side]]:
    return [[*box[:axis], part, *box[axis + 1 :]] for part in box[axis].cut(at)]


def sign_of(value: Fraction | int) -> int:
    return (value > 0) - (value < 0)


def times(factors: Iterable[Signs]) -> Signs:
    """The signs that a product can have."""
    signs = frozenset([1])
    for factor in factors:
        signs = frozenset(a * b for a in signs for b in factor)
    return signs


def plus(first: Signs, second: Signs) -> Signs:
    return frozenset().union(*(ANY if a * b < 0 else {a or b} for a in first for b in second))


def restricted(polynomial: Multivariate, values: Sequence[Fraction | None]) -> Multivariate:
    """With a number for each variable that has one."""
    terms: dict[Monomial, Fraction] = {}
    for monomial, value in polynomial.terms.items():
        pairs = list(zip(monomial, values, strict=True))
        key = tuple(n if x is None else 0 for n, x in pairs)
        terms[key] = terms.get(key, 0) + value * prod(x**n for n, x in pairs if x is not None)
    return Multivariate(polynomial.size, terms)


def bernstein_coefficients(
    polynomial: Multivariate, box: Sequence[Side]
) -> tuple[dict[Monomial, int], list[int]]:
    """Its Bernstein coefficients, up to positive factors, and its degree in each variable.

    Each variable is written as a function of t that runs through its side as t runs from 0 to
    infinity. With the denominators cleared, each term has the sign of its coefficient.
    """
    degrees = [max((m[axis] for m in polynomial.terms), default=0) for axis in range(len(box))]
    limit(prod(n + 1 for n in degrees), MAX_COEFFICIENTS, "the number of Bernstein coefficients")
    scale = lcm(*(value.denominator for value in polynomial.terms.values()))
    terms = {monomial: int(value * scale) for monomial, value in polynomial.terms.items()}
    for axis, (side, degree) in enumerate(zip(box, degrees, strict=True)):
        if degree:
            terms = _in_t(terms, axis, _images(side, degree))
    return terms, degrees


def bernstein_signs(polynomial: Multivariate, box: Sequence[Side]) -> Signs:
    """The signs that it can take, as far as its Bernstein coefficients show."""
    terms, degrees = bernstein_coefficients(polynomial, box)
    signs = frozenset(map(sign_of, terms.values()))
    if len(signs) != 1:
        return ANY if signs else frozenset([0])
    # At a closed end only the lowest or the highest power of t is left.
    for face in product(*map(_closed_ends, box, degrees)):
        if not any(all(n in (None, m[axis]) for axis, n in enumerate(face)) for m in terms):
            return signs | {0}
    return signs


def _in_t(terms: dict[Monomial, int], axis: int, images: list[list[int]]) -> dict[Monomial, int]:
    changed: dict[Monomial, int] = {}
    for monomial, value in terms.items():
        for power, factor in enumerate(images[monomial[axis]]):
            key = (*monomial[:axis], power, *monomial[axis + 1 :])
            changed[key] = changed.get(key, 0) + value * factor
    return {monomial: value for monomial, value in changed.items() if value}


def _images(side: Side, degree: int) -> list[list[int]]:
    """For x = (a + b t) / (d + e t), each power of x times (d + e t)^degree, in powers of t."""
    lower, upper = side[:2]
    d = lcm(*(end.denominator for end in (lower, upper) if end is not None))
    if lower is not None and upper is not None:
        a, b, e = int(lower * d), int(upper * d), d
    else:
        start = upper if lower is None else lower
        require(start is not None, "a side that is the whole line must be cut first")
        a, b, e = int((start or 0) * d), -d if lower is None else d, 0
    images = [[0] * (degree + 1) for _ in range(degree + 1)]
    for n, image in enumerate(images):
        for i, j in product(range(n + 1), range(degree - n + 1)):
            top = comb(n, i) * a ** (n - i) * b**i
            image[i + j] += top * comb(degree - n, j) * d ** (degree - n - j) * e**j
    return images


def _closed_ends(side: Side, degree: int) -> list[int | None]:
    """The power of t that is left at each. None stands for a side with no closed end."""
    at_upper = 0 if side.lower is None else degree
    ends: list[int | None] = [*[0] * side.includes_lower, *[at_upper] * side.includes_upper]
    return (degree and ends) or [None]
