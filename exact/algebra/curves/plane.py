"""Points of the unit square with algebraic coordinates, and exact signs at them.

A point is a root s together with a root t of a polynomial whose coefficients lie in the field
Q(s). Balls decide most signs; a gcd over Q(s) decides whether a value is exactly zero.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, reduce
from typing import TypeAlias

from flint import arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from exact.algebra.curves.memory import remembered, remembered_by_identity
from exact.algebra.numbers.fields import inverse
from exact.algebra.numbers.number import Algebraic, deferred, from_root, value_at
from exact.algebra.numbers.roots import (
    FIRST_PRECISION,
    UNIT_INTERVAL,
    Root,
    cut_at,
    evaluate,
    precisions,
    rational_between,
    real_roots,
    sign_of,
    working_precision,
)
from exact.algebra.polynomials import (
    S,
    T,
    coefficients_in_t,
    eliminate,
    from_coefficients_in_t,
    homogenised,
    horner,
    in_plane,
    in_s,
    irreducible_factors,
    univariate,
)
from exact.algebra.quotient import Element, Quotient
from exact.algebra.systems.elimination import resultant
from exact.errors import UndecidedError

# Euclid's algorithm for polynomials whose coefficients count modulo an irreducible polynomial.
#
# That is the gcd over a number field or a function field. Inverses there are enormous, and so are
# remainders modulo a polynomial with a large leading coefficient. So neither is taken: this is the
# primitive remainder sequence (Knuth, section 4.6.1), in which the modulus only says what is zero.
# Every result is right up to a factor that is not zero.


# A polynomial's coefficients, constant term first. Each is a FLINT polynomial, as the modulus is.
Coefficients: TypeAlias = list[Element]


def trimmed(coefficients: Sequence[Element], modulus: Element) -> Coefficients:
    """Return the coefficients without the leading ones that count as zero."""
    kept = list(coefficients)
    while kept and not kept[-1].gcd(modulus).is_constant():
        kept.pop()
    return kept


def divide(top: Coefficients, bottom: Coefficients) -> tuple[Coefficients, Coefficients]:
    """Return the quotient and the remainder. `bottom` must be trimmed, and the remainder is not."""
    quotient: Coefficients = []
    while (shift := len(top) - len(bottom)) >= 0:
        *rest, leading = top
        quotient = [leading, *(coefficient * bottom[-1] for coefficient in quotient)]
        top = [coefficient * bottom[-1] for coefficient in rest]
        for power, coefficient in enumerate(bottom[:-1], shift):
            top[power] -= coefficient * leading
    return quotient, top


def common_divisor(first: Coefficients, second: Coefficients, modulus: Element) -> Coefficients:
    """Return the greatest common divisor, trimmed."""
    first, second = trimmed(first, modulus), trimmed(second, modulus)
    while second:
        first, second = second, _primitive(trimmed(divide(first, second)[1], modulus))
    return first


def derivative(polynomial: Coefficients) -> Coefficients:
    """Return the coefficients of the derivative."""
    return [power * coefficient for power, coefficient in enumerate(polynomial)][1:]


def _primitive(polynomial: Coefficients) -> Coefficients:
    if not polynomial:
        return []
    content = reduce(lambda common, part: common.gcd(part), polynomial)
    content = content * (polynomial[-1] / content).leading_coefficient()
    return [coefficient / content for coefficient in polynomial]


# Points of the unit square with algebraic coordinates, and exact signs at them.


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


# Where two curves meet in the unit square, for callers who soon discard most such points.
#
# Both coordinates come from resultants, and balls pair them. The costly proof that a pair is a
# common zero waits until the caller asks for it.


_PAIRING_BITS = 128
# Above this degree, an inverse in a root's field has too many digits to be worth taking.
_SMALL_DEGREE = 8


class Crossing:
    """A pair (s, t) that balls cannot tell from a common zero of two curves."""

    def __init__(self, curves: tuple[fmpq_mpoly, fmpq_mpoly], s: Root, t: Root) -> None:
        self.curves, self.s, self.t = curves, s, t

    @cached_property
    def key(self) -> tuple[str, ...]:
        """Return a key that only the same pair can share. Equal pairs nearly always do."""
        return tuple(_key(root) for root in (self.s, self.t))

    @cached_property
    def point(self) -> PlanePoint | None:
        """Return the exact point, or None if the pair is no common zero after all."""
        modulus = self.s.modulus
        first, second = (trimmed(coefficients_in_t(curve), modulus) for curve in self.curves)
        defining = common_divisor(first, second, modulus)
        if not has_root(defining, self.s, self.t):
            return None
        kind = _AloneAboveS if len(defining) == 2 else PlanePoint
        return kind(self.curves[0 if first else 1], self.s, self.t, defining)


class _AloneAboveS(PlanePoint):
    """A point whose t is a rational function of its s, which leaves one root to work with."""

    def value(self, function: Quotient) -> Algebraic:
        parts = [
            coefficients_in_t(in_plane(each)) for each in (function.numerator, function.denominator)
        ]
        if self.s.is_rational or not parts[0]:
            return super().value(function)
        degree = max(map(len, parts)) - 1
        return value_at(self.s, Quotient(*(self._in_s(part, degree) for part in parts)))

    def t_in_field(self) -> Element:
        """Return t as a polynomial in s."""
        constant, slope = self._defining
        return -constant * inverse(slope, self.s) % self.s.modulus

    def _annihilates(self, coefficients: list[fmpq_poly]) -> bool:
        return not self.s.sign(self._in_s(coefficients, len(coefficients) - 1))

    def _in_s(self, coefficients: Coefficients, degree: int) -> Element:
        constant, slope = self._defining
        return homogenised(coefficients, -constant, slope, degree)


def crossings(first: fmpq_mpoly, second: fmpq_mpoly) -> list[Crossing]:
    """Return pairs among which are all the common zeros of two curves that share no factor."""
    if not (across := _shadow(first, second, "t")):
        return []
    heights, curves = _shadow(first, second, "s"), (first, second)
    parts = list(map(coefficients_in_t, curves))
    with working_precision(_PAIRING_BITS):
        return [
            Crossing(curves, s, t)
            for s in across
            for t in heights
            if all(
                enclosure(part, s.ball(_PAIRING_BITS), t.ball(_PAIRING_BITS)).contains(0)
                for part in parts
            )
        ]


def reduction(point: PlanePoint) -> Callable[[fmpq_mpoly], fmpq_mpoly]:
    """Return a function that lowers a polynomial's degrees and keeps its value at the point."""
    across, height = in_s(point.s.modulus), in_s(point.t.modulus).compose(T, T)
    if isinstance(point, _AloneAboveS) and point.s.modulus.degree() <= _SMALL_DEGREE:
        in_field = in_s(point.t_in_field())
        return lambda polynomial: (polynomial % across % height).compose(S, in_field) % across
    return lambda polynomial: polynomial % across % height


