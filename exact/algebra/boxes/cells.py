"""Points on every side of some polynomials' zeros in a box. They only guide guesses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from random import Random

from flint import fmpq, fmpq_mpoly, fmpq_poly

from exact.algebra.boxes.intervals import Box, Interval
from exact.algebra.boxes.work import Work
from exact.algebra.numbers.rationals import to_flint, to_fraction
from exact.algebra.numbers.roots import Root, in_order, real_roots, root_bounds
from exact.algebra.polynomials import irreducible_factors
from exact.algebra.systems.elimination import coefficients, on_line, resultant

Point = tuple[Fraction, ...]


def distinct_factors(polynomials: Iterable[fmpq_mpoly], work: Work) -> list[fmpq_mpoly]:
    """Return the irreducible factors of some polynomials, each once, and the shortest first."""
    found: dict[str, fmpq_mpoly] = {}
    for polynomial in {str(each): each for each in polynomials}.values():
        work.spend(100 + 20 * len(polynomial))
        found |= {str(factor): factor for factor in irreducible_factors(polynomial)}
    return sorted(found.values(), key=len)


def eliminated(first: fmpq_mpoly, second: fmpq_mpoly, axis: int, work: Work) -> fmpq_mpoly:
    """Return the resultant in the variable of an axis, and charge for it."""
    work.spend(len(first) * len(second) * int(first.degrees()[axis] + second.degrees()[axis]) // 4)
    return resultant(first, second, first.context().names()[axis])


def turning(polynomial: fmpq_mpoly, axis: int, side: Interval, work: Work) -> list[fmpq_mpoly]:
    """Return polynomials that vanish where the number of roots along an axis's side may change."""
    found = [polynomial.subs({axis: to_flint(end)}) for end in side[:2] if end is not None]
    found.append(coefficients(polynomial, polynomial.context().names()[axis])[-1])
    if polynomial.degrees()[axis] > 1:
        found.append(eliminated(polynomial, polynomial.derivative(axis), axis, work))
    return found


def shadows(
    equations: Sequence[fmpq_mpoly],
    polynomials: Sequence[fmpq_mpoly],
    sides: Mapping[int, Interval],
    work: Work,
) -> Iterator[fmpq_mpoly]:
    """Yield polynomials in the parameters, which vanish where solutions appear or signs change.

    The unknowns are the axes of `sides`. Each is eliminated by resultants with one equation.
    """
    choices = [(each, axis) for each in equations for axis in sides if each.degrees()[axis] > 0]
    if not sides:
        yield from (*equations, *polynomials)
        return
    if not choices:  # There is a continuum of solutions.
        (axis, side), *rest = sides.items()
        ends = (part for each in polynomials for part in turning(each, axis, side, work))
        yield from shadows(equations, distinct_factors(ends, work), dict(rest), work)
        return
    used, axis = min(choices, key=lambda pair: (pair[0].degrees()[pair[1]], len(pair[0])))
    others = [each for each in equations if each is not used]
    left = {other: side for other, side in sides.items() if other != axis}

    def without_axis(factor: fmpq_mpoly, group: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
        return [eliminated(factor, f, axis, work) if f.degrees()[axis] > 0 else f for f in group]

    for factor in distinct_factors([used], work):
        if factor.degrees()[axis] > 0:
            found = [*without_axis(factor, polynomials), *turning(factor, axis, sides[axis], work)]
            yield from shadows(
                without_axis(factor, others), distinct_factors(found, work), left, work
            )
        elif any(factor.degrees()[other] > 0 for other in left):
            yield from shadows([factor, *others], polynomials, sides, work)
        else:
            yield factor


def cells(
    polynomials: Sequence[fmpq_mpoly], sides: Mapping[int, Interval], point: Point, work: Work
) -> list[Point]:
    """Return a point in each open cell into which irreducible polynomials cut the sides' box.

    This is a cylindrical decomposition. Each point is `point` with new values on those sides.
    """
    if not sides:
        return [point]
    axis = min(sides, key=lambda n: (sorted(f.degrees()[n] for f in polynomials)[::-1], -n))
    rest = {other: side for other, side in sides.items() if other != axis}
    here = [each for each in polynomials if each.degrees()[axis] > 0]
    below = [each for each in polynomials if each.degrees()[axis] <= 0]
    if rest:
        below += (part for each in here for part in turning(each, axis, sides[axis], work))
        below += (eliminated(one, other, axis, work) for one, other in combinations(here, 2))
    return [
        moved(base, axis, gap.simplest)
        for base in cells(distinct_factors(below, work), rest, point, work)
        for gap in gaps(roots_along(here, base, axis, sides[axis], work), sides[axis])
    ]


def along(polynomial: fmpq_mpoly, point: Point, axis: int) -> fmpq_poly:
    """Return the polynomial on the line through a point that is parallel to an axis."""
    return on_line(polynomial, {n: to_flint(value) for n, value in enumerate(point) if n != axis})


def roots_along(
    polynomials: Sequence[fmpq_mpoly], point: Point, axis: int, side: Interval, work: Work
) -> list[Root]:
    """Return the roots on such a line that are strictly inside a side, rising."""
    found = []
    for polynomial in polynomials:
        if polynomial.degrees()[axis] > 0 and (line := along(polynomial, point, axis)).degree() > 0:
            work.spend(20 + len(polynomial) + 4 * line.degree() ** 2)
            lower, upper = (
                bound if end is None else to_flint(end)
                for end, bound in zip(side, root_bounds(line.numer()), strict=False)
            )
            found += real_roots(line, (lower, upper)) if lower < upper else []
    ends = [to_flint(end) for end in side[:2] if end is not None]
    return in_order([each for each in found if not (each.is_rational and each.lower in ends)])


def gaps(roots: Sequence[Root], side: Interval) -> list[Interval]:
    """Return an open interval between each two of these rising roots, and one at each end."""
    for root, end in zip((*roots[:1], *roots[-1:]), side, strict=False):
        if end is not None:
            root.compare(Root.of_rational(to_flint(end)))  # This parts the root from the end.
    lowers = [side.lower, *(to_fraction(root.upper) for root in roots)]
    uppers = [*(to_fraction(root.lower) for root in roots), side.upper]
    return list(map(Interval, lowers, uppers))


def beside(root: Root, side: Interval) -> list[Fraction]:
    """Return a number just below a root and one just above it, as far as a side has them."""
    root.ball(20)
    lower, upper, step = to_fraction(root.lower), to_fraction(root.upper), Fraction(1, 2**16)
    near = Interval(lower - step, lower).simplest, Interval(upper, upper + step).simplest
    return list(filter(side.holds, near))


def scattered(box: Box, count: int) -> Iterator[Point]:
    """Yield points inside a box, always the same ones, of which many are near its sides."""
    random = Random(0)

    def coordinate(side: Interval) -> Fraction:
        margin = Fraction(random.randint(10, 50), 101 * random.choice((1, 1, 5, 30)))
        share = random.choice((margin, 1 - margin))
        return Interval(side.at(share - margin / 20), side.at(share + margin / 20)).simplest

    for _ in range(count):
        yield tuple(map(coordinate, box))


def moved(point: Point, axis: int, value: Fraction) -> Point:
    return (*point[:axis], value, *point[axis + 1 :])


def value_at(polynomial: fmpq_mpoly, point: Point) -> fmpq:
    """Return the value of a polynomial in the parameters alone."""
    unknowns = [fmpq(0)] * (polynomial.context().nvars() - len(point))
    return polynomial(*map(to_flint, point), *unknowns)
