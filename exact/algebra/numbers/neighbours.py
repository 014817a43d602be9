"""Printing numbers side by side, so that two which differ never look the same."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction

from exact.algebra.numbers.decimals import MAX_DIGITS
from exact.algebra.numbers.number import Algebraic


def as_printed(value: Algebraic, digits: int) -> Fraction:
    """Return the number that a reader takes the decimal for.

    The texts 1 and 1.000 differ, but read alike.
    """
    return Fraction(Decimal(value.decimal(digits)))


def digits_apart(
    values: Iterable[Algebraic | None],
    digits: int,
    reading: Callable[[Algebraic, int], Fraction] = as_printed,
) -> int:
    """Return `digits`, or more if it takes more to tell the values apart. None is passed over."""
    numbers = [value for value in values if value is not None]

    def some_look_alike() -> bool:
        first_read_as: dict[Fraction, Algebraic] = {}
        twins = ((first_read_as.setdefault(reading(each, digits), each), each) for each in numbers)
        return any(first is not each and first != each for first, each in twins)

    while len(numbers) > 1 and digits < MAX_DIGITS and some_look_alike():
        digits = min(digits + 1 + digits // 16, MAX_DIGITS)
    return digits


def decimals_apart(values: Iterable[Algebraic], digits: int) -> list[str]:
    """Return each value as a decimal, with enough digits to tell them apart."""
    numbers = list(values)
    enough = digits_apart(numbers, digits)
    return [value.decimal(enough) for value in numbers]
