"""Proving a conjecture in parts: by conjunct, by direction of an equivalence, and by mutant.

Each part is a conjecture of its own, with fewer polynomials for the signs or for z3 to handle.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from itertools import chain, combinations, product
from math import prod
from typing import NamedTuple

from exact.algebra.boxes.cells import beside, moved, roots_along, scattered
from exact.algebra.boxes.conditions import SIGNS, polynomials_in
from exact.algebra.boxes.intervals import hull
from exact.algebra.boxes.solver import Solver
from exact.algebra.boxes.systems import Sample
from exact.algebra.boxes.work import OutOfWorkError, Work
from exact.analysis.theorems import decision
from exact.analysis.theorems.conjecture import STABLE, Conjecture, clauses
from exact.analysis.theorems.decision import (
    FIRST_ROUND,
    Z3_SECONDS,
    Attempt,
    Budget,
    Decision,
    Method,
    Proof,
    proof_by_signs,
)
from exact.analysis.theorems.translation import Translation
from exact.parallel import Progress
from exact.syntax.statements import And, Comparison, Not, Or, Statement, Word

_MOST_PARTS = 32  # From multiplying out one "or".
_LINES = 12  # These steer only which mutant is tried first as the invader.
_Z3_FIRST = Budget(60_000, 500_000, 0.3)
_STABLE = Word(STABLE)


class _Literal(NamedTuple):
    """The claim that a statement has this truth."""

    statement: Statement
    truth: bool

    def written(self, *, denied: bool = False) -> Statement:
        return self.statement if self.truth != denied else Not(self.statement)


def whole_or_in_parts(conjecture: Conjecture, effort: int, progress: Progress | None) -> Decision:
    """Return the decision on a conjecture. One proof is shorter to read, so that is tried first."""

    def whole(*rounds: Budget) -> Decision:
        return Attempt(conjecture, effort, progress, refuting=conjecture).decision(rounds)

    # An equivalence that needs the second round seldom succeeds in it.
    is_hasty = _is_equivalence(conjecture.implication)
    found = whole(decision.ROUNDS[0]) if is_hasty else whole()
    if found.method or found.failure or found.obstacle in ("attraction", "unconfirmed"):
        return found
    if len(parts_of(conjecture)) > 1:
        with closing(Solver(effort * Z3_SECONDS)) as solver:
            split = in_parts(conjecture, effort, progress, solver)
        if split.method or split.failure:
            return split
    return whole() if is_hasty and decision.ROUNDS[1:] else found


def in_parts(
    conjecture: Conjecture,
    effort: int,
    progress: Progress | None,
    solver: Solver,
) -> Decision:
    """Return a proof of every part, a failure, or else a box outside which all parts are proved.

    The parts share the time of z3, and the work of one second round.
    """
    proofs: list[Proof] = []
    undecided: list[Decision] = []
    first, *later = decision.ROUNDS
    spare = decision.ROUNDS[-1].signs
    for part in parts_of(conjecture):
        rest = [each._replace(signs=max(spare, first.signs)) for each in later]
        plans = [[first] if undecided else [first, *rest]]
        # Once z3 is needed there can be no certificate, and z3 is often the quicker.
        if any(each.method == "smt" for each in proofs):
            plans.insert(0, [_Z3_FIRST])
        for version, rounds in product(_strongest_first(part, effort), plans):
            attempt = Attempt(version, effort, progress, refuting=conjecture, solver=solver)
            found = attempt.decision(rounds)
            spare -= attempt.spent // effort
            if found.failure:
                return found
            if found.proof:
                proofs.append(found.proof)
                break
        else:
            undecided.append(found)
    if not undecided:
        return joined_proofs(conjecture, proofs)
    left = hull(tuple((each.left or {}).values()) for each in undecided)
    chief = min(undecided, key=lambda each: each.suspect is None)
    return replace(chief, conjecture=conjecture, left=dict(zip(conjecture.box, left, strict=True)))


def joined_proofs(conjecture: Conjecture, proofs: Sequence[Proof]) -> Decision:
    """Return the decision that rests on the proofs of all parts."""
    method: Method = "smt" if any(each.method == "smt" for each in proofs) else "signs"
    return Decision(conjecture, method, parts=tuple(proofs))


def as_one_proof(found: Decision, effort: int) -> Decision:
    """Return a proof of the whole, which can have a certificate, if signs proved each part.

    If none is soon found, the parts are kept.
    """
    if not found.parts or any(each.method != "certificate" for each in found.parts):
        return found
    proof = proof_by_signs(found.conjecture, effort * FIRST_ROUND.signs)
    is_certified = proof is not None and proof.method == "certificate"
    return Decision(found.conjecture, "certificate", proof) if is_certified else found


def parts_of(conjecture: Conjecture) -> list[Conjecture]:
    """Return conjectures that are together equivalent to this one."""
    parts = []
    for literals in _normal_form(conjecture.implication, True):
        if _is_trivial(literals, conjecture):
            continue
        # What needs an equilibrium goes last, and so becomes the conclusion.
        *premises, last = sorted(literals, key=lambda each: _rank(each, conjecture))
        condition = [each.written(denied=True) for each in premises]
        part = replace(
            conjecture,
            statement=last.written(),
            condition=And.of(*condition) if condition else None,
            definitions={},
        )
        if not any(map(part.counts, clauses(part.implication))):
            part = replace(part, among=None)
        if _only_use_of_mutants(part) is True:
            parts += [replace(part, against=(each,)) for each in conjecture.problem.mutants]
        else:
            parts.append(part)
    return parts or [conjecture]


def _rank(literal: _Literal, conjecture: Conjecture) -> tuple[bool, bool]:
    return literal.truth, any(map(conjecture.needs_equilibrium, clauses(literal.statement)))


def _normal_form(statement: Statement, truth: bool) -> list[list[_Literal]]:
    """Return lists of literals. The statement has this truth just if each list has a true one."""
    if isinstance(statement, Not):
        return _normal_form(statement.statement, not truth)
    if not isinstance(statement, And | Or):
        return [[_Literal(statement, truth)]]
    forms = [_normal_form(part, truth) for part in statement.parts]
    if isinstance(statement, And) == truth:
        return list(chain(*forms))
    if prod(map(len, forms)) > _MOST_PARTS:
        return [[_Literal(statement, truth)]]
    return [list(dict.fromkeys(chain(*chosen))) for chosen in product(*forms)]


def _is_trivial(literals: Sequence[_Literal], conjecture: Conjecture) -> bool:
    """Return whether a clause stands beside its denial, or two denied ones exclude each other.

    A clause on attraction may be neither true nor false, so it does not count.
    """
    denied = [each for each, truth in literals if isinstance(each, Comparison) and not truth]
    return any(
        one.parts == other.parts and not SIGNS[one.relation] & SIGNS[other.relation]
        for one, other in combinations(denied, 2)
    ) or any(
        isinstance(statement, Comparison) or (statement == _STABLE and conjecture.problem.has_ratio)
        for statement, truth in literals
        if (statement, not truth) in literals
    )


def _literals(statement: Statement, truth: bool = True) -> Iterator[_Literal]:
    if isinstance(statement, And | Or | Not):
        for part in statement.parts:
            yield from _literals(part, truth != isinstance(statement, Not))
    else:
        yield _Literal(statement, truth)


def _is_equivalence(statement: Statement) -> bool:
    literals = set(_literals(statement))
    return any((each, not truth) in literals for each, truth in literals)


def _only_use_of_mutants(part: Conjecture) -> bool | None:
    """Return whether `stable` is claimed or assumed, if the mutants enter in just that one way.

    At a given b/c it means that each mutant is repelled, so they can be taken one at a time.
    """
    if not (part.problem.mutants[1:] and (part.has_ratio or part.problem.shares)):
        return None
    uses = [
        each
        for each in _literals(part.implication)
        if each.statement.names & set(part.ends)
        or (isinstance(each.statement, Word) and each.statement.word.startswith(STABLE))
    ]
    return uses[0].truth if len(uses) == 1 and uses[0].statement == _STABLE else None


def _strongest_first(part: Conjecture, effort: int) -> Iterator[Conjecture]:
    """Yield a version that assumes stability against just one mutant, if one seems to be enough."""
    if _only_use_of_mutants(part) is False:
        with suppress(OutOfWorkError):
            work = Work(effort * FIRST_ROUND.signs * 2)
            versions = (replace(part, against=(each,)) for each in part.problem.mutants)
            if hopeful := next((each for each in versions if _seems_true(each, work)), None):
                yield hopeful
    yield part


def _seems_true(part: Conjecture, work: Work) -> bool:
    """Return whether a part holds at some points, and beside its parameters' boundaries."""
    translation = Translation(part, work)
    system, goal = translation.system, translation.goals.at_solutions
    box = system.box[: len(part.box)]
    boundaries = [
        each for each in polynomials_in(goal) if max(each.degrees()[len(box) :], default=0) <= 0
    ]
    near = (
        moved(point, axis, value)
        for point in scattered(box, _LINES)
        for axis, side in enumerate(box)
        for root in roots_along(boundaries, point, axis, side, work)
        for value in beside(root, side)
    )
    return goal is None or all(
        witness.meets(goal)
        for point in chain(near, scattered(box, _LINES))
        for witness in Sample(system, point, work).solutions
    )
