"""`exact census`."""

from typing import Any

import click

from exact.cli import ladder, options
from exact.options import DYNAMICS, FORMATS

_ERRORS = ("eps", "ei", "ea", "ep", "er")
_FOR_NORMS = ("ratio", "min_ratio", "max_ratio", "min_cooperation", "scheduler")


@click.command("census")
@options.takes(
    *("mixed", "third_order", "punishment", "recipient_updates", *_FOR_NORMS),
    *(*_ERRORS, "mutants", *DYNAMICS, "jobs", *FORMATS),
    ratio="With either: stable at this b/c.",
    min_cooperation="With either: only cooperation above this.",
    scheduler="With either: run on this Dask cluster.",
)
def command(third_order: bool, jobs: int, **rest: Any) -> int:
    """List every stable population.

    With no options this is the paper's Table 1. The table shows one of each pair of mirror
    images, and JSON lists both.

    \b
    exact census --eps 1/400
    exact census --mixed --beta-down 1/2
    exact census --punishment 0.3,0.7 --ei 0 --ratio 3 --min-cooperation 0.9
    """
    kind = options.given({name: rest.pop(name) for name in ("punishment", "recipient_updates")})
    asked = {name: rest.pop(name) for name in _FOR_NORMS}
    if not kind:
        options.refuse("without --punishment or --recipient-updates", **asked)
    if not (kind or third_order):
        options.refuse("without --third-order", ep=rest.pop("ep"), er=rest.pop("er"))
        return ladder.show_census(jobs=jobs, **rest)
    from exact.cli.third_order import show_models, show_norms

    errors = {name: rest.pop(name) for name in _ERRORS}
    if kind:
        options.refuse("to a census of these norms", digits=options.typed("digits"), **rest)
        show_norms(jobs, **kind, **asked, **errors)
    else:
        options.refuse("to --third-order", **rest)
        show_models(jobs, **errors)
    return 0
