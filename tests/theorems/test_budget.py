"""Hard statements are decided or given up for the true reason, whatever z3 does."""

import signal
import subprocess
import sys
from fractions import Fraction

import pytest
import z3

import exact
from exact.algebra.boxes import z3_process
from exact.analysis.theorems import decision

SCORING = {"rule": "gDisc", "norm": "image-scoring"}
pytestmark = pytest.mark.filterwarnings("ignore:.*has no effect")


def equations(parameters, *flow, upper=1):
    rates = dict(zip("xy", flow, strict=False))
    return exact.Equations.of(
        parameters=dict.fromkeys(parameters, "1/2"),
        unknowns={name: [0, upper] for name in rates},
        flow=rates,
    )


def use_rounds(monkeypatch, *rounds):
    monkeypatch.setattr(decision, "ROUNDS", rounds)


def prove_what_old_versions_of_z3_prove():
    model = exact.Equations.of(
        parameters=dict.fromkeys("xyzabc", 1), unknowns={"g": [0, 1]}, flow={"g": "1/2 - g"}
    )
    return exact.prove(
        "a+b+c-x-y-z < 6",
        condition="a*(x+8)=18*x and b*(y+8)=18*y and c*(z+8)=18*z",
        model=model,
        box=[f"{name} > 0" for name in "xyzabc"],
    )


def test_the_falsehood_that_old_versions_of_z3_prove_is_refuted():
    point = prove_what_old_versions_of_z3_prove().counterexample
    assert point == dict.fromkeys("xyz", 4) | dict.fromkeys("abc", 6)


def test_an_old_z3_is_refused(monkeypatch, cli):
    monkeypatch.setattr(z3, "get_version", lambda: (4, 15, 4, 0))
    outcome = cli('prove "not eps^2 = 1/8" --model L6 --for "eps < 1/2"')
    assert outcome.is_refusal("z3 4.15.4 is too old", "z3-solver>=4.15.8")


@pytest.mark.parametrize(
    ("program", "words"),
    [
        # The real program, around a solver that neither counts its steps nor ends.
        (
            "import runpy, z3\n"
            "def check(solver):\n    while True: pass\n"
            "z3.Solver.check = check\n"
            f"runpy.run_path({z3_process.__file__!r}, run_name='__main__')",
            "z3 ran out of time",
        ),
        ("import os\nos._exit(1)", "z3 broke down"),
    ],
    ids=["stall", "crash"],
)
def test_a_failing_z3_is_ended_and_named(program, words, monkeypatch, tmp_path):
    (path := tmp_path / "failing.py").write_text(program)
    monkeypatch.setattr(z3_process, "__file__", str(path))
    use_rounds(monkeypatch, decision.Budget(20_000, 10**6, seconds=0.1))
    theorem = exact.prove("not eps^2 = 1/8", model="L6", box="eps < 1/2")
    assert theorem.verdict == "undecided"
    assert words in theorem.reason


