"""Games in which players affect each other's reputations only through a few means.

The means are over the population, such as the share of each reputation, and a player's `profile`
is its own part in them. All built-in games are of this kind. They state their equations once, over
any ring. The search for rest points uses those directly, and tracing them gives the formulas.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

from exact.algebra.quotient import Element, Quotient, Shares, total
from exact.model.equations.tables import Equations
from exact.model.game import COOPERATION, Game
from exact.model.notation import Rule, rule_name
from exact.model.parameters import RATIO, Parameter, Value
from exact.model.problem import Problem, Quantity, Unknown
from exact.model.tracing import Tracer
from exact.syntax.formulas import Formula, default_latex
from exact.syntax.tree import ONE, ZERO, Name, difference, product_of, sum_of


class Player(NamedTuple):
    rule: str
    profile: Shares


@dataclass(frozen=True)
class MeanFieldGame(Game):
    """A built-in model as a game. Its family's own problem describes the parameters."""

    # The parameters as elements of some ring, if they are not to be the game's own numbers.
    _ring: Mapping[str, Element] | None = field(default=None, kw_only=True, compare=False)

    _preposition = "under"
    # What the unknowns of a state and the means are, for a derivation.
    state_meaning: ClassVar[str]
    means_meaning: ClassVar[str] = "the share of each reputation but the worst"

    @property
    @abstractmethod
    def residents(self) -> Problem:
        """A population of the model's own rule, or of any rule if it has none."""

    @property
    @abstractmethod
    def means(self) -> Sequence[Quantity]:
        """The means, each of which lies in [0, 1]."""

    @property
    @abstractmethod
    def state(self) -> Sequence[Quantity]:
        """The unknowns that describe the reputation of one rule's followers."""

    @abstractmethod
    def flow(
        self, rule: str, state: Sequence[Element], means: Sequence[Element]
    ) -> Sequence[Quotient]:
        """Return the rate of change of the state of a rule's followers."""

    @abstractmethod
    def settled(self, rule: str, means: Sequence[Element]) -> Shares:
        """Return the one state in which that flow is 0. It exists at any population's means."""

    @abstractmethod
    def profile(self, state: Shares) -> Shares:
        """Return the means of a population in which all are in this state."""

    @abstractmethod
    def helps(self, donor: Player, recipients: Shares) -> Quotient:
        """Return the chance of really helping a random one of those who have this profile."""

    def payoff(self, player: Player, other: Player, everyone: Shares, ratio: Element) -> Quotient:
        """Return, in units of c, what a player earns if all its donors are like the other."""
        benefit: Quotient = self.helps(other, player.profile) * ratio
        return benefit - self.helps(player, everyone)

    def bounds(self, means: Sequence[Element]) -> Sequence[Element]:
        """Return what must not be negative for a population to have these means."""
        return [*means, 1 - total(means)]

    def requirements(self) -> tuple[Sequence[Quotient], Sequence[Element]]:
        """Return what must not be negative, and what must not be 0, for the model to make sense."""
        return (), ()

    @property
    def means_suffice(self) -> bool:
        """Whether `flow` and `settled` hold, as they do unless a family says otherwise."""
        return True

    def is_wasteful(self, rule: str) -> bool:
        """Return whether another rule is known always to earn at least as much as this one."""
        return False

    @cached_property
    def constants(self) -> Mapping[str, Element]:
        """The parameters, in the ring in which the equations work."""
        return self._ring or self.elements()

    def strategy_name(self, strategy: str) -> str:
        rows = set(Rule.of(strategy).rows)
        return rule_name(rows.pop()) if len(rows) == 1 else strategy

    def with_values(self, given: Mapping[str, Any], *, symbols: bool = False) -> Self:
        return replace(self, given=self.residents.with_values(given, symbols=symbols).given)

    @property
    def parameters(self) -> Sequence[Parameter]:
        return self.residents.parameters

    @property
    def min_ratio(self) -> Fraction:
        return self.residents.min_ratio

    @property
    def stated(self) -> dict[str, Value]:
        return self.residents.stated

    @property
    def setting(self) -> str:
        return self.residents.setting

    @property
    def caveat(self) -> str:
        return self.residents.caveat

    @property
    def recorded(self) -> Mapping[str, Any]:
        return self.residents.recorded

    @property
    def usual_symbols(self) -> Mapping[str, str]:
        return self.residents.usual_symbols

    def equations(self, present: Sequence[str], absent: Sequence[str]) -> Equations:
        # A feature that is off is left out, since the equations may branch on it.
        values = self.values
        off = [each.name for each in self.parameters if each.optional and values[each.name] == 0]
        tracer = Tracer([*(name for name in values if name not in off), RATIO], 3 * len(self.means))
        traced = replace(self, _ring=tracer.constants | dict.fromkeys(off, 0))
        return traced._traced(tracer, present, absent)

    def _traced(self, tracer: Tracer, present: Sequence[str], absent: Sequence[str]) -> Equations:
        means, rules = [each.name for each in self.means], (*present, *absent)
        definitions: dict[str, Formula] = {}
        flow: dict[str, Formula] = {}
        not_negative, not_zero = self.requirements()
        bounds = list(map(tracer.formula, not_negative))
        for rule in present:
            state = list(self._own(self.state, rule))
            flow |= dict(zip(state, self._traced_flow(tracer, rule, present), strict=True))
            definitions |= self._traced_profile(tracer, rule)
            bounds += [difference(ONE, *map(Name, state))] if state[1:] else []
        for name, *parts in zip(means, *(self._own(self.means, r) for r in present), strict=True):
            definitions[name] = self._mean(present, map(Name, parts))
        for rule in absent:
            definitions |= self._traced_state(tracer, rule, present)
            definitions |= self._traced_profile(tracer, rule)

        def meeting(rule: str, other: str) -> tuple[Player, Player, Shares]:
            names = self._own(self.means, rule), self._own(self.means, other), means
            mine, theirs, everyone = (Shares(each, 1) for each in tracer.variables(*names))
            return Player(rule, mine), Player(other, theirs), everyone

        def payoff(rule: str) -> Formula:
            parts = (
                self.payoff(*meeting(rule, other), tracer.constants[RATIO]) for other in present
            )
            return self._mean(present, map(tracer.formula, parts))

        helps = (tracer.formula(self.helps(*meeting(rule, rule)[1:])) for rule in present)
        latex = {each.name: each.latex for each in self.parameters}
        latex |= {each.name: each.latex for each in (*self.means, COOPERATION)}
        for rule in rules:
            latex |= self._own([*self.state, *self.means], rule)
        return Equations(
            tuple(self.parameters),
            tuple(map(Unknown, flow)),
            definitions,
            flow,
            {COOPERATION.name: self._mean(present, helps)},
            {rule: payoff(rule) for rule in rules},
            latex,
            _bounds=tuple(bounds),
            _nonzero=tuple(tracer.formula(Quotient(each)) for each in not_zero),
            _also_listed=tuple(means),
        )

    def _traced_flow(self, tracer: Tracer, rule: str, present: Sequence[str]) -> list[Formula]:
        names = self._own(self.state, rule), [each.name for each in self.means]
        return list(map(tracer.formula, self.flow(rule, *tracer.variables(*names))))

    def _traced_state(
        self, tracer: Tracer, rule: str, present: Sequence[str]
    ) -> dict[str, Formula]:
        """Return the definitions that lead to the settled state of an absent rule."""
        settled = self.settled(rule, *tracer.variables([each.name for each in self.means]))
        formulas = map(tracer.formula, settled.entries())
        return dict(zip(self._own(self.state, rule), formulas, strict=True))

    def _traced_profile(self, tracer: Tracer, rule: str) -> dict[str, Formula]:
        if self.state == self.means:
            return {}
        (state,) = tracer.variables(self._own(self.state, rule))
        parts = map(tracer.formula, self.profile(Shares(state, 1)).entries())
        return dict(zip(self._own(self.means, rule), parts, strict=True))

    def _own(self, quantities: Sequence[Quantity], rule: str) -> dict[str, str]:
        """Return the names and LaTeX symbols that these have among one rule's followers."""
        index = default_latex(self.named_after("x", rule)).removeprefix("x_")
        return {self.named_after(each.name, rule): f"{each.latex}^{index}" for each in quantities}

    def _mean(self, present: Sequence[str], terms: Iterable[Formula]) -> Formula:
        pairs = zip(map(self.share, present), terms, strict=True)
        return sum_of([product_of([Name(x), term]) for x, term in pairs if term != ZERO] or [ZERO])


def completed(profile: Shares) -> Shares:
    """Return the shares with that of the worst reputation added."""
    return Shares([*profile.weights, profile.total - total(profile.weights)], profile.total)


def shortened(reputations: Shares) -> Shares:
    """Return the shares without that of the worst reputation."""
    return Shares(reputations.weights[:-1], reputations.total)
