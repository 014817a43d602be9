"""`exact plot`."""

from typing import Any

import click

import exact
from exact.cli import options
from exact.cli.output import progress_bar


@click.command("plot")
@click.argument("kind")
@click.option("-o", "--output", metavar="FILE", help="Where to write: .pdf, .svg or .png.")
@options.rule
@click.option("--rules", metavar="A,B,C", help="The corners of the simplex.")
@options.norm
@click.option("--ratio", metavar="B/C", help="The b/c of the simplex.")
@options.model
@options.mutants
@options.parameters
@options.vary
@click.option("--vary-min", metavar="X", help="Where its axis starts.  [default: its range]")
@click.option("--vary-max", metavar="X", help="Where its axis ends.  [default: its range]")
@click.option("--quantity", metavar="NAME", help="What to draw in place of cooperation.")
@click.option("--eps-min", metavar="P", help="Where the error axis starts.  [default: 1/1000]")
@click.option("--eps-max", metavar="P", help="Where the error axis ends.  [default: 1/5]")
@click.option("--ratio-max", metavar="R", help="Where the b/c axis ends.  [default: to fit]")
@click.option(
    "--min-cooperation", metavar="P", help="The map shows what exceeds this.  [default: 1/2]"
)
@click.option("--samples", type=int, metavar="N", help="Points along each curve.")
@click.option("--title", metavar="TEXT", help='Printed as it is typed; "" for none.')
@options.jobs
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

    The last four take --model too.

    \b
    exact plot phase -o phase.pdf
    exact plot fixed-points --rule gDisc --norm image-scoring --ei 0.1 --ea 0.001 -o f.svg
    exact plot simplex --norm simple-standing --empathy 1/2 --ratio 5 -o triangle.pdf
    exact plot cooperation --model mine.toml --vary e --quantity g -o g.pdf
    """
    options.require(output=output)
    with progress_bar("Solving") as progress:
        exact.plot(kind, output, progress=progress, **rest)
