"""The derivation of what `mix` finds: the stable arcs, or the equilibria at one share or b/c."""

from collections.abc import Sequence
from fractions import Fraction

from exact.algebra.polynomials import X
from exact.algebra.quotient import Quotient
from exact.analysis.contests import Contest
from exact.analysis.ladder.mixture import LadderMixture
from exact.analysis.ladder.pairs import LadderPair
from exact.analysis.mixtures.branches import Chart
from exact.analysis.mixtures.results import Branch, End, MixedEquilibrium, collect
from exact.model.ladder.donation import LadderDonation
from exact.model.ladder.options import Parameters
from exact.model.notation import SELF, rule_name
from exact.render.derivation import wording
from exact.render.derivation.ladder import LadderSections, error_values, introduce
from exact.render.derivation.mixtures import equations
from exact.render.derivation.stability import HEADER, contest_row
from exact.render.derivation.wording import ATTRACTS, PHI, STEP_DIGITS, count
from exact.render.latex import numbers
from exact.render.latex.document import Document, Verbatim, listing
from exact.render.latex.layout import fits
from exact.render.latex.polynomials import (
    in_powers_of,
    primitive,
    quotient,
    renamed,
    with_variable,
)

_ENDINGS = {
    "pure": "only one rule is left",
    "pole": r"$\rho$ goes to infinity",
    "ratio-one": r"$\rho$ falls to 1",
    "fold": "two equilibria of reputations meet in a fold",
    "turn": r"$\rho$ turns back, and the share stops restoring itself",
    "hopf": "the reputations start or stop oscillating",
}

_CAVEATS = {
    True: ".",
    False: ", but the reputations do not attract there.",
    None: ", but the reputations may or may not attract there.",
}


