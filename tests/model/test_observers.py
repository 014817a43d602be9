"""Observers. The worked values are from an independent computation, at b/c = 5 and errors 1/50."""

import json
import pickle
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
import sympy
from hypothesis import given

import exact
from exact.model.choice import choose
from exact.testing import observer_models
from tests.model.observer_triangle import triangle_of

EXAMPLES = Path(__file__).parents[2] / "examples"
D = Fraction("0.9408")
NORM = '[norm]\nGC = "G"\nGD = "B"\nBC = "B"\nBD = "G"\n'


def after_gossip(length):
    """exp(−length), to 30 digits."""
    with mpmath.workdps(40):
        return mpmath.nstr(mpmath.exp(-mpmath.mpf(length)), 30)


def resting(others, **choice):
    """The rest points at which Disc is present with these others, of X (AllC) and Y (AllD)."""
    problem = choose(None, None, choice) if "model" in choice else choose_named(**choice)
    tables = triangle_of(problem).equations.tables()
    tables["definitions"] |= tables.pop("quantities")
    tables["quantities"] = {"disc": "z"}
    for t in others:
        tables["unknowns"][t.lower()] = [0, 1]
        del tables["parameters"][t.lower()]
        tables["flow"][t.lower()] = f"5*(received_Z - received_{t}) - (given_Z - given_{t})"
    return exact.solve(model=exact.Equations.of(**tables), set=problem.given)


def choose_named(norm, **options):
    return choose("Disc", norm, options)


def shares_of_disc(others, **choice):
    shares = (each.quantities["disc"] for each in resting(others, **choice))
    return [share for share in shares if 0 < share < 1]


@pytest.mark.parametrize(
    ("norm", "options", "good", "repels", "edge"),
    [
        ("stern-judging", {"disagreement": 0}, "0.961538461538", "CD", "0.212585034014"),
        ("staying", {}, "0.9608", "CD", "0.00531462585034"),
        ("simple-standing", {"empathy": "1/2"}, None, "D", "0.262551584615"),
        ("stern-judging", {"empathy": "3/10"}, "0.680622339867", "CD", "0.520729481772"),
        (
            "stern-judging",
            {"disagreement": after_gossip("0.4")},
            "0.703315158599",
            "CD",
            "0.485980682786",
        ),
        ("stern-judging", {"disagreement": 1}, "0.5", "C", None),
        ("stern-judging", {"institution": "2/2"}, "0.925873540544", "CD", "0.137113636128"),
    ],
)
def test_worked_values(norm, options, good, repels, edge):
    (found,) = exact.solve("Disc", norm, **options)
    assert found.attracting
    assert good in (None, found.unknowns["g"].decimal(12))
    beaten = [each.mutant for each in found.contests if 5 * each.benefit > each.cost]
    assert beaten == [f"All{action}" for action in repels]
    assert found.is_stable(5) == (repels == "CD")
    shares = shares_of_disc("Y", norm=norm, **options)
    assert [share.decimal(12) for share in shares] == [edge] * bool(edge)


@pytest.mark.parametrize("norm", ["stern-judging", "simple-standing", "shunning", "scoring"])
def test_public_reputations(norm):
    (ours,), (theirs,) = exact.solve(model=norm, empathy=1), exact.solve(model=norm)
    assert ours.unknowns["g"] == theirs.distribution["G"]
    assert ours.quantities["cooperation"] == theirs.cooperation
    assert shares_of_disc("Y", norm=norm, disagreement=0) == [1 / (5 * D)]


def test_the_edge_under_staying():
    assert shares_of_disc("Y", model="staying") == [Fraction(1, 50) / (4 * D)]


def test_disc_coexists_with_allc_under_simple_standing():
    (share,) = shares_of_disc("X", model=EXAMPLES / "empathy.toml")
    assert share.decimal(12) == "0.447647958627"


def test_an_institution_can_have_three_states():
    model = EXAMPLES / "institution.toml"
    found = exact.solve(model=model)
    assert [(each.unknowns["g"].decimal(12), each.attracting) for each in found] == [
        ("0.00133640607425", True),
        ("0.535081814551", False),
        ("0.994194024273", True),
    ]
    assert (found[0].is_stable(5), found[2].is_stable(5)) == (False, True)
    assert shares_of_disc("Y", model=model) == []
    corner = exact.solve(model=triangle_of(choose(None, None, {"model": model})))
    assert [(each.unknowns["g"], each.attracting) for each in corner] == [
        (each.unknowns["g"], each.attracting) for each in found
    ]


def test_an_institution_has_an_interior_point_under_scoring():
    (inside,) = (
        each
        for each in resting("XY", norm="scoring", institution="2/3")
        if min(each.unknowns["x"], each.unknowns["y"], each.quantities["disc"]) > 0
    )
    assert inside.unknowns["g"] == Fraction(26, 49)
    assert inside.unknowns["x"].decimal(12) == "0.425721102209"
    assert inside.quantities["disc"] == Fraction(48828125, 242755506)


def test_without_an_institution_scoring_has_a_line_of_rest_points():
    (line,) = resting("XY", norm="scoring", empathy="1/2").continua
    names = sympy.symbols("g g_X g_Y g_Z x y")
    x, y = names[-2:]
    assert line.dimension == 1
    assert sympy.groebner(line.equations, *names).reduce(1 - x - y)[1] == 1 / (5 * D)


@pytest.mark.parametrize(("length", "is_stable"), [("0.1183719060235", 0), ("0.1183719060245", 1)])
def test_the_critical_length_of_gossip(length, is_stable):
    (found,) = exact.solve(norm="stern-judging", disagreement=after_gossip(length))
    assert found.is_stable(5) == is_stable


