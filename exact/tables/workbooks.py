"""Excel workbooks, turned into the CSV that the rest of the reading takes."""

import csv
import io
import os
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

from exact.errors import InputError, quoted
from exact.files import PathLike
from exact.tables.columns import Header, Layout
from exact.tables.spellings import is_value

MAX_UNPACKED_BYTES = 200_000_000

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MAX_CELLS = 10_000_000
# openpyxl reports neither of these faithfully when it streams a workbook.
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_NOT_COMPUTED = re.compile(rb"fullCalcOnLoad=.(?:1|true)|calcMode=.manual[^>]*calcOnSave=.[0f]")
# The parts of a number format that are text, padding, a colour or a condition.
_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def as_csv(data: bytes, path: PathLike, sheet: str | None, layouts: Sequence[Layout]) -> str:
    """Return the chosen sheet, or else the only one with a table. Each row becomes one line."""
    try:
        rows = _chosen(_sheets(data, sheet, layouts), layouts)
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None
    width = max(map(len, rows), default=0)
    text = io.StringIO()
    padded = (row + [""] * (width - len(row)) if row else row for row in rows)
    csv.writer(text, lineterminator="\n").writerows(padded)
    return text.getvalue()


def _is_header(row: list[str], layouts: Sequence[Layout]) -> bool:
    return any(
        layout.may_be_header(" ".join(row)) and Header(row, layout, ()).is_complete
        for layout in layouts
    )


def _chosen(sheets: dict[str, list[list[str]]], layouts: Sequence[Layout]) -> list[list[str]]:
    tables = [name for name, rows in sheets.items() if any(_is_header(r, layouts) for r in rows)]
    if len(tables) > 1:
        names = ", ".join(map(quoted, tables))
        raise InputError(f"the sheets {names} each have a table; choose one with --sheet")
    return sheets[tables[0]] if tables else next(filter(None, sheets.values()), [])


def _sheets(data: bytes, only: str | None, layouts: Sequence[Layout]) -> dict[str, list[list[str]]]:
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            'a workbook needs openpyxl; in the checkout, run pip install ".[excel]"'
        ) from None
    try:
        # The warnings concern styles and charts.
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"it unpacks to more than {MAX_UNPACKED_BYTES:,} bytes")
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
                for computed in (True, False)
            )
            names = [sheet.title for sheet in values.worksheets]
            if only is not None and only not in names:
                listed = ", ".join(map(quoted, names))
                raise InputError(f"there is no sheet {quoted(only)}; the sheets are {listed}")
            settings = (name for name in archive.namelist() if name.endswith("workbook.xml"))
            is_computed = not any(_NOT_COMPUTED.search(archive.read(name)) for name in settings)
            sheets = {}
            for name in names if only is None else [only]:
                sheets[name] = list(_rows(values[name], formulas[name], is_computed))
                areas = _MERGED.findall(archive.read(values[name]._worksheet_path))
                _fill_merged(sheets[name], map(bytes.decode, areas), layouts)
            return sheets
    except InputError:
        raise
    except Exception:  # For a damaged file, openpyxl lets through whatever its parsers raise.
        raise InputError(
            "this is damaged, locked or not an .xlsx workbook; save it as .xlsx or CSV"
        ) from None


def _rows(values: Any, formulas: Any, is_computed: bool) -> Iterator[list[str]]:
    """Yield the text of each row. A formula that has no true value stands for itself.

    A library that cannot compute formulas stores nothing for them, or else stores 0 and marks the
    workbook as not computed. Neither may pass for a result, or for an empty cell.
    """
    values.reset_dimensions()  # Some writers state the size of a sheet wrongly.
    formulas.reset_dimensions()
    width = 0
    # An array formula stands in its first cell alone: its last row and its text, by column.
    arrays: dict[int, tuple[int, str]] = {}
    for number, (cells, sources) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        row = []
        for at, (cell, source) in enumerate(zip(cells, sources, strict=True)):
            formula = source.value if source.data_type == "f" else None
            if hasattr(formula, "ref"):
                columns, rows = _area(source.value.ref)
                arrays |= dict.fromkeys(columns, (rows.stop, getattr(formula, "text", "=TABLE()")))
            if at in arrays and number <= arrays[at][0]:
                formula = arrays[at][1]
            is_unset = cell.value is None and cell.data_type == "n"
            is_stand_in = not is_computed and not cell.value
            text = formula if formula and (is_unset or is_stand_in) else _text(cell)
            row.append(" ".join(text.split()))
        while row and not row[-1]:
            row.pop()
        width = max(width, len(row))
        _check_size(number * (width if row else 1))
        yield row


def _text(cell: Any) -> str:
    """Return a cell's value with every digit that is stored, and the zeros and % that are shown."""
    if type(cell.value) not in (int, float):
        return "" if cell.value is None else str(cell.value)
    decimals, is_scientific, power, unit = _number_format(cell.number_format)
    if not (decimals or is_scientific or unit):
        return str(cell.value)
    number = Decimal(str(cell.value)).scaleb(power).normalize()
    exponent = number.adjusted() if is_scientific else 0
    mantissa = number.scaleb(-exponent)
    digits = f"{mantissa:.{max(decimals, -int(mantissa.as_tuple().exponent))}f}"
    return f"{digits}e{exponent}{unit}" if is_scientific else digits + unit


@lru_cache(maxsize=256)
def _number_format(code: str) -> tuple[int, bool, int, str]:
    """Return a format's decimals, whether it is scientific, its power of ten, and its unit."""
    symbols = _LITERAL.sub("", code).partition(";")[0].upper()
    zeros = re.search(r"\.(0*)", symbols)
    is_scientific = re.search("[0#]E[+-]", symbols) is not None
    # A per cent sign in quotes is shown, but does not scale the number.
    unit = "%" if "%" in re.sub(r"[_*].", "", code) else ""
    return len(zeros[1]) if zeros else 0, is_scientific, 2 if "%" in symbols else 0, unit


def _fill_merged(rows: list[list[str]], areas: Iterable[str], layouts: Sequence[Layout]) -> None:
    """Copy each merged cell below a header into the cells that it covers.

    Text that is no value, such as a norm or a remark, is copied downward only.
    """
    first = next((at for at, row in enumerate(rows) if _is_header(row, layouts)), -1)
    covered = 0
    for columns, lines in map(_area, areas):
        top = rows[lines.start] if first < lines.start < len(rows) else []
        if columns.start >= len(top) or _is_header(top, layouts):
            continue
        text, block = top[columns.start], rows[lines.start : lines.stop]
        filled = columns if is_value(text) else columns[:1]
        _check_size(covered := covered + len(block) * len(filled))
        _check_size(len(rows) * filled.stop)
        for row in filter(None, block):
            row += [""] * (filled.stop - len(row))
            row[filled.start : filled.stop] = [text] * len(filled)


def _area(reference: str) -> tuple[range, range]:
    """Return the columns and the rows of an area such as A2:B5, counted from 0."""
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(reference)
    return range(left - 1, right), range(top - 1, bottom)


def _check_size(cells: int) -> None:
    if cells > _MAX_CELLS:
        raise InputError(f"a sheet has more cells than the limit of {_MAX_CELLS:,}")
