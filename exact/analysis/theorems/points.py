"""A conjecture at one point of its box, by the same steps as `solve` and `limit` take.

This shares nothing with the translation of the stable range, of attraction or of the count, so
every counterexample is found by one route and confirmed by another.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import inf

from flint import fmpq, fmpq_mpoly_ctx

from exact.algebra.boxes.conditions import FALSE, TRUE, Condition, holds
from exact.algebra.boxes.signs import NEGATIVE, SIGNS, ZERO
from exact.algebra.boxes.surds import Surd, has_sign
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import Root
from exact.algebra.polynomials import S, in_plane
from exact.algebra.quotient import Element, Quotient
from exact.algebra.ranges import ExactPoint, Window, sign_at, solve_inequalities
from exact.algebra.series.puiseux import PuiseuxBranch, branches
from exact.algebra.systems.zeros import ComponentPoint, zeros
from exact.analysis.equilibria import RestPoint, rest_points
from exact.analysis.limits.expansions import limit_branches
from exact.analysis.sites import Site
from exact.analysis.systems import domain, flow_vanishes
from exact.analysis.theorems.conjecture import ATTRACTING, RESTORING, STABLE, Conjecture, joined
from exact.analysis.theorems.values import Evaluator
from exact.model.problem import Problem
from exact.syntax.statements import RATIO, Comparison, Expansion, Statement, Word


@dataclass(frozen=True)
class Instance:
    """A point of the box, and one of the `count` equilibria there unless `site` is None.

    `place` is the equilibrium's number from 1, and None on a continuum.
    """

    conjecture: Conjecture
    point: Mapping[str, Fraction]
    count: float
    site: Site | None = None
    place: int | None = None

    @property
    def fails(self) -> bool:
        return joined(self.conjecture.implication, self._has_truth, False) is TRUE

    @property
    def is_open(self) -> bool:
        """Whether it neither holds nor fails, since that depends on an undecided attraction."""
        if self.site is None or self.fails:
            return False
        return joined(self.conjecture.implication, self._has_truth) is not TRUE

    @property
    def parameters(self) -> dict[str, Element]:
        symbols: dict[str, Element] = {name: to_flint(value) for name, value in self.point.items()}
        small = self.conjecture.small
        return self.conjecture.parameters(symbols | ({small: S} if small else {}))

    def truth(self, clause: Statement) -> bool | None:
        """Return whether a clause holds here.

        That is None if it needs an equilibrium and there is none, or if the Jacobian does not
        decide it.
        """
        if self.conjecture.counts(clause):
            assert isinstance(clause, Comparison)
            left, right = (
                self.count if side.names else side.evaluate({}, Fraction, Fraction.__truediv__)
                for side in clause.formulas()
            )
            return (left > right) - (left < right) in SIGNS[clause.relation]
        if self.site is None and self.conjecture.needs_equilibrium(clause):
            return None
        return self._word(clause.word) if isinstance(clause, Word) else self._compared(clause)

    def functions(self, names: frozenset[str]) -> dict[str, Quotient] | None:
        """Return each name's value as a function of the point, or None if one has no value.

        An infinite end is left out.
        """
        found = {name: Quotient(value) for name, value in self.parameters.items()}
        for name in names & self.conjecture.quantities:
            if self.site is None or (function := self.site.function(name)) is None:
                return None
            found[name] = function
        if names & set(self.conjecture.ends):
            if self.site is None or self.site.window is None:
                return None
            ends = zip(self.conjecture.ends, self.site.window, strict=True)
            found |= {name: bound.value for name, bound in ends if bound is not None}
        return found

    @property
    def _signs(self) -> ExactPoint:
        if self.site is not None:
            return self.site.point
        return _AXIS if self.conjecture.small else Root.of_rational(fmpq(0))

    def _has_truth(self, clause: Statement, truth: bool) -> Condition:
        return TRUE if self.truth(clause) == truth else FALSE

    def _word(self, word: str) -> bool | None:
        site = self.site
        assert site is not None
        if word == ATTRACTING:
            return False if self.place is None and site.problem.is_on_a_line else site.attracting
        if word == RESTORING:
            return site.restoring
        if site.problem.shares:
            return self._word(ATTRACTING) is not False and site.is_stable_rest_point
        window: Window | None = site.window
        if window and word != STABLE:
            further = map(site.condition, site.problem.further_mutants)
            window = solve_inequalities(further, site.point, window)
        if window is None or not self.conjecture.has_ratio:
            return window is not None
        ratio, (lower, upper) = self.parameters[RATIO], window
        is_above = sign_at(site.point, lower.value - ratio) < 0
        return is_above and (upper is None or sign_at(site.point, upper.value - ratio) > 0)

    def _compared(self, clause: Statement) -> bool:
        if (functions := self.functions(clause.names)) is None:
            return False
        evaluator, is_true = Evaluator(functions), partial(holds, place=self._signs)
        if "upper" in clause.names - functions.keys():
            slope, difference = evaluator.line(clause, "upper")
            if not is_true(has_sign(slope, ZERO)):
                if isinstance(clause, Expansion):
                    return False
                difference = slope
        else:
            difference = evaluator.difference(clause)
        if not is_true(evaluator.defined):
            return False
        if isinstance(clause, Comparison):
            return is_true(has_sign(difference, SIGNS[clause.relation]))
        assert isinstance(clause, Expansion)
        branch = self._signs
        assert isinstance(branch, PuiseuxBranch)
        top, bottom = (
            _order(part, branch) for part in (difference.numerator, difference.denominator)
        )
        return top - bottom >= clause.order


def instances(
    conjecture: Conjecture, point: Mapping[str, Fraction], near: Sequence[Fraction] = ()
) -> Iterator[Instance]:
    """Yield an instance for each equilibrium at a point, or one without if there is none.

    Of a continuum there are only samples, among them `near` if the unknowns may have those values.
    """
    problem = conjecture.problem.at(point)
    sites: Sequence[Site]
    if conjecture.small:
        sites, is_continuum = limit_branches(problem), False
    else:
        sites, continua = rest_points(problem)
        is_continuum = bool(continua)
    count = inf if is_continuum else len(sites)
    for place, site in enumerate(sites, 1):
        yield Instance(conjecture, point, count, site, place)
    for site in _on_continua(problem, near) if is_continuum else ():
        yield Instance(conjecture, point, count, site)
    if not count:
        yield Instance(conjecture, point, count)


def failure_at(
    conjecture: Conjecture, point: Mapping[str, Fraction], near: Sequence[Fraction] = ()
) -> Instance | None:
    return next((each for each in instances(conjecture, point, near) if each.fails), None)


def _on_continua(problem: Problem, near: Sequence[Fraction]) -> Iterator[RestPoint]:
    unknowns = fmpq_mpoly_ctx.get(("u", len(problem.unknowns))).gens()
    state = problem.bound()(unknowns)
    pieces, bounds = list(flow_vanishes(problem, state, unknowns)), domain(problem, state, unknowns)
    found: list[ComponentPoint] = [
        zero for zero in zeros(pieces, bounds) if zero.component.dimension
    ]
    for fixed in (zip(unknowns[:count], near, strict=False) for count in range(1, len(near) + 1)):
        equations = [unknown - to_flint(value) for unknown, value in fixed]
        found += zeros((part for each in pieces for part in each.where_zero(equations)), bounds)
    return (RestPoint(problem, state, unknowns, zero.root, zero.restrict) for zero in found)


def _order(value: Element, branch: PuiseuxBranch) -> Fraction | float:
    """Return the power of the small parameter with which a value starts along a branch."""
    if holds(has_sign(value, ZERO), branch):
        return inf
    if not isinstance(value, Surd):
        return Fraction(branch.valuation(in_plane(value)), branch.ramification)
    root = _order(value.radical.radicand, branch) / 2
    larger = min(_order(value.rational, branch), _order(value.coefficient, branch) + root)
    if holds(has_sign(value.rational * value.coefficient, NEGATIVE), branch):
        # The parts may cancel. Those of the conjugate cannot, so divide the norm by that.
        return _order(value.norm, branch) - larger
    return larger


(_AXIS,) = branches(S.context().gen(1))