def test_every_way_to_name_one_model(cli):
    expected = cli("solve --norm stern-judging --empathy 1/4 --json").json["equilibria"]
    for line in (
        "--rule Disc --norm=+-,-+ --disagreement 3/4",
        "--model 'Stern judging' --set empathy=1/4",
        "--model L6 --empathy 0.25",
        f"--model {EXAMPLES / 'gossip.toml'}",
    ):
        assert cli(f"solve {line} --json").json["equilibria"] == expected


@given(observer_models())
def test_a_model_survives_its_tables_and_a_pickle(model):
    assert exact.Observers.of(**model.tables()) == model == pickle.loads(pickle.dumps(model))


def test_the_largest_institution_has_a_triangle():
    problem = choose("Disc", "stern-judging", {"institution": "26/50"})
    (corner,) = exact.solve(model=triangle_of(problem))
    assert corner.unknowns["g"] == exact.solve(model=problem)[0].unknowns["g"]


def test_a_chance_is_checked_at_the_values_in_use():
    model = exact.Observers.of(
        norm={"GC": "p", "GD": "B", "BC": "B", "BD": "G"}, parameters={"p": 1, "ea": "1/10"}
    )
    assert exact.solve(model=model) == exact.solve(norm="stern-judging", empathy=1, ea="1/10")
    with pytest.raises(exact.InputError, match=r"norm\.GC is .*2.* at p = 2"):
        exact.solve(model=model, set={"p": 2})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "lacks norm"),
        ("norm = 3", "must be a name, or a table"),
        ('norm = "scoring-standing"', "2 reputations"),
        (NORM.replace('BD = "G"', ""), "norm lacks BD"),
        (NORM + 'GGC = "G"', "norm has 'GGC'"),
        (NORM.replace('"G"', '"good"'), "norm.GC (G, B, keep or a chance of G)"),
        (NORM.replace('"G"', "1.5"), "must be from 0 to 1"),
        ('[norm]\nGC = "G"\nGD = "keep"\nBC = "B"\nBD = "keep"', "AllD would have no reputation"),
        ('disagreement = "1 - E"\n' + NORM, "disagreement"),
        ('disagreement = "1/q"\nparameters = {q = 0}\n' + NORM, "divides by 0 at q = 0"),
        ('disagreement = 1\ninstitution = "2/3"\n' + NORM, "no disagreement"),
        ("institution = {members = 2, quorum = 3}\n" + NORM, "quorum 3"),
        ("institution = {members = 2.5, quorum = 1}\n" + NORM, "whole"),
        ("institution = {members = 51, quorum = 1}\n" + NORM, "the limit is 50"),
        ("institution = {members = 3}\n" + NORM, "members and quorum"),
        ('institution = "2/3"\nnorm = "staying"', "cannot keep"),
        ("parameters = {d = 1}\n" + NORM, "use d"),
        ("parameters = {ei = 2}\n" + NORM, "outside"),
        ("parameters = {ei = {default = 2, between = [0, 3]}}\n" + NORM, "must lie in [0, 1]"),
    ],
)
def test_a_bad_file_gets_one_line(cli, tmp_path, text, words):
    path = tmp_path / "model.toml"
    path.write_text(f'kind = "observers"\n{text}', encoding="utf-8")
    assert cli("solve --model", path).is_refusal("model.toml", words)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve --empathy 1/2", "--norm is missing"),
        ("solve --norm shunning --empathy 2", "outside 0 <= empathy <= 1"),
        ("solve --norm shunning --empathy 1 --disagreement 0", "not both"),
        ("solve --norm shunning --empathy 1 --institution 2/3", "not both"),
        ("solve --norm shunning --institution 0.5", "as in 2/3"),
        ("solve --norm shunning --empathy 1 --levels 3", "2 reputations"),
        ("solve --model L1 --empathy 1", "L1 is read as a third-order norm"),
        ("solve --model L1 --institution 2/3", "no other model"),
        ("sweep --empathy 0,1 -o unwritten.jsonl", "norm is missing"),
    ],
)
def test_bad_options_get_one_line(cli, line, words):
    assert cli(line).is_refusal(words)


@pytest.mark.parametrize(
    "model",
    ["--norm shunning --institution 2/3", "--model staying --empathy 1/3", "--model gossip"],
)
def test_what_one_command_writes_another_confirms(cli, tmp_path, model):
    model = model.replace("gossip", str(EXAMPLES / "gossip.toml"))
    table, certificate, sweep = (tmp_path / name for name in ("t.csv", "c.json", "s.jsonl"))
    assert cli(f"vectors {model} --count 3 -o", table).status == 0
    assert "all right" in cli(f"check {model}", table).out
    assert cli(f"certify {model} -o", certificate).status == 0
    assert "P_GC" in certificate.read_text("utf-8")
    assert cli("recheck", certificate).out.startswith("Confirmed")
    assert cli(f"sweep {model} --ei 0.02 --jobs 1 -o", sweep).status == 0
    last = json.loads(sweep.read_text("utf-8").splitlines()[-1])
    assert last["equilibria"] == cli(f"solve {model} --json").json["equilibria"]


def test_a_column_of_empathy_stands_for_the_option(cli, tmp_path):
    table = tmp_path / "table.csv"
    table.write_text("empathy,eps,g\n0.3,0.02,0.680622\n1,0.02,25/26\n0,0.02,0.6\n")
    for model in ("--model stern-judging", "--rule Disc --norm stern-judging"):
        assert "3 cells in 3 rows: 1 wrong" in cli(f"check {model}", table).out
