"""The stable range on a branch of equilibria, for all small ε, without trying every mutant.

Rare reputations count for little. Mutants that differ only toward the rarest ones are therefore
judged together, and a group is split only if it may come close to an end of the range.
"""

from collections.abc import Iterator
from functools import cache, cached_property

from exact.algebra.germs import Germ, GermPoint, worked_out
from exact.algebra.polynomials import S, T
from exact.algebra.puiseux import PuiseuxBranch
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import ABOVE_ONE, Bound, Inequality, Window, sign_at, solve_inequalities
from exact.algebra.series import E
from exact.analysis.error_paths import ErrorPath, game_along
from exact.model.resident import Resident


def stable_window(resident: Resident, path: ErrorPath, branch: PuiseuxBranch) -> Window | None:
    """What `solve_inequalities(resident.inequalities(), branch)` gives, but much sooner."""
    window = _Search(resident, path, branch).run()
    return window and Window(_whole(window.lower), window.upper and _whole(window.upper))


def _whole(bound: Bound) -> Bound:
    value = Quotient(worked_out(bound.value.numerator), worked_out(bound.value.denominator))
    return Bound(value, tuple(sorted(bound.labels)))


class _Search:
    def __init__(self, resident: Resident, path: ErrorPath, branch: PuiseuxBranch) -> None:
        self.resident, self.path, self.branch = resident, path, branch
        self._window = ABOVE_ONE
        self._resident_at = cache(self._new_resident)

    def run(self) -> Window | None:
        rule, point = self.resident.rule, GermPoint(self.branch, exactly=True)
        tried = {rule}
        for mutant in self._contenders():
            if mutant not in tried:
                tried.add(mutant)
                window = solve_inequalities([self._repels(mutant)], point, self._window)
                if window is None:
                    return None
                self._window = window
        return self._window

    def _contenders(self) -> Iterator[str]:
        rule = self.resident.rule
        # Those that change one action usually set the range, or show that there is none.
        for level, action in enumerate(rule):
            if action == "C" or level in self._rarity:
                yield _acting(rule, level, "D" if action == "C" else "C")
        if "C" in rule:  # Where nobody is helped, each further C only costs more.
            commonest_first = sorted(self._rarity, key=self._rarity.__getitem__)
            yield from self._in_group("D" * len(rule), commonest_first)

    def _in_group(self, mutant: str, open_levels: list[int], rarity: int = 0) -> Iterator[str]:
        """The contenders that act like `mutant` except perhaps toward the open levels."""
        if not open_levels:
            yield mutant
            return
        level, *rarer = open_levels
        if self._rarity[level] > rarity and self._is_harmless(mutant, self._rarity[level]):
            return
        for action in "DC":
            yield from self._in_group(_acting(mutant, level, action), rarer, self._rarity[level])

    @cached_property
    def _rarity(self) -> dict[int, int]:
        """The order in e of each reputation's share, where the assessment depends on the action.

        Elsewhere a mutant that helps does strictly worse than its twin that does not. The same is
        not true of a reputation that nobody has; a mutant that changes only that action ties.
        """
        game, weights = self.resident.game, self.resident.reputations.weights
        helping, refusing = (game.w(action * game.levels) for action in "CD")
        return {
            level: 0 if weight == 0 else self.branch.valuation(weight)
            for level, weight in enumerate(weights)
            if helping[level] != refusing[level] or weight == 0
        }

    def _is_harmless(self, mutant: str, blur: int) -> bool:
        """Whether all who give at least as much, and whose Φ is within O(e ** blur), lose."""
        point, inequality = GermPoint(self.branch, exactly=False), self._repels(mutant, blur)
        lower, upper = self._window
        at_upper = inequality.slope if upper is None else inequality.margin(upper.value)
        return sign_at(point, inequality.margin(lower.value)) > 0 and sign_at(point, at_upper) > 0

    def _repels(self, mutant: str, blur: int | None = None) -> Inequality:
        @cache
        def parts(order: int | None) -> list[Element]:
            resident = self._resident_at(order)
            game, population = resident.game, resident.population
            phi = game.phi(mutant, resident.reputations)
            if blur is not None:
                phi += resident.x.ring(E**blur) * resident.x.ring(T)
            payoff = population.payoff(mutant, game.dynamics.distribution(phi))
            _, slope, offset = population.resident_payoff.exceeds(payoff, mutant)
            return [slope.numerator, slope.denominator, offset.numerator, offset.denominator]

        def germ(index: int) -> Germ:
            return Germ(lambda order: parts(order)[index])

        return Inequality(mutant, Quotient(germ(0), germ(1)), Quotient(germ(2), germ(3)))

    def _new_resident(self, order: int | None) -> Resident:
        if order is None:
            return self.resident
        eps, phi = (self.branch.series(variable, order) for variable in (S, T))
        game = game_along(self.path, self.resident.game.norm, eps)
        return Resident(game, self.resident.rule, phi)


def _acting(rule: str, level: int, action: str) -> str:
    return rule[:level] + action + rule[level + 1 :]
