"""Residents against a rare mutant, in numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from exact.algebra.numbers.number import Algebraic, Real
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Inequality, Range, Window, exact_ratio
from exact.display import Result


@dataclass(frozen=True)
class Contest(Result):
    """A resident earns b · benefit − c · cost more per round than a rare mutant.

    >>> contest = exact.solve("gDisc", "image-scoring")[0].contests[0]
    >>> contest.mutant, contest.margin(10) > 0
    ('CCC', True)
    """

    mutant: str
    benefit: Algebraic
    cost: Algebraic

    def margin(self, ratio: Real | str) -> Algebraic:
        """Return the resident's advantage at this b/c, in units of c."""
        return self.benefit * exact_ratio(ratio) - self.cost


def contests_of(
    inequalities: Iterable[Inequality], value: Callable[[Quotient], Algebraic]
) -> tuple[Contest, ...]:
    return tuple(
        Contest(label, value(slope), value(offset)) for label, slope, offset in inequalities
    )


def ranges_of(window: Window | None, value: Callable[[Quotient], Algebraic]) -> tuple[Range, ...]:
    return () if window is None else (window.evaluate(value),)
