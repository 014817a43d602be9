"""What every model comes to: rational functions of its unknowns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ...checker import MalformedError, conform, fraction
from ..arithmetic.functions import Function
from ..arithmetic.multivariate import Multivariate
from .formulas import NAME

RATIONAL = "0|-?[1-9][0-9]{0,999}(/[1-9][0-9]{0,999})?"
# Text that a verdict may repeat: one line, with no control characters.
LABEL = r"[^\x00-\x1f\x7f-\x9f\u2028-\u202e\ud800-\udfff]{1,500}"


class System(NamedTuple):
    """The variables are the unknowns, then `symbols`, and last b/c, which only `mutants` use.

    The domain is where each unknown is in its closed range and no bound is negative. A mutant's
    function is the residents' payoff minus its own, and is linear in b/c. `values` has every
    parameter, unknown, definition and quantity. Ranges of b/c start at `min_ratio`. The last
    three fields are for a verdict.
    """

    unknowns: dict[str, tuple[Fraction, Fraction]]
    symbols: Sequence[str]
    bounds: list[Multivariate]
    flow: list[Function]
    values: dict[str, Function]
    quantities: list[str]
    mutants: dict[str, Function]
    min_ratio: Fraction
    title: str
    rivals: str
    trusted: str


def variables(unknowns: int, symbols: Sequence[str]) -> list[Function]:
    return list(map(Function, Multivariate.variables(unknowns + len(symbols) + 1)))


def parameter_values(
    stated: Any, symbols: Sequence[str], generators: Sequence[Function]
) -> dict[str, Function]:
    """Each parameter is stated as a fraction, or as one of the symbols."""
    if not isinstance(stated, dict):
        raise MalformedError("parameters must be an object")
    free: Mapping[str, Function] = dict(zip(symbols, generators[-1 - len(symbols) :], strict=False))
    values = {}
    for name, text in stated.items():
        conform(name, NAME, "a parameter's name")
        if isinstance(text, str) and text in free:
            values[name] = free[text]
        else:
            conform(text, RATIONAL, f"parameters.{name}")
            values[name] = generators[0].constant(fraction(text))
    return values
