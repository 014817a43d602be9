"""Where on one curve of error-free equilibria a mixture can be stable for all small errors.

Leading terms decide the whole curve but for finitely many points: those where one of them is
zero, and those where the series fail. Each such point is excluded, or left with one b/c at which
the question is open, or searched as a pinned share, or called undecided.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial

import sympy
from flint import fmpq_mpoly

from exact.algebra.curves.arcs import ArcChain, join
from exact.algebra.curves.plane import PlanePoint
from exact.algebra.curves.space import composed, relation
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.polynomials import S, T
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Range, sign_at
from exact.algebra.series.puiseux import Term
from exact.algebra.symbolic import solutions_for_t, to_expression
from exact.analysis.ladder.mixture import LadderMixture
from exact.analysis.ladder.shares.charts import SINGULAR, LimitChart
from exact.analysis.ladder.shares.conditions import (
    DRIFTS,
    LimitConditions,
    PinnedChart,
    PinnedConditions,
    Requirement,
)
from exact.analysis.ladder.shares.results import IsolatedShare, LimitShare
from exact.analysis.mixtures.branches import Chart
from exact.errors import UndecidedError
from exact.model.ladder.paths import ErrorPath

# A stable part of a curve of error-free equilibria, and the share along it as a formula in b/c.


RATIO, SHARE = sympy.symbols("r q", positive=True)


@dataclass(frozen=True, eq=False)
class StablePart:
    """Every leading term of `conditions` is positive along `path`, so b/c is monotonic on it."""

    conditions: LimitConditions
    path: ArcChain

    @cached_property
    def stable(self) -> Range:
        curve, ratio = self.conditions.curve, self.conditions.ratio
        low, high = self._ends
        is_bounded = curve.limit_sign(high, ratio) is not None
        return Range(curve.limit(low, ratio), curve.limit(high, ratio) if is_bounded else None)

    def describe(self, ratio: Fraction | None) -> LimitShare:
        """Return the result, with the terms at one b/c in its range if that is given."""
        conditions, curve = self.conditions, self.conditions.curve
        mixture, (low, high) = conditions.chart.error_free, self._ends
        equation = relation(curve, conditions.ratio, mixture.q)
        share, cooperation = self._formula(mixture.q, equation), mixture.population.cooperation
        return LimitShare(
            rules=mixture.rules,
            norm=mixture.game.norm,
            path=conditions.chart.path,
            share=share,
            correction=None if share is None else self._formula(conditions.correction),
            equation=to_expression(equation, [RATIO, SHARE]),
            terms=() if ratio is None else self._terms(ratio),
            stable=self.stable,
            ends=(curve.limit(low, mixture.q), curve.limit(high, mixture.q)),
            cooperation=(curve.limit(low, cooperation), curve.limit(high, cooperation)),
            attracting=mixture.attracts(self.path.arcs[0].sample),
        )

    def holds(self, share: IsolatedShare) -> bool:
        """Return whether it is the part's own.

        At one b/c, only one mixture tends to a point of it.
        """
        if share.ratio not in self.stable:
            return False
        point, mixture = self._point(share.ratio.as_fraction()), self.conditions.chart.error_free
        limits = [self.conditions.curve.limit(point, f) for f in (mixture.q, mixture.x, mixture.y)]
        return limits == [share.terms[0].coefficient, *share.phi]

    @cached_property
    def _ends(self) -> list[PlanePoint]:
        """The two ends, by rising b/c."""
        curve, ratio = self.conditions.curve, self.conditions.ratio
        finite = [end for end in self.path.ends if curve.limit_sign(end, ratio) is not None]
        finite.sort(key=lambda end: curve.limit(end, ratio))
        return [*finite, *(end for end in self.path.ends if end not in finite)]

    def _point(self, ratio: Fraction) -> PlanePoint:
        curve, excess = self.conditions.curve, self.conditions.ratio - to_flint(ratio)
        return next(
            point
            for arc in curve.split(self.path.arcs, excess.numerator)
            for point in arc.ends
            if point not in self.path.ends and curve.limit_sign(point, excess) == 0
        )

    def _terms(self, ratio: Fraction) -> tuple[Term, ...]:
        curve, point = self.conditions.curve, self._point(ratio)
        parts = self.conditions.chart.error_free.q, self.conditions.correction
        return tuple(
            Term(Fraction(power), curve.limit(point, part))
            for power, part in enumerate(parts)
            if curve.limit_sign(point, part) != 0
        )

    def _formula(self, function: Quotient, equation: fmpq_mpoly | None = None) -> sympy.Expr | None:
        """Return a function as a formula in b/c. `equation` ties the two, if it is known."""
        curve, ratio = self.conditions.curve, self.conditions.ratio
        for formula, side in solutions_for_t(equation or relation(curve, ratio, function), RATIO):
            # At finitely many points both formulas agree, and no sample may be one of those.
            applies = composed(side, ratio, function)
            if sign_at(curve.split(self.path.arcs[:1], applies.numerator)[0].sample, applies) > 0:
                return formula
        return None


# Where on one curve of error-free equilibria a mixture can be stable for all small errors.


_EDGES = S * (1 - S) * T * (1 - T)


@dataclass
class Outcome:
    """What the leading terms say of one place.

    `failure` removed the last stable arc. It does not speak for the b/c in `open_ratios`, nor for
    the shares in `pinned`, which have outcomes of their own. A `doubt` may hide anything.
    """

    place: str
    parts: list[StablePart] = field(default_factory=list)
    failure: str | None = None
    open_ratios: list[Algebraic] = field(default_factory=list)
    pinned: list[Algebraic] = field(default_factory=list)
    doubt: str | None = None


def search(path: ErrorPath, chart: Chart[LadderMixture]) -> list[Outcome]:
    """Return the curve's outcome, and then that of each share that is pinned to a point of it."""
    conditions = LimitConditions(LimitChart.regular(path, chart.curve, chart.mixture))

    def near(point: PlanePoint) -> LimitConditions | None:
        if (mixture := chart.around(point)) is None:
            return None
        regular = LimitChart.regular(path, chart.curve, mixture, point)
        is_same = mixture is chart.mixture and regular.small == conditions.chart.small
        return conditions if is_same else LimitConditions(regular)

    return _ShareSearch(conditions, _place(chart), near).run()


