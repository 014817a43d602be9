"""The derivation of what `solve` finds, for any model."""

from collections.abc import Iterable, Sequence
from functools import partial

from flint import fmpq_mpoly

from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.ranges import Inequality, ends_of
from exact.analysis.equilibria import SiteContinuum, SolvedSite, SolvedSites
from exact.model.game import COOPERATION
from exact.render.derivation import wording
from exact.render.derivation.expositions import Exposition
from exact.render.derivation.flows import write_numerators
from exact.render.derivation.stability import BENEFIT, COST, contest_row, contest_table, setters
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
        document, points = self.document, found.points
        self._result(found)
        self.exposition.flow(document)
        printed = write_numerators(document, self.symbols)
        if self.problem.unknowns[1:]:
            self._solutions(found)
        elif not found.continua:
            self._roots(points, printed)
        for continuum in found.continua:
            self._continuum(continuum)
        has_stability = self.problem.mutants and points
        inequality = self.exposition.payoffs(document) if has_stability else ""
        for index, rest in enumerate(points, 1):
            if has_stability:
                document.heading(f"Stability of equilibrium {index}" if points[1:] else "Stability")
            names = [each.name for each in self.problem.quantities]
            if values := self._values(rest, names, self.digits):
                document.paragraph(f"At {self._place(rest, self.digits)} we find that {values}.")
            if has_stability:
                self._stability(rest, inequality)

    def _result(self, found: SolvedSites) -> None:
        kind = "isolated " * bool(found.continua)
        parts = [count(len(found.points), f"{kind}equilibrium", f"{kind}equilibria")]
        if found.continua:
            parts = ["a continuum of equilibria", *parts * bool(found.points)]
        self.document.paragraph(f"{self.exposition.opening} has {listing(parts)}.")
        digits = numbers.digits_apart((p.coordinates[0] for p in found.points), self.all_digits)
        for rest in found.points:
            stable = self.problem.mutants and numbers.ratio_ranges(
                rest.stable, digits, self.problem.min_ratio
            )
            self.document.say(
                f"The equilibrium at {self._place(rest, digits)} {ATTRACTS[rest.attracting]}"
                + (f", and is stable for {stable}." if stable else ".")
            )
            if values := self._values(rest, self.exposition.headline, digits):
                self.document.say(f"There {values}.")

    def _place(self, rest: SolvedSite, digits: int) -> str:
        return wording.in_a_sentence(
            wording.valued(self.symbols.unknowns, rest.coordinates, digits)
        )

    def _values(self, rest: SolvedSite, names: Sequence[str], digits: int) -> str:
        """A clause with the values of those of these quantities that are not unknowns."""
        clauses = []
        for quantity in self.problem.quantities[len(self.problem.unknowns) :]:
            if quantity.name in names:
                symbol, value = self.symbols.of[quantity.name], rest.value(quantity.name)
                words = "the residents cooperate with probability " * (quantity == COOPERATION)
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
        document.say(
            "Unknowns that appear linearly are substituted, and others eliminated by resultants. "
            f"Exact root isolation then finds {count(len(points), 'isolated solution')} in the "
            "domain."
        )
        for rest in points:
            document.paragraph(f"Take the solution with {self._place(rest, self.digits)}.")
            for symbol, value in zip(self.symbols.unknowns, rest.coordinates, strict=True):
                wording.define_exactly(document, value, f"The value of ${symbol}$", symbol)
            rows = (map(rest.number, row) for row in rest.jacobian)
            cells = [[numbers.rounded(entry, 4) for entry in row] for row in rows]
            document.say("To four digits, the Jacobian of the flow is given by")
            wording.write_matrix(document, self.symbols.unused("J"), cells, self.symbols.unknowns)
            verdict = ATTRACTS[rest.attracting]
            document.say(f"{_SPECTRA[rest.attracting]}, so the equilibrium {verdict}.")

    def _continuum(self, continuum: SiteContinuum) -> None:
        relations = (as_equation(renamed(f, *self.symbols.unknowns)) for f in continuum.relations)
        formulas = [f"{expanded(relation)} = 0" for relation in relations]
        opening = f"There is a continuum of equilibria, of dimension {continuum.dimension}"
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
            + f", whose reputations are {shares}" * bool(shares)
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
