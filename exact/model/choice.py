"""From the options that every command takes to the problem that they describe."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from exact.algebra.numbers.rationals import RationalLike
from exact.errors import InputError, quoted, warn
from exact.files import PathLike
from exact.model import notation
from exact.model.game import Game, Rules, split_rules
from exact.model.ladder.options import Mutants, Options, check_levels, check_mutants
from exact.model.ladder.problem import Ladder
from exact.model.notation import OBSERVER_PARAMETERS, STAYING
from exact.model.parameters import RATIO, Free, check_ratio, check_slope, reject_unknown
from exact.model.problem import Problem, varying
from exact.options import check_solitary

# The other families are imported where they are asked for, so that a command starts sooner.
if TYPE_CHECKING:
    from exact.model.files import AnyModel

_LADDER_ONLY = ("rule", "norm", "levels", "mutants")


class Choice(Options, total=False):
    """The keyword arguments that choose a model and set its parameters. None means not given.

    `model` takes the place of a rule and a norm. `set` maps any parameter's name to a value.
    """

    model: AnyModel | Game | Problem | PathLike | None
    set: Mapping[str, RationalLike] | None
    ep: RationalLike | None
    er: RationalLike | None
    mutants: Mutants | None
    empathy: RationalLike | None
    disagreement: RationalLike | None
    institution: str | None
    observation: str | None


class PopulationChoice(Choice, total=False):
    """The keyword arguments that also say which population of a game a question is about.

    `rules` asks for the rest points with just these strategies, and `fixed_shares` for reputations
    alone. `ratio` is then the value of b/c.
    """

    rules: Rules | None
    fixed_shares: bool | None
    ratio: RationalLike | None


class PathChoice(PopulationChoice, total=False):
    """The keyword arguments of the questions in which one parameter varies."""

    vary: str | None
    ei_per_ea: RationalLike | None


def choose(
    rule: str | None,
    norm: str | None,
    options: Mapping[str, Any],
    *,
    symbols: bool = False,
    shared: bool = False,
) -> Problem:
    """Return the problem that a `PopulationChoice` describes.

    With `symbols`, a value may be a name. Only with `shared` may observation be shared.
    """
    reject_unknown(options, PopulationChoice)
    rest = dict(options)
    rules, is_fixed, ratio = (rest.pop(name, None) for name in ("rules", "fixed_shares", "ratio"))
    if rules is None and not is_fixed:
        if ratio is not None:
            raise InputError("ratio applies only with rules or fixed-shares")
        if shared and rest.get("observation") == "shared":
            return _with_shared_observation(rule, norm, rest)
        model, values = _model(rule, norm, rest)
        problem = model.population() if isinstance(model, Game) else model
        return problem.with_values(values, symbols=symbols)
    if rule is not None:
        raise InputError(f"rule does not apply to {'fixed-shares' if is_fixed else 'rules'}")
    game, listed, values = _game(rules, norm, rest)
    problem = game.reputations(listed) if is_fixed else game.rest_points(listed or ())
    if ratio is not None and RATIO in values:
        raise InputError("b/c is given twice: as ratio, and by set")
    if ratio is not None and game.has_ratio:
        values[RATIO] = ratio
    elif ratio is not None:
        ratio_in(game, ratio)
    return problem.with_values(values, symbols=symbols)


def choose_game(
    rules: Rules | None, norm: str | None, options: Mapping[str, Any]
) -> tuple[Game, tuple[str, ...] | None]:
    """Return the game that a `Choice` describes, and the strategies of it that are listed."""
    reject_unknown(options, Choice)
    game, listed, values = _game(rules, norm, options)
    return game.with_values(values), None if listed is None else game.chosen(listed)


def ratio_in(game: Game, ratio: RationalLike | None) -> Fraction | None:
    """Return the checked b/c at which a game is played, or None if its payoffs have none."""
    if game.has_ratio and ratio is None:
        raise InputError("ratio is missing; rest points depend on b/c")
    checked = None if ratio is None else check_ratio(ratio, game.min_ratio)
    if checked is not None and not game.has_ratio:
        warn("ratio has no effect, since no payoff of the game uses r")
    return checked if game.has_ratio else None


def _game(
    rules: Rules | None, norm: str | None, options: Mapping[str, Any]
) -> tuple[Game, Rules | None, dict[str, Any]]:
    """Return a game, the rules in a form that can be read again, and the values to set."""
    listed = rules if rules is None or isinstance(rules, str) else split_rules(rules) or rules
    if options.get("model") is not None:
        model, values = _model(None, norm, options)
    elif norm is None:
        raise InputError("norm is missing; give a norm, or a model")
    else:  # Any rule will do, since each leads to the same game.
        model, values = _model("AllD", norm, notation.with_levels(listed, norm, options))
    return model if isinstance(model, Game) else model.game, listed, values


def _with_shared_observation(
    rule: str | None, norm: str | None, options: Mapping[str, Any]
) -> Problem:
    from exact.model.observers.shared import SharedObservation

    rest = {**options, "observation": None, "mutants": None}
    model, values = _model(rule, norm, rest, has_observers=True)
    scope = check_mutants(options.get("mutants") or "paper")
    return SharedObservation.of(model.with_values(values), scope)


def _model(
    rule: str | None, norm: str | None, options: Mapping[str, Any], *, has_observers: bool = False
) -> tuple[Problem | Game, dict[str, Any]]:
    """Return the model that these options name, and the values that they give its parameters."""
    given = {name: value for name, value in options.items() if value is not None}
    source, named = given.pop("model", None), given.pop("set", {})
    kind = {name: given.pop(name) for name in _LADDER_ONLY if name in given}
    institution = given.pop("institution", None)
    check_solitary(observation := given.pop("observation", None))
    values = with_named(given, named)
    has_observers |= institution is not None or bool(values.keys() & OBSERVER_PARAMETERS)
    if observation and not (has_observers or rule or source):
        values["disagreement"], has_observers = 1, True  # A bare norm then means private views.
    if source is not None:
        _refuse_ladder_options(norm=norm, **kind)
        model = model_of(source)
        if has_observers:
            from exact.model.files import with_observers

            model = with_observers(model, values, institution)
        if isinstance(model, Problem) and type(model).game is Problem.game:  # It has no strategies.
            _refuse_ladder_options(rule=rule)
        if rule is not None:
            model = (model if isinstance(model, Game) else model.game).population(rule)
        return model, values
    if not has_observers and notation.hyphenated(norm) != STAYING:
        return _from_names(rule, norm, **kind), values
    if norm is None:
        raise InputError("norm is missing; observers need a norm, or a model")
    if kind.get("levels", 2) != 2 or kind.get("mutants", "paper") != "paper":
        subject = "a model of observers" if has_observers else STAYING
        raise InputError(f"{subject} has 2 reputations, and mutants that look at the recipient")
    from exact.model.observers.problem import named_observers

    return named_observers("Disc" if rule is None else rule, norm, values, institution), values


def choose_path(rule: str | None, norm: str | None, options: Mapping[str, Any]) -> Problem:
    """Return the problem that a `PathChoice` describes. Its values have exactly one symbol."""
    reject_unknown(options, PathChoice)
    rest = dict(options)
    vary, slope = rest.pop("vary", None), rest.pop("ei_per_ea", None)
    if vary in list(OBSERVER_PARAMETERS) and rest.get(vary) is None:
        rest[vary] = Free(vary)  # A named norm has this parameter only once it is given.
    elif vary is not None and rest.get("fixed_shares"):  # So has a game each of its shares.
        rest["set"] = {vary: Free(vary), **with_named({}, rest.get("set") or {})}
    problem = choose(rule, norm, rest, symbols=True)
    return varying(problem, vary, None if slope is None else check_slope(slope))


def model_of(source: AnyModel | Game | Problem | PathLike) -> Problem | Game:
    """Return a model at its default values, under the name by which it was asked for."""
    if isinstance(source, Problem | Game):
        return source
    from exact.model.files import named_model_of

    return named_model_of(source)


def problem_of(source: AnyModel | Game | Problem | PathLike) -> Problem:
    """Return the one population that a model describes. A typed game has none of its own."""
    model = model_of(source)
    return model.population() if isinstance(model, Game) else model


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
    """Return the values that were given as options, and those of `set`."""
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
