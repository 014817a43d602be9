"""`exact solve`."""

from collections.abc import Sequence
from typing import Any

import click

import exact
from exact.analysis.results import Equilibrium, ModelEquilibrium
from exact.cli import options
from exact.cli.output import show
from exact.model.parameters import Parameters
from exact.model.third_order import ModelErrors
from exact.render import json_shapes
from exact.render.populations import equilibria_text
from exact.render.text import population_title


@click.command("solve")
@options.rule
@options.norm
@options.model
@options.mutants
@click.option("--symbolic", is_flag=True, help="Leave the error rates or the betas as symbols.")
@options.parameters
@options.output
def command(as_json: bool, digits: int | None, model: str | None, **rest: Any) -> None:
    """Find every equilibrium of one population.

    Gives the reputations, the cooperation, and the range of b/c in which the population is a
    strict Nash equilibrium, with the mutant that sets each end.

    \b
    exact solve --rule gDisc --norm image-scoring
    exact solve --model L6 --eps 1/1000
    """
    if model is not None:
        errors = {name: rest.pop(name) for name in ("eps", "ei", "ea", "ep")}
        options.refuse("to --model", **rest)
        solved = exact.solve_model(model, **errors)
        _show(model, ModelErrors.of(**errors), solved, as_json, digits)
        return
    rule, norm = rest.pop("rule"), rest.pop("norm")
    options.require(rule=rule, norm=norm)
    options.refuse("without --model", ep=rest.pop("ep"))
    if rest.pop("symbolic"):
        from exact.cli.symbolic import show_symbolic

        options.refuse("to --symbolic", digits=digits)
        show_symbolic(rule, norm, as_json, options.given(rest))
        return
    equilibria = exact.solve(rule, norm, **options.given(rest))
    first = equilibria[0]
    _show(population_title([first.rule], first.norm), first.parameters, equilibria, as_json, digits)


def _show(
    title: str,
    parameters: Parameters | ModelErrors,
    equilibria: Sequence[Equilibrium | ModelEquilibrium],
    as_json: bool,
    digits: int | None,
) -> None:
    show(
        as_json,
        digits,
        text=lambda digits: equilibria_text(f"{title}\n{parameters}", equilibria, digits),
        document=lambda digits: {
            "parameters": json_shapes.parameters(parameters),
            "equilibria": [json_shapes.equilibrium(result, digits) for result in equilibria],
        },
    )
