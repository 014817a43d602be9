"""The leading term of each condition for stability, as a function on a curve.

A condition holds for all small ε where its leading term is positive, and fails where that is
negative. Where the term is zero it decides nothing, and the search must look at that point alone.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial

from exact.algebra.curves.arcs import PlaneCurve
from exact.algebra.curves.plane import PlanePoint
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.polynomials import S, in_plane
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import sign_at
from exact.algebra.series.puiseux import in_space
from exact.analysis.ladder.mixture import LadderMixture
from exact.analysis.ladder.shares.charts import (
    LINE,
    SINGULAR,
    Function,
    LimitChart,
    Truncation,
    response,
)
from exact.errors import UndecidedError
from exact.model.notation import rule_name

DRIFTS = "the share drifts away"

# What it means if a condition fails, and how to work out its leading term.
Requirement = tuple[str, Callable[[], Quotient]]


class LimitConditions:
    """Around a curve of error-free equilibria, on which the payoffs fix b/c at each point."""

    def __init__(self, chart: LimitChart) -> None:
        self.chart, self.curve = chart, chart.curve
        self._margins: dict[str, tuple[int, Quotient]] = {}

    @cached_property
    def power(self) -> int:
        """The order of π1 − π2."""
        name = "the difference between the payoffs"
        return self.chart.first_power(name, self._benefit_of, self._cost_of)

    @cached_property
    def benefit(self) -> Quotient:
        """The benefit in π1 − π2 = ε ** power · (b · benefit − c · cost), to leading order."""
        return self.chart.leading(self._benefit_of, self.power)

    @cached_property
    def cost(self) -> Quotient:
        return self.chart.leading(self._cost_of, self.power)

    @cached_property
    def ratio(self) -> Quotient:
        """The limit of the balancing b/c. It says nothing where benefit and cost both vanish."""
        return (self.cost / self.benefit).reduced()

    @cached_property
    def correction(self) -> Quotient:
        """The move of the share with ε that undoes the move of the balancing b/c."""
        if self.power == 0:
            return response(self.chart.path, self.chart.error_free)
        parts = self._cost_of, self._benefit_of
        cost, benefit = (self.chart.following(part, self.power) for part in parts)
        return ((benefit - cost) * self.ratio / self.chart.by_q(self.ratio)).reduced()

    def restoring(self) -> Quotient:
        if self.chart.small is None:
            raise UndecidedError(SINGULAR)
        return self.benefit * self.chart.by_q(self.ratio)

    def margin(self, mutant: str) -> tuple[int, Quotient]:
        """Return the residents' advantage at the balancing b/c: its order, and that coefficient."""

        def times_benefit(mixture: LadderMixture) -> Quotient:
            _, slope, offset = mixture.population.repels(mutant)
            return slope * self._cost_of(mixture) - offset * self._benefit_of(mixture)

        if mutant not in self._margins:
            power = self.chart.first_power(f"the advantage over {rule_name(mutant)}", times_benefit)
            coefficient = self.chart.leading(times_benefit, power) / self.benefit
            self._margins[mutant] = power - self.power, coefficient.reduced()
        return self._margins[mutant]

    def no_invader(self) -> Iterator[Requirement]:
        for rule in self.chart.error_free.third_rules:
            yield f"{rule_name(rule)} invades", partial(self._advantage, rule)

    def existence(self) -> Iterator[Requirement]:
        """Yield the conditions that ε is positive, and that each Φ is a chance."""
        failure = "errors remove the equilibrium"
        for inside in (lambda m: m.x * (1 - m.x), lambda m: m.y * (1 - m.y)):
            yield failure, partial(self._inside, inside)
        if self.chart.small in ("x", "y"):
            yield failure, self.chart.leading_error

    def fail_at(self, point: PlanePoint) -> bool:
        """Return whether no stable mixture can tend to this point, at which the chart must hold."""
        sign = partial(self.curve.limit_sign, point)
        requirements = list(self.existence())
        if sign(self.benefit) != 0:
            if sign(self.ratio - 1) != 1:
                return True
            requirements += self.no_invader()
            if self.chart.follows_q_at(point):
                requirements.append((DRIFTS, self.restoring))
        elif sign(self.cost) != 0:
            return True
        for _, condition in requirements:
            with suppress(UndecidedError):  # What is not known excludes nothing.
                if sign(condition()) == -1:
                    return True
        return False

    def _advantage(self, mutant: str) -> Quotient:
        return self.margin(mutant)[1]

    def _inside(self, function: Function) -> Quotient:
        return self.chart.leading(function, self.chart.first_power("Phi (1 - Phi)", function))

    def _benefit_of(self, mixture: LadderMixture) -> Quotient:
        return mixture.balance.slope

    def _cost_of(self, mixture: LadderMixture) -> Quotient:
        return mixture.balance.offset


# A share that is pinned to one value, at which the leading benefit and cost both vanish.
#
# Any b/c can balance the payoffs there, and only the share's higher terms depend on it. So these
# series have b/c for their parameter: they live on a line whose coordinate s is c/b.


class PinnedChart(LimitChart):
    """`drift` is the leading term of d(π1 − π2)/dq over b, at a point of the curve `around`.

    Where it is not zero, the implicit function theorem gives the share that balances the payoffs.
    """

    def __init__(self, around: LimitConditions, point: PlanePoint) -> None:
        def at_point(function: Quotient) -> Quotient:
            value = around.curve.limit(point, function)
            if value.degree > 1:
                raise UndecidedError("any b/c can balance the payoffs, at an irrational point")
            return Quotient(in_plane(to_flint(value.as_fraction())))

        if not around.chart.follows_q_at(point):
            raise UndecidedError(SINGULAR)
        free, by_q = around.chart.error_free, around.chart.by_q
        pinned = LadderMixture(free.game, free.rules, *map(at_point, (free.x, free.y, free.q)))
        super().__init__(around.chart.path, PlaneCurve(LINE), pinned, around.chart.small)
        self.around = around
        self.drift = at_point(by_q(around.benefit)) - at_point(by_q(around.cost)) * S
        if self.drift.numerator == 0:
            raise UndecidedError("any b/c can balance the payoffs, to first order in the share")

    def share_term(self, power: int) -> Quotient:
        """Return each term cancels what the earlier ones leave of π1 − π2."""
        while (known := len(self._share)) <= power:
            so_far = LimitChart(self.path, self.curve, self.error_free, self.small, self._share[1:])
            left = so_far.leading(_imbalance, self.around.power + known)
            self._share.append((-left / self.drift).reduced())
        return self._share[power]

    def _truncation(self, order: int) -> Truncation:
        self.share_term(order - 1)
        return super()._truncation(order)


class PinnedConditions(LimitConditions):
    chart: PinnedChart

    @cached_property
    def correction(self) -> Quotient:
        return self.chart.share_term(1)

    def restoring(self) -> Quotient:
        return -self.chart.drift

    def fail_at(self, point: PlanePoint) -> bool:
        """Return where the drift vanishes the series do not hold, and exclude nothing."""
        return sign_at(point, self.chart.drift) != 0 and super().fail_at(point)

    def _benefit_of(self, mixture: LadderMixture) -> Quotient:
        """Return a benefit whose quotient with the cost is the given b/c. Only that counts."""
        return Quotient(S if mixture is self.chart.error_free else in_space(S))

    def _cost_of(self, mixture: LadderMixture) -> Quotient:
        return Quotient(1)


def _imbalance(mixture: LadderMixture) -> Quotient:
    """Return (π1 − π2)/b."""
    return mixture.balance.slope - mixture.balance.offset * in_space(S)
