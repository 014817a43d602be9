"""The stationary distribution of a Markov chain, by the Markov chain tree theorem.

A state's weight is the sum, over the spanning trees directed toward it, of the product of the
rates on the tree's edges. That needs no division and no subtraction, so it works in any ring,
and it is unchanged when all rates are scaled alike.
"""

from collections.abc import Mapping
from functools import cache, reduce
from operator import mul
from typing import TypeAlias

from exact.algebra.quotient import Element, Shares, total

Edge: TypeAlias = tuple[int, int]
Tree: TypeAlias = tuple[Edge, ...]


def stationary(rates: Mapping[Edge, Element], states: int) -> Shares:
    """`rates[source, target]` is the rate of each possible move between different states."""
    weights = [
        total([tree_weight(tree, rates) for tree in trees])
        for trees in spanning_trees(tuple(rates), states)
    ]
    return Shares(weights, total(weights))


def tree_weight(tree: Tree, rates: Mapping[Edge, Element]) -> Element:
    return reduce(mul, map(rates.__getitem__, tree))


@cache
def spanning_trees(edges: tuple[Edge, ...], states: int) -> tuple[tuple[Tree, ...], ...]:
    """For each state, the trees directed toward it."""
    return tuple(_trees_toward(root, edges, states) for root in range(states))


def _trees_toward(root: int, edges: tuple[Edge, ...], states: int) -> tuple[Tree, ...]:
    """Every other state takes one edge out, and none may close a cycle."""
    forests: list[Tree] = [()]
    for state in range(states):
        if state != root:
            forests = [
                (*forest, (source, target))
                for forest in forests
                for source, target in edges
                if source == state and _end_of_path(forest, target) != source
            ]
    return tuple(forests)


def _end_of_path(forest: Tree, state: int) -> int:
    step = dict(forest)
    while state in step:
        state = step[state]
    return state
