"""Strategies that compete: what every model with more than one strategy comes to.

A game states its equations as formulas. `exact.model.populations` turns those into each kind of
`Problem`, so that a family of games needs to know no question.
"""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeAlias

from exact.algebra.numbers.rationals import plain
from exact.errors import InputError, quoted
from exact.model.parameters import Parametrised
from exact.model.problem import Problem, Quantity

if TYPE_CHECKING:
    from exact.model.equations.game import TypedGame
    from exact.model.equations.tables import Equations
    from exact.model.populations import FixedShares

# Some strategies, as a list or as `A,B,C`.
Rules: TypeAlias = str | Iterable[str]

MOST_RULES = 8
# The parameter that is the number of players, in a game that has it.
SIZE = "Z"
COOPERATION = Quantity("cooperation", "cooperation", r"\Psi")


@dataclass(frozen=True)
class Game(Parametrised):
    """Strategies with shares, the flow of their reputations, and their payoffs.

    Make one with `Game.of` or `load_model`. Every question takes it as its `model`.

    >>> game = exact.Game.of(payoffs={"Stag": [5, 0], "Hare": [3, 2]})
    >>> [(*point.shares, point.stable) for point in exact.replicator(model=game).points]
    [('Stag', True), ('Hare', True), ('Stag', 'Hare', False)]
    """

    # The only strategies in play, if a question has listed them.
    listed: tuple[str, ...] | None = field(default=None, kw_only=True)

    # The word between some strategies and the game's title.
    _preposition: ClassVar[str] = "in"

    @staticmethod
    def of(
        *,
        parameters: Mapping[Any, Any] | None = None,
        strategies: Mapping[Any, Any] | Sequence[str] | None = None,
        unknowns: Mapping[Any, Any] | None = None,
        definitions: Mapping[Any, Any] | None = None,
        flow: Mapping[Any, Any] | None = None,
        payoffs: Mapping[Any, Any],
        quantities: Mapping[Any, Any] | None = None,
    ) -> TypedGame:
        """Return the checked game that has these tables (docs/how-to/games.md).

        A formula is text or a sympy expression. A payoff that is a list is a row of a matrix.
        """
        from exact.model.equations.game import read_game

        return read_game(parameters, strategies, unknowns, definitions, flow, payoffs, quantities)

    @property
    @abstractmethod
    def usual_strategies(self) -> Sequence[str]:
        """The strategies that are in play unless a question lists others."""

    @abstractmethod
    def strategy(self, text: str) -> str:
        """Return the strategy that a user's text names."""

    @abstractmethod
    def equations(self, present: Sequence[str], absent: Sequence[str]) -> Equations:
        """Return the formulas of a population in which only some strategies are present.

        They use each present strategy's `share` without defining it. In place of mutants they have
        the payoff of each strategy, present or absent, in units of c and with `r` for b/c.
        """

    @property
    def strategies(self) -> tuple[str, ...]:
        """The strategies that are in play."""
        return tuple(self.listed or self.usual_strategies)

    @property
    def has_ratio(self) -> bool:
        """Whether the payoffs depend on b/c."""
        return True

    @property
    def lists_invaded(self) -> bool:
        """False if the rest points are so many that only those without an invader are listed."""
        return True

    @property
    def is_matrix(self) -> bool:
        """True if the payoffs are known to be linear in the shares. It changes only the speed."""
        return False

    def with_size(self, size: int) -> Self:
        """Return the game with its parameter `Z`, if it has one, set to a number of players."""
        if self.given.get(SIZE, size) != size:
            raise InputError(f"{SIZE} is set to {self.given[SIZE]}, but the size is {size}")
        return self.with_values({SIZE: size}) if SIZE in self.values else self

    def played_by(self, size: int) -> Self:
        """Return the game whose payoffs at the shares n/size are those among so many players."""
        return self.with_size(size)

    def strategy_name(self, strategy: str) -> str:
        return strategy

    def share(self, strategy: str) -> str:
        """Return the name of a strategy's share in the game's own formulas."""
        return self.named_after("x", strategy)

    def named_after(self, stem: str, strategy: str) -> str:
        """Return a name for formulas, such as `x_Disc`."""
        return subscripted(stem, self.strategy_name(strategy))

    def rivals(self, present: Sequence[str]) -> list[str]:
        """Return the absent strategies, which a stable population must repel."""
        return [each for each in self.strategies if each not in present]

    def title_of(self, present: Sequence[str], separator: str = " + ") -> str:
        """Return words such as `AllD + Disc under stern-judging`."""
        names = separator.join(map(self.strategy_name, present))
        return f"{names} {self._preposition} {self.title}"

    def chosen(self, rules: Rules | None) -> tuple[str, ...]:
        """Return the different strategies that a user has listed, or else all that are in play."""
        if rules is None and len(self.strategies) <= MOST_RULES:
            return self.strategies
        typed = self.strategies if rules is None else split_rules(rules)
        if not typed:
            raise InputError(f"rules {quoted(rules)} must list rules, as in AllC,AllD,gDisc")
        if len(typed) > MOST_RULES:
            raise InputError(f"there are {len(typed)} rules; the limit is {MOST_RULES}")
        strategies = tuple(map(self.strategy, typed))
        for text, strategy in zip(typed, strategies, strict=True):
            if strategies.count(strategy) > 1:
                raise InputError(f"rule {quoted(text)} is listed twice")
        return strategies

    def among(self, rules: Rules) -> Self:
        """Return the smaller game that has only these strategies."""
        return replace(self, listed=self.chosen(rules))

    def population(self, rule: str | None = None) -> Problem:
        """Return a population of one strategy, with the others as rare mutants."""
        from exact.model.populations import OneStrategy

        if rule is None:
            names = ", ".join(map(self.strategy_name, self.strategies))
            raise InputError(f"rule is missing; choose among {names}, or list several as rules")
        return OneStrategy.of(self, [rule])

    def rest_points(self, rules: Rules) -> Problem:
        """Return the problem whose equilibria are the rest points with just these strategies."""
        from exact.model.populations import Face

        return Face.of(self, rules)

    def reputations(self, rules: Rules | None = None) -> FixedShares:
        """Return the problem of reputations alone, in which the shares are parameters."""
        from exact.model.populations import FixedShares

        return FixedShares.of(self, rules)


def split_rules(rules: Rules) -> list[str]:
    """Return the names in a list of rules, which is empty if it is no list."""
    if isinstance(rules, str):
        return re.split("[,+]", plain(rules))
    return list(rules) if isinstance(rules, Iterable) else []


def subscripted(stem: str, label: str) -> str:
    """Return a name for formulas that is made of a stem and the words of a label."""
    return "_".join([stem, *re.findall(r"[^\W_]+", label.replace("*", "M"))])
