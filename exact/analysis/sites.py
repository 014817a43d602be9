"""What can be decided about an equilibrium from signs alone, wherever those come from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from flint import fmpq_mpoly, fmpq_poly

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Guarded, Quotient, divisors_of, dot
from exact.algebra.ranges import ExactPoint, Inequality, Window, above, sign_at, solve_inequalities
from exact.algebra.systems.hurwitz import Matrix, determinant, has_stable_spectrum
from exact.model.problem import Problem, State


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
        """The flow, as a function of the unknowns."""
        return self.state.flow

    def sign(self, function: Quotient) -> int:
        return sign_at(self.point, self.restrict(function))

    def defines(self, *functions: Quotient) -> bool:
        return all(self.sign(Quotient(divisor)) for divisor in divisors_of(*functions))

    def function(self, quantity: str) -> Quotient | None:
        """Return a quantity in the point's terms, or None if it divides by 0 here."""
        function = self.state.quantity(quantity)
        return self.restrict(function) if self.defines(function) else None

    def contest(self, mutant: str) -> Inequality | None:
        """Return a contest in the point's terms, or None if a payoff divides by 0 here."""
        if mutant not in self._contests:
            label, benefit, cost = self.state.contest(mutant)
            is_defined = not isinstance(benefit, Guarded) or self.defines(benefit, cost)
            restricted = Inequality(label, self.restrict(benefit), self.restrict(cost))
            self._contests[mutant] = restricted if is_defined else None
        return self._contests[mutant]

    def condition(self, mutant: str) -> Inequality:
        """Return the condition that a mutant is repelled. One with no payoff never is."""
        return self.contest(mutant) or Inequality(mutant, Quotient(0), Quotient(0))

    @cached_property
    def window(self) -> Window | None:
        """The b/c at which every mutant is repelled."""
        conditions = map(self.condition, self.problem.mutants)
        return solve_inequalities(conditions, self.point, above(self.problem.min_ratio))

    @property
    def obstacles(self) -> list[str]:
        """The mutant that no b/c repels, or the two that conflict, if there is no window."""
        window = every_ratio = above(self.problem.min_ratio)
        for condition in map(self.condition, likeliest_invaders(self.problem)):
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
        """Whether the flow attracts, at fixed shares. None if the linearisation does not decide."""
        if self.problem.is_on_a_line:
            return self._attracts_on_a_line()
        return has_stable_spectrum(of_reputations(self.problem, self.jacobian), self.point)

    @cached_property
    def restoring(self) -> bool | None:
        """Whether the shares restore themselves as reputations follow. None if undecided."""
        if not self.problem.free_shares:
            return True
        if not sign_at(self.point, determinant(of_reputations(self.problem, self.jacobian))):
            return None
        shares = [self.restrict(Quotient(each)) for each in self.unknowns]
        return has_stable_spectrum(of_shares(self.problem, self.jacobian, shares), self.point)

    @cached_property
    def leads(self) -> dict[str, int]:
        """The sign of the residents' payoff minus each mutant's, if b/c is not left open.

        A mutant whose payoff has no value counts as earning more.
        """
        contests = ((mutant, self.contest(mutant)) for mutant in self.problem.mutants)
        return {name: -sign_at(self.point, each.offset) if each else -1 for name, each in contests}

    @property
    def invaders(self) -> tuple[str, ...]:
        """The mutants that earn at least as much as the residents, if b/c is not left open."""
        return tuple(mutant for mutant, lead in self.leads.items() if lead <= 0)

    @property
    def is_stable_rest_point(self) -> bool | None:
        """Whether it attracts, restores its shares and has no invader. None if undecided."""
        if self.invaders or False in (self.attracting, self.restoring):
            return False
        return self.attracting and self.restoring

    def verdict(self, name: str) -> bool | None:
        """Return the answer to one of the problem's `verdicts`, or None if it is undecided."""
        return self.restoring if name == "restoring" else self.is_stable_rest_point

    @cached_property
    def jacobian(self) -> list[list[Quotient]]:
        """The derivatives of the flow by the unknowns, in the point's terms."""
        return [list(map(self.restrict, row)) for row in jacobian_of(self.flow, self.unknowns)]

    def _attracts_on_a_line(self) -> bool:
        """Return whether the flow points here from each side in range, even at a multiple root."""
        (rate,), (x,), (unknown,) = self.flow, self.unknowns, self.problem.unknowns
        slope, order = _derivative(rate.numerator, x), 1
        while not (after := self.sign(Quotient(slope, rate.denominator))):
            slope, order = _derivative(slope, x), order + 1
        if order % 2:
            return after < 0
        only_side = unknown.lower if after < 0 else unknown.upper
        return not self.sign(Quotient(x - to_flint(only_side)))


def likeliest_invaders(problem: Problem) -> Sequence[str]:
    """Return the mutants, with those first that most often invade if the problem knows them."""
    return screening.order if (screening := problem.screening) else problem.mutants


def jacobian_of(flow: Sequence[Quotient], unknowns: Sequence[Element]) -> list[list[Quotient]]:
    """Return the derivatives of a flow at its zeros, where the quotient rule has only one term."""
    return [
        [Quotient(_derivative(rate.numerator, unknown), rate.denominator) for unknown in unknowns]
        for rate in flow
    ]


def of_reputations(problem: Problem, jacobian: Matrix) -> Matrix:
    """Return the part of a problem's Jacobian that holds the shares fixed."""
    return [row[problem.free_shares :] for row in jacobian[problem.free_shares :]]


def payoff_slopes(problem: Problem, jacobian: Matrix) -> Matrix:
    """Return how each difference in payoffs responds to each share, as reputations follow.

    This is a Schur complement, so it needs the reputations' part to be regular.
    """
    free = range(problem.free_shares)
    own, scale = range(len(free), len(jacobian)), determinant(of_reputations(problem, jacobian))

    def slope(row: int, column: int) -> Quotient:
        bordered = [[jacobian[i][j] for j in (column, *own)] for i in (row, *own)]
        return (determinant(bordered) / scale).reduced()

    return [[slope(row, column) for column in free] for row in free]


def of_shares(problem: Problem, jacobian: Matrix, unknowns: Sequence[Quotient]) -> Matrix:
    """Return the Jacobian of the replicator equation at a rest point, as reputations follow."""
    slopes, shares = payoff_slopes(problem, jacobian), unknowns[: problem.free_shares]
    if len(shares) == 1:
        return slopes  # The factor x(1 − x) that is left out is positive.
    means = [dot(shares, column) for column in zip(*slopes, strict=True)]
    return [
        [(share * (slope - mean)).reduced() for slope, mean in zip(row, means, strict=True)]
        for share, row in zip(shares, slopes, strict=True)
    ]


def _derivative(polynomial: Element, unknown: Element) -> Element:
    if isinstance(polynomial, fmpq_mpoly):
        return polynomial.derivative(str(unknown))
    return fmpq_poly(polynomial).derivative() if isinstance(unknown, fmpq_poly) else 0
