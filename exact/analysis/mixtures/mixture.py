"""The equations of a population of two strategies (docs/theory/model.md, definitions 8 and 9)."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Quotient, divisors_of
from exact.algebra.ranges import ExactPoint, Inequality, sign_at
from exact.algebra.systems.components import Component
from exact.algebra.systems.hurwitz import Matrix, hurwitz_functions, stability_from_signs
from exact.analysis.sites import jacobian_of, payoff_slopes, unchanged
from exact.analysis.systems import domain
from exact.model.game import COOPERATION, Game
from exact.model.parameters import RATIO

# The variable that is the first strategy's share.
SHARE = "s"


class Mixture(ABC):
    """Two strategies at an equilibrium of reputations, in terms of some point or curve.

    A share `q` follows the first of the `rules`. The `bounds` must not be negative, nor the
    `divisors` 0, and b/c must exceed `min_ratio`.
    """

    rules: tuple[str, str]
    q: Quotient
    bounds: Sequence[Quotient] = ()
    divisors: Sequence[Quotient] = ()
    min_ratio = Fraction(1)
    # The paper's Self, which is reported apart from the third rules.
    self_rule: str | None = None

    @property
    @abstractmethod
    def reputations(self) -> Mapping[str, Quotient]:
        """The unknowns other than the share, by name."""

    @property
    @abstractmethod
    def cooperation(self) -> Quotient | None: ...

    @property
    @abstractmethod
    def third_rules(self) -> Sequence[str]: ...

    @property
    @abstractmethod
    def balance(self) -> Inequality:
        """The condition π1 > π2."""

    @property
    @abstractmethod
    def jacobian(self) -> Matrix:
        """The derivative of the reputations' flow, at a fixed share."""

    @property
    @abstractmethod
    def restoring(self) -> Inequality:
        """The condition d(π1 − π2)/dq < 0 as reputations follow. It needs a regular Jacobian."""

    @abstractmethod
    def repels(self, mutant: str) -> Inequality:
        """Return the condition under which the first rule earns more than a rare mutant."""

    @abstractmethod
    def name(self, rule: str) -> str: ...

    @property
    def distribution(self) -> Mapping[str, Quotient]:
        """The share of each reputation, if the model names them."""
        return {}

    @cached_property
    def ratio(self) -> Quotient:
        """The b/c at which π1 = π2."""
        return self.balance.threshold.reduced()

    @cached_property
    def excess(self) -> Quotient:
        """How far that b/c lies above the least that there is."""
        return self.ratio - to_flint(self.min_ratio)

    def at_balance(self, inequality: Inequality) -> Quotient:
        """Return by how much an inequality holds at the b/c that makes π1 = π2."""
        label, slope, offset = inequality
        return Inequality(label, slope.reduced(), offset.reduced()).margin(self.ratio).reduced()

    @cached_property
    def hurwitz(self) -> list[Quotient]:
        """The functions that are all positive just where the Jacobian shows attraction."""
        return hurwitz_functions(self.jacobian)

    @property
    def determinant(self) -> Quotient:
        """The function that is 0 where equilibria of reputations meet: det(−Jacobian)."""
        return self.hurwitz[len(self.reputations) - 1] if self.reputations else Quotient(1)

    @property
    def damping(self) -> Quotient:
        """The function that is 0 where two eigenvalues add up to 0, as they do if imaginary."""
        count = len(self.reputations)
        return Quotient(1) if count < 2 else self.hurwitz[0 if count == 2 else -1]

    def attracts(self, point: ExactPoint) -> bool | None:
        """Return whether the reputations attract, or None if the Jacobian does not decide it."""
        return stability_from_signs(sign_at(point, each) for each in self.hurwitz)


