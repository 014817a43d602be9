"""`finite`: fixation and the long run in a population of a given size."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, count
from typing import Any, TypeAlias, TypedDict, Unpack

from flint import fmpq

from exact.algebra.numbers.enclosures import Enclosure
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import RationalLike, plain, rational, to_flint
from exact.analysis.finite import processes
from exact.analysis.finite.compositions import Compositions, Counts, Line, compositions
from exact.analysis.finite.processes import Found, public
from exact.api.replicator import Subject
from exact.display import NOT_IN_JSON, Result, Row
from exact.display.progress import watched
from exact.errors import InputError, quoted, whole_number
from exact.model.choice import Choice
from exact.model.game import Game, Rules
from exact.model.parameters import chance
from exact.options import BRANCHES, FINITE, PROCESSES
from exact.parallel import Progress

Number: TypeAlias = Algebraic | Enclosure

WEAK = "weak"
MOST_PLAYERS = 100_000
# Moran's fractions grow by some digits with each player.
MOST_PLAYERS_UNDER_MORAN = 10_000
# With mutation, by the number of strategies. The last also holds for more.
MOST_STATES = {2: MOST_PLAYERS + 1, 3: 20_301, 4: 5_456, 5: 2_002}


class FiniteOptions(TypedDict, total=False):
    """The keywords of `finite` that other questions pass on to it."""

    size: int | None
    selection: RationalLike | None
    process: str | None
    mutation: RationalLike | None
    branch: str | None


@dataclass(frozen=True)
class FinitePopulation(Result):
    """What `finite` finds. Each number is an `Algebraic` or an `Enclosure`.

    `fixation[resident][mutant]` is the chance that one mutant takes over, or under weak selection
    its slope. `shares` and `means` are long-run averages. A mean is None if its quantity divides by
    0 somewhere. `distribution` is the share of time in each state, by its counts of players.

    >>> found = exact.finite(model=exact.Game.of(payoffs={"A": [4, 0], "B": [3, 2]}), size=4,
    ...                      process="moran", selection="1/2")
    >>> found.fixation["B"]["A"], found.distribution[4, 0] == found.shares["A"]
    (Algebraic('7/107'), True)
    """

    fixation: Mapping[str, Mapping[str, Number]]
    shares: Mapping[str, Number]
    means: Mapping[str, Number | None]
    size: int
    selection: Fraction | str
    process: str
    mutation: Fraction | None
    ratio: Fraction | None
    branch: str | None
    distribution: Mapping[Counts, Number] = field(metadata=NOT_IN_JSON)
    game: Game = field(metadata=NOT_IN_JSON)

    _columns = ""

    def _cells(self) -> Row:
        kind = "slope" if self.selection == WEAK else "rho"
        shares = {self.game.named_after("x", each): x for each, x in self.shares.items()}
        name = self.game.strategy_name
        fixation = {
            f"{kind}({name(mutant)} into {name(resident)})": value
            for resident, row in self.fixation.items()
            for mutant, value in row.items()
        }
        return {"means": self.means, "shares": shares, "fixation": fixation}

    def _setting(self) -> Row:
        names = "size", "selection", "process", "mutation", "ratio", "branch"
        own = {name: value for name in names if (value := getattr(self, name)) is not None}
        return {**self.game.stated, **own}


def finite(
    rules: Rules | None = None,
    norm: str | None = None,
    ratio: RationalLike | None = None,
    *,
    size: int,
    selection: RationalLike,
    process: str | None = None,
    mutation: RationalLike | None = None,
    branch: str | None = None,
    progress: Progress | None = None,
    **options: Unpack[Choice],
) -> FinitePopulation:
    """Return the fixation probabilities and long-run averages of a game among `size` players.

    `process` is "fermi", the default, or "moran". `selection` is its strength, or "weak" for the
    slopes at 0. Mutations are rare unless `mutation` gives their chance. If reputations can settle
    in several states, `branch` is "highest" or "lowest". See docs/how-to/finite.md.

    >>> hunt = exact.Game.of(payoffs={"Stag": [5, 0], "Hare": [3, 2]})
    >>> exact.finite(model=hunt, size=50, selection=1).shares["Stag"].decimal(16)
    '0.04742587317756678'
    """
    for name, value in (("size", size), ("selection", selection)):
        if value is None:
            raise InputError(f"{name} is missing; a finite population needs size and selection")
    game, checked_ratio = Subject.of(rules, norm, ratio, options)
    checked = checked_options(game, size, selection, process, mutation, branch)
    size, strength, process, rate, branch = (checked[name] for name in FINITE)
    players = Compositions(game, size, checked_ratio, branch)
    with watched(progress) as watcher:
        states, law, fixation = _solved(players, process, strength, rate, watcher)
    names, at = game.strategies, [players.quantities(each) for each in states]

    def mean(values: Sequence[Any]) -> Number | None:
        is_defined = all(each is not None for each in values)
        return public(processes.average(law, values)) if is_defined else None

    shares = law
    if rate is not None:
        columns = zip(*states, strict=True)
        shares = [processes.weighted(law, [fmpq(n, size) for n in each]) for each in columns]
    return FinitePopulation(
        {names[i]: {names[j]: public(x) for j, x in row.items()} for i, row in fixation.items()},
        dict(zip(names, map(public, shares), strict=True)),
        {name: mean([each[name] for each in at]) for name in at[0]},
        *(size, strength, process, rate, checked_ratio, branch),
        distribution=dict(zip(states, map(public, law), strict=True)),
        game=game.with_size(size),
    )


def checked_options(
    game: Game,
    size: Any,
    selection: RationalLike | None,
    process: str | None = None,
    mutation: RationalLike | None = None,
    branch: str | None = None,
) -> dict[str, Any]:
    """Return these options of `finite` by name, or refuse them before any work is done."""
    if size is None or selection is None:
        raise InputError(f"{'size' if size is None else 'selection'} is missing")
    process = _one_of("process", process, PROCESSES) or PROCESSES[0]
    branch = _one_of("branch", branch, BRANCHES)
    most = MOST_PLAYERS_UNDER_MORAN if process == "moran" else MOST_PLAYERS
    size, strength = whole_number(size, "size", 2, most), _selection(selection, process)
    rate = None if mutation is None else _mutation(mutation, process, strength)
    check_states(len(game.strategies), size, rate is not None)
    return dict(zip(FINITE, (size, strength, process, rate, branch), strict=True))


def check_states(strategies: int, size: int, has_mutation: bool) -> None:
    """Refuse a chain that has too few strategies or too many states."""
    if strategies < 2:
        raise InputError("a finite population needs two strategies or more")
    states = math.comb(size + strategies - 1, size) if has_mutation else strategies
    most = MOST_STATES[min(strategies, max(MOST_STATES))]
    if states > most:
        raise InputError(
            f"with mutation, {size:,} players of {strategies} strategies make {states:,} states; "
            f"the limit is {most:,}"
        )


def _solved(
    players: Compositions,
    process: str,
    selection: Fraction | str,
    mutation: Fraction | None,
    progress: Progress | None,
) -> tuple[list[Counts], list[Found], dict[int, dict[int, Found]]]:
    """Return the states of the chain, the share of time in each, and the fixation probabilities."""
    size, kinds = players.size, range(len(players.strategies))
    pairs = list(combinations(kinds, 2))
    if mutation is None:
        states = [tuple(size if at == only else 0 for at in kinds) for only in kinds]
    else:
        states = list(compositions(size, len(kinds)))
    # Each state is solved and then eliminated.
    steps = len(pairs) * players.solved_on_an_edge + (0 if mutation is None else 2 * len(states))
    done = count(1)

    def tick() -> None:
        if progress:
            progress(next(done), steps)

    fixation: dict[int, dict[int, Found]] = {each: {} for each in kinds}
    for i, j in pairs:
        lines = players.along(i, j, tick)
        if isinstance(selection, str):
            both = processes.slopes(*lines)
        elif process == "moran":
            sides = zip((i, j), lines, strict=True)
            both = processes.moran(*(_fitness(players, i, j, *side, selection) for side in sides))
        else:
            both = processes.fermi(lines[0], lines[1], to_flint(selection))
        fixation[i][j], fixation[j][i] = both
    if isinstance(selection, str):
        return states, [fmpq(1, len(kinds))] * len(kinds), fixation
    if mutation is None:
        return states, processes.rare_mutation_law(fixation), fixation
    payoffs = {}
    for counts in states:
        payoffs[counts] = players.payoffs(counts)
        tick()
    law = processes.mutation_law(payoffs, to_flint(selection), to_flint(mutation), tick)
    return states, law, fixation


def _fitness(
    players: Compositions, resident: int, mutant: int, own: int, payoffs: Line, w: Fraction
) -> Line:
    """Return one side's fitness along an edge, which must be positive."""
    weight: Any = to_flint(w)
    found = [1 - weight + weight * each for each in payoffs]
    for mutants, fitness in enumerate(found, 1):
        if fitness <= 0:
            name = players.game.strategy_name(players.strategies[own])
            where = players.text(players.edge(resident, mutant, mutants))
            raise InputError(
                f"the fitness 1 - w + w*payoff of {name} is {public(fitness)} with {where}, and "
                "must be positive; lower the selection w, or take the Fermi process"
            )
    return found


def _one_of(name: str, given: str | None, choices: Sequence[str]) -> str | None:
    word = None if given is None else plain(str(given)).lower()
    if word is not None and word not in choices:
        raise InputError(f"{name} {quoted(given)} must be {' or '.join(choices)}")
    return word


def _selection(given: RationalLike, process: str) -> Fraction | str:
    if isinstance(given, str) and plain(given).lower() == WEAK:
        return WEAK
    if process == "moran":
        return chance("selection", "w").checked(given)
    if (strength := rational(given, "selection")) < 0:
        raise InputError(f"selection {quoted(given)} must be 0 or more, or weak")
    return strength


def _mutation(given: RationalLike, process: str, selection: Fraction | str) -> Fraction:
    if process == "moran" or selection == WEAK:
        raise InputError("mutation applies only to the Fermi process, with a number for selection")
    hint = "; leave it out for rare mutations"
    return chance("mutation", r"\mu", includes_lower=False, hint_at_lower=hint).checked(given)
