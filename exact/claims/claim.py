"""A statement from a paper, with what exact arithmetic says about it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction

from exact.algebra.number import Algebraic
from exact.algebra.ranges import Range, ranges_text
from exact.claims.printed import range_rounds_to, range_text, rounds_to

FOUND_DIGITS = 11


class Verdict(StrEnum):
    """docs/guarantees.md says what each one means."""

    PROVED = "proved"
    REFUTED = "refuted"
    QUALIFIED = "qualified"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Claim:
    """Make one with `that`, `about_value` or `about_range`, and yield it from a claim group.

    In all three, `detail` tells the claims of one group apart, and `cause` becomes the reason if
    the claim is refuted. `beyond_paper` marks a theorem that the paper does not state.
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
        found: str | None = None,
        cause: str | None = None,
    ) -> Claim:
        """Proved if `holds` is True, refuted if it is False, and undecided if it is None."""
        if holds is not None and not isinstance(holds, bool):
            raise TypeError(f"holds must be True, False or None, not {type(holds).__name__}")
        verdict = {True: Verdict.PROVED, False: Verdict.REFUTED, None: Verdict.UNDECIDED}[holds]
        return Claim(detail, "", statement, verdict, printed, found, None if holds else cause)

    @staticmethod
    def about_value(
        statement: str,
        printed: str,
        value: Algebraic | Fraction | int,
        *,
        detail: str = "",
        cause: str | None = None,
    ) -> Claim:
        """Proved if the exact value rounds to `printed` at the printed digits."""
        if not isinstance(value, Algebraic | Fraction | int):
            raise TypeError(f"the value must be exact, not a {type(value).__name__}")
        number = Algebraic(value)
        holds = rounds_to(number, printed)
        found = number.decimal(max(FOUND_DIGITS, len(printed) + 2))
        return Claim.that(
            statement, holds, detail=detail, printed=printed, found=found, cause=cause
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
        """Proved if there is one range and both ends round as printed. None is 1 or infinity."""
        return Claim.that(
            statement,
            len(ranges) == 1 and range_rounds_to(ranges[0], lower, upper),
            detail=detail,
            printed=range_text(lower, upper),
            found=ranges_text(ranges, FOUND_DIGITS),
            cause=cause,
        )

    def qualified(self, condition: str) -> Claim:
        """If proved, then only under this condition, which the paper does not state."""
        if self.verdict is not Verdict.PROVED:
            return self
        return replace(self, verdict=Verdict.QUALIFIED, reason=condition)

    def essential(self) -> Claim:
        """One of the paper's conclusions rests on this claim, and falls if it is refuted."""
        return replace(self, overturns_conclusion=self.verdict is Verdict.REFUTED)

    def noting(self, remark: str) -> Claim:
        """The same verdict, with a remark added to its reason."""
        return replace(self, reason=f"{self.reason} {remark}" if self.reason else remark)

    def at(self, location: str) -> Claim:
        """The same claim, at a place in the paper other than its group's."""
        return replace(self, location=location)


@dataclass(frozen=True)
class ClaimGroup:
    id: str
    location: str
    beyond_paper: bool
    claims: Callable[[], Iterable[Claim]]


def claim_group(
    id: str, location: str = "", *, beyond_paper: bool = False
) -> Callable[[Callable[[], Iterable[Claim]]], ClaimGroup]:
    """Decorates a function that yields claims, so that `verify` finds and runs it."""
    if not isinstance(id, str) or not id or "/" in id:
        raise TypeError('a claim group needs an id without a slash, as in @claim_group("table2")')
    return lambda claims: ClaimGroup(id, location, beyond_paper, claims)
