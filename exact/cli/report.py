"""`exact report`."""

from typing import Any

import click

import exact
from exact.claims.runner import is_manuscript
from exact.cli import BAD_INPUT, options
from exact.cli.output import progress_bar
from exact.cli.verify import show_mistakes
from exact.files import is_standard_output


@click.command("report")
@click.argument("groups", nargs=-1, metavar="[GROUP]...")
@options.takes(
    *("output", "paper", "source", "title", "no_figures", "pdf", "jobs"),
    output={"metavar": "PATH", "help": "A .pdf file, a .tex file, or a folder."},
)
def command(output: str, no_figures: bool, **request: Any) -> int:
    """Write the whole verification as a short article.

    The main results and the findings come first, and every claim with its verdict last. Between
    them the default paper has its corrected Table 1, limits and figures. A GROUP narrows the
    claims, as in `exact verify`.

    \b
    exact report -o paper.pdf
    exact report -o folder --pdf
    """
    options.require(output=output)
    if is_standard_output(output):
        raise click.UsageError("a report cannot go to standard output; name a place for it")
    with progress_bar("Verifying and drawing") as progress:
        if is_manuscript(request["source"]):  # Its mistakes decide the exit status.
            chosen = {name: request.pop(name) for name in ("groups", "paper", "source")}
            request["claims"] = exact.verify(**chosen, progress=progress)
        written = exact.report(output, figures=not no_figures, progress=progress, **request)
    for path in written:
        click.echo(f"Wrote {path}")
    return BAD_INPUT if show_mistakes(request.get("claims", ())) else 0
