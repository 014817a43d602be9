"""From what a user typed to a `Conjecture`, with everything checked."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import chain, count
from typing import Any

from exact.algebra.boxes.intervals import Interval
from exact.algebra.numbers.rationals import RationalLike, rational
from exact.analysis.theorems.conjecture import (
    ATTRACTING,
    COUNT,
    RESTORING,
    STABLE,
    STABLE_WITH_SELF,
    Conjecture,
    clauses,
)
from exact.analysis.theorems.derivatives import with_derivatives
from exact.analysis.theorems.values import degree_in, roots_in
from exact.errors import InputError, quoted
from exact.model.choice import with_named
from exact.model.derived import OTHER, models_in
from exact.model.equations.problem import NoModel
from exact.model.parameters import Free, Parameter, targets
from exact.model.problem import ENDS, Problem, Quantity, varying
from exact.syntax.formulas import Formula, check_name, parse_formula
from exact.syntax.functions import Derivative
from exact.syntax.names import Vocabulary, aliases_of, appearance, name_for, without_markup
from exact.syntax.statements import (
    RATIO,
    And,
    Asymptotic,
    Comparison,
    Statement,
    Word,
    parse_statement,
    symbols_in,
)
from exact.syntax.tree import Name

MAX_SIDES = 8
MAX_ROOTS = 4
MAX_COUNT = 100
_OF_A_RANGE = "|".join([*ENDS, COUNT, STABLE, ATTRACTING, RESTORING])
_MIRRORED = {"<": ">", "<=": ">=", "=": "=", ">=": "<=", ">": "<"}


def read_conjecture(
    problem: Problem,
    statement: object,
    *,
    box: object = (),
    condition: object = None,
    let: Mapping[str, object] | None = None,
    ratio: RationalLike | None = None,
    ei_per_ea: Fraction | None = None,
) -> Conjecture:
    names = _Names(problem, let or {})
    typed = condition if isinstance(condition, list | tuple) else [condition]
    conditions = [names.statement(each, "if") for each in typed if each is not None]
    claim, sides = names.statement(statement, "statement"), _sides(box, names)
    for name in [name for name in sides if name in problem.abbreviations]:
        conditions.append(names.statement(_inside_simplex(name, sides.pop(name)), "for"))
    for parameter in problem.parameters:
        if parameter.if_missing and parameter.name not in problem.given:
            ends = parameter.between or (parameter.floor, None)
            sides.setdefault(parameter.name, Interval(*ends))
    conjecture = Conjecture(
        problem,
        claim,
        And.of(*conditions) if conditions else None,
        definitions=names.definitions_for([claim, *conditions]),
    )
    if ratio is not None:
        if RATIO in sides or not problem.has_ratio:
            reason = "b/c has a range already" if problem.has_ratio else "no mutant uses b/c"
            raise InputError(f"ratio does not apply, since {reason}")
        sides[RATIO] = Interval.closed(*[rational(ratio, "ratio")] * 2)
    elif problem.has_ratio and RATIO in conjecture.implication.names:
        sides.setdefault(RATIO, Interval(None, None))
    conjecture = _on_box(replace(conjecture, small=_small(conjecture, names)), sides, ei_per_ea)
    _check_shared_values(conjecture.problem)
    for clause in clauses(conjecture.implication):
        _check(clause, conjecture)
    return conjecture


def without_model(box: object, let: object, values: object) -> Problem:
    """Return a problem whose parameters are the names that have a range or a value."""
    defined = set(map(name_for, map(str, let))) if isinstance(let, Mapping) else set()
    ranged = map(str, box) if isinstance(box, Mapping) else chain(*map(symbols_in, _ranges(box)))
    given = with_named({}, values)
    names: list[str] = []
    for symbol in (*ranged, *given):
        if name_for(symbol) not in defined and not Vocabulary(names).find(symbol):
            names.append(check_name(name_for(symbol), "for"))
    return NoModel.of(names).with_values(given, symbols=True)


class _Names:
    """What may stand in a statement about a problem."""

    def __init__(self, problem: Problem, let: Mapping[str, object]) -> None:
        own = [parameter.name for parameter in problem.parameters]
        quantities = [quantity.name for quantity in problem.quantities]
        shared = ["eps"] if {"ei", "ea"} <= set(own) and "eps" not in quantities else []
        self.variables = {*own, *shared, *problem.symbols, *([RATIO] if problem.has_ratio else [])}
        self.variables |= problem.abbreviations.keys()
        self.all = {*self.variables, *quantities, *ENDS, COUNT}
        self.definitions = dict(problem.abbreviations)
        self._words = {STABLE, ATTRACTING, RESTORING, STABLE_WITH_SELF} - self.all
        self._has_model = not isinstance(problem, NoModel)
        self._has_other = bool(models_in(problem)[1:])
        if not self._has_model:
            self.all, self._words = set(self.variables), set()
        described: list[Parameter | Quantity] = [*problem.parameters, *problem.quantities]
        latex = {each.name: each.latex for each in described if each.name in self.all}
        self._aliases = {s: name for s, name in aliases_of(latex).items() if s not in self.all}
        # O(1) is about the parameter that a limit varies by default.
        self._small = own[0] if len(own) == 1 else "eps" if "eps" in self.variables else None
        if not isinstance(let, Mapping):
            raise InputError(f"let {quoted(let)} must map symbols to formulas")
        for symbol, source in let.items():
            self._define(str(symbol), source)

    def statement(self, source: object, where: str) -> Statement:
        try:
            return parse_statement(
                source,
                self.all,
                where=where,
                aliases=self._aliases,
                words=self._words,
                small=self._small,
            )
        except InputError as error:
            if self._has_other and re.search(f"unknown name '{OTHER}({_OF_A_RANGE})'", str(error)):
                raise InputError(
                    f"{str(error).rpartition('; ')[0]}; only quantities take other_ before them"
                ) from None
            if self._has_model or "unknown name" not in str(error):
                raise
            raise InputError(
                f"{str(error).rpartition('; ')[0]}; give it a range, or else the model is missing: "
                "give a rule and a norm, or a model"
            ) from None

    def definitions_for(self, statements: Iterable[Statement]) -> dict[str, Formula]:
        """Return the definitions, without the second names of shares that nothing uses."""
        used = {name for each in (*statements, *self.definitions.values()) for name in each.names}
        pairs = self.definitions.items()
        return {name: each for name, each in pairs if name in used or not isinstance(each, Name)}

    def _define(self, symbol: str, source: object) -> None:
        where = f"let {symbol}"
        formula = parse_formula(source, self.all, where=where, aliases=self._aliases)
        name = check_name(name_for(symbol), "let")
        if name != without_markup(symbol):  # The user did not choose this name, so any will do.
            names = Vocabulary({*self.all, *self._words}, self._aliases)
            numbered = (f"{name}_{number}" for number in count(2))
            name = next(each for each in chain([name], numbered) if not names.find(each))
        elif name in {*self.all, *self._words} and formula != Name(name):
            raise InputError(f"{where}: {name} has a meaning already; choose another symbol")
        # The user's symbol goes before a model's own that looks like it.
        look = appearance(symbol)
        self._aliases = {s: n for s, n in self._aliases.items() if appearance(s) != look}
        if not isinstance(formula, Name):
            self.all.add(name)
            self.definitions[name] = formula
        self._aliases[symbol] = formula.name if isinstance(formula, Name) else name


def _sides(box: object, names: _Names) -> dict[str, Interval]:
    """Return an end that was not given is infinite."""
    sides: dict[str, Interval] = {}
    for source in _ranges(box):
        statement = names.statement(source, "for")
        for part in _conjuncts(statement):
            name, side = _half_line(part, names, str(statement))
            sides[name] = sides.get(name, Interval(None, None)).meet(side)
    return sides


def _inside_simplex(share: str, side: Interval) -> str:
    """Return the range of a share that is no parameter, as a condition."""
    if any(
        end in (side.lower, side.upper) and side.holds(end) for end in (Fraction(0), Fraction(1))
    ):
        raise InputError(f"{share} ranges over the open simplex; for an edge, set a share to 0")
    return side.text(share)


def _ranges(box: object) -> Iterator[object]:
    if isinstance(box, Mapping):
        for name, ends in box.items():
            if not isinstance(ends, tuple | list) or len(ends) != 2:
                raise InputError(f"the range of {name} must be a pair, as in (0, '1/2')")
            given = ((sign, end) for sign, end in zip("><", ends, strict=True) if end is not None)
            yield from (f"{name} {sign} {rational(end, str(name))}" for sign, end in given)
    elif isinstance(box, Iterable) and not isinstance(box, str):
        yield from box
    elif box is not None:
        yield box


def _conjuncts(statement: Statement) -> Iterator[Statement]:
    if isinstance(statement, And):
        for part in statement.parts:
            yield from _conjuncts(part)
    else:
        yield statement


def _half_line(part: Statement, names: _Names, typed: str) -> tuple[str, Interval]:
    if isinstance(part, Comparison):
        name, relation, bound = part.left, part.relation, part.right
        if not name.names:
            name, relation, bound = bound, _MIRRORED[relation], name
        if isinstance(name, Name) and name.name in names.variables and not bound.names:
            end, is_closed = _number(bound, f"for {quoted(typed)}"), "=" in relation
            lower, upper = (None if sign in relation else end for sign in "<>")
            ends = (is_closed and each is not None for each in (lower, upper))
            return name.name, Interval(lower, upper, *ends)
    raise InputError(
        f"for {quoted(typed)} must put a parameter between numbers, as in 0 < ea <= 1/2; "
        "any other restriction is a condition (--if)"
    )


def _number(formula: Formula, where: str) -> Fraction:
    if roots_in(formula) or any(isinstance(each, Derivative) for each in formula.nodes()):
        raise InputError(f"{where}: an end must be rational; put a root in a condition (--if)")
    try:
        return rational(formula.fraction(), "an end")
    except ZeroDivisionError:
        raise InputError(f"{where} divides by zero") from None


def _small(conjecture: Conjecture, names: _Names) -> str | None:
    expansions = (each for each in clauses(conjecture.implication) if isinstance(each, Asymptotic))
    small = sorted({each.parameter for each in expansions})
    if small[1:]:
        raise InputError(f"only one parameter can go to 0, not {small[0]} and {small[1]}")
    if small and (small[0] not in names.variables or _is_ratio(small[0], conjecture.problem)):
        raise InputError(f"O(...) takes a parameter of the model, and {small[0]} is not one")
    return small[0] if small else None


def _is_ratio(name: str, problem: Problem) -> bool:
    return name == RATIO and problem.has_ratio


def _on_box(
    conjecture: Conjecture, sides: dict[str, Interval], ei_per_ea: Fraction | None
) -> Conjecture:
    small = conjecture.small
    if small in sides and sides.pop(small).lower != 0:
        raise InputError(f"{small} goes to 0 here, so its range must start there")
    symbols = [name for name in sides if not _is_ratio(name, conjecture.problem)]
    problem = _with_symbols(conjecture.problem, [*symbols, *filter(None, [small])], ei_per_ea)
    sides = {name: _checked_side(name, side, problem) for name, side in sides.items()}
    points = {name: side.simplest for name, side in sides.items() if side.is_point}
    # b/c goes last, which is where a proof first looks for a variable to eliminate.
    order = sorted(sides.keys() - points.keys(), key=lambda n: (n == RATIO, list(sides).index(n)))
    if len(order) > MAX_SIDES:
        raise InputError(f"{len(order)} parameters vary, and the limit is {MAX_SIDES}")
    box = {name: sides[name] for name in order}
    conjecture = with_derivatives(replace(conjecture, problem=problem))
    return replace(conjecture, problem=conjecture.problem.at(points), box=box, fixed=points)


def _with_symbols(problem: Problem, symbols: list[str], ei_per_ea: Fraction | None) -> Problem:
    if loose := [symbol for symbol in problem.symbols if symbol not in symbols]:
        raise InputError(f"{quoted(loose[0])} is not a number, and no range is given for it")
    taken = {
        *(each.name for each in problem.quantities),
        *ENDS,
        *([RATIO] if problem.has_ratio else []),
    }
    if clash := taken & set(problem.symbols):
        raise InputError(f"a parameter cannot be set to {min(clash)}, which has its own meaning")
    if ei_per_ea is not None:
        if "eps" not in symbols:
            raise InputError("ei-per-ea applies only if eps varies")
        problem = varying(problem, "eps", ei_per_ea)
    own = {parameter.name for parameter in problem.parameters}
    for symbol in sorted(symbols, key=lambda name: name == "eps"):  # ei and ea override eps.
        is_named = symbol in own or (symbol == "eps" and {"ei", "ea"} <= own)
        names = [each.name for each in targets(symbol, problem.parameters)] if is_named else []
        free: dict[str, Any] = {name: Free(symbol) for name in names if name not in problem.given}
        problem = problem.with_values(free, symbols=True)
        if symbol not in problem.symbols or (
            symbol in own and problem.given[symbol] != Free(symbol)
        ):
            raise InputError(f"{symbol} varies here, so it takes no value")
    return problem


def _checked_side(symbol: str, side: Interval, problem: Problem) -> Interval:
    """Return the side, with an end that was not given taken from the parameter's own range."""
    typed = side.text(symbol)
    if _is_ratio(symbol, problem):
        side = side._replace(lower=problem.min_ratio) if side.lower is None else side
        if side.upper is not None and side.upper <= problem.min_ratio:
            raise InputError(f"{typed} leaves no b/c above {problem.min_ratio}, where ranges start")
    allowed = Interval(None, None)
    for parameter in (each for model in models_in(problem) for each in model.parameters):
        if isinstance(value := problem.values[parameter.name], Free) and value.symbol == symbol:
            allowed = allowed.meet(_range_of(parameter, value.factor))
    inside = side.meet(allowed)
    if side.is_empty:
        raise InputError(
            f"no number has {typed}" if side.lower != side.upper else f"{symbol} has an empty range"
        )
    lower_fits = side.lower is None or side[::2] == inside[::2]
    if inside.is_empty or not lower_fits or (side.upper is not None and side[1::2] != inside[1::2]):
        raise InputError(f"{typed} goes outside the model's range, {allowed.text(symbol)}")
    return inside


