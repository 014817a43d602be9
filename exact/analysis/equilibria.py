"""Every equilibrium of a problem at given parameters, and the b/c at which each is stable."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property, reduce
from itertools import groupby
from operator import mod
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from exact.algebra.numbers.number import Algebraic, from_root, postponed, value_at
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import Root, real_roots, working_precision
from exact.algebra.polynomials import X
from exact.algebra.quotient import Guarded, Quotient, divisors_of
from exact.algebra.ranges import (
    Inequality,
    Range,
    Window,
    above,
    binding,
    common_ties,
    screen,
    sign_at,
    solve_inequalities,
)
from exact.algebra.systems.components import Component
from exact.algebra.systems.zeros import zeros
from exact.analysis.contests import Contest, contests_of, ranges_of
from exact.analysis.sites import Site, unchanged
from exact.analysis.systems import domain, flow_vanishes
from exact.model.problem import CensusCase, Kernel, Problem, Screening, State

if TYPE_CHECKING:
    import sympy


# These two steer only the speed: whatever the balls leave open is decided exactly.
_SCREENING_BITS = 128
_FEW_MUTANTS = 8


class SolvedSite(Site):
    """An equilibrium at given parameters. Each answer is worked out when it is first asked for."""

    point: Root

    def number(self, function: Quotient) -> Algebraic:
        """Return the value of a function that is already in the point's terms."""
        if function.denominator == 1 and function.numerator is X:
            return from_root(self.point)
        return value_at(self.point, function)

    def value(self, quantity: str) -> Algebraic | None:
        """Return a quantity's value, or None if it divides by 0 here."""
        function = self.function(quantity)
        return None if function is None else self.number(function)

    @cached_property
    def coordinates(self) -> tuple[Algebraic, ...]:
        return tuple(self.number(self.restrict(Quotient(unknown))) for unknown in self.unknowns)

    @cached_property
    def stable(self) -> tuple[Range, ...]:
        """The one range of b/c in which it is stable, or none."""
        return ranges_of(self.window, self.number)

    def stable_with(self, mutant: str) -> tuple[Range, ...]:
        """Return the part of that range in which a further mutant is repelled too."""
        window = self.window and solve_inequalities(
            [self.condition(mutant)], self.point, self.window
        )
        return ranges_of(window, self.number)

    @cached_property
    def ties(self) -> tuple[Algebraic, ...] | None:
        """Each b/c at which every mutant earns what the residents earn. None if all b/c do."""
        mutants = self.problem.mutants
        # Beside a stable range, a tie is one of its ends, and every mutant sets that.
        if self.window and all(len(end.labels) < len(mutants) for end in self.window if end):
            return ()
        no_tie = Inequality("", Quotient(0), Quotient(1))
        contests = (self.contest(mutant) or no_tie for mutant in mutants)
        ties = common_ties(contests, self.point, self.problem.min_ratio) if mutants else []
        return None if ties is None else tuple(map(self.number, ties))

    @cached_property
    def contests(self) -> tuple[Contest, ...]:
        """An entry for each mutant whose payoff has a value, and then for each further one."""
        mutants = (*self.problem.mutants, *self.problem.further_mutants)
        if any(isinstance(rate, Guarded) for rate in self.flow):
            return contests_of(filter(None, map(self.contest, mutants)), self.number)
        return tuple(Contest(m, self._gap(m, "slope"), self._gap(m, "offset")) for m in mutants)

    def _gap(self, mutant: str, part: str) -> Algebraic:
        """Return a part of a contest, postponed because it costs much and few callers look."""
        return postponed(lambda: self.number(getattr(self.condition(mutant), part)))


