"""Comparing a table of someone's results with the exact values."""

import os
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Unpack

from exact.algebra.numbers.decimals import check_digits
from exact.algebra.numbers.rationals import RationalLike
from exact.analysis.equilibria import SolvedSites, equilibria_of
from exact.display import Result, Table
from exact.errors import InputError
from exact.files import PathLike, decode, read_bytes
from exact.model.choice import PopulationChoice
from exact.model.parameters import probability
from exact.options import FINITE
from exact.parallel import Progress, counted
from exact.tables import workbooks
from exact.tables.answers import (
    UNDECIDED,
    Value,
    answers,
    distance,
    has_value,
    stability_columns,
    wrong_columns,
)
from exact.tables.columns import STABILITY, Layout
from exact.tables.entries import RowValues, read_entries
from exact.tables.finite import check_row, finite_answers, finite_subject
from exact.tables.reading import at_line, read_table
from exact.tables.subjects import RowQuestion, TableSubject, subjects

MAX_TABLE_BYTES = 20_000_000
# The header is within this many characters of the start.
_OPENING = 20_000


@dataclass(frozen=True, slots=True)
class CheckedCell(Result):
    r"""A result cell with its verdict.

    `exact` is a correctly rounded decimal, `inf`, `never` (no stable range), `yes` or `no`.
    It is `undefined` for a quantity that divides by 0, and `no equilibrium` where there is none.

    >>> from pathlib import Path
    >>> _ = Path("mine.csv").write_text("model,eps,cooperation\nL3,0.02,0.95\n")
    >>> exact.check("mine.csv", digits=6).wrong
    (<CheckedCell line: 2; column: cooperation; given: 0.95; exact: 0.942308; ok: no>,)
    """

    line: int
    column: str
    given: str
    exact: str
    ok: bool


@dataclass(frozen=True, slots=True)
class EmptyCell(Result):
    r"""A result that was left empty, and so not checked. `exact` is as in a `CheckedCell`.

    >>> from pathlib import Path
    >>> _ = Path("mine.csv").write_text("model,eps,cooperation,lower\nL3,0.02,0.9423,\n")
    >>> exact.check("mine.csv", digits=6).unchecked
    (<EmptyCell line: 2; column: lower; exact: 1.06293>,)
    """

    line: int
    column: str
    exact: str


@dataclass(frozen=True)
class AssumedValue(Result):
    r"""A parameter that some lines lack, and its value there: the default, or the one set.

    >>> from pathlib import Path
    >>> _ = Path("mine.csv").write_text("model,ei,cooperation\nL3,0.02,0.9423\n")
    >>> exact.check("mine.csv").assumed[0]
    <AssumedValue parameter: ea; value: 1/50; is_default: yes; lines: 2>
    """

    parameter: str
    value: str
    is_default: bool
    lines: tuple[int, ...]


@dataclass(frozen=True)
class TableCheck(Table):
    r"""The verdicts on a table, which is true if no cell is wrong or undecided.

    `unknown_columns` were not read. `default_errors` lists the lines that took a default.
    An `undecided` line fits no isolated equilibrium, but may describe a point of a continuum,
    or it has a verdict that the linearisation leaves open.
    The `coarse` cells are those of the wrong ones that are rounded correctly as they stand, but
    have too few digits: a bare 0 or 1, or a number that is shorter than the rest of its column.

    >>> from pathlib import Path
    >>> _ = Path("mine.csv").write_text("model,eps,cooperation\nL3,0.02,0.9423\n")
    >>> exact.check("mine.csv").ok
    True
    """

    cells: tuple[CheckedCell, ...]
    unknown_columns: tuple[str, ...]
    default_errors: tuple[int, ...]
    unchecked: tuple[EmptyCell, ...] = ()
    assumed: tuple[AssumedValue, ...] = ()
    undecided: tuple[int, ...] = ()
    coarse: tuple[CheckedCell, ...] = ()

    @property
    def wrong(self) -> tuple[CheckedCell, ...]:
        return tuple(cell for cell in self.cells if not cell.ok)

    @property
    def ok(self) -> bool:
        return not self.wrong and not self.undecided

    def __bool__(self) -> bool:
        """Return `ok`, so that `assert exact.check(path)` can fail."""
        return self.ok

    def _records(self) -> Sequence[CheckedCell]:
        """Return the cells with the wrong ones first, so that those are shown."""
        return sorted(self.cells, key=lambda cell: cell.ok)

    def _title(self) -> str:
        return f"TableCheck: {len(self.wrong)} wrong of {len(self.cells)} checked"

    def _notes(self) -> Sequence[str]:
        notes = {
            "undecided lines": self.undecided,
            "lines with too few digits": sorted({cell.line for cell in self.coarse}),
            "columns not read": self.unknown_columns,
            "lines with empty results": sorted({cell.line for cell in self.unchecked}),
            "assumed": [f"{each.parameter} = {each.value}" for each in self.assumed],
        }
        return [f"{name}: {', '.join(map(str, items))}" for name, items in notes.items() if items]


