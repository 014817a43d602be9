"""Populations of two rules: the stable arcs, and the equilibria at one share or one b/c."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple, Unpack

from exact.algebra.curves.plane import intersections
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import RationalLike, rational, to_flint
from exact.algebra.polynomials import S, T, in_plane
from exact.algebra.quotient import Quotient
from exact.analysis.mixtures.branches import BranchSearch
from exact.analysis.mixtures.charts import Chart, charts
from exact.analysis.mixtures.points import describe_point
from exact.analysis.mixtures.results import Branch, Degeneracy, MixedEquilibrium, Mixtures
from exact.display import Results
from exact.errors import InputError, UndecidedError, quoted
from exact.model import notation
from exact.model.ladder.game import SecondOrderGame
from exact.model.ladder.mixture import Mixture
from exact.model.ladder.options import Options, Parameters
from exact.model.parameters import check_ratio

MAX_MIX_LEVELS = 4
_LONGEST_EXAMPLE = 30


def mix(
    rules: str | Sequence[str],
    norm: str,
    *,
    ignoring: Iterable[str] = (),
    **options: Unpack[Options],
) -> Mixtures:
    """Every maximal arc of 0 < q < 1 on which a mixture of two rules is stable, by rising q.

    The rules in `ignoring` do not count as mutants. See docs/theory/model.md, definitions 8 and 9.

    >>> exact.mix("gDisc,CDC", "image-scoring").branches[0].stable
    (<Range 1.94012967319 < b/c < 8.23018275857>,)
    """
    return MixtureAnalysis.of(rules, norm, ignoring, **options).result


class MixtureAnalysis(NamedTuple):
    """What `mix` found, and on which curves. None is made if a rule is among the `wasteful`."""

    result: Mixtures
    charts: list[Chart]
    wasteful: list[str]

    @staticmethod
    def of(
        rules: str | Sequence[str],
        norm: str,
        ignoring: Iterable[str] = (),
        **options: Unpack[Options],
    ) -> MixtureAnalysis:
        game, pair, parameters = _read(rules, norm, options)
        names = [ignoring] if isinstance(ignoring, str) else ignoring
        ignored = [notation.parse_rule(name, game.levels) for name in names]
        wasteful = sorted(wasteful_rules(game) & set(pair))
        made: dict[str, list[Chart]] = {}
        result = collect(search(game, pair, parameters, made, ignoring=ignored))
        return MixtureAnalysis(result, next(iter(made.values()), []), wasteful)

    def example(self, branch: Branch) -> MixedEquilibrium | None:
        """The point of one of the arcs at a short decimal share, if there is one."""
        low, high = (end.q for end in branch.ends)
        middles = (
            round((low.bounds(places + 1)[0] + high.bounds(places + 1)[0]) / 2, places)
            for places in range(1, _LONGEST_EXAMPLE)
        )
        if (share := next((middle for middle in middles if low < middle < high), None)) is None:
            return None
        for chart in self.charts:
            for mixture, point in chart.solutions(lambda mixture: mixture.q - to_flint(share)):
                found = describe_point(mixture, point, branch.parameters)
                is_on_arc = found.ratio is not None and found.ratio in branch.stable[0]
                if is_on_arc and found.stable and found.attracting == branch.attracting:
                    return replace(found, q=Algebraic(share))
        return None


def bifurcations(
    rules: str | Sequence[str], norm: str, **options: Unpack[Options]
) -> Results[Algebraic]:
    """The shares, rising, at which equilibria of reputations meet or change their attraction.

    Between two of them, `mix_at_share` finds the same number of attracting and other equilibria.

    >>> [q.decimal(4) for q in exact.bifurcations("gDisc,rDisc", "image-scoring")]
    ['0.3906', '0.7466']
    """
    game, pair, _ = _read(rules, norm, options)
    return Results(sorted({q for chart in charts(game, pair) for q in chart.critical_shares()}))


def mix_at_share(
    rules: str | Sequence[str], norm: str, q: RationalLike, **options: Unpack[Options]
) -> Results[MixedEquilibrium]:
    """Every equilibrium of reputations when a share q follows the first rule, by rising Φ1.

    >>> [each.attracting for each in exact.mix_at_share("gDisc,rDisc", "image-scoring", "1/2")]
    [True, False, True]
    """
    game, pair, parameters = _read(rules, norm, options)
    share = rational(q, "q")
    if not 0 < share < 1:
        raise InputError(f"q {quoted(q)} is outside 0 < q < 1; for one rule use `exact solve`")
    mixture = Mixture(game, pair, Quotient(S), Quotient(T), Quotient(in_plane(to_flint(share))))
    points = intersections(*(residual.reduced().numerator for residual in mixture.residuals))
    return Results(describe_point(mixture, point, parameters) for point in points)


def mix_at_ratio(
    rules: str | Sequence[str], norm: str, ratio: RationalLike, **options: Unpack[Options]
) -> Results[MixedEquilibrium]:
    """The mixtures that are stable at this b/c, by rising q.

    >>> [each.q.decimal(4) for each in exact.mix_at_ratio("gDisc,CDC", "image-scoring", 4)]
    ['0.8498']
    """
    game, pair, parameters = _read(rules, norm, options)
    given = Quotient(to_flint(check_ratio(ratio)))
    found = [
        describe_point(mixture, point, parameters, given)
        for chart in ([] if wasteful_rules(game) & set(pair) else charts(game, pair))
        # Where π1 − π2 is zero along a whole curve it does not respond to q: nothing is stable.
        for mixture, point in chart.solutions(lambda mixture: mixture.balance.margin(given))
    ]
    return Results(sorted((point for point in found if point.stable), key=lambda point: point.q))


def search(
    game: SecondOrderGame,
    rules: tuple[str, str],
    parameters: Parameters,
    shared: dict[str, list[Chart]],
    *,
    ignoring: Sequence[str] = (),
    with_images: bool = False,
) -> Iterator[Branch | Degeneracy]:
    """Games that assess the two rules alike differ only for mutants, and have `shared` charts."""
    # An ignored rule may be the very one that beats a wasteful rule.
    if (wasteful := set() if ignoring else wasteful_rules(game)) & set(rules):
        return
    excused = {*ignoring, *wasteful}
    try:
        if (assessments := str([*map(game.w, rules)])) not in shared:
            shared[assessments] = list(charts(game, rules))
        for chart in shared[assessments]:
            yield from BranchSearch(chart, game, parameters, excused, with_images).run()
    except UndecidedError as error:
        yield Degeneracy(rules, game.norm, parameters, "undecided", str(error))


def collect(findings: Iterable[Branch | Degeneracy]) -> Mixtures:
    findings = list(findings)
    branches = [finding for finding in findings if isinstance(finding, Branch)]
    others = [finding for finding in findings if isinstance(finding, Degeneracy)]
    return Mixtures(
        tuple(sorted(branches, key=lambda branch: (branch.rules, branch.norm, branch.ends[0].q))),
        tuple(sorted(set(others), key=lambda other: (other.rules, other.norm, other.reason))),
    )


def wasteful_rules(game: SecondOrderGame) -> set[str]:
    """The rules that help where the assessment does not depend on the action.

    The rule that defects there instead has the same reputation and pays less. So a wasteful rule
    is in no stable mixture, and never the first mutant to invade one. This settles most cases.
    """
    occurring = game.dynamics.distribution(Quotient(T)).weights
    wasted = [
        ignored and share != 0
        for ignored, share in zip(game.ignores_action(), occurring, strict=True)
    ]
    return {rule for rule in notation.all_rules(game.levels) if "C" in compress(rule, wasted)}


def _read(
    rules: str | Sequence[str], norm: str, options: Options
) -> tuple[SecondOrderGame, tuple[str, str], Parameters]:
    parameters = Parameters.of(**notation.with_levels(rules, norm, options))
    levels = parameters.levels
    if levels > MAX_MIX_LEVELS:
        raise InputError(f"levels {levels} is too many for mixtures, which allow {MAX_MIX_LEVELS}")
    pair = notation.parse_rule_pair(rules, levels)
    return SecondOrderGame.at(notation.parse_norm(norm, levels), parameters), pair, parameters
