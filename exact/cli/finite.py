"""`exact finite`."""

from functools import partial
from typing import Any

import click

from exact.api.finite import finite
from exact.cli import options
from exact.cli.output import progress_bar, show
from exact.options import FINITE, FORMATS, MODEL
from exact.render.text.finite import finite_text


@click.command("finite")
@options.takes(
    *FINITE, "ratio", "rules", *MODEL, *FORMATS, rules="The strategies in play.  [default: all]"
)
def command(**arguments: Any) -> None:
    """Find fixation and the long run among Z players.

    Gives the chance that one mutant takes over, for each pair of strategies, and the long-run
    average of each share and quantity.

    \b
    exact finite --size 50 --selection 1 --norm stern-judging --rules AllC,AllD,Disc --ratio 5
    exact finite --size 50 --selection 1 --mutation 1/100 --model L3 --ratio 5
    exact finite --size 20 --selection weak --norm simple-standing --empathy 1/2 --ratio 5
    """
    with progress_bar("Solving the chain") as progress:
        found = finite(progress=progress, **arguments)
    show(found, about=found.game, text=partial(finite_text, found))
