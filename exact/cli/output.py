"""Where commands write: results to standard output, and progress to a terminal."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from exact.cli import options
from exact.display import DEFAULT_DIGITS, Result, Results, Row, Table, json_of
from exact.display.results import JSON_VERSION, as_csv, as_text
from exact.model.parameters import Parametrised
from exact.parallel import Progress

TABLE_DIGITS = 11


def wants_csv() -> bool:
    return bool(options.typed("as_csv"))


def wants_text() -> bool:
    return not (wants_csv() or options.typed("as_json"))


def caveat_of(model: Parametrised) -> Row:
    return {"caveat": model.caveat} if model.caveat else {}


def show(
    *results: Result | Table,
    about: Parametrised | None = None,
    text: Callable[[int], str] | None = None,
    entries: Row | None = None,
) -> None:
    """Print results as text, JSON or CSV, as the command line asks.

    Each follows from the results' fields. `text`, a function of the number of digits, replaces the
    general layout, and `entries` the keys of the JSON. `about` is the model, for the JSON's header.
    """
    digits = options.typed("digits") or (TABLE_DIGITS if wants_text() else DEFAULT_DIGITS)
    if wants_text():
        click.echo(text(digits) if text else "\n\n".join(as_text(each, digits) for each in results))
    elif wants_csv():
        tables = [each if isinstance(each, Table) else Results([each]) for each in results]
        rows, notes = as_csv(tables, digits)
        click.echo(rows, nl=False)
        for note in notes:
            click.echo(f"exact: {note}", err=True)
    else:
        header = {"parameters": about.recorded, **caveat_of(about)} if about else {}
        if entries is None:
            entries = {key: value for each in results for key, value in each._entries().items()}
        document = {"version": JSON_VERSION, **header, **entries}
        click.echo(json.dumps(json_of(document, digits), indent=1))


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
