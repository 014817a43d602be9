"""Every stable population of one rule."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, product
from typing import Unpack

from exact.algebra.polynomials import X
from exact.algebra.ranges import solve_inequalities
from exact.algebra.rationals import to_flint
from exact.algebra.roots import UNIT_INTERVAL, Root, real_roots
from exact.analysis.homogeneous import deciding, describe
from exact.analysis.results import Equilibrium
from exact.errors import InputError
from exact.model import notation
from exact.model.parameters import MAX_LEVELS, Options, Parameters
from exact.model.resident import Mutants, Resident, check_mutants, mutants_of
from exact.model.second_order import SecondOrderGame, dynamics_of
from exact.parallel import Progress, run_tasks

MAX_CENSUS_LEVELS = 6
# The paper's census is then one task, which ends before a second process could start.
_NORMS_PER_TASK = 64


def census(
    *,
    mutants: Mutants = "paper",
    jobs: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[Options],
) -> list[Equilibrium]:
    """Every equilibrium, over all rules and norms, that is strict Nash for some b/c > 1.

    `mutants` is as in `solve`. `jobs` is the number of processes, and `progress` is called with
    the number of tasks done and their total.
    """
    parameters = Parameters.of(**options)
    check_census_levels(parameters.levels)
    norms = notation.all_norms(parameters.levels)
    tasks = [norms[at : at + _NORMS_PER_TASK] for at in range(0, len(norms), _NORMS_PER_TASK)]
    search = partial(_stable_under, parameters, check_mutants(mutants))
    found = chain.from_iterable(run_tasks(search, tasks, jobs, progress))
    return sorted(found, key=lambda equilibrium: equilibrium.rule)


def check_census_levels(levels: int) -> None:
    if levels > MAX_CENSUS_LEVELS:
        raise InputError(
            f"levels {levels} is too many for a census, which allows up to {MAX_CENSUS_LEVELS}; "
            f"`exact solve` takes up to {MAX_LEVELS}"
        )


def _stable_under(parameters: Parameters, mutants: Mutants, norms: list[str]) -> list[Equilibrium]:
    errors = to_flint(parameters.ei), to_flint(parameters.ea)
    dynamics = dynamics_of(parameters)
    rivals = {rule: _likeliest_first(rule, mutants) for rule in notation.all_rules(dynamics.levels)}
    # The equation depends on the rule and norm only through w, which many pairs share.
    roots_by_w: dict[str, list[Root]] = {}
    found = []
    for norm in norms:
        game = SecondOrderGame(norm, *errors, dynamics)
        for rule in _candidates(game):
            w = str(game.w(rule))  # FLINT's rationals are slow to hash.
            if w not in roots_by_w:
                roots_by_w[w] = real_roots(Resident(game, rule, X).fixed_point, UNIT_INTERVAL)
            for root in roots_by_w[w]:
                inequalities = deciding(game, rule, root, rivals[rule])
                if solve_inequalities(inequalities, root):
                    resident = Resident(game, rule, X)
                    found.append(describe(resident, parameters, root, inequalities, mutants))
    return found


def _candidates(game: SecondOrderGame) -> Iterator[str]:
    """The rules that help only where that changes the chance of +.

    Any other rule does no better than the mutant that withholds such help: it is assessed
    alike, so it receives as much, and it gives no more.
    """
    actions = ("D" if ignored else "CD" for ignored in game.ignores_action())
    return map("".join, product(*actions))


def _likeliest_first(rule: str, mutants: Mutants) -> list[str]:
    """Most residents fall to a mutant that differs in one place, and by helping less."""
    return sorted(
        mutants_of(rule, mutants),
        key=lambda mutant: (
            0 if "/" in mutant else sum(map(str.__ne__, mutant, rule)),
            mutant.count("C"),
        ),
    )
