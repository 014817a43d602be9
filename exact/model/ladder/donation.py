"""The paper's kernel: a norm hands out + or −, and the dynamics moves the reputation.

Definitions 3 and 5 of docs/theory/model.md.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import mul

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.polynomials import X, homogenised
from exact.algebra.quotient import Element, Quotient, Shares, dot, total
from exact.model.donation import Donation, Edge, spanning_trees, stationary, tree_weight
from exact.model.ladder.options import Parameters
from exact.model.notation import Rule

# How assessments move a reputation up and down the ladder (docs/theory/model.md, definition 4).


@dataclass(frozen=True, eq=False)
class Dynamics:
    """Level 0 is the best. The gradual dynamics has both betas 0, the saltatory has alpha 0."""

    levels: int
    alpha: Element = 0
    beta_down: Element = 0
    beta_up: Element = 0

    @cached_property
    def jumps(self) -> dict[Edge, Element]:
        """The chance of each move, given the assessment that allows it: + to rise, − to fall."""
        worst = self.levels - 1
        jumps = {(level, level + 1): 1 for level in range(worst)}
        jumps |= {(level + 1, level): 1 for level in range(worst)}
        if self.beta_down != 0:
            jumps |= {(0, 1): 1 - self.beta_down, (0, worst): self.beta_down}
        if self.beta_up != 0:
            jumps |= {(worst, worst - 1): 1 - self.beta_up, (worst, 0): self.beta_up}
        return {edge: (1 - self.alpha) * chance for edge, chance in jumps.items()}

    def rates(self, plus: Sequence[Element], minus: Sequence[Element]) -> dict[Edge, Element]:
        """Return the moves of a player who gets + and − at these rates at each own level."""
        return {
            (source, target): (plus if target < source else minus)[source] * chance
            for (source, target), chance in self.jumps.items()
        }

    def transition_matrix(self, phi: Element) -> list[list[Element]]:
        """Return the matrix whose row i has the chance of going from level i to each level."""
        rates = self.rates([phi] * self.levels, [1 - phi] * self.levels)
        levels = range(self.levels)
        matrix = [[rates.get((source, target), 0) for target in levels] for source in levels]
        for level, row in enumerate(matrix):
            row[level] = 1 - total(row)
        return matrix

    def distribution(self, phi: Quotient) -> Shares:
        """Return p(Φ), the reputations of players who get + with chance Φ."""
        plus, minus = phi.numerator, phi.denominator - phi.numerator
        rises, falls = [plus], [minus]
        while len(rises) < self.levels - 1:
            rises.append(rises[-1] * plus)
            falls.append(falls[-1] * minus)
        by_rises = [falls[-1], *map(mul, rises[:-1], falls[-2::-1]), rises[-1]]
        weights = [total([by_rises[count] * jumps for count, jumps in row]) for row in self._trees]
        return Shares(weights, total(weights))

    @cached_property
    def _trees(self) -> list[list[tuple[int, Element]]]:
        """Each level's trees, which weigh Φ^rises · (1 − Φ)^falls · the chance of their jumps."""
        return [
            [(sum(to < start for start, to in tree), tree_weight(tree, self.jumps)) for tree in row]
            for row in spanning_trees(tuple(self.jumps), self.levels)
        ]

    def slope(self, phi: Quotient) -> Shares:
        """Return dp/dΦ. The parameters of the dynamics must be rational."""
        weights, whole = self.distribution(Quotient(X))
        parts = [weight.derivative() * whole - weight * whole.derivative() for weight in weights]
        degree = 2 * (self.levels - 1)
        *slopes, square = (
            homogenised(part.coeffs() or [0], phi.numerator, phi.denominator, degree)
            for part in (*parts, whole**2)
        )
        return Shares(slopes, square)


# The paper's kernel: a norm hands out + or −, and the dynamics moves the reputation.


class LadderDonation(Donation):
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
    def at(norm: str, parameters: Parameters) -> LadderDonation:
        errors = to_flint(parameters.ei), to_flint(parameters.ea)
        return LadderDonation(norm, *errors, dynamics_of(parameters))

    def w(self, row: str) -> list[Element]:
        """Return the chance of + after meeting a recipient of each reputation."""
        if row not in self._w:
            pairs = zip(self._plus_by_intention, row, strict=True)
            self._w[row] = [plus[action] for plus, action in pairs]
        return self._w[row]

    def ignores_action(self) -> list[bool]:
        """Return, for each reputation of the recipient, whether C and D are assessed alike."""
        return [plus["C"] == plus["D"] for plus in self._plus_by_intention]

    def phi(self, rule: str, recipients: Shares) -> Quotient:
        """Return Φ, the chance of + among these recipients."""
        return recipients.mean(self.w(rule))

    def f(self, rule: str, x: Quotient) -> Quotient:
        """Return Φ in a population of one rule whose reputations were made by the chance x."""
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
