"""Polynomial systems, against planted solutions and against sympy."""

import random
from fractions import Fraction
from itertools import product
from math import prod

import pytest
import sympy
from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from exact.algebra.numbers.number import value_at
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import UNIT_INTERVAL, Root, real_roots
from exact.algebra.quotient import Quotient
from exact.algebra.symbolic import to_expression
from exact.algebra.systems.components import Component
from exact.algebra.systems.hurwitz import determinant, has_stable_spectrum, hurwitz_functions
from exact.algebra.systems.zeros import zeros
from exact.errors import InputError

X, Y, Z = fmpq_mpoly_ctx.get(("x", "y", "z")).gens()
HALF = fmpq(1, 2)


def solved(equations, unknowns=(X, Y), nonzero=()):
    """The isolated points in the unit box, and the relations of each continuum."""
    box = Component({str(each): UNIT_INTERVAL for each in unknowns}, X**0)
    bounds = [Quotient(side) for each in unknowns for side in (each, 1 - each)]
    pieces = (part for piece in box.where_nonzero(nonzero) for part in piece.where_zero(equations))
    points, continua = [], {}
    for zero in zeros(pieces, bounds):
        if zero.component.dimension:
            continua[id(zero.component)] = zero.component
        else:
            points.append(tuple(value_at(zero.root, zero.restrict(Quotient(u))) for u in unknowns))
    return sorted(points), [piece.relations() for piece in continua.values()]


quarters = st.integers(-1, 5).map(lambda n: Fraction(n, 4))
small = st.integers(-3, 3)


@given(
    st.lists(quarters, min_size=1, max_size=3), st.lists(quarters, min_size=1, max_size=3), small
)
def test_a_planted_grid_is_found_however_its_equations_are_mixed(xs, ys, weight):
    """Repeats make multiple points, and many points share an x or a y."""
    f, g = (prod(u - to_flint(at) for at in places) for u, places in ((X, xs), (Y, ys)))
    first = f + (X + weight * Y) * g
    expected = sorted({point for point in product(xs, ys) if 0 <= min(point) <= max(point) <= 1})
    assert solved([first, g + (weight + X * Y) * first]) == (expected, [])


conics = st.lists(small, min_size=6, max_size=6).map(
    lambda c: c[0] + c[1] * X + c[2] * Y + c[3] * X * X + c[4] * X * Y + c[5] * Y * Y
)


