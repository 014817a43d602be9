"""Running a sweep: check the grid, skip what the file holds, and append the rest."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from typing import Unpack

from exact.algebra.numbers.decimals import check_digits
from exact.algebra.numbers.rationals import fraction_text
from exact.cluster import workers
from exact.display import Record
from exact.errors import InputError
from exact.files import PathLike
from exact.model.files import AnyModel
from exact.model.ladder.options import Mutants
from exact.model.observers.problem import OBSERVER_PARAMETERS
from exact.model.problem import Problem
from exact.parallel import Progress, counted
from exact.render.json_shapes import DEFAULT_DIGITS
from exact.sweeps.censuses import plan_censuses
from exact.sweeps.grid import Axes, Axis, make_grid
from exact.sweeps.journal import writing
from exact.sweeps.populations import plan_population
from exact.sweeps.tasks import Task, compute


@dataclass(frozen=True)
class SweepSummary(Record):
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
    model: AnyModel | Problem | PathLike | None = None,
    set: Mapping[str, Axis] | None = None,
    institution: str | None = None,
    mixed: bool = False,
    third_order: bool = False,
    mutants: Mutants = "paper",
    digits: int = DEFAULT_DIGITS,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **axes: Unpack[Axes],
) -> SweepSummary:
    """Take a census at each point of a grid, into a JSON Lines file. A repeated call resumes.

    With a `model`, or a `rule` and a `norm`, it solves that one population instead. Each
    parameter, as an option or in `set`, takes a number, several, or text such as
    `"0.001,0.01:0.05:0.01"`. `jobs` is the number of cores, one by default; `scheduler` is the
    address of a Dask cluster.

    >>> exact.sweep("grid.jsonl", model="L3", eps="0.01:0.03:0.01")
    <SweepSummary points: 3; computed: 3>
    """
    check_digits(digits)
    grid = make_grid(axes, set)
    has_observers = institution is not None or grid.keys() & OBSERVER_PARAMETERS
    if rule is None and norm is None and model is None and not has_observers:
        plan = plan_censuses(grid, mixed, third_order, mutants)
    elif mixed or third_order:
        raise InputError(f"{'mixed' if mixed else 'third-order'} is for a census, not a population")
    else:
        plan = plan_population(grid, rule, norm, model, mutants, institution)
    tasks = [Task(point, work, digits) for point, work in enumerate(plan.work)]
    settings = {
        **plan.question,
        "grid": {name: list(map(fraction_text, values)) for name, values in grid.items()},
        "digits": digits,
        "points": len(tasks),
    }
    leftovers: list[bytes] = []
    with workers(jobs, scheduler, leftovers) as run, writing(path) as journal:
        done = journal.resume(settings)
        remaining = [task for task in tasks if task.point not in done]
        try:
            with closing(run(compute, remaining)) as lines:
                # A point is counted only once it is safe in the file.
                for _ in counted(map(journal.append, lines), len(remaining), progress):
                    pass
        except KeyboardInterrupt:
            journal.append(b"".join(leftovers))
            raise
    return SweepSummary(len(tasks), len(remaining))
