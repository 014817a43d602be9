"""Deducing the sign of a polynomial on a box, under assumptions about other polynomials.

Every deduction is a polynomial identity or a test of Bernstein coefficients, and is kept as a
`Fact`, so that a proof can be printed and checked without searching again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

from flint import fmpq, fmpq_mpoly

from exact.algebra.boxes.bernstein import Cut, Tensor
from exact.algebra.boxes.conditions import (
    ANY_SIGN,
    NOT_ZERO,
    ZERO,
    Signs,
    of_power,
    of_product,
    of_sum,
)
from exact.algebra.boxes.intervals import Box
from exact.algebra.boxes.systems import System, Witness
from exact.algebra.boxes.work import Work
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import sign_of
from exact.algebra.quotient import Element

Rule: TypeAlias = Literal[
    "number", "assumed", "box", "face", "product", "multiple", "division", "unknown"
]
_Result = TypeVar("_Result")

# These steer only how hard a sign is tried before the box is cut.
FULL_DEPTH = 8
_MOST_CUTS = 12
_MOST_STEPS_IN_A_PARAMETER = 2


@dataclass(frozen=True, eq=False)
class Fact:
    """The knowledge that `polynomial` has one of `signs`, on the box and under the assumptions.

    `rule` says how it is known:

    number    It is a constant.
    assumed   It is an assumption.
    box       Its Bernstein coefficients show it, on each part that `cut` makes of `box`.
    face      It is its premise, once the sides that are points are put in.
    product   It is a constant times its premises, raised to `exponents`.
    multiple  It is a multiple of its premise, which is 0.
    division  scale · it = quotient · divisor + weight · rest. The premises are those five in this
              order, and scale is not 0. If the divisor is 0, the quotient's sign is unknown.
    unknown   Nothing is known. The premises are what stood in the way.
    """

    polynomial: fmpq_mpoly
    signs: Signs
    rule: Rule
    premises: tuple[Fact, ...] = ()
    exponents: tuple[int, ...] = ()
    box: Box | None = None
    cut: Cut | None = None

    @cached_property
    def obstacles(self) -> tuple[Fact, ...]:
        """The irreducible polynomials without a single sign on which this one depends."""
        if len(self.signs) == 1:
            return ()
        own = [self] if self.rule in ("box", "unknown") else []
        return tuple(dict.fromkeys([*own, *(o for each in self.grounds for o in each.obstacles)]))

    @property
    def grounds(self) -> tuple[Fact, ...]:
        """The premises whose signs matter."""
        if self.rule != "division":
            return self.premises
        scale, quotient, divisor, weight, rest = self.premises
        return (
            scale,
            *([] if divisor.signs == ZERO else [quotient]),
            divisor,
            *([] if rest.signs == ZERO else [weight]),
            rest,
        )


def with_grounds(facts: Iterable[Fact]) -> list[Fact]:
    """Return these facts and all that they rest on, each after its grounds."""
    found: dict[Fact, None] = {}

    def add(fact: Fact) -> None:
        if fact not in found:
            for ground in fact.grounds:
                add(ground)
            found[fact] = None

    for fact in facts:
        add(fact)
    return list(found)


class Assumption(NamedTuple):
    """A fact that is assumed in one case of a proof.

    `axis` is that of a variable in which the polynomial is linear, and which it eliminates.
    """

    fact: Fact
    axis: int | None


class Algebra:
    """The operations on polynomials that do not depend on the box. Each is done once."""

    def __init__(self, system: System, work: Work) -> None:
        self.system, self.work, self.one = system, work, system.ring.constant(1)
        self._alike: dict[tuple[Any, ...], list[fmpq_mpoly]] = {}
        self._results: dict[tuple[Any, ...], Any] = {}
        self._by_id: dict[int, tuple[Element, fmpq_mpoly]] = {}

    def shared(self, polynomial: Element) -> fmpq_mpoly:
        """Return one object for all equal polynomials, so that its id can be a key."""
        if id(polynomial) not in self._by_id:
            whole = self.one * polynomial
            self.work.spend(20 + len(whole) // 8)
            alike = self._alike.setdefault((len(whole), *whole.degrees()), [])
            if whole not in alike:
                alike.append(whole)
            whole = alike[alike.index(whole)]
            self._by_id |= {id(polynomial): (polynomial, whole), id(whole): (whole, whole)}
        return self._by_id[id(polynomial)][1]

    def factors(self, polynomial: fmpq_mpoly) -> tuple[int, list[tuple[fmpq_mpoly, int]]]:
        """Return the sign of the constant factor, and the irreducible factors with their powers."""

        def factor() -> tuple[int, list[tuple[fmpq_mpoly, int]]]:
            self.work.spend(100 + 20 * len(polynomial))
            content, factors = polynomial.factor()
            return sign_of(content), [(self.shared(each), int(n)) for each, n in factors]

        return self._once(factor, "factors", id(polynomial))

    def tensor(self, polynomial: fmpq_mpoly) -> Tensor:
        return self._once(lambda: Tensor(polynomial, self.work), "tensor", id(polynomial))

    def by_linear(self, top: fmpq_mpoly, divisor: fmpq_mpoly, axis: int) -> list[fmpq_mpoly]:
        """Return the scale, quotient, weight and rest of a division that removes the variable."""

        def divide() -> list[fmpq_mpoly]:
            pivot, variable = divisor.derivative(axis), self.system.ring.gen(axis)
            scale, quotient, rest = self.one, 0 * self.one, top
            while (degree := rest.degrees()[axis]) > 0:
                self.work.spend(len(rest) * len(divisor) // 8)
                term = rest // variable**degree * variable ** (degree - 1)
                scale, quotient = scale * pivot, quotient * pivot + term
                rest = rest * pivot - term * divisor
            return [scale, quotient, self.one, rest]

        return self._once(divide, "linear", id(top), id(divisor), axis)

    def from_end(
        self, top: fmpq_mpoly, divisor: fmpq_mpoly, axis: int, end: Fraction
    ) -> list[fmpq_mpoly]:
        """Return the scale, quotient, weight and rest of one step of a division by rising powers.

        The powers are those of x − end, which is the weight.
        """

        def divide() -> list[fmpq_mpoly]:
            self.work.spend(len(top) * len(divisor) // 8)
            scale, quotient = (each.subs({axis: to_flint(end)}) for each in (divisor, top))
            weight = self.system.ring.gen(axis) - to_flint(end)
            return [scale, quotient, weight, (scale * top - quotient * divisor) / weight]

        return self._once(divide, "end", id(top), id(divisor), axis, end)

    def _once(self, work_out: Callable[[], _Result], *key: Any) -> _Result:
        if key not in self._results:
            self._results[key] = work_out()
        result: _Result = self._results[key]
        return result


@dataclass
class Knowledge:
    """What can be deduced on one box. `witnesses` are points of it that meet the assumptions."""

    algebra: Algebra
    box: Box
    assumptions: tuple[Assumption, ...] = ()
    witnesses: Sequence[Witness] = ()
    # Facts with one sign, from larger boxes too, by the polynomial's id.
    settled: dict[int, Fact] = field(default_factory=dict)
    _tried: dict[int, tuple[int, Fact]] = field(default_factory=dict, init=False)
    _on_box: dict[int, Fact] = field(default_factory=dict, init=False)

    def sign(self, polynomial: Element, depth: int = FULL_DEPTH) -> Fact:
        """Return the best fact found with at most `depth` divisions that remove no variable."""
        polynomial = self.algebra.shared(polynomial)
        if (key := id(polynomial)) in self.settled:
            return self.settled[key]
        if key not in self._tried or self._tried[key][0] < depth:
            self._tried[key] = depth, Fact(polynomial, ANY_SIGN, "unknown")  # Ends any circle.
            self._tried[key] = depth, (fact := self._deduced(polynomial, depth))
            if len(fact.signs) == 1:
                self.settled[key] = fact
        return self._tried[key][1]

    def on_face(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Return the polynomial with a number in place of each variable whose side is a point."""
        fixed: dict[str | int, fmpq] = {
            axis: to_flint(side.simplest)
            for axis, (side, degree) in enumerate(zip(self.box, polynomial.degrees(), strict=True))
            if degree > 0 and side.is_point
        }
        return self.algebra.shared(polynomial.subs(fixed)) if fixed else polynomial

    def on_box(self, polynomial: fmpq_mpoly) -> Fact:
        """Return what the Bernstein coefficients alone show of the polynomial's sign."""
        if id(polynomial) not in self._on_box:
            found = self.algebra.tensor(polynomial).signs(self.box, _MOST_CUTS)
            self._on_box[id(polynomial)] = (
                Fact(polynomial, found[0], "box", box=self.box, cut=found[1])
                if found
                else Fact(polynomial, ANY_SIGN, "unknown")
            )
        return self._on_box[id(polynomial)]

    def _deduced(self, polynomial: fmpq_mpoly, depth: int) -> Fact:
        if polynomial.is_constant():
            return Fact(polynomial, frozenset([sign_of(sum(polynomial.coeffs()))]), "number")
        if (restricted := self.on_face(polynomial)) is not polynomial:
            premise = self.sign(restricted, depth)
            return Fact(polynomial, premise.signs, "face", (premise,))
        for fact, _ in self.assumptions:
            if fact.polynomial is polynomial:
                return fact
            if fact.signs == ZERO and (polynomial % fact.polynomial).is_zero():
                return Fact(polynomial, ZERO, "multiple", (fact,))
        constant, factors = self.algebra.factors(polynomial)
        if factors[0][0] is polynomial:
            return self._of_irreducible(polynomial, depth)
        premises = tuple(self.sign(factor, depth) for factor, _ in factors)
        exponents = tuple(exponent for _, exponent in factors)
        powers = map(of_power, (premise.signs for premise in premises), exponents)
        signs = of_product([frozenset([constant]), *powers])
        return Fact(polynomial, signs, "product", premises, exponents)

    def _of_irreducible(self, polynomial: fmpq_mpoly, depth: int) -> Fact:
        if {witness.sign(polynomial) for witness in self.witnesses} >= NOT_ZERO:
            depth, attempts = 0, []
        else:
            attempts = [self.on_box(polynomial)]
        divisions = self._divisions(polynomial, depth)
        while not (attempts and len(attempts[-1].signs) == 1) and (fact := next(divisions, None)):
            attempts.append(fact)
        best = min(attempts, key=lambda fact: len(fact.signs), default=None)
        if best and best.signs != ANY_SIGN:
            return best
        failed = tuple(fact for fact in attempts if fact.rule == "division")
        return Fact(polynomial, ANY_SIGN, "unknown", failed)

    def _divisions(self, polynomial: fmpq_mpoly, depth: int) -> Iterator[Fact]:
        """Yield what division by each assumption shows. Those that remove a variable come first."""
        degrees = polynomial.degrees()
        linear = [(f, axis) for f, axis in self.assumptions if axis is not None and degrees[axis]]
        for fact, axis in sorted(linear, key=lambda pair: pair[0].signs != ZERO):
            if (left := depth - (fact.signs != ZERO)) >= 0:
                parts = self.algebra.by_linear(polynomial, fact.polynomial, axis)
                yield (found := self._divided(polynomial, fact, parts, left))
                if fact.signs == ZERO and 0 not in found.premises[0].signs:
                    return
        for fact, pivot in self.assumptions if depth else ():
            if fact.signs == ZERO and pivot is None:
                yield from self._by_equation(polynomial, fact, depth)

    def _by_equation(self, polynomial: fmpq_mpoly, equation: Fact, depth: int) -> Iterator[Fact]:
        """Yield what division shows if the equation is linear in no unknown.

        It may still be linear in a parameter. Removing that turns even a condition on the
        parameters alone into one on the unknowns, with which it can then be compared.
        """
        algebra, divisor = self.algebra, equation.polynomial
        mine, its = polynomial.degrees(), divisor.degrees()
        axes = [axis for axis in algebra.system.unknowns if its[axis]]
        for axis in algebra.system.parameters if depth == FULL_DEPTH else ():
            if its[axis] == 1 and 0 < mine[axis] <= _MOST_STEPS_IN_A_PARAMETER:
                parts = algebra.by_linear(polynomial, divisor, axis)
                yield self._divided(polynomial, equation, parts, 0)
        if len(axes) == 1 and mine[axes[0]]:
            parts = algebra.from_end(polynomial, divisor, axes[0], self._end(axes[0]))
            yield self._divided(polynomial, equation, parts, depth - 1)

    def _end(self, axis: int) -> Fraction:
        """Return the end of an unknown's range that the solutions are nearer to.

        Each step of the division multiplies the polynomial's value at each root by 1/(x − end). So
        the nearest root comes to outweigh the others, which may be complex or out of range, and
        the rest then has that root's sign all along the side.
        """
        whole = self.algebra.system.box[axis]
        lean = sum(witness.side_of(axis, whole.middle) for witness in self.witnesses)
        return whole.closed_ends[(lean or self.box[axis].middle - whole.middle) >= 0]

    def _divided(
        self, polynomial: fmpq_mpoly, divisor: Fact, parts: list[fmpq_mpoly], depth: int
    ) -> Fact:
        scale, quotient, weight, rest = (Fact(part, ANY_SIGN, "unknown") for part in parts)
        scale, signs = self.sign(scale.polynomial, depth), ANY_SIGN
        if 0 in scale.signs:
            rest = weight = quotient = self.sign(0)  # Only the scale stands in the way.
        else:
            weight, rest = self.sign(weight.polynomial, 0), self.sign(rest.polynomial, depth)
            if divisor.signs != ZERO:
                quotient = self.sign(quotient.polynomial, depth)
            terms = (
                of_product([a.signs, b.signs]) for a, b in ((quotient, divisor), (weight, rest))
            )
            signs = of_product([scale.signs, of_sum(*terms)])
        return Fact(polynomial, signs, "division", (scale, quotient, divisor, weight, rest))
