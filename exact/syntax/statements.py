"""Reading a statement, and all that other layers need of one (docs/reference/formulas.md)."""

import re
from abc import abstractmethod
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NoReturn

from exact.syntax.formulas import SympyReader, is_sympy, raised
from exact.syntax.functions import Derivative, Extremum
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
    ONE,
    ZERO,
    Binding,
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
        kinds = dict.fromkeys(words, "WORD")
        if RATIO in names and not {BENEFIT, COST} & {*names, *(aliases or ())}:
            kinds |= dict.fromkeys((BENEFIT, COST), "RATIO_PART")
        if isinstance(source, str):
            from exact.syntax.grammar import statement_in

            statement = statement_in(source, Vocabulary([*names, *kinds], aliases), kinds, doubts)
        elif is_sympy(source):
            statement = _SympyStatements(Vocabulary(names, aliases), kinds).statement(source)
        else:
            raise TextError(f"expected a statement, not a {type(source).__name__}")
        named = (each.parameter for each in clauses(statement) if isinstance(each, Asymptotic))
        statement = _about(statement, next((each for each in named if each != _UNNAMED), small))
    for formula in statement.formulas():
        formula.size(where=where)
    return statement


def _about(statement: Statement, small: str | None) -> Statement:
    """Return the statement with this name as the parameter of each O(1)."""
    if isinstance(statement, And | Or | Not):
        return statement.mapped(lambda part: _about(part, small))
    if not isinstance(statement, Asymptotic) or statement.parameter != _UNNAMED:
        return statement
    if small is None:
        raise TextError("O(1) does not say which parameter goes to 0; write O(x^0) for x")
    return replace(statement, parameter=small)


class _SympyStatements(SympyReader):
    def __init__(self, vocabulary: Vocabulary, kinds: Mapping[str, str]) -> None:
        super().__init__(vocabulary)
        self._kinds = kinds

    def formula(self, expression: Any, depth: int = 0) -> Formula:
        if expression.is_Symbol and self._kinds.get(expression.name) == "RATIO_PART":
            return RatioPart(None, expression.name)
        return super().formula(expression, depth)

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
        if relation.is_Symbol and self._kinds.get(relation.name) == "WORD":
            return Word(relation.name)
        if relation is sympy.true or relation is sympy.false:
            raise TextError(f"sympy has already made this {relation}; give the statement as text")
        raise TextError(f"expected a comparison, not sympy's {type(relation).__name__}")

    def irrational(self, expression: Any, depth: int) -> Formula:
        import sympy

        if isinstance(expression, sympy.Max | sympy.Min | sympy.Abs):
            arguments = tuple(self.formula(each, depth + 1) for each in expression.args)
            return Extremum(type(expression).__name__.lower(), arguments)
        if expression.is_Derivative:
            formula = self.formula(expression.expr, depth + 1)
            for symbol, times in expression.variable_count:
                if not times.is_Integer:
                    raise TextError("the order of a derivative must be a whole number")
                for _ in range(times):
                    formula = Derivative(formula, self.formula(symbol, depth + 1))
            return formula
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
    """b or c, until the comparison in which it stands is put in terms of r."""

    letter: str

    @property
    def text(self) -> str:
        return self.letter

    def misplaced(self) -> TextError:
        return TextError(
            "b and c may stand only as b/c, or where all terms of a comparison have one degree "
            "in them, as in b*x > c",
            self.position,
        )


@dataclass(frozen=True)
class Differential(_Provisional):
    """The top or the bottom of ∂g/∂E."""

    operand: Formula

    @property
    def text(self) -> str:
        return f"∂{self.operand.text_within(Binding.ATOM)}"

    def misplaced(self) -> TextError:
        return TextError(
            "∂ may stand only as in ∂g/∂E; for a second derivative write diff(diff(g, E), E)",
            self.position,
        )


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


