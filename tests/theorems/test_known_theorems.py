"""Formulas from the literature, and statements whose truth was worked out by hand."""

import pickle
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import exact
from exact.analysis.theorems import decision

EXAMPLES = Path(__file__).parents[2] / "examples"
ERRORS = ["0 < ea < 1/2", "0 < ei < 1", "0 < ep < 1"]
K = "(1 - 2*ea)*(1 - ei)*(1 - ep)"
STANDING = {"rule": "rDisc", "norm": "standing-standing"}
SCORING = {"rule": "gDisc", "norm": "image-scoring"}
# Glynatsi, Hilbe and Murase (2025), Eqs 47 and 48, for L1 to L8.
WEIGHTS = ["ei*(1 - ep)", "ei - ep - ei*ep", "0", "ep", "-ep", "0", "1", "1 - ep"]


def assert_certified(theorem, folder):
    assert (theorem.verdict, theorem.method) == ("proved", "certificate")
    exact.certify_proof(theorem, folder / "proof.json")
    assert exact.recheck(folder / "proof.json")


def test_the_threshold_of_stern_judging(tmp_path):
    assert_certified(exact.prove(f"lower = 1/({K})", model="L6", box=ERRORS), tmp_path)


def test_a_formula_in_latex_with_the_author_s_symbol():
    formula, let = r"lower = \frac{1}{1-2\mu}", {r"\mu": "ea"}
    assert exact.prove(formula, model="L3", ei=0, let=let, box="0 < ea < 1/2")
    assert not exact.prove(formula, model="L3", let=let, box="0 < ea < 1/2")


def test_the_model_s_own_latex_symbols():
    formula = r"lower = \frac{1}{(1-2\epsilon_a)\left(1-\epsilon_{\rm i}\right)}"
    assert exact.prove(formula, model="L6", box={"ea": (0, "1/2"), "ei": (0, None)})


def test_a_sympy_relation():
    lower, ea = sympy.symbols("lower ea")
    assert exact.prove(sympy.Eq(lower, 1 / (1 - 2 * ea)), model="L3", ei=0, box=[ea < 0.5])


def test_the_same_threshold_is_refuted_for_l5_and_the_true_one_is_proved():
    theorem = exact.prove(f"lower = 1/({K})", model="L5", box=ERRORS)
    point = theorem.counterexample
    assert point == {"ea": Fraction(1, 3), "ei": Fraction(1, 2), "ep": Fraction(1, 2)}
    ((window,),) = (each.stable for each in exact.solve(model="L5", **point))
    assert window.lower != 12
    assert theorem.values == (f"lower = {window.lower.decimal(11)}", f"1/({K}) = 12")
    assert "sqrt" in theorem.correction
    assert theorem.correction_is_proved
    assert exact.prove(theorem.correction, model="L5", box=ERRORS).method == "signs"
    assert not exact.prove(theorem.correction.replace("+ sqrt", "- sqrt"), model="L5", box=ERRORS)


def test_a_true_formula_that_holds_in_a_part_only_is_not_called_proved():
    model = exact.Equations.of(
        parameters={"a": "1/2"},
        unknowns={"x": [0, 1]},
        flow={"x": "a - x"},
        mutants={"first": "r - 1 - 4*x", "second": "r - 4 + 4*x"},
    )
    theorem = exact.prove("lower = 7", model=model, box="0 < a < 1")
    assert (theorem.correction, theorem.correction_is_proved) == ("lower = 1 + 4*a", False)
    assert theorem.command is None


@pytest.mark.parametrize("number", range(1, 9))
def test_the_leading_eight_are_stable_at_2(number, tmp_path):
    box = [f"0 < {name} < 1/10" for name in ("ei", "ea", "ep")]
    assert_certified(exact.prove("stable", model=f"L{number}", ratio=2, box=box), tmp_path)


@pytest.mark.parametrize(("number", "weight"), list(enumerate(WEIGHTS, 1)))
def test_each_of_the_leading_eight_is_stable_just_if_a_good_name_pays(number, weight, tmp_path):
    gain = "r*p_G + 1 - p_G" if number < 3 else "r"
    let = {"k": K, "v": f"({gain})/(1 - (1 - p_G)*(1 - 2*ea)*({weight}))"}
    statement = "(stable and k*v > 1) or (not stable and k*v <= 1)"
    assert_certified(exact.prove(statement, model=f"L{number}", let=let, box=ERRORS), tmp_path)


def test_rdisc_is_stable_under_any_downward_saltation(tmp_path):
    box = ["0 < ei < 1/10", "0 < ea < 1/10", "0 < beta_down < 1"]
    assert_certified(exact.prove("stable", ratio=2, box=box, **STANDING), tmp_path)


def test_gdisc_has_one_equilibrium_only_if_the_errors_are_alike(tmp_path):
    assert_certified(exact.prove("equilibria = 1", box="0 < eps < 1/2", **SCORING), tmp_path)
    box = ["0 < ei < 1/2", "0 < ea < 1/2"]
    assert_certified(
        exact.prove("equilibria = 1", box=box, condition="ei = ea", **SCORING), tmp_path
    )
    theorem = exact.prove("equilibria = 1", box=box, **SCORING)
    assert len(exact.solve(**SCORING, **theorem.counterexample)) == 3


