"""The equilibria of a problem while one parameter varies: sheets of a curve in the (s, t) plane.

s is the parameter. On each sheet the unknowns are rational functions of s and t, with t from 0 to
1. At finitely many s there are other equilibria, which `exceptions` finds.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from math import prod

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import UNIT_INTERVAL, root_count_bound
from exact.algebra.polynomials import PLANE, S, T, in_plane, univariate
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import ExactPoint, sign_at
from exact.algebra.systems.components import Component, components
from exact.algebra.systems.zeros import ComponentPoint, has_arc, off_the_arcs, zeros
from exact.analysis.sites import Site
from exact.analysis.systems import domain, flow_vanishes
from exact.errors import UndecidedError
from exact.model.problem import Problem


class Sheet:
    def __init__(self, component: Component, bounds: list[Quotient]) -> None:
        self._component = component
        self.equation = self._flat(*component.equations)
        self._nonzero = [each for each in map(self._flat, component.nonzero) if _may_vanish(each)]
        self._bounds = list(map(self.restrict, bounds))

    def restrict(self, function: Quotient) -> Quotient:
        """Return a function of the parameter and the unknowns, as one of s and t."""
        function = self._component.restrict(function)
        return Quotient(self._flat(function.numerator), self._flat(function.denominator))

    def admits(self, point: ExactPoint) -> bool:
        """Return whether a point of the sheet with 0 ≤ t ≤ 1 is an equilibrium in the domain."""
        is_valid = all(map(point.sign, self._nonzero))
        return is_valid and all(sign_at(point, bound) >= 0 for bound in self._bounds)

    def _flat(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        ((name, (lower, upper)),) = self._component.box.items()
        ring = polynomial.context()
        if ring is PLANE and (lower, upper) == UNIT_INTERVAL:
            return polynomial
        images = {"s": S, name: lower + (upper - lower) * T}
        return polynomial.compose(*(in_plane(images.get(each, 0)) for each in ring.names()))


class Sheets:
    """`span` holds the ends of the open interval in which the problem's one symbol varies."""

    def __init__(self, problem: Problem, span: tuple[Fraction, Fraction]) -> None:
        self.problem, (self.symbol,) = problem, problem.symbols
        others = (f"u{index}" for index in range(1, len(problem.unknowns)))
        self.parameter, *self.unknowns = fmpq_mpoly_ctx.get(("s", "t", *others)).gens()
        self.state = problem.bound({self.symbol: self.parameter})(self.unknowns)
        self._span = to_flint(span[0]), to_flint(span[1])
        self._bounds = domain(problem, self.state, self.unknowns)
        pieces = list(self._isolated(flow_vanishes(problem, self.state, self.unknowns)))
        self._special = [piece for piece in pieces if piece.is_special]
        # The range of t is that of the unknown, if there is only one.
        bounds = self._bounds if self.unknowns[1:] else list(self.state.bounds)
        self.sheets = [Sheet(piece, bounds) for piece in pieces if not piece.is_special]

    @cached_property
    def curve(self) -> fmpq_mpoly:
        equations = {str(sheet.equation): sheet.equation for sheet in self.sheets}
        return prod(equations.values(), start=PLANE.constant(1))

    def sites(self, point: ExactPoint) -> Iterator[Site]:
        """Yield the equilibria that a point of the curve with 0 ≤ t ≤ 1 stands for, if any."""
        for sheet in self.sheets:
            is_on_it = sheet.equation == self.curve or not point.sign(sheet.equation)
            if is_on_it and sheet.admits(point):
                yield Site(self.problem, self.state, self.unknowns, point, sheet.restrict)

    def exceptions(self) -> Iterator[ComponentPoint]:
        """Yield the equilibria that lie on no sheet.

        Their functions have the parameter in them too.
        """
        return self._zeros(self._special)

    def _isolated(self, pieces: Iterable[Component], *, sift: bool = False) -> Iterator[Component]:
        """Yield the same real points, in pieces that are special or have finitely many for each s.

        A complex curve may have only isolated real points, as x² + y² = 0 has. Most sheets of what
        is left of such a curve have no real point, so there we `sift` them out.
        """
        for piece in components(pieces):
            if piece.is_special or not (piece.dimension or sift):
                yield piece
            elif not has_arc(piece.with_unknown("s", self._span), self._bounds):
                yield from self._isolated(off_the_arcs(piece, self._bounds), sift=True)
            elif piece.dimension:
                raise UndecidedError(
                    f"the equilibria are not isolated while {self.symbol} varies; "
                    "`exact solve` gives them at one value"
                )
            else:
                yield piece

    def _zeros(self, pieces: list[Component]) -> Iterator[ComponentPoint]:
        sides = self.parameter - self._span[0], self._span[1] - self.parameter
        inside = (
            part
            for piece in pieces
            for part in piece.with_unknown("s", self._span).where_nonzero(sides)
        )
        return zeros(inside, [*self._bounds, *map(Quotient, sides)], singular=True)


def _may_vanish(polynomial: fmpq_mpoly) -> bool:
    has_parameter = polynomial.degrees()[0] > 0
    return has_parameter or root_count_bound(univariate(polynomial).numer(), *UNIT_INTERVAL) > 0
