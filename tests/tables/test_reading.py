"""Tables as people save them, and tables that must be refused."""

import pytest

import exact
from exact.tables import checking, reading

HEADER = "rule,norm,eps,lower,upper"
CLEAN = f'{HEADER}\nCCD,"+-,+-,++",0.02,8.4804,inf\nCCD,"+-,+-,+-",0.02,8.2302,12.6\n'
SEMICOLONS = (
    "rule;norm;eps;lower;upper\nCCD;+-,+-,++;0,02;8,4804;inf\nCCD;+-,+-,+-;2%;8,2302;12,6\n"
)
TABS = SEMICOLONS.replace(";", "\t").replace("0,02", "0.02")


def with_prefixes(*prefixes):
    return "".join(map(str.__add__, prefixes, CLEAN.splitlines(keepends=True)))


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": TABS.encode("utf-16"),
    "code page": ("Résultats\n" + CLEAN.replace("+-", "+–")).encode("cp1252"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "semicolons": SEMICOLONS,
    "sep line": "sep=;\n" + SEMICOLONS,
    "sep line with a colon": "sep=:\n" + SEMICOLONS.replace(";", ":"),
    "spaces": SEMICOLONS.replace(";", "   "),
    "title": 'Lower and upper for each rule and norm\n"Run 3, rule, norm\n\n' + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,,\n \n"),
    "comments": CLEAN + '# took 3", done\n',
    "numpy header": "# " + CLEAN,
    "letter case": CLEAN.swapcase(),
    "Greek": CLEAN.replace("eps", "ε"),
    "pandas index": with_prefixes(",", "0,", "1,"),
    "pandas index, saved twice": with_prefixes(",Unnamed: 0,", "0,0,", "1,1,"),
    "R write.csv": with_prefixes('"",', '"1",', '"2",').replace("inf", "Inf"),
    "R write.table": with_prefixes("", '"1",', '"2",'),
    "unquoted norm": CLEAN.replace('"', ""),
    "apostrophe": CLEAN.replace('"+', "\"'+"),
    "text formula": SEMICOLONS.replace(";+-,+-,++;", ';="+-,+-,++";'),
    "quoted decimal commas": CLEAN.replace("0.02", '"0,02"'),
    "padding": CLEAN.replace('",', '"  ,  ').replace(',"', ' , "'),
    "final delimiters": CLEAN.replace("\n", ",\n"),
    "header repeated": CLEAN.replace("inf\n", f"inf\n{HEADER}\n"),
    "rows without results": CLEAN + "CCD,scoring,0.02,,NA\n",
}

REFUSED = {
    "": ["nothing to check", "empty"],
    HEADER: ["nothing to check"],
    f"{HEADER}\nCCD,scoring,0.02,,": ["nothing to check"],
    "rule,norm,eps\nCCD,scoring,0.02": ["line 1", "nothing to check"],
    "CCD,scoring,0.02,8.23": ["no header"],
    "rule,eps,phi\nCCD,0.02,0.9": ["no column norm"],
    "rule,norm,phi,Phi\nCCD,scoring,1,1": ["phi appears twice"],
    f"{HEADER}\n\nCCD,#NAME?,0.02,8,inf": ["line 3", "#NAME?", "formula"],
    f"{HEADER}\nCCD,scoring,0.02,#DIV/0!,inf": ["line 2", "lower", "#DIV/0!"],
    f"{HEADER}\nCCD,scoring,Jan-50,8,inf": ["line 2", "Jan-50"],
    f"{HEADER}\nCCD,scoring,0,8,inf": ["line 2", "eps"],
    f"{HEADER}\nCCD,scoring,0.02,1e999999999,inf": ["line 2", "too long"],
    f"{HEADER}\nCCD,scoring,0.02,8": ["line 2", "5 columns", "has 4"],
    f"{HEADER}\nCCD,scoring,0,02,8,inf": ["line 2", "decimal comma"],
    f'{HEADER}\nCCD,scoring,0.02,"1,234",inf': ["line 2", "ambiguous"],
    f'{HEADER},note\nCCD,scoring,0.02,8,inf,"open\nCCD,scoring,0.02,1,2,': ["line 2", "quote"],
    f'{HEADER},note\nCCD,scoring,0.02,8,13,"two\nlines"\n,scoring,0.02,8,13,': ["line 4", "rule"],
    "rule,norm,stable\nCCD,scoring,maybe": ["line 2", "yes or no"],
    "rule,norm,ratio,stable\nCCD,scoring,0.5,no": ["line 2", "above 1"],
    "rule,norm,levels,phi\nCCD,scoring,3.5,1": ["line 2", "whole number"],
    "rule,norm,phi,format_version\nCCD,scoring,1,2": ["format version"],
}


@pytest.fixture
def saved(tmp_path):
    def write(content):
        path = tmp_path / "results.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.mark.parametrize("form", SAVED)
def test_a_saved_table_reads_like_the_clean_one(saved, form):
    result = exact.check(saved(SAVED[form]), digits=6)
    assert [(cell.column, cell.exact, cell.ok) for cell in result.cells] == [
        ("lower", "8.48040", True),
        ("upper", "inf", True),
        ("lower", "8.23018", True),
        ("upper", "12.5310", False),
    ]
    assert not result.unknown_columns
    assert not result.default_errors


def test_lines_are_counted_as_in_the_file(saved):
    assert [cell.line for cell in exact.check(saved(SAVED["title"])).wrong] == [6]


@pytest.mark.parametrize("lower", ['"1,001.01"', '"1.001,01"', "1 001.01"])
def test_thousands_separators_beside_a_decimal_mark(saved, lower):
    assert exact.check(saved(f'rule,norm,ei,ea,lower\nCDC,"-+,--,-+",0,1e-3,{lower}'))


@pytest.mark.parametrize("content", REFUSED)
def test_a_damaged_table_is_refused_with_its_cause(saved, cli, content):
    assert cli("check", saved(content)).is_refusal("results.csv", *REFUSED[content])


@pytest.mark.parametrize(
    "heading",
    [
        *("epsilon", "esp", "eps_i", "ie", "e1", "ep", "error", "aplha", "beta", "beta_d"),
        *("betaupp", "level", "K", "bc_ratio", "coop", "cooperaton"),
    ],
)
def test_a_misspelt_column_is_refused_until_it_is_ignored(saved, cli, heading):
    path = saved(f"rule,norm,{heading},lower\nCCD,scoring,0.1,8.23")
    assert cli("check", path).is_refusal(heading, "--ignore")
    assert cli("check", path, "--ignore", heading).status == 0


def test_other_columns_are_passed_over_and_reported(saved):
    others = ("id", "i", "notes", "steps", "iterations", "error", "lower_old", "mean", "time")
    path = saved(f"rule,norm,eps,lower,{','.join(others)}\nCCD,scoring,0.02,8.23{',x' * 9}")
    assert exact.check(path).unknown_columns == others


def test_a_column_to_ignore_must_exist(saved, cli):
    assert cli("check --ignore seed", saved(CLEAN)).is_refusal("no column 'seed'")


def test_the_size_limits(saved, cli, monkeypatch):
    assert cli("check", saved(b"\n" * (checking.MAX_TABLE_BYTES + 1))).is_refusal("20,000,000")
    monkeypatch.setattr(reading, "MAX_ROWS", 1)
    assert cli("check", saved(CLEAN)).is_refusal("more rows than the limit")
