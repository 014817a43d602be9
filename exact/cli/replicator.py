"""`exact replicator`."""

from functools import partial
from typing import Any

import click

from exact.api.replicator import Subject
from exact.cli import FAILED, options
from exact.cli.output import progress_bar, show
from exact.options import FORMATS, MODEL
from exact.render.text.mixtures import rest_points_text


@click.command("replicator")
@options.takes(
    "ratio", "rules", *MODEL, *FORMATS, rules="The rules of the simplex.  [default: all]"
)
def command(ratio: str | None, rules: str | None, norm: str | None, **rest: Any) -> int:
    """Find every rest point of several rules.

    Lists every rest point of the game's strategies, or of those that --rules names. For the whole
    ladder it lists those that no rule invades.

    \b
    exact replicator --ratio 5 --norm image-scoring --rules gDisc,DCD,DDC
    exact replicator --ratio 3 --norm image-scoring
    exact replicator --ratio 5 --norm simple-standing --empathy 1/2
    exact replicator --ratio 5 --model L1 --rules AllC,AllD,resident
    """
    subject = Subject.of(rules, norm, ratio, rest)
    with progress_bar("Searching faces") as progress:
        found = subject.rest_points(progress)
    show(found, about=subject.game, text=partial(rest_points_text, subject, found))
    return 0 if found.is_decided else FAILED
