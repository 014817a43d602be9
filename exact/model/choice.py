"""From the options that every command takes to the problem that they describe."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypedDict

from exact.algebra.numbers.rationals import RationalLike
from exact.errors import InputError, quoted
from exact.files import PathLike
from exact.model import notation
from exact.model.equations.problem import TypedOut
from exact.model.files import AnyModel, builtin, builtin_model, load_model
from exact.model.ladder.options import Mutants, Options, check_levels, check_mutants
from exact.model.ladder.paths import PathOptions, check_slope
from exact.model.ladder.problem import Ladder
from exact.model.observers.named import OBSERVER_PARAMETERS, ObserverOptions, named_observers
from exact.model.observers.problem import Observed
from exact.model.observers.tables import NORMS, STAYING, Observers
from exact.model.parameters import Free, reject_unknown
from exact.model.problem import Problem
from exact.model.third_order.problem import ThirdOrder
from exact.model.third_order.tables import Model
from exact.model.varying import varying

_LADDER_ONLY = ("rule", "norm", "levels", "mutants")


class Choice(Options, ObserverOptions, total=False):
    """The keyword arguments that choose a model and set its parameters. None means not given.

    `model` takes the place of a rule and a norm. `set` maps any parameter's name to a value.
    """

    model: AnyModel | Problem | PathLike | None
    set: Mapping[str, RationalLike] | None
    ep: RationalLike | None
    er: RationalLike | None
    mutants: Mutants | None


class Varying(TypedDict, total=False):
    """`vary` names the parameter that varies, which is `eps` by default."""

    vary: str | None


class PathChoice(Choice, PathOptions, Varying, total=False):
    """The keyword arguments of the questions in which one parameter varies."""


def choose(
    rule: str | None, norm: str | None, options: Mapping[str, Any], *, symbols: bool = False
) -> Problem:
    """The problem that a `Choice` describes. With `symbols`, a value may be a name."""
    reject_unknown(options, Choice)
    given = {name: value for name, value in options.items() if value is not None}
    source, named = given.pop("model", None), given.pop("set", {})
    kind = {name: given.pop(name) for name in _LADDER_ONLY if name in given}
    institution = given.pop("institution", None)
    values = with_named(given, named)
    has_observers = institution is not None or bool(values.keys() & OBSERVER_PARAMETERS)
    if source is not None:
        _refuse_ladder_options(rule=rule, norm=norm, **kind)
        problem = problem_of(source)
        if has_observers:
            problem = _with_observers(problem, values, institution)
    elif has_observers or notation.hyphenated(norm) == STAYING:
        if norm is None:
            raise InputError("norm is missing; observers need a norm, or a model")
        if kind.get("levels", 2) != 2 or kind.get("mutants", "paper") != "paper":
            subject = "a model of observers" if has_observers else STAYING
            raise InputError(f"{subject} has 2 reputations, and mutants that look at the recipient")
        problem = named_observers("Disc" if rule is None else rule, norm, values, institution)
    else:
        problem = _from_names(rule, norm, **kind)
    return problem.with_values(values, symbols=symbols)


def choose_path(rule: str | None, norm: str | None, options: Mapping[str, Any]) -> Problem:
    """The problem that a `PathChoice` describes. Its values have exactly one symbol."""
    reject_unknown(options, PathChoice)
    rest = dict(options)
    vary, slope = rest.pop("vary", None), rest.pop("ei_per_ea", None)
    if vary in list(OBSERVER_PARAMETERS) and rest.get(vary) is None:
        rest[vary] = Free(vary)  # A named norm has this parameter only once it is given.
    problem = choose(rule, norm, rest, symbols=True)
    return varying(problem, vary, None if slope is None else check_slope(slope))


def problem_of(source: AnyModel | Problem | PathLike) -> Problem:
    """A model at its default values, under the name by which it was asked for."""
    if isinstance(source, Problem):
        return source
    model = load_model(source)
    problem = _at_defaults(model)
    if isinstance(source, str | os.PathLike):
        return replace(problem, name=builtin(source) or os.fspath(source))
    return problem


def _at_defaults(model: AnyModel) -> ThirdOrder | TypedOut:
    if isinstance(model, Observers):
        return Observed.of(model)
    return ThirdOrder(model) if isinstance(model, Model) else TypedOut(model)


def _with_observers(problem: Problem, values: Mapping[str, Any], institution: object) -> Problem:
    """Any model but a named norm stays as it is, and may have parameters of these names."""
    for norm in NORMS:
        if problem.description == _at_defaults(builtin_model(norm)).description:
            return named_observers("Disc", norm, values, institution).with_values(problem.given)
    if institution is not None:
        raise InputError(f"institution applies to {', '.join(NORMS[:-1])}, and to no other model")
    foreign = (values.keys() & OBSERVER_PARAMETERS) - problem.values.keys()
    if foreign and isinstance(problem, ThirdOrder):
        raise InputError(
            f"{problem.title} is read as a third-order norm, with public reputations; "
            f"{min(foreign)} applies to observers under {', '.join(NORMS)}"
        )
    return problem


def _from_names(
    rule: str | None, norm: str | None, levels: int | None = None, mutants: Mutants = "paper"
) -> Problem:
    if rule is None or norm is None:
        missing = "rule" if rule is None else "norm"
        raise InputError(f"{missing} is missing; give a rule and a norm, or a model")
    count = check_levels(notation.implied_levels(rule, norm) if levels is None else levels)
    scope = check_mutants(mutants)
    return Ladder(notation.parse_rule(rule, count), notation.parse_norm(norm, count), scope)


def with_named(options: Mapping[str, Any], values: object) -> dict[str, Any]:
    """The values that were given as options, and those of `set`."""
    if not isinstance(values, Mapping):
        raise InputError(f"set {quoted(values)} must map names to values, as in {{'e': '1/50'}}")
    named = {str(name).replace("-", "_"): value for name, value in values.items()}
    if twice := options.keys() & named.keys():
        raise InputError(f"{min(twice)} is given twice: as an option, and by set")
    return {**options, **named}


def _refuse_ladder_options(**options: object) -> None:
    for name, value in options.items():
        if value is not None and (name, value) != ("mutants", "paper"):
            raise InputError(f"{name} does not apply to a model, which has its own")
