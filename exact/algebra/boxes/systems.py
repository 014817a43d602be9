"""Equations in unknowns that depend on parameters, and their solutions at sample parameters.

Samples only guide a search and point at counterexamples. No proof rests on one, except that a
number of solutions which is shown to be constant is read off at a sample.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import combinations, cycle, pairwise, product
from math import ceil, comb, inf, prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.boxes.conditions import (
    FALSE,
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_ZERO,
    POSITIVE,
    TRUE,
    ZERO,
    Condition,
    Some,
    all_of,
    holds,
    negation,
    polynomials_in,
    some_of,
)
from exact.algebra.boxes.intervals import Box, Interval
from exact.algebra.boxes.surds import has_sign
from exact.algebra.boxes.work import Work
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import Root, real_roots, sign_of
from exact.algebra.polynomials import homogenised, irreducible_factors, univariate
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import sign_at
from exact.algebra.systems.components import Component
from exact.algebra.systems.elimination import coefficients, divides, resultant
from exact.algebra.systems.hurwitz import determinant
from exact.algebra.systems.zeros import ComponentPoint, zeros


@dataclass(frozen=True, eq=False)
class System:
    """Equations with parameters, on a box.

    A solution is in the box, makes each equation 0, no divisor 0, and no bound negative. It
    also meets `among`.

    The ring's variables are the parameters and then the unknowns, one for each equation. The
    unknowns' sides of the box are closed and bounded.
    """

    ring: fmpq_mpoly_ctx
    box: Box
    equations: tuple[fmpq_mpoly, ...]
    divisors: tuple[fmpq_mpoly, ...] = ()
    bounds: tuple[Quotient, ...] = ()
    among: Condition = TRUE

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
            self.among,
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
                    *(has_sign(each, NOT_ZERO, "bound") for each in polynomials_in(self.among)),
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


# Upper bounds on a system's number of solutions, which hold even where that number changes.


def eliminant(system: System, work: Work) -> tuple[fmpq_mpoly, int, list[fmpq_mpoly]] | None:
    """Return a polynomial in one unknown that vanishes at each solution, its axis, and the pivots.

    Each other unknown is eliminated by an equation that is linear in it, with a pivot as its
    coefficient. If no pivot is 0 at a solution, different solutions give different roots. The
    result is None if some unknown cannot be eliminated in this way.
    """
    equations, axes, pivots = list(system.equations), list(system.unknowns), []
    while axes[1:]:
        linear = [(f, axis) for f in equations for axis in axes if f.degrees()[axis] == 1]
        if not linear:
            return None
        used, axis = min(linear, key=lambda pair: pair[0].derivative(pair[1]).total_degree())
        equations.remove(used)
        axes.remove(axis)
        pivots.append(used.derivative(axis))
        work.spend(sum(len(f) * len(used) * (1 + int(f.total_degree())) for f in equations))
        equations = [resultant(used, f, system.ring.names()[axis]) for f in equations]
    (last,), nonzero = equations, [*pivots, *system.divisors]
    if last.is_zero():
        return None
    work.spend(100 + 20 * len(last))
    factors = (f for f in irreducible_factors(last) if not any(divides(f, g) for g in nonzero))
    return prod(factors, start=system.ring.constant(1)), axes[0], pivots


def has_fewer_roots(
    polynomial: fmpq_mpoly, axis: int, system: System, than: int, work: Work
) -> Condition:
    """Return a condition on the parameters that implies fewer roots on an unknown's side.

    The roots are counted without multiplicity. There are at most as many as the degree, less one
    for each two neighbouring Bernstein coefficients of one sign, by Descartes' rule. There are
    also at most as many as the degree, less two for each pair of roots that are not real.
    """
    unknown = system.ring.gen(axis)
    powers = coefficients(polynomial, str(unknown))
    degree = len(powers) - 1
    if (excess := degree - than + 1) <= 0:
        values = [polynomial.subs({axis: to_flint(end)}) for end in system.box[axis].closed_ends]
        return some_of(
            *(has_sign(each, NOT_ZERO, "power") for each in powers),
            *(has_sign(each, NOT_ZERO, "end") for each in values),
        )
    lower, upper = map(to_flint, system.box[axis].closed_ends)
    work.spend(len(polynomial) * degree**2 + 30 * comb(degree, excess))
    bernstein = coefficients(
        homogenised(powers, lower + upper * unknown, 1 + unknown, degree), str(unknown)
    )
    agree = [
        has_sign(Quotient(one, other), POSITIVE, "neighbours") if one and other else FALSE
        for one, other in pairwise(bernstein)
    ]
    by_descartes = Some(list(combinations(agree, excess)), lambda chosen: all_of(*chosen))
    # The minors are far larger, so they are worked out only if they are read.
    by_hermite = Some([ceil(excess / 2)], lambda pairs: _has_complex_roots(powers, pairs, work))
    return some_of(by_descartes, by_hermite)


def _has_complex_roots(powers: Sequence[fmpq_mpoly], pairs: int, work: Work) -> Condition:
    """Return a condition that implies at least so many pairs of roots that are not real.

    By Hermite's theorem, the Bézout matrix of a polynomial and its derivative has a negative
    eigenvalue for each pair. And it has one for each change of sign from 1 through its leading
    minors, since its leading parts have interlacing eigenvalues.
    """
    minors = list(_leading_minors(_bezout_matrix(powers, work), work))
    work.spend(30 * comb(len(minors), pairs))

    def alternate(chosen: Sequence[fmpq_mpoly]) -> Condition:
        signs = cycle((NEGATIVE, POSITIVE))
        return all_of(*(has_sign(minor, next(signs), "minor") for minor in chosen))

    return Some(list(combinations(minors, pairs)), alternate)


def _bezout_matrix(powers: Sequence[fmpq_mpoly], work: Work) -> list[list[fmpq_mpoly]]:
    """Return the coefficients of (p(x) p'(y) − p(y) p'(x)) / (x − y), highest powers first."""
    degree, zero = len(powers) - 1, 0 * powers[0]
    work.spend(degree * sum(map(len, powers)) ** 2 // 8)
    p = [*powers, *[zero] * (degree + 1)]
    q = [power * coefficient for power, coefficient in enumerate(p)][1:]

    def entry(i: int, j: int) -> fmpq_mpoly:
        terms = (p[i + j + 1 - k] * q[k] - p[k] * q[i + j + 1 - k] for k in range(min(i, j) + 1))
        return sum(terms, zero)

    falling = range(degree - 1, -1, -1)
    return [[entry(i, j) for j in falling] for i in falling]


def _leading_minors(rows: list[list[fmpq_mpoly]], work: Work) -> Iterator[fmpq_mpoly]:
    """Yield them by Bareiss's elimination, up to the first that is the zero polynomial."""
    previous = rows[0][0].context().constant(1)
    while rows and not (minor := rows[0][0]).is_zero():
        yield minor
        top, *others = rows
        work.spend(len(minor) * sum(len(entry) for row in others for entry in row) // 4)
        rows = [
            [(minor * x - row[0] * y) / previous for x, y in zip(row[1:], top[1:], strict=True)]
            for row in others
        ]
        previous = minor
