r"""Other symbols for those in a document's formulas.

A symbol takes its family with it: renaming `\Phi` also renames `\Phi^*` and `\Phi_1`, unless those
are renamed themselves.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from exact.errors import InputError, quoted
from exact.render.latex.layout import argument, tokens
from exact.syntax.formulas import check_latex_symbol, default_latex
from exact.syntax.names import ACCENTS, LETTER_COMMANDS

_LETTERS = {rf"\{name}" for name in LETTER_COMMANDS}
_ACCENTS = {rf"\{name}" for name in ACCENTS}
_NOT_FORMULAS = (r"\text", r"\begin", r"\end", r"\operatorname")


class _Atom(NamedTuple):
    """A token with its scripts, each of which is held by its mark: `_`, `^` or a prime."""

    base: str
    scripts: dict[str, str]

    @property
    def is_symbol(self) -> bool:
        is_marked = self.base.startswith(r"\math") or self.base.partition("{")[0] in _ACCENTS
        return is_marked or self.base.isalpha() or self.base in _LETTERS

    @property
    def name(self) -> str:
        """The symbol without its power, so that two spellings of it agree."""
        label = self.scripts.get("^", "")
        kept = {**self.scripts, "^": "" if label[:1].isdigit() or label[:1] == "-" else label}
        return _look(self.base + "".join(mark + kept[mark] for mark in "_^'" if kept.get(mark)))

    def includes(self, other: _Atom) -> bool:
        is_alike = other.is_symbol and _look(self.base) == _look(other.base)
        return is_alike and all(
            _look(other.scripts.get(mark, "")) == _look(text) for mark, text in self.scripts.items()
        )


class Renaming:
    """`wanted` maps a name or a symbol to its new symbol, and `names` each name to its old one."""

    def __init__(
        self, wanted: Mapping[str, str], names: Mapping[str, str], formulas: Iterable[str]
    ) -> None:
        used = {each.name: each for formula in formulas for each in _symbols(formula)}
        self._pairs: list[tuple[_Atom, str]] = []
        for key, symbol in wanted.items():
            old = _meant(key, names, used.values())
            if any(old.name == other.name for other, _ in self._pairs):
                raise InputError(f"symbol {quoted(key)} is renamed twice")
            self._pairs.append((old, check_latex_symbol(symbol, f"symbol {quoted(key)}")))
        self._pairs.sort(key=lambda pair: -len(pair[0].scripts))
        owners: dict[str, _Atom] = {}
        for each in used.values():
            new = " ".join(atom.name for atom in _atoms(self._atom(each)) if atom.base != " ")
            if (other := owners.setdefault(new, each)) is not each:
                raise InputError(
                    f"the symbols {other.name} and {each.name} would both be {new}; "
                    "rename both, or choose another"
                )

    def __call__(self, formula: str) -> str:
        text = ""
        for part in map(self._atom, _atoms(formula)):
            would_run_in = part[0].isalpha() and re.search(r"\\[a-zA-Z]+$", text)
            text += (" " if would_run_in else "") + part
        return text

    def _atom(self, atom: _Atom) -> str:
        old, base = next((pair for pair in self._pairs if pair[0].includes(atom)), (None, ""))
        left = {m: text for m, text in atom.scripts.items() if not old or m not in old.scripts}
        if old is None:
            command, inner = _inside(atom)
            base = atom.base if inner is None else f"{command}{{{self(inner)}}}"
        elif any(mark in base.replace("'", "^") for mark in "".join(left).replace("'", "^")):
            # TeX looks through braces that hold only an accent.
            base = f"{{{base}{'{}' * (base.partition('{')[0] in _ACCENTS)}}}"
        return base + "".join(
            text if mark == "'" else f"{mark}{{{self(text)}}}" for mark, text in left.items()
        )


def _meant(key: str, names: Mapping[str, str], used: Iterable[_Atom]) -> _Atom:
    if not isinstance(key, str):
        raise InputError(f"symbol {quoted(key)} must be text, such as 'ei' or '\\Phi'")
    where = f"symbol {quoted(key)}"
    if key in names:
        spellings = [names[key]]
    elif key.isidentifier():
        spellings = [default_latex(key), key]
    else:
        spellings = [check_latex_symbol(key, where)]
    for spelling in spellings:
        atom, *others = (each for each in _atoms(spelling) if each.base != " ")
        if not others and any(map(atom.includes, used)):
            return atom
    known = dict.fromkeys(each.base for each in used)
    raise InputError(f"{where} is not in this derivation, which has {', '.join(known)}")


def _atoms(formula: str) -> Iterator[_Atom]:
    atom, rest = None, tokens(formula)
    for token in rest:
        if atom and token in ("_", "^"):
            atom.scripts[token] = argument(rest)
        elif atom and token == "'":
            atom.scripts[token] = atom.scripts.get(token, "") + token
        else:
            yield from [atom] if atom else []
            takes_one = token in _ACCENTS or token in _NOT_FORMULAS or token.startswith(r"\math")
            atom = _Atom(f"{token}{{{argument(rest)}}}" if takes_one else token, {})
    yield from [atom] if atom else []


def _inside(atom: _Atom) -> tuple[str, str | None]:
    """Return the accent on a base, and the formula in its braces if it has one."""
    command, brace, inner = atom.base.partition("{")
    holds_formula = brace and (not command or command in _ACCENTS)
    return command, inner[:-1] if holds_formula else None


def _symbols(formula: str) -> Iterator[_Atom]:
    for atom in _atoms(formula):
        if atom.is_symbol:
            yield atom
        for part in (_inside(atom)[1] or "", atom.scripts.get("_", ""), atom.scripts.get("^", "")):
            yield from _symbols(part)


def _look(symbol: str) -> str:
    return symbol.replace(r"\rm", r"\mathrm").translate(str.maketrans("", "", "{} "))
