"""The real points of a system that has no parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations
from math import prod
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_poly

from exact.algebra.boxes.work import OutOfWorkError, Work
from exact.algebra.numbers.fields import inverse
from exact.algebra.numbers.roots import Root, cut_at, rational_between, real_roots
from exact.algebra.polynomials import X, irreducible_factors
from exact.algebra.quotient import Element, Quotient, total
from exact.algebra.ranges import sign_at
from exact.algebra.systems.components import Component, Interval, components
from exact.algebra.systems.elimination import (
    coefficients,
    degree,
    on_line,
    resultant,
    too_large,
    too_much_work,
    value_over,
)

_Spend: TypeAlias = Callable[[int], None]

# Above this degree, an inverse in a root's field has too many digits to be worth taking.
_SMALL_DEGREE = 6
# In a long chain of unknowns, each can have twice the digits of the one before.
_MAX_VALUE_BITS = 100_000
# How many polynomials the search of a large system's continua may make or evaluate.
_MAX_SAMPLING = 20_000


@dataclass(frozen=True)
class ComponentPoint:
    """A point of a component. One unknown is `root`, and any others that are left are `fixed`.

    If the component's dimension is positive, a whole continuum of zeros passes through the point.
    """

    component: Component
    root: Root
    fixed: Mapping[str, fmpq]

    def restrict(self, function: Quotient) -> Quotient:
        """Return a function of the ring's variables as one of `root` with the same value here."""
        if self.values is None:
            return self._substituted(function)
        top, bottom = (
            _at(part, self.values) for part in (function.numerator, function.denominator)
        )
        return Quotient(top, bottom)

    @cached_property
    def values(self) -> list[fmpq_poly] | None:
        """Return each variable as a polynomial in `root`, or None if those would be too long."""
        if self.root.modulus.degree() > _SMALL_DEGREE:
            return None
        ring, modulus = self.component.one.context(), self.root.modulus
        # Whatever is left and not fixed is the root; a substitution uses only what came after it.
        values = [
            fmpq_poly([self.fixed[n]]) if n in self.fixed else X % modulus for n in ring.names()
        ]
        if solution := self.component.solution:
            scale = inverse(solution.total, self.root)
            values = [weight * scale % modulus for weight in solution.weights]
        for name, value in reversed(self.component.substitutions):
            top, bottom = (_at(part, values) for part in (value.numerator, value.denominator))
            found = top * inverse(fmpq_poly(bottom), self.root) % modulus
            if self.component.is_large and found.numer().height_bits() > _MAX_VALUE_BITS:
                raise too_large()
            values[ring.variable_to_index(name)] = found
        return values

    def satisfies(self, bounds: Iterable[Quotient]) -> bool:
        """Return whether no bound is negative here."""
        return all(sign_at(self.root, self.restrict(bound)) >= 0 for bound in bounds)

    def _substituted(self, function: Quotient) -> Quotient:
        function = self.component.restrict(function)
        parts = function.numerator, function.denominator
        if solution := self.component.solution:
            return value_over(parts[0], solution) / value_over(parts[1], solution)
        return Quotient(*(on_line(part, self.fixed) % self.root.modulus for part in parts))


def _at(polynomial: Element, values: Sequence[fmpq_poly]) -> Element:
    """Return what `value_over` does for a total of 1, which is common and far quicker so."""
    if not isinstance(polynomial, fmpq_mpoly):
        return polynomial
    return total(
        prod((value ** int(n) for value, n in zip(values, powers, strict=True) if n), start=factor)
        for powers, factor in polynomial.terms()
    )


def zeros(
    pieces: Iterable[Component], bounds: Sequence[Quotient], *, singular: bool = False
) -> Iterator[ComponentPoint]:
    """Yield the isolated points where no bound is negative, and one on each arc of a continuum.

    The bounds must include the ends of each unknown's range. A component with a continuum stands
    for all its points, unless `singular` asks as well for those that may lie on no arc.
    """
    return _zeros(pieces, bounds, singular, Work(_MAX_SAMPLING))


def _zeros(
    pieces: Iterable[Component], bounds: Sequence[Quotient], singular: bool, work: Work
) -> Iterator[ComponentPoint]:
    for component in components(pieces, has_parameters=False):
        if component.is_special or _is_plainly_outside(component, bounds):
            continue
        found, spend = [], partial(_spend, component, work)
        for zero in _samples(component, bounds, spend):
            spend(len(bounds))
            if zero.satisfies(bounds):
                found.append(zero)
        yield from found
        if component.dimension and (singular or not found):
            yield from _zeros(off_the_arcs(component, bounds), bounds, singular, work)


