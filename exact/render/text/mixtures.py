"""Populations of two rules, as text."""

from collections import Counter
from collections.abc import Iterator, Sequence

from exact.algebra.numbers.neighbours import decimals_apart, digits_apart
from exact.algebra.numbers.number import Algebraic
from exact.algebra.ranges import ranges_text
from exact.analysis.mixtures.results import Branch, Degeneracy, End, MixedEquilibrium, Mixtures
from exact.api.mirrors import without_mirror_images
from exact.model.game import Game
from exact.model.notation import population_title
from exact.render.text.layout import counting, table
from exact.render.text.populations import attraction, mutant_names, norm_label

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


def mixed_census_text(mixtures: Mixtures, digits: int) -> str:
    distinct = without_mirror_images(mixtures.branches)
    kinds = Counter(branch.attracting for branch in distinct)
    rows = [
        (
            "+".join(branch.rules),
            branch.norm,
            norm_label(branch.norm),
            " to ".join(decimals_apart((end.q for end in branch.ends), digits)),
            ranges_text(branch.stable, digits),
            {True: "", False: "repelling", None: attraction(None)}[branch.attracting],
        )
        for branch in distinct
    ]
    blocks = [
        f"{counting(len(mixtures.branches), 'arc')} of stable mixtures. The distinct ones: "
        f"{kinds[True]} attracting, {kinds[False]} repelling"
        + (f", {kinds[None]} undecided." if kinds[None] else ".")
    ]
    if rows:
        blocks.append(table(("rules", "norm", "name", "share of the first", "stable", ""), rows))
    if others := without_mirror_images(mixtures.degeneracies):
        blocks.append("\n".join(map(_degeneracy, others)))
    return "\n\n".join(blocks)


def _degeneracy(other: Degeneracy) -> str:
    return (
        f"{other.kind.capitalize()}: {population_title(other.rules, other.norm)}: {other.reason}."
    )
