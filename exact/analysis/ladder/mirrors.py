"""Mirror images: the populations that differ by swapping G with B and + with −."""

from collections.abc import Iterable
from dataclasses import replace

from exact.algebra.ranges import Range
from exact.analysis.mixtures.results import Branch, End
from exact.model.notation import mirror_norm, mirror_rule


def compare_with_mirror(rules: Iterable[str], norm: str) -> int:
    """Return -1 for the case that stands for both, 1 for its image, 0 if it is its own image."""
    rules = list(rules)
    mine, image = _rank(rules, norm), _rank(map(mirror_rule, rules), mirror_norm(norm))
    return (mine > image) - (mine < image)


def mirror_branch(branch: Branch, stable_with_self: tuple[Range, ...]) -> Branch:
    """Return the image of an arc under symmetric dynamics, with its rules in alphabetical order."""
    first, second = map(mirror_rule, branch.rules)
    swapped = second < first

    def mirror_end(end: End) -> End:
        x, y = (1 - phi for phi in end.phi)
        return replace(
            end,
            q=1 - end.q if swapped else end.q,
            phi=(y, x) if swapped else (x, y),
            mutants=tuple(sorted(map(mirror_rule, end.mutants))),
        )

    low, high = map(mirror_end, branch.ends)
    return replace(
        branch,
        rules=(second, first) if swapped else (first, second),
        norm=mirror_norm(branch.norm),
        ends=(high, low) if swapped else (low, high),
        stable_with_self=stable_with_self,
    )


def _rank(rules: Iterable[str], norm: str) -> tuple[list[str], int, str]:
    ordered = sorted(rules)
    rewards = {"+-": 1, "-+": -1}
    kindness = sum(
        rewards.get(pair, 0)
        for rule in ordered
        for action, pair in zip(rule, norm.split(","), strict=True)
        if action == "C"
    )
    # Among equals, prefer the norm that condemns defection against the good.
    return ordered, -kindness, norm[1:].translate(str.maketrans("+-", "10")) + norm[0]
