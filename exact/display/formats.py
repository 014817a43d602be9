"""Whole tables as HTML, as a pandas data frame and as CSV.

Only our own formulas are typeset. Everything else stays text.

"""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Sequence
from decimal import Context
from fractions import Fraction
from html import escape
from typing import TYPE_CHECKING, Any

from exact.display.cells import (
    Blank,
    Cell,
    Row,
    View,
    clipped,
    column_names,
    flattened,
    is_exact_number,
    is_formula,
    text_of,
)
from exact.display.results import DEFAULT_DIGITS

if TYPE_CHECKING:
    import pandas


# Tables in HTML.


_LONGEST = 600
# MathJax 2 and 3 would otherwise take a user's dollar signs for a formula.
_AS_TEXT = 'class="tex2jax_ignore mathjax_ignore"'
_LEFT = 'style="text-align: left"'
_SYMBOLS = {
    "eps": r"\varepsilon",
    "ei": r"\varepsilon_{\mathrm{i}}",
    "ea": r"\varepsilon_{\mathrm{a}}",
    "ep": r"\varepsilon_{\mathrm{p}}",
}


def table_html(view: View) -> str:
    head = "".join(_element("th", name) for name in view.columns)
    body = "".join(f"<tr>{''.join(_element('td', v) for v in row)}</tr>" for row in view.rows)
    return _framed(view, f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody>")


def record_html(view: View) -> str:
    """Return the one row of a view, from top to bottom."""
    pairs = zip(view.columns, view.rows[0], strict=True)
    body = "".join(f"<tr>{_element('th', n)}{_element('td', value)}</tr>" for n, value in pairs)
    return _framed(view, f"<tbody>{body}</tbody>")


def symbol_latex(name: str) -> str:
    import sympy

    return _SYMBOLS.get(name) or str(sympy.latex(sympy.Symbol(name)))


def _framed(view: View, content: str) -> str:
    table = f'<table style="margin-left: 0">{content}</table>' if view.columns else ""
    footer = "".join(_element("div", line) for line in view.footer)
    return f'<div style="overflow-x: auto">{_element("div", view.title)}{table}{footer}</div>'


def _element(tag: str, value: Any) -> str:
    text = text_of(value)
    if len(text) <= _LONGEST and (latex := _latex(value)):
        return f"<{tag} {_LEFT}>$\\displaystyle {escape(latex)}$</{tag}>"
    return f"<{tag} {_AS_TEXT} {_LEFT}>{escape(clipped(text, _LONGEST))}</{tag}>"


def _latex(value: Any) -> str | None:
    if isinstance(value, Cell):
        return value.latex() if value.latex else None
    if isinstance(value, tuple) and value and all(map(is_formula, value)):
        return r",\quad ".join(str(_latex(each)) for each in value)
    if not is_formula(value):
        return None
    import sympy

    names = {symbol: symbol_latex(symbol.name) for symbol in value.free_symbols}
    return str(sympy.latex(value, symbol_names=names))


# Whole tables for other programs: a pandas data frame, and CSV.


CSV_VERSION = 1
_FORMULA_STARTS = ("=", "+", "-", "@", "'")


def frame_of(rows: Sequence[Row], exact: bool) -> pandas.DataFrame:
    try:
        import pandas
    except ModuleNotFoundError:
        raise ModuleNotFoundError(
            "to_frame needs pandas: run pip install pandas, or install the `frames` extra",
            name="pandas",
        ) from None
    flat = [flattened(row, as_data=True) for row in rows]
    return pandas.DataFrame(
        {name: [_in_frame(row.get(name), exact) for row in flat] for name in column_names(flat)}
    )


def csv_of(rows: Sequence[Row], digits: int) -> str:
    flat = [flattened(row, as_data=True) for row in rows]
    names, text = column_names(flat), io.StringIO()
    writer = csv.writer(text, lineterminator="\n")

    def written(value: Any) -> str:
        if isinstance(value, Fraction):  # A spreadsheet would read 1/50 as a date.
            return str(Context(prec=digits).divide(value.numerator, value.denominator))
        is_number = is_exact_number(value) or isinstance(value, int | float)
        return text_of(value, digits) if is_number else _as_text(text_of(value, digits))

    writer.writerow([*map(_as_text, names), "format_version"])
    writer.writerows([*(written(row.get(name)) for name in names), CSV_VERSION] for row in flat)
    return text.getvalue()


def _in_frame(value: Any, exact: bool) -> Any:
    if value is None or isinstance(value, Blank):
        return None
    if is_exact_number(value) or isinstance(value, Fraction):
        return value if exact else _nearest_float(value)
    if isinstance(value, int | float) or is_formula(value):
        return value
    return text_of(value, DEFAULT_DIGITS)


def _nearest_float(value: Any) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _as_text(text: str) -> str:
    """Return a cell that a spreadsheet will not evaluate, even if it is the norm `+-,+-,+-`."""
    line = text.replace("\r\n", "\n").replace("\r", "\n")
    return "'" + line if line.lstrip().startswith(_FORMULA_STARTS) else line
