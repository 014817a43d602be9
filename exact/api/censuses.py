"""Every stable population of one rule, on the ladder and among binary third-order models."""

from collections.abc import Iterable
from functools import partial
from itertools import chain, product
from typing import Unpack

from exact.algebra.numbers.rationals import RationalLike
from exact.analysis.equilibria import stable_among
from exact.api.results import Equilibrium, result_of
from exact.display import Results
from exact.errors import InputError
from exact.model import notation
from exact.model.ladder import problem as ladder
from exact.model.ladder.options import Mutants, Options, Parameters, check_mutants
from exact.model.third_order import problem as third_order
from exact.model.third_order.problem import ModelErrors
from exact.model.third_order.tables import Model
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
) -> Results[Equilibrium]:
    """Every equilibrium, over all rules and norms, that is strict Nash for some b/c > 1.

    `mutants` is as in `solve`. `jobs` is the number of processes, and `progress` is called with
    the number of tasks done and their total.

    >>> found = exact.census(levels=2, eps="1/100")
    >>> [(each.rule, each.norm) for each in found if each.cooperation > 0.9]
    [('CD', '+-,++'), ('CD', '+-,-+'), ('DC', '+-,-+'), ('DC', '--,-+')]
    """
    parameters = Parameters.of(**options)
    check_census_levels(parameters.levels)
    norms = notation.all_norms(parameters.levels)
    tasks = [norms[at : at + _NORMS_PER_TASK] for at in range(0, len(norms), _NORMS_PER_TASK)]
    search = partial(_stable_on_the_ladder, parameters, check_mutants(mutants))
    found = chain.from_iterable(run_tasks(search, tasks, jobs, progress))
    return Results(sorted(found, key=lambda equilibrium: equilibrium.rule))


def check_census_levels(levels: int) -> None:
    if levels > MAX_CENSUS_LEVELS:
        raise InputError(
            f"levels {levels} is too many for a census, which allows up to {MAX_CENSUS_LEVELS}; "
            f"`exact solve` takes up to {notation.MAX_LEVELS}"
        )


def _stable_on_the_ladder(
    values: Parameters, mutants: Mutants, norms: list[str]
) -> list[Equilibrium]:
    return list(map(result_of, stable_among(ladder.cases(norms, values, mutants))))


def model_census(
    *,
    eps: RationalLike | None = None,
    ei: RationalLike | None = None,
    ea: RationalLike | None = None,
    ep: RationalLike | None = None,
    er: RationalLike | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Results[Equilibrium]:
    """The equilibria of binary third-order models that are strict Nash for some b/c > 1.

    >>> len(exact.model_census(eps="1/100"))
    412
    """
    search = partial(_stable_models, ModelErrors.of(eps, ei, ea, ep, er))
    norms = [Model.of("GB", "DDDD", "".join(verdicts)) for verdicts in product("GB", repeat=8)]
    place = {norm.assessment: index for index, norm in enumerate(norms)}
    # A norm shares a task with its mirror image, which spares nearly half of the work.
    mirrors = ((index, place[norm.mirror().assessment]) for index, norm in enumerate(norms))
    tasks = [[norms[at] for at in sorted({one, other})] for one, other in mirrors if one <= other]
    found = chain.from_iterable(run_tasks(search, tasks, jobs, progress))
    return Results(sorted(found, key=lambda each: (each.model.rule, place[each.model.assessment])))


def without_relabellings(equilibria: Iterable[Equilibrium]) -> list[Equilibrium]:
    """Of two binary models that differ by swapping G with B, the one where G is commoner."""
    return [equilibrium for equilibrium in equilibria if _is_kept(equilibrium)]


def _is_kept(equilibrium: Equilibrium) -> bool:
    good, bad = equilibrium.distribution.values()
    if good != bad:
        return good > bad
    model, image = equilibrium.model, equilibrium.model.mirror()
    return (model.rule, model.assessment) <= (image.rule, image.assessment)


def _stable_models(errors: ModelErrors, norms: list[Model]) -> list[Equilibrium]:
    cases = chain.from_iterable(third_order.cases(norm, errors) for norm in norms)
    return list(map(result_of, stable_among(cases)))
