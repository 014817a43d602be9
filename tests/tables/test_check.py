"""What counts as right. The exact figures come from an independent 60-digit computation."""

import json
import subprocess
import sys

import pytest

import exact

STANDING = "gDisc,scoring-standing"  # cooperation 0.97843764417..., stable above 8.4804045318...
SCORING = "gDisc,image-scoring"  # stable from 8.2301827586 to 12.530999536
THREE = "gDisc,image-scoring,0.1,0.001"  # Φ is 0.0108645292458, 0.103852425873 or 0.886283044882
UNSTABLE = "AllC,image-scoring"


def wrong(path, **options):
    return [(cell.line, cell.column) for cell in exact.check(path, **options).wrong]


@pytest.mark.parametrize(
    ("given", "ok"),
    [
        *[(right, True) for right in ("1.0", "0.98", "9.8e-1", "97.84%", "0.97843764417")],
        *[(off, False) for off in ("0", "1", "1.00", "0.97", "0.980", "9.80E-01", "0.97843764418")],
        *[(word, False) for word in ("49/50", "nan", "inf", "-inf", "None")],
    ],
)
def test_a_number_must_be_right_to_its_printed_digits(table, given, ok):
    assert exact.check(table("rule,norm,cooperation", f"{STANDING},{given}")).ok is ok


@pytest.mark.parametrize(
    ("given", "ok"),
    [
        ("0.12345678901251234", True),
        ("0.12345678901249999", True),  # Rounds down at twelve digits, where the truth rounds up.
        ("0.12345678901340000", True),
        ("0.12345678901190000", False),
        ("0.12345678901360000", False),
        ("0.123456789012", False),
    ],
)
def test_digits_beyond_the_twelfth_do_not_count(table, given, ok):
    row = f'AllD,"--,--,--",0.1234567890125001,{given}'  # Everything is judged bad, so Φ = εa.
    assert exact.check(table("rule,norm,eps,phi", row)).ok is ok


@pytest.mark.parametrize(
    ("eps", "given", "beside", "ok"),
    [
        ("0.5867", "1", [], False),
        ("0.996", "1", [], True),
        ("0.4", "0", [], False),
        ("0.004", "0", [], True),
        ("0.00014", "1e-04", [], False),
        *[("0.996", whole, ["0.1234"], False) for whole in ("1", "1.0", "1.")],
        *[("0.99996", whole, ["0.1234"], True) for whole in ("1", "1.0", "1.")],
        ("0.004", "0.0", ["0.1234"], False),
        ("0.00014", "1e-04", ["0.1234"], True),  # Rounded to four decimals.
        ("0.99996", "1", ["0.1234", "1.234e-09"], True),  # Rounded to four digits.
        ("0.5867", "0.6", ["0.1234"], True),
        ("0.5867", "0.6", ["0.123456789012345", "0.234567890123456"], False),
        ("0.6", "0.6", ["0.123456789012345", "0.234567890123456"], True),
    ],
)
def test_dropped_zeros_are_no_licence_for_an_error(table, eps, given, beside, ok):
    pairs = [(eps, given), *zip(beside, beside, strict=True)]
    rows = (f'AllD,"--,--,--",{error},{phi}' for error, phi in pairs)  # Φ = εa.
    assert wrong(table("rule,norm,eps,phi", *rows)) == [(2, "phi")] * (not ok)


@pytest.mark.parametrize(
    ("ends", "ok"), [("8.2,13", True), ("8,13", True), ("8,1e1", False), ("8.2,12", False)]
)
def test_a_whole_number_that_is_rounded_correctly_passes(table, ends, ok):
    assert exact.check(table("rule,norm,lower,upper", f"{SCORING},{ends}")).ok is ok


def test_a_cell_that_only_lacks_digits_is_called_too_coarse(table, cli):
    cells = ("1", "0.9784", "0.9700")
    path = table("rule,norm,cooperation", *(f"{STANDING},{cell}" for cell in cells))
    result = exact.check(path)
    assert [[cell.line for cell in each] for each in (result.wrong, result.coarse)] == [[2, 4], [2]]
    assert "too coarse to pass: 1 cell, first on line 2" in cli("check", path).out


def test_rtol_replaces_the_printed_digits(table):
    path = table("rule,norm,cooperation", f"{STANDING},0.98", f"{STANDING},0.9784000")
    assert wrong(path) == [(3, "cooperation")]
    assert wrong(path, rtol="1e-4") == [(2, "cooperation")]
    assert wrong(path, rtol=1e-5) == [(2, "cooperation"), (3, "cooperation")]


def test_an_exact_zero_meets_any_rtol(table):
    path = table("rule,norm,cooperation", "AllD,scoring,0", "AllD,scoring,1e-30")
    assert wrong(path, rtol=0) == wrong(path) == [(3, "cooperation")]


def test_the_cells_of_a_row_must_fit_one_equilibrium(table):
    path = table(
        "rule,norm,ei,ea,phi,lower,upper,stable",
        f"{THREE},0.0108645292458,,,no",
        f"{THREE},0.103852425873,NaN,NaN,no",
        f"{THREE},0.886283044882,2.874206,4.48347,yes",
        f"{THREE},0.103852425873,2.874206,4.48347,yes",
        f"{THREE},0.105,,,",
    )
    mixed_up, rough = exact.check(path, digits=12).wrong
    assert (mixed_up.line, mixed_up.column, mixed_up.exact) == (5, "phi", "0.886283044882")
    assert (rough.line, rough.exact) == (6, "0.103852425873")


