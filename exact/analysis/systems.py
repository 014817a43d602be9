"""A problem's equations as polynomials in its unknowns and in its symbols."""

from collections.abc import Iterator, Sequence

from flint import fmpq_mpoly

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Quotient, divisors_of
from exact.algebra.systems.components import Component
from exact.algebra.systems.elimination import FEW_UNKNOWNS
from exact.model.problem import Problem, State


def flow_vanishes(
    problem: Problem, state: State, unknowns: Sequence[fmpq_mpoly]
) -> Iterator[Component]:
    """Yield where the flow has a value, and that is 0. `unknowns` are the state's variables."""
    box = {
        str(variable): (to_flint(unknown.lower), to_flint(unknown.upper))
        for variable, unknown in zip(unknowns, problem.unknowns, strict=True)
    }
    everywhere = Component(box, unknowns[0].context().constant(1), is_large=len(box) > FEW_UNKNOWNS)
    for defined in everywhere.where_nonzero(divisors_of(*state.flow)):
        yield from defined.where_zero([rate.numerator for rate in state.flow])


def domain(problem: Problem, state: State, unknowns: Sequence[fmpq_mpoly]) -> list[Quotient]:
    """Return what is not negative just where the unknowns are in their domain."""
    sides = (
        side
        for variable, (_, lower, upper) in zip(unknowns, problem.unknowns, strict=True)
        for side in (variable - to_flint(lower), to_flint(upper) - variable)
    )
    return [*map(Quotient, sides), *state.bounds]
