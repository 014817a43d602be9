"""A problem's equilibria and thresholds as formulas in its symbols (docs/how-to/limits.md)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import prod

import sympy
from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.numbers.number import Algebraic, to_root
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.polynomials import irreducible_factors
from exact.algebra.quotient import Quotient, divisors_of
from exact.algebra.ranges import Inequality
from exact.algebra.symbolic import factored, to_expression
from exact.algebra.systems.components import Component, components
from exact.algebra.systems.elimination import (
    coefficients,
    degree,
    divides,
    on_line,
    resultant,
    substituted,
)
from exact.analysis.equilibria import equilibria_of
from exact.analysis.systems import flow_vanishes
from exact.display import Result, Row
from exact.errors import InputError, quoted
from exact.model.parameters import Free
from exact.model.problem import Problem

_RATIO = "r"


@dataclass(frozen=True)
class Threshold(Result):
    """Residents earn b · benefit − c · cost more than the mutant, at an equilibrium.

    `polynomial` vanishes where r is the b/c at which the two break even, at any equilibrium. It
    is None if no b/c does that, because the mutant is helped just as often.

    >>> threshold = exact.solve_symbolic("Disc", "+-,++", ei=0).thresholds[-1]
    >>> threshold.mutant, threshold.polynomial
    ('DD', r*(2*ea - 1) + 1)
    """

    mutant: str
    benefit: sympy.Expr
    cost: sympy.Expr
    polynomial: sympy.Expr | None


@dataclass(frozen=True)
class SymbolicRange(Result):
    """The ends of a stable range, as the thresholds of the mutants that set them at a sample.

    An end is a formula in the symbols alone if that takes one square root at most, and otherwise
    has the unknowns in it. `upper` is None for infinity.
    """

    lower: sympy.Expr
    upper: sympy.Expr | None
    lower_mutants: tuple[str, ...]
    upper_mutants: tuple[str, ...]

    def _cells(self) -> Row:
        return {"upper": sympy.oo} if self.upper is None else {}


@dataclass(frozen=True)
class SymbolicBranch(Result):
    """The equilibria at which all `equations` are 0, for all but special values of the symbols.

    If those have one solution, `values` has each unknown and quantity in the symbols alone.
    """

    equations: tuple[sympy.Expr, ...]
    values: dict[str, sympy.Expr] = field(hash=False)


class Formulas:
    """Works in FLINT, whose variables are known by position, and answers in sympy."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        unknowns = [problem.symbol(unknown.name) for unknown in problem.unknowns]
        _check_symbols(problem, [*unknowns, *([_RATIO] if problem.has_ratio else [])])
        self._symbols = list(map(sympy.Symbol, [*unknowns, _RATIO, *problem.symbols]))
        ring = fmpq_mpoly_ctx.get(("v", len(self._symbols)))
        self._one, variables = ring.constant(1), ring.gens()
        self._unknowns, (self._ratio, *rest) = (
            variables[: len(unknowns)],
            variables[len(unknowns) :],
        )
        self._parameters = dict(zip(problem.symbols, rest, strict=True))
        self.state = problem.bound(self._parameters)(self._unknowns)
        pieces = components(flow_vanishes(problem, self.state, self._unknowns))
        self._pieces = [piece for piece in pieces if not piece.is_special]
        self._sheets = [piece for piece in self._pieces if not piece.dimension]

    def formula(self, function: Quotient, *, rising: bool = False) -> sympy.Expr:
        return factored(self._reduced(function), self._symbols, rising=rising)

    @property
    def parameters(self) -> dict[str, sympy.Expr]:
        values = self.problem.elements(self._parameters)
        return {name: self.formula(Quotient(value)) for name, value in values.items()}

    @property
    def quantities(self) -> dict[str, sympy.Expr]:
        return {name: self.formula(function) for name, function in self._listed.items()}

    @property
    def update(self) -> sympy.Expr | None:
        """The f for which the flow is f(x) − x, if there is one unknown."""
        return None if self._unknowns[1:] else self.formula(self.state.flow[0] + self._unknowns[0])

    @property
    def polynomial(self) -> sympy.Expr | None:
        """The polynomial whose roots are the equilibria, if there is one unknown."""
        if self._unknowns[1:]:
            return None
        factors = [
            piece.equations[0] if piece.equations else 0 * self._one for piece in self._pieces
        ]
        return self._by_powers(factors, self._unknowns[0])

    @property
    def special(self) -> tuple[sympy.Expr, ...] | None:
        """The polynomials in the symbols at whose zeros `polynomial` may not give the equilibria.

        They are known only for one unknown whose flow divides by nothing but the symbols.
        """
        divisors = [self._one * each for each in divisors_of(*self.state.flow)]
        name = str(self._unknowns[0])
        shares = len(self.problem.shares) if self.problem.free_shares else 0
        has_poles = sum(degree(each, name) > 0 for each in divisors) > shares
        if self._unknowns[1:] or has_poles or self.state.bounds:
            return None
        parts = [self._one * self.state.flow[0].numerator, *divisors]
        factors = (f for part in parts if part for f in irreducible_factors(part))
        free = {str(factor): factor for factor in factors if degree(factor, name) < 1}
        return tuple(self.formula(Quotient(each), rising=True) for each in free.values())

    @property
    def branches(self) -> tuple[SymbolicBranch, ...]:
        return tuple(
            SymbolicBranch(
                tuple(self._by_powers([each], self._main(each)) for each in piece.relations()),
                {} if piece.dimension else self._values(piece),
            )
            for piece in self._pieces
        )

    @property
    def thresholds(self) -> tuple[Threshold, ...]:
        return tuple(
            Threshold(
                mutant,
                self.formula(contest.slope),
                self.formula(contest.offset),
                self._by_powers(factors, self._ratio) if factors else None,
            )
            for mutant, (contest, factors) in self._contests.items()
        )

    @cached_property
    def sample(self) -> dict[str, Fraction]:
        """A value for each symbol: the default of the first parameter that it stands for."""
        values, found = self.problem.values, {}
        for parameter in reversed(self.problem.parameters):
            if isinstance(value := values[parameter.name], Free):
                found[value.symbol] = parameter.default / value.factor
        return {symbol: found[symbol] for symbol in self.problem.symbols}

    @property
    def stable(self) -> tuple[SymbolicRange, ...]:
        """A range for each equilibrium that is stable for some b/c at the sample."""
        points = (
            equilibria_of(self.problem.at(self.sample)).points if self.problem.has_ratio else []
        )
        return tuple(
            SymbolicRange(
                self._end(window.lower, window.lower_mutants),
                None if window.upper is None else self._end(window.upper, window.upper_mutants),
                window.lower_mutants,
                window.upper_mutants,
            )
            for point in points
            for window in point.stable
        )

    @cached_property
    def _listed(self) -> dict[str, Quotient]:
        listed = (each.name for each in self.problem.quantities if each.listed)
        return {name: self.state.quantity(name) for name in listed}

    @cached_property
    def _contests(self) -> dict[str, tuple[Inequality, list[fmpq_mpoly]]]:
        """Each contest, with the irreducible polynomials in r that hold where it breaks even."""
        found = {}
        for contest in map(self.state.contest, self.problem.mutants):
            factors = (each for s in self._sheets for each in self._breaking_even(contest, s))
            found[contest.label] = contest, list({str(each): each for each in factors}.values())
        return found

    def _breaking_even(self, contest: Inequality, sheet: Component) -> list[fmpq_mpoly]:
        (equation,), (name,) = sheet.equations, sheet.box
        benefit, cost = (sheet.restrict(part) for part in (contest.slope, contest.offset))
        # Cancelling would hide that the benefit is 0, or has no value, all along the sheet.
        if any(divides(equation, part) for part in (benefit.numerator, benefit.denominator)):
            return []
        even = ((cost / benefit).reduced() - self._ratio).numerator
        factors = irreducible_factors(resultant(equation, even, name))
        return [factor for factor in factors if degree(factor, str(self._ratio)) > 0]

    def _end(self, value: Algebraic, mutants: tuple[str, ...]) -> sympy.Expr:
        if not mutants:
            return sympy.Rational(self.problem.min_ratio)
        contest, factors = self._contests[mutants[0]]
        sample = {str(self._parameters[name]): to_flint(v) for name, v in self.sample.items()}
        root = to_root(value)
        fitting = [each for each in factors if not root.sign(on_line(each, sample))]
        if len(fitting) == 1:
            (factor,) = fitting
            side = root.sign(on_line(factor.derivative(str(self._ratio)), sample))
            match coefficients(factor, str(self._ratio)):
                case [constant, slope] if side:
                    return self.formula(Quotient(-constant, slope), rising=True)
                case [c, b, a] if side and (opening := root.sign(on_line(a, sample))):
                    middle, spread, scale = (
                        self.formula(Quotient(part), rising=True)
                        for part in (-b * opening, b * b - 4 * a * c, 2 * a * opening)
                    )
                    return (middle + side * opening * sympy.sqrt(spread)) / scale
        return self.formula(contest.threshold, rising=True)

    def _values(self, sheet: Component) -> dict[str, sympy.Expr]:
        (equation,), (name,) = sheet.equations, sheet.box
        if degree(equation, name) > 1:
            return {}
        constant, slope = coefficients(equation, name)
        solved = (
            (quantity, substituted(sheet.restrict(function), name, Quotient(-constant, slope)))
            for quantity, function in self._listed.items()
            if all(sheet.restrict(Quotient(d)).numerator % equation for d in divisors_of(function))
        )
        return {name: self.formula(f, rising=True) for name, f in solved if f.denominator != 0}

    def _reduced(self, function: Quotient) -> Quotient:
        return Quotient(self._one * function.numerator, self._one * function.denominator).reduced()

    def _main(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        return next(each for each in reversed(self._unknowns) if degree(polynomial, str(each)) > 0)

    def _by_powers(self, factors: Iterable[fmpq_mpoly], variable: fmpq_mpoly) -> sympy.Expr:
        """Return a product of factors, with the terms of each collected by powers of a variable."""
        symbol = to_expression(variable, self._symbols)
        return prod(
            (
                sympy.Add(
                    *(
                        to_expression(part, self._symbols) * symbol**power
                        for power, part in enumerate(coefficients(factor, str(variable)))
                    )
                )
                for factor in factors
            ),
            start=sympy.Integer(1),
        )


def _check_symbols(problem: Problem, taken: list[str]) -> None:
    for symbol in problem.symbols:
        if symbol in taken:
            names = [name for name, value in problem.values.items() if value == Free(symbol)]
            flag = "eps" if names[:2] == ["ei", "ea"] else names[0].replace("_", "-")
            meaning = "b/c" if symbol == _RATIO else "an unknown"
            raise InputError(f"{flag} cannot be named {quoted(symbol)}, which stands for {meaning}")
