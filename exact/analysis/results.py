"""What the analysis of a population of one rule returns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

from exact.algebra.number import Algebraic, Real, to_root, value_at
from exact.algebra.polynomials import X
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Inequality, Range, Window, exact_ratio
from exact.model.parameters import Parameters
from exact.model.resident import Mutants, Resident
from exact.model.second_order import SecondOrderGame
from exact.model.third_order import Model, ModelErrors


@dataclass(frozen=True)
class Contest:
    """A resident earns b · benefit − c · cost more per round than a rare mutant."""

    mutant: str
    benefit: Algebraic
    cost: Algebraic

    def margin(self, ratio: Real | str) -> Algebraic:
        """The resident's advantage at this b/c, in units of c."""
        return self.benefit * exact_ratio(ratio) - self.cost


@dataclass(frozen=True)
class _Stability:
    distribution: dict[str, Algebraic] = field(hash=False)
    cooperation: Algebraic
    attracting: bool | None
    stable: tuple[Range, ...]

    def is_stable(self, ratio: Real | str) -> bool:
        """Whether the population is a strict Nash equilibrium at this b/c."""
        return any(ratio in window for window in self.stable)


@dataclass(frozen=True)
class Equilibrium(_Stability):
    """One solution of x = f(x). `stable` holds one range of b/c, or none."""

    rule: str
    norm: str
    parameters: Parameters
    phi: Algebraic
    stable_with_self: tuple[Range, ...]
    mutants: Mutants = "paper"

    @cached_property
    def contests(self) -> tuple[Contest, ...]:
        """An entry for each mutant that was tested, and then one for Self."""
        resident = Resident(SecondOrderGame.at(self.norm, self.parameters), self.rule, X)
        inequalities = [*resident.inequalities(self.mutants), resident.repels_self()]
        return contests_of(inequalities, partial(value_at, to_root(self.phi)))


@dataclass(frozen=True)
class ModelEquilibrium(_Stability):
    """One equilibrium of a third-order model. `attracting` is None if it is undecided."""

    model: Model
    errors: ModelErrors
    contests: tuple[Contest, ...] = field(repr=False, compare=False)


def contests_of(
    inequalities: Sequence[Inequality], value: Callable[[Quotient], Algebraic]
) -> tuple[Contest, ...]:
    return tuple(
        Contest(label, value(slope), value(offset)) for label, slope, offset in inequalities
    )


def ranges_of(window: Window | None, value: Callable[[Quotient], Algebraic]) -> tuple[Range, ...]:
    return () if window is None else (window.evaluate(value),)
