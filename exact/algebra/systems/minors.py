"""The kernel of a matrix of polynomials: everywhere, along a curve, or at a point.

Nothing divides, so no pivot can vanish unnoticed. Only the test for zero depends on the place.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple, TypeAlias

from exact.algebra.quotient import Element, dot, total

Indexes: TypeAlias = tuple[int, ...]
Vector: TypeAlias = list[Element]


class NullSpace(NamedTuple):
    """A basis of a matrix's kernel.

    It holds wherever `pivot`, a minor of the largest rank, is not 0.
    """

    basis: list[Vector]
    pivot: Element


class Minors:
    """The minors of a matrix, remembered so that submatrices share their work.

    `one` is the ring's 1.
    """

    def __init__(self, matrix: Sequence[Sequence[Element]], one: Element) -> None:
        self.matrix, self._zero = matrix, one * 0
        self._known: dict[tuple[Indexes, Indexes], Element] = {((), ()): one}

    def minor(self, rows: Indexes, columns: Indexes) -> Element:
        """Return the determinant of a submatrix, by Laplace's expansion along the last row."""
        if (rows, columns) not in self._known:
            row, value = self.matrix[rows[-1]], self._zero
            for at, column in enumerate(columns):
                if row[column]:
                    term = row[column] * self.minor(rows[:-1], columns[:at] + columns[at + 1 :])
                    value = value + term if (len(columns) - at) % 2 else value - term
            self._known[rows, columns] = value
        return self._known[rows, columns]

    def kernel(
        self, rows: Indexes, columns: Indexes, vanishes: Callable[[Element], bool]
    ) -> NullSpace:
        """Return the kernel of a submatrix, by Cramer's rule."""
        used, pivots = self.largest_minor(rows, columns, vanishes)
        basis = []
        for free in (column for column in columns if column not in pivots):
            support = tuple(sorted((*pivots, free)))
            entries = dict(zip(support, self.cross(used, support), strict=True))
            basis.append([entries.get(column, self._zero) for column in columns])
        return NullSpace(basis, self.minor(used, pivots))

    def cross(self, rows: Indexes, columns: Indexes) -> Vector:
        """Return a vector that these rows annihilate.

        There is one column more than there are rows.
        """
        return [
            self.minor(rows, columns[:at] + columns[at + 1 :]) * (-1) ** at
            for at in range(len(columns))
        ]

    def largest_minor(
        self, rows: Indexes, columns: Indexes, vanishes: Callable[[Element], bool]
    ) -> tuple[Indexes, Indexes]:
        """Return the rows and columns of a largest minor that is not 0.

        Such a minor has the matrix's rank if all that border it are 0 (Kronecker).
        """
        used: Indexes = ()
        pivots: Indexes = ()
        for row in rows:
            for column in (column for column in columns if column not in pivots):
                larger = (*used, row), tuple(sorted((*pivots, column)))
                if not vanishes(self.minor(*larger)):
                    used, pivots = larger
                    break
        return used, pivots


def in_basis(forms: Sequence[Vector], basis: Sequence[Vector]) -> list[Vector]:
    """Return linear forms as functions of the coordinates in a basis."""
    return [[dot(form, vector) for vector in basis] for form in forms]


def positive_vector(
    forms: Sequence[Vector], sign: Callable[[Element], int], one: Element
) -> Vector | None:
    """Return a vector at which every form is positive, or None.

    The forms must have no common zero but the vector 0.

    The cone in which no form is negative is spanned by its edges, so a sum of some lies inside.
    """
    edges, waiting = [], set(range(len(forms)))
    for edge, positive in positive_edges(forms, sign, one):
        if waiting & positive:
            edges.append(edge)
            if not (waiting := waiting - positive):
                return [total(entries) for entries in zip(*edges, strict=True)]
    return None


def positive_edges(
    forms: Sequence[Vector], sign: Callable[[Element], int], one: Element
) -> Iterator[tuple[Vector, set[int]]]:
    """Yield each edge of the cone where no form is negative, with the forms positive on it."""
    minors, size = Minors(forms, one), len(forms[0])
    for tight in combinations(range(len(forms)), size - 1):
        edge = minors.cross(tight, tuple(range(size)))
        signs = {at: sign(dot(form, edge)) for at, form in enumerate(forms) if at not in tight}
        if len(sides := set(signs.values()) - {0}) == 1:
            yield [entry * min(sides) for entry in edge], {at for at in signs if signs[at]}
