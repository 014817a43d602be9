"""Games that users type: their rest points, mixtures and theorems, each by a second route."""

import pickle
from fractions import Fraction
from itertools import combinations
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact.analysis.mixtures.pairs import Pair
from exact.analysis.mixtures.results import collect
from exact.analysis.replicator.faces import face_by_face
from exact.model.choice import choose_game

EXAMPLES = Path(__file__).parents[2] / "examples"
JUDGING, HAWK_DOVE, STEREOTYPES = (
    EXAMPLES / f"{name}.toml" for name in ("judging_game", "hawk_dove", "stereotypes")
)


def summary(found):
    verdicts = attrgetter("cooperation", "attracting", "restoring", "index", "payoff")
    return [
        (*point.shares.values(), *verdicts(point), len(point.invaders), len(point.ties))
        for point in found.points
    ]


@pytest.mark.parametrize("ratio", ["21/20", "625/588", 5])
def test_a_typed_game_has_the_rest_points_of_the_built_in_one(ratio):
    built_in = exact.replicator("AllC,AllD,Disc", "stern-judging", ratio)
    assert summary(exact.replicator(model=JUDGING, ratio=ratio)) == summary(built_in)


@pytest.mark.parametrize("rule", ["AllC", "AllD", "Disc"])
def test_a_typed_game_has_the_ranges_of_the_built_in_one(rule):
    (typed,), (built_in,) = exact.solve(rule, model=JUDGING), exact.solve(rule, "stern-judging")
    assert (typed.stable, typed.cooperation) == (built_in.stable, built_in.cooperation)


@pytest.mark.parametrize(
    ("rules", "norm", "options"),
    [
        (None, "simple-standing", {"empathy": "1/2"}),
        (None, "shunning", {"disagreement": "1/3"}),
        (None, "staying", {}),
        (None, "stern-judging", {"institution": "2/3"}),
        ("AllC,AllD,resident", None, {"model": "L1"}),
        ("AllD,gDisc", "image-scoring", {}),
    ],
)
def test_the_general_search_finds_what_the_quick_one_does(rules, norm, options):
    game, listed = choose_game(rules, norm, options)
    general = face_by_face(game.among(listed or game.strategies), Fraction(5), None)
    quick = exact.replicator(rules, norm, 5, **options)
    assert sorted(summary(general)) == sorted(summary(quick))


@pytest.mark.slow
@pytest.mark.parametrize("rules", ["gDisc,CDC", "gDisc,rDisc"])
def test_the_general_arcs_are_those_of_the_ladder(rules):
    pair = Pair(*choose_game(rules, "image-scoring", {}))
    general, quick = collect(pair.findings()).branches, exact.mix(rules, "image-scoring").branches
    assert [(arc.ends, arc.stable, arc.cooperation, arc.attracting) for arc in general] == [
        (arc.ends, arc.stable, arc.cooperation, arc.attracting) for arc in quick
    ]
    assert sorted(set(pair.critical_shares())) == exact.bifurcations(rules, "image-scoring")


matrices = st.integers(2, 4).flatmap(
    lambda size: st.lists(
        st.lists(st.integers(-4, 4), min_size=size, max_size=size), min_size=size, max_size=size
    )
)


@given(matrices)
def test_a_matrix_game_agrees_with_linear_algebra(matrix):
    names = "ABCD"[: len(matrix)]
    found = exact.replicator(model=exact.Game.of(payoffs=dict(zip(names, matrix, strict=True))))
    assert found.is_decided
    points = {"".join(point.shares): point for point in found.points}
    for face in (
        f for size in range(len(names)) for f in combinations(range(len(names)), size + 1)
    ):
        rows = [[*(matrix[i][j] for j in face), -1] for i in face]
        system, key = sympy.Matrix([*rows, [1] * len(face) + [0]]), "".join(names[i] for i in face)
        if system.det() == 0:
            assert key not in points
            continue
        *shares, payoff = system.solve(sympy.Matrix([0] * len(face) + [1]))
        assert (key in points) == (min(shares) > 0)
        if point := points.get(key):
            assert [share.to_sympy() for share in point.shares.values()] == shares
            earned = [sum(row[j] * x for j, x in zip(face, shares, strict=True)) for row in matrix]
            rivals = (n for n, each in zip(names, earned, strict=True) if each >= payoff)
            assert point.invaders == tuple(name for name in rivals if name not in key)
            assert_restoring(point.restoring, np.array(matrix)[np.ix_(face, face)], shares)


