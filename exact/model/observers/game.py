"""Observers as a game of AllC, AllD and Disc. A rule's state is its chance of being seen as good.

The means are g and, unless reputations are public, the mean of g_t(1 − g_t).
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from exact.algebra.quotient import Element, Quotient, Shares
from exact.errors import InputError
from exact.model import notation
from exact.model.equations.problem import TypedOut
from exact.model.equations.tables import Equations
from exact.model.mean_field import MeanFieldGame, Player
from exact.model.observers.equations import KEEP, SHARES, STRATEGIES, mixed, target_of, targets
from exact.model.observers.problem import DISC, Observed
from exact.model.observers.tables import Observers
from exact.model.problem import Kernel, Quantity


@dataclass(frozen=True)
class ObserversGame(MeanFieldGame):
    observers: Observers
    name: str = "observers"

    usual_strategies = STRATEGIES
    state = (Quantity("g", "g", "g"),)
    state_meaning = "their chance of being seen as good"
    means_meaning = "means of the views that observers have of a player"

    @cached_property
    def residents(self) -> Observed:
        return self.population()

    @property
    def title(self) -> str:
        return self.name

    @property
    def means(self) -> Sequence[Quantity]:
        good, *spread = self._targets.quantities[: len(self._targets.unknowns)]
        return [good, *(each._replace(latex=r"\bar{d}") for each in spread)]

    def strategy(self, text: str) -> str:
        if (rule := notation.parse_rule(text, 2)) not in STRATEGIES:
            raise InputError(f"observers have the rules AllC, AllD and Disc, and not {rule}")
        return rule

    def share(self, strategy: str) -> str:
        return SHARES[strategy]

    def population(self, rule: str | None = None) -> Observed:
        letters = DISC if rule is None else notation.parse_rule(rule, 2)
        problem = Observed.of(self.observers, letters, self.title_of([letters]))
        return problem.with_values(self.given, symbols=True)

    def equations(self, present: Sequence[str], absent: Sequence[str]) -> Equations:
        # They are formulas already, with the field's own names, so nothing needs to be traced.
        tables = mixed(self.observers._assessment, present, absent)
        shares = dict.fromkeys(map(self.share, present), 0)
        formulas = Equations._read({**self.observers._parameters, **shares}, **tables)
        return replace(formulas, _also_listed=("g",))

    def bounds(self, means: Sequence[Element]) -> Sequence[Element]:
        g, *spread = means
        return [g, 1 - g, *spread, *(g * (1 - g) - each for each in spread)]

    def flow(
        self, rule: str, state: Sequence[Element], means: Sequence[Element]
    ) -> Sequence[Quotient]:
        return [self._kernel(means).quantity(target_of(rule)) - state[0]]

    def settled(self, rule: str, means: Sequence[Element]) -> Shares:
        good = self._kernel(means).quantity(target_of(rule))
        return Shares([good.numerator], good.denominator)

    def profile(self, state: Shares) -> Shares:
        (good,), whole = state
        if len(self.means) == 1:
            return state
        return Shares([good * whole, good * (whole - good)], whole * whole)

    def helps(self, donor: Player, recipients: Shares) -> Quotient:
        good, whole = recipients.weights[0], recipients.total
        realised = 1 - self.constants["ei"]
        views = Shares([good, whole - good], whole)
        return views.mean([realised * int(action == "C") for action in donor.rule])

    @cached_property
    def _targets(self) -> TypedOut:
        """A problem with the means for unknowns, and each rule's settled state as a quantity."""
        tables = targets(self.observers._assessment)
        return TypedOut(Equations._read(self.observers._parameters, **tables))

    @cached_property
    def _kernel(self) -> Kernel:
        if KEEP in self.observers._assessment.verdicts and self.values["ea"] in (0, 1):
            raise InputError("a norm that keeps needs 0 < ea < 1 to settle every reputation")
        return self._targets.kernel(self.constants)
