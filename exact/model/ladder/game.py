"""The paper's kernel: a norm hands out + or −, and the dynamics moves the reputation.

Definitions 3 and 5 of docs/theory/model.md.
"""

from __future__ import annotations

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Quotient, Shares, dot
from exact.model.chain import stationary
from exact.model.donation import Donation
from exact.model.ladder.dynamics import Dynamics
from exact.model.ladder.options import Parameters
from exact.model.rules import Rule


class SecondOrderGame(Donation):
    def __init__(self, norm: str, ei: Element, ea: Element, dynamics: Dynamics) -> None:
        super().__init__(dynamics.levels, ei)
        self.norm, self.dynamics = norm, dynamics
        self._w: dict[str, list[Element]] = {}
        plus = {"+": 1 - ea, "-": ea}
        self._plus_by_intention = [
            {"C": (1 - ei) * plus[for_c] + ei * plus[for_d], "D": plus[for_d]}
            for for_c, for_d in map(tuple, norm.split(","))
        ]

    @staticmethod
    def at(norm: str, parameters: Parameters) -> SecondOrderGame:
        errors = to_flint(parameters.ei), to_flint(parameters.ea)
        return SecondOrderGame(norm, *errors, dynamics_of(parameters))

    def w(self, row: str) -> list[Element]:
        """The chance of + after meeting a recipient of each reputation."""
        if row not in self._w:
            pairs = zip(self._plus_by_intention, row, strict=True)
            self._w[row] = [plus[action] for plus, action in pairs]
        return self._w[row]

    def ignores_action(self) -> list[bool]:
        """For each reputation of the recipient, whether C and D have the same chance of +."""
        return [plus["C"] == plus["D"] for plus in self._plus_by_intention]

    def phi(self, rule: str, recipients: Shares) -> Quotient:
        """Φ: the chance of + among these recipients."""
        return recipients.mean(self.w(rule))

    def f(self, rule: str, x: Quotient) -> Quotient:
        """Φ in a population of one rule whose reputations were made by the chance x."""
        return self.phi(rule, self.dynamics.distribution(x))

    def reputation(self, rule: str, recipients: Shares) -> Shares:
        table = Rule.of(rule)
        if not table.looks_at_donor:
            return self.dynamics.distribution(self.phi(rule, recipients))
        plus = [dot(recipients.weights, self.w(row)) for row in table.rows]
        minus = [recipients.total - rate for rate in plus]
        return stationary(self.dynamics.rates(plus, minus), self.levels)


def dynamics_of(parameters: Parameters) -> Dynamics:
    chances = (parameters.alpha, parameters.beta_down, parameters.beta_up)
    return Dynamics(parameters.levels, *map(to_flint, chances))
