"""`exact sweep`."""

from typing import Any

import click
from click.core import ParameterSource

import exact
from exact.cli import options
from exact.cli.output import progress_bar
from exact.options import FINITE, POPULATION
from exact.render.text.layout import counting
from exact.sweeps.grid import Axes

_AXES = (*Axes.__annotations__, "ratio", "size", "selection", "mutation")


@click.command("sweep")
@options.takes(
    *("output", *POPULATION, *FINITE, "mixed", "third_order", "digits", "jobs", "scheduler"),
    output={"required": True, "help": "The JSON Lines file."},
    set={"metavar": "NAME=VALUES"},
    digits="Significant digits.  [default: 20]",
    **{name: {"metavar": "VALUES", "type": str} for name in _AXES},
)
def command(output: str, **rest: Any) -> None:
    """Take a census, or solve one model, on a grid of parameters.

    VALUES is a list of numbers and ranges FIRST:LAST:STEP, separated by commas. The grid is every
    combination. After an interruption, the same command carries on where it stopped.

    \b
    exact sweep --eps 0.01:0.05:0.01 -o errors.jsonl
    exact sweep --beta-down 0,1/2,1 --beta-up 0,1/2,1 --mixed -o jumps.jsonl
    exact sweep --model mine.toml --set e=0.01:0.05:0.01 --set u=0.1 -o mine.jsonl
    exact sweep --norm stern-judging --rules AllD,Disc --ratio 2:10:1 -o edge.jsonl
    exact sweep --model hunt.toml --size 10:100:10 --selection 0.1,1 -o hunt.jsonl
    """
    jobs_typed = (
        click.get_current_context().get_parameter_source("jobs") is ParameterSource.COMMANDLINE
    )
    if rest["scheduler"] is not None and not jobs_typed:
        del rest["jobs"]
    with progress_bar("Sweeping") as progress:
        summary = exact.sweep(output, progress=progress, **options.given(rest))
    click.echo(
        f"{output} holds {counting(summary.points, 'point')}: "
        f"{summary.computed} new, {summary.points - summary.computed} from before."
    )
