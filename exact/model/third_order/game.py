"""A third-order norm as a game of action tables. A rule's state is its followers' profile."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from exact.algebra.numbers.rationals import plain
from exact.algebra.quotient import Element, Quotient, Shares
from exact.errors import InputError, quoted
from exact.model import notation
from exact.model.donation import Edge, Group, reputation_quantities, stationary
from exact.model.mean_field import MeanFieldGame, Player, completed, shortened
from exact.model.notation import Rule
from exact.model.problem import Quantity
from exact.model.third_order.donation import ThirdOrderDonation
from exact.model.third_order.problem import ThirdOrder
from exact.model.third_order.tables import Model
from exact.model.tracing import Tracer
from exact.syntax.formulas import Formula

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
        return self.residents.kernel(self.constants)

    @property
    def means_suffice(self) -> bool:
        # If a recipient's reputation moves, it matters which rule each donor follows.
        return self.model.recipient is None and self.values["er"] == 0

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

    def _traced_flow(self, tracer: Tracer, rule: str, present: Sequence[str]) -> list[Formula]:
        if self.means_suffice:
            return super()._traced_flow(tracer, rule, present)

        def among(other: str) -> list[Formula]:
            variables = tracer.variables(*(self._own(self.state, each) for each in (rule, other)))
            own, others = (completed(Shares(each, 1)).weights for each in variables)
            rates = self.donation.followed_by(other).flow(rule, own, others)[:-1]
            return [tracer.formula(Quotient(rate, self.donation.scale)) for rate in rates]

        return [self._mean(present, parts) for parts in zip(*map(among, present), strict=True)]

    def _traced_state(
        self, tracer: Tracer, rule: str, present: Sequence[str]
    ) -> dict[str, Formula]:
        if self.means_suffice:
            return super()._traced_state(tracer, rule, present)

        def among(other: str) -> dict[Edge, Formula]:
            (others,) = tracer.variables(self._own(self.state, other))
            rates = self.donation.followed_by(other).rates(rule, completed(Shares(others, 1)))
            return {edge: tracer.formula(Quotient(rate)) for edge, rate in rates.items()}

        parts = list(map(among, present))
        names = {(a, b): self.named_after(f"k{a + 1}{b + 1}", rule) for a, b in parts[0]}
        rates = {
            name: self._mean(present, (p[edge] for p in parts)) for edge, name in names.items()
        }
        (variables,) = tracer.variables(rates)
        settled = stationary(dict(zip(names, variables, strict=True)), self.donation.levels)
        formulas = map(tracer.formula, shortened(settled).entries())
        return rates | dict(zip(self._own(self.state, rule), formulas, strict=True))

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
