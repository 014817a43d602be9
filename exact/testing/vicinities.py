"""All that a right floating-point program may report about one equilibrium.

Floating point can find a small residual, and no more. That pins a well-conditioned root down, and
leaves a wide region open around a flat or nearly double one. The model's own equations run in ball
arithmetic over that region. Each value that they yield may then be off by the tolerance again, so
a difference of payoffs is as uncertain as plain subtraction leaves it.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property, lru_cache, partial, reduce
from itertools import pairwise, product
from typing import NamedTuple, TypeAlias, cast

from flint import arb, fmpq, fmpq_poly

from exact.algebra.curves.plane import intersections
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import (
    FIRST_PRECISION,
    UNIT_INTERVAL,
    evaluate,
    real_roots,
    sign_of,
    working_precision,
)
from exact.algebra.polynomials import S, T, X, in_plane
from exact.algebra.quotient import Element, Guarded, Quotient, Shares, divisors_of
from exact.algebra.ranges import Inequality
from exact.algebra.systems.hurwitz import Matrix, has_stable_spectrum
from exact.analysis.equilibria import SolvedSite, equilibria_of
from exact.analysis.sites import of_reputations, of_shares
from exact.errors import InputError, UndecidedError
from exact.model.mean_field import MeanFieldGame
from exact.model.problem import Kernel, Problem, State
from exact.testing.scenario import ProblemScenario, exactly

# A ball for each unknown, and whether the flow changes sign there.
_Region: TypeAlias = tuple[list[arb], bool]

# Enough for rounding in the balls to add nothing to the least tolerance.
_BITS = 128
# A contest may have been simplified by flow = 0, which a program meets only to the tolerance.
_TOLERANCES_IN_A_CONTEST = 4
# How far the assessment error must exceed the tolerance for a mixture's zeros to stay inside.
_PLANAR_MARGIN = 10


class RatioSpan(NamedTuple):
    """An open interval of b/c."""

    lower: float
    upper: float

    @property
    def is_empty(self) -> bool:
        return not self.lower < self.upper

    def holds(self, ratio: float) -> bool:
        return self.lower < ratio < self.upper

    def within(self, other: "RatioSpan") -> bool:
        return self.is_empty or (other.lower <= self.lower and self.upper <= other.upper)


NEVER = RatioSpan(math.inf, math.inf)


class Leeway(NamedTuple):
    """Where a right program must call an equilibrium stable, and where it may, above `least`."""

    surely: RatioSpan
    possibly: RatioSpan
    least: float

    @property
    def is_undecided(self) -> bool:
        return self.surely.is_empty and not self.possibly.is_empty


@dataclass(frozen=True)
class Vicinity:
    """A region, with a ball for each unknown, in which the flow is within the tolerance of 0.

    With `is_crossing`, the flow changes sign there. `exact` returns the problem's equilibria.
    In place of a ball, a method returns None for what may divide by 0.
    """

    problem: Problem
    kernel: Kernel
    box: Sequence[arb]
    is_crossing: bool
    tolerance: fmpq
    exact: Callable[[], Sequence[SolvedSite]]

    @cached_property
    def state(self) -> State:
        return self.kernel(self.box)

    @property
    def unknowns(self) -> list[arb]:
        return [_loosened(ball, self.tolerance) for ball in self.box]

    @property
    def robust(self) -> bool:
        """Whether it holds an equilibrium that no small error removes."""
        is_inside = self.is_crossing and all(ball_of(bound) > 0 for bound in self.state.bounds)
        return (is_inside or self._is_corner()) and _are_defined(*self.state.flow)

    @cached_property
    def attracting(self) -> bool | None:
        """True if an equilibrium in it attracts, False if it surely has none that does."""
        verdicts = {rest.attracting for rest in self._sites}
        if True in verdicts:
            return True
        # Beside a double root, a small error can make one that attracts.
        return False if verdicts == {False} and self.robust else None

    def verdicts(self, name: str) -> set[bool | None]:
        """Return what a right program may say to `stable` or `restoring`, at a given b/c."""
        costs = [each and each[1] for each in self.advantages] if name == "stable" else []
        if any(cost is not None and cost > 0 for cost in costs):
            return {False}
        if not self.robust or len(self._sites) != 1 or self._sites[0].restoring is None:
            return {True, False, None}
        (rest,) = self._sites
        shares = [rest.restrict(Quotient(unknown)) for unknown in rest.unknowns]
        parts = [of_shares(self.problem, rest.jacobian, shares)] if self.problem.free_shares else []
        parts += [of_reputations(self.problem, rest.jacobian)] if name == "stable" else []
        # A derivative by differences has about half the digits of what is differentiated.
        margin = math.sqrt(float(self.tolerance))
        if not all(_decays(rest, part, -margin) for part in parts):
            return {False}
        is_sure = all(cost is not None and cost < 0 for cost in costs)
        if is_sure and all(_decays(rest, part, margin) for part in parts):
            return {True}
        return {True, False, None}

    @cached_property
    def _sites(self) -> list[SolvedSite]:
        return [r for r in self.exact() if all(map(arb.overlaps, self.box, _coordinates(r)))]

    @property
    def is_everywhere(self) -> bool:
        ranges = zip(self.box, _ranges_of(self.problem), strict=True)
        return all(ball.overlaps(arb(end)) for ball, ends in ranges for end in ends)

    def value(self, quantity: str) -> arb | None:
        function = self.state.quantity(quantity)
        return _loosened(ball_of(function), self.tolerance) if _are_defined(function) else None

    @cached_property
    def advantages(self) -> list[tuple[arb, arb] | None]:
        """The residents' benefit and cost, less those of each mutant."""
        slack = _TOLERANCES_IN_A_CONTEST * self.tolerance
        return [
            (_loosened(ball_of(benefit), slack), _loosened(ball_of(cost), slack))
            if _are_defined(benefit, cost)
            else None
            for _, benefit, cost in map(self.state.contest, self.problem.mutants)
        ]

    @cached_property
    def leeway(self) -> Leeway:
        known, least = list(filter(None, self.advantages)), float(self.problem.min_ratio)
        surely = _span(((benefit.lower(), cost.upper()) for benefit, cost in known), least)
        possibly = _span(((benefit.upper(), cost.lower()) for benefit, cost in known), least)
        return Leeway(surely if all(self.advantages) else NEVER, possibly, least)

    def _is_corner(self) -> bool:
        """Return whether it holds a corner of the domain that rests at all nearby parameters."""
        values = {
            name: _loosened(arb(v), self.tolerance) for name, v in self.problem.elements().items()
        }
        ranges = zip(self.box, _ranges_of(self.problem), strict=True)
        corners = product(*([e for e in ends if ball.overlaps(arb(e))] for ball, ends in ranges))
        states = (self.problem.kernel(values)(corner) for corner in corners)
        return any(all(rate.numerator == 0 for rate in state.flow) for state in states)


