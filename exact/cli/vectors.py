"""`exact vectors`."""

from typing import Any

import click

import exact
from exact.cli import options
from exact.cli.output import progress_bar
from exact.display import DEFAULT_DIGITS
from exact.files import is_standard_output
from exact.options import MODEL
from exact.render.text.layout import counting
from exact.tables import sampling


@click.command("vectors")
@options.takes(
    "rule",
    "rules",
    "fixed_shares",
    "ratio",
    *MODEL,
    "mutants",
    "gradual",
    output="A .csv or .json file.  [default: print]",
    count={"default": sampling.DEFAULT_COUNT, "show_default": True},
    seed={"default": 0, "show_default": True},
    as_json="Print JSON instead of CSV.",
    digits={"default": DEFAULT_DIGITS, "show_default": True, "help": "Significant digits."},
)
def command(output: str | None, as_json: bool, digits: int, **choices: Any) -> None:
    """Write test cases with exact answers.

    They are for a test suite in any language. `exact check` reads the CSV back. With a model,
    the cases differ in the parameters that are not set.

    \b
    exact vectors -o cases.csv
    exact vectors --count 1000 --seed 7 -o cases.json
    exact vectors --model mine.toml --set e=1/10 -o cases.csv
    """
    if output is not None and is_standard_output(output):
        output = None
    if output is not None and not output.lower().endswith(".json"):
        options.refuse("to a file whose name does not end in .json", as_json=as_json)
    with progress_bar("Solving") as progress:
        cases = exact.vectors(output, digits=digits, progress=progress, **choices)
    if output is None:
        click.echo((sampling.as_json if as_json else sampling.as_csv)(cases, digits), nl=False)
    else:
        click.echo(f"Wrote {counting(len(cases), 'case')} to {output}.")