class _Screened(SolvedSite):
    """With one unknown. Balls go first, and leave few mutants for the exact work."""

    def __init__(
        self, problem: Problem, hints: Screening, kernel: Kernel, root: Root, state: State | None
    ) -> None:
        self._hints = hints
        self.problem, self.unknowns, self.point, self._kernel = problem, [X], root, kernel
        if state is not None:
            self.state = state
        self.restrict, self._contests = unchanged, {}
        self._ends: dict[str | None, Algebraic] = {}

    @cached_property
    def state(self) -> State:  # type: ignore[override]
        return self._kernel([X])

    @cached_property
    def window(self) -> Window | None:
        root, floor, rivals = self.point, self.problem.min_ratio, self._contenders
        # Payoffs can differ by as little as a product of several of the smallest shares.
        most_bits = 4 * len(self.problem.mutants).bit_length() * root.polynomial.height_bits()
        bits = _SCREENING_BITS
        while rivals and len(rivals) > _FEW_MUTANTS and bits <= most_bits:
            bits *= 4
            with working_precision(bits):
                rivals = screen(map(self._kernel([root.ball(bits)]).contest, rivals), floor)
        if rivals is None:
            return None
        state = self._kernel([X % root.modulus]) if root.is_rational else self.state
        return solve_inequalities(map(state.contest, sorted(rivals)), root, above(floor))

    @cached_property
    def stable(self) -> tuple[Range, ...]:
        if self._contenders is None:
            return ()
        return self._from_balls(self._contenders) or super().stable

    def stable_with(self, mutant: str) -> tuple[Range, ...]:
        rivals = (
            self._screened([*self._contenders, mutant]) if self._contenders is not None else None
        )
        if rivals is None or not self.stable:
            return ()
        return self._from_balls(rivals) or super().stable_with(mutant)

    @cached_property
    def _contenders(self) -> list[str] | None:
        return self._screened(self._hints.order)

    @cached_property
    def _estimate(self) -> Callable[[str], Inequality]:
        """A mutant's contest in balls. It must be called at the precision for screening."""
        return _Estimates(self._kernel([self.point.ball(_SCREENING_BITS)])).__getitem__

    def _screened(self, mutants: Sequence[str]) -> list[str] | None:
        if self._hints.repels_all:
            return []
        with working_precision(_SCREENING_BITS):
            return screen(map(self._estimate, mutants), self.problem.min_ratio)

    def _from_balls(self, rivals: Sequence[str]) -> tuple[Range, ...]:
        """Return the range, if balls show which mutants set it.

        Its ends are still exact numbers.
        """
        if not rivals:
            return (Range(self._end(None), None),)
        with working_precision(_SCREENING_BITS):
            ends = binding(map(self._estimate, rivals), self.problem.min_ratio)
        if ends is None:
            return ()
        lower, upper = ends
        labels = (() if end is None else (end,) for end in ends)
        return (Range(self._end(lower), None if upper is None else self._end(upper), *labels),)

    def _end(self, mutant: str | None) -> Algebraic:
        if mutant not in self._ends:
            self._ends[mutant] = (
                Algebraic(self.problem.min_ratio)
                if mutant is None
                else postponed(lambda: self.number(self.state.contest(mutant).threshold))
            )
        return self._ends[mutant]


class _Estimates(dict[str, Inequality]):
    """Each contest of a state, once. `functools.cache` takes longer to set up than a contest."""

    def __init__(self, state: State) -> None:
        self._state = state

    def __missing__(self, mutant: str) -> Inequality:
        self[mutant] = self._state.contest(mutant)
        return self[mutant]


class _AtValues(SolvedSite):
    """Runs the equations on the unknowns' values, which is quicker than putting those in after."""

    def __init__(self, general: Site, kernel: Kernel, values: list[fmpq_poly]) -> None:
        super().__init__(general.problem, kernel(values), values, general.point)
        self._general = general

    @property
    def flow(self) -> Sequence[Quotient]:
        return self._general.flow

    @property
    def jacobian(self) -> list[list[Quotient]]:
        return self._general.jacobian


