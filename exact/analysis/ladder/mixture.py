"""Two of the ladder's rules, in closed forms that are far quicker than those of any game."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from exact.algebra.curves.arcs import PlaneCurve
from exact.algebra.polynomials import S, T, in_plane, irreducible_factors
from exact.algebra.quotient import Element, Quotient, Shares
from exact.algebra.ranges import Inequality
from exact.algebra.systems.hurwitz import Matrix
from exact.analysis.mixtures.branches import SURFACE, Chart
from exact.analysis.mixtures.mixture import Mixture
from exact.errors import UndecidedError
from exact.model import notation
from exact.model.donation import Group, Population
from exact.model.ladder.donation import LadderDonation


class LadderMixture(Mixture):
    """A share q follows the first rule and gets + with chance x; the rest get it with chance y."""

    def __init__(
        self, game: LadderDonation, rules: tuple[str, str], x: Quotient, y: Quotient, q: Quotient
    ) -> None:
        self.game, self.rules, self.x, self.y, self.q = game, rules, x, y, q
        self.first, self.second = map(game.dynamics.distribution, (x, y))
        self.self_rule = notation.self_rule(game.levels)

    @property
    def reputations(self) -> Mapping[str, Quotient]:
        return {"phi1": self.x, "phi2": self.y}

    @property
    def cooperation(self) -> Quotient:
        return self.population.cooperation

    @property
    def distribution(self) -> Mapping[str, Quotient]:
        names = notation.reputation_names(self.game.levels)
        return dict(zip(names, self.everyone.entries(), strict=True))

    def repels(self, mutant: str) -> Inequality:
        return self.population.repels(mutant)

    def name(self, rule: str) -> str:
        return notation.rule_name(rule)

    @cached_property
    def everyone(self) -> Shares:
        return self.first.blend(self.q, self.second)

    @cached_property
    def population(self) -> Population:
        groups = map(Group, (self.q, 1 - self.q), self.rules, (self.first, self.second))
        return Population(self.game, list(groups), self.everyone)

    @property
    def residuals(self) -> list[Quotient]:
        """The two entries of g(Φ) − Φ, which vanish at an equilibrium of reputations."""
        pairs = zip(self.rules, (self.x, self.y), strict=True)
        return [self.game.phi(rule, self.everyone) - phi for rule, phi in pairs]

    @cached_property
    def balance(self) -> Inequality:
        theirs = self.population.payoff(self.rules[1], self.second)
        label, benefit, cost = self.population.resident_payoff.exceeds(theirs, self.rules[1])
        return Inequality(label, benefit.reduced(), cost.reduced())

    @cached_property
    def repels_self(self) -> Inequality:
        return self.population.repels(notation.self_rule(self.game.levels), notation.SELF)

    @property
    def third_rules(self) -> list[str]:
        return [rule for rule in notation.all_rules(self.game.levels) if rule not in self.rules]

    @cached_property
    def jacobian(self) -> Matrix:
        by_x, by_y = self._slopes
        (a, b), (c, d) = (
            ((by_x.mean(w) * self.q).reduced(), (by_y.mean(w) * (1 - self.q)).reduced())
            for w in map(self.game.w, self.rules)
        )
        return (a - 1, b), (c, d - 1)

    @cached_property
    def determinant(self) -> Quotient:
        (a, b), (c, d) = self.jacobian
        return (a * d - b * c).reduced()

    @cached_property
    def hurwitz(self) -> list[Quotient]:
        (a, _), (_, d) = self.jacobian
        return [-(a + d).reduced(), self.determinant]

    @cached_property
    def restoring(self) -> Inequality:
        (a, b), (c, d) = self.jacobian
        push_x, push_y = (self._gap(self.game.w(rule)) for rule in self.rules)
        dx = ((b * push_y - d * push_x).reduced() / self.determinant).reduced()
        dy = ((c * push_x - a * push_y).reduced() / self.determinant).reduced()
        by_x, by_y = self._slopes
        zeta_1, zeta_2 = map(self.game.zeta, self.rules)
        excess = [one - two for one, two in zip(zeta_1, zeta_2, strict=True)]

        def help_gain(slope: Shares) -> Quotient:
            return self.population.help_toward(slope).reduced()

        direct = self._gap(excess)
        benefit = direct + (help_gain(by_x) * dx - help_gain(by_y) * dy).reduced()
        through_x = (by_x.mean(excess) * self.q * dx).reduced()
        through_y = (by_y.mean(excess) * (1 - self.q) * dy).reduced()
        cost = direct + (through_x + through_y).reduced()
        return Inequality("drift", -benefit.reduced(), -cost.reduced())

    @cached_property
    def _slopes(self) -> tuple[Shares, Shares]:
        return self.game.dynamics.slope(self.x), self.game.dynamics.slope(self.y)

    def _gap(self, values: list[Element]) -> Quotient:
        """Return how a mean over the population responds to q while x and y stay put."""
        return self.first.mean(values) - self.second.mean(values)


# All equilibria of reputations of two of the ladder's rules, for every q, as plane curves.
#
# The two fixed-point equations read q · A = B, with vectors A and B that depend on (Φ1, Φ2) alone.
# Where A is not zero, (Φ1, Φ2) lies on the curve A1·B2 = A2·B1 and fixes q. Where A and B are both
# zero, every q is a solution.


def charts(game: LadderDonation, rules: tuple[str, str]) -> Iterator[Chart[LadderMixture]]:
    yield from _curves_that_fix_q(game, rules)
    yield from _lines_of_every_q(game, rules)


def _linear_in_q(
    game: LadderDonation, rules: tuple[str, str], x: Quotient, y: Quotient
) -> list[tuple[Quotient, Quotient]]:
    """Return (A, B) for each of the two equations."""
    first, second = map(game.dynamics.distribution, (x, y))
    chances = ((game.phi(rule, first), game.phi(rule, second)) for rule in rules)
    return [(f_x - f_y, phi - f_y) for (f_x, f_y), phi in zip(chances, (x, y), strict=True)]


def _curves_that_fix_q(
    game: LadderDonation, rules: tuple[str, str]
) -> Iterator[Chart[LadderMixture]]:
    (a1, b1), (a2, b2) = _linear_in_q(game, rules, Quotient(S), Quotient(T))
    if a1.numerator == 0 and a2.numerator == 0:
        return
    eliminant = (a1 * b2 - a2 * b1).reduced().numerator
    if eliminant == 0:
        raise UndecidedError(SURFACE)
    for factor in irreducible_factors(eliminant):
        x, y, equations = Quotient(S), Quotient(T), [(a1, b1), (a2, b2)]
        if factor.degrees()[1] == 0:  # A vertical line is a graph over the other axis.
            x, y, factor = y, x, factor.compose(T, S)
            equations = _linear_in_q(game, rules, x, y)
        curve = PlaneCurve(factor)
        shares = [(b / a).reduced() for a, b in equations if not curve.contains(a.numerator)]
        shares.sort(key=lambda q: len(q.numerator) + len(q.denominator))
        if shares:
            yield Chart(curve, tuple(LadderMixture(game, rules, x, y, q) for q in shares))


def _lines_of_every_q(
    game: LadderDonation, rules: tuple[str, str]
) -> Iterator[Chart[LadderMixture]]:
    """Yield the lines on which every q is a solution, with s for q and t for Φ2."""
    y = Quotient(T)
    x = game.f(rules[0], y).reduced()
    (a1, _), (a2, b2) = _linear_in_q(game, rules, x, y)
    common = in_plane(b2.numerator).gcd(a1.numerator).gcd(a2.numerator)
    if common.is_zero():
        raise UndecidedError(SURFACE)
    for factor in irreducible_factors(common):
        yield Chart(PlaneCurve(factor), (LadderMixture(game, rules, x, y, Quotient(S)),))
