"""From the model that a certificate of version 2 states to its equations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...checker import MalformedError, conform
from . import equations, third_order
from .system import System

_FAMILIES = {"equations": equations.rebuild, "third-order": third_order.rebuild}


def rebuild(model: Any, parameters: Any, symbols: Sequence[str] = ()) -> System:
    """Checks the form of both. A parameter's value is a fraction, or one of `symbols`."""
    if not isinstance(model, dict):
        raise MalformedError("model must be an object")
    conform(model.get("kind"), "|".join(_FAMILIES), "model.kind")
    return _FAMILIES[model["kind"]](model, parameters, symbols)
