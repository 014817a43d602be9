"""Running a sweep: check the grid, skip what the file holds, and append the rest."""

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias, Unpack

from exact.algebra.numbers.decimals import check_digits
from exact.algebra.numbers.rationals import fraction_text
from exact.api.equilibria import solve
from exact.cluster import workers
from exact.display import DEFAULT_DIGITS, Json, Result, json_of
from exact.errors import InputError, UndecidedError, quoted
from exact.files import PathLike
from exact.model.choice import choose, model_of, with_named
from exact.model.files import AnyModel
from exact.model.game import Game, Rules, split_rules
from exact.model.parameters import RATIO
from exact.model.problem import Problem
from exact.options import FINITE, OBSERVERS, check_solitary
from exact.parallel import Progress, counted
from exact.sweeps import finite, ladder, third_order
from exact.sweeps.grid import Axes, Axis, Grid, make_grid, points, refuse_idle_eps
from exact.sweeps.journal import encode, writing

# From the number of digits to the record of one point. It is small, and runs wherever it is sent.
Work: TypeAlias = Callable[[int], Json]


@dataclass(frozen=True)
class SweepSummary(Result):
    """The number of points in the grid, and how many of them the file did not hold yet.

    >>> exact.sweep("grid.jsonl", model="L3", eps=[0.01]).computed
    1
    >>> exact.sweep("grid.jsonl", model="L3", eps=[0.01]).computed
    0
    """

    points: int
    computed: int


def sweep(
    path: PathLike,
    *,
    rule: str | None = None,
    norm: str | None = None,
    model: AnyModel | Game | Problem | PathLike | None = None,
    rules: Rules | None = None,
    fixed_shares: bool = False,
    ratio: Axis | None = None,
    set: Mapping[str, Axis] | None = None,
    institution: str | None = None,
    observation: str | None = None,
    size: Axis | None = None,
    selection: Axis | None = None,
    process: str | None = None,
    mutation: Axis | None = None,
    branch: str | None = None,
    mixed: bool = False,
    third_order: bool = False,
    mutants: str = "paper",
    digits: int = DEFAULT_DIGITS,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **axes: Unpack[Axes],
) -> SweepSummary:
    """Take a census at each point of a grid, into a JSON Lines file. A repeated call resumes.

    With a `model`, or a `rule` and a `norm`, it solves that one population instead. In a game,
    `rules` asks for rest points and `fixed_shares` for reputations alone, as in `solve`. Each
    parameter, as an option or in `set`, takes a number, several, or text such as
    `"0.001,0.01:0.05:0.01"`, and so does `ratio`. With `size` and `selection`, which take
    the same, as does `mutation`, the question is that of `finite`. `jobs` is the number of cores,
    one by default; `scheduler` is the address of a Dask cluster.

    >>> exact.sweep("grid.jsonl", model="L3", eps="0.01:0.03:0.01")
    <SweepSummary points: 3; computed: 3>
    """
    check_digits(digits)
    check_solitary(observation)
    chain = dict(zip(FINITE, (size, selection, process, mutation, branch), strict=True))
    is_finite = any(each is not None for each in chain.values())
    is_of_shares = rules is not None or fixed_shares or is_finite
    if ratio is not None and not is_of_shares:
        raise InputError("ratio applies only with rules or fixed-shares")
    named = with_named({} if ratio is None else {RATIO: ratio}, {} if set is None else set)
    grid = make_grid(axes, with_named(finite.axes_among(chain), named))
    listed = None if rules is None else split_rules(rules)  # Each point reads them again.
    has_observers = institution is not None or grid.keys() & OBSERVERS
    if rule is None and norm is None and model is None and not (has_observers or is_of_shares):
        question, work = _censuses(grid, mixed, third_order, mutants)
    elif mixed or third_order:
        raise InputError(f"{'mixed' if mixed else 'third-order'} is for a census, not a population")
    elif is_finite:
        if rule is not None or fixed_shares:
            raise InputError("a finite population has rules, and neither one rule nor fixed shares")
        choice = {"institution": institution, "mutants": mutants}
        question, work = finite.populations(grid, chain, listed, norm, model, **choice)
    else:
        population = {"rules": listed, "fixed_shares": fixed_shares, "institution": institution}
        question, work = _solutions(grid, rule, norm, model, mutants=mutants, **population)
    settings = {
        **question,
        "grid": {name: list(map(fraction_text, values)) for name, values in grid.items()},
        "digits": digits,
        "points": len(work),
    }
    leftovers: list[bytes] = []
    with workers(jobs, scheduler, leftovers) as run, writing(path) as journal:
        done = journal.resume(settings)
        remaining = [(point, each) for point, each in enumerate(work) if point not in done]
        try:
            with closing(run(partial(_line, digits), remaining)) as lines:
                # A point is counted only once it is safe in the file.
                for _ in counted(map(journal.append, lines), len(remaining), progress):
                    pass
        except KeyboardInterrupt:
            journal.append(b"".join(leftovers))
            raise
    return SweepSummary(len(work), len(remaining))


def _censuses(
    grid: Grid, mixed: bool, is_third_order: bool, mutants: str
) -> tuple[Json, list[Work]]:
    """Return what the file's header says of a census, and the work at each point."""
    if mixed and is_third_order:
        raise InputError("mixed does not apply to third-order norms")
    kind = "mixed" if mixed else "third-order" if is_third_order else "homogeneous"
    if mutants != "paper" and kind != "homogeneous":
        raise InputError(f"mutants does not apply to a {kind} census")
    if others := grid.keys() - Axes.__annotations__.keys():
        raise InputError(f"a census has no parameter {quoted(min(others))}; is the model missing?")
    refuse_idle_eps(grid)
    work = [
        third_order.census_at(each) if is_third_order else ladder.census_at(each, mixed, mutants)
        for each in points(grid)
    ]
    return {"census": kind, "mutants": mutants}, work


def _solutions(
    grid: Grid, rule: str | None, norm: str | None, model: Any, **options: Any
) -> tuple[Json, list[Work]]:
    """Return what the file's header says of one population, and the work at each point."""
    source = None if model is None else model_of(model)  # A file is read once.
    own = [each.name for each in source.parameters] if source else []
    if "eps" not in own:
        refuse_idle_eps(grid)
    problems = []
    for values in points(grid):
        levels = None if "levels" in own else values.pop("levels", None)
        chosen = {**options, "model": source, "levels": levels, "set": values}
        problems.append(choose(rule, norm, chosen))
    stated = problems[0].description
    if problems[0].shares:  # A population of one rule is described in the same words.
        stated["rest_points"] = True
    if source and source.given:
        stated["given"] = {name: str(value) for name, value in source.given.items()}
    return {"census": None, "model": stated}, [partial(_solve, each) for each in problems]


def _solve(problem: Problem, digits: int) -> Json:
    """Return a point's record. One that cannot be decided must not hold up the others."""
    setting = {"parameters": json_of(problem.recorded)}
    try:
        return {**setting, **json_of(solve(model=problem)._entries(), digits)}
    except UndecidedError as error:
        return {**setting, "undecided": str(error)}


def _line(digits: int, task: tuple[int, Work]) -> bytes:
    point, work = task
    return encode({"point": point, **work(digits)})
