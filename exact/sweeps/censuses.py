"""Sweeps that take a census at each point."""

from collections.abc import Mapping
from functools import partial
from typing import Any, Literal, TypeAlias

from exact.analysis.ladder.census import check_mixed_census_levels, mixed_census
from exact.analysis.mixtures.results import Mixtures
from exact.api.censuses import census, check_census_levels, model_census
from exact.errors import InputError, quoted
from exact.model.ladder.options import Mutants, Parameters, check_mutants
from exact.model.third_order.problem import ModelErrors
from exact.options import DYNAMICS
from exact.render import json_shapes
from exact.render.text.models import model_census_json
from exact.sweeps.grid import Axes, Grid, points, refuse_idle_eps
from exact.sweeps.tasks import Plan

Kind: TypeAlias = Literal["homogeneous", "mixed", "third-order"]


def plan_censuses(grid: Grid, mixed: bool, third_order: bool, mutants: Mutants) -> Plan:
    kind = _kind(mixed, third_order, mutants)
    if others := grid.keys() - Axes.__annotations__.keys():
        raise InputError(f"a census has no parameter {quoted(min(others))}; is the model missing?")
    refuse_idle_eps(grid)
    work = [partial(_census, kind, mutants, _parameters(kind, each)) for each in points(grid)]
    return Plan({"census": kind, "mutants": mutants}, work)


def _kind(mixed: bool, third_order: bool, mutants: Mutants) -> Kind:
    if mixed and third_order:
        raise InputError("mixed does not apply to third-order norms")
    kind: Kind = "mixed" if mixed else "third-order" if third_order else "homogeneous"
    if check_mutants(mutants) != "paper" and kind != "homogeneous":
        raise InputError(f"mutants does not apply to a {kind} census")
    return kind


def _parameters(kind: Kind, options: Mapping[str, Any]) -> Parameters | ModelErrors:
    """Refuses whatever the census would, so that no sweep fails half way for its input."""
    if kind == "third-order":
        for name in options:
            if name in DYNAMICS:
                raise InputError(f"{name.replace('_', '-')} does not apply to third-order norms")
        return ModelErrors.of(**options)
    if misplaced := options.keys() & {"ep", "er"}:
        raise InputError(f"{min(misplaced)} applies to third-order norms only")
    parameters = Parameters.of(**options)
    check_levels = check_mixed_census_levels if kind == "mixed" else check_census_levels
    check_levels(parameters.levels)
    return parameters


def _census(
    kind: Kind, mutants: Mutants, parameters: Parameters | ModelErrors, digits: int
) -> json_shapes.Json:
    setting = {"parameters": json_shapes.parameters(parameters)}
    if isinstance(parameters, ModelErrors):
        models = model_census(**vars(parameters), jobs=1)
        return setting | model_census_json(models, digits)
    options = parameters.options()
    equilibria = census(mutants=mutants, jobs=1, **options)
    mixtures = mixed_census(jobs=1, **options) if kind == "mixed" else Mixtures((), ())
    return {
        **setting,
        "homogeneous": [json_shapes.equilibrium(result, digits) for result in equilibria],
        **json_shapes.mixtures(mixtures, "mixed", digits),
    }
