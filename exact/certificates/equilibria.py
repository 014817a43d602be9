"""The certificate of version 2: every equilibrium of any problem."""

from collections.abc import Iterator
from contextlib import suppress

from flint import fmpq_mpoly_ctx

from exact.algebra.boxes.writing import polynomial_text
from exact.algebra.numbers.rationals import to_flint
from exact.analysis.equilibria import RestPoint, rest_points
from exact.certificates.checker import FORMAT, FalseError, InfiniteError
from exact.certificates.models import listed, stated
from exact.certificates.standalone.kinds.equilibria import check, equilibria
from exact.certificates.standalone.models.choice import rebuild
from exact.certificates.standalone.models.system import System
from exact.errors import InputError, UndecidedError
from exact.model.problem import Problem
from exact.render import json_shapes
from exact.render.json_shapes import Json


def of_equilibria(problem: Problem, digits: int) -> Json:
    """One that the checker has confirmed. Past its limits, this raises its `MalformedError`."""
    if problem.shares:
        raise InputError("the checker does not judge the stability of a rest point")
    subject = stated(problem)
    system = rebuild(subject["model"], subject["parameters"])
    factors = list(dict.fromkeys(_factors(system)))
    # The checker goes first, because its work has limits. Only the solver can tell a continuum.
    with suppress(FalseError, InfiniteError):
        equilibria(system, factors)
    found = rest_points(problem)
    if found.continua:
        raise InputError("a certificate lists every equilibrium, and these form a continuum")
    certificate = {
        "format": FORMAT,
        "version": 2,
        "kind": "equilibria",
        **subject,
        "digits": digits,
        "factors": factors,
        "equilibria": [_entry(point, digits) for point in found.points],
    }
    try:
        check(certificate)
    except FalseError as error:
        raise UndecidedError(f"the checker does not confirm what solve finds: {error}") from None
    return certificate


def _factors(system: System) -> Iterator[str]:
    """Of each numerator of the flow that has several. The checker can divide, but not factor."""
    size = len(system.unknowns)
    ring = fmpq_mpoly_ctx.get(("v", size))
    for rate in system.flow:
        terms = rate.numerator.resized(size).terms
        _, factors = ring.from_dict({key: to_flint(each) for key, each in terms.items()}).factor()
        if sum(multiplicity for _, multiplicity in factors) > 1:
            yield from (polynomial_text(factor, list(system.unknowns)) for factor, _ in factors)


def _entry(point: RestPoint, digits: int) -> Json:
    unknowns = zip(point.problem.unknowns, point.coordinates, strict=True)
    return {
        "unknowns": {each.name: json_shapes.number(value, digits) for each, value in unknowns},
        "quantities": {
            name: json_shapes.optional_number(point.value(name), digits)
            for name in listed(point.problem)
        },
        "attracting": point.attracting,
        "stable": json_shapes.ranges(point.stable, digits),
    }