def test_spent_steps_do_not_blame_the_machine(monkeypatch):
    use_rounds(monkeypatch, decision.Budget(20_000, 50_000, seconds=60))
    theorem = prove_what_old_versions_of_z3_prove()
    assert theorem.reason.startswith("The budget of work is spent; more effort or a smaller box")


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
def test_ctrl_c_interrupts_a_wait_after_z3_has_run():
    program = """
import exact, os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
assert "z3" in exact.prove("not eps^2 = 1/8", model="L6", box="eps < 1/2").reason
threading.Timer(0.2, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
try:
    os.read(os.pipe()[0], 1)
except KeyboardInterrupt:
    print("interrupted")
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert run.stdout.split() == [b"interrupted"]


PATCHES = equations("sw", "s*x*(1-x) + w*(y-x)", "-s*y*(1-y) + w*(x-y)")
SWITCH = equations("ad", "a/(1+y^2) - x", "d/(1+x^2) - y", upper=10)


@pytest.mark.parametrize(
    ("true", "false", "options"),
    [
        ("= 3", "= 2", {"model": PATCHES, "box": ["0 < s < 1", "0 < w < 1"]}),
        ("<= 3", "<= 2", {"model": SWITCH, "box": ["0 < a < 10", "0 < d < 10"]}),
        ("<= 3", None, {**SCORING, "box": ["0 < ei < 1", "0 < ea < 1", "0 < beta_down < 1"]}),
    ],
    ids=["in corners", "two unknowns", "a cubic"],
)
def test_counts_that_no_certificate_holds(true, false, options, monkeypatch):
    use_rounds(monkeypatch, decision.Budget(100_000, 2_000_000, seconds=10))
    theorem = exact.prove(f"equilibria {true}", **options)
    assert theorem.method in ("signs", "smt")
    assert "no certificate" in theorem.reason
    assert ("corner" if true == "= 3" else "root of") in exact.derive_proof(theorem).latex()
    if false:
        assert exact.prove(f"equilibria {false}", **options).verdict == "refuted"


@pytest.mark.parametrize(
    ("flow", "statement"),
    [
        (["(7*a - 2)*(x - 1/2)*(x - 1/3)"], "equilibria <= 2"),  # The whole polynomial vanishes.
        (["(7*a - 2)*(y - x)", "x - 1/2"], "equilibria <= 1"),  # So does a pivot.
        (["x*(x - (7*a - 2)^2/25) + y - x", "y - x"], "equilibria = 2"),  # One meets a corner.
    ],
)
def test_a_count_that_fails_at_one_point_is_not_proved(flow, statement, monkeypatch):
    use_rounds(monkeypatch, decision.Budget(50_000, 500_000))
    theorem = exact.prove(statement, model=equations("a", *flow), box="0 < a < 1")
    assert theorem.counterexample == {"a": Fraction(2, 7)}


def test_an_expansion_whose_constant_grows_toward_an_end():
    model = equations("vku", "x*(1-x)*(v-k*x)/2 + u*(1-2*x)")
    assert exact.prove("x = v/k + O(u)", model=model, box=["0 < v < 1", "1 < k < 2"])


def test_an_expansion_is_refuted_where_only_one_point_meets_the_condition():
    options = {"model": equations("ad", "a - x"), "condition": "7*d = 1", "box": "0 < d < 1"}
    assert exact.prove("x = O(a^2)", **options).counterexample == {"d": Fraction(1, 7)}
    assert exact.prove("x = O(a)", **options)


@pytest.mark.parametrize(
    ("flow", "statement", "place"),
    [
        (["y - 1/2", "a*(1/2 - x)"], "attracting", "a = 1/2"),
        (["y - 1/2", "a*(1/2 - x)"], "not attracting", "a = 1/2"),
        (["(7*a - 2)^2*(1/2 - x) + (1/2 - x)^3", "1/2 - y"], "attracting", "a = 2/7"),
        (["(2*a^2 - 1)^2*(1/2 - x) + (1/2 - x)^3", "1/2 - y"], "attracting", "a = 0.7071067811"),
        (["(b - x)^3", "a - y"], "attracting and x = O(b)", "a = 1/2"),
    ],
)
def test_the_reason_names_an_undecided_attraction(flow, statement, place, monkeypatch):
    use_rounds(monkeypatch, decision.Budget(50_000, 500_000))
    reason = exact.prove(statement, model=equations("ab", *flow), box="0 < a < 1").reason
    assert reason.startswith(f"At {place}")
    assert reason.endswith("which the Jacobian does not decide.")


def test_a_failure_to_attract_at_an_irrational_point_is_not_blamed_on_the_jacobian(monkeypatch):
    use_rounds(monkeypatch, decision.Budget(50_000, 500_000))
    model = equations("a", "x - 1/2", "1/2 - y")
    theorem = exact.prove("attracting", condition="2*a^2 = 1", model=model, box="0 < a < 1")
    assert theorem.reason.endswith("no rational point confirms a failure.")


@pytest.mark.parametrize("name", ["assert", "push", "pop", "exit", "reset", "ite", "bvadd", "rem"])
def test_a_script_renames_the_words_of_smtlib(name):
    model = equations([name], f"{name} - x")
    script = exact.smtlib(exact.prove("x < 1", model=model, box=f"0 < {name} < 1"))
    assert f"; v0_ is {name}\n" in script
    assert f"(declare-const {name} " not in script
    solver = z3.Solver()
    solver.from_string(script)
    assert solver.check() == z3.unsat
