"""Seeded test cases with exact answers, as CSV and JSON, for test suites in other languages."""

import csv
import io
import json
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import Any, Unpack

from exact.algebra.numbers.decimals import check_digits
from exact.algebra.numbers.number import Algebraic
from exact.algebra.numbers.rationals import fraction_text
from exact.analysis.equilibria import SolvedSite, equilibria_of
from exact.api.results import result_of
from exact.display import DEFAULT_DIGITS, Json, Result, Results, Row, json_of
from exact.errors import InputError, quoted, whole_number
from exact.files import PathLike, write_whole
from exact.model.choice import PopulationChoice
from exact.model.parameters import RATIO, Parameter
from exact.model.problem import Problem
from exact.parallel import Progress, counted
from exact.tables import ladder
from exact.tables.answers import NO_VALUE, Value, answers, stability_columns
from exact.tables.columns import FORMAT_VERSION, LABELS, VERSION
from exact.tables.ladder import Pick
from exact.tables.spellings import NO, YES, is_value
from exact.tables.subjects import TableSubject, subjects

DEFAULT_COUNT, MAX_COUNT = 200, 10_000
_MOST_TRIES = 50
_SHORT_DECIMALS = 15
# Spellings that the number parsers of C, Julia, Python and R all read.
_AS_NUMBERS = {**dict.fromkeys(NO_VALUE, "NaN"), YES: "1", NO: "0"}


@dataclass(frozen=True)
class Vector(Result):
    """One test case. `inputs` are its cells in a table: short decimals, meant exactly.

    `equilibria` are as `solve` gives them, and `rows` has their result cells.

    >>> (case,) = exact.vectors(count=1, model="L3")
    >>> len(case.equilibria), "ei" in case.inputs
    (1, True)
    """

    inputs: dict[str, str] = field(hash=False)
    equilibria: tuple[Any, ...]
    rows: tuple[dict[str, Value], ...] = field(default=(), compare=False, repr=False)

    @property
    def ratio(self) -> Fraction:
        """The b/c, which a model with no mutants lacks."""
        return Fraction(self.inputs.get("b/c") or self.inputs["ratio"])

    def _cells(self) -> Row:
        return {"equilibria": len(self.equilibria)}


def vectors(
    path: PathLike | None = None,
    *,
    count: int = DEFAULT_COUNT,
    seed: int = 0,
    rule: str | None = None,
    norm: str | None = None,
    gradual: bool = False,
    digits: int = DEFAULT_DIGITS,
    progress: Progress | None = None,
    **options: Unpack[PopulationChoice],
) -> Results[Vector]:
    """Seeded test cases with exact answers, also written to `path` if it is given.

    The path ends in .csv or .json. With a `model`, or a `rule` and a `norm`, the cases differ in
    the parameters that are not set. Otherwise they range over the ladder's populations, and
    `gradual` leaves out the saltatory dynamics. See docs/how-to/tables.md.

    >>> len(exact.vectors("cases.csv", count=3, model="L3"))
    3
    """
    check_digits(digits)
    as_text = as_csv if path is None else _format_of(path)
    count, seed = whole_number(count, "count", 1, MAX_COUNT), whole_number(seed, "seed", 0)
    cases = _cases(subjects(rule, norm, options)[0], gradual, Random(seed))
    drawn = [next(cases) for _ in counted(range(count), count, progress)]
    if path is not None:
        write_whole(path, as_text(drawn, digits))
    return Results(drawn)


def _cases(subject: TableSubject, gradual: bool, random: Random) -> Iterator[Vector]:
    def pick(choices: Sequence[Any]) -> Any:
        # Of Python's methods, only random() is promised to give the same numbers in every version.
        return choices[int(random.random() * len(choices))]

    model, layout = subject.problem, subject.layout
    if model is None and (fixed := sorted(subject.options.keys() - {"levels"})):
        raise InputError(f"{fixed[0].replace('_', '-')} needs a model, or a rule and a norm")
    if model is not None and gradual:
        raise InputError("gradual does not apply to one population; fix its parameters with set")
    if taken := [name for name in LABELS if name in (*layout.parameters, *layout.results)]:
        raise InputError(f"test cases have a column {taken[0]}; rename it in the model")
    columns = [name for name in layout.results if name in layout.expected]
    if model is not None:
        has = {*(each.name for each in model.quantities), *stability_columns(model)}
        columns = [name for name in columns if name in has]
    while True:
        if model is None:
            inputs, problem = ladder.draw(pick, subject.options.get("levels"), gradual)
            points = equilibria_of(problem).points
        else:
            problem, points = _draw(pick, model)
            inputs = _inputs(problem, layout.ratio)
        ratio = None
        if problem.has_ratio:
            inputs[layout.ratio] = _ratio(pick, points)
            ratio = Fraction(inputs[layout.ratio])
        yield Vector(
            inputs, tuple(map(result_of, points)), tuple(answers(problem, points, columns, ratio))
        )


