"""The names in which a condition on a box is written."""

from __future__ import annotations

from operator import truediv

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.boxes.cells import Point, value_at
from exact.algebra.numbers.rationals import to_flint, to_fraction
from exact.algebra.quotient import Quotient
from exact.algebra.systems.elimination import substituted
from exact.analysis.theorems.conjecture import Conjecture
from exact.syntax.tree import Product


class Coordinates:
    """The names of a box's sides, but with shares in place of the parts that make them.

    At fixed shares the box has the part t of what is left, and a reader wants the share y.
    """

    def __init__(self, conjecture: Conjecture) -> None:
        ring = fmpq_mpoly_ctx.get(("v", len(conjecture.box) + len(conjecture.problem.unknowns)))
        self.names, self._ring = list(conjecture.box), ring
        self._scales: list[tuple[int, fmpq_mpoly]] = []
        values = conjecture.parameters(dict(zip(self.names, ring.gens(), strict=False)))
        for share, formula in conjecture.problem.abbreviations.items():
            if isinstance(formula, Product) and formula.factors[-1].text in self.names:
                axis = self.names.index(formula.factors[-1].text)
                left = formula.factors[0].evaluate(values, to_flint, truediv)
                self.names[axis], values[share] = share, ring.gen(axis)
                self._scales.append((axis, ring.constant(1) * left))
            elif formula.names <= values.keys():
                values[share] = formula.evaluate(values, to_flint, truediv)

    def from_box(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Return a polynomial in these names with the same zeros as one in the box's."""
        for axis, left in self._scales:
            whole, share = Quotient(polynomial, left**0), Quotient(self._ring.gen(axis), left)
            polynomial = substituted(whole, self._ring.names()[axis], share).reduced().numerator
        return polynomial

    def to_box(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        for axis, left in reversed(self._scales):
            images = (x * left if n == axis else x for n, x in enumerate(self._ring.gens()))
            polynomial = polynomial.compose(*images)
        return polynomial

    def of_point(self, point: Point) -> Point:
        images = map(self.to_box, self._ring.gens()[: len(point)])
        return tuple(to_fraction(value_at(each, point)) for each in images)
