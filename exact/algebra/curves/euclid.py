"""Euclid's algorithm for polynomials whose coefficients count modulo an irreducible polynomial.

That is the gcd over a number field or a function field. Inverses there are enormous, and so are
remainders modulo a polynomial with a large leading coefficient. So neither is taken: this is the
primitive remainder sequence (Knuth, section 4.6.1), in which the modulus only says what is zero.
Every result is right up to a factor that is not zero.
"""

from collections.abc import Sequence
from functools import reduce
from typing import TypeAlias

from exact.algebra.quotient import Element

# A polynomial's coefficients, constant term first. Each is a FLINT polynomial, as the modulus is.
Coefficients: TypeAlias = list[Element]


def trimmed(coefficients: Sequence[Element], modulus: Element) -> Coefficients:
    """Return the coefficients without the leading ones that count as zero."""
    kept = list(coefficients)
    while kept and not kept[-1].gcd(modulus).is_constant():
        kept.pop()
    return kept


def divide(top: Coefficients, bottom: Coefficients) -> tuple[Coefficients, Coefficients]:
    """Return the quotient and the remainder. `bottom` must be trimmed, and the remainder is not."""
    quotient: Coefficients = []
    while (shift := len(top) - len(bottom)) >= 0:
        *rest, leading = top
        quotient = [leading, *(coefficient * bottom[-1] for coefficient in quotient)]
        top = [coefficient * bottom[-1] for coefficient in rest]
        for power, coefficient in enumerate(bottom[:-1], shift):
            top[power] -= coefficient * leading
    return quotient, top


def common_divisor(first: Coefficients, second: Coefficients, modulus: Element) -> Coefficients:
    """Return the greatest common divisor, trimmed."""
    first, second = trimmed(first, modulus), trimmed(second, modulus)
    while second:
        first, second = second, _primitive(trimmed(divide(first, second)[1], modulus))
    return first


def derivative(polynomial: Coefficients) -> Coefficients:
    """Return the coefficients of the derivative."""
    return [power * coefficient for power, coefficient in enumerate(polynomial)][1:]


def _primitive(polynomial: Coefficients) -> Coefficients:
    if not polynomial:
        return []
    content = reduce(lambda common, part: common.gcd(part), polynomial)
    content = content * (polynomial[-1] / content).leading_coefficient()
    return [coefficient / content for coefficient in polynomial]
