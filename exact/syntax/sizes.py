"""Upper bounds on what a formula expands to, found without expanding it.

A rational function is tracked as a product of powers of polynomials, of which only bounds are
known. Equal pieces of text give equal factors, so a sum of fractions has their least common
denominator, and not the product of them all.
"""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache, reduce
from math import comb, prod
from operator import or_

from exact.syntax.mistakes import TextError

MAX_DEGREE = 200
MAX_TERMS = 1_000_000
MAX_BITS = 50_000
MAX_MEGABYTES = 50


@dataclass(frozen=True)
class _Polynomial:
    """Bounds on a polynomial with whole coefficients, whose sizes add up to 2^bits at most."""

    degree: int = 0
    terms: int = 1
    bits: int = 0
    degrees: Counter[str] = field(default_factory=Counter, hash=False)
    origin: Hashable = None


def _bounded(
    degree: int, terms: int, bits: int, degrees: Counter[str], origin: Hashable = None
) -> _Polynomial:
    degree = min(degree, degrees.total())
    if degree > MAX_DEGREE:
        raise TextError(f"its degree may reach {degree:,}, and the limit is {MAX_DEGREE}")
    if bits > MAX_BITS:
        raise TextError(f"its numbers may reach {bits:,} bits, and the limit is {MAX_BITS:,}")
    monomials = min(prod(n + 1 for n in degrees.values()), comb(degree + len(degrees), degree))
    terms = min(terms, monomials)
    if terms > MAX_TERMS:
        raise TextError(f"it may expand to more than {MAX_TERMS:,} terms, which is the limit")
    if terms * bits > MAX_MEGABYTES * 8_000_000:
        raise TextError(f"it may expand to more than {MAX_MEGABYTES} MB, which is the limit")
    return _Polynomial(degree, terms, bits, degrees, origin)


class _Product:
    """Powers of polynomials, multiplied out."""

    def __init__(self, powers: Mapping[_Polynomial, int]) -> None:
        self._powers = powers
        self._totals = (0, 1, 0, Counter[str]())
        self._totals = self._times(powers, already={})

    def bound(self, times: Mapping[_Polynomial, int] | None = None) -> _Polynomial:
        """Return bounds on the product with `times`, whose negative powers divide factors out.

        The cost depends on the length of `times` alone, so long sums are quick.
        """
        return _bounded(*self._times(times or {}, already=self._powers))

    def _times(
        self, powers: Mapping[_Polynomial, int], already: Mapping[_Polynomial, int]
    ) -> tuple[int, int, int, Counter[str]]:
        degree, terms, bits, degrees = self._totals
        degrees = degrees.copy()
        for factor, n in powers.items():
            degree += n * factor.degree
            bits += n * factor.bits
            degrees.update({name: n * each for name, each in factor.degrees.items()})
            had = already.get(factor, 0)
            terms = terms // _terms_of_power(factor, had) * _terms_of_power(factor, had + n)
        return degree, terms, bits, +degrees


def _terms_of_power(factor: _Polynomial, exponent: int) -> int:
    exponent = min(exponent, MAX_DEGREE)  # A higher one is refused for its degree.
    return comb(factor.terms + exponent - 1, exponent)


class Size:
    """Bounds on a numerator and a denominator, once common factors are cancelled.

    Making one that is past a limit fails.
    """

    def __init__(self, above: Counter[_Polynomial], below: Counter[_Polynomial]) -> None:
        # Factors cancel only after they have been multiplied out, so that must fit as well.
        for powers in (above, below):
            _Product(powers).bound()
        self._above, self._below = above - below, below - above
        top, bottom = _Product(self._above).bound(), _Product(self._below).bound()
        self.degree = max(top.degree, bottom.degree)
        self.terms = max(top.terms, bottom.terms)
        self.bits = max(top.bits, bottom.bits)

    def __repr__(self) -> str:
        return f"Size(degree={self.degree}, terms={self.terms}, bits={self.bits})"

    @staticmethod
    @lru_cache(maxsize=256)
    def of_variable(name: str) -> "Size":
        variable = _Polynomial(degree=1, degrees=Counter([name]), origin=name)
        return Size(_factor(variable), Counter())

    @staticmethod
    @lru_cache(maxsize=256)
    def of_number(value: Fraction) -> "Size":
        top, bottom = (
            _Polynomial(bits=max(abs(whole) - 1, 0).bit_length(), origin=whole)
            for whole in value.as_integer_ratio()
        )
        return Size(_factor(top), _factor(bottom))

    @staticmethod
    def of_product(sizes: Sequence["Size"]) -> "Size":
        above, below = Counter[_Polynomial](), Counter[_Polynomial]()
        for size in sizes:
            above.update(size._above)
            below.update(size._below)
        return Size(above, below)

    @staticmethod
    def of_sum(sizes: Sequence["Size"], origin: Hashable) -> "Size":
        """Return the size of a sum. Sums of one `origin` are taken to be the same function."""
        below = Counter[_Polynomial]()
        for size in sizes:
            for factor, n in size._below.items():
                below[factor] = max(below[factor], n)
        denominator = _Product(below)
        denominator.bound()
        parts = [
            denominator.bound(times={**size._above, **{f: -n for f, n in size._below.items()}})
            for size in sizes
        ]
        numerator = _bounded(
            max(part.degree for part in parts),
            sum(part.terms for part in parts),
            (sum(1 << part.bits for part in parts) - 1).bit_length(),
            reduce(or_, (part.degrees for part in parts)),
            origin,
        )
        return Size(_factor(numerator), below)

    def __pow__(self, exponent: int) -> "Size":
        above, below = (
            Counter({factor: n * abs(exponent) for factor, n in powers.items()})
            for powers in (self._above, self._below)
        )
        return Size(above, below) if exponent >= 0 else Size(below, above)


def _factor(polynomial: _Polynomial) -> Counter[_Polynomial]:
    """Return the polynomial as a product. 1 is left out, since no limit bounds its exponent."""
    return Counter([polynomial] if polynomial.degree or polynomial.bits else [])
