"""A comparison's formulas as quotients in a ring, with what it takes for them to have a value."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from math import inf

from flint import fmpq, fmpq_mpoly
from flint.utils.flint_exceptions import DomainError

from exact.algebra.boxes.conditions import NOT_NEGATIVE, NOT_ZERO, Condition, all_of
from exact.algebra.boxes.surds import Radical, Surd, has_sign
from exact.algebra.boxes.work import Work
from exact.algebra.quotient import Element, Quotient
from exact.syntax.quotients import quotient_of
from exact.syntax.statements import Statement
from exact.syntax.tree import Division, Formula, Name, Node, Power, Product, SquareRoot


class Evaluator:
    """Works out formulas, given a quotient for each name in `values`.

    `defined` is the condition that all formulas so far have a value.

    `square` may be a polynomial and its square root, up to sign, at the points that matter.
    """

    def __init__(
        self,
        values: Mapping[str, Quotient],
        work: Work | None = None,
        square: tuple[fmpq_mpoly, fmpq_mpoly] | None = None,
    ) -> None:
        self._square = square
        self._values, self._spend = values, work.spend if work else lambda _: None
        self._requirements: list[Condition] = []
        self._radicals: dict[str, Surd] = {}

    @property
    def defined(self) -> Condition:
        return all_of(*self._requirements)

    def value(self, formula: Formula, **overrides: Quotient) -> Quotient:
        values = {**self._values, **overrides}
        # The values of quantities are guarded where they are used, and not here.
        plain = {n: Quotient(values[n].numerator, values[n].denominator) for n in formula.names}
        value = quotient_of(formula, plain, root=self._root, before_product=self._pay)
        self._requirements += [has_sign(each, NOT_ZERO, "divisor") for each in value.divisors]
        return value

    def difference(self, clause: Statement, **overrides: Quotient) -> Quotient:
        """Return the left side minus the right."""
        left, right = (self.value(side, **overrides) for side in list(clause.formulas())[:2])
        self._pay(left, right)
        return (left - right).reduced()

    def line(self, clause: Statement, name: str) -> tuple[Quotient, Quotient]:
        """Return the slope and the constant of the difference, in a name in which it is linear."""
        at_zero, at_one = (self.difference(clause, **{name: Quotient(fmpq(n))}) for n in (0, 1))
        return (at_one - at_zero).reduced(), at_zero

    def _pay(self, first: Quotient, second: Quotient) -> None:
        self._spend(terms(first) * terms(second) // 8)

    def _root(self, radicand: Quotient) -> Quotient:
        """Return the square root. √(n/d) is √(nd)/√(d²), whatever the sign of d."""
        top, bottom = radicand.numerator, radicand.denominator
        if self._base(top * bottom) is None:
            self._requirements.append(has_sign(radicand, NOT_NEGATIVE, "radicand"))
        size = abs(bottom) if isinstance(bottom, int | fmpq) else self._radical(bottom * bottom)
        return Quotient(self._radical(top * bottom), size)

    def _radical(self, radicand: Element) -> Surd:
        new = Surd(0, 1, Radical(len(self._radicals), radicand, self._base(radicand)))
        return self._radicals.setdefault(repr(radicand), new)

    def _base(self, radicand: Element) -> fmpq_mpoly | None:
        if not isinstance(radicand, fmpq_mpoly):
            return None
        for square, base in filter(None, [(radicand**0, radicand**0), self._square]):
            with suppress(DomainError, ZeroDivisionError):  # It is no multiple, or no square.
                return (radicand / square).sqrt() * base
        return None


def terms(value: Element) -> int:
    if isinstance(value, Quotient):
        return terms(value.numerator) + terms(value.denominator)
    if isinstance(value, Surd):
        return terms(value.rational) + terms(value.coefficient)
    return len(value) if isinstance(value, fmpq_mpoly) else 1


def roots_in(formula: Node) -> list[SquareRoot]:
    return [node for node in formula.nodes() if isinstance(node, SquareRoot)]


def degree_in(node: Node, name: str) -> float:
    """Return the degree in a name as it is written, or infinity under a root or in a divisor."""
    if isinstance(node, Name):
        return node.name == name
    degrees = [degree_in(part, name) for part in node.parts]
    if not any(degrees):
        return 0
    if isinstance(node, SquareRoot) or (isinstance(node, Division) and degrees[1]):
        return inf
    if isinstance(node, Power):
        return degrees[0] * node.exponent if node.exponent > 0 else inf
    return sum(degrees) if isinstance(node, Product) else max(degrees)
