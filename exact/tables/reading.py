"""Splitting a table into cells, and telling its headers and rows from titles, units and totals."""

import csv
import re
from collections import deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import groupby
from typing import NamedTuple, TypeAlias

from exact.errors import InputError, quoted
from exact.tables import spellings
from exact.tables.columns import Header, Layout, is_among, key, unit_power

MAX_ROWS = 100_000

# Any run of spaces and tabs.
BLANKS = " "
_DELIMITERS = ",;\t|" + BLANKS
_MAX_TITLE_LINES = 100
_MAX_HEADER_LENGTH = 10_000
_DECLARED_DELIMITER = re.compile(r'"?sep=([^"])', re.IGNORECASE)
_BLANK_OR_RULED = re.compile(r'[\s,;|"]*|(?=.*[-=_─━]{3})[-=_+:|\s\u2500-\u257f]*')
_FENCE = re.compile(r"\s*(```|~~~)[^`]*")
_COMMENT_MARK = re.compile(r"\s*(?:#+|%+|//+)")
_SUMMARY = re.compile(
    r"(grand |sub)?(totals?|sum|summe|gesamt|mean|average|avg|median|min|max|count)\b\W*",
    re.IGNORECASE,
)

# The cells of a row, and the number of lines that they take up.
_Cells: TypeAlias = tuple[list[str], int]


class TableRow(NamedTuple):
    """The cells of a row, by column. One whose column has the power 2 is in per cent."""

    line: int
    cells: dict[str, str]
    powers: Mapping[str, int]


class _HeaderLine(NamedTuple):
    """One way to take a line as the header, with the delimiter of the rows below it."""

    line: int
    header: Header
    delimiter: str
    commented: bool

    @property
    def is_certain(self) -> bool:
        """Whether it is no comment or title, which are marked or have many other words."""
        wordy = self.delimiter == BLANKS and len(self.header.unknown) > 1
        return self.header.is_complete and not self.commented and not wordy


