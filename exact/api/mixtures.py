"""`mix`: populations of two strategies, in any game (docs/how-to/mixtures.md)."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import combinations
from typing import Any, Unpack

from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import RationalLike, rational
from exact.analysis.ladder.pairs import pair_of
from exact.analysis.mixtures.pairs import Pair
from exact.analysis.mixtures.results import MixedEquilibrium, Mixtures, collect
from exact.display import Results
from exact.errors import InputError, quoted
from exact.model.choice import Choice, choose_game, ratio_in
from exact.model.game import Rules, split_rules


def mix(
    rules: Rules | None = None,
    norm: str | None = None,
    *,
    ignoring: Iterable[str] = (),
    **options: Unpack[Choice],
) -> Mixtures:
    """Return every maximal arc of 0 < q < 1 on which a mixture of two rules is stable.

    The arcs come by rising q. Without `rules` they are those of every two of the strategies.
    The rules in `ignoring` do not count as mutants. See docs/theory/model.md, definitions 8 and 9.

    >>> exact.mix("gDisc,CDC", "image-scoring").branches[0].stable
    (<Range 1.94012967319 < b/c < 8.23018275857>,)
    """
    pairs = pairs_of(rules, norm, options)
    game = pairs[0].game
    ignored = list(map(game.strategy, [ignoring] if isinstance(ignoring, str) else ignoring))
    found = collect(finding for pair in pairs for finding in pair.findings(ignored))
    if game.has_ratio:
        return found
    if ignored:
        remaining = [each for each in game.strategies if each not in ignored]
        pairs = [Pair(game.among(dict.fromkeys([*p.rules, *remaining])), p.rules) for p in pairs]
    return replace(found, equilibria=tuple(_stable(pairs, None)))


def bifurcations(
    rules: Rules | None = None, norm: str | None = None, **options: Unpack[Choice]
) -> Results[Algebraic]:
    """Return the shares, rising, at which equilibria of reputations meet or change attraction.

    Between two of them, `mix_at_share` finds the same number of attracting and other equilibria,
    unless one leaves the range of a game's reputations.

    >>> [q.decimal(4) for q in exact.bifurcations("gDisc,rDisc", "image-scoring")]
    ['0.3906', '0.7466']
    """
    pair, *others = pairs_of(rules, norm, options)
    if others:
        raise InputError("rules is missing; give the two strategies of the mixture")
    return Results(sorted(set(pair.critical_shares())))


def mix_at_share(
    rules: Rules | None = None,
    norm: str | None = None,
    q: RationalLike | None = None,
    **options: Unpack[Choice],
) -> Results[MixedEquilibrium]:
    """Return every equilibrium of reputations when a share q follows the first rule.

    They come by rising reputation, which on the ladder is Φ1.

    >>> [each.attracting for each in exact.mix_at_share("gDisc,rDisc", "image-scoring", "1/2")]
    [True, False, True]
    """
    pairs = pairs_of(rules, norm, options)
    if q is None:
        raise InputError("q is missing; give the share of the first rule")
    if not 0 < (share := rational(q, "q")) < 1:
        raise InputError(f"q {quoted(q)} is outside 0 < q < 1; for one rule use `exact solve`")
    return Results(point for pair in pairs for point in pair.at_share(share))


def mix_at_ratio(
    rules: Rules | None = None,
    norm: str | None = None,
    ratio: RationalLike | None = None,
    **options: Unpack[Choice],
) -> Results[MixedEquilibrium]:
    """Return the mixtures that are stable at this b/c, by rising q.

    >>> [each.q.decimal(4) for each in exact.mix_at_ratio("gDisc,CDC", "image-scoring", 4)]
    ['0.8498']
    """
    return Results(_stable(pairs_of(rules, norm, options), ratio))


def pairs_of(rules: Rules | None, norm: str | None, options: Mapping[str, Any]) -> list[Pair]:
    """Return the two listed strategies of a game, or else every two."""
    names = None if rules is None else split_rules(rules)
    if names is not None and len(names) != 2:
        raise InputError(f"rules {quoted(rules)} must be two rules, as in gDisc,rDisc")
    game, listed = choose_game(names, norm, options)
    return [pair_of(game, two) for two in combinations(listed or game.chosen(None), 2)]


def _stable(pairs: list[Pair], ratio: RationalLike | None) -> list[MixedEquilibrium]:
    checked = ratio_in(pairs[0].game, ratio)
    return [each for pair in pairs for each in sorted(pair.at_ratio(checked), key=lambda p: p.q)]
