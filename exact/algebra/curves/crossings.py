"""Where two curves meet in the unit square, for callers who soon discard most such points.

Both coordinates come from resultants, and balls pair them. The costly proof that a pair is a
common zero waits until the caller asks for it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from flint import arb, fmpq, fmpq_mpoly, fmpq_poly

from exact.algebra.curves.euclid import Coefficients, common_divisor, trimmed
from exact.algebra.curves.plane import PlanePoint, fibre, has_root
from exact.algebra.numbers.fields import inverse
from exact.algebra.numbers.number import Algebraic, from_root, value_at
from exact.algebra.numbers.precision import working_precision
from exact.algebra.numbers.roots import (
    UNIT_INTERVAL,
    Root,
    cut_at,
    evaluate,
    rational_between,
    real_roots,
)
from exact.algebra.polynomials import (
    S,
    T,
    coefficients_in_t,
    homogenised,
    horner,
    in_plane,
    in_s,
    irreducible_factors,
    univariate,
)
from exact.algebra.quotient import Element, Quotient
from exact.algebra.systems.elimination import resultant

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
