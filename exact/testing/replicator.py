"""The oracle for a function that lists the rest points of the replicator equation."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb_mat

from exact.algebra.curves.plane import crossings, enclosure
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import working_precision
from exact.algebra.polynomials import coefficients_in_t, in_plane
from exact.algebra.quotient import Quotient, total
from exact.analysis.replicator.conditions import MEAN_ROWS
from exact.analysis.replicator.mean_field import Replicator, jacobians
from exact.analysis.replicator.search import Rest
from exact.api.replicator import Subject
from exact.testing.scenario import RATIO, ProblemScenario, exactly

QUANTITY = "rest_points"
_BITS = 256
_CHOOSING = ("norm", "model", "levels", "institution", "mutants")


def scenario_of(keywords: Mapping[str, Any]) -> ProblemScenario:
    """Return the scenario for these keywords of `exact.replicator`, with none under `set`."""
    values = dict(keywords)
    rules, ratio = values.pop("rules", None), values.pop(RATIO, None)
    flags = {name: values.pop(name) for name in _CHOOSING if name in values}
    options = {**flags, "set": {name: exactly(value) for name, value in values.items()}}
    norm = options.pop("norm", None)
    model = Subject.of(rules, norm, exactly(ratio), options).game.population(
        "AllD" if norm else None
    )
    rules = rules if isinstance(rules, str | tuple | list) else tuple(rules or ())
    is_named = isinstance(flags.get("model", ""), str)
    return ProblemScenario(
        model, values, ratio=ratio, chosen_by=flags if is_named else None, rules=rules
    )


def subject_of(scenario: ProblemScenario) -> Subject:
    options = {"model": scenario.problem}
    return Subject.of(scenario.rules or None, None, exactly(scenario.ratio), options)


@lru_cache(maxsize=1)  # A wrong answer is judged, and then reported.
def _solved(scenario: ProblemScenario) -> tuple[Replicator, dict[Rest, list[float]]]:
    solved = subject_of(scenario).solved()
    return solved, {
        rest: [float(point.shares.get(rule, 0)) for rule in solved.game.strategies]
        for rest, point in solved.points.items()
    }


def exact_answers(scenario: ProblemScenario) -> list[str]:
    """Return the shares at each rest point, and a description of any continuum."""
    solved, exact = _solved(scenario)
    return [*map(str, exact.values()), *(each.reason for each in solved.result.degeneracies)]


def complaint(
    scenario: ProblemScenario,
    answer: Any,
    tolerance: float,
    all_equilibria: bool,
) -> str | None:
    """Return what is wrong with a list of shares, if anything is.

    Rest points whose reputations do not attract may be left out, unless `all_equilibria`.
    """
    solved, exact = _solved(scenario)
    reach = {rest: tolerance * float(solved.ratio) * _sensitivity(rest) for rest in exact}

    def is_near(shares: Sequence[float], rest: Rest) -> bool:
        apart = max(abs(a - b) for a, b in zip(shares, exact[rest], strict=True))
        return apart <= (reach[rest] if is_robust(rest) else tolerance)

    def is_robust(rest: Rest) -> bool:
        return reach[rest] < min(exact[rest][at] for at in rest.face) / 10

    try:
        given = [_read(solved, entry) for entry in answer]
    except (TypeError, ValueError, OverflowError):
        rules = ", ".join(solved.game.strategies)
        return f"should be a list with, for each rest point, the shares of {rules}"
    for shares in given:
        is_listed = any(is_near(shares, rest) for rest in exact)
        if not is_listed and not _nearly_rests(solved, shares, tolerance):
            return f"is wrong: {shares} is no rest point"
    for rest, point in solved.points.items():
        is_due = is_robust(rest) and (point.attracting or all_equilibria)
        if is_due and not any(is_near(shares, rest) for shares in given):
            return f"leaves out {exact[rest]}"
    return None


def _read(solved: Replicator, entry: Any) -> list[float]:
    """Return shares that are given in the order of the rules, or by their letters or names."""
    game = solved.game
    if isinstance(entry, Mapping):
        if set(entry) - {*game.strategies, *map(game.strategy_name, game.strategies)}:
            raise ValueError
        entry = [
            entry.get(rule, entry.get(game.strategy_name(rule), 0)) for rule in game.strategies
        ]
    shares = [float(Fraction(float(share))) for share in entry]  # Refuses NaN and infinity.
    if len(shares) != len(game.strategies):
        raise ValueError
    return shares


def _sensitivity(rest: Rest) -> float:
    """Return about how far a small error in the equations moves the point, for each unit of it."""

    def gain(matrix: arb_mat) -> float:
        inverse = matrix.inv(nonstop=True).entries() if matrix.nrows() else []
        return 1 + sum(float(abs(each).upper()) for each in inverse)

    with working_precision(_BITS):
        reputations, shares = jacobians(rest, _BITS)
        return gain(reputations) * gain(shares)  # NaN if singular, which no test passes.


def _nearly_rests(solved: Replicator, given: Sequence[float], tolerance: float) -> bool:
    """Return whether some equilibrium of reputations leaves the shares all but still."""
    if min(given) < -tolerance or abs(sum(given) - 1) > len(given) * tolerance:
        return False
    conditions, weights = solved.conditions, [Fraction(max(share, 0)) for share in given]
    shares = [to_flint(weight / sum(weights)) for weight in weights]

    def mean(row: Sequence[Any]) -> Quotient:
        terms = zip(row[1:], conditions.scales, shares, strict=True)
        found: Quotient = total(Quotient(entry * x, scale) for entry, scale, x in terms).reduced()
        return found

    first, second = (mean(conditions.matrix[row]).numerator for row in MEAN_ROWS)
    if not first.gcd(second).is_constant():
        return True  # Reputations rest along a whole curve, and no answer can be faulted.
    payoffs = [mean(row) / Quotient(-row[0]) for row in conditions.matrix[len(MEAN_ROWS) :]]
    limit = 4 * tolerance * float(solved.ratio)
    for means in crossings(first, second):
        with working_precision(_BITS):
            s, t = means.s.ball(_BITS), means.t.ball(_BITS)
            bounds, tops, bottoms = (
                [enclosure(coefficients_in_t(in_plane(each)), s, t) for each in group]
                for group in (
                    conditions.bounds,
                    [payoff.numerator for payoff in payoffs],
                    [payoff.denominator for payoff in payoffs],
                )
            )
            earned = [top / bottom for top, bottom in zip(tops, bottoms, strict=True)]
            average = total(x * own for x, own in zip(shares, earned, strict=True))
            speeds = (abs(x * (own - average)) for x, own in zip(shares, earned, strict=True))
            if not any(bound < 0 for bound in bounds) and all(each < limit for each in speeds):
                return True
    return False
