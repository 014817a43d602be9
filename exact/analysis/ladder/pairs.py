"""The questions about two of the ladder's rules, answered on its own charts."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property
from itertools import compress

from exact.algebra.curves.arcs import ArcChain
from exact.algebra.curves.plane import PlanePoint, intersections
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import FIRST_PRECISION, working_precision
from exact.algebra.polynomials import S, T, in_plane
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import sign_at
from exact.analysis.ladder.mirrors import mirror_branch
from exact.analysis.ladder.mixture import LadderMixture, charts
from exact.analysis.mixtures.branches import BranchSearch, Chart
from exact.analysis.mixtures.pairs import Pair
from exact.analysis.mixtures.points import Labels, continuum_of_ratios, degeneracy, describe_point
from exact.analysis.mixtures.results import Branch, Degeneracy, MixedEquilibrium
from exact.errors import InputError, UndecidedError
from exact.model import notation
from exact.model.game import Game
from exact.model.ladder.donation import LadderDonation
from exact.model.ladder.game import MOST_LEVELS, LadderGame
from exact.model.notation import Rule

_LONGEST_EXAMPLE = 30


def pair_of(game: Game, rules: tuple[str, str]) -> Pair:
    """Return the quickest way to answer questions about two strategies of a game."""
    if isinstance(game, LadderGame) and not game.listed:
        return LadderPair(game, rules)
    return Pair(game, rules)


class LadderPair(Pair):
    """Two of the ladder's rules. `charts` holds the curves on which `findings` has searched."""

    def __init__(self, game: LadderGame, rules: tuple[str, str]) -> None:
        if game.levels > MOST_LEVELS:
            raise InputError(
                f"levels {game.levels} is too many for mixtures, which allow {MOST_LEVELS}"
            )
        super().__init__(game, rules)
        self.donation = game.donation
        self._shared: dict[str, list[Chart[LadderMixture]]] = {}

    @property
    def charts(self) -> list[Chart[LadderMixture]]:
        return next(iter(self._shared.values()), [])

    @cached_property
    def wasteful(self) -> list[str]:
        return sorted(wasteful_rules(self.donation) & set(self.rules))

    def findings(self, ignoring: Collection[str] = ()) -> Iterator[Branch | Degeneracy]:
        return search(self.donation, self.rules, self.labels, self._shared, ignoring=ignoring)

    def critical_shares(self) -> Iterator[Algebraic]:
        for chart in charts(self.donation, self.rules):
            yield from _critical_shares(chart)

    def at_share(self, share: Fraction) -> list[MixedEquilibrium]:
        q = Quotient(in_plane(to_flint(share)))
        mixture = LadderMixture(self.donation, self.rules, Quotient(S), Quotient(T), q)
        points = intersections(*(residual.reduced().numerator for residual in mixture.residuals))
        return [describe_point(mixture, point, self.labels) for point in points]

    def at_ratio(self, ratio: Fraction | None) -> list[MixedEquilibrium]:
        assert ratio is not None, "the ladder's payoffs depend on b/c"
        given = Quotient(to_flint(ratio))
        found = (
            describe_point(mixture, point, self.labels, given)
            for chart in ([] if self.wasteful else charts(self.donation, self.rules))
            # Where π1 − π2 is 0 along a whole curve it does not respond to q: nothing is stable.
            for mixture, point in chart.solutions(lambda mixture: mixture.balance.margin(given))
        )
        return [point for point in found if point.stable]

    def example(self, branch: Branch) -> MixedEquilibrium | None:
        """Return the point of one of the arcs at a short decimal share, if there is one."""
        low, high = (end.q for end in branch.ends)
        middles = (
            round((low.bounds(places + 1)[0] + high.bounds(places + 1)[0]) / 2, places)
            for places in range(1, _LONGEST_EXAMPLE)
        )
        if (share := next((middle for middle in middles if low < middle < high), None)) is None:
            return None
        for chart in self.charts:
            for mixture, point in chart.solutions(lambda mixture: mixture.q - to_flint(share)):
                found = describe_point(mixture, point, self.labels)
                is_on_arc = found.ratio is not None and found.ratio in branch.stable[0]
                if is_on_arc and found.stable and found.attracting == branch.attracting:
                    return replace(found, q=Algebraic(share))
        return None


