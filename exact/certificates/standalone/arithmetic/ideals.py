"""Consequences of polynomial equations (Cox, Little and O'Shea, Using Algebraic Geometry, ch. 2).

Every polynomial derived here is 0 at every solution, because it is a sum of multiples of those
that are, or has a power that is. Gröbner's theory is needed only to know that the search ends.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import count
from operator import add, sub
from typing import NamedTuple

from ...checker import Polynomial, limit, sturm
from .multivariate import Monomial, Multivariate, divides, rank

MAX_SOLUTIONS, MAX_WORK = 40, 1_000_000
(T,) = Multivariate.variables(1)


class Parametrisation(NamedTuple):
    """At each solution, `form` is a root t of `polynomial`, and the variables are `images` of t."""

    form: Multivariate
    polynomial: Polynomial
    images: list[Polynomial]


class Ideal:
    """The consequences of some equations in `size` variables. `basis` is a Gröbner basis."""

    def __init__(self, size: int, equations: Iterable[Multivariate]) -> None:
        self.size, self.basis, self._work = size, list[Multivariate](), 0
        self._eliminants: dict[int, Polynomial] = {}
        self._include(equations)

    def remainder(self, polynomial: Multivariate) -> Multivariate:
        """A simplest polynomial that has the same value at every solution."""
        terms, rest = dict(polynomial.terms), {}
        while terms:
            leader = max(terms, key=rank)
            value = terms[leader]
            divisor = next((each for each in self.basis if divides(each.leader, leader)), None)
            if divisor is None:
                rest[leader] = terms.pop(leader)
                continue
            self._spend(divisor, value)
            shift = tuple(map(sub, leader, divisor.leader))
            for monomial, coefficient in divisor.terms.items():
                key = tuple(map(add, monomial, shift))
                if left := terms.pop(key, 0) - value * coefficient:
                    terms[key] = left
        return Multivariate(self.size, rest)

    @property
    def is_finite(self) -> bool:
        """Whether the solutions are finitely many, complex ones included."""
        leaders = [each.leader for each in self.basis]
        return all(any(m[i] == sum(m) for m in leaders) for i in range(self.size))

    def eliminant(self, variable: int) -> Polynomial:
        """A polynomial of which a variable is a root at each of finitely many solutions."""
        if variable not in self._eliminants:
            relation, _ = self._powers(Multivariate.variables(self.size)[variable])
            self._eliminants[variable] = _dense(relation)
        return self._eliminants[variable]

    def parametrisation(self) -> Parametrisation:
        """Of finitely many solutions. All but a few of the linear forms tell them apart."""
        variables = Multivariate.variables(self.size)
        slopes = count()
        while True:
            slope = next(slopes)
            form = sum(
                (x.scaled(slope**i) for i, x in enumerate(variables)), variables[0].constant(0)
            )
            relation, rows = self._powers(form)
            if (simple := _without_repeats(relation)).degree < relation.degree:
                powers = ((form**n).scaled(value) for (n,), value in simple.terms.items())
                self._include([sum(powers, form.constant(0))])
                relation, rows = self._powers(form)
            reduced = [self._lowered(self.remainder(x), T.constant(0), rows) for x in variables]
            if not any(rest for rest, _ in reduced):
                images = [_dense(image.scaled(-1)) for _, image in reduced]
                return Parametrisation(form, _dense(relation), images)

    def _include(self, equations: Iterable[Multivariate]) -> None:
        """Buchberger's algorithm, which keeps no member whose leader another's divides."""
        waiting = [(each.leader, each, each) for each in equations if each]
        while waiting:
            waiting.sort(key=lambda entry: rank(entry[0]), reverse=True)
            common, first, second = waiting.pop()
            if first is not second:
                if first not in self.basis or second not in self.basis:
                    continue
                term = Multivariate(self.size, {common: Fraction(1)})
                first = term.cancelling(first) * first - term.cancelling(second) * second
            if not (new := self.remainder(first).monic()):
                continue
            for old in list(self.basis):
                if divides(new.leader, old.leader):
                    self.basis.remove(old)
                    waiting.append((old.leader, old, old))
                elif any(map(min, old.leader, new.leader)):
                    waiting.append((tuple(map(max, old.leader, new.leader)), old, new))
            self.basis.append(new)

    def _powers(self, form: Multivariate) -> tuple[Multivariate, list[_Row]]:
        """The first linear relation among the form's powers, and the span of those before it."""
        rows: list[_Row] = []
        power = self.remainder(form.constant(1))
        while True:
            rest, in_form = self._lowered(power, T ** len(rows), rows)
            if not rest:
                return in_form, rows
            limit(len(rows) + 1, MAX_SOLUTIONS, "the number of complex solutions")
            scale = 1 / rest.terms[rest.leader]
            rows.append(_Row(rest.leader, rest.scaled(scale), in_form.scaled(scale)))
            power = self.remainder(power * form)

    def _lowered(
        self, value: Multivariate, in_form: Multivariate, rows: list[_Row]
    ) -> tuple[Multivariate, Multivariate]:
        """Gaussian elimination, which keeps the difference of the two at every solution."""
        for row in rows:
            if factor := value.terms.get(row.pivot):
                self._spend(row.value, factor)
                self._spend(row.in_form, factor)
                value -= row.value.scaled(factor)
                in_form -= row.in_form.scaled(factor)
        return value, in_form

    def _spend(self, polynomial: Multivariate, factor: Fraction) -> None:
        """Counts the work of subtracting a multiple, in which long fractions weigh more."""
        bits = polynomial.bits + factor.numerator.bit_length()
        self._work += len(polynomial.terms) * (1 + bits // 500 + (bits // 1000) ** 2)
        limit(self._work, MAX_WORK, "the number of steps in eliminating the unknowns")


class _Row(NamedTuple):
    """At every solution, `value` equals the polynomial `in_form` of the linear form."""

    pivot: Monomial
    value: Multivariate
    in_form: Multivariate


def _dense(polynomial: Multivariate) -> Polynomial:
    powers = range(polynomial.degree + 1)
    return Polynomial.of([polynomial.terms.get((n,), Fraction(0)) for n in powers])


def _without_repeats(polynomial: Multivariate) -> Multivariate:
    """The polynomial in one variable that has each of the same roots once."""
    (dense := _dense(polynomial)).check_weight()
    repeated = enumerate(sturm(dense)[-1].terms)
    divisor = Multivariate(1, {(n,): Fraction(term) for n, term in repeated})
    return polynomial.divided_by(divisor) or polynomial
