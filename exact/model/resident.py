"""The equations of a population of one rule (docs/model.md, definitions 5 to 7)."""

from collections.abc import Iterable, Iterator
from typing import Literal, TypeAlias, get_args

from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import Inequality
from exact.errors import InputError, quoted
from exact.model import notation
from exact.model.game import Population, homogeneous
from exact.model.second_order import SecondOrderGame

Mutants: TypeAlias = Literal["paper", "all"]


class Resident:
    """The equations of a population of one rule, with `x` standing for its Φ."""

    def __init__(self, game: SecondOrderGame, rule: str, x: Element) -> None:
        self.game, self.rule, self.x = game, rule, x
        self.w = game.w(rule)
        self.reputations = game.dynamics.distribution(Quotient(x))
        self.population: Population = homogeneous(game, rule, self.reputations)

    @property
    def f(self) -> Quotient:
        return self.game.phi(self.rule, self.reputations)

    @property
    def fixed_point(self) -> Element:
        """f(x) − x, times a denominator that is positive on [0, 1]."""
        return (self.f - self.x).numerator

    def inequalities(self, mutants: Mutants = "paper") -> Iterator[Inequality]:
        return map(self.population.repels, mutants_of(self.rule, mutants))

    def repels_self(self) -> Inequality:
        return self.population.repels(notation.self_rule(self.game.levels), notation.SELF)

    def repels_at_equilibrium(self, mutant: str) -> Inequality:
        """`population.repels` where x = f(x), with a plain 0 for a benefit that must vanish there.

        A mutant is helped as often as a resident if it is assessed like one, or if residents
        treat everyone alike. No ball could show that the difference is exactly zero.
        """
        game, population = self.game, self.population
        assessed_alike = all(game.w(row) == self.w for row in mutant.split("/"))
        if not assessed_alike and len(set(self.rule)) > 1:
            return population.repels(mutant)
        donors = self.reputations
        if "/" in mutant and not assessed_alike:
            donors = game.reputation(mutant, self.reputations)
        given = game.psi(mutant, donors, self.reputations)
        return Inequality(mutant, Quotient(0), population.resident_payoff.given - given)


def check_mutants(mutants: Mutants) -> Mutants:
    if mutants not in get_args(Mutants):
        raise InputError(f"mutants {quoted(mutants)} must be paper or all")
    return mutants


def mutants_of(rule: str, mutants: Mutants) -> Iterable[str]:
    """The rules that a resident must beat."""
    if check_mutants(mutants) == "paper":
        return (other for other in notation.all_rules(len(rule)) if other != rule)
    # Beating these is the same as beating all 2^(K²) − 1; see docs/third-order.md.
    return notation.one_context_deviations(rule, len(rule))
