"""An action table under a third-order norm, with two or three reputations and any actions."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from ...checker import MalformedError, total
from ..arithmetic.functions import Function
from .system import System, parameter_values, variables
from .tables import MIXED, Chances, Tables

Table = dict[str, str]  # From a donor's and a recipient's reputation to an action, or `MIXED`.
Shares = dict[str, Function]  # By reputation.


class Game:
    def __init__(self, tables: Tables, shares: Shares) -> None:
        self.tables, self.names, self.shares = tables, tables.names, shares
        self.one, self.zero = tables.one, tables.one.constant(0)
        ei, ep = tables.values["ei"], tables.values["ep"]
        self.slips = {"C": {"C": self.one - ei, "D": ei}}
        self.looks = {"D": {"C": ep, "D": self.one - ep}}

    def text(self, rule: Table) -> str:
        return "/".join("".join(rule[a + b] for b in self.names) for a in self.names)

    def mutants(self) -> list[Table]:
        """The rules that differ from the residents' in one context."""
        rule, actions = self.tables.rule, self.tables.actions
        return [{**rule, pair: a} for pair in rule for a in actions if a != rule[pair]]

    def realised(self, rule: Table, pair: str) -> Chances:
        intended = self.tables.mixtures[pair] if rule[pair] == MIXED else {rule[pair]: self.one}
        return self._through(intended, self.slips)

    def _through(self, chances: Chances, changes: dict[str, Chances]) -> Chances:
        result: Chances = {}
        for action, chance in chances.items():
            for new, part in changes.get(action, {action: self.one}).items():
                result[new] = result.get(new, self.zero) + chance * part
        return result

    def verdict(self, role: str, rule: Table, pair: str, new: str) -> Function:
        """The chance of a reputation. An error gives each of the other reputations alike."""
        verdicts, error = self.tables.verdicts[role]
        seen = self._through(self.realised(rule, pair), self.looks)
        meant: Function = total([p * verdicts[pair + action][new] for action, p in seen.items()])
        others = self.one.constant(len(self.names) - 1)
        return meant * (self.one - error) + (self.one - meant) * error / others

    def rate(self, rule: Table, old: str, new: str) -> Function:
        """How fast a player with this rule changes its reputation, in both roles together."""
        chance = self.zero
        for other, share in self.shares.items():
            chance += share * self.verdict("donor", rule, old + other, new)
            chance += share * self.verdict("recipient", self.tables.rule, other + old, new)
        return chance

    def flow(self, name: str) -> Function:
        rule, shares = self.tables.rule, self.shares
        net = (
            shares[other] * self.rate(rule, other, name)
            - shares[name] * self.rate(rule, name, other)
            for other in self.names
            if other != name
        )
        return sum(net, self.tables.guard)

    def weights(self, rule: Table) -> Shares:
        """A rare mutant's reputation, up to a factor, by the Markov chain tree theorem."""
        rate = {(a, b): self.rate(rule, a, b) for a in self.names for b in self.names if a != b}
        weights = {}
        for root in self.names:
            a, *others = (name for name in self.names if name != root)
            weights[root] = rate[a, root]
            for b in others:
                direct = rate[a, root] * (rate[b, root] + rate[b, a])
                weights[root] = direct + rate[a, b] * rate[b, root]
        return weights

    def mean(self, gains: Chances, rule: Table, donors: Shares, recipients: Shares) -> Function:
        """Of what each realised action is worth."""
        terms = (
            donors[a] * recipients[b] * chance * gains[action]
            for a, b in product(self.names, repeat=2)
            for action, chance in self.realised(rule, a + b).items()
            if action in gains
        )
        return sum(terms, self.zero)

    def payoff(self, rule: Table, own: Shares) -> Function:
        as_donor = self.mean(self.tables.payoffs["donor"], rule, own, self.shares)
        as_recipient = self.mean(
            self.tables.payoffs["recipient"], self.tables.rule, self.shares, own
        )
        whole: Function = total(list(own.values()))
        return (as_donor + as_recipient) / whole


def rebuild(model: Any, parameters: Any, symbols: Sequence[str]) -> System:
    names = Tables.reputations(model)
    *unknowns, last = _share_names(names)
    generators = variables(len(unknowns), symbols)
    values = parameter_values(parameters, symbols, generators)
    if values.keys() & {*unknowns, last}:
        raise MalformedError("a parameter has the name of a reputation's share")
    tables, free = Tables(model, values, generators[-1]), generators[: len(unknowns)]
    shares = [*free, tables.one - total(free)]
    game, rule = Game(tables, dict(zip(names, shares, strict=True))), tables.rule
    text, mutants = game.text, game.mutants()
    earned = game.payoff(rule, game.shares)
    return System(
        dict.fromkeys(unknowns, (Fraction(0), Fraction(1))),
        symbols,
        bounds=[shares[-1].numerator] * (len(names) > 2) + tables.bounds,
        flow=list(map(game.flow, names[:-1])),
        values={
            **tables.values,
            **dict(zip([*unknowns, last], shares, strict=True)),
            "cooperation": game.mean({"C": tables.one}, rule, game.shares, game.shares),
        },
        quantities=[last, "cooperation"],
        mutants={text(each): earned - game.payoff(each, game.weights(each)) for each in mutants},
        min_ratio=tables.min_ratio,
        title=f"{text(rule)} under a third-order norm",
        rivals=f"the {len(mutants)} mutants that differ in one context",
        trusted="the tables in the file are the model that is meant",
    )


def _share_names(names: Sequence[str]) -> list[str]:
    is_plain = all(name.isascii() and name.isalnum() for name in names)
    return [f"p_{name}" for name in (names if is_plain else {2: "GB", 3: "GNB"}[len(names)])]
