"""`exact limit`."""

from collections.abc import Sequence
from typing import Any

import click

import exact
from exact.analysis.error_paths import ErrorPath
from exact.cli import FAILED, options
from exact.cli.output import show
from exact.model import notation
from exact.render import limits
from exact.render.text import population_title

path_options = options.stack(
    click.option("--ei-per-ea", metavar="K", help="Let ea = eps and ei = K * eps.  [default: 1]"),
    options.dynamics,
)
limit_options = options.stack(
    click.option(
        "--quantity",
        type=click.Choice(["phi", "cooperation", "lower", "upper"], case_sensitive=False),
        help="What to expand; lower and upper are the ends of the stable range.  [default: phi]",
    ),
    click.option("--terms", type=int, metavar="T", help="Non-zero terms to give.  [default: 3]"),
)


@click.command("limit")
@options.rule
@options.rules
@options.norm
@limit_options
@click.option("--ratio", metavar="B/C", help="With --rules: give the share at this b/c.")
@path_options
@options.output
def command(
    rule: str | None,
    rules: str | None,
    norm: str,
    ratio: str | None,
    as_json: bool,
    digits: int | None,
    **rest: Any,
) -> int:
    """Expand a population as the errors vanish.

    With --rule, gives a series in eps with exact coefficients. With --rules, gives the limiting
    share of a stable mixture as a formula in b/c, and the range of b/c in which that holds.

    \b
    exact limit --rule gDisc --norm image-scoring --quantity lower
    exact limit --rules gDisc,rDisc --norm scoring-standing
    """
    options.require(rule=rule if rules is None else rules, norm=norm)
    expanding = options.given({name: rest.pop(name) for name in ("quantity", "terms")})
    path = ErrorPath.of(**rest)
    header: dict[str, Any] = {"parameters": limits.path_json(path)}
    if rules is None:
        options.refuse("without --rules", ratio=ratio)
        expansions = exact.limit(str(rule), norm, **expanding, **rest)
        title = _title([expansions[0].rule], expansions[0].norm, path)
        show(
            as_json,
            digits,
            text=lambda digits: limits.expansions_text(title, expansions, digits),
            document=lambda digits: header | limits.expansions_json(expansions, digits),
        )
        return 0
    options.refuse("to --rules", rule=rule, **expanding)
    result = exact.limit_share(rules, norm, ratio=ratio, **rest)
    pair, norm = (
        notation.parse_rule_pair(rules, path.levels),
        notation.parse_norm(norm, path.levels),
    )
    header |= {"rules": list(pair), "norm": norm}
    show(
        as_json,
        digits,
        text=lambda digits: limits.shares_text(_title(pair, norm, path), result, digits),
        document=lambda digits: header | limits.shares_json(result, digits),
    )
    return FAILED if result.undecided else 0


def _title(rules: Sequence[str], norm: str, path: ErrorPath) -> str:
    return f"{population_title(rules, norm)}, as eps -> 0\n{path}"