def assert_restoring(restoring, matrix, shares):
    x = np.array(shares, dtype=float)
    whole = x[:, None] * (matrix - x @ matrix - matrix @ x)
    growth = max(np.linalg.eigvals((whole[:, :-1] - whole[:, -1:])[:-1]).real, default=-1)
    if restoring is None:
        assert growth > -1e-6
    else:
        assert restoring == (growth < 0)


def test_a_neutral_cycle_is_undecided_and_a_line_of_rest_points_has_a_sample():
    cycle = exact.Game.of(payoffs={"R": [0, -1, 1], "P": [1, 0, -1], "S": [-1, 1, 0]})
    assert exact.replicator(model=cycle).points[-1].restoring is None
    assert exact.prove("stable", model=cycle, rules="R,P,S").verdict == "undecided"
    twins = exact.Game.of(payoffs={"A": [1, 1, 0], "B": [1, 1, 0], "C": [0, 3, 1]})
    line = exact.replicator(model=twins).degeneracies[0]
    assert (line.rules, line.dimension, line.sample.invaders) == (("A", "B"), 1, ())
    assert line.sample.shares["B"] < Fraction(1, 3)


def test_a_share_of_0_is_no_rest_point_of_the_larger_face():
    assert exact.solve(model=HAWK_DOVE, rules="Hawk,Dove", set={"v": 6}) == []
    assert exact.solve(model=HAWK_DOVE, rules="Hawk,Dove", set={"v": 0}) == []
    assert exact.prove("equilibria = 0", model=HAWK_DOVE, rules="Hawk,Dove", box="6 <= v <= 10")


def test_the_stable_mixture_of_a_game_without_a_ratio(cli):
    (mixture,) = exact.mix(model=HAWK_DOVE).equilibria
    assert (mixture.q, mixture.ratio) == (Fraction(1, 3), None)
    assert cli("mix --json --model", HAWK_DOVE).json["equilibria"][0]["stable"]
    with pytest.warns(UserWarning, match="ratio has no effect"):
        assert exact.mix_at_ratio(model=HAWK_DOVE, ratio=2) == [mixture]


def test_an_arc_with_empathy_passes_through_the_published_mixture():
    model = {"norm": "simple-standing", "empathy": "1/2"}
    (arc,) = exact.mix(**model).branches
    assert arc.stable[0].lower == exact.solve(**model)[0].stable[0].upper
    # Radzvilavicius, Stewart and Plotkin (2019), equation 1.
    assert exact.mix_at_ratio("Disc,AllC", ratio=5, **model)[0].q.decimal(12) == "0.447647958627"


@pytest.mark.parametrize(
    ("flow", "end", "reason"),
    [("2*a - g", "1/2", "boundary"), ("(a - g)/(3*a - 1)^2", "1/3", "undefined")],
)
def test_an_arc_ends_where_the_reputations_do(flow, end, reason):
    game = exact.Game.of(
        strategies={"A": "a", "B": "b"},
        unknowns={"g": [0, 1]},
        flow={"g": flow},
        payoffs={"A": "r*(1 - g) - 2", "B": 0},
    )
    last = exact.mix(model=game).branches[0].ends[1]
    assert (last.q, last.reason) == (Fraction(end), reason)


def test_an_arc_along_the_end_of_a_range_is_found():
    game = exact.Game.of(
        unknowns={"g": [0, 1]}, flow={"g": "1 - g"}, payoffs={"A": "r*g*x_B - 1", "B": 0}
    )
    (arc,) = exact.mix(model=game).branches
    assert (str(arc.stable[0]), arc.ends[0].phi) == ("b/c > 1", (1,))


