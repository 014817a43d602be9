"""`exact verify`."""

import sys
from contextlib import redirect_stdout
from dataclasses import asdict

import click

import exact
from exact.claims.claim import Verdict
from exact.cli import FAILED, options
from exact.cli.output import progress_bar, show
from exact.render.claims import details_text, summary_text


@click.command("verify")
@click.argument("groups", nargs=-1, metavar="[GROUP]...")
@click.option("--from", "source", metavar="FILE", help="Run the claims in your own Python file.")
@click.option("--all", "in_full", is_flag=True, help="Show every claim, with its reason.")
@click.option("--strict", is_flag=True, help="Exit with 1 if any claim is refuted.")
@options.jobs
@options.as_json
def command(
    groups: tuple[str, ...],
    source: str | None,
    in_full: bool,
    strict: bool,
    jobs: int,
    as_json: bool,
) -> int:
    """Decide the paper's claims, or your own.

    The paper is Tanabe, Suzuki and Masuda, "Indirect reciprocity with trinary reputations".
    A GROUP is an id from the output, or its first word.

    \b
    exact verify
    exact verify table1 --all
    """
    # What a user's file prints must not end up inside the JSON.
    with progress_bar("Claim groups") as progress, redirect_stdout(sys.stderr):
        claims = exact.verify(groups, source=source, jobs=jobs, progress=progress)
    show(
        as_json,
        None,
        text=lambda _: details_text(claims) if in_full else summary_text(claims),
        document=lambda _: {"claims": list(map(asdict, claims))},
    )
    failing = {Verdict.UNDECIDED, Verdict.REFUTED} if strict else {Verdict.UNDECIDED}
    return FAILED if any(claim.verdict in failing for claim in claims) else 0