def own_precision() -> working_precision:
    """Return the context in which a vicinity must be read, since FLINT's precision is global."""
    return working_precision(_BITS)


def vicinities(scenario: ProblemScenario, tolerance: float) -> Sequence[Vicinity] | InputError:
    """Return one for each equilibrium that can be told apart, or else the model's refusal."""
    if scenario.ratio and not scenario.model.takes_ratio:
        scenario = replace(scenario, ratio=None)
    return _at_any_ratio(scenario, tolerance)


@lru_cache(maxsize=4)  # One population is asked about at several b/c in a row.
def _at_any_ratio(scenario: ProblemScenario, tolerance: float) -> Sequence[Vicinity] | InputError:
    if isinstance(kernel := scenario.kernel, InputError):
        return kernel
    ea = scenario.values.get("ea", 1 / 2)
    if scenario.q is not None and min(ea, 1 - ea) < _PLANAR_MARGIN * tolerance:
        raise InputError(
            f"ea = {ea} is too extreme to judge a mixture at tolerance {tolerance}; "
            "raise min_error or lower the tolerance"
        )
    problem, allowed = scenario.problem, to_flint(Fraction(tolerance))
    solved = cache(partial(equilibria_of, problem, kernel))

    def exact() -> Sequence[SolvedSite]:
        return solved().points

    def shifted(shifts: Sequence[fmpq]) -> list[list[arb]] | None:
        found = (
            equilibria_of(problem, partial(_Shifted, kernel, shifts)) if any(shifts) else solved()
        )
        return None if found.continua else list(map(_coordinates, found.points))

    with own_precision():
        if scenario.q is not None:
            zeros = partial(_in_square, _rates_of_mixture(scenario))
            regions = _around_zeros([UNIT_INTERVAL] * 2, zeros, allowed)
        elif len(ranges := _ranges_of(problem)) == 1:
            regions = _on_segment(kernel([X]).flow[0], ranges[0], allowed)
        else:
            regions = _around_zeros(ranges, shifted, allowed)
        return [Vicinity(problem, kernel, *region, allowed, exact) for region in regions]


