"""Stable populations of one rule and of two, alike, for the figures that show both."""

from collections.abc import Sequence
from typing import TypeAlias

from exact.analysis.mixtures.results import Branch, Mixtures
from exact.api.equilibria import solve
from exact.api.mixtures import mix
from exact.api.results import Equilibrium
from exact.errors import UndecidedError
from exact.model.ladder.options import Options
from exact.model.notation import all_rules, population_title

Stable: TypeAlias = Equilibrium | Branch


def rules_of(population: Stable) -> tuple[str, ...]:
    return population.rules if isinstance(population, Branch) else (population.rule,)


def with_partners(rule: str) -> list[tuple[str, ...]]:
    """The rule beside each other rule, and then alone."""
    return [*((rule, other) for other in all_rules(len(rule)) if other != rule), (rule,)]


def stable_populations(rules: Sequence[str], norm: str, model: Options) -> Sequence[Stable]:
    if len(rules) == 1:
        return [found for found in solve(rules[0], norm, **model) if found.stable]
    return decided(mix(rules, norm, **model))


def decided(mixtures: Mixtures) -> Sequence[Branch]:
    """The arcs. A figure must not show an open question as an empty space."""
    for case in mixtures.degeneracies:
        if case.kind == "undecided":
            where = f"{population_title(case.rules, case.norm)} at {case.parameters}"
            raise UndecidedError(f"{where}: {case.reason}")
    return mixtures.branches
