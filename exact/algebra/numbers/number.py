"""Real algebraic numbers: the type of every exact answer."""

from __future__ import annotations

import math
import numbers
import operator
import warnings
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from flint import arb, fmpq, fmpq_poly, fmpz_poly

from exact.algebra.numbers import arithmetic
from exact.algebra.numbers.arithmetic import compare, compare_with_rational, settle
from exact.algebra.numbers.conversions import coefficients_of, comparable, from_sympy, is_sympy
from exact.algebra.numbers.decimals import (
    SHORT_DIGITS,
    FormatSpecification,
    check_digits,
    nearest_float,
    round_significant,
    rounded_to_odd,
)
from exact.algebra.numbers.expressions import (
    DeferredRoot,
    Expression,
    KnownRoot,
    Step,
    ValueAtRoot,
    from_steps,
    root_from_data,
    to_steps,
)
from exact.algebra.numbers.rationals import (
    RationalLike,
    as_rational,
    is_multiprecision,
    rational,
    scalar,
    stored_value,
    to_flint,
    to_fraction,
)
from exact.algebra.numbers.roots import Root, real_roots, root_count_bound
from exact.algebra.quotient import Quotient
from exact.errors import InputError, UndecidedError

if TYPE_CHECKING:
    import mpmath
    import sympy

Real: TypeAlias = "Algebraic | int | Fraction | float | Decimal"

# mpmath compares an `mpf` with what `_mpmath_` gives, and may hold more bits than it asks for.
_SPARE_BITS_FOR_MPMATH = 4096
_BITS_FOR_STATISTICS = 128


def _operators(
    exact: Callable[[Expression, Expression], Expression], on_floats: Callable[[Any, Any], Any]
) -> tuple[Callable[[Algebraic, Real], Algebraic], Callable[[Algebraic, Real], Algebraic]]:
    """Return an operator's method, and its reflection.

    With an infinity or a NaN the result is a float. With mpmath's floats and sympy's formulas it
    is left to those libraries, and has their type.
    """

    def apply(number: Algebraic, other: object, order: int) -> Any:
        other = scalar(other)
        if isinstance(other, Algebraic):
            operand = other._expression
        elif is_multiprecision(other) or (stored := stored_value(other)) is None:
            return NotImplemented
        elif isinstance(stored, float):
            return on_floats(*(float(number), stored)[::order])
        else:
            operand = arithmetic.constant(to_flint(stored))
        return _number(exact(*(number._expression, operand)[::order]))

    return lambda self, other: apply(self, other, 1), lambda self, other: apply(self, other, -1)


