"""An expression as a flat list of steps in Python's own types, for `pickle`.

FLINT's polynomials do not pickle, and a deep expression would overflow the stack. Stored pickles
name the kinds of step, so those keep their names and their meaning.
"""

from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq_poly, fmpz_poly

from exact.algebra.numbers.expressions import (
    Expression,
    KnownRoot,
    NumberInverse,
    NumberPower,
    NumberProduct,
    NumberSum,
    Operation,
    ValueAtRoot,
    operands_first,
)
from exact.algebra.numbers.rationals import to_flint, to_fraction
from exact.algebra.numbers.roots import Root
from exact.algebra.quotient import Quotient

# The kind of step, and then its arguments. An operand is the position of an earlier step.
Step: TypeAlias = tuple[Any, ...]

_OPERATIONS = {
    "sum": NumberSum,
    "product": NumberProduct,
    "inverse": NumberInverse,
    "power": NumberPower,
}
_KINDS = {operation: kind for kind, operation in _OPERATIONS.items()}


def to_steps(expression: Expression) -> list[Step]:
    """Return an expression as steps, each of which uses only earlier ones."""
    order = operands_first(expression, lambda node: node.operands)
    positions = {node: position for position, node in enumerate(order)}

    def step(node: Expression) -> Step:
        if isinstance(node, Operation):
            operands = [positions[operand] for operand in node.operands]
            return _KINDS[type(node)], operands, list(map(to_fraction, node.parameters))
        if isinstance(node, ValueAtRoot):
            parts = node.function.numerator, node.function.denominator
            top, bottom = (list(map(to_fraction, part.coeffs())) for part in parts)
            return "value", _root_data(node.point), top, bottom
        return "root", _root_data(node.root())

    return list(map(step, order))


def from_steps(steps: list[Step]) -> Expression:
    """Return the expression that `to_steps` wrote."""
    nodes: list[Expression] = []
    for kind, first, *rest in steps:
        if kind == "root":
            nodes.append(KnownRoot(root_from_data(*first)))
        elif kind == "value":
            top, bottom = (fmpq_poly(list(map(to_flint, part))) for part in rest)
            nodes.append(ValueAtRoot(root_from_data(*first), Quotient(top, bottom)))
        else:
            operands = tuple(nodes[position] for position in first)
            nodes.append(_OPERATIONS[kind](operands, tuple(map(to_flint, rest[0]))))
    return nodes[-1]


def root_from_data(coefficients: tuple[int, ...], lower: Fraction, upper: Fraction) -> Root:
    """Return the root of the polynomial with these coefficients that lies between two fractions."""
    return Root(fmpz_poly(list(coefficients)), to_flint(lower), to_flint(upper))


def _root_data(root: Root) -> tuple[tuple[int, ...], Fraction, Fraction]:
    coefficients = tuple(map(int, root.polynomial.coeffs()))
    return coefficients, to_fraction(root.lower), to_fraction(root.upper)