def as_one_symbol(top: Formula, bottom: Formula) -> Formula | None:
    """Return top/bottom with r or a derivative at its end, if it ends in b/c, c/b or ∂g/∂E."""
    *factors, last = top.factors if isinstance(top, Product) else (top,)
    if isinstance(last, Differential) and isinstance(bottom, Differential):
        return product_of([*factors, Derivative(last.operand, bottom.operand)])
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
    if parts := [each for each in (*left.nodes(), *right.nodes()) if isinstance(each, RatioPart)]:
        try:
            _common_degree([left, right])
        except ArithmeticError:
            raise parts[0].misplaced() from None
        left, right = _in_units_of_cost(left), _in_units_of_cost(right)
    if relation == "!=":
        statement = Not(Comparison(left, "=", right))
    elif relation == "=" and (expansion := _expansion(left, right) or _expansion(right, left)):
        statement = expansion
    else:
        statement = Comparison(left, relation, right)
    for node in statement.nodes():
        if isinstance(node, _Provisional):
            raise node.misplaced()
    return statement


def _degree(formula: Node) -> Fraction | None:
    """Return the power of k by which a formula grows as b and c grow k-fold, or None for any.

    Raises `ArithmeticError` if its terms differ in that.
    """
    if formula == ZERO or isinstance(formula, Remainder):
        return None
    if isinstance(formula, Sum | Negative | Extremum):
        return _common_degree(formula.parts)
    degrees = [_degree(part) or Fraction(0) for part in formula.parts]
    if isinstance(formula, Derivative) and any(
        isinstance(x, RatioPart) for x in formula.by.nodes()
    ):
        raise TextError("a derivative cannot be by b or c; write r for b/c")
    if isinstance(formula, Division):
        return degrees[0] - degrees[1]
    if isinstance(formula, Power | SquareRoot):
        return degrees[0] * (formula.exponent if isinstance(formula, Power) else Fraction(1, 2))
    return sum(degrees, Fraction(1 if isinstance(formula, RatioPart) else 0))


def _common_degree(terms: Iterable[Node]) -> Fraction | None:
    degrees = set(map(_degree, terms)) - {None}
    if len(degrees) > 1:
        raise ArithmeticError
    return next(iter(degrees), None)


def _in_units_of_cost(formula: Formula) -> Formula:
    """Return a formula with r for b and 1 for c, and without the factors that have become 1."""
    if isinstance(formula, RatioPart):
        return Name(RATIO) if formula.letter == BENEFIT else ONE
    if not any(isinstance(each, RatioPart) for each in formula.nodes()):
        return formula
    formula = formula.mapped(_in_units_of_cost)
    if isinstance(formula, Product):
        return product_of([each for each in formula.factors if each != ONE] or [ONE])
    if isinstance(formula, Division) and formula.bottom == ONE:
        return formula.top
    return ONE if isinstance(formula, Power) and formula.base == ONE else formula


def _expansion(left: Formula, right: Formula) -> Asymptotic | None:
    terms = list(right.terms) if isinstance(right, Sum) else [right]
    for index, term in enumerate(terms):
        unsigned = term.operand if isinstance(term, Negative) else term
        if isinstance(unsigned, Remainder):
            rest = terms[:index] + terms[index + 1 :] or [Number(Fraction(0))]
            return Asymptotic(left, sum_of(rest), unsigned.parameter, unsigned.order)
    return None


def symbols_in(source: object) -> list[str]:
    """Return the symbols in a text or a sympy relation, where no names are known beforehand."""
    if not isinstance(source, str):
        return sorted(map(str, getattr(source, "free_symbols", ())))
    from exact.syntax.grammar import STATEMENT_SIGNS
    from exact.syntax.tokens import words_in

    ratio = rf"\b{BENEFIT}\s*/\s*{COST}\b|\\[dt]?frac\s*\{{{BENEFIT}\}}\s*\{{{COST}\}}"
    return words_in(re.sub(ratio, f" {RATIO} ", source[:MAX_LENGTH]), STATEMENT_SIGNS)
