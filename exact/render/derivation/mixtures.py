"""The derivation of what `mix` finds in any game: stable arcs, or the equilibria at one share."""

from collections.abc import Sequence
from typing import Any

import exact
from exact.algebra.numbers.rationals import RationalLike, rational
from exact.analysis.contests import Contest
from exact.analysis.mixtures.results import Branch, End, MixedEquilibrium, Mixtures
from exact.api.mixtures import pairs_of
from exact.model.game import Game, Rules
from exact.model.notation import SELF
from exact.model.parameters import RATIO
from exact.render.derivation import wording
from exact.render.derivation.exposition import Exposition
from exact.render.derivation.stability import BENEFIT, COST, HEADER, contest_row, lead_table
from exact.render.derivation.wording import ATTRACTS, STEP_DIGITS, TABLE_DIGITS, count
from exact.render.latex import numbers
from exact.render.latex.document import Document, Verbatim, listing

_ENDINGS = {
    "pure": "only one rule is left",
    "pole": r"$\rho$ goes to infinity",
    "ratio-one": r"$\rho$ falls to its least value",
    "fold": "two equilibria of reputations meet in a fold",
    "turn": r"$\rho$ turns back, and the share stops restoring itself",
    "boundary": "a reputation reaches an end of its range",
    "undefined": "a formula divides by 0",
    "hopf": "the reputations start or stop oscillating",
}

_CAVEATS = {
    True: ".",
    False: ", but the reputations do not attract there.",
    None: ", but the reputations may or may not attract there.",
}


def write_mixture(
    document: Document,
    digits: int,
    rules: Rules,
    norm: str | None = None,
    q: RationalLike | None = None,
    **options: Any,
) -> str:
    """Write the derivation of a mixture from a game's formulas, and return its title."""
    (pair,) = pairs_of(rules, norm, options)
    game, steps = pair.game, min(digits, STEP_DIGITS)
    free = {RATIO: RATIO} if game.has_ratio else {}
    exposition = Exposition(game.rest_points(pair.rules).with_values(free, symbols=True))
    document.names |= exposition.symbols.names
    names = exposition.symbols.unknowns[1:]
    settings = f"With {listing(exposition.settings)}, a" if exposition.settings else "A"
    opening = f"{settings} mixture of {_names(game, pair.rules)}"
    if q is None:
        found = exact.mix(pair.rules, model=game)
        state_arcs(document, opening, game, found, digits)
        _equations(document, exposition, pair.rules)
        document.paragraph(
            "Eliminating unknowns by resultants puts all equilibria of reputations on plane curves."
        )
        document.say(how_arcs_are_cut(found))
        for index, branch in enumerate(found.branches, 1):
            document.heading(f"Arc {index}" if found.branches[1:] else "The stable arc")
            write_arc(document, game, branch, names, steps)
    else:
        points = exact.mix_at_share(pair.rules, q=q, model=game)
        document.paragraph(f"{opening} {at_share(game, pair.rules[0], points, q)}")
        state_points(document, points, names, digits)
        _equations(document, exposition, pair.rules)
        for index, point in enumerate(points, 1):
            document.heading(f"Equilibrium {index}" if points[1:] else "The equilibrium")
            document.paragraph(f"Here $q {numbers.equals(point.q, steps)}$.")
            write_point(document, game, point, names, steps)
    return wording.without_path(game.title_of(pair.rules), game.title)


def _equations(document: Document, exposition: Exposition, rules: Sequence[str]) -> None:
    problem = exposition.problem
    flow, balance = exposition.model(document)
    if problem.mutants:
        exposition.payoffs(document)
    document.heading("Mixtures")
    share = exposition.symbols.unknowns[0]
    document.paragraph(f"Write $q$ for the share ${share}$ of {exposition.label(rules[0])}.")
    if flow:
        document.say(
            f"At each $q$ the equilibria of reputations are the zeros of~{flow}. One attracts if "
            "every eigenvalue of the Jacobian of that flow has a negative real part."
        )
    if exposition.uses_ratio:
        document.say(
            rf"The lead $\pi_1 - \pi_2$ of the first strategy in~{balance} has the form "
            rf"$(b/c) {BENEFIT} - {COST}$, as has its lead over each third one. So the two earn "
            rf"the same when $b/c$ equals $\rho = {COST}/{BENEFIT}$. The mixture is stable if "
            rf"$\rho > {numbers.rational(problem.min_ratio)}$, if "
            r"$\mathrm{d}(\pi_1 - \pi_2)/\mathrm{d}q < 0$ at $b/c = \rho$ as reputations follow, "
            "and if every third strategy earns less."
        )
    else:
        document.say(
            f"The mixture is stable if~{balance} holds, if its left side falls as $q$ rises, and "
            "if every third strategy earns less."
        )


def state_arcs(document: Document, opening: str, game: Game, found: Mixtures, digits: int) -> None:
    """Write the result of `mix`, in a paragraph whose subject is the `opening`."""
    has = "has" if found.is_decided else "is shown to have"
    document.paragraph(f"{opening} {has} {count(len(found.branches), 'arc')} of stable states.")
    for branch in found.branches:
        low, high = numbers.decimals_apart((end.q for end in branch.ends), digits)
        document.say(
            f"The share $q$ of {_names(game, branch.rules[:1])} runs over ${low} < q < {high}$, "
            f"for {numbers.ratio_ranges(branch.stable, digits, game.min_ratio)}"
            + _CAVEATS[branch.attracting]
        )
    for other in found.degeneracies:
        document.say(Verbatim(f"Besides that ({other.kind}): {other.reason}."))


