"""The true formula for what a refuted statement is about, if one square root is enough for it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.boxes.smt import quotient_text
from exact.algebra.numbers.number import to_root
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.polynomials import irreducible_factors
from exact.algebra.quotient import Quotient
from exact.algebra.systems.components import components
from exact.algebra.systems.elimination import coefficients, degree, on_line, resultant
from exact.analysis.equilibria import SolvedSite
from exact.analysis.systems import flow_vanishes
from exact.analysis.theorems.conjecture import clauses
from exact.analysis.theorems.decision import FIRST_ROUND, proof_by_signs
from exact.analysis.theorems.points import Instance
from exact.errors import InputError, UndecidedError
from exact.model.problem import State
from exact.syntax.statements import Comparison, Statement, parse_statement

_LONGEST = 1500
# Past this many terms, eliminating the unknown is slow and gives nothing that could be read.
_MOST_TERMS = 300


class Correction(NamedTuple):
    """An equality that holds at the counterexample, and may be proved for the whole box."""

    statement: Statement
    is_proved: bool


def correction(failure: Instance) -> Correction | None:
    conjecture, name = failure.conjecture, _subject(failure)
    with suppress(InputError, UndecidedError):  # The formula is past some limit.
        for text in _formulas(failure, name) if name else ():
            if len(text) <= _LONGEST:
                statement = parse_statement(
                    f"{name} = {text}", [*conjecture.box, str(name)], where=""
                )
                if failure.truth(statement):
                    instead = replace(conjecture, statement=statement)
                    return Correction(statement, bool(proof_by_signs(instead, FIRST_ROUND.signs)))
    return None


def _subject(failure: Instance) -> str | None:
    """Return the quantity or end that is alone on one side of a comparison that fails."""
    conjecture = failure.conjecture
    sides = (
        side.text
        for clause in clauses(conjecture.statement)
        if isinstance(clause, Comparison) and not failure.truth(conjecture.expanded(clause))
        for side in clause.parts
    )
    return next(
        (side for side in sides if side in {*conjecture.ends, *conjecture.quantities}), None
    )


def _formulas(failure: Instance, name: str) -> Iterator[str]:
    conjecture, site = failure.conjecture, failure.site
    known = failure.functions(frozenset([name])) or {}
    if not isinstance(site, SolvedSite) or name not in known or not conjecture.box:
        return
    problem, names = conjecture.problem, list(conjecture.box)
    ring = fmpq_mpoly_ctx.get(("v", len(names) + 1 + len(problem.unknowns)))
    value, *unknowns = ring.gens()[len(names) :]
    state = problem.bound(dict(zip(names, ring.gens(), strict=False)))(unknowns)
    root = to_root(site.number(known[name]))
    sample = {axis: to_flint(failure.point[each]) for axis, each in enumerate(names)}
    for sheet in components(flow_vanishes(problem, state, unknowns)):
        if sheet.is_special or sheet.dimension:
            continue
        (equation,), (unknown,) = sheet.equations, sheet.box
        for function in _functions(state, site, name):
            graph = (sheet.restrict(function).reduced() - value).numerator
            if len(graph) <= _MOST_TERMS:
                for factor in irreducible_factors(resultant(equation, graph, unknown)):
                    if 0 < degree(factor, str(value)) < 3 and not root.sign(
                        on_line(factor, sample)
                    ):
                        yield from _solutions(coefficients(factor, str(value)), names)


def _functions(state: State, site: SolvedSite, name: str) -> list[Quotient]:
    if name not in ("lower", "upper") or site.window is None:
        return [state.quantity(name)]
    _, mutants = getattr(site.window, name)
    thresholds = [state.contest(mutant).threshold for mutant in mutants[:2]]
    return thresholds or [Quotient(to_flint(site.problem.min_ratio))]


def _solutions(polynomial: Sequence[fmpq_mpoly], names: Sequence[str]) -> Iterator[str]:
    if len(polynomial) == 2:
        yield quotient_text(Quotient(-polynomial[0], polynomial[1]), names)
        return
    c, b, a = polynomial
    spread, one = b * b - 4 * a * c, a.context().constant(1)
    outside = one
    for factor, times in spread.factor()[1]:
        outside *= factor ** (times // 2)
    common = outside.gcd(a).gcd(b)
    common *= -1 if quotient_text(Quotient(a / common, one), names).startswith("-") else 1
    inside, middle, bottom = (
        quotient_text(Quotient(part, one), names)
        for part in (spread / outside**2, -b / common, 2 * a / common)
    )
    scale = quotient_text(Quotient(outside / common, one), names).removeprefix("-")
    root = f"sqrt({inside})" if scale == "1" else f"({scale})*sqrt({inside})"
    yield from (f"({middle} {sign} {root})/({bottom})" for sign in "+-")
