"""Series and algebraic functions as sympy formulas. Like `symbolic`, loaded only on demand."""

from collections.abc import Iterable
from math import prod

import sympy
from flint import fmpq_mpoly

from exact.algebra.numbers.number import Algebraic
from exact.algebra.polynomials import PLANE, T, coefficients_in_t, in_s
from exact.algebra.quotient import Quotient
from exact.algebra.series.puiseux import Term
from exact.algebra.symbolic import to_expression, to_rational


def sum_of_terms(terms: Iterable[Term], variable: str = "eps") -> sympy.Expr:
    """Return the terms of a series as one sympy formula."""
    small = sympy.Symbol(variable, positive=True)
    return sympy.Add(*(_number(term.coefficient) * small**term.exponent for term in terms))


def _number(value: Algebraic) -> sympy.Expr:
    """Return a number for sympy, in radicals if it is quadratic or a root of a rational."""
    is_short = value.degree == 2 or not any(value.minimal_polynomial[1:-1])
    return value.radicals() if is_short and value.degree > 1 else value.to_sympy()


def factored(
    function: Quotient, symbols: list[sympy.Symbol], *, rising: bool = False
) -> sympy.Expr:
    """Return a quotient of polynomials as a product of irreducible ones. FLINT does the factoring.

    With `rising`, the lowest term of each factor is positive, as in 1 − ε, and else the highest.
    """
    parts = []
    for polynomial, side in ((function.numerator, 1), (function.denominator, -1)):
        content, factors = polynomial.factor()
        for factor, times in factors:
            sign = -1 if rising and factor.coeffs()[-1] < 0 else 1
            parts.append(to_expression(sign * factor, symbols) ** (side * int(times)))
            content *= sign ** int(times)
        parts.append(to_rational(content) ** side)
    return sympy.Mul(*parts)


def solutions_for_t(relation: fmpq_mpoly, s: sympy.Symbol) -> list[tuple[sympy.Expr, fmpq_mpoly]]:
    """Return formulas for t, if it occurs to the first or second degree.

    Each comes with a polynomial that is positive wherever it is the formula that applies.
    """
    coefficients = [in_s(coefficient) for coefficient in coefficients_in_t(relation)]
    if len(coefficients) == 2:
        constant, slope = coefficients
        return [(sympy.apart(factored(Quotient(-constant, slope), [s, s]), s), PLANE.constant(1))]
    if len(coefficients) > 3:
        return []
    c, b, a = coefficients
    content, factors = (b * b - 4 * a * c).factor()
    # With its squares taken out, the root changes sign only where the two solutions swap.
    outside = prod((factor ** (n // 2) for factor, n in factors), start=PLANE.constant(1))
    inside = prod((factor for factor, n in factors if n % 2), start=PLANE.constant(content))
    root = factored(Quotient(outside, 2 * a), [s, s]) * sympy.sqrt(to_expression(inside, [s, s]))
    middle = factored(Quotient(-b, 2 * a), [s, s])
    return [(middle + sign * root, sign * (2 * a * T + b) * outside) for sign in (1, -1)]
