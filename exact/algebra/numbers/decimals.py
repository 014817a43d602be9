"""Rounding rationals: to significant decimal digits, and to floats."""

import math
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
