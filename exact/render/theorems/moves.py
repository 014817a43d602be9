"""A person's moves: solve and substitute, and compare a root with a bound by the sign there.

Each move finds the signs that it needs by the exact tests of the search, or else gives up.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

from flint import fmpq_mpoly

from exact.algebra.boxes.conditions import (
    ANY_SIGN,
    NOT_NEGATIVE,
    NOT_ZERO,
    TRUE,
    ZERO,
    All,
    Condition,
    Count,
    Sign,
    Signs,
    of_product,
)
from exact.algebra.boxes.facts import Assumption, Fact, Knowledge, with_grounds
from exact.algebra.boxes.simplifying import Simplifier, Step
from exact.algebra.boxes.surds import Surd
from exact.algebra.boxes.work import OutOfWorkError
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Quotient

_WORK, _MOST_TERMS_TO_SUBSTITUTE, _MOST_TERMS = 100_000, 400, 40


def sign_on(polynomial: Element, knowledge: Knowledge) -> Fact:
    """Return what a little work shows of a polynomial's sign."""
    with suppress(OutOfWorkError), knowledge.algebra.work.aside(_WORK):
        return knowledge.sign(polynomial, 2)
    return Fact(knowledge.algebra.one * polynomial, ANY_SIGN, "unknown")


def as_assumption(fact: Fact, knowledge: Knowledge) -> Assumption:
    """Return a further assumption. An equation has an axis just if it can be solved for that.

    The axis is then that of an unknown in which it is linear, with a coefficient that is not 0.
    """
    system, degrees = knowledge.algebra.system, fact.polynomial.degrees()
    with knowledge.algebra.work.aside(_WORK + len(fact.polynomial)):
        fact = replace(fact, polynomial=knowledge.algebra.shared(fact.polynomial))
    if fact.signs != ZERO:
        axes = [axis for axis in system.unknowns if degrees[axis]] or system.parameters
        return Assumption(fact, max((axis for axis in axes if degrees[axis] == 1), default=None))
    is_new = not any(degrees[axis] for axis, _ in solved(knowledge))
    for axis in system.unknowns if is_new and len(fact.polynomial) <= _MOST_TERMS else ():
        if (
            degrees[axis] == 1
            and 0 not in sign_on(fact.polynomial.derivative(axis), knowledge).signs
        ):
            return Assumption(fact, axis)
    return Assumption(fact, None)


def solved(knowledge: Knowledge) -> list[tuple[int, Quotient]]:
    """Return the axis and the value of each unknown that an assumption is solved for."""
    return [
        (axis, Quotient(-fact.polynomial.subs({axis: 0}), fact.polynomial.derivative(axis)))
        for fact, axis in knowledge.assumptions
        if fact.signs == ZERO and axis is not None
    ]


def restated(step: Step, knowledge: Knowledge) -> Step | None:
    """Return a step that shows as much, with the solved unknowns put in."""
    factors = step.condition.factors
    if any(isinstance(each, Surd) for each in factors):
        return None
    factors = tuple(knowledge.algebra.one * each for each in factors)
    if max(map(len, factors)) > _MOST_TERMS_TO_SUBSTITUTE:
        return None
    value = Quotient(*factors)
    for axis, root in solved(knowledge):
        parts = (knowledge.algebra.one * part for part in (value.numerator, value.denominator))
        top, bottom = (_at(part, axis, root) for part in parts)
        if bottom.numerator == 0:
            return None
        value = (top / bottom).reduced()
    factors = (value.numerator, value.denominator)
    found = Step(
        replace(step.condition, factors=factors), tuple(sign_on(f, knowledge) for f in factors)
    )
    leaves = (fact for fact in with_grounds(found.facts) if fact.rule in ("box", "division"))
    is_short = all(len(fact.polynomial) <= _MOST_TERMS for fact in leaves)
    # Only the value of a divisor is not wanted, but just that it is not 0.
    wanted = step.condition.signs if step.condition.meaning == "divisor" else step.signs
    has_value = all(0 not in fact.signs for fact in found.facts[1:])
    return found if is_short and has_value and found.signs <= wanted else None


