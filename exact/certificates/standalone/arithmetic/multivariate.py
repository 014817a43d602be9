"""Polynomials in several variables, with rational coefficients."""

from __future__ import annotations

from bisect import insort
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from operator import add, ge, sub

from ...checker import limit

Monomial = tuple[int, ...]  # The exponent of each variable.
Box = Sequence[tuple[Fraction, Fraction]]  # A closed range for each variable.

MAX_PRODUCTS, MAX_BITS, MAX_DEGREE = 200_000, 200_000, 1000


def rank(monomial: Monomial) -> tuple[int, list[int]]:
    """The graded reverse lexicographic order."""
    return sum(monomial), [-exponent for exponent in reversed(monomial)]


def divides(small: Monomial, large: Monomial) -> bool:
    return all(map(ge, large, small))


class Multivariate:
    """Immutable. Its variables are numbered from 0 to `size` - 1."""

    def __init__(self, size: int, terms: Mapping[Monomial, Fraction]) -> None:
        self.size = size
        self.terms = {monomial: value for monomial, value in terms.items() if value}

    @staticmethod
    def variables(size: int) -> list[Multivariate]:
        units = (tuple(int(i == j) for j in range(size)) for i in range(size))
        return [Multivariate(size, {unit: Fraction(1)}) for unit in units]

    def constant(self, value: Fraction | int) -> Multivariate:
        """In the same variables."""
        return Multivariate(self.size, {(0,) * self.size: Fraction(value)})

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Multivariate) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms))

    def __add__(self, other: Multivariate) -> Multivariate:
        terms = dict(self.terms)
        for monomial, value in other.terms.items():
            terms[monomial] = terms.get(monomial, 0) + value
        return Multivariate(self.size, terms)

    def __sub__(self, other: Multivariate) -> Multivariate:
        return self + other.scaled(-1)

    def __mul__(self, other: Multivariate) -> Multivariate:
        limit(len(self.terms) * len(other.terms), MAX_PRODUCTS, "the number of terms in a product")
        limit(self.bits + other.bits, MAX_BITS, "the number of bits in a coefficient")
        limit(self.degree + other.degree, MAX_DEGREE, "the degree of a product")
        terms: dict[Monomial, Fraction] = {}
        for first, a in self.terms.items():
            for second, b in other.terms.items():
                monomial = tuple(map(add, first, second))
                terms[monomial] = terms.get(monomial, 0) + a * b
        return Multivariate(self.size, terms)

    def __pow__(self, exponent: int) -> Multivariate:
        power = self.constant(1)
        for _ in range(exponent):
            power *= self
        return power

    def scaled(self, factor: Fraction | int) -> Multivariate:
        return Multivariate(self.size, {key: factor * value for key, value in self.terms.items()})

    @cached_property
    def leader(self) -> Monomial:
        return max(self.terms, key=rank)

    @cached_property
    def degree(self) -> int:
        """The total degree, and -1 for the zero polynomial."""
        return max(map(sum, self.terms), default=-1)

    @cached_property
    def bits(self) -> int:
        sizes = (abs(value.numerator) | value.denominator for value in self.terms.values())
        return max(sizes, default=0).bit_length()

    def monic(self) -> Multivariate:
        return self.scaled(1 / self.terms[self.leader]) if self else self

    def uses(self, variable: int) -> bool:
        return any(monomial[variable] for monomial in self.terms)

    def derivative(self, variable: int) -> Multivariate:
        terms = {
            (*key[:variable], key[variable] - 1, *key[variable + 1 :]): value * key[variable]
            for key, value in self.terms.items()
        }
        return Multivariate(self.size, terms)

    def resized(self, size: int) -> Multivariate:
        """With further variables, or with the last ones set to 0."""
        kept = (term for term in self.terms.items() if not any(term[0][size:]))
        return Multivariate(size, {(key + (0,) * size)[:size]: value for key, value in kept})

    def cancelling(self, other: Multivariate) -> Multivariate:
        """The term whose product with `other` has the leading term of this polynomial."""
        monomial = tuple(map(sub, self.leader, other.leader))
        return Multivariate(
            self.size, {monomial: self.terms[self.leader] / other.terms[other.leader]}
        )

    def divided_by(self, other: Multivariate) -> Multivariate | None:
        """The exact quotient, or None if there is none."""
        if not other or 0 <= self.degree < other.degree:
            return None if self else self
        rest, quotient, leader = dict(self.terms), {}, other.leader
        waiting = sorted(rest, key=rank)
        while waiting:
            if not (value := rest[monomial := waiting.pop()]):
                continue
            if not divides(leader, monomial):
                return None
            shift = tuple(map(sub, monomial, leader))
            quotient[shift] = factor = value / other.terms[leader]
            for term, coefficient in other.terms.items():
                if (key := tuple(map(add, shift, term))) not in rest:
                    insort(waiting, key, key=rank)
                rest[key] = rest.get(key, 0) - factor * coefficient
        return Multivariate(self.size, quotient)

    def enclosure(self, box: Box) -> tuple[Fraction, Fraction]:
        """Bounds on its values in a box, term by term."""
        lower = upper = Fraction(0)
        for monomial, value in self.terms.items():
            ends = [value]
            for (start, end), exponent in zip(box, monomial, strict=True):
                extremes = (start, end, Fraction(0)) if start < 0 < end else (start, end)
                corners = [each * x**exponent for each in ends for x in extremes]
                ends = [min(corners), max(corners)]
            lower, upper = lower + ends[0], upper + ends[-1]
        return lower, upper
