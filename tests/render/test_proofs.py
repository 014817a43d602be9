"""A written proof compiles cleanly, is short, and says only what is true."""

import re
import subprocess
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from flint import fmpq_mpoly_ctx
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from exact.algebra.boxes.conditions import NEGATIVE, POSITIVE, ZERO
from exact.algebra.boxes.facts import Algebra, Assumption, Fact, Knowledge
from exact.algebra.boxes.intervals import Interval
from exact.algebra.boxes.systems import System
from exact.algebra.boxes.work import Work
from exact.render.latex.pdf import typeset
from exact.render.latex.polynomials import expanded
from exact.render.theorems import moves
from exact.render.theorems.positive import is_never_zero, positive_form
from exact.syntax.formulas import parse_formula

SCORING = {"rule": "gDisc", "norm": "image-scoring"}
ERRORS = ["0 < ea < 1/2", "0 < ei < 1"]
EXAMPLES = Path(__file__).parents[2] / "examples"
JUDGING = """
kind = "equations"
parameters = { e = "0.02", u = "0.02" }
unknowns = { g = [0, 1] }
flow = { g = "g*((1 - e)*(1 - u) + e*u) + (1 - g)*(1 - u) - g" }
mutants = { AllD = "r*(g - g*u - (1 - g)*(1 - u)) - g" }
"""
ODD = exact.Equations.of(
    parameters={"λ": "1/2"},
    unknowns={"x": [0, 1]},
    flow={"x": "x*(λ - x)"},
    mutants={r"50% of $\input{x}": "r*x - λ"},
)


@pytest.mark.parametrize(
    ("statement", "options", "words"),
    [
        (
            "lower = 1/((1-2*ea)*(1-ei))",
            {"model": "L6", "box": ERRORS},
            "This is linear in",
        ),
        (
            "lower = 1/((1-2*ea)*(1-ei))",
            {"model": "L7", "box": ERRORS},
            "is proved for the whole range",
        ),
        (
            "stable",
            {"model": "L7", "box": ERRORS, "condition": "r*(1-2*ea)*(1-ei) > 1"},
            "By the hypothesis",
        ),
        ("equilibria = 1", {**SCORING, "box": "eps < 1/2"}, "gives one equilibrium"),
        ("equilibria <= 3", {**SCORING, "box": ["ei < 1", "ea < 1"]}, "rests on the solver z3"),
        ("lower = 1 + 3*eps + O(eps^2)", {"model": "L6"}, "We prove more"),
        ("not p_G = 1 + O(eps^2)", {"model": "L6"}, "On branch 1"),
        ("x = 0 or stable", {"model": ODD, "box": "0 <= λ <= 1"}, r"50% of $\input{x}"),
    ],
)
def test_it_compiles(statement, options, words, compiled):
    assert words in compiled(exact.derive_proof(exact.prove(statement, **options)).latex())


def test_there_is_no_document_without_a_verdict():
    with pytest.raises(exact.UndecidedError):
        exact.derive_proof(exact.prove("not eps^2 = 1/8", model="L6", box="eps < 1/2"))


def written(statement, **options):
    return " ".join(exact.derive_proof(exact.prove(statement, **options)).markdown().split())


def one_unknown(flow, *names):
    parameters = dict.fromkeys(names or "a", "1/2")
    return exact.Equations.of(parameters=parameters, unknowns={"x": [0, 1]}, flow={"x": flow})


def pages(derivation):
    """Return the pages that the text fills, with the last one counted down to its last line."""
    pdf, _ = typeset(derivation.latex())
    boxes = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=pdf, capture_output=True)
    *full, last = boxes.stdout.decode().split("<page ")[1:]
    *lines, _number = sorted(map(float, re.findall(r'yMax="([\d.]+)"', last)))
    return len(full) + lines[-1] / float(re.search(r'height="([\d.]+)"', last)[1])


def test_the_proof_in_the_readme_takes_half_a_page(tmp_path, compiled):
    (model := tmp_path / "judging.toml").write_text(JUDGING)
    theorem = exact.prove("lower = 1/((1-e)*(1-2*u))", model=model, box=["0<e<1", "0<u<1/2"])
    derivation = exact.derive_proof(theorem)
    text = " ".join(derivation.markdown().split())
    assert "$g = (1 - u)/(1 + e (1 - 2 u))$" in text
    lead = r"\frac{(1 - u) \, (1 - 2 u) \, (1 - e)}{1 + e (1 - 2 u)} \, (r - r_{1})"
    assert rf"\Delta(r) = {lead}" in text
    assert "Bernstein" not in compiled(derivation.latex())
    assert pages(derivation) <= 0.5


