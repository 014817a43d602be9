"""What the verdicts come to: the main results that stand, and a finding for each cause."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from enum import StrEnum

from exact.claims.claim import Claim, Verdict
from exact.display import Result, Results, Row


class Severity(StrEnum):
    """How grave a finding is, the worst first. docs/how-to/claims.md says what each one means.

    >>> [str(severity) for severity in exact.Severity]
    ['conclusion', 'result', 'misprint']
    """

    CONCLUSION = "conclusion"
    RESULT = "result"
    MISPRINT = "misprint"


@dataclass(frozen=True)
class Finding(Result):
    """The claims that are refuted or qualified for one cause, with the gravest first.

    >>> from fractions import Fraction
    >>> slip = exact.Claim.about_value("A third", "0.34", Fraction(1, 3))
    >>> exact.findings([slip])[0].verdict
    <Verdict.REFUTED: 'refuted'>
    """

    id: str
    severity: Severity
    summary: str
    claims: tuple[Claim, ...]

    @property
    def verdict(self) -> Verdict:
        """The verdict: refuted if any of its claims is, and otherwise qualified."""
        return self.claims[0].verdict

    _columns = "id severity verdict summary claims"

    def _cells(self) -> Row:
        return {"claims": tuple(claim.id for claim in self.claims)}


@dataclass(frozen=True)
class MainResult:
    """One of a paper's main results, with the claims that support it."""

    summary: str
    claims: tuple[Claim, ...]

    @property
    def verdict(self) -> Verdict:
        """The verdict of a result that stands: proved if all its claims are, or else qualified."""
        proved = all(claim.verdict is Verdict.PROVED for claim in self.claims)
        return Verdict.PROVED if proved else Verdict.QUALIFIED


def findings(claims: Iterable[Claim]) -> Results[Finding]:
    """Return the findings, the worst first. Each refuted or qualified claim is in one.

    Claims share a finding if they are part of one `Flaw`, or name none and give the same reason.

    >>> from fractions import Fraction
    >>> slip = exact.Claim.about_value("A third", "0.34", Fraction(1, 3))
    >>> [str(finding.severity) for finding in exact.findings([slip])]
    ['result']
    """
    causes: dict[Hashable, list[Claim]] = {}
    for position, claim in enumerate(claims):
        if claim.verdict in (Verdict.REFUTED, Verdict.QUALIFIED):
            cause = claim.flaw.id if claim.flaw else (claim.verdict, claim.reason or position)
            causes.setdefault((claim.paper, cause), []).append(claim)
    worst_first = sorted(
        map(_finding, causes.values()),
        key=lambda one: (list(Severity).index(one.severity), one.verdict is Verdict.QUALIFIED),
    )
    return Results(worst_first)


def main_results(claims: Iterable[Claim]) -> list[MainResult]:
    """Return the main results that stand, since each supporting claim is proved or qualified."""
    support: dict[str, list[Claim]] = {}
    for claim in claims:
        if claim.supports:
            support.setdefault(claim.supports, []).append(claim)
    return [
        MainResult(summary, tuple(members))
        for summary, members in support.items()
        if all(claim.verdict in (Verdict.PROVED, Verdict.QUALIFIED) for claim in members)
    ]


def _finding(members: list[Claim]) -> Finding:
    claims = tuple(
        sorted(members, key=lambda c: (not c.overturns_conclusion, c.verdict is Verdict.QUALIFIED))
    )
    gravest, flaw = claims[0], claims[0].flaw
    if gravest.overturns_conclusion:
        severity = Severity.CONCLUSION
    else:
        severity = Severity.MISPRINT if flaw and flaw.misprint else Severity.RESULT
    if flaw:
        return Finding(flaw.id, severity, flaw.summary, claims)
    more = f" (and {len(claims) - 1} more)" if claims[1:] else ""
    return Finding(gravest.id, severity, f"{gravest.id}{more}: {contrast(gravest)}", claims)


def contrast(claim: Claim) -> str:
    """Return what was said, beside what is so."""
    said = (
        f"“{claim.statement.rstrip('.')}”" if claim.printed is None else f"printed {claim.printed}"
    )
    found = None if claim.found is None else f"found {claim.found}"
    explains = claim.verdict is not Verdict.REFUTED or found is None
    return "; ".join(filter(None, [said, found, claim.reason if explains else None])).rstrip(".")
