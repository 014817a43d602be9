"""The equations that every derivation for two rules shares."""

from collections.abc import Sequence

from exact.algebra.polynomials import S, T
from exact.algebra.quotient import Quotient, Shares
from exact.analysis.ladder.mixture import LadderMixture
from exact.model.donation import Group, Population
from exact.model.ladder.donation import LadderDonation
from exact.model.notation import rule_name
from exact.render.derivation.ladder import LadderSections, References
from exact.render.derivation.stability import BENEFIT, COST
from exact.render.derivation.wording import EI, PHI, indexed
from exact.render.latex.document import Document
from exact.render.latex.polynomials import quotient, symbols


def fixed_points(document: Document, rules: Sequence[str], references: References) -> str:
    first, second = map(rule_name, rules)
    document.heading("Equilibria of reputations")
    document.paragraph(
        rf"A share $q$ follows $\sigma_1$ = {first} and receives $+$ with probability "
        rf"$x = {PHI}_1$. The rest follow $\sigma_2$ = {second}, with $y = {PHI}_2$. "
        rf"Let $f_i({PHI}) = \sum_r w_{{r,i}} \, p_r({PHI})$, with $w_{{r,i}}$ from~{references.w} "
        rf"for the rule $\sigma_i$ and $p$ from~{references.distribution}. Recipients are "
        r"distributed as $\bar p = q \, p(x) + (1 - q) \, p(y)$, so at an equilibrium"
    )
    reference = document.display("x = q f_1(x) + (1 - q) f_1(y)", "y = q f_2(x) + (1 - q) f_2(y)")
    document.say(
        "It attracts if the Jacobian of the right sides less the left has a positive determinant "
        "and a negative trace."
    )
    return reference


def payoffs(document: Document, ladder: LadderSections, rules: Sequence[str]) -> str:
    """Returns a reference to the b/c at which the two rules earn the same."""
    document.heading("Payoffs")
    document.paragraph(
        r"A donor with rule $\sigma$ helps recipients distributed as $p$ with probability "
        r"$\Psi(\sigma, p) = \sum_r \zeta_r p_r$. A player with that rule and reputations $p$ earns"
    )
    document.display(
        r"\pi = b \bigl(q \Psi(\sigma_1, p) + (1 - q) \Psi(\sigma_2, p)\bigr)"
        r" - c \Psi(\sigma, \bar p)"
    )
    document.say(
        rf"So a player of $\sigma_1$ earns $b {BENEFIT} - c {COST}$ more than any other, where "
        f"${BENEFIT}$ is how much more help it receives and ${COST}$ how much more it gives. "
        r"With $\delta_r = p_r(x) - p_r(y)$, the two residents earn the same when "
        "$b/c$ equals"
    )
    ratio = quotient(_balancing_ratio(ladder, rules), keep_signs=True)
    reference = document.display(rf"\rho = \frac{{{COST}}}{{{BENEFIT}}} = {ratio}")
    document.say(
        r"The mixture is stable if $\rho > 1$, if $\mathrm{d}(\pi_1 - \pi_2)/\mathrm{d}q < 0$ at "
        r"$b/c = \rho$, and if every third rule earns less. A rare third rule receives $+$ with "
        rf"probability ${PHI}' = \sum_r w'_r \bar p_r$, and has the reputations $p({PHI}')$."
    )
    return reference


def _balancing_ratio(ladder: LadderSections, rules: Sequence[str]) -> Quotient:
    """Help is linear in the recipients' reputations, so the first group may stand for the gap."""
    levels = len(ladder.names)
    ei, q, *shares = symbols(
        EI, "q", *indexed(r"\bar p", ladder.names), *indexed(r"\delta", ladder.names)
    )
    gap, nothing = Shares(shares[levels:], 1), Shares([0] * levels, 1)
    game = LadderDonation(ladder.game.norm, ei, 0, ladder.game.dynamics)
    groups = [Group(q, rules[0], gap), Group(1 - q, rules[1], nothing)]
    population = Population(game, groups, Shares(shares[:levels], 1))
    return population.resident_payoff.exceeds(population.payoff(rules[1], nothing), "").threshold


def coordinates(mixture: LadderMixture) -> list[str]:
    """The names of a chart's two variables: x, y or q where it is one of them."""
    known = {"x": mixture.x, "y": mixture.y, "q": mixture.q}
    return [
        next((name for name, part in known.items() if (part - axis).numerator == 0), otherwise)
        for axis, otherwise in ((S, "s"), (T, "t"))
    ]
