"""Exact arithmetic on algebraic numbers, for the questions that balls cannot settle.

A number is kept as a sum with one part in each of several fields Q(s). Arithmetic within a field
is cheap, and equal terms cancel. Joining two fields takes a resultant, which multiplies their
degrees, so it is put off for as long as possible and refused if it would be too large.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from flint import arb, fmpq, fmpq_poly, fmpz_poly

from exact.algebra.numbers.rationals import check_size
from exact.algebra.numbers.roots import Root, evaluate
from exact.algebra.polynomials import S, T, X, eliminate, homogenised, in_s
from exact.algebra.quotient import Quotient
from exact.errors import UndecidedError

# The work of finding and factoring a polynomial is about its degree squared, times the bits of a
# coefficient. This much takes a second or two.
_MOST_WORK = 4 * 10**8
_LEAST_COSTLY_DEGREE = 32  # Below it, the bits alone set the work.
_ZERO, _ONE = fmpq(0), fmpq(1)


def _check_work(degree: int, height: int, most: int = _MOST_WORK) -> None:
    if max(degree, _LEAST_COSTLY_DEGREE) ** 2 * (height + degree) > most:
        raise UndecidedError(
            "the exact answer needs a polynomial that is too large to find; "
            "for a tie, test whether abs(a - b) is below a bound"
        )


def ball_at(root: Root, function: Quotient, bits: int) -> arb:
    """Return a ball around the value of a quotient of polynomials."""
    ball = root.ball(bits)
    return evaluate(function.numerator, ball) / evaluate(function.denominator, ball)


def polynomial_at(root: Root, function: Quotient) -> fmpz_poly:
    """Return a polynomial that vanishes at the value of a quotient of polynomials."""
    top, bottom = function.numerator, function.denominator
    common = top.gcd(bottom)
    above, below = (in_s(part // common % root.modulus) for part in (top, bottom))
    return eliminate(root.modulus, below * T - above)


def rational_power(base: fmpq, exponent: int) -> fmpq:
    """Return a power of a rational, or raise `OverflowError` if it would be too long."""
    if base in (0, 1, -1):  # Only the exponent's parity matters, and whether it is zero.
        exponent = exponent and 2 + exponent % 2
    check_size((base.height_bits() - 1) * exponent)
    return base**exponent


class NumberField:
    """The field Q(s), for use as a key. Two are equal if their s is the same number."""

    __slots__ = ("_hash", "generator")

    def __init__(self, generator: Root) -> None:
        self.generator, self._hash = generator, hash(tuple(generator.polynomial.coeffs()))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NumberField) and self.generator.compare(other.generator) == 0

    def root(self, function: Quotient) -> Root:
        """Return the function's value at s."""
        s = self.generator
        if function.numerator == X * function.denominator:
            return s
        if function.numerator.degree() == 1 and function.denominator.degree() == 0:
            return s.moved(*(function.numerator / function.denominator).coeffs())
        return Root.identify(polynomial_at(s, function), lambda bits: ball_at(s, function, bits))


