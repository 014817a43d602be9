"""What the analysis of a mixture returns as the errors vanish. q is the share of the first rule."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from exact.algebra.numbers.number import Algebraic
from exact.algebra.ranges import Range, stable_cell
from exact.algebra.series.puiseux import Term
from exact.algebra.series.text import series_cell
from exact.display import Result, Row, Table
from exact.model.ladder.paths import ErrorPath

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True)
class LimitShare(Result):
    """At each r = b/c in `stable`, for all small ε, a mixture is stable at the share

        q = share + correction · ε + O(ε²).

    `share` and `correction` are formulas in `Symbol("r", positive=True)`. They are None if
    `equation`, the polynomial in r and q that vanishes at the limit, has a degree above 2 in q.
    If one b/c was asked for, `terms` holds the two as numbers, without a correction that is 0.

    `ends` and `cooperation` are the limits of the share and of cooperation at the lower and at
    the upper end of `stable`. `attracting` is None if it is undecided.

    >>> (mixture,) = exact.limit_share("gDisc,rDisc", "scoring-standing").shares
    >>> mixture.share, mixture.stable
    (1 - 1/r, <Range b/c > 1>)
    """

    rules: tuple[str, str]
    norm: str
    path: ErrorPath
    share: sympy.Expr | None
    correction: sympy.Expr | None
    equation: sympy.Expr
    terms: tuple[Term, ...]
    stable: Range
    ends: tuple[Algebraic, Algebraic]
    cooperation: tuple[Algebraic, Algebraic]
    attracting: bool | None

    _columns = "rules norm stable share correction attracting"

    def _cells(self) -> Row:
        implicit = {"equation": self.equation} if self.share is None else {}
        at_one_ratio = {"q": series_cell(self.terms, Fraction(2))} if self.terms else {}
        return {"stable": stable_cell([self.stable]), **implicit, **at_one_ratio}

    def _entries(self) -> Row:
        pairs = zip(self.ends, self.cooperation, strict=True)
        ends = [{"q": q, "cooperation": cooperation} for q, cooperation in pairs]
        return {**super()._entries(), "stable": [self.stable], "ends": ends}

    def _setting(self) -> Row:
        return self.path.stated


@dataclass(frozen=True)
class IsolatedShare(Result):
    """A mixture that is stable for all small ε at b/c = `ratio`, and belongs to no `LimitShare`.

    `terms` start the series of its share, whose next term has the power `remainder`; that is None
    if there is no other. `phi` and `cooperation` are limits.

    >>> (single,) = exact.limit_share("gDisc,CDC", "image-scoring", ratio=2).isolated
    >>> single.ratio, single.terms[0].coefficient
    (Algebraic('2'), Algebraic('1/2'))
    """

    rules: tuple[str, str]
    norm: str
    path: ErrorPath
    ratio: Algebraic
    terms: tuple[Term, ...]
    remainder: Fraction | None
    phi: tuple[Algebraic, Algebraic]
    cooperation: Algebraic
    attracting: bool | None

    _columns = "rules norm ratio q cooperation attracting"

    def _cells(self) -> Row:
        return {"q": series_cell(self.terms, self.remainder)}

    def _setting(self) -> Row:
        return self.path.stated


@dataclass(frozen=True)
class LimitShares(Table):
    """`shares` hold over ranges of b/c, and `isolated` at single values, such as a range's end.

    `excluded` says why a curve of error-free equilibria holds neither. `undecided` names what may
    hide more of them.

    >>> found = exact.limit_share("gDisc,rDisc", "scoring-standing")
    >>> len(found.shares), found.undecided
    (1, ())
    """

    shares: tuple[LimitShare, ...]
    excluded: tuple[str, ...]
    undecided: tuple[str, ...]
    isolated: tuple[IsolatedShare, ...] = ()

    def _records(self) -> Sequence[LimitShare | IsolatedShare]:
        return (*self.shares, *self.isolated)

    def _notes(self) -> Sequence[str]:
        undecided = [f"undecided: {each}" for each in self.undecided]
        return undecided + [f"excluded: {each}" for each in self.excluded]
