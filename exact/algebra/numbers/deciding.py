"""Comparing and rounding expressions: by balls first, and exactly only at a suspected tie."""

from collections.abc import Callable
from typing import TypeVar

from flint import arb, fmpq

from exact.algebra.numbers.expressions import Expression, KnownRoot, field_sum, terms_of
from exact.algebra.numbers.foreign import MAX_BITS, check_size
from exact.algebra.numbers.precision import working_precision
from exact.algebra.numbers.roots import FIRST_PRECISION, Root, ball_ends, sign_of
from exact.errors import UndecidedError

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
