"""`exact regions`."""

from functools import partial
from typing import Any

import click

import exact
from exact.cli import options
from exact.cli.output import show
from exact.model.choice import choose_path
from exact.options import FORMATS, PATH, POPULATION
from exact.render.text.limits import path_entries, regions_text


@click.command("regions")
@options.takes(*POPULATION, *PATH, "count_only", *FORMATS)
def command(rule: str | None, norm: str | None, count_only: bool, **rest: Any) -> None:
    """Decide a population for every value of a parameter.

    Cuts 0 < eps < 1/2, or the range of another parameter, at exact points. In between, nothing
    changes about the number of equilibria, whether each is stable for some b/c, and which mutants
    set that range.

    \b
    exact regions --rule gDisc --norm image-scoring
    exact regions --rule gDisc --norm image-scoring --ei-per-ea 100 --count-only
    exact regions --model L7 --vary ep
    """
    options.require_population(rule, norm, rest["model"])
    problem = choose_path(rule, norm, rest)
    regions = exact.regions(model=problem, vary=problem.symbols[0], stability=not count_only)
    entries = {**path_entries(problem), "regions": regions}
    show(regions, about=problem, text=partial(regions_text, problem, regions), entries=entries)
