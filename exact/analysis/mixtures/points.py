"""What holds at one equilibrium of a mixture. The mixture's formulas must have no pole there."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, TypeAlias

from exact.algebra.curves.plane import PlanePoint
from exact.algebra.numbers.number import Algebraic, postponed, value_at
from exact.algebra.numbers.roots import Root
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Inequality, Window, above, sign_at, solve_inequalities
from exact.analysis.contests import contests_of
from exact.analysis.mixtures.mixture import Mixture
from exact.analysis.mixtures.results import Degeneracy, DegeneracyKind, MixedEquilibrium
from exact.model.notation import SELF

Place: TypeAlias = PlanePoint | Root
# What results say about the game: its `norm`, if it has one, and its `parameters`.
Labels: TypeAlias = Mapping[str, Any]


def value_of(point: Place, function: Quotient) -> Algebraic:
    return value_at(point, function) if isinstance(point, Root) else point.value(function)


def always_balanced(mixture: Mixture, point: Place) -> bool:
    """Return whether the two rules earn the same whatever b/c is."""
    _, benefit, cost = mixture.balance
    return sign_at(point, cost) == 0 and sign_at(point, benefit) == 0


def stable_ratios(mixture: Mixture, point: Place, mutants: Iterable[Inequality]) -> Window | None:
    """Return the b/c at which an always balanced mixture is stable."""
    if sign_at(point, mixture.determinant) == 0:
        return None
    window = solve_inequalities(mutants, point, above(mixture.min_ratio))
    return window and solve_inequalities([mixture.restoring], point, window)


def continuum_of_ratios(
    mixture: Mixture, point: Place, mutants: Iterable[Inequality], labels: Labels
) -> list[Degeneracy]:
    """Return the case, if this is one, of a single share that is stable for a range of b/c."""
    window = always_balanced(mixture, point) and stable_ratios(mixture, point, mutants)
    if not window:
        return []
    share, ratios = value_of(point, mixture.q), window.evaluate(partial(value_of, point))
    reason = f"q = {share} is stable for all of {ratios}"
    return [degeneracy(mixture.rules, labels, "continuum", reason)]


def degeneracy(
    rules: tuple[str, str], labels: Labels, kind: DegeneracyKind, reason: str
) -> Degeneracy:
    return Degeneracy(rules, labels.get("norm"), labels["parameters"], kind, reason)


def describe_point(
    mixture: Mixture, point: Place, labels: Labels, ratio: Quotient | None = None
) -> MixedEquilibrium:
    """Return all that holds at a point. `ratio` is a b/c that is known to balance the payoffs."""
    if ratio is None and sign_at(point, mixture.balance.slope) != 0:
        ratio = mixture.ratio
    repelled = list(map(mixture.repels, mixture.third_rules))
    further = [mixture.repels(mixture.self_rule)._replace(label=SELF)] if mixture.self_rule else []
    restoring, stable, stable_with_self = False, False, False
    invaders: tuple[str, ...] = ()
    if ratio is not None:
        holds = partial(_holds, point, ratio)
        invaders = tuple(contest.label for contest in repelled if not holds(contest))
        restoring = sign_at(point, mixture.determinant) != 0 and holds(mixture.restoring)
        is_above_floor = sign_at(point, ratio - above(mixture.min_ratio).lower.value) > 0
        stable = restoring and not invaders and is_above_floor
        stable_with_self = stable and all(map(holds, further))
    elif always_balanced(mixture, point):
        restoring = stable = stable_ratios(mixture, point, repelled) is not None
        stable_with_self = stable_ratios(mixture, point, [*repelled, *further]) is not None

    def value(function: Quotient) -> Algebraic:
        return postponed(partial(value_of, point, function))  # Most callers look at few numbers.

    reputations = {name: value_of(point, each) for name, each in mixture.reputations.items()}
    cooperation = mixture.cooperation
    has_cooperation = cooperation is not None and point.sign(cooperation.denominator) != 0
    return MixedEquilibrium(
        rules=mixture.rules,
        norm=labels.get("norm"),
        parameters=labels["parameters"],
        q=value_of(point, mixture.q),
        phi=tuple(reputations.values()),
        distribution={name: value(share) for name, share in mixture.distribution.items()},
        cooperation=value(cooperation) if cooperation and has_cooperation else None,
        attracting=mixture.attracts(point),
        ratio=None if ratio is None else value_of(point, ratio),
        restoring=restoring,
        invaders=invaders,
        stable=stable,
        stable_with_self=stable_with_self if further else None,
        contests=contests_of([mixture.balance, *repelled, *further], value),
        unknowns=tuple(reputations),
    )


def _holds(point: Place, ratio: Quotient, inequality: Inequality) -> bool:
    return sign_at(point, inequality.margin(ratio)) > 0
