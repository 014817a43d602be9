"""Bounds on the number of roots, beside the roots themselves."""

from fractions import Fraction
from math import prod

from flint import fmpq, fmpq_mpoly_ctx
from hypothesis import example, given, settings
from hypothesis import strategies as st

from exact.algebra.boxes.conditions import holds
from exact.algebra.boxes.intervals import Interval
from exact.algebra.boxes.systems import Sample, System, has_fewer_roots
from exact.algebra.boxes.work import Work

RING = fmpq_mpoly_ctx.get(("a", "x"))
A, X = RING.gens()
BOX = (Interval(None, None), Interval.closed(Fraction(-1), Fraction(2)))
SMALL = st.integers(-2, 2)
# Small coefficients make roots coincide, lie at the ends, or go to infinity.
FACTORS = st.builds(
    lambda c0, c1, c2, times: c0 + c1 * X + c2 * X**2 + A * X**times,
    *[SMALL] * 3,
    st.integers(0, 2),
)


def least_bound(polynomial, a):
    """The least number of roots that is not excluded, and the true number."""
    system, work = System(RING, BOX, (polynomial,)), Work(10**9)
    sample = Sample(system, [Fraction(a)], work)
    excluded = (
        than - 1
        for than in range(1, 9)
        if holds(has_fewer_roots(polynomial, 1, system, than, work), sample.bare)
    )
    return next(excluded, float("inf")), sample.count


@settings(max_examples=5 * settings().max_examples)
@given(st.lists(FACTORS, min_size=1, max_size=3), SMALL)
@example([A * (X - 1)], 0)
@example([X + 1, X - 2, X - A], 0)
def test_a_bound_is_never_below_the_number_of_roots(factors, a):
    bound, roots = least_bound(prod(factors), a)
    assert bound >= roots


def test_each_rule_lowers_the_bound_below_the_degree():
    outside = X * (X + A) * (X + 2 * A)
    assert least_bound(outside, 2) == (1, 1)
    nearly_real = X * ((X - 1) ** 2 + A * fmpq(1, 1000))
    assert least_bound(nearly_real, 1) == (1, 1)