def test_a_threshold_in_three_errors_takes_a_page_and_a_half_with_nothing_left_out(compiled):
    box = ["0 < ea < 1/2", "0 <= ei < 1", "0 <= ep < 1"]
    theorem = exact.prove("lower = 1/((1-2*ea)*(1-ei)*(1-ep))", model="L6", box=box)
    derivation = exact.derive_proof(theorem)
    assert not re.search("Bernstein|certificate|Long expressions", compiled(derivation.latex()))
    assert pages(derivation) <= 1.5
    text = derivation.markdown()
    assert set(re.findall(r"Q_\{\d+\}", text)) == set(re.findall(r"(Q_\{\d+\}) &?=", text))


def test_a_root_is_compared_with_a_bound_by_the_sign_there():
    text = written("p_G > 1/2", model="L1", box=["0 < ea < 1/4", "0 < ei < 1/4"])
    assert "changes sign just once" in text
    assert r"So the equilibrium has $p_{\mathrm{G}} > 1/2$" in text
    assert "Bernstein" not in text


def test_a_case_is_dropped_with_its_reason():
    model = one_unknown("x*(a - x)")
    first, second = written("x = a", model=model, box="0<a<1", condition="attracting").split(
        "Case 2"
    )
    assert "this equilibrium repels. The hypothesis fails here" in first
    assert "hypothesis" not in second


def test_a_theorem_is_a_sentence():
    text = written("not stable", rule="AllC", norm="image-scoring", box="0 < eps < 1/10")
    assert re.search(
        r"For AllC under image scoring with .*, no equilibrium is stable for any", text
    )
    assert r"\Delta_b &= 0" in text


def test_the_equation_of_a_share_is_equal_payoffs():
    options = {"model": EXAMPLES / "hawk_dove.toml", "box": ["0 < v < 1", "1 < k < 5"]}
    text = written("stable", rules="Hawk,Dove", **options)
    assert "Hawk and Dove earn the same" in text
    assert "flow" not in text


def test_the_symbols_of_a_model_in_formulas_are_explained_first():
    text = written("p_G <= other_p_G", model="L6", versus="L3", box=ERRORS)
    legend = text[: text.index("#### Model")]
    assert all(words in legend for words in ("an assessment is wrong", "shares of the", "tilde"))


def test_our_letters_are_not_the_users():
    text = written("x < 1", model=one_unknown("P_1*(1 - x) - x^2", "P_1"), box="0 < P_1 < 1")
    assert "that is $P_{2} = 0$" in text


def test_a_long_polynomial_is_at_the_end_or_in_the_certificate():
    box = ["0 < ei < 1/10", "0 < ea < 1/10", "0 < beta_down < 1"]
    text = written("stable", ratio=2, rule="rDisc", norm="standing-standing", box=box)
    assert "Long expressions" in text
    certified = re.findall(r"\$(Q_\{\d+\})\$ \(\d+ terms\)[^.]* certificate", text)
    defined = re.findall(r"(Q_\{\d+\}) &?=", text)
    assert set(re.findall(r"Q_\{\d+\}", text)) == {*defined, *certified}


RING = fmpq_mpoly_ctx.get(("a", "x"))
UNIT = Interval.closed(Fraction(0), Fraction(1))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 3), min_size=6, max_size=6).filter(any))
def test_a_positive_form_is_its_polynomial(weights):
    a, x = RING.gens()
    basis = (one * other for one in (a, 1 - a) for other in (x**2, x * (1 - x), (1 - x) ** 2))
    whole = sum(weight * term for weight, term in zip(weights, basis, strict=True))
    for factor, _ in whole.factor()[1]:
        for polynomial in (factor, -factor):
            if text := positive_form(polynomial, (UNIT, UNIT), expanded):
                form = parse_formula(text, ["a", "x"], where="form")
                points = list(product(range(5), repeat=2))
                values = [
                    form.fraction({"a": Fraction(i, 4), "x": Fraction(j, 4)}) for i, j in points
                ]
                quartered = polynomial.compose(a / 4, x / 4)
                assert list(map(str, values)) == [str(quartered(*point)) for point in points]
                assert min(values) >= 0
                assert is_never_zero(polynomial, (UNIT, UNIT)) == (min(values) > 0)


@pytest.mark.parametrize(
    ("bound", "signs", "is_shown"),
    [(1, POSITIVE, True), (1, NEGATIVE, False), (3, NEGATIVE, True), (12, POSITIVE, False)],
)
def test_a_bound_beyond_the_other_root_proves_nothing(bound, signs, is_shown):
    _, x = RING.gens()
    equation = Fact((2 * x - 1) * (x - 2), ZERO, "assumed")
    algebra = Algebra(System(RING, (UNIT, UNIT), (equation.polynomial,)), Work(0))
    knowledge = Knowledge(algebra, (UNIT, UNIT), (Assumption(equation, None),))
    assert bool(moves.compared(Fact(4 * x - bound, signs, "division"), knowledge)) == is_shown
