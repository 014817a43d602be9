"""Mistakes and doubts about a text, and the one line that shows each at its place."""

from collections.abc import Iterator
from contextlib import contextmanager

from exact.errors import InputError, warn

ESCAPED = "a backslash was read as an escape; put LaTeX in single quotes or a raw string"

_CONTEXT = 20
_LONGEST_READING = 60
_MOST_DOUBTS = 5


class TextError(Exception):
    """What is wrong or doubtful, and at which index of the text if it has a place."""

    def __init__(self, reason: str, position: int | None = None) -> None:
        super().__init__(reason)
        self.position = position


def ambiguity(first: str, second: str, position: int | None) -> TextError:
    """Return the error for a form with two readings, neither of which is the usual one."""
    return TextError(f"this is ambiguous; write {_end_of(first)} or {_end_of(second)}", position)


def doubt(taken: str, other: str, position: int) -> TextError:
    """Return the warning for a form that is read in one way, and may be meant in another."""
    return TextError(f"this is read as {_end_of(taken)}; write that, or else {other}", position)


def _end_of(reading: str) -> str:
    """Return as much of a reading as fits. Two long ones differ at their ends."""
    return reading if len(reading) <= _LONGEST_READING else "..." + reading[-_LONGEST_READING:]


@contextmanager
def reported(where: str, text: str = "") -> Iterator[list[TextError]]:
    """Turn a `TextError` into an `InputError`, and yield a list for doubts.

    The doubts become warnings once the text has been read without an error.
    """
    doubts: list[TextError] = []
    try:
        yield doubts
    except TextError as error:
        raise InputError(_line(where, text, error)) from None
    for each in doubts[:_MOST_DOUBTS]:
        warn(_line(where, text, each))


def _line(where: str, text: str, error: TextError) -> str:
    place = "" if error.position is None else f", {_place(text, error.position)}"
    return "".join(c if c.isprintable() else " " for c in f"{where}{place}: {error}")


def _place(text: str, position: int) -> str:
    line = text.count("\n", 0, position) + 1
    column = position - text.rfind("\n", 0, position)
    start, end = max(position - _CONTEXT, 0), position + _CONTEXT
    before = ("..." if start else "") + text[start:position]
    after = text[position:end] + ("..." if end < len(text) else "")
    lines = f"line {line}, " if "\n" in text.strip() else ""
    return f'{lines}column {column}, at "{before}>>>{after}"'
