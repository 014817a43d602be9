"""What each part of a conjecture comes to at a counterexample, in words and digits."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import inf
from operator import truediv

from exact.algebra.boxes.surds import Surd
from exact.algebra.numbers.neighbours import digits_apart
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import to_fraction
from exact.algebra.ranges import ranges_text
from exact.algebra.series.text import series_text
from exact.analysis.equilibria import SolvedSite
from exact.analysis.limits import LimitBranch
from exact.analysis.theorems.conjecture import ATTRACTING, STABLE, clauses
from exact.analysis.theorems.points import Instance
from exact.analysis.theorems.values import Evaluator
from exact.syntax.statements import And, Asymptotic, Implies, Or, Statement, Word
from exact.syntax.tree import Formula, Sum

DIGITS = 11
_LONGEST_FRACTION = 25
_NO_VALUE, _INFINITE = "has no value", "is infinite"


def point_text(point: Mapping[str, Fraction]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in point.items())


def place_text(failure: Instance) -> str | None:
    """Return the words for which equilibrium it is, or None if that needs no saying."""
    conjecture, site = failure.conjecture, failure.site
    if not any(map(conjecture.needs_equilibrium, clauses(conjecture.implication))):
        return None
    if site is None or failure.count == 1:
        return None if site else "there is no equilibrium"
    if failure.place is None and isinstance(site, SolvedSite):
        pairs = zip(site.problem.unknowns, site.coordinates, strict=True)
        values = ", ".join(f"{unknown.name} = {_number(x, DIGITS)}" for unknown, x in pairs)
        return f"on a continuum of equilibria, at {values}"
    kind = "branch" if conjecture.small else "equilibrium"
    return f"{kind} {failure.place}" + ("" if failure.count == inf else f" of {failure.count}")


def observations(failure: Instance) -> list[str]:
    """Return a line for each comparison or word of the statement."""
    lines = (
        line for each in clauses(failure.conjecture.statement) for line in _about(each, failure)
    )
    return list(dict.fromkeys(lines))


def _about(typed: Statement, failure: Instance) -> Iterator[str]:
    conjecture, site = failure.conjecture, failure.site
    clause = conjecture.expanded(typed)
    if conjecture.counts(clause):
        yield f"equilibria: {'infinitely many' if failure.count == inf else failure.count}"
    elif site is None and conjecture.needs_equilibrium(clause):
        return
    elif isinstance(clause, Word):
        yield _word(clause, failure)
    elif clause.names & set(conjecture.ends) and site and site.window is None:
        yield "the stable range is empty"
    elif (case := _case_at(failure, clause)) is None:
        yield f"a part of {typed} {_NO_VALUE}"
    else:
        sides = list(case.formulas())[:2]
        texts = _series(sides, failure) if conjecture.small else _values(sides, failure)
        for side, text in zip(typed.formulas(), texts, strict=False):
            if side.text != text and not (isinstance(case, Asymptotic) and side is typed.parts[1]):
                yield f"{side} {text}" if text in (_NO_VALUE, _INFINITE) else f"{side} = {text}"


def _case_at(failure: Instance, clause: Statement) -> Statement | None:
    """Return the one of a comparison's cases that applies here, if it has any.

    Of several thresholds that set an end, it is one for which the comparison fails, if there is.
    """
    if isinstance(clause, And):
        branches = (each.sides for each in clause.parts if isinstance(each, Implies))
        applying = [comparison for premise, comparison in branches if failure.truth(premise)]
        applying.sort(key=lambda each: bool(failure.truth(each)))
        return _case_at(failure, applying[0]) if applying else None
    if not isinstance(clause, Or):
        return clause
    for case in clause.parts:
        assert isinstance(case, And)
        *conditions, comparison = case.parts
        if all(map(failure.truth, conditions)):
            return _case_at(failure, comparison)
    return None


def _word(clause: Word, failure: Instance) -> str:
    site, truth = failure.site, failure.truth(clause)
    if clause.word == ATTRACTING or not (isinstance(site, SolvedSite) and site.problem.has_ratio):
        return f"{clause} is {'not decided' if truth is None else str(truth).lower()}"
    ranges = (
        site.stable if clause.word == STABLE else site.stable_with(*site.problem.further_mutants)
    )
    return f"{clause}: {ranges_text(ranges, DIGITS)}"


def _values(sides: list[Formula], failure: Instance) -> list[str]:
    values = [value_at(side, failure) for side in sides]
    digits = digits_apart([each for each in values if isinstance(each, Algebraic)], DIGITS)
    return [each if isinstance(each, str) else _number(each, digits) for each in values]


def value_at(side: Formula, failure: Instance) -> Algebraic | str:
    """Return a formula's value at an instance, or the words for why it has none."""
    site = failure.site
    if (functions := failure.functions(side.names)) is None:
        return _NO_VALUE
    if side.names - functions.keys():
        return _INFINITE
    values = {
        name: site.number(functions[name])
        if isinstance(site, SolvedSite) and name not in failure.parameters
        else Algebraic(0) + to_fraction(failure.parameters[name])
        for name in side.names
    }
    try:
        return side.evaluate(values, lambda x: Algebraic(0) + x, truediv, _square_root)
    except ArithmeticError:
        return _NO_VALUE


def _square_root(value: Algebraic) -> Algebraic:
    if value < 0:
        raise ArithmeticError
    return value ** Fraction(1, 2)


def _number(value: Algebraic, digits: int) -> str:
    if value.degree > 1 or len(text := str(value.as_fraction())) > _LONGEST_FRACTION:
        return value.decimal(digits)
    return text


def _series(sides: list[Formula], failure: Instance) -> Iterator[str]:
    site, small = failure.site, str(failure.conjecture.small)
    count = 1 + max(len(side.terms) if isinstance(side, Sum) else 1 for side in sides)
    for side in sides:
        functions = failure.functions(side.names)
        if functions is None or side.names - functions.keys():
            yield _NO_VALUE if functions is None else _INFINITE
            continue
        value = Evaluator(functions).value(side)
        if not isinstance(site, LimitBranch) or Surd in (
            type(value.numerator),
            type(value.denominator),
        ):
            yield side.text
        elif not site.point.sign(value.denominator):
            yield _NO_VALUE
        else:
            terms = site.point.expand(value, count + 1)
            yield series_text(
                terms[:count], terms[count].exponent if terms[count:] else None, DIGITS, small
            )
