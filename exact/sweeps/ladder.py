"""A census of the ladder at one point of a sweep."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from exact.analysis.ladder.census import check_mixed_census_levels, mixed_census
from exact.analysis.mixtures.results import Mixtures
from exact.api.ladder import census, census_entries, check_census_levels
from exact.display import Json, json_of
from exact.errors import InputError
from exact.model.ladder.options import Mutants, Parameters, check_mutants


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
    return dict(json_of(census_entries(parameters, equilibria, mixtures), digits))