@given(conics, conics, st.sampled_from([1, 2]))
@settings(max_examples=settings.default.max_examples // 3)
def test_two_curves_meet_where_sympy_says(first, second, power):
    first = first.compose(X**power, Y, Z)
    if first == 0 or second == 0 or not first.gcd(second).is_constant():
        return
    x, y, z = sympy.symbols("x y z")
    f, g = (to_expression(each, [x, y, z]) for each in (first, second))

    def candidates(kept, other):
        resultant = sympy.Poly(sympy.resultant(f, g, other), kept)
        return [root.evalf(50) for root in set(resultant.real_roots()) if 0 <= root <= 1]

    if not (f * g).has(x) or not (f * g).has(y):
        return
    expected = sorted(
        (float(a), float(b))
        for a, b in product(candidates(x, y), candidates(y, x))
        if abs(f.subs({x: a, y: b})) + abs(g.subs({x: a, y: b})) < 1e-40
    )
    assert [tuple(map(float, point)) for point in solved([first, second])[0]] == expected


def test_points_that_no_single_unknown_tells_apart():
    points, _ = solved([(4 * X - 2) ** 2 - 2, (4 * Y - 2) ** 2 - 2])
    assert [((4 * x - 2) ** 2, (4 * y - 2) ** 2) for x, y in points] == [(2, 2)] * 4
    assert len(set(points)) == 4


def test_a_point_at_which_both_curves_are_singular():
    u, v = X - HALF, Y - HALF
    assert solved([u**2 - v**3 * 9, v**2 * 3 - u**3 - u**2 * 5])[0].count((0.5, 0.5)) == 1


def test_the_place_where_a_pivot_vanishes_is_searched_too():
    """Solving the first for y divides by 2x − 1, which is 0 at both solutions on x = 1/2."""
    points, _ = solved([(2 * X - 1) * (Y - 7), 16 * Y * Y - 16 * Y + 3 + (2 * X - 1) * X * X])
    assert points == [(0.5, 0.25), (0.5, 0.75)]
    points, _ = solved([(2 * X - 1) * Z + 4 * Y - 1, Z * Z - X / 2, 2 * X * X - Y * 2], (X, Y, Z))
    assert (0.5, 0.25, 0.5) in points


def test_three_unknowns_of_which_none_is_linear():
    equations = [X * X + Y * Y + Z * Z - 1, X * X - 2 * Y * Y, Y * Y - 3 * Z * Z]
    ((x, y, z),), _ = solved(equations, (X, Y, Z))
    assert (x * x, y * y, z * z) == (Fraction(3, 5), Fraction(3, 10), Fraction(1, 10))


@pytest.mark.parametrize(
    ("curve", "points", "is_continuum"),
    [
        (X * X + Y * Y - 1, [], True),
        (X * X + Y * Y + 1, [], False),
        (X + Y - 3, [], False),
        (X + Y - 2, [(1, 1)], False),
        ((2 * X - 1) ** 2 + (4 * Y - 1) ** 2, [(0.5, 0.25)], False),
        (Y + (2 * X - 1) ** 2, [(0.5, 0)], False),
        ((2 * X - 1) ** 2 + (2 * Y - 1) ** 2 - fmpq(1, 10**40), [], True),
        (X, [], True),
        (2 * X * X - 1, [], True),
    ],
)
def test_a_common_factor_is_a_continuum_only_if_it_has_an_arc_in_the_box(
    curve, points, is_continuum
):
    found, continua = solved([curve * (X + 5), curve * (Y + 7)])
    assert found == points
    assert [relation.gcd(curve).total_degree() for (relation,) in continua] == (
        [curve.total_degree()] * is_continuum
    )


def test_a_point_on_a_continuum_is_not_isolated_and_one_beside_it_is():
    line = X - Y
    assert solved([(2 * X - 1) * line, (2 * Y - 1) * line])[0] == []
    assert solved([(2 * X - 1) * line, (4 * Y - 1) * line])[0] == [(0.5, 0.25)]


def test_relations_are_in_the_original_unknowns():
    equations = [2 * X * X - 1, 3 * Y * Y - 1]
    x, y, z = sympy.symbols("x y z")
    for relations in solved(equations, (X, Y, Z))[1] or [[X]]:
        at = {x: sympy.sqrt(2) / 2, y: sympy.sqrt(3) / 3}
        assert [sympy.expand(to_expression(r, [x, y, z]).subs(at)) for r in relations] == [0, 0]


def test_what_must_not_vanish_removes_points_and_curves():
    assert solved([X * (2 * X - 1), Y - X], nonzero=[2 * Y - 1]) == ([(0, 0)], [])
    assert solved([X - Y, X - Y], nonzero=[Y - X]) == ([], [])


@given(st.integers(1, 4).flatmap(lambda n: st.lists(small, min_size=n * n, max_size=n * n)))
def test_the_hurwitz_test_against_eigenvalues(entries):
    size = round(len(entries) ** 0.5)
    matrix = sympy.Matrix(size, size, entries) - sympy.eye(size)
    rows = [[Quotient(int(entry)) for entry in row] for row in matrix.tolist()]
    verdict = has_stable_spectrum(rows, Root.of_rational(fmpq(0)))
    roots = sympy.Poly(sympy.sqf_part(matrix.charpoly().as_expr())).nroots(40, maxsteps=500)
    largest = max(sympy.re(root) for root in roots)
    assert (verdict is True) == (largest < -1e-30)
    assert verdict is not False or largest > 1e-30
    assert verdict is not None or size > 2 or abs(largest) < 1e-30


def test_a_matrix_with_no_rows_is_stable():
    assert has_stable_spectrum([], Root.of_rational(fmpq(0))) is True
    assert (determinant([]) - 1).numerator == 0


@pytest.mark.parametrize("size", [1, 2, 3, 4, 7])
def test_the_hurwitz_functions_against_flint_at_a_point(size):
    draw, at = random.Random(size).randint, (fmpq(1, 3), fmpq(2, 7), fmpq(0))
    span = range(size)

    def value(function):
        return (X**0 * function.numerator)(*at) / (X**0 * function.denominator)(*at)

    matrix = [
        [Quotient(draw(-3, 3) * X + draw(-1, 1), 2 + X * draw(0, 1)) for _ in span] for _ in span
    ]
    numbers = fmpq_mat([list(map(value, row)) for row in matrix])
    a = dict(enumerate(reversed(numbers.charpoly().coeffs())))
    minors = [
        fmpq_mat([[a.get(2 * j + 1 - i, 0) for j in range(n)] for i in range(n)]).det()
        for n in range(2, size)
    ]
    assert list(map(value, hurwitz_functions(matrix))) == [*list(a.values())[1:], *minors]
    assert value(determinant(matrix)) == numbers.det()


@pytest.mark.parametrize(
    ("shift", "verdict"), [(-1, True), (0, None), (1, False), (fmpq(-1, 10**9), True)]
)
def test_a_ring_of_24_whose_rightmost_eigenvalue_is_known(shift, verdict):
    """Each row has √2/(1 + √2) and its negative, so the rightmost eigenvalue is the shift."""
    (_, root), x = real_roots(fmpq_poly([-2, 0, 1])), fmpq_poly([0, 1])
    matrix = [[Quotient(0)] * 24 for _ in range(24)]
    for i, row in enumerate(matrix):
        row[i - 1], row[i] = Quotient(x, 1 + x), shift - Quotient(x, 1 + x)
    assert has_stable_spectrum(matrix, root) is verdict


def test_too_much_work_on_a_large_matrix_is_refused(monkeypatch):
    monkeypatch.setattr("exact.algebra.systems.hurwitz.MAX_PRODUCTS", 1000)
    entries = [[Quotient(X * i + Y * j + Z) for i in range(7)] for j in range(7)]
    with pytest.raises(InputError, match="Jacobian of 7 unknowns"):
        hurwitz_functions(entries)
    assert determinant([row[:6] for row in entries[:6]]).numerator == 0


@pytest.mark.parametrize("seed", range(12))
def test_a_groebner_basis_finds_the_planted_grid(seed):
    """Points repeat and share coordinates, and the mixing hides that the equations factor."""
    draw = random.Random(seed).randint
    places = [[fmpq(draw(-1, 5), 4) for _ in range(2)] for _ in range(3)]
    f, g, h = ((u - a) * (u - b) for u, (a, b) in zip((X, Y, Z), places, strict=True))
    found, continua = solved([f + g + h, f + 2 * g + 3 * h, f - g + 5 * h], (X, Y, Z), [X - Z])
    inside = ({Fraction(str(at)) for at in pair if 0 <= at <= 1} for pair in places)
    assert (found, continua) == (sorted(p for p in product(*inside) if p[0] != p[2]), [])


@pytest.mark.parametrize("seed", range(6))
def test_a_groebner_basis_agrees_with_elimination(seed, monkeypatch):
    draw = random.Random(seed).randint
    equations = [
        8 * u * u + draw(-2, 2) * v * v + draw(-2, 2) * u * v - draw(1, 4)
        for u, v in ((X, Y), (Y, Z), (Z, X))
    ]
    by_basis = solved(equations, (X, Y, Z))
    monkeypatch.setattr("exact.algebra.systems.components.MAX_BASIS_WORK", 1)
    assert by_basis[0]
    assert by_basis == solved(equations, (X, Y, Z))
