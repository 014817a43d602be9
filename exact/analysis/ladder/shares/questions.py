"""A stable mixture's share as the errors vanish, as a function of b/c (docs/how-to/limits.md)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, Unpack

from flint import fmpq

from exact.algebra.curves.space import SpaceBranch, solutions_in_cube
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import RationalLike, to_flint
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import sign_at
from exact.analysis.ladder.mixture import LadderMixture
from exact.analysis.ladder.pairs import wasteful_rules
from exact.analysis.ladder.shares.charts import error_free_charts, free_mixture
from exact.analysis.ladder.shares.results import IsolatedShare, LimitShares
from exact.analysis.ladder.shares.search import Outcome, StablePart, search
from exact.errors import InputError, UndecidedError
from exact.model import notation
from exact.model.ladder.paths import ErrorPath, PathOptions, game_along
from exact.model.parameters import check_ratio

# The mixtures that are stable at one given b/c for all small ε, however singular the limit is.
#
# With b/c given, Φ1, Φ2 and q solve three equations, so each is an algebraic function of ε alone.
# Every condition then has an exact sign for all small ε: no order is dropped, and nothing cancels.


_TERMS = 2


def shares_at_ratio(
    path: ErrorPath, rules: tuple[str, str], norm: str, ratio: Fraction
) -> Iterator[IsolatedShare]:
    """Yield those whose share tends to 0 < q < 1."""
    mixture = free_mixture(path, rules, norm)
    given = to_flint(ratio)
    equations = [*mixture.residuals, mixture.balance.margin(given)]
    for branch in solutions_in_cube([equation.reduced().numerator for equation in equations]):
        if not _is_stable(mixture, branch, Quotient(given)):
            continue
        x, y, q = map(branch.limit, (mixture.x, mixture.y, mixture.q))
        if 0 < q < 1:
            terms = branch.expand(mixture.q, _TERMS + 1)
            yield IsolatedShare(
                rules=rules,
                norm=norm,
                path=path,
                ratio=Algebraic(ratio),
                terms=tuple(terms[:_TERMS]),
                remainder=terms[_TERMS].exponent if terms[_TERMS:] else None,
                phi=(x, y),
                cooperation=_cooperation(path, mixture, (x, y, q)),
                attracting=mixture.attracts(branch),
            )


def _cooperation(path: ErrorPath, mixture: LadderMixture, limits: Iterable[Algebraic]) -> Algebraic:
    """Return the limit of cooperation, which is its value at the limits of Φ1, Φ2 and q."""
    game = game_along(path, mixture.game.norm, fmpq(0))
    value = LadderMixture(game, mixture.rules, *map(Quotient, limits)).population.cooperation
    return Algebraic(value.numerator / value.denominator)


def _is_stable(mixture: LadderMixture, branch: SpaceBranch, ratio: Quotient) -> bool:
    margins = (mixture.population.repels(rule).margin(ratio) for rule in mixture.third_rules)
    return (
        all(sign_at(branch, margin.reduced()) > 0 for margin in margins)
        and sign_at(branch, mixture.determinant) != 0
        and sign_at(branch, mixture.restoring.margin(ratio)) > 0
    )


# A stable mixture's share as the errors vanish, as a function of b/c (docs/how-to/limits.md).


MAX_SHARE_LEVELS = 3


def limit_share(
    rules: str | Sequence[str],
    norm: str,
    *,
    ratio: RationalLike | None = None,
    **options: Unpack[PathOptions],
) -> LimitShares:
    """Return the stable mixtures whose share of the first rule tends to 0 < q < 1 at a fixed b/c.

    The errors are εa = ε and εi = ei_per_ea · ε. `ratio` keeps those that are stable at one b/c,
    and gives their shares as numbers.

    >>> exact.limit_share("gDisc,rDisc", "scoring-standing")
    LimitShare: 1 row at ei_per_ea = 1
    rules     norm      stable   share    correction           attracting
    CCD, CDD  +-,+-,++  b/c > 1  1 - 1/r  6 + 2/(r - 1) - 3/r  yes
    """
    path = ErrorPath.of(**notation.with_levels(rules, norm, options))
    return analyse(path, rules, norm, ratio).result


class ShareAnalysis(NamedTuple):
    """`parts` hold the series behind `result.shares`, in the same order."""

    result: LimitShares
    parts: Sequence[StablePart] = ()


def analyse(
    path: ErrorPath, rules: str | Sequence[str], norm: str, ratio: RationalLike | None
) -> ShareAnalysis:
    if path.levels > MAX_SHARE_LEVELS:
        raise InputError(
            f"levels {path.levels} is too many for a limiting share, "
            f"which allows up to {MAX_SHARE_LEVELS}"
        )
    given = None if ratio is None else check_ratio(ratio)
    pair = notation.parse_rule_pair(rules, path.levels)
    norm = notation.parse_norm(norm, path.levels)
    if wasteful_rules(game_along(path, norm, fmpq(0))) & set(pair):
        reason = "a rule helps where the assessment ignores the action"
        return ShareAnalysis(LimitShares((), (reason,), ()))
    try:
        charts = list(error_free_charts(path, pair, norm))
        outcomes = [outcome for chart in charts for outcome in search(path, chart)]
    except UndecidedError as error:
        outcomes = [Outcome("without errors", doubt=str(error))]
    outcomes = [
        _with_rational_ratios(each) if given is None else _at(each, given) for each in outcomes
    ]
    parts = [part for outcome in outcomes for part in outcome.parts]
    parts.sort(key=lambda part: part.stable.lower)
    isolated = tuple(
        share
        for value in sorted({value for outcome in outcomes for value in outcome.open_ratios})
        for share in shares_at_ratio(path, pair, norm, value.as_fraction())
        if not any(part.holds(share) for part in parts)
    )
    result = LimitShares(
        shares=tuple(part.describe(given) for part in parts),
        excluded=tuple(_exclusions(outcomes, [share.ratio for share in isolated])),
        undecided=tuple(f"{each.place}: {each.doubt}" for each in outcomes if each.doubt),
        isolated=isolated,
    )
    return ShareAnalysis(result, parts)


def _with_rational_ratios(outcome: Outcome) -> Outcome:
    """Return the outcome with each rational b/c settled on its own, as only those can be."""
    doubts = (
        f"a leading term vanishes at b/c = {value}, which is irrational"
        for value in outcome.open_ratios
        if value.degree > 1
    )
    return replace(
        outcome,
        open_ratios=[value for value in outcome.open_ratios if value.degree == 1],
        doubt=outcome.doubt or next(doubts, None),
    )


def _at(outcome: Outcome, ratio: Fraction) -> Outcome:
    """Return what is left of an outcome at one b/c.

    That one can be settled, so no doubt remains.
    """
    parts = [part for part in outcome.parts if ratio in part.stable]
    failure = outcome.failure
    if outcome.doubt:
        failure = f"no mixture is stable at b/c = {ratio}"
    elif outcome.parts:
        failure = f"the mixture is stable for other b/c than {ratio}"
    ends = [end for part in outcome.parts for end in (part.stable.lower, part.stable.upper)]
    is_open = outcome.doubt or ratio in [*outcome.open_ratios, *ends]
    return replace(
        outcome,
        parts=parts,
        failure=failure,
        open_ratios=[Algebraic(ratio)] if is_open else [],
        doubt=None,
    )


def _exclusions(outcomes: Iterable[Outcome], stable_ratios: list[Algebraic]) -> Iterator[str]:
    for outcome in outcomes:
        may_hold_one = any(value in stable_ratios for value in outcome.open_ratios)
        if outcome.failure and not (outcome.parts or outcome.doubt or may_hold_one):
            exceptions = "".join(f", except at q = {q}" for q in outcome.pinned)
            yield f"{outcome.place}: {outcome.failure}{exceptions}"