def compared(fact: Fact, knowledge: Knowledge) -> tuple[fmpq_mpoly, list[Step]] | None:
    """Return a quadratic equation, and the steps by which its signs show a linear fact.

    The steps are its values at the lower and upper end of the unknown's range, which have
    opposite signs; its value at the zero of the fact's polynomial; the distance of that zero
    from the end that it might pass; and the polynomial's slope. Each step that is a value has
    its place as its meaning.
    """
    system, line = knowledge.algebra.system, fact.polynomial
    axis, *others = system.unknowns
    quadratics = [
        each.polynomial
        for each, _ in knowledge.assumptions
        if each.signs == ZERO and each.polynomial.degrees()[axis] == 2
    ]
    if others or not quadratics or line.degrees()[axis] != 1:
        return None
    equation, one = quadratics[0], knowledge.algebra.one
    ends = [Quotient(one * to_flint(end), one) for end in system.box[axis].closed_ends]
    zero = Quotient(-line.subs({axis: 0}), line.derivative(axis))
    steps = [_step(_at(equation, axis, x), x, knowledge) for x in (*ends, zero)]
    slope = _step(Quotient(line.derivative(axis), one), None, knowledge)
    if any(len(step.signs) > 1 or step.signs == ZERO for step in (*steps, slope)):
        return None
    first, last, there = (sum(step.signs) for step in steps)
    side = 1 if there == first else -1  # That of the zero on which the root lies.
    room = _step(ends[1] - zero if side > 0 else zero - ends[0], ends[side > 0], knowledge)
    steps += [room, slope]
    is_shown = side * sum(slope.signs) in fact.signs and room.signs <= NOT_NEGATIVE
    grounds = with_grounds(each for step in steps for each in step.facts)
    is_short = all(len(f.polynomial) < 20 for f in grounds if f.rule in ("box", "division"))
    return (equation, steps) if {first, last} == NOT_ZERO and is_shown and is_short else None


def _step(value: Quotient, meaning: object, knowledge: Knowledge) -> Step:
    value = value.reduced()
    factors = value.numerator, value.denominator
    return Step(Sign(factors, ANY_SIGN, meaning), tuple(sign_on(f, knowledge) for f in factors))


def steps_for(condition: Condition, knowledge: Knowledge) -> list[Step] | None:
    """Return the steps that make a condition true without a division, if there are any."""
    simplifier = Simplifier(knowledge, lambda: None)
    with suppress(OutOfWorkError), knowledge.algebra.work.aside(_WORK):
        if simplifier.simplified(condition, 0) is TRUE:
            return simplifier.steps
    return None


def follows(condition: Condition, steps: Iterable[Step]) -> bool:
    """Return whether the signs in these steps alone make a condition true."""
    known: Mapping[str, Signs] = {
        str(fact.polynomial): fact.signs for step in steps for fact in step.facts
    }

    def is_true(part: Condition) -> bool:
        if isinstance(part, Sign):
            return of_product(known.get(str(f), ANY_SIGN) for f in part.factors) <= part.signs
        if isinstance(part, Count):
            return False
        return (all if isinstance(part, All) else any)(map(is_true, part))

    with suppress(OutOfWorkError):
        return is_true(condition)
    return False


def _at(polynomial: fmpq_mpoly, axis: int, value: Quotient) -> Quotient:
    """Return the polynomial with a quotient in place of one variable."""
    degree, x = max(int(polynomial.degrees()[axis]), 0), polynomial.context().gen(axis)
    top = 0 * polynomial
    for k in range(degree + 1):
        coefficient = polynomial.subs({axis: 0})
        top += coefficient * value.numerator**k * value.denominator ** (degree - k)
        polynomial = (polynomial - coefficient) / x
    return Quotient(top, value.denominator**degree)
