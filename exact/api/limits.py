"""`limit`: a population as its errors, or another parameter, fall to 0."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Unpack

from exact.algebra.numbers.number import Algebraic
from exact.algebra.series.puiseux import Term
from exact.algebra.series.text import series_cell, series_text
from exact.analysis.limits import Kind, LimitBranch, limit_branches
from exact.display import NOT_IN_JSON, Cell, Result, Results, Row
from exact.errors import whole_number
from exact.model.choice import PathChoice, choose_path
from exact.model.game import COOPERATION
from exact.model.problem import Problem

if TYPE_CHECKING:
    import sympy

DEFAULT_TERMS = 3
MAX_TERMS = 1000


@dataclass(frozen=True)
class Expansion(Result):
    """One quantity on one branch of equilibria, for all small positive values of `variable`.

    `kind` is "series" unless there is nothing to expand: the stable range is "empty", or
    "unbounded" above, or the quantity is "undefined" because it divides by 0. `remainder` is the
    exponent of the first non-zero term left out, and None if the terms are the whole quantity.
    `mutants` set that end.

    `unknowns` has the start of each unknown, and `phi` that of the first. On the ladder it tells
    the branch from every other. `cooperation` is the limit of the quantity of that name, if the
    model has one and that is finite. `rule`, `norm` and `path` are None off the paper's ladder.
    `invaders` is None unless b/c is settled, as at a rest point, which also has `restoring`.

    >>> (series,) = exact.limit(model="L3", quantity="cooperation", terms=2)
    >>> series.limit, series.to_sympy()
    (Algebraic('1'), 1 - 3*eps)
    """

    rule: str | None
    norm: str | None
    path: Any
    quantity: str
    kind: Kind
    terms: tuple[Term, ...]
    remainder: Fraction | None
    mutants: tuple[str, ...]
    phi: tuple[Term, ...]
    cooperation: Algebraic | None = field(metadata=NOT_IN_JSON)
    attracting: bool | None
    variable: str = "eps"
    unknowns: dict[str, tuple[Term, ...]] = field(default_factory=dict, hash=False, repr=False)
    restoring: bool | None = None
    invaders: tuple[str, ...] | None = None

    @property
    def diverges(self) -> bool:
        return _diverges(self.terms)

    @property
    def limit(self) -> Algebraic | None:
        """The value at 0; None if it is infinite or if there is no series."""
        return _limit(self.kind, self.terms)

    def to_sympy(self) -> sympy.Expr:
        """Return the sum of the terms, in `Symbol(variable, positive=True)`; else `oo` or `nan`."""
        import sympy

        from exact.algebra.symbolic import sum_of_terms

        if self.kind == "series":
            return sum_of_terms(self.terms, self.variable)
        return sympy.oo if self.kind == "unbounded" else sympy.nan

    def __str__(self) -> str:
        if self.kind != "series":
            return self.kind
        return series_text(self.terms, self.remainder, variable=self.variable)

    _columns = "rule norm quantity series attracting mutants branch"

    def _cells(self) -> Row:
        series = series_cell(self.terms, self.remainder, self.variable)
        branch = None if list(self.unknowns) == [self.quantity] else Cell(self._branch_text)
        cells = {"series": series if self.kind == "series" else self.kind, "branch": branch}
        if self.invaders is None:
            return cells
        return {**cells, "restoring": self.restoring, "invaders": self.invaders}

    def _branch_text(self, digits: int) -> str:
        starts = {n: series_text(t, None, digits, self.variable) for n, t in self.unknowns.items()}
        return ", ".join(f"{name} ~ {start}" for name, start in starts.items())

    def _setting(self) -> Row:
        return self.path.stated if self.path else {}


def limit(
    rule: str | None = None,
    norm: str | None = None,
    quantity: str | None = None,
    *,
    terms: int = DEFAULT_TERMS,
    **options: Unpack[PathChoice],
) -> Results[Expansion]:
    """Return the first non-zero terms of a quantity as a parameter falls to 0, on every branch.

    `quantity` is one of the model's, such as "phi" or "cooperation", or the "lower" or "upper" end
    of the stable range of b/c. By default it is the first unknown, by which the branches rise.
    `vary` names the parameter. By default the errors vanish: εa = ε and εi = ei_per_ea · ε.

    >>> print(exact.limit("gDisc", "image-scoring", "lower")[0])
    1/6*eps^-1 - 1/6 + 28/9*eps + O(eps^2)
    """
    problem = choose_path(rule, norm, options)
    name, count = check_request(problem, quantity, terms)
    return Results(expansion_of(branch, name, count) for branch in limit_branches(problem))


def check_request(problem: Problem, quantity: str | None, terms: int) -> tuple[str, int]:
    name = problem.quantity(problem.unknowns[0].name if quantity is None else quantity, ends=True)
    return name, whole_number(terms, "terms", 1, MAX_TERMS)


def expansion_of(branch: LimitBranch, quantity: str, count: int) -> Expansion:
    problem, start, cooperation = branch.problem, branch.start, None
    if any(each.name == COOPERATION.name for each in problem.quantities):
        cooperation = _limit(*branch.series(COOPERATION.name, 1)[:2])
    labels = problem.labels
    has_verdict = bool(problem.shares or problem.mutants) and not problem.has_ratio
    return Expansion(
        rule=labels.get("rule"),
        norm=labels.get("norm"),
        path=labels.get("path"),
        quantity=quantity,
        **branch.series(quantity, count)._asdict(),
        phi=next(iter(start.values())),
        cooperation=cooperation,
        attracting=branch.attracting,
        variable=problem.symbols[0],
        unknowns=start,
        restoring=branch.restoring if problem.free_shares else None,
        invaders=branch.invaders if has_verdict else None,
    )


def _diverges(terms: tuple[Term, ...]) -> bool:
    return bool(terms) and terms[0].exponent < 0


def _limit(kind: Kind, terms: tuple[Term, ...]) -> Algebraic | None:
    if kind != "series" or _diverges(terms):
        return None
    return terms[0].coefficient if terms and terms[0].exponent == 0 else Algebraic(0)
