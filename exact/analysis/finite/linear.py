"""A quick route to reputations whose flow is linear, as it often is when they are public.

The formulas are worked out once, with the shares as variables. Each composition then costs one
small linear system. Whatever is out of the ordinary is left to the general route.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import Root
from exact.algebra.quotient import Element, Quotient, divisors_of
from exact.algebra.systems.hurwitz import has_stable_spectrum
from exact.model.problem import Problem

# The signs of constants can be taken at any point.
_ANYWHERE = Root.of_rational(fmpq(0))


class LinearReputations:
    """A problem at fixed shares, with these `shares` left open, and the quantities to report."""

    def __init__(
        self,
        problem: Problem,
        constants: Mapping[str, Element],
        shares: Sequence[str],
        names: Iterable[str],
    ) -> None:
        count = len(problem.unknowns)
        ring = fmpq_mpoly_ctx.get(("v", count + len(shares)))
        variables = ring.gens()
        kernel = problem.kernel({**constants, **dict(zip(shares, variables[count:], strict=True))})
        state, one = kernel(variables[:count]), ring.constant(1)

        def parts(function: Quotient) -> tuple[Element, Element]:
            return one * function.numerator, one * function.denominator

        self._flow = list(map(parts, state.flow))
        self._is_linear = all(sum(m[:count]) < 2 for top, _ in self._flow for m in top.monoms())
        if self._is_linear:
            quantities = {name: state.quantity(name) for name in names}
            divisors = divisors_of(*state.flow, *state.bounds, *quantities.values())
            self._divisors = list({str(each): one * each for each in divisors}.values())
            self._slopes = [[top.derivative(at) for at in range(count)] for top, _ in self._flow]
            self._quantities = {name: parts(each) for name, each in quantities.items()}
            self._bounds = list(map(parts, state.bounds))
            self._ranges = [(to_flint(u.lower), to_flint(u.upper)) for u in problem.unknowns]

    def at(self, shares: Sequence[fmpq]) -> dict[str, fmpq] | None:
        """Return the quantities at the only equilibrium if it attracts, and otherwise None."""
        if not self._is_linear:
            return None
        origin = [fmpq(0)] * len(self._flow) + list(shares)
        slopes = [[slope(*origin) for slope in row] for row in self._slopes]
        if not (matrix := fmpq_mat(slopes)).det():
            return None
        unknowns = matrix.solve(fmpq_mat([[-top(*origin)] for top, _ in self._flow])).entries()
        point = [*unknowns, *shares]
        is_inside = (
            all(divisor(*point) for divisor in self._divisors)
            and all(low <= x <= high for x, (low, high) in zip(unknowns, self._ranges, strict=True))
            and all(top(*point) * bottom(*point) >= 0 for top, bottom in self._bounds)
        )
        if not is_inside:
            return None
        scales = [bottom(*point) for _, bottom in self._flow]
        rows = zip(slopes, scales, strict=True)
        if not has_stable_spectrum([[Quotient(x / s) for x in row] for row, s in rows], _ANYWHERE):
            return None
        return {name: top(*point) / low(*point) for name, (top, low) in self._quantities.items()}
