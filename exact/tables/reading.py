"""Finding the header and the cells of a table, however it was saved."""

import csv
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice, product
from typing import NamedTuple

from exact.algebra.rationals import plain
from exact.errors import InputError
from exact.tables.columns import RESULTS, column_named, read_header

MAX_ROWS = 100_000

_DELIMITERS = ",;\t| "
_MAX_TITLE_LINES = 100
_MAX_LINE_LENGTH = 10_000
_SIGN_PAIR = re.compile(r"'?[+-]{2}")
_RULE = re.compile("[cd]+|all[cd]|[gr]disc", re.IGNORECASE)


class Row(NamedTuple):
    line: int
    cells: dict[str, str]


class Table(NamedTuple):
    rows: list[Row]
    unknown_columns: list[str]


@contextmanager
def at_line(line: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None


def read_table(text: str, ignore: Collection[str] = ()) -> Table:
    lines = text.split("\n")
    start, delimiter = _find_header(lines)
    records = _records(lines, start, delimiter)
    line, headings = next(records)
    with at_line(line):
        positions, unknown = read_header(headings, ignore)
    rows: list[Row] = []
    for line, cells in records:
        if cells == headings:  # Files that were joined end to end repeat their header.
            continue
        if len(rows) == MAX_ROWS:
            raise InputError(f"there are more rows than the limit of {MAX_ROWS:,}")
        with at_line(line):
            aligned = _aligned(cells, headings, positions, delimiter)
        rows.append(Row(line, {name: _unprotected(aligned[at]) for name, at in positions.items()}))
    return Table(rows, unknown)


def _find_header(lines: Sequence[str]) -> tuple[int, str]:
    """The first line, and the delimiter, that look most like a header. All above it is a title."""

    def likeness(place: tuple[int, str]) -> tuple[bool, bool, bool]:
        line, delimiter = lines[place[0]][:_MAX_LINE_LENGTH], place[1]
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        names = set(map(column_named, cells)) - {None}
        complete = names >= {"rule", "norm"} and not names.isdisjoint(RESULTS)
        # A title in prose can name columns too, but only spaces separate its words.
        return len(names) > 1, len(names) > 1 and delimiter != " ", complete

    declared = re.match('"?sep=([^"])', lines[0], re.IGNORECASE)
    delimiters = _DELIMITERS + (declared[1] if declared else "")
    filled = (index for index, line in enumerate(lines) if line.strip())
    places = list(product(islice(filled, _MAX_TITLE_LINES), delimiters))
    if not places:
        raise InputError("nothing to check: the file is empty")
    best = max(places, key=likeness)
    if not any(likeness(best)):
        raise InputError("found no header; it must name the columns rule and norm, and a result")
    return best


def _records(lines: Sequence[str], start: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is neither blank nor a comment, with the line on which it begins."""
    padding = re.compile(f'(?<=") +(?={re.escape(delimiter)})')
    body = ("" if line.startswith("# ") else line for line in lines[start + 1 :])
    trimmed = (padding.sub("", line.strip(" ")) + "\n" for line in chain([lines[start]], body))
    reader = csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = start + 1
    try:
        for record in reader:
            if any(cells := [cell.strip() for cell in record]):
                yield line, cells
            line = start + reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"line {line}: a quote is out of place, or a cell too long ({error})"
        ) from None


def _aligned(
    cells: list[str], headings: Sequence[str], positions: dict[str, int], delimiter: str
) -> list[str]:
    """The cells, one under each heading."""
    given = len(cells)
    rule, norm = positions["rule"], positions["norm"]
    # R's write.table gives the row names no heading.
    if given == len(headings) + 1 and _RULE.fullmatch(cells[rule + 1]):
        cells = cells[1:]
    # A program that prints a norm without quotes spreads it over several cells.
    while delimiter == "," and norm + 1 < len(cells) and _is_sign_pair(cells[norm + 1]):
        cells = [*cells[:norm], f"{cells[norm]},{cells[norm + 1]}", *cells[norm + 2 :]]
    width = max(position for position, heading in enumerate(headings, 1) if heading)
    if len(cells) < width or any(cells[width:]):
        hint = "; a decimal comma needs quotes" if delimiter == "," and len(cells) > width else ""
        raise InputError(f"the header has {width} columns, and this row has {len(cells)}{hint}")
    return cells


def _is_sign_pair(cell: str) -> bool:
    return _SIGN_PAIR.fullmatch(plain(cell)) is not None


def _unprotected(cell: str) -> str:
    """Without the apostrophe or the ="..." that makes a spreadsheet treat a cell as text."""
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.strip("'")
