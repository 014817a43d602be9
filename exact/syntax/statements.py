"""Reading a statement, and all that other layers need of one (docs/reference/formulas.md)."""

import re
from abc import abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NoReturn

from exact.syntax.formulas import SympyReader, is_sympy, raised
from exact.syntax.logic import (
    And,
    Asymptotic,
    Comparison,
    Iff,
    Implies,
    Not,
    Or,
    Statement,
    Word,
    clauses,
)
from exact.syntax.mistakes import TextError, reported
from exact.syntax.names import Vocabulary
from exact.syntax.sizes import Size
from exact.syntax.tree import (
    MAX_LENGTH,
    Division,
    Formula,
    Name,
    Negative,
    Node,
    Number,
    Power,
    Product,
    Ring,
    SquareRoot,
    Sum,
    product_of,
    sum_of,
)

__all__ = [
    "RATIO",
    "And",
    "Asymptotic",
    "Comparison",
    "Iff",
    "Implies",
    "Not",
    "Or",
    "Statement",
    "Word",
    "parse_statement",
]

RATIO, BENEFIT, COST = "r", "b", "c"
_UNNAMED = ""  # The parameter of O(1), until the whole statement has been read.


def parse_statement(
    source: object,
    names: Collection[str],
    *,
    where: str,
    aliases: Mapping[str, str] | None = None,
    words: Collection[str] = (),
    small: str | None = None,
) -> Statement:
    """Return the statement in a text or a sympy relation.

    `words` are those that are true or false by themselves, and `small` is the name that O(1) is
    about unless another O(…) names one. The rest is as for `parse_formula`.
    """
    with reported(where, source if isinstance(source, str) else "") as doubts:
        if isinstance(source, str):
            statement = _from_text(source, names, aliases or {}, words, doubts)
        elif is_sympy(source):
            statement = _SympyStatements(Vocabulary(names, aliases), words).statement(source)
        else:
            raise TextError(f"expected a statement, not a {type(source).__name__}")
        named = (each.parameter for each in clauses(statement) if isinstance(each, Asymptotic))
        statement = _about(statement, next((each for each in named if each != _UNNAMED), small))
    for formula in statement.formulas():
        formula.size(where=where)
    return statement


def _from_text(
    text: str,
    names: Collection[str],
    aliases: Mapping[str, str],
    words: Collection[str],
    doubts: list[TextError],
) -> Statement:
    from exact.syntax.grammar import statement_in

    kinds = dict.fromkeys(words, "WORD")
    if RATIO in names and not {BENEFIT, COST} & {*names, *aliases}:
        kinds |= dict.fromkeys((BENEFIT, COST), "RATIO_PART")
    return statement_in(text, Vocabulary([*names, *kinds], aliases), kinds, doubts)


def _about(statement: Statement, small: str | None) -> Statement:
    """Return the statement with this name as the parameter of each O(1)."""
    if isinstance(statement, And | Or):
        return type(statement)(tuple(_about(part, small) for part in statement.parts))
    if isinstance(statement, Not):
        return Not(_about(statement.statement, small))
    if not isinstance(statement, Asymptotic) or statement.parameter != _UNNAMED:
        return statement
    if small is None:
        raise TextError("O(1) does not say which parameter goes to 0; write O(x^0) for x")
    return replace(statement, parameter=small)


class _SympyStatements(SympyReader):
    def __init__(self, vocabulary: Vocabulary, words: Collection[str]) -> None:
        super().__init__(vocabulary)
        self._words = words

    def statement(self, relation: Any, depth: int = 0) -> Statement:
        import sympy

        self.count(depth)
        if relation.is_Relational:
            left, right = (self.formula(side, depth + 1) for side in relation.args)
            return compared(left, relation.rel_op.replace("==", "="), right)
        if isinstance(relation, sympy.And | sympy.Or):
            parts = (self.statement(part, depth + 1) for part in relation.args)
            return (And if isinstance(relation, sympy.And) else Or).of(*parts)
        if isinstance(relation, sympy.Implies | sympy.Equivalent):
            sides = [self.statement(part, depth + 1) for part in relation.args]
            kind = Implies if isinstance(relation, sympy.Implies) else Iff
            return And.of(*map(kind.between, sides, sides[1:]))
        if isinstance(relation, sympy.Not):
            return Not(self.statement(relation.args[0], depth + 1))
        if relation.is_Symbol and relation.name in self._words:
            return Word(relation.name)
        if relation is sympy.true or relation is sympy.false:
            raise TextError(f"sympy has already made this {relation}; give the statement as text")
        raise TextError(f"expected a comparison, not sympy's {type(relation).__name__}")

    def irrational(self, expression: Any, depth: int) -> Formula:
        if expression.is_Order and expression.point == (0,):
            return Remainder.of(self.formula(expression.expr, depth + 1), None)
        if expression.is_Pow and expression.exp.is_Rational and expression.exp.q == 2:
            return raised(SquareRoot(self.formula(expression.base, depth + 1)), expression.exp.p)
        return super().irrational(expression, depth)


