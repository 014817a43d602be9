"""Telling a weak inequality from rounding.

A tie is not strict Nash, but rounding may tip any one tie either way, so no single answer there
is held against a function. Rounding does not tip every tie of a varied family the same way.
Short of that, the summary says how many exact ties were called stable.

Ties are found from the contests of the exact solution, so any model that has contests has them.
"""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import Any

from exact.algebra.ranges import sign_at
from exact.analysis.equilibria import SolvedSite, equilibria_of
from exact.testing.boxes import BoxPoint
from exact.testing.judging import TIED, Failure, Trial
from exact.testing.scenario import RATIO, ProblemScenario
from exact.testing.survey import Survey, Trait, simplest_of
from exact.testing.vicinities import value_ball

_FAMILY, _FEWEST, _FEWEST_EXACT = 32, 24, 4
# An error that always leans one way can tip every tie of a few populations, but not of this many.
_VARIED = 12
_MOST_SOLVED, _MOST_DRAWN = 400, 4000
_ROUND_RATIOS, _MAX_RATIO = (2.0, 4.0, 16.0, 64.0), 1000
_CLEAR_MARGIN = 1e-6


@dataclass(frozen=True)
class _Tie:
    """A scenario that would be stable under a weak inequality, or all but.

    At an end of a range, b/c lies outside by `gap` of itself, `outward` is the sign of the way
    out, and the residents' margin changes with b/c at the rate `slope`.
    """

    scenario: Any
    population: tuple[Any, ...]
    gap: float = 0
    outward: int = 0
    slope: float = 0

    def beyond(self, distance: float) -> Any:
        return replace(self.scenario, ratio=self.scenario.ratio + self.outward * distance)


def check_ties(survey: Survey) -> None:
    """Raise `MismatchError` if the function calls ties stable more often than rounding can."""
    __tracebackhide__ = True
    trial, start = survey.trial, survey.trial.calls
    if family := _neutral_family(survey) or _family_at_ends(survey):
        simplest = simplest_of(tie.scenario for tie in family)
        complaint = (
            f"counts a tie as stable, here and at all {len(family) - 1} other ties of its kind "
            "that were tried; strict Nash needs >, not >="
        )
        raise trial.error(Failure(simplest, trial.answer(simplest), complaint))
    survey.scenarios["at ties"] += trial.calls - start


def _neutral_family(survey: Survey) -> list[_Tie]:
    """Return accepted ties with a mutant that earns what the residents earn at every b/c."""
    trial = survey.trial
    if len({point.population for point in survey.having[Trait.TOO_CLOSE_TO_CALL]}) < 2:
        return []
    family = _all_called_stable(trial, _neutral_ties(survey, helping=True))
    if len(family) >= _FEWEST and _populations(family) > 1:
        return family
    if trial.standard.quantity != "stable":
        return []
    # Where nobody is helped, both earn exactly 0, even in floating point.
    family = _all_called_stable(trial, _neutral_ties(survey, helping=False))
    rules = {tie.population[0] for tie in family}
    return (
        family if len(family) >= _FEWEST and len(rules) > 1 and not _residue(trial, family) else []
    )


def _family_at_ends(survey: Survey) -> list[_Tie]:
    """Return accepted ties at an end of a range: those that floats hit, or else the closest."""
    trial = survey.trial
    # A threshold that no parameter moves is one tie, however often it is drawn.
    different = {(tie.population, tie.scenario.ratio): tie for tie in _ties_at_ends(survey)}
    ties = sorted(different.values(), key=lambda tie: tie.gap)
    family = _all_called_stable(trial, (tie for tie in ties if tie.gap == 0))
    next_floats = (tie.beyond(math.ulp(tie.scenario.ratio)) for tie in family)
    if len(family) >= _FEWEST_EXACT and not any(map(trial.says_stable, next_floats)):
        return family
    family = _all_called_stable(trial, ties, are_exact=False)
    if len(family) < _FEWEST:
        return []
    if _populations(family) >= _VARIED or _has_fixed_allowance(trial, family):
        return family
    survey.remarks.append(
        f"all {len(family)} ties at an end of a range were called stable. An error within the "
        "tolerance can explain that, but so can >= in place of >"
    )
    return []


def _all_called_stable(trial: Trial, ties: Iterable[_Tie], *, are_exact: bool = True) -> list[_Tie]:
    """Return the first of these ties, or none if the function calls one of them unstable.

    Exact ties are all tried even so, since each that is accepted goes into the summary.
    """
    family, is_whole = [], True
    for tie in islice(ties, _FAMILY):
        if trial.says_stable(tie.scenario):
            family.append(tie)
            if are_exact:
                trial.doubt(TIED, tie.scenario)
        elif are_exact:
            is_whole = False
        else:
            return []
    return family if is_whole else []


def _residue(trial: Trial, family: Sequence[_Tie]) -> bool:
    """Return whether a trace of an empty reputation, left by iteration, is what tips these ties.

    Such a trace favours residents who would help it by b − c at most, so it shows at b = c.
    """
    with suppress(Exception):  # A function may refuse b = c.
        return len({trial.says_stable(replace(tie.scenario, ratio=1.0)) for tie in family}) > 1
    return False


