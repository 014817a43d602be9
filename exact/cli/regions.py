"""`exact regions`."""

from typing import Any

import click

import exact
from exact.cli import options
from exact.cli.limit import path_options
from exact.cli.output import show
from exact.render.limits import path_json
from exact.render.regions import regions_json, regions_text
from exact.render.text import population_title


@click.command("regions")
@options.rule
@options.norm
@click.option("--count-only", is_flag=True, help="Count the equilibria, and leave out stability.")
@path_options
@options.output
def command(
    rule: str, norm: str, count_only: bool, as_json: bool, digits: int | None, **rest: Any
) -> None:
    """Decide a population for every error rate.

    Cuts 0 < eps < 1/2 at exact points, into intervals in which nothing changes about the number
    of equilibria, whether each is stable for some b/c, and which mutants set that range.

    \b
    exact regions --rule gDisc --norm image-scoring
    exact regions --rule gDisc --norm image-scoring --ei-per-ea 100 --count-only
    """
    options.require(rule=rule, norm=norm)
    regions = exact.regions(rule, norm, stability=not count_only, **rest)
    first = regions[0]
    title = f"{population_title([first.rule], first.norm)}\n{first.path}"
    show(
        as_json,
        digits,
        text=lambda digits: regions_text(title, regions, digits),
        document=lambda digits: (
            {"parameters": path_json(first.path)} | regions_json(regions, digits)
        ),
    )
