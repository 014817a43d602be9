"""A statement as a tree: comparisons of formulas, and words, joined by the words of logic."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from typing import ClassVar

from exact.syntax.mistakes import TextError
from exact.syntax.tree import Formula, Name, Node, Power, SquareRoot

MAX_CLAUSES = 2000
_LATEX_RELATIONS = {"<=": r"\le", ">=": r"\ge"}


class _Binding(IntEnum):
    IFF = 0
    IMPLIES = 1
    OR = 2
    AND = 3
    NOT = 4
    ATOM = 5


class Statement(Node):
    binding: ClassVar[int] = _Binding.ATOM

    def formulas(self) -> Iterator[Formula]:
        """Yield each side of each comparison."""
        for part in self.parts:
            if isinstance(part, Statement):
                yield from part.formulas()
            elif isinstance(part, Formula):
                yield part


@dataclass(frozen=True)
class Word(Statement):
    """A word that is true or false by itself. It is not among the statement's `names`."""

    word: str

    @property
    def text(self) -> str:
        return self.word

    def latex(self, symbols: Mapping[str, str]) -> str:
        return symbols.get(self.word) or r"\text{" + self.word.replace("_", r"\_") + "}"


@dataclass(frozen=True)
class Comparison(Statement):
    """`relation` is `=`, `<`, `<=`, `>` or `>=`."""

    left: Formula
    relation: str
    right: Formula

    @property
    def parts(self) -> tuple[Formula, ...]:
        return self.left, self.right

    @property
    def text(self) -> str:
        return f"{self.left} {self.relation} {self.right}"

    def latex(self, symbols: Mapping[str, str]) -> str:
        relation = _LATEX_RELATIONS.get(self.relation, self.relation)
        return f"{self.left.latex(symbols)} {relation} {self.right.latex(symbols)}"


@dataclass(frozen=True)
class Asymptotic(Statement):
    """left = right + O(parameter^order), as the parameter goes to 0.

    `order` is a whole number or a half, and not negative.
    """

    left: Formula
    right: Formula
    parameter: str
    order: Fraction

    @property
    def parts(self) -> tuple[Formula, ...]:
        return self.left, self.right, self._remainder

    @property
    def _remainder(self) -> Formula:
        name = Name(self.parameter)
        base = name if self.order.denominator == 1 else SquareRoot(name)
        return base if self.order.numerator == 1 else Power(base, self.order.numerator)

    @property
    def text(self) -> str:
        return f"{self.left} = {self.right} + O({self._remainder})"

    def latex(self, symbols: Mapping[str, str]) -> str:
        left, right, remainder = (part.latex(symbols) for part in self.parts)
        return rf"{left} = {right} + O\left({remainder}\right)"


@dataclass(frozen=True)
class Not(Statement):
    statement: Statement
    binding = _Binding.NOT

    @property
    def parts(self) -> tuple[Statement, ...]:
        return (self.statement,)

    @property
    def text(self) -> str:
        return f"not {self.statement.text_within(self.binding)}"

    def latex(self, symbols: Mapping[str, str]) -> str:
        return rf"\text{{not }} {self.statement.latex_within(self.binding, symbols)}"


@dataclass(frozen=True)
class _Joined(Statement):
    statements: tuple[Statement, ...]
    conjunction: ClassVar[str]

    @property
    def parts(self) -> tuple[Statement, ...]:
        return self.statements

    @property
    def text(self) -> str:
        texts = (part.text_within(self.binding + 1) for part in self.parts)
        return f" {self.conjunction} ".join(texts)

    def latex(self, symbols: Mapping[str, str]) -> str:
        texts = (part.latex_within(_Binding.NOT, symbols) for part in self.parts)
        return rf" \text{{ {self.conjunction} }} ".join(texts)

    @classmethod
    def of(cls, *statements: Statement) -> Statement:
        return statements[0] if len(statements) == 1 else cls(statements)


class And(_Joined):
    """A chain such as 0 < x < 1 is one of these too."""

    conjunction = "and"
    binding = _Binding.AND


class Or(_Joined):
    conjunction = "or"
    binding = _Binding.OR


class _Conditional(_Joined):
    """A statement that is shown by its two `sides`, and whose parts spell it out in and, or, not.

    So whatever handles those three handles this, also where a clause is neither true nor false.
    """

    word: ClassVar[str]
    sign: ClassVar[str]

    @property
    @abstractmethod
    def sides(self) -> tuple[Statement, ...]: ...

    @property
    def text(self) -> str:
        return f" {self.word} ".join(side.text_within(_Binding.OR) for side in self.sides)

    def latex(self, symbols: Mapping[str, str]) -> str:
        return f" {self.sign} ".join(side.latex_within(_Binding.OR, symbols) for side in self.sides)

    @classmethod
    def of(cls, *statements: Statement) -> Statement:
        """Return a plain `And` or `Or`, since other parts need not spell out a conditional."""
        return (And if issubclass(cls, And) else Or).of(*statements)


class Implies(_Conditional, Or):
    word, sign = "implies", r"\Rightarrow"
    binding = _Binding.IMPLIES

    @classmethod
    def between(cls, premise: Statement, conclusion: Statement) -> "Implies":
        return cls((Not(premise), conclusion))

    @property
    def sides(self) -> tuple[Statement, ...]:
        denial, conclusion = self.statements
        assert isinstance(denial, Not)
        return denial.statement, conclusion


class Iff(_Conditional, And):
    word, sign = "iff", r"\Leftrightarrow"
    binding = _Binding.IFF

    @classmethod
    def between(cls, left: Statement, right: Statement) -> "Iff":
        both_ways = cls((Implies.between(left, right), Implies.between(right, left)))
        if sum(1 for _ in clauses(both_ways)) > MAX_CLAUSES:
            raise TextError(f"with each iff spelled out it has more than {MAX_CLAUSES:,} clauses")
        return both_ways

    @property
    def sides(self) -> tuple[Statement, ...]:
        forward = self.statements[0]
        assert isinstance(forward, Implies)
        return forward.sides


def clauses(statement: Statement) -> Iterator[Statement]:
    """Yield the statement's comparisons and words."""
    if isinstance(statement, And | Or | Not):
        for part in statement.parts:
            yield from clauses(part)
    else:
        yield statement
