"""Reading a formula, and all that other layers need of one (docs/reference/formulas.md)."""

import numbers
from collections.abc import Collection, Mapping
from decimal import Decimal

from exact.syntax.mistakes import TextError, reported
from exact.syntax.names import Vocabulary, aliases_of, check_name
from exact.syntax.objects import SympyReader, from_number, is_sympy
from exact.syntax.sizes import Size
from exact.syntax.symbols import check_latex_symbol, default_latex
from exact.syntax.tree import Formula

__all__ = [
    "Formula",
    "Size",
    "aliases_of",
    "check_latex_symbol",
    "check_name",
    "default_latex",
    "parse_formula",
]


def parse_formula(
    source: object, names: Collection[str], *, where: str, aliases: Mapping[str, str] | None = None
) -> Formula:
    r"""The formula in a text, a number or a sympy expression.

    `where` opens the message of an `InputError`. `aliases` maps symbols such as `\mu` to names.
    """
    with reported(where, source if isinstance(source, str) else ""):
        formula = _read(source, Vocabulary(names, aliases))
    formula.size(where=where)
    return formula


def _read(source: object, vocabulary: Vocabulary) -> Formula:
    if isinstance(source, str):
        from exact.syntax.grammar import FORMULAS

        formula: Formula = FORMULAS.parse(source, vocabulary, kinds={})
        return formula
    if is_sympy(source):
        return SympyReader(vocabulary).formula(source)
    if isinstance(source, numbers.Real | Decimal):
        return from_number(source)
    raise TextError(f"expected a formula or a number, not a {type(source).__name__}")
