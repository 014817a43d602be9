"""`exact macros`."""

import sys
from contextlib import redirect_stdout

import click

import exact
from exact.claims.claim import MISTAKE
from exact.cli import BAD_INPUT, FAILED, options
from exact.cli.output import progress_bar
from exact.cli.verify import show_mistakes
from exact.files import STANDARD_OUTPUT, is_standard_output, write_whole
from exact.render.macros import fault


@click.command("macros")
@click.argument("groups", nargs=-1, metavar="[GROUP]...")
@options.takes("output", source={"required": True})
def command(groups: tuple[str, ...], source: str, output: str | None) -> int:
    """Write your claims' numbers as LaTeX macros.

    Then \\exactvalue{ID} prints the verified digits of a claim. To use a number that is refuted,
    undecided or only asserted is an error in LaTeX, and such a claim makes this command exit 1.

    \b
    exact macros --from my_claims.py -o numbers.tex
    """
    path = None if output is None or is_standard_output(output) else output
    # What a user's file prints must not end up inside the LaTeX.
    with progress_bar("Claim groups") as progress, redirect_stdout(sys.stderr):
        found = exact.macros(source, path, groups=groups, progress=progress)
    if path is None:
        write_whole(STANDARD_OUTPUT, found.latex())
    else:
        click.echo(f"Wrote {path}")
        for key in found.values:
            click.echo(f"  \\exactvalue{{{key}}}")
    for claim in found.qualified:
        click.echo(f"{claim.id} is qualified: {claim.reason}", err=True)
    for claim in (each for each in found.withheld if each.flaw != MISTAKE):
        has_evidence = claim.printed and claim.found
        evidence = f": printed {claim.printed}; found {claim.found}" if has_evidence else ""
        click.echo(f"{claim.id} is withheld as {fault(claim)}{evidence}", err=True)
    if show_mistakes(found.withheld):
        return BAD_INPUT
    return 0 if found else FAILED
