"""Results at a prompt, in a notebook, in pandas and as CSV."""

import copy
import csv
import io
import json
import math
import pickle
import sys
from fractions import Fraction
from html.parser import HTMLParser

import pytest

import exact

PAIR = "gDisc", "image-scoring"
AWKWARD = ["<b>bold</b> & co", "$x$ or \\(y\\)", "=1+1", "@SUM(A1)", "-2+3", ' +1, "two"', "'q"]
QUESTIONS = {
    "census": lambda: exact.census(),
    "a long ladder": lambda: exact.solve("CCCCDDDD", "image-scoring", levels=8),
    "third order": lambda: exact.solve(model="L6"),
    "symbols": lambda: exact.solve_symbolic(*PAIR),
    "a long series": lambda: exact.limit(*PAIR, "lower", terms=60),
    "roots in a series": lambda: exact.limit("rDisc", "image-scoring"),
    "regions": lambda: exact.regions(*PAIR),
    "arcs": lambda: exact.mix("gDisc,CDC", "image-scoring"),
    "one share": lambda: exact.mix_at_share("gDisc,rDisc", "image-scoring", "1/2"),
    "bifurcations": lambda: exact.bifurcations("gDisc,rDisc", "image-scoring"),
    "limiting shares": lambda: exact.limit_share("gDisc,CDC", "image-scoring"),
    "rest points": lambda: exact.replicator("AllD,gDisc", "image-scoring", 10),
    "claims": lambda: exact.verify("table1.range"),
    "vectors": lambda: exact.vectors(count=30),
    "a theorem": lambda: exact.prove("lower = 2", model="L3", ei=0, box="0 < ea < 1/2"),
}


class Page(HTMLParser):
    """The tags of some HTML, and its pieces of text, apart from those that MathJax may typeset."""

    def __init__(self, result):
        super().__init__()
        self.tags, self.texts, self.formulas = set(), [], []
        self.feed(result._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.is_text = "mathjax_ignore" in dict(attributes).get("class", "")

    def handle_data(self, data):
        (self.texts if self.is_text else self.formulas).append(data)


def rows_of(outcome):
    return list(csv.DictReader(io.StringIO(outcome.out)))


def parts_of(result):
    """The result, and the first of each kind of result inside it."""
    yield result
    values = result[:1] if isinstance(result, list) else vars(result).values()
    for value in values:
        inner = value[0] if isinstance(value, tuple) and value else value
        if hasattr(inner, "_repr_html_"):
            yield from parts_of(inner)


@pytest.mark.parametrize("question", QUESTIONS)
def test_every_part_of_a_result_shows_briefly(question):
    result = QUESTIONS[question]()
    for part in parts_of(result):
        assert len(repr(part)) < 1600
        assert "td" in Page(part).tags
        assert len(part._repr_html_()) < 30_000
    assert pickle.loads(pickle.dumps(result)) == result


def test_a_census_is_still_a_list():
    found = exact.census()
    assert isinstance(found, list)
    assert found == list(found) == copy.copy(found)
    assert found[:2] + found[2:] == found
    assert repr(found).splitlines()[0] == "Equilibrium: 108 rows at ei = 1/50, ea = 1/50, alpha = 0"
    assert repr(found).endswith("... and 100 more")
    assert len(found[:3].to_frame()) == 3
    assert repr(found[:0]) == "[]"


def test_a_frame_has_every_row_in_numbers():
    frame = exact.census().to_frame().set_index(["rule", "norm"])
    assert len(frame) == 108
    row = frame.loc["CCD", "+-,+-,+-"]
    assert (row.lower, row.upper) == pytest.approx((8.23018275857, 12.5309995355))
    assert (row.lower_mutants, row.ea) == ("CDC", 0.02)
    assert frame.loc["CCD", "+-,+-,++"].upper == math.inf
    assert exact.solve(model="L3").to_frame(exact=True).p_G[0] == Fraction(25, 26)


def test_no_range_is_missing_in_a_frame_and_a_word_elsewhere(cli):
    found = exact.solve("AllC", "image-scoring")
    assert found.to_frame().lower.isna().all()
    assert "never" in Page(found).texts
    assert rows_of(cli("solve --rule AllC --norm scoring --csv"))[0]["lower"] == "never"


def test_rows_at_different_parameters_each_say_theirs():
    found = exact.Results(exact.solve(model="L3", eps=eps)[0] for eps in ("1/10", "1/100"))
    assert {"ei", "1/10", "1/100"} <= set(Page(found).texts)


def test_a_users_name_does_not_replace_a_column():
    model = exact.Equations.of(
        unknowns={"lower_mutants": [0, 1]},
        flow={"lower_mutants": "1/4 - lower_mutants"},
        mutants={"M": "r - 2"},
    )
    (row,) = exact.solve(model=model).to_frame().to_dict("records")
    assert (row["unknowns.lower_mutants"], row["lower_mutants"]) == (0.25, "M")


def test_what_is_undefined_or_undecided_says_so():
    model = exact.Equations.of(
        unknowns={"x": [-1, 1], "y": [-1, 1]},
        flow={"x": "y - x^3", "y": "-x"},
        quantities={"z": "1/x"},
    )
    assert (
        repr(exact.solve(model=model)[0])
        == "<Equilibrium x: 0; y: 0; z: undefined; attracting: undecided>"
    )


def test_what_the_rows_leave_out_is_never_lost(cli):
    line = exact.solve(model=exact.Equations.of(unknowns={"x": [0, 1]}, flow={"x": "0"}))
    assert "Continuum" in repr(line)
    ties = exact.mix("CCD,CDD", "scoring", beta_down=1, beta_up=1)
    (note,) = ties.to_frame().attrs["notes"]
    assert "earn the same" in note
    assert note in repr(ties)
    assert note in Page(ties).texts
    assert note in cli("mix --rules CCD,CDD --norm scoring --beta-down 1 --beta-up 1 --csv").err


def test_formulas_are_typeset():
    (series,) = Page(exact.limit(*PAIR, "lower", terms=2)).formulas
    assert (
        series == r"$\displaystyle \frac{1}{6} {\varepsilon}^{-1} - \frac{1}{6} + O({\varepsilon})$"
    )
    shares = Page(exact.limit_share("gDisc,rDisc", "scoring-standing"))
    assert r"$\displaystyle 1 - \frac{1}{r}$" in shares.formulas


@pytest.mark.parametrize("text", AWKWARD)
def test_a_users_text_stays_text_in_html(text):
    claim = exact.Claim.that(text, False, cause=text)
    for result in (claim, exact.Results([claim]), exact.findings([claim])):
        page = Page(result)
        assert any(text.strip() in each for each in page.texts)
        assert page.tags <= {"div", "table", "thead", "tbody", "tr", "th", "td"}
        assert not page.formulas


@pytest.mark.parametrize("text", AWKWARD)
def test_a_users_text_stays_text_in_a_spreadsheet(text, cli, tmp_path):
    (tmp_path / "mine.toml").write_text(
        'kind = "equations"\nunknowns = { x = [-1, 1] }\nflow = { x = "-1/2 - x" }\n'
        f'mutants = {{ {json.dumps(text)} = "r - 2" }}\n'
    )
    (row,) = rows_of(cli("solve --csv --model", tmp_path / "mine.toml"))
    assert row["x"] == "-0.5"
    assert row["lower_mutants"].removeprefix("'").strip() == text.strip()
    assert row["lower_mutants"].lstrip()[0] not in "=+-@"


def test_a_frame_without_pandas_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ModuleNotFoundError, match=r"^to_frame needs pandas: [^\n]*$"):
        exact.solve(*PAIR).to_frame()


