"""The steps with which every derivation for the paper's model starts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_mpoly

from exact.algebra.quotient import Quotient, Shares
from exact.model.ladder.donation import Dynamics, LadderDonation
from exact.model.ladder.options import PAPER_LEVELS, Parameters
from exact.model.ladder.paths import ErrorPath
from exact.model.notation import reputation_names, rule_name
from exact.render.derivation import wording
from exact.render.derivation.wording import (
    ALPHA,
    BETA_DOWN,
    BETA_UP,
    DONATION_GAME,
    EA,
    EI,
    PHI,
    indexed,
    upright,
)
from exact.render.latex.document import Document, listing
from exact.render.latex.escaping import signs
from exact.render.latex.layout import fraction, width
from exact.render.latex.polynomials import as_factor, expanded, factored, sum_of, symbols, times

MOVES = {"alpha": ALPHA, "beta_down": BETA_DOWN, "beta_up": BETA_UP}


class References(NamedTuple):
    """The equations to which later steps point."""

    w: str
    distribution: str


class LadderSections:
    """A norm and a dynamics, with a symbol for every parameter that is not zero.

    `moves` holds the values of α and the β's, with None for one that has no value.
    """

    def __init__(self, norm: str, levels: int, moves: Mapping[str, Fraction | None]) -> None:
        self.names = reputation_names(levels)
        self.moves = {name: value for name, value in moves.items() if value != 0}
        variables = (EI, EA, ALPHA, BETA_DOWN, BETA_UP, PHI, "x")
        self.symbol = dict(zip(variables, symbols(*variables), strict=True))
        chances = (self.symbol[name] * (name in self.moves) for name in variables[2:5])
        dynamics = Dynamics(levels, *chances)
        self.game = LadderDonation(norm, self.symbol[EI], self.symbol[EA], dynamics)

    @staticmethod
    def of(norm: str, given: Parameters | ErrorPath) -> LadderSections:
        moves = {ALPHA: given.alpha, BETA_DOWN: given.beta_down, BETA_UP: given.beta_up}
        return LadderSections(norm, given.levels, moves)

    def distribution(self, variable: str) -> Shares:
        """Return p(Φ) in lowest terms, with a total that starts from 1."""
        weights, whole = self.game.dynamics.distribution(Quotient(self.symbol[variable]))
        common: fmpq_mpoly = whole
        for weight in weights:
            common = common.gcd(weight)
        common *= (whole / common).coeffs()[-1]
        return Shares([weight / common for weight in weights], whole / common)

    def settings(self, errors: Sequence[str]) -> str:
        """Return the values of all parameters, for a sentence."""
        known = {name: value for name, value in self.moves.items() if value is not None}
        levels = len(self.names)
        size = [wording.count(levels, "reputation")] if levels != PAPER_LEVELS else []
        return listing([*size, *errors, *wording.assignments(known)])


def error_values(parameters: Parameters) -> list[str]:
    return wording.assignments({EI: parameters.ei, EA: parameters.ea})


def introduce(document: Document, ladder: LadderSections, rules: Sequence[str]) -> References:
    document.names = {"ei": EI, "ea": EA, **MOVES, **document.names}
    return References(_assessment(document, ladder, rules), _reputations(document, ladder))


def _assessment(document: Document, ladder: LadderSections, rules: Sequence[str]) -> str:
    game, names = ladder.game, list(map(upright, ladder.names))
    document.heading("Actions and assessments")
    document.paragraph(
        f"Reputations run from ${names[0]}$, the best, to ${names[-1]}$. {DONATION_GAME} "
        r"So a donor helps a recipient of reputation $r$ with probability "
        rf"$\zeta_r = 1 - {EI}$ if its rule intends C, and $\zeta_r = 0$ otherwise. "
        f"The norm $s_r$ assesses C and D toward that recipient, and errs with probability ${EA}$. "
        r"Hence $\Phi_{\mathrm{C},r}$ and $\Phi_{\mathrm{D},r}$, the chances of $+$ after each "
        f"action, are $1 - {EA}$ where $s_r$ has $+$ and ${EA}$ where it has $-$. "
        "The donor receives $+$ with probability"
    )
    reference = document.display(
        r"w_r = \zeta_r \Phi_{\mathrm{C},r} + (1 - \zeta_r) \Phi_{\mathrm{D},r}", end=","
    )
    document.say("which takes these values.")
    after = ([f"${expanded(w)}$" for w in game.w(action * game.levels)] for action in "CD")
    document.table(
        ["$r$", "$s_r$", *map(rule_name, rules), "$w_r$, intending C", "$w_r$, intending D"],
        zip(
            (f"${name}$" for name in names),
            (f"${signs(pair)}$" for pair in game.norm.split(",")),
            *rules,
            *after,
            strict=True,
        ),
    )
    return reference


def _reputations(document: Document, ladder: LadderSections) -> str:
    entries = ladder.game.dynamics.transition_matrix(ladder.symbol[PHI])
    document.heading("Reputations")
    document.paragraph(
        f"{_moves(ladder)} For a player who receives $+$ with probability ${PHI}$, the transition "
        "matrix, with a row for each old reputation and the best first, is given by"
    )
    cells = [list(map(factored, row)) for row in entries]
    wording.write_matrix(document, "T", cells, list(map(upright, ladder.names)))
    document.say("The stationary distribution obeys the balance equations $p = pT$:")
    shares = indexed("p", ladder.names)
    balance = (
        f"{share} = {sum_of(map(times, column, shares))}"
        for share, column in zip(shares, zip(*entries, strict=True), strict=True)
    )
    document.display(*balance)
    weights, whole = ladder.distribution(PHI)
    regardless = rf", whatever ${ALPHA}$ is," if ALPHA in ladder.moves else ""
    document.say(f"Their only solution with sum 1{regardless} is")
    over = "1" if whole == 1 else "Z"
    solution = [
        f"{share} = {fraction(factored(weight), over)}"
        for share, weight in zip(shares, weights, strict=True)
    ]
    return document.display(*solution, *([f"Z = {_normaliser(whole)}"] if whole != 1 else []))


def _normaliser(whole: fmpq_mpoly) -> str:
    return min(expanded(whole), sum_of(["1", factored(whole - 1)]), key=width)


def _moves(ladder: LadderSections) -> str:
    sentences = {
        ALPHA: f"With probability ${ALPHA}$ the reputation stays as it is instead.",
        BETA_DOWN: rf"With probability ${BETA_DOWN}$, a $-$ takes $\mathrm{{G}}$ straight to "
        r"$\mathrm{B}$.",
        BETA_UP: rf"With probability ${BETA_UP}$, a $+$ takes $\mathrm{{B}}$ straight to "
        r"$\mathrm{G}$.",
    }
    basic = "A $+$ raises the donor's reputation by one level, and a $-$ lowers it by one."
    return " ".join([basic, *(sentences[name] for name in ladder.moves)])


def fixed_point_map(
    document: Document, ladder: LadderSections, rule: str, references: References
) -> None:
    """Return f(x), with the w's as named parts."""
    weights, whole = ladder.distribution("x")
    document.heading("Equilibrium")
    document.paragraph(
        rf"When everyone follows {rule_name(rule)}, recipients are distributed as $p({PHI})$, so "
        rf"${PHI} = \sum_r w_r p_r({PHI})$. By~{references.distribution}, an equilibrium "
        f"${PHI}^*$ is a solution of $x = f(x)$ in $[0, 1]$, where"
    )
    top = " + ".join(map("{} {}".format, indexed("w", ladder.names), map(as_factor, weights)))
    document.display(f"f(x) = {fraction(top, _normaliser(whole))}")
