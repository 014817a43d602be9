"""Comparison, arithmetic, hashing and pickling of `Algebraic`."""

import copy
import math
import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from exact import Algebraic, InputError


def sqrt(value):
    return Algebraic.roots([-value, 0, 1])[-1]


numbers = (
    st.lists(st.integers(-6, 6), min_size=2, max_size=4)
    .filter(any)
    .map(Algebraic.roots)
    .filter(bool)
    .flatmap(st.sampled_from)
)
fractions = st.fractions(-100, 100, max_denominator=64)
RELATIONS = (operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge)


@given(numbers, numbers, st.sampled_from(["add", "sub", "mul", "truediv"]))
def test_arithmetic_agrees_with_mpmath_and_has_the_right_polynomial(a, b, name):
    assume(b or name != "truediv")
    operation = getattr(operator, name)
    result = operation(a, b)
    with mpmath.workdps(80):
        expected = operation(a.to_mpmath(), b.to_mpmath())
        assert abs(result.to_mpmath() - expected) < 1e-70
        assert abs(mpmath.polyval(result.minimal_polynomial[::-1], expected)) < 1e-50


@given(numbers, numbers)
def test_identities_hold_exactly(a, b):
    assert a + b - b == a
    assert hash(a + b - b) == hash(a)
    assert a * a == a**2 == abs(a) ** 2
    assert not a - a
    if b:
        assert a / b * b == a
        assert b**-2 == 1 / (b * b)


@given(fractions, fractions)
def test_rationals_behave_like_fractions(a, b):
    number = Algebraic(a)
    for relation in RELATIONS:
        assert relation(number, b) == relation(a, Algebraic(b)) == relation(a, b)
    for function in (hash, float, int, bool, round, math.floor, math.ceil, math.trunc, abs):
        assert function(number) == function(a)
    assert round(number, 1) == round(a, 1)
    assert (b - number * b).as_fraction() == b - a * b


def test_ties_between_numbers_reached_by_different_routes():
    assert sqrt(2) * sqrt(3) == sqrt(6)
    assert (sqrt(2) + sqrt(3)) ** 2 == 5 + 2 * sqrt(6)
    assert (sqrt(2) + sqrt(3)).minimal_polynomial == (1, 0, -10, 0, 1)
    assert (sqrt(8) / sqrt(2)).as_fraction() == 2
    assert len({sqrt(8), 2 * sqrt(2), -sqrt(8), sqrt(4), 2.0, Fraction(2)}) == 3


def test_numbers_that_share_a_thousand_digits_are_told_apart():
    above = sqrt(2) + Fraction(1, 10**1000)
    assert sorted([above, sqrt(2), Fraction(3, 2), 1]) == [1, sqrt(2), above, Fraction(3, 2)]
    assert above != sqrt(2)
    assert float(above) == float(sqrt(2)) == math.sqrt(2)


def test_a_float_is_its_shortest_decimal_going_in_and_binary_in_comparisons():
    assert Algebraic(0.1) == Algebraic("10%") == Fraction(1, 10) == Decimal("0.1")
    assert Algebraic(0.1) < 0.1
    assert Algebraic(Fraction(0.1)) == 0.1
    assert sqrt(2) != math.sqrt(2)


def test_infinities_and_nan():
    assert -math.inf < sqrt(2) < math.inf
    assert sqrt(2) < Decimal("Infinity")
    assert [relation for relation in RELATIONS if relation(sqrt(2), math.nan)] == [operator.ne]


def test_numpy_scalars():
    assert sqrt(4) == np.int64(2)
    assert sqrt(2) * np.int64(2) == sqrt(8)
    assert sqrt(2) < np.float64(1.5)
    assert np.array([sqrt(2)], dtype=float)[0] == math.sqrt(2)
    assert sqrt(2).decimal(np.int64(3)) == "1.41"


def test_other_types_are_unequal_and_unordered():
    assert Algebraic(1) != "1"
    for operation in (operator.lt, operator.add, operator.truediv, operator.pow):
        with pytest.raises(TypeError):
            operation(sqrt(2), None)


def test_division_by_a_hidden_zero():
    with pytest.raises(ZeroDivisionError):
        1 / (sqrt(2) ** 2 - 2)
    with pytest.raises(ZeroDivisionError):
        Algebraic(0) / 0


def test_roots_are_distinct_and_rising():
    assert Algebraic.roots([0, 0, "-1/4", 0, 1]) == [Fraction(-1, 2), 0, Fraction(1, 2)]
    assert Algebraic.roots([1, 0, 1]) == Algebraic.roots([5]) == []
    assert sqrt(Algebraic(9)) == 3


def test_roots_refuses_what_it_cannot_answer():
    with pytest.raises(InputError, match="zero polynomial"):
        Algebraic.roots([0, 0])
    with pytest.raises(ValueError, match="irrational"):
        Algebraic.roots([sqrt(2), 1])


@given(numbers)
def test_pickles_and_copies_are_equal(number):
    for value in (number, number * number + 1):
        for twin in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value), Algebraic(value)):
            assert twin == value
            assert hash(twin) == hash(value)


def test_a_pickle_from_the_first_release_still_opens():
    first_release = (
        b"cexact.algebra.number\n_restore\n((I-2\nI0\nI1\nt"
        b"cfractions\nFraction\n(I1414213\nI1000000\ntR"
        b"cfractions\nFraction\n(I707107\nI500000\ntRtR."
    )
    assert pickle.loads(first_release) == sqrt(2)


def test_the_interval_isolates_nearly_equal_roots_and_ignores_earlier_use():
    low, high = Algebraic.roots([Fraction(1, 9) - Fraction(2, 10**60), Fraction(-2, 3), 1])
    before = low.interval
    assert before[0] < low < before[1] < high.interval[0] < high < high.interval[1]
    low.decimal(500)
    assert low.interval == before
