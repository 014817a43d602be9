"""Plain text for a terminal or a pipe. No digit is ever cut off to fit a width."""

from collections.abc import Collection
from typing import Any

from exact.display.cells import table
from exact.errors import InputError

__all__ = ["counting", "formula_text", "table"]


def counting(count: int, singular: str, plural: str | None = None) -> str:
    return f"{count} {singular if count == 1 else plural or singular + 's'}"


def formula_text(expression: object) -> str:
    return str(expression).replace("**", "^")


def factored_text(expression: Any, unknowns: Collection[str], *, up_to_sign: bool = False) -> str:
    """Return a sympy formula as a person would write it: factored, and collected by unknowns."""
    from exact.model.tracing import rearranged
    from exact.syntax.statements import parse_statement

    names = [symbol.name for symbol in expression.free_symbols]
    try:
        statement = parse_statement(f"{formula_text(expression)} = 0", names, where="formula")
    except InputError:  # It is past the limits of the grammar, and no arrangement would be short.
        return formula_text(expression)
    return rearranged(next(iter(statement.formulas())), unknowns, up_to_sign=up_to_sign).text
