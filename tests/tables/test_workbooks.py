import datetime
import io
import re
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest
from openpyxl.worksheet.formula import ArrayFormula

import exact
from exact.tables import workbooks

HEADER = ["rule", "norm", "eps", "lower", "upper", "stable"]
RIGHT = ["CCD", "+-,+-,++", 0.02, 8.4804, "inf", True]
WRONG = ["CCD", "+-,+-,+-", 0.02, 8.2302, 12.6, 1]


@pytest.fixture
def workbook(tmp_path):
    def write(**sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "results.xlsx")
        return tmp_path / "results.xlsx"

    return write


def test_a_workbook_gives_the_result_of_its_csv(workbook, tmp_path):
    rows = [["Run 3"], [], HEADER, RIGHT, WRONG, ["Total", "", 0.04]]
    twin = tmp_path / "results.csv"
    twin.write_text("\n".join(";".join(map(str, row)) for row in rows))
    result = exact.check(workbook(Notes=[["Each rule and norm,\nwith phi"]], Results=rows))
    assert result == exact.check(twin)
    assert [(cell.line, cell.column) for cell in result.wrong] == [(5, "upper")]


def test_a_short_row_has_empty_cells_and_a_note_beside_it_is_listed(workbook):
    result = exact.check(workbook(Results=[HEADER, RIGHT[:4], [*RIGHT, "", "look\nhere"]]))
    assert [cell.column for cell in result.unchecked] == ["upper", "stable"]
    assert result.unknown_columns == ("column 8",)


def test_no_sheet_is_passed_over_in_silence(workbook, cli):
    path = workbook(Old=[HEADER, RIGHT], New=[HEADER, WRONG])
    assert cli("check", path).is_refusal("results.xlsx", "'Old', 'New'", "--sheet")
    assert [cli("check --sheet", name, path).status for name in ("Old", "New")] == [0, 1]
    assert cli("check --sheet Newer", path).is_refusal("no sheet 'Newer'", "'New'")


@pytest.mark.parametrize(
    ("eps", "word"),
    [("=1/50", "=1/50"), (datetime.date(1950, 1, 1), "1950-01-01"), ("#DIV/0!", "#DIV/0!")],
)
def test_a_cell_with_no_number_is_named(workbook, cli, eps, word):
    path = workbook(Results=[HEADER, [*RIGHT[:2], eps, *RIGHT[3:]]])
    assert cli("check", path).is_refusal("line 2", "eps", word)


def store(path, value, *, computed):
    """Give each formula this value, as XlsxWriter does with 0 and Excel with the true one."""
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            content = re.sub("<v></v>|<v ?/>", f"<v>{value}</v>", old.read(name).decode())
            new.writestr(name, content.replace('fullCalcOnLoad="1"', "") if computed else content)
    return path


def edited(path, merge=(), **formats):
    book = openpyxl.load_workbook(path)
    for area in merge:
        book["Results"].merge_cells(area)
    for cell, code in formats.items():
        book["Results"][cell].number_format = code
    book.save(path)
    return path


@pytest.mark.parametrize("computed", [True, False])
def test_a_formula_counts_with_its_stored_value(workbook, computed):
    path = workbook(Results=[HEADER, [*RIGHT[:2], "=1/50", *RIGHT[3:]]])
    result = exact.check(store(path, 0.02, computed=computed))
    assert result.ok
    assert not result.default_errors


@pytest.mark.parametrize(
    ("column", "formula", "is_right"), [("ei", "=C2", False), ("stable", "=D2>1", True)]
)
def test_a_zero_counts_only_if_it_was_computed(workbook, cli, column, formula, is_right):
    rows = [["rule", "norm", "ea", "cooperation", column], ["AllC", "scoring", 0.02, 0.98, formula]]
    refused = cli("check", store(workbook(Results=rows), 0, computed=False))
    assert refused.is_refusal("line 2", column, formula, "never computed")
    assert exact.check(store(workbook(Results=rows), 0, computed=True)).ok is is_right


