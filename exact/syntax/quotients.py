"""A formula's value as a quotient in any ring, with everything that was divided by on the way."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Guarded, Quotient, divisors_of
from exact.syntax.tree import Formula


def quotient_of(
    formula: Formula,
    values: Mapping[str, Quotient],
    *,
    root: Callable[[Quotient], Quotient] | None = None,
    before_product: Callable[[Quotient, Quotient], None] | None = None,
) -> Guarded:
    """Return a formula's value in lowest terms, given that of each name.

    It keeps the divisors of the values that are `Guarded`. `root` takes square roots, and
    `before_product` is told of each two quotients before they meet, so that it can count the work.
    """
    named = {name: values[name] for name in sorted(formula.names)}
    divisors = list(divisors_of(*(each for each in named.values() if isinstance(each, Guarded))))

    def term(value: Quotient) -> _InLowestTerms:
        return _InLowestTerms(value, before_product)

    def number(value: Fraction) -> _InLowestTerms:
        return term(Quotient(to_flint(value)))

    def divide(top: _InLowestTerms, bottom: _InLowestTerms) -> _InLowestTerms:
        divisors.append(divisor := bottom.value.numerator)
        # What is divided by a plain 0 has no value anywhere, so any stand-in will do.
        return top if divisor == 0 else top * term(Quotient(bottom.value.denominator, divisor))

    def square_root(radicand: _InLowestTerms) -> _InLowestTerms:
        assert root is not None, "only a statement can have a square root"
        return term(root(radicand.value))

    terms = {name: term(value) for name, value in named.items()}
    return Guarded(formula.evaluate(terms, number, divide, square_root).value, divisors)


class _InLowestTerms:
    """A quotient that cancels at each step, since a chain would otherwise double its degree."""

    __slots__ = ("_before_product", "value")

    def __init__(
        self, value: Quotient, before_product: Callable[[Quotient, Quotient], None] | None
    ) -> None:
        self.value, self._before_product = value, before_product

    def __add__(self, other: _InLowestTerms) -> _InLowestTerms:
        return self._with(other, Quotient.__add__)

    def __sub__(self, other: _InLowestTerms) -> _InLowestTerms:
        return self._with(other, Quotient.__sub__)

    def __mul__(self, other: _InLowestTerms) -> _InLowestTerms:
        return self._with(other, Quotient.__mul__)

    def __pow__(self, exponent: int) -> _InLowestTerms:
        if self._before_product is None:
            return _InLowestTerms(self.value**exponent, None)
        if exponent == 1:
            return self
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def _with(
        self, other: _InLowestTerms, operation: Callable[[Quotient, Quotient], Quotient]
    ) -> _InLowestTerms:
        if self._before_product:
            self._before_product(self.value, other.value)
        return _InLowestTerms(operation(self.value, other.value).normalised(), self._before_product)