def check(
    path: PathLike,
    *,
    rule: str | None = None,
    norm: str | None = None,
    rtol: RationalLike | None = None,
    ignore: Collection[str] = (),
    empty_is_never: bool = False,
    sheet: str | None = None,
    size: int | None = None,
    selection: RationalLike | None = None,
    process: str | None = None,
    mutation: RationalLike | None = None,
    branch: str | None = None,
    digits: int = 20,
    progress: Progress | None = None,
    **options: Unpack[PopulationChoice],
) -> TableCheck:
    r"""Check every result cell of a CSV, TSV or .xlsx file. See docs/how-to/tables.md.

    Each row names its population, unless `model`, or `rule` and `norm`, name one for all. For a
    game, `rules` asks about its rest points and `fixed_shares` about its reputations. A
    parameter with no column takes its value from `set`, or else its default. Any of `size`,
    `selection`, `process`, `mutation` and `branch` makes it a table about `finite`, in which the
    others may be columns.

    A number must be right to its printed digits, up to 12, or else to within the relative error
    `rtol`. `ignore` names columns to pass over. With `empty_is_never`, an empty `lower` or `upper`
    says that the stable range is empty. `sheet` chooses among the tables of a workbook, and
    `digits` is for the exact values.

    >>> from pathlib import Path
    >>> _ = Path("mine.csv").write_text("model,eps,cooperation\nL3,0.02,0.95\n")
    >>> exact.check("mine.csv", digits=6)
    TableCheck: 1 wrong of 1 checked
    line  column       given  exact     ok
    2     cooperation  0.95   0.942308  no
    """
    tolerance = None if rtol is None else probability(rtol, "rtol", below_one=True)
    check_digits(digits)
    chain = dict(zip(FINITE, (size, selection, process, mutation, branch), strict=True))
    is_finite = any(each is not None for each in chain.values())
    possible = (
        [finite_subject(rule, norm, {**options, **chain})]
        if is_finite
        else subjects(rule, norm, options)
    )
    text = _text_of(path, [each.layout for each in possible], sheet)
    subject = _subject_of(text, possible)
    try:  # Every row is read before any is solved.
        ignored = [ignore] if isinstance(ignore, str) else ignore
        table, unknown_columns = read_table(text, subject.layout, ignored)
        entries = read_entries(table, subject.layout, empty_is_never)
        cases = list(_cases(entries, subject))
        if not any(entry.results for entry in entries):
            raise InputError("nothing to check: no row has a result")
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None

    checked, unchecked, undecided, coarse = [], [], [], []
    rows = zip(entries, cases, _solved(cases), strict=True)
    for entry, case, found in counted(rows, len(entries), progress):
        line, cells = entry.row.line, entry.row.cells
        columns = [name for name in cells if name in subject.layout.results and _has(case, name)]
        with at_line(line):
            right = (
                [finite_answers(case, columns)]
                if case.finite
                else answers(case.problem, found.points, columns, case.ratio)
            )
        wrong, exact = _best_fit(entry, right, tolerance)
        is_open = any(exact[name] is UNDECIDED for name in wrong)
        if is_open or (found.continua and (wrong or not found.points)):
            undecided += [line] if entry.results else []
            continue
        for name in columns:
            shown = _shown(exact[name], digits)
            if name in entry.results:
                checked.append(CheckedCell(line, name, cells[name], shown, name not in wrong))
                if name in wrong and name not in wrong_columns(entry.printed, exact, tolerance):
                    coarse.append(checked[-1])
            else:
                unchecked.append(EmptyCell(line, name, shown))
    assumed = _assumed(entries, cases)
    return TableCheck(
        cells=tuple(checked),
        unknown_columns=tuple(unknown_columns),
        default_errors=tuple(
            sorted({n for each in assumed if each.is_default for n in each.lines})
        ),
        unchecked=tuple(unchecked),
        assumed=assumed,
        undecided=tuple(undecided),
        coarse=tuple(coarse),
    )


