"""Deciding a conjecture with O(…) in it, which is about one parameter going to 0."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from exact.algebra.boxes.intervals import Interval
from exact.analysis.theorems.conjecture import Conjecture
from exact.analysis.theorems.decision import (
    FIRST_ROUND,
    Attempt,
    Decision,
    proof_by_signs,
)
from exact.analysis.theorems.parts import whole_or_in_parts
from exact.analysis.theorems.points import instances, simple_points
from exact.parallel import Progress
from exact.syntax.formulas import from_number
from exact.syntax.statements import And, Asymptotic, Comparison, Not, Or, Statement
from exact.syntax.tree import (
    Division,
    Formula,
    Name,
    Negative,
    Number,
    Power,
    Product,
    Sum,
    product_of,
)

_SAMPLES = 8


class _Bound(NamedTuple):
    """The bound |remainder| < constant · ε^order / w^power, for small ε.

    It is claimed for ε below `reach`, or below reach · w^power if the range `shrinks`.

    w is a product of the other parameters' distances from the open ends of their ranges. Toward
    such an end the constant may grow, and the range of ε may shrink.
    """

    constant: int
    reach: Fraction
    power: int = 0
    shrinks: bool = False


_BOUNDS = (
    _Bound(10, Fraction(1, 10)),
    _Bound(100, Fraction(1, 10)),
    _Bound(1000, Fraction(1, 100), 2),
    _Bound(10**6, Fraction(1, 10**4), 4),
)
# z3 is tried on these two. It has a short turn with the first, whose degree is low.
_LOW_BOUND = _Bound(100, Fraction(1, 100), 1, shrinks=True)
_LAST_BOUND = _Bound(10**6, Fraction(1, 10**4), 3, shrinks=True)


def decide(conjecture: Conjecture, effort: int, progress: Progress | None) -> Decision:
    """Return a proof of the conjecture, a counterexample, or what stands in the way of both."""
    if conjecture.small:
        return _in_the_limit(conjecture, effort, progress)
    return whole_or_in_parts(conjecture, effort, progress)


def _in_the_limit(conjecture: Conjecture, effort: int, progress: Progress | None) -> Decision:
    """Return the decision for O(…). Series give it at one point, and a bound proves it for all."""
    undecided_attraction = None
    for point in simple_points(conjecture.box, _SAMPLES):
        for instance in instances(conjecture, point):
            if instance.fails:
                return Decision(conjecture, failure=instance)
            if undecided_attraction is None and instance.is_open:
                undecided_attraction = point
    for bound in _BOUNDS:
        if proof := proof_by_signs(_stronger(conjecture, bound), effort * FIRST_ROUND.signs // 2):
            return Decision(conjecture, proof.method, proof)
    if conjecture.box:
        found = _by_the_last_bounds(conjecture, effort, progress)
    else:
        found = Decision(conjecture, "series" if undecided_attraction is None else None)
    if found.method or found.failure:
        return replace(found, conjecture=conjecture)
    if undecided_attraction is not None:
        found = replace(found, obstacle="attraction", suspect=undecided_attraction)
    return replace(found, conjecture=conjecture, left=conjecture.box)


def _by_the_last_bounds(conjecture: Conjecture, effort: int, progress: Progress | None) -> Decision:
    """Return the decision from bounds whose range shrinks. A proof with a certificate is first."""
    low, last = (_stronger(conjecture, bound) for bound in (_LOW_BOUND, _LAST_BOUND))
    if proof := proof_by_signs(last, effort * FIRST_ROUND.signs):
        return Decision(conjecture, proof.method, proof)
    found = Attempt(low, effort, None, refuting=None).decision([FIRST_ROUND])
    return (
        found if found.method else Attempt(last, effort, progress, refuting=conjecture).decision()
    )


def _stronger(conjecture: Conjecture, bound: _Bound) -> Conjecture:
    """Return a conjecture without O(…) that implies this one."""
    assert conjecture.small is not None
    small, distances = conjecture.small, list(_distances(conjecture.box))
    weight = [Power(product_of(distances), bound.power)] if bound.power and distances else []
    constant: Formula = Number(Fraction(bound.constant))
    constant = Division(constant, *weight) if weight else constant
    conditions = [_bounded(conjecture.condition, constant, False)] if conjecture.condition else []
    if bound.shrinks:
        reach = product_of([from_number(bound.reach), *weight])
        conditions.append(Comparison(Name(small), "<", reach))
    side = Interval(Fraction(0), min(bound.reach, conjecture.problem.span(small)[1]))
    return replace(
        conjecture,
        statement=_bounded(conjecture.statement, constant, True),
        condition=And.of(*conditions) if conditions else None,
        box={small: side, **conjecture.box},
        small=None,
    )


def _distances(box: Mapping[str, Interval]) -> Iterator[Formula]:
    """Yield formulas that are positive in the box, and tend to 0 at its open ends."""
    one = Number(Fraction(1))
    for name, side in box.items():
        if side.lower is not None and not side.includes_lower:
            yield Sum((Name(name), from_number(-side.lower))) if side.lower else Name(name)
        if side.upper is not None and not side.includes_upper:
            yield Sum((from_number(side.upper), Negative(Name(name))))
        if None in side[:2]:
            yield Division(one, Sum((one, Power(Name(name), 2))))


def _bounded(statement: Statement, constant: Formula, is_claimed: bool) -> Statement:
    """Return the statement with a bound in place of each expansion that it claims.

    An expansion that it denies is taken to hold, which can only make it harder to prove.
    """
    if isinstance(statement, Not):
        return Not(_bounded(statement.statement, constant, not is_claimed))
    if isinstance(statement, And | Or):
        return statement.of(*(_bounded(part, constant, is_claimed) for part in statement.parts))
    if not isinstance(statement, Asymptotic):
        return statement
    if not is_claimed:
        return Comparison(Number(Fraction(0)), "=", Number(Fraction(0)))
    left, right, remainder = statement.parts
    slack = Product((constant, remainder))
    terms = right.terms if isinstance(right, Sum) else (right,)
    least, most = Sum((*terms, Negative(slack))), Sum((*terms, slack))
    return And((Comparison(left, ">", least), Comparison(left, "<", most)))
