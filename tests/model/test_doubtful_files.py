"""Model files that may not say what their authors meant: each gets its meaning, or a warning."""

import json
import warnings
from fractions import Fraction

import pytest

import exact
import exact.cli

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
FLOW = "[unknowns]\ng = [0, 1]\n[flow]\ng = '1/2 - g'\n"
THIRD_ORDER = 'reputations = ["G", "B"]\naction = "CD/CD"\nassessment = "GBBG/GBBG"\n'


@pytest.fixture
def solve(cli, tmp_path):
    def run(text, options=""):
        (tmp_path / "model.toml").write_text(text, "utf-8")
        return cli(f"solve {options} --model", tmp_path / "model.toml")

    return run


@pytest.mark.parametrize("name", ["empathy", "disagreement"])
def test_a_parameter_named_like_the_option_acts_like_it(name):
    model = exact.Observers.of(norm="stern-judging", parameters={name: "1/2"})
    assert exact.solve(model=model)[0].unknowns["g"] == Fraction(5, 6)
    assert exact.Observers.of(**model.tables()) == model


def test_min_ratio_counts_below_the_heading_of_the_parameters(solve):
    above = solve(THIRD_ORDER + "min_ratio = 2\n", "--json").json
    assert solve(THIRD_ORDER + "[parameters]\nmin_ratio = 2\n", "--json").json == above
    assert solve(THIRD_ORDER, "--json").json != above


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (FLOW + "[parameters]\nk = 1", "parameters.k has no effect"),
        (THIRD_ORDER + "[parameters]\nk = 1", "parameters.k has no effect"),
        ("norm = 'shunning'\n[parameters]\neps = 0.1", "parameters.eps has no effect"),
        ("norm = 'shunning'\ndisagreement = 0\n[parameters]\nempathy = 0", "empathy has no effect"),
        ("norm = 'shunning'\n[parameters]\nempathy = 0\ndisagreement = 0", "empathy has no effect"),
        ("norm = 'shunning'\n[parameters]\ninstitution = '2/3'", "above the heading"),
        (FLOW + "[parameters]\nb = 5\nc = 1\n[mutants]\nAllD = 'b*g - c'", '"r*g - 1" for'),
        (THIRD_ORDER + "[payoffs]\nC = [-1, 5]", "no payoff uses r"),
    ],
)
def test_a_setting_without_effect_gets_a_warning_beside_clean_json(solve, text, words):
    outcome = solve(text, "--json")
    assert json.loads(outcome.out)["equilibria"]
    assert outcome.err.startswith("exact: warning: ")
    assert words in outcome.err


def test_in_python_the_warning_points_at_the_caller():
    with pytest.warns(UserWarning, match="parameters.k has no effect") as caught:
        exact.Equations.of(parameters={"k": 1}, unknowns={"g": [0, 1]}, flow={"g": "-g"})
    assert [each.filename for each in caught] == [__file__]


def test_error_rates_that_a_norm_happens_not_to_need_get_no_warning():
    with warnings.catch_warnings(record=True, action="always") as caught:
        exact.replicator(model=exact.Observers.of(norm="++,++"), ratio=2)
    assert not caught


def test_an_option_that_is_given_twice_gets_a_warning(cli):
    twice = cli("solve --model L1 --ei 0 --ei=1/10 --set ea=0.1 --set ep=0 --json --json")
    assert twice.json == cli("solve --model L1 --ei 1/10 --set ea=0.1 --set ep=0 --json").json
    assert twice.err == "exact: warning: --ei is given 2 times, and only the last, '1/10', counts\n"


def test_a_refusal_keeps_the_warning_that_explains_it(cli):
    outcome = cli("regions --norm stern-judging --vary empathy --vary ea")
    assert outcome.is_refusal("--rule is missing", "--vary is given 2 times")


def test_solve_shows_the_formulas_as_it_read_them(solve):
    text = "[parameters]\nu = {default = 0.1, latex = '\\mu'}\n" + FLOW.replace("1/2", "2\\mu")
    assert "\nflow.g = 2*u - g\n" in solve(text, "--formulas").out
    for options in ("--json", "--json --symbolic"):
        assert solve(text, f"--formulas {options}").json["formulas"]["flow.g"] == "2*u - g"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('[parameters]\nμ = "0.1"', "line 2, 'μ = \"0.1\"', needs quotes around its key"),
        ("[parameters]\nu = {default = 0,\n  latex = 'u'}", "on the same line"),
        ("[parameters]\nu = {default = 0, }", "comma before }"),
        ("[unknowns]\ng = (0, 1)", "square brackets"),
        ("[flow]\ng = “1 - g”", "curly quotes"),
        ('[flow]\ng = "\\mu - g"', "single quotes"),
        ('[flow]\ng = "\\upsilon - g"', "single quotes"),
        ("# nothing yet\n", "the model is empty"),
        ("", "is empty"),
    ],
)
def test_a_file_that_is_no_toml_gets_a_remedy(solve, text, words):
    assert solve(text).is_refusal(words)


def test_a_third_order_norm_is_said_to_take_no_observers(cli):
    assert cli("solve --model L1 --disagreement 1").is_refusal("L1", "third-order", "observers")


def test_a_librarys_deprecation_is_no_warning_about_the_input(capsys):
    class DeprecatedWarning(UserWarning, DeprecationWarning):
        """As pyparsing gives under an old matplotlib."""

    with exact.cli._printing_warnings():
        warnings.warn("use another name", DeprecatedWarning, stacklevel=1)
        warnings.warn("u has no effect", UserWarning, stacklevel=1)
    assert capsys.readouterr().err == "exact: warning: u has no effect\n"
