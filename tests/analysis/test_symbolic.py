"""With numbers put back in, the formulas must give what `solve` gives."""

import pytest
import sympy
from hypothesis import example, given, settings
from hypothesis import strategies as st

import exact
from exact.render.text.layout import factored_text
from exact.testing import norms, rules

X, R = sympy.symbols("x r")
VALUES = {"eps": "1/7", "ei": "1/10", "ea": "1/1000", "beta": "1/3"}
symbolic_options = st.sampled_from(
    [{"eps": "eps"}, {"ei": "ei", "ea": "ea"}, {"eps": "1/20", "beta_down": "beta"}]
)


def is_root(number, polynomial, symbol):
    minimal = sympy.Poly(number.minimal_polynomial[::-1], symbol)
    return polynomial != 0 and sympy.Poly(polynomial, symbol).rem(minimal).is_zero


@pytest.mark.slow
@settings(max_examples=settings().max_examples // 3)
@given(rules(), norms(), symbolic_options)
@example("CCD", "+-,+-,+-", {"ei": "ei", "ea": "ea"})
def test_the_formulas_hold_at_the_exact_equilibria(rule, norm, options):
    found = exact.solve_symbolic(rule, norm, **options)
    values = {name: sympy.Rational(value) for name, value in VALUES.items()}
    numbers = {name: VALUES.get(value, value) for name, value in options.items()}
    for equilibrium in exact.solve(rule, norm, **numbers):
        point = values | {"x": sympy.Float(equilibrium.phi.decimal(40), 40)}
        assert is_root(equilibrium.phi, found.polynomial.subs(values), X)
        pairs = [(found.f, equilibrium.phi), (found.cooperation, equilibrium.cooperation)]
        pairs += zip(found.distribution.values(), equilibrium.distribution.values(), strict=True)
        for threshold, contest in zip(found.thresholds, equilibrium.contests[:-1], strict=True):
            pairs += [(threshold.benefit, contest.benefit), (threshold.cost, contest.cost)]
            if contest.benefit != 0:
                assert is_root(contest.cost / contest.benefit, threshold.polynomial.subs(values), R)
        for formula, number in pairs:
            assert float(formula.subs(point)) == pytest.approx(float(number), abs=1e-25)


def test_the_errors_stay_symbols_unless_they_are_given():
    def names(**options):
        found = exact.solve_symbolic("gDisc", "image-scoring", **options)
        return sorted(map(str, found.polynomial.free_symbols))

    assert names() == ["eps", "x"]
    assert names(ei="1/10") == ["ea", "x"]
    assert names(eps="1/50", beta_down="b1", beta_up=sympy.Symbol("b2")) == ["b1", "b2", "x"]


@pytest.mark.parametrize("options", [{"eps": "x"}, {"eps": "exit()"}, {"levels": 5}], ids=str)
def test_bad_input_is_refused_and_never_evaluated(options):
    with pytest.raises(exact.InputError, match=next(iter(options))):
        exact.solve_symbolic("gDisc", "image-scoring", **options)


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("2*a*b*x - a - b*x - x + 1", "1 - a - (1 + b - 2*a*b)*x"),
        ("(a - 1)*(2*x - 1)*(b - 1)", "(1 - a)*(1 - b)*(2*x - 1)"),
        ("(1 + sqrt(a*b - a))/(2 - 2*a)", "(1 + sqrt(a*(b - 1)))/(2*(1 - a))"),
        ("-a*x", "-a*x"),
    ],
)
def test_a_formula_is_printed_factored(formula, text):
    expression = sympy.sympify(formula)
    assert factored_text(expression, ["x"]) == text
    assert sympy.simplify(sympy.sympify(text) - expression) == 0


def test_the_special_values_of_the_symbols_are_named(cli):
    model = exact.Equations.of(
        parameters={"a": 2, "b": 3}, unknowns={"x": [0, 1]}, flow={"x": "(1 - a)*(1 - 2*x)/b"}
    )
    assert set(map(str, exact.solve_symbolic(model=model).special)) == {"a - 1", "b"}
    assert "Unless 1 - eps = 0," in cli("solve --symbolic --model L3").out
    assert "At all values of the symbols" in cli("solve --symbolic --model L3 --ei 0").out