def _range_of(parameter: Parameter, factor: Fraction) -> Interval:
    if parameter.between is None:
        return Interval(None if parameter.floor is None else parameter.floor / factor, None)
    lower, upper = (end / factor for end in parameter.between)
    return Interval(lower, upper, parameter.includes_lower, parameter.includes_upper)


def _check_shared_values(problem: Problem) -> None:
    first, *others = (model.values for model in models_in(problem))
    for name, value in (pair for other in others for pair in other.items()):
        if first.get(name, value) != value:
            raise InputError(
                f"the two models have different defaults for {name}, {first[name]} and {value}; "
                "give it a value or a range"
            )


def _check(clause: Statement, conjecture: Conjecture) -> None:
    problem, names = conjecture.problem, clause.names - conjecture.quantities
    if isinstance(clause, Word):
        _check_word(clause.word, problem)
    if conjecture.counts(clause):
        _check_count(clause)
    for formula in clause.formulas():
        formula.size(where="statement")
    for end in (names & set(ENDS)) - problem.values.keys():
        problem.quantity(end, ends=True)
    if len({root for formula in clause.formulas() for root in roots_in(formula)}) > MAX_ROOTS:
        raise InputError(f"a comparison may have {MAX_ROOTS} different square roots at most")
    if "upper" in conjecture.ends and degree_in(clause, "upper") > 1:
        raise InputError("upper may be infinite, so it cannot be in a power, a divisor or a root")
    is_shared = "eps" in names - {*problem.values, *problem.symbols, *conjecture.fixed}
    if is_shared and problem.values["ei"] != problem.values["ea"]:
        raise InputError("eps stands for both error rates, and here they differ; use ei or ea")


def _check_word(word: str, problem: Problem) -> None:
    if word == RESTORING and not problem.shares:
        raise InputError(f"{word} is about the shares at a rest point, so it needs rules")
    if problem.shares and models_in(problem)[1:]:
        raise InputError(f"{word} is not decided for the rest points of two models together")
    if word != ATTRACTING and not (problem.mutants or problem.shares):
        raise InputError(f"the model has no mutants, so {word} has no meaning")
    if word == STABLE_WITH_SELF and not problem.further_mutants:
        raise InputError(f"the model has no Self apart from its mutants; use {STABLE}")


def _check_count(clause: Statement) -> None:
    numbers = [side for side in clause.formulas() if not side.names]
    if not (isinstance(clause, Comparison) and Name(COUNT) in clause.parts and numbers):
        raise InputError(f"{COUNT} can only be compared with a number, as in {COUNT} = 1")
    if _number(numbers[0], COUNT) > MAX_COUNT:
        raise InputError(f"{COUNT} can be compared with numbers up to {MAX_COUNT}")
