"""Solving many equations at once, if they have finitely many complex solutions.

Eliminating one unknown after another multiplies the degrees, mostly by factors that hold no
solution. A Gröbner basis does not. It turns the system into linear algebra in as many dimensions
as there are solutions (Cox, Little and O'Shea, Using Algebraic Geometry, chapter 2).
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from heapq import heappop, heappush
from operator import le
from typing import TypeAlias

from flint import (
    fmpq,
    fmpq_mat,
    fmpq_mpoly,
    fmpq_poly,
    fmpz,
    fmpz_mpoly,
    fmpz_mpoly_ctx,
    fmpz_mpoly_vec,
)

from exact.algebra.boxes.work import Work
from exact.algebra.polynomials import horner
from exact.algebra.quotient import Shares, total

_Monomial: TypeAlias = tuple[int, ...]

# A unit of work is about one product of machine words. A step on a monomial in Python costs more.
_WORK_PER_MONOMIAL = 4000


def groebner_basis(
    equations: Sequence[fmpq_mpoly], names: Sequence[str], work: Work
) -> list[fmpz_mpoly]:
    """Return a minimal Gröbner basis of equations that have no variables but `names`."""
    # The last variable occurs in no equation. It records how a remainder has been scaled.
    ring = fmpz_mpoly_ctx.get((*names, "_scale"), "degrevlex")
    return _completed([_integral(each, ring) for each in equations], work)


def parametrised(basis: Sequence[fmpz_mpoly], work: Work) -> tuple[fmpq_poly, Shares] | None:
    """Return a polynomial with one root for each solution, and the unknowns in terms of that root.

    The answer is None if there are infinitely many complex solutions.
    """
    ring = basis[0].context()
    if basis[0].is_constant():
        return fmpq_poly(1), Shares([], 1)
    leading = list(map(_leading, basis))
    if not all(any(sum(m) == m[axis] for m in leading) for axis in range(ring.nvars() - 1)):
        return None
    matrices, weight = _multiplications(basis, work), 2
    while not (found := _in_one_root(matrices, weight, work)):
        if weight == 3:  # A multiple solution defeats every weight. Otherwise finitely many fail.
            basis = _completed([*basis, *_without_repeats(matrices, ring, work)], work)
            matrices = _multiplications(basis, work)
        weight += 1
    return found


def _completed(polynomials: Sequence[fmpz_mpoly], work: Work) -> list[fmpz_mpoly]:
    """Return a Gröbner basis by Buchberger's algorithm, taking the lowest pairs first.

    FLINT's own routine cannot be stopped after a given amount of work.
    """
    found: list[fmpz_mpoly] = []
    leading: list[_Monomial] = []
    basis: list[fmpz_mpoly] = []
    pairs: list[tuple[int, _Monomial, int, int]] = []
    done: set[tuple[int, int]] = set()

    def include(polynomial: fmpz_mpoly) -> None:
        if not (new := _remainder(polynomial, basis, work)):
            return
        top = _leading(new)
        work.spend(_WORK_PER_MONOMIAL * len(found))
        for index, other in enumerate(leading):
            multiple = tuple(map(max, top, other))
            if sum(multiple) == sum(top) + sum(other):  # The pair is coprime, and reduces to 0.
                done.add((index, len(found)))
            else:
                heappush(
                    pairs, (sum(multiple), tuple(-n for n in multiple[::-1]), index, len(found))
                )
        found.append(new)
        leading.append(top)
        basis[:] = _extended(basis, new, work)

    for polynomial in polynomials:
        include(polynomial)
    while pairs:
        *_, i, j = heappop(pairs)
        work.spend(_WORK_PER_MONOMIAL * len(found))
        multiple = tuple(map(max, leading[i], leading[j]))
        between = (k for k, middle in enumerate(leading) if _divides(middle, multiple))
        # A pair reduces to 0 if it follows from two pairs that are done.
        if not any({(min(n, k), max(n, k)) for n in (i, j)} <= done for k in between):
            include(found[i].spoly(found[j]))  # type: ignore[attr-defined]
        done.add((i, j))
    return basis


def _extended(basis: Sequence[fmpz_mpoly], new: fmpz_mpoly, work: Work) -> list[fmpz_mpoly]:
    """Return the basis with a new member. Reducing the others keeps their coefficients short."""
    top = _leading(new)
    members = [new, *(each for each in basis if not _divides(top, _leading(each)))]
    for at, each in enumerate(members):
        if at and each[top]:
            members[at] = _remainder(each, members[:at] + members[at + 1 :], work)
    return members


def _remainder(polynomial: fmpz_mpoly, basis: Sequence[fmpz_mpoly], work: Work) -> fmpz_mpoly:
    """Return the remainder on division by the basis, up to a constant factor."""
    terms = len(polynomial) + sum(map(len, basis))
    bits = max(each.leading_coefficient().bit_length() for each in (polynomial, *basis))
    work.spend(_WORK_PER_MONOMIAL * len(basis) + terms * (len(polynomial) + 20) * (1 + bits // 64))
    divisors = fmpz_mpoly_vec(basis, polynomial.context())
    remainder: fmpz_mpoly = polynomial.reduction_primitive_part(divisors)  # type: ignore[attr-defined]
    return remainder


def _multiplications(basis: Sequence[fmpz_mpoly], work: Work) -> list[fmpq_mat]:
    """Return, for each unknown, the matrix of multiplying a remainder by it.

    A remainder is a row with an entry for each monomial that the basis cannot reduce, 1 first.
    """
    ring, leading = basis[0].context(), list(map(_leading, basis))
    *unknowns, scale = ring.gens()
    monomials = [ring.constant(1)]
    for monomial in monomials:
        work.spend(_WORK_PER_MONOMIAL * len(unknowns) * (len(monomials) + len(basis)))
        for higher in (monomial * unknown for unknown in unknowns):
            if higher not in monomials and not any(_divides(m, _leading(higher)) for m in leading):
                monomials.append(higher)
    places, of_scale = list(map(_leading, monomials)), _leading(scale)

    def row(monomial: fmpz_mpoly) -> list[fmpq]:
        work.spend(_WORK_PER_MONOMIAL * len(places))
        remainder = _remainder(monomial + scale, basis, work)
        return [fmpq(remainder[place], remainder[of_scale]) for place in places]

    return [fmpq_mat([row(each * unknown) for each in monomials]) for unknown in unknowns]


def _without_repeats(
    matrices: Sequence[fmpq_mat], ring: fmpz_mpoly_ctx, work: Work
) -> Iterator[fmpz_mpoly]:
    """Yield equations that keep every solution and make each one simple (Seidenberg's lemma)."""
    for matrix, unknown in zip(matrices, ring.gens(), strict=False):
        polynomial = _characteristic(matrix, work)
        yield horner(
            (polynomial / polynomial.gcd(polynomial.derivative())).numer().coeffs(), unknown
        )


def _in_one_root(
    matrices: Sequence[fmpq_mat], weight: int, work: Work
) -> tuple[fmpq_poly, Shares] | None:
    """Return the solutions in terms of a weighted sum t of the unknowns, unless two share their t.

    For a linear form L on remainders, the sum over k of L(v·t^k) / T^(k + 1) has a simple pole at
    each solution's t. Its residue is the value of v there, times a number that is the same for
    every v (Rouillier's rational univariate representation).
    """
    size = matrices[0].nrows()
    t = total(matrix * weight**power for power, matrix in enumerate(matrices))
    polynomial = _characteristic(t, work)
    if polynomial.gcd(polynomial.derivative()).degree() > 0:
        return None
    one = [1] + [0] * (size - 1)
    remainders = fmpq_mat([one, *(matrix.tolist()[0] for matrix in matrices)])
    form, moments = fmpq_mat([[weight**power] for power in range(size)]), []
    for _ in range(size):
        moments.append((remainders * form).entries())
        form = t * form
    common, *residues = (
        (polynomial * fmpq_poly(list(series))).right_shift(size)
        for series in zip(*reversed(moments), strict=True)
    )
    return (polynomial, Shares(residues, common)) if polynomial.gcd(common).is_one() else None


def _characteristic(matrix: fmpq_mat, work: Work) -> fmpq_poly:
    bits = max(entry.height_bits() for entry in matrix.entries())
    work.spend(matrix.nrows() ** 4 * (1 + bits // 64) ** 2)
    return matrix.charpoly()


def _integral(polynomial: fmpq_mpoly, ring: fmpz_mpoly_ctx) -> fmpz_mpoly:
    """Return a multiple with whole coefficients, in a ring with some of the same variables."""
    scale = reduce(fmpz.lcm, (coefficient.q for coefficient in polynomial.coeffs()))
    axes = list(map(polynomial.context().variable_to_index, ring.names()[:-1]))
    return ring.from_dict(
        {(*(powers[axis] for axis in axes), 0): (c * scale).p for powers, c in polynomial.terms()}
    )


def _leading(polynomial: fmpz_mpoly) -> _Monomial:
    return tuple(map(int, polynomial.monomial(0)))


def _divides(divisor: _Monomial, monomial: _Monomial) -> bool:
    return all(map(le, divisor, monomial))