@dataclass(frozen=True)
class FieldSum:
    """A rational, plus an irrational function of the generator of each of several fields."""

    constant: fmpq
    parts: dict[NumberField, Quotient]

    @staticmethod
    def at(root: Root, function: Quotient | None = None) -> FieldSum:
        """Return the value of a quotient of polynomials at a root, by default the root itself."""
        return _in_field(NumberField(root), function or Quotient(X, fmpq_poly(1)))

    @staticmethod
    def total(terms: Iterable[tuple[fmpq, FieldSum]]) -> FieldSum:
        """Return the sum of terms with these weights."""
        constant = _ZERO
        parts: dict[NumberField, Quotient] = {}
        for weight, term in terms:
            constant += weight * term.constant
            for field, function in term.parts.items():
                merged = _in_field(field, function * weight + parts.pop(field, 0))
                constant += merged.constant
                parts |= merged.parts
        return FieldSum(constant, parts)

    def root(self) -> Root:
        """Return the number as a root of its minimal polynomial."""
        joined = self._joined()
        if not joined.parts:
            return Root.of_rational(joined.constant)
        field, function = joined._only_part()
        return field.root(function)

    def compare(self, other: FieldSum) -> int:
        """Return the sign of self − other."""
        left, right = _cancelled(self, other)
        if len(left.parts) + len(right.parts) > 2:  # Equal parts may have different generators.
            left, right = _cancelled(left._own_generators(), right._own_generators())
        return left.root().compare(right.root())

    def times(self, other: FieldSum) -> FieldSum:
        short, long = sorted((self, other), key=lambda factor: len(factor.parts))
        short = short._joined()
        if short.parts:
            long = long._joined()
        for factor, rest in ((short, long), (long, short)):
            if not factor.parts:
                check_size(factor.constant.height_bits())
                return FieldSum.total([(factor.constant, rest)])
        (field, mine), (other_field, theirs) = short._only_part(), long._only_part()
        if field != other_field:
            roots = field.root(mine), other_field.root(theirs)
            return FieldSum.at(_combined(*roots, operator.mul, Quotient(T, S)))
        product = _in_field(field, mine * theirs)
        for function in product.parts.values():
            _check_work(*_size_of_value(field.generator, function))
        return product

    def inverse(self) -> FieldSum:
        joined = self._joined()
        if not joined.parts:
            return FieldSum(1 / joined.constant, {})
        field, function = joined._only_part()
        return _in_field(field, Quotient(function.denominator, function.numerator))

    def power(self, exponent: int) -> FieldSum:
        """Return a power with an exponent of 1 or more, by repeated squaring."""
        result = base = self._joined()
        if not base.parts:
            return FieldSum(rational_power(base.constant, exponent), {})
        for bit in f"{exponent:b}"[1:]:
            result = result.times(result)
            if bit == "1":
                result = result.times(base)
        return result

    def radical(self, index: int) -> FieldSum:
        """Return the positive root of that index, of a positive number."""
        if index == 1:
            return self
        base = self.root()
        _check_work(base.polynomial.degree() * index, base.polynomial.height_bits())
        multiple = base.polynomial.inflate(index)
        return FieldSum.at(Root.identify(multiple, lambda bits: base.ball(bits).root(index)))

    def _only_part(self) -> tuple[NumberField, Quotient]:
        """Return the whole number as a function in its one field."""
        ((field, function),) = self.parts.items()
        return field, function + self.constant

    def _own_generators(self) -> FieldSum:
        """Return the same sum, with each part as the generator of its field."""
        parts = (FieldSum.at(field.root(function)) for field, function in self.parts.items())
        return FieldSum.total((_ONE, part) for part in (FieldSum(self.constant, {}), *parts))

    def _joined(self) -> FieldSum:
        """Return the same number, in at most one field."""
        if len(self.parts) < 2:
            return self
        roots = (field.root(function) for field, function in self.parts.items())
        joined = next(roots)
        for count, root in enumerate(roots, 2):
            # After a costly step the next would be refused, so only the last may be costly.
            most = _MOST_WORK if count == len(self.parts) else _MOST_WORK // 16
            joined = _combined(joined, root, operator.add, Quotient(T - S), most)
        return FieldSum.at(joined, Quotient(X + self.constant, fmpq_poly(1)))


def _in_field(field: NumberField, function: Quotient) -> FieldSum:
    modulus = field.generator.modulus
    top, bottom = function.numerator % modulus, function.denominator % modulus
    scale = bottom.leading_coefficient()
    top, bottom = top / scale, bottom / scale
    if top == bottom * top.leading_coefficient():
        return FieldSum(top.leading_coefficient(), {})
    return FieldSum(_ZERO, {field: Quotient(top, bottom)})


def _size_of_value(root: Root, function: Quotient) -> tuple[int, int]:
    """Return estimates of the degree and the bits of `polynomial_at`."""
    parts = function.numerator, function.denominator
    bits = max(max(part.numer().height_bits(), part.denom().bit_length()) for part in parts)
    degree = root.polynomial.degree()
    power = max(part.degree() for part in parts)
    return degree, degree * bits + power * root.polynomial.height_bits()


def _cancelled(left: FieldSum, right: FieldSum) -> tuple[FieldSum, FieldSum]:
    """Return two sides with the same difference, and no field in common."""
    shared = {field: part for field, part in right.parts.items() if field in left.parts}
    rest = {field: part for field, part in right.parts.items() if field not in shared}
    moved = FieldSum(right.constant, shared)
    return FieldSum.total([(_ONE, left), (-_ONE, moved)]), FieldSum(_ZERO, rest)


def _combined(
    first: Root,
    second: Root,
    operation: Callable[[arb, arb], arb],
    inverse: Quotient,
    most_work: int = _MOST_WORK,
) -> Root:
    """Return the result of an operation on two roots.

    `inverse` gives the second operand from the first (s) and the result (t).
    """
    one, other = first.polynomial, second.polynomial
    height = one.degree() * other.height_bits() + other.degree() * one.height_bits()
    _check_work(one.degree() * other.degree(), height, most_work)
    relation = homogenised(other.coeffs(), inverse.numerator, inverse.denominator, other.degree())
    return Root.identify(
        eliminate(first.modulus, relation),
        lambda bits: operation(first.ball(bits), second.ball(bits)),
    )
