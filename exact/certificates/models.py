"""A problem's model and parameters, as a certificate of version 2 states them."""

from collections.abc import Collection, Sequence

from flint import fmpq_mpoly_ctx

from exact.algebra.boxes.smt import polynomial_text
from exact.algebra.numbers.rationals import fraction_text
from exact.algebra.quotient import Quotient, divisors_of
from exact.certificates.third_order import tables_of
from exact.display import Json
from exact.model.equations.problem import TypedOut
from exact.model.parameters import Free
from exact.model.problem import Problem


def stated(problem: Problem, also: Collection[str] = ()) -> Json:
    """The keys `model` and `parameters`. A parameter that varies is stated as its symbol.

    The checker rebuilds two families from their source. Any other states its equations as
    formulas, and so does a subclass that may have changed them. `also` names quantities that are
    wanted even if results do not list them.
    """
    values = {
        name: str(value) if isinstance(value, Free) else fraction_text(value)
        for name, value in problem.values.items()
    }
    is_unscaled = all(v.factor == 1 for v in problem.values.values() if isinstance(v, Free))
    if isinstance(problem, TypedOut) and type(problem).kernel is TypedOut.kernel and is_unscaled:
        model = _as_typed(problem)
    elif is_unscaled and (tables := tables_of(problem)):
        model = tables
        if values["er"] == "0":
            del values["er"]
    else:
        model, values = _derived(problem, also), {name: name for name in problem.symbols}
    return {"model": {**model, "min_ratio": fraction_text(problem.min_ratio)}, "parameters": values}


def listed(problem: Problem) -> list[str]:
    """The quantities that results give beside the unknowns."""
    return [each.name for each in problem.quantities[len(problem.unknowns) :] if each.listed]


def _as_typed(problem: TypedOut) -> Json:
    steps, shown = problem.steps, listed(problem)
    texts = {name: formula.text for name, formula in steps.definitions.items()}
    return _equations(
        problem,
        flow=[rate.text for rate in steps.flow],
        definitions={name: text for name, text in texts.items() if name not in shown},
        quantities={name: texts[name] for name in shown},
        mutants={name: formula.text for name, formula in steps.contests.items()},
    )


def further_mutants(problem: Problem) -> list[Json]:
    """Those that are reported apart from the stable range, each with the residents' advantage."""
    derived = _Traced(problem)
    return [{"name": each, "formula": derived.advantage(each)} for each in problem.further_mutants]


class _Traced:
    """A problem's equations, worked out as quotients of polynomials."""

    def __init__(self, problem: Problem) -> None:
        count = len(problem.unknowns)
        self.names = [*(unknown.name for unknown in problem.unknowns), *problem.symbols]
        variables = fmpq_mpoly_ctx.get(("v", len(self.names))).gens()
        kernel = problem.bound(dict(zip(problem.symbols, variables[count:], strict=True)))
        self.state = kernel(variables[:count])

    def text(self, function: Quotient) -> str:
        """A term 0/d keeps a divisor that was cancelled."""
        parts = function.numerator, function.denominator, *divisors_of(function)
        top, bottom, *divisors = (polynomial_text(part, self.names) for part in parts)
        guards = (f" + 0/({each})" for each in dict.fromkeys(divisors) if each != bottom)
        return (top if bottom == "1" else f"({top})/({bottom})") + "".join(guards)

    def advantage(self, mutant: str) -> str:
        _, gain, cost = self.state.contest(mutant)
        return f"r*({self.text(gain)}) - ({self.text(cost)})"


def _derived(problem: Problem, also: Collection[str]) -> Json:
    derived = _Traced(problem)
    state, names = derived.state, derived.names
    others = problem.quantities[len(problem.unknowns) :]
    mutants = () if problem.shares else problem.mutants  # A rest point's b/c is a parameter.
    shown = [each.name for each in others if each.listed or each.name in also]
    return _equations(
        problem,
        flow=list(map(derived.text, state.flow)),
        definitions={},
        quantities={name: derived.text(state.quantity(name)) for name in shown},
        mutants={mutant: derived.advantage(mutant) for mutant in mutants},
    ) | {
        "derived_from": ", at ".join(filter(None, (problem.title, problem.setting))),
        "bounds": [polynomial_text(b.numerator * b.denominator, names) for b in state.bounds],
    }


def _equations(problem: Problem, flow: Sequence[str], **tables: dict[str, str]) -> Json:
    """Tables become lists, because their order matters and that of JSON's keys may be lost."""
    return {
        "kind": "equations",
        "derived_from": None,
        "unknowns": [
            {"name": name, "between": list(map(fraction_text, ends)), "flow": rate}
            for (name, *ends), rate in zip(problem.unknowns, flow, strict=True)
        ],
        "bounds": [],
        **{
            key: [{"name": name, "formula": formula} for name, formula in table.items()]
            for key, table in tables.items()
        },
    }
