"""A model that is stated as formulas."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ...checker import MalformedError, OrNull, conform, fraction
from ..arithmetic.functions import Function
from .formulas import FORMULA, NAME, evaluate
from .system import LABEL, RATIONAL, System, parameter_values, variables

MAX_UNKNOWNS, MAX_FORMULAS = 6, 500
_COUNTS = range(MAX_FORMULAS + 1)
_UNKNOWN = {"name": NAME, "between": (RATIONAL, range(2, 3)), "flow": FORMULA}
_SHAPE = {
    "kind": "equations",
    "min_ratio": RATIONAL,
    "derived_from": OrNull(LABEL),
    "unknowns": (_UNKNOWN, range(1, MAX_UNKNOWNS + 1)),
    "bounds": (FORMULA, _COUNTS),
    **dict.fromkeys(
        ("definitions", "quantities", "mutants"), ({"name": LABEL, "formula": FORMULA}, _COUNTS)
    ),
}


def rebuild(model: Any, parameters: Any, symbols: Sequence[str]) -> System:
    conform(model, _SHAPE, "model")
    generators = variables(len(model["unknowns"]), symbols)
    values, ratio = parameter_values(parameters, symbols, generators), len(generators) - 1
    if model["mutants"]:
        _declare(values, "r", generators[ratio])

    def worked(text: str, where: str, *, in_ratio: int = 0) -> Function:
        function = evaluate(text, values, where)
        degree = max((monomial[ratio] for monomial in function.numerator.terms), default=0)
        if degree > in_ratio or any(divisor.uses(ratio) for divisor in function.divisors):
            raise MalformedError(f"{where} must {'be linear in' if in_ratio else 'not use'} r")
        return function

    unknowns = {}
    for entry, variable in zip(model["unknowns"], generators, strict=False):
        _declare(values, entry["name"], variable)
        lower, upper = unknowns[entry["name"]] = _ends(*entry["between"])
        if lower >= upper:
            raise MalformedError(f"the range of {entry['name']} must rise")
    for table, degree in (("definitions", 1), ("quantities", 0)):
        for entry in model[table]:
            value = worked(entry["formula"], f"{table}.{entry['name']}", in_ratio=degree)
            _declare(values, entry["name"], value)
    mutants: dict[str, Function] = {}
    for entry in model["mutants"]:
        advantage = worked(entry["formula"], f"mutants.{entry['name']}", in_ratio=1)
        _declare(mutants, entry["name"], advantage)
    bounds = [worked(text, "a bound") for text in model["bounds"]]
    if any(bound.divisors for bound in bounds):
        raise MalformedError("a bound must be a polynomial")
    source = model["derived_from"]
    return System(
        unknowns,
        symbols,
        bounds=[bound.numerator for bound in bounds],
        flow=[worked(entry["flow"], f"flow.{entry['name']}") for entry in model["unknowns"]],
        values=values,
        quantities=[entry["name"] for entry in model["quantities"]],
        mutants=mutants,
        min_ratio=fraction(model["min_ratio"]),
        title=f"the equations for {', '.join(unknowns)}",
        rivals=f"the mutants in the file, which number {len(mutants)}",
        trusted="the formulas in the file are the model that is meant"
        if source is None
        else f"the formulas in the file, which a program derived, are those of {source}",
    )


def _ends(lower: str, upper: str) -> tuple[Fraction, Fraction]:
    return fraction(lower), fraction(upper)


def _declare(table: dict[str, Function], name: str, value: Function) -> None:
    if name in table:
        raise MalformedError(f"the model declares {name} twice")
    table[name] = value
