"""Sums and inequalities that tell a tie from rounding noise.

Strict Nash turns on ties, and the model is full of them. The price is that a true difference
below these relative tolerances also reads as a tie.
"""

import math

import numpy as np

from exact.numeric.model import Floats

_SUM_TOLERANCE = 5e-14
_RANGE_TOLERANCE = 1e-12


def net(terms: Floats) -> Floats:
    """The sum over the last axis, or exactly zero where the terms cancel to within rounding."""
    total = terms.sum(axis=-1)
    return np.where(abs(total) <= _SUM_TOLERANCE * abs(terms).sum(axis=-1), 0.0, total)


def winning_range(benefits: Floats, costs: Floats) -> tuple[float, float] | None:
    """The open interval of ratios above 1 where every ratio * benefit - cost is positive."""
    if np.any((benefits == 0) & (costs >= 0)):
        return None
    gains, losses = benefits > 0, benefits < 0
    lower = float(np.max(costs[gains] / benefits[gains], initial=1.0))
    upper = float(np.min(costs[losses] / benefits[losses], initial=math.inf))
    return (lower, upper) if upper > lower * (1 + _RANGE_TOLERANCE) else None
