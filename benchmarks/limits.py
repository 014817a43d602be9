"""The limit.* claims must take no longer than the rest of `exact verify`, on one core."""

from measure import best_costs, report

from exact.claims.runner import FIRST, Paper


def main():
    names = [group.id for group in Paper.named(FIRST).groups() if not group.on_request]
    limits = [name for name in names if name.startswith("limit.")]
    # Each side runs alone, so each pays for the censuses that it needs.
    others = [name for name in names if name not in limits]
    commands = (["-m", "exact", "verify", "--jobs", "1", *groups] for groups in (limits, others))
    ours, rest = (cost.seconds for cost in best_costs(*commands))
    report("limit.* groups, seconds", ours)
    report("the other groups, seconds", rest)
    report("limit.* / the other groups", ours / rest, at_most=1)


if __name__ == "__main__":
    main()
