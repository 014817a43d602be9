"""`exact solve`."""

from collections.abc import Iterator, Mapping
from typing import Any

import click

from exact.analysis.equilibria import equilibria_of
from exact.api.equilibria import continua_of, results_of
from exact.cli import options
from exact.cli.output import show, wants_csv
from exact.model.choice import choose
from exact.model.problem import Problem, in_symbols
from exact.options import FORMATS, POPULATION
from exact.render import json_shapes
from exact.render.text.populations import equilibria_text


@click.command("solve")
@options.takes(*POPULATION, "symbolic", "formulas", *FORMATS)
def command(
    rule: str | None,
    norm: str | None,
    symbolic: bool,
    formulas: bool,
    as_json: bool,
    digits: int | None,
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
    problem = choose(rule, norm, rest, symbols=symbolic)
    shown = {"formulas": dict(_entries(problem.description))} if formulas else {}
    if formulas:
        options.refuse("to --formulas", csv=wants_csv())
    if formulas and not as_json:
        click.echo("".join(f"{key} = {text}\n" for key, text in shown["formulas"].items()))
    if symbolic:
        options.refuse("to --symbolic", digits=digits, csv=wants_csv())
        _show_symbolic(in_symbols(problem), as_json, shown)
        return
    found = equilibria_of(problem)
    show(
        as_json,
        digits,
        text=lambda digits: equilibria_text(
            problem, found.points, continua_of(problem, found), digits
        ),
        document=lambda digits: {
            "parameters": json_shapes.setting(problem),
            **json_shapes.equilibria(results_of(problem, found), digits),
            **shown,
        },
        tables=lambda: [results_of(problem, found)],
    )


def _entries(tables: Mapping[str, Any], path: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
    """Yield a pair such as `flow.g` and `1 - u - g` for each entry of a model's description."""
    for key, entry in tables.items():
        if isinstance(entry, Mapping):
            yield from _entries(entry, (*path, key))
        else:
            text = f"[{', '.join(entry)}]" if isinstance(entry, list) else str(entry)
            yield ".".join((*path[1:], key)), text  # The outermost key is the kind of model.


def _show_symbolic(problem: Problem, as_json: bool, shown: Mapping[str, Any]) -> None:
    """Apart, because it alone needs sympy, which is slow to load."""
    from exact.api.symbolic import solve_symbolic
    from exact.render.text.symbolic import symbolic_json, symbolic_text

    solution = solve_symbolic(model=problem)
    show(
        as_json,
        None,
        text=lambda _: symbolic_text(problem, solution),
        document=lambda _: {**symbolic_json(solution), **shown},
    )
