"""Splitting the solutions of a system into disjoint pieces, each given by one equation at most.

This is elimination with case distinctions (Wang, Elimination Methods, chapters 2 and 3). Every
step replaces a piece by pieces with the same points: whenever it divides by a polynomial, the
points where that polynomial vanishes become a piece of their own. Three or more equations without
parameters go to a Gröbner basis first.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import count, permutations
from math import prod
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_mpoly

from exact.algebra.boxes.work import OutOfWorkError, Work
from exact.algebra.curves.memory import remembered
from exact.algebra.numbers.roots import UNIT_INTERVAL, root_bounds, root_count_bound, sign_of
from exact.algebra.polynomials import horner, irreducible_factors, univariate
from exact.algebra.quotient import Element, Quotient, Shares
from exact.algebra.systems.elimination import (
    MAX_BITS,
    coefficients,
    degree,
    divides,
    pseudo_remainder,
    resultant,
    size,
    substituted,
    too_large,
    too_much_work,
    value_over,
    variable,
)
from exact.algebra.systems.groebner import groebner_basis, parametrised

Interval: TypeAlias = tuple[fmpq, fmpq]

# The work on Gröbner bases that one system may take. This much takes a few seconds.
MAX_BASIS_WORK = 5_000_000_000
# For a large system: the choices of factors to follow, and the solutions to tell apart by a shear.
_MAX_CASES, _MAX_SOLUTIONS = 5_000, 64


@dataclass(frozen=True)
class Component:
    """The points where every equation vanishes and no polynomial of `nonzero` does.

    `box` has the unknowns that are left, each with a closed range that holds all its values. The
    ring's other variables are parameters, or were replaced by `substitutions`. `equations` and
    `nonzero` are irreducible.
    """

    box: Mapping[str, Interval]
    one: fmpq_mpoly
    equations: tuple[fmpq_mpoly, ...] = ()
    nonzero: tuple[fmpq_mpoly, ...] = ()
    substitutions: tuple[tuple[str, Quotient], ...] = ()
    # The unknowns for which a resultant is already among the equations.
    projected: frozenset[str] = frozenset()
    # If a Gröbner basis has solved it: the value of each variable of the ring that `restrict`
    # leaves, in terms of a root of the one equation.
    solution: Shares | None = None
    # Whether the system had more than `FEW_UNKNOWNS` unknowns to start with.
    is_large: bool = False

    @property
    def dimension(self) -> int:
        """Return the number of unknowns less that of the equations."""
        return len(self.box) - len(self.equations)

    @property
    def is_special(self) -> bool:
        """Return whether it has points only where the parameters obey some equation."""
        alone = [names for each in self.equations if len(names := self.unknowns_in(each)) < 2]
        return () in alone or len(set(alone)) < len(alone)

    def unknowns_in(self, polynomial: fmpq_mpoly) -> tuple[str, ...]:
        """Return the names of the unknowns that occur in a polynomial."""
        unused = polynomial.unused_gens()
        return tuple(name for name in self.box if name not in unused)

    def restrict(self, function: Quotient) -> Quotient:
        """Return a function of all the unknowns, in terms of those that are left."""
        function = Quotient(self.one * function.numerator, self.one * function.denominator)
        if function.numerator.is_constant() and function.denominator.is_constant():
            return function
        return self._recall(function) if self.is_large else self._substituted(function)

    def _substituted(self, function: Quotient) -> Quotient:
        for name, value in self.substitutions:
            function = substituted(function, name, value)
        return function

    @cached_property
    def _recall(self) -> Callable[[Quotient], Quotient]:
        return remembered(self._substituted)  # Each point asks again for the whole Jacobian.

    def relations(self) -> list[fmpq_mpoly]:
        """Return equations in the original unknowns, one for each dimension that it lacks."""
        found = list(self.equations)
        for name, value in reversed(self.substitutions):
            unknown = variable(self.one, name)
            if degree(value.numerator, name) > 0:  # A shear, which is undone here.
                before = Quotient((3 * unknown - value.numerator) / 2, self.one)
                found = [substituted(Quotient(f, self.one), name, before).numerator for f in found]
            else:
                found.append(value.denominator * unknown - value.numerator)
        return found

    def with_unknown(self, name: str, interval: Interval) -> Component:
        """Return the same points, with a parameter counted as the first unknown."""
        return replace(self, box={name: interval, **self.box}, projected=frozenset())

    def where_nonzero(self, polynomials: Iterable[Element]) -> Iterator[Component]:
        """Yield the part where none of these vanishes, unless that is plainly empty."""
        nonzero = list(self.nonzero)
        for polynomial in polynomials:
            if polynomial == 0:
                return
            for factor in _factors(self.one * polynomial):
                if factor in self.equations:
                    return
                if factor not in nonzero:
                    nonzero.append(factor)
        yield replace(self, nonzero=tuple(nonzero)) if nonzero else self

    def where_zero(self, polynomials: Sequence[Element]) -> Iterator[Component]:
        """Yield the part where all of these vanish: a piece for each choice of their factors."""
        return self._where_zero(polynomials, count())

    def _where_zero(
        self, polynomials: Sequence[Element], cases: Iterator[int]
    ) -> Iterator[Component]:
        if next(cases) > _MAX_CASES and self.is_large:
            raise too_much_work()
        left = [
            polynomial
            for polynomial in (self.one * each for each in polynomials)
            if not polynomial.is_zero() and not any(divides(f, polynomial) for f in self.equations)
        ]
        if not left:
            yield self
            return
        factors = [each for each in _factors(left[0]) if self._may_vanish(each)]
        if len(factors) > 1:
            # A factor of them all comes first, so that its piece is not cut up by the others.
            common = reduce(fmpq_mpoly.gcd, left)
            factors.sort(
                key=lambda factor: (not self.unknowns_in(factor), not divides(factor, common))
            )
        for index, factor in enumerate(factors):
            equations, nonzero = (*self.equations, factor), (*self.nonzero, *factors[:index])
            yield from replace(self, equations=equations, nonzero=nonzero)._where_zero(
                left[1:], cases
            )

    def _may_vanish(self, factor: fmpq_mpoly) -> bool:
        if factor in self.nonzero:
            return False
        names = self.unknowns_in(factor)
        if len(names) < sum(map(bool, factor.degrees())):  # It has a parameter.
            return True
        if len(names) == 1:
            return root_count_bound(univariate(factor).numer(), *self.box[names[0]]) > 0
        return not (self.is_large and self.sign_throughout(factor))

    def sign_throughout(self, polynomial: fmpq_mpoly) -> int:
        """Return the sign on the whole box if a quick estimate shows it, and else 0.

        The polynomial must have no parameters.
        """
        if polynomial.total_degree() > 2:
            return 0
        ring = polynomial.context()
        ranges = (self.box.get(name, UNIT_INTERVAL) for name in ring.names())
        # With each range moved to [-1, 1], no term can exceed its coefficient.
        moved = polynomial.compose(
            *((a + b + (b - a) * x) / 2 for x, (a, b) in zip(ring.gens(), ranges, strict=True))
        )
        centre = moved[(0,) * ring.nvars()]
        return sign_of(centre) if 2 * abs(centre) > sum(map(abs, moved.coeffs())) else 0

    def without(self, equation: fmpq_mpoly) -> Component:
        """Return the component with one of its equations left out."""
        return replace(self, equations=tuple(each for each in self.equations if each != equation))

    def substituting(self, name: str, value: Quotient) -> Iterator[Component]:
        """Yield the same points in other unknowns.

        The value's denominator must be among `nonzero`.
        """

        def images(polynomials: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
            changed = (Quotient(each, self.one) for each in polynomials if degree(each, name) > 0)
            return [substituted(each, name, value).numerator for each in changed]

        def kept(polynomials: Iterable[fmpq_mpoly]) -> tuple[fmpq_mpoly, ...]:
            return tuple(each for each in polynomials if degree(each, name) < 1)

        steps = (*self.substitutions, (name, value))
        base = replace(
            self,
            equations=kept(self.equations),
            nonzero=kept(self.nonzero),
            substitutions=steps,
            projected=frozenset(),
        )
        for piece in base.where_nonzero(images(self.nonzero)):
            yield from piece.where_zero(images(self.equations))


def _factors(polynomial: fmpq_mpoly) -> list[fmpq_mpoly]:
    return [] if polynomial.is_constant() else irreducible_factors(polynomial)


def components(pieces: Iterable[Component], *, has_parameters: bool = True) -> Iterator[Component]:
    """Yield the same points, in pieces that are special or have at most one equation."""
    waiting, spent, work = [iter(pieces)], 0, Work(0 if has_parameters else MAX_BASIS_WORK)
    while waiting:
        if (piece := next(waiting[-1], None)) is None:
            waiting.pop()
            continue
        simpler = None if piece.is_special else _by_basis(piece, work) or _simplified(piece)
        if simpler is None:
            yield piece
            continue
        if (spent := spent + sum(map(size, piece.equations))) > MAX_BITS:
            raise too_large()
        waiting.append(simpler)


def _by_basis(piece: Component, work: Work) -> Iterator[Component] | None:
    """Return the same points in simpler pieces, if a Gröbner basis is the way to find them."""
    if not work.budget or min(len(piece.equations), len(piece.box)) < 3:
        return None
    if any(each.total_degree() == 1 for each in piece.equations):
        return None
    for name in piece.box if piece.is_large else ():
        using = [each for each in piece.equations if degree(each, name) > 0]
        if len(using) == 1 and degree(using[0], name) == 1:  # No other equation would grow.
            return _solved(piece, using[0], name)
    try:
        basis = groebner_basis(piece.equations, list(piece.box), work)
        if found := parametrised(basis, work):
            return _at_roots(piece, *found)
    except OutOfWorkError:
        if piece.is_large:
            raise too_much_work() from None
        work.budget = 0  # Elimination may still succeed, and has a limit of its own.
        return None
    return _split_by_a_member(piece, basis) if piece.is_large else None


def _split_by_a_member(piece: Component, basis: Sequence[fmpz_mpoly]) -> Iterator[Component] | None:
    """Return a piece for each factor of a member of the basis, if there is one that factors.

    That often splits off a continuum, which may well lie outside the box.
    """
    for member in (_in_ring_of(piece, each) for each in sorted(basis, key=len)):
        if sum(times for _, times in member.factor()[1]) > 1 or not piece._may_vanish(member):
            return piece.where_zero([member])
    return None


def _in_ring_of(piece: Component, member: fmpz_mpoly) -> fmpq_mpoly:
    ring = fmpq_mpoly_ctx.get(member.context().names())
    return ring.from_dict(member.to_dict()).project_to_context(piece.one.context())


def _at_roots(piece: Component, polynomial: fmpq_poly, unknowns: Shares) -> Iterator[Component]:
    """Yield a piece for each factor of a polynomial whose roots stand for the solutions."""
    name, values = next(iter(piece.box)), dict(zip(piece.box, unknowns.weights, strict=False))
    for factor, _ in polynomial.factor()[1]:
        weights = [fmpq_poly(values.get(n, 0)) % factor for n in piece.one.context().names()]
        solution = Shares(weights, unknowns.total % factor)
        if all(value_over(each, solution).numerator % factor for each in piece.nonzero):
            equation = horner(factor.coeffs(), variable(piece.one, name))
            box = {name: root_bounds(factor.numer())}
            yield replace(piece, box=box, equations=(equation,), nonzero=(), solution=solution)


def _simplified(piece: Component) -> Iterator[Component] | None:
    linear = [
        (equation, name)
        for name in reversed(list(piece.box))
        for equation in piece.equations
        if degree(equation, name) == 1
    ]
    if linear and len(piece.box) > 1:
        return _solved(piece, *min(linear, key=lambda pair: _cost_of_solving(piece, *pair)))
    if len(piece.equations) < 2:
        return None
    order = list(piece.box)
    main = [(equation, piece.unknowns_in(equation)[-1]) for equation in piece.equations]
    main.sort(key=lambda pair: (order.index(pair[1]), degree(*pair)))
    for (low, name), (high, its_name) in permutations(main, 2):
        if name == its_name and name not in piece.projected:
            # The resultant soon shows most of the cases below to be empty.
            marked = replace(piece, projected=piece.projected | {name})
            return marked.where_zero([resultant(low, high, name)])
        if degree(high, name) >= degree(low, name):
            return _reduced(piece, high, low, name)
    return _sheared(piece, main[0][1], main[1][1])


def _cost_of_solving(piece: Component, equation: fmpq_mpoly, name: str) -> tuple[bool, int]:
    pivot = coefficients(equation, name)[1]
    return bool(piece.unknowns_in(pivot)), int(equation.total_degree())


def _solved(piece: Component, equation: fmpq_mpoly, name: str) -> Iterator[Component]:
    """Yield the pieces of a linear equation: it gives the unknown, or both its parts vanish."""
    constant, pivot = coefficients(equation, name)
    rest = piece.without(equation)
    if pivot.is_constant():
        value = Quotient(-constant / pivot, piece.one)
    else:
        value = Quotient(-constant, pivot)
    smaller = replace(rest, box={each: ends for each, ends in rest.box.items() if each != name})
    for generic in smaller.where_nonzero([pivot]):
        yield from generic.substituting(name, value)
    if not pivot.is_constant():
        yield from rest.where_zero([pivot, constant])


def _reduced(piece: Component, high: fmpq_mpoly, low: fmpq_mpoly, name: str) -> Iterator[Component]:
    """Yield the pieces of one step of Euclid's algorithm.

    The divisor's leading coefficient vanishes on some of them.
    """
    leading = coefficients(low, name)[-1]
    for generic in piece.without(high).where_nonzero([leading]):
        yield from generic.where_zero([pseudo_remainder(high, low, name)])
    if not leading.is_constant():
        tail = low - leading * variable(low, name) ** degree(low, name)
        yield from piece.without(low).where_zero([leading, tail])


def _sheared(piece: Component, first: str, second: str) -> Iterator[Component]:
    """Yield the same points, with the mean of two unknowns in place of the first.

    The aim is that points differ in that unknown alone.

    Only finitely many directions fail to tell the points apart, so repeating this ends.
    """
    if piece.is_large and prod(each.total_degree() for each in piece.equations) > _MAX_SOLUTIONS:
        raise too_much_work()
    (a, b), (c, d) = piece.box[first], piece.box[second]
    value = Quotient(2 * variable(piece.one, first) - variable(piece.one, second), piece.one)
    wider = replace(piece, box={**piece.box, first: ((a + c) / 2, (b + d) / 2)})
    return wider.substituting(first, value)
