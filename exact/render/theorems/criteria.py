"""How each kind of clause comes down to signs, and what each sign in a proof is the sign of."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from exact.algebra.boxes.conditions import NOT_ZERO, ZERO
from exact.algebra.boxes.simplifying import Step
from exact.analysis.theorems.conjecture import STABLE, clauses
from exact.analysis.theorems.translation import Difference
from exact.render.latex import numbers
from exact.render.theorems.notation import Notation
from exact.syntax.functions import Extremum
from exact.syntax.statements import Comparison, Word

_WORDS = {
    "base": "a polynomial whose square is the radicand",
    "slope": "the slope of the flow",
    "derivative": "a higher derivative of the flow",
    "hurwitz": "for the reputations, each of those coefficients and minors that is needed",
    "shares": "for the shares, each of those coefficients and minors that is needed",
    "jacobian": "the Jacobian determinant of the equations",
    "side": "the distance from a side of the domain",
    "bound": "a quantity that the domain requires not to be negative",
    "pivot": "the coefficient of an unknown that is eliminated",
    "power": "the coefficient of one power of the unknown",
    "end": "the value at an end of the unknown's range",
    "neighbours": "the quotient of two neighbouring Bernstein coefficients",
    "minor": "a leading minor of the Bézout matrix",
    "block": "the determinant of the reputations' block",
    "divisor": "a divisor",
    "radicand": "the radicand",
    "factor": "the factor that was taken out of the expression with the root",
    "rational": "the part without the root",
    "coefficient": "the coefficient of the root",
    "parts": "the product of the part without the root and the root's coefficient",
    "norm": "the norm",
}


def criteria(notation: Notation, used: Collection[str]) -> Iterator[str]:
    """Yield the criteria for the statement's clauses. `used` has the meanings of the steps."""
    conjecture, problem = notation.conjecture, notation.conjecture.problem
    found = list(clauses(conjecture.implication))
    yield from _of_the_range(notation, {each.word for each in found if isinstance(each, Word)})
    sizes = {"shares": problem.free_shares, "hurwitz": len(problem.unknowns) - problem.free_shares}
    if any(size > 1 and meaning in used for meaning, size in sizes.items()):
        yield (
            "Every eigenvalue of a Jacobian has a negative real part if the coefficients and the "
            "Hurwitz minors of its characteristic polynomial are positive. If one of these is "
            "negative, an eigenvalue has a positive real part."
        )
    if "derivative" in used:
        yield "Where the flow's slope is 0, its first derivative that is not 0 decides attraction."
    if any(map(conjecture.counts, found)) and "jacobian" in used:
        yield (
            f"By the implicit function theorem, the number of {notation.exposition.nouns[1]} is "
            "constant on a convex set of parameters if the Jacobian determinant is not 0 at any of "
            "them and none can cross a side of the domain."
        )
    typed = filter(None, (conjecture.statement, conjecture.condition))
    if any(isinstance(node, Extremum) for each in typed for node in each.nodes()):
        yield "We resolve each maximum, minimum and absolute value by comparing its arguments."
    u, v, w = map(notation.letter, "uvw")
    if {"norm", "rational", "coefficient", "parts"} & set(used):
        yield (
            rf"In a comparison with a root, the left side minus the right is ${u} + {v} "
            rf"\sqrt{{{w}}}$, up to a factor. Its sign is that of ${u}$ if its norm "
            f"${u}^2 - {v}^2 {w}$ is positive, and that of ${v}$ if the norm is negative. It is 0 "
            rf"if the norm is 0 and ${u} {v} \le 0$."
        )
    if "base" in used:
        yield (
            "At a root of a quadratic, the discriminant is the square of the slope. So the "
            "statement's square root is the absolute value of a polynomial, which we put in for it."
        )


def _of_the_range(notation: Notation, words: Collection[str]) -> Iterator[str]:
    conjecture, rho, lead = notation.conjecture, notation.rho, notation.advantage
    floor = numbers.rational(conjecture.problem.min_ratio)
    ends = {
        (end, clause.relation == "=")
        for clause in clauses(conjecture.implication)
        for end in conjecture.ends
        if end in clause.names and isinstance(clause, Comparison)
    }
    is_open = conjecture.problem.has_ratio and not conjecture.has_ratio
    if (is_open and any(w.startswith(STABLE) for w in words)) or not all(e for _, e in ends):
        yield (
            f"As ${lead}$ is linear in ${rho}$, the stable range is not empty just if for each "
            f"mutant ${lead}$ rises or ${lead}({floor}) > 0$, and each falling ${lead}$ is "
            "positive at the zero of each rising one."
        )
    for end, is_equal in sorted(ends):
        symbol, is_lower = notation.of[end], end == "lower"
        moves, (inward, outward) = ("rises", "><") if is_lower else ("falls", "<>")
        if is_equal:
            above = rf"\ge {floor}" if is_lower else f"> {floor}"
            proviso = f" unless ${rho} = {floor}$" if is_lower else ""
            yield (
                f"As ${lead}$ is linear, ${symbol}$ is the ${rho} {above}$ at which each ${lead}$ "
                f"is positive or {moves} through 0, and at least one is 0{proviso}."
            )
        else:
            yield (
                f"If the range is not empty, ${symbol} {outward} {rho}$ just if "
                + (f"${rho} > {floor}$ and " if is_lower else "")
                + f"each ${lead}$ that {moves} is positive at ${rho}$. If one of those is negative "
                f"there, ${symbol} {inward} {rho}$."
            )


def subject_of(step: Step, notation: Notation) -> str:
    """Return the opening of the sentence under which a step is listed."""
    meaning = step.condition.meaning
    is_numerator = (
        step.condition.signs in (ZERO, NOT_ZERO) and not step.facts[0].polynomial.is_zero()
    )
    verb = "has the numerator" if is_numerator and meaning not in ("jacobian", "divisor") else "is"
    if isinstance(meaning, Difference):
        shown = notation.comparison(meaning.clause)
        if meaning.slope_in:
            return f"In {shown}, the coefficient of ${notation.of[meaning.slope_in]}$ {verb}"
        return f"In {shown}, the left side minus the right {verb}"
    problem = notation.conjecture.problem
    if meaning == "shares" and problem.free_shares == 1:
        return f"The value of $-{notation.letter('S')}$ {verb}"
    if meaning == "hurwitz" and len(problem.unknowns) - problem.free_shares == 1:
        return f"The negative of the slope of the flow of reputations {verb}"
    if isinstance(meaning, str) and meaning in _WORDS:
        return f"{_WORDS[meaning][0].upper()}{_WORDS[meaning][1:]} {verb}"
    return "We have"
