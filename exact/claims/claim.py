"""A statement from a paper, with what exact arithmetic says about it."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, InvalidOperation
from enum import StrEnum
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, SupportsIndex, TypeAlias, Unpack

from exact.algebra.numbers.enclosures import Enclosure
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import as_rational, plain, rational, scalar
from exact.algebra.ranges import Range, ranges_text
from exact.api.theorems import TheoremOptions, prove
from exact.display import Result, Results
from exact.display.cells import text_of
from exact.errors import InputError, UndecidedError, quoted
from exact.files import PathLike
from exact.syntax.statements import Statement

if TYPE_CHECKING:
    import sympy
    from flint import fmpq


# What a claim accepts as an exact number, and as a truth value.


ExactNumber: TypeAlias = "Algebraic | Enclosure | Fraction | SupportsIndex | fmpq | sympy.Expr"


def exact_number(given: object) -> Algebraic | Enclosure:
    """Return any library's exact number as ours. A float is refused, since it has been rounded."""
    value = scalar(given)
    if isinstance(value, Algebraic | Enclosure):
        return value
    if (fraction := as_rational(value)) is not None:
        return Algebraic(fraction)
    import sympy

    if isinstance(value, sympy.Expr) and not value.has(sympy.Float):
        return Algebraic(value)
    raise TypeError(f"the value must be exact, not a {type(value).__name__}")


def truth(holds: object) -> bool | None:
    """Return Python's Boolean for NumPy's or sympy's. Nothing counts as one by being truthy."""
    if holds is None or isinstance(holds, bool):
        return holds
    import numpy as np
    from sympy.logic.boolalg import BooleanAtom

    if isinstance(scalar(holds), np.bool_ | BooleanAtom):
        return bool(holds)
    raise TypeError(f"holds must be True, False or None, not {type(holds).__name__}")


# Whether an exact number rounds to a printed one.


def rounds_to(value: Algebraic | Enclosure, printed: str) -> bool:
    """Return whether a value rounds to what is printed.

    A value exactly half way may round either way. A printed fraction must be exact.
    """
    if not isinstance(printed, str):
        raise InputError(f'printed value {quoted(printed)} must be text, as in "0.9800"')
    centre = rational(printed, "printed value")
    half = _last_place(plain(printed)) / 2
    return centre - half <= value <= centre + half


def _last_place(printed: str) -> Fraction:
    if printed.endswith("%"):
        return _last_place(printed[:-1]) / 100
    try:
        return Fraction(10) ** int(Decimal(printed.replace(" ", "")).as_tuple().exponent)
    except InvalidOperation:
        return Fraction(0)


def range_rounds_to(exact: Range, lower: str | None, upper: str | None) -> bool:
    lower_holds = exact.lower == 1 if lower is None else rounds_to(exact.lower, lower)
    if exact.upper is None or upper is None:
        return lower_holds and exact.upper is None and upper is None
    return lower_holds and rounds_to(exact.upper, upper)


def range_text(lower: str | None, upper: str | None) -> str:
    if upper is None:
        return f"b/c > {lower or 1}"
    return f"{lower} < b/c < {upper}" if lower else f"b/c < {upper}"


# A statement from a paper, with what exact arithmetic says about it.


FOUND_DIGITS = 11
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}


class Verdict(StrEnum):
    """The outcome of checking a claim. docs/theory/guarantees.md says what each one means.

    >>> from fractions import Fraction
    >>> exact.Claim.about_value("A third", "0.33", Fraction(1, 3)).verdict is exact.Verdict.PROVED
    True
    """

    PROVED = "proved"
    REFUTED = "refuted"
    QUALIFIED = "qualified"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Flaw(Result):
    """One cause of several verdicts. The claims that are `part_of` it make one finding.

    `summary` is the finding's line. `misprint` marks a wrong or missing digit or word.

    >>> from fractions import Fraction
    >>> flaw = exact.Flaw("third", "One digit is wrong", misprint=True)
    >>> slip = exact.Claim.about_value("A third", "0.34", Fraction(1, 3)).part_of(flaw)
    >>> exact.findings([slip])[0].summary
    'One digit is wrong'
    """

    id: str
    summary: str
    misprint: bool = False


# The flaw of the undecided claim that stands for a manuscript's comment with a mistake in it.
MISTAKE = Flaw("mistake", "A comment has a mistake")
GENERATED = "% Written by `exact macros`"


