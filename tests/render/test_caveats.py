"""Output says what a reader must know before relying on it."""

import pytest

import exact

PRIVATE = "--norm simple-standing --disagreement 1"


def words(derivation):
    return " ".join(derivation.markdown().split())


@pytest.mark.parametrize(
    "command",
    [
        "solve",
        "solve --symbolic",
        "limit --vary ea",
        "regions --vary ea",
        "replicator --ratio 5",
        "prove g>0 --for 0<ea<1/2",
        "derive -o -",
        "derive --ratio 5 -o -",
    ],
)
def test_private_views_are_said_to_come_from_solitary_observation(cli, command):
    assert "Observation is solitary" in " ".join(cli(f"{command} {PRIVATE}").out.split())


def test_a_public_vote_needs_no_such_remark(cli):
    result = cli("solve --norm shunning --institution 2/3")
    assert (result.status, "solitary" in result.out) == (0, False)


def test_a_missing_upper_end_is_stated_only_where_it_was_decided(cli):
    assert exact.solve(norm="simple-standing", empathy="1/2")[0].stable[0].upper < 3
    text = cli("solve --norm simple-standing --empathy E --symbolic").out
    assert "upper end  none at ei = 1/50, ea = 1/50, E = 1" in text
    assert "infinity" not in text
    derivation = exact.derive(norm="simple-standing", empathy="E", symbolic=True)
    assert "no upper end there, though a mutant may set one" in words(derivation)


def test_the_derivation_of_rest_points_says_which_are_stable():
    options = {"norm": "simple-standing", "empathy": "1/2", "ratio": 5}
    stable = [point.stable for point in exact.replicator(**options).points]
    text = exact.derive(**options).markdown()
    rows = [line.split(" | ") for line in text.splitlines() if line[:2] == "| "]
    assert [row[4] == "yes" for row in rows if row[0][2:].isdigit()] == stable
    assert "That holds for points\u00a02 and 4." in text
    assert r"588 \bar{d}" in text


def test_self_is_repelled_above_the_ratio_that_the_tutorial_states():
    against_self = exact.solve("gDisc", "image-scoring")[0].contests[-1]
    assert against_self.margin("26.15") < 0 < against_self.margin("26.25")
