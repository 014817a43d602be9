"""How results show themselves: at a prompt, in a notebook, as a data frame, as CSV and as JSON.

A result inherits `Result`, or `Table` if it holds several, and a list of them is `Results`.
"""

from exact.display.cells import Blank, Cell, Row
from exact.display.results import DEFAULT_DIGITS, NOT_IN_JSON, Json, Result, Results, Table, json_of

__all__ = [
    "DEFAULT_DIGITS",
    "NOT_IN_JSON",
    "Blank",
    "Cell",
    "Json",
    "Result",
    "Results",
    "Row",
    "Table",
    "json_of",
]
