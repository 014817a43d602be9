"""A new command names its options and shows its result, and needs no renderer."""

import json
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

import exact
import exact.cli
from exact.cli import options
from exact.cli.output import show
from exact.display import Result, Results
from exact.options import FORMATS

EXAMPLES = Path(__file__).parents[2] / "examples"
HAWKS = ["--model", str(EXAMPLES / "hawk_dove.toml")]
JUDGING = ["--model", str(EXAMPLES / "judging_game.toml")]


@dataclass(frozen=True)
class Fixation(Result):
    rule: str
    chance: exact.Algebraic
    start: Fraction


@click.command()
@options.takes("rule", "count", *FORMATS)
def fixation(rule, count):
    found = Fixation(rule, exact.Algebraic("1/3"), Fraction(1, 50))
    show(found if count is None else Results([found] * count))


def printed(*words):
    return CliRunner().invoke(fixation, ["--rule", "Disc", *words], catch_exceptions=False).output


def test_text_has_every_row_and_the_digits_asked_for():
    assert printed("--digits", "3") == "Fixation\nrule    Disc\nchance  0.333\nstart   1/50\n"
    assert printed("--count", "30").count("Disc  0.33333333333  1/50") == 30


def test_json_and_csv_follow_from_the_fields():
    document = json.loads(printed("--json"))
    assert (document["rule"], document["start"]) == ("Disc", "1/50")
    assert document["chance"]["polynomial"] == ["-1", "3"]
    assert len(json.loads(printed("--json", "--count", "2"))["results"]) == 2
    assert printed("--csv", "--digits", "2").splitlines()[1] == "Disc,0.33,0.02,1"


@pytest.fixture
def run(capsys):
    def output(*words):
        assert exact.cli.run(words) == 0
        return capsys.readouterr().out

    return output


def test_the_short_flag_for_help(run):
    assert "--fixed-shares" in run("solve", "-h")


def test_a_rest_point_has_leads_and_no_range(run):
    text = run("solve", "--symbolic", *JUDGING, "--rules", "AllD,Disc")
    assert "lead over each absent strategy" in text
    assert not [words for words in ("benefit", "No equilibrium", "f(") if words in text]


def test_hawks_lead_doves_just_if_the_prize_exceeds_the_cost(run):
    document = json.loads(run("solve", "--symbolic", *HAWKS, "--rule", "Hawk", "--json"))
    assert (document["f"], document["thresholds"]) == (None, [])
    lead = exact.solve_symbolic("Hawk", model=HAWKS[1]).leads["Dove"]
    assert lead.subs({"x_Hawk": 1, "v": 8, "k": 6}) == 1
    for prize, invaders in (("2", ["Dove"]), ("8", [])):
        words = ["solve", *HAWKS, "--rule", "Hawk", "--set", f"v={prize}", "--json"]
        (found,) = json.loads(run(*words))["equilibria"]
        assert (found["invaders"], bool(found["stable"])) == (invaders, not invaders)


@pytest.mark.parametrize("command", ["limit", "regions"])
def test_a_varying_game_says_why_it_is_unstable(run, command):
    assert "invaded by Dove, not stable" in run(command, *HAWKS, "--rule", "Hawk", "--vary", "v")
    text = run(command, *JUDGING, "--rules", "AllD,Disc", "--ratio", "3")
    assert "attracting, not restoring, not stable" in text


def test_json_states_the_caveat(run):
    document = json.loads(run("solve", "--norm", "shunning", "--empathy", "1/2", "--json"))
    assert "Observation is solitary" in document["caveat"]
