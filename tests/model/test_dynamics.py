from itertools import permutations

import pytest
import sympy
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from exact.algebra.polynomials import X
from exact.algebra.quotient import Quotient, dot
from exact.model.donation import spanning_trees, stationary
from exact.model.ladder.donation import Dynamics

chances = st.integers(0, 8).map(lambda eighths: fmpq(eighths, 8))
inner_chances = st.integers(1, 99).map(lambda percent: fmpq(percent, 100))
ladders = st.builds(Dynamics, st.integers(2, 12), inner_chances) | st.builds(
    Dynamics, st.just(3), beta_down=chances, beta_up=chances
)


def values(shares):
    return [weight / shares.total for weight in shares.weights]


@pytest.mark.parametrize("states", [2, 3, 4, 5])
def test_the_number_of_trees_is_cayleys(states):
    trees = spanning_trees(tuple(permutations(range(states), 2)), states)
    assert [len(set(toward)) for toward in trees] == [states ** (states - 2)] * states


@given(st.integers(2, 4), st.data())
def test_flows_balance_in_any_chain(states, data):
    rates = {edge: data.draw(st.integers(1, 9)) for edge in permutations(range(states), 2)}
    weights, whole = stationary(rates, states)
    assert whole == sum(weights) > 0
    for state in range(states):
        others = set(range(states)) - {state}
        inflow = sum(weights[other] * rates[other, state] for other in others)
        assert inflow == weights[state] * sum(rates[state, other] for other in others)


@given(ladders, inner_chances)
def test_the_distribution_is_stationary_under_the_transition_matrix(dynamics, phi):
    matrix = dynamics.transition_matrix(phi)
    shares = values(dynamics.distribution(Quotient(phi * 7, 7)))
    assert all(sum(row) == 1 and min(row) >= 0 for row in matrix)
    assert sum(shares) == 1
    assert [dot(shares, column) for column in zip(*matrix, strict=True)] == shares


def test_the_saltatory_matrix():
    x, down, up = sympy.symbols("x down up")
    expected = [
        [x, (1 - x) * (1 - down), (1 - x) * down],
        [x, 0, 1 - x],
        [x * up, x * (1 - up), 1 - x],
    ]
    matrix = sympy.Matrix(Dynamics(3, 0, down, up).transition_matrix(x))
    assert (matrix - sympy.Matrix(expected)).expand().is_zero_matrix
    weights = sympy.Matrix([Dynamics(3, 0, down, up).distribution(Quotient(x)).weights])
    assert (weights * matrix - weights).expand().is_zero_matrix


@given(ladders, inner_chances)
def test_the_slope_is_the_derivative(dynamics, phi):
    step = fmpq(1, 10**30)
    here, there = (values(dynamics.distribution(Quotient(x))) for x in (phi, phi + step))
    slopes = values(dynamics.slope(Quotient(phi * 3, fmpq(3))))
    for slope, a, b in zip(slopes, here, there, strict=True):
        assert abs((b - a) / step - slope) < 1000 * step


@given(ladders)
def test_the_denominator_is_positive_up_to_both_ends(dynamics):
    whole = dynamics.distribution(Quotient(X)).total
    assert all(whole(fmpq(tenths, 10)) > 0 for tenths in range(11))
