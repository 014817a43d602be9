"""The two classes of equilibria that `Equilibrium` has taken in.

Calling one makes an `Equilibrium`, and `isinstance` tells which model an equilibrium is of.
"""

from fractions import Fraction
from typing import Any

from exact.algebra.numbers.number import Algebraic
from exact.algebra.ranges import Range
from exact.analysis.contests import Contest
from exact.api.results import Equilibrium, Ties
from exact.model.donation import distribution_of


class _KindOfEquilibrium(type):
    def __instancecheck__(cls, value: object) -> bool:
        if not isinstance(value, Equilibrium) or value.rule is not None:
            return False
        return (value.model is not None) == (cls is ModelEquilibrium)


class Solution(Equilibrium, metaclass=_KindOfEquilibrium):
    """An `Equilibrium` of a user's equations, or of observers.

    >>> isinstance(exact.solve(norm="shunning", empathy=0)[0], exact.Solution)
    True
    """

    def __new__(
        cls,
        unknowns: dict[str, Algebraic],
        quantities: dict[str, Algebraic | None],
        attracting: bool | None,
        stable: tuple[Range, ...],
        definitions: dict[str, Algebraic | None],
        contests: tuple[Contest, ...],
        ties: Ties = (),
        parameters: dict[str, Fraction] | None = None,
    ) -> Any:
        return Equilibrium(
            distribution={},
            cooperation=(definitions | unknowns | quantities).get("cooperation"),
            attracting=attracting,
            stable=stable,
            parameters=parameters or {},
            phi=unknowns.get("phi"),
            mutants=None,
            unknowns=unknowns,
            quantities=quantities,
            definitions=definitions,
            _rivalry=(contests, ties),
        )


class ModelEquilibrium(Equilibrium, metaclass=_KindOfEquilibrium):
    """An `Equilibrium` of a third-order model.

    >>> isinstance(exact.solve(model="L3")[0], exact.ModelEquilibrium)
    True
    """

    def __new__(
        cls,
        distribution: dict[str, Algebraic],
        cooperation: Algebraic,
        attracting: bool | None,
        stable: tuple[Range, ...],
        model: Any,
        errors: Any,
        contests: tuple[Contest, ...],
        ties: Ties = (),
        parameters: dict[str, Fraction] | None = None,
    ) -> Any:
        *unknowns, last = zip(
            distribution_of(model.reputations).values(), distribution.values(), strict=True
        )
        return Equilibrium(
            distribution=distribution,
            cooperation=cooperation,
            attracting=attracting,
            stable=stable,
            parameters=parameters or {},
            mutants=None,
            unknowns=dict(unknowns),
            quantities=dict([last], cooperation=cooperation),
            model=model,
            errors=errors,
            _rivalry=(contests, ties),
        )


def upgraded(state: dict[str, Any]) -> dict[str, Any]:
    """Return the state of an `Equilibrium`, given that of any class that it has taken in."""
    if "restoring" in state:
        return state
    if "phi" not in state:
        return dict(vars((ModelEquilibrium if "model" in state else Solution)(**state)))
    fields = {name: value for name, value in state.items() if name != "contests"}
    shares = {f"p_{name}": share for name, share in state["distribution"].items()}
    quantities = {**shares, "cooperation": state["cooperation"]}
    return vars(Equilibrium(**fields, unknowns={"phi": state["phi"]}, quantities=quantities))
