import pytest

GDISC = "--rule gDisc --norm image-scoring"


def test_json_has_the_promised_terms(cli):
    command = "limit --rule rDisc --norm shunning-standing --quantity cooperation --terms 2 --json"
    first, second = cli(command).json["terms"]
    assert (first["exponent"], first["coefficient"]["polynomial"]) == ("0", ["-1", "1"])
    assert second["exponent"] == "1/3"
    assert second["coefficient"]["polynomial"] == ["2", "0", "0", "1"]


def test_an_empty_range_is_said_in_words_and_in_json(cli):
    command = "limit --rule AllC --norm image-scoring --quantity lower"
    assert "empty for all small eps" in cli(command).out
    assert {"kind": "empty", "terms": []}.items() <= cli(command, "--json").json.items()


def test_with_several_branches_the_terms_are_those_of_an_attracting_one(cli):
    found = cli("limit --rule CCCC --norm +-,+-,-+,-+ --levels 4 --json").json
    assert [branch["attracting"] for branch in found["branches"]] == [True, False, True]
    assert found["terms"] == found["branches"][-1]["terms"]


def test_a_limiting_share(cli):
    (share,) = cli("limit --rules gDisc,CDC --norm image-scoring --ratio 4 --json").json["shares"]
    assert share["share"] == "1 - 1/r"
    assert [term["coefficient"]["interval"][0] for term in share["terms"]] == ["3/4", "17/4"]


def test_an_undecided_limit_exits_1_with_the_reason(cli):
    outcome = cli("limit --rules CC,CD --norm image-scoring --levels 2")
    assert outcome.status == 1
    assert "vanishes" in outcome.out


def test_regions_as_json(cli):
    first, cut, _ = cli(f"regions {GDISC} --json").json["regions"]
    assert first["equilibria"][0]["upper_mutants"] == ["CCC"]
    assert cut["lower"]["polynomial"] == cut["upper"]["polynomial"] == ["-1", "4"]


def test_symbols_as_json(cli):
    found = cli(f"solve {GDISC} --symbolic --ei 1/10 --json").json
    assert (found["parameters"]["ei"], found["parameters"]["ea"]) == ("1/10", "ea")
    assert len(found["thresholds"]) == 7


@pytest.mark.parametrize(
    ("command", "word"),
    [
        (f"limit {GDISC} --ratio 3", "ratio applies only with rules"),
        (f"limit {GDISC} --eps 0.1", "eps varies"),
        ("limit --rules gDisc,CDC --norm image-scoring --terms 2", "ratio is missing"),
        ("limit --norm image-scoring", "--rule"),
        (f"regions {GDISC} --ei-per-ea x", "ei-per-ea"),
    ],
)
def test_bad_input_is_refused(cli, command, word):
    assert cli(command).is_refusal(word)
