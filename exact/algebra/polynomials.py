"""Moving between FLINT's polynomials in one and in two variables."""

from collections.abc import Callable, Sequence
from functools import reduce
from math import factorial
from operator import sub

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_poly

from exact.algebra.quotient import Element, total

PLANE = fmpq_mpoly_ctx.get(("s", "t"))
S, T = PLANE.gens()
X = fmpq_poly([0, 1])


def in_plane(value: Element) -> fmpq_mpoly:
    """Return a constant or a polynomial in s and t as a member of `PLANE`."""
    return value if isinstance(value, fmpq_mpoly) else PLANE.constant(value)


def univariate(polynomial: fmpq_mpoly) -> fmpq_poly:
    """Return a polynomial that uses only one of its ring's variables as an `fmpq_poly`."""
    coefficients = [fmpq(0)] * (int(polynomial.total_degree()) + 1)
    if len(polynomial) == len(coefficients):  # No power is missing, so none need be read.
        return fmpq_poly(polynomial.coeffs()[::-1])
    for powers, coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True):
        coefficients[sum(powers)] = coefficient
    return fmpq_poly(coefficients)


def in_s(polynomial: Element) -> fmpq_mpoly:
    """Return a constant or a polynomial in one variable as a member of `PLANE`, in s."""
    coefficients = fmpq_poly(polynomial).coeffs()
    return PLANE.from_dict({(power, 0): value for power, value in enumerate(coefficients)})


def coefficients_in_t(polynomial: fmpq_mpoly) -> list[fmpq_poly]:
    """Return the coefficient of each power of t, constant term first, as a polynomial in s."""
    degree_s, degree_t = map(int, polynomial.degrees())
    rows = [[fmpq(0)] * (degree_s + 1) for _ in range(degree_t + 1)]
    for (i, j), coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True):
        rows[j][i] = coefficient
    return [fmpq_poly(row) for row in rows]


def from_coefficients_in_t(coefficients: Sequence[fmpq_poly]) -> fmpq_mpoly:
    """Return the polynomial whose `coefficients_in_t` are these."""
    return in_plane(horner([in_s(coefficient) for coefficient in coefficients], T))


def horner(coefficients: Sequence[Element], argument: Element) -> Element:
    """Return the value of the polynomial with these coefficients, constant term first."""
    result = 0
    for coefficient in reversed(coefficients):
        result = result * argument + coefficient
    return result


def homogenised(
    coefficients: Sequence[Element], top: Element, bottom: Element, degree: int
) -> Element:
    """Return the polynomial's value at top / bottom, times bottom ** degree."""
    return total(
        top**power * bottom ** (degree - power) * coefficient
        for power, coefficient in enumerate(coefficients)
    )


def irreducible_factors(polynomial: fmpq_mpoly) -> list[fmpq_mpoly]:
    """Return the distinct irreducible factors that are not constant."""
    return [factor for factor, _ in polynomial.factor()[1]]


def eliminate(modulus: fmpq_poly, relation: fmpq_mpoly) -> fmpz_poly:
    """Return a polynomial in t that vanishes wherever `relation` does at a root s of `modulus`.

    It is their resultant, up to a constant. FLINT's resultant is modular for one variable and not
    for two, so it is many times quicker to take it at whole values of t, and interpolate.
    """
    base, parts = modulus.numer(), coefficients_in_t(relation)
    content = reduce(fmpq_poly.gcd, parts, fmpq_poly(0))
    if not content.gcd(modulus).is_constant():
        return fmpz_poly(0)
    parts = [part // content for part in parts]
    scale = reduce(fmpz.lcm, (part.denom() for part in parts))
    integral = [(part * scale).numer() for part in parts]
    in_s_degree = max(part.degree() for part in integral)

    def resultant_at(t: int) -> fmpz:
        other = horner(integral, t)
        lost_degree = in_s_degree - other.degree()
        return fmpz(base.resultant(other) * base.leading_coefficient() ** lost_degree)

    degree = base.degree() * (len(parts) - 1)
    found = _interpolate(resultant_at, range(-(degree // 2), degree - degree // 2 + 1))
    return found and found // found.content()


def _interpolate(value_at: Callable[[int], fmpz], nodes: range) -> fmpz_poly:
    """Return the integer polynomial with these values at consecutive nodes (Newton's method)."""
    differences = list(map(value_at, nodes))
    result, basis = fmpz_poly(0), fmpz_poly(1)
    for order, node in enumerate(nodes):
        result += basis * (differences[0] // factorial(order))
        basis *= fmpz_poly([-node, 1])
        differences = list(map(sub, differences[1:], differences))
    return result
