"""The conditions for a rest point, as one matrix of polynomials in the means s and t.

Given the means, every rule's reputation is known, and each condition is linear in the shares. The
matrix has a column for each rule and one for the payoff that all residents earn. Two rows say
that the shares give back the means, and a row for each rule says that it earns that payoff. A face
of the simplex, which is a set of rules, has the submatrix of its own rows and columns.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce
from itertools import combinations

from flint import arb, fmpq, fmpq_mpoly

from exact.algebra.curves.plane import Crossing, enclosure
from exact.algebra.numbers.roots import sign_of, working_precision
from exact.algebra.polynomials import PLANE, S, T, coefficients_in_t, in_plane
from exact.algebra.quotient import Quotient, Shares
from exact.algebra.systems.minors import Indexes, Minors, Vector
from exact.model.mean_field import MeanFieldGame, Player

# The positions of some rules in the simplex, rising.
Face = Indexes
ONE, ZERO = PLANE.constant(1), PLANE.constant(0)
MEAN_ROWS = (0, 1)


class RestConditions:
    """Column 0 is the payoff. A rule's share is the entry in its column times its `scale`."""

    def __init__(self, game: MeanFieldGame, ratio: fmpq) -> None:
        self.game, self.ratio = game, ratio
        self.means = [S, T][: len(game.means)]
        self.bounds = list(map(in_plane, game.bounds(self.means)))
        self.everyone = Shares(self.means, ONE)
        self.states = [_in_plane(game.settled(rule, self.means)) for rule in game.strategies]
        self.players = [
            Player(rule, _in_plane(game.profile(state)))
            for rule, state in zip(game.strategies, self.states, strict=True)
        ]
        self.scales = [player.profile.total for player in self.players]
        payoffs = [_cleared([Quotient(-1), *self._payoffs(player)]) for player in self.players]
        self.matrix = [*self._mean_rows(), *payoffs]
        self.minors = Minors(self.matrix, ONE)

    def _mean_rows(self) -> list[Vector]:
        """Return the rows that give back the means. With one mean, the second says that t = 0."""
        rows = []
        for index, mean in enumerate((S, T)):
            parts = (([*weights, ZERO][index], whole) for _, (weights, whole) in self.players)
            rows.append([ZERO, *(weight - mean * whole for weight, whole in parts)])
        return rows

    def _payoffs(self, player: Player) -> list[Quotient]:
        return [
            self.game.payoff(player, other, self.everyone, self.ratio) * scale
            for other, scale in zip(self.players, self.scales, strict=True)
        ]

    @staticmethod
    def rows(face: Face) -> Indexes:
        return (*MEAN_ROWS, *(rule + len(MEAN_ROWS) for rule in face))

    @staticmethod
    def columns(face: Face) -> Indexes:
        return (0, *(rule + 1 for rule in face))

    def shares(self, face: Face) -> list[Vector]:
        """Return each share, as a linear form in the face's columns."""
        return [[ZERO, *(self.scales[j] if i == j else ZERO for j in face)] for i in face]

    def whole(self, face: Face) -> Vector:
        """Return the sum of the shares."""
        return [ZERO, *(self.scales[rule] for rule in face)]

    def lead_over(self, rule: int, face: Face) -> Vector:
        """Return a form with the sign of the residents' payoff minus that of this rule."""
        row = self.matrix[rule + len(MEAN_ROWS)]
        return [row[column] * row[0] for column in self.columns(face)]

    def maximal_minors(self, face: Face) -> list[fmpq_mpoly]:
        """Return those that are not 0 everywhere, smallest first.

        All are 0 at the face's rest points.
        """
        columns = self.columns(face)
        found = (
            self.minors.minor(rows, columns) for rows in combinations(self.rows(face), len(columns))
        )
        return sorted(filter(None, found), key=fmpq_mpoly.total_degree)

    @cached_property
    def most_rules(self) -> int:
        """The most rules whose shares the means can fix. Further columns are too dependent."""
        face = tuple(range(len(self.players)))
        minors = Minors([self.whole(face), *self.matrix], ONE)
        rows = tuple(range(len(minors.matrix)))
        return len(minors.largest_minor(rows, self.columns(face), fmpq_mpoly.is_zero)[0]) - 1


def _in_plane(shares: Shares) -> Shares:
    return Shares(list(map(in_plane, shares.weights)), in_plane(shares.total))


def _cleared(row: Sequence[Quotient]) -> Vector:
    """Return a row times its least common denominator."""
    parts = [Quotient(in_plane(q.numerator), in_plane(q.denominator)).reduced() for q in row]
    common = reduce(lambda a, b: a * (b / a.gcd(b)), (part.denominator for part in parts))
    return [part.numerator * (common / part.denominator) for part in parts]


# A first pass over candidate means in ball arithmetic, to spare most of the exact work.


# This steers only the speed: whatever the balls leave open is decided exactly.
_BITS = 192


class Screen:
    def __init__(self, conditions: RestConditions) -> None:
        self._conditions = conditions
        self._bounds = list(map(coefficients_in_t, conditions.bounds))
        self._scales = list(map(coefficients_in_t, conditions.scales))
        self._matrix = [list(map(coefficients_in_t, row)) for row in conditions.matrix]

    def rules_out(self, face: Face, means: Crossing) -> bool:
        """Return whether it is certain that no rest point of the face has these means."""
        rows, columns = self._conditions.rows(face), self._conditions.columns(face)
        with working_precision(_BITS):
            s, t = means.s.ball(_BITS), means.t.ball(_BITS)
            if any(enclosure(bound, s, t) < 0 for bound in self._bounds):
                return True
            matrix = [[enclosure(self._matrix[i][j], s, t) for j in columns] for i in rows]
            return _forbids(matrix, [enclosure(self._scales[rule], s, t) for rule in face])


def _forbids(matrix: list[list[arb]], scales: Sequence[arb]) -> bool:
    """Return whether the kernel is 0, or a line along which two shares have opposite signs."""
    solved = _gauss_jordan(matrix)
    free = [column for column in range(len(matrix[0])) if column not in solved]
    if len(free) != 1:
        return not free
    vector = {free[0]: arb(1), **{column: -row[free[0]] for column, row in solved.items()}}
    return {sign_of(vector[column] * scale) for column, scale in enumerate(scales, 1)} >= {1, -1}


def _gauss_jordan(rows: list[list[arb]]) -> dict[int, list[arb]]:
    """Return a row with a 1 for each column in which some pivot is certainly not 0."""
    solved: dict[int, list[arb]] = {}
    for column in range(len(rows[0])):
        at = max(range(len(rows)), key=lambda index: rows[index][column].abs_lower())
        if not sign_of(rows[at][column]):
            continue
        pivot = [entry / rows[at][column] for entry in rows[at]]
        rows = [_without(row, pivot, column) for index, row in enumerate(rows) if index != at]
        solved = {key: _without(row, pivot, column) for key, row in solved.items()}
        solved[column] = pivot
    return solved


def _without(row: list[arb], pivot: list[arb], column: int) -> list[arb]:
    return [entry - row[column] * other for entry, other in zip(row, pivot, strict=True)]
