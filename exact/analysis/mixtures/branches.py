"""The stable arcs of one curve of equilibria (docs/how-to/mixtures.md)."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import cache, partial

from exact.algebra.curves.arcs import Arc, ArcChain, join
from exact.algebra.curves.plane import PlanePoint
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.precision import working_precision
from exact.algebra.numbers.roots import FIRST_PRECISION
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Range
from exact.analysis.mixtures.charts import Chart
from exact.analysis.mixtures.mirrors import mirror_branch
from exact.analysis.mixtures.points import always_balanced, stable_ratios
from exact.analysis.mixtures.results import Branch, Degeneracy, DegeneracyKind, End, EndReason
from exact.model.ladder.game import SecondOrderGame
from exact.model.ladder.mixture import Mixture
from exact.model.ladder.options import Parameters
from exact.model.notation import mirror_rule, rule_name, self_rule


class BranchSearch:
    """Narrows a curve by one condition after another, the cheapest first.

    The chart may come from any game that assesses the two rules as `game` does. `with_images`
    adds the mirror image of each arc, which is right only if the dynamics is symmetric.
    """

    def __init__(
        self,
        chart: Chart,
        game: SecondOrderGame,
        parameters: Parameters,
        excused: Collection[str],
        with_images: bool = False,
    ) -> None:
        self.chart, self.curve, self.mixture = chart, chart.curve, chart.mixture
        self.game, self.parameters, self.with_images = game, parameters, with_images
        self.mutants = [rule for rule in self.mixture.third_rules if rule not in excused]
        self._margin = cache(partial(chart.margin, game))
        self._obstacle = cache(self._find_obstacle)

    def run(self) -> Iterator[Branch | Degeneracy]:
        if not self.chart.mixed_arcs:
            return
        _, benefit, cost = self.mixture.balance
        if self.curve.contains(benefit.numerator) and self.curve.contains(cost.numerator):
            yield self._degeneracy("tie", "the two rules earn the same at every share and b/c")
            return
        yield from self._continua_of_ratios()
        yield from self._stable_parts(self.chart.balanced_arcs)

    def _continua_of_ratios(self) -> Iterator[Degeneracy]:
        """Single shares at which the two rules earn the same whatever b/c is."""
        for point in self.chart.level_points:
            mixture = self.chart.around(point)
            if not mixture or not always_balanced(mixture, point):
                continue
            repelled = map(mixture.population.under(self.game).repels, self.mutants)
            if window := stable_ratios(mixture, point, repelled):
                share, ratios = point.value(mixture.q), window.evaluate(point.value)
                yield self._degeneracy("continuum", f"q = {share} is stable for all of {ratios}")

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
            names = ", ".join(map(rule_name, tied))
            yield self._degeneracy("tie", f"a third rule ({names}) ties along a whole arc")
            return
        if not self.curve.contains(self.mixture.trace.numerator):
            arcs = self.curve.split(arcs, self.mixture.trace.numerator)
        for path in join(arcs, lambda point: self._obstacle(point) is None):
            yield (branch := self._branch(path))
            if self.with_images:
                # Self is not its own image: it does to the image what its image does here.
                reflected_self = mirror_rule(self_rule(self.game.levels))
                yield mirror_branch(branch, self._repelling(reflected_self, path.arcs))

    def _uninvaded(self, arcs: list[Arc]) -> tuple[list[Arc], list[str]]:
        """The pieces on which no third rule earns more, and the rules that always tie."""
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
        """The rule that seems to earn most there. This guess only orders the exact work."""
        if len(rules) == 1:
            return rules[0]
        with working_precision(FIRST_PRECISION):
            x, y, q = (
                Quotient(point.ball(each.numerator) / point.ball(each.denominator))
                for each in (self.mixture.x, self.mixture.y, self.mixture.q)
            )
            rough = Mixture(self.game, self.mixture.rules, x, y, q)
            margins = (rough.population.repels(rule).margin(rough.ratio) for rule in rules)
            guesses = [float(margin.numerator / margin.denominator) for margin in margins]
        return min(zip(guesses, rules, strict=True))[1]

    def _find_obstacle(self, point: PlanePoint) -> EndReason | None:
        """Why an arc of stable mixtures cannot pass through this point of its closure."""
        sign, mixture = partial(self.curve.limit_sign, point), self.mixture
        if sign(mixture.q) == 0 or sign(1 - mixture.q) == 0:
            return "pure"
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
        spirals = sign(mixture.determinant) == 1 and sign(mixture.trace) == 0
        return "hopf" if spirals and not self.curve.contains(mixture.trace.numerator) else None

    def _breaking_even(self, point: PlanePoint) -> tuple[str, ...]:
        sign = partial(self.curve.limit_sign, point)
        return tuple(rule for rule in self.mutants if sign(self._margin(rule)) == 0)

    def _branch(self, path: ArcChain) -> Branch:
        mixture, sample = self.mixture, path.arcs[0].sample
        low, high = sorted(map(self._end, path.ends), key=lambda end: end.q)
        return Branch(
            rules=mixture.rules,
            norm=self.game.norm,
            parameters=self.parameters,
            attracting=mixture.attracts(sample),
            ends=(low, high),
            cooperation=self.curve.extremes(path, mixture.population.cooperation.reduced()),
            stable=(_between(low.ratio, high.ratio),),
            stable_with_self=self._repelling(self_rule(self.game.levels), path.arcs),
        )

    def _end(self, point: PlanePoint) -> End:
        mixture, value = self.mixture, partial(self.curve.limit, point)
        reason = self._obstacle(point)
        assert reason is not None, "arcs are joined wherever there is no obstacle"
        return End(
            q=value(mixture.q),
            ratio=self._ratio(point),
            cooperation=value(mixture.population.cooperation),
            phi=(value(mixture.x), value(mixture.y)),
            reason=reason,
            mutants=self._breaking_even(point) if reason == "invasion" else (),
        )

    def _ratio(self, point: PlanePoint) -> Algebraic | None:
        ratio = self.curve.continued(self.mixture.ratio, point)
        return None if ratio is None else point.value(ratio)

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
        return Degeneracy(self.mixture.rules, self.game.norm, self.parameters, kind, reason)


def _between(*ratios: Algebraic | None) -> Range:
    lower, *upper = sorted(ratio for ratio in ratios if ratio is not None)
    return Range(lower, upper[0] if upper else None)