def ball_of(function: Quotient) -> arb:
    """Return the value of a quotient of balls."""
    ball: arb = arb(function.numerator) / function.denominator
    return ball


def _are_defined(*functions: Quotient) -> bool:
    return all(divisor > 0 or divisor < 0 for divisor in divisors_of(*functions))


def _decays(rest: SolvedSite, jacobian: Matrix, margin: float) -> bool:
    """Return whether each eigenvalue lies left of −margin, which is relative for large entries."""
    rows = [[float(value_ball(rest, entry)) for entry in row] for row in jacobian]
    shift = margin * max([1, *(abs(entry) for row in rows for entry in row)])
    moved = [
        [Quotient(to_flint(Fraction(x + shift if i == j else x))) for j, x in enumerate(row)]
        for i, row in enumerate(rows)
    ]
    return bool(has_stable_spectrum(moved, rest.point))


def _span(advantages: Iterable[tuple[arb, arb]], least: float) -> RatioSpan:
    """Return the b/c above `least` at which every b/c · benefit − cost is positive."""
    lower, upper = least, math.inf
    for benefit, cost in (map(float, pair) for pair in advantages):
        if benefit > 0:
            lower = max(lower, cost / benefit)
        elif benefit < 0:
            upper = min(upper, cost / benefit)
        elif cost >= 0:
            return NEVER
    return RatioSpan(lower, upper)


def _ranges_of(problem: Problem) -> list[tuple[fmpq, fmpq]]:
    return [(to_flint(lower), to_flint(upper)) for _, lower, upper in problem.unknowns]


def _loosened(ball: arb, tolerance: fmpq) -> arb:
    """Return a ball widened by the tolerance, which is absolute up to 1 and relative beyond."""
    return ball + arb(0, tolerance) * max(abs(float(ball)), 1.0)


class _Shifted(State):
    """The equations of a state, with a constant added to each rate."""

    def __init__(self, kernel: Kernel, shifts: Sequence[fmpq], unknowns: Sequence[Element]) -> None:
        self._state, self._shifts = kernel(unknowns), shifts

    @property
    def flow(self) -> Sequence[Quotient]:
        rates = zip(self._state.flow, self._shifts, strict=True)
        return [Guarded(rate + shift, list(divisors_of(rate))) for rate, shift in rates]

    @property
    def bounds(self) -> Sequence[Quotient]:
        return self._state.bounds

    def quantity(self, name: str) -> Quotient:
        return self._state.quantity(name)

    def contest(self, mutant: str) -> Inequality:
        return self._state.contest(mutant)


def _coordinates(rest: SolvedSite) -> list[arb]:
    return [value_ball(rest, rest.restrict(Quotient(unknown))) for unknown in rest.unknowns]


def value_ball(rest: SolvedSite, function: Quotient) -> arb:
    """Return a narrow ball for a function's value, which is far cheaper than the exact one."""
    bits = FIRST_PRECISION
    while True:
        with working_precision(bits := 2 * bits):
            parts = function.numerator, function.denominator
            top, bottom = (evaluate(fmpq_poly(part), rest.point.ball(bits)) for part in parts)
            if (ball := top / bottom).rad() < 2.0**-FIRST_PRECISION:
                return ball


