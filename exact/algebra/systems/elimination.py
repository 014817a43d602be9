"""Operations on a polynomial with respect to one of its variables.

Those whose result can be far larger than their arguments first bound its size, and refuse at
once if it would take minutes.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import starmap
from math import comb, prod
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_poly
from flint.utils.flint_exceptions import DomainError

from exact.algebra.polynomials import horner, univariate
from exact.algebra.quotient import Element, Quotient, Shares, total
from exact.errors import InputError

MAX_BITS = 10_000_000
# The work on a system with more unknowns than this has further limits, since it can grow
# exponentially with their number.
FEW_UNKNOWNS = 6
# A term costs about as much time as this many bits of a coefficient.
_BITS_PER_TERM = 500
# A total degree that needs no closer look.
_SURELY_SMALL = 10


def degree(polynomial: fmpq_mpoly, name: str) -> int:
    """Return the degree in one variable, which is -1 for the zero polynomial."""
    return int(polynomial.degrees()[polynomial.context().variable_to_index(name)])


def variable(like: fmpq_mpoly, name: str) -> fmpq_mpoly:
    """Return a variable of the ring that a polynomial is in."""
    ring = like.context()
    return ring.gen(ring.variable_to_index(name))


def coefficients(polynomial: fmpq_mpoly, name: str) -> list[fmpq_mpoly]:
    """Return the coefficient of each power of a variable, constant term first."""
    found, divisor = [], variable(polynomial, name)
    while not polynomial.is_zero():
        polynomial, constant = divmod(polynomial, divisor)
        found.append(constant)
    return found


def divides(divisor: fmpq_mpoly, polynomial: fmpq_mpoly) -> bool:
    """Return whether one polynomial divides another.

    An exact division gives up at once where a remainder would swell.
    """
    try:
        polynomial / divisor
    except DomainError:
        return False
    return True


def on_line(polynomial: fmpq_mpoly, values: Mapping[Any, fmpq]) -> fmpq_poly:
    """Return the polynomial in the one variable that is left when the others have these values."""
    return univariate(polynomial.subs(values) if values else polynomial)


def value_over(polynomial: Element, values: Shares) -> Quotient:
    """Return the value where each variable of the ring is a weight over the common total."""
    if not isinstance(polynomial, fmpq_mpoly):
        return Quotient(polynomial)
    highest, bases = max(_total(polynomial), 0), [*values.weights, values.total]

    def term(powers: Sequence[int], factor: fmpq) -> Element:
        exponents = zip(bases, (*powers, highest - sum(powers)), strict=True)
        return prod((base ** int(n) for base, n in exponents if n), start=factor)

    return Quotient(total(starmap(term, polynomial.terms())), values.total**highest)


def substituted(function: Quotient, name: str, value: Quotient) -> Quotient:
    """Return a function with a value in place of a variable.

    It holds wherever the value's denominator is not 0.
    """
    top, bottom = function.numerator, function.denominator
    power = max(degree(top, name), degree(bottom, name))
    if power < 1:
        return function
    _check_size((top, bottom), 1, (value.numerator, value.denominator), power, name)
    if value.denominator.is_one():
        ring = top.context()
        images = [
            value.numerator if each == name else ring.gen(i) for i, each in enumerate(ring.names())
        ]
        return Quotient(top.compose(*images), bottom.compose(*images))
    scales = [value.denominator ** (power - n) for n in range(power + 1)]
    return Quotient(
        *(
            horner(list(map(fmpq_mpoly.__mul__, coefficients(part, name), scales)), value.numerator)
            + top.context().constant(0)
            for part in (top, bottom)
        )
    )


def pseudo_remainder(top: fmpq_mpoly, bottom: fmpq_mpoly, name: str) -> fmpq_mpoly:
    """Return the remainder in one variable, times a power of the divisor's leading coefficient."""
    least, leading = degree(bottom, name), coefficients(bottom, name)[-1]
    _check_size([top], 1, [bottom], degree(top, name) - least + 1, name)
    while (excess := degree(top, name) - least) >= 0:
        highest = top // variable(top, name) ** (least + excess)
        top = top * leading - bottom * highest * variable(top, name) ** excess
    return top


def resultant(first: fmpq_mpoly, second: fmpq_mpoly, name: str) -> fmpq_mpoly:
    """Return a polynomial without this variable, which vanishes wherever both do."""
    _check_size([first], degree(second, name), [second], degree(first, name), name)
    return first.resultant(second, name)


def _check_size(
    first: Sequence[fmpq_mpoly], times: int, second: Sequence[fmpq_mpoly], again: int, name: str
) -> None:
    """Refuse a result that would be too large.

    It is a sum of products of so many coefficients of each kind, in this variable.
    """
    highest = times * max(map(_total, first)) + again * max(map(_total, second))
    if highest <= _SURELY_SMALL:
        return
    groups = [(each, times) for each in first], [(each, again) for each in second]

    def bound(measure: Callable[[fmpq_mpoly], int]) -> int:
        return sum(max(0, *(count * measure(each) for each, count in group)) for group in groups)

    ring = first[0].context()
    degrees = [bound(partial(degree, name=each)) for each in ring.names() if each != name]
    terms = min(prod(n + 1 for n in degrees), comb(highest + sum(map(bool, degrees)), highest))
    if terms * (bound(_height) + _BITS_PER_TERM) > MAX_BITS:
        raise too_large()


def size(polynomial: fmpq_mpoly) -> int:
    """Return an estimate of the bits that a polynomial takes."""
    is_small = polynomial.total_degree() <= _SURELY_SMALL
    return len(polynomial) * (_BITS_PER_TERM + (0 if is_small else _height(polynomial)))


def too_large() -> InputError:
    """Return the error for an elimination whose polynomials pass the limit."""
    return InputError(
        f"eliminating the unknowns needs polynomials past the limit of {MAX_BITS:,} bits; "
        "give numbers, or shorter ones, for the parameters, or lower the equations' degrees"
    )


def too_much_work() -> InputError:
    """Return the error for a system whose solutions would take too many steps to find."""
    return InputError(
        "finding every equilibrium needs more steps than the limit on work allows; "
        "use a symmetry to leave fewer unknowns, or lower the equations' degrees"
    )


def _height(polynomial: fmpq_mpoly) -> int:
    """Return about the bits of the largest coefficient, plus those of the number of terms."""
    most = max((each.height_bits() for each in polynomial.coeffs()), default=0)
    return int(most) + len(polynomial).bit_length()


def _total(polynomial: fmpq_mpoly) -> int:
    return int(polynomial.total_degree())
