"""The parts of `census` that only third-order norms have."""

from functools import partial
from typing import Any

import click
from click.core import ParameterSource

from exact.api.third_order import NormQuestion, model_census, model_census_entries, norm_census
from exact.cli.output import progress_bar, show
from exact.render.text.third_order import model_census_text, norm_census_text


def show_models(jobs: int, **errors: Any) -> None:
    with progress_bar("Norms") as progress:
        found = model_census(jobs=jobs, progress=progress, **errors)
    show(found, text=partial(model_census_text, found), entries=model_census_entries(found))


def show_norms(jobs: int, scheduler: str | None, **asked: Any) -> None:
    question = NormQuestion.of(**asked)
    source = click.get_current_context().get_parameter_source("jobs")
    cores = jobs if scheduler is None or source is ParameterSource.COMMANDLINE else None
    with progress_bar("Rules") as progress:
        found = norm_census(jobs=cores, scheduler=scheduler, progress=progress, **asked)
    entries = {
        "parameters": question.norms.errors.stated,
        "punishment": question.norms.punishment,
        "recipient_updates": question.norms.recipient_updates,
        "ratios": question.ratios,
        "min_cooperation": question.min_cooperation,
        "searched": question.norms.count,
        "norms": found,
    }
    show(found, text=lambda _: norm_census_text(question, found), entries=entries)
