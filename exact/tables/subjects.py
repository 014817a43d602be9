"""What a table is about: which columns it may have, and the problem that each row poses."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from exact.algebra.numbers.rationals import rational
from exact.errors import InputError, quoted
from exact.model.choice import PopulationChoice, choose, problem_of
from exact.model.files import BUILT_IN, builtin_model
from exact.model.game import SIZE
from exact.model.notation import OBSERVER_PARAMETERS, hyphenated
from exact.model.parameters import RATIO, Parameter, chance, check_ratio, reject_unknown, targets
from exact.model.problem import Problem
from exact.tables import ladder, spellings
from exact.tables.columns import STABILITY, VERSION, Layout

_MODELS = {name.lower(): name for name in BUILT_IN}


class RowQuestion(NamedTuple):
    """What a row asks. `assumed` names the parameters in use for which it has no value.

    With `finite`, it asks that question of the problem's game, with these options.
    """

    problem: Problem
    ratio: Fraction | None
    assumed: tuple[str, ...]
    finite: Mapping[str, Any] | None = None


@dataclass(frozen=True)
class TableSubject:
    """The model or models that a table is about.

    `options` hold for every row. `problem` is None if each row names its own population.
    `finite` has the options of that question, with None for those that a row may give.
    """

    layout: Layout
    parameters: Sequence[Parameter]
    options: Mapping[str, Any]
    problem: Problem | None = None
    finite: Mapping[str, Any] | None = None
    _populations: dict[tuple[str | None, ...], Problem] = field(default_factory=dict, init=False)

    def case(self, inputs: Mapping[str, str]) -> RowQuestion:
        cells = dict(inputs)
        finite = None if self.finite is None else _with_cells(self.finite, cells)
        if finite and SIZE in cells:  # A game's own parameter for the size.
            finite = _with_cells(finite, {"size": cells.pop(SIZE)})
        ratio = cells.pop(self.layout.ratio, None)
        base = self.problem or self._population(cells)
        if base.takes_ratio and ratio is not None:
            cells[RATIO], ratio = ratio, None
        known = (*base.parameters, *self.parameters)
        for name, cell in cells.items():
            _refuse_conflict(base.fixed_shares.get(name, name), cell, base, known)
        # Programs fill unused columns with 0, which must not switch a feature on.
        for each in self.parameters:
            if each.optional and each.name in cells and rational(cells[each.name]) == each.default:
                del cells[each.name]
        problem = base.with_values(cells)
        if base.takes_ratio or base.fixed_shares:
            problem.elements()  # Refuses a row that lacks b/c or the shares, which have no default.
        names = (base.fixed_shares.get(name, name) for name in cells)
        filled = {each.name for name in names for each in targets(name, problem.parameters)}
        filled |= {SIZE} if finite else set()
        in_use = (p.name for p in problem.parameters if not p.optional or p.name in base.given)
        assumed = tuple(name for name in in_use if name not in filled and name not in inputs)
        checked = None if ratio is None else check_ratio(ratio, problem.min_ratio)
        return RowQuestion(problem, checked, assumed, finite)

    def _population(self, cells: dict[str, str]) -> Problem:
        """Return the population that a row names, and take those cells out of `cells`."""
        names = tuple(cells.pop(column, None) for column in ("model", "levels", "rule", "norm"))
        if names not in self._populations:
            self._populations[names] = self._named(*names)
        return self._populations[names]

    def _named(
        self, name: str | None, typed: str | None, rule: str | None, norm: str | None
    ) -> Problem:
        options = dict(self.options)
        if name:
            if hyphenated(name) not in _MODELS:
                raise InputError(
                    f"model {quoted(name)} is not one of {', '.join(BUILT_IN)}; "
                    "for a file, use --model"
                )
            options["model"] = builtin_model(_MODELS[hyphenated(name)])
        if typed:
            levels = rational(typed, "levels")
            if options.get("levels", levels) != levels:
                raise InputError(f"levels is {typed} here, but was set to {options['levels']}")
            options["levels"] = int(levels) if levels.denominator == 1 else typed
        return choose(rule, norm, options)


def _with_cells(options: Mapping[str, Any], cells: dict[str, str]) -> dict[str, Any]:
    """Return the options with the values that a row gives them, and take those out of `cells`."""
    merged = dict(options)
    for name in options.keys() & cells.keys():
        cell, given = cells.pop(name), options[name]
        merged[name] = _option(cell, name)
        if given is not None and _option(given, name) != merged[name]:
            raise InputError(f"{name} is {cell} here, but was set to {given}")
    return merged


def is_word(option: str, cell: str) -> bool:
    """Return whether a value for an option of `finite` is text, and no number."""
    return option in ("process", "branch") or (option, cell.lower()) == ("selection", "weak")


def _option(given: Any, name: str) -> str | int | Fraction:
    if is_word(name, str(given)):
        return str(given).lower()
    number = rational(given, name)
    return int(number) if number.denominator == 1 else number


def _refuse_conflict(name: str, cell: str, base: Problem, known: Sequence[Parameter]) -> None:
    for each in targets(name, known) if base.given else ():
        if base.given.get(each.name, rational(cell)) != rational(cell):
            raise InputError(f"{name} is {cell} here, but was set to {base.given[each.name]}")


def subjects(rule: str | None, norm: str | None, options: Mapping[str, Any]) -> list[TableSubject]:
    """Return what a table may be about, given these options. Its header decides among them."""
    reject_unknown(options, PopulationChoice)
    given = {name: value for name, value in options.items() if value is not None}
    if not given.get("fixed_shares"):
        given.pop("fixed_shares", None)
    if (
        rule is None
        and norm is None
        and not given.keys() & {"model", "rules", "fixed_shares", "ratio"}
    ):
        return [TableSubject(ladder.LAYOUT, ladder.PARAMETERS, given), _built_in(given)]
    problem = choose(rule, norm, given)
    lacking = [name for name in OBSERVER_PARAMETERS if name not in problem.values]
    return [about(problem), *_with_column(lacking, rule, norm, given)]


def _with_column(
    names: Sequence[str], rule: str | None, norm: str | None, options: Mapping[str, Any]
) -> Iterator[TableSubject]:
    """Yield a subject for each option, such as empathy, that a column may give in its place."""
    for name in names:
        try:
            problem = choose(rule, norm, {**options, name: 0})
        except InputError:  # The model is no such norm.
            continue
        problem = replace(problem, given={n: v for n, v in problem.given.items() if n != name})
        yield about(problem, (name,))


def about(problem: Problem, required: tuple[str, ...] = ()) -> TableSubject:
    """Return the subject of a table in which every row has the same model."""
    widest = problem
    if problem.takes_ratio:  # At fixed shares, there are payoffs only once b/c is set.
        widest = problem.with_values({RATIO: problem.min_ratio + 1})
    parameters = [*widest.parameters, *(chance(name, name) for name in problem.fixed_shares)]
    return TableSubject(_layout(required, [widest], holds_values), parameters, {}, problem)


def _built_in(options: Mapping[str, Any]) -> TableSubject:
    problems = [problem_of(builtin_model(name)) for name in BUILT_IN]
    layout = _layout(
        ("model",), problems, lambda _, cells: hyphenated(cells.get("model", "")) in _MODELS
    )
    parameters = {p.name: p for problem in reversed(problems) for p in problem.parameters}
    return TableSubject(layout, list(parameters.values()), options)


def _layout(
    required: tuple[str, ...],
    problems: Sequence[Problem],
    is_case: Callable[[Collection[str], Mapping[str, str]], bool],
) -> Layout:
    parameters = {each.name: None for problem in problems for each in problem.parameters}
    listed = {each.name: each.listed for problem in problems for each in problem.quantities}
    first = problems[0]
    if first.fixed_shares:
        shares = first.fixed_shares.values()
        parameters = dict.fromkeys([*first.game.values, *shares])
    elif first.takes_ratio:
        del parameters[RATIO]
    stability = first.verdicts if first.shares else STABILITY
    own = {*parameters, *listed}
    if VERSION in own:
        raise InputError(f"tables use the word {VERSION}, so the model needs another name for it")
    has_eps = "eps" not in own and {"ei", "ea"} <= parameters.keys()
    ratio = "b/c" if "ratio" in own else "ratio"
    inputs = ("eps", *parameters, ratio) if has_eps else (*parameters, ratio)
    expected = (*required, *inputs, *(name for name in listed if listed[name]), *stability)
    return Layout(
        required=required,
        parameters=inputs,
        results=(*listed, *stability),
        is_case=partial(is_case, inputs),
        expected=expected,
        ratio=ratio,
        other_names=({RATIO: ratio} if first.mutants or first.takes_ratio else {})
        | {alias: share for alias, share in first.fixed_shares.items() if alias != share},
        verdicts=tuple(first.verdicts or ["stable"]),
    )


def holds_values(inputs: Collection[str], cells: Mapping[str, str]) -> bool:
    """Return whether a row has every input, and no cell that is mere text."""
    filled = [
        cell for name, cell in cells.items() if name in inputs or not spellings.is_missing(cell)
    ]
    return bool(filled) and all(map(spellings.is_value, filled))
