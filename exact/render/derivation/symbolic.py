"""The derivation of what `solve_symbolic` finds, for any model."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from operator import add, mul

import sympy
from flint import fmpq, fmpq_mpoly

from exact.algebra.quotient import Quotient
from exact.analysis.regions import Stretch, stretches
from exact.analysis.symbolic import SymbolicBranch, SymbolicRange, Threshold
from exact.api.symbolic import SymbolicSolution
from exact.errors import UndecidedError
from exact.render.derivation import wording
from exact.render.derivation.exposition import Exposition
from exact.render.derivation.flows import write_numerators
from exact.render.derivation.stability import BENEFIT, COST, rest_point_criteria, setters
from exact.render.derivation.wording import STEP_DIGITS
from exact.render.latex import numbers
from exact.render.latex.document import Document, listing
from exact.render.latex.layout import fits, width
from exact.render.latex.polynomials import (
    as_equation,
    coefficients,
    expanded,
    factored,
    in_powers_of,
    quotient,
    symbols,
)

_MOST_LINES, _WIDEST_RADICAND = 40, 10
# Past these, the regions take far longer than the formulas.
_MOST_MUTANTS, _MOST_DEGREE, _MOST_BITS = 7, 30, 300


class SymbolicWriter:
    def __init__(self, document: Document, exposition: Exposition, digits: int) -> None:
        self.document, self.exposition, self.symbols = document, exposition, exposition.symbols
        self.problem, self.digits = exposition.problem, min(digits, STEP_DIGITS)
        unknowns = (self.problem.symbol(unknown.name) for unknown in self.problem.unknowns)
        names = {**self.symbols.free, **dict(zip(unknowns, self.symbols.variables, strict=True))}
        names |= {"r": exposition.rho} if self.problem.has_ratio else {}
        self.latex = {sympy.Symbol(name): latex for name, latex in names.items()}

    def write(self, solution: SymbolicSolution) -> None:
        document, pieces = self.document, self._regions(solution)
        self._result(pieces)
        ends = (end for each in solution.stable for end in (each.lower, each.upper or sympy.oo))
        is_explicit = {str(s) for end in ends for s in end.free_symbols} <= self.symbols.free.keys()
        if is_explicit and self.problem.has_ratio:
            self._stable(solution)
        if self.problem.has_reputations or self.problem.free_shares:
            self.exposition.flow(document)
            self._equilibria(solution)
        else:
            self.exposition.model(document)
        if self.problem.shares:
            document.paragraph(rest_point_criteria(self.problem))
        isolated = (len(b.equations) == len(self.problem.unknowns) for b in solution.branches)
        if not self.problem.mutants or not any(isolated):
            return
        inequality, rho = self.exposition.payoffs(document), self.exposition.rho
        if not self.problem.has_ratio:
            return
        (x, *others), (star, *_) = self.symbols.variables, self.symbols.unknowns
        document.heading("Each mutant")
        document.paragraph(
            f"Here are the two sides of~{inequality} for each mutant"
            + (f", with ${x} = {star}$" if x != star else "")
            + f". Where ${BENEFIT} > 0$ the threshold ${rho} = {COST}/{BENEFIT}$ is a lower bound "
            f"on $b/c$, and where ${BENEFIT} < 0$ an upper one. Eliminating "
            f"{wording.in_a_sentence([x, *others])} between it and the equations of equilibrium "
            f"gives a polynomial ${self.symbols.unused('R')}({rho})$ of which it is a root."
        )
        shapes = [shape for piece in pieces for shape in piece.shapes or ()]
        binding = {name for shape in shapes for name in shape.lower_mutants + shape.upper_mutants}
        for threshold in solution.thresholds:
            self._mutant(threshold, in_full=not pieces or threshold.mutant in binding)
        if not is_explicit:
            document.heading("Stable range")
            self._stable(solution)

    def _regions(self, solution: SymbolicSolution) -> list[Stretch]:
        """Write which mutant binds where, if there is one symbol and that is quick to find."""
        problem = self.problem
        if len(problem.symbols) != 1 or problem.unknowns[1:] or not problem.has_ratio:
            return []
        known = (each.polynomial for each in solution.thresholds if each.polynomial is not None)
        if len(problem.mutants) <= _MOST_MUTANTS and all(
            map(_is_small, map(self._polynomial, known))
        ):
            with suppress(UndecidedError):  # A continuum, which the formulas go on to show.
                return list(stretches(problem, stability=True))
        return []

    def _result(self, pieces: Sequence[Stretch]) -> None:
        document, free = self.document, list(self.symbols.free.values())
        settings = self.exposition.settings
        document.paragraph(
            f"The {self.exposition.nouns[1]} of {self.exposition.subject}"
            + (
                ", and the $b/c$ at which each mutant breaks even,"
                if self.problem.has_ratio
                else ""
            )
            + " are derived below"
            + (f" as functions of {wording.in_a_sentence(free)}" if free else "")
            + (f", given {listing(settings)}." if settings else ".")
        )
        if pieces:
            lower, upper = map(numbers.rational, self.problem.span(*self.problem.symbols))
            document.say(
                f"Discriminants and resultants cut ${lower} < {free[0]} < {upper}$ into intervals, "
                "in each of which the same mutants set the ends of the stable range."
            )
            rows = (row for piece in pieces for row in self._rows(piece, free[0]))
            document.table(["interval", "equilibrium", "lower end", "upper end"], rows)

    def _rows(self, piece: Stretch, symbol: str) -> Iterator[list[str]]:
        lower, upper = numbers.decimals_apart(piece[:2], self.digits)
        left, right = (r"\le" if included else "<" for included in piece[2:4])
        interval = f"${lower} {left} {symbol} {right} {upper}$"
        if piece.lower == piece.upper:
            interval = f"${symbol} {numbers.equals(piece.lower, self.digits)}$"
        if not piece.shapes:
            yield [interval, "a continuum" if piece.shapes is None else "none", "", ""]
            return
        for index, shape in enumerate(piece.shapes, 1):
            ends = [
                listing(map(self.exposition.label, mutants)) if mutants else otherwise
                for mutants, otherwise in (
                    (shape.lower_mutants, str(self.problem.min_ratio)),
                    (shape.upper_mutants, "none"),
                )
            ]
            place = f"{index} of {len(piece.shapes)}"
            yield [
                interval * (index == 1),
                place,
                *(ends if shape.stable else ["never stable", ""]),
            ]

    def _equilibria(self, solution: SymbolicSolution) -> None:
        document, (x, *_) = self.document, self.symbols.variables
        generic = "Except at special values of the symbols, " if self.symbols.free else "So "
        noun, nouns = self.exposition.nouns
        if self.problem.free_shares or solution.polynomial is None or solution.polynomial.is_number:
            write_numerators(document, self.symbols)
        elif fits(
            in_powers_of(equation := self._polynomial(solution.polynomial, x), x), _MOST_LINES
        ):
            ranges = wording.ranges([x], self.problem.unknowns)
            words = f"{generic}the {nouns} are the roots with {ranges} of"
            self._in_powers(words, "P", equation, x)
        else:
            write_numerators(document, self.symbols)
        if not solution.branches:
            document.say(f"{generic}there is no {noun}.")
        for branch in solution.branches:
            self._branch(branch)

    def _branch(self, branch: SymbolicBranch) -> None:
        document, unknowns = self.document, self.symbols.variables
        if branch.values:
            values = (f"{self.symbols.of[n]} = {self._text(v)}" for n, v in branch.values.items())
            if short := [formula for formula in values if fits(formula, lines=4)]:
                document.say("A solution in closed form, which counts if it is in the domain, has")
                document.display(*short)
        elif not self.problem.is_on_a_line and branch.equations:
            formulas = [f"{expanded(self._polynomial(each))} = 0" for each in branch.equations]
            kind = "a continuum of solutions" if len(formulas) < len(unknowns) else "solutions"
            if all(fits(formula, _MOST_LINES // 2) for formula in formulas):
                document.say(f"Elimination gives {kind} with")
                document.display(*formulas)
            else:
                document.say(f"Elimination gives {kind} whose equations are too long to print.")

    def _mutant(self, threshold: Threshold, in_full: bool) -> None:
        document, rho = self.document, self.exposition.rho
        against = f"Against {self.exposition.label(threshold.mutant)},"
        benefit, cost = self._text(threshold.benefit), self._text(threshold.cost)
        gaps = ([f"{BENEFIT} = {benefit}"] if threshold.polynomial is not None else []) + [
            f"{COST} = {cost}"
        ]
        are_short = all(fits(gap, lines=3) for gap in gaps)
        if threshold.polynomial is None:
            against += f" ${BENEFIT} = 0$ at any equilibrium where the payoffs have a value. So"
            document.paragraph(f"{against} the sign of ${COST}$ decides{':' if are_short else '.'}")
        else:
            document.paragraph(
                against + (" in the symbols of the payoffs," if not are_short else "")
            )
        if are_short:
            document.display(*gaps)
        elif threshold.polynomial is not None:
            document.display(self.exposition.break_even(threshold.mutant))
        if threshold.polynomial is None or not in_full:
            return
        polynomial = self._polynomial(threshold.polynomial, rho)
        if fits(in_powers_of(polynomial, rho), _MOST_LINES):
            words = f"The threshold of {self.exposition.label(threshold.mutant)} is a root of"
            self._in_powers(words, "R", polynomial, rho)
        else:
            document.say(f"Its polynomial, left out here, has {wording.size_of(polynomial)}.")

    def _stable(self, solution: SymbolicSolution) -> None:
        sample = {self.symbols.free[name]: value for name, value in solution.sample.items()}
        at = f" at {listing(wording.assignments(sample))}" if sample else ""
        if not solution.stable:
            floor = self.problem.min_ratio
            self.document.paragraph(f"No equilibrium is stable for any $b/c > {floor}${at}.")
        for index, window in enumerate(solution.stable):
            self.document.paragraph(
                f"{'Another' if index else 'One'} equilibrium is stable for a range of $b/c${at}."
            )
            self._ends(window)

    def _ends(self, window: SymbolicRange) -> None:
        document, rho = self.document, self.exposition.rho
        for name, end, mutants in (
            ("lower", window.lower, window.lower_mutants),
            ("upper", window.upper, window.upper_mutants),
        ):
            if end is None or not mutants:
                floor = f"Its lower end is {self.problem.min_ratio}"
                fact = "It has no upper end" if end is None else floor
                proviso = " there, though a mutant may set one at other values"
                document.say(f"{fact}{proviso if self.symbols.free else ''}.")
                continue
            document.say(f"Its {name} end is set by {setters(mutants, self.exposition.label)}.")
            formula, *radicands = self._with_roots(end)
            if all(fits(each, lines=4) for each in (formula, *radicands)):
                proviso = "For as long as that is so, the" if self.symbols.free else "The"
                document.say(f"{proviso} {name} end is")
                document.display(f"{rho} = {formula}", *radicands)

    def _with_roots(self, expression: sympy.Expr) -> list[str]:
        """Return a formula that may have square roots, and the definitions of their long parts."""
        named: list[str] = []
        roots, latex = {}, dict(self.latex)
        for power in sorted(expression.atoms(sympy.Pow), key=str):
            if not power.exp.is_Integer:
                radicand = self._text(power.base)
                if width(radicand) > _WIDEST_RADICAND:
                    name = self.symbols.unused("D" + "'" * len(named))
                    named.append(f"{name} = {radicand}")
                    radicand = name
                root = sympy.Symbol(f"sqrt({power.base})")
                roots[power], latex[root] = root ** (2 * power.exp), rf"\sqrt{{{radicand}}}"
        return [quotient(_converted(expression.xreplace(roots), latex)), *named]

    def _in_powers(self, words: str, letter: str, polynomial: fmpq_mpoly, unknown: str) -> None:
        """Write `words` and a polynomial. A long one goes aside, with its coefficients named."""
        name = f"{self.symbols.unused(letter)}({unknown})"
        if fits(formula := in_powers_of(polynomial, unknown), lines=3):
            self.document.say(words)
            self.document.display(f"{name} = {formula}")
            return
        parts = sorted(coefficients(polynomial, unknown).items(), reverse=True)
        (variable,), a = symbols(unknown), {k: self.symbols.unused(f"a_{{{k}}}") for k, _ in parts}
        terms = (f"{a[k]} {expanded(variable**k) if k else ''}".strip() for k in a)
        reference = self.document.aside(
            words, f"{name} = {' + '.join(terms)}", *(f"{a[k]} = {factored(p)}" for k, p in parts)
        )
        self.document.say(f"{words} the polynomial ${name}$ in~{reference}.")

    def _polynomial(self, expression: sympy.Expr, unknown: str | None = None) -> fmpq_mpoly:
        return as_equation(_converted(expression, self.latex).numerator, unknown)

    def _text(self, expression: sympy.Expr) -> str:
        return quotient(_converted(expression, self.latex))


def _is_small(polynomial: fmpq_mpoly) -> bool:
    bits = max(value.height_bits() for value in polynomial.coeffs())
    return bool(polynomial.total_degree() <= _MOST_DEGREE and bits <= _MOST_BITS)


def _converted(expression: sympy.Expr, latex: Mapping[sympy.Symbol, str]) -> Quotient:
    variables = dict(zip(latex, symbols(*latex.values()), strict=True))
    one = next(iter(variables.values())) ** 0

    def in_ring(part: sympy.Expr) -> Quotient:
        if part.is_Rational:
            return Quotient(one * fmpq(int(part.p), int(part.q)), one)
        if part.is_Symbol:
            return Quotient(variables[part], one)
        if part.is_Pow:
            return in_ring(part.base) ** int(part.exp)
        return reduce(add if part.is_Add else mul, map(in_ring, part.args))

    return in_ring(expression)
