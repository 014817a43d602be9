"""Series in ε as plain text, with exact coefficients wherever they are short."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from flint import fmpz

from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import fraction_text
from exact.algebra.series.puiseux import Term
from exact.display.cells import SHOWN_DIGITS, Cell


def as_surd(value: Algebraic) -> tuple[Fraction, int] | None:
    """Return (a, n) if the number is a · n ** (1 / its degree), and else None."""
    constant, *middle, leading = value.minimal_polynomial
    if not middle:
        return value.as_fraction(), 1
    if any(middle):
        return None
    # |value| is the root of this whole number, over `leading`.
    radicand, outside = abs(constant) * leading ** len(middle), 1 if value > 0 else -1
    for factor, times in fmpz(radicand).factor_smooth():
        whole = int(factor) ** (times // value.degree)
        radicand, outside = radicand // whole**value.degree, outside * whole
    return Fraction(outside, leading), radicand


def closed_form(value: Algebraic) -> str | None:
    """Return a rational, or one times a root, as text like 1/6*2^(1/3), and else None."""
    if (surd := as_surd(value)) is None:
        return None
    factor, radicand = fraction_text(surd[0]), fraction_text(surd[1])
    if value.degree == 1:
        return factor
    return _times(factor, _power(radicand, Fraction(1, value.degree)))


def exactly(value: Algebraic) -> str:
    """Return the closed form, or else the degree."""
    return closed_form(value) or f"algebraic of degree {value.degree}"


def series_text(
    terms: Sequence[Term], remainder: Fraction | None, digits: int = 12, variable: str = "eps"
) -> str:
    """Return a series as text, such as `1 - 2^(1/3)*eps^(1/3) + O(eps^(2/3))`."""

    def number(value: Algebraic) -> str:
        return closed_form(value) or f"{value.decimal(digits)}..."

    return written_series(terms, remainder, number, partial(_power, variable), "*")


def series_cell(terms: Sequence[Term], remainder: Fraction | None, variable: str = "eps") -> Cell:
    """Return a series as a cell for a table of results, which a notebook typesets."""

    def number(value: Algebraic) -> str:
        import sympy

        if (surd := as_surd(value)) is not None:
            return str(sympy.latex(surd[0] * sympy.root(surd[1], value.degree))).replace("- ", "-")
        mantissa, _, exponent = value.decimal(SHOWN_DIGITS).partition("e")
        return rf"({mantissa}\ldots\cdot 10^{{{exponent}}})" if exponent else rf"({mantissa}\ldots)"

    def power(exponent: Fraction) -> str:
        from exact.display.formats import symbol_latex

        base = f"{{{symbol_latex(variable)}}}"
        return base if exponent == 1 else f"{base}^{{{exponent}}}"

    return Cell(
        lambda digits: series_text(terms, remainder, digits, variable),
        lambda: written_series(terms, remainder, number, power, " "),
    )


def written_series(
    terms: Sequence[Term],
    remainder: Fraction | None,
    number: Callable[[Algebraic], str],
    power: Callable[[Fraction], str],
    times: str,
) -> str:
    """Return a series in any notation, given how it writes a number, a power and a product."""
    parts = [
        _times(number(term.coefficient), power(term.exponent), times)
        if term.exponent
        else number(term.coefficient)
        for term in terms
    ]
    if remainder is not None:
        parts.append(f"O({power(remainder) if remainder else 1})")
    return " + ".join(parts).replace("+ -", "- ") or "0"


def _times(coefficient: str, factor: str, sign: str = "*") -> str:
    return {"1": "", "-1": "-"}.get(coefficient, coefficient + sign) + factor


def _power(base: str, exponent: Fraction) -> str:
    if exponent == 1:
        return base
    written = fraction_text(exponent)
    return f"{base}^{written}" if exponent.denominator == 1 else f"{base}^({written})"
