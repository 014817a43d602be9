"""`exact plot`."""

from typing import Any

import click

import exact
from exact.cli import options
from exact.cli.output import progress_bar
from exact.options import FINITE, MODEL


@click.command("plot")
@click.argument("kind")
@click.argument("statement", required=False)
@options.takes(
    *("output", "rule", "rules", "ratio", *MODEL, "mutants", "vary", "vary_min", "vary_max"),
    *("quantity", "eps_min", "eps_max", "ratio_max", "min_cooperation", "samples", "title", "jobs"),
    *("box", "let", "fixed_shares", *FINITE),
    output="Where to write: .pdf, .svg or .png.",
    rules="The corners of the simplex.",
    quantity="What to draw in place of cooperation.",
    min_cooperation="The map shows what exceeds this.  [default: 1/2]",
    title='Printed as it is typed; "" for none.',
)
def command(kind: str, output: str | None, **rest: Any) -> None:
    """Draw a figure from exact values.

    \b
    KIND is one of:
      map           the stable populations under each norm, over b/c
      shares        the share of a rule, and cooperation, against b/c
      phase         where in the (eps, b/c) plane each population is stable
      cooperation   cooperation against eps, for the stable pairs of rule and norm
      fixed-points  the flow, with every equilibrium
      simplex       the replicator flow of three rules, with every rest point
      stationary    where a finite population spends its time
      region        where STATEMENT holds, in the plane of the two parameters of --for

    The last six take --model too.

    \b
    exact plot phase -o phase.pdf
    exact plot fixed-points --rule gDisc --norm image-scoring --ei 0.1 --ea 0.001 -o f.svg
    exact plot simplex --norm simple-standing --empathy 1/2 --ratio 5 -o triangle.pdf
    exact plot cooperation --model mine.toml --vary e --quantity g -o g.pdf
    exact plot region stable --model L7 --for "0<eps<1/4" --for "r>1" -o region.pdf
    """
    options.require(output=output)
    with progress_bar("Solving") as progress:
        exact.plot(
            kind, output, progress=progress, **options.given({**rest, "box": rest["box"] or None})
        )
