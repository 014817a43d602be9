"""A document that can be written as LaTeX, or as Markdown for a notebook.

Sentences are the LaTeX that both understand: formulas between dollar signs, `~`, and the
references that `display` returns. Text from a user goes into a sentence or a cell as `Verbatim`.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from exact.errors import InputError, quoted
from exact.render.latex import fitting
from exact.render.latex.blocks import (
    Block,
    Display,
    Heading,
    Tabular,
    Text,
    Verbatim,
    environment,
    inert,
    wrapped,
)
from exact.render.latex.escaping import escape
from exact.render.latex.renaming import Renaming

__all__ = [
    "PACKAGES",
    "Document",
    "Verbatim",
    "check_label",
    "check_title",
    "listing",
    "standalone",
    "wrapped",
]

PACKAGES = "amsmath,booktabs"
MAX_TITLE_LENGTH = 300
_LONG_INTEGER = re.compile(r"(?<![\d.])\d{21,}(?![\d]|\.\d)")
_BARE_SCRIPT = re.compile(r"(?<!\\)([_^])\s*(\\(?:math|text)[a-z]*\{(?:[^{}]|\{[^{}]*\})*\})")
_LETTERS_FOR_INTEGERS = "KMLNHVWUYX"


@dataclass
class Document:
    """`displayed` has a reference to each formula so far, and `names` the symbol of each name.

    In a document that `is_compact`, a heading starts its paragraph, and is dropped if it has none.
    """

    _blocks: list[Block] = field(default_factory=list)
    _asides: list[Block] = field(default_factory=list)
    displayed: dict[str, str] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    is_compact: bool = False

    def heading(self, text: str) -> None:
        if self._is_after_a_short_heading:
            self._blocks.pop()
        self._blocks.append(Heading(text, self.is_compact))

    def paragraph(self, *parts: str) -> None:
        self._blocks.append(Text("".join(parts), new_paragraph=not self._is_after_a_short_heading))

    @property
    def _is_after_a_short_heading(self) -> bool:
        return self.is_compact and any(isinstance(each, Heading) for each in self._blocks[-1:])

    def say(self, *parts: str) -> None:
        """Add to the current paragraph."""
        self._blocks.append(Text("".join(parts), new_paragraph=False))

    def display(self, *formulas: str, end: str = ".") -> str:
        """Add formulas with one number, side by side if they fit, and return a reference."""
        reference = _append_display(self._blocks, "", formulas, end)
        self.displayed |= dict.fromkeys(formulas, reference)
        return reference

    def aside(self, words: str, *formulas: str) -> str:
        """Add long formulas after the argument, behind `words`, and return a reference."""
        if (key := ", ".join(formulas)) not in self.displayed:
            self._asides.append(Text(words, new_paragraph=True))
            self.displayed[key] = _append_display(self._asides, "A", formulas)
        return self.displayed[key]

    def table(self, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        self._blocks.append(Tabular(tuple(map(tuple, (header, *rows)))))

    def renamed(self, symbols: Mapping[str, str]) -> Document:
        renaming = Renaming(symbols, self.names, _formulas([*self._blocks, *self._asides]))
        return Document(
            [block.changed(renaming) for block in self._blocks],
            [block.changed(renaming) for block in self._asides],
            names={name: renaming(symbol) for name, symbol in self.names.items()},
        )

    def latex(self, title: str, *, fragment: bool = False, label: str | None = None) -> str:
        r"""Return the source. A fragment is a section for `\input`, which changes no settings."""
        body = "\n".join(block.changed(_with_braces).latex() for block in self._arranged())
        label = label or f"exact:{zlib.crc32((escape(title) + body).encode()):08x}"
        macros = f"{fitting.MACROS}\n{fitting.naming(label)}"
        if not fragment:
            return standalone(title, f"{macros}\n{body}")
        # hyperref takes no dollar signs into a bookmark.
        heading = re.sub(r"\$(.*?)\$", r"\\ensuremath{\1}", escape(title))
        return "\n".join(
            [
                rf"% Needs \usepackage{{{PACKAGES}}} in the preamble.",
                rf"\begingroup{fitting.LOOSE_LINES}",
                macros,
                f"\n\\section{{{heading}}}\\label{{\\exactname}}",
                body,
                "\\par\\endgroup\n",
            ]
        )

    def markdown(self, title: str) -> str:
        blocks = (block.markdown() for block in self._arranged())
        return "\n\n".join([f"### {inert(title)}", *blocks]) + "\n"

    def _arranged(self) -> list[Block]:
        """Return the argument, with a name for each long integer, and then what was set aside."""
        everything = " ".join(_formulas([*self._blocks, *self._asides]))
        letter = next((each for each in _LETTERS_FOR_INTEGERS if each not in everything), r"\aleph")
        names: dict[str, str] = {}

        def name(integer: re.Match[str]) -> str:
            return names.setdefault(integer[0], f"{letter}_{{{len(names) + 1}}}")

        blocks = [each.changed(partial(_LONG_INTEGER.sub, name)) for each in self._blocks]
        rest = list(self._asides)
        if names:
            rest.append(Text("The long integers are", new_paragraph=True))
            table = _append_display(rest, "A", [f"{n} = {digits}" for digits, n in names.items()])
            first = next(i for i, each in enumerate(blocks) if each != self._blocks[i])
            ends = (i for i, each in enumerate(blocks) if i > first and isinstance(each, Heading))
            note = f"Each ${letter}_i$ is a long integer, given in~{table}."
            blocks.insert(next(ends, len(blocks)), Text(note, new_paragraph=True))
        return [*blocks, Heading("Long expressions"), *rest] if rest else blocks


def _with_braces(formula: str) -> str:
    r"""Write `x_\mathrm{i}` as `x_{\mathrm{i}}`, without which the package breqn fails."""
    return _BARE_SCRIPT.sub(r"\1{\2}", formula)


def _append_display(blocks: list[Block], part: str, formulas: Sequence[str], end: str = ".") -> str:
    punctuated = (*(formula + "," for formula in formulas[:-1]), formulas[-1] + end)
    number = 1 + sum(isinstance(block, Display) for block in blocks)
    blocks.append(display := Display(punctuated, f"{part}{number}"))
    return display.reference


def _formulas(blocks: Iterable[Block]) -> list[str]:
    found: list[str] = []

    def note(formula: str) -> str:
        found.append(formula)
        return formula

    for block in blocks:
        block.changed(note)
    return found


def check_title(title: str | None) -> None:
    if title is not None and len(title) > MAX_TITLE_LENGTH:
        raise InputError(f"title {quoted(title)} is longer than {MAX_TITLE_LENGTH} characters")


def check_label(label: str | None) -> None:
    if label is not None and not re.fullmatch(r"[A-Za-z0-9:.-]{1,60}", str(label)):
        raise InputError(
            f"label {quoted(label)} must be up to 60 letters, digits, colons, dots and hyphens"
        )


def standalone(title: str, body: str, *, packages: str = PACKAGES, text_width: str = "14cm") -> str:
    return "\n".join(
        [
            r"\documentclass[11pt,a4paper]{article}",
            rf"\usepackage[textwidth={text_width},vmargin=2.7cm]{{geometry}}",
            rf"\usepackage{{{packages}}}",
            fitting.LOOSE_LINES,
            r"\begin{document}",
            environment("center", rf"\Large\bfseries\boldmath {escape(title)}"),
            body,
            "\\end{document}\n",
        ]
    )


def listing(items: Iterable[str]) -> str:
    """Return a list in words, as in `a, b and c`."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
