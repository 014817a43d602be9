"""Every stable population among the 4,096 deterministic third-order models on G and B."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import chain, product

from exact.algebra.ranges import solve_inequalities
from exact.algebra.rationals import RationalLike
from exact.analysis.models import describe, inequalities, rest_points
from exact.analysis.results import ModelEquilibrium
from exact.model.model_files import binary_model
from exact.model.notation import all_rules
from exact.model.third_order import ModelErrors, ThirdOrderGame
from exact.parallel import Progress, run_tasks


def model_census(
    *,
    eps: RationalLike | None = None,
    ei: RationalLike | None = None,
    ea: RationalLike | None = None,
    ep: RationalLike | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> list[ModelEquilibrium]:
    """The equilibria of binary third-order models that are strict Nash for some b/c > 1."""
    search = partial(_stable_under, ModelErrors.of(eps, ei, ea, ep))
    assessments = list(map("".join, product("GB", repeat=8)))
    found = chain.from_iterable(run_tasks(search, assessments, jobs, progress))
    return sorted(found, key=lambda equilibrium: equilibrium.model.rule)


def without_relabellings(equilibria: Iterable[ModelEquilibrium]) -> list[ModelEquilibrium]:
    """Of two binary models that differ by swapping G with B, the one where G is commoner."""
    return [equilibrium for equilibrium in equilibria if _is_kept(equilibrium)]


def _is_kept(equilibrium: ModelEquilibrium) -> bool:
    good, bad = equilibrium.distribution.values()
    if good != bad:
        return good > bad
    model, image = equilibrium.model, equilibrium.model.mirror()
    return (model.rule, model.assessment) <= (image.rule, image.assessment)


def _stable_under(errors: ModelErrors, assessments: str) -> list[ModelEquilibrium]:
    norm = binary_model("DDDD", assessments)
    game = ThirdOrderGame(norm, errors)
    return [
        describe(replace(norm, rule=rule), errors, game, rest)
        for rule in map("/".join, product(all_rules(2), repeat=2))
        for rest in rest_points(game, rule)
        if solve_inequalities(inequalities(game, rule, rest.shares), rest.point)
    ]
