"""A user's equations as a problem: their formulas, worked out in any ring."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import Inequality
from exact.model.equations.tables import RATIO, Equations
from exact.model.parameters import Parameter
from exact.model.problem import Guarded, Kernel, Problem, Quantity, State, Steps, Unknown
from exact.syntax.formulas import Formula


@dataclass(frozen=True)
class TypedOut(Problem):
    equations: Equations
    name: str = "equations"

    @property
    def title(self) -> str:
        return self.name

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
        steps, latex = self.equations._definitions, self.equations._latex
        names = [*(unknown.name for unknown in self.unknowns), *self.formulas]
        return [
            Quantity(name, name, latex[name], listed=name not in steps)
            for name in names
            if name not in self.with_ratio
        ]

    @cached_property
    def with_ratio(self) -> frozenset[str]:
        """r, and the definitions that use it. Only contests have a b/c to put in them."""
        names = {RATIO} if self.mutants else set()
        for name, formula in self.formulas.items():
            if formula.names & names:
                names.add(name)
        return frozenset(names)

    def kernel(self, values: Mapping[str, Element]) -> Kernel:
        return partial(_Worked, self, values)


class _Worked(State):
    """Works out each definition once, when it is first needed."""

    def __init__(
        self, problem: TypedOut, parameters: Mapping[str, Element], unknowns: Sequence[Element]
    ) -> None:
        self._problem, self._equations = problem, problem.equations
        given = {**parameters, **dict(zip(self._equations._flow, unknowns, strict=True))}
        self._known = {name: _Term(Quotient(value)) for name, value in given.items()}

    @cached_property
    def flow(self) -> Sequence[Quotient]:
        return [self._value(rate).guarded() for rate in self._equations._flow.values()]

    def quantity(self, name: str) -> Quotient:
        return (self._known.get(name) or self._value(self._problem.formulas[name])).guarded()

    def contest(self, mutant: str) -> Inequality:
        at_zero, at_one = (self._value(self._equations._mutants[mutant], ratio) for ratio in (0, 1))
        benefit, cost = at_one - at_zero, _Term(Quotient(0)) - at_zero
        return Inequality(mutant, benefit.guarded(), cost.guarded())

    def _value(self, formula: Formula, ratio: int | None = None) -> _Term:
        known = self._known | ({} if ratio is None else {RATIO: _Term(Quotient(ratio))})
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

    def over(self, other: _Term) -> _Term:
        divisor = other.value.numerator
        # What is divided by a plain 0 has no value anywhere, so any stand-in will do.
        result = self._with(other, Quotient(0) if divisor == 0 else self.value / other.value)
        result.divisors[id(divisor)] = divisor  # FLINT's polynomials cannot be hashed.
        return result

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
