"""Two rules on the ladder: their equations, their curves of equilibria, and their stable arcs."""

from collections.abc import Sequence
from typing import Any

import exact
from exact.algebra.numbers.rationals import RationalLike, rational
from exact.algebra.polynomials import S, T, X
from exact.algebra.quotient import Quotient, Shares
from exact.analysis.ladder.mixture import LadderMixture
from exact.analysis.ladder.pairs import LadderPair
from exact.analysis.mixtures.branches import Chart
from exact.analysis.mixtures.results import collect
from exact.api.mixtures import pairs_of
from exact.errors import InputError
from exact.model.donation import Group, Population
from exact.model.ladder.donation import LadderDonation
from exact.model.ladder.options import Parameters
from exact.model.notation import parse_norm, parse_rule_pair, rule_name, with_levels
from exact.render.derivation import wording
from exact.render.derivation.ladder.sections import (
    LadderSections,
    References,
    error_values,
    introduce,
)
from exact.render.derivation.mixtures import (
    at_share,
    how_arcs_are_cut,
    state_arcs,
    state_points,
    write_arc,
    write_point,
)
from exact.render.derivation.stability import BENEFIT, COST
from exact.render.derivation.wording import EI, PHI, STEP_DIGITS, count, indexed
from exact.render.latex import numbers
from exact.render.latex.document import Document, listing
from exact.render.latex.layout import fits
from exact.render.latex.polynomials import (
    in_powers_of,
    primitive,
    quotient,
    renamed,
    symbols,
    with_variable,
)

_PHIS = f"{PHI}_1", f"{PHI}_2"


def write_mixture(
    document: Document,
    digits: int,
    rules: str,
    norm: str,
    q: RationalLike | None = None,
    ratio: RationalLike | None = None,
    **options: Any,
) -> str:
    """Write the arcs, or the mixtures at one share or b/c, and return the title."""
    if q is not None and ratio is not None:
        raise InputError("ratio does not apply together with q")
    options = dict(with_levels(rules, norm, options))
    parameters = Parameters.of(**options)
    two, norm = parse_rule_pair(rules, parameters.levels), parse_norm(norm, parameters.levels)
    (pair,), ladder = pairs_of(two, norm, options), LadderSections.of(norm, parameters)
    assert isinstance(pair, LadderPair)
    settings, steps = ladder.settings(error_values(parameters)), min(digits, STEP_DIGITS)
    opening = f"With {settings}, a mixture of {listing(map(rule_name, two))}"
    if q is not None:
        points = exact.mix_at_share(two, norm, q, **options)
        ending = at_share(pair.game, two[0], points, q)
        method = "Eliminating $y$ by a resultant leaves one polynomial in $x$"
    elif ratio is not None:
        points = exact.mix_at_ratio(two, norm, ratio, **options)
        value = numbers.rational(rational(ratio, "ratio"))
        ending = f"has {count(len(points), 'stable state')} at $b/c = {value}$."
        method = r"With $\rho$ given, eliminating $q$ and $y$ by resultants leaves one polynomial"
    else:
        _arcs(document, opening, ladder, pair, parameters, digits)
        return wording.title_of(two, norm)
    document.paragraph(f"{opening} {ending}")
    state_points(document, points, _PHIS, digits)
    _equations(document, ladder, two, parameters)
    payoffs(document, ladder, two)
    document.say(wording.SELF_DEFINED)
    document.paragraph(f"{method}, whose roots in $[0, 1]$ are isolated and tested exactly.")
    for index, point in enumerate(points, 1):
        document.heading(f"Equilibrium {index}" if points[1:] else "The equilibrium")
        document.paragraph(f"Here $q {numbers.equals(point.q, steps)}$.")
        wording.define_exactly(document, point.phi[0], "The value of $x$", "x")
        write_point(document, pair.game, point, _symbols_of_a_point(ladder), steps)
    return wording.title_of(two, norm)


