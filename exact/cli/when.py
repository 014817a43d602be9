"""`exact when`."""

from typing import Any

import click

import exact
from exact.cli import FAILED, options
from exact.cli.output import caveat_of, progress_bar, show
from exact.cli.prove import OPTIONS, Files, one_statement
from exact.files import is_standard_output
from exact.render.theorems.verdicts import criterion_text


# A statement may start with a minus sign.
@click.command("when", context_settings={"ignore_unknown_options": True})
@click.argument("statement", nargs=-1, required=True)
@options.takes(
    *OPTIONS,
    "solve_for",
    ratio="The value of r, at which `stable` is meant.",
    output="Write the proof of the equivalence in LaTeX.",
)
def command(statement: tuple[str, ...], rule: str | None, norm: str | None, **rest: Any) -> int:
    """Find the condition under which a statement holds, and prove it.

    The statement is one that `exact prove` takes. The condition is on the parameters that have a
    range, and holds just if the statement does at every equilibrium. Exits 0 just if it is proved.

    \b
    exact when stable --model L6 --for "0 < ea < 1/2" --for "0 <= ei < 1" --for "r > 1"
    exact when stable --norm stern-judging --empathy E --ratio 5 --for "0 <= E <= 1"
    """
    text = one_statement(statement, rule, norm, rest)
    files = Files(*map(rest.pop, Files._fields))
    files.check()
    with progress_bar("Work") as progress:
        found = exact.when(text, rule, norm, progress=progress, **rest)
    if not any(map(is_standard_output, files.paths)):
        problem = found.theorem._decision.conjecture.problem
        entries = {**caveat_of(problem), **found._entries()}
        show(text=lambda _: criterion_text(found), entries=entries)
    for line in files.write(found.theorem):
        click.echo(line, err=True)
    return 0 if found.theorem else FAILED
