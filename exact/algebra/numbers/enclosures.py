"""Real numbers that are known through balls alone, such as sums of exponentials."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar, cast

from flint import arb, ctx, fmpq

from exact.algebra.numbers.decimals import (
    SHORT_DIGITS,
    FormatSpecification,
    Rounded,
    check_digits,
    nearest_float,
    round_significant,
)
from exact.algebra.numbers.expressions import Expression
from exact.algebra.numbers.number import Algebraic, Real
from exact.algebra.numbers.rationals import check_size, scalar, stored_value, to_fraction
from exact.algebra.numbers.roots import FIRST_PRECISION, precisions, working_precision
from exact.errors import UndecidedError

_Answer = TypeVar("_Answer")
Operand: TypeAlias = "Enclosure | Real"

MOST_BITS = 8192
# A ball that is this small rounds to the float 0.
_BELOW_FLOATS = arb((1, -1100))


class _Balls(Expression):
    """A function of the precision, or else of the balls of other numbers."""

    __slots__ = ("function", "numbers")

    def __init__(
        self, function: Callable[..., arb], most_bits: int, *numbers: Enclosure | Algebraic
    ) -> None:
        super().__init__(tuple(each._expression for each in numbers), most_bits)
        self.function, self.numbers = function, numbers

    def _enclose(self, bits: int) -> arb:
        balls = [each._ball for each in self.operands]
        return arb(self.function(*balls) if balls else self.function(bits))

    def __reduce__(self) -> tuple[Any, ...]:
        """Return what a pickle keeps. That includes the ball, which may have cost minutes."""
        is_known = self._ball_bits and self._ball.is_finite()
        parts = [self._ball.mid().man_exp(), self._ball.rad().man_exp()] if is_known else []
        state = self._ball_bits, [tuple(map(int, part)) for part in parts]
        return _Balls, (self.function, self.patience, *self.numbers), state

    def __setstate__(self, state: tuple[int, list[tuple[int, int]]]) -> None:
        bits, parts = state
        if parts:
            with working_precision(max(bits, parts[0][0].bit_length())):
                self._ball, self._ball_bits = arb(*map(arb, parts)), bits


def _operators(operation: Callable[[Any, Any], Any]) -> tuple[Any, Any]:
    """Return an operator's method, and its reflection."""

    def apply(number: Enclosure, other: object, order: int) -> Any:
        operand = _operand(other)
        if operand is None:
            return NotImplemented
        if isinstance(operand, float):
            return operation(*(float(number), operand)[::order])
        if operation is operator.truediv and not (operand if order > 0 else number):
            raise ZeroDivisionError("division by zero")
        return _combined(operation, *(number, operand)[::order])

    return lambda self, other: apply(self, other, 1), lambda self, other: apply(self, other, -1)


