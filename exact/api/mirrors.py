"""Leaving out the populations that differ from another by swapping G with B and + with −."""

from collections.abc import Iterable
from fractions import Fraction
from typing import TypeVar

from exact.analysis.ladder.mirrors import compare_with_mirror
from exact.analysis.mixtures.results import Branch, Degeneracy
from exact.api.results import Equilibrium
from exact.display import Results

_Population = TypeVar("_Population", Equilibrium, Branch, Degeneracy)


def without_mirror_images(populations: Iterable[_Population]) -> Results[_Population]:
    """One of each pair of mirror images, if the dynamics is symmetric; otherwise all.

    The one kept is the paper's: its rules are kinder to the good, or else its norm is kinder to
    cooperation. The other is dropped even if the kept one is not among `populations`.

    >>> found = exact.census()
    >>> len(found), len(exact.without_mirror_images(found))
    (108, 54)
    """
    return Results(
        population
        for population in populations
        if not getattr(population.parameters, "is_symmetric", False) or _is_kept(population)
    )


def _is_kept(population: Equilibrium | Branch | Degeneracy) -> bool:
    rules = [population.rule] if isinstance(population, Equilibrium) else population.rules
    order = compare_with_mirror(rules, population.norm)
    if order == 0 and isinstance(population, Equilibrium):
        return population.phi >= Fraction(1, 2)
    return order <= 0
