"""A quantity on each branch of equilibria, as a series in the parameter that falls to 0."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, cmp_to_key
from typing import Literal, NamedTuple, TypeAlias

from exact.algebra.polynomials import T
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Window, WindowEnd
from exact.algebra.series.puiseux import PuiseuxBranch, Term, branches
from exact.analysis.limits.windows import screened_window
from exact.analysis.sheets import Sheets
from exact.analysis.sites import Site
from exact.errors import InputError
from exact.model.problem import ENDS, Problem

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
        """The first non-zero terms of a quantity, or of an end of the stable range."""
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
    """Every branch of equilibria that stays in the domain, by rising first unknown."""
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
    """As far as both series are known."""
    mine, theirs = ({term.exponent: term.coefficient for term in each} for each in (first, second))
    for exponent in sorted({*mine, *theirs})[:_TERMS_TO_ORDER]:
        one, other = mine.get(exponent, 0), theirs.get(exponent, 0)
        if one != other:
            return 1 if one > other else -1
    return 0
