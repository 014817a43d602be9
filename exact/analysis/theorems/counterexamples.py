"""Looking for the simplest point at which a conjecture fails."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice, product

from exact.algebra.boxes.intervals import Interval, complexity
from exact.algebra.numbers.rationals import MAX_INPUT_DIGITS
from exact.analysis.theorems.conjecture import Conjecture, clauses
from exact.analysis.theorems.points import Instance, failure_at, instances

# These steer only how simple a counterexample is.
_GRID_POINTS = 24
_SIMPLE_NUMBERS = 6
_POINTS_FOR_EXISTENCE = 2  # This steers only a warning.


def simple_points(box: Mapping[str, Interval], most: int) -> list[dict[str, Fraction]]:
    """Return points of a box, from the simplest on."""
    each = max(2, min(most, round((4 * most) ** (1 / max(len(box), 1)))))
    grid = product(*(islice(side.simple_numbers(), each) for side in box.values()))
    return [dict(zip(box, point, strict=True)) for point in sorted(grid, key=_complexity)[:most]]


def point_without_equilibrium(conjecture: Conjecture) -> Mapping[str, Fraction] | None:
    """Return one of the simplest points if it has no equilibrium and the statement needs one."""
    parts = clauses(conjecture.implication)
    if conjecture.small or not any(map(conjecture.needs_equilibrium, parts)):
        return None
    points = simple_points(conjecture.box, _POINTS_FOR_EXISTENCE)
    return next((each for each in points if not next(instances(conjecture, each)).count), None)


def simplified(failure: Instance, near: Sequence[Fraction] = ()) -> Instance:
    """Return a failure at a point that is as simple as a short search finds."""
    conjecture = failure.conjecture
    for point in simple_points(conjecture.box, _GRID_POINTS):
        if _complexity(point.values()) >= _complexity(failure.point.values()):
            break
        if simpler := failure_at(conjecture, point, near):
            return simpler
    for name in [*conjecture.box] * min(len(conjecture.box), 2):
        side, value = conjecture.box[name], failure.point[name]
        numbers = {*islice(side.simple_numbers(), _SIMPLE_NUMBERS), *approaching(value, side)}
        tried = (
            failure_at(conjecture, {**failure.point, name: number}, near)
            for number in sorted(numbers, key=complexity)
            if complexity(number) < complexity(value)
        )
        failure = next(filter(None, tried), failure)
    for name, side in conjecture.box.items():
        rounder = (x for x in _powers_of_ten(failure.point[name]) if side.holds(x))
        tried = (failure_at(conjecture, {**failure.point, name: x}, near) for x in rounder)
        failure = next(filter(None, tried), failure)
    return failure


def _powers_of_ten(value: Fraction) -> list[Fraction]:
    """Return the powers of ten on each side of a tiny value, which are easier to read."""
    if not 0 < value < Fraction(1, 1000):
        return []
    zeros = min(len(str(int(1 / value))), MAX_INPUT_DIGITS - 1)
    return [Fraction(1, 10 ** (zeros - 1)), Fraction(1, 10**zeros)]


def approaching(value: Fraction, side: Interval) -> Iterator[Fraction]:
    """Yield the simplest number of a side in ever narrower intervals around a value."""
    radius, number = max(abs(value), Fraction(1)), None
    while number != value:
        around = Interval(value - radius, value + radius).meet(side)
        if (number := around.simplest) != value:
            yield number
            distance = abs(number - value)
            # Far from the value's own digits, long strides keep the list short.
            radius = distance / (2 + number.denominator.bit_length() ** 2 // 8)


def _complexity(point: Iterable[Fraction]) -> int:
    return sum(sum(complexity(value)) for value in point)
