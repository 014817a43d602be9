"""What the cells of a row mean, and how many digits each stands for."""

import re
from collections.abc import Sequence
from decimal import Context, Decimal
from functools import lru_cache
from typing import NamedTuple

from exact.algebra.numbers.rationals import rational
from exact.errors import InputError, quoted
from exact.tables import spellings
from exact.tables.columns import FORMAT_VERSION, RANGE_ENDS, VERSION, Layout
from exact.tables.reading import TableRow, at_line
from exact.tables.spellings import significant_digits

MOST_DIGITS = 12

# A bare 0, 1 or 1e-04 is what any value within a factor of three rounds to. It is held to this
# many digits if no other cell of its column shows how many it has.
_FEWEST_DIGITS = 3
# A 0 that stands for whatever floats cannot hold.
_UNDERFLOW = "0e-300"
_DECIMAL = re.compile(r"[+-]?[\d.]+(e[+-]?\d+)?")
_WHOLE = re.compile(r"[+-]?\d+\.?(e[+-]?\d+)?")
_BARE = re.compile(r"[+-]?[01]\.?(e[+-]?\d+)?")


class RowValues(NamedTuple):
    """The filled cells of a row. A result is a number, or one of the words in `spellings`.

    `results` have the zeros that their writer dropped, and `printed` are the same without them.
    """

    row: TableRow
    inputs: dict[str, str]
    results: dict[str, str]
    printed: dict[str, str]


def read_entries(rows: Sequence[TableRow], layout: Layout, empty_is_never: bool) -> list[RowValues]:
    numbers = (*layout.parameters, *layout.results)
    marks = {spellings.decimal_mark(row.cells.get(name, "")) for row in rows for name in numbers}
    entries = []
    for row in rows:
        with at_line(row.line):
            entries.append(_entry(row, layout, "".join(marks), empty_is_never))
    # `exact vectors` drops no zeros, so with one or two digits its 8 means just that.
    is_ours = all(VERSION in row.cells for row in rows)
    printed = (cell for entry in entries for cell in entry.results.values())
    if is_ours and all(significant_digits(cell) < _FEWEST_DIGITS for cell in printed):
        return entries
    for name in layout.results:
        filled = [entry.results for entry in entries if name in entry.results]
        column = _with_zeros_restored([results[name] for results in filled], layout)
        for results, cell in zip(filled, column, strict=True):
            results[name] = cell
    return entries


def _entry(row: TableRow, layout: Layout, decimal_marks: str, empty_is_never: bool) -> RowValues:
    entry = RowValues(row, {}, {}, {})
    for name, cell in row.cells.items():
        if spellings.is_spreadsheet_error(cell):
            is_text = name in layout.required
            cure = "; a spreadsheet took it for a formula, so put ' before it" if is_text else ""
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
        elif name in layout.required or layout.is_word(name, cell):
            entry.inputs[name] = cell
        elif name in layout.results:
            entry.results[name] = (
                _verdict(cell, name)
                if name in layout.verdicts
                else _result(cell, name, row.powers[name], decimal_marks)
            )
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
def _verdict(cell: str, name: str) -> str:
    text = spellings.standard(cell, name, "")
    if (verdict := spellings.verdict(text)) is None:
        raise InputError(f"{name} {quoted(cell)} must be yes or no, true or false, or 1 or 0")
    return verdict


@lru_cache(maxsize=1024)
def _result(cell: str, name: str, power: int, decimal_marks: str) -> str:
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


def _with_zeros_restored(column: Sequence[str], layout: Layout) -> list[str]:
    """Return the cells of a column, with the zeros that their writer evidently dropped.

    R writes 1.0000 as `1`, and Python as `1.0`. Taken at its face, such a number would be right
    for any value that rounds to it.
    """
    fractional = [cell for cell in column if _DECIMAL.fullmatch(cell) and not _is_whole(cell)]
    lengths = list(map(significant_digits, fractional))
    digits = max(lengths, default=_FEWEST_DIGITS)
    last_place = min(map(_last_place, fractional), default=None)
    is_unrounded = 2 * sum(length > MOST_DIGITS for length in lengths) > len(lengths)
    shows_tiny = layout.has_tiny_values and (is_unrounded or any("e" in c for c in fractional))

    def restored(cell: str) -> str:
        if shows_tiny and _is_whole(cell) and not Decimal(cell):
            return _UNDERFLOW
        has_lost_zeros = is_unrounded or (_is_whole(cell) if fractional else _BARE.fullmatch(cell))
        if not (has_lost_zeros and _DECIMAL.fullmatch(cell)):
            return cell
        number = Decimal(cell)
        # The column may be rounded to significant digits or to decimals; allow for either.
        place = (number.adjusted() if number else 0) - min(digits, MOST_DIGITS) + 1
        if last_place is not None:
            place = max(place, last_place) if number else max(-MOST_DIGITS, last_place)
        if place >= _last_place(cell):
            return cell
        return str(number.quantize(Decimal(1).scaleb(place), context=Context())).lower()

    return list(map(restored, column))


def _is_whole(cell: str) -> bool:
    return _WHOLE.fullmatch(cell.removesuffix(".0")) is not None


def _last_place(number: str) -> int:
    return int(Decimal(number).as_tuple().exponent)
