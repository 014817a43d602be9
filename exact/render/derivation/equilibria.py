"""The derivation of what `solve` finds, for any model."""

from collections.abc import Iterable, Sequence
from functools import partial

from flint import fmpq_mpoly

from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.ranges import Inequality, ends_of, sign_at
from exact.algebra.systems.hurwitz import Matrix, determinant
from exact.analysis.equilibria import SiteContinuum, SolvedSite, SolvedSites
from exact.analysis.sites import of_reputations, payoff_slopes
from exact.model.game import COOPERATION
from exact.render.derivation import wording
from exact.render.derivation.exposition import Exposition
from exact.render.derivation.flows import write_numerators
from exact.render.derivation.stability import (
    BENEFIT,
    COST,
    behaviour,
    contest_row,
    contest_table,
    lead_table,
    rest_point_criteria,
    setters,
)
from exact.render.derivation.wording import ATTRACTS, STEP_DIGITS, TABLE_DIGITS, count
from exact.render.latex import numbers
from exact.render.latex.document import Document, listing
from exact.render.latex.layout import fits
from exact.render.latex.polynomials import as_equation, expanded, renamed

_SPECTRA = {
    True: "By the Routh–Hurwitz criterion its eigenvalues have negative real parts",
    False: "By the Routh–Hurwitz criterion an eigenvalue has a positive real part",
    None: "Its eigenvalues do not decide",
}


