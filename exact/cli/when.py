"""`exact when`."""

from typing import Any

import click

import exact
from exact.cli import options
from exact.cli.output import progress_bar
from exact.cli.prove import OPTIONS, Files, answer, one_statement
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
    return answer(found.theorem, files, lambda: criterion_text(found), found._entries)
