"""What is to be decided: a statement about a problem, on a box of parameters."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from exact.algebra.boxes.conditions import Condition, all_of, some_of
from exact.algebra.boxes.intervals import Interval
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element
from exact.model.problem import ENDS, Problem
from exact.syntax.functions import by_branches, in_cases
from exact.syntax.logic import clauses as clauses
from exact.syntax.mistakes import TextError, reported
from exact.syntax.statements import RATIO, And, Not, Or, Statement, Word
from exact.syntax.tree import MAX_LENGTH, Formula, Name

COUNT = "equilibria"
STABLE, ATTRACTING, STABLE_WITH_SELF = "stable", "attracting", "stable_with_self"
RESTORING = "restoring"


@dataclass(frozen=True)
class Conjecture:
    """The claim that `statement` holds on `box`, at each equilibrium that meets `condition`.

    The problem's symbols are the names in `box`, apart from b/c, and `small`, which goes to 0.
    `fixed` has the values of names that are not the problem's own, such as b/c. `statement` and
    `condition` are as typed, and may use `definitions`. In a part of a proof, `stable` may be about
    only the mutants in `against`, and only the equilibria at which `among` holds may be counted.
    `derivatives` has the name of the problem's quantity for each derivative, inner ones first.
    If one is of an end of the stable range, `thresholds` has all that an end can be.
    """

    problem: Problem
    statement: Statement
    condition: Statement | None = None
    box: Mapping[str, Interval] = field(default_factory=dict)
    fixed: Mapping[str, Fraction] = field(default_factory=dict)
    definitions: Mapping[str, Formula] = field(default_factory=dict)
    small: str | None = None
    against: tuple[str, ...] | None = None
    among: Statement | None = None
    derivatives: tuple[tuple[Formula, str], ...] = ()
    thresholds: tuple[Formula, ...] = ()

    @cached_property
    def implication(self) -> Statement:
        """The whole claim, with the definitions put in."""
        whole = Or((Not(self.condition), self.statement)) if self.condition else self.statement
        return self.expanded(whole)

    def expanded(self, statement: Statement) -> Statement:
        """Return a statement in the problem's own names, with cases for max, min and abs."""
        statement = self.by_thresholds(self.with_definitions(statement))
        for derivative, name in self.derivatives:
            statement = statement.substituted(derivative, Name(name))
        with reported("statement"):
            return in_cases(statement)

    def by_thresholds(self, statement: Statement) -> Statement:
        """Return a statement with derivatives of thresholds in place of those of the ends."""
        with reported("statement"):
            for end in self.ends if self.thresholds else ():
                statement = by_branches(statement, end, self.thresholds)
        return statement

    def with_definitions(self, statement: Statement) -> Statement:
        with reported("statement"):
            for name, formula in reversed(list(self.definitions.items())):
                statement = statement.substituted(Name(name), formula)
                if len(statement.text) > MAX_LENGTH:
                    raise TextError(f"with its definitions it passes {MAX_LENGTH:,} characters")
        return statement

    @property
    def has_ratio(self) -> bool:
        """Whether b/c has a value or a range. If not, `stable` means stable for some b/c."""
        return self.problem.has_ratio and (RATIO in self.box or RATIO in self.fixed)

    @cached_property
    def ends(self) -> tuple[str, ...]:
        return ENDS if self.problem.has_ratio else ()

    @cached_property
    def quantities(self) -> frozenset[str]:
        return frozenset(quantity.name for quantity in self.problem.quantities)

    def counts(self, clause: Statement) -> bool:
        """Return whether a clause is about the number of equilibria.

        If the model uses that word as a name of its own, it is not.
        """
        own = {*self.quantities, *self.problem.values, *self.box}
        return COUNT in clause.names and COUNT not in own

    def needs_equilibrium(self, clause: Statement) -> bool:
        return isinstance(clause, Word) or bool(clause.names & {*self.quantities, *self.ends})

    def parameters(self, symbols: Mapping[str, Element]) -> dict[str, Element]:
        """Return the value of every name that needs no equilibrium, given that of each symbol."""
        own = self.problem.elements(symbols)
        fixed = {name: to_flint(value) for name, value in self.fixed.items()}
        shared = {"eps": own["ea"]} if "ea" in own and "eps" not in self.quantities else {}
        return shared | fixed | own | dict(symbols)


def joined(
    statement: Statement, clause: Callable[[Statement, bool], Condition], truth: bool = True
) -> Condition:
    """Return the condition for a statement to have this truth, given that for each clause.

    `not` is passed down, because a clause may be neither true nor false.
    """
    if isinstance(statement, Not):
        return joined(statement.statement, clause, not truth)
    if isinstance(statement, And | Or):
        join = all_of if isinstance(statement, And) == truth else some_of
        return join(*(joined(part, clause, truth) for part in statement.parts))
    return clause(statement, truth)