class EquilibriumWriter:
    def __init__(self, document: Document, exposition: Exposition, digits: int) -> None:
        self.document, self.exposition, self.symbols = document, exposition, exposition.symbols
        self.problem = exposition.problem
        self.all_digits, self.digits = digits, min(digits, STEP_DIGITS)

    def write(self, found: SolvedSites) -> None:
        document, problem, points = self.document, self.problem, found.points
        self._result(found)
        if problem.has_reputations or problem.free_shares:
            self.exposition.flow(document)
            self._solve(found)
        else:
            self.exposition.model(document)
        has_stability = problem.mutants and points
        inequality = self.exposition.payoffs(document) if has_stability else ""
        for index, rest in enumerate(points, 1):
            if has_stability:
                noun = self.exposition.nouns[0]
                document.heading(f"Stability of {noun} {index}" if points[1:] else "Stability")
            names = [each.name for each in problem.quantities]
            if values := self._values(rest, names, self.digits):
                document.paragraph(f"At {self._place(rest, self.digits)} we find that {values}.")
            if has_stability and problem.has_ratio:
                self._stability(rest, inequality)
            elif has_stability:
                self._invaders(rest, inequality)

    def _result(self, found: SolvedSites) -> None:
        (noun, nouns), kind = self.exposition.nouns, "isolated " if found.continua else ""
        parts = [f"a continuum of {nouns}"] if found.continua else []
        if found.points or not found.continua:
            parts.append(count(len(found.points), kind + noun, kind + nouns))
        present = map(self.exposition.label, self.problem.shares)
        where = f" with just {listing(present)} present" if self.problem.shares else ""
        self.document.paragraph(f"{self.exposition.opening} has {listing(parts)}{where}.")
        digits = numbers.digits_apart((p.coordinates[0] for p in found.points), self.all_digits)
        for rest in found.points:
            stable = self.problem.has_ratio and numbers.ratio_ranges(
                rest.stable, digits, self.problem.min_ratio
            )
            self.document.say(
                f"The {noun} at {self._place(rest, digits)} {behaviour(rest)}"
                + (f", and is stable for {stable}." if stable else ".")
            )
            if values := self._values(rest, self.exposition.headline, digits):
                self.document.say(f"There {values}.")

    def _solve(self, found: SolvedSites) -> None:
        printed = write_numerators(self.document, self.symbols)
        if not self.problem.is_on_a_line:
            self._solutions(found)
        elif not found.continua:
            self._roots(found.points, printed)
        for continuum in found.continua:
            self._continuum(continuum)

    def _place(self, rest: SolvedSite, digits: int) -> str:
        return wording.in_a_sentence(
            wording.valued(self.symbols.unknowns, rest.coordinates, digits)
        )

    def _values(self, rest: SolvedSite, names: Sequence[str], digits: int) -> str:
        """Return a clause with the values of those of these quantities that are not unknowns."""
        clauses = []
        for quantity in self.problem.quantities[len(self.problem.unknowns) :]:
            if quantity.name in names:
                symbol, value = self.symbols.of[quantity.name], rest.value(quantity.name)
                words = (
                    "the residents cooperate with probability " if quantity == COOPERATION else ""
                )
                clauses.append(
                    f"${symbol}$ is undefined"
                    if value is None
                    else f"{words}${symbol} {numbers.equals(value, digits)}$"
                )
        return listing(clauses) if clauses else ""

    def _roots(self, points: Sequence[SolvedSite], printed: Sequence[fmpq_mpoly]) -> None:
        ((_, lower, upper),), name = self.problem.unknowns, self.symbols.unused("P")
        self.document.say(
            f"Exact root isolation finds {count(len(points), 'equilibrium', 'equilibria')} in "
            f"$[{numbers.rational(lower)}, {numbers.rational(upper)}]$."
        )
        roots = [rest.coordinates[0] for rest in points]
        for root, rest in zip(roots, points, strict=True):
            slope = rest.number(rest.jacobian[0][0])
            cause = (
                f"the slope of the flow is ${numbers.rounded(slope, TABLE_DIGITS)}$"
                if slope != 0
                else "the flow has slope 0, and its first derivative that is not 0 decides"
            )
            self.document.say(
                f"At the root {_isolation(name, printed, root, roots)} {cause}, "
                f"so it {ATTRACTS[rest.attracting]}."
            )

    def _solutions(self, found: SolvedSites) -> None:
        document, points = self.document, found.points
        if self.problem.unknowns[1:]:
            document.say(
                "Unknowns that appear linearly are substituted, and others eliminated by "
                "resultants."
            )
        solutions = count(len(points), "isolated solution")
        document.say(f"Exact root isolation then finds {solutions} in the domain.")
        if self.problem.free_shares and points:
            document.paragraph(rest_point_criteria(self.problem))
        for rest in points:
            document.paragraph(f"Take the solution with {self._place(rest, self.digits)}.")
            for symbol, value in zip(self.symbols.unknowns, rest.coordinates, strict=True):
                wording.define_exactly(document, value, f"The value of ${symbol}$", symbol)
            if self.problem.has_reputations:
                self._attraction(rest)
            if self.problem.free_shares:
                self._restoration(rest)

    def _attraction(self, rest: SolvedSite) -> None:
        self.document.say("To four digits, the Jacobian of the flow is given by")
        unknowns = self.symbols.unknowns[self.problem.free_shares :]
        self._matrix(
            rest, self.symbols.unused("J"), of_reputations(self.problem, rest.jacobian), unknowns
        )
        verdict = f"the {self.exposition.nouns[0]} {ATTRACTS[rest.attracting]}"
        self.document.say(f"{_SPECTRA[rest.attracting]}, so {verdict}.")

    def _restoration(self, rest: SolvedSite) -> None:
        document, problem = self.document, self.problem
        if not sign_at(rest.point, determinant(of_reputations(problem, rest.jacobian))):
            document.say("That matrix is singular, so the slopes of the payoffs are not defined.")
            return
        slopes = payoff_slopes(problem, rest.jacobian)
        if problem.free_shares == 1:
            document.say(f"Here $S {numbers.equals(rest.number(slopes[0][0]), TABLE_DIGITS)}$.")
        else:
            document.say("The slopes of the payoffs are given, to four digits, by")
            self._matrix(rest, "S", slopes, self.symbols.unknowns[: problem.free_shares])
        document.say(f"So it {wording.RESTORES[rest.restoring]} its shares.")

    def _matrix(self, rest: SolvedSite, name: str, rows: Matrix, indices: Sequence[str]) -> None:
        cells = [[numbers.rounded(rest.number(entry), 4) for entry in row] for row in rows]
        wording.write_matrix(self.document, name, cells, indices)

    def _invaders(self, rest: SolvedSite, reference: str) -> None:
        def lead(mutant: str) -> str | None:
            contest = rest.contest(mutant)
            return contest and numbers.rounded(rest.number(-contest.offset), TABLE_DIGITS)

        exposition = self.exposition
        self.document.say(f"Here is inequality~{reference} for each mutant.")
        rows = ((exposition.label(m), lead(m), sign) for m, sign in rest.leads.items())
        lead_table(self.document, exposition.lead, rows)
        self.document.say(f"The {exposition.nouns[0]} {behaviour(rest)}.")

    def _continuum(self, continuum: SiteContinuum) -> None:
        relations = (as_equation(renamed(f, *self.symbols.unknowns)) for f in continuum.relations)
        formulas = [f"{expanded(relation)} = 0" for relation in relations]
        nouns = self.exposition.nouns[1]
        opening = f"There is a continuum of {nouns}, of dimension {continuum.dimension}"
        if formulas and all(fits(formula, lines=8) for formula in formulas):
            self.document.paragraph(f"{opening}, on which")
            self.document.display(*formulas)
        else:
            self.document.paragraph(f"{opening}.")
        self.document.say("Its stability is not examined.")

    def _stability(self, rest: SolvedSite, reference: str) -> None:
        document, label = self.document, self.exposition.label
        opening = f"Here is inequality~{reference}"
        contest_table(document, rest, opening, label, partial(self._row, rest))
        for window in rest.stable:
            if not window.lower_mutants:
                document.paragraph(f"No mutant sets a lower bound above {self.problem.min_ratio}.")
            else:
                self._threshold(rest, "lower", window.lower_mutants, window.lower)
            if window.upper is not None:
                self._threshold(rest, "upper", window.upper_mutants, window.upper)
            ranges = numbers.ratio_ranges(rest.stable, self.digits, self.problem.min_ratio)
            document.paragraph(f"So the equilibrium is stable for {ranges}.")
            for contest in filter(None, map(rest.contest, self.problem.further_mutants)):
                self._further(rest, contest)

    def _row(self, rest: SolvedSite, contest: Inequality) -> list[str]:
        return contest_row(
            self.exposition.label(contest.label),
            rest.number(contest.slope),
            rest.number(contest.offset),
            lambda: rest.number(contest.threshold),
            numbers.digits_in_one_line(ends_of(rest.stable), TABLE_DIGITS),
        )

    def _threshold(
        self, rest: SolvedSite, end: str, mutants: Sequence[str], value: Algebraic
    ) -> None:
        document, exposition = self.document, self.exposition
        shares = exposition.reputations(mutants[0], rest, self.digits)
        document.paragraph(
            f"The tightest {end} bound is set by {setters(mutants, exposition.label)}"
            + (f", whose reputations are {shares}" if shares else "")
            + ". It breaks even when $b/c$ equals"
        )
        digits = numbers.digits_in_one_line(ends_of(rest.stable), self.digits)
        document.display(f"{exposition.break_even(mutants[0])} {numbers.equals(value, digits)}")
        wording.define_exactly(document, value, "This threshold", exposition.rho)

    def _further(self, rest: SolvedSite, contest: Inequality) -> None:
        mutant, exposition = contest.label, self.exposition
        verdict, shares = (
            self._row(rest, contest)[-1],
            exposition.reputations(mutant, rest, self.digits),
        )
        gaps = wording.valued((BENEFIT, COST), map(rest.number, contest[1:]), TABLE_DIGITS)
        stable = numbers.ratio_ranges(rest.stable_with(mutant), self.digits, self.problem.min_ratio)
        self.document.paragraph(
            f"{exposition.definition(mutant)} "
            + (f"Its own chain gives {shares}, hence" if shares else "Against it")
            + f" {wording.in_a_sentence(gaps)}. It is "
            + (f"repelled if {verdict}" if "$" in verdict else f"{verdict.split()[0]} repelled")
            + f", so with {exposition.label(mutant)} among the mutants the equilibrium is stable "
            f"for {stable}."
        )


def _isolation(
    name: str, printed: Sequence[fmpq_mpoly], root: Algebraic, roots: Iterable[Algebraic]
) -> str:
    if root.degree == 1:
        return f"${numbers.rational(root.as_fraction())}$"
    places = 6
    while True:
        lower, upper = ends = root.bounds(places)
        is_inside = lower * upper > 0 and not lower <= 1 <= upper
        if is_inside and sum(lower <= each <= upper for each in roots) == 1:
            break
        places += max(3, places // 8)
    values = [polynomial(to_flint(end)) for polynomial in printed for end in ends]
    if not values or values[0] * values[1] >= 0:
        return f"between ${numbers.terminating(lower)}$ and ${numbers.terminating(upper)}$"
    signs = (
        f"${name}({numbers.terminating(end)}) {'>' if value > 0 else '<'} 0$"
        for end, value in zip(ends, values, strict=True)
    )
    return f"bracketed by {listing(signs)}"
