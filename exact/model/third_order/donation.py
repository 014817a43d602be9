"""The equations of a third-order model (docs/theory/model.md, definition 10)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import product
from typing import Self, TypeAlias

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Guarded, Quotient, Shares, dot, total
from exact.model.donation import Donation, Edge, Group, Payoff, Population, Residents, stationary
from exact.model.notation import MIXED, Rule
from exact.model.third_order.tables import Model, keeping
from exact.model.third_order.values import Rows, Values, over_one_denominator

# By donor, recipient and the letter that a rule has for them.
Table: TypeAlias = dict[tuple[int, int, str], list[Element]]


class ThirdOrderDonation(Donation):
    """A model among residents who follow `rule`. It is the `Kernel` of its problem.

    Formulas may divide and a ring cannot, so each kind of table is kept times a scale of its own.
    """

    def __init__(self, model: Model, parameters: Mapping[str, Element]) -> None:
        super().__init__(len(model.reputations), parameters["ei"])
        self.reputations, self.rule, self._actions = model.reputations, model.rule, model.actions
        self.values = Values(parameters)
        self._pairs = list(product(range(self.levels), repeat=2))
        mixtures, self._rule_scale = self.values.chances(model.mixtures)
        letters = zip(self._pairs, model.rule.replace("/", ""), strict=True)
        mixed = [pair for pair, letter in letters if letter == MIXED]
        self._mixtures = dict(zip(mixed, mixtures, strict=True))
        self._last_rates: tuple[Shares | None, dict[tuple[int, str], dict[Edge, Element]]] = (
            None,
            {},
        )
        self._set_moves(model, parameters)
        self._set_payoffs(model)

    def _set_moves(self, model: Model, errors: Mapping[str, Element]) -> None:
        count, size = len(self._actions), len(model.assessment)
        is_kept = model.recipient is None and errors["er"] == 0
        recipient = () if is_kept else model.recipient or keeping(self.levels, count)
        chances, scale = self.values.chances([*model.assessment, *recipient])
        ei, ep = errors["ei"], errors["ep"]

        def moves(rows: Rows, error: Element) -> Table:
            stray = error * to_flint(Fraction(1, self.levels - 1))
            base, kept = stray * scale, 1 - error - stray
            rows = [[base + kept * chance for chance in row] for row in rows]
            by_pair = (rows[start : start + count] for start in range(0, size, count))
            return self._by_letter([intended(seen, 1 - ei + ei * ep, ep) for seen in by_pair])

        self._donor_moves = moves(chances[:size], errors["ea"])
        self._recipient_moves = None if is_kept else moves(chances[size:], errors["er"])
        self.scale = scale * self._rule_scale

    def _set_payoffs(self, model: Model) -> None:
        """Note the actions that add to the benefit and to the cost, in each role."""
        line = self.values.line
        lines = [[*line(action.donor), *line(action.recipient)] for action in model.payoffs]
        realised, scale = over_one_denominator(lines)
        self._payoff_scale = scale * self._rule_scale
        columns = [
            [(action, amount) for action, amount in enumerate(column) if amount != 0]
            for column in zip(*intended(realised, self._realised["C"], 0), strict=True)
        ]
        self._amounts = columns[::2], columns[1::2]

    def _by_letter(self, by_pair: Sequence[Rows]) -> Table:
        """Return the table of these rows, which go by pair and action. A mixture has their mean."""
        table: Table = {}
        for (own, other), rows in zip(self._pairs, by_pair, strict=True):
            if mixture := self._mixtures.get((own, other)):
                table[own, other, MIXED] = [dot(mixture, each) for each in zip(*rows, strict=True)]
            if self._rule_scale != 1:
                rows = [[entry * self._rule_scale for entry in row] for row in rows]
            for action, row in zip(self._actions, rows, strict=True):
                table[own, other, action] = row
        return table

    @property
    def moves_recipients(self) -> bool:
        return self._recipient_moves is not None

    def followed_by(self, rule: str) -> Self:
        """Return the same game among other residents."""
        other = copy(self)
        other.rule = rule
        return other

    def __call__(self, unknowns: Sequence[Element], /) -> _Followers:
        shares = Shares([*unknowns, 1 - total(unknowns)], 1)
        return _Followers(self, self.rule, shares, self.reputations)

    def rates(self, rule: str, others: Shares) -> dict[Edge, Element]:
        """Return how fast a follower of `rule` moves between reputations, times `others.total`.

        It is a donor as often as a recipient, and then the residents' rule decides its move.
        """
        known = self._known_among(others)
        rates: dict[Edge, Element] = {}
        for own, row in enumerate(Rule.of(rule).table):
            if (own, row) not in known:
                moves = [self._donor_moves[own, other, letter] for other, letter in enumerate(row)]
                known[own, row] = {
                    (own, new): dot(others.weights, chances)
                    for new, chances in enumerate(zip(*moves, strict=True))
                    if new != own
                }
            rates |= known[own, row]
        if received := self._recipient_moves:
            rows = list(enumerate(Rule.of(self.rule).table))
            for own, new in rates:
                passive = [received[other, own, row[own]][new] for other, row in rows]
                rates[own, new] = rates[own, new] + dot(others.weights, passive)
        return rates

    def flow(
        self, rule: str, shares: Sequence[Element], others: Sequence[Element] = ()
    ) -> list[Element]:
        """Return dp/dt times `scale` for followers of `rule`, among `others` or themselves."""
        flow = [0] * self.levels
        for (source, target), rate in self.rates(rule, Shares(others or shares, 1)).items():
            flow[source] -= shares[source] * rate
            flow[target] += shares[source] * rate
        return flow

    def reputation(self, rule: str, recipients: Shares) -> Shares:
        return stationary(self.rates(rule, recipients), self.levels)

    def psi(self, rule: str, donors: Shares, recipients: Shares) -> Quotient:
        helps = self._frequency(0, rule, donors, recipients) * self._realised["C"]
        return Quotient(helps, donors.total * recipients.total * self._rule_scale)

    def payoff(self, population: Population, rule: str, reputations: Shares) -> Payoff:
        everyone = population.everyone
        return self.payoff_between(rule, reputations, Group(1, self.rule, everyone), everyone)

    def payoff_between(self, rule: str, own: Shares, donors: Group, recipients: Shares) -> Payoff:
        """Return what a player earns as the recipient of these donors and the donor to others."""
        others, scale = donors.reputations, own.total * self._payoff_scale
        giving = recipients.total * scale
        receiving = giving if others is recipients else others.total * scale
        means = []
        for of_donor, of_recipient in self._amounts:
            given = total([self._frequency(a, rule, own, recipients) * x for a, x in of_donor])
            got = total([self._frequency(a, donors.rule, others, own) * x for a, x in of_recipient])
            means.append(Quotient(given, giving) + Quotient(got, receiving))
        return Payoff(*means)

    def _frequency(self, action: int, rule: str, donors: Shares, recipients: Shares) -> Element:
        """Return how often an action is intended, times both totals and the scale of the rule."""
        mine, theirs = donors.weights, recipients.weights
        places = _places(rule, self._actions[action])
        certain = total([mine[own] * total([theirs[y] for y in met]) for own, met in places])
        if not self._mixtures:
            return certain
        return certain * self._rule_scale + total(
            mine[own] * theirs[other] * self._mixtures[own, other][action]
            for own, met in _places(rule, MIXED)
            for other in met
        )

    def _known_among(self, others: Shares) -> dict[tuple[int, str], dict[Edge, Element]]:
        """Return the rates for each row of a rule so far.

        A mutant differs from the residents in one.
        """
        last, known = self._last_rates
        if last is not others:
            self._last_rates = others, (known := {})
        return known


class _Followers(Residents):
    game: ThirdOrderDonation

    @cached_property
    def flow(self) -> Sequence[Quotient]:
        rates = self.game.flow(self.rule, self.reputations.weights)[:-1]
        flow, divisors = (
            [Quotient(rate, self.game.scale) for rate in rates],
            self.game.values.divisors,
        )
        return [Guarded(rate, divisors) for rate in flow] if divisors else flow

    @property
    def bounds(self) -> Sequence[Quotient]:
        last_share = [Quotient(self.reputations.weights[-1])] if self.game.levels > 2 else []
        return [*last_share, *self.game.values.bounds]


def intended(rows: Rows, c_as_c: Element, d_as_c: Element) -> Rows:
    """Return a row for each intended action, given one for each action that counts.

    An intended C, or D, counts as C with the chance given, and otherwise as D.
    """
    pairs = [(d, c - d) for c, d in zip(rows[0], rows[1], strict=True)]
    return [*([d + chance * gap for d, gap in pairs] for chance in (c_as_c, d_as_c)), *rows[2:]]


@lru_cache(4096)
def _places(rule: str, letter: str) -> list[tuple[int, list[int]]]:
    """Return each donor for whom a rule has this letter, with the recipients toward whom it has."""
    rows = enumerate(Rule.of(rule).table)
    return [
        (x, [y for y, at in enumerate(row) if at == letter]) for x, row in rows if letter in row
    ]
