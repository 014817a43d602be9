"""The derivatives in a statement, as further quantities of its problem."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import chain, count

from exact.analysis.theorems.conjecture import Conjecture
from exact.errors import InputError
from exact.model.derived import Slope, WithSlopes
from exact.model.parameters import Free
from exact.model.problem import Problem, Quantity
from exact.syntax.formulas import default_latex, from_number
from exact.syntax.functions import Derivative, Extremum
from exact.syntax.statements import And
from exact.syntax.tree import Division, Formula, Name, SquareRoot

MAX_DERIVATIVES = 64
_TOO_MANY = (
    f"a statement may have {MAX_DERIVATIVES} different derivatives at most, "
    "and one of lower or upper counts once for each mutant"
)


def with_derivatives(conjecture: Conjecture) -> Conjecture:
    """Return the conjecture about a problem that has a quantity for each of its derivatives."""
    problem = conjecture.problem
    whole = And.of(*filter(None, (conjecture.condition, conjecture.statement)))
    whole = conjecture.with_definitions(whole)
    latex = {each.name: each.latex for each in problem.parameters}
    latex |= {each.name: each.latex for each in problem.quantities}

    def unused(name: str) -> str:
        names = chain([name], (f"{name}_{number}" for number in count(2)))
        taken = {*latex, *problem.symbols, *conjecture.definitions}
        return next(each for each in names if each not in taken)

    thresholds: dict[str, Quantity] = {}
    inside = {n for each in whole.nodes() if isinstance(each, Derivative) for n in each.names}
    if ends := inside & set(conjecture.ends):
        if len(problem.mutants) ** len(ends) > MAX_DERIVATIVES:
            raise InputError(_TOO_MANY)
        for number, mutant in enumerate(problem.mutants, 1):
            name, label = unused(f"theta_{number}"), f"threshold of {problem.mutant_name(mutant)}"
            latex[name] = default_latex(name)
            thresholds[mutant] = Quantity(name, label, latex[name], listed=False)
        branches = (*(Name(q.name) for q in thresholds.values()), from_number(problem.min_ratio))
        conjecture = replace(conjecture, thresholds=branches)
        whole = conjecture.by_thresholds(whole)
    slopes: dict[Formula, Slope] = {}
    while found := [each for each in whole.nodes() if isinstance(each, Derivative)]:
        if len(slopes) == MAX_DERIVATIVES:
            raise InputError(_TOO_MANY)
        innermost = found[-1]
        direction = _direction(innermost, problem)
        formula = _in_own_names(innermost, problem, latex)
        subject = innermost.formula.name if isinstance(innermost.formula, Name) else "f"
        name = unused(f"d{subject}_d{innermost.by}")
        latex[name] = innermost.latex(latex)
        quantity = Quantity(name, innermost.text, latex[name], listed=False)
        slopes[innermost] = Slope(quantity, formula, tuple(direction.items()))
        whole = whole.substituted(innermost, Name(name))
    if not slopes:
        return conjecture
    return replace(
        conjecture,
        problem=WithSlopes.of(problem, list(slopes.values()), thresholds),
        derivatives=tuple((each, slope.quantity.name) for each, slope in slopes.items()),
    )


def _direction(derivative: Derivative, problem: Problem) -> dict[str, Fraction]:
    """Return the speed of each parameter that moves with the name by which a derivative is."""
    name, values = derivative.by.text, problem.values
    shares = [each for each in problem.abbreviations.values() if not isinstance(each, Name)]
    if shares[1:] and any(each.names & derivative.by.names for each in shares):
        raise InputError(
            f"{derivative} does not say which share gives way; set all other shares but one"
        )
    if speeds := _users(name, problem):
        return speeds
    if name in values:
        return {name: Fraction(1)}
    if name == "eps" and {"ei", "ea"} <= values.keys():
        return dict.fromkeys(("ei", "ea"), Fraction(1))
    raise InputError(f"{derivative} must be by a parameter of the model, and {name} is not one")


def _users(symbol: str, problem: Problem) -> dict[str, Fraction]:
    """Return the parameters that are set to a multiple of a symbol, each with its factor."""
    free = ((name, value) for name, value in problem.values.items() if isinstance(value, Free))
    return {name: value.factor for name, value in free if value.symbol == symbol}


def _in_own_names(derivative: Derivative, problem: Problem, known: Mapping[str, str]) -> Formula:
    """Return what a derivative is of, with parameters in place of the symbols that they are."""
    formula = derivative.formula
    if any(isinstance(each, SquareRoot | Extremum) for each in formula.nodes()):
        raise InputError(f"{derivative}: a derivative cannot be of sqrt, max, min or abs")
    for name in sorted(formula.names - known.keys()):
        if not (users := _users(name, problem)):
            raise InputError(
                f"{derivative}: a derivative must be of the model's quantities and parameters, "
                f"and {name} is not one"
            )
        parameter, factor = next(iter(users.items()))
        formula = formula.substituted(Name(name), Division(Name(parameter), from_number(factor)))
    return formula