def test_two_groups_with_stereotypes():
    """The values are from an independent solution of the model's 16 equations."""
    (public,) = exact.solve("Disc", model=STEREOTYPES, set={"public": 1})
    assert public.unknowns["g_in"] == public.unknowns["s_out"] == Fraction(5, 6)
    (by_group,) = exact.solve("Disc", model=STEREOTYPES)
    views = [by_group.unknowns[name].decimal(16) for name in ("g_in", "g_out")]
    assert views == ["0.7659868359624010", "0.4949845266522143"]
    shares = {"x": "1/5", "y": "3/10"}
    (mixed,) = exact.solve(model=STEREOTYPES, fixed_shares=True, ratio=3, set=shares)
    payoffs = [mixed.quantities[f"pi_{name}"].decimal(16) for name in ("AllC", "AllD", "Disc")]
    assert payoffs == ["0.4194018774349049", "1.324281492376177", "0.8577128782390235"]


@pytest.mark.slow
def test_theorems_about_rest_points_and_reputations_have_certificates(tmp_path):
    edge = exact.prove(
        "z = 1/(r*(1-ei)*(1-2*ea))",
        model=JUDGING,
        rules="AllD,Disc",
        box=["0<ei<1", "0<ea<1/2", "r>1"],
    )
    settled = exact.prove(
        "equilibria = 1 and attracting",
        norm="shunning",
        disagreement=1,
        fixed_shares=True,
        box=["0<ei<1/2", "0<ea<1/2"],
    )
    for theorem in (edge, pickle.loads(pickle.dumps(settled))):
        exact.certify_proof(theorem, tmp_path / "proof.json")
        assert exact.recheck(tmp_path / "proof.json").confirmed


def test_the_checker_is_not_asked_about_the_stability_of_a_rest_point(tmp_path):
    theorem = exact.prove("stable", model=HAWK_DOVE, rules="Hawk,Dove", box="0 < v < 10")
    assert (theorem.verdict, theorem.method) == ("proved", "signs")
    with pytest.raises(exact.UndecidedError, match="rest point"):
        exact.certify_proof(theorem, tmp_path / "proof.json")


def test_a_counterexample_is_in_shares_and_its_command_confirms_it(cli):
    options = {"model": JUDGING, "fixed_shares": True}
    theorem = exact.prove("g > 1/2 + y/10", box="1/2 < x_AllD < 1", **options)
    shares = theorem.counterexample
    assert (list(shares), sum(shares.values())) == (["x", "y", "z"], 1)
    assert shares["y"] > Fraction(1, 2)
    (found,) = exact.solve(set=shares, **options)
    assert found.definitions["g"] <= Fraction(1, 2) + shares["y"] / 10
    assert found.unknowns["gZ"].decimal(11) in cli(theorem.command.removeprefix("exact ")).out


def test_shares_that_fill_the_simplex_leave_the_others_at_0():
    (found,) = exact.solve(model=JUDGING, fixed_shares=True, set={"x_Disc": 1})
    assert found.unknowns == exact.solve("Disc", model=JUDGING)[0].unknowns
    assert [found.parameters[share] for share in "xyz"] == [0, 0, 1]


