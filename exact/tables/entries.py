"""What the cells of a row mean."""

import re
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from exact.algebra.rationals import plain, rational
from exact.errors import InputError, quoted
from exact.model import notation
from exact.model.parameters import Parameters, check_ratio
from exact.tables.columns import FORMAT_VERSION, PARAMETERS, RESULTS, VERSION
from exact.tables.reading import Row, at_line

INFINITY, NOT_A_NUMBER, NONE, NEVER, YES, NO = "inf", "nan", "none", "never", "yes", "no"

_MISSING = ("", "na", "n/a", "#n/a", "<na>", "missing", "-")
_WORDS = {
    **dict.fromkeys(("inf", "+inf", "infinity", "+infinity", "∞", "+∞", "1.#inf"), INFINITY),
    **dict.fromkeys(("nan", "-nan", "nan(ind)", "-nan(ind)"), NOT_A_NUMBER),
    **dict.fromkeys(("-inf", "-infinity", "-∞"), "-inf"),
    **dict.fromkeys(("none", "null", "nothing"), NONE),
    **dict.fromkeys(("never", "empty"), NEVER),
}
_VERDICTS = {
    **dict.fromkeys(("yes", "y", "true", "t", ".true.", "stable", "wahr", "vrai", "ja"), YES),
    **dict.fromkeys(("no", "n", "false", "f", ".false.", "unstable", "falsch", "faux", "nein"), NO),
}
_SPREADSHEET_ERROR = re.compile(r"#[^\W\d][\w/ ]*[?!]?|#{2,}|err:\d+", re.IGNORECASE)
_NUMBER_COLUMNS = (*PARAMETERS, "ratio", "phi", "cooperation", "lower", "upper")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+")
_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")


class Entry(NamedTuple):
    """A row, understood. A result is a number with a decimal point, or one of the words above."""

    row: Row
    rule: str
    norm: str
    parameters: Parameters
    has_default_error: bool
    ratio: Fraction | None
    results: dict[str, str]


def is_number(result: str) -> bool:
    return result not in (*_WORDS.values(), YES, NO)


def read_entries(rows: Sequence[Row]) -> list[Entry]:
    """The rows that have something to check. All are read before any is solved."""
    marks = {
        mark
        for row in rows
        for name in _NUMBER_COLUMNS
        if not _MAYBE_THOUSANDS.fullmatch(text := row.cells.get(name, ""))
        for mark in re.findall(r"([.,])[^.,]*$", text)
    }
    entries = []
    for row in rows:
        with at_line(row.line):
            entries.append(_entry(row, marks))
    return [entry for entry in entries if entry.results]


def _entry(row: Row, decimal_marks: Collection[str]) -> Entry:
    cells = {name: text for name, text in row.cells.items() if plain(text).lower() not in _MISSING}
    for name, text in cells.items():
        if _SPREADSHEET_ERROR.fullmatch(text):
            cure = "; a spreadsheet took it for a formula, so put ' before it" * (name == "norm")
            raise InputError(f"{name} is the spreadsheet error {quoted(text)}{cure}")
        if name in _NUMBER_COLUMNS:
            cells[name] = _with_decimal_point(name, text, decimal_marks)
    if rational(cells.get(VERSION, FORMAT_VERSION), VERSION) != FORMAT_VERSION:
        raise InputError(
            f"format version {quoted(cells[VERSION])} is unknown; this release reads 1"
        )
    for name in ("rule", "norm"):
        if name not in cells:
            raise InputError(f"the {name} is missing")
    parameters = _parameters({name: cells[name] for name in PARAMETERS if name in cells})
    return Entry(
        row,
        notation.parse_rule(cells["rule"], parameters.levels),
        notation.parse_norm(cells["norm"], parameters.levels),
        parameters,
        "eps" not in cells and not ("ei" in cells and "ea" in cells),
        check_ratio(cells["ratio"]) if "ratio" in cells else None,
        {name: _result(name, text) for name, text in cells.items() if name in RESULTS},
    )


def _with_decimal_point(name: str, text: str, decimal_marks: Collection[str]) -> str:
    if grouped := _GROUPED.fullmatch(plain(text)):
        return grouped[0].replace(grouped[1], "").replace(",", ".")
    doubtful = _MAYBE_THOUSANDS.fullmatch(text)
    if doubtful and any(mark != doubtful[1] for mark in decimal_marks):
        raise InputError(
            f"{name} {quoted(text)} is ambiguous, since other cells have another decimal mark; "
            "use one mark, and no thousands separators"
        )
    return text.replace(",", ".") if text.count(",") == 1 and "." not in text else text


def _parameters(options: dict[str, Any]) -> Parameters:
    if "levels" in options:
        levels = rational(options["levels"], "levels")
        options["levels"] = int(levels) if levels.denominator == 1 else options["levels"]
    # Programs fill unused columns with 0, which must not select the saltatory dynamics.
    betas = [name for name in ("beta_down", "beta_up") if name in options]
    if not any(rational(options[name], name) for name in betas):
        options = {name: value for name, value in options.items() if name not in betas}
    return Parameters.of(**options)


def _result(name: str, text: str) -> str:
    word = plain(text).lower()
    if name == "stable":
        if digit := re.fullmatch("([01])(?:[.,]0*)?", word):
            return YES if digit[1] == "1" else NO
        if word not in _VERDICTS:
            raise InputError(f"stable {quoted(text)} must be yes or no, true or false, or 1 or 0")
        return _VERDICTS[word]
    if word in _WORDS:
        return _WORDS[word]
    rational(text, name)
    return word
