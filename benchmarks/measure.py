"""Measuring side by side. Times are CPU seconds, so that a busy machine distorts them less."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

# One core: NumPy reads these when it is first imported, in this process and in its children.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

# A child's peak memory starts from its parent's, so a small process must stand between.
_LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def best_seconds(*functions: Callable[[], object], repeats: int = 3) -> list[float]:
    """The best time of each function. They take turns, so all meet the same conditions."""
    best = [float("inf")] * len(functions)
    for _ in range(repeats):
        for index, function in enumerate(functions):
            start = time.process_time()
            function()
            best[index] = min(best[index], time.process_time() - start)
    return best


def process_cost(*arguments: str) -> Cost:
    """The time and peak memory of a fresh `python ARGUMENTS`. Needs Linux or macOS."""
    command = [sys.executable, "-S", "-c", _LAUNCHER, sys.executable, *arguments]
    seconds, peak = map(float, subprocess.check_output(command).split())
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return Cost(seconds, peak * bytes_per_unit / 1e6)


def best_costs(*commands: Sequence[str], repeats: int = 3) -> list[Cost]:
    """The quickest `process_cost` of each command. They take turns, as in `best_seconds`."""
    rounds = [[process_cost(*command) for command in commands] for _ in range(repeats)]
    return [min(costs) for costs in zip(*rounds, strict=True)]


def report(name: str, value: float, *, at_most: float | None = None, at_least: float = 0) -> None:
    """Print a figure, and whether it meets its target if it has one."""
    verdict = ""
    if at_most is not None or at_least:
        met = value >= at_least and (at_most is None or value <= at_most)
        target = f"at least {at_least:g}" if at_most is None else f"at most {at_most:g}"
        verdict = f"  (target: {target}; {'met' if met else 'MISSED'})"
    print(f"{name:<68}{value:>10.3g}{verdict}")
