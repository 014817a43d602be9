"""Which columns a table may have, and what the headings of a header mean."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from exact.algebra.numbers.rationals import plain
from exact.errors import InputError, quoted

VERSION = "format_version"
FORMAT_VERSION = 1
# `exact vectors` writes these to tell its rows apart.
LABELS = ("case", "equilibria")
RANGE_ENDS = ("lower", "upper")
STABILITY = (*RANGE_ENDS, "stable")

_GREEK = str.maketrans(
    {letter: unicodedata.name(letter).split()[-1].lower() for letter in "αβγδζηθικμνξπρστυφχψω"}
    | {"ε": "eps", "λ": "lambda"}
)
# As in -phi, ~stable and b-c, which are not phi, stable and b/c.
_OPERATOR = re.compile(r"^-|[+~!¬√±]|\b[a-z] ?[-*×] ?[a-z]\b(?<!e-[ai])", re.IGNORECASE)
# Each unit is 10 to the minus this power.
_UNITS = {
    power: re.compile(rf"[(\[]?(?:(?<![a-z])in )?(?:{spellings})[)\]]?", re.IGNORECASE)
    for power, spellings in (
        (2, r"\\?%|per ?cent(?:age)?|pct"),
        (3, "‰|per ?mille?"),
        (6, "(?<![a-z])ppm"),
    )
}
# What pandas, R and readr call a column of row names.
_INDEX = re.compile(r"(Unnamed: ?\d+|X|\.*\d+|[Ii]ndex|#)?(\.\d+)?")

# Not accepted, since they may mean something else, but too close to pass over.
_LOOKALIKES = {
    "eps": ("error", "noise"),
    "ei": ("epsi", "epsiloni", "errori", "implementation", "execution"),
    "ea": ("epsa", "epsilona", "errora", "assessment", "assignment"),
    "ep": ("epsp", "epsilonp", "errorp", "perception"),
    "beta_down": ("bdown", "bd"),
    "beta_up": ("bup", "bu"),
    "levels": ("k",),
    "ratio": ("bcratio", "boverc", "benefit", "b", "bc"),
}


@dataclass(frozen=True)
class Layout:
    """All that the reading of a table knows of a model."""

    # Columns of text that every row must fill.
    required: tuple[str, ...]
    parameters: tuple[str, ...]
    results: tuple[str, ...]
    # Whether these cells, by column, are surely data and no title, header or row of units.
    is_case: Callable[[Mapping[str, str]], bool]
    # The columns that an unknown heading is compared with, in case it is a misspelling.
    expected: tuple[str, ...]
    # Whether a cell is one item of a list, which a program printed with commas and no quotes.
    is_list_item: Callable[[str], bool] = lambda _: False
    # The column of b/c, which is among the parameters.
    ratio: str = "ratio"
    # Further headings, each with its column. They count only if spelt just so.
    other_names: Mapping[str, str] = field(default_factory=dict)
    # The results that are yes or no.
    verdicts: tuple[str, ...] = ("stable",)
    # Whether the cell of this parameter holds a word, which is passed on as it is.
    is_word: Callable[[str, str], bool] = lambda _column, _cell: False
    # Whether results can be far below 1e-12, so that a 0 among full floats is an underflow.
    has_tiny_values: bool = False

    @cached_property
    def _by_name(self) -> dict[str, str]:
        names = (*self.required, *self.parameters, *self.results, VERSION)
        return {**self.other_names, "b/c": self.ratio} | {name: name for name in names}

    @cached_property
    def _by_key(self) -> dict[str, str | None]:
        """The column for each key. One that two columns share, as E and e do, means neither."""
        columns: dict[str, str | None] = {"": None}
        for name, column in self._by_name.items():
            if name == column or name not in self.other_names:
                columns[key(name)] = column if columns.get(key(name), column) == column else None
        return columns

    def _named(self, word: str) -> str | None:
        spelt = self._by_name.get
        return spelt(word) or self._by_key.get(key(word)) or spelt(_without_unit(word))

    def column(self, heading: str) -> str | None:
        return None if _OPERATOR.search(plain(heading)) else self._named(heading)

    def names_in(self, text: str) -> set[str]:
        """The columns that the words of a text name."""
        words = re.findall(r"(?<![\w.])[^\W\d][^\s,;:|\"]*", text)
        words += [name for name in self.results if " " in name and name in text]
        return set(filter(None, map(self._named, words)))

    @property
    def needs(self) -> str:
        if self.required:
            return f"the columns of {' and '.join(self.required)} and a result"
        return f"one of {', '.join(self.results)}"

    def may_be_header(self, line: str) -> bool:
        return len(self.names_in(line)) > bool(self.required)


@lru_cache(maxsize=1024)
def key(heading: str) -> str:
    """A heading without its unit, letter case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", _without_unit(heading).lower().translate(_GREEK))


