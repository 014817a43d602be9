from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exact import Algebraic
from exact.algebra.polynomials import PLANE, S, T
from exact.algebra.quotient import Quotient
from exact.algebra.series.puiseux import branches
from exact.algebra.series.text import closed_form
from exact.algebra.symbolic import sum_of_terms

EPS = sympy.Symbol("eps", positive=True)


def series(curve, count=4, function=Quotient(T)):  # noqa: B008
    return [sum_of_terms(branch.expand(function, count)) for branch in branches(curve)]


def test_a_node_has_two_branches_that_sympy_confirms():
    expected = sympy.series(EPS * sympy.sqrt(1 + EPS), EPS, n=5).removeO()
    assert series(T**2 - S**2 * (1 + S)) == [-expected, expected]


def test_exponents_can_be_fractions_and_coefficients_irrational():
    assert series(T**3 - 2 * S**2) == [sympy.cbrt(2) * EPS ** sympy.Rational(2, 3)]


def test_complex_and_unbounded_branches_are_left_out():
    assert series((T**2 + S) * (S * T - 1) * (T - 1)) == [1]


def test_branches_that_agree_to_a_high_order_are_told_apart():
    gap = EPS ** sympy.Rational(41, 2)
    assert series((T - S) ** 2 - S**41) == [EPS - gap, EPS + gap]


def test_a_long_gap_is_not_taken_for_the_end_of_the_series():
    assert series(T - 1 - S**90, count=2) == [1 + EPS**90]


def test_a_function_can_have_a_pole():
    assert series(T - S - S**2, 3, Quotient(PLANE.constant(1), T)) == [1 / EPS - 1 + EPS]


@given(st.sets(st.tuples(*[st.integers(-2, 2)] * 4), min_size=1, max_size=4))
def test_planted_branches_come_back_whole_and_in_order(planted):
    curve = PLANE.constant(1)
    for coefficients in planted:
        curve *= T - sum(c * S**n for n, c in enumerate(coefficients))
    expected = [sum(c * EPS**n for n, c in enumerate(one)) for one in sorted(planted)]
    assert series(curve, count=9) == expected


def test_a_sign_is_exact_even_where_the_polynomial_vanishes_on_the_branch():
    low, high = branches(T**2 - S)
    signs = [[branch.sign(p) for p in (T, T**2 - S, T**2 - S - S**50)] for branch in (low, high)]
    assert signs == [[-1, 0, -1], [1, 0, -1]]


@pytest.mark.parametrize(
    ("polynomial", "text"),
    [
        ([-1, 6], "1/6"),
        ([-2, 0, 0, 1], "2^(1/3)"),
        ([-3, 0, 4], "1/2*3^(1/2)"),
        ([-1, -1, 1], None),
    ],
)
def test_closed_forms(polynomial, text):
    assert closed_form(Algebraic.roots(polynomial)[-1]) == text


def test_a_term_has_a_fraction_as_its_exponent():
    (branch,) = branches(T**3 - S)
    assert [term.exponent for term in branch.first_terms] == [Fraction(1, 3)]