class Enclosure:
    """A real number that narrows a ball around itself until each question about it is settled.

    `enclose(bits)` returns an `arb` that holds the number, and closes in on it as `bits` grows.
    FLINT's precision is set for the call. Balls cannot show that two numbers are equal, so a tie
    raises `UndecidedError` at `most_bits`. An enclosure can be pickled if its function can.

    >>> from flint import arb
    >>> tiny = exact.Enclosure(lambda bits: arb(-10**9).exp())
    >>> tiny.decimal(8), 0 < tiny < 2 * tiny
    ('1.2495343e-434294482', True)
    >>> tiny / 3 * 3 == tiny
    Traceback (most recent call last):
    exact.errors.UndecidedError: 8192 bits do not tell two numbers apart; they may be equal
    """

    __slots__ = ("_expression",)

    def __init__(self, enclose: Callable[[int], arb], most_bits: int = MOST_BITS) -> None:
        self._expression = _Balls(enclose, most_bits)

    @property
    def most_bits(self) -> int:
        """Return the precision at which a tie is given up."""
        return self._expression.patience

    def ball(self, bits: int = FIRST_PRECISION) -> arb:
        """Return a ball around the number, from a calculation with at least this many bits."""
        return self._expression.ball(bits)

    def decimal(self, digits: int = 20) -> str:
        """Return the number correctly rounded to significant digits, however small it is."""
        digits = check_digits(digits)

        def agreed(ball: arb) -> str | None:
            lower, upper, shift = _scaled_ends(ball)
            (low, is_exact), (high, _) = (round_significant(x, digits) for x in (lower, upper))
            is_whole = is_exact and lower == upper
            return _shifted(low, shift).text(trim=is_whole) if low == high else None

        return self._settled(agreed, f"settle {digits} digits of a number", digits * 10 // 3)

    def decimal_bounds(self, digits: int = 20) -> tuple[str, str]:
        """Return decimals of this many significant digits at or below, and at or above."""
        digits = check_digits(digits)

        def outward(end: fmpq, direction: int, shift: int) -> str:
            rounded = round_significant(end, digits)[0]
            if (rounded.value - end) * direction < 0:
                step = direction * fmpq(10) ** (rounded.exponent + 1 - digits)
                rounded = round_significant(rounded.value + step, digits)[0]
            return _shifted(rounded, shift).text(trim=True)

        def around(ball: arb) -> tuple[str, str]:
            lower, upper, shift = _scaled_ends(ball)
            return outward(lower, -1, shift), outward(upper, 1, shift)

        def if_narrow(ball: arb) -> tuple[str, str] | None:
            return around(ball) if ball.rel_accuracy_bits() > digits * 10 // 3 else None

        try:
            return self._settled(if_narrow, "narrow a number", digits * 10 // 3)
        except UndecidedError:  # The number may be 0, and a wide interval is still true.
            return self._settled(around, "bound a number")

    @property
    def interval(self) -> tuple[Fraction, Fraction]:
        """Return a short closed interval that holds the number."""
        lower, upper = self.decimal_bounds()
        return _fraction(lower), _fraction(upper)

    def __float__(self) -> float:
        def agreed(ball: arb) -> float | None:
            if ball.abs_upper() < _BELOW_FLOATS:
                return 0.0
            lower, upper = map(nearest_float, _ends(ball))
            return lower if lower == upper else None

        nearest = self._settled(agreed, "find the nearest float")
        if math.isinf(nearest):
            raise OverflowError(f"{self} is too large for a float")
        return nearest

    def __round__(self, places: int | None = None) -> int | Fraction:
        return self._step(lambda x: round(to_fraction(x), places), places or 0)

    def __format__(self, specification: str) -> str:
        if not specification:
            return str(self)
        form = FormatSpecification(specification)
        if form.is_layout_only:
            return form.laid_out(self.decimal(SHORT_DIGITS))
        return form.laid_out(self._step(form.rounded, form.precision))

    def __str__(self) -> str:
        try:
            return self.decimal(SHORT_DIGITS)
        except UndecidedError:
            return "between {} and {}".format(*self.decimal_bounds(SHORT_DIGITS + 1))

    def __repr__(self) -> str:
        return f"<Enclosure {self}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _enclosure, (self._expression,)

    def __bool__(self) -> bool:
        return self != 0

    def __eq__(self, other: object) -> bool:
        return self._holds(operator.eq, other)

    def __lt__(self, other: Operand) -> bool:
        return self._holds(operator.lt, other)

    def __le__(self, other: Operand) -> bool:
        return self._holds(operator.le, other)

    def __gt__(self, other: Operand) -> bool:
        return self._holds(operator.gt, other)

    def __ge__(self, other: Operand) -> bool:
        return self._holds(operator.ge, other)

    def __neg__(self) -> Enclosure:
        return _combined(operator.neg, self)

    def __pos__(self) -> Enclosure:
        return self

    def __abs__(self) -> Enclosure:
        return _combined(abs, self)

    __add__, __radd__ = _operators(operator.add)
    __sub__, __rsub__ = _operators(operator.sub)
    __mul__, __rmul__ = _operators(operator.mul)
    __truediv__, __rtruediv__ = _operators(operator.truediv)
    __pow__, __rpow__ = _operators(operator.pow)

    def _holds(self, relation: Callable[[Any, Any], bool], other: object) -> bool:
        operand = _operand(other)
        if operand is None:
            return cast(bool, NotImplemented)
        if isinstance(operand, float):
            return relation(0.0, operand)  # Every real number stands alike to these.
        if operand is self:
            return relation(0, 0)

        def sign(ball: arb) -> int | None:
            return 1 if ball > 0 else -1 if ball < 0 else 0 if ball.is_zero() else None

        gap = _combined(operator.sub, self, operand)
        return relation(gap._settled(sign, "tell two numbers apart; they may be equal"), 0)

    def _step(self, rounding: Callable[[fmpq], _Answer], digits: int) -> _Answer:
        """Return the value of a step function whose steps are about this many digits apart."""

        def agreed(ball: arb) -> _Answer | None:
            lower, upper = map(rounding, _ends(ball))
            return lower if lower == upper else None

        return self._settled(agreed, "settle how a number rounds", max(digits, 0) * 10 // 3)

    def _settled(
        self, answer: Callable[[arb], _Answer | None], task: str, needs: int = 0
    ) -> _Answer:
        """Return the first answer that a ball gives. None means that the ball is too wide."""
        for bits in precisions():
            if 2 * bits < needs:
                continue
            ball = self.ball(bits)
            with working_precision(bits + FIRST_PRECISION):
                if ball.is_finite() and (found := answer(ball)) is not None:
                    return found
            if bits >= max(self.most_bits, 2 * needs):
                break
        raise UndecidedError(f"{bits} bits do not {task}")


def ball_of(number: Enclosure | Algebraic | fmpq, bits: int) -> arb:
    """Return a ball around any exact number. Call it within a working precision."""
    return arb(number) if isinstance(number, fmpq) else number._expression.ball(bits)


def _operand(given: object) -> Enclosure | Algebraic | float | None:
    """Return a number's exact value. It is a float only for an infinity or a NaN."""
    value = scalar(given)
    if isinstance(value, Enclosure | Algebraic):
        return value
    stored = stored_value(value)
    return Algebraic(stored) if isinstance(stored, Fraction) else stored


def _combined(operation: Callable[..., arb], *numbers: Enclosure | Algebraic) -> Enclosure:
    most_bits = min(each.most_bits for each in numbers if isinstance(each, Enclosure))
    return _enclosure(_Balls(operation, most_bits, *numbers))


def _enclosure(expression: _Balls) -> Enclosure:
    """Return the enclosure of an expression. Pickles name this function."""
    number = Enclosure.__new__(Enclosure)
    number._expression = expression
    return number


def _ends(ball: arb) -> tuple[fmpq, fmpq]:
    """Return fractions around a ball, which stay short even if its radius is tiny."""
    ends = ball.lower(), ball.upper()
    for end in ends:
        check_size(abs(int(end.man_exp()[1])))
    return ends[0].fmpq(), ends[1].fmpq()


def _scaled_ends(ball: arb) -> tuple[fmpq, fmpq, int]:
    """Return the ends of a ball in units of a power of ten, and its exponent.

    That is 0 unless the ends themselves would be long fractions.
    """
    mantissa, exponent = ball.abs_upper().man_exp()
    size = int(exponent) + int(mantissa.bit_length())
    if abs(size) < MOST_BITS:
        return *_ends(ball), 0
    with working_precision(ctx.prec + 2 * size.bit_length()):
        shift = int((size * arb.const_log2() / arb.const_log10()).mid().fmpq().floor())
        return *_ends(ball / arb(10) ** shift), shift


def _shifted(rounded: Rounded, shift: int) -> Rounded:
    return rounded._replace(exponent=rounded.exponent + shift) if rounded.value else rounded


def _fraction(decimal: str) -> Fraction:
    check_size(abs(int(decimal.partition("e")[2] or 0)) * 10 // 3)
    return Fraction(decimal)
