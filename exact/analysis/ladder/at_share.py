"""The reputations of two rules on the ladder, at a fixed share of the first, as a problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import Inequality
from exact.analysis.ladder.mixture import LadderMixture
from exact.model.ladder.options import PARAMETERS
from exact.model.problem import Kernel, Problem, Quantity, State, Unknown


@dataclass(frozen=True)
class AtShare(Problem):
    """The unknowns are each rule's chance of +. `ladder` is any population under the norm."""

    ladder: Any
    rules: tuple[str, str]
    q: Fraction

    title = "two rules at a fixed share"
    parameters = PARAMETERS
    unknowns = (Unknown("phi1"), Unknown("phi2"))
    quantities = (Quantity("phi1", "Phi 1", r"\Phi_1"), Quantity("phi2", "Phi 2", r"\Phi_2"))
    mutants = ()

    def kernel(self, values: Mapping[str, Element]) -> Kernel:
        game, q = self.ladder.kernel(values).game, Quotient(to_flint(self.q))

        def state(unknowns: Sequence[Element]) -> State:
            x, y = map(Quotient, unknowns)
            return _TwoRules(LadderMixture(game, self.rules, x, y, q))

        return state


@dataclass
class _TwoRules(State):
    mixture: LadderMixture

    @cached_property
    def flow(self) -> Sequence[Quotient]:
        return [residual.reduced() for residual in self.mixture.residuals]

    def quantity(self, name: str) -> Quotient:
        return self.mixture.x if name == "phi1" else self.mixture.y

    def contest(self, mutant: str) -> Inequality:
        return self.mixture.population.repels(mutant)
