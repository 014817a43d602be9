"""Rational numbers: reading them, and crossing between Python's type and FLINT's.

`fmpq(1, 2) == Fraction(1, 2)` is silently False, so every conversion happens here.
"""

import math
import numbers
import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, SupportsInt, TypeAlias

from flint import arb, fmpq, fmpz

from exact.algebra.numbers.decimals import round_significant
from exact.errors import InputError, quoted

# The values of numbers that belong to Python, NumPy, mpmath, sympy or FLINT.
#
# Types are recognised by what they offer, so that no library is imported for the sake of asking.


# The longest number that is ever written out. FLINT aborts the process if memory runs out.
MAX_BITS = 2**25


def check_size(bits: int) -> None:
    """Raise `OverflowError` if a number of this many bits is too long to compute with."""
    if bits > MAX_BITS:
        raise OverflowError("a number of over ten million digits is too long to compute with")


def scalar(value: Any) -> Any:
    """Return the entry of an array that has no dimensions. Anything else stays as it is."""
    return value[()] if getattr(value, "ndim", None) == 0 and hasattr(value, "flat") else value


def as_rational(value: object) -> Fraction | None:
    """Return an integer or a fraction as a `Fraction`, or None for any other type."""
    if isinstance(value, numbers.Rational | fmpq):
        return Fraction(int(value.numerator), int(value.denominator))
    return Fraction(int(value)) if isinstance(value, fmpz) else None


