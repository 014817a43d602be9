"""Sweeps of one model."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import exact
from exact.sweeps import runner

HAWK_AND_DOVE = {
    "parameters": {"v": {"default": 2, "between": [0, 4]}},
    "payoffs": {"Hawk": ["(v - 4)/2", "v"], "Dove": [0, "v/2"]},
}

STERN = Path(__file__).parents[2] / "examples/stern_judging.toml"
GRID = {"u": "0.1,0.2", "e": "0.01:0.03:0.01"}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.jsonl"


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_point_has_the_threshold_that_the_formula_gives(out, jobs):
    exact.sweep(out, model=STERN, set=GRID, jobs=jobs)
    found = [
        (*map(Fraction, point["parameters"].values()), point["equilibria"][0]["stable"][0]["lower"])
        for point in exact.read_sweep(out)
    ]
    assert [(100 * e, 10 * u) for e, u, _ in found] == [(e, u) for e in (1, 2, 3) for u in (1, 2)]
    for e, u, lower in found:
        assert float(lower["decimal"]) == pytest.approx(1 / ((1 - e) * (1 - 2 * u)))


@pytest.mark.parametrize(
    "options",
    [
        "--model L7 --set ep=0.1 --eps 0.01",
        "--model staying --set ei=0",
        "--rule gDisc --norm scoring --levels 4 --mutants all",
    ],
)
def test_a_line_is_what_solve_prints(cli, out, options):
    assert cli(f"sweep {options} -o", out).status == 0
    (point,), solved = exact.read_sweep(out), cli(f"solve {options} --json").json
    assert {**point, "version": 1} == {**solved, "point": 0}


def test_a_moved_model_resumes_and_a_changed_one_is_refused(out, tmp_path):
    exact.sweep(out, model=STERN, set=GRID)
    whole = out.read_bytes()
    out.write_bytes(whole[:-10])
    copy = tmp_path / "copy.toml"
    copy.write_text("# A remark\n" + STERN.read_text())
    assert exact.sweep(out, model=copy, set=dict(reversed(GRID.items()))).computed == 1
    copy.write_text(STERN.read_text().replace("+ e*u", "+ e*e"))
    with pytest.raises(exact.InputError, match="'model' differs"):
        exact.sweep(out, model=copy, set=GRID)
    assert out.read_bytes() == whole
    stated = json.loads(whole.splitlines()[0])["model"]["equations"]
    assert exact.Equations.of(**stated).tables() == exact.load_model(STERN).tables()


def test_a_census_and_a_population_do_not_share_a_file(out):
    exact.sweep(out, rule="Disc", norm="shunning", eps=0.1)
    with pytest.raises(exact.InputError, match="another sweep"):
        exact.sweep(out, eps=0.1)


def test_none_one_or_a_continuum(out):
    model = exact.Equations.of(
        parameters={"levels": 0}, unknowns={"x": [0, 1]}, flow={"x": "levels*(x - levels)"}
    )
    exact.sweep(out, model=model, set={"levels": range(3)})
    counts = [(len(each["equilibria"]), len(each["continua"])) for each in exact.read_sweep(out)]
    assert counts == [(0, 1), (1, 0), (0, 0)]


def test_an_undecided_point_does_not_stop_the_sweep(out, monkeypatch):
    def undecided(model):
        raise exact.UndecidedError("too hard")

    monkeypatch.setattr(runner, "solve", undecided)
    exact.sweep(out, model="L1", eps="0.1,0.2")
    assert [point["undecided"] for point in exact.read_sweep(out)] == ["too hard"] * 2


@pytest.mark.parametrize(
    ("options", "word"),
    [
        (f"--model {STERN} --set u=0.4:0.6:0.1", "outside"),
        (f"--model {STERN} --set mu=0.1", "e, u"),
        ("--model L1 --eps 0.1 --mixed", "mixed"),
        ("--model L1 --levels 2", "levels does not apply"),
        ("--model L1 --ei 0.1 --set ei=0.2", "twice"),
        ("--model L1 --ei 0.1 --ea 0.1 --eps 0.1", "eps does not apply"),
        ("--rule CCD --eps 0.1", "norm is missing"),
        ("--set e=0.1", "model"),
    ],
)
def test_bad_input_is_refused_before_a_file_is_made(cli, out, options, word):
    assert cli(f"sweep {options} -o", out).is_refusal(word)
    assert not out.exists()


def test_a_typed_game_on_two_cores(cli, tmp_path):
    game, path = exact.Game.of(**HAWK_AND_DOVE), tmp_path / "out.jsonl"
    exact.sweep(path, model=game, rules=iter(["Hawk", "Dove"]), set={"v": "1,3"}, jobs=2)
    found = [point["equilibria"][0]["unknowns"]["x_Hawk"] for point in exact.read_sweep(path)]
    assert [float(share["decimal"]) for share in found] == [1 / 4, 3 / 4]
    outcome = cli("sweep --model L3 --ratio 2,3 -o", tmp_path / "other.jsonl")
    assert outcome.is_refusal("ratio applies only with rules")


def test_rest_points_do_not_resume_a_sweep_of_one_rule(tmp_path):
    options = {"model": exact.Game.of(**HAWK_AND_DOVE), "set": {"v": 1}}
    exact.sweep(tmp_path / "out.jsonl", rule="Hawk", **options)
    with pytest.raises(exact.InputError, match="holds another sweep"):
        exact.sweep(tmp_path / "out.jsonl", rules="Hawk", **options)
