"""Upper bounds on a system's number of solutions, which hold even where that number changes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, cycle, pairwise
from math import ceil, comb, prod

from flint import fmpq_mpoly

from exact.algebra.boxes.conditions import FALSE, Condition, Some, all_of, some_of
from exact.algebra.boxes.signs import NEGATIVE, NOT_ZERO, POSITIVE
from exact.algebra.boxes.surds import has_sign
from exact.algebra.boxes.systems import System
from exact.algebra.boxes.work import Work
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.polynomials import homogenised, irreducible_factors
from exact.algebra.quotient import Quotient
from exact.algebra.systems.elimination import coefficients, divides, resultant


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
