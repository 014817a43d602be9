"""What holds for every value of one parameter in an interval (docs/how-to/limits.md)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.curves.arcs import Decomposition, LineCell, NotingPoint
from exact.algebra.numbers.number import Algebraic, from_root, to_root, value_at
from exact.algebra.numbers.rationals import to_flint, to_fraction
from exact.algebra.numbers.roots import Root, rational_between, real_roots
from exact.algebra.polynomials import PLANE, S, T, irreducible_factors, univariate
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Range
from exact.algebra.systems.elimination import resultant
from exact.analysis.equilibria import SolvedSite, equilibria_of
from exact.analysis.sheets import Sheets
from exact.analysis.sites import Site
from exact.display import Result
from exact.errors import InputError
from exact.model.problem import Problem

MAX_DEGREES = 600
_WITH_VALUE = fmpq_mpoly_ctx.get(("s", "t", "value"))


@dataclass(frozen=True)
class Shape(Result):
    """What does not change about one equilibrium within a region.

    `attracting` is None if the linearisation does not decide it. `stable` says that the range of
    b/c is not empty, and is None if that was not asked. No mutant sets an end that is the least
    b/c or infinity. A rest point has `restoring` and `invaders` in place of those ends.

    >>> exact.regions("gDisc", "image-scoring")[0].equilibria
    (<Shape attracting: yes; stable: yes; lower_mutants: CDC; upper_mutants: CCC>,)
    """

    attracting: bool | None
    stable: bool | None
    lower_mutants: tuple[str, ...] = ()
    upper_mutants: tuple[str, ...] = ()
    restoring: bool | None = None
    invaders: tuple[str, ...] = ()


class Stretch(NamedTuple):
    """A maximal interval, perhaps one point. `shapes` is None if the equilibria are a continuum."""

    lower: Algebraic
    upper: Algebraic
    includes_lower: bool
    includes_upper: bool
    shapes: tuple[Shape, ...] | None
    ranges: tuple[str | None, ...] = ()


def stretches(problem: Problem, *, stability: bool) -> Iterator[Stretch]:
    """Yield the parts of the symbol's range in which no shape, nor their number, changes."""
    search = _RegionSearch(problem, stability and bool(problem.mutants or problem.shares))
    cells = search.cells()
    if len(problem.unknowns) > 1 and any(len(set(cell.outcome or ())) > 1 for cell in cells):
        cells = search.cells(search.overtakings())
    for shapes, group in groupby(cells, key=lambda cell: cell.outcome):
        first, *_, final = 2 * list(group)
        ends = from_root(first.start), from_root(final.stop)
        stretch = Stretch(*ends, first.start is first.stop, final.start is final.stop, shapes)
        yield stretch._replace(ranges=search.ranges(stretch))