def _arcs(
    document: Document,
    opening: str,
    ladder: LadderSections,
    pair: LadderPair,
    parameters: Parameters,
    digits: int,
) -> None:
    found, steps = collect(pair.findings()), min(digits, STEP_DIGITS)
    state_arcs(document, opening, pair.game, found, digits)
    reference = _equations(document, ladder, pair.rules, parameters)
    if pair.charts:
        _curves(document, reference, [chart for chart in pair.charts if chart.mixed_arcs])
    payoffs(document, ladder, pair.rules)
    if pair.wasteful:
        document.paragraph(
            f"{rule_name(pair.wasteful[0])} helps some recipients toward whom the norm "
            "assesses both actions alike. The rule that withholds that help has the same "
            "reputations and pays less, so no mixture of these two rules is stable."
        )
    if not pair.charts:
        return
    document.say(wording.SELF_DEFINED)
    document.paragraph(how_arcs_are_cut(found))
    for index, branch in enumerate(found.branches, 1):
        document.heading(f"Arc {index}" if found.branches[1:] else "The stable arc")
        write_arc(document, pair.game, branch, _PHIS, steps)
        if sample := pair.example(branch):
            share = numbers.terminating(sample.q.as_fraction())
            document.paragraph(f"Inside the arc, take $q = {share}$.")
            write_point(document, pair.game, sample, _symbols_of_a_point(ladder), steps)
        document.paragraph(
            f"With Self among the mutants, the arc is stable for "
            f"{numbers.ratio_ranges(branch.stable_with_self, steps)}."
        )


def _symbols_of_a_point(ladder: LadderSections) -> list[str]:
    return ["x", "y", *indexed(r"\bar p", ladder.names)]


def _equations(
    document: Document, ladder: LadderSections, rules: Sequence[str], parameters: Parameters
) -> str:
    """Write the sections up to the equations of equilibrium, and return a reference to those."""
    reference = fixed_points(document, rules, introduce(document, ladder, rules))
    game, formulas = LadderDonation.at(ladder.game.norm, parameters), []
    for index, rule in enumerate(rules, 1):
        f = game.f(rule, Quotient(X))
        parts = (with_variable(part.coeffs(), PHI) for part in (f.numerator, f.denominator))
        formulas.append(f"f_{index}({PHI}) = {quotient(Quotient(*parts), PHI)}")
    if all(fits(formula, lines=3) for formula in formulas):
        document.say("At the given values of the parameters,")
        document.display(*formulas)
    return reference


def _curves(document: Document, equations: str, found: Sequence[Chart[LadderMixture]]) -> None:
    document.paragraph(f"Both equations~{equations} are linear in $q$. The first gives")
    document.display(r"q = \frac{x - f_1(y)}{f_1(x) - f_1(y)}", end=",")
    document.say(
        "unless that is $0/0$. Eliminating $q$, factoring, and keeping what admits "
        f"$0 < q < 1$ puts all equilibria on {count(len(found), 'curve')}."
    )
    for chart in found:
        _curve(document, chart)


def _curve(document: Document, chart: Chart[LadderMixture]) -> None:
    names = coordinates(chart.mixture)
    polynomial = primitive(renamed(chart.curve.polynomial, *names))
    equation = f"{in_powers_of(polynomial, names[1])} = 0"
    if not fits(equation, lines=12):
        document.say(f"One, left out here, has {wording.size_of(polynomial)}.")
        return
    every_share = "For every $q$ there is the solution with $x = f_1(y)$ and"
    words = every_share if "q" in names else "With $q$ as above, they satisfy"
    if fits(equation, lines=3):
        document.say(words)
        document.display(equation)
    else:
        reference = document.aside("A curve of equilibria is", equation)
        document.say(f"{words} equation~{reference}.")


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
    """Write the payoffs, and return a reference to the b/c at which both rules earn the same."""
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
    """Return the b/c at which both rules earn the same.

    Help is linear in the recipients' reputations, so the first group may stand for the gap.
    """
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
    """Return the names of a chart's two variables: x, y or q where it is one of them."""
    known = {"x": mixture.x, "y": mixture.y, "q": mixture.q}
    return [
        next((name for name, part in known.items() if (part - axis).numerator == 0), otherwise)
        for axis, otherwise in ((S, "s"), (T, "t"))
    ]
