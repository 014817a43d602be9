"""The operations on expressions. Rationals are worked out at once, and the rest is recorded."""

from collections.abc import Callable
from typing import TypeVar

from flint import arb, fmpq

from exact.algebra.numbers.expressions import (
    Expression,
    KnownRoot,
    NumberInverse,
    NumberPower,
    NumberProduct,
    NumberSum,
    field_sum,
    terms_of,
)
from exact.algebra.numbers.rationals import MAX_BITS, check_size
from exact.algebra.numbers.roots import FIRST_PRECISION, Root, ball_ends, sign_of, working_precision
from exact.algebra.numbers.sums import rational_power
from exact.errors import InputError, UndecidedError

# Comparing and rounding expressions: by balls first, and exactly only at a suspected tie.


_Result = TypeVar("_Result")

# If a tie cannot be decided exactly, balls go on until they are this narrow, or this long.
_NARROWEST = arb((1, -8192))
_MOST_BITS = 2**18


def compare(left: Expression, right: Expression) -> int:
    """Return the sign of left − right."""
    mine, theirs = left.known_rational, right.known_rational
    if mine is not None and theirs is not None:
        return (mine > theirs) - (mine < theirs)

    def by_balls(bits: int) -> int | None:
        mine, theirs = left.ball(bits), right.ball(bits)
        return -1 if mine < theirs else 1 if mine > theirs else None

    return 0 if left is right else _decide(by_balls, lambda: _exactly(left, right), left, right)


def compare_with_rational(left: Expression, right: fmpq) -> int:
    """Return the sign of left − right.

    The first ball nearly always decides, before `right` is made an expression.
    """
    value = left.known_rational
    if value is not None:
        return (value > right) - (value < right)
    ball = left.ball(FIRST_PRECISION)
    with working_precision(FIRST_PRECISION):
        sign = sign_of(ball - right)
    return sign or compare(left, KnownRoot(Root.of_rational(right)))


def settle(number: Expression, rounding: Callable[[fmpq], _Result], bits: int = 0) -> _Result:
    """Return a step function's value at a number.

    Its steps must be at rationals, about 2 ** -bits apart.
    """

    def by_balls(extra: int) -> _Result | None:
        ball = number.ball(bits + extra)
        if not (fits(ball) if number.operands else ball.is_finite()):
            return None
        lower, upper = map(rounding, ball_ends(ball))
        return upper if lower == upper else None

    def if_rational() -> _Result | None:
        value = number.rational()
        return None if value is None else rounding(value)

    known = number.known_rational
    return _decide(by_balls, if_rational, number) if known is None else rounding(known)


def fits(ball: arb) -> bool:
    """Return whether a ball's ends can be written as fractions.

    It raises `OverflowError` if the number inside cannot.
    """
    if not ball.is_finite():
        return False
    bits = max(abs(int(part.man_exp()[1])) for part in (ball.mid(), ball.rad()))
    if bits > MAX_BITS and ball.rel_accuracy_bits() > 0:
        check_size(abs(int(ball.mid().man_exp()[1])))
    return bits <= MAX_BITS


def _decide(
    by_balls: Callable[[int], _Result | None],
    exactly: Callable[[], _Result | None],
    *numbers: Expression,
) -> _Result:
    """Return the first answer that balls of rising precision, or the exact test, give.

    Each gives None for "not yet known". From `exactly`, it means that balls will tell.
    """
    patience = max(number.patience for number in numbers)
    refusal = None
    bits = FIRST_PRECISION
    while True:
        answer = by_balls(bits)
        if answer is None and bits <= patience < 2 * bits:
            try:
                answer = exactly()
            except UndecidedError as error:
                refusal = error
        if answer is not None:
            return answer
        if refusal and (bits >= _MOST_BITS or all(_is_narrow(each, bits) for each in numbers)):
            raise refusal
        bits *= 2


def _is_narrow(number: Expression, bits: int) -> bool:
    ball = number.ball(bits)
    return ball.is_finite() and ball.rad() < _NARROWEST


def _exactly(left: Expression, right: Expression) -> int:
    if all(side.known_root or not side.operands for side in (left, right)):
        return left.root().compare(right.root())
    mine, theirs = terms_of(left), terms_of(right)
    for term in [term for term in theirs if term in mine]:
        mine[term] -= theirs.pop(term)
    return field_sum(mine).compare(field_sum(theirs))


# The operations on expressions. Rationals are worked out at once, and the rest is recorded.


_ONE = fmpq(1)
_LARGEST_EXPONENT = 2**62


def constant(value: fmpq | int) -> Expression:
    """Return a rational as an expression."""
    return KnownRoot(Root.of_rational(fmpq(value)))


_ZERO = constant(0)


def sign(number: Expression) -> int:
    """Return the exact sign: -1, 0 or 1."""
    return compare(number, _ZERO)


def add(left: Expression, right: Expression, weight: fmpq = _ONE) -> Expression:
    """Return left + weight · right."""
    mine, theirs = left.known_rational, right.known_rational
    if mine is not None and theirs is not None:
        return constant(mine + weight * theirs)
    return NumberSum((left, right), (_ONE, weight))


def subtract(left: Expression, right: Expression) -> Expression:
    return add(left, right, -_ONE)


def multiply(left: Expression, right: Expression) -> Expression:
    mine, theirs = left.known_rational, right.known_rational
    if mine is not None and theirs is not None:
        check_size(mine.height_bits() + theirs.height_bits())
        return constant(mine * theirs)
    for factor, other in ((mine, right), (theirs, left)):
        if factor is not None:
            return NumberSum((other,), (factor,)) if factor else _ZERO
    return NumberProduct((left, right))


def invert(number: Expression) -> Expression:
    """Return the reciprocal, or raise `ZeroDivisionError`."""
    if not sign(number):
        raise ZeroDivisionError("division by zero")
    value = number.known_rational
    return NumberInverse((number,)) if value is None else constant(1 / value)


def divide(left: Expression, right: Expression) -> Expression:
    return multiply(left, invert(right))


def floor_divide(left: Expression, right: Expression) -> Expression:
    return constant(int(settle(divide(left, right), fmpq.floor)))


def remainder(left: Expression, right: Expression) -> Expression:
    return subtract(left, multiply(floor_divide(left, right), right))


def power(base: Expression, raised_to: Expression) -> Expression:
    """Return a power. The exponent must be rational, and the result real."""
    exponent = raised_to.rational()
    if exponent is None:
        raise InputError("an irrational power is not algebraic; take float() of the exponent")
    if exponent == 0:
        return constant(1)
    if exponent < 0:
        base, exponent = invert(base), -exponent
    if exponent.q != 1 and (side := sign(base)) <= 0:
        if side < 0:
            raise InputError("a fractional power of a negative number is not real")
        return _ZERO
    value = base.known_rational
    if value is not None and (exponent.q == 1 or value == 1):
        return constant(rational_power(value, int(exponent.p)))
    if exponent > _LARGEST_EXPONENT:
        raise OverflowError("the exponent is too large to compute with")
    result = NumberPower((base,), (exponent,))
    fits(result.ball(FIRST_PRECISION))  # This raises if the result could never be written out.
    return result
