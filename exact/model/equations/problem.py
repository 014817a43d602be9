"""A user's equations as a problem: their formulas, worked out in any ring."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING

from exact.algebra.quotient import Element, Guarded, Quotient
from exact.algebra.ranges import Inequality
from exact.model.equations.tables import RATIO, Equations
from exact.model.parameters import Parameter
from exact.model.problem import Kernel, Problem, Quantity, State, Steps, Unknown
from exact.syntax.formulas import Formula, default_latex
from exact.syntax.quotients import quotient_of
from exact.syntax.tree import Name, Negative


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
        """The names that only a contest gives a value: an undeclared r, and what uses it."""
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


class NoModel(TypedOut):
    """Parameters alone. The solvers need an unknown, so it has one that rests at 0."""

    @classmethod
    def of(cls, names: Sequence[str]) -> NoModel:
        unknown = "unused"
        while unknown in names:
            unknown += "0"
        latex = {name: default_latex(name) for name in (*names, unknown)}
        parameters = tuple(Parameter(name, Fraction(0), latex[name]) for name in names)
        flow = {unknown: Negative(Name(unknown))}
        return cls(Equations(parameters, (Unknown(unknown),), {}, flow, {}, {}, latex), "No model")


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
        self._known: dict[str, Guarded] = {n: Guarded(Quotient(x), ()) for n, x in given.items()}

    @cached_property
    def flow(self) -> Sequence[Quotient]:
        first, *others = map(self._value, self._equations._flow.values())
        nonzero = (self._value(each).numerator for each in self._equations._nonzero)
        return [Guarded(first, [*first.divisors, *nonzero]), *others]

    @cached_property
    def bounds(self) -> Sequence[Quotient]:
        return list(map(self._value, self._equations._bounds))

    def quantity(self, name: str) -> Quotient:
        return self._known.get(name) or self._value(self._problem.formulas[name])

    def contest(self, mutant: str) -> Inequality:
        at_zero, at_one = (self._value(self._equations._mutants[mutant], ratio) for ratio in (0, 1))
        benefit = Guarded((at_one - at_zero).normalised(), [*at_one.divisors, *at_zero.divisors])
        return Inequality(mutant, benefit, Guarded(-at_zero, at_zero.divisors))

    def _value(self, formula: Formula, ratio: int | None = None) -> Guarded:
        known = ({} if ratio is None else {RATIO: Guarded(Quotient(ratio), ())}) | self._known
        for name, step in reversed(list(self._needed(formula))):
            known[name] = quotient_of(step, known)
            if name not in self._problem.with_ratio:
                self._known[name] = known[name]
        return quotient_of(formula, known)

    def _needed(self, formula: Formula) -> Iterator[tuple[str, Formula]]:
        """Yield the definitions that a formula needs and that are not known yet, the last first."""
        wanted = set(formula.names)
        for name, step in reversed(self._problem.formulas.items()):
            if name in wanted and name not in self._known:
                wanted |= step.names
                yield name, step
