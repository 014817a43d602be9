from fractions import Fraction
from itertools import pairwise
from math import prod

import pytest
import sympy
from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from exact.algebra.numbers.rationals import to_fraction
from exact.algebra.numbers.roots import (
    UNIT_INTERVAL,
    RelatedRoots,
    ball_ends,
    in_order,
    rational_between,
    real_roots,
    root_bounds,
    root_count_bound,
)
from exact.algebra.polynomials import X
from exact.algebra.symbolic import to_rational

factors = st.lists(st.integers(-9, 9), min_size=2, max_size=4).map(fmpq_poly).filter(bool)
# Products of a few small factors, so that repeated and rational roots are common.
polynomials = st.builds(lambda a, b, power: a * b**power, factors, factors, st.integers(0, 3))


def in_sympy(polynomial):
    return sympy.Poly(list(map(to_rational, polynomial.coeffs()[::-1])), sympy.Symbol("x"))


def count(polynomial, lower=None, upper=None):
    """Distinct roots in the closed interval, by Sturm's theorem."""
    ends = (None if end is None else to_rational(end) for end in (lower, upper))
    return in_sympy(polynomial).sqf_part().count_roots(*ends)


@given(polynomials)
def test_every_root_is_isolated_once(polynomial):
    roots = real_roots(polynomial)
    assert len(roots) == count(polynomial)
    assert all(below.upper < above.lower for below, above in pairwise(roots))
    for root in roots:
        assert count(root.modulus, root.lower, root.upper) == 1
        assert (polynomial % root.modulus).is_zero()
        assert in_sympy(root.modulus).is_irreducible


@given(polynomials)
def test_a_search_within_an_interval_includes_its_ends(polynomial):
    assert len(real_roots(polynomial, UNIT_INTERVAL)) == count(polynomial, 0, 1)
    assert len(real_roots(polynomial * X * (X - 1), UNIT_INTERVAL)) >= 2


@given(polynomials, st.integers(-8, 8), st.integers(0, 8))
def test_descartes_bound_is_exact_up_to_one(polynomial, start, width):
    ends = fmpq(start, 4), fmpq(start + width, 4)
    bound, true = root_count_bound(polynomial.numer(), *ends), count(polynomial, *ends)
    assert bound == true or bound > max(true, 1)


@given(factors, factors)
def test_signs_at_a_root_agree_with_sympy(defining, other):
    x = sympy.Symbol("x")
    theirs = in_sympy(defining).sqf_part().real_roots(radicals=False)
    for root, value in zip(real_roots(defining), theirs, strict=True):
        approximate = in_sympy(other).as_expr().subs(x, value.evalf(40))
        expected = 0 if abs(approximate) < 1e-30 else sympy.sign(approximate)
        assert root.sign(other) == expected
        assert root.sign(other * defining) == 0


def test_signs_of_constants_and_of_values_far_below_any_float():
    _, root = real_roots(X**2 - 2)
    tiny = fmpq(1, 10**2000)
    assert [root.sign(constant) for constant in (0, -3, tiny, fmpq_poly([]))] == [0, -1, 1, 0]
    assert root.sign((X**2 - 2) * (X + 7) + tiny) == 1
    assert root.sign((X**2 - 2) * (X + 7) - tiny) == -1


def test_mignottes_nearly_equal_roots_are_separated():
    roots = real_roots(X**9 - 2 * (10**20 * X - 1) ** 2)
    assert len(roots) == 3
    first, second = (ball_ends(root.ball(500))[0] for root in roots[:2])
    # Near x = 1e-20 the roots are (1 ± √(x⁹/2)) / 1e20.
    assert float(to_fraction(second - first)) == pytest.approx(2**0.5 * 1e-110, rel=1e-9, abs=0)