def _text_of(path: PathLike, layouts: Sequence[Layout], sheet: str | None) -> str:
    data = read_bytes(path, MAX_TABLE_BYTES)
    if workbooks.is_workbook(data):
        return workbooks.as_csv(data, path, sheet, layouts)
    if sheet is not None:
        raise InputError(f"{os.fspath(path)} is not a workbook, so it has no sheets")
    return decode(
        data, path, sense=lambda text: max(len(each.names_in(text[:_OPENING])) for each in layouts)
    )


def _subject_of(text: str, possible: Sequence[TableSubject]) -> TableSubject:
    """Return the subject with most required columns that some line names, beside a result."""
    lines = text[:_OPENING].split("\n")
    for subject in sorted(possible, key=lambda each: -len(each.layout.required)):
        layout = subject.layout
        for names in map(layout.names_in, lines):
            if names.issuperset(layout.required) and not names.isdisjoint(layout.results):
                return subject
    return possible[0]


def _cases(entries: Sequence[RowValues], subject: TableSubject) -> Iterator[RowQuestion]:
    for entry in entries:
        with at_line(entry.row.line):
            case = subject.case(entry.inputs)
            if case.finite:
                check_row(case, entry.results)
            for name in entry.results:
                if not _has(case, name):
                    lack = (
                        "mutants, and so no "
                        if name in STABILITY and not case.problem.mutants
                        else ""
                    )
                    raise InputError(f"the model has no {lack}{name}; pass over it with --ignore")
        yield case


def _has(case: RowQuestion, column: str) -> bool:
    if case.finite:  # Its layout has no other columns.
        return True
    own = (each.name for each in case.problem.quantities)
    return column in stability_columns(case.problem) or column in own


def _solved(cases: Sequence[RowQuestion]) -> Iterator[SolvedSites]:
    """Yield the equilibria for each row. Neighbours with the same problem are solved once."""
    for problem, alike in groupby(None if case.finite else case.problem for case in cases):
        found = SolvedSites([], []) if problem is None else equilibria_of(problem)
        yield from (found for _ in alike)


def _assumed(
    entries: Sequence[RowValues], cases: Sequence[RowQuestion]
) -> tuple[AssumedValue, ...]:
    lines = defaultdict(list)
    for entry, (problem, _, names, _) in zip(entries, cases, strict=True):
        for name in names if entry.results else ():
            lines[name, str(problem.values[name]), name not in problem.given].append(entry.row.line)
    return tuple(AssumedValue(*assumption, tuple(where)) for assumption, where in lines.items())


def _best_fit(
    entry: RowValues, candidates: Sequence[dict[str, Value]], rtol: Fraction | None
) -> tuple[list[str], dict[str, Value]]:
    """Return the wrong columns and the exact values at the equilibrium that fits a row best."""

    def misfit(fit: tuple[list[str], dict[str, Value]]) -> tuple[float, ...]:
        wrong, exact = fit
        left_out = sum(has_value(exact[name]) for name in exact.keys() - entry.results.keys())
        return len(wrong), distance(entry.results, exact) if wrong else 0, left_out

    fits = ((wrong_columns(entry.results, exact, rtol), exact) for exact in candidates)
    return min(fits, key=misfit)


def _shown(value: Value, digits: int) -> str:
    return value if isinstance(value, str) else value.decimal(digits)
