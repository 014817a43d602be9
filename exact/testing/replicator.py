"""The oracle for a function that lists the rest points of the replicator equation."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from random import Random
from typing import Any

from flint import arb, arb_mat

from exact.algebra.numbers.roots import working_precision
from exact.algebra.quotient import total
from exact.analysis.replicator.results import RestPoint, RestPoints
from exact.api.replicator import Subject
from exact.model import parameters
from exact.model.game import Game
from exact.model.problem import Problem
from exact.testing.scenario import RATIO, ProblemScenario, exactly, population_of
from exact.testing.vicinities import ball_of

QUANTITY = "rest_points"
_BITS = 256
# The step of a difference, and the damping that lets a fit go on where equations are dependent.
_TINY = 2.0**-80
_STARTS, _STEPS = 7, 16
# A point that small errors can move by this part of its least share may not be there at all.
_MOST_REACH = 0.1
_CHOOSING = ("norm", "model", "levels", "institution", "mutants")


def scenario_of(keywords: Mapping[str, Any]) -> ProblemScenario:
    """Return the scenario for these keywords of `exact.replicator`, with none under `set`."""
    values = dict(keywords)
    rules, ratio = values.pop("rules", None), values.pop(RATIO, None)
    flags = {name: values.pop(name) for name in _CHOOSING if name in values}
    options = {**flags, "set": {name: exactly(value) for name, value in values.items()}}
    norm = options.pop("norm", None)
    model = population_of(Subject.of(rules, norm, exactly(ratio), options).game)
    rules = rules if isinstance(rules, str | tuple | list) else tuple(rules or ())
    is_named = isinstance(flags.get("model", ""), str)
    return ProblemScenario(
        model, values, ratio=ratio, chosen_by=flags if is_named else None, rules=rules
    )


def subject_of(scenario: ProblemScenario) -> Subject:
    options = {"model": scenario.problem}
    return Subject.of(scenario.rules or None, None, exactly(scenario.ratio), options)


@lru_cache(maxsize=1)  # A wrong answer is judged, and then reported.
def _solved(scenario: ProblemScenario) -> tuple[Game, RestPoints, list[list[float]]]:
    """Return the game, its rest points, and the share of every rule at each of those."""
    subject = subject_of(scenario)
    found = subject.rest_points()
    shares = [[float(point.shares.get(rule, 0)) for rule in found.rules] for point in found.points]
    return subject.game, found, shares


def exact_answers(scenario: ProblemScenario) -> list[str]:
    """Return the shares at each rest point, and a description of any continuum."""
    _, found, shares = _solved(scenario)
    return [*map(str, shares), *(each.reason for each in found.degeneracies)]


def complaint(
    scenario: ProblemScenario, answer: Any, tolerance: float, all_equilibria: bool
) -> str | None:
    """Return what is wrong with a list of shares, if anything is.

    Rest points whose reputations do not attract may be left out, unless `all_equilibria`.
    """
    game, found, exact = _solved(scenario)

    @cache
    def reach(at: int) -> float:
        """Return how far small errors can move a point, or 0 if they may remove it."""
        point = found.points[at]
        face = _face(game, list(point.shares), found.ratio)
        distance = tolerance * float(found.ratio or 1) * _sensitivity(face, point)
        return distance if distance < float(min(point.shares.values())) * _MOST_REACH else 0

    def apart(shares: Sequence[float], at: int) -> float:
        return max(abs(a - b) for a, b in zip(shares, exact[at], strict=True))

    try:
        given = [_read(game, found.rules, entry) for entry in answer]
    except (TypeError, ValueError, OverflowError):
        return f"should be a list with, for each rest point, the shares of {', '.join(found.rules)}"
    for shares in given:
        gaps = sorted((apart(shares, at), at) for at in range(len(exact)))
        is_listed = any(
            gap <= tolerance or (gap < _MOST_REACH and gap <= reach(at)) for gap, at in gaps
        )
        if not is_listed and not _nearly_rests(game, found, shares, tolerance):
            return f"is wrong: {shares} is no rest point"
    for at, point in enumerate(found.points):
        gap = min((apart(shares, at) for shares in given), default=1)
        if (point.attracting or all_equilibria) and gap > tolerance and 0 < reach(at) < gap:
            return f"leaves out {exact[at]}"
    return None


def _read(game: Game, rules: Sequence[str], entry: Any) -> list[float]:
    """Return shares that are given in the order of the rules, or by their letters or names."""
    if isinstance(entry, Mapping):
        if set(entry) - {*rules, *map(game.strategy_name, rules)}:
            raise ValueError
        entry = [entry.get(rule, entry.get(game.strategy_name(rule), 0)) for rule in rules]
    shares = [float(Fraction(float(share))) for share in entry]  # Refuses NaN and infinity.
    if len(shares) != len(rules):
        raise ValueError
    return shares


def _face(game: Game, present: Sequence[str], ratio: Fraction | None) -> Problem:
    face = game.among(present).rest_points(present)
    return face.with_values({parameters.RATIO: ratio}) if face.takes_ratio else face


def _sensitivity(face: Problem, point: RestPoint) -> float:
    """Return about how far a small error in the equations moves the point, for each unit of it."""
    kernel, shares = face.bound(), [arb(float(x)) for x in point.shares.values()][:-1]
    names = {each.name for each in face.quantities}
    known = {name: float(value) for name, value in point.reputations.items() if name in names}

    def misfit(reputations: Sequence[arb]) -> list[arb]:
        state = kernel([*shares, *reputations])
        gaps = (ball_of(state.quantity(name)) - value for name, value in known.items())
        return [*map(ball_of, state.flow[len(shares) :]), *gaps]

    with working_precision(_BITS):
        # A built-in game lists only the means of its reputations, which determine the rest.
        start = [arb(known.get(each.name, 1 / 3)) for each in face.unknowns[len(shares) :]]
        here = [*shares, *_fitted(misfit, start, face)]
        jacobian = _jacobian(lambda unknowns: list(map(ball_of, kernel(unknowns).flow)), here)
        # This is NaN if the matrix is singular, and no comparison with that holds.
        return 1 + sum(float(abs(each)) for each in jacobian.inv(nonstop=True).entries())


def _nearly_rests(game: Game, found: RestPoints, given: Sequence[float], tolerance: float) -> bool:
    """Return whether reputations are found at which they and the shares are all but still.

    This search can only excuse an answer that the exact list has already failed to explain.
    """
    if min(given) < -tolerance or abs(sum(given) - 1) > len(given) * tolerance:
        return False
    present = {rule: x for rule, x in zip(found.rules, given, strict=True) if x > tolerance}
    face = _face(game, list(present), found.ratio)
    kernel, free = face.bound(), face.free_shares
    shares = [arb(x / sum(present.values())) for x in present.values()]

    def misfit(reputations: Sequence[arb]) -> list[arb]:
        rates = list(map(ball_of, kernel([*shares[:free], *reputations]).flow))
        leads = list(zip(shares, [*rates[:free], arb(0)], strict=True))
        average = total(x * lead for x, lead in leads)
        speeds = (x * (lead - average) / (4 * float(found.ratio or 1)) for x, lead in leads)
        return [*rates[free:], *speeds]

    with working_precision(_BITS):
        for start in _starts(face):
            reputations = _fitted(misfit, start, face)
            bounds = map(ball_of, kernel([*shares[:free], *reputations]).bounds)
            is_still = all(abs(each) < tolerance for each in misfit(reputations))
            if is_still and all(bound > -tolerance for bound in bounds):
                return True
    return False


def _starts(face: Problem) -> Iterator[list[arb]]:
    """Yield reputations from which to search: all alike, and then at random."""
    random, unknowns = Random(0), face.unknowns[face.free_shares :]
    alike = [[part] * len(unknowns) for part in (0.5, 0.95, 0.05, 0.25, 0.75)]
    for parts in (*alike, *([random.random() for _ in unknowns] for _ in range(_STARTS))):
        pairs = zip(unknowns, parts, strict=True)
        yield [arb(float(lower + (upper - lower) * part)) for (_, lower, upper), part in pairs]


def _fitted(
    misfit: Callable[[Sequence[arb]], list[arb]], start: list[arb], face: Problem
) -> list[arb]:
    """Return reputations in range at which the misfit is locally least, by Gauss–Newton steps."""
    here, unknowns = start, face.unknowns[face.free_shares :]
    for _ in range(_STEPS if start else 0):
        slopes, errors = _jacobian(misfit, here), arb_mat([[each] for each in misfit(here)])
        normal = slopes.transpose() * slopes + _TINY
        steps = normal.solve(slopes.transpose() * errors, nonstop=True).entries()
        moved = [
            arb(min(max(float(x - step), float(lower)), float(upper)))
            for x, step, (_, lower, upper) in zip(here, steps, unknowns, strict=True)
        ]
        if not any(abs(new - old) > 2.0**-50 for new, old in zip(moved, here, strict=True)):
            break
        here = moved
    return here


def _jacobian(function: Callable[[Sequence[arb]], list[arb]], here: Sequence[arb]) -> arb_mat:
    values = function(here)
    moved = (function([*here[:at], x + _TINY, *here[at + 1 :]]) for at, x in enumerate(here))
    columns = [[(b - a) / _TINY for a, b in zip(values, each, strict=True)] for each in moved]
    return arb_mat(columns).transpose()
