"""Every stable mixture of two rules."""

from functools import lru_cache, partial
from itertools import chain, combinations
from typing import Unpack

from exact.analysis.ladder.mirrors import compare_with_mirror
from exact.analysis.ladder.mixture import LadderMixture
from exact.analysis.ladder.pairs import search, wasteful_rules
from exact.analysis.mixtures.branches import Chart
from exact.analysis.mixtures.results import Branch, Degeneracy, Mixtures, collect
from exact.errors import InputError
from exact.model import notation
from exact.model.ladder.donation import LadderDonation
from exact.model.ladder.options import PAPER_LEVELS, Options, Parameters
from exact.parallel import Progress, run_tasks


def mixed_census(
    *, jobs: int | None = None, progress: Progress | None = None, **options: Unpack[Options]
) -> Mixtures:
    """Return what `mix` finds for every pair of rules under every norm.

    `jobs` is the number of cores, one by default. `progress(done, total)` is called as it goes.

    >>> found = exact.mixed_census(levels=2)
    >>> len(found.branches), found.is_decided
    (0, True)
    """
    parameters = Parameters.of(**options)
    check_mixed_census_levels(parameters.levels)
    pairs = list(combinations(notation.all_rules(parameters.levels), 2))
    found = run_tasks(partial(_under_every_norm, parameters), pairs, jobs, progress)
    return collect(chain.from_iterable(found))


def check_mixed_census_levels(levels: int) -> None:
    if levels > PAPER_LEVELS:
        raise InputError(
            f"levels {levels} is too many for a mixed census, which allows {PAPER_LEVELS}"
        )


@lru_cache(1)
def _games(parameters: Parameters) -> dict[str, tuple[LadderDonation, set[str]]]:
    """Return each norm's game and wasteful rules, which are the same for every pair of rules."""
    games = (LadderDonation.at(norm, parameters) for norm in notation.all_norms(parameters.levels))
    return {game.norm: (game, wasteful_rules(game)) for game in games}


def _under_every_norm(parameters: Parameters, rules: tuple[str, str]) -> list[Branch | Degeneracy]:
    found: list[Branch | Degeneracy] = []
    shared: dict[str, list[Chart[LadderMixture]]] = {}
    for norm, (game, wasteful) in _games(parameters).items():
        if wasteful.intersection(rules):
            continue
        order = compare_with_mirror(rules, norm) if parameters.is_symmetric else 0
        if order > 0:
            continue
        findings = list(
            search(
                game, rules, {"norm": norm, "parameters": parameters}, shared, with_images=order < 0
            )
        )
        if order < 0 and any(isinstance(each, Degeneracy) for each in findings):
            # A degeneracy is put in words, which have no image, so the image is solved afresh.
            findings = [each for each in findings if (each.rules, each.norm) == (rules, norm)]
            first, second = sorted(map(notation.mirror_rule, rules))
            image = LadderDonation.at(notation.mirror_norm(norm), parameters)
            findings += search(
                image, (first, second), {"norm": image.norm, "parameters": parameters}, {}
            )
        found += findings
    return found
