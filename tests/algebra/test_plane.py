"""Points and arcs in the plane, on curves whose geometry is known."""

from fractions import Fraction

import pytest
import sympy
from flint import fmpq
from hypothesis import assume, given
from hypothesis import strategies as st

from exact import Algebraic, UndecidedError
from exact.algebra.curves.arcs import PlaneCurve, join
from exact.algebra.curves.plane import intersections
from exact.algebra.polynomials import S, T
from exact.algebra.quotient import Quotient
from exact.algebra.symbolic import to_expression

U, V = 2 * S - 1, 2 * T - 1  # The unit square becomes [−1, 1]².
CIRCLE = U**2 + V**2 - fmpq(1, 2)
ROOT_TWO = Algebraic.roots([-2, 0, 1])[1]


def centred(point):
    return point.value(Quotient(U)), point.value(Quotient(V))


def test_a_tangent_meets_once_and_a_near_miss_never():
    assert list(map(centred, intersections(CIRCLE, U + V - 1))) == [(0.5, 0.5)]
    assert intersections(CIRCLE, U + V - 1 - fmpq(1, 10**80)) == []
    assert len(intersections(CIRCLE, U + V - 1 + fmpq(1, 10**80))) == 2


def test_two_points_above_one_irrational_abscissa():
    points = intersections(CIRCLE, 8 * U**2 - 1)
    assert [(8 * u**2, 8 * v**2) for u, v in map(centred, points)] == [(1, 3)] * 4
    assert [point.sign(U * V) for point in points] == [1, -1, -1, 1]
    assert {point.sign(V**2 - 3 * U**2) for point in points} == {0}


def test_a_value_whose_formula_is_zero_over_zero_at_the_conjugate_point():
    below, above = intersections(V**2 - U**2, 2 * U**2 - 1)[2:]
    assert above.value(Quotient((U + V) * U, U + V)) == 1 / ROOT_TWO
    with pytest.raises(ZeroDivisionError):
        below.value(Quotient(U, U + V))


def test_a_shared_component_is_not_taken_for_points():
    with pytest.raises(UndecidedError):
        intersections(CIRCLE * U, CIRCLE * V)


conics = st.lists(st.integers(-4, 4), min_size=6, max_size=6).map(
    lambda c: c[0] + c[1] * U + c[2] * V + c[3] * U**2 + c[4] * U * V + c[5] * V**2
)


@given(conics, conics)
def test_intersections_of_conics_agree_with_sympy(first, second):
    assume(first.total_degree() > 0 and second.total_degree() > 0)
    assume(first.gcd(second).is_constant())
    s, t = sympy.symbols("s t")
    one, other = (to_expression(conic, (s, t)) for conic in (first, second))

    def candidates(kept, eliminated):
        basis = sympy.groebner([one, other], eliminated, kept, order="lex")
        roots = set(sympy.Poly(basis[-1], kept).real_roots())
        return sorted(root.evalf(60) for root in roots if 0 <= root <= 1)

    expected = [
        float(coordinate)
        for a in candidates(s, t)
        for b in candidates(t, s)
        if all(abs(conic.subs({s: a, t: b})) < 1e-50 for conic in (one, other))
        for coordinate in (a, b)
    ]
    found = [
        float(p.value(Quotient(axis))) for p in intersections(first, second) for axis in (S, T)
    ]
    assert found == pytest.approx(expected)


def test_arcs_join_across_a_vertical_tangent():
    curve = PlaneCurve(CIRCLE)
    (path,) = join(curve.where_positive(curve.arcs(), Quotient(U)), lambda point: point.sign(U) > 0)
    assert sorted(map(centred, path.ends)) == [(0, -1 / ROOT_TWO), (0, 1 / ROOT_TWO)]
    assert curve.extremes(path, Quotient(U + V)) == (-1 / ROOT_TWO, 1)


def test_a_function_that_only_touches_zero_still_cuts_an_arc():
    curve, touching = PlaneCurve(V - U**3), Quotient(U**2)
    arcs = curve.where_positive(curve.arcs(), touching)
    assert len(join(arcs, lambda point: point.sign(U) != 0)) == 2


def test_limits_along_a_curve():
    curve = PlaneCurve(V - 3 * U - U**2)
    (origin,) = curve.zeros(U)
    assert curve.limit(origin, Quotient(U, V)) == Fraction(1, 3)
    assert curve.limit(origin, Quotient(V - 3 * U, U**2)) == 1
    assert curve.limit_sign(origin, Quotient(V, U**2)) is None


def test_a_limit_at_a_node_is_undecided():
    curve = PlaneCurve(V**2 - U**2 - U**3)
    (node,) = curve.zeros(U)
    with pytest.raises(UndecidedError):
        curve.limit(node, Quotient(V, U))


def test_a_leading_coefficient_that_vanishes_at_an_irrational_abscissa():
    """Above 2U² = 1 the cubic is a line, though no coefficient is zero as a polynomial."""
    cubic = (2 * U**2 - 1) * V**3 + 2 * V - U
    points = intersections(cubic, 8 * V**2 - 1)
    on_the_line = [point for point in points if point.sign(2 * U**2 - 1) == 0]
    assert [point.sign(U - 2 * V) for point in on_the_line] == [0, 0]
    assert [point.sign(U + 2 * V) for point in on_the_line] == [-1, 1]
