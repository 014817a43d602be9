"""The donation game and its payoffs, for any way of assigning reputations.

Definitions 2, 6 and 7 of docs/theory/model.md.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cache, cached_property, reduce
from operator import mul
from typing import NamedTuple, TypeAlias

from exact.algebra.quotient import Element, Quotient, Shares, dot, total
from exact.algebra.ranges import Inequality
from exact.model.game import COOPERATION
from exact.model.notation import Rule, reputation_names
from exact.model.problem import Quantity, State

# The stationary distribution of a Markov chain, by the Markov chain tree theorem.
#
# A state's weight is the sum, over the spanning trees directed toward it, of the product of the
# rates on the tree's edges. That needs no division and no subtraction, so it works in any ring,
# and it is unchanged when all rates are scaled alike.


Edge: TypeAlias = tuple[int, int]
Tree: TypeAlias = tuple[Edge, ...]


def stationary(rates: Mapping[Edge, Element], states: int) -> Shares:
    """Return a chain's stationary distribution.

    `rates[source, target]` is the rate of each possible move between different states.
    """
    weights = [
        total([tree_weight(tree, rates) for tree in trees])
        for trees in spanning_trees(tuple(rates), states)
    ]
    return Shares(weights, total(weights))


def tree_weight(tree: Tree, rates: Mapping[Edge, Element]) -> Element:
    return reduce(mul, map(rates.__getitem__, tree))


@cache
def spanning_trees(edges: tuple[Edge, ...], states: int) -> tuple[tuple[Tree, ...], ...]:
    """Return, for each state, the trees directed toward it."""
    return tuple(_trees_toward(root, edges, states) for root in range(states))


def _trees_toward(root: int, edges: tuple[Edge, ...], states: int) -> tuple[Tree, ...]:
    """Return every other state takes one edge out, and none may close a cycle."""
    forests: list[Tree] = [()]
    for state in range(states):
        if state != root:
            forests = [
                (*forest, (source, target))
                for forest in forests
                for source, target in edges
                if source == state and _end_of_path(forest, target) != source
            ]
    return tuple(forests)


def _end_of_path(forest: Tree, state: int) -> int:
    step = dict(forest)
    while state in step:
        state = step[state]
    return state


# The donation game and its payoffs, for any way of assigning reputations.


class Donation(ABC):
    """The donation game at given errors, with some way to assign the donor's next reputation."""

    def __init__(self, levels: int, ei: Element) -> None:
        self.levels = levels
        self._realised = {"C": 1 - ei, "D": 0}

    def zeta(self, row: str) -> list[Element]:
        """Return ζ, the chance of really cooperating with a recipient of each reputation."""
        return [self._realised[action] for action in row]

    def psi(self, rule: str, donors: Shares, recipients: Shares) -> Quotient:
        """Return Ψ, the chance that a random one of these donors helps one of these recipients."""
        table = Rule.of(rule)
        if not table.looks_at_donor:
            return recipients.mean(self.zeta(rule))
        by_donor = [dot(recipients.weights, self.zeta(row)) for row in table.rows]
        return Quotient(dot(donors.weights, by_donor), donors.total * recipients.total)

    @abstractmethod
    def reputation(self, rule: str, recipients: Shares) -> Shares:
        """Return the long-run reputation of a player who follows `rule` among these recipients."""

    def payoff(self, population: "Population", rule: str, reputations: Shares) -> "Payoff":
        """Return what a player with this rule and these reputations earns among the population."""
        given = self.psi(rule, reputations, population.everyone)
        return Payoff(population.help_toward(reputations), given)


class Group(NamedTuple):
    """The residents who follow one rule."""

    share: Element
    rule: str
    reputations: Shares


class Payoff(NamedTuple):
    """The payoff per round is b · received − c · given."""

    received: Quotient
    given: Quotient

    def exceeds(self, other: "Payoff", label: str) -> Inequality:
        """Return the condition on b/c under which this payoff is the larger."""
        return Inequality(label, self.received - other.received, self.given - other.given)


class Population:
    """Residents at an equilibrium of reputations. `everyone` is their joint distribution."""

    def __init__(self, game: Donation, groups: Sequence[Group], everyone: Shares) -> None:
        self.game, self.groups, self.everyone = game, groups, everyone
        self.resident_payoff = self.payoff(groups[0].rule, groups[0].reputations)

    def under(self, game: Donation) -> "Population":
        """Return the same residents in a game that differs only in how it treats mutants."""
        return self if game is self.game else Population(game, self.groups, self.everyone)

    def help_toward(self, recipients: Shares) -> Quotient:
        """Return the chance that a random resident helps one of these recipients."""
        if len(self.groups) == 1:
            return self.game.psi(self.groups[0].rule, self.everyone, recipients)
        chance: Quotient = total(
            [self.game.psi(rule, own, recipients) * share for share, rule, own in self.groups]
        )
        return chance

    @property
    def cooperation(self) -> Quotient:
        return self.help_toward(self.everyone)

    def payoff(self, rule: str, reputations: Shares) -> Payoff:
        return self.game.payoff(self, rule, reputations)

    def repels(self, mutant: str, label: str | None = None) -> Inequality:
        """Return the condition on b/c under which residents earn more than a rare mutant."""
        payoff = self.payoff(mutant, self.game.reputation(mutant, self.everyone))
        return self.resident_payoff.exceeds(payoff, label or mutant)


def homogeneous(game: Donation, rule: str, reputations: Shares) -> Population:
    return Population(game, [Group(1, rule, reputations)], reputations)


class Residents(State):
    """A population of one rule, whose reputations have these shares and these names."""

    def __init__(
        self, game: Donation, rule: str, reputations: Shares, names: tuple[str, ...]
    ) -> None:
        self.game, self.rule, self.reputations, self._names = game, rule, reputations, names

    @cached_property
    def population(self) -> Population:
        return homogeneous(self.game, self.rule, self.reputations)

    def quantity(self, name: str) -> Quotient:
        if name == COOPERATION.name:
            return self.population.cooperation
        level = [each.name for each in reputation_quantities(self._names)].index(name)
        return Quotient(self.reputations.weights[level], self.reputations.total)

    def contest(self, mutant: str) -> Inequality:
        return self.population.repels(mutant)


def distribution_of(names: tuple[str, ...]) -> dict[str, str]:
    """Return the name of the quantity that is each reputation's share."""
    return {
        name: each.name for name, each in zip(names, reputation_quantities(names), strict=False)
    }


@cache
def reputation_quantities(names: tuple[str, ...]) -> tuple[Quantity, ...]:
    """Return the share of each reputation, and then cooperation."""
    is_plain = all(name.isascii() and name.isalnum() for name in names)
    indexes = names if is_plain else reputation_names(len(names))  # They must stand in formulas.
    shares = (
        Quantity(f"p_{index}", f"share of {name}", rf"p_{{\mathrm{{{index}}}}}")
        for name, index in zip(names, indexes, strict=True)
    )
    return (*shares, COOPERATION)
