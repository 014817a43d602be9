"""What the cells of a row mean."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from exact.algebra.numbers.rationals import rational
from exact.errors import InputError, quoted
from exact.tables import spellings
from exact.tables.columns import FORMAT_VERSION, RANGE_ENDS, VERSION, Layout
from exact.tables.precision import is_rough, with_zeros_restored
from exact.tables.reading import Row, at_line


class Entry(NamedTuple):
    """The filled cells of a row. A result is a number, or one of the words in `spellings`.

    `results` have the zeros that their writer dropped, and `printed` are the same without them.
    """

    row: Row
    inputs: dict[str, str]
    results: dict[str, str]
    printed: dict[str, str]


def read_entries(rows: Sequence[Row], layout: Layout, empty_is_never: bool) -> list[Entry]:
    numbers = (*layout.parameters, *layout.results)
    marks = {spellings.decimal_mark(row.cells.get(name, "")) for row in rows for name in numbers}
    entries = []
    for row in rows:
        with at_line(row.line):
            entries.append(_entry(row, layout, "".join(marks), empty_is_never))
    # `exact vectors` drops no zeros, so with one or two digits its 8 means just that.
    is_ours = all(VERSION in row.cells for row in rows)
    if is_ours and all(is_rough(cell) for entry in entries for cell in entry.results.values()):
        return entries
    for name in layout.results:
        filled = [entry.results for entry in entries if name in entry.results]
        column = with_zeros_restored([results[name] for results in filled])
        for results, cell in zip(filled, column, strict=True):
            results[name] = cell
    return entries


def _entry(row: Row, layout: Layout, decimal_marks: str, empty_is_never: bool) -> Entry:
    entry = Entry(row, {}, {}, {})
    for name, cell in row.cells.items():
        if spellings.is_spreadsheet_error(cell):
            cure = "; a spreadsheet took it for a formula, so put ' before it"
            cure *= name in layout.required
            raise InputError(f"{name} is the spreadsheet error {quoted(cell)}{cure}")
        if cell.startswith("="):
            raise InputError(
                f"{name} is the formula {quoted(cell)}, which was never computed; recalculate "
                "and save the file in a spreadsheet program, or write values in place of formulas"
            )
        if spellings.is_missing(cell):
            if name in layout.required:
                raise InputError(f"the {name} is missing")
            if empty_is_never and name in RANGE_ENDS:
                entry.results[name] = spellings.NEVER
        elif name in layout.required:
            entry.inputs[name] = cell
        elif name in layout.results:
            entry.results[name] = _result(cell, name, row.powers[name], decimal_marks)
        else:
            entry.inputs[name] = _input(cell, name, row.powers[name], decimal_marks)
    if rational(version := entry.inputs.pop(VERSION, FORMAT_VERSION)) != FORMAT_VERSION:
        raise InputError(f"format version {quoted(version)} is unknown; this release reads 1")
    entry.printed.update(entry.results)
    return entry


@lru_cache(maxsize=1024)  # A grid repeats its values.
def _input(cell: str, name: str, power: int, decimal_marks: str) -> str:
    text = spellings.standard(cell, name, decimal_marks)
    _check_number(text, cell, name)
    return spellings.scaled(spellings.as_typed(text), power)


@lru_cache(maxsize=1024)
def _result(cell: str, name: str, power: int, decimal_marks: str) -> str:
    if name == "stable":
        if (verdict := spellings.verdict(spellings.standard(cell, name, ""))) is None:
            raise InputError(f"stable {quoted(cell)} must be yes or no, true or false, or 1 or 0")
        return verdict
    text = spellings.standard(cell, name, decimal_marks)
    if word := spellings.word(text):
        return word
    _check_number(text, cell, name)
    return spellings.scaled(text, power)


def _check_number(text: str, cell: str, name: str) -> None:
    try:
        rational(text, name)
    except InputError as error:  # Show the cell as the user will find it.
        raise InputError(str(error).replace(quoted(text), quoted(cell))) from None
