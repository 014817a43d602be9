"""Where commands write: results to standard output, and progress to a terminal."""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import click

from exact.cli import options
from exact.display.results import Table, as_csv
from exact.parallel import Progress
from exact.render import json_shapes

TABLE_DIGITS = 11


def wants_csv() -> bool:
    return bool(click.get_current_context().params.get("as_csv"))


def show(
    as_json: bool,
    digits: int | None,
    *,
    text: Callable[[int], str],
    document: Callable[[int], json_shapes.Json],
    tables: Callable[[], Sequence[Table]] | None = None,
) -> None:
    """Print the text, the JSON or, in a command that takes `--csv`, the rows of the `tables`."""
    if tables is None:
        options.refuse("to this result, which is no table", csv=wants_csv())
    if tables and wants_csv():
        rows, notes = as_csv(tables(), digits or json_shapes.DEFAULT_DIGITS)
        click.echo(rows, nl=False)
        for note in notes:
            click.echo(f"exact: {note}", err=True)
    elif as_json:
        content = document(digits or json_shapes.DEFAULT_DIGITS)
        click.echo(json.dumps({"version": json_shapes.FORMAT_VERSION, **content}, indent=1))
    else:
        click.echo(text(digits or TABLE_DIGITS))


@contextmanager
def progress_bar(description: str) -> Iterator[Progress | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich import console, progress

    with progress.Progress(console=console.Console(stderr=True), transient=True) as bar:
        bar.console.show_cursor(True)  # A process that is killed could not bring it back.
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
