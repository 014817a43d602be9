"""The certificates of version 1: one population on the paper's ladder, or a census."""

from typing import Any

from exact.api.equilibria import solve
from exact.api.ladder import census as stable_populations
from exact.certificates.checker import (
    CENSUS_DIGITS,
    FORMAT,
    SOLVE_DIGITS,
    check_form,
)
from exact.display import Json, json_of
from exact.errors import InputError
from exact.model.ladder.options import Options, Parameters
from exact.model.ladder.problem import Ladder
from exact.model.problem import Problem


def of_population(problem: Problem, digits: int) -> Json | None:
    """Return the certificate of a population, or None if it is not one of the paper's."""
    if type(problem) is not Ladder or problem.scope != "paper":
        return None
    parameters = _stated(problem.record, census=False)
    subject = {"kind": "solve", "rule": problem.rule, "norm": problem.norm}
    return _certificate(subject, parameters, solve(model=problem), digits)


def of_census(options: dict[str, Any], digits: int) -> Json:
    given = {name: value for name, value in options.items() if value is not None}
    if given.get("mutants") == "paper":
        del given["mutants"]
    if others := given.keys() - Options.__annotations__.keys():
        raise InputError(f"{min(others)} does not apply to a certificate of the census")
    parameters = _stated(Parameters.of(**given), census=True)
    return _certificate({"kind": "census"}, parameters, stable_populations(**given), digits)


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
    """Return the parameters as a certificate gives them, without an alpha or a beta that is 0."""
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