def _inputs(problem: Problem, ratio: str) -> dict[str, str]:
    """Return a cell for each parameter. That of b/c, if it is one, is under the name `ratio`."""
    renamed = {RATIO: ratio} if problem.takes_ratio else {}
    return {renamed.get(name, name): _text(value) for name, value in problem.values.items()}


def _draw(pick: Pick, model: Problem) -> tuple[Problem, list[SolvedSite]]:
    """Return a model at random values of its free parameters, and the equilibria."""
    free = [each for each in model.parameters if each.name not in model.given]
    features = [each.name for each in free if each.optional]
    for _ in range(_MOST_TRIES):
        # Optional features may exclude each other, so a case has one at most.
        feature = pick(["", *features])
        values = {p.name: _value(pick, p) for p in free if not p.optional or p.name == feature}
        with suppress(InputError):  # The feature does not go with what was set.
            problem = model.with_values(values).at({})  # This sets every share.
            points, continua = equilibria_of(problem)
            verdicts = (point.verdict(name) for point in points for name in problem.verdicts)
            if not continua and None not in verdicts:
                return problem, points
    raise InputError(
        "the equilibria form a continuum, so a case would have no one answer"
        if not model.verdicts
        else "the equilibria form a continuum or their stability is undecided, "
        "so a case would have no one answer"
    )


def _value(pick: Pick, parameter: Parameter) -> Fraction:
    """Return a short decimal in range. Half lie near the default, where a model shows most."""
    lower, upper = parameter.span
    if pick([False, True]):
        default = parameter.default
        reach = min(default - lower, upper - default) or (upper - lower) / 10
        lower, upper = max(lower, default - reach), min(upper, default + reach)
    width = upper - lower
    step = Fraction(10) ** (len(str(width.numerator)) - len(str(width.denominator)) - 3)
    return step * int(pick(range(math.floor(lower / step) + 1, math.ceil(upper / step))))


def _ratio(pick: Pick, points: Sequence[SolvedSite]) -> str:
    """Return a b/c that is near a threshold, yet far enough for plain doubles to judge."""
    windows = [window for point in points for window in point.stable]
    ends = [end for window in windows for end in (window.lower, window.upper) if end]
    floor = float(max((point.problem.min_ratio for point in points), default=1))
    anywhere = max(floor, 1) * pick([1.5, 2.5, 5, 10, 50])
    inside = [float(end) for end in ends if 1.02 * floor < end < 10**30]
    return f"{pick(inside or [anywhere]) * pick([0.99, 1.01]):.4g}"


def _text(value: Any) -> str:
    """A decimal if a short one is exact, and else a fraction."""
    text = Algebraic(value).decimal(_SHORT_DECIMALS)
    return text if Fraction(text) == value else fraction_text(value)


def as_csv(cases: Sequence[Vector], digits: int) -> str:
    """Return a row for each equilibrium. An apostrophe keeps a norm from being evaluated."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*LABELS, *cases[0].inputs, *cases[0].rows[0], VERSION])
    for number, case in enumerate(cases, 1):
        inputs = case.inputs | ({"norm": "'" + case.inputs["norm"]} if _names_a_norm(case) else {})
        for row in case.rows:
            results = (
                _AS_NUMBERS.get(value, value) if isinstance(value, str) else value.decimal(digits)
                for value in row.values()
            )
            writer.writerow(
                [number, len(case.equilibria), *inputs.values(), *results, FORMAT_VERSION]
            )
    return text.getvalue()


def as_json(cases: Sequence[Vector], digits: int) -> str:
    def shape(case: Vector) -> Json:
        equilibria = [
            json_of(found, digits)
            | ({"is_stable": row["stable"] == YES} if "stable" in row else {})
            for found, row in zip(case.equilibria, case.rows, strict=False)
        ]
        levels = {"levels": int(case.inputs["levels"])} if _names_a_norm(case) else {}
        return {**case.inputs, **levels, "equilibria": equilibria}

    return json.dumps({"version": FORMAT_VERSION, "cases": [*map(shape, cases)]}, indent=1) + "\n"


def _names_a_norm(case: Vector) -> bool:
    """Return whether its `norm` is one, and not a parameter of the user's by that name."""
    return not is_value(case.inputs.get("norm", "0"))


def _format_of(path: PathLike) -> Callable[[Sequence[Vector], int], str]:
    formats = {".csv": as_csv, ".json": as_json}
    if (suffix := Path(path).suffix.lower()) not in formats:
        raise InputError(f"the file name {quoted(Path(path).name)} must end in .csv or .json")
    return formats[suffix]
