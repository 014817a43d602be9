"""A census of the ladder at one point of a sweep."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from exact.analysis.ladder.census import check_mixed_census_levels, mixed_census
from exact.analysis.mixtures.results import Mixtures
from exact.api.censuses import census, check_census_levels
from exact.errors import InputError
from exact.model.ladder.options import Mutants, Parameters, check_mutants
from exact.render import json_shapes
from exact.render.json_shapes import Json


def census_at(options: Mapping[str, Any], mixed: bool, mutants: Any) -> Callable[[int], Json]:
    """Return the work at a point, or refuse now whatever the census would refuse later."""
    if misplaced := options.keys() & {"ep", "er"}:
        raise InputError(f"{min(misplaced)} applies to third-order norms only")
    parameters = Parameters.of(**options)
    check_levels = check_mixed_census_levels if mixed else check_census_levels
    check_levels(parameters.levels)
    return partial(_census, parameters, mixed, check_mutants(mutants))


def _census(parameters: Parameters, mixed: bool, mutants: Mutants, digits: int) -> Json:
    options = parameters.options()
    equilibria = census(mutants=mutants, jobs=1, **options)
    mixtures = mixed_census(jobs=1, **options) if mixed else Mixtures((), ())
    return {
        "parameters": json_shapes.parameters(parameters),
        "homogeneous": [json_shapes.equilibrium(result, digits) for result in equilibria],
        **json_shapes.mixtures(mixtures, "mixed", digits),
    }
