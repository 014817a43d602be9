"""docs/findings.md says what `exact verify` finds, and leaves no group out."""

import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[2] / "docs" / "findings.md").read_text(encoding="utf-8")
ROW = re.compile(r"^\| `([^`]+)` \| (.*?) \| (.*?) \|", re.MULTILINE)
SECTIONS = dict(re.findall(r"^## (.*?)\n(.*?)(?=^## |\Z)", PAGE, re.MULTILINE | re.DOTALL))


@pytest.mark.parametrize("verdict", ["refuted", "qualified"])
def test_the_table_of_a_verdict_is_true_and_covers_each_group(verdict, paper_claims):
    claims = {claim.id: claim for claim in paper_claims if claim.verdict == verdict}
    rows = ROW.findall(SECTIONS[verdict.capitalize()])
    for name, printed, found in rows:
        assert printed == claims[name].printed
        assert found in claims[name].found
    assert {claims[name].group for name, _, _ in rows} == {c.group for c in claims.values()}


def test_one_conclusion_falls(paper_claims):
    assert {claim.group for claim in paper_claims if claim.overturns_conclusion} == {"self.down"}