class MixtureWriter:
    def __init__(
        self,
        document: Document,
        rules: tuple[str, str],
        norm: str,
        parameters: Parameters,
        digits: int,
    ) -> None:
        self.document, self.rules, self.parameters = document, rules, parameters
        self.ladder, self.game = (
            LadderSections.of(norm, parameters),
            LadderDonation.at(norm, parameters),
        )
        self.all_digits, self.digits = digits, min(digits, STEP_DIGITS)
        self.first = rule_name(rules[0])

    def arcs(self, analysis: LadderPair) -> None:
        document, digits, found = self.document, self.all_digits, collect(analysis.findings())
        has = "has" if found.is_decided else "is shown to have"
        self._opening(f"{has} {count(len(found.branches), 'arc')} of stable states.")
        for branch in found.branches:
            low, high = numbers.decimals_apart((end.q for end in branch.ends), digits)
            document.say(
                f"The share $q$ of {self.first} runs over ${low} < q < {high}$, for "
                f"{numbers.ratio_ranges(branch.stable, digits)}" + _CAVEATS[branch.attracting]
            )
        for other in found.degeneracies:
            document.say(Verbatim(f"Besides that ({other.kind}): {other.reason}."))
        reference = self._equations()
        if analysis.charts:
            self._curves(reference, [chart for chart in analysis.charts if chart.mixed_arcs])
        equations.payoffs(document, self.ladder, self.rules)
        if analysis.wasteful:
            document.paragraph(
                f"{rule_name(analysis.wasteful[0])} helps some recipients toward whom the norm "
                "assesses both actions alike. The rule that withholds that help has the same "
                "reputations and pays less, so no mixture of these two rules is stable."
            )
        if not analysis.charts:
            return
        document.say(wording.SELF_DEFINED)
        document.paragraph(
            r"Along a curve, $q$, $\rho$, the derivative and the advantage over each third rule "
            "are rational functions. Their resultants with the curve give every point at which one "
            "of them can change sign, and one exact sample decides each piece between two such "
            f"points. That leaves {count(len(found.branches), 'arc')}."
        )
        for index, branch in enumerate(found.branches, 1):
            document.heading(f"Arc {index}" if found.branches[1:] else "The stable arc")
            self._arc(branch, analysis.example(branch))

    def at_share(self, share: Fraction, points: Sequence[MixedEquilibrium]) -> None:
        self._opening(
            f"has {count(len(points), 'equilibrium', 'equilibria')} of reputations when the share "
            f"of {self.first} is $q = {numbers.rational(share)}$."
        )
        self._points(points, "Eliminating $y$ by a resultant leaves one polynomial in $x$")

    def at_ratio(self, ratio: Fraction, points: Sequence[MixedEquilibrium]) -> None:
        self._opening(
            f"has {count(len(points), 'stable state')} at $b/c = {numbers.rational(ratio)}$."
        )
        self._points(
            points,
            r"With $\rho$ given, eliminating $q$ and $y$ by resultants leaves one polynomial",
        )

    def _opening(self, ending: str) -> None:
        self.document.paragraph(
            f"With {self.ladder.settings(error_values(self.parameters))}, a mixture of "
            f"{listing(map(rule_name, self.rules))} {ending}"
        )

    def _equations(self) -> str:
        references = introduce(self.document, self.ladder, self.rules)
        reference = equations.fixed_points(self.document, self.rules, references)
        formulas = [
            f"f_{index}({PHI}) = {self._f(rule)}" for index, rule in enumerate(self.rules, 1)
        ]
        if all(fits(formula, lines=3) for formula in formulas):
            self.document.say("At the given values of the parameters,")
            self.document.display(*formulas)
        return reference

    def _f(self, rule: str) -> str:
        f = self.game.f(rule, Quotient(X))
        parts = (with_variable(part.coeffs(), PHI) for part in (f.numerator, f.denominator))
        return quotient(Quotient(*parts), PHI)

    def _curves(self, equations: str, found: Sequence[Chart[LadderMixture]]) -> None:
        document = self.document
        document.paragraph(f"Both equations~{equations} are linear in $q$. The first gives")
        document.display(r"q = \frac{x - f_1(y)}{f_1(x) - f_1(y)}", end=",")
        document.say(
            "unless that is $0/0$. Eliminating $q$, factoring, and keeping what admits "
            f"$0 < q < 1$ puts all equilibria on {count(len(found), 'curve')}."
        )
        for chart in found:
            self._curve(chart)

    def _curve(self, chart: Chart[LadderMixture]) -> None:
        names = equations.coordinates(chart.mixture)
        polynomial = primitive(renamed(chart.curve.polynomial, *names))
        equation = f"{in_powers_of(polynomial, names[1])} = 0"
        if not fits(equation, lines=12):
            self.document.say(f"One, left out here, has {wording.size_of(polynomial)}.")
            return
        every_share = "For every $q$ there is the solution with $x = f_1(y)$ and"
        words = every_share if "q" in names else "With $q$ as above, they satisfy"
        if fits(equation, lines=3):
            self.document.say(words)
            self.document.display(equation)
        else:
            reference = self.document.aside("A curve of equilibria is", equation)
            self.document.say(f"{words} equation~{reference}.")

    def _arc(self, branch: Branch, sample: MixedEquilibrium | None) -> None:
        document = self.document
        low, high = map(_ending, branch.ends)
        document.paragraph(
            f"At the first end {low}; at the second {high}. Between them the equilibrium of "
            f"reputations {ATTRACTS[branch.attracting]}."
        )
        header = ("share $q$", f"${PHI}_1$", f"${PHI}_2$", r"$b/c = \rho$", "cooperation")
        values = [(end.q, *end.phi, end.ratio, end.cooperation) for end in branch.ends]
        enough = [numbers.digits_in_one_line(row, self.digits) for row in zip(*values, strict=True)]
        columns = [
            [
                r"$\infty$" if value is None else f"${numbers.decimal(value, digits)}$"
                for value, digits in zip(column, enough, strict=True)
            ]
            for column in values
        ]
        document.table(["", "first end", "second end"], zip(header, *columns, strict=True))
        for end, place in zip(branch.ends, ("first", "second"), strict=True):
            if end.ratio is not None:
                subject = rf"At the {place} end, $\rho$"
                wording.define_exactly(document, end.ratio, subject, r"\rho")
        if sample:
            document.paragraph(
                f"Inside the arc, take $q = {numbers.terminating(sample.q.as_fraction())}$."
            )
            self._point(sample)
        document.paragraph(
            f"With Self among the mutants, the arc is stable for "
            f"{numbers.ratio_ranges(branch.stable_with_self, self.digits)}."
        )

    def _points(self, points: Sequence[MixedEquilibrium], method: str) -> None:
        document, digits = self.document, self.all_digits
        for point in points:
            values = wording.valued(("q", f"{PHI}_1", f"{PHI}_2"), (point.q, *point.phi), digits)
            verdict = "stable" if point.stable else "not stable"
            document.say(f"The one with {wording.in_a_sentence(values)} is {verdict}.")
        self._equations()
        equations.payoffs(document, self.ladder, self.rules)
        document.say(wording.SELF_DEFINED)
        document.paragraph(f"{method}, whose roots in $[0, 1]$ are isolated and tested exactly.")
        for index, point in enumerate(points, 1):
            document.heading(f"Equilibrium {index}" if points[1:] else "The equilibrium")
            document.paragraph(f"Here $q {numbers.equals(point.q, self.digits)}$.")
            wording.define_exactly(document, point.phi[0], "The value of $x$", "x")
            self._point(point)

    def _point(self, point: MixedEquilibrium) -> None:
        document = self.document
        names = ["x", "y", *wording.indexed(r"\bar p", self.ladder.names)]
        values = wording.valued(names, (*point.phi, *point.distribution.values()), self.digits)
        document.say(
            f"Then {wording.in_a_sentence(values)}. This equilibrium {ATTRACTS[point.attracting]}, "
            "and cooperates with probability "
            rf"$\Psi {numbers.equals(point.cooperation, self.digits)}$."
        )
        if point.ratio is None:
            document.say("No single $b/c$ makes the two rules earn the same.")
        else:
            document.say(
                "The two rules earn the same at "
                rf"$\rho {numbers.equals(point.ratio, self.digits)}$, "
                rf"where $\mathrm{{d}}(\pi_1 - \pi_2)/\mathrm{{d}}q$ is "
                f"{'negative' if point.restoring else 'not negative'}."
            )
        document.say(f"The table sets {self.first} against each rule that could enter.")
        document.table(HEADER, map(_row, point.contests[1:]))
        document.say(_verdict(point))


def _row(contest: Contest) -> list[str]:
    return contest_row(
        wording.rule_label(contest.mutant),
        contest.benefit,
        contest.cost,
        lambda: contest.cost / contest.benefit,
    )


def _verdict(point: MixedEquilibrium) -> str:
    if point.stable:
        fate = "is repelled as well" if point.stable_with_self else "invades it, though"
        return f"Every third rule is repelled, and the mixture is stable. {SELF} {fate}."
    if point.invaders:
        return (
            f"So {listing(map(rule_name, point.invaders))} can invade: the mixture is not stable."
        )
    return "The mixture is not stable."


def _ending(end: End) -> str:
    if end.reason == "invasion":
        verb = "break" if end.mutants[1:] else "breaks"
        return f"{listing(map(rule_name, end.mutants))} {verb} even"
    return _ENDINGS[end.reason]