@dataclass(frozen=True)
class Claim(Result):
    """A statement from a paper, with its verdict.

    Make one with an `about_` method or with `that`, and yield it from a claim group.

    In each, `detail` tells the claims of one group apart, and `cause` becomes the reason if the
    claim is refuted. `printed` is what the paper prints, and `paraphrase` sums up its words.

    `asserted` says that the verdict is the word of whoever made the claim, and was not checked.
    `beyond_paper` marks a theorem that the paper does not state, and `supports` names a main
    result that rests on the claim. `paper` is None for a claim from a file.

    >>> (found,) = exact.solve(model="L3")
    >>> exact.Claim.about_value("L3 cooperates in 94% of games", "0.94", found.cooperation).verdict
    <Verdict.PROVED: 'proved'>
    """

    id: str
    location: str
    statement: str
    verdict: Verdict
    printed: str | None = None
    found: str | None = None
    reason: str | None = None
    beyond_paper: bool = False
    overturns_conclusion: bool = False
    paraphrase: str | None = None
    asserted: bool = True
    flaw: Flaw | None = None
    supports: str | None = None
    paper: str | None = None
    _formula: Statement | None = field(default=None, repr=False, compare=False)

    @property
    def group(self) -> str:
        return self.id.partition("/")[0]

    @staticmethod
    def that(
        statement: str,
        holds: bool | None,
        *,
        detail: str = "",
        printed: str | None = None,
        paraphrase: str | None = None,
        found: str | None = None,
        cause: str | None = None,
    ) -> Claim:
        """Return your own assertion that a statement is true or false. None leaves it undecided.

        Nothing can tell whether a Boolean came from exact arithmetic, so the claim is `asserted`.
        """
        holds = truth(holds)
        verdict = {True: Verdict.PROVED, False: Verdict.REFUTED, None: Verdict.UNDECIDED}[holds]
        claim = Claim(detail, "", statement, verdict, printed, found, None if holds else cause)
        return replace(claim, paraphrase=paraphrase, asserted=holds is not None)

    @staticmethod
    def about_value(
        statement: str,
        printed: str,
        value: ExactNumber,
        *,
        detail: str = "",
        cause: str | None = None,
    ) -> Claim:
        """Return the claim that the exact value rounds to `printed` at the printed digits."""
        number = exact_number(value)
        holds, cause = _decided(lambda: rounds_to(number, printed), cause)
        found = text_of(number, max(FOUND_DIGITS, len(printed) + 2))
        return checked(
            Claim.that(statement, holds, detail=detail, printed=printed, found=found, cause=cause)
        )

    @staticmethod
    def about_bound(
        statement: str,
        value: ExactNumber,
        relation: str,
        bound: ExactNumber | str,
        *,
        detail: str = "",
        cause: str | None = None,
    ) -> Claim:
        """Return the claim that the exact value is `<`, `<=`, `=`, `>=` or `>` the bound.

        A bound that is given as text is taken to be printed.
        """
        if relation not in _RELATIONS:
            raise InputError(f"relation {quoted(relation)} must be one of {' '.join(_RELATIONS)}")
        number = exact_number(value)
        found = text_of(number, FOUND_DIGITS)
        limit: Algebraic | Enclosure
        if isinstance(bound, str):
            limit, printed = Algebraic(rational(bound, "bound")), f"{relation} {bound}"
        else:
            limit, printed = exact_number(bound), None
            found += f" against {text_of(limit, FOUND_DIGITS)}"
        holds, cause = _decided(lambda: _RELATIONS[relation](number, limit), cause)
        return checked(
            Claim.that(statement, holds, detail=detail, printed=printed, found=found, cause=cause)
        )

    @staticmethod
    def about_range(
        statement: str,
        ranges: Sequence[Range],
        lower: str | None = None,
        upper: str | None = None,
        *,
        detail: str = "",
        cause: str | None = None,
    ) -> Claim:
        """Return the claim of one range whose ends round as printed. None is 1 or infinity."""
        claim = Claim.that(
            statement,
            len(ranges) == 1 and range_rounds_to(ranges[0], lower, upper),
            detail=detail,
            printed=range_text(lower, upper),
            found=ranges_text(ranges, FOUND_DIGITS),
            cause=cause,
        )
        return checked(claim)

    @staticmethod
    def about_formula(
        statement: str,
        formula: object,
        rule: str | None = None,
        norm: str | None = None,
        *,
        detail: str = "",
        cause: str | None = None,
        **options: Unpack[TheoremOptions],
    ) -> Claim:
        """Return the claim of a printed formula, as `prove` decides it with these arguments."""
        theorem = prove(formula, rule, norm, **options)
        holds = None if theorem.verdict == "undecided" else bool(theorem)
        claim = Claim.that(
            statement, holds, detail=detail, printed=theorem.statement, found=theorem.summary
        )
        reason = None if holds else cause or theorem.reason
        parsed = theorem._question[0].statement if theorem._question else None
        return checked(replace(claim, reason=reason, _formula=parsed))

    def qualified(self, condition: str) -> Claim:
        """Return the claim as proved, if it is, only under a condition that the paper omits."""
        if self.verdict is not Verdict.PROVED:
            return self
        return replace(self, verdict=Verdict.QUALIFIED, reason=condition)

    def paraphrased(self) -> Claim:
        """Return the claim with its formula or number marked as ours, and not the paper's."""
        return replace(self, printed=None, paraphrase=self.printed or self.paraphrase)

    def essential(self) -> Claim:
        """Return the claim as one that a conclusion of the paper rests on, and falls with."""
        return replace(self, overturns_conclusion=self.verdict is Verdict.REFUTED)

    def part_of(self, flaw: Flaw) -> Claim:
        """Return the claim as part of the finding about this flaw, if refuted or qualified."""
        if not isinstance(flaw, Flaw):
            raise TypeError('part_of needs a Flaw, as in Flaw("table2", "A column is shifted")')
        return replace(self, flaw=flaw)

    def noting(self, remark: str) -> Claim:
        """Return the same verdict, with a remark added to its reason."""
        return replace(self, reason=f"{self.reason} {remark}" if self.reason else remark)

    def at(self, location: str) -> Claim:
        """Return the same claim, at a place in the paper other than its group's."""
        return replace(self, location=location)

    _columns = "id verdict location statement printed found reason asserted paper"


