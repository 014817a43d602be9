"""Mixtures of two rules and rest points of several, as text."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from exact.algebra.numbers.neighbours import decimals_apart, digits_apart
from exact.algebra.numbers.number import Algebraic
from exact.algebra.ranges import ranges_text
from exact.analysis.mixtures.results import Branch, End, MixedEquilibrium, Mixtures
from exact.model.game import Game
from exact.render.text.layout import counting, table
from exact.render.text.populations import ANSWERS, attraction, mutant_names

if TYPE_CHECKING:
    from exact.analysis.replicator.results import RestPoint, RestPoints, RestSet
    from exact.api.replicator import Subject


_END_REASONS = {
    "pure": "one rule is left",
    "pole": "b/c goes to infinity",
    "boundary": "a reputation reaches the end of its range",
    "undefined": "a formula of the game divides by 0",
    "fold": "a fold: two equilibria of reputations meet",
    "turn": "b/c turns back, and the share stops restoring itself",
    "hopf": "the reputations start or stop oscillating",
}


def end_reason(end: End, game: Game) -> str:
    if end.reason == "invasion":
        return f"{mutant_names(end.mutants, game.strategy_name)} can invade"
    return (
        f"b/c falls to {game.min_ratio}" if end.reason == "ratio-one" else _END_REASONS[end.reason]
    )


def branches_text(title: str, game: Game, mixtures: Mixtures, digits: int) -> str:
    notes = [
        f"{other.kind.capitalize()}{_of(other.rules, game, title)}: {other.reason}."
        for other in mixtures.degeneracies
    ]
    if not game.has_ratio:
        return "\n\n".join([points_text(title, game, mixtures.equilibria, digits), *notes])
    count = len(mixtures.branches)
    blocks = [
        f"Arc {index} of {count}{_of(branch.rules, game, title)}, {attraction(branch.attracting)}\n"
        + _arc(branch, game, digits)
        for index, branch in enumerate(mixtures.branches, 1)
    ]
    nothing = f"No arc of stable mixtures{'' if mixtures.is_decided else ' was found'}."
    return "\n\n".join([title, *(blocks or [nothing]), *notes])


def _of(rules: Sequence[str], game: Game, title: str) -> str:
    """Return the names of a mixture's rules in brackets, unless the title has them already."""
    names = " + ".join(map(game.strategy_name, rules))
    return "" if title.startswith(names) else f" ({names})"


def _arc(branch: Branch, game: Game, digits: int) -> str:
    ends, ratio_digits = branch.ends, digits_apart((end.ratio for end in branch.ends), digits)
    columns = {
        "": ["from", "to"],
        f"share of {game.strategy_name(branch.rules[0])}": decimals_apart(
            (e.q for e in ends), digits
        ),
        "b/c": [_ratio(end.ratio, "infinity", ratio_digits) for end in ends],
    }
    if branch.cooperation:
        columns["cooperation"] = decimals_apart((end.cooperation for end in ends), digits)
    columns["ends because"] = [end_reason(end, game) for end in ends]
    rows = table(list(columns), zip(*columns.values(), strict=True), indent=2)
    with_self = f"\n  stable with Self: {ranges_text(branch.stable_with_self, digits)}"
    return rows + with_self if branch.norm else rows


def points_text(title: str, game: Game, points: Sequence[MixedEquilibrium], digits: int) -> str:
    digits = digits_apart((point.q for point in points), digits)
    blocks = [
        f"Equilibrium {index} of {len(points)}{_of(point.rules, game, title)}, "
        f"{attraction(point.attracting)}\n{table((), _facts(point, game, digits), indent=2)}"
        for index, point in enumerate(points, 1)
    ]
    return "\n\n".join([title, *(blocks or ["No stable mixture."])])


def _facts(point: MixedEquilibrium, game: Game, digits: int) -> Iterator[tuple[str, str]]:
    names = list(map(game.strategy_name, point.rules))
    labels = [f"Phi of {name}" for name in names] if point.norm else point.unknowns
    yield f"share of {names[0]}", point.q.decimal(digits)
    yield from zip(labels, (phi.decimal(digits) for phi in point.phi), strict=True)
    if point.cooperation is not None:
        yield "cooperation", point.cooperation.decimal(digits)
    if game.has_ratio:
        yield "equal payoffs at b/c", _ratio(point.ratio, "no single value", digits)
    yield "stable", "yes" if point.stable else f"no{_why_unstable(point, game)}"
    if point.stable_with_self is not None:
        yield "stable with Self", "yes" if point.stable_with_self else "no"


def _why_unstable(point: MixedEquilibrium, game: Game) -> str:
    if point.ratio is None:
        return ""
    if point.ratio <= game.min_ratio:
        return f": that b/c is not above {game.min_ratio}"
    faults = [] if point.restoring else ["the share does not restore itself"]
    if point.invaders:
        faults.append(f"{mutant_names(point.invaders, game.strategy_name)} can invade")
    return ": " + "; ".join(faults)


def _ratio(ratio: Algebraic | None, otherwise: str, digits: int) -> str:
    return otherwise if ratio is None else ratio.decimal(digits)


# Rest points.


_HEADER = ("", "rule", "share", "cooperation", "attracting", "restoring", "invaders")


def rest_points_text(subject: Subject, found: RestPoints, digits: int) -> str:
    name, points = subject.game.strategy_name, found.points
    at_ratio = "" if found.ratio is None else f", at b/c = {found.ratio}"
    title = f"Rest points of {subject.title}{at_ratio}"
    blocks = ["\n".join(filter(None, [title, subject.game.setting, subject.game.caveat]))]
    scope = "" if subject.game.lists_invaded else " that no rule invades"
    stable = [str(index) for index, point in enumerate(points, 1) if point.stable]
    count = counting(len(points), "isolated rest point" if found.degeneracies else "rest point")
    blocks.append(f"{count}{scope}. Stable: {', '.join(f'#{each}' for each in stable) or 'none'}.")
    if rows := [row for at, each in enumerate(points, 1) for row in _rows(at, each, name, digits)]:
        columns = [each for each in zip(_HEADER, *rows, strict=True) if any(each[1:])]
        blocks.append(table((), zip(*columns, strict=True)))
    blocks += [_degeneracy_text(other, name, digits) for other in found.degeneracies]
    faces = counting(found.searched_faces, "face")
    if found.checked_faces:
        blocks.append(f"The sum of indices confirms the list on {found.checked_faces} of {faces}.")
    return "\n\n".join(blocks)


def _rows(
    index: int, point: RestPoint, name: Callable[[str], str], digits: int
) -> Iterator[list[str]]:
    invaders = (f"{name(r)} (ties)" if r in point.ties else name(r) for r in point.invaders)
    facts = [
        "" if point.cooperation is None else point.cooperation.decimal(digits),
        ANSWERS[point.attracting],
        ANSWERS[point.restoring],
        ", ".join(invaders) or "none",
    ]
    for at, (rule, share) in enumerate(point.shares.items()):
        label, rest = ("", [""] * len(facts)) if at else (f"#{index}", facts)
        yield [label, name(rule), share.decimal(digits), *rest]


def _degeneracy_text(other: RestSet, name: Callable[[str], str], digits: int) -> str:
    lines = [f"{other.kind.capitalize()} of {', '.join(map(name, other.rules))}: {other.reason}."]
    if other.sample:
        shares = (f"{name(rule)} {x.decimal(digits)}" for rule, x in other.sample.shares.items())
        invaded = "Each of its points has an invader." if other.sample.invaders else ""
        lines.append(f"  One of them: {', '.join(shares)}. {invaded}".rstrip())
    return "\n".join(lines)
