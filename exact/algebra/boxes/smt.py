"""A condition on a box in SMT-LIB, the language of SMT solvers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

from flint import fmpq, fmpq_mpoly

from exact.algebra.boxes.conditions import (
    NOT_ZERO,
    RELATIONS,
    ZERO,
    All,
    Condition,
    Count,
    Sign,
    all_of,
)
from exact.algebra.boxes.intervals import Box, Interval
from exact.algebra.boxes.surds import has_sign
from exact.algebra.boxes.systems import System
from exact.algebra.boxes.work import Work
from exact.algebra.numbers.rationals import to_fraction
from exact.algebra.quotient import Element, Quotient

# Polynomials as text in the grammar of formulas, with a name for each variable.


def polynomial_text(polynomial: Element, names: Sequence[str]) -> str:
    """Return a number or a polynomial multiplied out, by rising degree."""
    if not isinstance(polynomial, fmpq_mpoly):
        return str(polynomial)
    terms = (
        _product(coefficient, list(map(_power, names, powers)))
        for powers, coefficient in _rising(polynomial)
    )
    return " + ".join(terms).replace("+ -", "- ") or "0"


def quotient_text(function: Quotient, names: Sequence[str]) -> str:
    """Return the quotient in factors, each with a positive lowest term, as in 1 - x."""
    (top, above), (bottom, below) = (
        _factors(part, names) for part in (function.numerator, function.denominator)
    )
    number = top / bottom
    numerator, denominator = _product(fmpq(number.p), above), _product(fmpq(number.q), below)
    if denominator == "1":
        is_alone = number == 1 and len(above) == 1 and above[0].endswith(")")
        return numerator[1:-1] if is_alone else numerator
    is_single = len(below) + (number.q != 1) == 1
    return f"{numerator}/{denominator if is_single else f'({denominator})'}"


def _factors(polynomial: fmpq_mpoly, names: Sequence[str]) -> tuple[fmpq, list[str]]:
    content, factors = polynomial.factor()
    texts = []
    for factor, times in sorted(factors, key=lambda pair: (len(pair[0]), pair[0].degrees()[::-1])):
        sign = 1 if _rising(factor)[0][1] > 0 else -1
        content *= sign ** int(times)
        text = polynomial_text(sign * factor, names)
        texts.append(_power(f"({text})" if len(factor) > 1 else text, times))
    return content, texts


def _rising(polynomial: fmpq_mpoly) -> list[tuple[tuple[int, ...], fmpq]]:
    return sorted(polynomial.terms(), key=lambda term: sum(term[0]))


def _power(base: str, exponent: int) -> str:
    return f"{base}^{exponent}" if exponent > 1 else base * int(exponent)


def _product(number: fmpq, factors: Sequence[str]) -> str:
    rest = "*".join(filter(None, factors))
    if not rest or number == 0:
        return str(number)
    return "-" * (number < 0) + (rest if abs(number) == 1 else f"{abs(number)}*{rest}")


# A condition on a box in SMT-LIB, the language of SMT solvers.


class Script:
    """Writes a script that is satisfiable just if one of the conditions fails in the box.

    `names` are those of the variables, and must be valid symbols without a `!` in them.
    """

    def __init__(self, system: System, names: Sequence[str], work: Work) -> None:
        self._system, self._names, self._work = system, list(names), work
        self._has_quantifiers = False

    def text(
        self, box: Box, at_solutions: Condition | None, at_parameters: Condition | None
    ) -> str:
        system, names = self._system, self._names
        failures = []
        if at_solutions is not None:
            failure = f"(not {self._condition(at_solutions, names)})"
            failures.append(_applied("and", [*self._zero(box, names), failure]))
        if at_parameters is not None:
            failures.append(f"(not {self._condition(at_parameters, names)})")
        sides = [side for axis in system.parameters for side in _within(box[axis], names[axis])]
        return "\n".join(
            [
                f"(set-logic {'NRA' if self._has_quantifiers else 'QF_NRA'})",
                *(f"(declare-const {name} Real)" for name in names),
                *(f"(assert {each})" for each in (*sides, _applied("or", failures))),
                "(check-sat)\n",
            ]
        )

    def _zero(self, box: Box, names: Sequence[str]) -> Iterator[str]:
        for axis in self._system.unknowns:
            yield from _within(box[axis], names[axis])
        yield self._condition(all_of(*(has_sign(f, ZERO) for f in self._system.equations)), names)

    def _condition(self, condition: Condition, names: Sequence[str]) -> str:
        if isinstance(condition, Sign):
            value = _applied("*", [self._polynomial(each, names) for each in condition.factors])
            if condition.signs == NOT_ZERO:
                return f"(not (= {value} 0))"
            return f"({RELATIONS[condition.signs]} {value} 0)"
        if isinstance(condition, Count):
            reached = self._at_least(condition.least)
            return reached if condition.is_reached else f"(not {reached})"
        parts = [self._condition(part, names) for part in condition]
        return _applied("and" if isinstance(condition, All) else "or", parts)

    def _at_least(self, least: int) -> str:
        self._has_quantifiers, system, first = True, self._system, self._system.unknowns.start
        copies = [[f"{name}!{n}" for name in self._names[first:]] for n in range(least)]
        parts = []
        for copy in copies:
            names = [*self._names[:first], *copy]
            parts += [*self._zero(system.box, names), self._condition(system.admissible, names)]
        for one, other in combinations(copies, 2):
            relation = "distinct" if one[1:] else "<"
            pairs = zip(one, other, strict=True)
            parts.append(_applied("or", [f"({relation} {a} {b})" for a, b in pairs]))
        declared = " ".join(f"({name} Real)" for copy in copies for name in copy)
        return f"(exists ({declared}) {_applied('and', parts)})"

    def _polynomial(self, value: Element, names: Sequence[str]) -> str:
        """Return the polynomial in factors, which solvers take far better than their product."""
        polynomial: fmpq_mpoly = self._system.ring.constant(1) * value
        self._work.spend(100 + 30 * len(polynomial))
        content, factors = polynomial.factor()
        parts = [_number(to_fraction(content))] * (content != 1)
        for factor, exponent in factors:
            terms = [
                _applied("*", [_number(to_fraction(c))] * (c != 1) + _repeated(names, powers))
                for powers, c in factor.terms()
            ]
            parts += [_applied("+", terms)] * int(exponent)
        return _applied("*", parts)


def _repeated(names: Sequence[str], powers: Sequence[Any]) -> list[str]:
    return [name for name, power in zip(names, powers, strict=True) for _ in range(power)]


def _applied(operator: str, operands: Sequence[str]) -> str:
    if not operands:
        return {"and": "true", "or": "false", "*": "1", "+": "0"}[operator]
    return f"({operator} {' '.join(operands)})" if operands[1:] else operands[0]


def _number(value: Fraction) -> str:
    if value < 0:
        return f"(- {_number(-value)})"
    return str(value) if value.denominator == 1 else f"(/ {value.numerator} {value.denominator})"


def _within(side: Interval, name: str) -> Iterator[str]:
    if side.lower is not None:
        yield f"(<{'=' * side.includes_lower} {_number(side.lower)} {name})"
    if side.upper is not None:
        yield f"(<{'=' * side.includes_upper} {name} {_number(side.upper)})"
