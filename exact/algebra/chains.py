"""Stationary laws of Markov chains, by an elimination that never subtracts.

It is that of Grassmann, Taksar and Heyman (1985), in blocks. The rate of leaving a state is always
found as the sum of the rates to the others, so the smallest probability keeps its digits. It works
on FLINT's matrices of balls, and on those of fractions.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import pairwise
from typing import Any, TypeAlias, TypeVar

from exact.algebra.quotient import Element, total

_State = TypeVar("_State", bound=Hashable)
Matrix: TypeAlias = Any


def stationary_law(
    levels: Sequence[Sequence[_State]],
    rates: Callable[[_State], Mapping[_State, Element]],
    matrix: type[Matrix],
) -> list[Element]:
    """Return the share of time in each state of an irreducible chain, level after level.

    A step stays in its level or goes to a neighbouring one, and the last level has one state.
    `rates` gives the steps out of a state, and is called for each as the elimination reaches it.
    """

    def block(steps: Sequence[Mapping[_State, Element]], targets: Sequence[_State]) -> Matrix:
        found, columns = matrix(len(steps), len(targets)), {s: at for at, s in enumerate(targets)}
        for row, step in enumerate(steps):
            for target in step.keys() & columns.keys():
                found[row, columns[target]] = step[target]
        return found

    steps = list(map(rates, levels[0]))
    within, returns = block(steps, levels[0]), []
    for level, above in pairwise(levels):
        up, steps = block(steps, above), list(map(rates, above))
        # The time spent in this level, for each unit of time in a state of the next one.
        returns.append(block(steps, level) * _times(within, _row_sums(up)))
        within = block(steps, above) + returns[-1] * up
    weights = [matrix([[1]])]
    for each in reversed(returns):
        weights.append(weights[-1] * each)
    flat = [weight for level in reversed(weights) for weight in level.entries()]
    whole = total(flat)
    return [weight / whole for weight in flat]


def _times(within: Matrix, exits: Matrix) -> Matrix:
    """Return the time spent in each state, from each state, before the chain leaves them all.

    `within` has the rates among them, and its diagonal is ignored. `exits` is a column of the rates
    of leaving. The first half of the states is eliminated, and then the second.
    """
    matrix, half = type(within), within.nrows() // 2
    if not half:
        return matrix([[1 / exits[0, 0]]])
    rows, leaving, halves = within.tolist(), exits.tolist(), (slice(half), slice(half, None))
    own, across, back, rest = (matrix([row[j] for row in rows[i]]) for i in halves for j in halves)
    first_exits, second_exits = (matrix(leaving[each]) for each in halves)
    first = _times(own, first_exits + _row_sums(across))
    visits = back * first
    second = _times(rest + visits * across, second_exits + visits * first_exits)
    upper_right, lower_left = first * across * second, second * visits
    blocks = (first + upper_right * visits, upper_right), (lower_left, second)
    return matrix([a + b for x, y in blocks for a, b in zip(x.tolist(), y.tolist(), strict=True)])


def _row_sums(rates: Matrix) -> Matrix:
    return rates * type(rates)([[1]] * rates.ncols())
