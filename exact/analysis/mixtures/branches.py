"""The stable arcs of one curve of equilibria (docs/how-to/mixtures.md)."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from typing import Generic, TypeVar

from exact.algebra.curves.arcs import Arc, ArcChain, PlaneCurve, join
from exact.algebra.curves.plane import PlanePoint
from exact.algebra.numbers.number import Algebraic
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import Range, sign_at
from exact.analysis.mixtures.mixture import Mixture
from exact.analysis.mixtures.points import Labels, degeneracy
from exact.analysis.mixtures.results import Branch, Degeneracy, DegeneracyKind, End, EndReason

# The equilibria of reputations in a mixture, for every share at once, as plane curves.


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
        """A function that is positive where the share restores itself, at the balancing b/c."""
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


# The stable arcs of one curve of equilibria (docs/how-to/mixtures.md).


class BranchSearch:
    """Narrows a curve by one condition after another, the cheapest first."""

    def __init__(self, chart: Chart[Mixture], labels: Labels, excused: Collection[str]) -> None:
        self.chart, self.curve, self.mixture = chart, chart.curve, chart.mixture
        self.labels = labels
        self.mutants = [rule for rule in self.mixture.third_rules if rule not in excused]
        self._obstacle = cache(self._find_obstacle)

    def run(self) -> Iterator[Branch | Degeneracy]:
        if not self.chart.mixed_arcs:
            return
        _, benefit, cost = self.mixture.balance
        if self.curve.contains(benefit.numerator) and self.curve.contains(cost.numerator):
            yield self._degeneracy("tie", "the two rules earn the same at every share and b/c")
            return
        yield from self._single_shares()
        yield from self._stable_parts(self.chart.balanced_arcs)

    def _single_shares(self) -> Iterator[Degeneracy]:
        """Yield the shares that are stable for a range of b/c, if the chart can show them all."""
        return iter(())

    def _margin(self, mutant: str) -> Quotient:
        """Return the residents' advantage at the b/c that balances the two rules."""
        if mutant not in self.chart.margins:
            self.chart.margins[mutant] = self.mixture.at_balance(self.mixture.repels(mutant))
        return self.chart.margins[mutant]

    def _branches(self, path: ArcChain) -> Iterator[Branch]:
        yield self._branch(path)

    def _stable_parts(self, arcs: list[Arc]) -> Iterator[Branch | Degeneracy]:
        arcs, tied = self._uninvaded(arcs)
        if not arcs:
            return
        if self.curve.contains(self.mixture.determinant.numerator):
            yield self._degeneracy("continuum", "the reputations have no isolated equilibrium")
            return
        if self.curve.contains(self.chart.drift.numerator):
            yield self._degeneracy("tie", "the two rules earn the same at every share, at one b/c")
            return
        arcs = self.curve.split(arcs, self.mixture.determinant.numerator)
        arcs = self.curve.where_positive(arcs, self.chart.drift)
        if arcs and tied:
            names = ", ".join(map(self.mixture.name, tied))
            yield self._degeneracy("tie", f"a third rule ({names}) ties along a whole arc")
            return
        if not self.curve.contains(self.mixture.damping.numerator):
            arcs = self.curve.split(arcs, self.mixture.damping.numerator)
        for path in join(arcs, lambda point: self._obstacle(point) is None):
            yield from self._branches(path)

    def _uninvaded(self, arcs: list[Arc]) -> tuple[list[Arc], list[str]]:
        """Return the pieces on which no third rule earns more, and the rules that always tie."""
        waiting, tied = list(self.mutants), []
        while arcs and waiting:
            rule = self._likeliest_invader(waiting, arcs[0].sample)
            waiting.remove(rule)
            if self.curve.contains(self._margin(rule).numerator):
                tied.append(rule)
            else:
                arcs = self.curve.where_positive(arcs, self._margin(rule))
        return arcs, sorted(tied)

    def _likeliest_invader(self, rules: Sequence[str], point: PlanePoint) -> str:
        """Return the rule to try next. This guess only orders the exact work."""
        return rules[0]

    def _find_obstacle(self, point: PlanePoint) -> EndReason | None:
        """Return why an arc of stable mixtures cannot pass through this point of its closure."""
        sign, mixture = partial(self.curve.limit_sign, point), self.mixture
        if sign(mixture.q) == 0 or sign(1 - mixture.q) == 0:
            return "pure"
        if not all(map(sign, mixture.divisors)):
            return "undefined"
        if not all(map(sign, self.chart.bounds)):
            return "boundary"
        if sign(mixture.excess) is None:
            return "pole"
        if sign(mixture.excess) == 0:
            return "ratio-one"
        if sign(mixture.determinant) == 0:
            return "fold"
        if self._breaking_even(point):
            return "invasion"
        if sign(self.chart.drift) == 0:
            return "turn"
        if sign(mixture.damping) != 0 or self.curve.contains(mixture.damping.numerator):
            return None
        return None if -1 in map(sign, mixture.hurwitz) else "hopf"

    def _breaking_even(self, point: PlanePoint) -> tuple[str, ...]:
        sign = partial(self.curve.limit_sign, point)
        return tuple(rule for rule in self.mutants if sign(self._margin(rule)) == 0)

    def _branch(self, path: ArcChain) -> Branch:
        mixture, sample = self.mixture, path.arcs[0].sample
        low, high = sorted(map(self._end, path.ends), key=lambda end: end.q)
        return Branch(
            rules=mixture.rules,
            norm=self.labels.get("norm"),
            parameters=self.labels["parameters"],
            attracting=mixture.attracts(sample),
            ends=(low, high),
            cooperation=self._extremes(path, mixture.cooperation),
            stable=(_between(low.ratio, high.ratio),),
            stable_with_self=self._repelling(mixture.self_rule, path.arcs)
            if mixture.self_rule
            else (),
        )

    def _extremes(
        self, path: ArcChain, function: Quotient | None
    ) -> tuple[Algebraic, Algebraic] | None:
        """Return the least and greatest value along a path, unless the function has a pole."""
        if function is None:
            return None
        with suppress(ZeroDivisionError):
            return self.curve.extremes(path, function.reduced())
        return None

    def _end(self, point: PlanePoint) -> End:
        mixture, value = self.mixture, partial(self.curve.limit, point)
        reason = self._obstacle(point)
        assert reason is not None, "arcs are joined wherever there is no obstacle"
        return End(
            q=value(mixture.q),
            ratio=self._ratio(point),
            cooperation=mixture.cooperation and self._limit(point, mixture.cooperation),
            phi=tuple(map(value, mixture.reputations.values())),
            reason=reason,
            mutants=self._breaking_even(point) if reason == "invasion" else (),
        )

    def _ratio(self, point: PlanePoint) -> Algebraic | None:
        return self._limit(point, self.mixture.ratio)

    def _limit(self, point: PlanePoint, function: Quotient) -> Algebraic | None:
        formula = self.curve.continued(function, point)
        return None if formula is None else point.value(formula)

    def _repelling(self, mutant: str, arcs: Sequence[Arc]) -> tuple[Range, ...]:
        margin = self._margin(mutant)
        if self.curve.contains(margin.numerator):
            return ()
        paths = join(
            self.curve.where_positive(arcs, margin),
            lambda point: self.curve.limit_sign(point, margin) != 0,
        )
        ranges = (_between(*map(self._ratio, path.ends)) for path in paths)
        return tuple(sorted(ranges, key=lambda window: window.lower))

    def _degeneracy(self, kind: DegeneracyKind, reason: str) -> Degeneracy:
        return degeneracy(self.mixture.rules, self.labels, kind, reason)


def _between(*ratios: Algebraic | None) -> Range:
    lower, *upper = sorted(ratio for ratio in ratios if ratio is not None)
    return Range(lower, upper[0] if upper else None)
