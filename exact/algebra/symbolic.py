"""From FLINT to sympy. Importing sympy is slow, so this module is loaded only on demand."""

from collections.abc import Sequence

import sympy
from flint import fmpq, fmpq_mpoly, fmpz

from exact.algebra.numbers.roots import Root, ball_ends, precisions, real_roots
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
