"""The equations of a population of one rule, with parameters left as symbols (docs/limits.md)."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import prod
from typing import Any, Unpack

import sympy
from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exact.algebra.formulas import factored
from exact.algebra.polynomials import irreducible_factors
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import Inequality
from exact.algebra.rationals import plain, to_flint
from exact.algebra.symbolic import to_expression
from exact.errors import InputError, quoted
from exact.model import notation
from exact.model.dynamics import Dynamics
from exact.model.parameters import Options, Parameters, reject_unknown
from exact.model.resident import Mutants, Resident, mutants_of
from exact.model.second_order import SecondOrderGame

MAX_SYMBOLIC_LEVELS = 4

_NAME = re.compile(r"[^\W\d_]\w{0,19}")
_UNKNOWNS = ("x", "r")
_NOT_NAMES = ("inf", "infinity", "nan")
# Stands in for a symbol while the other parameters are checked.
_ANY_CHANCE = "1/4"


@dataclass(frozen=True)
class Threshold:
    """Residents earn b · benefit − c · cost more than the mutant, where x is their Φ.

    `polynomial` vanishes where r is the b/c at which the two break even, at any solution of
    x = f(x). It is None if no b/c does that, because the mutant is helped just as often.
    """

    mutant: str
    benefit: sympy.Expr
    cost: sympy.Expr
    polynomial: sympy.Expr | None


@dataclass(frozen=True)
class SymbolicSolution:
    """Formulas in `Symbol("x")`, which is Φ, in `Symbol("r")`, which is b/c, and in the symbols
    of `parameters`. Each equilibrium is a root of `polynomial` with 0 ≤ x ≤ 1.
    """

    rule: str
    norm: str
    parameters: dict[str, sympy.Expr] = field(hash=False)
    f: sympy.Expr
    polynomial: sympy.Expr
    distribution: dict[str, sympy.Expr] = field(hash=False)
    cooperation: sympy.Expr
    thresholds: tuple[Threshold, ...]


def solve_symbolic(
    rule: str, norm: str, *, mutants: Mutants = "paper", **options: Unpack[Options]
) -> SymbolicSolution:
    """f(x), the polynomial that defines Φ, and the polynomial that defines each threshold.

    An option is a number, or a name such as "beta" that stays a symbol. Error rates that are not
    given stay symbols too: `eps` if neither is given, or else `ei` or `ea`.
    """
    values, levels = _read(options)
    rule, norm = notation.parse_rule(rule, levels), notation.parse_norm(norm, levels)
    names = [*_UNKNOWNS, *dict.fromkeys(v for v in values.values() if isinstance(v, str))]
    ring = _Ring(names)
    given = {option: ring.element(value) for option, value in values.items()}
    chances = {option: value for option, value in given.items() if option not in ("ei", "ea")}
    game = SecondOrderGame(norm, given["ei"], given["ea"], Dynamics(levels, **chances))
    resident = Resident(game, rule, ring.element("x"))
    sheets = _factors_with((resident.f - resident.x).reduced().numerator, "x")
    shares = map(ring.formula, resident.reputations.entries())
    return SymbolicSolution(
        rule=rule,
        norm=norm,
        parameters={option: ring.formula(Quotient(value)) for option, value in given.items()},
        f=ring.formula(resident.f),
        polynomial=ring.by_powers(sheets, "x"),
        distribution=dict(zip(notation.reputation_names(levels), shares, strict=True)),
        cooperation=ring.formula(resident.population.cooperation),
        thresholds=tuple(
            _threshold(resident.repels_at_equilibrium(mutant), sheets, ring)
            for mutant in mutants_of(rule, mutants)
        ),
    )


def _read(options: Options) -> tuple[dict[str, Any], int]:
    """The model's chances, each a rational or a name, and the number of levels."""
    reject_unknown(options, Options)
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    if "eps" not in given:
        apart = "ei" in given or "ea" in given
        given = ({"ei": "ei", "ea": "ea"} if apart else {"eps": "eps"}) | given
    names = {option: name for option, value in given.items() if (name := _name(option, value))}
    stand_ins: dict[str, Any] = dict.fromkeys(names, _ANY_CHANCE)
    checked = Parameters.of(**given | stand_ins)
    if checked.levels > MAX_SYMBOLIC_LEVELS:
        raise InputError(
            f"levels {checked.levels} is too many for symbols, which allow {MAX_SYMBOLIC_LEVELS}"
        )
    values = {}
    for option in ("ei", "ea", *(("beta_down", "beta_up") if checked.saltatory else ("alpha",))):
        source = "eps" if option in ("ei", "ea") and option not in given else option
        values[option] = names.get(source, getattr(checked, option))
    return values, checked.levels


def _name(option: str, value: object) -> str | None:
    if option == "levels" or not isinstance(value, str | sympy.Symbol):
        return None
    name = plain(str(value))
    if not _NAME.fullmatch(name) or name.lower() in _NOT_NAMES:
        return None
    if name in _UNKNOWNS:
        flag = option.replace("_", "-")
        raise InputError(f"{flag} cannot be named {quoted(name)}: x stands for Phi, and r for b/c")
    return name


class _Ring:
    """Polynomials in these names. FLINT sees only their positions."""

    def __init__(self, names: list[str]) -> None:
        self._context = fmpq_mpoly_ctx.get([*_UNKNOWNS, *(f"p{i}" for i in range(2, len(names)))])
        self._variables: Mapping[str, fmpq_mpoly] = dict(
            zip(names, self._context.gens(), strict=True)
        )
        self._symbols = list(map(sympy.Symbol, names))

    def element(self, value: Element) -> Element:
        return self._variables[value] if isinstance(value, str) else to_flint(value)

    def reduced(self, function: Quotient) -> Quotient:
        zero = self._context.constant(0)
        return Quotient(function.numerator + zero, function.denominator + zero).reduced()

    def formula(self, function: Quotient) -> sympy.Expr:
        return factored(self.reduced(function), self._symbols)

    def by_powers(self, factors: list[fmpq_mpoly], unknown: str) -> sympy.Expr:
        """Their product, with the terms of each collected by powers of the unknown."""
        variable, index = self._variables[unknown], _UNKNOWNS.index(unknown)
        return prod(
            sympy.Add(
                *(
                    to_expression(factor // variable**power % variable, self._symbols)
                    * self._symbols[index] ** power
                    for power in range(int(factor.degrees()[index]) + 1)
                )
            )
            for factor in factors
        )


def _threshold(inequality: Inequality, sheets: list[fmpq_mpoly], ring: _Ring) -> Threshold:
    mutant, benefit, cost = inequality
    factors = []
    if benefit.numerator != 0:
        even = (ring.reduced(inequality.threshold) - ring.element("r")).numerator
        factors = [part for one in sheets for part in _factors_with(one.resultant(even, "x"), "r")]
    polynomial = ring.by_powers(factors, "r") if factors else None
    return Threshold(mutant, ring.formula(benefit), ring.formula(cost), polynomial)


def _factors_with(polynomial: fmpq_mpoly, unknown: str) -> list[fmpq_mpoly]:
    index = _UNKNOWNS.index(unknown)
    return [factor for factor in irreducible_factors(polynomial) if factor.degrees()[index] > 0]