@pytest.mark.parametrize(
    ("command", "count", "column", "first"),
    [
        ("solve --rule gDisc --norm scoring --digits 4", 1, "phi", "0.9592"),
        ("census --digits 4", 108, "norm", "'+-,+-,+-"),
        ("census --mixed --levels 2", len(exact.census(levels=2)), "ei", "0.02"),
        ("mix --rules gDisc,CDC --norm scoring --digits 4", 1, "q_from", "0.5358"),
        ("mix --rules gDisc,rDisc --norm scoring --q 1/2", 3, "q", "0.5"),
        ("limit --model L3 --quantity cooperation --terms 1", 1, "series", "1 + O(eps)"),
        ("limit --rules gDisc,rDisc --norm scoring-standing", 1, "share", "1 - 1/r"),
        ("census --punishment 0.3,0.7 --ei 0 --ratio 3 --min-cooperation 0.9", 336, "ei", "0"),
        ("regions --rule gDisc --norm scoring", 3, "upper", "0.25"),
        ("verify table1.range/CCD:+-,+-,+-", 1, "verdict", "proved"),
    ],
)
def test_commands_print_csv(command, count, column, first, cli):
    jobs = ["--jobs", 1] * command.startswith(("census", "verify"))
    outcome = cli(command, "--csv", *jobs)
    rows = rows_of(outcome)
    assert (outcome.status, len(rows), rows[0][column]) == (0, count, first)
    assert cli(command, "--csv", "--json").is_refusal("--json", "--csv")


def test_our_csv_passes_our_check_and_a_slip_does_not(cli, tmp_path):
    table, text = tmp_path / "census.csv", cli("census --csv --jobs 1").out
    table.write_text(text)
    assert len(exact.check(table).cells) == 4 * 108  # phi, cooperation, lower and upper.
    assert exact.check(table).ok
    table.write_text(text.replace("0.95916", "0.95917", 1))
    outcome = cli("check --csv", table)
    assert (outcome.status, rows_of(outcome)[0]["ok"]) == (1, "no")


@pytest.mark.parametrize("command", ["solve --model L3 --symbolic", "verify --list"])
def test_csv_is_refused_where_there_is_no_table(command, cli):
    assert cli(command, "--csv").is_refusal("--csv")