@contextmanager
def at_line(line: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None


def read_table(
    text: str, layout: Layout, ignore: Collection[str] = ()
) -> tuple[list[TableRow], list[str]]:
    """Return the rows of a table, and the headings of the columns that were not read."""
    if not text.strip():
        raise InputError("nothing to check: the file is empty")
    return _TableReader(text.split("\n"), layout, ignore).read()


class _TableReader:
    """Reads the lines of a table in turn.

    A line that names columns is only a candidate, until the row below shows that it is a header.
    That may happen anywhere, since files that were joined end to end each bring their own.
    """

    def __init__(self, lines: list[str], layout: Layout, ignore: Collection[str]) -> None:
        self._lines, self._layout, self._ignore = lines, layout, ignore
        self._delimiters = _DELIMITERS
        self._candidates: deque[_HeaderLine] = deque(maxlen=_MAX_TITLE_LINES)
        self._form: _HeaderLine | None = None
        self._powers: Mapping[str, int] = {}
        self._titles: list[int] = []
        self._fenced = self._form_is_fenced = self._form_has_rows = False
        self._rows: list[TableRow] = []
        self._headings: set[str] = set()
        self._unread: dict[str, None] = {}

    def read(self) -> tuple[list[TableRow], list[str]]:
        at = 0
        while at < len(self._lines) and len(self._titles) <= _MAX_TITLE_LINES:
            at += self._take(at)
        if self._form is None:
            if not self._candidates:
                raise InputError(f"found no header; it must name {self._layout.needs}")
            self._adopt(max(self._candidates, key=lambda form: len(form.header.positions)))
        for name in self._ignore:
            if not any(is_among(heading, [name], self._headings) for heading in self._headings):
                raise InputError(f"there is no column {quoted(name)} to ignore")
        return self._rows, list(self._unread)

    def _take(self, at: int) -> int:
        """Deal with a line, and say how many lines that used up."""
        line = self._lines[at]
        if _FENCE.fullmatch(line):
            self._fenced = not self._fenced
        elif declared := _DECLARED_DELIMITER.match(line):
            self._delimiters = _DELIMITERS + declared[1]
        elif _BLANK_OR_RULED.fullmatch(line):
            pass
        elif self._is_comment(at):
            self._candidates += self._forms(at)
        elif (forms := self._forms(at)) and not self._is_awaited_case(at):
            self._candidates += forms
        else:
            return self._take_row(at)
        return 1

    def _take_row(self, at: int) -> int:
        if self._candidates:
            self._choose_header(at)
        if self._form is None:
            self._titles.append(at)
            return 1
        if self._is_prose(self._form, at):
            return 1
        with at_line(at + 1):
            cells, height = self._record(self._form, at)
            self._add(at + 1, cells, self._form)
        return height

    def _add(self, line: int, cells: list[str], form: _HeaderLine) -> None:
        named = form.header.named(cells)
        if not self._layout.is_case(named):
            if not any(cells) or self._is_summary(cells, named):
                return
            if not self._form_has_rows and self._is_units(named):
                units = {name: unit_power(cell) for name, cell in named.items()}
                self._powers = {name: units.get(name) or old for name, old in self._powers.items()}
                return
        if not form.header.fits(cells):
            width = form.header.width
            is_split = form.delimiter == "," and len(cells) > width
            hint = "; a decimal comma needs quotes" if is_split else ""
            raise InputError(f"the header has {width} columns, and this row has {len(cells)}{hint}")
        if len(self._rows) == MAX_ROWS:
            raise InputError(f"there are more rows than the limit of {MAX_ROWS:,}")
        self._rows.append(TableRow(line, named, self._powers))
        self._unread |= dict.fromkeys(form.header.unread(cells))
        self._form_has_rows = True

    def _forms(self, at: int) -> list[_HeaderLine]:
        """The ways in which a line could be a header."""
        line = self._lines[at][:_MAX_HEADER_LENGTH]
        if not self._layout.may_be_header(line):
            return []
        mark = _COMMENT_MARK.match(line)
        forms = []
        for text in [line[mark.end() :], line] if mark else [line]:
            for delimiter in self._delimiters:
                headings = _headings(text, delimiter)
                if delimiter == BLANKS and any(word.endswith((",", ";")) for word in headings):
                    continue
                header = Header(headings, self._layout, self._ignore)
                is_partial = len(header.positions) > bool(self._layout.required)
                if header.is_complete or (self._form is None and is_partial):
                    # NumPy prints a header as it was typed, whatever parts the cells below.
                    below = [delimiter, *self._delimiters] if mark else [delimiter]
                    forms += [_HeaderLine(at + 1, header, each, bool(mark)) for each in below]
        return forms

    def _choose_header(self, at: int) -> None:
        def merit(form: _HeaderLine) -> tuple[int, ...]:
            header = form.header
            return (
                form.line if form.is_certain else 0,
                self._is_case(form, at) + self._fits(form, at),
                not form.commented,
                len(header.positions),
                -header.headings[: header.width].count(""),
                form.line,
            )

        best = max(self._candidates, key=merit)
        if self._form is None:
            is_header = best.is_certain or self._is_case(best, at) or self._fits(best, at)
        elif best.commented:
            remarks = [
                name for name in best.header.unknown if " " in name or not self._form.commented
            ]
            is_header = not remarks and self._is_case(best, at) and self._fits(best, at)
        else:
            is_header = self._is_case(best, at) or not self._is_prose(self._form, at)
        if is_header:
            self._adopt(best)
        if self._form is not None:
            self._candidates.clear()

    def _adopt(self, form: _HeaderLine) -> None:
        with at_line(form.line):
            form.header.check()
        for at in self._titles:
            if at >= form.line:
                raise InputError(f"line {at + 1} does not fit the header on line {form.line}")
            if self._is_case(form, at) and self._fits(form, at):
                raise InputError(f"line {at + 1} is a row, but the header is on line {form.line}")
        self._titles.clear()
        self._form, self._powers = form, form.header.powers
        self._form_is_fenced, self._form_has_rows = self._fenced, False
        self._headings.update(form.header.headings)

    def _is_comment(self, at: int) -> bool:
        """Return whether a line is a comment. A row can start with `#NAME?`, `%` or `#1` too."""
        line = self._lines[at]
        if (mark := _COMMENT_MARK.match(line)) is None:
            return False
        is_apart = line[mark.end() : mark.end() + 1] in ("", " ")
        if is_apart and "#" in mark[0]:
            return True
        first = re.split(r"[,;|\t]", line.strip(), maxsplit=1)[0]
        if first == "%" != line.strip() or re.fullmatch(r"#\d+|#N/A|#[A-Z/0]+[?!]", first):
            return False
        forms = [self._form, *(form for form in self._candidates if form.is_certain)]
        return not any(
            self._is_case(form, at) and not (is_apart and form.delimiter == BLANKS)
            for form in filter(None, forms)
        )

    def _is_awaited_case(self, at: int) -> bool:
        """Return whether a line is a row, though it names columns as the verdict `stable` does."""
        return any(self._is_case(form, at) for form in (self._form, *self._candidates))

    def _is_prose(self, form: _HeaderLine, at: int) -> bool:
        """Whether the line is past the end of a table in Markdown."""
        has_bars = form.delimiter == "|" == self._lines[form.line - 1].lstrip()[0]
        is_outside = self._form_is_fenced and not self._fenced
        is_outside |= has_bars and "|" not in self._lines[at]
        return is_outside and not self._is_case(form, at)

    def _is_summary(self, cells: list[str], named: Mapping[str, str]) -> bool:
        label = next(filter(None, cells))
        required = (named.get(name, "") for name in self._layout.required)
        names_a_case = any(cell != label and re.search("[A-Za-z]", cell) for cell in required)
        return bool(_SUMMARY.fullmatch(label)) and not names_a_case

    def _is_units(self, named: Mapping[str, str]) -> bool:
        units = [cell for name, cell in named.items() if name not in self._layout.required]
        is_filled = any(cell == "-" or not spellings.is_missing(cell) for cell in units)
        return is_filled and all(map(spellings.may_be_unit, units))

    def _record(self, form: _HeaderLine, at: int) -> _Cells:
        return _split_row(self._lines, at, form.delimiter, form.header, self._layout)

    def _cells(self, form: _HeaderLine, at: int) -> list[str]:
        try:
            return self._record(form, at)[0]
        except InputError:
            return []

    def _is_case(self, form: _HeaderLine | None, at: int) -> bool:
        return form is not None and self._layout.is_case(form.header.named(self._cells(form, at)))

    def _fits(self, form: _HeaderLine, at: int) -> bool:
        return form.header.fits(self._cells(form, at))


def _headings(line: str, delimiter: str) -> list[str]:
    """Return the cells of a possible header. There are none if its quotes do not match."""
    try:
        cells = _split([line], delimiter)[0]
    except csv.Error:
        return []
    if delimiter != BLANKS:
        return cells
    joined = cells[:1]
    for cell in cells[1:]:
        if not key(cell) and re.search("[%‰a-z]", cell):  # The unit in "eps (%)".
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _split_row(
    lines: Sequence[str], at: int, delimiter: str, header: Header, layout: Layout
) -> _Cells:
    """Return the row that starts at `lines[at]`. It may still fail to fit the header."""
    found = []
    try:
        for cells, height in _readings(lines, at, delimiter):
            found.append((_aligned(cells, lines[at], delimiter, header, layout), height))
            if header.fits(found[-1][0]):
                return found[-1]
    except csv.Error as error:
        if not found:
            raise InputError(f"a quote is out of place, or a cell too long ({error})") from None
    return found[0]


def _readings(lines: Sequence[str], at: int, delimiter: str) -> Iterator[_Cells]:
    if '\\"' in lines[at]:  # R writes a quote inside a cell so.
        with suppress(csv.Error):
            yield _split([lines[at].replace('\\"', '""')], delimiter)
    yield _split((lines[index] for index in range(at, len(lines))), delimiter)
    if delimiter == "\t":  # An editor may have turned some tabs into spaces.
        yield from _readings(lines, at, BLANKS)


def _split(lines: Iterable[str], delimiter: str) -> _Cells:
    if delimiter == BLANKS:
        lines = (line.replace("\t", " ") for line in lines)
    padding = re.compile(f'(?<=") +(?={re.escape(delimiter)})')
    trimmed = (padding.sub("", line.strip(" ")) + "\n" for line in lines)
    reader = csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=True)
    return [_unwrapped(cell.strip()) for cell in next(reader)], reader.line_num


def _unwrapped(cell: str) -> str:
    """Return a cell without Markdown's emphasis, or the ' or ="..." that marks it as text."""
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.strip("'`").removeprefix("**").removesuffix("**")


def _aligned(
    cells: list[str], line: str, delimiter: str, header: Header, layout: Layout
) -> list[str]:
    if delimiter == "," and len(cells) > header.width:
        runs = groupby(cells, layout.is_list_item)
        cells = [cell for is_list, run in runs for cell in ([",".join(run)] if is_list else run)]
    # R's write.table gives the row names no heading.
    if len(cells) == len(header.headings) + 1 and layout.is_case(header.named(cells[1:])):
        # Among numbers alone, a decimal comma or a delimiter at the end would look the same.
        is_row_name = line.startswith('"') or (delimiter != "," and cells[0].isdecimal())
        if layout.required or (is_row_name and cells[-1]):
            return cells[1:]
    return cells
