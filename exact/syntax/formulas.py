"""Reading a formula, and all that other layers need of one (docs/reference/formulas.md)."""

import numbers
import sys
from collections.abc import Collection, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exact.algebra.numbers.rationals import rational
from exact.errors import InputError
from exact.syntax.mistakes import TextError, reported
from exact.syntax.names import Vocabulary, aliases_of, check_name
from exact.syntax.sizes import Size
from exact.syntax.symbols import check_latex_symbol, default_latex
from exact.syntax.tree import (
    MAX_LENGTH,
    MAX_NESTING,
    Division,
    Formula,
    Name,
    Negative,
    Number,
    Power,
    product_of,
    sum_of,
)

__all__ = [
    "Formula",
    "Size",
    "aliases_of",
    "check_latex_symbol",
    "check_name",
    "default_latex",
    "parse_formula",
]

_FLOAT_BITS = 53
_ONE = Number(Fraction(1))


def parse_formula(
    source: object, names: Collection[str], *, where: str, aliases: Mapping[str, str] | None = None
) -> Formula:
    r"""Return the formula in a text, a number or a sympy expression.

    `where` opens the message of an `InputError`. `aliases` maps symbols such as `\mu` to names.
    """
    with reported(where, source if isinstance(source, str) else "") as doubts:
        formula = _read(source, Vocabulary(names, aliases), doubts)
    formula.size(where=where)
    return formula


def _read(source: object, vocabulary: Vocabulary, doubts: list[TextError]) -> Formula:
    if isinstance(source, str):
        from exact.syntax.grammar import formula_in

        return formula_in(source, vocabulary, doubts)
    if is_sympy(source):
        return SympyReader(vocabulary).formula(source)
    if isinstance(source, numbers.Real | Decimal):
        return from_number(source)
    raise TextError(f"expected a formula or a number, not a {type(source).__name__}")


def is_sympy(source: object) -> bool:
    """Return whether this is an object of sympy's, without loading sympy to find out."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(source, sympy.Basic)


def from_number(source: Any) -> Formula:
    """Return the formula for a number of any type."""
    try:
        value = rational(source, "the value")
    except InputError as error:
        raise TextError(str(error)) from None
    formula: Formula = Number(abs(value))
    if isinstance(source, numbers.Rational) and value.denominator > 1:
        formula = Division(*(Number(Fraction(abs(part))) for part in value.as_integer_ratio()))
    return Negative(formula) if value < 0 else formula


class SympyReader:
    """Reads one sympy expression without printing it. Shared parts count each time they occur."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._parts_read = 0

    def count(self, depth: int) -> None:
        self._parts_read += 1
        if self._parts_read > MAX_LENGTH:
            raise TextError(f"it has more than {MAX_LENGTH:,} parts, which is the limit")
        if depth > MAX_NESTING:
            raise TextError(f"it is nested more than {MAX_NESTING} deep, which is the limit")

    def formula(self, expression: Any, depth: int = 0) -> Formula:
        self.count(depth)
        if expression.is_Symbol:
            if name := self._vocabulary.find(expression.name):
                return Name(name)
            raise self._vocabulary.unknown(expression.name)
        if expression.is_Rational:
            return from_number(Fraction(expression.p, expression.q))
        if expression.is_Float:
            is_double = expression._prec == _FLOAT_BITS and 1e-300 < abs(expression) < 1e300
            return from_number(float(expression) if is_double else str(expression))
        if expression.is_Add:
            terms = [self.formula(term, depth + 1) for term in expression.args]
            return sum_of(sorted(terms, key=lambda term: isinstance(term, Negative)))
        if expression.is_Mul:
            return _arranged([self.formula(factor, depth + 1) for factor in expression.args])
        if expression.is_Pow and expression.exp.is_Integer:
            return raised(self.formula(expression.base, depth + 1), int(expression.exp))
        return self.irrational(expression, depth)

    def irrational(self, expression: Any, depth: int) -> Formula:
        if expression.is_Pow:
            raise TextError("an exponent must be a whole number")
        kind = type(expression).__name__
        raise TextError(f"sympy's {kind} is not supported here; use + - * / and whole powers")


def raised(base: Formula, exponent: int) -> Formula:
    """Return a power as people write it, with 1/a² for sympy's a⁻²."""
    power = base if abs(exponent) == 1 else Power(base, abs(exponent))
    return Division(_ONE, power) if exponent < 0 else power


def _arranged(factors: list[Formula]) -> Formula:
    """Return a product as people write it, with -a/b for sympy's (-1)·a·b⁻¹."""
    is_negative = False
    above: list[Formula] = []
    below: list[Formula] = []
    for factor in factors:
        if isinstance(factor, Negative):
            is_negative, factor = not is_negative, factor.operand
        if isinstance(factor, Division):
            below.append(factor.bottom)
            factor = factor.top
        if factor != _ONE:
            above.append(factor)
    top = product_of(above or [_ONE])
    result = Division(top, product_of(below)) if below else top
    return Negative(result) if is_negative else result