def _place(chart: Chart[LadderMixture]) -> str:
    curve, phi = chart.curve, (chart.mixture.x, chart.mixture.y)
    if not (arcs := curve.arcs()) or not all(map(curve.is_constant, phi)):
        return "where Phi varies with q"
    x, y = (curve.limit(arcs[0].sample, part) for part in phi)
    return f"where Phi tends to ({x}, {y})"


class _ShareSearch:
    """Narrows the arcs by one condition after another, and then examines the special points.

    `near` gives the conditions that hold at a point, and None if 0 < q < 1 fails there.
    """

    def __init__(
        self,
        conditions: LimitConditions,
        place: str,
        near: Callable[[PlanePoint], LimitConditions | None],
    ) -> None:
        self.conditions, self.curve, self.near = conditions, conditions.curve, near
        self.chart, self.outcome = conditions.chart, Outcome(place)
        self.arcs = self.curve.arcs()
        self._applied: list[Quotient] = []

    def run(self) -> list[Outcome]:
        outcomes = [self.outcome]
        try:
            self._narrow()
            for point in self._special_points():
                outcomes += self._examine(point)
        except UndecidedError as error:
            self.outcome.doubt = str(error)
        return outcomes

    def _narrow(self) -> None:
        share, doubts = self.chart.error_free.q, []
        self._keep_positive(share * (1 - share))
        for failure, condition in self._requirements() if self.arcs else ():
            try:
                self._applied.append(condition())
            except UndecidedError as error:
                doubts.append(error)  # A later condition may yet leave nothing to doubt.
                continue
            self._keep_positive(self._applied[-1])
            if not self.arcs:
                self.outcome.failure = failure
                return
        if self.arcs:
            if doubts or self.chart.small != "eps":
                raise doubts[0] if doubts else UndecidedError(SINGULAR)
            self.outcome.parts = [StablePart(self.conditions, path) for path in self._paths()]

    def _requirements(self) -> Iterator[Requirement]:
        conditions, nowhere = self.conditions, partial(Quotient, 0)
        with suppress(UndecidedError):  # Then `restoring` meets the same doubt, and it is noted.
            if self.curve.contains(conditions.benefit.numerator):
                yield "the b/c that makes the payoffs equal is not bounded", nowhere
            yield "no fixed b/c > 1 makes the payoffs equal", lambda: conditions.ratio - 1
            if self.curve.is_constant(conditions.ratio):
                constant = self.curve.limit(self.arcs[0].sample, conditions.ratio)
                self.outcome.open_ratios.append(constant)
                yield f"the payoffs are equal only near b/c = {constant}", nowhere
        yield DRIFTS, conditions.restoring
        yield from conditions.no_invader()
        yield from conditions.existence()

    def _keep_positive(self, function: Quotient) -> None:
        if self.curve.contains(function.numerator):
            self.arcs = []
        pieces = self.curve.split(self.arcs, function.denominator)
        self.arcs = self.curve.where_positive(pieces, function)

    def _paths(self) -> list[ArcChain]:
        mixture = self.chart.error_free
        for function in (mixture.determinant, mixture.damping):
            self.arcs = self.curve.split(self.arcs, function.numerator)
        strict = [mixture.q * (1 - mixture.q), *self._applied, mixture.determinant]

        def is_regular(point: PlanePoint) -> bool:
            sign = partial(self.curve.limit_sign, point)
            starts_to_spiral = sign(mixture.determinant) == 1 and sign(mixture.damping) == 0
            return all(map(sign, strict)) and not starts_to_spiral

        return join(self.arcs, is_regular)

    def _special_points(self) -> list[PlanePoint]:
        """Return those inside the square, but for the ones that a stable part passes through."""
        conditions, curve = self.conditions, self.curve
        functions = [*self._applied, Quotient(self.chart.error_free.q.denominator)]
        if self.chart.small:
            functions += [self.chart.pivot, self.chart.leading_error()]
        points = curve.singular_points()
        for function in functions:
            points += [] if curve.contains(function.numerator) else curve.zeros(function.numerator)
        with suppress(UndecidedError):  # Then no condition that needs the payoffs was applied.
            points += curve.zeros(conditions.benefit.numerator, conditions.cost.numerator)
        paths = [part.path for part in self.outcome.parts]
        passed = {
            end for path in paths for arc in path.arcs for end in arc.ends if end not in path.ends
        }
        return [
            point
            for point in dict.fromkeys(points)
            if point not in passed and point.sign(_EDGES) != 0
        ]

    def _examine(self, point: PlanePoint) -> list[Outcome]:
        """Note the b/c that the point leaves open, or search the share that is pinned to it."""
        conditions = self.near(point)
        if conditions is None or conditions.fail_at(point):
            return []
        if self.curve.limit_sign(point, conditions.benefit) == 0:
            return self._pinned(conditions, point)
        # A range is open, and claims nothing at its ends. Those at rational points are settled.
        is_end = any(point in part.path.ends for part in self.outcome.parts)
        if not is_end or (point.s.is_rational and point.t.is_rational):
            self.outcome.open_ratios.append(self.curve.limit(point, conditions.ratio))
        return []

    def _pinned(self, around: LimitConditions, point: PlanePoint) -> list[Outcome]:
        mixture = around.chart.error_free
        q, x, y = (self.curve.limit(point, part) for part in (mixture.q, mixture.x, mixture.y))
        self.outcome.pinned.append(q)
        place = f"where Phi tends to ({x}, {y}) and q to {q}"
        try:
            conditions = PinnedConditions(PinnedChart(around, point))
        except UndecidedError as error:
            return [Outcome(place, doubt=str(error))]
        return _ShareSearch(conditions, place, lambda _: conditions).run()
