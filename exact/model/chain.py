"""The stationary distribution of a Markov chain, by the Markov chain tree theorem.

A state's weight is the sum, over the spanning trees directed toward it, of the product of the
rates on the tree's edges. That needs no division and no subtraction, so it works in any ring,
and it is unchanged when all rates are scaled alike.
"""

from collections.abc import Iterator, Mapping
from functools import cache, reduce
from itertools import product
from operator import mul
from typing import TypeAlias

from exact.algebra.quotient import Element, Shares, total

Edge: TypeAlias = tuple[int, int]


def stationary(rates: Mapping[Edge, Element], states: int) -> Shares:
    """`rates[source, target]` is the rate of each possible move between different states."""
    weights = [
        total([reduce(mul, map(rates.__getitem__, tree)) for tree in trees])
        for trees in _spanning_trees(tuple(rates), states)
    ]
    return Shares(weights, total(weights))


@cache
def _spanning_trees(edges: tuple[Edge, ...], states: int) -> list[list[tuple[Edge, ...]]]:
    return [list(_trees_toward(root, edges, states)) for root in range(states)]


def _trees_toward(root: int, edges: tuple[Edge, ...], states: int) -> Iterator[tuple[Edge, ...]]:
    others = [state for state in range(states) if state != root]
    for tree in product(*([edge for edge in edges if edge[0] == state] for state in others)):
        step = {root: root, **dict(tree)}
        positions = set(others)
        for _ in others:
            positions = {step[state] for state in positions}
        if positions == {root}:
            yield tree