def test_an_array_formula_is_refused_wherever_it_is_read_and_nowhere_else(workbook, cli):
    rows = [["rule", "norm", "phi", "note", "ei"], ["AllD", "scoring", 0.02, "=C2"]]
    assert exact.check(store(workbook(Results=rows), 0, computed=False)).ok
    rows[1][3:] = [ArrayFormula("D2:E2", "=F2:G2"), 0]
    path = store(workbook(Results=rows), 0, computed=False)
    assert cli("check", path).is_refusal("line 2", "ei", "=F2:G2")


def test_an_index_that_pandas_merges_holds_for_each_of_its_rows(tmp_path):
    frame = pd.DataFrame({"rule": "gDisc", "norm": "scoring", "beta_down": 0.5, "eps": [0.1, 0.02]})
    right = float(exact.solve("gDisc", "scoring", beta_down=0.5, eps=0.1)[0].phi)
    frame["phi"] = [round(right, 6), 0.959167]  # The second is right only without beta_down.
    indexed = frame.set_index(["rule", "norm", "beta_down", "eps"])
    indexed.to_excel(tmp_path / "results.xlsx")
    indexed.to_csv(tmp_path / "results.csv")
    result = exact.check(tmp_path / "results.xlsx")
    assert result == exact.check(tmp_path / "results.csv")
    assert [cell.line for cell in result.wrong] == [3]


def test_a_value_is_merged_sideways_too_but_a_title_or_a_heading_is_not(workbook):
    header, units = ["rule", "norm", "ei", "ea", "phi"], [None, None, "%", "%"]
    path = workbook(Results=[[2024], header, units, ["AllD", "scoring", 10, None, 0.1]])
    result = exact.check(edited(path, merge=["A1:E1", "A2:A3", "B2:B3", "E2:E3", "C4:D4"]))
    assert result.ok
    assert not result.assumed


@pytest.mark.parametrize(
    ("value", "code", "read", "ok"),
    [
        (0.96, "General", "0.96", True),
        (0.96, "0.0000", "0.9600", False),
        (0.96, "0.00##", "0.96", True),
        (0.96, '[Red]#,##0.000_);(0.0);"none"', "0.960", False),
        (0.96, "0.00E+00", "9.60e-1", False),
        (0.96, "0.0%", "96.0%", False),
        (0.96, "0%", "96%", True),
        (0.9592, "0.0", "0.9592", True),
        (0.9612, "0.00", "0.9612", False),
    ],
)
def test_a_number_has_the_digits_that_are_stored_or_shown(workbook, value, code, read, ok):
    path = workbook(Results=[["rule", "norm", "phi"], ["gDisc", "scoring", value]])  # 0.959167
    (cell,) = exact.check(edited(path, C2=code)).cells
    assert (cell.given, cell.ok) == (read, ok)


@pytest.mark.parametrize("unit", ["", " (%)"])
@pytest.mark.parametrize(
    ("cells", "code"), [([0.02, 0.9783], "0.00%"), ([2, 97.83], '0.00" %"'), ([2, 97.83], r"0\%")]
)
def test_a_percentage_is_scaled_once(workbook, unit, cells, code):
    rows = [["rule", "norm", f"eps{unit}", f"cooperation{unit}"], ["gDisc", "scoring", *cells]]
    (cell,) = exact.check(edited(workbook(Results=rows), C2=code, D2=code)).cells
    assert (cell.given, cell.ok) == ("97.83%", True)


def test_files_that_cannot_be_opened(workbook, cli, monkeypatch):
    path = workbook(Results=[HEADER, RIGHT])
    whole = path.read_bytes()
    for content in (whole[:-100], b"\xd0\xcf\x11\xe0 as Excel 97 wrote"):
        path.write_bytes(content)
        assert cli("check", path).is_refusal("results.xlsx", "save it as .xlsx or CSV")
    path.write_bytes(whole)
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 1000)
    assert cli("check", path).is_refusal("more than 1,000 bytes")
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert cli("check", path).is_refusal("openpyxl", 'pip install ".[excel]"')
