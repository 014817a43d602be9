"""The resting point of a population whose reputations change by pairwise meetings.

`kernel[x, y, z]` is the chance that a donor at x who meets a recipient at y moves to z, and the
shares follow dh_z/dt = sum_xy h_x h_y kernel[x, y, z] - h_z.
"""

import math

import numpy as np

from exact.numeric.model import Floats

_MAX_STEPS = 20_000
_STEP_TOLERANCE = 1e-3
_NEGLIGIBLE_SHARE = 1e-20
_FOREVER = 1e18


def resting_point(kernel: Floats, start: Floats) -> Floats:
    """The limit of the flow from `start`.

    Small errors make the flow stiff, so the steps are implicit. They lengthen as the flow comes
    to rest, and an endless implicit step is a Newton step, which supplies the last digits.

    Raises:
        ArithmeticError: If the shares do not come to rest.
    """
    shares, duration = start, 0.01
    for _ in range(_MAX_STEPS):
        coarse = _implicit_step(kernel, shares, duration)
        fine = _implicit_step(kernel, _implicit_step(kernel, shares, duration / 2), duration / 2)
        error = float(np.max(abs(fine - coarse) / (abs(fine) + _NEGLIGIBLE_SHARE)))
        if error <= _STEP_TOLERANCE:
            shares = np.maximum(2 * fine - coarse, 0)
            if duration > _FOREVER:
                return shares / float(shares.sum())
        duration *= min(4, 0.8 * math.sqrt(_STEP_TOLERANCE / error)) if error else 4
    raise ArithmeticError(f"the reputations do not come to rest from {start.tolist()}")


def _implicit_step(kernel: Floats, shares: Floats, duration: float) -> Floats:
    """One linearly implicit Euler step."""
    identity = np.eye(len(shares))
    # Counting only real moves keeps the many who stay put from drowning the few who do not.
    rates = kernel * (1 - identity[:, None, :])
    rates -= rates.sum(axis=2, keepdims=True) * identity[:, None, :]
    by_donor = np.einsum("xyz,y->zx", rates, shares)
    by_recipient = np.einsum("xyz,x->zy", rates, shares)
    system = identity / duration - by_donor - by_recipient
    velocity = by_donor @ shares
    # The equations are dependent; the largest share takes up whatever the others leave.
    largest = shares.argmax()
    system[largest], velocity[largest] = 1, 0
    return shares + np.linalg.solve(system, velocity)
