"""A polynomial, written so that a reader sees its sign: 1 + e(1 − 2u) for 1 + e − 2eu.

Such a positive form only adds and multiplies positive numbers and factors that are linear in one
variable, none of which is negative on the box.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import product

from flint import fmpq_mpoly

from exact.algebra.boxes.bernstein import Tensor
from exact.algebra.boxes.intervals import Box, Interval
from exact.algebra.boxes.work import OutOfWorkError, Work
from exact.algebra.numbers.rationals import to_flint
from exact.render.latex.layout import width
from exact.render.latex.polynomials import expanded, power_of

_MOST_TERMS, _WORK = 30, 30_000


def positive_form(
    polynomial: fmpq_mpoly, box: Box, plain: Callable[[fmpq_mpoly], str]
) -> str | None:
    """Return the shortest positive form that a little work finds for an irreducible polynomial.

    `plain` writes a polynomial as a sum. A larger box often gives a form with simpler numbers.
    """
    boxes = dict.fromkeys([*(_widened(box, Fraction(1, n)) for n in (1, 2)), box])
    forms = filter(None, (_shortest(polynomial, each, plain) for each in boxes))
    simple = (form for form in forms if "frac" not in form or _is_linear_in_one(polynomial))
    best = min(simple, key=width, default=None)
    return best if best and width(best) < 10 + 1.5 * width(plain(polynomial)) else None


def _widened(box: Box, upper: Fraction) -> Box:
    """Return the box with the range from 0 to `upper` in place of each side that lies in it."""
    wide = Interval.closed(Fraction(0), upper)
    return tuple(
        wide if all(end is not None and wide.holds(end) for end in side[:2]) else side
        for side in box
    )


def _shortest(polynomial: fmpq_mpoly, box: Box, plain: Callable[[fmpq_mpoly], str]) -> str | None:
    work, known = Work(_WORK), dict[str, str | None]()

    def form_of(factor: fmpq_mpoly) -> str | None:
        if (key := str(factor)) not in known:
            known[key] = min(forms_of(factor), key=width, default=None)
        return known[key]

    def forms_of(factor: fmpq_mpoly) -> Iterator[str]:
        axes = [axis for axis, degree in enumerate(factor.degrees()) if degree > 0]
        is_bounded = all(box[axis][:2] != (None, None) for axis in axes)
        if not is_bounded or min(Tensor(factor, work).coefficients(box)) < 0:
            return
        if _is_linear_in_one(factor):
            yield plain(factor)
            return
        for terms in (each for axis in axes for each in _sums(factor, axis, box)):
            forms = list(filter(None, (_product(term, form_of) for term in terms)))
            if len(forms) == len(terms) and sum(terms) == factor:
                yield " + ".join(forms)

    with suppress(OutOfWorkError):
        return form_of(polynomial) if len(polynomial) <= _MOST_TERMS else None
    return None


def _is_linear_in_one(polynomial: fmpq_mpoly) -> bool:
    """Return whether a polynomial is linear, and has only one variable."""
    return bool(sum(polynomial.degrees()) == 1)


def is_never_zero(polynomial: fmpq_mpoly, box: Box) -> bool:
    """Return whether a polynomial that has a positive form is 0 nowhere on a part of its box.

    A factor of the form can be 0 only at a closed end, so it is enough to look there.
    """
    ends = (
        side.closed_ends if side.closed_ends and degree > 0 else [side.simplest]
        for side, degree in zip(box, polynomial.degrees(), strict=True)
    )
    return all(polynomial(*map(to_flint, point)) != 0 for point in product(*ends))


def _sums(polynomial: fmpq_mpoly, axis: int, box: Box) -> Iterator[list[fmpq_mpoly]]:
    """Yield it as its value at an end plus the rest, and in the Bernstein basis of one side."""
    ends = [to_flint(end) for end in box[axis][:2] if end is not None]
    for end in ends:
        if not (at_end := polynomial.subs({axis: end})).is_zero():
            yield [at_end, polynomial - at_end]
    if ends[1:] and ends[0] != ends[1]:
        x, (lower, upper) = polynomial.context().gen(axis), ends
        degree, rest, terms = int(polynomial.degrees()[axis]), polynomial, []
        for k in range(degree + 1):
            term = rest.subs({axis: lower}) * ((upper - x) / (upper - lower)) ** (degree - k)
            terms.append(term * (x - lower) ** k)
            rest = (rest - term) / (x - lower)
        yield [term for term in terms if not term.is_zero()]


def _product(term: fmpq_mpoly, form_of: Callable[[fmpq_mpoly], str | None]) -> str | None:
    """Return a term as a positive number times the positive forms of its factors."""
    number, factors = term.factor()
    texts = []
    for factor, times in sorted(factors, key=lambda pair: len(pair[0])):
        if not (form := form_of(factor)):
            form, number = form_of(-factor), number * (-1) ** times
        if not form:
            return None
        if number == 1 and len(factors) == 1 == times:
            return form
        texts.append(power_of(f"({form})" if len(factor) > 1 else form, int(times)))
    if number < 0:
        return None
    return " ".join(texts if number == 1 and texts else [expanded(number), *texts])
