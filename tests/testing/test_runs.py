"""What a run covers and says, and how it fits into a user's own tests."""

import subprocess
import sys
from itertools import product
from random import Random

import pytest
from hypothesis import strategies as st

from exact.testing import MismatchError, oracle
from exact.testing.boxes import ListAxis, RangeAxis, ScenarioBox
from tests.testing.programs import Program


def test_a_default_run_covers_what_it_says(capsys):
    calls = []

    @oracle("phi")
    def test(rule, norm, ei, ea):
        calls.append((rule, norm, ei, ea))
        return Program(rule, norm, ei, ea).phi()

    test()
    heading, counts, *lines = map(str.strip, capsys.readouterr().out.splitlines())
    assert heading == "phi agrees (seed 0, tolerance 1e-09)"
    assert counts.startswith(f"{len(calls):,} scenarios: ")
    assert lines == [
        "gradual: all 512 choices of rule and norm",
        "ei: all 43 stretches from 0 to 0.49",
        "ea: all 42 stretches from 1e-12 to 0.49",
        "not varied: alpha=0.0, beta_down=0.0, beta_up=0.0",
    ]
    assert len({call[:2] for call in calls}) == 512
    for rates in list(zip(*calls, strict=True))[2:]:
        assert {int(32 * rate / 0.4900001) for rate in rates} == set(range(32))
        assert all(any(10.0**-k < rate < 10.0 ** (1 - k) for rate in rates) for k in range(1, 13))


def test_a_short_run_says_what_it_left_out(capsys):
    oracle("phi", examples=16)(lambda rule, norm, eps: Program(rule, norm, eps, eps).phi())()
    printed = capsys.readouterr().out
    assert "16 scenarios" in printed
    assert " of 512 choices" in printed
    assert "all 42" not in printed


@pytest.mark.parametrize(("low", "high"), [(0.0, 1.0), (-3.0, 40.0), (1e3, 1e6)])
def test_any_named_range_is_covered_and_simplified(low, high):
    axis = RangeAxis("x", low, high, simplest=low, ordinary=(low, high), ends=(low,))
    box = ScenarioBox("", [ListAxis("a", "pq"), ListAxis("b", "rst")], [axis], {}, dict, most=6)
    points = box.points(Random(0), crossed=True)
    drawn = [next(points) for _ in axis.cells]
    assert {axis.cell_of(point.values["x"]) for point in drawn} == set(axis.cells)
    assert {point.population for point in drawn[:6]} == set(product("pq", "rst"))
    highest = max(drawn, key=lambda point: point.values["x"])
    simple = highest.simplified(lambda point: point.values["x"] > (low + high) / 2)
    assert simple.population == ("p", "r")
    assert simple.values["x"] > (low + high) / 2
    assert simple.values["x"].as_integer_ratio()[1] <= 32


def test_a_strategy_keeps_the_systematic_pass():
    def phi(rule, norm, eps):
        return Program(rule, norm, eps, eps).phi() + ((rule, norm) == ("DCD", "--,-+,++"))

    with pytest.raises(MismatchError, match="rule='DCD'"):
        oracle("phi", eps=st.floats(0.01, 0.02))(phi)()


@pytest.mark.slow
def test_constants_in_the_users_modules_do_not_change_the_scenarios(tmp_path):
    program = """
import solver
from exact import numeric
from exact.testing import oracle

@oracle("phi", examples=600)
def test(rule, norm, ei, ea):
    print(rule, norm, ei, ea)
    return numeric.equilibria(rule, norm, numeric.Setting(ei, ea))[0]

test()
"""
    printed = set()
    for constants in ([], [*range(2, 9000, 37), 0.125, "CCD"]):
        (tmp_path / "solver.py").write_text(f"STEPS = {constants}")
        printed.add(subprocess.check_output([sys.executable, "-Bc", program], cwd=tmp_path))
    assert len(printed) == 1


USERS_TESTS = """
import unittest
import pytest
from exact import numeric
from exact.testing import oracle

def phi(rule, norm, eps):
    return numeric.equilibria(rule, norm, numeric.Setting(eps, eps))[0]

@pytest.fixture
def solver():
    return phi

class TestSolver:
    @oracle("phi", examples=8)
    def test_method(self, solver, rule, norm, eps, request):
        assert isinstance(self, TestSolver) and request.node.name == "test_method"
        return solver(rule, norm, eps)

class Case(unittest.TestCase):
    @oracle("phi", examples=8)
    def test_case(self, rule, norm, eps):
        return phi(rule, norm, eps)

@pytest.mark.parametrize("error", [0, 0.1])
@oracle("phi", examples=8)
def test_error(error, rule, norm, eps):
    return phi(rule, norm, eps) + error

@pytest.mark.parametrize("norm", ["image-scoring"])
@oracle("phi", examples=8)
@pytest.mark.parametrize(("rule", "eps"), [("gDisc", 0.02)])
def test_parts(rule, norm, eps):
    assert (rule, norm, eps) == ("CCD", "+-,+-,+-", 0.02)
    return phi(rule, norm, eps)

@pytest.mark.parametrize("model", ["L6", "L7"])
@oracle("distribution", ei=0, examples=8)
def test_model(model, ea):
    return 1 - ea, ea

@oracle("phi", examples=8)
def test_misspelt(rule, norm, eps, slover):
    return 0
"""


def test_self_fixtures_and_parametrized_arguments(tmp_path):
    (tmp_path / "test_mine.py").write_text(USERS_TESTS)
    command = [sys.executable, "-m", "pytest", "-v", "--tb=line", "test_mine.py"]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    lines = [line.split() for line in printed.splitlines() if line.endswith("%]")]
    assert {name.rpartition("::")[2]: outcome for name, outcome, *_ in lines} == {
        "test_method": "PASSED",
        "test_case": "PASSED",
        "test_error[0]": "PASSED",
        "test_error[0.1]": "FAILED",
        "test_parts[gDisc-0.02-image-scoring]": "PASSED",
        "test_model[L6]": "PASSED",
        "test_model[L7]": "FAILED",
        "test_misspelt": "ERROR",
    }, printed
    summary = printed.partition("what the oracle covered")[2]
    assert "test_mine.py::test_model[L6]: distribution agrees" in summary
