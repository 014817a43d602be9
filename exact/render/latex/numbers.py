"""Exact numbers in LaTeX. Every digit shown is correct."""

import re
from collections.abc import Iterable
from fractions import Fraction

from exact.algebra.numbers import neighbours
from exact.algebra.numbers.enclosures import Enclosure
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import fraction_text
from exact.algebra.ranges import Range, ends_of

_SHORT_FRACTION = 9
_LONG_NUMBER = re.compile(r"\d{25,}")
_GROUP = 5
_MOST_UNBROKEN = 24
_ZEROS_NEAR_ONE = 5


def decimal(value: Algebraic, digits: int) -> str:
    """Return a number very near 1 is written as its distance from 1, which rounding would hide."""
    if _is_near_one(value):
        distance = rounded(abs(value - 1), _distance_digits(digits))
        return f"1 {'+' if value > 1 else '-'} {distance}"
    return rounded(value, digits)


def digits_apart(values: Iterable[Algebraic | None], digits: int) -> int:
    """Return `digits`, or more if `decimal` needs more to tell the values apart."""
    return neighbours.digits_apart(values, digits, _as_printed)


def digits_in_one_line(values: Iterable[Algebraic | None], digits: int) -> int:
    """Return `digits_apart` for a cell or a display, unless that many would not fit its line."""
    enough = digits_apart(values, digits)
    return enough if enough <= _MOST_UNBROKEN else digits


def decimals_apart(values: Iterable[Algebraic], digits: int) -> list[str]:
    numbers = list(values)
    enough = digits_apart(numbers, digits)
    return [decimal(value, enough) for value in numbers]


def _as_printed(value: Algebraic, digits: int) -> Fraction:
    if _is_near_one(value):
        return 1 + neighbours.as_printed(value - 1, _distance_digits(digits))
    return neighbours.as_printed(value, digits)


def _is_near_one(value: Algebraic) -> bool:
    reach = Fraction(1, 10**_ZEROS_NEAR_ONE)
    return 1 - reach < value < 1 + reach and value != 1


def _distance_digits(digits: int) -> int:
    return max(digits - _ZEROS_NEAR_ONE, 2)


def rounded(value: Algebraic | Enclosure, digits: int) -> str:
    mantissa, _, exponent = value.decimal(digits).partition("e")
    if not exponent:
        return mantissa
    return rf"{mantissa} \times 10^{{{exponent}}}" if mantissa != "1" else f"10^{{{exponent}}}"


def rational(value: Fraction) -> str:
    """Return a fraction on one line, however long, with a power of ten written as one."""
    top, _, bottom = fraction_text(value).partition("/")
    if re.fullmatch("10{5,}", bottom):
        power = f"10^{{{1 - len(bottom)}}}"
        return power if top == "1" else rf"{top} \times {power}"
    return fraction_text(value)


def equals(value: Algebraic, digits: int) -> str:
    """Return text such as `= 1/2` or `≈ 0.707`."""
    if value.degree == 1 and len(fraction_text(value.as_fraction())) <= _SHORT_FRACTION:
        return f"= {rational(value.as_fraction())}"
    return rf"\approx {decimal(value, digits)}"


def terminating(value: Fraction) -> str:
    """Return all the digits of a number whose denominator divides a power of ten."""
    return rounded(Algebraic(value), len(fraction_text(value)) + 6)


def ratio_range(window: Range, digits: int) -> str:
    if window.upper is None:
        return f"b/c > {decimal(window.lower, digits)}"
    return " < b/c < ".join(decimals_apart((window.lower, window.upper), digits))


def ratio_ranges(ranges: Iterable[Range], digits: int, floor: Fraction | int = 1) -> str:
    """Return ranges of b/c in words that go on from "for"."""
    windows = list(ranges)
    digits = digits_apart(ends_of(windows), digits)
    texts = (f"${ratio_range(window, digits)}$" for window in windows)
    return " or ".join(texts) or f"no $b/c > {floor}$"


def breakable(sentence: str) -> str:
    """Return a sentence whose long numbers are split into groups, between which lines break."""

    def in_groups(number: re.Match[str]) -> str:
        return "$ $".join(re.findall(rf"\d{{1,{_GROUP}}}", number[0]))

    return _LONG_NUMBER.sub(in_groups, sentence)
