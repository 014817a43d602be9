"""The oracle on a user's own equations, awkward ones included."""

import json
import math
import pickle
import shlex
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import find, given, settings
from hypothesis import strategies as st

import exact
from exact import testing
from exact.cli.solve import command as solve_command
from exact.display import json_of
from exact.model.equations.problem import TypedOut
from exact.testing import MismatchError, ProblemScenario, judge, oracle
from tests.profiles import IS_LONG
from tests.testing.test_strategies import SEARCH

EXAMPLES = None if IS_LONG else 30
GAMES = ("hawk_dove", "judging_game", "small_society", "stereotypes")
FOLDER = Path(__file__).parents[2] / "examples"
JUDGING, GROUPS = FOLDER / "stern_judging.toml", FOLDER / "two_groups.toml"


def equations(flow, ends=(0, 1), between=(0, 1), **tables):
    return exact.Equations.of(
        parameters={"a": {"default": between[1], "between": list(between)}},
        unknowns={name: list(ends) for name in flow},
        flow=flow,
        **tables,
    )


def good(e, u):
    return (1 - u) / (1 + e * (1 - 2 * u))


def threshold(e, u):
    return 1 / ((1 - e) * (1 - 2 * u))


def second_group(e, q):
    return (e + (1 - 2 * e) * q * (1 - e)) / (2 * e + (1 - 2 * e) * q)


def roots(a):
    return [-math.sqrt(a), math.sqrt(a)] if a >= 0 else []


FOLD = equations({"x": "a - x^2"}, ends=(-2, 2), between=(-1, 3))
CORNERS = equations({"x": "x*(1 - x)*(x - a)"}, between=("1/10", "9/10"))
POLE = equations({"x": "a - x"}, quantities={"odds": "x/(1 - x)"}, mutants={"M": "r/x - 3"})
WINDOW = equations({"x": "a - x"}, mutants={"low": "r*x - 1", "high": "8 - r*x"})
HOLE = equations({"x": "(x - a)*(x - 1/2)/(x - 1/2)^2"})
LARGE = equations({"n": "1000*a - n"}, ends=(0, 10**12), between=(1, 10**9))
STEEP = equations({"x": "10^15*(a - x^2)"})
CIRCLE = equations({"x": "x^2 + y^2 - a", "y": "x - y^2"}, between=(-1, 3))
CHAIN = equations({"x": "a - x", "y": "x^2 - y", "z": "x*y - z"})


def on_circle(a):
    return (math.sqrt(1 + 4 * a) - 1) / 2 if 0 <= a <= 2 else None


RIGHT = {
    "unknown": ("g", JUDGING, good),
    "definition": ("helped", JUDGING, lambda e, u: (1 - e) * (1 - u) + e * u),
    "one parameter of two": ("cooperation", JUDGING, lambda e: (1 - e) * good(e, 0.02)),
    "lower": ("lower", JUDGING, threshold),
    "no upper end": ("upper", JUDGING, lambda e, u: None),
    "range": ("stable_range", JUDGING, lambda e, u: (threshold(e, u), None)),
    "verdict": ("stable", JUDGING, lambda e, u, ratio: ratio * (1 - e) * (1 - 2 * u) > 1),
    "upper": ("upper", WINDOW, lambda a: 8 / a),
    "two unknowns": ("y", GROUPS, second_group),
    "three unknowns": ("z", CHAIN, lambda a: a**3),
    "leaving the square": ("x", CIRCLE, on_circle),
    "none, by raising": ("x", FOLD, lambda a: -math.sqrt(a)),
    "undefined quantity": ("odds", POLE, lambda a: a / (1 - a)),
    "undefined payoff": ("stable", POLE, lambda a, ratio: ratio / a > 3),
    "pole in the flow": ("x", HOLE, lambda a: None if a == 0.5 else a),
    "large values": ("n", LARGE, lambda a: 1000 * a),
    "steep flow": ("x", STEEP, lambda a: math.sqrt(a)),
    "staying": ("g", "staying", lambda ei, ea: (1 - ei) * (1 - ea) + ei * ea),
    "eps": ("g", "staying", lambda eps: (1 - eps) ** 2 + eps**2),
    "a third-order end": ("lower", "L6", lambda ei, ea: threshold(ei, ea)),
    "a third-order share": ("p_G", "stern-judging", lambda ei, ea: good(ei, ea)),
}


