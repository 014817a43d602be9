"""Square roots over any ring, and conditions on their signs that have no root in them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly

from exact.algebra.boxes.conditions import (
    ANY_SIGN,
    FALSE,
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_POSITIVE,
    NOT_ZERO,
    POSITIVE,
    TRUE,
    ZERO,
    Condition,
    Sign,
    Signs,
    all_of,
    negation,
    opposite,
    some_of,
)
from exact.algebra.numbers.roots import sign_of
from exact.algebra.quotient import Element, Quotient


class Radical(NamedTuple):
    """The square root of `radicand`, which has only roots of lower levels in it.

    `base` may be an element whose square is the radicand at every point that matters.
    """

    level: int
    radicand: Element
    base: Element | None = None


@dataclass(frozen=True, eq=False)
class Surd:
    """The value rational + coefficient · radical. Both parts have only roots of lower levels."""

    rational: Element
    coefficient: Element
    radical: Radical

    @property
    def norm(self) -> Element:
        """Its product with its conjugate."""
        square = self.coefficient * self.coefficient * self.radical.radicand
        return self.rational * self.rational - square

    def __add__(self, other: Element) -> Element:
        if _level(other) > _level(self):
            return Surd.__add__(other, self)
        if _level(other) < _level(self):
            return Surd(self.rational + other, self.coefficient, self.radical)
        rational, coefficient = self.rational + other.rational, self.coefficient + other.coefficient
        return rational if coefficient == 0 else Surd(rational, coefficient, self.radical)

    def __mul__(self, other: Element) -> Surd:
        if _level(other) > _level(self):
            return Surd.__mul__(other, self)
        a, b = self.rational, self.coefficient
        if _level(other) < _level(self):
            return Surd(a * other, b * other, self.radical)
        c, d = other.rational, other.coefficient
        return Surd(a * c + b * d * self.radical.radicand, a * d + b * c, self.radical)

    def __neg__(self) -> Surd:
        return self * -1

    def __sub__(self, other: Element) -> Element:
        return self.__add__(-other)

    def __rsub__(self, other: Element) -> Element:
        return (-self).__add__(other)

    __radd__ = __add__
    __rmul__ = __mul__


def _level(value: Element) -> int:
    return value.radical.level if isinstance(value, Surd) else -1


def has_sign(value: Element, signs: Signs, meaning: Any = None) -> Condition:
    """Return the condition that a value has one of these signs, wherever it is defined.

    The value is a ring element, a surd or a quotient of those.
    """
    top, bottom = (
        (value.numerator, value.denominator) if isinstance(value, Quotient) else (value, 1)
    )
    if signs in (ZERO, NOT_ZERO):
        bottom = 1
    if isinstance(bottom, Surd):
        return _product_has_sign(top, bottom, signs, meaning)
    if isinstance(top, Surd) and (base := top.radical.base) is not None:
        values = (Quotient(top.rational + top.coefficient * base * n, bottom) for n in (1, -1))
        sides = (has_sign(base, each, "base") for each in (NOT_NEGATIVE, NOT_POSITIVE))
        cases = (
            all_of(s, has_sign(v.reduced(), signs, meaning))
            for s, v in zip(sides, values, strict=True)
        )
        return some_of(*cases)
    if isinstance(top, Surd):
        common, top = _without_common_factor(top)
        return _product_has_sign(top, common * bottom, signs, meaning)
    if not isinstance(bottom, int | fmpq):
        return Sign((top, bottom), signs, meaning)
    if isinstance(top, int | fmpq) or bottom == 0:
        return TRUE if bottom != 0 and sign_of(top) * sign_of(bottom) in signs else FALSE
    return Sign((top if bottom == 1 else top * (1 / fmpq(bottom)),), signs, meaning)


def _product_has_sign(first: Element, second: Element, signs: Signs, meaning: Any) -> Condition:
    def given(sign: Signs, wanted: Signs) -> Condition:
        if (premise := has_sign(second, sign, "factor")) is FALSE:
            return FALSE
        if isinstance(first, Surd) and first.radical.base is None:
            return all_of(premise, _surd_has_sign(first, wanted))
        return all_of(premise, has_sign(first, wanted, meaning))

    vanishes = has_sign(second, ZERO, meaning) if 0 in signs else FALSE
    return some_of(given(POSITIVE, signs), given(NEGATIVE, opposite(signs)), vanishes)


def _without_common_factor(value: Surd) -> tuple[Element, Surd]:
    """Return the common factor of a surd's two parts, and the surd without it.

    This keeps the norm small.
    """
    a, b = value.rational, value.coefficient
    if isinstance(a, fmpq_mpoly) and isinstance(b, fmpq_mpoly):
        common = a.gcd(b)
        if not common.is_constant():
            return common, Surd(a / common, b / common, value.radical)
    return 1, value


def _surd_has_sign(value: Surd, signs: Signs) -> Condition:
    """Return the condition that a surd has one of these signs.

    The part with the larger square sets the sign, and the norm says which that is.
    """
    if len(signs) == 2:
        return negation(_surd_has_sign(value, ANY_SIGN - signs))
    if signs == NEGATIVE:
        return _surd_has_sign(-value, POSITIVE)
    a, b, norm = value.rational, value.coefficient, value.norm
    if signs == ZERO:
        return all_of(has_sign(norm, ZERO, "norm"), has_sign(a * b, NOT_POSITIVE, "parts"))
    a_is_positive = has_sign(a, POSITIVE, "rational")
    return some_of(
        all_of(
            a_is_positive,
            some_of(has_sign(b, NOT_NEGATIVE, "coefficient"), has_sign(norm, POSITIVE, "norm")),
        ),
        all_of(
            has_sign(b, POSITIVE, "coefficient"),
            some_of(a_is_positive, has_sign(norm, NEGATIVE, "norm")),
        ),
    )
