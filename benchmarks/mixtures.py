"""The exact mixed census, and all of `exact verify`, against a NumPy scan of the paper's grid.

Each is timed as a whole process on one core.
"""

import math

from measure import best_costs, report

# Imported after `measure`, which keeps NumPy to one core.
import grid_baseline  # isort: skip

import exact  # isort: skip


def main() -> None:
    on_arcs = sum(
        math.ceil(100 * branch.ends[1].q) - math.floor(100 * branch.ends[0].q) - 1
        for branch in exact.mixed_census().branches
        if branch.attracting
    )
    report("grid points on the exact attracting arcs", on_arcs)
    report("stable grid points that the scan finds", grid_baseline.scan())
    scan, census, as_json, verify = best_costs(
        [grid_baseline.__file__],
        ["-m", "exact", "census", "--mixed", "--jobs", "1"],
        ["-m", "exact", "census", "--mixed", "--jobs", "1", "--json"],
        ["-m", "exact", "verify", "--jobs", "1"],
    )
    report("NumPy scan, seconds", scan.seconds)
    report("exact mixed census / scan", census.seconds / scan.seconds, at_most=1)
    report(
        "the same with every minimal polynomial (JSON) / scan",
        as_json.seconds / scan.seconds,
        at_most=1,
    )
    report("exact verify / scan", verify.seconds / scan.seconds, at_most=6)
    report("exact verify, peak MB", verify.megabytes, at_most=1000)


if __name__ == "__main__":
    main()
