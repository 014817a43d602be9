"""`exact check` must scale linearly, and judging must cost no more than drawing a scenario."""

import csv
import tempfile
from functools import partial
from itertools import cycle, islice, product
from pathlib import Path

from hypothesis import HealthCheck, Phase, given, seed, settings
from measure import best_costs, best_seconds, report

import exact
from exact import testing
from exact.model.notation import all_norms, all_rules

SCENARIOS = 500
# Ten times the rows may cost ten times as much, give or take the noise of a measurement.
LINEAR = 12


def write_table(path, rows):
    """Every row is a different population, so that no solution can be shared."""
    pairs = islice(cycle(product(all_rules(3), all_norms(3))), 0, 7 * rows, 7)
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["rule", "norm", "eps", "phi", "cooperation", "stable"])
        for index, (rule, norm) in enumerate(pairs):
            eps = f"0.0{10_001 + index}"
            found = exact.solve(rule, norm, eps=eps)[-1]
            numbers = float(found.phi), float(found.cooperation)
            writer.writerow([rule, norm, eps, *numbers, bool(found.stable)])


def scaling_of_check():
    with tempfile.TemporaryDirectory() as folder:
        paths = {rows: Path(folder, f"{rows}.csv") for rows in (1, 1_000, 10_000)}
        for rows, path in paths.items():
            write_table(path, rows)
        costs = best_costs(*(["-m", "exact", "check", str(path)] for path in paths.values()))
    for rows, cost in zip(paths, costs, strict=True):
        report(f"check, {rows:,} rows: seconds", cost.seconds)
        report(f"check, {rows:,} rows: peak megabytes", cost.megabytes)
    for name, start, small, large in zip(("time", "memory"), *costs, strict=True):
        growth = (large - start) / (small - start)
        report(f"check: {name} beyond start-up, 10,000 rows / 1,000 rows", growth, at_most=LINEAR)


def draw(strategy):
    drawn = []

    @seed(0)
    @settings(
        max_examples=SCENARIOS,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy)
    def collect(scenario):
        drawn.append(scenario)

    collect()
    return drawn


def right_answer(quantity, scenario):
    found = scenario.solve()[-1]
    return {
        "phi": float(found.phi),
        "distribution": [float(share) for share in found.distribution.values()],
        "cooperation": float(found.cooperation),
        "stable_range": next(((r.lower, r.upper) for r in found.stable), None),
        "stable": scenario.ratio and found.is_stable(scenario.ratio),
    }[quantity]


def judge_all(quantity, cases):
    for scenario, answer in cases:
        testing.judge(quantity, scenario, answer)


def cost_of_judging():
    for quantity in ("phi", "distribution", "cooperation", "stable_range", "stable"):
        strategy = testing.scenarios(with_ratio=quantity == "stable")
        cases = [(scenario, right_answer(quantity, scenario)) for scenario in draw(strategy)]
        drawing, judging = best_seconds(
            partial(draw, strategy), partial(judge_all, quantity, cases)
        )
        report(f"{quantity}: milliseconds to judge an answer", 1000 * judging / len(cases))
        report(f"{quantity}: judging / drawing the scenario", judging / drawing, at_most=1)


if __name__ == "__main__":
    cost_of_judging()
    scaling_of_check()
