"""The exact range of a ternary norm against NumPy solvers that enumerate its 511 mutants."""

import random
import tomllib
from itertools import product
from pathlib import Path

from measure import best_seconds, process_cost, report

# isort: split
import numpy as np

import exact

ERROR = 0.001
NAMES = "BNG"
REFERENCE = Path(__file__).parent.parent / "tests/analysis/third_order_reference.toml"
TABLES = np.array(list(product((0.0, 1.0), repeat=9))).reshape(-1, 3, 3)


def exact_range(actions, assessments):
    model = exact.Model.of(
        NAMES,
        dict(zip(map("".join, product(NAMES, NAMES)), actions, strict=True)),
        dict(zip(map("".join, product(NAMES, NAMES, "CD")), assessments, strict=True)),
    )
    return [
        (float(window.lower), np.inf if window.upper is None else float(window.upper))
        for equilibrium in exact.solve_model(model, eps=ERROR)
        for window in equilibrium.stable
    ]


def numpy_range(actions, assessments, mutant_shares):
    """Iterate to one equilibrium, solve each mutant's chain, and intersect the conditions."""
    resident = np.array([action == "C" for action in actions], dtype=float).reshape(3, 3)
    assigned = np.eye(3)[[NAMES.index(name) for name in assessments]].reshape(3, 3, 2, 3)
    after_c, after_d = np.moveaxis((1 - 1.5 * ERROR) * assigned + ERROR / 2, 2, 0)

    def kernel(table):
        return after_d + (1 - ERROR) * table[..., None] * (after_c - after_d)

    own, shares = kernel(resident), np.ones(3) / 3
    while abs(change := shares @ (shares @ own) - shares).max() > 1e-14:
        shares = shares + change / 2  # Whole steps can cycle.
        shares /= shares.sum()
    mutants = TABLES[(resident != TABLES).any(axis=(1, 2))]
    theirs = mutant_shares(kernel, mutants, shares)
    cooperation = shares @ resident @ shares
    benefit = cooperation - theirs @ (shares @ resident)
    cost = cooperation - (theirs * (mutants @ shares)).sum(axis=1)
    gains, losses = benefit > 1e-13, benefit < -1e-13
    lower = np.max(cost[gains] / benefit[gains], initial=1)
    upper = np.min(cost[losses] / benefit[losses], initial=np.inf)
    return [(lower, upper)] if lower < upper and np.all(cost[~gains & ~losses] < 0) else []


def stationary(chains):
    return np.linalg.solve(np.swapaxes(np.eye(3) - chains + 1, -1, -2), np.ones((3, 1)))[..., 0]


def one_by_one(kernel, mutants, shares):
    return np.array([stationary(shares @ kernel(mutant)) for mutant in mutants])


def all_at_once(kernel, mutants, shares):
    return stationary(shares @ kernel(mutants))


def compare(name, norms):
    ours, plain, batched = best_seconds(
        lambda: [exact_range(*norm) for norm in norms],
        lambda: [numpy_range(*norm, one_by_one) for norm in norms],
        lambda: [numpy_range(*norm, all_at_once) for norm in norms],
        repeats=7,
    )
    report(f"{name}: exact, milliseconds per norm", 1000 * ours / len(norms))
    report(f"{name}: exact / NumPy, a loop over the mutants", ours / plain, at_most=1)
    report(f"{name}: exact / NumPy, all mutants in one batch", ours / batched)


def main():
    reference = [
        (norm["actions"], norm["assessments"])
        for norm in tomllib.loads(REFERENCE.read_text())["norm"]
        if norm["reputations"] == NAMES
    ]
    for norm, method in product(reference, (one_by_one, all_at_once)):
        np.testing.assert_allclose(numpy_range(*norm, method), exact_range(*norm), rtol=1e-4)
    compare("5 reference norms", reference)
    draw = random.Random(0).choices
    compare("50 random norms", [(draw("CD", k=9), draw(NAMES, k=18)) for _ in range(50)])
    census = process_cost("-c", "import exact; exact.model_census(eps='1/1000', jobs=1)")
    report("census of the 4,096 binary norms, seconds", census.seconds)
    report("census of the 4,096 binary norms, peak megabytes", census.megabytes)


if __name__ == "__main__":
    main()
