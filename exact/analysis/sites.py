"""What can be decided about an equilibrium from signs alone, wherever those come from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from flint import fmpq_mpoly, fmpq_poly

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import ExactPoint, Inequality, Window, above, sign_at, solve_inequalities
from exact.algebra.systems.hurwitz import has_stable_spectrum
from exact.model.problem import Guarded, Problem, State, divisors_of


def unchanged(function: Quotient) -> Quotient:
    return function


class Site:
    """An equilibrium: at given parameters, or for all small ε, or all along an interval of ε.

    `state` has the equations in the variables `unknowns`, and `restrict` turns a function of those
    into one whose sign `point` knows.
    """

    def __init__(
        self,
        problem: Problem,
        state: State,
        unknowns: Sequence[Element],
        point: ExactPoint,
        restrict: Callable[[Quotient], Quotient] = unchanged,
    ) -> None:
        self.problem, self.state, self.unknowns = problem, state, unknowns
        self.point, self.restrict = point, restrict
        self._contests: dict[str, Inequality | None] = {}

    @property
    def flow(self) -> Sequence[Quotient]:
        """As a function of the unknowns."""
        return self.state.flow

    def sign(self, function: Quotient) -> int:
        return sign_at(self.point, self.restrict(function))

    def defines(self, *functions: Quotient) -> bool:
        return all(self.sign(Quotient(divisor)) for divisor in divisors_of(*functions))

    def function(self, quantity: str) -> Quotient | None:
        """A quantity in the point's terms, or None if it divides by 0 here."""
        function = self.state.quantity(quantity)
        return self.restrict(function) if self.defines(function) else None

    def contest(self, mutant: str) -> Inequality | None:
        """In the point's terms, or None if a payoff divides by 0 here."""
        if mutant not in self._contests:
            label, benefit, cost = self.state.contest(mutant)
            is_defined = not isinstance(benefit, Guarded) or self.defines(benefit, cost)
            restricted = Inequality(label, self.restrict(benefit), self.restrict(cost))
            self._contests[mutant] = restricted if is_defined else None
        return self._contests[mutant]

    def condition(self, mutant: str) -> Inequality:
        """When the mutant is repelled. One whose payoff has no value never is."""
        return self.contest(mutant) or Inequality(mutant, Quotient(0), Quotient(0))

    @cached_property
    def window(self) -> Window | None:
        """The b/c at which every mutant is repelled."""
        conditions = map(self.condition, self.problem.mutants)
        return solve_inequalities(conditions, self.point, above(self.problem.min_ratio))

    @property
    def obstacles(self) -> list[str]:
        """Why there is no window: one mutant that no b/c repels, or two that conflict."""
        window = every_ratio = above(self.problem.min_ratio)
        for condition in map(self.condition, self.problem.likeliest_invaders):
            narrower = solve_inequalities([condition], self.point, window)
            if narrower is None:
                if solve_inequalities([condition], self.point, every_ratio) is None:
                    return [condition.label]
                higher = solve_inequalities([condition], self.point, window._replace(upper=None))
                opposed = window.upper if higher and window.upper else window.lower
                return [opposed.labels[0], condition.label]
            window = narrower
        return []

    @cached_property
    def attracting(self) -> bool | None:
        """Under the flow. With several unknowns, None if the linearisation does not decide."""
        if len(self.unknowns) == 1:
            return self._attracts_on_a_line()
        return has_stable_spectrum(self.jacobian, self.point)

    @property
    def jacobian(self) -> list[list[Quotient]]:
        """In the point's terms. Each numerator is 0 here, which spares the quotient rule."""
        return [
            [
                self.restrict(Quotient(_derivative(rate.numerator, unknown), rate.denominator))
                for unknown in self.unknowns
            ]
            for rate in self.flow
        ]

    def _attracts_on_a_line(self) -> bool:
        """Whether the flow points here from each side within the range, even at a multiple root."""
        (rate,), (x,), (unknown,) = self.flow, self.unknowns, self.problem.unknowns
        slope, order = _derivative(rate.numerator, x), 1
        while not (after := self.sign(Quotient(slope, rate.denominator))):
            slope, order = _derivative(slope, x), order + 1
        if order % 2:
            return after < 0
        only_side = unknown.lower if after < 0 else unknown.upper
        return not self.sign(Quotient(x - to_flint(only_side)))


def _derivative(polynomial: Element, unknown: Element) -> Element:
    if isinstance(polynomial, fmpq_mpoly):
        return polynomial.derivative(str(unknown))
    return fmpq_poly(polynomial).derivative() if isinstance(unknown, fmpq_poly) else 0
