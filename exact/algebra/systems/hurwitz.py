"""Whether a matrix's eigenvalues lie in the left half-plane, from exact signs.

By Routh and Hurwitz, every real part is negative just if the characteristic polynomial's
coefficients and its Hurwitz minors are all positive. Those are continuous, so where no real part
is positive, none of them is negative. They are called the Hurwitz functions here.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TypeAlias

from flint import arb, arb_mat, fmpq, fmpq_mpoly, fmpq_poly, fmpz

from exact.algebra.numbers.roots import Root, evaluate, sign_of, working_precision
from exact.algebra.quotient import Element, Quotient, dot
from exact.algebra.ranges import ExactPoint, sign_at
from exact.algebra.systems.elimination import FEW_UNKNOWNS
from exact.algebra.systems.minors import Minors
from exact.errors import InputError

Matrix: TypeAlias = Sequence[Sequence[Quotient]]
_Rows: TypeAlias = Sequence[Sequence[Element]]
_Dot: TypeAlias = Callable[[Sequence[Element], Sequence[Element]], Element]

MAX_PRODUCTS = 50_000_000
# Calling FLINT costs about as much time as this many products of terms.
_PRODUCTS_PER_CALL = 150
# These steer only the speed: whatever the balls leave open is decided exactly.
_BALL_BITS = (128, 1024, 8192)


def has_stable_spectrum(matrix: Matrix, point: ExactPoint) -> bool | None:
    """Return True if every real part is negative, False if one is positive, or None if in doubt."""
    blocks = [matrix] if len(matrix) <= FEW_UNKNOWNS else _diagonal_blocks(matrix)
    return stability_from_signs(sign for block in blocks for sign in _signs(block, point))


def encloses_stable_spectrum(matrix: arb_mat) -> bool | None:
    """Return what `has_stable_spectrum` does for all matrices in these balls, or else None."""
    return stability_from_signs(_ball_signs(matrix))


def hurwitz_functions(matrix: Matrix) -> list[Quotient]:
    """Return the coefficients and minors that are all positive just if the spectrum is stable."""
    return list(_exact_functions(matrix, range(_function_count(len(matrix)))))


def determinant(matrix: Matrix) -> Quotient:
    """Return the determinant in lowest terms."""
    rows, scale = [], 1
    for row in matrix:
        denominator = _common_denominator(row)
        rows.append([_numerator_over(denominator, entry) for entry in row])
        scale *= denominator
    return Quotient(_determinant(rows, _dot_for(matrix)), scale).reduced()


def stability_from_signs(signs: Iterable[int]) -> bool | None:
    """Return what `has_stable_spectrum` does, given the signs of the Hurwitz functions."""
    is_decided = True
    for sign in signs:
        if sign < 0:
            return False
        is_decided = is_decided and sign > 0
    return True if is_decided else None


def _signs(matrix: Matrix, point: ExactPoint) -> Iterator[int]:
    """Yield the exact sign of each Hurwitz function, starting with those that balls show."""
    signs = [0] * _function_count(len(matrix))
    if isinstance(point, Root) and len(matrix) > 2:
        for bits in _BALL_BITS:
            with working_precision(bits):
                at = partial(_ball, point.ball(bits))
                signs = _ball_signs(arb_mat([list(map(at, row)) for row in matrix]))
            if stability_from_signs(signs) is not None:
                break
    yield from filter(None, signs)
    if open_indexes := [index for index, sign in enumerate(signs) if not sign]:
        yield from (sign_at(point, each) for each in _exact_functions(matrix, open_indexes))


def _ball(argument: arb, function: Quotient) -> arb:
    top, bottom = fmpq_poly(function.numerator), fmpq_poly(function.denominator)
    return evaluate(top, argument) / evaluate(bottom, argument)


def _ball_signs(matrix: arb_mat) -> list[int]:
    """Return the sign of each Hurwitz function, with 0 for one that the balls do not show."""
    size = matrix.nrows()
    if not size or not all(entry.is_finite() for entry in matrix.entries()):
        return [0] * _function_count(size)
    coefficients = matrix.charpoly().coeffs()[::-1]
    minors = (arb_mat(_hurwitz_matrix(coefficients, order)).det() for order in range(2, size))
    return list(map(sign_of, [*coefficients[1:], *minors]))


def _function_count(size: int) -> int:
    # The first minor is a coefficient, and the last is the one before it times a coefficient.
    return size + max(size - 2, 0)


def _exact_functions(matrix: Matrix, indexes: Iterable[int]) -> Iterator[Quotient]:
    """Yield some of the Hurwitz functions. The coefficients are numbered before the minors."""
    size, multiply = len(matrix), _dot_for(matrix)
    scale = _common_denominator(entry for row in matrix for entry in row)
    rows = [[_numerator_over(scale, entry) for entry in row] for row in matrix]
    coefficients = _characteristic(rows, multiply)
    for index in indexes:
        if index < size:
            top, degree = coefficients[index + 1], index + 1
        else:
            order = index - size + 2
            top = _determinant(_hurwitz_matrix(coefficients, order), multiply)
            degree = order * (order + 1) // 2
        bottom = 1
        for _ in range(degree):  # The function has this degree in the matrix's entries.
            bottom = multiply([bottom], [scale])
        yield Quotient(top, bottom).reduced()


def _hurwitz_matrix(coefficients: Sequence[Element], order: int) -> list[list[Element]]:
    by_index, span = dict(enumerate(coefficients)), range(order)
    return [[by_index.get(2 * column + 1 - row, 0) for column in span] for row in span]


def _characteristic(rows: _Rows, multiply: _Dot) -> list[Element]:
    """Return the coefficients of det(λ − matrix), highest first, by Berkowitz's method.

    It never divides. Each step borders the matrix so far with one more row and column.
    """
    coefficients: list[Element] = [1]
    for size, row in enumerate(rows):
        column, factors = [above[size] for above in rows[:size]], [1, -row[size]]
        for power in range(size):
            if power:
                column = [multiply(above[:size], column) for above in rows[:size]]
            factors.append(-multiply(row[:size], column))
        coefficients.append(0)
        coefficients = [multiply(factors[n::-1], coefficients[: n + 1]) for n in range(size + 2)]
    return coefficients


def _determinant(rows: _Rows, multiply: _Dot) -> Element:
    if multiply is dot:  # The matrix is small, and expanding it takes the fewest products.
        indexes = tuple(range(len(rows)))
        return Minors(rows, 1).minor(indexes, indexes)
    return _characteristic(rows, multiply)[-1] * (-1) ** len(rows)


def _diagonal_blocks(matrix: Matrix) -> Iterator[Matrix]:
    """Yield the blocks that remain on the diagonal when the matrix is ordered to be triangular."""
    span = range(len(matrix))
    reached = [{i} | {j for j in span if matrix[i][j].numerator != 0} for i in span]
    for middle in span:
        for targets in reached:
            if middle in targets:
                targets |= reached[middle]
    for block in dict.fromkeys(tuple(j for j in span if reached[j] == reached[i]) for i in span):
        yield [[matrix[i][j] for j in block] for i in block]


def _common_denominator(entries: Iterable[Quotient]) -> Element:
    common: Element = fmpq(1)
    for entry in entries:
        bottom = entry.denominator
        if not isinstance(bottom, int | fmpz | fmpq):
            common = common * (bottom / bottom.gcd(bottom * 0 + common))
    return common


def _numerator_over(denominator: Element, entry: Quotient) -> Element:
    return entry.numerator * (denominator / entry.denominator)


def _dot_for(matrix: Matrix) -> _Dot:
    """Return a dot product, which for a large matrix counts its work and refuses too much."""
    spent = 0

    def counted(left: Sequence[Element], right: Sequence[Element]) -> Element:
        nonlocal spent
        pairs = [(a, b) for a, b in zip(left, right, strict=True) if a and b]
        spent += sum(_PRODUCTS_PER_CALL + _length(a) * _length(b) for a, b in pairs)
        if spent > MAX_PRODUCTS:
            raise InputError(
                f"the Jacobian of {len(matrix)} unknowns needs work past the limit of "
                f"{MAX_PRODUCTS:,} products; give numbers, or shorter ones, for the parameters"
            )
        return sum(a * b for a, b in pairs)

    return dot if len(matrix) <= FEW_UNKNOWNS else counted


def _length(value: Element) -> int:
    """Return the number of terms, where one with a long coefficient counts as several."""
    if isinstance(value, fmpq_mpoly | fmpq_poly):
        return len(value) * _length(value.leading_coefficient()) * 2
    return 1 + int(fmpq(value).height_bits()) // 512