@pytest.mark.parametrize(
    ("statement", "options"),
    [
        ("lower = 1 + 9*eps^2 + O(eps^3)", STANDING),
        ("stable_with_self", {**STANDING, "box": ["0 < eps <= 1/10", "r >= 2"]}),
        ("lower < 2", {**STANDING, "box": "0 < eps < 1/20", "ei_per_ea": 3}),
        ("upper > 1000*lower", {**STANDING, "box": "0 < eps < 1/10"}),
        ("lower^2 > 1 and attracting", {"model": "L7", "box": ["0 < ea < 1/2", "0 <= ei < 1"]}),
        ("stable", {**SCORING, "box": "1/100 <= eps <= 1/20"}),
        ("not stable", {"rule": "AllC", "norm": "image-scoring", "box": "eps < 1/2"}),
        ("lower = 1/(1 - ep) + O(eps)", {"model": "L6", "box": "0 < ep < 1"}),
        ("lower = 1/(1 - 2*mu)", {"model": "L6", "ea": "mu", "ei": 0, "box": "mu < 1/2"}),
        (
            "x >= y and attracting and equilibria = 1",
            {"model": EXAMPLES / "two_groups.toml", "box": ["0 < e < 1/2", "0 <= q <= 1"]},
        ),
    ],
)
def test_other_kinds_of_statement(statement, options, tmp_path):
    assert_certified(exact.prove(statement, **options), tmp_path)


@pytest.mark.parametrize(
    ("statement", "options", "holds"),
    [
        ("lower = 1 + 8*eps^2 + O(eps^3)", STANDING, False),
        ("lower = 1 + 9*eps^2 + O(eps^4)", STANDING, False),
        ("lower = 1 + 9*eps^2 + 1e-40*eps + O(eps^3)", STANDING, False),
        ("not lower = 1 + O(eps^3)", STANDING, True),
        ("upper = 1 + O(eps)", STANDING, False),
        ("phi = 1 + O(sqrt(eps))", SCORING, True),
        ("phi = 1 + O(sqrt(eps)^3)", SCORING, False),
        ("sqrt(1 + 2*eps) = 1 + eps + O(eps^2)", SCORING, True),
        ("sqrt(1 + 2*eps) = 1 + eps + O(eps^3)", SCORING, False),
        ("lower = 1 + O(eps)", {"model": "L6", "box": "0 <= ep < 1"}, False),
    ],
)
def test_expansions(statement, options, holds):
    assert exact.prove(statement, **options).verdict == ("proved" if holds else "refuted")


def test_a_proof_by_z3_says_so(tmp_path):
    theorem = exact.prove("equilibria <= 3", box=["ei < 1", "ea < 1"], **SCORING)
    assert (theorem.verdict, theorem.method) == ("proved", "smt")
    assert "z3" in theorem.reason
    with pytest.raises(exact.UndecidedError, match="z3"):
        exact.certify_proof(theorem, tmp_path / "proof.json")
    assert not list(tmp_path.iterdir())


def test_a_proof_that_holds_for_lack_of_an_equilibrium_is_pointed_out():
    model = exact.Equations.of(parameters={"a": 0}, unknowns={"x": [0, 1]}, flow={"x": "a + 1 - x"})
    empty = exact.prove("x = 7", model=model, box="0 < a < 1")
    assert empty.reason.endswith("where there is no equilibrium, as at a = 1/2.")
    assert exact.prove("x = 7", model=model, set={"a": 1}).reason.endswith("as here.")
    for statement, box in (("x = a + 1", "-1 < a < 0"), ("equilibria = 0", "0 < a < 1")):
        theorem = exact.prove(statement, model=model, box=box)
        assert theorem
        assert "says nothing" not in theorem.reason


def test_a_condition_that_is_never_met_is_pointed_out():
    options = {"model": "L6", "box": "0 < eps < 1/2"}
    assert "says nothing" in exact.prove("p_G < 0", condition="lower < 1", **options).reason
    assert "says nothing" not in exact.prove("p_G > 0", condition="lower < 2", **options).reason


@pytest.mark.parametrize("signs", [1, 3000, 9000, 20_000, 40_000])
def test_past_the_budget_the_answer_is_undecided_or_still_right(signs, monkeypatch):
    """Work may run out at any step, among them the making of a mutant's condition."""
    rounds = (decision.Budget(signs, 10**6),)
    monkeypatch.setattr(decision, "ROUNDS", rounds)
    box = ["0 < ei < 1/10", "0 < ea < 1/10"]
    false = exact.prove("stable", box=box, condition="ei > 0.0999", ratio="1.05", **STANDING)
    assert not false
    monkeypatch.setattr(decision, "ROUNDS", [decision.Budget(signs, 0)])
    true = exact.prove("stable", box=[*box, "0 < beta_down < 1"], ratio=2, **STANDING)
    assert (true.verdict, true.left) == ("undecided", (*box, "0 < beta_down < 1"))


def test_progress_is_reported():
    calls = []
    exact.prove("stable", model="L1", box="eps < 1/2", progress=lambda *pair: calls.append(pair))
    assert len(calls) > 1
    assert all(done <= total for done, total in calls)


def test_a_theorem_can_be_sent_to_another_process():
    theorem = exact.prove("lower > 1", model="L6", box="eps < 1/2")
    copy = pickle.loads(pickle.dumps(theorem))
    assert copy == theorem
    assert exact.derive_proof(copy) == exact.derive_proof(theorem)


def test_a_claim_about_a_formula():
    def claim(formula):
        return exact.Claim.about_formula("Eq. 23.", formula, model="L6", ei=0, box="ea < 1/2")

    true, false, open_ = map(claim, ["lower = 1/(1-2*ea)", "lower = 1/(1-ea)", "not lower^2 = 2"])
    assert (true.verdict, true.asserted, true.printed) == ("proved", False, "lower = 1/(1 - 2*ea)")
    assert (false.verdict, false.found) == ("refuted", "at ea = 1/3: lower = 3; 1/(1 - ea) = 3/2")
    assert open_.verdict == "undecided"
    assert "z3" in open_.reason
