"""Finite populations to 16 digits, beside EGTtools and SciPy's sparse solver in floats.

Needs the `benchmarks` extra. The game is mild enough for floats, so that all must agree.
"""

import time
import warnings
from functools import partial

from measure import best_seconds, process_cost, report

# Imported after `measure`, which keeps NumPy to one core.
import egttools  # isort: skip
import numpy as np  # isort: skip
from scipy import sparse  # isort: skip
from scipy.sparse.linalg import spsolve  # isort: skip

import exact  # isort: skip

ROWS = {"A": [3, 0, 2], "B": [4, 1, 0.5], "C": [2, 1.5, 2.5]}
GAME = exact.Game.of(payoffs=ROWS)
THEIR_GAME = egttools.games.Matrix2PlayerGameHolder(3, np.array(list(ROWS.values()), dtype=float))
SIZE, MUTATION = 100, 0.01


def by_exact(size: int, selection: float, mutation: float | None = None) -> list[float]:
    found = exact.finite(model=GAME, size=size, selection=selection, mutation=mutation)
    return [float(share.decimal(16)) for share in found.shares.values()]


def rare_by_egttools(size: int, selection: float) -> np.ndarray:
    process = egttools.analytical.PairwiseComparison(size, THEIR_GAME)
    steps, _ = process.calculate_transition_and_fixation_matrix_sml(selection)
    return np.asarray(egttools.utils.calculate_stationary_distribution(steps.T))


def transitions() -> sparse.csr_matrix:
    process = egttools.analytical.PairwiseComparison(SIZE, THEIR_GAME)
    return process.calculate_transition_matrix(1, MUTATION)


def mean_shares(law: np.ndarray) -> np.ndarray:
    states = [egttools.sample_simplex(at, SIZE, 3) for at in range(len(law))]
    return np.asarray(law @ np.array(states) / SIZE / law.sum())


def full_by_egttools() -> np.ndarray:
    return mean_shares(egttools.utils.calculate_stationary_distribution(transitions().T))


def full_by_scipy() -> np.ndarray:
    steps = transitions()
    balance = (sparse.identity(steps.shape[0]) - steps.T).tocsc()
    rest = spsolve(balance[1:, 1:], -balance[1:, 0].toarray().ravel())
    return mean_shares(np.concatenate([[1], rest]))


def rare_mutations() -> None:
    for size in (100, 1000):
        runs = partial(by_exact, size, 1 / size), partial(rare_by_egttools, size, 1 / size)
        np.testing.assert_allclose(runs[0](), runs[1](), rtol=1e-9)
        ours, theirs = best_seconds(*runs, repeats=20)
        report(f"rare mutations, Z = {size}: exact, seconds", ours)
        report(f"rare mutations, Z = {size}: exact / EGTtools", ours / theirs, at_most=0.5)


def with_mutation() -> None:
    shares, seconds = {}, {}
    runs = {
        "exact": partial(by_exact, SIZE, 1, MUTATION),
        "EGTtools": full_by_egttools,
        "SciPy": full_by_scipy,
    }
    for name, run in runs.items():
        start = time.process_time()
        shares[name] = np.array(run())
        seconds[name] = time.process_time() - start
        report(f"full chain: {name}, seconds", seconds[name])
    for name in ("EGTtools", "SciPy"):
        error = abs(shares[name] / shares["exact"] - 1).max()
        report(f"full chain: greatest relative error in a share of {name}", error)
    report("full chain: exact / EGTtools", seconds["exact"] / seconds["EGTtools"], at_most=0.1)
    report("full chain: exact / SciPy", seconds["exact"] / seconds["SciPy"])
    call = f"finite(model=Game.of(payoffs={ROWS}), size={SIZE}, selection=1, mutation={MUTATION})"
    cost = process_cost("-c", f"from exact import Game, finite; {call}")
    report("full chain: exact, megabytes", cost.megabytes, at_most=1000)


def growth() -> None:
    games = {
        "a matrix": exact.Game.of(payoffs={"A": [4, 0], "B": [3, 2]}),
        "formulas": exact.Game.of(payoffs={"A": "4*x_A^2", "B": "3*x_A + 2*x_B"}),
    }

    def fixation(game: exact.Game, size: int) -> str:
        return exact.finite(model=game, size=size, selection=1).fixation["B"]["A"].decimal(16)

    for name, game in games.items():
        short, long = best_seconds(*(partial(fixation, game, size) for size in (10**4, 10**5)))
        report(f"one fixation of {name}, Z = 100,000: seconds", long)
        report(f"one fixation of {name}, Z = 100,000 / Z = 10,000", long / short, at_most=15)


if __name__ == "__main__":
    warnings.simplefilter("ignore", RuntimeWarning)  # EGTtools warns of every slow chain.
    rare_mutations()
    growth()
    with_mutation()
