"""The parts of a plane curve on which rational functions are positive.

This is cylindrical decomposition (Collins, 1975) for one curve in the open unit square. A
resultant gives every s at which a function can change sign, and one sample decides each arc
between two of them. Conditions are applied one at a time, so the costly ones are computed only
for curves that survive the cheap ones.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import prod
from typing import Generic, NamedTuple, TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_poly

from exact.algebra.curves.memory import remembered_by_identity
from exact.algebra.curves.plane import PlanePoint, fibre
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.roots import (
    UNIT_INTERVAL,
    RelatedRoots,
    Root,
    cut_at,
    rational_between,
    real_roots,
    sign_of,
)
from exact.algebra.polynomials import (
    PLANE,
    coefficients_in_t,
    in_plane,
    irreducible_factors,
    univariate,
)
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import sign_at
from exact.algebra.systems.elimination import resultant
from exact.errors import UndecidedError

_GRID = 1024


@dataclass(frozen=True, eq=False)
class Arc:
    """A piece of a curve: its `sheet`-th lowest t, over the interval start < s < stop."""

    curve: PlaneCurve
    start: Root
    stop: Root
    sheet: int

    @cached_property
    def sample(self) -> PlanePoint:
        """Return a point of the arc whose s is rational."""
        return self.curve.above_rational(rational_between(self.start, self.stop))[self.sheet]

    @cached_property
    def ends(self) -> tuple[PlanePoint, PlanePoint]:
        """Return the points that the arc tends to at its start and at its stop."""
        return self._limit_point(self.start), self._limit_point(self.stop)

    def cut(self, roots: Iterable[Root]) -> list[Arc]:
        """Return the pieces into which these values of s cut the arc."""
        pieces = cut_at(self.start, self.stop, roots)
        if len(pieces) == 1:
            return [self]
        return [Arc(self.curve, start, stop, self.sheet) for start, stop in pieces]

    def _limit_point(self, end: Root) -> PlanePoint:
        """Return the point that the arc tends to at one end.

        Horizontal fences separate the candidates, and near its end the arc crosses none.
        """
        candidates = self.curve.above(end)
        fences = [rational_between(low.t, high.t) for low, high in pairwise(candidates)]
        crossings = [root for fence in fences for root in self.curve.crossings_of_level(fence)]
        nearest = self.cut(crossings)[0 if end is self.start else -1]
        height = nearest.sample.t
        return candidates[sum(height.compare(Root.of_rational(fence)) > 0 for fence in fences)]


class ArcChain(NamedTuple):
    """A path along a curve, made of arcs that are joined end to end."""

    arcs: tuple[Arc, ...]
    ends: tuple[PlanePoint, PlanePoint]


class PlaneCurve:
    """The zeros of an irreducible polynomial in s and t in which t occurs."""

    def __init__(self, polynomial: fmpq_mpoly) -> None:
        self.polynomial = polynomial
        self._coefficients = coefficients_in_t(polynomial)
        self._samples: dict[fmpq, list[PlanePoint]] = {}
        self._fibres: list[tuple[Root, list[PlanePoint]]] = []
        self._cuts = RelatedRoots()
        self._shadow = remembered_by_identity(self._resultant)

    def arcs(self) -> list[Arc]:
        """Return arcs that cover all but finitely many points in the open unit square."""
        sides = [univariate(self.polynomial.subs({"t": level})) for level in UNIT_INTERVAL]
        if any(side.is_zero() for side in sides):
            return []
        discriminant = univariate(self.polynomial.discriminant("t"))
        left, right = map(Root.of_rational, UNIT_INTERVAL)
        cuts = [s for each in (*sides, discriminant) for s in self._cuts.of(each, UNIT_INTERVAL)]
        return [
            Arc(self, start, stop, sheet)
            for start, stop in cut_at(left, right, cuts)
            for sheet in range(len(self.above_rational(rational_between(start, stop))))
        ]

    def contains(self, polynomial: Element) -> bool:
        """Return whether the polynomial vanishes on the whole curve."""
        return (in_plane(polynomial) % self.polynomial).is_zero()

    def slope(self, function: Quotient) -> Quotient:
        """Return a function's derivative along the curve.

        It is scaled by a factor that is the same for every function.
        """
        top, bottom = in_plane(function.numerator), in_plane(function.denominator)
        return Quotient(self._along(top) * bottom - top * self._along(bottom), bottom**2)

    def is_constant(self, function: Quotient) -> bool:
        """Return whether a function has one value all along the curve."""
        return self.contains(self.slope(function).numerator)

    def split(self, arcs: Sequence[Arc], polynomial: Element) -> list[Arc]:
        """Return the arcs, cut wherever the polynomial may vanish."""
        if not arcs:
            return []
        # Ends that have been refined are long, and would swell every step of the isolation.
        lower = min(arc.start.lower * _GRID for arc in arcs).floor()
        upper = max(arc.stop.upper * _GRID for arc in arcs).ceil()
        hull = fmpq(lower, _GRID), fmpq(upper, _GRID)
        roots = self._cuts.of(self._shadow(polynomial), hull)
        return [piece for arc in arcs for piece in arc.cut(roots)]

    def where_positive(self, arcs: Sequence[Arc], function: Quotient) -> list[Arc]:
        """Return the pieces on which a function is positive. It must have no pole on the arcs."""
        pieces = self.split(arcs, function.numerator)
        return [piece for piece in pieces if sign_at(piece.sample, function) > 0]

    def zeros(self, *polynomials: Element) -> list[PlanePoint]:
        """Return the points at which all vanish.

        At least one must not vanish on the whole curve.
        """
        common = fmpq_poly(0)
        for polynomial in polynomials:
            common = common.gcd(self._shadow(polynomial))
        return [
            point
            for s in self._cuts.of(common, UNIT_INTERVAL)
            for point in self.above(s)
            if all(point.sign(polynomial) == 0 for polynomial in polynomials)
        ]

    def singular_points(self) -> list[PlanePoint]:
        """Return the curve's crossings and cusps, and its real points that stand alone."""
        return self.zeros(*(self.polynomial.derivative(name) for name in "st"))

    def continued(self, function: Quotient, point: PlanePoint) -> Quotient | None:
        """Return a formula for the function's limit at the point, or None if that is infinite."""
        top, bottom = in_plane(function.numerator), in_plane(function.denominator)
        while point.sign(bottom) == 0:
            if point.sign(top) != 0:
                return None
            if all(point.sign(self.polynomial.derivative(name)) == 0 for name in "st"):
                raise UndecidedError("a limit is needed at a singular point of a curve")
            top, bottom = self._along(top), self._along(bottom)  # L'Hôpital's rule
        return Quotient(top, bottom)

    def limit_sign(self, point: PlanePoint, function: Quotient) -> int | None:
        """Return the sign of the function's limit at the point, or None if that is infinite."""
        formula = self.continued(function, point)
        return None if formula is None else sign_at(point, formula)

    def limit(self, point: PlanePoint, function: Quotient) -> Algebraic:
        """Return the function's limit at the point, which must be finite."""
        formula = self.continued(function, point)
        if formula is None:
            raise ZeroDivisionError("the limit is infinite")
        return point.value(formula)

    def extremes(self, path: ArcChain, function: Quotient) -> tuple[Algebraic, Algebraic]:
        """Return the infimum and supremum of a bounded function along a path."""
        slope = self.slope(function).numerator
        pieces = path.arcs if self.contains(slope) else self.split(path.arcs, slope)
        corners = dict.fromkeys(point for piece in pieces for point in piece.ends)
        values = [self.limit(point, function) for point in corners]
        return min(values), max(values)

    def above(self, s: Root) -> list[PlanePoint]:
        """Return the curve's points with this s and with 0 ≤ t ≤ 1, by rising t."""
        for known, points in self._fibres:
            if known.compare(s) == 0:
                return points
        self._fibres.append((s, fibre(self.polynomial, s)))
        return self._fibres[-1][1]

    def above_rational(self, s: fmpq) -> list[PlanePoint]:
        """Return what `above` does, more quickly, for a rational s."""
        if s not in self._samples:
            values = [coefficient(s) for coefficient in self._coefficients]
            base, defining = Root.of_rational(s), [fmpq_poly(value) for value in values]
            heights = real_roots(fmpq_poly(values), UNIT_INTERVAL)
            self._samples[s] = [PlanePoint(self.polynomial, base, t, defining) for t in heights]
        return self._samples[s]

    def crossings_of_level(self, t: fmpq) -> list[Root]:
        """Return each s in [0, 1] at which the curve has this t."""
        return real_roots(univariate(self.polynomial.subs({"t": t})), UNIT_INTERVAL)

    def _resultant(self, polynomial: Element) -> fmpq_poly:
        """Return a polynomial in s that vanishes wherever this one meets the curve."""
        return univariate(self.polynomial.resultant(in_plane(polynomial), "t"))

    def _along(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Return the derivative in the direction of the curve's tangent."""
        by_s, by_t = (self.polynomial.derivative(name) for name in "st")
        return polynomial.derivative("s") * by_t - polynomial.derivative("t") * by_s


def join(arcs: Iterable[Arc], passable: Callable[[PlanePoint], bool]) -> list[ArcChain]:
    """Join arcs at the shared ends that are `passable`, into maximal paths."""
    paths: list[ArcChain] = []
    for arc in arcs:
        joined, ends = [arc], list(arc.ends)
        for side, point in enumerate(arc.ends):
            touching = [path for path in paths if any(end is point for end in path.ends)]
            if touching and passable(point):
                (path,) = touching
                paths.remove(path)
                joined += path.arcs
                ends[side] = path.ends[1] if path.ends[0] is point else path.ends[0]
        paths.append(ArcChain(tuple(joined), (ends[0], ends[1])))
    return paths


# Cutting a range of s into cells over which a decision about a curve's points stays the same.
#
# The decision runs once at a sample, on points that note each polynomial whose sign it asks for.
# Until one of those vanishes, or two sheets of the curve meet, it must take the same course.


_Outcome = TypeVar("_Outcome")


class LineCell(NamedTuple, Generic[_Outcome]):
    """An open interval of s and the decision on it, or one point if `start` is `stop`."""

    start: Root
    stop: Root
    outcome: _Outcome


class Decomposition(Generic[_Outcome]):
    """A range of s, cut into cells on which a decision stays the same.

    `decide` takes an s and the curve's points above it with 0 ≤ t ≤ 1, by rising t.
    """

    def __init__(
        self,
        curve: fmpq_mpoly,
        within: tuple[fmpq, fmpq],
        decide: Callable[[Root, Sequence[NotingPoint]], _Outcome],
    ) -> None:
        self._sheets = [factor for factor in irreducible_factors(curve) if factor.degrees()[1] > 0]
        self._curve = prod(self._sheets, start=PLANE.constant(1))
        self._within, self._decide = within, decide
        self._zeros: dict[str, list[Root]] = {}

    def cells(self, cuts: Iterable[Root] = ()) -> Iterator[LineCell[_Outcome]]:
        """Yield the intervals and the points between them, by rising s.

        `cuts` are among those points.
        """
        meetings = real_roots(univariate(self._curve.discriminant("t")), self._within)
        edges = (univariate(sheet.subs({"t": t})) for sheet in self._sheets for t in (0, 1))
        exits = [root for edge in edges for root in real_roots(edge, self._within)]
        start, stop = map(Root.of_rational, self._within)
        return self._cells(cut_at(start, stop, [*cuts, *meetings, *exits]))

    def _cells(self, intervals: Sequence[tuple[Root, Root]]) -> Iterator[LineCell[_Outcome]]:
        for index, (left, right) in enumerate(intervals):
            if index:
                yield LineCell(left, left, self._outcome(left, []))
            asked: list[fmpq_mpoly] = []
            outcome = self._outcome(Root.of_rational(rational_between(left, right)), asked)
            zeros = [root for factor in asked for root in self._zeros_of(factor)]
            if len(parts := cut_at(left, right, zeros)) > 1:
                yield from self._cells(parts)
            else:
                yield LineCell(left, right, outcome)

    def _outcome(self, s: Root, asked: list[fmpq_mpoly]) -> _Outcome:
        return self._decide(s, [NotingPoint(point, asked) for point in fibre(self._curve, s)])

    def _zeros_of(self, factor: fmpq_mpoly) -> list[Root]:
        """Return every s at which an irreducible polynomial meets a sheet other than itself."""
        if (key := str(factor)) not in self._zeros:
            self._zeros[key] = [
                root
                for sheet in self._sheets
                if sheet != factor
                for root in real_roots(univariate(resultant(sheet, factor, "t")), self._within)
            ]
        return self._zeros[key]


class NotingPoint:
    """A point of a curve that notes each polynomial whose sign it is asked for."""

    def __init__(self, point: PlanePoint, asked: list[fmpq_mpoly]) -> None:
        self._point, self._asked, self.value = point, asked, point.value

    def sign(self, polynomial: Element) -> int:
        """Return the sign. It is taken factor by factor, which keeps the resultants small."""
        content, factors = in_plane(polynomial).factor()
        self._asked += [factor for factor, _ in factors]
        signs = (self._point.sign(factor) ** int(times) for factor, times in factors)
        return int(prod(signs, start=sign_of(content)))
