import pytest
import sympy

import exact
from exact import numeric
from exact.algebra.quotient import Quotient
from exact.model.ladder.donation import Dynamics

phi, alpha, down, up = sympy.symbols("phi alpha down up")


@pytest.mark.parametrize(
    "dynamics",
    [{"levels": 2}, {"levels": 5, "alpha": alpha}, {"levels": 3, "beta_down": down, "beta_up": up}],
)
def test_linear_algebra_agrees_with_the_tree_theorem(dynamics):
    derived = exact.stationary_distribution(exact.transition_matrix(phi, **dynamics))
    weights, whole = Dynamics(**dynamics).distribution(Quotient(phi))
    assert [sympy.cancel(p - w / whole) for p, w in zip(derived, weights, strict=True)] == [
        0
    ] * len(derived)


def test_numbers_are_exact_and_text_is_not_evaluated():
    assert exact.transition_matrix(0.1, alpha="50%")[1, 0] == sympy.Rational(1, 20)
    with pytest.raises(exact.InputError):
        exact.transition_matrix("1 + x")
    with pytest.raises(exact.InputError, match="not both"):
        exact.transition_matrix(phi, alpha=alpha, beta_up=up)


def test_a_chain_with_two_closed_classes_is_refused():
    with pytest.raises(ValueError, match="no single"):
        exact.stationary_distribution(sympy.eye(2))


def test_the_assessment_map_agrees_with_floats():
    f = exact.assessment_map("rDisc", "shunning-standing", phi, ei=0.1, ea=0.01, beta_up=0.3)
    expected = numeric.f(0.7, "CDD", "+-,--,++", numeric.Setting(0.1, 0.01, beta_up=0.3))
    assert float(f.subs(phi, 0.7)) == pytest.approx(expected)
