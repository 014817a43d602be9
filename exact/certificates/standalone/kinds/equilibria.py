"""The kind `equilibria`, of version 2: every equilibrium of any model, at given parameters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cmp_to_key
from math import prod
from typing import Any

from ...checker import (
    MAX_DIGITS,
    ZERO,
    CheckedContest,
    MalformedError,
    OrNull,
    Polynomial,
    Real,
    above,
    check_number,
    check_window,
    coefficients,
    conform,
    narrowed,
    number_shape,
    ranges_shape,
    require,
)
from ..arithmetic.functions import Function
from ..arithmetic.ideals import MAX_SOLUTIONS
from ..arithmetic.matrices import is_stable
from ..arithmetic.multivariate import Multivariate
from ..arithmetic.points import Point
from ..arithmetic.zeros import MAX_CASES, Domain
from ..models.choice import rebuild
from ..models.equations import MAX_FORMULAS
from ..models.formulas import FORMULA, evaluate
from ..models.system import LABEL, System

_SHAPE = {
    **dict.fromkeys(("format", "version", "kind", "model", "parameters", "equilibria"), object),
    "digits": range(1, MAX_DIGITS + 1),
    "factors": (FORMULA, range(MAX_CASES + 1)),
}


def check(certificate: Any) -> str:
    conform(certificate, _SHAPE, "certificate")
    system, stated = (
        rebuild(certificate["model"], certificate["parameters"]),
        certificate["equilibria"],
    )
    _check_form(system, stated)
    points = equilibria(system, certificate["factors"])
    counts = f"equilibria listed: {len(stated)}, but the equations give {len(points)}"
    require(len(stated) == len(points), counts)
    for index, (point, entry) in enumerate(zip(points, stated, strict=True), 1):
        _check_equilibrium(system, point, entry, certificate["digits"], f"equilibrium {index}")
    setting = ", ".join(map(" = ".join, sorted(certificate["parameters"].items())))
    return (
        f"Confirmed: {system.title}{setting and ', at '}{setting}.\n"
        f"Equilibria: {len(stated)}, and none is left out.\n"
        f"For each: {', '.join([*system.unknowns, *system.quantities])}, attraction, "
        f"and the range of b/c > {system.min_ratio}\nagainst {system.rivals}.\n"
        f"Taken on trust: {system.trusted}."
    )


def equilibria(system: System, hints: Sequence[str]) -> list[Point]:
    """By rising first unknown, then by the second, and so on.

    `hints` are said to be factors of the flow. They only save work, and none is believed.
    """
    size, unknowns = len(system.unknowns), {name: system.values[name] for name in system.unknowns}
    factors = [evaluate(hint, unknowns, "a factor").numerator.resized(size) for hint in hints]
    if any(factor.degree < 1 for factor in factors):
        raise MalformedError("a factor must not be constant")
    products = [list(_split(rate.numerator.resized(size), factors)) for rate in system.flow]
    for index, factor in enumerate(factors, 1):
        require(any(factor in each for each in products), f"factor {index} is none of the flow")
    domain = Domain(
        list(system.unknowns.values()),
        [bound.resized(size) for bound in system.bounds],
        [divisor.resized(size) for rate in system.flow for divisor in rate.divisors],
    )
    return sorted(domain.zeros(products), key=cmp_to_key(Point.order))


def _split(polynomial: Multivariate, factors: Sequence[Multivariate]) -> Iterator[Multivariate]:
    """Those factors that divide it, and then what is left."""
    for factor in factors if polynomial else ():
        degree = polynomial.degree
        while (quotient := polynomial.divided_by(factor)) is not None:
            polynomial = quotient
        if polynomial.degree < degree:
            yield factor
    yield polynomial


def _check_equilibrium(system: System, at: Point, stated: Any, digits: int, name: str) -> None:
    for key, number in (stated["unknowns"] | stated["quantities"]).items():
        value, what = at.value(system.values[key]), f"{name}: {key}"
        require((value is None) == (number is None), f"{what} has {'a' if value else 'no'} value")
        if value:
            check_number(at, value, number, digits, what)
    attracts = _attracts_on_a_line if len(system.unknowns) == 1 else _attracts
    require(stated["attracting"] == attracts(system, at), f"{name}: attracting is wrong")
    contests = (_contest(at, *each) for each in system.mutants.items())
    window = narrowed(at, above(system.min_ratio), contests)
    check_window(at, window, stated["stable"], digits, f"{name}: stable")


def _contest(at: Point, mutant: str, advantage: Function) -> CheckedContest:
    """A mutant whose payoff has no value is not beaten."""
    if not all(map(at.sign_of, advantage.divisors)):
        return CheckedContest(mutant, ZERO, ZERO, 0)
    margin = advantage.numerator.scaled(at.sign_of(advantage.denominator))
    benefit, at_zero = at.real(margin.derivative(margin.size - 1)), at.real(margin)
    return CheckedContest(mutant, benefit, ZERO - at_zero, at.sign(benefit))


def _attracts_on_a_line(system: System, at: Point) -> bool:
    """Whether the flow points here from each side within the range, even at a multiple root."""
    (rate,), ((name, (lower, upper)),) = system.flow, system.unknowns.items()
    if not rate.numerator:  # Bounds may leave single points of a flow that is 0 everywhere.
        return False
    slope, order = rate.numerator.derivative(0), 1
    while not (right := at.sign_of(slope) * at.sign_of(rate.denominator)):
        slope, order = slope.derivative(0), order + 1
    left, x = -right if order % 2 else right, system.values[name].numerator
    at_lower, at_upper = (not at.sign_of(x - x.constant(end)) for end in (lower, upper))
    return (at_lower or left > 0) and (at_upper or right < 0)


def _attracts(system: System, at: Point) -> bool | None:
    """From the Jacobian, times the size of the product of the flow's denominators."""
    signs = [at.sign_of(rate.denominator) for rate in system.flow]
    sizes = [
        at.real(rate.denominator.scaled(s)) for rate, s in zip(system.flow, signs, strict=True)
    ]
    rows = []
    for index, rate in enumerate(system.flow):
        scale = prod(sizes[:index] + sizes[index + 1 :], start=Real(signs[index]))
        rows.append([at.real(rate.numerator.derivative(i)) * scale for i in range(len(signs))])
    return is_stable(at, rows)


def _check_form(system: System, stated: Any) -> None:
    number = number_shape(MAX_SOLUTIONS)
    shape = {
        "unknowns": dict.fromkeys(system.unknowns, number),
        "quantities": dict.fromkeys(system.quantities, OrNull(number)),
        "attracting": OrNull(bool),
        "stable": ranges_shape(number, LABEL, MAX_FORMULAS),
    }
    conform(stated, (shape, range(MAX_CASES * MAX_SOLUTIONS + 1)), "equilibria")
    for entry in stated:
        ends = [window[end] for window in entry["stable"] for end in ("lower", "upper")]
        for each in filter(
            None, [*entry["unknowns"].values(), *entry["quantities"].values(), *ends]
        ):
            Polynomial(coefficients(each)).check_weight()
