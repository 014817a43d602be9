"""Rational numbers: reading them, and crossing between Python's type and FLINT's.

`fmpq(1, 2) == Fraction(1, 2)` is silently False, so every conversion happens here.
"""

import numbers
import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from typing import Protocol, TypeAlias

from flint import fmpq

from exact.algebra.numbers.foreign import as_rational, scalar, shortest_decimal
from exact.errors import InputError, quoted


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