def how_arcs_are_cut(found: Mixtures) -> str:
    """Return the sentences that lead from the curves of equilibria to the stable arcs."""
    return (
        r"Along a curve, $q$, $\rho$, the derivative and the advantage over each third rule "
        "are rational functions. Their resultants with the curve give every point at which one "
        "of them can change sign, and one exact sample decides each piece between two such "
        f"points. That leaves {count(len(found.branches), 'arc')}."
    )


def at_share(game: Game, rule: str, points: Sequence[MixedEquilibrium], q: RationalLike) -> str:
    """Return the end of a sentence that counts the equilibria at one share."""
    return (
        f"has {count(len(points), 'equilibrium', 'equilibria')} of reputations when the share "
        f"of {_names(game, [rule])} is $q = {numbers.rational(rational(q, 'q'))}$."
    )


def state_points(
    document: Document, points: Sequence[MixedEquilibrium], names: Sequence[str], digits: int
) -> None:
    """Write whether each mixture is stable. `names` are the symbols of its reputations."""
    for point in points:
        values = wording.valued(("q", *names), (point.q, *point.phi), digits)
        verdict = "stable" if point.stable else "not stable"
        document.say(f"The one with {wording.in_a_sentence(values)} is {verdict}.")


def write_arc(
    document: Document, game: Game, branch: Branch, names: Sequence[str], digits: int
) -> None:
    """Write why an arc ends, and the values there. `names` are the symbols of its reputations."""
    low, high = (_ending(game, end) for end in branch.ends)
    document.paragraph(f"At the first end {low}; at the second {high}.")
    if names:
        document.say(f"Between them the equilibrium of reputations {ATTRACTS[branch.attracting]}.")
    header = ["share $q$", *(f"${name}$" for name in names), r"$b/c = \rho$", "cooperation"]
    values = [(end.q, *end.phi, end.ratio, end.cooperation) for end in branch.ends]
    rows = []
    for name, ends in zip(header, zip(*values, strict=True), strict=True):
        enough = numbers.digits_in_one_line(ends, digits)
        absent = r"$\infty$" if name == header[-2] else "undefined"
        rows.append(
            [name, *(absent if x is None else f"${numbers.decimal(x, enough)}$" for x in ends)]
        )
    has_cooperation = any(end.cooperation is not None for end in branch.ends)
    document.table(["", "first end", "second end"], rows if has_cooperation else rows[:-1])
    for end, place in zip(branch.ends, ("first", "second"), strict=True):
        if end.ratio is not None:
            wording.define_exactly(document, end.ratio, rf"At the {place} end, $\rho$", r"\rho")


def write_point(
    document: Document, game: Game, point: MixedEquilibrium, names: Sequence[str], digits: int
) -> None:
    """Write why a mixture is stable or not.

    `names` are the symbols of its `phi`, and may go on with those of its `distribution`.
    """
    if names:
        known = (*point.phi, *point.distribution.values())[: len(names)]
        values = wording.in_a_sentence(wording.valued(names, known, digits))
        document.say(f"Then {values}. This equilibrium {ATTRACTS[point.attracting]}.")
    if point.cooperation is not None:
        value = numbers.equals(point.cooperation, digits)
        document.say(rf"The population cooperates with probability $\Psi {value}$.")
    first, rivals = _names(game, point.rules[:1]), point.contests[1:]
    if not game.has_ratio:
        document.say(f"The table sets {first} against each other strategy.")
        lead_table(document, r"\pi_1 - \pi'", (_lead(game, each) for each in point.contests))
    elif point.ratio is None:
        document.say("No single $b/c$ makes the two rules earn the same.")
    else:
        document.say(
            rf"The two rules earn the same at $\rho {numbers.equals(point.ratio, digits)}$, "
            rf"where $\mathrm{{d}}(\pi_1 - \pi_2)/\mathrm{{d}}q$ is "
            f"{'negative' if point.restoring else 'not negative'}."
        )
    if game.has_ratio and rivals:
        document.say(f"The table sets {first} against each rule that could enter.")
        document.table(HEADER, (_row(game, each) for each in rivals))
    document.say(_verdict(game, point))


def _names(game: Game, rules: Sequence[str]) -> str:
    return listing(Verbatim(each if each == SELF else game.strategy_name(each)) for each in rules)


def _row(game: Game, contest: Contest) -> list[str]:
    label, benefit, cost = _names(game, [contest.mutant]), contest.benefit, contest.cost
    return contest_row(label, benefit, cost, lambda: cost / benefit)


def _lead(game: Game, contest: Contest) -> tuple[str, str, int]:
    lead = -contest.cost
    return (
        _names(game, [contest.mutant]),
        numbers.rounded(lead, TABLE_DIGITS),
        (lead > 0) - (lead < 0),
    )


def _verdict(game: Game, point: MixedEquilibrium) -> str:
    if point.stable:
        fates = {
            True: f" {SELF} is repelled as well.",
            False: f" {SELF} invades it, though.",
            None: "",
        }
        return (
            "Every third rule is repelled, and the mixture is stable."
            + fates[point.stable_with_self]
        )
    if point.invaders:
        return f"So {_names(game, point.invaders)} can invade: the mixture is not stable."
    return "The mixture is not stable."


def _ending(game: Game, end: End) -> str:
    if end.reason == "invasion":
        return f"{_names(game, end.mutants)} {'break' if end.mutants[1:] else 'breaks'} even"
    return _ENDINGS[end.reason]