def _spend(component: Component, work: Work, units: int) -> None:
    if component.is_large:
        try:
            work.spend(units)
        except OutOfWorkError:
            raise too_much_work() from None


def has_arc(component: Component, bounds: Sequence[Quotient]) -> bool:
    """Return whether a component has a smooth real point within the bounds, and so an arc."""
    samples = _samples(component, bounds, partial(_spend, component, Work(_MAX_SAMPLING)))
    return any(zero.satisfies(bounds) for zero in samples)


def off_the_arcs(component: Component, bounds: Sequence[Quotient]) -> Iterator[Component]:
    """Yield the singular points and those on a border. Any other in the bounds lies on an arc."""
    slopes = [f.derivative(component.unknowns_in(f)[-1]) for f in component.equations]
    return component.where_zero(
        [prod([*slopes, *_borders(component, bounds)], start=component.one)]
    )


def _is_plainly_outside(component: Component, bounds: Sequence[Quotient]) -> bool:
    """Return whether a large system's continuum breaks a bound everywhere."""
    sign = component.sign_throughout
    restricted = map(
        component.restrict, bounds if component.is_large and component.dimension else ()
    )
    return any(sign(bound.numerator) * sign(bound.denominator) < 0 for bound in restricted)


def _samples(
    component: Component, bounds: Sequence[Quotient], spend: _Spend
) -> Iterator[ComponentPoint]:
    """Yield every point, or else one in each smooth part on which no border is crossed."""
    box = dict(component.box)
    borders = [*_borders(component, bounds), *component.nonzero] if component.dimension else []
    if not component.equations:
        for fixed in _open_cells(borders, box, spend):
            yield ComponentPoint(component, Root.of_rational(fmpq(0)), fixed)
        return
    (equation,) = component.equations
    name = component.unknowns_in(equation)[-1]
    interval = box.pop(name)
    for fixed in _open_cells(
        _shadows([equation, *borders], name, spend) if box else [], box, spend
    ):
        for root in real_roots(on_line(equation, fixed), interval):
            yield ComponentPoint(component, root, fixed)


def _borders(component: Component, bounds: Sequence[Quotient]) -> list[fmpq_mpoly]:
    """Return the factors of the bounds, except those that vanish on the whole component."""
    parts = (component.restrict(bound) for bound in bounds)
    return [
        factor
        for part in parts
        for factor in _distinct_factors([part.numerator, part.denominator])
        if factor not in component.equations
    ]


def _open_cells(
    polynomials: Sequence[fmpq_mpoly], box: Mapping[str, Interval], spend: _Spend
) -> Iterator[dict[str, fmpq]]:
    """Yield a rational point in each open part of the box in which no polynomial vanishes."""
    if not box:
        yield {}
        return
    *others, name = box
    start, stop = map(Root.of_rational, box[name])
    spend(len(polynomials))
    sides = [each.subs({name: end}) for each in polynomials for end in box[name]]
    shadows = [*_shadows(polynomials, name, spend), *sides] if others else []
    for fixed in _open_cells(shadows, {other: box[other] for other in others}, spend):
        spend(len(polynomials))
        lines = (on_line(each, fixed) for each in polynomials)
        cuts = [root for line in lines for root in real_roots(line, box[name])]
        for below, above in cut_at(start, stop, cuts):
            yield {**fixed, name: rational_between(below, above)}


def _shadows(polynomials: Sequence[fmpq_mpoly], name: str, spend: _Spend) -> list[fmpq_mpoly]:
    """Return polynomials that vanish wherever roots in one variable meet, appear or escape."""
    factors = _distinct_factors(polynomials)
    rising = [factor for factor in factors if degree(factor, name) > 0]
    spend(len(rising) ** 2)
    return [
        *(coefficients(factor, name)[-1] for factor in factors),
        *(resultant(factor, factor.derivative(name), name) for factor in rising),
        *(resultant(first, second, name) for first, second in combinations(rising, 2)),
    ]


def _distinct_factors(polynomials: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
    factors = (factor for each in polynomials for factor in irreducible_factors(each))
    return list({str(factor): factor for factor in factors}.values())
