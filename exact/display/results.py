"""The classes from which a result inherits its displays, and its JSON."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, SupportsIndex, TypeAlias, TypeVar, overload

from flint import fmpq

from exact.display.cells import (
    Blank,
    Row,
    View,
    clipped,
    digits_of,
    is_enclosure,
    is_exact_number,
    table,
    text_of,
)

if TYPE_CHECKING:
    import pandas

_Item = TypeVar("_Item")
Json: TypeAlias = dict[str, Any]

JSON_VERSION = 1
DEFAULT_DIGITS = 20
# The metadata of a field that JSON leaves out.
NOT_IN_JSON = {"json": False}
# A document states these fields once, in its header.
_SETTING_FIELDS = ("parameters", "path")
_TEXT_ROWS, _HTML_ROWS = 8, 20
_VALUE_WIDTH, _RECORD_WIDTH = 80, 400


class _Shown:
    __slots__ = ()

    def __init_subclass__(cls) -> None:
        """Give a class its own `repr`, since `dataclass` replaces an inherited one."""
        super().__init_subclass__()
        if "__repr__" not in vars(cls):
            cls.__repr__ = cls.__repr__  # type: ignore[method-assign]

    def _entries(self) -> Row:
        """Return the keys of its JSON with their plain values. By default they are its fields."""
        return {name: getattr(self, name) for name in _json_fields(self.__class__)}  # type: ignore[arg-type]


class Result(_Shown):
    """One result, which is one row of a table. By default that has a dataclass's shown fields.

    `_columns` names other attributes, and `_cells` gives those that need their own wording.
    `_setting` gives the parameters, which a table states once if all its rows share them.
    `_entries` gives the keys of its JSON, where those are not just its fields.
    """

    __slots__ = ()
    _columns: ClassVar[str | None] = None

    def _setting(self) -> Row:
        return {}

    def _cells(self) -> Row:
        return {}

    def _row(self) -> Row:
        cells = dict(self._cells())
        names = self._fields() if self._columns is None else self._columns.split()
        row = {name: cells.pop(name) if name in cells else getattr(self, name) for name in names}
        if row.get("attracting", True) is None:
            row["attracting"] = Blank("undecided")
        return row | cells

    def _fields(self) -> list[str]:
        fields = dataclasses.fields(self)  # type: ignore[arg-type]
        return [each.name for each in fields if each.repr and not each.name.startswith("_")]

    def __repr__(self) -> str:
        view = View.of("", [self._row()], 0, ())
        values = (clipped(text_of(value), _VALUE_WIDTH) for value in view.rows[0])
        parts = [f"{name}: {value}" for name, value in zip(view.columns, values, strict=True)]
        count = sum(len("; ".join(parts[: at + 1])) <= _RECORD_WIDTH for at in range(len(parts)))
        shown = parts if count == len(parts) else [*parts[:count], "..."]
        return f"<{type(self).__name__} {'; '.join(shown)}>"

    def _repr_html_(self) -> str:
        from exact.display.formats import record_html

        title = _titled(type(self).__name__, [self])
        return record_html(View.of(title, [self._row()], 0, ()))


class Table(_Shown):
    """A result that holds several. `_notes` has what a reader of its rows must also know."""

    __slots__ = ()

    def _records(self) -> Sequence[Any]:
        raise NotImplementedError

    def _notes(self) -> Sequence[str]:
        return ()

    def _title(self) -> str:
        records = self._records()
        kinds = sorted({type(record).__name__ for record in records})
        return (
            _titled(f"{' and '.join(kinds)}: {_rows(len(records))}", records)
            if kinds
            else "None found"
        )

    def _view(self, most: int) -> View:
        records = self._records()
        rows = list(map(_row_of if _shared_setting(records) else _whole_row, records[:most]))
        return View.of(self._title(), rows, len(records) - len(rows), self._notes())

    def __repr__(self) -> str:
        return self._view(_TEXT_ROWS).text()

    def _repr_html_(self) -> str:
        from exact.display.formats import table_html

        return table_html(self._view(_HTML_ROWS))

    def to_frame(self, *, exact: bool = False) -> pandas.DataFrame:
        """Return every row in pandas. Numbers are the nearest floats, unless they stay `exact`.

        What the rows leave out, such as an undecided case, is in `attrs["notes"]`.
        """
        from exact.display.formats import frame_of

        frame = frame_of(list(map(_whole_row, self._records())), exact)
        frame.attrs["notes"] = list(self._notes())
        return frame


class Results(Table, list[_Item]):
    """A list that shows as a table, and has `to_frame`. It can hold your own selection too.

    >>> kind = exact.Results(each for each in exact.census() if each.cooperation > 0.978)
    >>> kind.to_frame()[["rule", "norm", "lower"]]
      rule      norm     lower
    0  CCD  +-,+-,+-  8.230183
    1  CCD  +-,+-,++  8.480405
    2  CCD  +-,+-,-+  8.480405
    3  CCD  +-,+-,--  8.107788
    4  DCC  +-,-+,-+  8.480405
    5  DCC  ++,-+,-+  8.107788
    6  DCC  -+,-+,-+  8.230183
    7  DCC  --,-+,-+  8.480405
    """

    def _records(self) -> Sequence[Any]:
        return self

    def _entries(self) -> Row:
        return {"results": list(self)}

    def __repr__(self) -> str:
        return super().__repr__() if self or self._notes() else "[]"

    @overload
    def __getitem__(self, index: SupportsIndex) -> _Item: ...

    @overload
    def __getitem__(self, index: slice) -> Results[_Item]: ...

    def __getitem__(self, index: SupportsIndex | slice) -> _Item | Results[_Item]:
        if isinstance(index, slice):
            return Results(super().__getitem__(index))
        return super().__getitem__(index)


def json_of(value: Any, digits: int = DEFAULT_DIGITS) -> Any:
    """Return a result, or any collection of results, as JSON (docs/reference/json.md).

    Fractions and formulas become text. A list of results stays a list.
    """
    if value is None or isinstance(value, str | int):
        return value
    if type(value) is tuple or isinstance(value, list):
        return [json_of(each, digits) for each in value]
    if is_enclosure(value):
        return {"decimal": digits_of(value, digits), "interval": [*value.decimal_bounds(digits)]}
    if is_exact_number(value):
        return {
            "decimal": value.decimal(digits),
            "polynomial": list(map(_fraction_text, value.minimal_polynomial)),
            "interval": list(map(_fraction_text, value.interval)),
        }
    if isinstance(value, _Shown):
        value = value._entries()
    if isinstance(value, Mapping):
        return {name: json_of(each, digits) for name, each in value.items()}
    return _fraction_text(value) if isinstance(value, Fraction) else str(value)


def _fraction_text(value: Fraction | int) -> str:
    """Return `p/q` or `p`, even at lengths that Python's own `str` refuses."""
    return str(fmpq(value.numerator, value.denominator))


