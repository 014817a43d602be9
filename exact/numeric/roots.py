"""The positive roots of a real polynomial, each to full relative accuracy.

Eigenvalue methods lose small roots beside large ones, and a grid misses close pairs. Here the
roots of the derivative cut the axis into monotone pieces, and each piece is bisected.
"""

import math
import sys
from collections.abc import Sequence
from itertools import pairwise

_ROUNDING = 8 * sys.float_info.epsilon


def positive_roots(coefficients: Sequence[float]) -> list[float]:
    """The distinct positive roots, rising. The constant term comes first."""
    powers = [power for power, coefficient in enumerate(coefficients) if coefficient]
    if len(powers) < 2:
        return []
    trimmed = coefficients[powers[0] : powers[-1] + 1]
    derivative = [power * coefficient for power, coefficient in enumerate(trimmed)][1:]
    knots = [sys.float_info.min, *positive_roots(derivative), sys.float_info.max]
    signs = [_sure_sign(trimmed, knot) for knot in knots]
    touches = [knot for knot, sign in zip(knots, signs, strict=True) if sign == 0]
    crossings = [
        _bisect(trimmed, low, high)
        for (low, low_sign), (high, high_sign) in pairwise(zip(knots, signs, strict=True))
        if low_sign * high_sign < 0
    ]
    return sorted(touches + crossings)


def _scaled_value(coefficients: Sequence[float], point: float) -> float:
    """The polynomial's value, divided by its top power beyond 1 so that it cannot overflow."""
    value = 0.0
    if point > 1:
        for coefficient in coefficients:
            value = value / point + coefficient
    else:
        for coefficient in reversed(coefficients):
            value = value * point + coefficient
    return value


def _sure_sign(coefficients: Sequence[float], point: float) -> float:
    """The polynomial's sign, or zero if rounding could have decided it."""
    value = _scaled_value(coefficients, point)
    size = _scaled_value([abs(coefficient) for coefficient in coefficients], point)
    return math.copysign(1, value) if abs(value) > _ROUNDING * size else 0


def _bisect(coefficients: Sequence[float], low: float, high: float) -> float:
    """Halve on a logarithmic scale, which reaches a root of any size in about 64 steps."""
    starts_positive = _scaled_value(coefficients, low) > 0
    while low < (middle := math.sqrt(low) * math.sqrt(high)) < high:
        value = _scaled_value(coefficients, middle)
        if value == 0:
            return middle
        if (value > 0) == starts_positive:
            low = middle
        else:
            high = middle
    return low
