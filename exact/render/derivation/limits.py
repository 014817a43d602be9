"""The derivation of what `limit` finds, for any model."""

from collections.abc import Sequence
from functools import partial

from flint import fmpq_mpoly

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.polynomials import S, T, in_plane
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Inequality, sign_at
from exact.algebra.series.puiseux import Term
from exact.analysis.limits import LimitBranch, Series
from exact.model.problem import ENDS
from exact.render.derivation import series, wording
from exact.render.derivation.exposition import Exposition
from exact.render.derivation.flows import write_numerators
from exact.render.derivation.stability import (
    behaviour,
    condition,
    contest_table,
    lead_table,
    rest_point_criteria,
    setters,
)
from exact.render.derivation.wording import STEP_DIGITS, TABLE_DIGITS, count
from exact.render.latex.document import Document
from exact.render.latex.layout import fits
from exact.render.latex.polynomials import (
    as_equation,
    coefficients,
    factored,
    in_powers_of,
    plane_quotient,
    quotient,
    renamed,
    sum_of,
)

_MEANINGS = {end: f"the {end} end of the stable range of $b/c$" for end in ENDS}
_FIRST_TERMS = 3


class LimitWriter:
    def __init__(
        self, document: Document, exposition: Exposition, digits: int, quantity: str, terms: int
    ) -> None:
        self.document, self.exposition, self.symbols = document, exposition, exposition.symbols
        self.all_digits, self.digits = digits, min(digits, STEP_DIGITS)
        self.quantity, self.terms = quantity, terms
        self.symbol = exposition.rho if quantity in ENDS else self.symbols.of[quantity]
        (self.eps,) = self.symbols.free.values()

    def write(self, branches: Sequence[LimitBranch]) -> None:
        document, exposition = self.document, self.exposition
        found = [branch.series(self.quantity, self.terms) for branch in branches]
        self._result(found)
        problem = exposition.problem
        is_solved_for = problem.has_reputations or problem.free_shares
        if is_solved_for:
            exposition.flow(document)
            self._curve(len(branches))
        else:
            exposition.model(document)
        if problem.shares and found:
            document.paragraph(rest_point_criteria(problem))
        has_payoffs = self.quantity in ENDS or (problem.mutants and not problem.has_ratio)
        inequality = exposition.payoffs(document) if has_payoffs and found else ""
        for index, (branch, expansion) in enumerate(zip(branches, found, strict=True), 1):
            document.heading(f"Branch {index}" if found[1:] else "Expansion")
            document.paragraph(f"This branch {behaviour(branch)}.")
            if is_solved_for:
                self._start(branch)
                self._unknowns(branch, expansion)
            if self.quantity in ENDS:
                self._mutants(branch, expansion, inequality)
            elif self.symbol not in self.symbols.unknowns:
                self._quantity(expansion)
            if inequality and not problem.has_ratio:
                self._invaders(branch, inequality)

    def _result(self, found: Sequence[Series]) -> None:
        self.document.paragraph(
            f"{self.exposition.opening} has {count(len(found), 'branch', 'branches')} of "
            rf"{self.exposition.nouns[1]} as ${self.eps} \to 0$."
        )
        absent = {
            "empty": f"it is stable for no $b/c > {self.exposition.problem.min_ratio}$",
            "unbounded": "its stable range of $b/c$ has no upper end",
            "undefined": f"${self.symbol}$ is undefined",
        }
        meaning = {**_MEANINGS, **self.exposition.meanings}.get(self.quantity)
        for index, (kind, terms, remainder, _) in enumerate(found, 1):
            place = f"On branch {index}," if found[1:] else f"For all small ${self.eps} > 0$,"
            remainder = terms[_FIRST_TERMS].exponent if terms[_FIRST_TERMS:] else remainder
            start = series.equals_series(terms[:_FIRST_TERMS], remainder, self.all_digits, self.eps)
            value = (f"{meaning} is " if meaning else "") + f"${self.symbol} {start}$"
            self.document.say(f"{place} {absent.get(kind, value)}.")

    def _curve(self, branches: int) -> None:
        document, (x, *others) = self.document, self.symbols.variables
        printed = write_numerators(document, self.symbols)
        at_zero = f"{self.symbols.unused('P')}({x}, 0)"
        if others:
            document.say(
                "Unknowns that appear linearly are substituted, and others eliminated by "
                "resultants. That leaves a plane curve, whose Newton polygons give its branches."
            )
        else:
            limit = factored(printed[0].subs({0: 0})) if printed else "0"
            if limit != "0" and fits(limit, lines=2):
                document.say(f"At ${self.eps} = 0$ the polynomial is")
                document.display(f"{at_zero} = {limit}")
            document.say("The Newton polygon gives the real branches that start at each root.")
        number = count(branches, "branch lies", "branches lie")
        document.say(f"For all small ${self.eps} > 0$, {number} in the domain.")

    def _start(self, branch: LimitBranch) -> None:
        """Write the steps from the curve to the terms that set this branch apart."""
        document, variables = self.document, self.symbols.variables
        functions = [branch.restrict(Quotient(unknown)) for unknown in branch.unknowns]
        kept = next((index for index, each in enumerate(functions) if _is_a_scale(each)), None)
        x = self.symbols.unused("z") if kept is None else variables[kept]
        scale = T if kept is None else functions[kept].numerator / functions[kept].denominator
        back = (T - scale.subs({"t": 0})) / scale.derivative("t")
        curve = as_equation(branch.point.factor.compose(S, back), "t")
        if variables[1:]:
            steps = [f"{in_powers_of(renamed(curve, self.eps, x), x)} = 0"]
            for name, function in zip(variables, functions, strict=True):
                parts = (in_plane(part) for part in (function.numerator, function.denominator))
                function = Quotient(*(part.compose(S, back) for part in parts))
                steps += [f"{name} = {plane_quotient(function, self.eps, x)}"] if name != x else []
            if all(fits(step, lines=6) for step in steps):
                document.say("It lies on the curve")
                document.display(*steps)
        apart = max(len(branch.point.first_terms) + (scale != T), 1)
        terms = branch.point.expand(Quotient(scale), max(apart, 2))
        self._first_step(curve, terms, x)
        start = series.equals_series(terms[:apart], None, self.digits, self.eps).partition(" ")[2]
        document.say(
            f"Beyond ${start}$, what is left of ${x}$ is a simple root of its equation. By the "
            "implicit function theorem just one real branch starts that way, and Newton's "
            "iteration continues it:"
        )

    def _first_step(self, curve: fmpq_mpoly, terms: Sequence[Term], x: str) -> None:
        """Write the edge of the Newton polygon, where the branch starts from a rational."""
        constant = [term.coefficient for term in terms if term.exponent == 0]
        if len(terms) == len(constant) or any(value.degree > 1 for value in constant):
            return
        origin = to_flint(constant[0].as_fraction()) if constant else 0
        step, u = terms[len(constant)], self.symbols.unused("u")
        up, down = step.exponent.numerator, step.exponent.denominator
        _, lowest = min(coefficients(curve.compose(S**down, origin + S**up * T), "s").items())
        edge = in_powers_of(as_equation(renamed(lowest, self.eps, u), u), u)
        if not fits(edge, lines=1) or not fits(start := factored(origin), lines=1):
            return
        shift = sum_of([start, rf"{u} \, {series.power_of_eps(step.exponent, self.eps)}"])
        value = series.equals_series([Term(0 * step.exponent, step.coefficient)], None, self.digits)
        self.document.say(
            f"Put ${x} = {shift}$. The terms of lowest order cancel if ${edge} = 0$, and the "
            f"branch has ${u} {value}$."
        )

    def _unknowns(self, branch: LimitBranch, expansion: Series) -> None:
        steps = []
        for (name, *_), symbol in zip(branch.problem.unknowns, self.symbols.unknowns, strict=True):
            found = expansion if name == self.quantity else branch.series(name, _FIRST_TERMS)
            steps.append(f"{symbol} {self._equals(found)}")
        self.document.display(*steps)
        if self.symbol in self.symbols.unknowns:
            self._define_coefficient(expansion)

    def _quantity(self, expansion: Series) -> None:
        if expansion.kind == "undefined":
            self.document.say(f"All along this branch, ${self.symbol}$ divides by 0.")
            return
        state, (first, *_) = self.symbols.state(self.symbols.unknowns)
        formula = quotient(state.quantity(self.quantity) * first**0)
        is_step = fits(formula, lines=3) and f"= {formula}" != self._equals(expansion)
        self.document.say(f"Substituting gives {self.exposition.meanings.get(self.quantity, '')}")
        self._series(self.symbol + f" = {formula}" * is_step, expansion)

    def _mutants(self, branch: LimitBranch, expansion: Series, reference: str) -> None:
        document, label = self.document, self.exposition.label
        document.paragraph(
            f"For small ${self.eps}$ each quantity has the sign of its leading term."
        )
        opening = f"Here are the leading terms of inequality~{reference}"
        contest_table(document, branch, opening, label, partial(self._row, branch))
        if expansion.kind == "unbounded":
            document.say("No mutant bounds $b/c$ from above.")
        elif expansion.mutants:
            document.say(
                f"Compared as whole series, the tightest {self.quantity} bound is set by "
                f"{setters(expansion.mutants, label)}:"
            )
            self._series(self.exposition.break_even(expansion.mutants[0]), expansion)
        elif expansion.kind != "empty":
            floor = branch.problem.min_ratio
            document.say(f"No mutant sets a lower bound above {floor}, so that is the lower end.")

    def _invaders(self, branch: LimitBranch, reference: str) -> None:
        def lead(mutant: str) -> str | None:
            if (contest := branch.contest(mutant)) is None:
                return None
            terms = branch.point.expand(-contest.offset, 1)
            return sum_of(series.term_of(term, TABLE_DIGITS, self.eps) for term in terms)

        self.document.paragraph(f"Here are the leading terms of inequality~{reference}.")
        rows = ((self.exposition.label(m), lead(m), sign) for m, sign in branch.leads.items())
        lead_table(self.document, self.exposition.lead, rows)

    def _row(self, branch: LimitBranch, contest: Inequality) -> list[str]:
        def text(terms: Sequence[Term]) -> str:
            return sum_of(series.term_of(term, TABLE_DIGITS, self.eps) for term in terms)

        def bound() -> str:
            """Return a bound's limit and one more term, since many tend to the same number."""
            terms = branch.point.expand(contest.threshold, 2)
            return text(terms if terms[0].exponent == 0 else terms[:1])

        benefit, cost = (sign_at(branch.point, gap) for gap in contest[1:])
        leading = (f"${text(branch.point.expand(gap, 1))}$" for gap in contest[1:])
        return [self.exposition.label(contest.label), *leading, condition(benefit, cost, bound)]

    def _equals(self, found: Series) -> str:
        return series.equals_series(found.terms, found.remainder, self.digits, self.eps)

    def _series(self, steps: str, expansion: Series) -> None:
        self.document.display(f"{steps} {self._equals(expansion)}")
        self._define_coefficient(expansion)

    def _define_coefficient(self, expansion: Series) -> None:
        rounded = (t.coefficient for t in expansion.terms if not series.closed_form(t.coefficient))
        if (first := next(rounded, None)) is not None:
            subject = f"The first rounded coefficient of ${self.symbol}$"
            wording.define_exactly(self.document, first, subject, self.symbols.unused("a"))


def _is_a_scale(function: Quotient) -> bool:
    """Return whether an unknown is the curve's own coordinate, but for its range."""
    top, bottom = in_plane(function.numerator), in_plane(function.denominator)
    return bool(bottom.is_constant() and tuple(top.degrees()) == (0, 1))
