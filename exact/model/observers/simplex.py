"""AllC, AllD and Disc among observers. A rule's state is its chance of being seen as good.

The means are g and, unless reputations are public, the mean of g_t(1 − g_t).
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from exact.algebra.quotient import Element, Quotient, Shares
from exact.errors import InputError
from exact.model import notation
from exact.model.observers.equations import STRATEGIES, target_of
from exact.model.problem import Problem
from exact.model.simplex import Player, Simplex, listed_rules


class ObserversSimplex(Simplex):
    """`targets` has the means for unknowns, and each rule's settled reputation as a quantity."""

    state_symbols = ("g",)
    state_meaning = "their chance of being seen as good"
    means_meaning = "means of the views that observers have of a player"

    def __init__(self, targets: Problem, rules: str | Iterable[str] | None) -> None:
        values: Mapping[str, Element] = targets.elements()
        self._targets, self._realised = targets.kernel(values), 1 - values["ei"]
        self.title = targets.title
        good, *spread = targets.quantities[: len(targets.unknowns)]
        self.means = [good, *(each._replace(latex=r"\bar{d}") for each in spread)]
        self.rules = listed_rules(
            STRATEGIES if rules is None else rules, partial(notation.parse_rule, levels=2)
        )
        if others := set(self.rules) - set(STRATEGIES):
            raise InputError(f"observers have the rules AllC, AllD and Disc, and not {min(others)}")

    def bounds(self, means: Sequence[Element]) -> Sequence[Element]:
        g, *spread = means
        return [g, 1 - g, *spread, *(g * (1 - g) - each for each in spread)]

    def flow(
        self, rule: str, state: Sequence[Element], means: Sequence[Element]
    ) -> Sequence[Quotient]:
        return [self._targets(means).quantity(target_of(rule)) - state[0]]

    def settled(self, rule: str, means: Sequence[Element]) -> Shares:
        good = self._targets(means).quantity(target_of(rule))
        return Shares([good.numerator], good.denominator)

    def profile(self, state: Shares) -> Shares:
        (good,), whole = state
        if len(self.means) == 1:
            return state
        return Shares([good * whole, good * (whole - good)], whole * whole)

    def helps(self, donor: Player, recipients: Shares) -> Quotient:
        good, whole = recipients.weights[0], recipients.total
        views = Shares([good, whole - good], whole)
        return views.mean([self._realised * int(action == "C") for action in donor.rule])
