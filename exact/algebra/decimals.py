"""Rounding rationals to significant decimal digits."""

from typing import NamedTuple

from flint import fmpq, fmpz

from exact.errors import InputError, quoted

MAX_DIGITS = 100_000
_SMALLEST_POSITIONAL_EXPONENT = -5


def check_digits(digits: int) -> int:
    if isinstance(digits, bool) or not isinstance(digits, int) or not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"digits {quoted(digits)} must be a whole number from 1 to {MAX_DIGITS}")
    return digits


class Rounded(NamedTuple):
    """The decimal d.ddd × 10^exponent."""

    negative: bool
    digits: str
    exponent: int

    def text(self, *, trim: bool = False) -> str:
        """Positional where that needs no padding on the right; `trim` drops final zeros."""
        digits, exponent, suffix = self.digits, self.exponent, ""
        if not _SMALLEST_POSITIONAL_EXPONENT <= exponent < len(digits):
            exponent, suffix = 0, f"e{exponent}"
        elif exponent < 0:
            digits, exponent = "0" * -exponent + digits, 0
        whole, decimals = digits[: exponent + 1], digits[exponent + 1 :]
        if trim:
            decimals = decimals.rstrip("0")
        return "-" * self.negative + whole + ("." + decimals if decimals else "") + suffix


def round_significant(value: fmpq, digits: int) -> tuple[Rounded, bool]:
    """Round half to even. Also says whether the result is the value exactly."""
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
