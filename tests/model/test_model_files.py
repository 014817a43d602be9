from fractions import Fraction
from pathlib import Path

import pytest

import exact
from exact.model.files import MAX_MODEL_BYTES
from exact.model.third_order.tables import builtin_name

SAMPLE = Path(__file__).with_name("stochastic_v1.toml")
TEXT = SAMPLE.read_text()


def test_a_version_1_file_is_read_exactly():
    model = exact.load_model(SAMPLE)
    assert (model.reputations, model.rule) == (("G", "B"), "CD/CD")
    good = [1, 0, Fraction(3, 4), 1, Fraction(9, 10), 0, 1, 1]
    assert model.assessment == tuple((chance, 1 - chance) for chance in good)
    assert exact.Model.of(**model.tables()) == model
    assert builtin_name(model) is None


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_how_the_file_was_saved_makes_no_difference(tmp_path, encoding, line_end):
    path = tmp_path / "model.toml"
    path.write_bytes(f"# Modèle\n{TEXT}".replace("\n", line_end).encode(encoding))
    assert exact.load_model(path) == exact.load_model(SAMPLE)


@pytest.mark.parametrize(("old", "new"), [(" ", "\xa0"), ("version = 1", 'version = "1"')])
def test_harmless_differences(tmp_path, old, new):
    path = tmp_path / "model.toml"
    path.write_text(TEXT.replace(old, new), encoding="utf-8")
    assert exact.load_model(path) == exact.load_model(SAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('GB = "D"\n', "", ["action lacks GB"]),
        ('BBD = "G"\n', "", ["assessment lacks BBD"]),
        ('GB = "D"', 'GX = "D"', ["unknown key 'GX'"]),
        ('GB = "D"', 'GG = "D"', ["line 6 repeats the key 'GG'"]),
        ('BBD = "G"\n', 'BBD = "G"\nBBD = "B"', ["line 19 repeats the key 'BBD'"]),
        ("[assessment]", "[action]", ["repeats", "action"]),
        ('B = "1/4"', 'G = "1/4"', ["line 13", "'G'"]),
        ("[assessment]", "[assesment]", ["unknown key 'assesment'"]),
        ('reputations = ["G", "B"]', "", ["lacks reputations"]),
        ('"G", "B"]', '"G"]', ["two or three"]),
        ('"G", "B"]', '"G", "B", "N", "M"]', ["two or three"]),
        ('"G", "B"]', '"G", "G"]', ["'G' is listed twice"]),
        ('"G", "B"]', '"Good", "Bad"]', ["'Good'", "single character"]),
        ('"G", "B"]', "1, 0]", ["'1'", "in quotes"]),
        ('GB = "D"', 'GB = "X"', ["action GB is 'X'"]),
        ('GB = "D"', "GB = D", ["line 6: 'D' needs double quotes"]),
        ('GB = "D"', "GB D", ["line 6", "not valid TOML"]),
        ('"3/4"', "3/4", ["line 13: '3/4' needs double quotes"]),
        ('"1/4"', "1 - 3/4", ["line 13: '1 - 3/4' needs double quotes"]),
        ('GB = "D"', "GB = max(x*(1 - e), y) <= 1 # why", ["'max(x*(1 - e), y) <= 1' needs"]),
        ('"G", "B"]', '"G, B, N",\n  1/2,\n]', ["'1/2' needs double quotes"]),
        ('"3/4",', "0.75", ["line 13", "not valid TOML"]),
        ('GGD = "B"', 'GGD = "N"', ["GGD gives 'N'"]),
        ('"1/4"', '"1/2"', ["GBC", "sum to 1"]),
        ('"3/4", B = "1/4"', '"5/4", B = "-1/4"', ["GBC", "at least 0"]),
        ('"1/4"', '"1 - q"', ["GBC", "q"]),
        ("0.9", "nan", ["BGC", "not a number"]),
        ("0.9", "1e-999999999", ["BGC", "too long"]),
        ("0.9", "true", ["BGC", "not a number"]),
        pytest.param("0.9", "9" * 5000, ["too long"], id="long"),
        pytest.param("0.9", "[" * 5000, ["deeply nested"], id="deep"),
        pytest.param("version", "#" * MAX_MODEL_BYTES, ["larger than the limit"], id="large"),
        ("version = 1", "version = 2", ["version '2'"]),
        pytest.param(TEXT, "", ["is empty", "[flow]", "[action]"], id="empty"),
    ],
)
def test_a_fault_is_named(cli, tmp_path, old, new, words):
    assert TEXT.count(old) == 1
    path = tmp_path / "model.toml"
    path.write_text(TEXT.replace(old, new))
    outcome = cli("solve --model", path)
    assert outcome.is_refusal("model.toml", *words), outcome.err


def test_a_name_that_is_neither_a_file_nor_built_in(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("solve --model L9").is_refusal("L9", "L1 to L8")


def test_the_leading_eight_are_the_norms_with_the_published_traits():
    """Ohtsuki and Iwasa (2006) fix five assessments, and leave GBC, BBC and BBD free."""
    free = []
    for name in (f"L{number}" for number in range(1, 9)):
        model = exact.load_model(name)
        action, assessment = model.tables()["action"], model.tables()["assessment"]
        assert builtin_name(model) == name
        assert [assessment[key] for key in ("GGC", "BGC", "GBD", "GGD", "BGD")] == list("GGGBB")
        free.append(assessment["GBC"] + assessment["BBC"] + assessment["BBD"])
        assert "".join(action.values()) == "CDC" + ("C" if free[-1].endswith("GB") else "D")
    assert free == ["GGB", "BGB", "GGG", "GBG", "BGG", "BBG", "GBB", "BBB"]
