"""What the search for rest points returns. Rules are letters, as in `CCD` or `CD/CC`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from exact.algebra.numbers.number import Algebraic
from exact.display import NOT_IN_JSON, Blank, Result, Row, Table

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True)
class RestPoint(Result):
    """Shares at which the rules that are present earn the same, with settled reputations.

    `attracting` is about the reputations at fixed shares. `restoring` is about the replicator
    equation among the rules present, with reputations following. Each is None if the linearisation
    does not decide it. `invaders` are the absent rules of the simplex that earn at least as much
    as the residents, and `ties` those among them that earn just as much. `reputations` has the
    population's means, or in a typed game its unknowns. `payoff` is in units of c, and `parameters`
    include the `ratio`. `index` is the sign of det(−J) for shares and reputations together, and 0
    if that is undecided. `cooperation` is None if the game has none.

    >>> found = exact.replicator("AllD,gDisc", "image-scoring", 10)
    >>> [list(point.shares) for point in found.points if point.stable]
    [['DDD'], ['CCD']]
    """

    shares: dict[str, Algebraic] = field(hash=False)
    cooperation: Algebraic | Any
    attracting: bool | None
    restoring: bool | None
    invaders: tuple[str, ...]
    ties: tuple[str, ...] = field(repr=False)
    reputations: dict[str, Algebraic] = field(hash=False, repr=False)
    payoff: Algebraic = field(repr=False, metadata=NOT_IN_JSON)
    parameters: dict[str, Fraction] = field(hash=False, repr=False)
    index: int = field(default=0, repr=False, compare=False)

    _columns = "cooperation attracting restoring invaders shares"

    @property
    def stable(self) -> bool:
        """Whether reputations attract, the shares restore themselves and no rule invades."""
        return bool(self.attracting and self.restoring and not self.invaders)

    def _setting(self) -> Row:
        return self.parameters

    def _entries(self) -> Row:
        return {**super()._entries(), "stable": self.stable}

    def _cells(self) -> Row:
        return {"restoring": Blank("undecided")} if self.restoring is None else {}


@dataclass(frozen=True)
class RestSet(Result):
    """A continuum of rest points with these rules present, or a face that is undecided.

    All points of a continuum obey `equations`. `sample` is one of them, and is one that no rule
    invades if there is such a point.

    >>> found = exact.replicator("CCD,CDD", "image-scoring", 2, beta_down=1, beta_up=1)
    >>> [each.kind for each in found.degeneracies]
    ['continuum']
    """

    rules: tuple[str, ...]
    kind: Literal["continuum", "undecided"]
    reason: str
    dimension: int | None = None
    equations: tuple[sympy.Eq, ...] = field(default=(), repr=False)
    sample: RestPoint | None = field(default=None, repr=False)

    def _entries(self) -> Row:
        equations = [f"{each.lhs} = {each.rhs}" for each in self.equations]
        return {**super()._entries(), "equations": equations}


@dataclass(frozen=True)
class RestPoints(Table):
    """The isolated rest points of a simplex, those with the fewest rules first, and all others.

    `checked_faces` counts the `searched_faces` on which the sum of indices could confirm the list.

    >>> found = exact.replicator("AllD,gDisc", "image-scoring", 10)
    >>> len(found.points), found.is_decided
    (3, True)
    """

    rules: tuple[str, ...]
    ratio: Fraction | Any
    points: tuple[RestPoint, ...]
    degeneracies: tuple[RestSet, ...]
    searched_faces: int
    checked_faces: int

    @property
    def is_decided(self) -> bool:
        """False if an undecided face may hide more rest points."""
        return all(other.kind != "undecided" for other in self.degeneracies)

    def _records(self) -> Sequence[RestPoint]:
        return self.points

    def _notes(self) -> Sequence[str]:
        undecided_first = sorted(self.degeneracies, key=lambda each: each.kind != "undecided")
        return [f"{each.kind}: {', '.join(each.rules)}: {each.reason}" for each in undecided_first]
