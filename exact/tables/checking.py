"""Comparing a table of someone's results with the exact values."""

import os
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from exact.algebra.decimals import check_digits
from exact.algebra.rationals import RationalLike
from exact.analysis.homogeneous import solve
from exact.analysis.results import Equilibrium
from exact.errors import InputError
from exact.files import PathLike, read_text
from exact.model.parameters import Parameters, probability
from exact.parallel import Progress, counted
from exact.tables.entries import Entry, read_entries
from exact.tables.matching import distance, exact_values, wrong_columns
from exact.tables.reading import read_table

MAX_TABLE_BYTES = 20_000_000


@dataclass(frozen=True, slots=True)
class CheckedCell:
    """`exact` is a correctly rounded decimal, `inf`, `never` (no stable range), `yes` or `no`."""

    line: int
    column: str
    given: str
    exact: str
    ok: bool


@dataclass(frozen=True)
class TableCheck:
    """`unknown_columns` were not read. `default_errors` lists the lines that lack an error rate."""

    cells: tuple[CheckedCell, ...]
    unknown_columns: tuple[str, ...]
    default_errors: tuple[int, ...]

    @property
    def wrong(self) -> tuple[CheckedCell, ...]:
        return tuple(cell for cell in self.cells if not cell.ok)

    @property
    def ok(self) -> bool:
        return not self.wrong

    def __bool__(self) -> bool:
        """So that `assert exact.check(path)` can fail."""
        return self.ok


def check(
    path: PathLike,
    *,
    rtol: RationalLike | None = None,
    ignore: Collection[str] = (),
    digits: int = 20,
    progress: Progress | None = None,
) -> TableCheck:
    """Check every result cell of a CSV or TSV file. See docs/tables.md.

    A number must be right to its printed digits, up to 12, or else to within the relative error
    `rtol`. `ignore` names columns to pass over, and `digits` is for the exact values.
    """
    tolerance = None if rtol is None else probability(rtol, "rtol", below_one=True)
    check_digits(digits)
    text = read_text(path, MAX_TABLE_BYTES)
    try:
        table = read_table(text, [ignore] if isinstance(ignore, str) else ignore)
        if not (entries := read_entries(table.rows)):
            raise InputError("nothing to check: no row has a result")
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None

    @lru_cache(maxsize=1)  # Rows that differ only in b/c usually come together.
    def equilibria(rule: str, norm: str, parameters: Parameters) -> list[Equilibrium]:
        return solve(rule, norm, **parameters.options())

    cells = [
        cell
        for entry in counted(entries, len(entries), progress)
        for cell in _checked(
            entry, equilibria(entry.rule, entry.norm, entry.parameters), tolerance, digits
        )
    ]
    defaulted = (entry.row.line for entry in entries if entry.has_default_error)
    return TableCheck(tuple(cells), tuple(table.unknown_columns), tuple(defaulted))


def _checked(
    entry: Entry, equilibria: list[Equilibrium], rtol: Fraction | None, digits: int
) -> Iterator[CheckedCell]:
    """A row describes one equilibrium, so all its cells are held against the one that fits best."""
    candidates = [exact_values(equilibrium, entry.ratio) for equilibrium in equilibria]
    wrong, exact = min(
        ((wrong_columns(entry.results, values, rtol), values) for values in candidates),
        key=lambda fit: (len(fit[0]), distance(entry.results, fit[1]) if fit[0] else 0),
    )
    for name in entry.results:
        value = exact[name]
        text = value if isinstance(value, str) else value.decimal(digits)
        yield CheckedCell(entry.row.line, name, entry.row.cells[name], text, name not in wrong)
