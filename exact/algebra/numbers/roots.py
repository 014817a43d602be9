"""Real roots of integer polynomials: isolation, refinement, and signs at a root.

Isolation bisects under Descartes' rule of signs (Collins and Akritas, 1976). FLINT only
isolates all complex roots at once, and most of our polynomials have no root in the one short
interval that matters, which Descartes' rule shows in a single step. Refinement starts with a guess,
which a change of sign must confirm. It goes on by Moore's interval Newton method in ball
arithmetic, with bisection wherever that stalls.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from functools import cmp_to_key
from itertools import pairwise

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from exact.algebra.quotient import Element

# The precision of ball arithmetic.
#
# FLINT has one precision for the whole process. Every computation with balls runs inside
# `working_precision`, so that it neither depends on the caller's setting nor changes it.


# Without it, one thread would save, and later put back, the precision that another had set.
_TURN = threading.RLock()

if hasattr(os, "register_at_fork"):  # A child must not inherit another thread's turn.
    os.register_at_fork(
        before=_TURN.acquire, after_in_parent=_TURN.release, after_in_child=_TURN.release
    )


class working_precision:  # noqa: N801 (A class, because `contextmanager` costs three times as much.)
    """A block that computes with balls of this many bits. Threads take turns in such blocks."""

    __slots__ = ("_bits", "_found")

    def __init__(self, bits: int) -> None:
        self._bits = bits

    def __enter__(self) -> None:
        _TURN.acquire()
        self._found = ctx.prec
        try:
            ctx.prec = self._bits
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *_exception: object) -> None:
        try:
            ctx.prec = self._found
        finally:
            _TURN.release()


# Real roots of integer polynomials: isolation, refinement, and signs at a root.


FIRST_PRECISION = 64
_GUESSED_BITS, _GUESSING_STEPS = 192, 24
_SHIFT_BY_ONE = fmpz_poly([1, 1])
UNIT_INTERVAL = (fmpq(0), fmpq(1))


def precisions() -> Iterator[int]:
    """Yield working precisions in bits, doubling for as long as the caller needs."""
    bits = FIRST_PRECISION
    while True:
        yield bits
        bits *= 2


def sign_of(value: int | fmpz | fmpq | arb) -> int:
    """Return the sign. A ball that contains zero gives 0, which then means "not known"."""
    return 1 if value > 0 else -1 if value < 0 else 0


def ball_ends(ball: arb) -> tuple[fmpq, fmpq]:
    """Return the lower and the upper end of a finite ball."""
    middle, radius = ball.mid().fmpq(), ball.rad().fmpq()
    return middle - radius, middle + radius


def evaluate(polynomial: fmpq_poly, ball: arb) -> arb:
    """Return a ball around the values that a polynomial takes on a ball."""
    return arb(polynomial.numer()(ball)) / polynomial.denom()


def root_count_bound(polynomial: fmpz_poly, lower: fmpq, upper: fmpq) -> int:
    """Return an upper bound on the number of roots in a closed interval.

    A bound of 0 or 1 is exact.
    """
    if lower == upper:
        return int(polynomial(lower) == 0)
    on_unit = fmpq_poly(polynomial)(fmpq_poly([lower, upper - lower])).numer()
    coefficients = fmpz_poly(on_unit.coeffs()[::-1])(_SHIFT_BY_ONE).coeffs()
    signs = [coefficient > 0 for coefficient in coefficients if coefficient]
    at_ends = (on_unit[0] == 0) + (coefficients[0] == 0)
    return sum(a != b for a, b in pairwise(signs)) + at_ends


class Root:
    """The only root of an irreducible polynomial in a closed interval, which narrows on demand."""

    __slots__ = ("_ball", "_ball_bits", "_falls", "lower", "modulus", "polynomial", "upper")

    def __init__(self, polynomial: fmpz_poly, lower: fmpq, upper: fmpq) -> None:
        if polynomial.degree() == 1:
            lower = upper = fmpq(-polynomial[0], polynomial[1])
        self.polynomial = polynomial
        self.modulus = fmpq_poly(polynomial)
        self.lower, self.upper = lower, upper
        self._ball, self._ball_bits = arb(), 0
        self._falls: bool | None = None  # Whether the polynomial is positive just below the root.

    @classmethod
    def of_rational(cls, value: fmpq) -> Root:
        """Return a rational as the root of a linear polynomial."""
        return cls(fmpz_poly([-value.p, value.q]), value, value)

    @classmethod
    def identify(cls, multiple: fmpz_poly, enclose: Callable[[int], arb]) -> Root:
        """Return the root of `multiple` on which the balls `enclose(bits)` close in."""
        factors = _factors(multiple)
        for bits in precisions():
            with working_precision(bits + FIRST_PRECISION):
                ball = enclose(bits)
            if ball.is_finite():
                ends = ball_ends(ball)
                counts = [root_count_bound(factor, *ends) for factor in factors]
                if sum(counts) <= 1:
                    break
        return cls(factors[counts.index(1)], *ends)

    @property
    def is_rational(self) -> bool:
        return self.polynomial.degree() == 1

    def ball(self, bits: int) -> arb:
        """Return a ball around the root, of radius about 2 ** -bits or less."""
        if bits > self._ball_bits:
            with working_precision(bits + FIRST_PRECISION):
                if not self.is_rational and self._known_bits() < FIRST_PRECISION:
                    self._leap(min(bits, _GUESSED_BITS))
                while not self.is_rational and (known := self._known_bits()) < bits:
                    self._narrow(max(min(2 * known, bits), 0) + FIRST_PRECISION)
                self._ball, self._ball_bits = arb(self.lower).union(arb(self.upper)), bits
        return self._ball

    def sign(self, polynomial: Element) -> int:
        """Return the exact sign of a polynomial at this root."""
        if isinstance(polynomial, int):
            return sign_of(polynomial)
        integral = fmpq_poly(polynomial).numer()
        if integral.degree() < 1:
            return sign_of(integral[0])
        if self.is_rational:
            return sign_of(integral(self.lower))
        bits = FIRST_PRECISION
        with working_precision(bits):
            sign = sign_of(integral(self.ball(bits)))
        # A gcd, unlike a remainder, does not swell the coefficients.
        if not sign and integral.gcd(self.polynomial).degree() > 0:
            return 0
        while not sign:  # The value is not zero, so some precision shows its sign.
            bits *= 2
            with working_precision(bits):
                sign = sign_of(integral(self.ball(bits)))
        return sign

    def compare(self, other: Root) -> int:
        """Return the sign of self − other. Unequal roots are left with disjoint intervals."""
        if self is other:
            return 0
        if self.polynomial == other.polynomial:
            lower, upper = max(self.lower, other.lower), min(self.upper, other.upper)
            if lower <= upper and self.polynomial(lower) * self.polynomial(upper) <= 0:
                return 0
        while self.upper >= other.lower and other.upper >= self.lower:
            wider = max(self, other, key=lambda root: root.upper - root.lower)
            known = wider._known_bits()
            if known < FIRST_PRECISION:
                wider.bisect()  # This keeps the ends short, and most roots soon part.
            else:
                wider._narrow(2 * known)
        return -1 if self.upper < other.lower else 1

    def moved(self, shift: fmpq, scale: fmpq) -> Root:
        """Return shift + scale · this root, without factoring. `scale` must not be zero."""
        polynomial = self.modulus(fmpq_poly([-shift, 1]) / scale)
        monic = polynomial / polynomial.leading_coefficient()
        return Root(monic.numer(), *sorted(shift + scale * end for end in (self.lower, self.upper)))

    def bisect(self) -> None:
        """Halve the interval around the root."""
        middle = (self.lower + self.upper) / 2
        if self._falls is None:
            self._falls = self.polynomial(self.lower) > 0
        if (self.polynomial(middle) > 0) == self._falls:
            self.lower = max(self.lower, middle)  # Another thread may have got further.
        else:
            self.upper = min(self.upper, middle)

    def _known_bits(self) -> int:
        width = self.upper - self.lower
        return width.q.bit_length() - width.p.bit_length()

    def _leap(self, bits: int) -> None:
        """Narrow to this many bits at once, if a guess turns out to be right."""
        with working_precision(bits + FIRST_PRECISION + self.polynomial.height_bits()):
            function, scale = arb_poly(self.polynomial), fmpz(4) << bits
            guess = _guess(function, arb(self.lower), arb(self.upper), bits)
            centre = (guess.fmpq() * scale).floor()
            lower = max(self.lower, fmpq(centre - 1, scale))
            upper = min(self.upper, fmpq(centre + 1, scale))
            if lower < upper and function(arb(lower)) * function(arb(upper)) < 0:
                self.lower, self.upper = lower, upper

    def _narrow(self, bits: int) -> None:
        with working_precision(bits + self.polynomial.height_bits()):
            around = arb(self.lower).union(arb(self.upper))
            middle = around.mid()
            newton = middle - self.polynomial(middle) / self.polynomial.derivative()(around)
            if newton.is_finite() and 4 * newton.rad() < around.rad():
                lower, upper = ball_ends(newton)
                self.lower, self.upper = max(lower, self.lower), min(upper, self.upper)
                return
        for _ in range(4):
            self.bisect()


def root_bounds(polynomial: fmpz_poly) -> tuple[fmpq, fmpq]:
    """Return an interval that holds every real root, by Fujiwara's bound.

    Cauchy's is as long as the coefficients, and each of its bits would cost a bisection.
    """
    bits = [int(abs(each).bit_length()) for each in reversed(polynomial.coeffs())]
    exponents = ((size - bits[0]) // k + 1 for k, size in enumerate(bits[1:], 1))
    bound = fmpq(2) ** (1 + max([0, *exponents]))
    return -bound, bound


def real_roots(polynomial: fmpq_poly, within: tuple[fmpq, fmpq] | None = None) -> list[Root]:
    """Return the distinct roots of a non-zero polynomial, rising, with disjoint intervals.

    `within` is a closed interval to search instead of the whole line.
    """
    integral = polynomial.numer()
    within = within or root_bounds(integral)
    if integral.degree() < 1 or (count := root_count_bound(integral, *within)) == 0:
        return []
    factors = _factors(integral)
    if count == 1 and len(factors) == 1:
        return [Root(factors[0], *within)]
    return in_order([root for factor in factors for root in _isolate(factor, *within)])


class RelatedRoots:
    """A store of roots in [0, 1], which isolates each factor of related polynomials only once."""

    def __init__(self) -> None:
        self._known: list[tuple[fmpz_poly, list[Root]]] = []

    def of(self, polynomial: fmpq_poly, within: tuple[fmpq, fmpq]) -> list[Root]:
        """Return every root in this closed interval, rising, and perhaps others."""
        rest, found = polynomial.numer(), []
        for factor, roots in self._known:
            degree = rest.degree()
            while rest.degree() > 0 and not (parts := divmod(rest, factor))[1]:
                rest = parts[0]
            if rest.degree() < degree:
                found += roots
        if rest.degree() > 0 and root_count_bound(rest, *within):
            for factor in _factors(rest):
                self._known.append((factor, roots := list(_isolate(factor, *UNIT_INTERVAL))))
                found += roots
        return in_order(found)


def in_order(roots: list[Root]) -> list[Root]:
    """Return the roots sorted and without repeats, with disjoint intervals."""
    distinct: list[Root] = []
    for root in sorted(roots, key=cmp_to_key(Root.compare)):
        if not distinct or distinct[-1].compare(root):
            distinct.append(root)
    return distinct


def cut_at(start: Root, stop: Root, roots: Iterable[Root]) -> list[tuple[Root, Root]]:
    """Return the open intervals, rising, into which some roots cut the one from start to stop.

    A polynomial with no other roots there has one sign on each, so one sample decides it.
    """
    inside = [root for root in roots if start.compare(root) < 0 < stop.compare(root)]
    return list(pairwise([start, *in_order(inside), stop]))


def rational_between(below: Root, above: Root) -> fmpq:
    """Return a short rational strictly between two roots, the first of which is the smaller."""
    below.compare(above)
    scale = 1
    while (candidate := fmpq((below.upper * scale).floor() + 1, scale)) >= above.lower:
        scale *= 4 if scale.bit_length() < FIRST_PRECISION else scale
    return candidate


def _guess(function: arb_poly, lower: arb, upper: arb, bits: int) -> arb:
    """Return an unproved estimate of a root, by Newton's method between ends of opposite sign."""
    slope, rises = function.derivative(), function(lower) < 0
    last_step = arb((1, -bits // 2 - 16))  # Each step about doubles the right digits.
    guess = ((lower + upper) / 2).mid()
    for _ in range(_GUESSING_STEPS):
        value = function(guess)
        lower, upper = (guess, upper) if (value < 0) == rises else (lower, guess)
        step = value / slope(guess)
        guess = (guess - step).mid()
        if abs(step) < last_step:
            break
        if not lower < guess < upper:
            guess = ((lower + upper) / 2).mid()
    return guess


def _factors(polynomial: fmpz_poly) -> list[fmpz_poly]:
    return [factor for factor, _ in polynomial.factor()[1]]


def _isolate(irreducible: fmpz_poly, lower: fmpq, upper: fmpq) -> Iterator[Root]:
    pending = [(lower, upper)]
    while pending:
        lower, upper = pending.pop()
        count = root_count_bound(irreducible, lower, upper)
        if count == 1:
            yield Root(irreducible, lower, upper)
        elif count > 1:
            middle = (lower + upper) / 2
            pending += [(middle, upper), (lower, middle)]
