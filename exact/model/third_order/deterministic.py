"""The deterministic norms on two reputations, among which a census searches."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from exact.model.notation import Rule
from exact.model.third_order.donation import intended
from exact.model.third_order.problem import ModelErrors
from exact.model.third_order.tables import Model

# The donor's reputation and the recipient's, in the order of a rule.
PAIRS = ("GG", "GB", "BG", "BB")


@dataclass(frozen=True)
class Norms:
    """`punishment` holds what P costs the donor and the recipient, if there is such an action.

    A verdict is a word with the new reputation after each action that may be seen, such as `GB`.
    A norm has one for the donor at each pair, and one for the recipient.
    """

    errors: ModelErrors
    punishment: tuple[Fraction, Fraction] | None = None
    recipient_updates: bool = False
    min_ratio: Fraction = Fraction(1)

    @property
    def actions(self) -> str:
        return "CDP" if self.punishment else "CD"

    @property
    def rules(self) -> list[str]:
        rows = list(map("".join, product(self.actions, repeat=2)))
        return list(map(Rule.text_of, product(rows, repeat=2)))

    @property
    def verdicts(self) -> list[str]:
        return list(map("".join, product("GB", repeat=len(self.actions))))

    def recipient_verdicts(self, pair: str) -> list[str]:
        return self.verdicts if self.recipient_updates else [pair[1] * len(self.actions)]

    @property
    def count(self) -> int:
        """The number of norms, up to exchanging G and B.

        A norm that is its own image is fixed by two of its pairs.
        """
        per_pair = len(self.actions) * len(self.verdicts) * len(self.recipient_verdicts("GG"))
        return (per_pair**4 + per_pair**2) // 2

    def chances(self, verdict: str, error: Fraction) -> dict[str, Fraction]:
        """Return the chance of becoming good, for each action that the donor may intend."""
        ei, ep = self.errors.ei, self.errors.ep
        seen = [[1 - error if new == "G" else error] for new in verdict]
        rows = intended(seen, 1 - ei + ei * ep, ep)
        return {action: chance for action, (chance,) in zip(self.actions, rows, strict=True)}

    def helps(self, action: str) -> Fraction:
        """Return the chance that a donor with this intention really gives b, and pays c."""
        return (1 - self.errors.ei) * (action == "C")

    def cost(self, action: str) -> Fraction:
        """The cost of each action to the donor."""
        return self.punishment[0] if self.punishment and action == "P" else self.helps(action)

    def harm(self, action: str) -> Fraction:
        """The harm of each action to the recipient."""
        return self.punishment[1] if self.punishment and action == "P" else Fraction(0)

    def model(self, rule: str, assessment: str, recipient: str | None) -> Model:
        payoffs = self.punishment and {"P": [-loss for loss in self.punishment]}
        return Model.of("GB", rule, assessment, recipient, payoffs, min_ratio=self.min_ratio)
