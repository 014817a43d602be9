"""A first pass over linear inequalities in ball arithmetic, to spare most of the exact work."""

from collections.abc import Iterable
from fractions import Fraction

from flint import arb

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Inequality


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