class _RegionSearch:
    def __init__(self, problem: Problem, stability: bool) -> None:
        span = problem.span(*problem.symbols)
        self._problem, self._stability = problem, stability
        self._within, self._sheets = (to_flint(span[0]), to_flint(span[1])), Sheets(problem, span)
        _check_degrees(self._sheets)
        parameter = Quotient(self._sheets.parameter)
        self._exceptions = [
            (to_root(value_at(zero.root, zero.restrict(parameter))), zero)
            for zero in self._sheets.exceptions()
        ]

    def cells(self, cuts: Sequence[Root] = ()) -> list[LineCell[tuple[Shape, ...] | None]]:
        decomposition = Decomposition(self._sheets.curve, self._within, self._shapes)
        return list(decomposition.cells([*cuts, *(place for place, _ in self._exceptions)]))

    def ranges(self, stretch: Stretch) -> tuple[str | None, ...]:
        """Return each equilibrium's stable range as formulas that hold all over a stretch.

        There is None for one that is never stable, or whose ends have no such formulas.
        """
        shapes, curve = stretch.shapes or (), self._sheets.curve
        start, stop = to_root(stretch.lower), to_root(stretch.upper)
        is_wanted = self._problem.has_ratio and any(shape.stable for shape in shapes)
        if not is_wanted or start.compare(stop) == 0 or curve.degrees()[1] > 2:
            return (None,) * len(shapes)
        # Where two equilibria meet, one formula can take over from another.
        meetings = real_roots(univariate(curve.discriminant("t")), self._within)
        if any(_holds(stretch, each) for each in (*meetings, *(at for at, _ in self._exceptions))):
            return (None,) * len(shapes)
        sample = rational_between(start, stop)
        points = equilibria_of(self._problem.at({self._sheets.symbol: to_fraction(sample)})).points
        return tuple(self._range(point.stable, stretch, sample) for point in points)

    def _range(self, stable: Sequence[Range], stretch: Stretch, sample: fmpq) -> str | None:
        if not stable:
            return None
        (window,) = stable
        lower = self._end(window.lower, window.lower_mutants, stretch, sample)
        if window.upper is None:
            return lower and f"b/c > {lower}"
        upper = self._end(window.upper, window.upper_mutants, stretch, sample)
        return lower and upper and f"{lower} < b/c < {upper}"

    def _end(
        self, value: Algebraic, mutants: Sequence[str], stretch: Stretch, sample: fmpq
    ) -> str | None:
        """Return the formula, with one square root at most, that has this value at the sample."""
        from exact.model.tracing import solved_for_t

        if not mutants:
            return str(self._problem.min_ratio)
        root, threshold = to_root(value), self._sheets.state.contest(mutants[0]).threshold

        def sign(polynomial: fmpq_mpoly) -> int:
            return root.sign(univariate(polynomial.subs({"s": sample})))

        graphs = (_graph(s.equation, s.restrict(threshold).reduced()) for s in self._sheets.sheets)
        fitting = {str(each): each for graph in graphs for each in graph if not sign(each)}
        if len(fitting) != 1:
            return None
        (graph,) = fitting.values()
        breaks = univariate(graph.resultant(graph.derivative("t"), "t"))
        if any(_holds(stretch, each) for each in real_roots(breaks, self._within)):
            return None
        formula = solved_for_t(graph, sign(graph.derivative("t")), self._sheets.symbol)
        return None if formula is None else formula.text

    def overtakings(self) -> list[Root]:
        """Return every value of the parameter at which two equilibria can change their order."""
        cuts = []
        for unknown in self._sheets.unknowns:
            graphs = {
                str(factor): factor
                for sheet in self._sheets.sheets
                for factor in _graph(sheet.equation, sheet.restrict(Quotient(unknown)))
            }
            meetings = prod(graphs.values(), start=PLANE.constant(1)).discriminant("t")
            cuts += real_roots(univariate(meetings), self._within)
        return cuts

    def _shapes(self, place: Root, points: Sequence[NotingPoint]) -> tuple[Shape, ...] | None:
        sheets = self._sheets
        others = [zero for at, zero in self._exceptions if at.compare(place) == 0]
        if any(zero.component.dimension for zero in others):
            return None
        found = [(site, point.value) for point in points for site in sheets.sites(point)]
        for zero in others:
            rest = SolvedSite(
                self._problem, sheets.state, sheets.unknowns, zero.root, zero.restrict
            )
            found.append((rest, rest.number))
        shapes = [self._shape(site) for site, _ in found]
        if len(sheets.unknowns) == 1 or len(set(shapes)) < 2:
            return tuple(shapes)
        places = [
            [value(site.restrict(Quotient(u))) for u in site.unknowns] for site, value in found
        ]
        return tuple(shapes[index] for index in sorted(range(len(shapes)), key=places.__getitem__))

    def _shape(self, site: Site) -> Shape:
        if self._stability and self._problem.shares:
            is_stable = bool(site.is_stable_rest_point)
            return Shape(site.attracting, is_stable, (), (), site.restoring, site.invaders)
        if self._stability and self._problem.mutants and not self._problem.has_ratio:
            return Shape(site.attracting, not site.invaders, invaders=site.invaders)
        if not self._stability or site.window is None:
            return Shape(site.attracting, False if self._stability else None)
        lower, upper = site.window
        return Shape(site.attracting, True, lower.labels, upper.labels if upper else ())


def _holds(stretch: Stretch, place: Root) -> bool:
    """Return whether a place lies in a stretch."""
    value = from_root(place)
    if value in (stretch.lower, stretch.upper):
        return stretch.includes_lower if value == stretch.lower else stretch.includes_upper
    return stretch.lower < value < stretch.upper


def _check_degrees(sheets: Sheets) -> None:
    """Refuse a curve of too high a degree.

    At a cut, an equilibrium's degree over the rationals can reach twice the product below.
    """
    in_s, in_t = map(int, sheets.curve.degrees())
    if in_s * in_t**2 > MAX_DEGREES:
        raise InputError(
            f"the equilibria's equation has degree {in_s} in {sheets.symbol} and {in_t} in the "
            f"unknown; regions allow the first times the square of the second up to {MAX_DEGREES}"
        )


def _graph(curve: fmpq_mpoly, function: Quotient) -> list[fmpq_mpoly]:
    """Return the curves that a function's value, as t, traces along a curve."""
    equation, top, bottom = (
        part.project_to_context(_WITH_VALUE)
        for part in (curve, function.numerator, function.denominator)
    )
    traced = resultant(equation, bottom * _WITH_VALUE.gen(2) - top, "t").compose(S, T, T)
    return [factor for factor in irreducible_factors(traced) if factor.degrees()[1] > 0]
