"""`exact replicator`, and rest points in `plot`, `derive` and the oracle."""

from itertools import combinations

import numpy as np
import pytest
from matplotlib.figure import Figure

import exact
from exact import numeric, testing
from exact.api.replicator import Subject
from exact.numeric import replicator as newton
from exact.render.figures.flow import cooperation, flow_of, rates, settled

TRIANGLE = "--ratio 5 --norm image-scoring --rules gDisc,DCD,DDC"


def test_json_has_the_documented_shape(cli):
    found = cli(f"replicator {TRIANGLE} --json").json
    assert (len(found["points"]), found["degeneracies"]) == (5, [])
    inside = found["points"][-1]
    assert list(inside["shares"]) == ["CCD", "DCD", "DDC"]
    assert inside["cooperation"]["decimal"].startswith("0.37871674879")
    assert (inside["attracting"], inside["restoring"], inside["invaders"]) == (True, True, [])


def test_a_line_has_its_equation(cli):
    (line,) = cli("replicator --ratio 5 --norm scoring --empathy 1/2 --json").json["degeneracies"]
    assert "x_Disc = 125/588" in line["equations"]


def test_a_face_that_is_too_large_is_undecided(cli, monkeypatch):
    monkeypatch.setattr("exact.algebra.systems.elimination.MAX_BITS", 0)
    outcome = cli(f"replicator {TRIANGLE}")
    assert (outcome.status, "Undecided of gDisc, DCD, DDC" in outcome.out) == (1, True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--norm image-scoring", "ratio is missing"),
        ("--ratio 5", "norm is missing"),
        ("--ratio 1 --norm image-scoring", "must be above 1"),
        ("--ratio 5 --norm image-scoring --rules gDisc,CCD", "listed twice"),
        ("--ratio 5 --norm image-scoring --levels 4", "16 rules; the limit is 8"),
        ("--ratio 5 --model L1 --rules CD/CX", "is not one row"),
        ("--ratio 5 --norm staying --rules Disc,DC", "not DC"),
        ("--ratio 5 --norm staying --ea 0", "0 < ea < 1"),
        ("--ratio 5 --model examples/two_groups.toml", "one population"),
    ],
)
def test_bad_input_gets_one_line(cli, options, words):
    assert cli(f"replicator {options}").is_refusal(words)


def test_the_figure_marks_each_exact_point_by_its_kind():
    axes = exact.plot("simplex", ax=Figure().subplots(), norm="scoring", empathy="1/2", ratio=5)
    marks = [line for line in axes.lines if len(line.get_xdata()) == 1]
    kinds = sorted(line.get_label() for line in marks)
    assert kinds == ["not hyperbolic", "not hyperbolic", "saddle", "source", "stable"]
    (line,) = (line for line in axes.lines if line.get_label() == "line of rest points")
    across, heights = line.get_xydata()[np.isfinite(line.get_xdata())].T
    assert np.allclose(heights, 125 / 588 * np.sqrt(3) / 2)
    assert np.ptp(across) == pytest.approx(463 / 588, abs=1e-3)


@pytest.mark.parametrize(
    ("rows", "labels"),
    [
        ([[0, -1, 2], [2, 0, -1], [-1, 2, 0]], ["saddle"] * 3 + ["stable"]),
        ([[0, -2, 1], [1, 0, -2], [-2, 1, 0]], ["saddle"] * 3 + ["source"]),
        ([[0, -1, 1], [1, 0, -1], [-1, 1, 0]], ["not hyperbolic"] + ["saddle"] * 3),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], ["saddle"] * 3 + ["source"] * 3 + ["stable"]),
        ([[1, 1, 1]] * 3, ["area of rest points"] + ["line of rest points"] * 3),
    ],
)
def test_the_figure_of_a_matrix_game(rows, labels):
    game = exact.Game.of(payoffs=dict(zip("ABC", rows, strict=True)))
    axes = exact.plot("simplex", ax=Figure().subplots(), model=game, samples=2)
    assert sorted(line.get_label() for line in axes.lines)[: len(labels)] == labels


def test_the_drawn_flow_stops_at_the_exact_points():
    subject = Subject.of("gDisc,DCD,DDC", "image-scoring", 5, {})
    points = subject.rest_points().points
    shares = [[float(p.shares.get(rule, 0)) for p in points] for rule in subject.game.strategies]
    flow = flow_of(subject.game, 5)
    drawn = settled(flow, np.array(shares))
    assert np.allclose(rates(flow, drawn), 0)
    assert np.allclose(cooperation(flow, drawn), [float(point.cooperation) for point in points])


def test_the_figure_needs_three_rules(cli, tmp_path):
    outcome = cli("plot simplex --norm image-scoring --ratio 5 -o", tmp_path / "a.pdf")
    assert outcome.is_refusal("three rules")


def test_derive_shows_the_points_and_the_line(cli):
    assert "five isolated rest points" in " ".join(cli(f"derive {TRIANGLE}").out.split())
    assert r"\frac{125}{588}" in exact.derive(norm="scoring", empathy="1/2", ratio=5).latex()


def by_newton(rules, norm, ratio, setting):
    faces = (face for size in (1, 2, 3) for face in combinations(rules, size))
    populations = (newton.on_ladder(face, norm, setting) for face in faces)
    return [point.shares for each in populations for point in newton.rest_points(each, ratio, 12)]


def test_the_oracle_passes_correct_code():
    @testing.oracle("rest_points", rules=("CC", "DD", "CD"), levels=2, examples=3)
    def check(rules, norm, ratio, ei, ea):
        return by_newton(rules, norm, ratio, numeric.Setting(ei, ea))

    check()


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda points: points[:-1], "leaves out"),
        (lambda points: [*points, [0.3, 0.3, 0.4]], "is no rest point"),
        (lambda points: [*points[:-1], np.add(points[-1], [1e-5, -1e-5, 0])], "is no rest point"),
        (lambda points: [0.5], "should be a list"),
    ],
)
def test_the_oracle_faults_a_wrong_list(spoil, complaint):
    scenario = testing.SimplexScenario({"rules": "gDisc,DCD,DDC", "norm": "scoring", "ratio": 5})
    found = scenario.solved.result
    right = [[float(point.shares.get(rule, 0)) for rule in found.rules] for point in found.points]
    testing.judge("rest_points", scenario, right)
    with pytest.raises(testing.MismatchError, match=complaint):
        testing.judge("rest_points", scenario, spoil(right))


def test_the_oracle_accepts_any_point_of_a_line():
    scenario = testing.SimplexScenario({"norm": "scoring", "empathy": 0.5, "ratio": 5})
    z = 125 / 588
    ends = [[1 - z, 0, z], [0, 1 - z, z]]
    testing.judge("rest_points", scenario, [*np.eye(3), *ends, [0.3, 0.7 - z, z]])
