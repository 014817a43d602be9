"""Rest points, as text and as JSON."""

from collections.abc import Callable, Iterator

from exact.algebra.numbers.rationals import fraction_text
from exact.analysis.replicator.results import RestPoint, RestPoints, RestSet
from exact.api.replicator import Subject
from exact.render import json_shapes
from exact.render.json_shapes import Json, number
from exact.render.text.layout import counting, table
from exact.render.text.populations import ANSWERS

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
    invaders = (name(rule) + " (ties)" * (rule in point.ties) for rule in point.invaders)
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


def rest_points_json(subject: Subject, found: RestPoints, digits: int) -> Json:
    return {
        "parameters": json_shapes.setting(subject.game),
        "rules": list(found.rules),
        "ratio": None if found.ratio is None else fraction_text(found.ratio),
        "points": [_point_json(point, digits) for point in found.points],
        "degeneracies": [_degeneracy_json(other, digits) for other in found.degeneracies],
        "searched_faces": found.searched_faces,
        "checked_faces": found.checked_faces,
    }


def _point_json(point: RestPoint, digits: int) -> Json:
    return {
        "shares": {rule: number(share, digits) for rule, share in point.shares.items()},
        "cooperation": json_shapes.optional_number(point.cooperation, digits),
        "attracting": point.attracting,
        "restoring": point.restoring,
        "invaders": list(point.invaders),
        "ties": list(point.ties),
        "stable": point.stable,
        "reputations": {name: number(mean, digits) for name, mean in point.reputations.items()},
    }


def _degeneracy_json(other: RestSet, digits: int) -> Json:
    return {
        "rules": list(other.rules),
        "kind": other.kind,
        "reason": other.reason,
        "dimension": other.dimension,
        "equations": [f"{each.lhs} = {each.rhs}" for each in other.equations],
        "sample": other.sample and _point_json(other.sample, digits),
    }
