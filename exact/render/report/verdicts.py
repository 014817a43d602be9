"""The parts of a report that are made of claims alone: the findings, and the full list."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import TypeAlias

from exact.claims.claim import Claim, Verdict
from exact.render.derivation.wording import count
from exact.render.latex.document import listing, wrapped
from exact.render.latex.escaping import escape
from exact.render.text import counting

# The claims that fail, or are qualified, for one reason.
Finding: TypeAlias = list[Claim]

# An entry is a paragraph and not a table's row, so that a page can break inside a long one.
MACROS = (
    r"\newcommand{\entry}[3]{\par\smallskip{\raggedright\leftskip=#1\noindent"
    r"\llap{\makebox[#1][l]{#2}}#3\par}}"
)
_HEADINGS = (
    "Conclusions that do not survive",
    "Statements that are wrong",
    "Statements that need a condition",
    "Undecided statements",
)


def findings_of(claims: Sequence[Claim]) -> list[Finding]:
    """The gravest first."""
    shared: dict[tuple[Verdict, str], Finding] = {}
    for claim in claims:
        if claim.verdict is not Verdict.PROVED and not claim.beyond_paper:
            shared.setdefault((claim.verdict, claim.reason or claim.id), []).append(claim)
    return sorted(shared.values(), key=_gravity)


def _gravity(finding: Finding) -> int:
    first = finding[0]
    if first.verdict is Verdict.REFUTED:
        return 0 if any(claim.overturns_conclusion for claim in finding) else 1
    return 2 if first.verdict is Verdict.QUALIFIED else 3


def findings_section(opening: str, claims: Sequence[Claim], findings: Sequence[Finding]) -> str:
    blocks = [r"\section{Findings}", wrapped(opening), wrapped(_summary(claims, findings))]
    numbered = groupby(enumerate(findings, 1), lambda pair: _gravity(pair[1]))
    for gravity, members in numbered:
        blocks.append(rf"\subsection*{{{_HEADINGS[gravity]}}}")
        blocks += [_entry("2em", f"{number}.", _finding(finding)) for number, finding in members]
    return "\n\n".join(blocks)


def _summary(claims: Sequence[Claim], findings: Sequence[Finding]) -> str:
    own = [claim for claim in claims if not claim.beyond_paper]
    sentences = [f"Of {counting(len(own), 'claim')}, {_tally(own)}."] if own else []
    fatal = [finding for finding in findings if _gravity(finding) == 0]
    if findings:
        sentences.append(f"Those not proved come down to {counting(len(findings), 'finding')}.")
    if fatal:
        places = _places(claim for finding in fatal for claim in finding)
        verb = "overturn" if fatal[1:] else "overturns"
        sentences.append(
            rf"\textbf{{The first {len(fatal) if fatal[1:] else 'one'} {verb} a conclusion}}"
            + (f" ({places})." if places else ".")
        )
    elif findings:
        sentences.append("None of them is reported to overturn a conclusion.")
    if extra := [claim for claim in claims if claim.beyond_paper]:
        sentences.append(
            f"Beyond the paper, of {counting(len(extra), 'further claim')}, {_tally(extra)}."
        )
    return " ".join(sentences)


def _tally(claims: Sequence[Claim]) -> str:
    counts = Counter(claim.verdict for claim in claims)
    return listing(
        f"{counts[verdict]} {'is' if counts[verdict] == 1 else 'are'} {verdict}"
        for verdict in Verdict
        if counts[verdict]
    )


def _places(claims: Iterable[Claim]) -> str:
    return "; ".join(map(escape, dict.fromkeys(c.location for c in claims if c.location)))


def _finding(finding: Finding) -> str:
    first, *others = finding
    place = _places(finding)
    more = rf"\emph{{The same goes for {count(len(others), 'more claim')}.}}" if others else ""
    return _in_lines(
        [rf"\textbf{{{place}.}}" if place else "", _sentence(first.statement)],
        _values(first),
        [_sentence(first.reason or ""), more],
    )


def _in_lines(*lines: Iterable[str]) -> str:
    return r" \newline ".join(filter(None, (" ".join(line).strip() for line in lines)))


def _values(claim: Claim) -> Iterator[str]:
    if claim.printed is not None and claim.printed == claim.found:
        yield rf"\emph{{Printed and found:}}~{_sentence(claim.printed)}"
        return
    for name, value in (("Printed", claim.printed), ("Found", claim.found)):
        if value is not None:
            yield rf"\emph{{{name}:}}~{_sentence(value)}"


def _sentence(text: str) -> str:
    finished = not text.strip() or text.rstrip().endswith((".", "?", "!"))
    return escape(text) + ("" if finished else ".")


def _entry(indent: str, label: str, text: str) -> str:
    return wrapped(rf"\entry{{{indent}}}{{{label}}}{{{text}}}")


def claims_sections(claims: Sequence[Claim], findings: Sequence[Finding]) -> str:
    numbers = {claim: number for number, finding in enumerate(findings, 1) for claim in finding}
    blocks = []
    for heading, beyond in (("Every claim", False), ("Beyond the paper", True)):
        if chosen := [claim for claim in claims if claim.beyond_paper == beyond]:
            blocks.append(rf"\section{{{heading}}}")
            if beyond:
                blocks.append("The paper does not state these, so they are not counted above.")
            groups = groupby(chosen, lambda claim: claim.group)
            entries = (entry for _, members in groups for entry in _group(list(members), numbers))
            blocks += [r"\begingroup\footnotesize", *entries, r"\endgroup"]
    return "\n\n".join(blocks)


def _group(claims: Sequence[Claim], numbers: dict[Claim, int]) -> Iterator[str]:
    """A remark that the proved claims of a group all share is printed once."""
    place = _places(claims)
    yield wrapped(
        rf"\subsubsection*{{\raggedright {escape(claims[0].group)}"
        + (rf" \textnormal{{({place})}}}}" if place else "}")
    )
    remarks = [claim.reason for claim in claims if claim not in numbers]
    shared = remarks[0] if remarks[1:] and len(set(remarks)) == 1 else None
    if shared:
        yield _entry("0pt", "", _sentence(shared))
    for claim in claims:
        remark = "" if claim.reason == shared else _sentence(claim.reason or "")
        if claim in numbers:
            remark = f"See finding~{numbers[claim]}."
        label = claim.verdict if claim.verdict is Verdict.PROVED else rf"\textbf{{{claim.verdict}}}"
        yield _entry(
            "6em", label, _in_lines([_sentence(claim.statement)], [*_values(claim), remark])
        )
