"""The sign of a polynomial on a box, from its Bernstein coefficients.

On a < x < b, a polynomial of degree n is a sum of the terms (x − a)^k (b − x)^(n − k), each of
which is positive. So if no coefficient is negative, and one is not 0, the polynomial is positive,
even if it vanishes at an end (Farouki, The Bernstein polynomial basis, 2012). With several
variables the terms are products of those, and on x > a they are the powers of x − a.
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import lcm, prod
from typing import NamedTuple

from flint import fmpq_mpoly, fmpz, fmpz_mat, fmpz_poly

from exact.algebra.boxes.conditions import NEGATIVE, POSITIVE, ZERO, Signs
from exact.algebra.boxes.intervals import Box, Interval, with_side
from exact.algebra.boxes.work import Work

_OVERHEAD = 60


class Cut(NamedTuple):
    """A box in two parts, as `Interval.cut` makes them. Each is cut further, or is None."""

    axis: int
    at: Fraction
    parts: tuple[Cut | None, Cut | None]


def count_parts(cut: Cut | None) -> int:
    return 1 if cut is None else sum(map(count_parts, cut.parts))


class Tensor:
    """A polynomial's coefficients, made whole, in a dense array whose last axis runs fastest."""

    def __init__(self, polynomial: fmpq_mpoly, work: Work) -> None:
        self._degrees = {axis: int(n) for axis, n in enumerate(polynomial.degrees()) if n > 0}
        self._size, self._work = prod(n + 1 for n in self._degrees.values()), work
        work.spend(self._size + 4 * len(polynomial))
        values = polynomial.coeffs()
        scale = lcm(*(int(value.q) for value in values))
        self._entries = [fmpz(0)] * self._size
        for powers, value in zip(polynomial.monoms(), values, strict=True):
            index = 0
            for axis, degree in self._degrees.items():
                index = index * (degree + 1) + int(powers[axis])
            self._entries[index] = (value * scale).p

    def coefficients(self, box: Box) -> list[fmpz]:
        """Return positive multiples of the Bernstein coefficients. Each side needs an end."""
        self._work.spend(_OVERHEAD + self._size * len(self._degrees))
        entries = self._entries
        for axis, degree in self._degrees.items():
            rows = fmpz_mat(degree + 1, self._size // (degree + 1), entries)
            # Transposing sends this axis to the back, and brings the next to the front.
            entries = (_conversion(degree, *box[axis][:2]) * rows).transpose().entries()
        return entries

    def signs(self, box: Box, most_cuts: int) -> tuple[Signs, Cut | None] | None:
        """Return the signs that it takes and the cuts that show them, or None if it may change."""
        self._cuts_left, self._found = most_cuts, frozenset[int]()
        try:
            cut = self._subdivided(box, dict.fromkeys(self._degrees, 0))
        except _UnsettledError:
            return None
        return self._found, cut

    def _subdivided(self, box: Box, cuts: dict[int, int]) -> Cut | None:
        axes = [axis for axis in self._degrees if box[axis][:2] == (None, None)]
        if not axes:
            entries = self.coefficients(box)
            least, most = min(entries), max(entries)
            if least >= 0 or most <= 0:
                self._note(POSITIVE if most > 0 else NEGATIVE if least < 0 else ZERO)
                self._note(ZERO if self._vanishes_on_a_face(entries, box) else frozenset())
                return None
            for corner in product(*((0, degree) for degree in self._degrees.values())):
                value = entries[self._index(corner)]
                self._note(POSITIVE if value > 0 else NEGATIVE if value < 0 else frozenset())
            is_positive = 1 in self._found if self._found - ZERO else most > -least
            inner = self._inner_axes(entries.index(least if is_positive else most))
            axes = [axis for axis in inner if not box[axis].is_point]
        self._cuts_left -= 1
        if self._cuts_left < 0 or not axes:
            raise _UnsettledError
        axis = min(axes, key=cuts.__getitem__)
        at, cuts = box[axis].middle, {**cuts, axis: cuts[axis] + 1}
        left, right = (
            self._subdivided(with_side(box, axis, part), cuts) for part in box[axis].cut(at)
        )
        return Cut(axis, at, (left, right))

    def _note(self, signs: Signs) -> None:
        self._found |= signs
        if self._found >= POSITIVE | NEGATIVE:
            raise _UnsettledError

    def _vanishes_on_a_face(self, entries: list[fmpz], box: Box) -> bool:
        """Return whether the polynomial is 0 all over a face that belongs to the box.

        The least such faces are at a closed end of each side that has one.
        """
        choices = [_faces(box[axis], degree) for axis, degree in self._degrees.items()]
        return not all(
            any(entries[self._index(powers)] for powers in product(*face))
            for face in product(*choices)
        )

    def _index(self, powers: tuple[int, ...]) -> int:
        index = 0
        for power, degree in zip(powers, self._degrees.values(), strict=True):
            index = index * (degree + 1) + power
        return index

    def _inner_axes(self, index: int) -> list[int]:
        """Return the axes along which an entry is at neither end, so that a cut can change it."""
        axes = []
        for axis, degree in reversed(self._degrees.items()):
            index, power = divmod(index, degree + 1)
            if 0 < power < degree:
                axes.append(axis)
        return axes


class _UnsettledError(Exception):
    pass


def _faces(side: Interval, degree: int) -> list[range]:
    if not side.closed_ends:
        return [range(degree + 1)]
    start = side.upper if side.lower is None else side.lower
    return [range(1) if end == start else range(degree, degree + 1) for end in side.closed_ends]


@lru_cache(4096)
def _conversion(degree: int, lower: Fraction | None, upper: Fraction | None) -> fmpz_mat:
    """Return the matrix that takes a polynomial in x to one in t > 0.

    Here x = top(t) / bottom(t), which runs through the side.
    """
    scale = lcm(*(end.denominator for end in (lower, upper) if end is not None))
    if lower is not None and upper is not None:
        top, bottom = [int(lower * scale), int(upper * scale)], [scale, scale]
    elif lower is not None:
        top, bottom = [int(lower * scale), scale], [scale]
    else:
        assert upper is not None, "the whole line is cut first"
        top, bottom = [int(upper * scale), -scale], [scale]
    powers = range(degree + 1)
    columns = [fmpz_poly(top) ** n * fmpz_poly(bottom) ** (degree - n) for n in powers]
    return fmpz_mat([[column[row] for column in columns] for row in powers])
