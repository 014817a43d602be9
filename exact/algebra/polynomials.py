"""Moving between FLINT's polynomials in one and in two variables."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from exact.algebra.quotient import Element, total

PLANE = fmpq_mpoly_ctx.get(("s", "t"))
S, T = PLANE.gens()
X = fmpq_poly([0, 1])


def in_plane(value: Element) -> fmpq_mpoly:
    """A constant or a polynomial in s and t, as the latter."""
    return value if isinstance(value, fmpq_mpoly) else PLANE.constant(value)


def univariate(polynomial: fmpq_mpoly) -> fmpq_poly:
    """A polynomial in which only one of its ring's variables occurs."""
    coefficients = [fmpq(0)] * (int(polynomial.total_degree()) + 1)
    for powers, coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True):
        coefficients[sum(powers)] = coefficient
    return fmpq_poly(coefficients)


def in_s(polynomial: Element) -> fmpq_mpoly:
    """A constant or a polynomial in one variable, with s as that variable."""
    coefficients = fmpq_poly(polynomial).coeffs()
    return PLANE.from_dict({(power, 0): value for power, value in enumerate(coefficients)})


def coefficients_in_t(polynomial: fmpq_mpoly) -> list[fmpq_poly]:
    """The coefficient of each power of t, constant term first, as a polynomial in s."""
    degree_s, degree_t = map(int, polynomial.degrees())
    rows = [[fmpq(0)] * (degree_s + 1) for _ in range(degree_t + 1)]
    for (i, j), coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True):
        rows[j][i] = coefficient
    return [fmpq_poly(row) for row in rows]


def from_coefficients_in_t(coefficients: Sequence[fmpq_poly]) -> fmpq_mpoly:
    return in_plane(horner([in_s(coefficient) for coefficient in coefficients], T))


def horner(coefficients: Sequence[Element], argument: Element) -> Element:
    """The value of the polynomial with these coefficients, constant term first."""
    result = 0
    for coefficient in reversed(coefficients):
        result = result * argument + coefficient
    return result


def homogenised(
    coefficients: Sequence[Element], top: Element, bottom: Element, degree: int
) -> Element:
    """The polynomial's value at top / bottom, times bottom ** degree."""
    return total(
        top**power * bottom ** (degree - power) * coefficient
        for power, coefficient in enumerate(coefficients)
    )


def irreducible_factors(polynomial: fmpq_mpoly) -> list[fmpq_mpoly]:
    return [factor for factor, _ in polynomial.factor()[1]]


def eliminate(modulus: fmpq_poly, relation: fmpq_mpoly) -> fmpz_poly:
    """A polynomial that vanishes at every t with relation(s, t) = 0 for a root s of `modulus`."""
    return univariate(in_s(modulus).resultant(relation, "s")).numer()
