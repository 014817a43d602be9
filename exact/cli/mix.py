"""`exact mix`."""

from functools import partial
from typing import Any

import click

import exact
from exact.api.mixtures import pairs_of
from exact.cli import FAILED, options
from exact.cli.output import show
from exact.options import FORMATS, MODEL
from exact.render.text.mixtures import branches_text, points_text


@click.command("mix")
@options.takes("rules", *MODEL, "q", "ratio", *FORMATS, ratio="Give the stable shares at this b/c.")
def command(
    rules: str | None, norm: str | None, q: str | None, ratio: str | None, **model: Any
) -> int:
    """Find every stable mixture of two rules.

    Gives each arc of 0 < q < 1 on which the mixture is stable, with the reason for each end. q is
    the share of the first rule. Without --rules, it tries every two strategies of the game.

    \b
    exact mix --rules gDisc,CDC --norm image-scoring
    exact mix --rules gDisc,rDisc --norm image-scoring --q 1/2
    exact mix --norm simple-standing --empathy 1/2
    """
    first, *others = pairs_of(rules, norm, model)
    game = first.game
    subject = (
        f"Every two of {game.title_of(game.strategies, ', ')}"
        if others
        else game.title_of(first.rules)
    )
    title = "\n".join(filter(None, [subject, game.setting, game.caveat]))
    if q is not None:
        options.refuse("together with --q", ratio=ratio)
        points = exact.mix_at_share(rules, None, q, model=game)
    elif ratio is not None:
        points = exact.mix_at_ratio(rules, None, ratio, model=game)
    else:
        mixtures = exact.mix(rules, model=game)
        show(mixtures, about=game, text=partial(branches_text, title, game, mixtures))
        return 0 if mixtures.is_decided else FAILED
    text = partial(points_text, title, game, points)
    show(points, about=game, text=text, entries={"equilibria": points})
    return 0
