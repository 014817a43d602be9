"""Typesetting the formulas in what `prove` says of a claim, which a claim keeps as text."""

import re
from collections.abc import Sequence

from exact.errors import InputError
from exact.render.latex.escaping import escape
from exact.render.latex.layout import loosened
from exact.syntax.formulas import parse_formula
from exact.syntax.statements import Statement

_BETWEEN_CLAUSES = r"[,;:.] |\.$|\b(?:and|at|for|found|if|not|or|printed|where) "
_RELATION = re.compile(r" (<=|>=|<|>|=) ")
_SIGNS = {"<=": r"\le", ">=": r"\ge"}
_NAME = re.compile(r"[^\W\d]\w*")
# The grammar would skip LaTeX's marks, and read words that stand side by side as a product.
_PROSE = re.compile(r"[^\w ()*/^+.<=>-]|[\w)] +[\w(]|\)[\w(]|\w(?<!sqrt)\(")


def with_formulas(text: str, statements: Sequence[Statement]) -> str:
    """Return the text as LaTeX, with these statements and every comparison set as mathematics."""
    known = {each.text: each for each in statements}
    whole = [rf"(?<![\w(]){re.escape(each)}(?=$|;|\.$| \()" for each in known]
    pieces = []
    for part in filter(None, re.split(f"({'|'.join([*whole, _BETWEEN_CLAUSES])})", text)):
        words = part.strip()
        formula = known[words].latex({}) if words in known else _comparison(words)
        latex = rf"$\displaystyle {loosened(formula)}$" if formula else escape(words)
        pieces.append(part.replace(words, latex, 1))
    return " ".join("".join(pieces).split())


def _comparison(clause: str) -> str | None:
    """Return the LaTeX of a clause such as `0 < e <= 1/(2*u)`, or None if it is anything else."""
    parts = _RELATION.split(clause)
    if len(parts) == 1 or _PROSE.search(clause):
        return None
    try:
        parts[::2] = map(_side, parts[::2])
    except InputError:
        return None
    return " ".join(_SIGNS.get(part, part) for part in parts)


def _side(text: str) -> str:
    if re.fullmatch(r"-?[0-9./]+|b/c", text):  # A rounded decimal must not become a fraction.
        return text
    if rounded := re.fullmatch(r"(-?[0-9.]+)e([-+]?[0-9]+)", text):
        return rf"{rounded[1]} \times 10^{{{rounded[2]}}}"
    names = set(_NAME.findall(text)) - {"sqrt"}
    return parse_formula(text, names, where="a claim").latex({})
