"""Observers without a file: a named norm, with empathy, disagreement or an institution."""

from collections.abc import Collection
from functools import cache
from typing import TypedDict

from exact.algebra.numbers.rationals import RationalLike
from exact.errors import InputError
from exact.model import notation
from exact.model.observers.problem import Observed
from exact.model.observers.tables import OBSERVER_PARAMETERS as OBSERVER_PARAMETERS
from exact.model.observers.tables import Observers, norm_name


class ObserverOptions(TypedDict, total=False):
    """Each makes a norm on two reputations a model of observers (docs/how-to/observers.md).

    `institution` is a quorum and a number of members, as in "2/3".
    """

    empathy: RationalLike | None
    disagreement: RationalLike | None
    institution: str | None


OBSERVER_OPTIONS = tuple(ObserverOptions.__annotations__)
_PUBLIC = {
    "empathy": {"default": 1, "between": [0, 1], "latex": "E"},
    "disagreement": {"default": 0, "between": [0, 1], "latex": r"\lambda"},
}


def named_observers(rule: str, norm: str, given: Collection[str], institution: object) -> Observed:
    """`given` names the parameters that have a value."""
    chosen = [name for name in OBSERVER_PARAMETERS if name in given]
    if len(both := chosen + ["institution"] * (institution is not None)) > 1:
        raise InputError(f"give {both[0]} or {both[1]}, and not both")
    letters = notation.parse_rule(rule, 2)
    name = norm_name(norm)
    title = f"{notation.rule_name(letters)} under {name}"
    if institution is None:
        return Observed.of(with_parameter(name, *chosen), letters, title)
    model = Observers.of(norm=name, institution=institution)
    title += ", by a vote of {quorum} in {members}".format(**model.tables()["institution"])
    return Observed.of(model, letters, title)


@cache
def with_parameter(norm: str, parameter: str | None = None) -> Observers:
    """Without a parameter, reputations are public."""
    if parameter is None:
        return Observers.of(norm=norm)
    formula, declared = OBSERVER_PARAMETERS[parameter], {parameter: _PUBLIC[parameter]}
    return Observers.of(norm=norm, disagreement=formula, parameters=declared)
