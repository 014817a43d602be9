"""Equations in unknowns that depend on parameters, and their solutions at sample parameters.

Samples only guide a search and point at counterexamples. No proof rests on one, except that a
number of solutions which is shown to be constant is read off at a sample.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import product
from math import inf

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.boxes.conditions import Condition, all_of, holds, negation, some_of
from exact.algebra.boxes.intervals import Box, Interval
from exact.algebra.boxes.signs import NOT_NEGATIVE, NOT_ZERO, POSITIVE, ZERO
from exact.algebra.boxes.surds import has_sign
from exact.algebra.boxes.work import Work
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import Root, real_roots, sign_of
from exact.algebra.polynomials import univariate
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import sign_at
from exact.algebra.systems.components import Component
from exact.algebra.systems.hurwitz import determinant
from exact.algebra.systems.zeros import ComponentPoint, zeros


@dataclass(frozen=True, eq=False)
class System:
    """Equations with parameters, on a box.

    A solution is in the box, makes each equation 0, no divisor 0, and no bound negative.

    The ring's variables are the parameters and then the unknowns, one for each equation. The
    unknowns' sides of the box are closed and bounded.
    """

    ring: fmpq_mpoly_ctx
    box: Box
    equations: tuple[fmpq_mpoly, ...]
    divisors: tuple[fmpq_mpoly, ...] = ()
    bounds: tuple[Quotient, ...] = ()

    @property
    def unknowns(self) -> range:
        return range(len(self.box) - len(self.equations), len(self.box))

    @property
    def parameters(self) -> range:
        return range(self.unknowns.start)

    @cached_property
    def admissible(self) -> Condition:
        """What a zero of the equations in the box must meet to be a solution."""
        return all_of(
            *(has_sign(divisor, NOT_ZERO, "divisor") for divisor in self.divisors),
            *(has_sign(bound, NOT_NEGATIVE, "bound") for bound in self.bounds),
        )

    @cached_property
    def regular(self) -> Condition:
        """A condition on every zero that makes the number of solutions constant over a box.

        By the implicit function theorem, each solution then moves continuously, meets no other,
        and cannot leave. No new one appears, since a limit of solutions is one. A solution may lie
        on a side of the box if its own equation is 0 all over that side, for then it stays there.
        """
        return self._regular(self._inside)

    @cached_property
    def regular_with_corners(self) -> Condition:
        """Like `regular`, but a solution may also be a corner that is a zero for all parameters.

        The checker of certificates does not know this rule.
        """
        ends = (map(to_flint, self.box[axis].closed_ends) for axis in self.unknowns)
        corners: list[dict[str | int, fmpq]] = [
            dict(zip(self.unknowns, corner, strict=True)) for corner in product(*ends)
        ]
        at_corners = (
            all_of(*(has_sign(self.ring.gen(a) - corner[a], ZERO, "side") for a in self.unknowns))
            for corner in corners
            if all(equation.subs(corner).is_zero() for equation in self.equations)
        )
        return self._regular(some_of(self._inside, *at_corners))

    @cached_property
    def _inside(self) -> Condition:
        """The condition that a point is on no side through which a solution could leave the box."""
        return all_of(
            *(
                has_sign(self.ring.gen(axis) - end, NOT_ZERO, "side")
                for axis, equation in zip(self.unknowns, self.equations, strict=True)
                for end in map(to_flint, self.box[axis].closed_ends)
                if not equation.subs({axis: end}).is_zero()
            )
        )

    def _regular(self, cannot_leave: Condition) -> Condition:
        slopes = [[Quotient(f.derivative(axis)) for axis in self.unknowns] for f in self.equations]
        return all_of(
            *(has_sign(bound.denominator, NOT_ZERO, "divisor") for bound in self.bounds),
            some_of(
                *(negation(has_sign(bound, NOT_NEGATIVE, "bound")) for bound in self.bounds),
                all_of(
                    *(has_sign(divisor, NOT_ZERO, "divisor") for divisor in self.divisors),
                    *(has_sign(bound, POSITIVE, "bound") for bound in self.bounds),
                    cannot_leave,
                    has_sign(determinant(slopes), NOT_ZERO, "jacobian"),
                ),
            ),
        )


class Sample:
    """Rational parameters, with the solutions there. A continuum has one on each of its arcs."""

    def __init__(self, system: System, values: Sequence[Fraction], work: Work) -> None:
        self.system, self.values, self._work = system, tuple(values), work
        self._substitution: dict[str | int, fmpq] = dict(enumerate(map(to_flint, values)))

    def specialised(self, polynomial: Element) -> fmpq_mpoly:
        whole: fmpq_mpoly = self.system.ring.constant(1) * polynomial
        self._work.spend(10 + len(whole))
        return whole.subs(self._substitution) if self.values else whole

    @cached_property
    def bare(self) -> Witness:
        """The witness for the parameters alone, without a solution."""
        return Witness(self, lambda constant: sign_of(univariate(constant)[0]))

    @property
    def solutions(self) -> list[Witness]:
        return [witness for witness, _ in self._found]

    @property
    def count(self) -> float:
        return inf if any(dimension for _, dimension in self._found) else len(self._found)

    @cached_property
    def _found(self) -> list[tuple[Witness, int]]:
        self._work.spend(400 * len(self.system.equations) ** 4)
        return [each for each in self._zeros() if holds(self.system.admissible, each[0])]

    def _zeros(self) -> Iterator[tuple[Witness, int]]:
        system, ring = self.system, self.system.ring
        equations = list(map(self.specialised, system.equations))
        ends = {axis: _ends(system.box[axis]) for axis in system.unknowns}
        if len(equations) == 1 and not equations[0].is_zero():
            for root in real_roots(univariate(equations[0]), *ends.values()):
                yield Witness(self, partial(_sign_at_root, root)), 0
            return
        bounds = [
            *(Quotient(ring.gen(axis) - lower) for axis, (lower, _) in ends.items()),
            *(Quotient(upper - ring.gen(axis)) for axis, (_, upper) in ends.items()),
            *(
                Quotient(*map(self.specialised, (b.numerator, b.denominator)))
                for b in system.bounds
            ),
        ]
        whole = Component(
            {ring.names()[axis]: each for axis, each in ends.items()}, ring.constant(1)
        )
        for defined in whole.where_nonzero(map(self.specialised, system.divisors)):
            for zero in zeros(defined.where_zero(equations), bounds):
                cost = 4 * zero.root.modulus.degree() ** 2  # That of one sign at this zero.
                self._work.spend(5 * cost)
                sign = partial(self._sign_at_zero, zero, cost)
                yield Witness(self, sign), zero.component.dimension

    def _sign_at_zero(self, zero: ComponentPoint, cost: int, polynomial: fmpq_mpoly) -> int:
        self._work.spend(cost)
        return sign_at(zero.root, zero.restrict(Quotient(polynomial)))


def _sign_at_root(root: Root, polynomial: fmpq_mpoly) -> int:
    return root.sign(univariate(polynomial))


def _ends(side: Interval) -> tuple[fmpq, fmpq]:
    lower, upper = map(to_flint, side.closed_ends)
    return lower, upper


class Witness:
    """A point at which polynomials have exact signs."""

    def __init__(self, sample: Sample, sign: Callable[[fmpq_mpoly], int]) -> None:
        self.sample, self._sign = sample, sign
        self._known: dict[int, tuple[Element, int]] = {}

    def sign(self, polynomial: Element) -> int:
        # FLINT's polynomials cannot be hashed. Keeping each one alive keeps its id its own.
        if id(polynomial) not in self._known:
            self._known[id(polynomial)] = (
                polynomial,
                self._sign(self.sample.specialised(polynomial)),
            )
        return self._known[id(polynomial)][1]

    def meets(self, condition: Condition) -> bool:
        return holds(condition, self, self.sample.count)

    def lies_in(self, box: Box) -> bool:
        sample, system = self.sample, self.sample.system
        if not all(map(Interval.holds, box, sample.values)):
            return False
        return self is sample.bare or all(self._is_on(axis, box[axis]) for axis in system.unknowns)

    def side_of(self, axis: int, value: Fraction) -> int:
        return self._sign(self.sample.system.ring.gen(axis) - to_flint(value))

    def _is_on(self, axis: int, side: Interval) -> bool:
        assert side.lower is not None
        assert side.upper is not None
        above, below = self.side_of(axis, side.lower), -self.side_of(axis, side.upper)
        return above + side.includes_lower > 0 and below + side.includes_upper > 0


def spread(box: Box, turn: int) -> Iterator[list[Fraction]]:
    """Yield simple points of a box: near its middle, and near corners that change with the turn."""
    yield [
        _near(side, Fraction(4 + axis % 3, 11), Fraction(1, 23)) for axis, side in enumerate(box)
    ]
    margin = Fraction(1, 16 ** (1 + turn % 3))
    for pattern in (0, (1, 2, 5, 3, 4, 6, 7)[turn % 7]):
        for flip in (0, 1):
            is_high = ((pattern >> axis % 3 ^ flip) & 1 for axis in range(len(box)))
            shares = (
                1 - margin / (n + 1) if up else margin / (n + 1) for n, up in enumerate(is_high)
            )
            yield [
                _near(side, share, min(share, 1 - share) / 3)
                for side, share in zip(box, shares, strict=True)
            ]


def _near(side: Interval, share: Fraction, slack: Fraction) -> Fraction:
    if side.is_point:
        return side.simplest
    return Interval(side.at(share - slack), side.at(share + slack)).simplest
