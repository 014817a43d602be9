"""The payoffs and quantities of a game at each composition of a finite population."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, repeat
from typing import Any, TypeAlias

from flint import fmpq

from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Element
from exact.analysis.equilibria import SolvedSite, equilibria_of
from exact.analysis.finite.linear import LinearReputations
from exact.errors import InputError, UndecidedError
from exact.model.game import COOPERATION, Game
from exact.model.parameters import RATIO
from exact.model.problem import Problem
from exact.syntax.formulas import Formula

# The number of players of each strategy.
Counts: TypeAlias = tuple[int, ...]
# A rational is FLINT's, since a long chain has too many for `Algebraic`.
Exact: TypeAlias = fmpq | Algebraic
# The reputations of some strategies, the name of each one's payoff, and the quick route to them.
_Face: TypeAlias = tuple[Problem, Mapping[str, str], LinearReputations]


@dataclass(frozen=True)
class Progression:
    """Rationals that rise by equal steps, as a matrix game's payoffs do with each mutant."""

    first: fmpq
    step: fmpq
    count: int

    def __len__(self) -> int:
        return self.count

    def __iter__(self) -> Iterator[fmpq]:
        return accumulate(repeat(self.step, self.count - 1), initial=self.first)


# A number for each count of mutants, from 1 to all players but one.
Line: TypeAlias = Sequence[Exact] | Progression


def compositions(size: int, strategies: int) -> Iterator[Counts]:
    """Yield every way to divide the players among the strategies, by rising first count."""
    if strategies == 1:
        yield (size,)
        return
    for first in range(size + 1):
        yield from ((first, *rest) for rest in compositions(size - first, strategies - 1))


