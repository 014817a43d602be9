"""The oracle on typed games: right solvers pass, planted faults fail, and the command agrees."""

import shlex
from pathlib import Path

import pytest

import exact
from exact.testing import MismatchError, ProblemScenario, judge, oracle

EXAMPLES = Path(__file__).parents[2] / "examples"
JUDGING, HAWKS = (str(EXAMPLES / name) for name in ("judging_game.toml", "hawk_dove.toml"))
# It has no file, so the command must bring one.
STAGS = exact.Game.of(
    parameters={"s": {"default": 5, "between": [1, 9]}}, payoffs={"Stag": ["s", 0], "Hare": [3, 2]}
)
EDGE = {"model": JUDGING, "rules": "AllD,Disc", "ei": 0.125}


def discriminators(ea, ratio, ei=0.125):
    z = 1 / (ratio * (1 - ei) * (1 - 2 * ea))
    return z if 0 < z < 1 else None


def good(x, y, z, ei, ea):
    helped = (1 - ei) * (1 - ea) + ei * ea
    fixed = x * (1 - helped) + (y + z) * (1 - ea)
    return fixed / (1 - x * (2 * helped - 1) - y * (2 * ea - 1) - z * (helped - 1 + ea))


def triangle(ea, ratio, ei=0.125):
    z = discriminators(ea, ratio, ei)
    return [(1, 0, 0), (0, 1, 0), (0, 0, 1), *([(0, 1 - z, z)] if z else [])]


def hawks(v, k):
    return [(1, 0), (0, 1), *([(v / k, 1 - v / k)] if v < k else [])]


# The quantity and options, a right solver, and one with a fault.
CASES = {
    "one strategy": (
        "g",
        {"model": JUDGING, "rule": "Disc"},
        lambda ei, ea: good(0, 0, 1, ei, ea),
        lambda ei, ea: good(0, 0, 1, ea, ei),
    ),
    "one strategy's verdict": (
        "stable",
        {"model": STAGS, "rule": "Stag"},
        lambda s: s > 3,
        lambda s: s > 2,
    ),
    "a share": (
        "z",
        EDGE,
        lambda ea, ratio: discriminators(ea, ratio),
        lambda ea, ratio: 1 / ratio,
    ),
    "a share at a fixed b/c": (
        "x_Disc",
        {**EDGE, "ratio": 5},
        lambda ea: discriminators(ea, 5),
        lambda ea: discriminators(ea, 5, ei=0),
    ),
    "restoring": (
        "restoring",
        {"model": HAWKS, "rules": "Hawk,Dove"},
        lambda v, k: v < k or None,
        lambda v, k: False,
    ),
    "stable": ("stable", EDGE, lambda ea, ratio: False, lambda ea, ratio: True),
    "drawn shares": (
        "g",
        {"model": JUDGING, "fixed_shares": True},
        good,
        lambda x, y, z, ei, ea: good(y, x, z, ei, ea),
    ),
    "a payoff at drawn shares": (
        "pi_AllD",
        {**EDGE, "fixed_shares": True, "ea": 0.25},
        lambda y, z, ratio: 7 / 8 * ratio * z * (3 / 4 - good(0, y, z, 1 / 8, 1 / 4) / 2),
        lambda z, ratio: 7 / 8 * ratio * z / 2,
    ),
    "one share set": (
        "g",
        {"model": JUDGING, "fixed_shares": True, "y": 0.25},
        good,
        lambda x, y, z, ei, ea: good(z, y, x, ei, ea),
    ),
    "a built-in game": (
        "x_Disc",
        {"norm": "stern-judging", "rules": "AllD,Disc", "ei": 0.125},
        lambda ea, ratio: discriminators(ea, ratio),
        lambda ea, ratio: discriminators(ea, ratio, ei=0),
    ),
    "rest points": (
        "rest_points",
        {"model": JUDGING, "ei": 0.125},
        lambda ea, ratio: triangle(ea, ratio),
        lambda ea, ratio: triangle(ea, ratio, ei=0.124),
    ),
    "rest points without b/c": ("rest_points", {"model": HAWKS}, hawks, lambda v, k: hawks(k, k)),
    "rest points of a game with no file": (
        "rest_points",
        {"model": STAGS},
        lambda s: [{"Stag": 1}, {"Hare": 1}, *([(2 / (s - 1), 1 - 2 / (s - 1))] if s > 3 else [])],
        lambda s: [(1, 0), (0, 1), (0.5, 0.5)],
    ),
}
QUICK = ("one strategy", "restoring", "drawn shares", "rest points without b/c")
MARKED = [case if case in QUICK else pytest.param(case, marks=pytest.mark.slow) for case in CASES]


@pytest.mark.parametrize("case", MARKED)
def test_a_right_solver_passes(case):
    quantity, options, right, _ = CASES[case]
    oracle(quantity, examples=6 if quantity == "rest_points" else 24, **options)(right)()


@pytest.mark.parametrize("case", MARKED)
def test_a_fault_is_caught_and_the_command_gives_the_exact_answer(case, cli):
    quantity, options, _, wrong = CASES[case]
    with pytest.raises(MismatchError) as caught:
        oracle(quantity, examples=24, **options)(wrong)()
    scenario = caught.value.scenario
    assert str(caught.value).endswith(scenario.command())
    shown = cli(shlex.join([*shlex.split(scenario.command())[1:], "--digits", "12"])).out
    if quantity == "rest_points":
        found = scenario.subject.rest_points().points
        numbers = [share for point in found for share in point.shares.values()]
    else:
        numbers = [value for each in scenario.solve() for value in each.unknowns.values()]
    assert all(number.decimal(12) in shown for number in numbers)


def test_a_verdict_on_a_knife_edge_may_go_either_way():
    payoffs = {"R": [0, -1, "w"], "P": ["w", 0, -1], "S": [-1, "w", 0]}
    game = exact.Game.of(parameters={"w": {"default": 2, "between": [0, 3]}}, payoffs=payoffs)
    cycle = game.rest_points("R,P,S")
    for verdict in (True, False):
        judge("restoring", ProblemScenario(cycle, {"w": 1 + 1e-9}), verdict)
    for w, wrong in ((1.01, False), (0.99, True)):
        with pytest.raises(MismatchError):
            judge("restoring", ProblemScenario(cycle, {"w": w}), wrong)


@pytest.mark.parametrize(
    ("quantity", "options", "message"),
    [
        ("z", EDGE, "does not take ratio"),
        ("lower", {**EDGE, "ratio": 5}, "must be one of .*stable, restoring"),
        ("g", {"model": JUDGING, "fixed_shares": True}, "does not take x, y, z"),
        ("g", {"model": JUDGING}, "rule is missing"),
    ],
)
def test_a_question_that_cannot_be_put_is_refused(quantity, options, message):
    with pytest.raises(exact.InputError, match=message):
        oracle(quantity, **options)(lambda ea: 0)
