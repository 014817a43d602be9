"""Finding the condition under which a conjecture holds, by guessing until a guess is proved."""

from __future__ import annotations

from contextlib import closing, suppress
from dataclasses import replace
from typing import NamedTuple

from exact.algebra.boxes.cells import Point
from exact.algebra.boxes.solver import Solver
from exact.algebra.boxes.work import OutOfWorkError, Work
from exact.analysis.theorems.conjecture import COUNT, Conjecture, clauses
from exact.analysis.theorems.decision import SECOND_ROUND, Z3_SECONDS, Decision
from exact.analysis.theorems.expansions import decide
from exact.analysis.theorems.guesses import Guesser
from exact.analysis.theorems.parts import as_one_proof, in_parts
from exact.analysis.theorems.shortening import with_names
from exact.parallel import Progress
from exact.syntax.logic import Iff
from exact.syntax.statements import And, Comparison, Not, Or, Statement
from exact.syntax.tree import ONE, Formula, Name

_MOST_GUESSES = 6
_SOME_EQUILIBRIUM = Comparison(Name(COUNT), ">=", ONE)


class Equivalent(NamedTuple):
    """A condition on the parameters, and the decision on its being equivalent to a conjecture.

    `short` is the same condition, with the `names` of repeated factors. `vacuous` may be a point
    at which it holds only because there is no equilibrium.
    """

    condition: Statement | bool
    short: Statement | bool
    names: dict[str, Formula]
    decision: Decision
    vacuous: Point | None = None


def equivalent(
    conjecture: Conjecture, solve_for: str | None, effort: int, progress: Progress | None
) -> Equivalent:
    """Return the condition under which a conjecture holds, or the best guess at it."""
    if conjecture.small:  # The denial of an expansion cannot be proved on a box.
        decision = decide(conjecture, effort, progress)
        if decision.failure:
            return Equivalent(False, False, {}, Decision(conjecture, left=conjecture.box))
        return Equivalent(True, True, {}, decision)
    claim, assumption = _apart(conjecture)
    found = Equivalent(True, True, {}, Decision(conjecture, left=conjecture.box))
    taken = {*conjecture.box, *conjecture.fixed, *conjecture.quantities, *conjecture.definitions}
    taken |= conjecture.problem.values.keys()
    with suppress(OutOfWorkError), closing(Solver(effort * Z3_SECONDS)) as solver:
        guesser = Guesser(claim, assumption, Work(effort * 3 * SECOND_ROUND.signs, progress))
        guesser.explore()
        tried: list[object] = []
        while len(tried) < _MOST_GUESSES:
            condition = guesser.guess(solve_for)
            if (state := (condition, guesser.is_mixed, guesser.may_lack_equilibrium)) in tried:
                break
            tried.append(state)
            short, names = (
                (condition, {}) if isinstance(condition, bool) else with_names(condition, taken)
            )
            whole = _equivalence(claim, short, names, assumption, guesser)
            decision = as_one_proof(in_parts(whole, effort, progress, solver), effort)
            doubt = decision.failure.point if decision.failure else decision.suspect
            if decision.failure:
                decision = Decision(whole, left=whole.box)
            found = Equivalent(condition, short, names, decision, guesser.vacuous)
            if doubt is None or not all(side.holds(doubt[n]) for n, side in whole.box.items()):
                break
            guesser.walk_through(tuple(doubt[name] for name in whole.box))
    return found


def _apart(conjecture: Conjecture) -> tuple[Conjecture, Statement | None]:
    """Return the conjecture without the conditions on the parameters alone, and then those."""
    assumed, others, waiting = [], [], [conjecture.condition] if conjecture.condition else []
    while waiting:
        if isinstance(part := waiting.pop(0), And):
            waiting[:0] = part.parts
        elif any(
            conjecture.needs_equilibrium(each) or conjecture.counts(each)
            for each in clauses(conjecture.expanded(part))
        ):
            others.append(part)
        else:
            assumed.append(part)
    claim = replace(conjecture, condition=And.of(*others) if others else None)
    return claim, And.of(*assumed) if assumed else None


def _equivalence(
    claim: Conjecture,
    condition: Statement | bool,
    names: dict[str, Formula],
    assumption: Statement | None,
    seen: Guesser,
) -> Conjecture:
    """Return the conjecture that the claim holds at every equilibrium just if `condition` does.

    Where the condition fails, the claim must fail at some equilibrium, or else by itself. It is
    easier to show that it fails at all of them and that there is one, unless a point was
    `seen` at which that is false.
    """
    statement = Or((Not(claim.condition), claim.statement)) if claim.condition else claim.statement
    parts, among = [_some(_denied(condition), statement)], None
    found = list(clauses(claim.implication))
    if seen.is_mixed and not any(map(claim.counts, found)):
        among = Not(claim.implication)
    elif isinstance(condition, bool):
        parts.append(_some(condition, Not(statement)))
    else:
        parts = [Iff.between(statement, condition)]
    if any(map(claim.needs_equilibrium, found)) and condition is not True:
        by_itself = _denied(_without_equilibrium(claim.implication, claim, truth=True))
        excuses = (condition, by_itself) if among or seen.may_lack_equilibrium else ()
        parts.append(_some(*excuses, _SOME_EQUILIBRIUM))
    whole = _all(*parts)
    assert not isinstance(whole, bool)
    definitions = {**claim.definitions, **names}
    return replace(
        claim, statement=whole, condition=assumption, definitions=definitions, among=among
    )


def _without_equilibrium(statement: Statement, claim: Conjecture, truth: bool) -> Statement | bool:
    """Return what it takes to have this truth where any clause on an equilibrium has both."""
    if isinstance(statement, Not):
        return _without_equilibrium(statement.statement, claim, not truth)
    if isinstance(statement, And | Or):
        join = _all if isinstance(statement, And) == truth else _some
        return join(*(_without_equilibrium(part, claim, truth) for part in statement.parts))
    return claim.needs_equilibrium(statement) or (statement if truth else Not(statement))


def _denied(statement: Statement | bool) -> Statement | bool:
    return not statement if isinstance(statement, bool) else Not(statement)


def _some(*parts: Statement | bool) -> Statement | bool:
    statements = [each for each in parts if not isinstance(each, bool)]
    return True in parts or (Or.of(*statements) if statements else False)


def _all(*parts: Statement | bool) -> Statement | bool:
    statements = [each for each in parts if not isinstance(each, bool)]
    return False not in parts and (And.of(*statements) if statements else True)
