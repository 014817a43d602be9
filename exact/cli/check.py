"""`exact check`."""

from typing import Any

import click

import exact
from exact.cli import FAILED, options
from exact.cli.output import progress_bar, show, wants_text
from exact.display import DEFAULT_DIGITS
from exact.options import FINITE, FORMATS, MODEL
from exact.render.text.layout import counting, table
from exact.tables import TableCheck
from exact.tables.answers import NO_VALUE
from exact.tables.columns import RANGE_ENDS

# Enough to show why a value with twelve digits is wrong.
_TEXT_DIGITS = 15
_MOST_EMPTY_CELLS_SHOWN = 20


@click.command("check")
@click.argument("file")
@options.takes(
    "rule",
    "rules",
    "fixed_shares",
    "ratio",
    *MODEL,
    "mutants",
    *FINITE,
    "rtol",
    "ignore",
    "empty_is_never",
    "sheet",
    *FORMATS,
    digits=f"Digits of the exact values.  [default: {_TEXT_DIGITS}, and {DEFAULT_DIGITS} in JSON]",
)
def command(file: str, digits: int | None, **choices: Any) -> int:
    """Compare a table of results with the exact values.

    FILE is CSV, TSV or .xlsx, with a header. Its inputs are the model's parameters, and ratio for
    b/c. Its results are any of the model's quantities, lower, upper and stable. Without --model,
    each row names its population: by rule and norm, or by a built-in name under model. A number
    must be right to its printed digits, up to 12, and a whole number to those of its column.
    Exits 1 if a cell is wrong.

    \b
    exact check results.csv --rtol 1e-6
    exact check results.csv --model mine.toml --set e=1/10
    exact check fixation.csv --model hunt.toml --process fermi
    """
    if digits is None:
        digits = _TEXT_DIGITS if wants_text() else DEFAULT_DIGITS
    with progress_bar("Checking") as progress:
        result = exact.check(file, digits=digits, progress=progress, **choices)
    is_of_game = bool(choices["rules"] or (choices["rule"] and choices["model"]))
    entries = {**result._entries()}
    show(
        result,
        text=lambda _: _text(result, is_of_game),
        entries={"rows": entries.pop("cells"), **entries},
    )
    return 0 if result.ok else FAILED


def _text(result: TableCheck, is_of_game: bool) -> str:
    wrong = [(str(cell.line), cell.column, cell.given, cell.exact) for cell in result.wrong]
    lines = [table(("line", "column", "given", "exact"), wrong), ""] if wrong else []
    if result.coarse:
        lines.append(
            f"Rounded correctly, but too coarse to pass: {counting(len(result.coarse), 'cell')}, "
            f"first on line {result.coarse[0].line}. Print more digits, or use --rtol."
        )
    lines += _empty_cells(result)
    if result.unknown_columns:
        lines.append(f"Columns not read: {', '.join(map(repr, result.unknown_columns))}.")
    for each in result.assumed:
        lines.append(
            f"{each.parameter} is missing in {counting(len(each.lines), 'row')}, first on line "
            f"{each.lines[0]}, and was taken as {each.value}, "
            f"{'its default' if each.is_default else 'as set'}."
        )
    if result.undecided:
        or_open = ", or a verdict is undecided," if is_of_game else ""
        lines.append(
            f"The equilibria form a continuum{or_open} in "
            f"{counting(len(result.undecided), 'row')}, first on line {result.undecided[0]}, "
            "so there is no one value to compare with."
        )
    return "\n".join([*lines, _summary(result)])


def _empty_cells(result: TableCheck) -> list[str]:
    """Return lines on the empty cells that have a value. pandas and R leave a NaN empty."""
    cells = [cell for cell in result.unchecked if cell.exact not in NO_VALUE]
    if not cells:
        return []
    shown = [(str(cell.line), cell.column, cell.exact) for cell in cells[:_MOST_EMPTY_CELLS_SHOWN]]
    lines = ["Left empty, though there is a value:", table(("line", "column", "exact"), shown)]
    if len(cells) > len(shown):
        lines.append(f"and {len(cells) - len(shown)} more, which --json lists.")
    if any(cell.column in RANGE_ENDS for cell in cells):
        lines.append("If an empty cell means that no b/c is stable, add --empty-is-never.")
    return [*lines, ""]


def _summary(result: TableCheck) -> str:
    rows = counting(len({cell.line for cell in result.cells}), "row")
    gaps = []
    if result.unchecked:
        gaps.append(f"{counting(len(result.unchecked), 'empty cell')} not checked")
    if result.undecided:
        gaps.append(f"{counting(len(result.undecided), 'row')} undecided")
    if result.unknown_columns:
        gaps.append(f"{counting(len(result.unknown_columns), 'column')} not read")
    if result.wrong:
        verdict = f"{len(result.wrong)} wrong"
    else:
        verdict = "none wrong" if gaps else "all right"
    return (
        f"Checked {counting(len(result.cells), 'cell')} in {rows}: {'; '.join([verdict, *gaps])}."
    )
