"""Conditions on signs, joined by "all of" and "some of".

Parts are made only when they are read, since a proof seldom needs most of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import Any, Protocol, TypeAlias

from flint import fmpq_mpoly

from exact.algebra.quotient import Element

# Sets of signs, which say what is known about a value or what is asked of it.


Signs: TypeAlias = frozenset[int]

NEGATIVE, ZERO, POSITIVE = (frozenset([sign]) for sign in (-1, 0, 1))
NOT_NEGATIVE, NOT_ZERO, NOT_POSITIVE = ZERO | POSITIVE, NEGATIVE | POSITIVE, NEGATIVE | ZERO
ANY_SIGN = NEGATIVE | ZERO | POSITIVE

# What x ~ 0 asks of x.
SIGNS = {
    "<": NEGATIVE,
    "<=": NOT_POSITIVE,
    "=": ZERO,
    "!=": NOT_ZERO,
    ">=": NOT_NEGATIVE,
    ">": POSITIVE,
}
RELATIONS = {signs: relation for relation, signs in SIGNS.items()}


def opposite(signs: Signs) -> Signs:
    return frozenset(-sign for sign in signs)


def of_product(factors: Iterable[Signs]) -> Signs:
    signs = POSITIVE
    for factor in factors:
        signs = frozenset(one * other for one in signs for other in factor)
    return signs


def of_power(signs: Signs, exponent: int) -> Signs:
    return frozenset(sign**exponent for sign in signs)


def of_sum(first: Signs, second: Signs) -> Signs:
    if -1 in of_product([first, second]):
        return ANY_SIGN
    return frozenset(one or other for one in first for other in second)


# Conditions on signs, joined by "all of" and "some of".


@dataclass(frozen=True, eq=False)
class Sign:
    """The condition that the product of `factors` has one of `signs`.

    `meaning` says what that product is, for readers.
    """

    factors: tuple[Element, ...]
    signs: Signs
    meaning: Any = None


@dataclass(frozen=True, eq=False)
class Count:
    """The condition that a system has `least` solutions or more, or fewer if not `is_reached`."""

    least: int
    is_reached: bool = True


class Junction:
    """A condition with a part for each item: `make(item)`, or else the item itself.

    If making a part fails for lack of work, it is made again when next read. A generator would
    lose it, and a proof of the rest would pass for a proof of the whole.
    """

    def __init__(
        self, items: Sequence[Any] | Junction, make: Callable[[Any], Condition] = lambda part: part
    ) -> None:
        self._items, self._make, self._parts = items, make, dict[int, Condition]()

    def __iter__(self) -> Iterator[Condition]:
        for index, item in enumerate(self._items):
            if index not in self._parts:
                self._parts[index] = self._make(item)
            yield self._parts[index]


class All(Junction):
    pass


class Some(Junction):
    pass


Condition: TypeAlias = Sign | Count | Junction

TRUE, FALSE = All(()), Some(())


def all_of(*parts: Condition) -> Condition:
    return _joined(All, parts, TRUE, FALSE)


def some_of(*parts: Condition) -> Condition:
    return _joined(Some, parts, FALSE, TRUE)


def _joined(
    kind: type[Junction], parts: tuple[Condition, ...], idle: Condition, decisive: Condition
) -> Condition:
    if decisive in parts:
        return decisive
    left = [part for part in parts if part is not idle]
    return kind(left) if left[1:] else left[0] if left else idle


def negation(condition: Condition) -> Condition:
    if isinstance(condition, Sign):
        return replace(condition, signs=ANY_SIGN - condition.signs)
    if isinstance(condition, Count):
        return replace(condition, is_reached=not condition.is_reached)
    if condition in (TRUE, FALSE):
        return FALSE if condition is TRUE else TRUE
    return (Some if isinstance(condition, All) else All)(condition, negation)


def with_counts(condition: Condition, instead: Callable[[Count], Condition]) -> Condition:
    """Return the condition with another in place of each count.

    Counts are never negated from above. So if each replacement implies its count, the result
    implies the condition.
    """
    if isinstance(condition, Count):
        return instead(condition)
    if isinstance(condition, Sign) or condition in (TRUE, FALSE):
        return condition
    return type(condition)(condition, lambda part: with_counts(part, instead))


def polynomials_in(condition: Condition | None) -> Iterator[fmpq_mpoly]:
    """Yield the polynomials on whose signs a condition depends."""
    if isinstance(condition, Sign):
        yield from (each for each in condition.factors if isinstance(each, fmpq_mpoly))
    elif condition is not None and not isinstance(condition, Count):
        for part in condition:
            yield from polynomials_in(part)


class Place(Protocol):
    def sign(self, polynomial: Element) -> int: ...


def holds(condition: Condition, place: Place, solutions: float = 0) -> bool:
    """Return whether the condition holds at a place where the system has so many solutions."""
    if isinstance(condition, Sign):
        return prod(map(place.sign, condition.factors)) in condition.signs
    if isinstance(condition, Count):
        return (solutions >= condition.least) == condition.is_reached
    values = (holds(part, place, solutions) for part in condition)
    return all(values) if isinstance(condition, All) else any(values)