@pytest.mark.parametrize(
    "ends", ["nan,nan", "never,never", "None,None", "inf,inf", "5,3", "1,-Inf"]
)
def test_ways_to_say_that_the_range_is_empty(table, ends):
    path = table("rule,norm,lower,upper", f"{UNSTABLE},{ends}", f"{SCORING},{ends}")
    assert wrong(path) == [(3, "lower"), (3, "upper")]


def test_a_range_where_there_is_none_and_a_missed_upper_end(table):
    path = table("rule,norm,lower,upper", f"{UNSTABLE},2,inf", f"{SCORING},8.23,inf")
    found = [(cell.line, cell.exact) for cell in exact.check(path, digits=5).wrong]
    assert found == [(2, "never"), (2, "never"), (3, "12.531")]


@pytest.mark.parametrize("word", ["inf", "Inf", "+INF", "Infinity", "∞", "None"])
def test_ways_to_say_that_there_is_no_upper_end(table, word):
    assert exact.check(table("rule,norm,upper", f"{STANDING},{word}"))


@pytest.mark.parametrize(
    ("yes", "no"), [("yes", "No"), ("TRUE", "false"), ("1", "0.0"), ("T", "F")]
)
def test_stable_means_for_some_ratio_or_at_the_given_one(table, yes, no):
    rows = [f"{SCORING},,{yes}", f"{UNSTABLE},,{no}", f"{SCORING},10,{yes}", f"{SCORING},13,{no}"]
    path = table("rule,norm,b/c,stable", *rows, f"{SCORING},8.23,{yes}", f"{SCORING},,{no}")
    assert wrong(path) == [(6, "stable"), (7, "stable")]


def test_a_tie_is_not_stable(table):
    path = table("rule,norm,beta_down,beta_up,stable", "AllD,scoring,1,1,yes")
    assert wrong(path) == [(2, "stable")]


def test_unused_parameters_may_be_zero_or_empty(table):
    header = "rule,norm,alpha,beta_down,beta_up,levels,lower"
    rows = [f"{STANDING},0.5,0,0,3.0,8.48", f"{STANDING},,,,,8.48", "DD,scoring,0,0,0,2,1"]
    assert exact.check(table(header, *rows))


@pytest.mark.parametrize("empty", ["", "NA"])
def test_empty_cells_are_counted_and_those_with_a_value_named(table, cli, empty):
    ends = f"{empty},{empty}"
    rows = [f"{SCORING},0.02,0.9783,{ends}", f"{UNSTABLE},0.02,0.98,{ends}"]
    path = table("rule,norm,eps,cooperation,lower,upper", *rows)
    status, out, _ = cli("check --digits 4", path)
    lines = out.splitlines()
    assert status == 0
    assert [line.split() for line in lines if line[:1].isdigit()] == [
        ["2", "lower", "8.230"],
        ["2", "upper", "12.53"],
    ]
    assert "--empty-is-never" in out
    assert lines[-1] == "Checked 2 cells in 2 rows: none wrong; 4 empty cells not checked."
    assert cli("check --json", path).json["unchecked"][2] == {
        "line": 3,
        "column": "lower",
        "exact": "never",
    }
    assert wrong(path, empty_is_never=True) == [(2, "lower"), (2, "upper")]
    assert cli("check --empty-is-never", path).status == 1


def test_a_row_with_no_result_at_all_is_counted_too(table, cli):
    path = table("rule,norm,lower", f"{STANDING},8.48", *[f"{SCORING},"] * 25)
    out = cli("check", path).out
    assert "and 5 more" in out
    assert out.endswith("25 empty cells not checked.\n")
    assert len(wrong(path, empty_is_never=True)) == 25


def test_an_input_printed_in_full_means_its_shortest_decimal(table):
    found = [
        exact.check(table("rule,norm,eps,phi", f'AllD,"--,--,--",{eps},0.02'), digits=25).cells[0]
        for eps in (f"{0.02:.18e}", f"{0.02:.25f}", "0.02000000000000000001")
    ]
    assert [cell.exact.rstrip("0") for cell in found] == ["0.02", "0.02", "0.02000000000000000001"]


def test_the_command_names_each_wrong_cell(table, cli):
    path = table("rule,norm,eps,lower,upper,seconds", f"{SCORING},2%,8.23,12.54,7")
    status, out, _ = cli("check --digits 8", path)
    assert status == 1
    assert out.splitlines()[1].split() == ["2", "upper", "12.54", "12.531000"]
    assert "2 cells in 1 row: 1 wrong" in out
    assert "not read: 'seconds'" in out
    assert json.loads(cli("check --json --digits 4", path).out)["rows"] == [
        {"line": 2, "column": "lower", "given": "8.23", "exact": "8.230", "ok": True},
        {"line": 2, "column": "upper", "given": "12.54", "exact": "12.53", "ok": False},
    ]
    assert cli("check --rtol 1e-3", path).status == 0


def test_a_default_error_rate_is_never_taken_silently(table, cli):
    out = cli("check", table("rule,norm,mu,lower", f"{STANDING},0.02,8.48")).out
    assert "not read: 'mu'" in out
    assert out.endswith("none wrong; 1 column not read.\n")
    assert "first on line 2, and was taken as 1/50" in out


def test_tables_need_none_of_the_heavy_or_optional_packages(tmp_path):
    blocked = ["hypothesis", "pytest", "numpy", "sympy", "matplotlib", "openpyxl"]
    program = (
        f"import sys; sys.modules.update(dict.fromkeys({blocked})); from exact.cli import run; "
        "sys.exit(run(['vectors', '--count', '3', '-o', 'v.csv']) or run(['check', 'v.csv']))"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=tmp_path).returncode == 0
