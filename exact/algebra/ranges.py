"""Open intervals of b/c, and the systems of linear inequalities that cut them out."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import NamedTuple, Protocol

from flint import arb

from exact.algebra.numbers.neighbours import decimals_apart, digits_apart
from exact.algebra.numbers.number import Algebraic, Real
from exact.algebra.numbers.rationals import rational, to_flint
from exact.algebra.quotient import Element, Quotient
from exact.display import Blank, Cell, Result, Row


@dataclass(frozen=True)
class Range(Result):
    """An open interval of b/c. `upper` is None for infinity.

    `lower_mutants` and `upper_mutants` break even at that end. Two ranges with the same ends
    are equal.

    >>> (window,) = exact.solve("gDisc", "image-scoring")[0].stable
    >>> window.text(4), 10 in window, window.lower_mutants
    ('8.230 < b/c < 12.53', True, ('CDC',))
    """

    lower: Algebraic
    upper: Algebraic | None
    lower_mutants: tuple[str, ...] = field(default=(), compare=False)
    upper_mutants: tuple[str, ...] = field(default=(), compare=False)

    def __contains__(self, ratio: Real | str) -> bool:
        value = exact_ratio(ratio)
        return self.lower < value and (self.upper is None or self.upper > value)

    def __str__(self) -> str:
        return self.text(12)

    def text(self, digits: int) -> str:
        """Return the range as an inequality, with more digits if it would otherwise look empty."""
        if self.upper is None:
            return f"b/c > {self.lower.decimal(digits)}"
        return " < b/c < ".join(decimals_apart((self.lower, self.upper), digits))

    def _cells(self) -> Row:
        return {"upper": math.inf} if self.upper is None else {}

    def __repr__(self) -> str:
        return f"<Range {self}>"


def exact_ratio(ratio: Real | str) -> Algebraic | Fraction | int:
    """Return a user's b/c. Like any other parameter, a float means its shortest decimal."""
    return ratio if isinstance(ratio, Algebraic | Fraction | int) else rational(ratio, "b/c")


def ranges_text(ranges: Iterable[Range], digits: int) -> str:
    """Return the ranges joined by "or", or "never" if there are none."""
    windows = list(ranges)
    digits = digits_apart(ends_of(windows), digits)
    return " or ".join(window.text(digits) for window in windows) or "never"


def stable_cell(ranges: Sequence[Range]) -> Cell:
    """Return a table's cell for one range or none.

    It has words for a reader, and the two ends for a data frame.
    """
    ends = ("lower", "upper", "lower_mutants", "upper_mutants")
    columns: Row = dict(zip(ends, (Blank("never"), Blank("never"), (), ()), strict=True))
    if ranges:
        (window,) = ranges
        columns = {name: getattr(window, name) for name in ends} | dict(window._cells())
    return Cell(partial(ranges_text, ranges), columns=columns)


def ranges_cell(ranges: Sequence[Range]) -> Cell:
    """Return a table's cell for any number of ranges."""
    return Cell(partial(ranges_text, ranges))


def ends_of(ranges: Iterable[Range]) -> list[Algebraic | None]:
    """Return the lower and the upper end of each range."""
    return [end for window in ranges for end in (window.lower, window.upper)]


class ExactPoint(Protocol):
    """A place where polynomials have exact signs, such as a root or a branch for all small ε."""

    def sign(self, polynomial: Element) -> int: ...


def sign_at(point: ExactPoint, function: Quotient) -> int:
    """Return the exact sign of a quotient at a point."""
    sign = point.sign(function.numerator)
    return sign and sign * point.sign(function.denominator)


class Inequality(NamedTuple):
    """The condition slope · r > offset on r = b/c, labelled with the mutant that it is about."""

    label: str
    slope: Quotient
    offset: Quotient

    @property
    def threshold(self) -> Quotient:
        """Return the r at which both sides are equal."""
        return self.offset / self.slope

    def margin(self, ratio: Element) -> Quotient:
        """Return the left side less the right, at this r."""
        margin: Quotient = self.slope * ratio - self.offset
        return margin


class WindowEnd(NamedTuple):
    """One end of a `Window`, with the labels of the inequalities that set it."""

    value: Quotient
    labels: tuple[str, ...]


