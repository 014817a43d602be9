"""A comparison's formulas as quotients in a ring, with what it takes for them to have a value."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from math import inf

from flint import fmpq, fmpq_mpoly
from flint.utils.flint_exceptions import DomainError

from exact.algebra.boxes.conditions import NOT_NEGATIVE, NOT_ZERO, Condition, all_of
from exact.algebra.boxes.surds import Radical, Surd, has_sign
from exact.algebra.boxes.work import Work
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Quotient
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
        terms = {name: _Term(values[name], self._spend) for name in formula.names}
        return formula.evaluate(terms, self._number, self._divide, self._root).value

    def difference(self, clause: Statement, **overrides: Quotient) -> Quotient:
        """Return the left side minus the right."""
        left, right, *_ = clause.formulas()
        sides = (_Term(self.value(side, **overrides), self._spend) for side in (left, right))
        return _Term.__sub__(*sides).value

    def line(self, clause: Statement, name: str) -> tuple[Quotient, Quotient]:
        """Return the slope and the constant of the difference, in a name in which it is linear."""
        at_zero, at_one = (self.difference(clause, **{name: Quotient(fmpq(n))}) for n in (0, 1))
        return (at_one - at_zero).reduced(), at_zero

    def _number(self, number: Fraction) -> _Term:
        return _Term(Quotient(to_flint(number)), self._spend)

    def _divide(self, top: _Term, bottom: _Term) -> _Term:
        self._requirements.append(has_sign(bottom.value, NOT_ZERO, "divisor"))
        return top * _Term(Quotient(bottom.value.denominator, bottom.value.numerator), self._spend)

    def _root(self, radicand: _Term) -> _Term:
        """Return the square root. √(n/d) is √(nd)/√(d²), whatever the sign of d."""
        top, bottom = radicand.value.numerator, radicand.value.denominator
        if self._base(top * bottom) is None:
            self._requirements.append(has_sign(radicand.value, NOT_NEGATIVE, "radicand"))
        size = abs(bottom) if isinstance(bottom, int | fmpq) else self._radical(bottom * bottom)
        return _Term(Quotient(self._radical(top * bottom), size), self._spend)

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


class _Term:
    """A quotient that is kept in lowest terms, and pays for its products."""

    def __init__(self, value: Quotient, spend: Callable[[int], None]) -> None:
        self.value, self._spend = value, spend

    def __add__(self, other: _Term) -> _Term:
        return self._with(other, Quotient.__add__)

    def __sub__(self, other: _Term) -> _Term:
        return self._with(other, Quotient.__sub__)

    def __mul__(self, other: _Term) -> _Term:
        return self._with(other, Quotient.__mul__)

    def __pow__(self, exponent: int) -> _Term:
        if exponent == 1:
            return self
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def _with(self, other: _Term, operation: Callable[[Quotient, Quotient], Quotient]) -> _Term:
        self._spend(terms(self.value) * terms(other.value) // 8)
        return _Term(operation(self.value, other.value).reduced(), self._spend)


def terms(value: Element) -> int:
    if isinstance(value, Quotient):
        return terms(value.numerator) + terms(value.denominator)
    if isinstance(value, Surd):
        return terms(value.rational) + terms(value.coefficient)
    return len(value) if isinstance(value, fmpq_mpoly) else 1


def roots_in(formula: Node) -> list[SquareRoot]:
    return [node for node in _nodes(formula) if isinstance(node, SquareRoot)]


def _nodes(node: Node) -> Iterator[Node]:
    yield node
    for part in node.parts:
        yield from _nodes(part)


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
