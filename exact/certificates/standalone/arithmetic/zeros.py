"""Every real solution of as many equations as unknowns, in a bounded domain."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import ceil, floor, prod

from ...checker import FalseError, InfiniteError, Polynomial, limit, roots_around
from .ideals import Ideal
from .matrices import determinant
from .multivariate import Box, Multivariate
from .points import Point

MAX_CASES, MAX_BEZOUT = 1000, 64


class Domain:
    """The points of a closed box at which no bound is negative and no divisor is 0."""

    def __init__(
        self, box: Box, bounds: Sequence[Multivariate], divisors: Sequence[Multivariate]
    ) -> None:
        self.box, self.size, self.divisors = box, len(box), divisors
        self.variables = Multivariate.variables(self.size)
        self.sides = [each for each in bounds if each]
        for x, (lower, upper) in zip(self.variables, box, strict=True):
            self.sides += [x - x.constant(lower), x.constant(upper) - x]

    def zeros(self, products: Sequence[Sequence[Multivariate]]) -> Iterator[Point]:
        """Each point, once, at which every product of factors is 0.

        A point belongs to the case that takes from each product the first factor to vanish.
        """
        products = self._possible(products)
        for case in product(*(range(len(factors)) for factors in products)):
            chosen = list(zip(products, case, strict=True))
            equations = [factors[index] for factors, index in chosen]
            earlier = [each for factors, index in chosen for each in factors[:index]]
            for point in self._candidates(equations):
                if self._solves(point, equations) and all(map(point.sign_of, earlier)):
                    yield point

    def _possible(self, products: Sequence[Sequence[Multivariate]]) -> list[list[Multivariate]]:
        """The factors that may vanish in the domain. Refuses too many, or too high a degree."""
        possible = [list(filter(self._may_vanish, factors)) for factors in products]
        limit(prod(map(len, possible)), MAX_CASES, "the number of ways to choose factors")
        highest = (max([1, *(each.degree for each in factors)]) for factors in possible)
        limit(prod(highest), MAX_BEZOUT, "the product of the equations' degrees")
        return possible

    def _may_vanish(self, polynomial: Multivariate) -> bool:
        lower, upper = polynomial.enclosure(self.box)
        return lower <= 0 <= upper and all(d.divided_by(polynomial) is None for d in self.divisors)

    def _solves(self, point: Point, equations: Sequence[Multivariate]) -> bool:
        return (
            self._is_within_sides(point)
            and all(map(point.sign_of, self.divisors))
            and not any(map(point.sign_of, equations))
        )

    def _is_within_sides(self, point: Point) -> bool:
        return all(point.sign_of(side) >= 0 for side in self.sides)

    def _candidates(self, equations: Sequence[Multivariate]) -> list[Point]:
        """Distinct points, among which is every solution in the domain."""
        ideal = Ideal(self.size, equations)
        if not all(map(self._may_vanish, ideal.basis)):
            return []
        if ideal.is_finite:
            return self._points(ideal)
        if self.divisors:
            # A further variable, the inverse of the divisors, rules out the points where one is 0.
            size = self.size + 1
            inverse = Multivariate.variables(size)[-1]
            unit = prod((each.resized(size) for each in self.divisors), start=inverse)
            wider = [unit - unit.constant(1), *(each.resized(size) for each in ideal.basis)]
            if (defined := Ideal(size, wider)).is_finite:
                return self._points(defined)
        for curve in (ideal.basis, list(filter(None, dict.fromkeys(equations)))):
            for axis in range(self.size) if len(curve) == self.size - 1 else ():
                if (points := self._on_curve(curve, axis, equations)) is not None:
                    return points
        raise InfiniteError(
            "the flow has infinitely many complex zeros, and the checker cannot tell "
            "that only finitely many lie in the domain"
        )

    def _points(self, ideal: Ideal) -> list[Point]:
        form, polynomial, images = ideal.parametrisation()
        if ideal.size == self.size:
            lower, upper = form.enclosure(self.box)
        else:  # The further variable has no range, so take Cauchy's bound on all roots.
            upper = 1 + Fraction(max(map(abs, polynomial.terms)), abs(polynomial.terms[-1]))
            lower = -upper
        roots = roots_around(polynomial, floor(lower), ceil(upper))
        return [Point(root, images[: self.size], ideal) for root in roots]

    def _on_curve(
        self, curve: Sequence[Multivariate], axis: int, equations: Sequence[Multivariate]
    ) -> list[Point] | None:
        """The points of a curve that has no arc in the domain. None if this axis does not tell.

        Call a point special if it is on a side, or if the implicit function theorem does not
        give the other unknowns from the one on this axis. Any other point within the sides is on
        an arc that runs along the axis from one special point to another. So if no slice between
        special points meets the curve within the sides, there are only special points.
        """
        x = self.variables[axis]
        slopes = [[each.derivative(i) for i in range(self.size) if i != axis] for each in curve]
        edges = [determinant(slopes, x.constant(1)), *self.sides]
        special = [Ideal(self.size, [*curve, edge]) for edge in edges]
        if not all(ideal.is_finite for ideal in special):
            return None
        cuts = prod((ideal.eliminant(axis) for ideal in special), start=Polynomial([1]))
        cuts.check_weight()
        lower, upper = self.box[axis]
        for root in roots_around(cuts, floor(lower), ceil(upper)):
            after = Fraction(root.upper, root.scale)  # Between this root and the next.
            if not (cut := Ideal(self.size, [*curve, x - x.constant(after)])).is_finite:
                return None
            if met := list(filter(self._is_within_sides, self._points(cut))):
                if any(self._solves(point, equations) for point in met):
                    raise FalseError("the equilibria form a continuum, so no list holds them all")
                return None
        return [
            point
            for index, ideal in enumerate(special)
            for point in self._points(ideal)
            if all(map(point.sign_of, edges[:index]))
        ]
