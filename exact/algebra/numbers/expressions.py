"""Real algebraic numbers as expressions, which give a ball at once and a polynomial on request.

Arithmetic only records its operands. An expression may be far deeper than Python's stack, so
nothing here recurses.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, TypeAlias

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from exact.algebra.numbers.rationals import to_flint, to_fraction
from exact.algebra.numbers.roots import FIRST_PRECISION, Root, working_precision
from exact.algebra.numbers.sums import FieldSum, ball_at, polynomial_at
from exact.algebra.quotient import Quotient, dot
from exact.errors import UndecidedError

# A sum, as the weight of each term.
Terms: TypeAlias = "dict[Expression, fmpq]"

# Balls of this many bits separate almost any two different numbers with short definitions.
_PATIENCE = 256
# The polynomial of a sum or a product costs more, so balls are tried for longer.
_PATIENCE_WITH_OPERATIONS = 1024
_LONGEST_DENOMINATOR_BITS = 2**20


class Expression:
    """A real algebraic number, given by how it was computed.

    `patience` is the precision up to which balls are tried before a polynomial.
    """

    __slots__ = ("_ball", "_ball_bits", "known_root", "operands", "patience")

    _ball: arb

    def __init__(self, operands: tuple[Expression, ...], patience: int) -> None:
        self.operands, self.patience = operands, patience
        self.known_root: Root | None = None
        self._ball_bits = 0

    @property
    def known_rational(self) -> fmpq | None:
        """Return the value, if it has already been found to be rational."""
        root = self.known_root
        return root.lower if root is not None and root.is_rational else None

    def ball(self, bits: int) -> arb:
        """Return a ball around the number. It may be infinite, and closes in as `bits` grows."""
        if bits > self._ball_bits:
            with working_precision(bits + FIRST_PRECISION):
                for node in self._too_coarse(bits) if self.operands else (self,):
                    root = node.known_root
                    node._ball = node._enclose(bits) if root is None else root.ball(bits)
                    node._ball_bits = bits
        return self._ball

    def root(self) -> Root:
        """Return the number as a `Root`, or raise `UndecidedError` if that is too large to find."""
        if self.known_root is None:
            self.known_root = self._find_root()
        return self.known_root

    def rational(self) -> fmpq | None:
        """Return the value, or None if it is irrational."""
        if self.known_root is None and self.operands and self._is_plainly_irrational():
            return None
        self.root()
        return self.known_rational

    def _is_plainly_irrational(self) -> bool:
        """Return whether a ball shows that the number is irrational.

        A multiple of it is an algebraic integer, which is rational only if it is whole.
        """
        scales: dict[Expression, fmpz] = {}
        for node in operands_first(self, lambda node: node.operands):
            scale = node._denominator([scales[operand] for operand in node.operands])
            if scale is None or scale.bit_length() > _LONGEST_DENOMINATOR_BITS:
                return False
            scales[node] = scale
        size = self.ball(FIRST_PRECISION).abs_upper()
        whole_bits = int(size.man_exp()[1]) + size.bits() if size.is_finite() else 0
        bits = scales[self].bit_length() + self.patience
        bits += min(max(whole_bits, 0), _LONGEST_DENOMINATOR_BITS)
        with working_precision(bits):
            return not (self.ball(bits) * scales[self]).contains_integer()

    def _too_coarse(self, bits: int) -> list[Expression]:
        """Return the expressions whose balls must be found again, ending with this one."""

        def needs(node: Expression) -> list[Expression]:
            operands = node.operands if node.known_root is None else ()
            return [operand for operand in operands if operand._ball_bits < bits]

        return operands_first(self, needs)

    def _enclose(self, bits: int) -> arb:
        """Return a ball, given that those of the operands have this precision."""
        raise NotImplementedError

    def _find_root(self) -> Root:
        return field_sum({self: fmpq(1)}).root()

    def _denominator(self, of_operands: list[fmpz]) -> fmpz | None:
        """Return a factor that makes the number an algebraic integer, or None if it is huge."""
        return self.root().polynomial.leading_coefficient()

    def _field_sum(self, operands: list[FieldSum]) -> FieldSum:
        return FieldSum.at(self.root())


class KnownRoot(Expression):
    """A number whose minimal polynomial is at hand."""

    __slots__ = ()

    def __init__(self, root: Root) -> None:
        super().__init__((), _PATIENCE)
        self.known_root = root


class DeferredRoot(Expression):
    """The number that `enclose` closes in on, which is a root of `multiple()`."""

    __slots__ = ("_enclosure", "_multiple")

    def __init__(
        self, enclose: Callable[[int], arb], multiple: Callable[[], fmpz_poly], height: int
    ) -> None:
        super().__init__((), _PATIENCE + 4 * height)
        self._enclosure, self._multiple = enclose, multiple

    def _enclose(self, bits: int) -> arb:
        return self._enclosure(bits)

    def _find_root(self) -> Root:
        return Root.identify(self._multiple(), self.ball)


class ValueAtRoot(Expression):
    """The value of a quotient of polynomials at a root, where the denominator is not zero."""

    __slots__ = ("function", "point")

    def __init__(self, point: Root, function: Quotient) -> None:
        lost_to_cancellation = max(
            function.numerator.numer().height_bits(),
            function.denominator.numer().height_bits(),
            point.polynomial.degree() * point.polynomial.height_bits(),
        )
        super().__init__((), _PATIENCE + 4 * lost_to_cancellation)
        self.point, self.function = point, function

    def _enclose(self, bits: int) -> arb:
        return ball_at(self.point, self.function, bits)

    def _find_root(self) -> Root:
        return Root.identify(polynomial_at(self.point, self.function), self.ball)

    def _field_sum(self, operands: list[FieldSum]) -> FieldSum:
        return FieldSum.at(self.point, self.function)


class Operation(Expression):
    """A function of other expressions, with rational parameters."""

    __slots__ = ("known_sum", "parameters")

    def __init__(self, operands: tuple[Expression, ...], parameters: tuple[fmpq, ...] = ()) -> None:
        patience = max(operand.patience for operand in operands)
        super().__init__(operands, max(patience, _PATIENCE_WITH_OPERATIONS))
        self.parameters = parameters
        self.known_sum: FieldSum | None = None


class NumberSum(Operation):
    """A weighted sum of expressions. The parameters are the weights."""

    __slots__ = ()

    def _enclose(self, bits: int) -> arb:
        return arb(dot([operand._ball for operand in self.operands], self.parameters))

    def _denominator(self, of_operands: list[fmpz]) -> fmpz | None:
        common = fmpz(1)
        for scale, weight in zip(of_operands, self.parameters, strict=True):
            common = common.lcm(scale * weight.q)
        return common


class NumberProduct(Operation):
    """The product of two expressions."""

    __slots__ = ()

    def _enclose(self, bits: int) -> arb:
        return self.operands[0]._ball * self.operands[1]._ball

    def _denominator(self, of_operands: list[fmpz]) -> fmpz | None:
        return of_operands[0] * of_operands[1]

    def _field_sum(self, operands: list[FieldSum]) -> FieldSum:
        return operands[0].times(operands[1])


class NumberInverse(Operation):
    """The reciprocal of an expression that is not zero."""

    __slots__ = ()

    def _enclose(self, bits: int) -> arb:
        return 1 / self.operands[0]._ball

    def _denominator(self, of_operands: list[fmpz]) -> fmpz | None:
        try:
            return abs(self.operands[0].root().polynomial[0])
        except UndecidedError:
            return None

    def _field_sum(self, operands: list[FieldSum]) -> FieldSum:
        return operands[0].inverse()


class NumberPower(Operation):
    """An expression raised to a positive exponent, which is the parameter.

    Unless the exponent is whole, the operand is positive too.
    """

    __slots__ = ()

    def _enclose(self, bits: int) -> arb:
        base, (exponent,) = self.operands[0]._ball, self.parameters
        return base**exponent

    def _denominator(self, of_operands: list[fmpz]) -> fmpz | None:
        (scale,), exponent = of_operands, int(self.parameters[0].ceil())
        fits = (scale.bit_length() - 1) * exponent <= _LONGEST_DENOMINATOR_BITS
        return scale**exponent if fits else None

    def _field_sum(self, operands: list[FieldSum]) -> FieldSum:
        (exponent,) = self.parameters
        return operands[0].radical(int(exponent.q)).power(int(exponent.p))


def operands_first(
    top: Expression, operands: Callable[[Expression], Iterable[Expression]]
) -> list[Expression]:
    """Return each expression that `top` leads to, once, after all that it leads to in turn."""
    order, seen, stack = [], {top}, [(top, iter(operands(top)))]
    while stack:
        for operand in stack[-1][1]:
            if operand not in seen:
                seen.add(operand)
                stack.append((operand, iter(operands(operand))))
                break
        else:
            order.append(stack.pop()[0])
    return order


def terms_of(expression: Expression) -> Terms:
    """Return nested sums as one sum, without the terms that cancel."""
    order = operands_first(
        expression, lambda node: node.operands if isinstance(node, NumberSum) else ()
    )
    weights = dict.fromkeys(order, fmpq(0)) | {expression: fmpq(1)}
    for node in reversed(order):
        if isinstance(node, NumberSum):
            weight = weights.pop(node)
            for operand, factor in zip(node.operands, node.parameters, strict=True):
                weights[operand] += weight * factor
    return {node: weight for node, weight in weights.items() if weight}


def field_sum(terms: Terms) -> FieldSum:
    """Return the exact value of a sum of expressions."""
    if not terms:
        return FieldSum.total([])
    top = NumberSum(tuple(terms), tuple(terms.values()))
    flattened: dict[Expression, Terms] = {}

    def needs(node: Expression) -> Iterable[Expression]:
        if not isinstance(node, Operation) or node.known_sum is not None:
            return ()
        if isinstance(node, NumberSum):
            return flattened.setdefault(node, terms_of(node))
        return node.operands

    def value(node: Expression) -> FieldSum:
        if not isinstance(node, Operation):
            return node._field_sum([])
        if node.known_sum is None and node in flattened:
            weighted = flattened[node].items()
            node.known_sum = FieldSum.total((weight, values[term]) for term, weight in weighted)
        elif node.known_sum is None:
            node.known_sum = node._field_sum([values[operand] for operand in node.operands])
        return node.known_sum

    values: dict[Expression, FieldSum] = {}
    for node in operands_first(top, needs):
        values[node] = value(node)
    return values[top]


# An expression as a flat list of steps in Python's own types, for `pickle`.
#
# FLINT's polynomials do not pickle, and a deep expression would overflow the stack. Stored pickles
# name the kinds of step, so those keep their names and their meaning.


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