def _decided(test: Callable[[], bool], cause: str | None) -> tuple[bool | None, str | None]:
    """Return whether a test holds and the cause if it does not, or None and why it is undecided."""
    try:
        return test(), cause
    except UndecidedError as error:
        return None, str(error)


def checked(claim: Claim) -> Claim:
    """Return the claim marked as decided by this package's own code, and not just asserted."""
    return replace(claim, asserted=False)


class Claims(Results[Claim]):
    """The claims of a manuscript that is made of `files`.

    `unchecked` has the `location` and the `label` of each numbered equation without a comment.
    """

    def __init__(
        self,
        claims: Iterable[Claim] = (),
        unchecked: Iterable[dict[str, str | None]] = (),
        files: Iterable[Path] = (),
    ) -> None:
        super().__init__(claims)
        self.unchecked, self.files = list(unchecked), tuple(files)

    @property
    def mistakes(self) -> list[Claim]:
        """The undecided claims that stand for comments with a mistake, which is their `reason`."""
        return [claim for claim in self if claim.flaw == MISTAKE]

    def protect(self, output: PathLike) -> None:
        """Refuse to write over a part of the manuscript, unless `exact macros` wrote that."""
        path = Path(output).resolve()
        if path in self.files and not path.read_bytes().startswith(GENERATED.encode()):
            raise InputError(f"{os.fspath(output)} is part of the manuscript; name another file")


@dataclass(frozen=True)
class ClaimGroup:
    """A function that yields claims, with what `claim_group` was told of them."""

    id: str
    location: str
    beyond_paper: bool
    supports: str | None
    claims: Callable[[], Iterable[Claim]]
    on_request: bool = False


def claim_group(
    id: str,
    location: str = "",
    *,
    beyond_paper: bool = False,
    supports: str | None = None,
    on_request: bool = False,
) -> Callable[[Callable[[], Iterable[Claim]]], ClaimGroup]:
    """Return a decorator for a function that yields claims, so that `verify` runs it.

    `supports` words a main result. It stands if no claim fails in the groups that support it.
    A slow group can be `on_request`, and then runs only if it is named.

    >>> @exact.claim_group("l3", "Section 2")
    ... def cooperation():
    ...     (found,) = exact.solve(model="L3")
    ...     yield exact.Claim.about_value("L3's cooperation", "0.942", found.cooperation)
    >>> cooperation.id
    'l3'
    """
    if not isinstance(id, str) or not id or "/" in id:
        raise TypeError('a claim group needs an id without a slash, as in @claim_group("table2")')
    return lambda claims: ClaimGroup(id, location, beyond_paper, supports, claims, on_request)
