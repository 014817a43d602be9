from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exact import InputError
from exact.algebra.rationals import fraction_text, rational, to_flint, to_fraction


@pytest.mark.parametrize(
    "value",
    [
        *("0.02", "1/50", "2e-2", "2%", ".02", "+2E-2", " 1 / 50 ", "2 %", "0.1/5", "20.e-3"),
        *("2e−2", "2e–2", "1⁄50", "\u00a00.02\u200b", "０.０２"),
        *(0.02, Fraction(1, 50), Decimal("0.020"), sympy.Rational(1, 50)),
        *(np.float64(0.02), np.float32(0.02)),
    ],
)
def test_spellings_of_one_fiftieth(value):
    assert rational(value) == Fraction(1, 50)


@given(st.floats(1e-150, 1e150))
def test_a_float_means_its_shortest_decimal(value):
    assert rational(value) == Fraction(repr(value)) == -rational(-value)


def test_a_fraction_carries_a_floats_binary_value():
    assert rational(Fraction(0.1)) == Fraction(3602879701896397, 2**55)


@pytest.mark.parametrize(
    "value",
    [
        *("", "abc", "0,02", "1/2/3", "1/-2", "1/50%", "1+1", "2**-3", "1 0", "10²", "½", "0x10"),
        *("1_0", "nan", "inf", "print(1)", "1\n2", float("nan"), float("inf"), Decimal("NaN")),
        *(None, True, 1j, [1], b"1"),
    ],
)
def test_what_is_not_a_number_gets_one_line(value):
    with pytest.raises(InputError, match=r"\Aeps .* is not a number; .*\Z"):
        rational(value, "eps")


def test_a_zero_denominator():
    with pytest.raises(InputError, match="divides by zero"):
        rational("1/0.0")


def test_two_hundred_digits_are_allowed():
    assert rational("1e-199") == Fraction(1, 10**199)
    assert rational(f"1/{'9' * 200}").denominator == 10**200 - 1


@pytest.mark.parametrize(
    "value",
    [
        *("1e-200", "1e200", "1e-999999999", "1/1e999999999", "1e" + "9" * 1000, "7" * 10**6),
        *(5e-324, 10**10_000, Fraction(1, 10**10_000), Decimal("1e-999999999")),
    ],
    ids=lambda value: type(value).__name__,
)
def test_longer_numbers_are_refused_before_they_are_expanded(value):
    with pytest.raises(InputError, match="may have 200 digits") as refusal:
        rational(value)
    assert len(str(refusal.value)) < 150


@given(st.text("0123456789./e-+% ", max_size=12))
def test_any_text_is_read_as_python_would_or_refused(text):
    try:
        value = rational(text)
    except InputError:
        return
    top, _, bottom = text.replace(" ", "").replace("%", "/100").partition("/")
    assert value == Fraction(top) / Fraction(bottom or 1)


def test_conversions_at_lengths_that_python_will_not_print():
    value = Fraction(-(10**5000), 3)
    assert to_fraction(to_flint(value)) == value
    assert fraction_text(value) == "-1" + "0" * 5000 + "/3"