class GameMixture(Mixture):
    """Two strategies of any game, as functions of the share and the reputations.

    `restricted` gives the same functions in terms of a point or a curve.
    """

    def __init__(self, game: Game, rules: tuple[str, str]) -> None:
        self.rules, self.min_ratio = rules, game.min_ratio
        self._problem = problem = game.rest_points(rules)
        names = (SHARE, *(f"u{index}" for index in range(1, len(problem.unknowns))))
        self._variables = fmpq_mpoly_ctx.get(names).gens()
        # Payoffs are linear in b/c, so they are known from two values of it.
        self._at_zero, self._at_one = (
            problem.kernel({**game.elements(), RATIO: fmpq(ratio)})(self._variables)
            for ratio in (0, 1)
        )
        self.domain = domain(problem, self._at_zero, self._variables)
        self._restrict: Callable[[Quotient], Quotient] = unchanged
        self._is_nonzero: Callable[[fmpq_mpoly], object] = bool
        self.q = Quotient(self._variables[0])
        self._unrestricted = {*vars(self), "_unrestricted"}

    def restricted(
        self, restrict: Callable[[Quotient], Quotient], is_nonzero: Callable[[fmpq_mpoly], object]
    ) -> GameMixture:
        other = copy(self)
        for name in vars(self).keys() - self._unrestricted:  # What was cached is in other terms.
            delattr(other, name)
        other._restrict, other._is_nonzero, other.q = restrict, is_nonzero, restrict(self.q)
        return other

    def equilibria(self, share_is_free: bool) -> Iterator[Component]:
        """Yield where the reputations rest, with the share as a parameter or as an unknown."""
        sides = zip(self._variables, self._problem.unknowns, strict=True)
        box = {str(x): (to_flint(lower), to_flint(upper)) for x, (_, lower, upper) in sides}
        if share_is_free:
            del box[SHARE]
        flow = self._at_one.flow
        everywhere = Component(box, self._variables[0] ** 0)
        for defined in everywhere.where_nonzero(divisors_of(*flow)):
            yield from defined.where_zero([rate.numerator for rate in flow[1:]])

    @cached_property
    def bounds(self) -> Sequence[Quotient]:  # type: ignore[override]
        return list(map(self._restrict, self.domain[2:]))  # The first two are those of the share.

    @cached_property
    def divisors(self) -> Sequence[Quotient]:  # type: ignore[override]
        contests = map(self._at_one.contest, self.third_rules)
        functions = [*self._at_one.flow, *(each.offset for each in contests)]
        restricted = (self._restrict(Quotient(each)) for each in divisors_of(*functions))
        return [each for each in restricted if self._is_nonzero(each.numerator)]

    @cached_property
    def reputations(self) -> Mapping[str, Quotient]:
        pairs = zip(self._problem.unknowns[1:], self._variables[1:], strict=True)
        return {unknown.name: self._restrict(Quotient(variable)) for unknown, variable in pairs}

    @cached_property
    def cooperation(self) -> Quotient | None:
        if all(each.name != COOPERATION.name for each in self._problem.quantities):
            return None
        function = self._at_one.quantity(COOPERATION.name)
        return self._restrict(function) if self._has_value(function) else None

    @property
    def third_rules(self) -> Sequence[str]:
        return self._problem.mutants

    @cached_property
    def balance(self) -> Inequality:
        return Inequality(self.rules[1], *map(self._restrict, self._gap))

    @cached_property
    def jacobian(self) -> Matrix:
        return [row[1:] for row in self._slopes]

    @cached_property
    def restoring(self) -> Inequality:
        def slope(function: Quotient) -> Quotient:
            # Neither part of the gap is 0 on its own, so this needs the whole quotient rule.
            top, bottom = (
                part + 0 * self._variables[0] for part in (function.numerator, function.denominator)
            )
            row = [
                self._restrict(
                    Quotient(top.derivative(x) * bottom - top * bottom.derivative(x), bottom**2)
                )
                for x in map(str, self._variables)
            ]
            return payoff_slopes(self._problem, [row, *self._slopes])[0][0]

        return Inequality("drift", *(-slope(part) for part in self._gap))

    def repels(self, mutant: str) -> Inequality:
        at_zero, at_one = (state.contest(mutant).offset for state in (self._at_zero, self._at_one))
        if not self._has_value(at_one):  # A mutant whose payoff has no value is never repelled.
            return Inequality(mutant, Quotient(0), Quotient(1))
        return Inequality(
            mutant, self._restrict((at_zero - at_one).reduced()), self._restrict(at_zero)
        )

    def name(self, rule: str) -> str:
        return self._problem.mutant_name(rule)

    @property
    def _gap(self) -> tuple[Quotient, Quotient]:
        """The benefit and the cost in π1 − π2."""
        at_zero, at_one = self._at_zero.flow[0], self._at_one.flow[0]
        return (at_one - at_zero).reduced(), -at_zero

    @cached_property
    def _slopes(self) -> Matrix:
        """The derivatives of the reputations' flow by the share and by the reputations."""
        rows = jacobian_of(self._at_zero.flow[1:], self._variables)
        return [list(map(self._restrict, row)) for row in rows]

    def _has_value(self, function: Quotient) -> bool:
        divisors = (self._restrict(Quotient(each)) for each in divisors_of(function))
        return all(self._is_nonzero(each.numerator) for each in divisors)
