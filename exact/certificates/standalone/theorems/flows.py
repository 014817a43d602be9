"""Conditions on a flow at its zeros: that one is an equilibrium, attracts, or persists."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import prod

from ...checker import require
from ..arithmetic.functions import Function
from ..arithmetic.matrices import determinant
from ..arithmetic.multivariate import Multivariate
from ..arithmetic.zeros import Domain
from ..models.system import System
from .boxes import restricted
from .logic import Condition, both, defined, either, every, has, some


class Flow:
    """`stated` has each rate again, as a numerator and a denominator. That is checked here."""

    def __init__(self, system: System, stated: Sequence[tuple[Multivariate, Multivariate]]) -> None:
        self.system, self.equations = system, [top for top, _ in stated]
        self.bottoms = [Function(bottom) for _, bottom in stated]
        for rate, (top, bottom) in zip(system.flow, stated, strict=True):
            allowed = prod(rate.divisors, start=rate.denominator)
            is_same = top * rate.denominator == bottom * rate.numerator
            require(
                is_same and allowed.divided_by(bottom) is not None, "an equation is not the flow's"
            )
        self.bounds, self.axes = list(map(Function, system.bounds)), range(len(stated))
        self.admissible = both(defined(*system.flow), every(self.bounds, lambda b: has(b, ">=")))

    def attracting(self) -> Condition:
        if len(self.axes) == 1:
            return some(range(1, self.equations[0].degree + 1), self._attracts_at_order)
        functions = self._hurwitz_functions()
        is_stable, is_not = (
            every(functions, lambda f: has(f, ">")),
            some(functions, lambda f: has(f, "<")),
        )
        return lambda knowledge, truth: (is_stable if truth else is_not)(knowledge, True)

    def regular(self) -> Condition:
        """If each zero meets this on a convex set, the number of equilibria is constant there.

        Each then moves continuously and cannot leave the domain. One may lie on a side all over
        which its own equation is 0, for it stays on that side.
        """
        sides = [
            self._distance(axis, end)
            for axis, ends in enumerate(self.system.unknowns.values())
            for end in ends
            if restricted(self.equations[axis], self._only(axis, end))
        ]
        rows = [[f.derivative(axis) for axis in self.axes] for f in self.equations]
        jacobian = Function(determinant(rows, self.equations[0].constant(1)))
        return either(
            some(self.bounds, lambda bound: has(bound, "<")),
            both(
                defined(*self.system.flow),
                every(self.bounds, lambda bound: has(bound, ">")),
                every([*sides, jacobian], lambda function: has(function, "!=")),
            ),
        )

    def count(self, values: Sequence[Fraction | None]) -> int:
        """The equilibria at these values of the other variables."""

        def fixed(polynomial: Multivariate) -> Multivariate:
            return restricted(polynomial, values).resized(len(self.axes))

        divisors = [fixed(divisor) for rate in self.system.flow for divisor in rate.divisors]
        bounds = list(map(fixed, self.system.bounds))
        domain = Domain(list(self.system.unknowns.values()), bounds, divisors)
        return len(list(domain.zeros([[fixed(equation)] for equation in self.equations])))

    def _only(self, axis: int, value: Fraction) -> list[Fraction | None]:
        return [value if each == axis else None for each in range(self.equations[0].size)]

    def _distance(self, axis: int, end: Fraction) -> Function:
        variable = Multivariate.variables(self.equations[0].size)[axis]
        return Function(variable - variable.constant(end))

    def _attracts_at_order(self, order: int) -> Condition:
        """This is the first derivative that is not 0, and the flow points here from each side."""
        slopes = [self.equations[0]]
        for _ in range(order):
            slopes.append(slopes[-1].derivative(0))
        is_flat = every(slopes[1:-1], lambda slope: has(Function(slope), "="))
        falls, rises = (has(Function(slopes[-1]) / self.bottoms[0], sign) for sign in "<>")
        (ends,) = self.system.unknowns.values()
        at_lower, at_upper = (has(self._distance(0, end), "=") for end in ends)
        return both(
            is_flat, falls if order % 2 else either(both(falls, at_lower), both(rises, at_upper))
        )

    def _hurwitz_functions(self) -> list[Function]:
        """The characteristic polynomial's coefficients, and its Hurwitz minors."""
        size, one = len(self.axes), self.bottoms[0].constant(1)
        minus = [
            [-Function(top.derivative(axis)) / bottom for axis in self.axes]
            for top, bottom in zip(self.equations, self.bottoms, strict=True)
        ]
        coefficients = {0: one}
        for order in range(1, size + 1):
            chosen = combinations(self.axes, order)
            minors = (determinant([[minus[i][j] for j in c] for i in c], one) for c in chosen)
            coefficients[order] = sum(minors, one - one)
        rows = [[coefficients.get(2 * j + 1 - i, one - one) for j in self.axes] for i in self.axes]
        return [*coefficients.values(), *(determinant(rows[:n], one) for n in range(2, size))]
