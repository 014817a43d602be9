"""How programs and spreadsheets spell numbers, truth values and missing values."""

import re
from contextlib import suppress
from decimal import Decimal

from exact.algebra.numbers.rationals import plain, rational
from exact.errors import InputError, quoted

INFINITY, NOT_A_NUMBER, NONE, NEVER, YES, NO = "inf", "nan", "none", "never", "yes", "no"

_MISSING = ("", "na", "n/a", "#n/a", "<na>", "missing", "missing[]", "-", "--", ".")
_INFINITIES = ("inf", "inf32", "infinity", "∞", "1.#inf", "1/0")
_WORDS = {
    **{sign + word: INFINITY for word in _INFINITIES for sign in ("", "+")},
    **{"-" + word: "-inf" for word in _INFINITIES},
    **dict.fromkeys(("nan", "-nan", "nan32", "nan(ind)", "-nan(ind)"), NOT_A_NUMBER),
    **dict.fromkeys(("indeterminate", "undefined", "1.#qnan", "-1.#ind"), NOT_A_NUMBER),
    **dict.fromkeys(("none", "null", "nothing"), NONE),
    **dict.fromkeys(("never", "empty"), NEVER),
}
_VERDICTS = {
    **dict.fromkeys(("yes", "y", "true", "t", ".true.", "stable", "wahr", "vrai", "ja"), YES),
    **dict.fromkeys(("no", "n", "false", "f", ".false.", "unstable", "falsch", "faux", "nein"), NO),
}
# Patterns and what replaces them, in turn. The text is in lower case.
_DIALECTS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^(?:(?:np|numpy)\.\w+|array|tensor|decimal|mpf)\('?([^()']*)'?\)$", r"\1"),
        (r"^(?:np|numpy)\.(true|false)_?$", r"\1"),
        (r"^(?:fraction|rational)[(\[](-?\d+), ?(\d+)[)\]]$", r"\1/\2"),
        (r"^\[([^\[\]]+)\]$", r"\1"),  # An array of one.
        (r"(?<=\d)//(?=\d)", "/"),  # Julia.
        (r"(?<=[\d.])`+[\d.]*", ""),  # Mathematica's mark of precision.
        (r"(?<=[\d.])(?:[dqf]|\*\^| ?[*×x] ?10\^)(?=[+-]?\d+$)", "e"),
        (r"^([+-]?\d?\.\d+)([+-][1-9]\d\d)$", r"\1e\2"),  # Fortran, if the exponent is long.
    )
]
# The largest float, double and long double, to any number of digits.
_LARGEST = re.compile(
    r"([+-]?)(?:3\.4(?:0|03|028\d*)?0*e\+?0?38|1\.(?:79\d*|80?)e\+?308|1\.1[89]\d*e\+?4932)"
)
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(?:e([+-]?\d+))?")
_SPREADSHEET_ERROR = re.compile(r"#[^\W\d][\w/ ]*[?!]?|#{2,}|err:\d+", re.IGNORECASE)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+")
_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_DOUBLE_DIGITS = 15


def is_missing(cell: str) -> bool:
    return plain(cell).lower() in _MISSING


def is_spreadsheet_error(cell: str) -> bool:
    return _SPREADSHEET_ERROR.fullmatch(cell) is not None and not is_missing(cell)


def is_number(result: str) -> bool:
    return result not in (*_WORDS.values(), YES, NO)


def is_value(cell: str) -> bool:
    """Whether the cell is a number, or a word that a result may be."""
    text = standard(cell, "", "")
    with suppress(InputError):
        return bool(word(text) or verdict(text)) or rational(text) is not None
    return False


def may_be_unit(cell: str) -> bool:
    text = plain(cell).lower()
    is_from_a_spreadsheet = is_spreadsheet_error(cell) or cell.startswith("=")
    has_value = text in _WORDS or text in _VERDICTS or is_from_a_spreadsheet
    return text in ("[1]", "(1)", "0/1") or not (has_value or re.search(r"\d", text))


def decimal_mark(cell: str) -> str:
    """The point or comma that the cell shows to be the decimal mark, if it does."""
    mark = re.search(r"([.,])\d*(?![\d.,])[^.,()]*$", cell)
    return mark[1] if mark and not _MAYBE_THOUSANDS.fullmatch(cell) else ""


def standard(cell: str, name: str, decimal_marks: str) -> str:
    """The cell as Python would spell it, with the same digits."""
    doubtful = _MAYBE_THOUSANDS.fullmatch(cell)
    if doubtful and any(mark != doubtful[1] for mark in decimal_marks):
        raise InputError(
            f"{name} {quoted(cell)} is ambiguous, since other cells have another decimal mark; "
            "use one mark, and no thousands separators"
        )
    if any(character.isdigit() and not character.isdecimal() for character in cell):
        return cell  # `plain` would turn 10² into 102.
    text = plain(cell).lower()
    if grouped := _GROUPED.fullmatch(text):
        return text.replace(grouped[1], "").replace(",", ".")
    if re.fullmatch(r"[^.,(\[]*,[^.,]*", text):
        text = text.replace(",", ".")
    for pattern, replacement in _DIALECTS:
        text = pattern.sub(replacement, text)
    return text


def scaled(number: str, power: int) -> str:
    """The number times 10 to the minus `power`, unless it has a per cent sign of its own."""
    if not power or number.endswith("%"):
        return number
    if decimal := _DECIMAL.fullmatch(number):
        return f"{number.partition('e')[0]}e{int(decimal[2] or 0) - power}"
    return str(rational(number) / 10**power)


def as_typed(number: str) -> str:
    """0.02 for 2.000000000000000042e-02, which is how the double nearest to it prints in full."""
    if not _DECIMAL.fullmatch(number):
        return number
    given, double = Decimal(number), float(number)
    short, exponent = repr(double), int(given.as_tuple().exponent)
    is_double = abs(given - Decimal(double)) <= Decimal(5).scaleb(exponent - 1)
    is_long = significant_digits(number) > _DOUBLE_DIGITS >= significant_digits(short)
    return short if is_double and is_long else number


def word(text: str) -> str | None:
    """Our word for a result that is no finite number."""
    if largest := _LARGEST.fullmatch(text):
        return _WORDS[largest[1] + "inf"]
    return _WORDS.get(text)


def verdict(text: str) -> str | None:
    if re.fullmatch(r"[01.]+(e[+-]?\d{1,3})?", text) and _DECIMAL.fullmatch(text):
        return {Decimal(1): YES, Decimal(0): NO}.get(Decimal(text))
    return _VERDICTS.get(text)


def significant_digits(number: str) -> int:
    return len(re.sub(r"\D", "", number.partition("e")[0]).lstrip("0"))
