"""The exact values that belong in a row's result cells, and whether the cells match them."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

from exact.algebra.numbers.decimals import round_significant
from exact.algebra.numbers.enclosures import Enclosure
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import rational, to_flint
from exact.analysis.equilibria import SolvedSite
from exact.claims.claim import rounds_to
from exact.model.problem import Problem
from exact.tables.columns import RANGE_ENDS, STABILITY
from exact.tables.entries import MOST_DIGITS
from exact.tables.spellings import (
    INFINITY,
    NEVER,
    NO,
    NONE,
    NOT_A_NUMBER,
    YES,
    is_number,
    significant_digits,
)

# A quantity that divides by 0, and any quantity where there is no equilibrium.
UNDEFINED, NO_EQUILIBRIUM = "undefined", "no equilibrium"
# A verdict that the linearisation leaves open.
UNDECIDED = "undecided"
NO_VALUE = (NEVER, UNDEFINED, NO_EQUILIBRIUM)

# A number, or INFINITY, YES, NO, UNDECIDED or one of NO_VALUE.
Value: TypeAlias = Algebraic | Enclosure | str

_SPELLINGS = {
    INFINITY: (INFINITY, NONE),
    NEVER: (NEVER, NONE, NOT_A_NUMBER),
    NO_EQUILIBRIUM: (NEVER, NONE, NOT_A_NUMBER),
    UNDEFINED: (NONE, NOT_A_NUMBER, INFINITY, "-" + INFINITY),  # What floats make of x/0.
}


def stability_columns(problem: Problem) -> Sequence[str]:
    """Return the results that a problem has besides its quantities."""
    return STABILITY if problem.has_ratio else problem.verdicts


def answers(
    problem: Problem, points: Sequence[SolvedSite], columns: Sequence[str], ratio: Fraction | None
) -> list[dict[str, Value]]:
    """Return the right row for each equilibrium, or the one that says that there is none."""
    if not points:
        stability = {n: NEVER if n in RANGE_ENDS else NO for n in stability_columns(problem)}
        return [{name: stability.get(name, NO_EQUILIBRIUM) for name in columns}]
    return [{name: _answer(point, name, ratio) for name in columns} for point in points]


def _answer(point: SolvedSite, column: str, ratio: Fraction | None) -> Value:
    if column in point.problem.verdicts:
        return {True: YES, False: NO, None: UNDECIDED}[point.verdict(column)]
    if column not in STABILITY:
        return UNDEFINED if (value := point.value(column)) is None else value
    if not point.stable:
        return NO if column == "stable" else NEVER
    if column == "stable":
        return YES if ratio is None or ratio in point.stable[0] else NO
    (window,) = point.stable
    return window.lower if column == "lower" else window.upper or INFINITY


def wrong_columns(
    results: dict[str, str], exact: dict[str, Value], rtol: Fraction | None
) -> list[str]:
    """Return the columns whose cells do not describe this equilibrium."""
    is_empty = any(exact.get(end) is NEVER for end in RANGE_ENDS)
    excused = RANGE_ENDS if is_empty and _ends_cross(results) else ()
    return [
        name
        for name, given in results.items()
        if name not in excused and not _matches(given, exact[name], rtol)
    ]


def distance(results: dict[str, str], exact: dict[str, Value]) -> float:
    """Return how far a wrong row is from an equilibrium, to choose the one shown beside it."""
    pairs = ((given, exact[name]) for name, given in results.items() if is_number(given))
    return sum(abs(_size(given) - float(value)) for given, value in pairs if has_value(value))


def has_value(value: Value) -> bool:
    return not (isinstance(value, str) and value in NO_VALUE)


def _ends_cross(results: dict[str, str]) -> bool:
    """Return whether the ends are in the wrong order, as programs report an empty range."""
    return _size(results.get("lower", "1")) >= _size(results.get("upper", INFINITY))


def _size(result: str) -> Fraction | float:
    if is_number(result):
        return rational(result)
    return math.nan if result in (NONE, NEVER) else float(result)


def _matches(given: str, value: Value, rtol: Fraction | None) -> bool:
    if isinstance(value, str):
        return given in _SPELLINGS.get(value, (value,))
    if not is_number(given):
        return False
    number = rational(given)
    if rtol is not None:  # It is below 1.
        least, most = sorted((number / (1 + rtol), number / (1 - rtol)))
        return least <= value <= most
    if significant_digits(given) <= MOST_DIGITS:
        return rounds_to(value, given)
    # Rounding twice can part two numbers that agree far beyond the twelfth digit.
    rounded, _ = round_significant(to_flint(number), MOST_DIGITS)
    half = Fraction(10) ** (rounded.exponent - MOST_DIGITS + 1) / 2
    return number - half <= value <= number + half or rounds_to(value, rounded.text())
