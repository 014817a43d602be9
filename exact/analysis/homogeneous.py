"""Populations of one rule: every solution of x = f(x), and the b/c at which it is stable."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Literal, TypeAlias, Unpack

from flint import fmpq_poly

from exact.algebra.number import from_root, value_at
from exact.algebra.polynomials import X
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import Inequality, solve_inequalities
from exact.algebra.roots import UNIT_INTERVAL, Root, real_roots
from exact.analysis.results import Equilibrium, contests_of, ranges_of
from exact.errors import InputError, quoted
from exact.model import notation
from exact.model.game import Population, homogeneous
from exact.model.parameters import Options, Parameters
from exact.model.second_order import SecondOrderGame

Mutants: TypeAlias = Literal["paper", "all"]


def solve(
    rule: str, norm: str, *, mutants: Mutants = "paper", **options: Unpack[Options]
) -> list[Equilibrium]:
    """Every equilibrium of a population that follows `rule` under `norm`, by rising Φ.

    The paper's mutants look at the recipient alone. `mutants="all"` admits every rule that
    looks at the donor's own reputation as well. See docs/model.md, definitions 5 to 7.
    """
    parameters = Parameters.of(**options)
    rule = notation.parse_rule(rule, parameters.levels)
    game = SecondOrderGame.at(notation.parse_norm(norm, parameters.levels), parameters)
    resident = Resident(game, rule, X)
    inequalities = list(resident.inequalities(mutants))
    roots = real_roots(resident.fixed_point, UNIT_INTERVAL)
    return [describe(resident, parameters, root, inequalities) for root in roots]


class Resident:
    """The equations of a population of one rule, with `x` standing for its Φ."""

    def __init__(self, game: SecondOrderGame, rule: str, x: Element) -> None:
        self.game, self.rule, self.x = game, rule, x
        self.reputations = game.dynamics.distribution(Quotient(x))
        self.population: Population = homogeneous(game, rule, self.reputations)

    @property
    def f(self) -> Quotient:
        return self.game.phi(self.rule, self.reputations)

    @property
    def fixed_point(self) -> Element:
        """f(x) − x, times a denominator that is positive on [0, 1]."""
        return (self.f - self.x).numerator

    def inequalities(self, mutants: Mutants = "paper") -> Iterator[Inequality]:
        return map(self.population.repels, self._mutants(mutants))

    def repels_self(self) -> Inequality:
        return self.population.repels(notation.self_rule(self.game.levels), notation.SELF)

    def _mutants(self, mutants: Mutants) -> Iterable[str]:
        if mutants == "paper":
            return (rule for rule in notation.all_rules(self.game.levels) if rule != self.rule)
        if mutants == "all":
            # Beating these is the same as beating all 2^(K²) − 1; see docs/model.md.
            return notation.one_context_deviations(self.rule, self.game.levels)
        raise InputError(f"mutants {quoted(mutants)} must be paper or all")


def describe(
    resident: Resident, parameters: Parameters, root: Root, inequalities: list[Inequality]
) -> Equilibrium:
    value = partial(value_at, root)
    against_self = resident.repels_self()
    window = solve_inequalities(inequalities, root)
    names = notation.reputation_names(parameters.levels)
    return Equilibrium(
        rule=resident.rule,
        norm=resident.game.norm,
        parameters=parameters,
        phi=from_root(root),
        distribution=dict(zip(names, map(value, resident.reputations.entries()), strict=True)),
        cooperation=value(resident.population.cooperation),
        attracting=falls_through_zero(resident.fixed_point, root),
        stable=ranges_of(window, value),
        stable_with_self=ranges_of(
            window and solve_inequalities([against_self], root, window), value
        ),
        contests=contests_of([*inequalities, against_self], value),
    )


def falls_through_zero(flow: fmpq_poly, root: Root) -> bool:
    """Whether a root attracts under dx/dt = flow(x), even if it is a multiple root."""
    order = 0
    while not (sign := root.sign(flow)):
        flow, order = flow.derivative(), order + 1
    return order % 2 == 1 and sign < 0