def _on_segment(rate: Quotient, ends: tuple[fmpq, fmpq], tolerance: fmpq) -> list[_Region]:
    """Return the intervals on which |rate| ≤ tolerance."""
    above, below = (fmpq_poly((rate + shift).numerator) for shift in (-tolerance, tolerance))
    crossings = [root for edge in (above, below) if edge for root in real_roots(edge, ends)]
    cuts = sorted((root.ball(FIRST_PRECISION) for root in crossings), key=arb.mid)
    pieces = list(pairwise([arb(ends[0]), *cuts, arb(ends[1])]))

    def side(left: arb, right: arb) -> int:
        """Return the numerator's sign if the rate is surely beyond the tolerance, or else 0."""
        middle = ((left.upper() + right.lower()) / 2).mid()
        high, low = (sign_of(evaluate(edge, middle)) for edge in (above, below))
        return high if high == low and not left.overlaps(right) else 0

    sides = [0, *(side(*piece) for piece in pieces), 0]
    return [
        ([_hull(piece, tolerance)], before * after < 0)
        for piece, before, own, after in zip(pieces, sides, sides[1:], sides[2:], strict=False)
        if own == 0
    ]


def _rates_of_mixture(scenario: ProblemScenario) -> list[Quotient]:
    """Return the flow of two rules' reputations, straight from their game.

    It is that of `scenario.problem`, whose formulas take longer to trace than these to solve.
    """
    game, states = cast(MeanFieldGame, scenario.at_values.game), (S, T)
    first, second = (game.profile(Shares([state], 1)) for state in states)
    means = first.blend(Quotient(in_plane(to_flint(exactly(scenario.q)))), second).entries()
    pairs = zip(scenario.rules, states, strict=True)
    rates = (rate for rule, state in pairs for rate in game.flow(rule, [state], means))
    # The means are quotients, so each rate is a quotient of quotients.
    return [(rate.numerator / Quotient(rate.denominator)).reduced() for rate in rates]


def _in_square(flow: Sequence[Quotient], shifts: Sequence[fmpq]) -> list[list[arb]]:
    """Return the zeros of two shifted rates that point into the unit square, by resultants."""
    rates = zip(flow, shifts, strict=True)
    first, second = (in_plane((rate + shift).numerator) for rate, shift in rates)
    common = first.gcd(second)  # A curve that the two share lies outside.
    points = intersections(first / common, second / common)
    return [[point.s.ball(FIRST_PRECISION), point.t.ball(FIRST_PRECISION)] for point in points]


def _around_zeros(
    ranges: Sequence[tuple[fmpq, fmpq]],
    zeros: Callable[[Sequence[fmpq]], list[list[arb]] | None],
    tolerance: fmpq,
) -> list[_Region]:
    """Return a box around each zero and those that appear when one rate at a time is shifted.

    With n unknowns, shifts of n tolerances span every shift of all the rates by one. `zeros`
    returns None for a continuum, and the whole domain then counts as one region.
    """
    size = len(ranges)
    everywhere = [([_hull(list(map(arb, ends)), tolerance) for ends in ranges], False)]
    if (exact := zeros([fmpq(0)] * size)) is None:
        return everywhere
    groups = [[point] for point in exact]
    for index, sign in product(range(size), (-1, 1)):
        shifts = [sign * size * tolerance if each == index else fmpq(0) for each in range(size)]
        with suppress(UndecidedError):  # A shift can spoil the factors that made it solvable.
            if (found := zeros(shifts)) is None:
                return everywhere
            for point in found:
                groups = groups or [[point] * (1 + 2 * size)]  # Too many to pass for a true zero.
                min(groups, key=lambda group: _distance(group[0], point)).append(point)
    return [_around(group, len(group) == 1 + 2 * size, tolerance) for group in groups]


def _around(points: list[list[arb]], is_whole: bool, tolerance: fmpq) -> _Region:
    if is_whole:
        return ([_hull(axis, tolerance) for axis in zip(*points, strict=True)], True)
    # Some have merged or left the domain. Beside a double root, they would be this far away.
    reach = max(math.sqrt(float(tolerance)), *(_distance(points[0], point) for point in points))
    return ([_loosened(x + arb(0, reach), tolerance) for x in points[0]], False)


def _distance(first: Sequence[arb], second: Sequence[arb]) -> float:
    return math.dist(map(float, first), map(float, second))


def _hull(balls: Sequence[arb], tolerance: fmpq) -> arb:
    return _loosened(reduce(arb.union, balls), tolerance)
