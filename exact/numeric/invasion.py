"""How a resident fares against rare mutants.

Every comparison is a pair (benefit, cost): the resident's payoff minus the mutant's is
b * benefit - c * cost.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from exact.numeric import ladder
from exact.numeric.model import (
    Floats,
    Setting,
    approvals,
    assessment_chances,
    intention_rows,
    intentions,
)
from exact.numeric.ties import net


@dataclass(frozen=True, eq=False)
class Population:
    """All that one player's payoff depends on, besides the player's own rule.

    Attributes:
        reputations: The share of the population at each level.
        goodwill: The share of the population that intends to help each level.
    """

    norm: str
    setting: Setting
    reputations: Floats
    goodwill: Floats

    def against_rules(self, resident: str, mutants: Sequence[str]) -> tuple[Floats, Floats]:
        """The resident's extra benefit and extra cost, for each mutant rule."""
        own, theirs = intentions(resident), intention_rows(mutants)
        extra_help = (1 - self.setting.ei) * self.reputations * (own - theirs)
        extra_plus = (1 - 2 * self.setting.ea) * net(extra_help * self._reward_for_helping())
        slopes = ladder.secant_slopes(
            self.goodwill, self._chances(own), self._chances(theirs), self.setting
        )
        return (1 - self.setting.ei) * slopes * extra_plus, net(extra_help)

    def against_self(self, resident: str) -> tuple[float, float]:
        """The same for Self, who defects when at the best level and helps otherwise."""
        levels = len(resident)
        own = intentions(resident)
        own_shares = ladder.shares(*self._chances(own), self.setting, levels)
        helps_at_level = intentions("D" + "C" * (levels - 1))
        # At any one level of its own, Self treats all recipients alike.
        rule_at_level = np.outer(helps_at_level, np.ones(levels))
        self_shares = ladder.chain_shares(*self._chances(rule_at_level), self.setting)
        benefit = _mean_difference(self.goodwill, own_shares, self.goodwill, self_shares)
        cost = _mean_difference(own, self.reputations, helps_at_level, self_shares)
        return (1 - self.setting.ei) * benefit, (1 - self.setting.ei) * cost

    def _chances(self, intends: Floats) -> tuple[Floats, Floats]:
        """The chances of + and of - against a random recipient."""
        plus, minus = assessment_chances(intends, self.norm, self.setting)
        return plus @ self.reputations, minus @ self.reputations

    def _reward_for_helping(self) -> Floats:
        """One where the norm prefers C, minus one where it prefers D, otherwise zero."""
        reward: Floats = np.subtract(*approvals(self.norm))
        return reward


def _mean_difference(
    first: Floats, first_shares: Floats, second: Floats, second_shares: Floats
) -> float:
    """One mean minus another, pair by pair, so that what they share cancels before rounding."""
    terms = np.subtract.outer(first, second) * np.outer(first_shares, second_shares)
    return float(net(terms.ravel()))