def _has_fixed_allowance(trial: Trial, family: Sequence[_Tie]) -> bool:
    """Return whether the verdict turns equally far from each tie, unlike the error of a method.

    The distance may be one in b/c, a share of b/c, or one in payoff. It may be nothing.
    """
    rows = []
    for tie in family:
        ratio = tie.scenario.ratio
        inside, outside = math.ulp(ratio), ratio * _CLEAR_MARGIN
        while outside > 1.02 * inside:
            middle = math.sqrt(inside * outside)
            stable = trial.says_stable(tie.beyond(middle))
            inside, outside = (middle, outside) if stable else (inside, middle)
        rounding = 2 * math.ulp(ratio)
        least, most = 0.9 * inside - rounding, 1.1 * outside + rounding
        rows.append([(least * unit, most * unit) for unit in (1, 1 / ratio, tie.slope)])
    return any(
        max(least for least, _ in column) <= min(most for _, most in column)
        for column in zip(*rows, strict=True)
    )


def _ties_at_ends(survey: Survey) -> Iterator[_Tie]:
    """Yield ties at the float nearest to an end, where that float is not in the range."""
    known = survey.having[Trait.LOWER_END] + survey.having[Trait.UPPER_END]
    by_population = {(point.box, point.population): point for point in known}
    starts = [point for point in by_population.values() if point.box.varies(RATIO)]
    drawn = survey.random.choices(starts, k=_MOST_DRAWN) if starts else []
    solved: set[Any] = set()
    for point in drawn:
        scenario: Any = _rounded(point, survey).moved(ratio=None).scenario()
        if len(solved) == _MOST_SOLVED:
            return
        if scenario in solved:
            continue
        solved.add(scenario)
        if (rest := _only_equilibrium(scenario)) is None:
            continue
        least = float(rest.problem.min_ratio) + _CLEAR_MARGIN
        for window in rest.stable:
            ends = (window.lower, -1, window.lower_mutants), (window.upper, 1, window.upper_mutants)
            for end, outward, mutants in ends:
                if end is None or not least < (ratio := float(end)) < _MAX_RATIO:
                    continue
                if Fraction(ratio) not in window:
                    gap = abs(float(end - Fraction(ratio))) / ratio
                    benefits = (rest.condition(mutant).slope for mutant in mutants)
                    slope = max(abs(float(value_ball(rest, benefit))) for benefit in benefits)
                    tie = replace(scenario, ratio=ratio)
                    yield _Tie(tie, point.population, gap, outward, slope)


def _neutral_ties(survey: Survey, *, helping: bool) -> Iterator[_Tie]:
    """Yield ties with a neutral mutant. A point that gives one comes again with other values."""
    queue, found = deque(survey.having[Trait.TOO_CLOSE_TO_CALL][:_MOST_SOLVED]), set()
    while queue:
        point = queue.popleft()
        at_ends = {
            axis.name: value
            for axis in point.box.intervals
            if (value := point.values[axis.name]) in axis.ends
        }
        scenario: Any = _rounded(point, survey).moved(**at_ends).scenario()
        leeways = survey.trial.leeways(scenario)
        if len(leeways) != 1 or not leeways[0].is_undecided:
            continue
        if (rest := _only_equilibrium(scenario)) is None or _is_helping(rest) != helping:
            continue
        contests = [rest.condition(mutant)[1:] for mutant in rest.problem.mutants]
        strict = [
            [float(value_ball(rest, part)) for part in parts]
            for parts in contests
            if any(sign_at(rest.point, part) for part in parts)
        ]
        is_given = scenario.ratio is not None and not point.box.varies(RATIO)
        for ratio in [scenario.ratio] if is_given else _ROUND_RATIOS:
            if len(strict) < len(contests) and all(
                ratio * b - c > _CLEAR_MARGIN for b, c in strict
            ):
                if (tie := replace(scenario, ratio=scenario.ratio and ratio)) not in found:
                    found.add(tie)
                    queue.append(point)
                    yield _Tie(tie, point.population)
                break


def _only_equilibrium(scenario: ProblemScenario) -> SolvedSite | None:
    """Return the equilibrium, if there is one only. Of several, any may be the one answered for."""
    if scenario.is_refused:
        return None
    points, continua = equilibria_of(scenario.problem)
    return points[0] if len(points) == 1 and not continua else None


def _is_helping(rest: SolvedSite) -> bool:
    """Return True, unless the model says that nobody is helped."""
    names = [each.name for each in rest.problem.quantities]
    level = rest.function("cooperation") if "cooperation" in names else None
    return level is None or sign_at(rest.point, level) > 0


def _rounded(point: BoxPoint, survey: Survey) -> BoxPoint:
    return point.moved(**{a.name: a.round_value(survey.random) for a in point.box.intervals})


def _populations(family: Sequence[_Tie]) -> int:
    return len({tie.population for tie in family})