class Compositions:
    """A game among `size` players. Each composition is solved once, when it is first needed.

    `branch` picks among several attracting states of the reputations.
    """

    def __init__(self, game: Game, size: int, ratio: Fraction | None, branch: str | None) -> None:
        self.game, self.size, self.strategies = game.played_by(size), size, game.strategies
        self._ratio, self._branch = {} if ratio is None else {RATIO: ratio}, branch
        self._formulas = self.game.equations(self.strategies, ())
        self._faces: dict[tuple[str, ...], _Face] = {}
        self._solved: dict[Counts, tuple[dict[int, Exact], dict[str, Exact | None]]] = {}

    def payoffs(self, counts: Counts) -> dict[int, Exact]:
        """Return the payoff of each strategy that is present, by its position."""
        return self._at(counts)[0]

    def quantities(self, counts: Counts) -> dict[str, Exact | None]:
        """Return the game's quantities. One that divides by 0 here is None."""
        return self._at(counts)[1]

    def edge(self, resident: int, mutant: int, mutants: int) -> Counts:
        """Return the composition with this many mutants among residents."""
        counts = [0] * len(self.strategies)
        counts[resident], counts[mutant] = self.size - mutants, mutants
        return tuple(counts)

    @property
    def solved_on_an_edge(self) -> int:
        """How many compositions of two strategies must be solved. Two give a matrix game's line."""
        return min(2, self.size - 1) if self.game.is_matrix else self.size - 1

    def along(self, resident: int, mutant: int, tick: Callable[[], None]) -> list[Line]:
        """Return the residents' payoffs and the mutants', with 1 to `size` - 1 mutants."""
        found = []
        for mutants in range(1, self.solved_on_an_edge + 1):
            found.append(self.payoffs(self.edge(resident, mutant, mutants)))
            tick()
        lines: list[Any] = [[each[side] for each in found] for side in (resident, mutant)]
        if len(found) < self.size - 1:
            return [Progression(first, second - first, self.size - 1) for first, second in lines]
        return lines

    def text(self, counts: Counts) -> str:
        """Return words such as `30 Disc and 20 AllD`."""
        names = map(self.game.strategy_name, self.strategies)
        return " and ".join(f"{n} {name}" for n, name in zip(counts, names, strict=True) if n)

    def _at(self, counts: Counts) -> tuple[dict[int, Exact], dict[str, Exact | None]]:
        if counts not in self._solved:
            solve = self._with_reputations if self._formulas._unknowns else self._directly
            earned, quantities = solve(counts)
            payoffs = {at: each for at, each in earned.items() if each is not None}
            # Nobody imitates another strategy where only one is left.
            if len(payoffs) < len(earned) > 1:
                raise InputError(f"a payoff divides by 0 with {self.text(counts)}")
            self._solved[counts] = payoffs, quantities
        return self._solved[counts]

    def _shares(self, counts: Counts) -> dict[str, fmpq]:
        pairs = zip(self.strategies, counts, strict=True)
        return {self.game.share(strategy): fmpq(count, self.size) for strategy, count in pairs}

    @cached_property
    def _constants(self) -> dict[str, Element]:
        return self.game.elements() | {name: to_flint(r) for name, r in self._ratio.items()}

    def _directly(self, counts: Counts) -> tuple[dict[int, Exact | None], dict[str, Exact | None]]:
        """Return the payoffs and quantities of a game that has nothing to solve for."""
        typed, known = self._formulas, self._constants | self._shares(counts)

        def value(formula: Formula) -> fmpq | None:
            try:
                return formula.evaluate(known, to_flint, fmpq.__truediv__)
            except (ZeroDivisionError, KeyError):  # A name is missing if it divided by 0.
                return None

        for name, formula in (*typed._definitions.items(), *typed._quantities.items()):
            if (found := value(formula)) is not None:
                known[name] = found
        present = (at for at, count in enumerate(counts) if count)
        return (
            {at: value(typed._mutants[self.strategies[at]]) for at in present},
            {name: known.get(name) for name in typed._quantities},
        )

    def _with_reputations(
        self, counts: Counts
    ) -> tuple[dict[int, Exact | None], dict[str, Exact | None]]:
        present = {at: self.strategies[at] for at, count in enumerate(counts) if count}
        problem, payoffs, linear = self._face(tuple(present.values()))
        shares = {name: share for name, share in self._shares(counts).items() if share}
        values: Mapping[str, Exact | None] | None = linear.at(list(shares.values()))
        if values is None:
            site = self._settled(problem, shares, f"with {self.text(counts)}")
            values = {n: _value(site, n) for n in (*payoffs.values(), *self._quantity_names)}
        return (
            {at: values[payoffs[strategy]] for at, strategy in present.items()},
            {name: values[name] for name in self._quantity_names},
        )

    def _face(self, present: tuple[str, ...]) -> _Face:
        if present not in self._faces:
            shares = list(map(self.game.share, present))
            # The kernel takes other shares in place of these.
            even = dict.fromkeys(shares, Fraction(1, len(present)))
            problem = self.game.reputations(present).with_values(even | self._ratio)
            payoffs = problem.payoffs
            names = *payoffs.values(), *self._quantity_names
            linear = LinearReputations(problem, self._constants, shares, names)
            self._faces[present] = problem, payoffs, linear
        return self._faces[present]

    @cached_property
    def _quantity_names(self) -> list[str]:
        """What has a meaning at every composition, unlike an absent strategy's own unknowns."""
        typed = self._formulas
        alone = [self.game.equations([each], ())._flow for each in self.strategies[:2]]
        unknowns = [name for name in typed._flow if all(name in flow for flow in alone)]
        return list(dict.fromkeys([*typed._quantities, *typed._also_listed, *unknowns]))

    def _settled(self, problem: Problem, shares: dict[str, fmpq], where: str) -> SolvedSite:
        """Return the attracting state of the reputations, or the one that the branch picks."""
        points, continua = equilibria_of(problem, problem.kernel(self._constants | shares))
        if continua:
            raise InputError(f"reputations have a continuum of equilibria {where}")
        if any(point.attracting is None for point in points):
            raise UndecidedError(f"the linearisation does not say where reputations settle {where}")
        attracting = [point for point in points if point.attracting]
        if not attracting:
            raise InputError(f"reputations have no attracting state {where}")
        if len(attracting) > 1 and self._branch is None:
            raise InputError(
                f"reputations have {len(attracting)} attracting states {where}; "
                "choose one with branch highest or lowest"
            )
        return _by_cooperation(attracting)[-1 if self._branch == "highest" else 0]


def _by_cooperation(sites: Sequence[SolvedSite]) -> Sequence[SolvedSite]:
    """Return states by rising cooperation. Where that does not tell, their unknowns rise."""
    if len(sites) == 1 or all(q.name != COOPERATION.name for q in sites[0].problem.quantities):
        return sites
    return sorted(sites, key=lambda site: site.value(COOPERATION.name) or 0)


def _value(site: SolvedSite, name: str) -> Exact | None:
    number = site.value(name)
    rational = None if number is None else number._expression.known_rational
    return number if rational is None else rational
