"""Points of the unit square with algebraic coordinates, and exact signs at them.

A point is a root s together with a root t of a polynomial whose coefficients lie in the field
Q(s). Balls decide most signs; a gcd over Q(s) decides whether a value is exactly zero.
"""

from __future__ import annotations

from flint import arb, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from exact.algebra.curves.euclid import Coefficients, common_divisor, derivative, divide, trimmed
from exact.algebra.curves.memory import remembered, remembered_by_identity
from exact.algebra.numbers.number import Algebraic, deferred, value_at
from exact.algebra.numbers.precision import working_precision
from exact.algebra.numbers.roots import (
    FIRST_PRECISION,
    UNIT_INTERVAL,
    Root,
    evaluate,
    precisions,
    real_roots,
    sign_of,
)
from exact.algebra.polynomials import (
    S,
    T,
    coefficients_in_t,
    eliminate,
    from_coefficients_in_t,
    horner,
    in_plane,
    univariate,
)
from exact.algebra.quotient import Element, Quotient
from exact.errors import UndecidedError

_PATIENCE = 256  # Bits, beyond those of the coefficients.
_WITH_VALUE = fmpq_mpoly_ctx.get(("s", "t", "value"))
# Related cases of a census meet at the same points again and again.
_eliminate, _gcd = remembered(eliminate), remembered(common_divisor)


class PlanePoint:
    """The point (s, t) of a curve, where t is the only root of `defining` in its own interval."""

    def __init__(self, curve: fmpq_mpoly, s: Root, t: Root, defining: Coefficients) -> None:
        self._curve, self.s, self.t, self._defining = curve, s, t, defining
        self._signs = remembered_by_identity(self._sign)
        self._values: dict[str, Algebraic] = {}

    def sign(self, polynomial: Element) -> int:
        """Return the exact sign of a polynomial in s and t."""
        return self._signs(polynomial)

    def value(self, function: Quotient) -> Algebraic:
        """Return a function's value here.

        The same formula gives the same object, so its minimal polynomial is found once.
        """
        if (key := repr(function)) not in self._values:
            self._values[key] = self._value(function)
        return self._values[key]

    def ball(self, polynomial: Element) -> arb:
        """Return a coarse ball around the polynomial's value."""
        with working_precision(FIRST_PRECISION):
            return self._enclose(coefficients_in_t(in_plane(polynomial)), FIRST_PRECISION)

    def _sign(self, polynomial: Element) -> int:
        polynomial = in_plane(polynomial)
        if self.s.is_rational:
            return self.t.sign(self._along_t(polynomial))
        coefficients = coefficients_in_t(polynomial)
        if self.t.is_rational:
            return self.s.sign(horner(coefficients, self.t.lower))
        # A gcd costs far more than a ball, so it waits until cancellation cannot explain a zero.
        patience = _PATIENCE + 2 * _height(coefficients)
        for bits in precisions():
            if patience < bits <= 2 * patience and self._annihilates(coefficients):
                return 0
            with working_precision(bits):
                if sign := sign_of(self._enclose(coefficients, bits)):
                    break
        return sign

    def _value(self, function: Quotient) -> Algebraic:
        top, bottom = in_plane(function.numerator), in_plane(function.denominator)
        if self.s.is_rational:
            return value_at(self.t, Quotient(self._along_t(top), self._along_t(bottom)))
        if self.sign(bottom) == 0:
            raise ZeroDivisionError("division by zero")
        above, below = coefficients_in_t(top), coefficients_in_t(bottom)
        return deferred(
            lambda bits: self._enclose(above, bits) / self._enclose(below, bits),
            lambda: self._multiple_of_minimal_polynomial(top, bottom),
            _height([*above, *below, self.s.modulus]),
        )

    def _along_t(self, polynomial: fmpq_mpoly) -> fmpq_poly:
        return univariate(polynomial.subs({"s": self.s.lower}))

    def _enclose(self, coefficients: list[fmpq_poly], bits: int) -> arb:
        s = self.s.ball(bits)
        return arb(horner([evaluate(part, s) for part in coefficients], self.t.ball(bits)))

    def _annihilates(self, coefficients: list[fmpq_poly]) -> bool:
        common = _gcd(self._defining, coefficients, self.s.modulus)
        return has_root(common, self.s, self.t)

    def _multiple_of_minimal_polynomial(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> fmpz_poly:
        """Return a polynomial that vanishes at top / bottom, by eliminating t and then s."""
        above, below = (part.project_to_context(_WITH_VALUE) for part in (top, bottom))
        relation = below * _WITH_VALUE.gen(2) - above

        def along(curve: fmpq_mpoly) -> fmpz_poly:
            without_t = curve.project_to_context(_WITH_VALUE).resultant(relation, "t")
            return _eliminate(self.s.modulus, without_t.compose(S, T, T))

        # The curve has far smaller coefficients than its reduction in Q(s), so it goes first.
        # It gives zero if the function is 0/0 at another of its points above s.
        if multiple := along(self._curve):
            return multiple
        defining, poles = self._defining, coefficients_in_t(bottom)
        while len(common := _gcd(defining, poles, self.s.modulus)) > 1:
            defining = divide(defining, common)[0]
        return along(from_coefficients_in_t(defining))


def fibre(curve: fmpq_mpoly, s: Root) -> list[PlanePoint]:
    """Return the points of a curve above s with 0 ≤ t ≤ 1, by rising t."""
    defining = trimmed(coefficients_in_t(curve), s.modulus)
    if not defining:
        raise UndecidedError("a curve contains a whole vertical line")
    return _points(curve, s, defining)


def intersections(first: fmpq_mpoly, second: fmpq_mpoly) -> list[PlanePoint]:
    """Return the common zeros in the closed unit square, by rising s and then t."""
    if not first.gcd(second).is_constant():
        raise UndecidedError("two equations share a whole curve of solutions")
    points = []
    for s in real_roots(univariate(first.resultant(second, "t")), UNIT_INTERVAL):
        one, other = (trimmed(coefficients_in_t(curve), s.modulus) for curve in (first, second))
        points += _points(first if one else second, s, _gcd(one, other, s.modulus))
    return points


def _points(curve: fmpq_mpoly, s: Root, defining: Coefficients) -> list[PlanePoint]:
    """Return the roots of `defining`, which divides the curve's polynomial at s."""
    heights = fmpq_poly(_eliminate(s.modulus, curve))
    candidates = real_roots(heights, UNIT_INTERVAL) if len(defining) > 1 else []
    return [PlanePoint(curve, s, t, defining) for t in candidates if has_root(defining, s, t)]


def _height(polynomials: Coefficients) -> int:
    """Return the most bits in any coefficient."""
    return max((polynomial.numer().height_bits() for polynomial in polynomials), default=0)


def has_root(polynomial: Coefficients, s: Root, t: Root) -> bool:
    """Return whether t is a root, given that no other root lies in its interval."""
    if len(polynomial) < 2:
        return False
    at_lower, at_upper = (s.sign(horner(polynomial, end)) for end in (t.lower, t.upper))
    if at_lower * at_upper <= 0:
        return True
    # A root of even multiplicity shows as a change of sign in the gcd with the derivative.
    return has_root(_gcd(polynomial, derivative(polynomial), s.modulus), s, t)
