import copy
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from exact.certificates.checker import MAX_BYTES, FalseError, check
from exact.testing import scenarios
from tests.certificates.forgeries import altered, falsehoods, follow, is_accepted, places

HERE = Path(__file__).parent
STORED = {path.stem: json.loads(path.read_text()) for path in sorted(HERE.glob("*_v1.json"))}


@pytest.mark.slow
@pytest.mark.parametrize("name", STORED)
def test_a_certificate_of_version_1_still_holds_and_every_alteration_is_rejected(name):
    assert exact.recheck(HERE / f"{name}.json")
    forgeries = list(altered(STORED[name]))
    assert len(forgeries) > 200
    assert [path for path, forged in forgeries if is_accepted(forged)] == []


@given(scenarios() | scenarios(levels=st.integers(2, 5)), st.integers(8, 40), st.data())
def test_any_result_is_confirmed_and_no_alteration_is(certified, scenario, digits, data):
    found = scenario.solve()[0]
    options = found.parameters.options()
    certificate = certified(rule=found.rule, norm=found.norm, digits=digits, **options)
    assert is_accepted(certificate)
    # Other parameters can give the same results, so alter what is said to follow from them.
    results = [path for path in places(certificate) if path[0] == "equilibria"]
    *parents, key = path = data.draw(st.sampled_from(results))
    for value in falsehoods(path, follow(certificate, path)):
        follow(certificate, parents)[key] = value
        assert not is_accepted(certificate)


@settings(max_examples=settings().max_examples // 2)
@given(st.sampled_from(list(places(STORED["solve_v1"]))), st.sampled_from([None, 1.5, [], {}, ""]))
def test_a_value_of_the_wrong_type_never_crashes_the_checker(path, value):
    forged = copy.deepcopy(STORED["solve_v1"])
    unchanged = follow(forged, path) == value
    follow(forged, path[:-1])[path[-1]] = value
    assert is_accepted(forged) == unchanged


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{"eps": "3/97"}, {"beta_down": 1, "beta_up": 1}, {"ei": 0, "ea": "1/2"}], ids=str
)
def test_a_whole_census_is_confirmed_unless_a_pair_is_left_out(certified, options):
    certificate = certified(census=True, **options)
    assert "all 512 pairs" in check(certificate)
    if certificate["equilibria"]:
        certificate["equilibria"].pop()
        with pytest.raises(FalseError, match="0 listed"):
            check(certificate)


def test_twelve_levels(certified):
    assert "4095 mutants" in check(certified(rule="gDisc", norm="image-scoring", levels=12))


def test_parameters_are_exact_fractions_in_text():
    assert STORED["census_v1"]["parameters"] == {"ei": "3/97", "ea": "3/97", "levels": 2}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_certificate_saved_by_another_program(tmp_path, encoding):
    text = json.dumps(STORED["solve_v1"], indent="\t", sort_keys=True).replace("\n", "\r\n")
    (path := tmp_path / "certificate.json").write_bytes(text.encode(encoding))
    assert exact.recheck(path)


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("", "JSON"),
        ("[" * 100_000, "nested"),
        ('{"format": 1, "format": 2}', "repeated"),
        ('{"equilibria": []}', "no certificate"),
        (json.dumps(STORED["solve_v1"] | {"version": 2}), "version"),
        (json.dumps(STORED["solve_v1"]).replace('"1/10"', '"1e-999999999"'), "parameters.ei"),
        (json.dumps(STORED["solve_v1"]).replace('"1/10"', "0.1"), "parameters.ei"),
    ],
    ids=lambda value: value[:20],
)
def test_a_malformed_certificate_gets_one_line(cli, tmp_path, text, word):
    (path := tmp_path / "certificate.json").write_text(text)
    assert cli("recheck", path).is_refusal(word)


def test_an_oversized_certificate_is_refused(cli, tmp_path):
    with (path := tmp_path / "certificate.json").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    assert cli("recheck", path).is_refusal("larger")


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ("--census --levels 5", "levels 5"),
        ("--census --rule gDisc", "--rule"),
        ("--rule gDisc --norm image-scoring --digits 1001", "digits"),
        ("--rule gDisc --norm image-scoring --levels 12 --eps 1e-20", "15 digits"),
    ],
)
def test_what_the_checker_would_refuse_is_not_written(cli, tmp_path, options, word):
    assert cli(f"certify {options} -o", tmp_path / "certificate.json").is_refusal(word)
    assert list(tmp_path.iterdir()) == []
