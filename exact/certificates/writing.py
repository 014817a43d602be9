"""Writing a certificate, within the limits that the checker sets."""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Unpack

from flint import fmpq_mpoly_ctx

from exact.algebra.boxes.smt import polynomial_text
from exact.algebra.numbers.decimals import check_digits
from exact.algebra.numbers.rationals import to_flint
from exact.analysis.equilibria import SolvedSite, equilibria_of
from exact.certificates.checker import (
    FORMAT,
    MAX_BYTES,
    MAX_DIGITS,
    FalseError,
    InfiniteError,
    MalformedError,
    limit,
)
from exact.certificates.ladder import of_census, of_population
from exact.certificates.models import listed, stated
from exact.certificates.standalone.kinds.equilibria import check, equilibria
from exact.certificates.standalone.models.choice import rebuild
from exact.certificates.standalone.models.system import System
from exact.display import DEFAULT_DIGITS, Json, json_of
from exact.errors import InputError, UndecidedError
from exact.files import PathLike, write_whole
from exact.model.choice import Choice, choose
from exact.model.parameters import reject_unknown
from exact.model.problem import Problem


def of_equilibria(problem: Problem, digits: int) -> Json:
    """Return a certificate of version 2 that the checker has confirmed.

    Past the checker's limits, this raises its `MalformedError`.
    """
    if problem.shares:
        raise InputError("the checker does not judge the stability of a rest point")
    subject = stated(problem)
    system = rebuild(subject["model"], subject["parameters"])
    factors = list(dict.fromkeys(_factors(system)))
    # The checker goes first, because its work has limits. Only the solver can tell a continuum.
    with suppress(FalseError, InfiniteError):
        equilibria(system, factors)
    found = equilibria_of(problem)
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


def _entry(point: SolvedSite, digits: int) -> Json:
    unknowns = zip(point.problem.unknowns, point.coordinates, strict=True)
    return {
        "unknowns": {each.name: json_of(value, digits) for each, value in unknowns},
        "quantities": {name: json_of(point.value(name), digits) for name in listed(point.problem)},
        "attracting": point.attracting,
        "stable": json_of(point.stable, digits),
    }


def certify(
    path: PathLike,
    *,
    rule: str | None = None,
    norm: str | None = None,
    census: bool = False,
    digits: int = DEFAULT_DIGITS,
    **options: Unpack[Choice],
) -> None:
    """Write what `solve` finds for a rule and norm or a `model`, or else what `census` finds.

    See docs/how-to/certificates.md.

    >>> exact.certify("l3.json", model="L3", eps="1/100")
    >>> exact.recheck("l3.json").confirmed
    True
    """
    reject_unknown(options, Choice)
    if check_digits(digits) > MAX_DIGITS:
        raise InputError(f"digits {digits} is too many; a certificate allows {MAX_DIGITS}")
    try:
        if census:
            certificate = of_census({"rule": rule, "norm": norm, **options}, digits)
        else:
            problem = choose(rule, norm, options)
            certificate = of_population(problem, digits) or of_equilibria(problem, digits)
        text = json.dumps(certificate, indent=1) + "\n"
        limit(len(text), MAX_BYTES, "the number of bytes")
    except MalformedError as error:
        raise InputError(f"this result is past the checker's limits: {error}") from None
    write_whole(path, text)
