"""A stable part of a curve of error-free equilibria, and the share along it as a formula in b/c."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import sympy
from flint import fmpq_mpoly

from exact.algebra.curves.arcs import ArcChain
from exact.algebra.curves.implicit import composed, relation
from exact.algebra.curves.plane import PlanePoint
from exact.algebra.formulas import solutions_for_t
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Range, sign_at
from exact.algebra.series.puiseux import Term
from exact.algebra.symbolic import to_expression
from exact.analysis.ladder.shares.conditions import Conditions
from exact.analysis.ladder.shares.results import IsolatedShare, LimitShare

RATIO, SHARE = sympy.symbols("r q", positive=True)


@dataclass(frozen=True, eq=False)
class StablePart:
    """Every leading term of `conditions` is positive along `path`, so b/c is monotonic on it."""

    conditions: Conditions
    path: ArcChain

    @cached_property
    def stable(self) -> Range:
        curve, ratio = self.conditions.curve, self.conditions.ratio
        low, high = self._ends
        is_bounded = curve.limit_sign(high, ratio) is not None
        return Range(curve.limit(low, ratio), curve.limit(high, ratio) if is_bounded else None)

    def describe(self, ratio: Fraction | None) -> LimitShare:
        """With the terms at one b/c in its range, if that is given."""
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
        """Whether it is the part's own. At one b/c, only one mixture tends to a point of it."""
        if share.ratio not in self.stable:
            return False
        point, mixture = self._point(share.ratio.as_fraction()), self.conditions.chart.error_free
        limits = [self.conditions.curve.limit(point, f) for f in (mixture.q, mixture.x, mixture.y)]
        return limits == [share.terms[0].coefficient, *share.phi]

    @cached_property
    def _ends(self) -> list[PlanePoint]:
        """By rising b/c."""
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
        """`equation` ties the function to b/c, if that is known already."""
        curve, ratio = self.conditions.curve, self.conditions.ratio
        for formula, side in solutions_for_t(equation or relation(curve, ratio, function), RATIO):
            # At finitely many points both formulas agree, and no sample may be one of those.
            applies = composed(side, ratio, function)
            if sign_at(curve.split(self.path.arcs[:1], applies.numerator)[0].sample, applies) > 0:
                return formula
        return None
