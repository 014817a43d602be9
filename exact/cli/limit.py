"""`exact limit`."""

from functools import partial
from typing import Any

import click

import exact
from exact.api.limits import DEFAULT_TERMS, check_request
from exact.cli import ladder, options
from exact.cli.output import show
from exact.model.choice import choose_path
from exact.options import FORMATS, PATH, POPULATION
from exact.render.text.limits import expansions_text, path_entries, principal


@click.command("limit")
@options.takes(*POPULATION, *PATH, "quantity", "terms", *FORMATS)
def command(
    rule: str | None, norm: str | None, quantity: str | None, terms: int | None, **rest: Any
) -> int:
    """Expand a population as the errors, or another parameter, vanish.

    Gives a series with exact coefficients. For two of the ladder's --rules and no --quantity, gives
    the limiting share of a stable mixture as a formula in b/c, and the range in which that holds.

    \b
    exact limit --rule gDisc --norm image-scoring --quantity lower
    exact limit --model L3 --quantity lower --vary ea --ei 0
    exact limit --rules gDisc,rDisc --norm scoring-standing
    """
    options.require_population(rule, norm, rest["model"])
    given = options.given(
        {"rule": rule, "norm": norm, "quantity": quantity, "terms": terms, **rest}
    )
    if ladder.asks_for_a_share(given):
        return ladder.show_shares(**given)
    problem = choose_path(rule, norm, rest)
    name, count = check_request(problem, quantity, DEFAULT_TERMS if terms is None else terms)
    found = exact.limit(quantity=name, terms=count, model=problem, vary=problem.symbols[0])
    chosen = principal(found)._entries() if found else {}
    entries = {**chosen, **path_entries(problem), "quantity": name, "branches": found}
    show(found, about=problem, text=partial(expansions_text, problem, found), entries=entries)
    return 0
