"""What the paper's claims come to, and why their Booleans may be called proved."""

import ast
from pathlib import Path

import pytest

import exact
import proofs

# A paper's report.py shortens digits for the page, and decides nothing.
FILES = sorted(f for f in Path(proofs.__file__).parent.rglob("*.py") if f.name != "report.py")
EXACT_MODULES = {"collections", "dataclasses", "exact", "fractions", "functools", "itertools"}
EXACT_MODULES |= {"math", "proofs", "re", "sympy", "typing", "warnings"}
INEXACT_NAMES = {"float", "Float", "N", "n", "evalf", "nsolve", "nsimplify", "to_mpmath", "numeric"}


@pytest.mark.parametrize("file", FILES, ids=lambda f: f.name)
def test_the_proofs_name_nothing_that_rounds(file):
    for node in ast.walk(ast.parse(file.read_bytes())):
        match node:
            case ast.Constant(value=value):
                assert not isinstance(value, float)
            case ast.Name(id=name) | ast.Attribute(attr=name):
                assert name not in INEXACT_NAMES
            case ast.Import(names=names):
                assert {each.name for each in names} <= EXACT_MODULES - {"math"}
            case ast.ImportFrom(module="math", names=names):
                assert {each.name for each in names} <= {"comb", "prod"}
            case ast.ImportFrom(module=module, names=names):
                assert module.partition(".")[0] in EXACT_MODULES
                assert not {each.name for each in names} & INEXACT_NAMES


def test_every_claim_is_decided_and_every_failure_has_a_named_cause(paper_claims):
    assert [claim.id for claim in paper_claims if claim.verdict == "undecided"] == []
    assert [c.id for c in paper_claims if c.verdict != "proved" and not c.flaw] == []


def test_one_conclusion_falls_and_names_its_reading_of_self(paper_claims):
    (fallen,) = (one for one in exact.findings(paper_claims) if one.severity == "conclusion")
    assert "reading Self literally" in fallen.summary
    others = [claim for claim in fallen.claims if claim.verdict == "qualified"]
    assert [claim.id.partition(":")[2] for claim in others] == ["single-phi", "defects-at-N"]
    assert all("saltation is not the cause" in claim.reason for claim in others)


@pytest.mark.parametrize(
    "start",
    ["self.gradual", "self.up", "mixed.scoring", "bistable/high", "bistable/low", "down.phase"],
)
def test_what_holds_for_some_of_the_parameters_left_open_is_qualified(paper_claims, start):
    verdicts = {claim.verdict for claim in paper_claims if claim.id.startswith(start)}
    assert verdicts - {"proved"} == {"qualified"}


def test_the_corrected_digits_in_the_summaries_are_those_found(paper_claims):
    summaries = {one.id: one for one in exact.findings(paper_claims)}
    for name, places in (("last-digit", 3), ("copied", 4)):
        for claim in summaries[name].claims:
            assert f"{float(claim.found.split()[0]):.{places}f}" in summaries[name].summary


def test_released_ids_stay(paper_claims):
    released = (Path(__file__).parent / "released_ids.txt").read_text("utf-8").split()
    assert set(released) - {claim.id for claim in paper_claims} == set()


def test_the_default_output_fits_one_screen_with_the_worst_finding_first(
    cli, paper_claims, monkeypatch
):
    monkeypatch.setattr(exact, "verify", lambda *_, **__: paper_claims)
    text = cli("verify").out
    assert len(text.splitlines()) <= 40
    assert max(map(len, text.splitlines())) <= 80
    parts = [
        "Tanabe",
        "Main results",
        "do not survive",
        "are wrong",
        "need a",
        "Misprints",
        "--all",
    ]
    assert sorted(parts, key=text.index) == parts
