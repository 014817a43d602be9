"""How a report ends: every claim, with its verdict."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from exact.claims.claim import Claim, Verdict
from exact.claims.findings import Finding
from exact.render.latex.document import wrapped
from exact.render.latex.escaping import escape
from exact.render.report.entries import entry, places, sentence, values
from exact.render.text.claims import verdict_words


def sections(claims: Sequence[Claim], findings: Sequence[Finding]) -> str:
    numbers = {claim: n for n, finding in enumerate(findings, 1) for claim in finding.claims}
    blocks = []
    for heading, beyond in (("Every claim", False), ("Beyond the paper", True)):
        if chosen := [claim for claim in claims if claim.beyond_paper == beyond]:
            blocks.append(rf"\section{{{heading}}}")
            if beyond:
                blocks.append(
                    "These statements are not taken from the paper, so they are counted apart."
                )
            groups = groupby(chosen, lambda claim: claim.group)
            entries = (each for _, members in groups for each in _group(list(members), numbers))
            blocks += [r"\begingroup\footnotesize", *entries, r"\endgroup"]
    return "\n\n".join(blocks)


def _group(claims: Sequence[Claim], numbers: dict[Claim, int]) -> Iterator[str]:
    """A remark that the proved claims of a group all share is printed once."""
    place = places(claims)
    yield wrapped(
        rf"\subsubsection*{{\raggedright {escape(claims[0].group)}"
        + (rf" \textnormal{{({place})}}}}" if place else "}")
    )
    remarks = [claim.reason for claim in claims if claim not in numbers]
    shared = remarks[0] if remarks[1:] and len(set(remarks)) == 1 else None
    if shared:
        yield entry("0pt", "", [sentence(shared)])
    for claim in claims:
        remark = "" if claim.reason == shared else sentence(claim.reason, [claim])
        if claim in numbers:
            remark = f"See finding~{numbers[claim]}."
        # The margin has room for one word, so "asserted false" runs on into the text.
        word, _, rest = verdict_words(claim).partition(" ")
        label = word if claim.verdict is Verdict.PROVED else rf"\textbf{{{word}}}"
        lead = rf"\emph{{{rest}, by the author:}}" if rest else ""
        yield entry("6em", label, [lead, sentence(claim.statement)], [*values(claim), remark])
