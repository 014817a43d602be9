"""A census of the binary third-order norms at one point of a sweep."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from exact.api.third_order import model_census, model_census_entries
from exact.display import Json, json_of
from exact.errors import InputError
from exact.model.third_order.problem import ModelErrors
from exact.options import DYNAMICS


def census_at(options: Mapping[str, Any]) -> Callable[[int], Json]:
    """Return the work at a point, or refuse now whatever the census would refuse later."""
    if others := options.keys() & DYNAMICS:
        raise InputError(f"{min(others).replace('_', '-')} does not apply to third-order norms")
    return partial(_census, ModelErrors.of(**options))


def _census(errors: ModelErrors, digits: int) -> Json:
    models = model_census(**vars(errors), jobs=1)
    return dict(json_of(model_census_entries(models), digits))