def stored_value(value: Any) -> Fraction | float | None:
    """Return the exact value of a rational or a floating-point number, or None for another type.

    The result is a `float` only for an infinity or a NaN.
    """
    if (fraction := as_rational(value)) is not None:
        return fraction
    if isinstance(value, arb):
        return _binary(*value.man_exp()) if value.is_exact() and value.is_finite() else None
    if is_multiprecision(value):
        negative, mantissa, exponent, _ = value._mpf_
        if not mantissa:
            return float(value) or Fraction(0)
        return _binary(-mantissa if negative else mantissa, exponent)
    if isinstance(value, Decimal) and value.is_finite() and value:
        check_size(abs(value.adjusted()) * 10 // 3)
    if isinstance(value, numbers.Real | Decimal) and hasattr(value, "as_integer_ratio"):
        try:
            return Fraction(*map(int, value.as_integer_ratio()))
        except OverflowError:
            return float(value)
        except ValueError:
            return math.nan
    return None


def _binary(mantissa: SupportsInt, exponent: SupportsInt) -> Fraction:
    check_size(abs(int(exponent)))
    return int(mantissa) * Fraction(2) ** int(exponent)


def is_multiprecision(value: object) -> bool:
    """Return whether a value is a float in mpmath's form.

    mpmath's constants, such as `pi`, are callable and do not count.
    """
    return hasattr(value, "_mpf_") and not callable(value)


def shortest_decimal(value: Any, most_digits: int) -> str:
    """Return the shortest decimal that rounds to this float, whatever the printing options are."""
    if isinstance(value, float):
        return float.__repr__(value)
    if hasattr(value, "dtype"):
        import numpy as np

        return np.format_float_scientific(value, unique=True)
    if not is_multiprecision(value) or not value._mpf_[1]:
        return str(value)
    from mpmath import libmp, mp

    negative, mantissa, exponent, length = value._mpf_
    if abs(exponent + length) > 4 * most_digits:
        raise OverflowError(f"a float has more than {most_digits} digits")
    # sympy records a float's precision. mpmath's is the current one, unless the float is longer.
    bits = getattr(value, "_prec", max(mp.prec, length))
    stored = fmpq(-int(mantissa) if negative else int(mantissa)) * fmpq(2) ** exponent
    for digits in range(1, most_digits + 1):
        decimal = round_significant(stored, digits)[0]
        top, bottom = int(decimal.value.p), int(decimal.value.q)
        if libmp.from_rational(top, bottom, bits, libmp.round_nearest) == value._mpf_:
            return decimal.text()
    raise OverflowError(f"a float has more than {most_digits} digits")


# Rational numbers: reading them, and crossing between Python's type and FLINT's.


class ExactResult(Protocol):
    """One of our own numbers, which may or may not be rational."""

    def as_fraction(self) -> Fraction: ...


RationalLike: TypeAlias = int | float | str | Fraction | Decimal | ExactResult

MAX_INPUT_DIGITS = 200
_INPUT_BOUND = 10**MAX_INPUT_DIGITS
_MAX_TEXT_LENGTH = 10 * MAX_INPUT_DIGITS

_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2015\u2212"), "-")
_SLASHES = dict.fromkeys(map(ord, "\u2044\u2215"), "/")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff"))
_PASTED = _DASHES | _SLASHES | _INVISIBLE
_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?"
_USUAL_DECIMAL = re.compile(r"([0-9]+)\.([0-9]+)")
_NUMBER = re.compile(rf"([+-]?)\s*({_DECIMAL})\s*(?:/\s*({_DECIMAL})|(%))?")


def plain(text: str) -> str:
    """Undo what pasting out of a PDF does to dashes, slashes and spaces."""
    return unicodedata.normalize("NFKC", text).translate(_PASTED).strip()


def rational(value: RationalLike, name: str = "number") -> Fraction:
    """Return the exact value of what a user gave. A float means its shortest decimal."""
    result = _read(value, name)
    if max(abs(result.numerator), result.denominator) >= _INPUT_BOUND:
        raise _too_long(value, name)
    return result


def _read(given: object, name: str) -> Fraction:
    value = scalar(given)
    if isinstance(value, bool):
        raise _not_a_number(value, name)
    if isinstance(value, str | Decimal):
        return _parse(str(value), name)
    if (fraction := as_rational(value)) is not None:
        return fraction
    if hasattr(value, "as_fraction"):
        try:
            return Fraction(value.as_fraction())
        except ValueError:
            raise _irrational(value, name) from None
    if isinstance(value, numbers.Real):
        try:
            return _parse(shortest_decimal(value, MAX_INPUT_DIGITS), name)
        except OverflowError:
            raise _too_long(value, name) from None
    if getattr(value, "is_number", False) and getattr(value, "is_irrational", False):  # sympy
        raise _irrational(value, name)
    raise _not_a_number(value, name)


def _parse(text: str, name: str) -> Fraction:
    if len(text) > _MAX_TEXT_LENGTH:
        raise _too_long(text, name)
    if usual := _USUAL_DECIMAL.fullmatch(text):  # A table may hold millions.
        return Fraction(int(usual[1] + usual[2]), 10 ** len(usual[2]))
    # Normalising would turn the superscript in "10²" into the digits "102".
    decorated = any(unicodedata.category(character) == "No" for character in text)
    match = None if decorated else _NUMBER.fullmatch(plain(text).lower())
    if match is None:
        raise _not_a_number(text, name)
    sign, top, bottom, percent = match.groups()
    parts = (top, bottom or ("100" if percent else "1"))
    if any(abs(int(part.partition("e")[2] or 0)) > _MAX_TEXT_LENGTH for part in parts):
        raise _too_long(text, name)
    numerator, denominator = map(Fraction, parts)
    if denominator == 0:
        raise InputError(f"{name} {quoted(text)} divides by zero")
    return (-numerator if sign == "-" else numerator) / denominator


def _not_a_number(value: object, name: str) -> InputError:
    return InputError(f"{name} {quoted(value)} is not a number; write 0.02, 1/50, 2e-2 or 2%")


def _irrational(value: object, name: str) -> InputError:
    return InputError(f"{name} {quoted(value)} is irrational; give a fraction or float near it")


def _too_long(value: object, name: str) -> InputError:
    return InputError(
        f"{name} {quoted(value)} is too long; "
        f"a numerator or denominator may have {MAX_INPUT_DIGITS} digits"
    )


def to_flint(value: Fraction | int) -> fmpq:
    """Return a fraction as FLINT's rational."""
    return fmpq(int(value.numerator), int(value.denominator))  # They may be NumPy's.


def to_fraction(value: fmpq) -> Fraction:
    """Return FLINT's rational as a fraction."""
    return Fraction(int(value.p), int(value.q))


def fraction_text(value: Fraction | int) -> str:
    """Return `p/q` or `p`, even at lengths that Python's own `str` refuses."""
    return str(to_flint(value))
