"""Cutting a range of s into cells over which a decision about a curve's points stays the same.

The decision runs once at a sample, on points that note each polynomial whose sign it asks for.
Until one of those vanishes, or two sheets of the curve meet, it must take the same course.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import prod
from typing import Generic, NamedTuple, TypeVar

from flint import fmpq, fmpq_mpoly

from exact.algebra.curves.plane import PlanePoint, fibre
from exact.algebra.numbers.roots import Root, cut_at, rational_between, real_roots, sign_of
from exact.algebra.polynomials import PLANE, in_plane, irreducible_factors, univariate
from exact.algebra.quotient import Element
from exact.algebra.systems.elimination import resultant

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
