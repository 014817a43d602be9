"""Coq accepts the file of a theorem, and rejects it once a number makes the theorem false."""

import os
import re
import shutil
import subprocess

import pytest

import exact
from exact.certificates.coq.document import from_certificate
from exact.certificates.theorems import checked_certificate
from exact.cli import run

AXIOMS_OF_THE_REALS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}
JUDGING = exact.Equations.of(
    parameters={"e": "0.02", "u": "0.02"},
    unknowns={"g": [0, 1]},
    flow={"g": "g*((1 - e)*(1 - u) + e*u) + (1 - g)*(1 - u) - g"},
    mutants={"AllD": "r*(g - g*u - (1 - g)*(1 - u)) - g"},
)
GOSSIP = {
    "norm": "stern-judging",
    "disagreement": "L",
    "box": ["0<ei<1/2", "0<ea<1/2", "0<=L<=1", "r>1"],
}
# Each has a statement, its options, and two changes that make it false: to it, and to the model.
THEOREMS = {
    "readme": (
        "lower = 1/((1-e)*(1-2*u))",
        {"model": JUDGING, "box": ["0<e<1", "0<u<1/2"]},
        ("lower = 1 /", "lower = 2 /"),
        ("r * (g - g * u - (1 - g)", "r * (g - g * u - (2 - g)"),
    ),
    "L6": (
        "lower = 1/((1-2*ea)*(1-ei)*(1-ep))",
        {"model": "L6", "box": ["0<ea<1/2", "0<=ei<1", "0<=ep<1"]},
        ("ea < 1 / 2", "ea < 2 / 2"),
        ("p_G * ((1 - ei + ei * ep)", "p_G * ((2 - ei + ei * ep)"),
    ),
    "rDisc": (
        "stable",
        {
            "rule": "rDisc",
            "norm": "standing-standing",
            "ratio": 2,
            "box": ["0<ei<1/10", "0<ea<1/10", "0<=beta_down<=1"],
        },
        ("phi 2.", "phi 1."),
        ("r - 1 > 0", "r - 3 > 0"),
    ),
    "gossip": (
        "stable iff 1 + r*(1 - ei)*(1 - 2*ea)*(1 + 2*(1 - L)*(r*(1 - ea) - 1)) > 2*r*(1 - ea)",
        GOSSIP,
        ("(1 + 2 * (1 - L)", "(1 + 3 * (1 - L)"),
        ("r - 1 > 0", "r - 9 > 0"),
    ),
}


@pytest.fixture
def coqc(tmp_path):
    if not shutil.which("coqc") and not os.environ.get("EXACT_REQUIRE_COQ"):
        pytest.skip("Coq is not installed")

    def compiled(text):
        (tmp_path / "proof.v").write_text(text, encoding="utf-8")
        command = ["coqc", "-noglob", "proof.v"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)

    return compiled