@pytest.mark.parametrize("case", RIGHT)
def test_a_right_program_passes(case):
    quantity, model, function = RIGHT[case]
    oracle(quantity, model=model, examples=EXAMPLES)(function)()


@pytest.mark.parametrize(("model", "function"), [(FOLD, roots), (CORNERS, lambda a: [0, a, 1])])
def test_all_equilibria(model, function):
    check = oracle("x", model=model, all_equilibria=True, examples=EXAMPLES)
    check(function)()
    with pytest.raises(MismatchError, match="leaves out an equilibrium"):
        check(lambda a: function(a)[1:])()


PLANTED = {
    "one stretch": ("g", JUDGING, lambda e, u: good(e, u) + 1e-6 * (0.61 < e < 0.69)),
    "tiny errors": ("g", JUDGING, lambda e, u: good(e, u) - 1e-6 * (1e-5 < u < 1e-4)),
    "an end": ("g", JUDGING, lambda e, u: good(e, u) + 1e-6 * (e == 1)),
    "no answer": ("g", JUDGING, lambda e, u: None if 0.2 < u < 0.24 else good(e, u)),
    "first order": ("lower", JUDGING, lambda e, u: 1 + e + 2 * u),
    "a lost end": ("upper", WINDOW, lambda a: math.inf if 0.4 < a < 0.5 else 8 / a),
    "a late threshold": ("stable", JUDGING, lambda e, u, ratio: ratio > 1.0001 * threshold(e, u)),
    "a tie": ("stable", JUDGING, lambda e, u, ratio: ratio * (1 - e) * (1 - 2 * u) >= 1),
    "two unknowns": ("y", GROUPS, lambda e, q: second_group(e, q) + 1e-6 * (0.3 < q < 0.4)),
    "a root of nothing": ("x", FOLD, lambda a: math.sqrt(abs(a))),
    "large values": ("n", LARGE, lambda a: 1000.001 * a),
}


@pytest.mark.parametrize("fault", PLANTED)
def test_a_planted_fault_is_caught(fault):
    quantity, model, function = PLANTED[fault]
    complaint = "counts a tie" if fault == "a tie" else "is wrong"
    with pytest.raises(MismatchError, match=f"^{quantity} {complaint}"):
        oracle(quantity, model=model)(function)()


def test_an_error_is_excused_only_where_there_is_no_value():
    with pytest.raises(ZeroDivisionError):
        oracle("x", model=POLE)(lambda a: a * (a - 0.5) / (a - 0.5))()


@pytest.mark.parametrize("model", [JUDGING, exact.load_model(JUDGING), "staying"])
def test_the_command_gives_the_same_number(model):
    name = "ei" if model == "staying" else "e"
    with pytest.raises(MismatchError) as caught:
        judge("g", ProblemScenario(model, {name: 0.1}), 2.0)
    error = pickle.loads(pickle.dumps(caught.value))
    words = shlex.split(str(error).partition("reproduce: exact solve ")[2])
    assert words[2:] == ["--set", f"{name}={Fraction(0.1)}"]
    printed = CliRunner().invoke(solve_command, [*words, "--json", "--digits", "40"]).output
    (found,) = json.loads(printed)["equilibria"]
    assert found["unknowns"]["g"]["decimal"] == error.scenario.solve()[0].unknowns["g"].decimal(40)


@pytest.mark.parametrize(
    "options",
    [
        *({"model": path} for path in sorted(FOLDER.glob("*.toml")) if path.stem not in GAMES),
        {"model": FOLDER / "judging_game.toml", "rule": "Disc"},
        {"model": "L6", "rule": "AllD"},
        {"model": "L6", "er": st.just(0.125)},
        {"norm": "stern-judging", "empathy": st.just(0.5)},
        {"rule": "AllC", "norm": "staying"},
        {"norm": "scoring", "institution": "2/3"},
        {"rule": "gDisc", "norm": "image-scoring", "mutants": "all"},
    ],
)
def test_every_family_is_judged_and_reproduced(options):
    def check(scenario):
        found = scenario.solve()
        if not found.continua:
            ranges = [next(((r.lower, r.upper) for r in each.stable), None) for each in found]
            judge("stable_range", scenario, ranges, all_equilibria=True)

    drawn = testing.problem_scenarios(**options)
    settings(SEARCH, max_examples=EXAMPLES // 6 if EXAMPLES else 200, deadline=None)(
        given(drawn)(check)
    )()
    scenario = find(drawn, lambda _: True, settings=SEARCH)
    with pytest.raises(MismatchError):
        judge("stable_range", scenario, (1.2345, 1.2346))
    words = shlex.split(scenario.command())[2:]
    printed = json.loads(
        CliRunner().invoke(solve_command, [*words, "--json", "--digits", "12"]).output
    )
    assert printed["equilibria"] == json_of(scenario.solve(), 12)


