"""How a report opens: the summary that `exact verify` prints, and the evidence for each finding."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from exact.claims.claim import Claim, Verdict
from exact.claims.findings import Finding, contrast, main_results
from exact.render.derivation.wording import count
from exact.render.latex.document import listing, wrapped
from exact.render.latex.escaping import escape
from exact.render.report.entries import entry, places, sentence, values
from exact.render.text.claims import (
    ASSERTION,
    RESULTS_HEADING,
    by_reason,
    heading,
    headline,
    verdict_counts,
    verdict_words,
)
from exact.render.text.layout import counting


def summary_section(opening: str, claims: Sequence[Claim], findings: Sequence[Finding]) -> str:
    blocks = [r"\section{Summary}", wrapped(" ".join([opening, *_totals(claims, findings)]))]
    if results := main_results(claims):
        blocks.append(_subheading(RESULTS_HEADING))
        blocks += [
            entry("2em", r"$\bullet$", [sentence(headline(one), one.claims)]) for one in results
        ]
    for title, members in groupby(enumerate(findings, 1), lambda pair: heading(pair[1])):
        blocks.append(_subheading(title))
        blocks += [
            entry("2em", f"{n}.", [sentence(headline(one), one.claims)]) for n, one in members
        ]
    if undecided := [claim for claim in claims if claim.verdict is Verdict.UNDECIDED]:
        blocks.append(_subheading("Undecided"))
        blocks += [entry("2em", "?", [sentence(contrast(claim), [claim])]) for claim in undecided]
    return "\n\n".join(blocks)


def evidence_section(findings: Sequence[Finding]) -> str:
    if not findings:
        return ""
    blocks = [r"\section{Findings}"]
    for number, finding in enumerate(findings, 1):
        title = rf"\bfseries\boldmath {sentence(headline(finding), finding.claims)}"
        blocks.append(r"\medskip" + entry("2em", rf"\textbf{{{number}.}}", [title]) + r"\nobreak")
        blocks += map(_evidence, by_reason(finding))
    return "\n\n".join(blocks)


def _subheading(title: str) -> str:
    return rf"\medskip\noindent\textbf{{{title}}}\par\nobreak"


def _totals(claims: Sequence[Claim], findings: Sequence[Finding]) -> Iterator[str]:
    if own := [claim for claim in claims if not claim.beyond_paper]:
        yield f"Of {counting(len(own), 'claim')}, {_tally(own)}."
    if extra := [claim for claim in claims if claim.beyond_paper]:
        yield f"Beyond the paper, of {counting(len(extra), 'further claim')}, {_tally(extra)}."
    if findings:
        yield f"What does not hold as stated comes down to {counting(len(findings), 'finding')}."
    if any(claim.asserted for claim in claims):
        yield escape(ASSERTION)


def _tally(claims: Sequence[Claim]) -> str:
    counts = verdict_counts(claims)
    return listing(f"{number} {'is' if number == 1 else 'are'} {words}" for number, words in counts)


def _evidence(alike: Sequence[Claim]) -> str:
    first, *others = alike
    place = f" ({places(alike)})" if places(alike) else ""
    more = rf"\emph{{The same goes for {count(len(others), 'more claim')}.}}" if others else ""
    return entry(
        "2em",
        "",
        [rf"\textsc{{{verdict_words(first).capitalize()}}}{place}.", sentence(first.statement)],
        values(first),
        [sentence(first.reason, [first]), more],
    )
