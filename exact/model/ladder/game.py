"""The ladder as a game of all its rules. The state of a rule's followers is their Φ."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from exact.algebra.quotient import Element, Quotient, Shares
from exact.errors import InputError
from exact.model import notation
from exact.model.donation import reputation_quantities
from exact.model.ladder.donation import LadderDonation
from exact.model.ladder.problem import PHI, Ladder
from exact.model.mean_field import MeanFieldGame, Player, completed, shortened
from exact.model.problem import Quantity

# With more levels there are too many rules to set each against a mixture.
MOST_LEVELS = 4


@dataclass(frozen=True)
class LadderGame(MeanFieldGame):
    norm: str
    levels: int

    state = (PHI,)
    state_meaning = "their chance of being assessed as $+$"

    @cached_property
    def residents(self) -> Ladder:
        return self.population("AllD")

    @cached_property
    def donation(self) -> LadderDonation:
        return self.residents.kernel(self.constants).game

    @property
    def title(self) -> str:
        return notation.norm_name(self.norm)

    @property
    def labels(self) -> dict[str, Any]:
        return {"norm": self.norm, "parameters": self.residents.record}

    @property
    def usual_strategies(self) -> Sequence[str]:
        if self.levels > MOST_LEVELS:
            raise InputError(
                f"there are {self.levels} levels; the limit for several rules is {MOST_LEVELS}"
            )
        return notation.all_rules(self.levels)

    @property
    def means(self) -> Sequence[Quantity]:
        return reputation_quantities(notation.reputation_names(self.levels))[: self.levels - 1]

    @property
    def lists_invaded(self) -> bool:
        return self.listed is not None

    def strategy(self, text: str) -> str:
        return notation.parse_rule(text, self.levels)

    def population(self, rule: str | None = None) -> Ladder:
        if rule is None:
            raise InputError("rule is missing; give a rule and a norm, or a model")
        return Ladder(self.strategy(rule), self.norm, given=self.given)

    def is_wasteful(self, rule: str) -> bool:
        # If help leaves the chance of + as it is, then withholding it only saves its cost.
        places = (at for at, is_ignored in enumerate(self.donation.ignores_action()) if is_ignored)
        return any(
            rule[at] == "C" and f"{rule[:at]}D{rule[at + 1 :]}" in self.strategies for at in places
        )

    def flow(
        self, rule: str, state: Sequence[Element], means: Sequence[Element]
    ) -> Sequence[Quotient]:
        return [self.donation.phi(rule, completed(Shares(means, 1))) - state[0]]

    def settled(self, rule: str, means: Sequence[Element]) -> Shares:
        phi = self.donation.phi(rule, completed(Shares(means, 1)))
        return Shares([phi.numerator], phi.denominator)

    def profile(self, state: Shares) -> Shares:
        return shortened(self.donation.dynamics.distribution(*state.entries()))

    def helps(self, donor: Player, recipients: Shares) -> Quotient:
        return self.donation.psi(donor.rule, completed(donor.profile), completed(recipients))