def test_fixed_values_and_the_summary(capsys):
    seen = set()

    def solver(e, u):
        seen.add(u)
        return good(e, u)

    oracle("g", model=JUDGING, u="1/8", examples=20)(solver)()
    oracle("g", model=JUDGING, set={"u": st.just(0.25)}, examples=20)(solver)()
    oracle("g", model=JUDGING, examples=20)(lambda u: good(0.02, u))()
    assert seen == {1 / 8, 1 / 4}
    assert "not varied: e='1/50'" in capsys.readouterr().out


@pytest.mark.parametrize("model", ["staying", "L6"])
@oracle("cooperation", examples=20)
def test_models_of_several_kinds_as_arguments(model, tmp_path, ei, ea):
    assert tmp_path.is_dir()
    return (1 - ei) * (good(ei, ea) if model == "L6" else (1 - ei) * (1 - ea) + ei * ea)


def test_the_fields_names():
    check = oracle("cooperation", rule="Disc", norm="stern-judging", examples=EXAMPLES)
    check(lambda ei, ea: (1 - ei) * good(ei, ea))()
    with pytest.raises(MismatchError, match="--levels 2"):
        check(lambda ei, ea: good(ei, ea))()
    oracle("g", rule="AllD", norm="staying", examples=20)(lambda rule, ea: ea * (rule == "AllD"))()
    assert testing.Scenario("Disc", "stern-judging", ei=0.1, ea=0.1).rule == "CD"


@dataclass(frozen=True)
class FromZero(TypedOut):
    min_ratio = Fraction(0)


def test_ratios_start_where_the_model_says():
    model = FromZero(equations({"x": "a - x"}, mutants={"M": "r - x"}))
    oracle("stable", model=model, examples=EXAMPLES)(lambda a, ratio: ratio > a)()
    for quantity, wrong in ("stable", lambda a, ratio: True), ("stable_range", lambda a: (1, None)):
        with pytest.raises(MismatchError):
            oracle(quantity, model=model)(wrong)()


def test_values_that_the_model_refuses_are_passed_over(capsys):
    @oracle("p_G", model=FOLDER / "equalizer.toml", examples=EXAMPLES)
    def test(ea, b):
        blamed = 1 / ((1 - 2 * ea) * b)
        assert 0 <= blamed <= 1
        return 1 - ea / (1 - 1 / b)

    test()
    assert "where the model refuses the values" in capsys.readouterr().out


def test_a_continuum_at_some_values_is_passed_over(capsys):
    oracle("x", model=equations({"x": "a*(1/2 - x)"}))(lambda a: a / (2 * a))()
    assert "passed over" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("quantity", "model", "options", "words"),
    [
        ("phi", FOLD, {}, "must be one of x$"),
        ("lower", FOLD, {}, "no mutants"),
        ("x", FOLD, {"b": 1}, "no parameter 'b'"),
        ("x", FOLD, {"a": 4}, "outside"),
        ("x", FOLD, {"a": 1, "set": {"a": 2}}, "twice"),
        ("stable", POLE, {"ratio": 1}, "above 1"),
        ("x", equations({"x": "0"}), {}, "continuum"),
        ("x", equations({"x": "y - x", "y": "x - y"}), {"examples": 9}, "continuum"),
    ],
)
def test_a_question_that_makes_no_sense_is_refused(quantity, model, options, words):
    with pytest.raises(exact.InputError, match=words):
        oracle(quantity, model=model, **options)(lambda a: 0)()


@given(testing.problem_scenarios(CORNERS) | testing.problem_scenarios("L6", ep=st.just(0.5)))
def test_drawn_values_are_those_of_the_exact_problem(scenario):
    assert scenario.problem.given == {n: Fraction(v) for n, v in scenario.values.items()}


def test_the_strategy_reaches_ends_and_thresholds():
    def is_on_the_threshold(s):
        return any(s.ratio == float(window.lower) for window in s.solve()[0].stable)

    drawn = testing.problem_scenarios(JUDGING, with_ratio=True)
    assert find(drawn, lambda s: s.values["u"] == 0.5, settings=SEARCH)
    assert find(drawn, is_on_the_threshold, settings=SEARCH).ratio > 1
