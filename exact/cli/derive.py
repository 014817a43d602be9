"""`exact derive`."""

from typing import Any

import click

import exact
from exact.cli import options
from exact.files import STANDARD_OUTPUT, is_standard_output
from exact.options import FINITE, LATEX, MODEL, PATH


@click.command("derive")
@options.takes(
    *("rule", "rules", "fixed_shares"),
    *(*MODEL, "mutants", "symbolic", "q", "ratio", "replicator", "limit"),
    *(*FINITE, *PATH, "quantity", "terms", "digits", "title", *LATEX),
    ratio="With --rules: the rest points at this b/c.",
    digits="Significant digits.  [default: 10]",
)
def command(
    output: str | None,
    fragment: bool,
    symbols: dict[str, str] | None,
    label: str | None,
    pdf: bool,
    **request: Any,
) -> None:
    """Write a derivation in LaTeX.

    Takes the options of `solve`, `mix`, `replicator`, `finite` or `limit`, and shows each step from
    the model to their answer.

    \b
    exact derive --rule gDisc --norm image-scoring -o appendix.tex --pdf
    exact derive --model mine.toml --symbolic -o formulas.tex
    exact derive --limit --rules gDisc,rDisc --norm scoring-standing -o share.tex --fragment
    """
    if output is None or is_standard_output(output):
        options.refuse("without --output FILE", pdf=pdf)
    derivation = exact.derive(**request).renamed(symbols)
    target = STANDARD_OUTPUT if output is None else output
    for path in derivation.save(target, fragment=fragment, pdf=pdf, label=label):
        click.echo(f"Wrote {path}")
