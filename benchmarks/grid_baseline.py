"""The baseline for mixtures: the paper's grid of 99 shares, in vectorised NumPy, from five starts.

It covers every pair of rules under every norm, with the gradual dynamics at errors of 0.02. Orbits
that have come to rest drop out of the iteration. Prints the number of stable grid points.
"""

from itertools import combinations, product

import numpy as np

EPS = 0.02
STARTS = np.array([(0, 0), (0, 1), (0.5, 0.5), (1, 0), (1, 1)])
SHARES = np.arange(1, 100) / 100
ZETA = (1 - EPS) * np.array(list(product((1, 0), repeat=3)))
PAIRS = np.array(list(combinations(range(8), 2)))
MAX_STEPS, CHECK_EVERY, AT_REST = 500, 10, 1e-12


def distribution(phi):
    weights = np.array([phi * phi, phi * (1 - phi), (1 - phi) ** 2])
    return weights / weights.sum(axis=0)


def settle(x, y, q, w1, w2):
    """Iterates g in place, and says which orbits came to rest."""
    active, settled = np.arange(len(x)), np.zeros(len(x), dtype=bool)
    for _ in range(MAX_STEPS // CHECK_EVERY):
        a, b, share, v1, v2 = x[active], y[active], q[active], w1[:, active], w2[:, active]
        for _ in range(CHECK_EVERY):
            before = a, b
            everyone = share * distribution(a) + (1 - share) * distribution(b)
            a, b = (v1 * everyone).sum(axis=0), (v2 * everyone).sum(axis=0)
        resting = abs(a - before[0]) + abs(b - before[1]) < AT_REST
        cycling = abs(a - x[active]) + abs(b - y[active]) < AT_REST
        x[active], y[active], settled[active] = a, b, resting
        active = active[~resting & ~cycling]
        if not len(active):
            break
    return settled


def stable_points(after_c, after_d):
    w = ZETA * after_c + (1 - ZETA) * after_d
    pair, share, start = (axis.ravel() for axis in np.indices((len(PAIRS), len(SHARES), 5)))
    first, second = PAIRS[pair].T
    x, y, q = STARTS[start, 0], STARTS[start, 1], SHARES[share]
    settled = settle(x, y, q, w[first].T, w[second].T)
    rows = np.arange(len(q))

    def parts(x, y, q):
        """The help that each of the eight rules receives and gives."""
        everyone = q * distribution(x) + (1 - q) * distribution(y)
        kindness = q * ZETA[first].T + (1 - q) * ZETA[second].T
        return (kindness[:, None] * distribution(w @ everyone)).sum(axis=0), ZETA @ everyone

    received, given = parts(x, y, q)
    ratio = (given[first, rows] - given[second, rows]) / (
        received[first, rows] - received[second, rows]
    )
    payoffs = ratio * received - given
    stable = settled & (ratio > 1) & ((payoffs < payoffs[first, rows] - 1e-12).sum(axis=0) == 6)
    # The drift needs the equilibrium at a nearby share, but only for the few candidates left.
    first, second, ratio, q = first[stable], second[stable], ratio[stable], q[stable]
    x, y, rows = x[stable], y[stable], np.arange(stable.sum())
    settle(x, y, q + 1e-6, w[first].T, w[second].T)
    received, given = parts(x, y, q + 1e-6)
    payoffs = ratio * received - given
    restoring = payoffs[first, rows] < payoffs[second, rows]
    return len(set(zip(first[restoring], second[restoring], q[restoring], strict=True)))


def scan():
    assessments = np.array(list(product((1 - EPS, EPS), repeat=6)))
    with np.errstate(divide="ignore", invalid="ignore"):
        return sum(stable_points(norm[:3], norm[3:]) for norm in assessments)


if __name__ == "__main__":
    print(scan())
