"""`regions`: what holds for every value of a parameter in an interval."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Unpack

from exact.algebra.numbers.neighbours import decimals_apart
from exact.algebra.numbers.number import Algebraic, Real
from exact.algebra.numbers.rationals import rational
from exact.analysis.regions import Shape, stretches
from exact.display import Blank, Cell, Result, Results, Row
from exact.model.choice import PathChoice, choose_path


@dataclass(frozen=True)
class Region(Result):
    """A maximal interval of `variable`, perhaps one point, with its equilibria by rising Φ.

    That is the first unknown in other models, for which `rule`, `norm` and `path` are None. Where
    there is a `continuum` of equilibria, none is listed. `ranges` has each one's stable range as
    formulas that hold on the whole interval, or None if that would take more than a square root.
    It is empty in a region that an earlier release pickled.

    >>> first = exact.regions("gDisc", "image-scoring")[0]
    >>> first.text(), "1/50" in first
    ('0 < eps < 0.25', True)
    """

    rule: str | None
    norm: str | None
    path: Any
    lower: Algebraic
    upper: Algebraic
    includes_lower: bool
    includes_upper: bool
    equilibria: tuple[Shape, ...]
    continuum: bool = False
    variable: str = "eps"
    ranges: tuple[str | None, ...] = field(default=(), repr=False, compare=False)

    def __contains__(self, eps: Real | str) -> bool:
        value = rational(eps, self.variable) if isinstance(eps, str | float) else eps
        if value in (self.lower, self.upper):
            return self.includes_lower if value == self.lower else self.includes_upper
        return self.lower < value and self.upper > value

    def text(self, digits: int = 12) -> str:
        """Return the interval, as in `0 < eps <= 0.125`."""
        lower, upper = decimals_apart((self.lower, self.upper), digits)
        if self.lower == self.upper:
            return f"{self.variable} = {lower}"
        above, below = ("<=" if end else "<" for end in (self.includes_lower, self.includes_upper))
        return f"{lower} {above} {self.variable} {below} {upper}"

    _columns = "rule norm region equilibria attracting stable"

    def _cells(self) -> Row:
        """Return the cells. `attracting` and `stable` have an answer for each equilibrium."""
        ends = ("variable", "lower", "upper", "includes_lower", "includes_upper")
        return {
            "region": Cell(self.text, columns={name: getattr(self, name) for name in ends}),
            "equilibria": Blank("continuum") if self.continuum else len(self.equilibria),
            "attracting": tuple(
                "undecided" if each.attracting is None else each.attracting
                for each in self.equilibria
            ),
            "stable": tuple(
                _stability(each) for each in self.equilibria if each.stable is not None
            ),
        }

    def _setting(self) -> Row:
        return self.path.stated if self.path else {}


def regions(
    rule: str | None = None,
    norm: str | None = None,
    *,
    stability: bool = True,
    **options: Unpack[PathChoice],
) -> Results[Region]:
    """Return a parameter's range, cut where the equilibria or the shapes of their ranges change.

    `vary` names the parameter. By default the errors vary: εa = ε and εi = ei_per_ea · ε, for
    0 < ε < 1/2 or until εi reaches 1. `stability=False` only counts the equilibria, which is far
    quicker.

    >>> [region.text() for region in exact.regions("gDisc", "image-scoring")]
    ['0 < eps < 0.25', 'eps = 0.25', '0.25 < eps < 0.5']
    """
    problem = choose_path(rule, norm, options)
    if stability:
        problem.check_size("regions of stability")
    (rule, norm, path), (variable,) = (
        map(problem.labels.get, ("rule", "norm", "path")),
        problem.symbols,
    )
    found = stretches(problem, stability=stability)
    return Results(
        Region(
            rule,
            norm,
            path,
            lower,
            upper,
            closed_below,
            closed_above,
            shapes or (),
            shapes is None,
            variable,
            ranges,
        )
        for lower, upper, closed_below, closed_above, shapes, ranges in found
    )


def _stability(shape: Shape) -> str:
    """Return the verdict and its mutants, which may be all that two regions differ in."""
    ends = {"lower": shape.lower_mutants, "upper": shape.upper_mutants}
    ends |= {"invaders": shape.invaders}
    verdict = "yes" if shape.stable else "no"
    setters = "; ".join(f"{end}: {' '.join(names)}" for end, names in ends.items() if names)
    return f"{verdict} ({setters})" if setters else verdict
