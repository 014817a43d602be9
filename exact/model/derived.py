"""Problems made from others, so that a statement can name more: a second model, or derivatives."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import groupby
from typing import Any, NamedTuple, Self

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element, Guarded, Quotient, divisors_of, total
from exact.algebra.ranges import Inequality
from exact.algebra.systems.hurwitz import determinant
from exact.errors import InputError
from exact.model.parameters import Free, Parameter
from exact.model.problem import Kernel, Problem, Quantity, State, Unknown
from exact.syntax.formulas import Formula
from exact.syntax.quotients import quotient_of

OTHER = "other_"


@dataclass(frozen=True)
class _Derived(Problem):
    """A problem that has the mutants of its `base`, and more quantities."""

    base: Problem

    @property
    def title(self) -> str:
        return self.base.title

    @property
    def caveat(self) -> str:
        return self.base.caveat

    @property
    def min_ratio(self) -> Fraction:
        return self.base.min_ratio

    @property
    def mutants(self) -> Sequence[str]:
        return self.base.mutants

    @property
    def further_mutants(self) -> Sequence[str]:
        return self.base.further_mutants

    @property
    def has_ratio(self) -> bool:
        return self.base.has_ratio

    @property
    def shares(self) -> Mapping[str, str]:
        return self.base.shares

    @property
    def abbreviations(self) -> Mapping[str, Formula]:
        return self.base.abbreviations

    def mutant_name(self, mutant: str) -> str:
        return self.base.mutant_name(mutant)

    @property
    @abstractmethod
    def models(self) -> list[Problem]: ...


def models_in(problem: Problem) -> list[Problem]:
    """Return the one or two problems that a user chose, and from which this one is made."""
    return problem.models if isinstance(problem, _Derived) else [problem]


class _Extended(State):
    """A state with the contests of another, whose further quantities a function gives."""

    def __init__(self, parts: Sequence[State], quantity: Callable[[str], Quotient | None]) -> None:
        self._parts, self._quantity = parts, quantity

    @cached_property
    def flow(self) -> Sequence[Quotient]:
        return [rate for part in self._parts for rate in part.flow]

    @cached_property
    def bounds(self) -> Sequence[Quotient]:
        return [bound for part in self._parts for bound in part.bounds]

    def quantity(self, name: str) -> Quotient:
        return self._quantity(name) or self._parts[0].quantity(name)

    def contest(self, mutant: str) -> Inequality:
        return self._parts[0].contest(mutant)


@dataclass(frozen=True)
class Versus(_Derived):
    """Two models at the same parameters. An equilibrium is a pair, with one of each model."""

    other: Problem

    @classmethod
    def of(cls, base: Problem, other: Problem) -> Self:
        own = {*base.values, *other.values, *(each.name for each in base.quantities)}
        if clash := own & {OTHER + each.name for each in other.quantities}:
            raise InputError(f"versus needs the name {min(clash)}, which a model has already")
        return cls(base, other, given={**other.given, **base.given})

    @property
    def models(self) -> list[Problem]:
        return [self.base, self.other]

    @property
    def title(self) -> str:
        return f"{self.base.title}, versus {self.other.title}"

    @cached_property
    def parameters(self) -> Sequence[Parameter]:
        further = (each for each in self.other.parameters if each.name not in self.base.values)
        return [*self.base.parameters, *further]

    @cached_property
    def unknowns(self) -> Sequence[Unknown]:
        others = (each._replace(name=OTHER + each.name) for each in self.other.unknowns)
        return [*self.base.unknowns, *others]

    @cached_property
    def quantities(self) -> Sequence[Quantity]:
        others = (
            Quantity(OTHER + name, f"other {label}", rf"\widetilde{{{latex}}}", listed)
            for name, label, latex, listed in self.other.quantities
        )
        unknowns = {each.name for each in self.unknowns}
        return sorted([*self.base.quantities, *others], key=lambda each: each.name not in unknowns)

    def with_values(self, given: Mapping[str, Any], *, symbols: bool = False) -> Self:
        base, other = (
            model.with_values({n: given[n] for n in given if n in model.values}, symbols=symbols)
            for model in self.models
        )
        return self.of(base, other)

    def at(self, point: Mapping[str, Fraction]) -> Self:
        return self.of(self.base.at(point), self.other.at(point))

    def kernel(self, values: Mapping[str, Element]) -> Kernel:
        first, second = (each.kernel({n: values[n] for n in each.values}) for each in self.models)
        names = {OTHER + each.name: each.name for each in self.other.quantities}
        count = len(self.base.unknowns)

        def state(unknowns: Sequence[Element], /) -> State:
            own, other = first(unknowns[:count]), second(unknowns[count:])
            return _Extended(
                [own, other], lambda n: other.quantity(names[n]) if n in names else None
            )

        return state


class Slope(NamedTuple):
    """The derivative of a formula, as each parameter in `direction` moves at the given speed."""

    quantity: Quantity
    formula: Formula
    direction: tuple[tuple[str, Fraction], ...]


@dataclass(frozen=True)
class WithSlopes(_Derived):
    """A problem whose further quantities are derivatives along its equilibria.

    Its equations are those of `general`, in which every parameter that moves stays a symbol, since
    a model may leave out of its equations a parameter that is 0. `thresholds` has further
    quantities for the slopes to use: the b/c at which each of these mutants breaks even.
    """

    general: Problem
    slopes: tuple[Slope, ...]
    thresholds: tuple[tuple[str, Quantity], ...]

    @classmethod
    def of(cls, base: Problem, slopes: Sequence[Slope], thresholds: Mapping[str, Quantity]) -> Self:
        moving = {name for slope in slopes for name, _ in slope.direction}
        fixed = (name for name in moving if not isinstance(base.values[name], Free))
        general = base.with_values({name: Free(name) for name in fixed}, symbols=True)
        return cls(base, general, tuple(slopes), tuple(thresholds.items()), given=base.given)

    @property
    def models(self) -> list[Problem]:
        return models_in(self.base)

    @property
    def parameters(self) -> Sequence[Parameter]:
        return self.general.parameters

    @property
    def unknowns(self) -> Sequence[Unknown]:
        return self.general.unknowns

    @cached_property
    def quantities(self) -> Sequence[Quantity]:
        thresholds = (quantity for _, quantity in self.thresholds)
        return [*self.general.quantities, *thresholds, *(slope.quantity for slope in self.slopes)]

    def at(self, point: Mapping[str, Fraction]) -> Self:
        return replace(super().at(point), base=self.base.at(point))

    def kernel(self, values: Mapping[str, Element]) -> Kernel:
        kernel = self.general.kernel(values)
        slopes = {slope.quantity.name: slope for slope in self.slopes}
        known: dict[str, tuple[list[str], Guarded]] = {}
        mutants = {quantity.name: mutant for mutant, quantity in self.thresholds}

        def quantity(general: State, unknowns: Sequence[Element], name: str) -> Quotient | None:
            if name in mutants:
                return _threshold(general.contest(mutants[name]))
            if name not in slopes:
                return None
            if name not in known:
                known[name] = self._derivative(slopes[name], values)
            varying, function = known[name]
            elements = [*map(values.__getitem__, varying), *unknowns]
            top, bottom, *divisors = (
                _evaluated(part, elements)
                for part in (function.numerator, function.denominator, *function.divisors)
            )
            # Where the denominator is a plain 0 a divisor is too, so any stand-in will do.
            value = Quotient(top, 1 if bottom == 0 else bottom)
            return Guarded(value.normalised(), divisors)

        def state(unknowns: Sequence[Element], /) -> State:
            general = kernel(unknowns)
            return _Extended([general], partial(quantity, general, unknowns))

        return state

    def _derivative(self, slope: Slope, values: Mapping[str, Element]) -> tuple[list[str], Guarded]:
        """Return some parameters, and a derivative as a function of those and the unknowns.

        By the implicit function theorem and Cramer's rule, it is a quotient of two determinants:
        that of the flow's Jacobian with a border for the formula, and that of the Jacobian.
        """
        speeds = dict(slope.direction)
        varying = [n for n, x in values.items() if n in speeds or not isinstance(x, int | fmpq)]
        ring = fmpq_mpoly_ctx.get(("w", len(varying) + len(self.unknowns)))
        one, axes = ring.constant(1), range(len(varying), ring.nvars())
        parameters = {**values, **dict(zip(varying, ring.gens(), strict=False))}
        state = self.kernel(parameters)(ring.gens()[len(varying) :])

        def gradient(polynomial: fmpq_mpoly) -> list[fmpq_mpoly]:
            along = (polynomial.derivative(varying.index(n)) * to_flint(speeds[n]) for n in speeds)
            return [total(along), *map(polynomial.derivative, axes)]

        quantities = {n: state.quantity(n) for n in slope.formula.names - parameters.keys()}
        named = {name: Quotient(value) for name, value in parameters.items()} | quantities
        function = quotient_of(slope.formula, named)
        top, bottom = one * function.numerator, one * function.denominator
        border = [
            a * bottom - top * b for a, b in zip(gradient(top), gradient(bottom), strict=True)
        ]
        rows = [list(map(Quotient, gradient(one * rate.numerator))) for rate in state.flow]
        jacobian = determinant([row[1:] for row in rows]).numerator
        bordered = determinant([list(map(Quotient, border)), *rows]).numerator
        value = Quotient(one * bordered, jacobian * bottom**2 if jacobian != 0 else one)
        divisors = [jacobian, *divisors_of(function, *quantities.values(), *state.flow)]
        return varying, Guarded(value.reduced(), [one * each for each in divisors])


def _threshold(contest: Inequality) -> Guarded:
    _, benefit, cost = contest
    value = cost if benefit.numerator == 0 else contest.threshold.normalised()
    return Guarded(value, [benefit.numerator, *divisors_of(benefit, cost)])


def _evaluated(polynomial: fmpq_mpoly, elements: Sequence[Element]) -> Element:
    """Return a polynomial's value at elements of any ring."""
    rings = {each.context() for each in elements if isinstance(each, fmpq_mpoly)}
    if len(rings) == 1:
        (ring,) = rings
        return polynomial.compose(*(ring.constant(1) * each for each in elements), ctx=ring)

    def value(terms: Sequence[Any], axis: int) -> Element:
        if axis == len(elements):
            return terms[0][1]
        return total(
            elements[axis] ** int(power) * value(list(alike), axis + 1)
            for power, alike in groupby(terms, key=lambda term: term[0][axis])
        )

    return value(list(polynomial.terms()), 0) if polynomial else elements[-1] * 0
