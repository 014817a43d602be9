"""Other libraries' numbers and polynomials as exact expressions."""

import numbers
from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import acb, arb, fmpq_poly, fmpz_poly

from exact.algebra.numbers import arithmetic
from exact.algebra.numbers.expressions import Expression, KnownRoot
from exact.algebra.numbers.rationals import as_rational, scalar, stored_value, to_flint
from exact.algebra.numbers.roots import real_roots
from exact.errors import InputError, quoted


def comparable(given: Any) -> Expression | float | complex | None:
    """Return the exact value of a number, or None for what is no number.

    Only an infinity or a NaN gives a `float`, and only a number that is not real a `complex`.
    `TypeError` for a number whose exact value cannot be had: left to its own library, a comparison
    would round our side.
    """
    value = scalar(given)
    stored = stored_value(value)
    if stored is not None:
        return arithmetic.constant(to_flint(stored)) if isinstance(stored, Fraction) else stored
    if is_sympy(value):
        return _comparable_in_sympy(value) if value.is_number else None
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return comparable(value.real) if value.imag == 0 else 1j
    if isinstance(value, numbers.Number | arb | acb) or _is_mpmath(value):
        raise TypeError(_not_exact(value))
    return None


def _comparable_in_sympy(value: Any) -> Expression | float | complex:
    import sympy

    if value in (sympy.oo, -sympy.oo, sympy.nan):
        return float(value)
    try:
        return from_sympy(value)
    except InputError as error:
        raise TypeError(error) from None


def is_sympy(value: object) -> bool:
    """Return whether a value belongs to sympy, without importing it."""
    return hasattr(value, "free_symbols") and hasattr(value, "is_number")


def _is_mpmath(value: object) -> bool:
    return hasattr(value, "_mpf_") or hasattr(value, "_mpi_") or hasattr(value, "_mpci_")


def from_sympy(formula: Any) -> Expression:
    """Return a sympy formula as an expression.

    It may have rationals, real roots of polynomials, arithmetic and real radicals.
    """
    import sympy

    def read(part: Any) -> Expression:
        if (fraction := as_rational(part)) is not None:
            return arithmetic.constant(to_flint(fraction))
        if part.is_Add or part.is_Mul or part.is_Pow:
            operation = arithmetic.add if part.is_Add else arithmetic.multiply
            return reduce(arithmetic.power if part.is_Pow else operation, map(read, part.args))
        if isinstance(part, sympy.CRootOf):
            return _root_of(part)
        if isinstance(part, sympy.AlgebraicNumber):
            return read(part.as_expr())
        if part in (sympy.GoldenRatio, sympy.TribonacciConstant):
            return read(part.expand(func=True))
        raise InputError(_not_exact(formula))

    return read(formula)


def _root_of(root: Any) -> Expression:
    """Return the expression for a `CRootOf`.

    sympy numbers the real roots first, rising, and its polynomial is irreducible.
    """
    roots = real_roots(fmpq_poly([int(value) for value in reversed(root.poly.all_coeffs())]))
    if root.index >= len(roots):
        raise InputError(f"{quoted(root)} is not real")
    return KnownRoot(roots[root.index])


def _not_exact(value: object) -> str:
    return (
        f"{quoted(value)} cannot be read as a real algebraic number; "
        "give a fraction, a float or a formula in real radicals"
    )


def coefficients_of(polynomial: Any) -> Iterable[Any]:
    """Return the coefficients of a polynomial in one variable, constant term first."""
    if is_sympy(polynomial):
        import sympy

        try:
            variables = getattr(polynomial, "gens", None) or polynomial.free_symbols
            (variable,) = variables or [sympy.Dummy()]
            if variable.is_Symbol:
                return list(reversed(sympy.Poly(polynomial, variable).all_coeffs()))
        except (ValueError, sympy.PolynomialError):
            pass
    elif isinstance(polynomial, fmpz_poly | fmpq_poly):
        return list(polynomial.coeffs())
    elif hasattr(polynomial, "coeffs") and hasattr(polynomial, "order"):  # NumPy's `poly1d`.
        return list(polynomial.coeffs[::-1])
    elif isinstance(polynomial, Iterable) and not isinstance(polynomial, str | bytes):
        return polynomial
    raise InputError(
        f"{quoted(polynomial)} is neither a polynomial in one variable nor a list of coefficients"
    )
