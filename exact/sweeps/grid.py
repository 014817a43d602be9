"""Grids of parameters, from lists and exact ranges such as `0.01:0.05:0.01`."""

import math
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import islice, product
from typing import Any, TypeAlias, TypedDict

from exact.algebra.numbers.rationals import RationalLike, rational
from exact.errors import InputError, quoted
from exact.model.choice import with_named
from exact.model.parameters import reject_unknown

MAX_POINTS = 100_000

Axis: TypeAlias = RationalLike | Iterable[RationalLike]
Grid: TypeAlias = Mapping[str, list[Fraction]]


class Axes(TypedDict, total=False):
    """The options that a sweep can vary. The last one varies fastest."""

    levels: Axis | None
    alpha: Axis | None
    beta_down: Axis | None
    beta_up: Axis | None
    eps: Axis | None
    ei: Axis | None
    ea: Axis | None
    ep: Axis | None
    er: Axis | None
    empathy: Axis | None
    disagreement: Axis | None


def make_grid(axes: Mapping[str, Any], named: object = None) -> Grid:
    """Return each axis rising and without repeats, so that one grid has one form.

    `named` has the axes of any parameters. Those that are no `Axes` come last, by the alphabet.
    """
    reject_unknown(axes, Axes)
    given = {name: axis for name, axis in axes.items() if axis is not None}
    given = with_named(given, {} if named is None else named)
    names = dict.fromkeys([*Axes.__annotations__, *sorted(given)])
    grid = {
        name: _axis(given[name], name.replace("_", "-"))
        for name in names
        if given.get(name) is not None
    }
    if not grid:
        raise InputError("a sweep needs values for at least one option, as in eps 0.01:0.05:0.01")
    if (size := math.prod(map(len, grid.values()))) > MAX_POINTS:
        raise InputError(f"the grid has {size:,} points; a sweep allows {MAX_POINTS:,}")
    return grid


def refuse_idle_eps(grid: Grid) -> None:
    """Refuse an `eps` that stands for the two error rates, if both have axes of their own."""
    if grid.keys() >= {"eps", "ei", "ea"}:
        raise InputError("eps does not apply when both ei and ea are given")


def points(grid: Grid) -> Iterator[dict[str, Any]]:
    """Yield the keyword arguments at each point. Whole numbers are `int`, as `levels` must be."""
    for values in product(*grid.values()):
        yield {
            name: int(value) if value.denominator == 1 else value
            for name, value in zip(grid, values, strict=True)
        }


def _axis(given: Axis, name: str) -> list[Fraction]:
    values = list(islice(_values(given, name), MAX_POINTS + 1))
    if not values:
        raise InputError(f"{name} has no values")
    if len(values) > MAX_POINTS:
        raise _too_many(name)
    return sorted(set(values))


def _values(given: Axis, name: str) -> Iterator[Fraction]:
    if isinstance(given, str):
        for item in given.split(","):
            yield from _range(item, name) if ":" in item else [rational(item, name)]
    elif isinstance(given, Iterable):
        for value in given:
            yield from _values(value, name)
    else:
        yield rational(given, name)


def _range(text: str, name: str) -> Iterator[Fraction]:
    parts = text.split(":")
    if len(parts) != 3:
        raise InputError(f"{name} {quoted(text)} is not a range; write FIRST:LAST:STEP")
    first, last, step = (rational(part, name) for part in parts)
    if step <= 0 or first > last:
        raise InputError(f"{name} {quoted(text)} must have FIRST <= LAST and a STEP above 0")
    if first < last < first + step:
        # Julia and MATLAB put the step in the middle, which would give one value without a word.
        raise InputError(f"{name} {quoted(text)} steps past its end; write FIRST:LAST:STEP")
    count = (last - first) // step + 1
    if count > MAX_POINTS:
        raise _too_many(name)
    return (first + index * step for index in range(count))


def _too_many(name: str) -> InputError:
    return InputError(f"{name} has too many values; a sweep allows {MAX_POINTS:,} points")
