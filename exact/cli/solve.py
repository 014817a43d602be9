"""`exact solve`."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import click

import exact
from exact.analysis.equilibria import equilibria_of
from exact.api.equilibria import continua_of, results_of
from exact.cli import options
from exact.cli.output import show, wants_csv, wants_text
from exact.model.choice import choose
from exact.model.problem import in_symbols
from exact.options import FORMATS, POPULATION
from exact.render.text.populations import equilibria_text, symbolic_text


@click.command("solve")
@options.takes(*POPULATION, "symbolic", "formulas", *FORMATS)
def command(
    rule: str | None,
    norm: str | None,
    symbolic: bool,
    formulas: bool,
    observation: str | None,
    **rest: Any,
) -> None:
    """Find every equilibrium of one population.

    Gives the reputations, the cooperation, and the range of b/c in which the population is a
    strict Nash equilibrium, with the mutant that sets each end.

    \b
    exact solve --rule gDisc --norm image-scoring
    exact solve --model L6 --eps 1/1000
    exact solve --model mine.toml --set e=1/10 --symbolic
    """
    options.require_population(rule, norm, rest["model"])
    chosen = {**rest, "observation": observation}
    problem = choose(rule, norm, chosen, symbols=symbolic, shared=not (symbolic or formulas))
    shown = {"formulas": dict(_formulas(problem.description))} if formulas else {}
    if formulas:
        options.refuse("to --formulas", csv=wants_csv())
    if formulas and wants_text():
        click.echo("".join(f"{key} = {text}\n" for key, text in shown["formulas"].items()))
    if symbolic:
        options.refuse("to --symbolic", digits=options.typed("digits"), csv=wants_csv())
        problem = in_symbols(problem)
        solution = exact.solve_symbolic(model=problem)
        entries = {**solution._entries(), **shown}
        show(about=problem, text=lambda _: symbolic_text(problem, solution), entries=entries)
        return
    found = equilibria_of(problem)
    if wants_text():  # A result would also work out the model's definitions, which text omits.
        show(text=partial(equilibria_text, problem, found.points, continua_of(problem, found)))
    else:
        results = results_of(problem, found)
        show(results, about=problem, entries={**results._entries(), **shown})


def _formulas(tables: Mapping[str, Any], path: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
    """Yield a pair such as `flow.g` and `1 - u - g` for each entry of a model's description."""
    for key, entry in tables.items():
        if isinstance(entry, Mapping):
            yield from _formulas(entry, (*path, key))
        else:
            text = f"[{', '.join(entry)}]" if isinstance(entry, list) else str(entry)
            yield ".".join((*path[1:], key)), text  # The outermost key is the kind of model.
