"""The parts of `census` and `limit` that only the ladder has."""

from collections.abc import Mapping
from typing import Any

import exact
from exact.cli import FAILED, options
from exact.cli.output import progress_bar, show
from exact.model import notation
from exact.model.game import split_rules
from exact.model.ladder.options import Mutants, Parameters
from exact.model.ladder.paths import ErrorPath, PathOptions


def show_census(mixed: bool, mutants: Mutants | None, jobs: int, **values: Any) -> int:
    from exact.api.ladder import census_entries

    parameters = Parameters.of(**values)
    mixtures = exact.Mixtures((), ())
    if mixed:
        options.refuse("to --mixed", mutants=None if mutants == "paper" else mutants)
        with progress_bar("Mixtures") as progress:
            mixtures = exact.mixed_census(jobs=jobs, progress=progress, **values)
    with progress_bar("Populations") as progress:
        found = exact.census(mutants=mutants or "paper", jobs=jobs, progress=progress, **values)

    def text(digits: int) -> str:
        from exact.render.text.ladder import census_text, mixed_census_text

        more = [mixed_census_text(mixtures, digits)] if mixed else []
        return "\n\n".join([str(parameters), census_text(found, digits), *more])

    show(found, mixtures, text=text, entries=census_entries(parameters, found, mixtures))
    return 0 if mixtures.is_decided else FAILED


def asks_for_a_share(given: Mapping[str, Any]) -> bool:
    """Return whether a limit is one for `limit_share`, which takes two of the ladder's rules."""
    return (
        {"rules", "norm"}
        <= given.keys()
        <= {"rules", "norm", "ratio", *PathOptions.__annotations__}
        and len(split_rules(given["rules"])) == 2
        and notation.hyphenated(given["norm"]) != "staying"
    )


def show_shares(rules: str, norm: str, ratio: str | None = None, **values: Any) -> int:
    from exact.render.text.ladder import shares_text

    values = notation.with_levels(rules, norm, values)
    path = ErrorPath.of(**values)
    found = exact.limit_share(rules, norm, ratio=ratio, **values)
    pair, signs = (
        notation.parse_rule_pair(rules, path.levels),
        notation.parse_norm(norm, path.levels),
    )
    title = f"{notation.population_title(pair, signs)}, as eps -> 0\n{path}"
    show(
        found,
        text=lambda digits: shares_text(title, found, digits, ratio),
        entries={"parameters": path.recorded, "rules": pair, "norm": signs, **found._entries()},
    )
    return FAILED if found.undecided else 0
