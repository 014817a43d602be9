"""How the census and `solve` grow with the number of levels, on one core."""

from measure import best_seconds, process_cost, report

import exact

CENSUS_LEVELS = (3, 4, 5)
SOLVE_LEVELS = (3, 8, 12)


def main():
    for levels in CENSUS_LEVELS:
        cost = process_cost(*f"-m exact census --json --jobs 1 --levels {levels}".split())
        report(f"K = {levels}: exact census --json, seconds", cost.seconds)
        report(f"K = {levels}: exact census --json, peak megabytes", cost.megabytes)
    for levels in SOLVE_LEVELS:
        command = f"-m exact solve --rule gDisc --norm image-scoring --json --levels {levels}"
        report(f"K = {levels}: exact solve --json, seconds", process_cost(*command.split()).seconds)

    censuses = (lambda levels=levels: exact.census(levels=levels) for levels in CENSUS_LEVELS)
    times = dict(zip(CENSUS_LEVELS, best_seconds(*censuses, repeats=2), strict=True))
    for levels, seconds in times.items():
        report(f"K = {levels}: deciding {8**levels:,} pairs, seconds", seconds)
        report(f"K = {levels}: microseconds per pair", 1e6 * seconds / 8**levels)
        if levels - 1 in times:
            report(
                f"K = {levels}: time per pair / that for K = {levels - 1}",
                seconds / times[levels - 1] / 8,
                at_most=round((2**levels - 1) / (2 ** (levels - 1) - 1), 2),
            )


if __name__ == "__main__":
    main()