def test_a_share_can_vary():
    found = exact.regions(model=JUDGING, fixed_shares=True, vary="x", set={"y": "1/4"})
    assert [(each.text(), len(each.equilibria)) for each in found] == [
        ("0 < x <= 0.75", 1),
        ("0.75 < x < 1", 0),
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("solve", "rule is missing; choose among AllC, AllD, Disc"),
        ("solve --rule Dove", "must be one of AllC, AllD, Disc"),
        ("solve --rules AllD,Disc", "ratio is missing"),
        ("solve --rules AllD,Disc --ratio 1", "must be above 1"),
        ("solve --rules AllD,Disc --rule Disc --ratio 2", "rule does not apply"),
        ("solve --rules Disc,disc --ratio 2", "listed twice"),
        ("solve --rule Disc --ratio 2", "ratio applies only"),
        ("solve --fixed-shares --set x=1/2", "shares are missing"),
        ("solve --fixed-shares --set x=1/2 --set y=2/3", "add up to 7/6"),
        ("solve --fixed-shares --set x=1/4 --set y=1/4 --set z=1/4", "add up to 3/4"),
        ("solve --fixed-shares --set z=1/4 --set x_Disc=1/4", "given twice"),
        ("limit --rules AllD,Disc --ratio 2 --quantity lower", "b/c is not left open"),
        ("prove restoring --rule Disc", "needs rules"),
        ("prove g>0 --fixed-shares --for 0<=y<1", "open simplex"),
        ("replicator", "ratio is missing"),
    ],
)
def test_a_question_that_does_not_fit_the_game_is_refused(cli, arguments, cause):
    assert cli(f"{arguments} --model", JUDGING).is_refusal(cause)


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"payoffs": {"A": 1}}, "two strategies"),
        ({"payoffs": {"A": [1], "B": 0}}, "an entry for each of A, B"),
        ({"payoffs": {"A": "r^2", "B": 0}}, "linear in r"),
        ({"payoffs": {"A,B": 1, "C": 0}}, "part a list"),
        ({"strategies": ["A", "B"], "payoffs": {"A": 1}}, "payoffs lacks B"),
        ({"strategies": ["A", "B"], "payoffs": {"A": 1, "B": 1, "C": 1}}, "payoffs has 'C'"),
        ({"strategies": {"A": "x", "B": "x"}, "payoffs": {"A": 1, "B": 1}}, "declared twice"),
        ({"strategies": {"A": "x_B", "B": "y"}, "payoffs": {"A": 1, "B": 1}}, "the share of B"),
        ({"unknowns": {"g": [0, 1]}, "payoffs": {"A": 1, "B": 1}}, "flow lacks g"),
        (
            {"unknowns": {"g": [0, 1]}, "flow": {"g": "r"}, "payoffs": {"A": 1, "B": 1}},
            "not depend",
        ),
    ],
)
def test_tables_that_are_no_game_are_refused(tables, cause):
    with pytest.raises(exact.InputError, match=cause):
        exact.Game.of(**tables)


@pytest.mark.parametrize("path", [JUDGING, HAWK_DOVE, STEREOTYPES], ids=lambda path: path.stem)
def test_a_game_comes_back_from_its_tables(path):
    game = exact.load_model(path)
    assert exact.Game.of(**game.tables()) == game == pickle.loads(pickle.dumps(game))


def test_any_rule_can_be_the_resident_of_a_built_in_game():
    assert exact.solve("AllD", model="L3")[0].cooperation == 0
    (from_file,) = exact.solve("AllC", model=EXAMPLES / "empathy.toml")
    assert from_file.cooperation == Fraction(49, 50)


@pytest.mark.parametrize("example", ["recipient_updates", "punishment", "equalizer"])
def test_a_face_of_one_rule_is_that_rule_s_population(example):
    model = EXAMPLES / f"{example}.toml"
    (alone,), (corner,) = (
        exact.solve(model=model),
        exact.solve(model=model, rules="resident", ratio=3),
    )
    assert corner.cooperation == alone.cooperation
    assert corner.stable == alone.is_stable(3)


def test_recipients_move_by_the_rule_of_each_donor():
    """Whoever is helped becomes good and whoever is refused bad, and donors are not judged."""
    model = exact.Model.of("GB", "CCCC", "GGGGBBBB", recipient="GBGBGBGB")
    shares = {"x_AllC": "1/4"}
    (found,) = exact.solve(model=model, rules="AllC,AllD", fixed_shares=True, set=shares, ei=0)
    # Good ones fall at the rate 3/4 + ea, and bad ones rise at the rate 1/4 + ea.
    assert found.quantities["p_G"] == Fraction(27, 104)


@pytest.mark.parametrize(
    "model", [{"norm": "scoring", "levels": 2}, {"model": "L1"}, {"norm": "staying"}]
)
def test_a_theorem_about_rest_points_can_be_pickled(model):
    theorem = exact.prove("x_AllD < 1", rules="AllD,Disc", ratio=5, **model)
    assert pickle.loads(pickle.dumps(theorem)) == theorem
