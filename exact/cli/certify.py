"""`exact certify`."""

import os
from typing import Any

import click

import exact
from exact.cli import options
from exact.options import MODEL


@click.command("certify")
@options.takes(
    "rule",
    *MODEL,
    "mutants",
    "census",
    "checker",
    output="Where to write; - is standard output.",
    digits="Significant digits.  [default: 20]",
)
def command(output: str, checker: str | None, **rest: Any) -> None:
    """Write a certificate that others can check.

    It states in JSON what `exact solve` or `exact census` finds, and `exact recheck` checks it.
    It takes any model. One rule and norm may have up to 12 levels, and a census up to 4.

    \b
    exact certify --rule gDisc --norm image-scoring -o gdisc.json
    exact certify --model L6 -o l6.json --checker checker.pyz
    exact certify --census --eps 3/97 -o census.json
    """
    if checker is None or output is not None or options.given(rest):
        _certify(output, checker, rest)
    if checker is not None:
        exact.write_checker(checker)


def _certify(output: str, checker: str | None, rest: dict[str, Any]) -> None:
    if rest["census"]:
        options.refuse("to --census", rule=rest["rule"], norm=rest["norm"], model=rest["model"])
    else:
        options.require_population(rest["rule"], rest["norm"], rest["model"])
    options.require(output=output)
    if checker is not None and os.path.realpath(checker) == os.path.realpath(output):
        raise click.UsageError("--checker and --output must be different files")
    exact.certify(output, **options.given(rest))
