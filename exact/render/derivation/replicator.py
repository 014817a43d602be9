"""The derivation of what `replicator` finds: every rest point of a game's simplex."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import compress
from typing import cast

import sympy

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Quotient, Shares
from exact.analysis.replicator.results import RestPoint, RestPoints, RestSet
from exact.api.replicator import Subject
from exact.model.game import Game
from exact.model.mean_field import MeanFieldGame, Player
from exact.model.parameters import RATIO
from exact.render.derivation import wording
from exact.render.derivation.exposition import Exposition
from exact.render.latex import numbers
from exact.render.latex.document import Document, Verbatim, listing
from exact.render.latex.layout import fits
from exact.render.latex.polynomials import quotient, symbols

_REPUTATIONS = {True: "settle", False: "move away", None: "undecided"}
_SHARES = {True: "restored", False: "not restored", None: "undecided"}
_LONGEST_LINES = 6
_POINTS_TO_A_TABLE = 8


def write_in_formulas(document: Document, subject: Subject, digits: int) -> None:
    """Write the derivation for a game whose faces are solved one by one."""
    game, found = subject.game, subject.rest_points()
    ratio = {} if subject.ratio is None else {RATIO: subject.ratio}
    exposition = Exposition(game.rest_points(game.strategies).with_values(ratio))
    document.names |= exposition.symbols.names
    has_reputations = exposition.problem.has_reputations
    _result(document, game, found, exposition.settings, has_reputations, digits)
    exposition.model(document)
    document.heading("Rest points")
    document.paragraph(
        "Each set of strategies is taken in turn. The other shares are put to 0, and only the "
        "strategies of the set must earn the same. Unknowns that appear linearly are substituted, "
        "and others eliminated by resultants. Exact root isolation then gives every solution at "
        "which the shares of the set are positive."
    )
    latex = exposition.symbols.of
    _list(document, game, found, latex, digits)


def write_in_means(
    document: Document, subject: Subject, settings: Sequence[str], digits: int
) -> None:
    """Write the derivation for a game that is searched in the plane of its means."""
    game, ratio = cast(MeanFieldGame, subject.game), cast(Fraction, subject.ratio)
    found = subject.rest_points()
    _result(document, game, found, [*settings, f"$b/c = {numbers.rational(ratio)}$"], True, digits)
    flow, closure = _reputations(document, game)
    _payoffs(document, game, ratio, closure)
    document.heading("Rest points")
    document.paragraph(
        f"Given the means, {flow} has one zero for each rule, a rational function of "
        f"them. With those put in, both~{closure} and the condition that all rules "
        r"present earn one payoff $\pi$ are linear in the shares and in~$\pi$. So for each set "
        "of rules, the maximal minors of that linear system must vanish. Resultants give all "
        "their common zeros, and exact signs decide at which of them every share is positive. "
        "Where the rank falls further, or the minors share a factor, the whole kernel is "
        "examined, so a continuum cannot escape."
    )
    latex = {game.share(rule): f"x_{at}" for at, rule in enumerate(game.strategies, 1)}
    _list(document, game, found, latex | {mean.name: mean.latex for mean in game.means}, digits)


def _result(
    document: Document,
    game: Game,
    found: RestPoints,
    settings: Sequence[str],
    has_reputations: bool,
    digits: int,
) -> None:
    scope = "" if game.lists_invaded else " that no rule invades"
    count = wording.count(len(found.points), "isolated rest point")
    others = " The other cases follow those points below." if found.degeneracies else ""
    opening = f"With {listing(settings)}, the" if settings else "The"
    document.paragraph(
        f"{opening} replicator equation of {_names(game, found.rules)} has {count}{scope}.{others}"
    )
    numbered = list(enumerate(found.points, 1))
    if numbered:
        stable = [str(index) for index, point in numbered if point.stable]
        points = "point" if len(stable) == 1 else "points"
        settle = "its reputations settle back at fixed shares, " if has_reputations else ""
        document.say(
            f"A point is stable if {settle}its shares are restored among the rules present, and no "
            "absent rule earns as much. ",
            f"That holds for {points}~{listing(stable)}." if stable else "None is shown to be.",
        )
    header = ("", "rule", "share", "cooperation", "stable", "reputations", "shares", "invaders")
    has = {
        "cooperation": any(p.cooperation is not None for p in found.points),
        "reputations": has_reputations,
    }
    shown = [has.get(name, True) for name in header]
    for start in range(0, len(numbered), _POINTS_TO_A_TABLE):
        part = numbered[start : start + _POINTS_TO_A_TABLE]
        rows = (list(compress(row, shown)) for pair in part for row in _rows(game, *pair, digits))
        document.table(list(compress(header, shown)), rows)


def _rows(game: Game, index: int, point: RestPoint, digits: int) -> Iterator[list[str]]:
    digits = min(digits, wording.TABLE_DIGITS)
    facts = [
        "" if point.cooperation is None else f"${numbers.decimal(point.cooperation, digits)}$",
        _stability(point),
        _REPUTATIONS[point.attracting],
        _SHARES[point.restoring] if len(point.shares) > 1 else "",
        Verbatim(", ".join(map(game.strategy_name, point.invaders)) or "none"),
    ]
    for at, (rule, share) in enumerate(point.shares.items()):
        label, rest = ("", [""] * len(facts)) if at else (str(index), facts)
        yield [label, _names(game, [rule]), f"${numbers.decimal(share, digits)}$", *rest]


def _reputations(document: Document, game: MeanFieldGame) -> tuple[str, str]:
    """Write the flow and the means, and return a reference to each."""
    means = [mean.latex for mean in game.means]
    document.heading("Reputations")
    numbered = (f"{_names(game, [rule])} ({at})" for at, rule in enumerate(game.strategies, 1))
    document.paragraph(
        f"A share $x_i$ follows rule~$i$, where the rules are {listing(numbered)}. Players "
        f"affect each other's reputations only through {wording.in_a_sentence(means)}: "
        f"{game.means_meaning}. {game.caveat}".rstrip(),
        " The followers of rule~$i$ are described by "
        f"{wording.in_a_sentence(_own(game, 'i'))}, {game.state_meaning}. At the given "
        "parameters,",
    )
    rates = []
    for at, rule in enumerate(game.strategies, 1):
        own = _own(game, at)
        variables = symbols(*own, *means)
        flow = game.flow(rule, variables[: len(own)], variables[len(own) :])
        rates += [
            rf"\tfrac{{\mathrm{{d}}}}{{\mathrm{{d}}t}} {name} = {_formula(rate, variables[0])}"
            for name, rate in zip(own, flow, strict=True)
        ]
    reference = document.display(*rates)
    document.say("The population's means are")
    state = symbols(*_own(game, "i"))
    parts = zip(means, game.profile(Shares(state, 1)).entries(), strict=True)
    return reference, document.display(
        *(rf"{mean} = \sum\nolimits_i x_i \, {_formula(part, state[0])}" for mean, part in parts)
    )


def _payoffs(document: Document, game: MeanFieldGame, ratio: Fraction, closure: str) -> None:
    means = [mean.latex for mean in game.means]
    document.heading("Payoffs")
    document.paragraph(
        rf"Write $m^{{(i)}}_k$ for the factor of $x_i$ in the $k$th sum of~{closure}. In "
        r"units of $c$, rule~$i$ earns $\pi_i = \sum_j x_j a_{ij}$, where"
    )
    count, size = len(game.strategies), len(means)
    names = [f"m^{{({i + 1})}}_{k + 1}" for i in range(count) for k in range(size)]
    variables = symbols(*names, *means)
    *profiles, everyone = (
        Shares(variables[start : start + size], 1) for start in range(0, len(variables), size)
    )
    players = list(map(Player, game.strategies, profiles))
    payoffs = {
        f"a_{{{i}{j}}}": _formula(game.payoff(one, two, everyone, to_flint(ratio)), variables[0])
        for i, one in enumerate(players, 1)
        for j, two in enumerate(players, 1)
    }
    document.display(*(f"{name} = {formula}" for name, formula in payoffs.items()))
    document.say("Reputations settle first. Then the shares follow the replicator equation")
    document.display(
        r"\tfrac{\mathrm{d}}{\mathrm{d}t} x_i = x_i \, (\pi_i - \sum\nolimits_j x_j \pi_j)"
    )


def _list(
    document: Document, game: Game, found: RestPoints, latex: Mapping[str, str], digits: int
) -> None:
    """Write each rest point and continuum, given the symbols of the shares and reputations."""
    for index, point in enumerate(found.points, 1):
        _point(document, game, index, point, latex, digits)
    for other in found.degeneracies:
        _degeneracy(document, game, other, latex, digits)
    if found.checked_faces:
        document.heading("A check")
        document.paragraph(
            r"The index of a rest point is the sign of $\det(-J)$, where $J$ is the Jacobian of "
            "the replicator equation together with any flow of reputations. On each face of the "
            "simplex, the indices of the rest points that no rule of that face invades must add up "
            "to 1, unless there is a continuum, a tie or a zero eigenvalue. This confirms the list "
            f"on {found.checked_faces} of the {found.searched_faces} faces that were searched."
        )


def _point(
    document: Document,
    game: Game,
    index: int,
    point: RestPoint,
    latex: Mapping[str, str],
    digits: int,
) -> None:
    values = {game.share(rule): share for rule, share in point.shares.items()} | point.reputations
    place = wording.valued(map(latex.__getitem__, values), values.values(), digits)
    document.paragraph(
        f"Rest point~{index} has {wording.in_a_sentence(place)}. Its rules earn "
        rf"$\pi {numbers.equals(point.payoff, digits)}$."
    )
    name, first = next(iter((point.reputations or values).items()))
    wording.define_exactly(document, first, f"Here ${latex[name]}$", "z")
    facts = []
    if point.reputations:
        facts.append(f"the state of its reputations {wording.ATTRACTS[point.attracting]}")
    if len(point.shares) > 1:
        following = ", with reputations following" if point.reputations else ""
        facts.append(
            f"the replicator equation {wording.RESTORES[point.restoring]} its shares{following}"
        )
    if facts:
        document.say(f"By the Routh and Hurwitz signs of the linearisation, {listing(facts)}.")
    better = [rule for rule in point.invaders if rule not in point.ties]
    for rules, amount in ((better, "more"), (point.ties, "just as much")):
        if rules:
            document.say(f"{_names(game, rules)} would earn {amount}.")
    if not point.invaders and len(point.shares) < len(game.strategies):
        document.say("Every absent rule would earn less.")
    if point.stable:
        document.say("So it is stable.")


def _degeneracy(
    document: Document, game: Game, other: RestSet, latex: Mapping[str, str], digits: int
) -> None:
    names = _names(game, other.rules)
    if other.kind == "undecided":
        document.paragraph(f"For {names} the list is undecided: {Verbatim(other.reason)}.")
        return
    document.paragraph(
        f"The rules {names} have a continuum of rest points, of dimension {other.dimension}, "
        "on which"
    )
    names_of = {sympy.Symbol(name): symbol for name, symbol in latex.items()}

    def shown(equation: sympy.Eq) -> str:
        roots = {root: root.evalf(digits) for root in equation.atoms(sympy.CRootOf)}
        sides = (sympy.latex(side.xreplace(roots), symbol_names=names_of) for side in equation.args)
        return (r" \approx " if roots else " = ").join(sides)

    document.display(*map(shown, other.equations))


def _own(game: MeanFieldGame, index: object) -> list[str]:
    return [f"{{{each.latex}}}^{{({index})}}" for each in game.state]


def _names(game: Game, rules: Sequence[str]) -> str:
    return listing(Verbatim(game.strategy_name(rule)) for rule in rules)


def _stability(point: RestPoint) -> str:
    if False in (point.attracting, point.restoring) or point.invaders:
        return "no"
    return "yes" if point.stable else "undecided"


def _formula(function: Quotient, variable: object) -> str:
    """Return a quotient in LaTeX. `variable` is any of the ring's, to lift a constant into it."""
    text = quotient(function + Quotient(0) * variable)
    return text if fits(text, _LONGEST_LINES) else r"\text{a formula that is too long to print}"
