"""A population as one parameter falls to 0 (docs/how-to/limits.md)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, cached_property, cmp_to_key
from typing import Any, Literal, NamedTuple, TypeAlias

from exact.algebra.polynomials import S, T
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import Inequality, Window, WindowEnd, above, sign_at, solve_inequalities
from exact.algebra.series.puiseux import (
    E,
    Germ,
    GermPoint,
    PuiseuxBranch,
    Term,
    branches,
    worked_out,
)
from exact.analysis.sheets import Sheets
from exact.analysis.sites import Site
from exact.errors import InputError
from exact.model.problem import ENDS, Problem, State

# The stable range on a branch, from the first few terms of each mutant's contest.


def screened_window(site: Site, branch: PuiseuxBranch) -> Window | None:
    """Return what `Site.window` gives, but much sooner, for a screened problem with one unknown."""
    window = _WindowSearch(site, branch).run()
    return window and Window(_whole(window.lower), window.upper and _whole(window.upper))


def _whole(bound: WindowEnd) -> WindowEnd:
    value = Quotient(worked_out(bound.value.numerator), worked_out(bound.value.denominator))
    return WindowEnd(value, tuple(sorted(bound.labels)))


class _WindowSearch:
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
    """Return an inequality that is worked out, by `at`, only to the order that a sign needs."""

    @cache
    def parts(known: int | None) -> list[Element]:
        _, slope, offset = at(known)
        return [slope.numerator, slope.denominator, offset.numerator, offset.denominator]

    def germ(index: int) -> Germ:
        return Germ(lambda known: parts(known)[index])

    return Inequality(label, Quotient(germ(0), germ(1)), Quotient(germ(2), germ(3)))


# A quantity on each branch of equilibria, as a series in the parameter that falls to 0.


Kind: TypeAlias = Literal["series", "empty", "unbounded", "undefined"]

# Branches whose unknown agrees in this many terms are ordered by the next unknown.
_TERMS_TO_ORDER = 8


class Series(NamedTuple):
    """`remainder` is the exponent of the first term left out, and `mutants` set that end."""

    kind: Kind
    terms: tuple[Term, ...] = ()
    remainder: Fraction | None = None
    mutants: tuple[str, ...] = ()


class LimitBranch(Site):
    """An equilibrium that exists for all small values of the problem's one symbol."""

    point: PuiseuxBranch

    @cached_property
    def window(self) -> Window | None:
        if self.problem.screening and len(self.unknowns) == 1:
            return screened_window(self, self.point)
        return super().window

    def series(self, quantity: str, count: int) -> Series:
        """Return the first non-zero terms of a quantity, or of an end of the stable range."""
        if quantity in ENDS:
            bound = self.window and (
                self.window.lower if quantity == "lower" else self.window.upper
            )
            if bound is None:
                return Series("unbounded" if self.window else "empty")
        elif function := self.function(quantity):
            bound = WindowEnd(function, ())
        else:
            return Series("undefined")
        terms = self.point.expand(bound.value, count + 1)
        remainder = terms[count].exponent if len(terms) > count else None
        return Series("series", tuple(terms[:count]), remainder, bound.labels)

    @property
    def start(self) -> dict[str, tuple[Term, ...]]:
        """The first terms of each unknown: as many as set its sheet's branches apart."""
        count = max(len(self.point.first_terms), 1)
        pairs = zip(self.problem.unknowns, self.unknowns, strict=True)
        return {each.name: tuple(self.terms_of(variable, count)) for each, variable in pairs}

    def terms_of(self, unknown: object, count: int) -> list[Term]:
        return self.point.expand(self.restrict(Quotient(unknown)), count)


def limit_branches(problem: Problem) -> list[LimitBranch]:
    """Return every branch of equilibria that stays in the domain, by rising first unknown."""
    (symbol,) = problem.symbols
    lower, upper = problem.span(symbol)
    if not lower <= 0 < upper:
        raise InputError(f"{symbol} is between {lower} and {upper}, so it cannot fall to 0")
    sheets = Sheets(problem, (Fraction(0), upper))
    found = [
        LimitBranch(problem, site.state, site.unknowns, branch, site.restrict)
        for branch in branches(sheets.curve)
        if branch.sign(T) >= 0 and branch.sign(1 - T) >= 0
        for site in sheets.sites(branch)
    ]
    return found if len(problem.unknowns) == 1 else sorted(found, key=cmp_to_key(_compare))


def _compare(first: LimitBranch, second: LimitBranch) -> int:
    for unknown in first.unknowns:
        mine, theirs = (branch.terms_of(unknown, _TERMS_TO_ORDER) for branch in (first, second))
        if order := _sign_of_difference(mine, theirs):
            return order
    return 0


def _sign_of_difference(first: Sequence[Term], second: Sequence[Term]) -> int:
    """Return the sign of the first series minus the second, as far as both are known."""
    mine, theirs = ({term.exponent: term.coefficient for term in each} for each in (first, second))
    for exponent in sorted({*mine, *theirs})[:_TERMS_TO_ORDER]:
        one, other = mine.get(exponent, 0), theirs.get(exponent, 0)
        if one != other:
            return 1 if one > other else -1
    return 0
