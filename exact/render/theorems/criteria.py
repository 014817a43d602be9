"""How each kind of clause comes down to signs, and the symbol for each sign in a proof."""

from __future__ import annotations

from collections.abc import Iterator

from exact.analysis.theorems.conjecture import ATTRACTING, STABLE, Conjecture, clauses
from exact.analysis.theorems.ranges import Advantage, Benefit, BreakEven, Excess, Ratio
from exact.analysis.theorems.translation import Difference, Solved
from exact.analysis.theorems.values import roots_in
from exact.render.derivation.stability import BENEFIT, COST, rest_point_criteria
from exact.render.latex import numbers
from exact.render.latex.document import Document
from exact.render.latex.layout import width
from exact.render.theorems.notation import Notation
from exact.syntax.statements import RATIO, Statement, Word

_ADVANTAGE = r"\Delta"
_WORDS = {
    "base": "a polynomial whose square is the radicand",
    "slope": "the slope of the flow",
    "derivative": "a higher derivative of the flow",
    "hurwitz": "each Hurwitz function that is needed",
    "jacobian": "the Jacobian determinant",
    "side": "the distance from a side of the domain",
    "bound": "a bound of the domain",
    "pivot": "the coefficient of an unknown that is eliminated",
    "power": "the coefficient of one power of the unknown",
    "end": "the value at an end of the unknown's range",
    "neighbours": "the quotient of two neighbouring Bernstein coefficients",
    "minor": "a leading minor of the Bézout matrix",
    "radicand": "the radicand",
    "factor": "the factor that was taken out of $u + v \\sqrt{w}$",
    "rational": "the part $u$",
    "coefficient": "the part $v$",
    "parts": "the product $u v$",
    "norm": "the norm $u^2 - v^2 w$",
}


def criteria(conjecture: Conjecture, notation: Notation) -> Iterator[str]:
    """A paragraph for each kind of clause that the conjecture has."""
    found = list(clauses(conjecture.implication))
    words = {clause.word for clause in found if isinstance(clause, Word)}
    ends = conjecture.implication.names & set(conjecture.ends)
    rho, floor = notation.rho, numbers.rational(conjecture.problem.min_ratio)
    advantage = f"{_ADVANTAGE}({rho})"
    problem = conjecture.problem
    if problem.shares and words:
        yield rest_point_criteria(problem)
    if not problem.has_ratio and problem.mutants and STABLE in words:
        yield (
            f"Write ${_ADVANTAGE}$ for the residents' advantage over a mutant, which is repelled "
            f"if ${_ADVANTAGE} > 0$."
        )
    if problem.has_ratio and (ends or words - {ATTRACTING}):
        yield (
            f"Write ${advantage} = {rho} {BENEFIT} - {COST}$ for the residents' advantage over a "
            f"mutant. An equilibrium is stable at $b/c = {rho} > {floor}$ if ${advantage} > 0$ "
            f"for every mutant. As ${_ADVANTAGE}$ is linear, those ${rho}$ form an interval. It is "
            f"not empty just if each mutant has ${BENEFIT} > 0$ or ${_ADVANTAGE}({floor}) > 0$, "
            f"and each with ${BENEFIT} < 0$ has ${_ADVANTAGE} > 0$ at the threshold "
            f"${COST}/{BENEFIT}$ of each with ${BENEFIT} > 0$."
        )
    for end in sorted(ends):
        symbol, (inward, outward) = notation.of[end], ("><" if end == "lower" else "<>")
        yield (
            f"The interval has its {end} end ${symbol}$ at ${rho}$ just if every mutant has "
            f"${advantage} > 0$, or else ${advantage} = 0$ and ${BENEFIT} {inward} 0$; and some "
            f"mutant has ${advantage} = 0$"
            + (f", or ${rho} = {floor}$" if end == "lower" else "")
            + f". It has ${symbol} {outward} {rho}$ just if it is not empty"
            + (f", ${rho} > {floor}$," if end == "lower" else "")
            + f" and ${advantage} > 0$ for each mutant with ${BENEFIT} {inward} 0$. "
            f"If it is not empty and such a mutant has ${advantage} < 0$, then "
            f"${symbol} {inward} {rho}$."
        )
    if problem.shares and words and not problem.is_on_a_line:
        yield (
            "Every eigenvalue of a matrix has a negative real part if the coefficients and the "
            "Hurwitz minors of its characteristic polynomial are positive. If one of these is "
            "negative, an eigenvalue has a positive real part."
        )
    elif ATTRACTING in words or (problem.shares and STABLE in words):
        yield (
            "An equilibrium attracts if the coefficients and the Hurwitz minors of the Jacobian's "
            "characteristic polynomial are positive, and does not if one is negative."
            if conjecture.problem.unknowns[1:]
            else "An equilibrium attracts if the slope of the flow is negative. Where that is 0, "
            "the first derivative that is not 0 decides."
        )
    if any(map(conjecture.counts, found)):
        yield (
            "The number of equilibria is constant on a convex set of parameters if the Jacobian "
            "determinant is not 0 at any of them and none can cross a side of the domain, by the "
            "implicit function theorem. It is then counted at one point."
        )
    yield from _on_derivatives(conjecture, notation)
    if any(map(roots_in, found)):
        yield (
            r"The sign of $u + v \sqrt{w}$ is that of $u$ if the norm $u^2 - v^2 w$ is positive, "
            r"and that of $v$ if the norm is negative. It is 0 if the norm is 0 and $u v \le 0$. "
            r"Where $w$ is the square of a polynomial at each equilibrium, as the discriminant of "
            r"a quadratic is of its slope, $\sqrt{w}$ is that polynomial or its negative."
        )


