"""The operations on expressions. Rationals are worked out at once, and the rest is recorded."""

from flint import fmpq

from exact.algebra.numbers.deciding import compare, fits, settle
from exact.algebra.numbers.expressions import (
    Expression,
    KnownRoot,
    NumberInverse,
    NumberPower,
    NumberProduct,
    NumberSum,
)
from exact.algebra.numbers.foreign import check_size
from exact.algebra.numbers.roots import FIRST_PRECISION, Root
from exact.algebra.numbers.sums import rational_power
from exact.errors import InputError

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
