"""`exact limit`."""

from collections.abc import Sequence
from typing import Any

import click

import exact
from exact.api.limits import DEFAULT_TERMS, asks_for_a_share, check_request
from exact.cli import FAILED, options
from exact.cli.output import show
from exact.model import notation
from exact.model.choice import choose_path
from exact.model.ladder.paths import ErrorPath
from exact.model.notation import population_title, with_levels
from exact.model.problem import Problem
from exact.options import FORMATS, PATH, POPULATION
from exact.render.json_shapes import path_json
from exact.render.text import limits


@click.command("limit")
@options.takes(*POPULATION, *PATH, "quantity", "terms", *FORMATS)
def command(
    rule: str | None,
    rules: str | None,
    norm: str | None,
    ratio: str | None,
    as_json: bool,
    digits: int | None,
    **rest: Any,
) -> int:
    """Expand a population as the errors, or another parameter, vanish.

    Gives a series with exact coefficients. For two of the ladder's --rules and no --quantity, gives
    the limiting share of a stable mixture as a formula in b/c, and the range in which that holds.

    \b
    exact limit --rule gDisc --norm image-scoring --quantity lower
    exact limit --model L3 --quantity lower --vary ea --ei 0
    exact limit --rules gDisc,rDisc --norm scoring-standing
    """
    expanding = options.given({name: rest.pop(name) for name in ("quantity", "terms")})
    options.require_population(rule, norm, rest["model"])
    given = options.given(rest)
    if rules is not None and asks_for_a_share(
        rules, {"rule": rule, "norm": norm, **expanding, **given}
    ):
        return _show_shares(
            rules, str(norm), ratio, as_json, digits, with_levels(rules, norm, given)
        )
    problem = choose_path(rule, norm, {**rest, "rules": rules, "ratio": ratio})
    _show_series(problem, as_json, digits, **expanding)
    return 0


def _show_series(
    problem: Problem,
    as_json: bool,
    digits: int | None,
    quantity: str | None = None,
    terms: int = DEFAULT_TERMS,
) -> None:
    name, terms = check_request(problem, quantity, terms)
    expansions = exact.limit(quantity=name, terms=terms, model=problem, vary=problem.symbols[0])
    show(
        as_json,
        digits,
        text=lambda digits: limits.expansions_text(problem, expansions, digits),
        document=lambda digits: limits.expansions_json(problem, name, expansions, digits),
        tables=lambda: [expansions],
    )


def _show_shares(
    rules: str, norm: str, ratio: str | None, as_json: bool, digits: int | None, rest: Any
) -> int:
    path = ErrorPath.of(**rest)
    result = exact.limit_share(rules, norm, ratio=ratio, **rest)
    pair, norm = (
        notation.parse_rule_pair(rules, path.levels),
        notation.parse_norm(norm, path.levels),
    )
    header = {"parameters": path_json(path), "rules": list(pair), "norm": norm}
    show(
        as_json,
        digits,
        text=lambda digits: limits.shares_text(_title(pair, norm, path), result, digits, ratio),
        document=lambda digits: header | limits.shares_json(result, digits),
        tables=lambda: [result],
    )
    return FAILED if result.undecided else 0


def _title(rules: Sequence[str], norm: str, path: ErrorPath) -> str:
    return f"{population_title(rules, norm)}, as eps -> 0\n{path}"
