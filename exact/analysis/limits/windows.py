"""The stable range on a branch, from the first few terms of each mutant's contest."""

from collections.abc import Callable
from functools import cache
from typing import Any

from exact.algebra.polynomials import S, T
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import Inequality, Window, WindowEnd, above, sign_at, solve_inequalities
from exact.algebra.series.germs import Germ, GermPoint, worked_out
from exact.algebra.series.puiseux import PuiseuxBranch
from exact.algebra.series.truncated import E
from exact.analysis.sites import Site
from exact.model.problem import State


def screened_window(site: Site, branch: PuiseuxBranch) -> Window | None:
    """What `Site.window` gives, but much sooner, for a screened problem with one unknown."""
    window = _Search(site, branch).run()
    return window and Window(_whole(window.lower), window.upper and _whole(window.upper))


def _whole(bound: WindowEnd) -> WindowEnd:
    value = Quotient(worked_out(bound.value.numerator), worked_out(bound.value.denominator))
    return WindowEnd(value, tuple(sorted(bound.labels)))


class _Search:
    """Narrows the range by each contender, and is the `Probe` by which the model finds those."""

    def __init__(self, site: Site, branch: PuiseuxBranch) -> None:
        self._site, self._branch = site, branch
        self._window = above(site.problem.min_ratio)
        self._state_at = cache(self._new_state)

    def run(self) -> Window | None:
        point, tried = GermPoint(self._branch, exactly=True), set()
        for mutant in self._site.state.contenders(self._site.problem.mutants, self):
            if mutant not in tried:
                tried.add(mutant)
                window = solve_inequalities([self._contest(mutant)], point, self._window)
                if window is None:
                    return None
                self._window = window
        return self._window

    def order(self, polynomial: Element) -> int:
        return self._branch.valuation(self._site.restrict(Quotient(polynomial)).numerator)

    def repels(self, contest: Callable[[Any, Element], Inequality], order: int) -> bool:
        def blurred(known: int | None) -> Inequality:
            assert known is not None, "a blur has no exact value, and none is asked for"
            ring = self._branch.series(S, known).ring
            return contest(self._state_at(known), ring(E**order) * ring(T))

        point, inequality = GermPoint(self._branch, exactly=False), _in_germs("", blurred)
        lower, upper = self._window
        at_upper = inequality.slope if upper is None else inequality.margin(upper.value)
        return sign_at(point, inequality.margin(lower.value)) > 0 and sign_at(point, at_upper) > 0

    def _contest(self, mutant: str) -> Inequality:
        def at(known: int | None) -> Inequality:
            if known is None:
                return self._site.condition(mutant)
            return self._state_at(known).contest(mutant)

        return _in_germs(mutant, at)

    def _new_state(self, known: int) -> State:
        problem, (unknown,) = self._site.problem, self._site.unknowns
        x = self._site.restrict(Quotient(unknown)).numerator
        eps, x = (self._branch.series(variable, known) for variable in (S, x))
        return problem.bound({problem.symbols[0]: eps})([x])


def _in_germs(label: str, at: Callable[[int | None], Inequality]) -> Inequality:
    """An inequality that is worked out, by `at`, only to the order that a sign needs."""

    @cache
    def parts(known: int | None) -> list[Element]:
        _, slope, offset = at(known)
        return [slope.numerator, slope.denominator, offset.numerator, offset.denominator]

    def germ(index: int) -> Germ:
        return Germ(lambda known: parts(known)[index])

    return Inequality(label, Quotient(germ(0), germ(1)), Quotient(germ(2), germ(3)))
