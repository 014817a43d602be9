"""What a statement may hold beyond comparisons of one model's quantities."""

import re
from fractions import Fraction

import pytest
import sympy

import exact
from exact.errors import InputError

# Its one equilibrium attracts, but the Jacobian does not show that.
FLAT = exact.Equations.of(unknowns={"u": [-1, 1], "v": [-1, 1]}, flow={"u": "-u^3", "v": "-v"})


def is_certified(theorem, folder):
    exact.certify_proof(theorem, folder / "proof.json")
    return exact.recheck(folder / "proof.json").confirmed


def test_an_equivalence_has_a_certificate(tmp_path):
    options = {"model": "L6", "box": ["0 < ea < 1/2", "r > 1"]}
    assert is_certified(exact.prove("stable iff r(1 - 2ea)(1 - ei) > 1", **options), tmp_path)
    assert exact.prove("stable implies r(1 - 2ea) > 1", **options)
    assert exact.prove("stable iff r(1 - 2ea) > 1", **options).verdict == "refuted"


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ("attracting iff u = 0", "undecided"),
        ("attracting iff u = 1", "undecided"),
        ("attracting implies u = 1", "undecided"),
        ("attracting implies u = 0", "proved"),
        ("u = 1 implies attracting", "proved"),
    ],
)
def test_an_undecided_clause_decides_no_conditional(statement, verdict):
    assert exact.prove(statement, model=FLAT).verdict == verdict


def test_an_expansion_may_stand_in_a_conditional():
    options = {"model": "L3", "ei": 0}
    assert exact.prove("ea > 0 implies lower = 1 + 2*ea + O(ea^2)", **options)
    assert exact.prove("ea > 0 iff lower = 1 + 3*ea + O(ea^2)", **options).verdict == "refuted"


def test_with_no_model_a_statement_is_about_the_box(tmp_path):
    assert is_certified(exact.prove("x^2 < y^2 iff x < y", box=["x > 0", "0 < y < 1e3"]), tmp_path)
    assert exact.prove(r"k\mu < \frac{b}{c}", box=[r"0 < \mu < 1", "b/c > 2"], set={"k": 2})
    assert exact.prove(r"\mu < 1", box=r"u \in (0, 1)", let={r"\mu": "1 - u"})
    x = sympy.Symbol("x")
    assert exact.prove(sympy.Implies(x > 1, x**2 > x), box=x > -1)
    theorem = exact.prove("x^2 < x", box={"x": (0, 2)})
    assert (theorem.counterexample, theorem.command) == ({"x": Fraction(1)}, None)


@pytest.mark.parametrize("name", ["stable", "lower > 1", "equilibria = 1", "unused = 0"])
def test_with_no_model_its_words_are_refused(name):
    with pytest.raises(InputError, match=re.escape("give a rule and a norm, or a model")):
        exact.prove(name, box="0 < ea < 1")
