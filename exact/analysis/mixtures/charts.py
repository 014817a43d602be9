"""The equilibria of reputations in a mixture, for every share at once, as plane curves."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeVar

from exact.algebra.curves.arcs import Arc, PlaneCurve
from exact.algebra.curves.plane import PlanePoint
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import sign_at
from exact.analysis.mixtures.mixture import Mixture

SURFACE = "the equilibria fill a whole surface"

AnyMixture = TypeVar("AnyMixture", bound=Mixture, covariant=True)


@dataclass(frozen=True)
class Chart(Generic[AnyMixture]):
    """One irreducible curve of equilibria, on which the share and reputations are rational.

    Each of `mixtures` has its own formula for q. They agree along the curve, but where one is
    0/0 another may not be. The other formulas have no pole except where one of `pivots` is 0.
    """

    curve: PlaneCurve
    mixtures: tuple[AnyMixture, ...]
    pivots: tuple[Element, ...] = ()
    # The residents' advantage over each mutant, for the games that share this chart.
    margins: dict[Hashable, Quotient] = field(default_factory=dict, compare=False)

    @property
    def mixture(self) -> AnyMixture:
        return self.mixtures[0]

    @cached_property
    def bounds(self) -> list[Quotient]:
        """The mixture's bounds, except those that are 0 all along the curve."""
        return [each for each in self.mixture.bounds if not self.curve.contains(each.numerator)]

    @cached_property
    def mixed_arcs(self) -> list[Arc]:
        """The parts on which 0 < q < 1 and the reputations are inside their ranges."""
        curve, q = self.curve, self.mixture.q
        if curve.contains(q.numerator) or curve.contains((1 - q).numerator):
            return []
        arcs = curve.arcs()
        for pole in (q.denominator, *self.pivots):
            arcs = curve.split(arcs, pole)
        for bound in (q, 1 - q, *self.bounds):
            arcs = curve.where_positive(arcs, bound)
        return arcs

    @cached_property
    def balanced_arcs(self) -> list[Arc]:
        """The mixed parts on which the two rules earn the same at one b/c, which exceeds 1."""
        curve, mixture = self.curve, self.mixture
        if curve.contains(mixture.balance.slope.numerator):
            return []
        if curve.contains((excess := mixture.excess).numerator):
            return []
        return curve.where_positive(curve.split(self.mixed_arcs, excess.denominator), excess)

    @cached_property
    def level_points(self) -> list[PlanePoint]:
        """The only points at which the two rules can earn the same whatever b/c is."""
        _, benefit, cost = self.mixture.balance
        return self.curve.zeros(cost.numerator, benefit.numerator)

    @cached_property
    def drift(self) -> Quotient:
        """Positive where the share restores itself, at the b/c that balances the two rules."""
        return self.mixture.at_balance(self.mixture.restoring)

    def around(self, point: PlanePoint) -> AnyMixture | None:
        """Return formulas whose q has no pole at the point, if it fixes a q with 0 < q < 1."""
        for mixture in self.mixtures:
            if point.sign(mixture.q.denominator) != 0:
                return mixture if sign_at(point, mixture.q * (1 - mixture.q)) > 0 else None
        return None

    def solutions(
        self, equation: Callable[[Mixture], Quotient]
    ) -> Iterator[tuple[AnyMixture, PlanePoint]]:
        """Yield the mixed points at which a function is 0, unless it is on the whole curve."""
        numerator = equation(self.mixture).numerator
        for point in [] if self.curve.contains(numerator) else self.curve.zeros(numerator):
            if (mixture := self.around(point)) and sign_at(point, equation(mixture)) == 0:
                yield mixture, point