def test_roots_of_different_polynomials_that_share_20_000_digits_are_ordered():
    _, root = real_roots(X**2 - 2)
    _, neighbour = real_roots(X**2 - 2 - fmpq(1, 10**20_000), (fmpq(-2), fmpq(2)))
    assert (root.compare(neighbour), neighbour.compare(root)) == (-1, 1)
    between = rational_between(root, neighbour)
    assert 2 < between**2 < 2 + fmpq(1, 10**20_000)


def test_huge_coefficients():
    values = [Fraction(1, 7**300), Fraction(3**500, 2**700), Fraction(10**400)]
    polynomial = (X**2 - 3 * 10**600) * fmpq(1, 11**200)
    for value in values:
        polynomial *= value.denominator * X - value.numerator
    roots = real_roots(polynomial)
    assert [root.is_rational for root in roots] == [False, True, True, False, True]
    assert [to_fraction(root.lower) for root in roots if root.is_rational] == values


def test_equal_roots_from_different_searches_are_merged():
    roots = [*real_roots((X**2 - 2) * (X - 1)), *real_roots(X**4 - 4), *real_roots(X**2 - 1)]
    roots[0].ball(1000)
    two, one, minus_one = fmpz_poly([-2, 0, 1]), fmpz_poly([-1, 1]), fmpz_poly([1, 1])
    assert [root.polynomial for root in in_order(roots)] == [two, minus_one, one, two]


@pytest.mark.parametrize("bits", [10, 64, 1000, 20_000])
def test_a_ball_holds_the_root_and_leaves_flints_precision_alone(bits):
    before = ctx.prec
    (root,) = real_roots(X**3 - 2)
    lower, upper = ball_ends(root.ball(bits))
    assert lower**3 < 2 < upper**3
    assert upper - lower < fmpq(4, 2**bits)
    assert ctx.prec == before


@given(polynomials, st.integers(-9, 9), st.integers(-9, 9).filter(bool))
def test_a_moved_root_is_a_root_of_the_moved_polynomial(polynomial, shift, scale):
    shift, scale = fmpq(shift, 4), fmpq(scale, 6)
    moved = in_order([root.moved(shift, scale) for root in real_roots(polynomial)])
    expected = real_roots(polynomial((X - shift) / scale))
    assert [root.polynomial for root in moved] == [root.polynomial for root in expected]
    assert not any(one.compare(other) for one, other in zip(moved, expected, strict=True))


@given(polynomials)
def test_a_ball_holds_its_own_root_and_no_other(polynomial):
    for root in real_roots(polynomial):
        before = root.lower, root.upper
        lower, upper = ball_ends(root.ball(100))
        assert before[0] <= root.lower <= root.upper <= before[1]
        assert count(root.modulus, lower, upper) == 1


@pytest.mark.parametrize("guess", [1, -(2**0.5), 1.4142135])
def test_a_wrong_guess_is_not_believed(monkeypatch, guess):
    monkeypatch.setattr("exact.algebra.numbers.roots._guess", lambda *_: arb(guess))
    lower, upper = ball_ends(real_roots(X**2 - 2)[1].ball(64))
    assert 0 < lower < upper < lower + fmpq(4, 2**64)
    assert lower**2 < 2 < upper**2


@given(st.lists(polynomials, min_size=3, max_size=3))
def test_shared_factors_give_the_roots_that_a_fresh_search_finds(parts):
    a, b, c = (part(8 * X - 4) for part in parts)
    related = RelatedRoots()
    for polynomial in (a, a * b, b * b * c, c, a * a * c):
        found, fresh = related.of(polynomial, UNIT_INTERVAL), real_roots(polynomial, UNIT_INTERVAL)
        assert all(one.compare(other) == 0 for one, other in zip(found, fresh, strict=True))


@given(st.lists(st.fractions(max_denominator=1000), min_size=1, max_size=5))
def test_the_bounds_on_all_roots_hold_and_are_close(roots):
    polynomial = prod(fmpz_poly([-root.numerator, root.denominator]) for root in roots)
    largest, (lower, upper) = max(map(abs, roots)), root_bounds(polynomial)
    assert largest < int(upper) == -int(lower) <= 100 * max(1, largest)
