"""`exact check`."""

from dataclasses import asdict

import click

import exact
from exact.cli import FAILED, options
from exact.cli.output import progress_bar, show
from exact.model.parameters import DEFAULT_ERROR
from exact.render.json_shapes import DEFAULT_DIGITS
from exact.render.text import counting, table
from exact.tables import TableCheck

# Enough to show why a value with twelve digits is wrong.
_TEXT_DIGITS = 15


@click.command("check")
@click.argument("file")
@click.option("--rtol", metavar="R", help="Allow this relative error, whatever digits are printed.")
@click.option("--ignore", metavar="COLUMN", multiple=True, help="Pass over a column; repeatable.")
@options.as_json
@click.option(
    "--digits",
    type=int,
    metavar="N",
    help=f"Digits of the exact values.  [default: {_TEXT_DIGITS}, and {DEFAULT_DIGITS} in JSON]",
)
def command(
    file: str, rtol: str | None, ignore: tuple[str, ...], as_json: bool, digits: int | None
) -> int:
    """Compare a table of results with the exact values.

    FILE is CSV or TSV with a header. Inputs: rule, norm, and any of eps, ei, ea, alpha,
    beta_down, beta_up, levels and ratio. Results: any of phi, cooperation, lower, upper and
    stable. A number must be right to its printed digits, up to 12. Exits 1 if a cell is wrong.

    \b
    exact check results.csv
    exact check results.csv --rtol 1e-6
    """
    if digits is None:
        digits = DEFAULT_DIGITS if as_json else _TEXT_DIGITS
    with progress_bar("Checking") as progress:
        result = exact.check(file, rtol=rtol, ignore=ignore, digits=digits, progress=progress)
    show(
        as_json,
        digits,
        text=lambda _: _text(result),
        document=lambda _: {
            "rows": [asdict(cell) for cell in result.cells],
            "unknown_columns": list(result.unknown_columns),
            "default_errors": list(result.default_errors),
        },
    )
    return 0 if result.ok else FAILED


def _text(result: TableCheck) -> str:
    wrong = [(str(cell.line), cell.column, cell.given, cell.exact) for cell in result.wrong]
    lines = [table(("line", "column", "given", "exact"), wrong), ""] if wrong else []
    rows = counting(len({cell.line for cell in result.cells}), "row")
    verdict = f"{len(wrong)} wrong" if wrong else "all right"
    lines.append(f"Checked {counting(len(result.cells), 'cell')} in {rows}: {verdict}.")
    if result.unknown_columns:
        lines.append(f"Columns not read: {', '.join(map(repr, result.unknown_columns))}.")
    if result.default_errors:
        lines.append(
            f"An error rate is missing in {counting(len(result.default_errors), 'row')}, first on "
            f"line {result.default_errors[0]}, and was taken as {DEFAULT_ERROR}."
        )
    return "\n".join(lines)
