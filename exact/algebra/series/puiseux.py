"""The real branches t(s) of a plane curve as s falls to 0, by the Newton–Puiseux method.

Newton polygons give each branch's first terms, until what is left of it is a simple root (Walker,
Algebraic Curves, chapter IV). The implicit function theorem then certifies that exactly one real
branch starts that way, and Newton's iteration gives as many more terms as are asked for.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import groupby
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from exact.algebra.numbers.fields import adjoin_real_roots, inverse
from exact.algebra.numbers.number import Algebraic, value_at
from exact.algebra.numbers.roots import Root
from exact.algebra.polynomials import (
    PLANE,
    coefficients_in_t,
    horner,
    in_plane,
    in_s,
    irreducible_factors,
    univariate,
)
from exact.algebra.quotient import Element, Quotient
from exact.display import Result

# Truncated power series whose coefficients are algebraic numbers or functions on a curve.
#
# A series is a polynomial in e, s and t. The powers of e from `order` on are unknown, and s and t
# obey one polynomial relation. With a minimal polynomial in s as the relation the coefficients lie
# in a number field; with a plane curve they are polynomial functions on that curve.


SPACE = fmpq_mpoly_ctx.get(("e", "s", "t"))
E = SPACE.gen(0)
_MANY_TERMS = 100


def in_space(value: Element) -> fmpq_mpoly:
    """Return a constant, or a polynomial in some of e, s and t, as a polynomial in all three."""
    if isinstance(value, fmpq_mpoly):
        return value.project_to_context(SPACE)
    return SPACE.constant(value)


class SeriesRing:
    """The series that are known below e ** order."""

    def __init__(self, relation: fmpq_mpoly, order: int) -> None:
        self.order = order
        self._relation, self._unknown = in_space(relation), E**order

    def __call__(self, value: Element) -> TruncatedSeries:
        return self.reduce(in_space(value.known if isinstance(value, TruncatedSeries) else value))

    def reduce(self, polynomial: fmpq_mpoly) -> TruncatedSeries:
        """Return a polynomial as a series, cut off and reduced by the relation."""
        return TruncatedSeries(self, polynomial % self._unknown % self._relation)

    def product(self, first: fmpq_mpoly, second: fmpq_mpoly) -> TruncatedSeries:
        """Return the product of two polynomials as a series."""
        if min(len(first), len(second)) < _MANY_TERMS or first.degrees()[2] or second.degrees()[2]:
            return self.reduce(first * second)
        # Kronecker's substitution: in one variable, FLINT multiplies by fast Fourier transforms.
        width = int(first.degrees()[1] + second.degrees()[1]) + 1
        packed = _packed(first, width).mul_low(_packed(second, width), self.order * width)
        terms = ((divmod(at, width), value) for at, value in enumerate(packed.coeffs()) if value)
        return self.reduce(SPACE.from_dict({(*powers, 0): value for powers, value in terms}))


def _packed(polynomial: fmpq_mpoly, width: int) -> fmpq_poly:
    """Return a polynomial in e and s as one in s alone, with s ** width for e."""
    coefficients = [fmpq(0)] * ((int(polynomial.degrees()[0]) + 1) * width)
    for (of_e, of_s, _), value in polynomial.terms():
        coefficients[of_e * width + of_s] = value
    return fmpq_poly(coefficients)


class TruncatedSeries:
    """A member of a `SeriesRing`. It is true if any of its known terms is not zero."""

    __slots__ = ("known", "ring")

    def __init__(self, ring: SeriesRing, known: fmpq_mpoly) -> None:
        self.ring, self.known = ring, known

    def __bool__(self) -> bool:
        return not self.known.is_zero()

    def __eq__(self, other: object) -> bool:
        return bool(self.known == _known(other))

    def __neg__(self) -> TruncatedSeries:
        return TruncatedSeries(self.ring, -self.known)

    def __add__(self, other: Element) -> TruncatedSeries:
        return TruncatedSeries(self.ring, self.known + _known(other))

    def __sub__(self, other: Element) -> TruncatedSeries:
        return TruncatedSeries(self.ring, self.known - _known(other))

    def __rsub__(self, other: Element) -> TruncatedSeries:
        return TruncatedSeries(self.ring, other - self.known)

    def __mul__(self, other: Element) -> TruncatedSeries:
        if isinstance(other, TruncatedSeries):
            return self.ring.product(self.known, other.known)
        return TruncatedSeries(self.ring, self.known * other)

    def __pow__(self, exponent: int) -> TruncatedSeries:
        if exponent < 2:
            return self if exponent else self.ring(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    __radd__ = __add__
    __rmul__ = __mul__

    @property
    def valuation(self) -> int:
        """Return the lowest power of e that occurs, or the ring's order if none is known to."""
        return int(self.known.monomial(len(self.known) - 1)[0]) if self else self.ring.order

    @property
    def leading(self) -> fmpq_mpoly:
        """Return the coefficient of the lowest power of e."""
        return self.coefficient(self.valuation)

    def coefficient(self, power: int) -> fmpq_mpoly:
        """Return the coefficient of a power of e, as a polynomial in s and t."""
        return (self.known // E**power % E).project_to_context(PLANE)

    def terms(self) -> Iterator[tuple[int, fmpq_mpoly]]:
        """Yield each power of e that occurs, rising, with its coefficient."""
        rising = reversed(list(self.known.terms()))
        for power, terms in groupby(rising, key=lambda term: int(term[0][0])):
            yield power, PLANE.from_dict({powers[1:]: value for powers, value in terms})


def _known(value: Element) -> Element:
    return value.known if isinstance(value, TruncatedSeries) else value


# The real branches t(s) of a plane curve as s falls to 0, by the Newton–Puiseux method.


_, _GENERATOR, _REST = SPACE.gens()
_FIRST_ORDER = 4


@dataclass(frozen=True)
class Term(Result):
    """One term of a series: coefficient · ε ** exponent.

    >>> exact.limit(model="L3", quantity="cooperation", terms=2)[0].terms[1]
    <Term exponent: 1; coefficient: -3>
    """

    exponent: Fraction
    coefficient: Algebraic


class _BranchStart(NamedTuple):
    """The branches with s = e ** ramification and t = head + e ** depth · rest, as rest → 0.

    `head` and `equation`, which the rest solves, are polynomials in e, in the field's generator
    and in the rest. `terms` are those of the head.
    """

    generator: Root
    ramification: int
    head: fmpq_mpoly
    depth: int
    equation: fmpq_mpoly
    terms: tuple[Term, ...]


def branches(curve: fmpq_mpoly) -> list[PuiseuxBranch]:
    """Return every real branch that stays bounded as s → 0 from above, from the lowest up."""
    factors = [factor for factor in irreducible_factors(curve) if factor.degrees()[1] > 0]
    equation = prod(factors, start=PLANE.constant(1)).compose(E, _REST)
    everything = _BranchStart(Root.of_rational(fmpq(0)), 1, SPACE.constant(0), 0, equation, ())
    starts = sorted(_with_next_term(everything, Fraction(0)), key=_height)
    return [PuiseuxBranch(simple, factors) for start in starts for simple in _separate(start)]


def _separate(start: _BranchStart) -> Iterator[_BranchStart]:
    """Yield longer starts, with enough terms that each belongs to one branch."""
    lowest: dict[int, int] = {}
    for power, _, degree in start.equation.monoms():
        lowest[int(degree)] = int(power)  # The monomials come by falling power of e.
    multiplicity = min(degree for degree, power in lowest.items() if power == 0)
    if multiplicity == 1:
        yield start
        return
    longer = [
        following
        for slope in _polygon_slopes(lowest, multiplicity)
        for following in _with_next_term(start, slope)
    ]
    if 0 not in lowest:  # The head is a whole branch.
        ended = (*start.terms, Term(Fraction(0), Algebraic(0)))
        longer.append(start._replace(equation=_REST, terms=ended))
    for following in sorted(longer, key=_height):
        yield from _separate(following)


def _polygon_slopes(lowest: dict[int, int], corner: int) -> Iterator[Fraction]:
    """Yield the orders of the roots that tend to 0.

    They are the slopes of the lower hull to the left of `corner`.
    """
    while left := [degree for degree in lowest if degree < corner]:
        slope, corner = min(
            (Fraction(lowest[degree] - lowest[corner], corner - degree), degree) for degree in left
        )
        yield slope


def _with_next_term(start: _BranchStart, slope: Fraction) -> Iterator[_BranchStart]:
    """Yield one start for each real c with which the rest can begin as c · e ** slope."""
    root_of_e = E**slope.denominator
    scaled = start.equation.compose(root_of_e, _GENERATOR, E**slope.numerator * _REST)
    scaled /= E ** min(powers[0] for powers in scaled.monoms())
    ramification = start.ramification * slope.denominator
    depth = start.depth * slope.denominator + slope.numerator
    edge = (scaled % E).project_to_context(PLANE)
    for generator, old, root in adjoin_real_roots(start.generator, edge):
        if slope and root.is_zero():
            continue
        modulus, before, c = (in_space(in_s(part)) for part in (generator.modulus, old, root))
        head = (start.head.compose(root_of_e, before, _REST) + c * E**depth) % modulus
        equation = scaled.compose(E, before, c + _REST) % modulus
        term = Term(Fraction(depth, ramification), value_at(generator, Quotient(root)))
        yield _BranchStart(generator, ramification, head, depth, equation, (*start.terms, term))


def _height(start: _BranchStart) -> tuple[int, Fraction, Algebraic]:
    """Return a key that orders starts which differ only in their last term."""
    last = start.terms[-1]
    sign = (last.coefficient > 0) - (last.coefficient < 0)
    return sign, -sign * last.exponent, last.coefficient


class PuiseuxBranch:
    """One real branch t(s) of a plane curve, as s falls to 0.

    `first_terms` are enough to tell it from every other branch of the curve.
    """

    def __init__(self, start: _BranchStart, factors: Sequence[fmpq_mpoly]) -> None:
        self._start, self._factors = start, factors
        self.ramification = start.ramification
        self.first_terms = tuple(term for term in start.terms if term.coefficient != 0)
        self._rest = self._ring(1)(0)

    @cached_property
    def factor(self) -> fmpq_mpoly:
        """Return the irreducible factor of the curve on which the branch lies."""
        candidates, orders = self._factors, _orders()
        while len(candidates) > 1:
            order = next(orders)
            candidates = [factor for factor in candidates if not self.series(factor, order)]
        return candidates[0]

    def sign(self, polynomial: Element) -> int:
        """Return the sign that a polynomial has for all small s > 0."""
        polynomial = in_plane(polynomial)
        if not (series := self.series(polynomial, _FIRST_ORDER)):
            if (polynomial % self.factor).is_zero():
                return 0
            series = self._not_zero(polynomial)
        return self.leading_sign(series)

    def valuation(self, polynomial: fmpq_mpoly) -> int:
        """Return the order in e of a polynomial that does not vanish along the branch."""
        return self._not_zero(polynomial).valuation

    def leading_sign(self, series: TruncatedSeries) -> int:
        """Return the sign of the first known term of a series."""
        return self._start.generator.sign(univariate(series.leading))

    def series(self, polynomial: Element, order: int) -> TruncatedSeries:
        """Return a polynomial in s and t as a series in e = s ** (1 / ramification)."""
        ring, start = self._ring(order), self._start
        t = ring(start.head + E**start.depth * self._rest_up_to(order).known)
        coefficients = [
            ring(in_s(part).compose(E**self.ramification, _REST))
            for part in coefficients_in_t(in_plane(polynomial))
        ]
        return ring(horner(coefficients, t))

    def expand(self, function: Quotient, count: int) -> list[Term]:
        """Return the first non-zero terms of a function, or all of them if there are fewer."""
        top, bottom = in_plane(function.numerator), in_plane(function.denominator)
        if self.sign(bottom) == 0:
            raise ZeroDivisionError("the denominator vanishes along the branch")
        if self.sign(top) == 0:
            return []
        above, below = self.valuation(top), self.valuation(bottom)
        for order in _orders():
            numerator, denominator = (
                self._ring(order)(self.series(part, order + shift).known / E**shift)
                for part, shift in ((top, above), (bottom, below))
            )
            terms = list((numerator * self._reciprocal(denominator)).terms())
            longest_gap = self._most_zeros(top, bottom, terms[-1][0] + abs(above - below))
            if len(terms) >= count or order > longest_gap:
                break
        return [
            Term(
                Fraction(power + above - below, self.ramification),
                value_at(self._start.generator, Quotient(univariate(coefficient))),
            )
            for power, coefficient in terms[:count]
        ]

    def _most_zeros(self, top: fmpq_mpoly, bottom: fmpq_mpoly, degree: int) -> int:
        """Return Bézout's bound on the order in e of top − bottom · (a sum of terms), if not 0."""
        in_s, in_t = (int(max(pair)) for pair in zip(top.degrees(), bottom.degrees(), strict=True))
        curve_s, curve_t = map(int, self.factor.degrees())
        return (self.ramification * in_s + degree) * curve_t + in_t * self.ramification * curve_s

    def _not_zero(self, polynomial: fmpq_mpoly) -> TruncatedSeries:
        return next(filter(None, (self.series(polynomial, order) for order in _orders())))

    def _ring(self, order: int) -> SeriesRing:
        return SeriesRing(in_s(self._start.generator.modulus), order)

    def _rest_up_to(self, order: int) -> TruncatedSeries:
        """Return the rest up to this order. Each Newton step doubles the correct terms."""
        while (known := self._rest.ring.order) < order:
            ring, equation = self._ring(2 * known), self._start.equation
            residual = _substitute(equation, ring(self._rest))
            slope = _substitute(equation.derivative("t"), self._rest)
            self._rest = ring(self._rest) - residual * ring(self._reciprocal(slope))
        return self._rest

    def _reciprocal(self, unit: TruncatedSeries) -> TruncatedSeries:
        first = inverse(univariate(unit.coefficient(0)), self._start.generator)
        result = self._ring(1)(in_s(first))
        while (known := result.ring.order) < unit.ring.order:
            ring = self._ring(min(2 * known, unit.ring.order))
            result = ring(result) * (2 - ring(unit) * ring(result))
        return result


def _substitute(equation: fmpq_mpoly, rest: TruncatedSeries) -> TruncatedSeries:
    powers = range(int(equation.degrees()[2]) + 1)
    return rest.ring(
        horner([rest.ring(equation // _REST**power % _REST) for power in powers], rest)
    )


def _orders() -> Iterator[int]:
    order = _FIRST_ORDER
    while True:
        yield order
        order *= 2


# Polynomials along a branch that are worked out only as far as a sign needs.
#
# A few terms of a series show most signs, and cost far less than the whole polynomial.


# These steer only the speed: what they leave open is decided on the whole polynomial.
_ORDERS = (1, 4, 16, 32, 64)


class Germ:
    """A polynomial that is worked out along a branch only as far as is needed.

    `at(order)` is a `TruncatedSeries`, and `at(None)` the polynomial itself.
    """

    def __init__(self, at: Callable[[int | None], Element]) -> None:
        self.at = cache(at)

    def __neg__(self) -> Germ:
        return self * -1

    def __add__(self, other: Element) -> Germ:
        return self._combine(other, operator.add)

    def __mul__(self, other: Element) -> Germ:
        return self._combine(other, operator.mul)

    __radd__ = __add__
    __rmul__ = __mul__

    def _combine(self, other: Element, operation: Callable[[Element, Element], Element]) -> Germ:
        return Germ(lambda order: operation(self.at(order), worked_out(other, order)))


def worked_out(value: Element, order: int | None = None) -> Element:
    """Return a germ at this order, or a constant as it is."""
    return value.at(order) if isinstance(value, Germ) else value


class GermPoint:
    """An `ExactPoint` that gives the signs of germs along a branch.

    Their series may hold t, which then stands for any bounded quantity.
    """

    def __init__(self, branch: PuiseuxBranch, *, exactly: bool) -> None:
        self._branch, self._exactly = branch, exactly

    def sign(self, polynomial: Element) -> int:
        """Return the sign. Unless the point works `exactly`, 0 means that it is not known."""
        if isinstance(polynomial, Germ):
            for order in _ORDERS:
                if series := polynomial.at(order):
                    is_known = series.leading.degrees()[1] == 0
                    return self._branch.leading_sign(series) if is_known else 0
            if not self._exactly:
                return 0
        return self._branch.sign(worked_out(polynomial))
