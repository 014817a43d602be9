"""`exact verify`."""

import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import redirect_stdout

import click

import exact
from exact.claims.claim import Claim, Claims, Verdict
from exact.cli import BAD_INPUT, FAILED, options
from exact.cli.output import progress_bar, show, wants_csv
from exact.render.text.claims import (
    by_paper,
    claims_json,
    details_text,
    findings_text,
    manuscript_text,
    mistake_lines,
    summary_text,
)
from exact.render.text.layout import table


@click.command("verify")
@click.argument("groups", nargs=-1, metavar="[GROUP]...")
@options.takes(
    "paper", "as_list", "source", "findings", "in_full", "strict", "jobs", "as_json", "as_csv"
)
def command(
    groups: tuple[str, ...],
    paper: str | None,
    as_list: bool,
    source: str | None,
    findings: bool,
    in_full: bool,
    strict: bool,
    jobs: int,
) -> int:
    """Decide a paper's claims, or those of your own manuscript.

    By default that is Tanabe, Suzuki and Masuda, "Indirect reciprocity with trinary reputations".
    The main results that stand come first, and then the findings, worst first. A GROUP is the
    id of a claim, as --all shows it, or its first word.

    \b
    exact verify
    exact verify --findings
    exact verify table1 --all
    exact verify --paper all
    exact verify --from paper.tex --strict
    """
    if as_list:
        given = {"paper": paper, "from": source, "findings": findings, "all": in_full}
        options.refuse("to --list", **given, strict=strict, csv=wants_csv())
        if groups:
            raise click.UsageError("a group of claims does not apply to --list")
        _show_papers()
        return 0
    # What a user's file prints must not end up inside the JSON.
    with progress_bar("Claim groups") as progress, redirect_stdout(sys.stderr):
        claims = exact.verify(groups, paper=paper, source=source, jobs=jobs, progress=progress)
    text = details_text if in_full else findings_text if findings else summary_text
    rows = exact.findings(claims) if findings and not in_full else claims
    if isinstance(claims, Claims) and not (in_full and claims):
        page = manuscript_text(claims, failures_only=findings)
    else:
        page = _titled(text, claims)
    show(rows, text=lambda _: page, entries=claims_json(claims))
    if show_mistakes(claims):
        return BAD_INPUT
    failing = {Verdict.UNDECIDED, Verdict.REFUTED} if strict else {Verdict.UNDECIDED}
    return FAILED if any(claim.verdict in failing for claim in claims) else 0


def show_mistakes(claims: Iterable[Claim]) -> bool:
    """Print the mistakes in a manuscript's comments, and return whether there are any."""
    lines = mistake_lines(claims)
    for line in lines:
        click.echo(line, err=True)
    return bool(lines)


def _titled(text: Callable[[Sequence[Claim]], str], claims: Sequence[Claim]) -> str:
    """Return the text of each paper. Its citation heads a summary, or one part of several."""
    parts = by_paper(claims)
    has_title = text is summary_text or len(parts) > 1
    return "\n\n\n".join(
        (f"{exact.papers()[paper]}\n" if paper and has_title else "") + text(members)
        for paper, members in parts.items()
    )


def _show_papers() -> None:
    papers = exact.papers().items()
    entries = {"papers": [{"name": name, "citation": text} for name, text in papers]}
    show(text=lambda _: table((), list(papers)), entries=entries)
