"""From FLINT to sympy. Importing sympy is slow, so this module is loaded only on demand."""

from collections.abc import Iterable, Sequence
from math import prod

import sympy
from flint import fmpq, fmpq_mpoly, fmpz

from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.roots import Root, ball_ends, precisions, real_roots
from exact.algebra.polynomials import PLANE, T, coefficients_in_t, in_s
from exact.algebra.quotient import Quotient
from exact.algebra.series.puiseux import Term
from exact.errors import InputError

MAX_TERMS = 100_000  # sympy takes minutes to build and print a longer sum.
_X = sympy.Symbol("x")
_LONGEST_INLINE_BITS = 64


def to_rational(value: fmpq | fmpz | int) -> sympy.Rational:
    """Return FLINT's rational as sympy's."""
    value = fmpq(value)
    return sympy.Rational(int(value.p), int(value.q))


def to_expression(polynomial: fmpq_mpoly, symbols: Sequence[sympy.Expr]) -> sympy.Expr:
    """Return the polynomial with `symbols` in place of its ring's variables."""
    if len(polynomial) > MAX_TERMS:
        raise InputError(
            f"a formula would have {len(polynomial):,} terms, past the limit of {MAX_TERMS:,}; "
            "give numbers for more of the parameters"
        )
    terms = (
        sympy.Mul(
            to_rational(coefficient),
            *(symbol ** int(n) for symbol, n in zip(symbols, powers, strict=False) if n),
        )
        for powers, coefficient in polynomial.terms()
    )
    return sympy.Add(*terms)


def _minimal_polynomial(root: Root) -> sympy.Poly:
    return sympy.Poly([int(value) for value in reversed(root.polynomial.coeffs())], _X)


def root_of(root: Root) -> sympy.Expr:
    """Return a root as sympy's `Rational` or `CRootOf`."""
    if root.is_rational:
        return to_rational(root.lower)
    index = sum(other.compare(root) < 0 for other in real_roots(root.modulus))
    return sympy.CRootOf(_minimal_polynomial(root), index)


def in_radicals(root: Root) -> sympy.Expr | None:
    """Return a root in radicals, or None if sympy finds none.

    sympy solves the polynomial, and its adaptive evaluation tells the solutions apart.
    """
    solutions = list(sympy.roots(_minimal_polynomial(root), quintics=True))
    if len(solutions) < root.polynomial.degree():
        return None
    for bits in precisions():
        middle = to_rational(ball_ends(root.ball(bits))[0])
        tolerance = sympy.Rational(1, 2 ** (bits // 2)) * (1 + abs(middle))
        near = [
            solution
            for solution in solutions
            if abs(solution.evalf(bits, maxn=10 * bits) - middle).evalf() < tolerance
        ]
        if len(near) == 1:
            break
    return near[0]


def describe(root: Root, decimal: str) -> str:
    """Return LaTeX for a number: its digits and, where that is short enough, its exact form."""
    mantissa, _, exponent = decimal.partition("e")
    digits = mantissa + r"\ldots" + (rf"\times 10^{{{exponent}}}" if exponent else "")
    degree = root.polynomial.degree()
    if root.polynomial.height_bits() > _LONGEST_INLINE_BITS or degree > 4:
        return rf"{digits}\quad\text{{(algebraic of degree {degree})}}"
    if root.is_rational:
        return str(sympy.latex(root_of(root)))
    return rf"{digits}\quad\text{{(root of }}{sympy.latex(_minimal_polynomial(root).as_expr())})"


# Series and algebraic functions as sympy formulas. Like `symbolic`, loaded only on demand.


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
