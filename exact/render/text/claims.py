"""Verdicts and findings as text and JSON, and the wording that the report shares with them."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from exact.claims.claim import MISTAKE, Claim, Claims, Verdict
from exact.claims.findings import Finding, MainResult, Severity, contrast, findings, main_results
from exact.display import Json
from exact.render.text.layout import counting, table

RESULTS_HEADING = "Main results that stand"
ASSERTION = "“Asserted” marks the author's own assertion, which exact did not check."

_WIDTH = 80
_ASSERTED = {
    Verdict.PROVED: "asserted true",
    Verdict.REFUTED: "asserted false",
    Verdict.QUALIFIED: "asserted with a condition",
}
_JSON_KEYS = (
    *("id", "location", "statement", "verdict", "printed", "found", "reason"),
    *("beyond_paper", "overturns_conclusion", "paraphrase", "asserted", "paper"),
)


def verdict_words(claim: Claim) -> str:
    """Return the verdict in words. Only what was checked is called proved or refuted."""
    return _ASSERTED.get(claim.verdict, claim.verdict) if claim.asserted else claim.verdict


def verdict_counts(claims: Iterable[Claim]) -> list[tuple[int, str]]:
    counts = Counter(map(verdict_words, claims))
    return [(counts[words], words) for words in (*Verdict, *_ASSERTED.values()) if counts[words]]


def heading(finding: Finding) -> str:
    if finding.severity is Severity.CONCLUSION:
        return "Conclusions that do not survive"
    if finding.severity is Severity.MISPRINT:
        return "Misprints and omissions"
    if finding.verdict is Verdict.QUALIFIED:
        return "Statements that need a condition"
    return "Statements that are wrong, but overturn no conclusion"


def headline(item: Finding | MainResult) -> str:
    """Return the summary, with whatever a reader must know before relying on it."""
    caveats = {
        "with a condition": isinstance(item, MainResult) and item.verdict is Verdict.QUALIFIED,
        "asserted": any(claim.asserted for claim in item.claims),
        "beyond the paper": all(claim.beyond_paper for claim in item.claims),
    }
    return item.summary + "".join(f" ({words})" for words, applies in caveats.items() if applies)


def by_reason(finding: Finding) -> list[list[Claim]]:
    """Return the claims of a finding, in lists for which the first can stand."""
    alike: dict[tuple[str, str | None], list[Claim]] = {}
    for claim in finding.claims:
        alike.setdefault((verdict_words(claim), claim.reason), []).append(claim)
    return list(alike.values())


def by_paper(claims: Iterable[Claim]) -> dict[str | None, list[Claim]]:
    parts: dict[str | None, list[Claim]] = {}
    for claim in claims:
        parts.setdefault(claim.paper, []).append(claim)
    return parts


def summary_text(claims: Sequence[Claim]) -> str:
    """Return the main results that stand, or else a line for each group; then the findings."""
    if results := main_results(claims):
        blocks = [_listed(RESULTS_HEADING, (("+", headline(result)) for result in results))]
    else:
        groups = groupby(claims, lambda claim: claim.group + _beyond(claim))
        blocks = [table((), [(name, _tally(members)) for name, members in groups])]
    for title, members in groupby(enumerate(findings(claims), 1), lambda pair: heading(pair[1])):
        blocks.append(_listed(title, ((f"{n}.", headline(finding)) for n, finding in members)))
    if undecided := [claim for claim in claims if claim.verdict is Verdict.UNDECIDED]:
        blocks.append(_listed("Undecided", (("?", f"{c.id}: {contrast(c)}") for c in undecided)))
    more = "Add --findings for the evidence, or --all for every claim."
    return "\n\n".join([*blocks, f"{more}\n{_total(claims)}"])


def findings_text(claims: Sequence[Claim]) -> str:
    blocks = []
    for number, finding in enumerate(findings(claims), 1):
        blocks.append(_wrap(headline(finding), f"Finding {number} ({finding.severity}): ", ""))
        for first, *others in by_reason(finding):
            likewise = ", ".join(claim.id for claim in others)
            blocks.append("\n".join(_in_full(first, "  ", likewise)))
    return "\n\n".join([*blocks, _total(claims)])


def details_text(claims: Sequence[Claim]) -> str:
    return "\n\n".join([*("\n".join(_in_full(claim)) for claim in claims), _total(claims)])


def manuscript_text(claims: Claims, *, failures_only: bool = False) -> str:
    """Return each verdict and each unchecked equation after its FILE:LINE, as a compiler would."""
    verdicts = [claim for claim in claims if claim.flaw != MISTAKE]
    lines = []
    for claim in verdicts:
        is_proved = claim.verdict is Verdict.PROVED
        if not (is_proved and failures_only):
            said = claim.printed if claim.printed and claim._formula else claim.statement
            lines.append(f"{claim.location}: {claim.verdict}: {said}")
            lines += [f"  found {claim.found}"] if claim.found and not is_proved else []
            lines += [f"  {claim.reason}"] if claim.reason else []
    for each in claims.unchecked:
        lines.append(f"{each['location']}: unchecked: {each['label'] or 'a numbered equation'}")
    totals = [_total(verdicts) or "No formula or number was checked."]
    if claims.unchecked:
        totals.append(f"Unchecked: {counting(len(claims.unchecked), 'numbered equation')}.")
    if claims.mistakes:
        totals.append(f"Errors: {len(claims.mistakes)}.")
    return "\n".join([*lines, *([""] if lines else []), " ".join(totals)])


def mistake_lines(claims: Iterable[Claim]) -> list[str]:
    return [f"{c.location}: error: {c.reason}" for c in claims if c.flaw == MISTAKE]


def claims_json(claims: Sequence[Claim]) -> Json:
    def members(item: Finding | MainResult) -> Json:
        return {
            "summary": item.summary,
            "verdict": item.verdict,
            "asserted": any(claim.asserted for claim in item.claims),
            "paper": item.claims[0].paper,
            "claims": [claim.id for claim in item.claims],
        }

    document: Json = {
        "results": [members(result) for result in main_results(claims)],
        "findings": [{"id": f.id, "severity": f.severity, **members(f)} for f in findings(claims)],
        "claims": [{key: getattr(claim, key) for key in _JSON_KEYS} for claim in claims],
    }
    if isinstance(claims, Claims):
        document["unchecked"] = claims.unchecked
        document["mistakes"] = [
            {"location": claim.location, "message": claim.reason} for claim in claims.mistakes
        ]
    return document


def _listed(title: str, items: Iterable[tuple[str, str]]) -> str:
    return "\n".join([title, *(_wrap(text, f"{mark:>3} ", "    ") for mark, text in items)])


def _beyond(claim: Claim) -> str:
    return " (beyond the paper)" if claim.beyond_paper else ""


def _tally(claims: Iterable[Claim]) -> str:
    return ", ".join(f"{number} {words}" for number, words in verdict_counts(claims))


def _total(claims: Sequence[Claim]) -> str:
    own = [claim for claim in claims if not claim.beyond_paper]
    parts = [f"{counting(len(own), 'claim')}: {_tally(own)}."] if own else []
    if extra := [claim for claim in claims if claim.beyond_paper]:
        parts.append(f"Beyond the paper: {_tally(extra)}.")
    note = f"{ASSERTION}\n" if any(claim.asserted for claim in claims) else ""
    return note + _wrap(" ".join(parts), "", "")


def _in_full(claim: Claim, indent: str = "", likewise: str = "") -> Iterator[str]:
    place = ", ".join(
        filter(None, [claim.location, "beyond the paper" if claim.beyond_paper else ""])
    )
    yield f"{indent}{claim.id}{f' ({place})' if place else ''}: {verdict_words(claim)}"
    indent += "  "
    yield _wrap(claim.statement, indent, indent)
    facts = {
        "printed": claim.printed,
        "claimed": claim.paraphrase and f"{claim.paraphrase} (our summary)",
        "found": claim.found,
        "reason": claim.reason,
        "likewise": likewise,
    }
    for name, text in facts.items():
        if text:
            yield _wrap(text, f"{indent}{name:<9}", indent + " " * 9)


def _wrap(text: str, first: str, rest: str) -> str:
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )
