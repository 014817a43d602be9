import pytest


def test_a_branch_in_json(cli):
    (branch,) = cli("mix --rules AllC,gDisc --norm image-scoring --json").json["branches"]
    assert (branch["rules"], branch["norm"]) == (["CCC", "CCD"], "+-,+-,+-")
    assert (branch["attracting"], branch["stable_with_self"]) == (True, [])
    first, last = branch["ends"]
    assert first["q"] == {"decimal": "0", "polynomial": ["0", "1"], "interval": ["0", "0"]}
    assert first["ratio"]["decimal"].startswith("12.53099953")
    assert (last["ratio"], last["cooperation"]["decimal"]) == (None, "0.98")


def test_a_norm_that_starts_with_dashes(cli):
    assert "No arc" in cli("mix --rules CCD,CDD --norm --,+-,++").out


def test_one_share_and_one_ratio(cli):
    at_share = cli("mix --rules gDisc,rDisc --norm scoring --q 50% --json").json["equilibria"]
    assert [point["attracting"] for point in at_share] == [True, False, True]
    assert "No stable mixture" in cli("mix --rules gDisc,rDisc --norm scoring --ratio 2").out


def test_a_tie_is_reported_in_both_forms(cli):
    command = "mix --rules CC,CD --norm scoring --levels 2"
    assert "Tie: " in cli(command).out
    assert [other["kind"] for other in cli(f"{command} --json").json["degeneracies"]] == ["tie"]


@pytest.mark.slow
def test_json_lists_mirror_images_and_the_table_folds_them(cli):
    document = cli("census --mixed --json --jobs 1").json
    assert (len(document["homogeneous"]), len(document["mixed"])) == (108, 28)
    text = cli("census --mixed --jobs 1").out
    assert "64 with AllD, and 22 distinct" in text
    assert "13 attracting, 1 repelling" in text


@pytest.mark.parametrize(
    ("command", "word"),
    [
        ("mix --rules CCD,CDC", "norm is missing"),
        ("mix --rules CCD,CDD --norm scoring --q 0.5 --ratio 2", "--ratio"),
        ("mix --rules CCD,CDD --norm scoring --q 1.5", "1.5"),
        ("mix --rules CCD,CDD --norm scoring --ratio x", "'x'"),
        ("census --levels 12", "12"),
        ("census --mixed --levels 4", "4"),
        ("census --mixed --mutants all", "--mutants"),
        ("census --third-order --alpha 0.5", "--alpha"),
        ("census --ep 0.1", "--ep"),
        ("census --jobs 0", "jobs"),
        ("census --digits 100001", "100001"),
    ],
)
def test_refusals(cli, command, word):
    assert cli(command).is_refusal(word)