def search(
    game: LadderDonation,
    rules: tuple[str, str],
    labels: Labels,
    shared: dict[str, list[Chart[LadderMixture]]],
    *,
    ignoring: Collection[str] = (),
    with_images: bool = False,
) -> Iterator[Branch | Degeneracy]:
    """Yield the arcs of two rules, and the cases that form none.

    Games that assess the two rules alike differ only for mutants, and have `shared` charts.
    """
    # An ignored rule may be the very one that beats a wasteful rule.
    if (wasteful := set() if ignoring else wasteful_rules(game)) & set(rules):
        return
    try:
        if (assessments := str([*map(game.w, rules)])) not in shared:
            shared[assessments] = list(charts(game, rules))
        for chart in shared[assessments]:
            yield from _LadderSearch(chart, game, labels, {*ignoring, *wasteful}, with_images).run()
    except UndecidedError as error:
        yield degeneracy(rules, labels, "undecided", str(error))


class _LadderSearch(BranchSearch):
    """The search on a chart from any game that assesses the two rules as `game` does.

    `with_images` adds the mirror image of each arc, which is right if the dynamics is symmetric.
    """

    chart: Chart[LadderMixture]
    mixture: LadderMixture

    def __init__(
        self,
        chart: Chart[LadderMixture],
        game: LadderDonation,
        labels: Labels,
        excused: Collection[str],
        with_images: bool,
    ) -> None:
        super().__init__(chart, labels, excused)
        self._game, self._with_images = game, with_images
        self._key = cache(lambda mutant: (mutant, str([*map(game.w, Rule.of(mutant).rows)])))

    def _margin(self, mutant: str) -> Quotient:
        if (key := self._key(mutant)) not in self.chart.margins:
            contest = self.mixture.population.under(self._game).repels(mutant)
            self.chart.margins[key] = self.mixture.at_balance(contest)
        return self.chart.margins[key]

    def _single_shares(self) -> Iterator[Degeneracy]:
        for point in self.chart.level_points:
            if mixture := self.chart.around(point):
                repelled = map(mixture.population.under(self._game).repels, self.mutants)
                yield from continuum_of_ratios(mixture, point, repelled, self.labels)

    def _branches(self, path: ArcChain) -> Iterator[Branch]:
        yield (branch := self._branch(path))
        if self._with_images:
            # Self is not its own image: it does to the image what its image does here.
            reflected_self = notation.mirror_rule(notation.self_rule(self._game.levels))
            yield mirror_branch(branch, self._repelling(reflected_self, path.arcs))

    def _likeliest_invader(self, rules: Sequence[str], point: PlanePoint) -> str:
        if len(rules) == 1:
            return rules[0]
        with working_precision(FIRST_PRECISION):
            x, y, q = (
                Quotient(point.ball(each.numerator) / point.ball(each.denominator))
                for each in (self.mixture.x, self.mixture.y, self.mixture.q)
            )
            rough = LadderMixture(self._game, self.mixture.rules, x, y, q)
            margins = (rough.population.repels(rule).margin(rough.ratio) for rule in rules)
            guesses = [float(margin.numerator / margin.denominator) for margin in margins]
        return min(zip(guesses, rules, strict=True))[1]


def _critical_shares(chart: Chart[LadderMixture]) -> Iterator[Algebraic]:
    curve, determinant, damping = chart.curve, chart.mixture.determinant, chart.mixture.damping
    if curve.contains(determinant.numerator):
        # Either one share has a continuum of equilibria, or each share has a double one.
        is_one_share = curve.is_constant(chart.mixture.q)
        points = [arc.sample for arc in chart.mixed_arcs if is_one_share]
    else:
        points = curve.zeros(determinant.numerator)
        points += [] if curve.contains(damping.numerator) else curve.zeros(damping.numerator)
    for point in points:
        if mixture := chart.around(point):
            orientation = sign_at(point, mixture.determinant)
            if orientation == 0 or (orientation > 0 and sign_at(point, mixture.damping) == 0):
                yield point.value(mixture.q)


def wasteful_rules(game: LadderDonation) -> set[str]:
    """Return the rules that help where the assessment does not depend on the action.

    The rule that defects there instead has the same reputation and pays less. So a wasteful rule
    is in no stable mixture, and never the first mutant to invade one. This settles most cases.
    """
    occurring = game.dynamics.distribution(Quotient(T)).weights
    wasted = [
        ignored and share != 0
        for ignored, share in zip(game.ignores_action(), occurring, strict=True)
    ]
    return {rule for rule in notation.all_rules(game.levels) if "C" in compress(rule, wasted)}
