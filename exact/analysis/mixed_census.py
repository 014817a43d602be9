"""Every stable mixture of two rules."""

from functools import partial
from itertools import chain, combinations
from typing import Unpack

from exact.analysis.mirrors import compare_with_mirror
from exact.analysis.mixed_results import Branch, Degeneracy, Mixtures
from exact.analysis.mixtures import collect, search
from exact.errors import InputError
from exact.model import notation
from exact.model.parameters import PAPER_LEVELS, Options, Parameters
from exact.model.second_order import SecondOrderGame
from exact.parallel import Progress, run_tasks


def mixed_census(
    *, jobs: int | None = None, progress: Progress | None = None, **options: Unpack[Options]
) -> Mixtures:
    """What `mix` finds for every pair of rules under every norm.

    `jobs` is the number of cores, one by default. `progress(done, total)` is called as it goes.
    """
    parameters = Parameters.of(**options)
    check_mixed_census_levels(parameters.levels)
    norms = notation.all_norms(parameters.levels)
    return collect(
        chain.from_iterable(run_tasks(partial(_under, parameters), norms, jobs, progress))
    )


def check_mixed_census_levels(levels: int) -> None:
    if levels > PAPER_LEVELS:
        raise InputError(
            f"levels {levels} is too many for a mixed census, which allows {PAPER_LEVELS}"
        )


def _under(parameters: Parameters, norm: str) -> list[Branch | Degeneracy]:
    game = SecondOrderGame.at(norm, parameters)
    findings = []
    for rules in combinations(notation.all_rules(parameters.levels), 2):
        order = compare_with_mirror(rules, norm) if parameters.is_symmetric else 0
        found = list(search(game, rules, parameters)) if order <= 0 else []
        if found and order < 0:
            # The image of an empty case is empty. Others are solved again: Self has no image.
            first, second = sorted(map(notation.mirror_rule, rules))
            image = SecondOrderGame.at(notation.mirror_norm(norm), parameters)
            found += search(image, (first, second), parameters)
        findings += found
    return findings
