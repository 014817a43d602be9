"""A user's equations as a problem: their formulas, worked out in any ring."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import Inequality
from exact.model.equations.tables import RATIO, Equations
from exact.model.parameters import Parameter
from exact.model.problem import Guarded, Kernel, Problem, Quantity, State, Steps, Unknown
from exact.syntax.formulas import Formula


class FormulaProblem(Problem):
    """A problem whose `equations` are formulas."""

    if TYPE_CHECKING:  # A subclass has this as a field, or works it out.

        @property
        def equations(self) -> Equations: ...

    @property
    def parameters(self) -> Sequence[Parameter]:
        return self.equations._parameters

    @property
    def unknowns(self) -> Sequence[Unknown]:
        return self.equations._unknowns

    @property
    def mutants(self) -> Sequence[str]:
        return list(self.equations._mutants)

    @property
    def formulas(self) -> dict[str, Formula]:
        """The definitions and then the quantities. Each may use those before it."""
        return {**self.equations._definitions, **self.equations._quantities}

    @property
    def steps(self) -> Steps:
        typed = self.equations
        return Steps(self.formulas, list(typed._flow.values()), typed._mutants, typed._latex)

    @cached_property
    def quantities(self) -> Sequence[Quantity]:
        typed = self.equations
        hidden = typed._definitions.keys() - typed._also_listed
        names = [*(unknown.name for unknown in self.unknowns), *self.formulas]
        return [
            Quantity(name, name, typed._latex[name], listed=name not in hidden)
            for name in names
            if name not in self.with_ratio and name not in self.abbreviations
        ]

    @cached_property
    def with_ratio(self) -> frozenset[str]:
        """r, unless it is declared, and the definitions that use it. Only contests set it."""
        names = set() if RATIO in self.equations._latex else {RATIO}
        for name, formula in self.formulas.items():
            if formula.names & names:
                names.add(name)
        return frozenset(names)

    def kernel(self, values: Mapping[str, Element]) -> Kernel:
        return partial(_Worked, self, values)


@dataclass(frozen=True)
class TypedOut(FormulaProblem):
    """A user's equations, under the name by which they were asked for."""

    equations: Equations
    name: str = "equations"

    @property
    def title(self) -> str:
        return self.name


class _Worked(State):
    """Works out each definition once, when it is first needed."""

    def __init__(
        self,
        problem: FormulaProblem,
        parameters: Mapping[str, Element],
        unknowns: Sequence[Element],
    ) -> None:
        self._problem, self._equations = problem, problem.equations
        given = {**parameters, **dict(zip(self._equations._flow, unknowns, strict=True))}
        self._known = {name: _Term(Quotient(value)) for name, value in given.items()}

    @cached_property
    def flow(self) -> Sequence[Quotient]:
        first, *others = map(self._value, self._equations._flow.values())
        for formula in self._equations._nonzero:
            first = first.unless_zero(self._value(formula))
        return [rate.guarded() for rate in (first, *others)]

    @cached_property
    def bounds(self) -> Sequence[Quotient]:
        return [self._value(bound).value for bound in self._equations._bounds]

    def quantity(self, name: str) -> Quotient:
        return (self._known.get(name) or self._value(self._problem.formulas[name])).guarded()

    def contest(self, mutant: str) -> Inequality:
        at_zero, at_one = (self._value(self._equations._mutants[mutant], ratio) for ratio in (0, 1))
        benefit, cost = at_one - at_zero, _Term(Quotient(0)) - at_zero
        return Inequality(mutant, benefit.guarded(), cost.guarded())

    def _value(self, formula: Formula, ratio: int | None = None) -> _Term:
        known = ({} if ratio is None else {RATIO: _Term(Quotient(ratio))}) | self._known
        for name, step in reversed(list(self._needed(formula))):
            known[name] = step.evaluate(known, _Term.of, _Term.over)
            if name not in self._problem.with_ratio:
                self._known[name] = known[name]
        return formula.evaluate(known, _Term.of, _Term.over)

    def _needed(self, formula: Formula) -> Iterator[tuple[str, Formula]]:
        """The definitions that it rests on and that are not known yet, the last first."""
        wanted = set(formula.names)
        for name, step in reversed(self._problem.formulas.items()):
            if name in wanted and name not in self._known:
                wanted |= step.names
                yield name, step


class _Term:
    """A quotient in lowest terms, with everything that was divided by on the way to it."""

    __slots__ = ("divisors", "value")

    def __init__(self, value: Quotient, divisors: Mapping[int, Element] | None = None) -> None:
        self.value, self.divisors = value, dict(divisors or {})

    @staticmethod
    def of(number: Fraction) -> _Term:
        return _Term(Quotient(to_flint(number)))

    def guarded(self) -> Guarded:
        return Guarded(self.value, list(self.divisors.values()))

    def unless_zero(self, other: _Term) -> _Term:
        """Return the same term, with no value where the other is 0."""
        divisor = other.value.numerator  # Its id is the key, since FLINT's cannot be hashed.
        return _Term(self.value, self.divisors | other.divisors | {id(divisor): divisor})

    def over(self, other: _Term) -> _Term:
        # What is divided by a plain 0 has no value anywhere, so any stand-in will do.
        value = Quotient(0) if other.value.numerator == 0 else self.value / other.value
        return self._with(other, value).unless_zero(other)

    def __add__(self, other: _Term) -> _Term:
        return self._with(other, self.value + other.value)

    def __sub__(self, other: _Term) -> _Term:
        return self._with(other, self.value - other.value)

    def __mul__(self, other: _Term) -> _Term:
        return self._with(other, self.value * other.value)

    def __pow__(self, exponent: int) -> _Term:
        top, bottom = self.value.numerator, self.value.denominator
        return _Term(Quotient(top**exponent, bottom**exponent), self.divisors)

    def _with(self, other: _Term, value: Quotient) -> _Term:
        return _Term(value.normalised(), self.divisors | other.divisors)
