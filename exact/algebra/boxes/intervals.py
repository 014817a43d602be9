"""Intervals whose ends are open, closed or infinite, and the simplest numbers in them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import floor
from typing import NamedTuple, TypeAlias


class Interval(NamedTuple):
    """An interval of real numbers. An end that is None is infinite."""

    lower: Fraction | None
    upper: Fraction | None
    includes_lower: bool = False
    includes_upper: bool = False

    @staticmethod
    def closed(lower: Fraction, upper: Fraction) -> Interval:
        return Interval(lower, upper, True, True)

    def holds(self, value: Fraction) -> bool:
        if value in self.closed_ends:
            return True
        is_above = self.lower is None or self.lower < value
        return is_above and (self.upper is None or value < self.upper)

    @property
    def is_point(self) -> bool:
        return self.lower is not None and self.lower == self.upper

    @property
    def is_empty(self) -> bool:
        if self.lower is None or self.upper is None or self.lower < self.upper:
            return False
        return not (self.is_point and self.includes_lower and self.includes_upper)

    @property
    def closed_ends(self) -> list[Fraction]:
        ends = (self.lower, self.includes_lower), (self.upper, self.includes_upper)
        return [end for end, is_included in ends if is_included and end is not None]

    def meet(self, other: Interval) -> Interval:
        lower = max((end for end in (self.lower, other.lower) if end is not None), default=None)
        upper = min((end for end in (self.upper, other.upper) if end is not None), default=None)
        return Interval(
            lower,
            upper,
            *(e is not None and self.holds(e) and other.holds(e) for e in (lower, upper)),
        )

    def at(self, share: Fraction) -> Fraction:
        """Return the point that is this share of the way along, for 0 < share < 1."""
        if self.lower is not None and self.upper is not None:
            return self.lower + share * (self.upper - self.lower)
        if self.lower is not None:
            return self.lower + max(abs(self.lower), Fraction(1)) * share / (1 - share)
        if self.upper is not None:
            return self.upper - max(abs(self.upper), Fraction(1)) * (1 - share) / share
        return (2 * share - 1) / (share * (1 - share))

    @property
    def middle(self) -> Fraction:
        return self.at(Fraction(1, 2))

    def cut(self, at: Fraction) -> tuple[Interval, Interval]:
        """Return two parts with no point in common. Cutting at a closed end takes that end off."""
        is_left = at == self.lower
        return (
            self._replace(upper=at, includes_upper=is_left),
            self._replace(lower=at, includes_lower=not is_left),
        )

    @property
    def simplest(self) -> Fraction:
        """The number with the least denominator, and of those the nearest to 0."""
        inside = [] if self.is_point else [_simplest_between(self.lower, self.upper)]
        return min([*inside, *self.closed_ends], key=complexity)

    def simple_numbers(self) -> Iterator[Fraction]:
        """Yield its numbers, roughly from the simplest on. Only a point runs out of them."""
        parts = [self]
        while parts:
            part = min(parts, key=lambda each: complexity(each.simplest))
            parts.remove(part)
            yield (number := part.simplest)
            below = part._replace(upper=number, includes_upper=False)
            above = part._replace(lower=number, includes_lower=False)
            parts += [each for each in (below, above) if not each.is_empty]

    def text(self, name: str) -> str:
        if self.is_point:
            return f"{name} = {self.lower}"
        if self.upper is None and self.lower is not None:
            return f"{name} >{'=' * self.includes_lower} {self.lower}"
        if self.upper is None:
            return f"any {name}"
        below = "" if self.lower is None else f"{self.lower} <{'=' * self.includes_lower} "
        return f"{below}{name} <{'=' * self.includes_upper} {self.upper}"


# An interval for each variable of a ring, in order. A variable's place is called its axis.
Box: TypeAlias = tuple[Interval, ...]


def with_side(box: Box, axis: int, side: Interval) -> Box:
    return (*box[:axis], side, *box[axis + 1 :])


def hull(boxes: Iterable[Box]) -> Box:
    """Return the least box that holds all these boxes."""
    return tuple(map(_hull, zip(*boxes, strict=True)))


def _hull(sides: tuple[Interval, ...]) -> Interval:
    lowers = [side.lower for side in sides if side.lower is not None]
    uppers = [side.upper for side in sides if side.upper is not None]
    lower = min(lowers) if len(lowers) == len(sides) else None
    upper = max(uppers) if len(uppers) == len(sides) else None
    return Interval(
        lower, upper, *(any(end in side.closed_ends for side in sides) for end in (lower, upper))
    )


def complexity(number: Fraction) -> tuple[int, int]:
    return number.denominator, abs(number.numerator)


def _simplest_between(lower: Fraction | None, upper: Fraction | None) -> Fraction:
    """Return the simplest number between two ends, from their continued fractions."""
    if upper is not None and upper <= 0:
        return -_simplest_between(-upper, None if lower is None else -lower)
    if lower is None or lower < 0:
        return Fraction(0)
    wholes = []
    while upper is not None and upper <= (whole := floor(lower)) + 1:
        wholes.append(whole)
        lower, upper = 1 / (upper - whole), None if lower == whole else 1 / (lower - whole)
    result = Fraction(floor(lower) + 1)
    for whole in reversed(wholes):
        result = whole + 1 / result
    return result