def _on_derivatives(conjecture: Conjecture, notation: Notation) -> Iterator[str]:
    if conjecture.derivatives:
        yield (
            "A derivative is taken along the equilibrium. The implicit function theorem gives its "
            "formula, which has no value where the Jacobian determinant of the flow is 0."
        )
    if conjecture.thresholds:
        branches = ", ".join(f"${notation.typed(each)}$" for each in conjecture.thresholds)
        yield (
            f"An end of the interval is one of {branches}, of which all but the last are the "
            "mutants' thresholds. A comparison with its derivative must hold for the derivative of "
            "each of those that it equals."
        )


class Meanings:
    """Names what a sign is the sign of. Each b/c that a clause leads to gets a symbol."""

    def __init__(self, conjecture: Conjecture, notation: Notation) -> None:
        self._notation, self._conjecture = notation, conjecture
        typed = filter(None, (conjecture.statement, conjecture.condition))
        self._typed = {conjecture.expanded(c): c for each in typed for c in clauses(each)}
        self._ratios: dict[object, str] = {}

    def introduce(self, document: Document, meaning: object) -> None:
        """Defines the b/c in it, if that has not been done."""
        if not isinstance(meaning, Advantage | Excess):
            return
        notation, (value, source) = self._notation, meaning.ratio
        if isinstance(source, Solved | BreakEven) and source not in self._ratios:
            symbol = self._ratios[source] = f"{notation.rho}_{{{len(self._ratios) + 1}}}"
            if isinstance(source, BreakEven):
                document.say(f"The threshold of {notation.exposition.label(source.mutant)} is")
            else:
                end, clause = notation.of[source.end], self._comparison(source.clause)
                document.say(f"The two sides of {clause} are equal when ${end}$ is")
            document.display(f"{symbol} = {notation.product(value)}")

    def subject(self, meaning: object) -> str:
        """The opening of the sentence under which it is listed."""
        if isinstance(meaning, Advantage | Benefit):
            return f"Against {self._notation.exposition.label(meaning.mutant)},"
        if isinstance(meaning, Difference):
            shown = self._comparison(meaning.clause)
            if meaning.slope_in:
                return f"In {shown}, the coefficient of ${self._notation.of[meaning.slope_in]}$ is"
            return f"In {shown}, the left side minus the right is"
        if isinstance(meaning, str) and meaning in _WORDS:
            return f"{_WORDS[meaning][0].upper()}{_WORDS[meaning][1:]} is"
        return "We have"

    def symbol(self, meaning: object) -> str | None:
        if isinstance(meaning, Benefit):
            return BENEFIT
        if isinstance(meaning, Advantage):
            has_ratio = self._conjecture.problem.has_ratio
            return f"{_ADVANTAGE}({self._ratio(meaning.ratio)})" if has_ratio else _ADVANTAGE
        if isinstance(meaning, Excess):
            floor = self._conjecture.problem.min_ratio
            return self._ratio(meaning.ratio) + (f" - {numbers.rational(floor)}" if floor else "")
        return None

    def _comparison(self, clause: Statement) -> str:
        formula = self._notation.typed(self._typed.get(clause, clause))
        return f"${formula}$" if width(formula) < 20 and "frac" not in formula else "the comparison"

    def _ratio(self, ratio: Ratio) -> str:
        if ratio.source == RATIO and RATIO in self._conjecture.box:
            return self._notation.rho
        if ratio.source == RATIO:
            return numbers.rational(self._conjecture.fixed[RATIO])
        return self._ratios.get(ratio.source) or numbers.rational(
            self._conjecture.problem.min_ratio
        )
