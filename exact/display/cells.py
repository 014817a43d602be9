"""The values in a row of results, and the part of a table that fits on a screen."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from exact.errors import UndecidedError

Row: TypeAlias = Mapping[str, Any]

SHOWN_DIGITS = 6


class Blank(str):
    """The reason why there is no value, such as "never". A data frame has it as missing."""

    __slots__ = ()


@dataclass(frozen=True)
class Cell:
    """A value with its own wording, which is a function of the number of digits.

    A notebook typesets `latex` instead. A data frame or CSV has the `columns` instead.
    """

    text: Callable[[int], str]
    latex: Callable[[], str] | None = None
    columns: Row | None = None


def is_exact_number(value: object) -> bool:
    """Return whether it is an `Algebraic` or an `Enclosure`, which this layer cannot import."""
    return hasattr(value, "decimal")


def is_enclosure(value: object) -> bool:
    return hasattr(value, "decimal_bounds")


def digits_of(enclosure: Any, digits: int) -> str | None:
    """Return an enclosure's digits, or None if it may be 0 or half way between two roundings."""
    try:
        return str(enclosure.decimal(digits))
    except UndecidedError:
        return None


def is_formula(value: object) -> bool:
    """Return whether it is a sympy expression, without loading sympy, which is slow."""
    return hasattr(value, "free_symbols")


def text_of(value: Any, digits: int = SHOWN_DIGITS) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Cell):
        return value.text(digits)
    if is_enclosure(value):
        return digits_of(value, digits) or "between {} and {}".format(*value.decimal_bounds(digits))
    if is_exact_number(value):
        return str(value.decimal(digits))
    if isinstance(value, tuple | list):
        return ", ".join(text_of(each, digits) for each in value)
    if isinstance(value, Mapping):
        return ", ".join(f"{name} = {text_of(each, digits)}" for name, each in value.items())
    try:
        return str(value).replace("**", "^") if is_formula(value) else str(value)
    except ValueError:  # Python refuses to print integers of thousands of digits.
        return "too long to print"


def clipped(text: str, width: int) -> str:
    """Return the text on one line, cut between words, since part of a number misleads."""
    line = " ".join(text.split())
    return line if len(line) <= width else line[: width - 3].rsplit(" ", 1)[0] + " ..."


def flattened(row: Row, *, as_data: bool = False) -> dict[str, Any]:
    """Return a row with a column for each entry of a mapping. No name displaces another."""
    entries = list(_columns_of(row, as_data))
    own = {name for group, name, _ in entries if group is None}
    flat: dict[str, Any] = {}
    for group, name, value in entries:
        is_taken = group is not None and (name in own or name in flat)
        flat[f"{group}.{name}" if is_taken else name] = value
    return flat


def _columns_of(row: Row, as_data: bool) -> Iterator[tuple[str | None, str, Any]]:
    for name, value in row.items():
        if isinstance(value, Mapping):
            for key, part in value.items():
                yield name, str(key), Blank("undefined") if part is None else part
        elif as_data and isinstance(value, Cell) and value.columns is not None:
            yield from ((None, key, part) for key, part in value.columns.items())
        else:
            yield None, name, value


def column_names(rows: list[dict[str, Any]]) -> list[str]:
    """Return all columns. One that only a later row has goes before its successor there."""
    names: list[str] = []
    for layout in dict.fromkeys(map(tuple, rows)):
        place = len(names)
        for name in reversed(layout):
            if name not in names:
                names.insert(place, name)
            place = names.index(name)
    return names


# The part of a table that fits on a screen, and its plain text.


_CELL_WIDTH, _LINE_WIDTH, _NOTE_WIDTH = 60, 150, 200
_MOST_NOTES = 4


@dataclass(frozen=True)
class View:
    """A table as it is shown. `left_out` counts the rows that follow those shown."""

    title: str
    columns: list[str]
    rows: list[list[Any]]
    left_out: int
    notes: list[str]

    @staticmethod
    def of(title: str, rows: Sequence[Row], left_out: int, notes: Sequence[str]) -> "View":
        """Return a view of these rows, without the columns that are empty throughout."""
        flat = [flattened(row) for row in rows]
        names = [
            name for name in column_names(flat) if any(_has_value(row.get(name)) for row in flat)
        ]
        kept = list(notes[:_MOST_NOTES])
        if len(notes) > _MOST_NOTES:
            kept.append(f"... and {len(notes) - _MOST_NOTES} more notes")
        return View(
            title, names, [[row.get(name) for name in names] for row in flat], left_out, kept
        )

    @property
    def footer(self) -> list[str]:
        return [f"... and {self.left_out} more", *self.notes] if self.left_out else self.notes

    def text(self) -> str:
        grid = [
            [clipped(text_of(value), _CELL_WIDTH) for value in row]
            for row in (self.columns, *self.rows)
        ]
        widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
        # Whole columns go, so that no number is cut short.
        count = sum(sum(widths[: at + 1]) + 2 * at <= _LINE_WIDTH for at in range(len(widths)))
        more = "  ..." if count < len(widths) else ""
        lines = [("  ".join(map(str.ljust, row, widths[:count])) + more).rstrip() for row in grid]
        title, *footer = (clipped(line, _NOTE_WIDTH) for line in (self.title, *self.footer))
        return "\n".join([title, *filter(None, lines), *footer])


def _has_value(value: Any) -> bool:
    return value is not None and not (isinstance(value, tuple | str) and not value)


def table(header: Sequence[str], rows: Iterable[Sequence[str]], indent: int = 0) -> str:
    """Return left-aligned columns of plain text. An empty header is left out."""
    lines = [*([header] if header else []), *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        " " * indent + "  ".join(map(str.ljust, line, widths)).rstrip() for line in lines
    )