@lru_cache(maxsize=1024)
def _without_unit(heading: str) -> str:
    heading = plain(heading)
    for unit in _UNITS.values():
        heading = unit.sub("", heading)
    return heading.strip()


def unit_power(text: str) -> int:
    """2 if the text says per cent, 3 if per mille, 6 if ppm, and otherwise 0."""
    return next((power for power, unit in _UNITS.items() if unit.search(plain(text))), 0)


class Header:
    """What a line would mean as a header. `check` refuses one that cannot serve."""

    def __init__(self, headings: Sequence[str], layout: Layout, ignore: Collection[str]) -> None:
        self.headings, self._layout = headings, layout
        # R's column of row names is X, which must not pass for a model's x beside the real one.
        columns = [
            None if heading == "X" != column and column in headings else column
            for heading, column in zip(headings, map(layout.column, headings), strict=True)
        ]
        ignored = [*ignore, *LABELS] if VERSION in columns else ignore
        kept = [
            at for at, heading in enumerate(headings) if not is_among(heading, ignored, headings)
        ]
        self._read = [(column, at) for at in kept if (column := columns[at])]
        self._unread = [at for at in kept if not columns[at]]
        self._index_width = next(
            (at for at, heading in enumerate(headings) if not _INDEX.fullmatch(heading)), 0
        )
        self.positions = dict(self._read)
        self.powers = {
            name: unit_power(headings[at]) * (headings[at] != name) for name, at in self._read
        }
        self.unknown = [headings[at] for at in self._unread if not self._is_anonymous(at)]
        self.width = max((at for at, heading in enumerate(headings, 1) if heading), default=0)

    @property
    def is_complete(self) -> bool:
        present = self.positions.keys()
        return present >= set(self._layout.required) and bool(present & set(self._layout.results))

    def fits(self, cells: Sequence[str]) -> bool:
        """Return whether a row has a cell for each heading, and nothing beyond them."""
        is_padded = len(cells) >= self.width and not any(cells[self.width :])
        return is_padded or len(cells) == len(self.headings)

    def named(self, cells: Sequence[str]) -> dict[str, str]:
        return {column: cells[at] for column, at in self.positions.items() if at < len(cells)}

    def unread(self, cells: Sequence[str]) -> Iterator[str]:
        """The columns that are not read, but for row names and for empty ones with no heading."""
        for at in self._unread:
            cell = cells[at] if at < len(cells) else ""
            is_row_name = at < self._index_width and not re.search(r"\d[.,/]\d|\de-\d", cell)
            if not self._is_anonymous(at) or (cell and not is_row_name):
                yield self.headings[at] or f"column {at + 1}"

    def check(self) -> None:
        for column, at in self._read:
            if self.positions[column] != at:
                raise InputError(f"the column {column} appears twice")
        for heading in self.unknown:
            self._refuse_misspelling(heading)
        if missing := [name for name in self._layout.required if name not in self.positions]:
            raise InputError(f"the header has no column {missing[0]}")
        if not self.is_complete:
            results = ", ".join(self._layout.results)
            raise InputError(f"nothing to check: the header has none of {results}")

    def _is_anonymous(self, at: int) -> bool:
        return at < self._index_width or not self.headings[at]

    def _refuse_misspelling(self, heading: str) -> None:
        """Refuse a misspelt input, which would take its default, or a misspelt result."""
        word, present = key(heading), set(self.positions)
        if "eps" in present and word == "error":  # The user's own measure of accuracy.
            return
        if {"ei", "ea"} <= present:
            present.add("eps")
        meant = [
            column
            for column in self._layout.expected
            if column not in present
            and any(_is_near(word, each) for each in (key(column), *_LOOKALIKES.get(column, ())))
        ]
        if meant:
            raise InputError(
                f"the column {quoted(heading)} is unknown; rename it if it means "
                f"{' or '.join(meant)}, or else pass over it with --ignore"
            )


def is_among(heading: str, names: Collection[str], headings: Collection[str]) -> bool:
    """Return whether a name means this heading: one spelt just so, or else one spelt nearly so."""
    return any(
        name == heading if name in headings else key(name) == key(heading) != "" for name in names
    )


def _is_near(word: str, spelling: str) -> bool:
    """Return whether one is the start of the other, or they differ by one slip of the hand."""
    if not spelling:
        return False
    if len(spelling) < 3:  # Nearly every short word is one slip away from these.
        slip = spelling[0] == "e" == word[:1] and len(word) <= 3
        return slip or sorted(word) == sorted(spelling)
    if word.startswith(spelling) or (len(word) > 2 and spelling.startswith(word)):
        return True
    return not _shortened(word).isdisjoint(_shortened(spelling))


def _shortened(word: str) -> set[str]:
    """The word, and the word less any one letter."""
    return {word[:at] + word[at + 1 :] for at in range(len(word) + 1)}
