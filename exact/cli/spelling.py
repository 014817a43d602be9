"""Readable text where the output's encoding lacks our symbols, as a file's does on Windows."""

import codecs
import io
import os
import re
import unicodedata
from pathlib import Path
from typing import TextIO

_SPELLINGS = {
    "−": "-", "–": "-", "—": "--", "·": "*", "×": "*", "±": "+/-", "…": "...", "→": "->",
    "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "∞": "infinity", "√": "sqrt", "∈": "in",
    "‘": "'", "’": "'", "′": "'", "“": '"', "”": '"', "ε": "eps", "ϵ": "eps", "λ": "lambda",
}  # fmt: skip
_SUPERSCRIPTS, _SUBSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "₀₁₂₃₄₅₆₇₈₉₊₋"
_ON_THE_LINE = str.maketrans(_SUPERSCRIPTS + _SUBSCRIPTS, "0123456789+-" * 2)
# An exponent is one symbol: a code page may have its ¹ and lack its ⁴.
_SYMBOL = re.compile(f"[{_SUPERSCRIPTS}]+|[{_SUBSCRIPTS}]+|[^\0-\x7f]")
_GREEK_WITH_INDEX = re.compile("[Α-Ωα-ω][a-z]")  # As in εa.
_GREEK_LETTER = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")


def readable(stream: TextIO | None) -> TextIO:
    """Return the stream, made to spell out what its encoding cannot hold."""
    if stream is None:  # Python's value for one that was closed from the start.
        return Path(os.devnull).open("w", encoding="utf-8")
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(errors="backslashreplace")  # For what has no spelling.
    if codecs.lookup(stream.encoding).name.startswith("utf"):
        return stream
    return _Spelling(stream.buffer, stream.encoding, stream.errors, line_buffering=True)


def spelt_out(text: str, encoding: str) -> str:
    def spell(symbol: re.Match[str]) -> str:
        try:
            symbol[0].encode(encoding)
        except UnicodeEncodeError:
            has_index = _GREEK_WITH_INDEX.match(text, symbol.start())
            return _in_ascii(symbol[0]) + ("_" if has_index else "")
        return symbol[0]

    return _SYMBOL.sub(spell, text)


class _Spelling(io.TextIOWrapper):
    def write(self, text: str) -> int:
        super().write(spelt_out(text, self.encoding))
        return len(text)


def _in_ascii(symbol: str) -> str:
    if symbol in _SPELLINGS:
        return _SPELLINGS[symbol]
    for mark, scripts in (("^", _SUPERSCRIPTS), ("_", _SUBSCRIPTS)):
        if symbol[0] in scripts:
            return mark + symbol.translate(_ON_THE_LINE)
    if greek := _GREEK_LETTER.fullmatch(unicodedata.name(symbol, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()
    return symbol
