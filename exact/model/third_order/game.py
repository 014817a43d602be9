"""A third-order norm as a game of action tables. A rule's state is its followers' profile."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from exact.algebra.numbers.rationals import plain
from exact.algebra.quotient import Element, Quotient, Shares
from exact.errors import InputError, quoted
from exact.model import notation
from exact.model.donation import Group, reputation_quantities
from exact.model.mean_field import MeanFieldGame, Player, completed, shortened
from exact.model.notation import Rule
from exact.model.problem import Quantity
from exact.model.third_order.donation import ThirdOrderDonation
from exact.model.third_order.problem import ThirdOrder
from exact.model.third_order.tables import Model

# Names the model's own rule in a list.
RESIDENT = "resident"


@dataclass(frozen=True)
class ThirdOrderGame(MeanFieldGame):
    model: Model
    name: str | None = None

    state_meaning = "the same shares among themselves"

    @cached_property
    def residents(self) -> ThirdOrder:
        return ThirdOrder(self.model, self.name, given=self.given)

    @cached_property
    def donation(self) -> ThirdOrderDonation:
        donation = self.residents.kernel(self.constants)
        if donation.moves_recipients:
            raise InputError("rest points need a model in which only the donor's reputation moves")
        return donation

    @property
    def title(self) -> str:
        return self.residents.title

    @property
    def usual_strategies(self) -> Sequence[str]:
        return list(dict.fromkeys(map(self.strategy, ("AllC", "AllD", RESIDENT))))

    @property
    def means(self) -> Sequence[Quantity]:
        return reputation_quantities(self.model.reputations)[: len(self.model.reputations) - 1]

    @property
    def state(self) -> Sequence[Quantity]:
        return self.means

    def strategy(self, text: str) -> str:
        return _parsed(self.model, text)

    def rivals(self, present: Sequence[str]) -> list[str]:
        if self.listed:
            return super().rivals(present)
        # Beating these is the same as beating all other tables (docs/theory/third-order-norms.md).
        near = (
            r for rule in present for r in Rule.of(rule).one_context_deviations(self.model.actions)
        )
        return [rule for rule in dict.fromkeys([*self.strategies, *near]) if rule not in present]

    def population(self, rule: str | None = None) -> ThirdOrder:
        table = self.strategy(rule or RESIDENT)
        if table == self.model.rule:
            return self.residents
        model = replace(self.model, rule=table, mixtures=())
        return ThirdOrder(model, self.title_of([table]), given=self.given)

    def requirements(self) -> tuple[Sequence[Quotient], Sequence[Element]]:
        return self.donation.values.bounds, self.donation.values.divisors

    def flow(
        self, rule: str, state: Sequence[Element], means: Sequence[Element]
    ) -> Sequence[Quotient]:
        own, others = (completed(Shares(each, 1)).weights for each in (state, means))
        return [
            Quotient(rate, self.donation.scale)
            for rate in self.donation.flow(rule, own, others)[:-1]
        ]

    def settled(self, rule: str, means: Sequence[Element]) -> Shares:
        return shortened(self.donation.reputation(rule, completed(Shares(means, 1))))

    def profile(self, state: Shares) -> Shares:
        return state

    def helps(self, donor: Player, recipients: Shares) -> Quotient:
        return self.donation.psi(donor.rule, completed(donor.profile), completed(recipients))

    def payoff(self, player: Player, other: Player, everyone: Shares, ratio: Element) -> Quotient:
        donors = Group(1, other.rule, completed(other.profile))
        benefit, cost = self.donation.payoff_between(
            player.rule, completed(player.profile), donors, completed(everyone)
        )
        earned: Quotient = benefit * ratio - cost
        return earned


def _parsed(model: Model, text: str) -> str:
    """Return the full table that a name, a single row or a row for each reputation stands for."""
    levels, typed = len(model.reputations), re.sub(r"\s", "", plain(str(text)))
    if typed.lower() == RESIDENT or typed == model.rule:
        return model.rule
    rows = (typed if set(typed) <= {*model.actions, "/"} else typed.upper()).split("/")
    if all(len(row) == levels and set(row) <= set(model.actions) for row in rows):
        if len(rows) in (1, levels):
            return Rule.text_of(Rule(tuple(rows)).table)
    elif len(rows) == 1 and typed.lower().endswith(("allc", "alld", "disc")):
        return Rule.text_of([notation.parse_rule(typed, levels)] * levels)
    raise InputError(
        f"rule {quoted(text)} is not one row, or {levels} rows parted by /, of {levels} letters "
        f"from {', '.join(model.actions)}; nor is it AllC, AllD, Disc, gDisc, rDisc or {RESIDENT}"
    )
