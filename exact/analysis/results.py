"""What the analysis of a population of one rule returns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from exact.algebra.number import Algebraic, Real
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Inequality, Range, Window
from exact.model.parameters import Parameters
from exact.model.third_order import Model, ModelErrors


@dataclass(frozen=True)
class Contest:
    """A resident earns b · benefit − c · cost more per round than a rare mutant."""

    mutant: str
    benefit: Algebraic
    cost: Algebraic

    def margin(self, ratio: Real) -> Algebraic:
        """The resident's advantage at this b/c, in units of c."""
        return self.benefit * ratio - self.cost


@dataclass(frozen=True)
class _Stability:
    distribution: dict[str, Algebraic] = field(hash=False)
    cooperation: Algebraic
    attracting: bool | None
    stable: tuple[Range, ...]
    contests: tuple[Contest, ...] = field(repr=False, compare=False)

    def is_stable(self, ratio: Real | str) -> bool:
        """Whether the population is a strict Nash equilibrium at this b/c."""
        return any(ratio in window for window in self.stable)


@dataclass(frozen=True)
class Equilibrium(_Stability):
    """One solution of x = f(x). `stable` holds one range of b/c, or none.

    `contests` has an entry for each mutant that was tested, and then one for Self.
    """

    rule: str
    norm: str
    parameters: Parameters
    phi: Algebraic
    stable_with_self: tuple[Range, ...]


@dataclass(frozen=True)
class ModelEquilibrium(_Stability):
    """One equilibrium of a third-order model. `attracting` is None if it is undecided."""

    model: Model
    errors: ModelErrors


def contests_of(
    inequalities: Sequence[Inequality], value: Callable[[Quotient], Algebraic]
) -> tuple[Contest, ...]:
    return tuple(
        Contest(label, value(slope), value(offset)) for label, slope, offset in inequalities
    )


def ranges_of(window: Window | None, value: Callable[[Quotient], Algebraic]) -> tuple[Range, ...]:
    return () if window is None else (window.evaluate(value),)