def together(texts):
    """Return one file for several. It has the checker once, since that takes most of the time."""
    preamble = texts[0][: texts[0].index("Module Model.")]
    start, end = texts[0].index("Import ListNotations."), texts[0].index("(** The model again")
    checker = texts[0][start:end]
    bodies = (text[text.index("Module Model.") :].replace(checker, "") for text in texts)
    bodies = (body.removesuffix("Print Assumptions statement.\n") for body in bodies)
    return (
        preamble + checker + "".join(f"Module M{n}.\n{x}End M{n}.\n" for n, x in enumerate(bodies))
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", THEOREMS)
def test_coq_accepts_a_theorem_on_the_axioms_of_the_reals_alone(name, coqc):
    statement, options, *_ = THEOREMS[name]
    text = exact.coq(exact.prove(statement, **options))
    assert not re.search("Admitted|admit|Axiom|Parameter", text)
    result = coqc(text)
    assert result.returncode == 0, result.stderr
    assert set(re.findall(r"^(\S+\.\S+)", result.stdout, re.M)) == AXIOMS_OF_THE_REALS


@pytest.mark.slow
@pytest.mark.parametrize("where", [0, 1], ids=["statement", "model"])
@pytest.mark.parametrize("name", THEOREMS)
def test_coq_rejects_a_theorem_with_a_wrong_number(name, where, coqc):
    statement, options, *changes = THEOREMS[name]
    text, (old, new) = exact.coq(exact.prove(statement, **options)), changes[where]
    assert old in text
    result = coqc(text.replace(old, new))
    assert result.returncode == 1
    line = int(re.search(r"line (\d+)", result.stderr)[1])
    assert line > text[: text.index("Lemma proved")].count("\n")


@pytest.mark.slow
def test_coq_rejects_a_wrong_number_that_is_in_the_checkers_copy_too(coqc):
    statement, options, *_ = THEOREMS["readme"]
    text = exact.coq(exact.prove(statement, **options))
    assert "(Div 1 (Mul" in text
    result = coqc(text.replace("lower = 1 /", "lower = 2 /").replace("(Div 1 (Mul", "(Div 2 (Mul"))
    assert result.returncode == 1
    assert "true = true" in result.stderr


def equations(flow, mutants=None, **parameters):
    return exact.Equations.of(
        parameters=parameters or {"a": "1/2"},
        unknowns={name: [0, 1] for name in flow},
        flow=flow,
        mutants=mutants or {},
    )


BAND = equations({"x": "a - x"}, {"low": "r*x - 1", "high": "3 - r*x"})
ODD = equations({"fun": "λ/(1 + R) - fun"}, {'*) Axiom a : False. (* "': "r - R"}, λ="1/2", R="1")
L3 = {"model": "L3", "ei": 0, "box": "0 < ea < 1/2"}
KINDS = [
    ("stable", {"model": BAND, "box": "0 < a <= 1"}),
    ("not stable", {"model": BAND, "box": "1 < a < 2"}),
    ("not stable", {"model": equations({"x": "a - x"}, {"m": "x - r"}), "box": "0 <= a <= 1"}),
    ("lower >= 1 and lower*a <= 1 and not lower > 1/a", {"model": BAND, "box": "0 < a <= 1"}),
    ("lower < 2/a and 1/(2*a) < lower", {"model": BAND, "box": "0 < a < 1"}),
    ("stable iff r*(1 - 2*ea) > 1", L3),
    ("x = 0 or x = a", {"model": equations({"x": "x*(a - x)"}), "box": "0 <= a <= 1"}),
    ("x*(a - 1/2) = 1/4", {"model": equations({"x": "1/(4*a - 2) - x"}), "box": "0 < a < 1"}),
    ("x + y < 2*a", {"model": equations({"x": "a - x", "y": "x^2 - y"}), "box": "0 < a < 1"}),
    ("a^2 - a + 1/3 > 0 and a^(-2) > 0", {"model": BAND, "box": "0 < a < 9"}),
    ("fun < 1 and stable", {"model": ODD, "ratio": 3, "box": ["0 < λ < 1", "0 <= R < 2"]}),
    ("p_G = 49/50", {"model": "L3", "ei": 0}),
    ("lower = 1 + 2*ea + O(ea^2)", {"model": "L3", "ei": 0}),
]


@pytest.mark.slow
def test_coq_accepts_each_kind_of_statement(coqc):
    texts = [exact.coq(exact.prove(statement, **options)) for statement, options in KINDS]
    result = coqc(together(texts))
    assert result.returncode == 0, result.stderr


@pytest.mark.slow
def test_the_condition_that_when_finds_has_a_certificate_and_a_file(coqc):
    theorem = exact.when("stable", **GOSSIP).theorem
    assert theorem.method == "certificate"
    with pytest.warns(UserWarning, match="leaves out that an equilibrium exists"):
        text = exact.coq(theorem)
    assert coqc(text).returncode == 0


def test_a_users_text_never_becomes_code():
    text = exact.coq(exact.prove("stable", model=ODD, ratio=3, box=["0 < λ < 1", "0 <= R < 2"]))
    assert "forall λ R' fun' : R," in text
    assert not re.search(
        r'\bAxiom\b|"', text[text.index("Module Model") : text.index("(* The last")]
    )


def test_a_certificate_that_proves_something_else_gives_no_file():
    certificate = checked_certificate(exact.prove("lower = 1/(1 - 2*ea)", **L3))
    certificate["statement"]["relation"] = ">"
    with pytest.raises(exact.UndecidedError, match="cannot be written for Coq"):
        from_certificate(certificate)


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ("lower = 1/(1 - 2*ea)", None),
        ("lower = 2", "only a proof has a certificate"),
        ("equilibria = 1", "cannot count equilibria"),
        ("sqrt(p_G) < 1", "takes no square roots"),
    ],
)
def test_the_command_writes_the_file_or_says_why_not(statement, reason, tmp_path, capsys):
    path = tmp_path / "proof.v"
    run(["prove", statement, "--model=L3", "--ei=0", "--for=0<ea<1/2", f"--coq={path}"])
    (line,) = capsys.readouterr().err.splitlines()
    assert path.exists() == (reason is None)
    assert (reason or "Wrote") in line