class Window(NamedTuple):
    """A range whose ends are still functions of the point."""

    lower: WindowEnd
    upper: WindowEnd | None

    def evaluate(self, value: Callable[[Quotient], Algebraic]) -> Range:
        """Return the `Range` whose ends are the values of these functions."""
        if self.upper is None:
            return Range(value(self.lower.value), None, self.lower.labels)
        return Range(
            value(self.lower.value), value(self.upper.value), self.lower.labels, self.upper.labels
        )


def above(floor: Fraction) -> Window:
    """Return the window of all r above a floor."""
    return Window(WindowEnd(Quotient(to_flint(floor)), ()), None)


ABOVE_ONE = Window(WindowEnd(Quotient(1), ()), None)


def solve_inequalities(
    inequalities: Iterable[Inequality], point: ExactPoint, within: Window = ABOVE_ONE
) -> Window | None:
    """Return the window of r that satisfies them all, or None.

    It stops reading as soon as no r is left.
    """
    lower, upper = within
    for inequality in inequalities:
        direction = sign_at(point, inequality.slope)
        if direction == 0:
            if sign_at(point, inequality.offset) >= 0:
                return None
            continue
        candidate = WindowEnd(inequality.threshold, (inequality.label,))
        if direction > 0:
            lower = _tighter(lower, candidate, direction, point)
        else:
            upper = candidate if upper is None else _tighter(upper, candidate, direction, point)
        if upper is not None and sign_at(point, upper.value - lower.value) <= 0:
            return None
    return Window(lower, upper)


def _tighter(
    current: WindowEnd, candidate: WindowEnd, direction: int, point: ExactPoint
) -> WindowEnd:
    gain = direction * sign_at(point, candidate.value - current.value)
    if gain == 0:
        return WindowEnd(current.value, current.labels + candidate.labels)
    return candidate if gain > 0 else current


def common_ties(
    inequalities: Iterable[Inequality], point: ExactPoint, floor: Fraction
) -> list[Quotient] | None:
    """Return the r above the floor at which both sides of each are equal.

    There is at most one, unless every r is one, and then the answer is None.
    """
    ties: list[Quotient] = []
    for inequality in inequalities:
        if not ties and sign_at(point, inequality.slope):
            ties = [inequality.threshold]
        elif sign_at(point, inequality.margin(ties[0]) if ties else inequality.offset):
            return []
    return [tie for tie in ties if sign_at(point, tie - to_flint(floor)) > 0] if ties else None


# A first pass over linear inequalities in ball arithmetic, to spare most of the exact work.


def screen(estimates: Iterable[Inequality], floor: Fraction = Fraction(1)) -> list[str] | None:
    """Return the labels of the inequalities that may matter above the floor, judging by balls.

    Each one left out holds strictly wherever the others hold, and at the ends of that range.
    None means that there is certainly no solution; reading stops as soon as that is known.
    """
    lower, upper = arb(to_flint(floor)).lower(), arb.pos_inf()
    floors, ceilings, unknown = [], [], []
    for inequality in estimates:
        slope, offset = _ball(inequality.slope), _ball(inequality.offset)
        if slope.is_zero() and offset >= 0:
            return None
        if slope.is_zero() and offset < 0:
            continue
        threshold = offset / slope
        if not threshold.is_finite():
            unknown.append(inequality.label)
        elif slope > 0:
            floors.append((inequality.label, threshold))
            lower = max(lower, threshold.lower())
        else:
            ceilings.append((inequality.label, threshold))
            upper = min(upper, threshold.upper())
        if lower >= upper:
            return None
    return [
        *unknown,
        *(label for label, threshold in floors if threshold.upper() >= lower),
        *(label for label, threshold in ceilings if threshold.lower() <= upper),
    ]


def binding(
    estimates: Iterable[Inequality], floor: Fraction
) -> tuple[str | None, str | None] | None:
    """Return the labels that set the lower and the upper end, among those that `screen` has left.

    The answer is None unless the balls prove that, and that the range is not empty.
    """
    labels: dict[bool, str] = {}
    least = arb(to_flint(floor))
    ends = {True: least, False: arb.pos_inf()}
    for label, slope, offset in estimates:
        direction, threshold = _ball(slope), _ball(offset) / _ball(slope)
        is_lower = direction > 0
        if is_lower in labels or not (threshold.is_finite() and threshold > least):
            return None
        labels[is_lower], ends[is_lower] = label, threshold
    return (labels.get(True), labels.get(False)) if ends[True] < ends[False] else None


def _ball(value: Quotient) -> arb:
    ball: arb = arb(value.numerator) / value.denominator
    return ball
