"""What the analysis of a population of two rules returns. q is the share of the first rule.

`phi` holds the unknowns of the reputations, which on the ladder are each rule's Φ. Off the ladder,
`norm` is None and nothing is said about Self. `cooperation` is None if the game has none.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from exact.algebra.numbers.number import Algebraic
from exact.algebra.ranges import Range, stable_cell
from exact.analysis.contests import Contest
from exact.display import NOT_IN_JSON, Result, Row, Table

EndReason: TypeAlias = Literal[
    "pure", "pole", "ratio-one", "invasion", "fold", "turn", "hopf", "boundary", "undefined"
]
DegeneracyKind: TypeAlias = Literal["tie", "continuum", "undecided"]


@dataclass(frozen=True)
class End(Result):
    """Where an arc stops, and why (docs/how-to/mixtures.md). `ratio` is None for infinity.

    `mutants` are the third rules that break even there.

    >>> (arc,) = exact.mix("gDisc,CDC", "image-scoring").branches
    >>> arc.ends[0].reason, arc.ends[0].q.decimal(4)
    ('invasion', '0.5358')
    """

    q: Algebraic
    ratio: Algebraic | None
    cooperation: Algebraic | Any
    phi: tuple[Algebraic, ...]
    reason: EndReason
    mutants: tuple[str, ...]

    def _cells(self) -> Row:
        return {"ratio": math.inf} if self.ratio is None else {}


@dataclass(frozen=True)
class Branch(Result):
    """A maximal open arc of stable mixtures. The end with the smaller q comes first.

    q and b/c are monotonic along it. `stable` holds the range of b/c that it covers, and
    `stable_with_self` the parts of that range in which Self is repelled as well. `cooperation`
    holds the least and the greatest cooperation, ends included. `attracting` is None if the
    Jacobian does not decide it.

    >>> (arc,) = exact.mix("gDisc,CDC", "image-scoring").branches
    >>> arc.stable
    (<Range 1.94012967319 < b/c < 8.23018275857>,)
    """

    rules: tuple[str, str]
    norm: str | Any
    parameters: Any = field(hash=False)
    attracting: bool | None
    ends: tuple[End, End]
    cooperation: tuple[Algebraic, Algebraic] | Any
    stable: tuple[Range, ...]
    stable_with_self: tuple[Range, ...]

    _columns = "rules norm q_from q_to stable cooperation_min cooperation_max attracting ends"

    def _cells(self) -> Row:
        return {
            "q_from": self.ends[0].q,
            "q_to": self.ends[1].q,
            "stable": stable_cell(self.stable),
            "cooperation_min": self.cooperation and self.cooperation[0],
            "cooperation_max": self.cooperation and self.cooperation[1],
            "ends": tuple(end.reason for end in self.ends),
        }

    def _setting(self) -> Row:
        return dict(self.parameters)


@dataclass(frozen=True)
class Degeneracy(Result):
    """Balanced mixtures that form no arc of strict equilibria, or that could not be decided.

    >>> (tie,) = exact.mix("CCD,CDD", "scoring", beta_down=1, beta_up=1).degeneracies
    >>> tie.reason
    'the two rules earn the same at every share and b/c'
    """

    rules: tuple[str, str]
    norm: str | Any
    parameters: Any = field(hash=False)
    kind: DegeneracyKind
    reason: str

    _columns = "rules norm kind reason"

    def _setting(self) -> Row:
        return dict(self.parameters)


@dataclass(frozen=True)
class Mixtures(Table):
    """The arcs of stable mixtures, and the cases that form none.

    A game without b/c has no arcs. Its stable mixtures are the `equilibria`.

    >>> found = exact.mix("gDisc,CDC", "image-scoring")
    >>> len(found.branches), found.is_decided
    (1, True)
    """

    branches: tuple[Branch, ...]
    degeneracies: tuple[Degeneracy, ...]
    equilibria: tuple["MixedEquilibrium", ...] = ()

    @property
    def is_decided(self) -> bool:
        """False if an undecided case may hide more branches."""
        return all(other.kind != "undecided" for other in self.degeneracies)

    def _records(self) -> Sequence[Result]:
        return self.branches or self.equilibria

    def _notes(self) -> Sequence[str]:
        undecided_first = sorted(self.degeneracies, key=lambda each: each.kind != "undecided")
        return [
            f"{each.kind}: {' and '.join(each.rules)}"
            f"{f' under {each.norm}' if each.norm else ''}: {each.reason}"
            for each in undecided_first
        ]


@dataclass(frozen=True)
class MixedEquilibrium(Result):
    """An equilibrium of reputations at one share. Pairs are in the order of `rules`.

    `ratio` is the b/c at which the two rules earn the same, and None if there is no single such
    value. At that b/c: `restoring` says that d(π1 − π2)/dq < 0; `invaders` are the third rules
    that earn at least as much as the residents; `stable` says that b/c > 1, that the share
    restores itself and that there is no invader. If the two earn the same at every b/c, `stable`
    says that this holds for some b/c. `attracting` is None if it is undecided.

    `contests` sets the first rule against the second, each third rule, and Self.

    >>> (mixture,) = exact.mix_at_ratio("gDisc,CDC", "image-scoring", 4)
    >>> mixture.q.decimal(4), mixture.stable
    ('0.8498', True)
    """

    rules: tuple[str, str]
    norm: str | Any
    parameters: Any = field(hash=False)
    q: Algebraic
    phi: tuple[Algebraic, ...]
    distribution: dict[str, Algebraic] = field(hash=False)
    cooperation: Algebraic | Any
    attracting: bool | None
    ratio: Algebraic | None
    restoring: bool
    invaders: tuple[str, ...]
    stable: bool
    stable_with_self: bool | None
    contests: tuple[Contest, ...] = field(repr=False, compare=False, metadata=NOT_IN_JSON)
    # The names of the entries of `phi`.
    unknowns: tuple[str, ...] = field(default=("phi1", "phi2"), repr=False)

    _columns = "rules norm q ratio stable attracting cooperation phi distribution invaders"

    def _cells(self) -> Row:
        shares = {f"p_{name}": share for name, share in self.distribution.items()}
        return {"phi": dict(zip(self.unknowns, self.phi, strict=True)), "distribution": shares}

    def _setting(self) -> Row:
        return dict(self.parameters)


def collect(findings: Iterable[Branch | Degeneracy]) -> Mixtures:
    """Return the arcs and the other cases in order, each of those once."""
    findings = list(findings)
    branches = [finding for finding in findings if isinstance(finding, Branch)]
    others = [finding for finding in findings if isinstance(finding, Degeneracy)]
    return Mixtures(
        tuple(
            sorted(branches, key=lambda branch: (branch.rules, branch.norm or "", branch.ends[0].q))
        ),
        tuple(sorted(set(others), key=lambda other: (other.rules, other.norm or "", other.reason))),
    )