@cache
def _json_fields(kind: type) -> list[str]:
    fields = (each for each in dataclasses.fields(kind) if each.metadata.get("json", True))
    return [
        each.name for each in fields if each.name[0] != "_" and each.name not in _SETTING_FIELDS
    ]


def as_text(result: Result | Table, digits: int) -> str:
    """Return the general layout of a result, with every row and every digit."""
    if isinstance(result, Table):
        view, notes = result._view(len(result._records())), result._notes()
        grid = [view.columns, *view.rows]
    else:
        view, notes = View.of(_titled(type(result).__name__, [result]), [result._row()], 0, ()), ()
        grid = list(map(list, zip(view.columns, *view.rows, strict=True)))
    body = table((), [[text_of(value, digits) for value in row] for row in grid])
    return "\n".join(filter(None, [view.title, body, *notes]))


def as_csv(tables: Sequence[Table], digits: int) -> tuple[str, list[str]]:
    """Return the rows of all as one CSV text, and the notes that go with them."""
    from exact.display.formats import csv_of

    rows = [_whole_row(record) for table in tables for record in table._records()]
    return csv_of(rows, digits), [note for table in tables for note in table._notes()]


def _rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count} rows"


def _row_of(record: object) -> Row:
    return record._row() if isinstance(record, Result) else {"value": record}


def _whole_row(record: object) -> Row:
    return {**_row_of(record), "parameters": _setting_of(record)}


def _setting_of(record: object) -> Row:
    return record._setting() if isinstance(record, Result) else {}


def _shared_setting(records: Sequence[Any]) -> Row:
    """Return the setting that all records share, or an empty one."""
    settings = map(_setting_of, records)
    first = next(settings, {})
    return first if all(other == first for other in settings) else {}


def _titled(title: str, records: Sequence[Any]) -> str:
    setting = _shared_setting(records)
    return f"{title} at {text_of(setting)}" if setting else title
