"""The parts of a document, each as LaTeX and as Markdown."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Protocol

from exact.render.latex.escaping import LONGEST_UNBROKEN, escape, escaped_width
from exact.render.latex.layout import (
    ALWAYS_FITS,
    in_running_text,
    notebook_lines,
    sides,
    width,
    with_breaks,
)
from exact.render.latex.numbers import breakable

Change = Callable[[str], str]

_MARK = "\0"
_WIDEST_CELL = 12.0


class Verbatim(str):
    """Text that is printed as it is. Marks around it keep it so within any larger string."""

    __slots__ = ()

    def __new__(cls, text: str) -> Verbatim:
        return super().__new__(cls, _MARK + text.replace(_MARK, "\ufffd") + _MARK)


class Block(Protocol):
    def latex(self) -> str: ...
    def markdown(self) -> str: ...

    def changed(self, change: Change) -> Block:
        """Return the block with each of its formulas put through `change`."""


@dataclass(frozen=True)
class Heading:
    text: str
    runs_in: bool = False

    def latex(self) -> str:
        if self.runs_in:
            return f"\n\\smallskip\\noindent\\textbf{{{self.text}.}}"
        return f"\n\\subsection*{{{self.text}}}"

    def markdown(self) -> str:
        return f"#### {self.text}"

    def changed(self, change: Change) -> Block:
        return replace(self, text=_in_formulas(self.text, change))


@dataclass(frozen=True)
class Text:
    text: str
    new_paragraph: bool

    def latex(self) -> str:
        return "\n" * self.new_paragraph + wrapped(_as_latex(self.text))

    def markdown(self) -> str:
        return _as_markdown(self.text)

    def changed(self, change: Change) -> Block:
        return replace(self, text=_in_formulas(self.text, change))


@dataclass(frozen=True)
class Display:
    formulas: tuple[str, ...]
    tag: str

    @property
    def reference(self) -> str:
        return rf"\eqref{{\exactname:{self.tag}}}"

    def latex(self) -> str:
        label, (first, *others) = rf"\exactname:{self.tag}", self.formulas
        if not others and width(first) < ALWAYS_FITS:
            return environment("equation", f"{first}\n\\label{{{label}}}")
        rows = (
            wrapped(with_breaks(formula, (r"\tab" if others else ""))) for formula in self.formulas
        )
        return f"\\exactdisplay{{{label}}}{{\n" + " \\\\\n".join(rows) + "}"

    def markdown(self) -> str:
        lines = [
            f"{left * (not index)} &{line}"
            for left, right in map(sides, self.formulas)
            for index, line in enumerate(notebook_lines(right))
        ]
        body = environment("aligned", " \\\\\n".join(lines)) if lines[1:] else self.formulas[0]
        return f"$$\n{body}\n\\tag{{{self.tag}}}\n$$"

    def changed(self, change: Change) -> Block:
        return replace(self, formulas=tuple(map(change, self.formulas)))


@dataclass(frozen=True)
class Tabular:
    rows: tuple[tuple[str, ...], ...]

    def latex(self) -> str:
        header, *body = (r" \tab ".join(map(_cell, row)) for row in self.rows)
        rows = "".join(f"{row} \\\\\n" for row in body)
        return f"\\exacttable{{{'l' * len(self.rows[0])}}}{{{header}}}{{%\n{rows}}}"

    def markdown(self) -> str:
        header, *body = self.rows
        rows = (header, ["---"] * len(header), *body)
        return "\n".join(_as_markdown(f"| {' | '.join(row)} |") for row in rows)

    def changed(self, change: Change) -> Block:
        return Tabular(
            tuple(tuple(_in_formulas(cell, change) for cell in row) for row in self.rows)
        )


def wrapped(source: str) -> str:
    """Return a text in lines that an editor can show and TeX can read."""
    return textwrap.fill(source, 100, break_long_words=False, break_on_hyphens=False)


def environment(name: str, body: str) -> str:
    return f"\\begin{{{name}}}\n{body}\n\\end{{{name}}}"


def inert(text: str) -> str:
    """Return a text so that it is read as neither Markdown, HTML nor a formula.

    MathJax does not look across an element's edge.
    """
    entities = re.sub(r"[!-/:-@\[-`{-~]", lambda mark: f"&#{ord(mark[0])};", " ".join(text.split()))
    return re.sub("&#(36|92);", r"<span>\g<0></span>", entities)


def _rendered(text: str, ours: Change, verbatim: Change) -> str:
    parts = enumerate(text.split(_MARK))
    return "".join(verbatim(part) if index % 2 else ours(part) for index, part in parts)


def _in_formulas(text: str, change: Change) -> str:
    def ours(part: str) -> str:
        return re.sub(r"\$([^$]+)\$", lambda formula: f"${change(formula[1])}$", part)

    return _rendered(text, ours, Verbatim)


def _cell(cell: str) -> str:
    """Return a cell's content, wrapped if it is long text from a user."""
    text = _as_latex(cell)
    words = [escaped_width(word) for word in text.split()]
    if _MARK not in cell or sum(words) < _WIDEST_CELL:
        return text
    room = max(_WIDEST_CELL, min(max(words), LONGEST_UNBROKEN))
    return rf"\parbox[t]{{{room:.0f}em}}{{\raggedright {text}\strut}}"


def _as_latex(sentence: str) -> str:
    return _rendered(_in_formulas(sentence, in_running_text), str, escape)


def _as_markdown(sentence: str) -> str:
    def ours(part: str) -> str:
        numbered = re.sub(r"\\eqref{\\exactname:(\w+)}", r"(\1)", breakable(part))
        return numbered.replace("~", "\u00a0")

    return _rendered(sentence, ours, inert)