class Algebraic:
    """A real algebraic number, with exact comparisons. It is immutable, hashable and picklable.

    `Algebraic("1/50")` makes a rational. `Algebraic.roots`, or a sympy formula in real radicals,
    makes the rest. In comparisons and arithmetic a float counts at its binary value, as it does
    with `Fraction`. What needs a polynomial that is too large to find raises `UndecidedError`.

    >>> low, high = exact.Algebraic.roots([-2, 0, 1])
    >>> high * high == 2, high.decimal(8)
    (True, '1.4142136')
    """

    __slots__ = ("_compute", "_expression")

    _expression: Expression
    _compute: Callable[[], Algebraic]

    if not TYPE_CHECKING:  # Or mypy would take any name for an attribute.

        def __getattr__(self, name: str) -> Expression:
            """Return the expression of a `postponed` number, which is computed on first use."""
            if name != "_expression":
                raise AttributeError(f"'Algebraic' object has no attribute {name!r}")
            self._expression = self._compute()._expression
            return self._expression

    def __init__(self, value: RationalLike | sympy.Expr = 0) -> None:
        value = scalar(value)
        if isinstance(value, Algebraic):
            self._expression = value._expression
        elif is_sympy(value) and not is_multiprecision(value):
            self._expression = from_sympy(value)
        else:
            exact = as_rational(value)
            fraction = rational(value) if exact is None else exact
            self._expression = arithmetic.constant(to_flint(fraction))

    @staticmethod
    def roots(coefficients: Iterable[RationalLike] | sympy.Basic) -> list[Algebraic]:
        """Return the distinct real roots of a polynomial, rising.

        Give its rational coefficients, constant term first, or a polynomial of sympy or FLINT.
        """
        fractions = (Algebraic(value).as_fraction() for value in coefficients_of(coefficients))
        polynomial = fmpq_poly(list(map(to_flint, fractions)))
        if polynomial.is_zero():
            raise InputError("every number is a root of the zero polynomial")
        return [from_root(root) for root in real_roots(polynomial)]

    @property
    def minimal_polynomial(self) -> tuple[int, ...]:
        """Return the coprime integer coefficients of the minimal polynomial, constant term first.

        The last one is positive.
        """
        return tuple(map(int, self._root.polynomial.coeffs()))

    @property
    def degree(self) -> int:
        """Return the degree of the minimal polynomial, which is 1 for a rational."""
        return self._root.polynomial.degree()

    @property
    def interval(self) -> tuple[Fraction, Fraction]:
        """Return a short closed interval that holds no other root of the minimal polynomial."""
        if self.degree == 1:
            return self.as_fraction(), self.as_fraction()
        places = 6
        while True:
            lower, upper = self._grid_cell(places)
            if root_count_bound(self._root.polynomial, lower, upper) == 1:
                return to_fraction(lower), to_fraction(upper)
            places *= 2

    def bounds(self, places: int = 20) -> tuple[Fraction, Fraction]:
        """Return the nearest decimals of that many places at or below, and at or above."""
        lower, upper = self._grid_cell(check_digits(places))
        return to_fraction(lower), to_fraction(upper)

    def decimal(self, digits: int = 20) -> str:
        """Return the number correctly rounded to significant digits, or to fewer if it is exact."""
        digits = check_digits(digits)
        number = self._expression
        rounded = settle(number, lambda x: round_significant(x, digits)[0], digits * 10 // 3)
        may_end = rounded.digits[-1] == "0"
        return rounded.text(trim=may_end and self == _number(arithmetic.constant(rounded.value)))

    def as_fraction(self) -> Fraction:
        """Return the value of a rational number, or raise `ValueError` for any other."""
        value = self._expression.rational()
        if value is None:
            raise ValueError(f"{self} is irrational; bounds() gives fractions around it")
        return to_fraction(value)

    def as_integer_ratio(self) -> tuple[int, int]:
        """Return a numerator and a denominator, as `statistics` needs.

        An irrational is rounded, with a warning.
        """
        if self._expression.rational() is not None:
            return self.as_fraction().as_integer_ratio()
        warnings.warn(
            f"an irrational number was rounded to {_BITS_FOR_STATISTICS} bits, so what follows is "
            "not exact; sum(xs) / len(xs) is an exact mean",
            RuntimeWarning,
            stacklevel=2,
        )
        mantissa, exponent = self._binary(_BITS_FOR_STATISTICS)
        return (mantissa * Fraction(2) ** exponent).as_integer_ratio()

    def to_mpmath(self, digits: int | None = None) -> mpmath.mpf:
        """Return an `mpf` of that many digits, by default those of mpmath's current precision."""
        import mpmath

        bits = mpmath.mp.prec if digits is None else mpmath.libmp.dps_to_prec(check_digits(digits))
        return mpmath.mpf(self._binary(bits + 2), prec=bits)

    def to_sympy(self) -> sympy.Expr:
        """Return the number as sympy's `Rational` or `CRootOf`."""
        from exact.algebra.symbolic import root_of

        return root_of(self._root)

    def radicals(self) -> sympy.Expr | None:
        """Return the number in radicals, or None if sympy finds none (it does up to degree 4)."""
        from exact.algebra.symbolic import in_radicals

        return in_radicals(self._root)

    @property
    def real(self) -> Algebraic:
        return self

    @property
    def imag(self) -> int:
        return 0

    def conjugate(self) -> Algebraic:
        """Return the complex conjugate, which is the number itself."""
        return self

    def __complex__(self) -> complex:
        return complex(float(self))

    def __float__(self) -> float:
        nearest = settle(self._expression, nearest_float)
        if math.isinf(nearest):
            raise OverflowError(f"{self} is too large for a float")
        return nearest

    def __floor__(self) -> int:
        return int(settle(self._expression, fmpq.floor))

    def __ceil__(self) -> int:
        return int(settle(self._expression, fmpq.ceil))

    def __int__(self) -> int:
        return math.floor(self) if self >= 0 else math.ceil(self)

    __trunc__ = __int__

    def __round__(self, places: int | None = None) -> int | Fraction:
        return settle(self._expression, lambda x: round(to_fraction(x), places))

    def __bool__(self) -> bool:
        return arithmetic.sign(self._expression) != 0

    def __str__(self) -> str:
        return self.decimal(SHORT_DIGITS)

    def __repr__(self) -> str:
        try:
            root = self._root
        except UndecidedError:
            middle = self._expression.ball(self._expression.patience).mid()
            return f"<Algebraic near {middle.str(SHORT_DIGITS, radius=False)}>"
        if root.is_rational:
            return f"Algebraic('{root.lower}')"
        return f"<Algebraic {self}... of degree {self.degree}>"

    def __format__(self, specification: str) -> str:
        form = FormatSpecification(specification)
        if form.is_layout_only:
            return form.laid_out(str(self))
        return form.laid_out(settle(self._expression, form.rounded, form.precision * 10 // 3))

    def _repr_latex_(self) -> str | None:
        """Return LaTeX for a notebook, or None to make it fall back on `repr`."""
        from exact.algebra.symbolic import describe

        try:
            return f"${describe(self._root, str(self))}$"
        except UndecidedError:
            return None

    def _sympy_(self) -> sympy.Expr:
        """Return the exact number for sympy, which would otherwise go through `float`."""
        return self.to_sympy()

    def _mpmath_(self, bits: int, _rounding: str) -> mpmath.mpf:
        import mpmath

        bits += _SPARE_BITS_FOR_MPMATH
        return mpmath.mpf(self._binary(bits), prec=bits)

    def __hash__(self) -> int:
        value = self._expression.rational()
        if value is None:
            return hash(settle(self._expression, nearest_float))
        return hash(to_fraction(value))

    def __reduce__(self) -> tuple[Any, ...]:
        if self._expression.operands:
            return _restore_steps, (to_steps(self._expression),)
        return _restore, (self.minimal_polynomial, *self.interval)

    def __copy__(self) -> Algebraic:
        return self

    def __deepcopy__(self, _memo: object) -> Algebraic:
        return self

    def __eq__(self, other: object) -> bool:
        return self._holds(operator.eq, other)

    def __lt__(self, other: Real) -> bool:
        return self._holds(operator.lt, other)

    def __le__(self, other: Real) -> bool:
        return self._holds(operator.le, other)

    def __gt__(self, other: Real) -> bool:
        return self._holds(operator.gt, other)

    def __ge__(self, other: Real) -> bool:
        return self._holds(operator.ge, other)

    def __neg__(self) -> Algebraic:
        return self * -1

    def __pos__(self) -> Algebraic:
        return self

    def __abs__(self) -> Algebraic:
        return -self if self < 0 else self

    __add__, __radd__ = _operators(arithmetic.add, operator.add)
    __sub__, __rsub__ = _operators(arithmetic.subtract, operator.sub)
    __mul__, __rmul__ = _operators(arithmetic.multiply, operator.mul)
    __truediv__, __rtruediv__ = _operators(arithmetic.divide, operator.truediv)
    __floordiv__, __rfloordiv__ = _operators(arithmetic.floor_divide, operator.floordiv)
    __mod__, __rmod__ = _operators(arithmetic.remainder, operator.mod)
    __pow__, __rpow__ = _operators(arithmetic.power, operator.pow)

    def __divmod__(self, other: Real) -> tuple[Algebraic, Algebraic]:
        return self // other, self % other

    def __rdivmod__(self, other: Real) -> tuple[Algebraic, Algebraic]:
        return other // self, other % self

    @property
    def _root(self) -> Root:
        return self._expression.root()

    def _binary(self, bits: int) -> tuple[int, int]:
        return settle(self._expression, lambda x: rounded_to_odd(x, bits), bits)

    def _grid_cell(self, places: int) -> tuple[fmpq, fmpq]:
        scale = 10**places
        ends = settle(
            self._expression, lambda x: ((x * scale).floor(), (x * scale).ceil()), places * 10 // 3
        )
        return fmpq(ends[0], scale), fmpq(ends[1], scale)

    def _holds(self, relation: Callable[[Any, Any], bool], other: object) -> bool:
        if type(other) is int or type(other) is Fraction:
            return relation(compare_with_rational(self._expression, to_flint(other)), 0)
        other = scalar(other)
        number = other._expression if isinstance(other, Algebraic) else comparable(other)
        if number is None:
            return cast(bool, NotImplemented)
        if isinstance(number, Expression):
            return relation(compare(self._expression, number), 0)
        return relation(0.0, number)  # Every real number stands alike to these.


numbers.Real.register(Algebraic)


def from_root(root: Root) -> Algebraic:
    """Return a root as an `Algebraic`."""
    return _number(KnownRoot(root))


def to_root(number: Algebraic) -> Root:
    """Return an `Algebraic` as a root of its minimal polynomial."""
    return number._root


def deferred(
    enclose: Callable[[int], arb], multiple: Callable[[], fmpz_poly], height: int = 0
) -> Algebraic:
    """Return the number that `enclose` closes in on, which is a root of `multiple()`.

    `height` is about the most bits that `enclose` loses to cancellation.
    """
    return _number(DeferredRoot(enclose, multiple, height))


def postponed(compute: Callable[[], Algebraic]) -> Algebraic:
    """Return the number that `compute` returns, which is not called until the number is used."""
    number = Algebraic.__new__(Algebraic)
    number._compute = compute
    return number


def value_at(root: Root, function: Quotient) -> Algebraic:
    """Return a rational function's value at a root."""
    top, bottom = fmpq_poly(function.numerator), fmpq_poly(function.denominator)
    if not root.sign(bottom):
        raise ZeroDivisionError("division by zero")
    if root.is_rational or max(top.degree(), bottom.degree()) < 1:
        return _number(arithmetic.constant(top(root.lower) / bottom(root.lower)))
    return _number(ValueAtRoot(root, Quotient(top, bottom)))


def _number(expression: Expression) -> Algebraic:
    number = Algebraic.__new__(Algebraic)
    number._expression = expression
    return number


def _restore(coefficients: tuple[int, ...], lower: Fraction, upper: Fraction) -> Algebraic:
    """Return a pickled root.

    Pickles name this function, so it needs a row in `compat/pickles.py` if it moves.
    """
    return from_root(root_from_data(coefficients, lower, upper))


def _restore_steps(steps: list[Step]) -> Algebraic:
    """Return a pickled expression. Pickles name this function too."""
    return _number(from_steps(steps))
