"""The limit.* claims must take no longer than the rest of `exact verify`, on one core."""

from measure import process_cost, report

from exact.claims.sources import paper_groups


def seconds(groups):
    return min(process_cost("-m", "exact", "verify", "--jobs", "1", *groups) for _ in range(2))[0]


def main():
    names = [group.id for group in paper_groups()]
    limits = [name for name in names if name.startswith("limit.")]
    # Each side runs alone, so each pays for the censuses that it needs.
    ours, rest = seconds(limits), seconds([name for name in names if name not in limits])
    report("limit.* groups, seconds", ours)
    report("the other groups, seconds", rest)
    report("limit.* / the other groups", ours / rest, at_most=1)


if __name__ == "__main__":
    main()
