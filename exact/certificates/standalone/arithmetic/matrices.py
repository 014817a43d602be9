"""Determinants, and the signs of eigenvalues' real parts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from typing import Any

from ...checker import ONE, ZERO, CheckedPlace, Real, total


def determinant(rows: Sequence[Sequence[Any]], one: Any) -> Any:
    """By Laplace's expansion, in the ring of `one`."""

    @cache
    def of_last_rows(columns: tuple[int, ...]) -> Any:
        value = one - one if columns else one
        for at, column in enumerate(columns):
            term = rows[-len(columns)][column] * of_last_rows(columns[:at] + columns[at + 1 :])
            value = value - term if at % 2 else value + term
        return value

    return of_last_rows(tuple(range(len(rows))))


def is_stable(at: CheckedPlace, matrix: Sequence[Sequence[Real]]) -> bool | None:
    """True if every eigenvalue's real part is negative, and False if one is positive.

    The characteristic polynomial's coefficients and Hurwitz minors are all positive just in the
    first case. One that is negative shows the second. None means that the least of them is 0.
    """
    size = len(matrix)

    def coefficient(order: int) -> Any:
        minors = [
            determinant([[ZERO - matrix[i][j] for j in chosen] for i in chosen], ONE)
            for chosen in combinations(range(size), order)
        ]
        return total(minors)

    coefficients = {order: coefficient(order) for order in range(size + 1)}
    hurwitz = [[coefficients.get(2 * j + 1 - i, ZERO) for j in range(size)] for i in range(size)]
    minors = [determinant(hurwitz[:order], ONE) for order in range(2, size)]
    least = min(map(at.sign, [*coefficients.values(), *minors]))
    return least > 0 if least else None
