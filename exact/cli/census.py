"""`exact census`."""

from typing import Any

import click
from click.core import ParameterSource

import exact
from exact.cli import FAILED, options
from exact.cli.output import progress_bar, show
from exact.model.ladder.options import Parameters
from exact.options import DYNAMICS, FORMATS
from exact.render import json_shapes
from exact.render.text.mixtures import mixed_census_text
from exact.render.text.populations import census_text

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
def command(third_order: bool, jobs: int, as_json: bool, digits: int | None, **rest: Any) -> int:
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
    if kind:
        errors = {name: rest.pop(name) for name in _ERRORS}
        options.refuse("to a census of these norms", digits=digits, **rest)
        return _norms({**kind, **asked, **errors}, jobs, as_json)
    options.refuse("without --punishment or --recipient-updates", **asked)
    if third_order:
        errors = {name: rest.pop(name) for name in _ERRORS}
        options.refuse("to --third-order", **rest)
        return _third_order(errors, jobs, as_json, digits)
    options.refuse("without --third-order", ep=rest.pop("ep"), er=rest.pop("er"))
    mixed, mutants = rest.pop("mixed"), rest.pop("mutants")
    parameters = Parameters.of(**rest)
    mixtures = exact.Mixtures((), ())
    if mixed:
        options.refuse("to --mixed", mutants=None if mutants == "paper" else mutants)
        with progress_bar("Mixtures") as progress:
            mixtures = exact.mixed_census(jobs=jobs, progress=progress, **rest)
    with progress_bar("Populations") as progress:
        equilibria = exact.census(mutants=mutants or "paper", jobs=jobs, progress=progress, **rest)

    def text(digits: int) -> str:
        more = [mixed_census_text(mixtures, digits)] if mixed else []
        return "\n\n".join([str(parameters), census_text(equilibria, digits), *more])

    def document(digits: int) -> json_shapes.Json:
        return {
            "parameters": json_shapes.parameters(parameters),
            "homogeneous": [json_shapes.equilibrium(result, digits) for result in equilibria],
            **json_shapes.mixtures(mixtures, "mixed", digits),
        }

    show(as_json, digits, text=text, document=document, tables=lambda: [equilibria, mixtures])
    return 0 if mixtures.is_decided else FAILED


def _third_order(errors: dict[str, Any], jobs: int, as_json: bool, digits: int | None) -> int:
    from exact.render.text.models import model_census_json, model_census_text

    with progress_bar("Norms") as progress:
        results = exact.model_census(jobs=jobs, progress=progress, **errors)
    show(
        as_json,
        digits,
        text=lambda digits: model_census_text(results, digits),
        document=lambda digits: model_census_json(results, digits),
        tables=lambda: [results],
    )
    return 0


def _norms(asked: dict[str, Any], jobs: int, as_json: bool) -> int:
    from exact.api.norms import NormQuestion
    from exact.render.text.norms import norm_census_json, norm_census_text

    scheduler = asked.pop("scheduler")
    question = NormQuestion.of(**asked)
    source = click.get_current_context().get_parameter_source("jobs")
    cores = jobs if scheduler is None or source is ParameterSource.COMMANDLINE else None
    with progress_bar("Rules") as progress:
        found = exact.norm_census(jobs=cores, scheduler=scheduler, progress=progress, **asked)
    show(
        as_json,
        None,
        text=lambda _: norm_census_text(question, found),
        document=lambda _: norm_census_json(question, found),
        tables=lambda: [found],
    )
    return 0
