"""A share that is pinned to one value, at which the leading benefit and cost both vanish.

Any b/c can balance the payoffs there, and only the share's higher terms depend on it. So these
series have b/c for their parameter: they live on a line whose coordinate s is c/b.
"""

from __future__ import annotations

from functools import cached_property

from exact.algebra.curves.arcs import PlaneCurve
from exact.algebra.curves.plane import PlanePoint
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.polynomials import S, in_plane
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import sign_at
from exact.algebra.series.truncated import in_space
from exact.analysis.ladder.mixture import LadderMixture
from exact.analysis.ladder.shares.charts import LINE, SINGULAR, LimitChart, Truncation
from exact.analysis.ladder.shares.conditions import Conditions
from exact.errors import UndecidedError


class PinnedChart(LimitChart):
    """`drift` is the leading term of d(π1 − π2)/dq over b, at a point of the curve `around`.

    Where it is not zero, the implicit function theorem gives the share that balances the payoffs.
    """

    def __init__(self, around: Conditions, point: PlanePoint) -> None:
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
        """Each term cancels what the earlier ones leave of π1 − π2."""
        while (known := len(self._share)) <= power:
            so_far = LimitChart(self.path, self.curve, self.error_free, self.small, self._share[1:])
            left = so_far.leading(_imbalance, self.around.power + known)
            self._share.append((-left / self.drift).reduced())
        return self._share[power]

    def _truncation(self, order: int) -> Truncation:
        self.share_term(order - 1)
        return super()._truncation(order)


class PinnedConditions(Conditions):
    chart: PinnedChart

    @cached_property
    def correction(self) -> Quotient:
        return self.chart.share_term(1)

    def restoring(self) -> Quotient:
        return -self.chart.drift

    def fail_at(self, point: PlanePoint) -> bool:
        """Where the drift vanishes the series do not hold, and exclude nothing."""
        return sign_at(point, self.chart.drift) != 0 and super().fail_at(point)

    def _benefit_of(self, mixture: LadderMixture) -> Quotient:
        """Only the quotient of cost and benefit counts, and here it is the given b/c."""
        return Quotient(S if mixture is self.chart.error_free else in_space(S))

    def _cost_of(self, mixture: LadderMixture) -> Quotient:
        return Quotient(1)


def _imbalance(mixture: LadderMixture) -> Quotient:
    """(π1 − π2)/b."""
    return mixture.balance.slope - mixture.balance.offset * in_space(S)
