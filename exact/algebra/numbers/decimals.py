"""Rounding rationals: to significant decimal digits, and to floats."""

import locale
import math
import re
from decimal import Decimal
from typing import NamedTuple

from flint import fmpq, fmpz

from exact.errors import whole_number

MAX_DIGITS = 100_000
SHORT_DIGITS = 12
_SMALLEST_POSITIONAL_EXPONENT = -5


def check_digits(digits: int) -> int:
    """Return a user's number of digits, or refuse it if it is out of range."""
    return whole_number(digits, "digits", 1, MAX_DIGITS)


class Rounded(NamedTuple):
    """The decimal d.ddd × 10^exponent."""

    negative: bool
    digits: str
    exponent: int

    @property
    def value(self) -> fmpq:
        size = fmpz(self.digits) * fmpq(10) ** (self.exponent + 1 - len(self.digits))
        return -size if self.negative else size

    def text(self, *, trim: bool = False) -> str:
        """Return the decimal as text, with an exponent if it is tiny or would need padding.

        `trim` drops final zeros.
        """
        digits, exponent, suffix = self.digits, self.exponent, ""
        if not _SMALLEST_POSITIONAL_EXPONENT <= exponent < len(digits):
            exponent, suffix = 0, f"e{exponent}"
        elif exponent < 0:
            digits, exponent = "0" * -exponent + digits, 0
        whole, decimals = digits[: exponent + 1], digits[exponent + 1 :]
        if trim:
            decimals = decimals.rstrip("0")
        sign = "-" if self.negative else ""
        return sign + whole + ("." + decimals if decimals else "") + suffix


def round_significant(value: fmpq, digits: int) -> tuple[Rounded, bool]:
    """Return the value rounded half to even, and whether that lost nothing."""
    if value == 0:
        return Rounded(False, "0" * digits, 0), True
    top, bottom, ten = abs(value.p), value.q, fmpz(10)
    exponent = (top.bit_length() - bottom.bit_length()) * 30103 // 100000
    smallest = ten ** (digits - 1)
    while True:
        shift = digits - 1 - exponent
        divisor = bottom * ten ** max(-shift, 0)
        mantissa, rest = divmod(top * ten ** max(shift, 0), divisor)
        if smallest <= mantissa < 10 * smallest:
            break
        exponent += -1 if mantissa < smallest else 1
    if 2 * rest > divisor or (2 * rest == divisor and mantissa % 2 == 1):
        mantissa += 1
    text = str(mantissa)
    return Rounded(value < 0, text[:digits], exponent + len(text) - digits), rest == 0


def nearest_float(value: fmpq) -> float:
    """Return the nearest float, or an infinity if it overflows.

    The end of a wide ball may overflow although its number does not.
    """
    try:
        return int(value.p) / int(value.q)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def rounded_to_odd(value: fmpq, bits: int) -> tuple[int, int]:
    """Return the mantissa and exponent of a value cut to `bits` bits, made odd if any are lost.

    It lies on the same side of every shorter float as the value does, so it can be compared with
    one, or rounded to one, in the value's place.
    """
    top, bottom = abs(int(value.p)), int(value.q)
    if top == 0:
        return 0, 0
    shift = bits + 1 + bottom.bit_length()
    long, rest = divmod(top << shift, bottom)
    excess = long.bit_length() - bits
    mantissa = long >> excess | bool(rest or long % (1 << excess))
    return mantissa * (1 if value > 0 else -1), excess - shift


# `format` for rationals: the text that a float would get, but rounded once and at any length.


_DEFAULT_PRECISION = 6
_SMALLEST_EXPONENT_IN_G = -4
_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<z>z?)(?P<alternate>#?)(?P<zeros>0?)"
    r"(?P<width>[0-9]*)(?P<grouping>[,_]?)(?:\.(?P<precision>[0-9]+))?(?P<kind>[eEfFgGn%]?)",
    re.DOTALL,
)


class FormatSpecification:
    """A format specification, in Python's mini-language for floats."""

    def __init__(self, specification: str) -> None:
        parts = _SPECIFICATION.fullmatch(specification)
        if parts is None or (parts["kind"] == "n" and parts["grouping"]):
            raise ValueError(f"invalid format specifier {specification!r} for an exact number")
        self._parts, self._kind = parts, parts["kind"].lower()
        default = _DEFAULT_PRECISION if self._kind else SHORT_DIGITS
        self.precision = whole_number(int(parts["precision"] or default), "digits", 0, MAX_DIGITS)

    @property
    def is_layout_only(self) -> bool:
        """Return whether it leaves the digits to `str`."""
        return not self._kind and self._parts["precision"] is None

    def rounded(self, value: fmpq) -> str:
        """Return the digits, with a minus sign if there is one, and nothing else."""
        if self._kind == "f":
            digits = self._fixed(abs(value))
        elif self._kind == "%":
            digits = self._fixed(100 * abs(value)) + "%"
        else:
            digits = self._significant(abs(value))
        negative = value < 0 and not (self._parts["z"] and not digits.strip("0.%"))
        sign = "-" if negative else ""
        return sign + (digits.upper() if self._parts["kind"].isupper() else digits)

    def laid_out(self, text: str) -> str:
        """Return the digits with their sign, grouping and padding."""
        parts, size = self._parts, text.removeprefix("-")
        sign = "-" if size != text else parts["sign"].strip("-")
        fill = parts["fill"] or parts["zeros"] or " "
        align = parts["align"] or ("=" if parts["zeros"] else ">")
        width = int(parts["width"] or 0)
        rest = size.lstrip("0123456789")
        whole = size.removesuffix(rest)
        if self._kind == "n":
            rest = rest.replace(".", str(locale.localeconv()["decimal_point"]))
        least = max(width - len(sign + rest), 1) if (fill, align) == ("0", "=") else 1
        # Zeros that pad are grouped too. `Decimal`, unlike `int`, prints at any length.
        style = "n" if self._kind == "n" else ",f" if parts["grouping"] else "f"
        whole = format(Decimal(whole), f"0{least}{style}")
        size = (whole.replace(",", "_") if parts["grouping"] == "_" else whole) + rest
        if align == "=":
            return sign + size.rjust(width - len(sign), fill)
        return format(sign + size, f"{fill}{align}{width or ''}")

    def _fixed(self, size: fmpq) -> str:
        digits = str(round(size * fmpz(10) ** self.precision)).zfill(self.precision + 1)
        point = len(digits) - self.precision
        return self._with_point(digits[:point], digits[point:])

    def _significant(self, size: fmpq) -> str:
        count = self.precision + 1 if self._kind == "e" else max(self.precision, 1)
        _, digits, exponent = round_significant(size, count)[0]
        # With no type, a number in positional form keeps one digit after its point.
        end = count if self._kind else count - 1
        positional = self._kind != "e" and _SMALLEST_EXPONENT_IN_G <= exponent < end
        point = 1
        if positional:
            digits, point = "0" * -exponent + digits, max(exponent, 0) + 1
        whole, decimals = digits[:point], digits[point:]
        if self._kind != "e" and not self._parts["alternate"]:
            decimals = decimals.rstrip("0") or ("0" if positional and not self._kind else "")
        return self._with_point(whole, decimals) + ("" if positional else f"e{exponent:+03}")

    def _with_point(self, whole: str, decimals: str) -> str:
        return f"{whole}.{decimals}" if decimals or self._parts["alternate"] else whole