def enclosure(coefficients: Sequence[fmpq_poly], s: arb, t: arb) -> arb:
    """Return a ball around the value of a polynomial, which is given by its coefficients in t."""
    return arb(horner([evaluate(part, s) for part in coefficients], t))


def cuts_of(curve: fmpq_mpoly, borders: Sequence[fmpq_mpoly]) -> list[Crossing]:
    """Return the places where an irreducible curve turns, ends, or meets a border.

    A border that the curve is part of does not count.
    """
    along = "t" if _is_vertical(curve) else "s"
    sides = [each - end for each in curve.context().gens() for end in UNIT_INTERVAL]
    turns = curve.derivative("s" if along == "t" else "t")
    factors = {str(f): f for each in (*borders, *sides, turns) for f in irreducible_factors(each)}
    return [
        cut for f in factors.values() if not (f % curve).is_zero() for cut in crossings(curve, f)
    ]


def between_cuts(curve: fmpq_mpoly, cuts: Sequence[Crossing]) -> Iterator[PlanePoint]:
    """Yield a point on each arc into which `cuts_of` divides the curve."""
    for below, above in spans(curve, cuts):
        yield from points_at(curve, rational_between(below, above))


def spans(curve: fmpq_mpoly, cuts: Sequence[Crossing]) -> list[tuple[Root, Root]]:
    """Return the intervals between the cuts, in the coordinate that `points_at` takes."""
    start, stop = map(Root.of_rational, UNIT_INTERVAL)
    return cut_at(start, stop, (cut.t if _is_vertical(curve) else cut.s for cut in cuts))


def points_at(curve: fmpq_mpoly, place: fmpq) -> list[PlanePoint]:
    """Return an irreducible curve's points at this s, or at this t if the curve is vertical."""
    root = Root.of_rational(place)
    if not _is_vertical(curve):
        return fibre(curve, root)
    level = T - place
    across = real_roots(univariate(curve), UNIT_INTERVAL)
    return [_AloneAboveS(level, s, root, coefficients_in_t(level)) for s in across]


def _key(root: Root) -> str:
    """Return the root's polynomial, and a short interval in which that has no other root."""
    return f"{root.polynomial} {from_root(root).interval}"


def _is_vertical(curve: fmpq_mpoly) -> bool:
    return not curve.degrees()[1]


def _shadow(first: fmpq_mpoly, second: fmpq_mpoly, eliminated: str) -> list[Root]:
    return real_roots(univariate(resultant(first, second, eliminated)), UNIT_INTERVAL)
