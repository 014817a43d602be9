"""Writing a certificate, within the limits that the checker sets."""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Unpack

from flint import fmpq_mpoly_ctx

from exact.algebra.boxes.smt import polynomial_text
from exact.algebra.numbers.decimals import check_digits
from exact.algebra.numbers.rationals import to_flint
from exact.analysis.equilibria import SolvedSite, equilibria_of
from exact.api.equilibria import solve
from exact.api.ladder import census as stable_populations
from exact.certificates.checker import (
    CENSUS_DIGITS,
    FORMAT,
    MAX_BYTES,
    MAX_DIGITS,
    SOLVE_DIGITS,
    FalseError,
    InfiniteError,
    MalformedError,
    check_form,
    limit,
)
from exact.certificates.models import listed, stated
from exact.certificates.standalone.kinds.equilibria import check, equilibria
from exact.certificates.standalone.models.choice import rebuild
from exact.certificates.standalone.models.system import System
from exact.display import DEFAULT_DIGITS, Json, json_of
from exact.errors import InputError, UndecidedError
from exact.files import PathLike, write_whole
from exact.model.choice import Choice, choose
from exact.model.ladder.options import Options, Parameters
from exact.model.ladder.problem import Ladder
from exact.model.parameters import reject_unknown
from exact.model.problem import Problem

# The certificates of version 1: one population on the paper's ladder, or a census.


def of_population(problem: Ladder, digits: int) -> Json:
    parameters = _stated(problem.record, census=False)
    subject = {"kind": "solve", "rule": problem.rule, "norm": problem.norm}
    return _certificate(subject, parameters, solve(model=problem), digits)


def of_census(options: dict[str, Any], digits: int) -> Json:
    parameters = _stated(Parameters.of(**options), census=True)
    return _certificate({"kind": "census"}, parameters, stable_populations(**options), digits)


def _certificate(subject: Json, parameters: Json, found: Any, digits: int) -> Json:
    certificate = {
        "format": FORMAT,
        "version": 1,
        **subject,
        "parameters": parameters,
        "digits": digits,
        "equilibria": [json_of(each, digits) for each in found],
    }
    check_form(certificate)
    return certificate


def _stated(parameters: Parameters, census: bool) -> Json:
    """The parameters as a certificate gives them: without an alpha or a beta that is 0."""
    limits = CENSUS_DIGITS if census else SOLVE_DIGITS
    levels = parameters.levels
    if levels not in limits:
        raise InputError(
            f"levels {levels} is too many for a census certificate, which allows up to "
            f"{max(limits)}; one for a rule and norm takes up to {max(SOLVE_DIGITS)}"
        )
    stated: Json = {}
    for name in ("ei", "ea", "alpha", "beta_down", "beta_up"):
        value = getattr(parameters, name)
        if value.denominator >= 10 ** limits[levels]:
            raise InputError(
                f"{name} is too long for this certificate; with {levels} levels "
                f"a numerator or denominator may have {limits[levels]} digits"
            )
        if value or name == "ei":
            stated[name] = str(value)
    return {**stated, "levels": levels}


# The certificate of version 2: every equilibrium of any problem.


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


# Writing a certificate, within the limits that the checker sets.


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
            certificate = _census({"rule": rule, "norm": norm, **options}, digits)
        elif type(problem := choose(rule, norm, options)) is Ladder and problem.scope == "paper":
            certificate = of_population(problem, digits)
        else:
            certificate = of_equilibria(problem, digits)
        text = json.dumps(certificate, indent=1) + "\n"
        limit(len(text), MAX_BYTES, "the number of bytes")
    except MalformedError as error:
        raise InputError(f"this result is past the checker's limits: {error}") from None
    write_whole(path, text)


def _census(options: dict[str, Any], digits: int) -> Json:
    given = {name: value for name, value in options.items() if value is not None}
    if given.get("mutants") == "paper":
        del given["mutants"]
    if others := given.keys() - Options.__annotations__.keys():
        raise InputError(f"{min(others)} does not apply to a certificate of the census")
    return of_census(given, digits)