class SiteContinuum(NamedTuple):
    """Infinitely many equilibria: a piece of the zeros of a state's flow, within the domain."""

    piece: Component
    state: State

    @property
    def dimension(self) -> int:
        return self.piece.dimension

    @property
    def relations(self) -> list[fmpq_mpoly]:
        """Polynomials that are all 0 just on it. Their variables are the unknowns, in order."""
        piece, relations = self.piece, self.piece.relations()
        # Where a pivot is 0 the piece's relations can hold without the flow's.
        for rate in self.state.flow if piece.nonzero else ():
            if reduce(mod, relations, top := piece.one * rate.numerator):
                relations.append(top)
        return relations

    def equations(self, problem: Problem) -> tuple[sympy.Expr, ...]:
        """Return the `relations` in the names of a problem's unknowns."""
        import sympy

        from exact.algebra.symbolic import to_expression

        symbols = [sympy.Symbol(unknown.name) for unknown in problem.unknowns]
        return tuple(to_expression(each, symbols).primitive()[1] for each in self.relations)

    def samples(self, problem: Problem, positive: Sequence[Quotient] = ()) -> Iterator[SolvedSite]:
        """Yield a point of each of its parts on which these functions are all positive."""
        unknowns = self.piece.one.context().gens()
        parts = [part for f in positive for part in (f.numerator, *divisors_of(f))]
        pieces = self.piece.where_nonzero(self.piece.restrict(Quotient(p)).numerator for p in parts)
        for zero in zeros(pieces, [*domain(problem, self.state, unknowns), *positive]):
            yield SolvedSite(problem, self.state, unknowns, zero.root, zero.restrict)


class SolvedSites(NamedTuple):
    """`points` come by rising first unknown, then by the second, and so on."""

    points: list[SolvedSite]
    continua: list[SiteContinuum]


def equilibria_of(problem: Problem, kernel: Kernel | None = None) -> SolvedSites:
    """Return every equilibrium of a problem. `kernel` is `problem.bound()`, if it is at hand."""
    if problem.sums:
        from exact.analysis.summed import SummedSite  # It builds on this module.

        return SolvedSites([SummedSite(problem)], [])
    kernel = kernel or problem.bound()
    if len(problem.unknowns) > 1:
        return _in_a_box(problem, kernel)
    state = kernel([X])
    if not state.flow[0].numerator:
        return _in_a_box(problem, kernel)
    return SolvedSites(at_roots(problem, kernel, list(_roots(problem, state)), state), [])


def at_roots(
    problem: Problem, kernel: Kernel, roots: Sequence[Root], state: State | None = None
) -> list[SolvedSite]:
    """Return the equilibria of a problem whose one unknown is known to rest at these roots."""
    if hints := problem.screening:
        return [_Screened(problem, hints, kernel, root, state) for root in roots]
    return [SolvedSite(problem, state or kernel([X]), [X], root) for root in roots]


def _roots(problem: Problem, state: State) -> Iterator[Root]:
    (rate,), ((_, *ends),) = state.flow, problem.unknowns
    lower, upper = map(to_flint, ends)
    for root in real_roots(fmpq_poly(rate.numerator), (lower, upper)):
        is_inside = all(sign_at(root, bound) >= 0 for bound in state.bounds)
        if is_inside and all(map(root.sign, divisors_of(rate))):
            yield root


def _in_a_box(problem: Problem, kernel: Kernel) -> SolvedSites:
    unknowns = fmpq_mpoly_ctx.get(("u", len(problem.unknowns))).gens()
    state = kernel(unknowns)
    found = zeros(flow_vanishes(problem, state, unknowns), domain(problem, state, unknowns))
    points, continua = [], []
    for piece, on_it in groupby(found, key=lambda zero: zero.component):
        if piece.dimension:
            continua.append(SiteContinuum(piece, state))
            continue
        for zero in on_it:
            general = SolvedSite(problem, state, unknowns, zero.root, zero.restrict)
            points.append(_AtValues(general, kernel, zero.values) if zero.values else general)
    if len(points) > 1:
        points.sort(key=lambda point: point.coordinates)
    return SolvedSites(points, continua)


# The stable equilibria among many problems.


def stable_among(cases: Iterable[CensusCase]) -> Iterator[SolvedSite]:
    """Yield those that are stable for some b/c. What several cases share is worked out once."""
    solved: dict[str | None, list[Root]] = {}
    never_stable: set[Hashable] = set()
    for problem, kernel, flow_key, mirror_key in cases:
        if mirror_key in never_stable:
            continue
        if flow_key in solved:
            points = at_roots(problem, kernel, solved[flow_key])
        else:
            points = equilibria_of(problem, kernel).points
            if flow_key is not None:
                solved[flow_key] = [each.point for each in points]
        yield from (stable := [each for each in points if each.stable])
        if not stable and mirror_key is not None:
            never_stable.add(mirror_key)