@dataclass(frozen=True)
class _Provisional(Formula):
    """A part that means something only in certain surroundings. No finished statement has one."""

    position: int | None

    @abstractmethod
    def misplaced(self) -> TextError: ...

    def latex(self, symbols: Mapping[str, str]) -> NoReturn:
        raise self.misplaced()

    def _value(self, ring: Ring) -> NoReturn:
        raise self.misplaced()

    def _size(self, sizes: Mapping[str, Size]) -> NoReturn:
        raise self.misplaced()


@dataclass(frozen=True)
class RatioPart(_Provisional):
    """The b or the c of b/c."""

    letter: str

    @property
    def text(self) -> str:
        return self.letter

    def misplaced(self) -> TextError:
        return TextError("b and c may stand only as b/c or c/b, or write r for b/c", self.position)


@dataclass(frozen=True)
class Remainder(_Provisional):
    """O(parameter^order)."""

    parameter: str
    order: Fraction

    @classmethod
    def of(cls, argument: Formula, position: int | None) -> "Remainder":
        if argument == Number(Fraction(1)):
            return cls(position, _UNNAMED, Fraction(0))
        base, order = argument, Fraction(1)
        if isinstance(argument, Power):
            base, order = argument.base, Fraction(argument.exponent)
        if isinstance(base, SquareRoot):
            base, order = base.radicand, order / 2
        if not isinstance(base, Name) or order < 0:
            raise TextError("O takes a power of one name, as in O(x^3) or O(sqrt(x)^3)", position)
        return cls(position, base.name, order)

    @property
    def text(self) -> str:
        return "O(...)"

    def misplaced(self) -> TextError:
        return TextError("O(...) may stand once, as a term of one side of =", self.position)


def as_ratio(top: Formula, bottom: Formula) -> Formula | None:
    """Return top/bottom in terms of r, if it ends in b/c or c/b."""
    *factors, last = top.factors if isinstance(top, Product) else (top,)
    if not (isinstance(last, RatioPart) and isinstance(bottom, RatioPart)):
        return None
    if (last.letter, bottom.letter) == (BENEFIT, COST):
        return product_of([*factors, Name(RATIO)])
    if (last.letter, bottom.letter) == (COST, BENEFIT):
        return Division(product_of(factors or [Number(Fraction(1))]), Name(RATIO))
    return None


def compared(left: Formula, relation: str, right: Formula) -> Statement:
    """Return the comparison of two sides, which may still hold O(…), b and c."""
    statement: Statement
    if relation == "!=":
        statement = Not(Comparison(left, "=", right))
    elif relation == "=" and (expansion := _expansion(left, right) or _expansion(right, left)):
        statement = expansion
    else:
        statement = Comparison(left, relation, right)
    _check_finished(statement)
    return statement


def _expansion(left: Formula, right: Formula) -> Asymptotic | None:
    terms = list(right.terms) if isinstance(right, Sum) else [right]
    for index, term in enumerate(terms):
        unsigned = term.operand if isinstance(term, Negative) else term
        if isinstance(unsigned, Remainder):
            rest = terms[:index] + terms[index + 1 :] or [Number(Fraction(0))]
            return Asymptotic(left, sum_of(rest), unsigned.parameter, unsigned.order)
    return None


def _check_finished(node: Node) -> None:
    if isinstance(node, _Provisional):
        raise node.misplaced()
    for part in node.parts:
        _check_finished(part)


def symbols_in(source: object) -> list[str]:
    """Return the symbols in a text or a sympy relation, where no names are known beforehand."""
    if not isinstance(source, str):
        return sorted(map(str, getattr(source, "free_symbols", ())))
    from exact.syntax.grammar import STATEMENT_SIGNS
    from exact.syntax.tokens import words_in

    ratio = rf"\b{BENEFIT}\s*/\s*{COST}\b|\\[dt]?frac\s*\{{{BENEFIT}\}}\s*\{{{COST}\}}"
    return words_in(re.sub(ratio, f" {RATIO} ", source[:MAX_LENGTH]), STATEMENT_SIGNS)
