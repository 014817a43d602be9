"""All equilibria of reputations in a mixture, for every q at once, as plane curves.

The two fixed-point equations read q · A = B, with vectors A and B that depend on (Φ1, Φ2) alone.
Where A is not zero, (Φ1, Φ2) lies on the curve A1·B2 = A2·B1 and fixes q. Where A and B are both
zero, every q is a solution.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from exact.algebra.curves.arcs import Arc, PlaneCurve
from exact.algebra.curves.plane import PlanePoint
from exact.algebra.numbers.number import Algebraic
from exact.algebra.polynomials import S, T, in_plane, irreducible_factors
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import sign_at
from exact.errors import UndecidedError
from exact.model.ladder.game import SecondOrderGame
from exact.model.ladder.mixture import Mixture
from exact.model.rules import Rule

_SURFACE = "the equilibria fill a whole surface"


@dataclass(frozen=True)
class Chart:
    """One irreducible curve of equilibria. Φ1, Φ2 and q are rational functions on it.

    Each of `mixtures` has its own formula for q. They agree along the curve, but where one is
    0/0 another may not be.
    """

    curve: PlaneCurve
    mixtures: tuple[Mixture, ...]
    _margins: dict[tuple[str, str], Quotient] = field(default_factory=dict, compare=False)

    @property
    def mixture(self) -> Mixture:
        return self.mixtures[0]

    @cached_property
    def mixed_arcs(self) -> list[Arc]:
        """The parts on which 0 < q < 1."""
        curve, q = self.curve, self.mixture.q
        if curve.contains(q.numerator) or curve.contains((1 - q).numerator):
            return []
        arcs = curve.split(curve.arcs(), q.denominator)
        return curve.where_positive(curve.where_positive(arcs, q), 1 - q)

    @cached_property
    def balanced_arcs(self) -> list[Arc]:
        """The mixed parts on which the two rules earn the same at one b/c, which exceeds 1."""
        curve, mixture = self.curve, self.mixture
        if curve.contains(mixture.balance.slope.numerator):
            return []
        if curve.contains((excess := mixture.excess).numerator):
            return []
        return curve.where_positive(curve.split(self.mixed_arcs, excess.denominator), excess)

    @cached_property
    def level_points(self) -> list[PlanePoint]:
        """The only points at which the two rules can earn the same whatever b/c is."""
        _, benefit, cost = self.mixture.balance
        return self.curve.zeros(cost.numerator, benefit.numerator)

    @cached_property
    def drift(self) -> Quotient:
        """Positive where the share restores itself, at the b/c that balances the two rules."""
        return self.mixture.at_balance(self.mixture.restoring)

    def margin(self, game: SecondOrderGame, mutant: str) -> Quotient:
        """The residents' advantage at that b/c. Games that assess the mutant alike share it."""
        key = mutant, str([*map(game.w, Rule.of(mutant).rows)])
        if key not in self._margins:
            contest = self.mixture.population.under(game).repels(mutant)
            self._margins[key] = self.mixture.at_balance(contest)
        return self._margins[key]

    def around(self, point: PlanePoint) -> Mixture | None:
        """Formulas without a pole at the point; None unless it fixes a q with 0 < q < 1."""
        for mixture in self.mixtures:
            if point.sign(mixture.q.denominator) != 0:
                return mixture if sign_at(point, mixture.q * (1 - mixture.q)) > 0 else None
        return None

    def solutions(
        self, equation: Callable[[Mixture], Quotient]
    ) -> Iterator[tuple[Mixture, PlanePoint]]:
        """The mixed points at which a function is zero. None if it is zero on the whole curve."""
        numerator = equation(self.mixture).numerator
        for point in [] if self.curve.contains(numerator) else self.curve.zeros(numerator):
            if (mixture := self.around(point)) and sign_at(point, equation(mixture)) == 0:
                yield mixture, point

    def critical_shares(self) -> Iterator[Algebraic]:
        """The q at which the Jacobian has an eigenvalue with real part zero."""
        determinant, trace = self.mixture.determinant, self.mixture.trace
        if self.curve.contains(determinant.numerator):
            # Either one share has a continuum of equilibria, or each share has a double one.
            is_one_share = self.curve.is_constant(self.mixture.q)
            points = [arc.sample for arc in self.mixed_arcs if is_one_share]
        else:
            points = self.curve.zeros(determinant.numerator)
            points += (
                [] if self.curve.contains(trace.numerator) else self.curve.zeros(trace.numerator)
            )
        for point in points:
            if mixture := self.around(point):
                orientation = sign_at(point, mixture.determinant)
                if orientation == 0 or (orientation > 0 and sign_at(point, mixture.trace) == 0):
                    yield point.value(mixture.q)


def charts(game: SecondOrderGame, rules: tuple[str, str]) -> Iterator[Chart]:
    yield from _curves_that_fix_q(game, rules)
    yield from _lines_of_every_q(game, rules)


def _linear_in_q(
    game: SecondOrderGame, rules: tuple[str, str], x: Quotient, y: Quotient
) -> list[tuple[Quotient, Quotient]]:
    """(A, B) for each of the two equations."""
    first, second = map(game.dynamics.distribution, (x, y))
    chances = ((game.phi(rule, first), game.phi(rule, second)) for rule in rules)
    return [(f_x - f_y, phi - f_y) for (f_x, f_y), phi in zip(chances, (x, y), strict=True)]


def _curves_that_fix_q(game: SecondOrderGame, rules: tuple[str, str]) -> Iterator[Chart]:
    (a1, b1), (a2, b2) = _linear_in_q(game, rules, Quotient(S), Quotient(T))
    if a1.numerator == 0 and a2.numerator == 0:
        return
    eliminant = (a1 * b2 - a2 * b1).reduced().numerator
    if eliminant == 0:
        raise UndecidedError(_SURFACE)
    for factor in irreducible_factors(eliminant):
        x, y, equations = Quotient(S), Quotient(T), [(a1, b1), (a2, b2)]
        if factor.degrees()[1] == 0:  # A vertical line is a graph over the other axis.
            x, y, factor = y, x, factor.compose(T, S)
            equations = _linear_in_q(game, rules, x, y)
        curve = PlaneCurve(factor)
        shares = [(b / a).reduced() for a, b in equations if not curve.contains(a.numerator)]
        shares.sort(key=lambda q: len(q.numerator) + len(q.denominator))
        if shares:
            yield Chart(curve, tuple(Mixture(game, rules, x, y, q) for q in shares))


def _lines_of_every_q(game: SecondOrderGame, rules: tuple[str, str]) -> Iterator[Chart]:
    """Here s is q and t is Φ2. The first equation's B = 0 gives Φ1."""
    y = Quotient(T)
    x = game.f(rules[0], y).reduced()
    (a1, _), (a2, b2) = _linear_in_q(game, rules, x, y)
    common = in_plane(b2.numerator).gcd(a1.numerator).gcd(a2.numerator)
    if common.is_zero():
        raise UndecidedError(_SURFACE)
    for factor in irreducible_factors(common):
        yield Chart(PlaneCurve(factor), (Mixture(game, rules, x, y, Quotient(S)),))
