"""The tables of actions, assessments and payoffs that make up a third-order model."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from itertools import chain, product
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq_mpoly_ctx

from exact.algebra.numbers.rationals import RationalLike, rational
from exact.algebra.quotient import Quotient, total
from exact.errors import InputError, quoted, warn
from exact.model.donation import reputation_quantities
from exact.model.equations.tables import (
    RATIO,
    check_linear,
    declared_parameters,
    parameter_entry,
    symbols_of,
    unused,
    warn_of_unused,
)
from exact.model.notation import MIXED, Rule, mirror_rule
from exact.model.parameters import ASSESSMENT, IMPLEMENTATION, PERCEPTION, RECIPIENT, Parameter
from exact.model.third_order.values import Entry, Values
from exact.syntax.formulas import parse_formula
from exact.syntax.tree import Name

# Reading the entries of a third-order model file. Each is a number or a formula.


MAX_ACTIONS = 6
ERRORS = (IMPLEMENTATION, ASSESSMENT, PERCEPTION, RECIPIENT)
NEVER, ALWAYS = Fraction(0), Fraction(1)


class Action(NamedTuple):
    """What the donor and the recipient gain by an action, in units of c."""

    name: str
    donor: Entry
    recipient: Entry


DONATION = (Action("C", Fraction(-1), Name(RATIO)), Action("D", NEVER, NEVER))


class Reader:
    """Knows the names that a formula may use. `taken` are those of the model's quantities."""

    def __init__(self, parameters: object, taken: Sequence[str]) -> None:
        declared = {each.name: each for each in declared_parameters(parameters)}
        for name in declared:
            if name in (*taken, "eps"):
                raise InputError(f"parameters: {name} has a meaning already; choose another name")
        errors = [_with_default(error, declared.pop(error.name, None)) for error in ERRORS]
        self.parameters = (*errors, *declared.values())
        self._names = [each.name for each in self.parameters]

    def actions(self, payoffs: object) -> tuple[Action, ...]:
        """Return the actions. C and D come first, by default with their usual payoffs."""
        actions = {action.name: action for action in DONATION}
        if not isinstance(payoffs, Mapping):
            raise InputError('payoffs must be a table of actions, as in C = [-1, "r"]')
        for name, pair in payoffs.items():
            if not (isinstance(name, str) and len(name) == 1 and name.isascii() and name.isalpha()):
                raise InputError(f"payoffs: action {quoted(name)} must be a single letter")
            if isinstance(pair, str) or not isinstance(pair, Sequence) or len(pair) != 2:
                raise InputError(f"payoffs {name} must be a pair: [donor's, recipient's]")
            if len(actions.keys() | name) > MAX_ACTIONS:
                raise InputError(f"payoffs has too many actions; the limit is {MAX_ACTIONS}")
            gains = (self._entry(each, f"payoffs {name}", RATIO) for each in pair)
            actions[name] = Action(name, *gains)
        return tuple(actions.values())

    def chances(
        self, where: str, value: Any, names: Sequence[str], fault: str
    ) -> tuple[Entry, ...]:
        """Return the chance of each outcome, from one outcome's name or from a table of chances.

        `fault` starts the complaint about any other name.
        """
        if isinstance(value, str) and value in names:
            return tuple(ALWAYS if name == value else NEVER for name in names)
        spread = value if isinstance(value, Mapping) else {str(value): 1}
        for name in spread:
            if name not in names:
                raise InputError(f"{where} {fault.format(quoted(name))} are {', '.join(names)}")
        chances = tuple(self._entry(spread.get(name, 0), f"{where}: chance") for name in names)
        is_negative = any(isinstance(each, Fraction) and each < 0 for each in chances)
        if is_negative or not self._always_sum_to_one(chances):
            raise InputError(f"the chances in {where} must be at least 0 and sum to 1")
        return chances

    def _entry(self, given: Any, where: str, *more_names: str) -> Entry:
        if not isinstance(given, str) and not getattr(given, "free_symbols", None):
            return rational(given, where)
        with suppress(InputError):
            return rational(given, where)
        symbols = {s: name for s, name in symbols_of(self.parameters).items() if s != RATIO}
        formula = parse_formula(given, [*self._names, RATIO], where=where, aliases=symbols)
        check_linear(formula, where, most=len(more_names))
        if formula.names:
            return formula
        try:
            return rational(formula.fraction(), where)
        except ZeroDivisionError:
            raise InputError(f"{where} {quoted(given)} divides by 0") from None

    def _always_sum_to_one(self, chances: Sequence[Entry]) -> bool:
        if all(isinstance(each, Fraction) for each in chances):
            return bool(total(chances) == 1)
        variables = fmpq_mpoly_ctx.get(("v", len(self._names))).gens()
        values = Values(dict(zip(self._names, variables, strict=True)))
        excess: Quotient = total(map(values.of, chances)) - 1
        return bool(excess.numerator == 0)


def _with_default(error: Parameter, declared: Parameter | None) -> Parameter:
    """Return an error rate with the default that a file gives it. One of 0 switches it off."""
    if declared is None:
        return error
    if declared.between is not None:
        raise InputError(f"parameters.{error.name} may have a default, but its range is fixed")
    default = error.checked(declared.default)
    return replace(error, default=default, optional=not default)


def check_reputations(reputations: object) -> tuple[str, ...]:
    if not isinstance(reputations, Sequence) or len(reputations) not in (2, 3):
        raise InputError(f"reputations {quoted(reputations)} must list two or three reputations")
    for name in reputations:
        if not (isinstance(name, str) and len(name) == 1 and name.isprintable() and name != " "):
            raise InputError(f"reputation {quoted(name)} must be a single character, in quotes")
        if reputations.count(name) > 1:
            raise InputError(f"reputation {quoted(name)} is listed twice")
    return tuple(reputations)


def in_order(name: str, table: object, expected: Sequence[str]) -> list[Any]:
    """Return the value for each key.

    In a word, spaces and slashes may set groups of letters apart.
    """
    if isinstance(table, str) and len(letters := re.sub("[ /]", "", table)) == len(expected):
        return list(letters)
    if not isinstance(table, Mapping):
        raise InputError(
            f"{name} must be a table with the keys {', '.join(expected)}, or a letter for each"
        )
    for key in table:
        if key not in expected:
            raise InputError(
                f"{name} has the unknown key {quoted(key)}; the keys are {', '.join(expected)}"
            )
    if missing := [key for key in expected if key not in table]:
        raise InputError(f"{name} lacks {', '.join(missing)}")
    return [table[key] for key in expected]


# The tables of actions, assessments and payoffs that make up a third-order model.


Chances: TypeAlias = tuple[tuple[Entry, ...], ...]


@dataclass(frozen=True)
class Model:
    """An action rule with a third-order norm. Make one with `Model.of` or `load_model`.

    `rule` has a row per donor reputation, as in `CD/CD`. `assessment` has an entry per donor,
    recipient and action (C, D, then any others), in that order: the chance of each new reputation.
    `recipient` is the same for the recipient, or None if that keeps its reputation. For each `*`
    in the rule, `mixtures` has the chance of each action.

    >>> tables = exact.load_model("L3").tables()
    >>> tables["assessment"]["GBC"] = "B"
    >>> exact.Model.of(**tables).rule
    'CD/CD'
    """

    reputations: tuple[str, ...]
    rule: str
    assessment: Chances
    recipient: Chances | None = field(default=None, repr=False)
    mixtures: Chances = field(default=(), repr=False)
    payoffs: tuple[Action, ...] = field(default=DONATION, repr=False)
    parameters: tuple[Parameter, ...] = field(default=ERRORS, repr=False)
    min_ratio: Fraction = field(default=Fraction(1), repr=False)

    @staticmethod
    def of(
        reputations: Sequence[str],
        action: Mapping[str, Any] | str,
        assessment: Mapping[str, Any] | str,
        recipient: Mapping[str, Any] | str | None = None,
        payoffs: Mapping[str, Sequence[Any]] | None = None,
        parameters: Mapping[str, Any] | None = None,
        min_ratio: RationalLike = 1,
    ) -> Model:
        """Return a checked model from the entries of a model file (docs/how-to/third-order.md).

        A table without chances may be a word, with a letter for each key in order: `"CD/CD"`.
        """
        names = check_reputations(reputations)
        reader = Reader(parameters, [each.name for each in reputation_quantities(names)])
        actions = DONATION if payoffs is None else reader.actions(payoffs)
        letters = [each.name for each in actions]

        def rows(name: str, table: Any, keys: list[str], outcomes: Sequence[str]) -> Chances:
            fault = "is {}; the actions" if name == "action" else "gives {}; the reputations"
            values = zip(keys, in_order(name, table, keys), strict=True)
            return tuple(reader.chances(f"{name} {k}", each, outcomes, fault) for k, each in values)

        intended = rows("action", action, _keys(names, names), letters)
        text = "".join(_certain(row, letters) or MIXED for row in intended)
        mixtures = tuple(row for row, letter in zip(intended, text, strict=True) if letter == MIXED)
        contexts = _keys(names, names, letters)
        donors = rows("assessment", assessment, contexts, names)
        recipients = None if recipient is None else rows("recipient", recipient, contexts, names)
        gains = [gain for _, *pair in actions for gain in pair]
        formulas = [*gains, *chain(*mixtures, *donors, *recipients or ())]
        declared = list(reader.parameters)
        for spare in unused(declared, formulas):
            # In TOML, a key that follows the heading [parameters] belongs to that table.
            if spare.name == "min_ratio" and min_ratio == 1:
                min_ratio = spare.default
                declared.remove(spare)
        warn_of_unused(declared[len(ERRORS) :], formulas)
        if not any(RATIO in gain.names for gain in gains if not isinstance(gain, Fraction)):
            warn(
                "no payoff uses r, which is b/c, so the stable range does not depend on b/c; "
                'write payoffs in units of c, as [-1, "r"] for ["-c", "b"]'
            )
        if (floor := rational(min_ratio, "min_ratio")) < 0:
            raise InputError(f"min_ratio {quoted(min_ratio)} must be at least 0: it is a b/c")
        return Model(
            names,
            Rule.text_of(text[at : at + len(names)] for at in range(0, len(text), len(names))),
            donors,
            recipient=None if recipients == keeping(len(names), len(letters)) else recipients,
            mixtures=mixtures,
            payoffs=actions,
            parameters=tuple(declared),
            min_ratio=floor,
        )

    @property
    def actions(self) -> str:
        return "".join(action.name for action in self.payoffs)

    @property
    def is_plain(self) -> bool:
        """Whether it says no more than its reputations, its rule and its assessments do."""
        return self == Model(self.reputations, self.rule, self.assessment) and all(
            isinstance(chance, Fraction) for row in self.assessment for chance in row
        )

    @property
    def _names(self) -> dict[str, str]:
        """The rule, and the verdicts in the order GGC, GGD, ..., with * for one left to chance."""
        tables = self.tables()
        parts = (tables[name].values() for name in ("assessment", "recipient") if name in tables)
        words = ("".join(v if isinstance(v, str) else MIXED for v in part) for part in parts)
        return {"rule": self.rule, "norm": " ".join(words)}

    def tables(self) -> dict[str, Any]:
        """Return the arguments of `Model.of`, as plain strings.

        Those at their defaults are left out.
        """
        names, mixtures = self.reputations, iter(self.mixtures)

        def verdicts(rows: Chances) -> dict[str, Any]:
            keys = _keys(names, names, self.actions)
            return {key: _spread(row, names) for key, row in zip(keys, rows, strict=True)}

        intended = (
            _spread(next(mixtures), self.actions) if letter == MIXED else letter
            for letter in self.rule.replace("/", "")
        )
        payoffs = {name: list(map(str, gains)) for name, *gains in self.payoffs}
        optional = {
            "recipient": self.recipient and verdicts(self.recipient),
            "payoffs": self.payoffs != DONATION and payoffs,
            "parameters": {p.name: _declared(p) for p in self.parameters if p not in ERRORS},
            "min_ratio": self.min_ratio != 1 and str(self.min_ratio),
        }
        return {
            "reputations": list(names),
            "action": dict(zip(_keys(names, names), intended, strict=True)),
            "assessment": verdicts(self.assessment),
            **{key: table for key, table in optional.items() if table},
        }

    def mirror(self) -> Model:
        """Return the model after the best and the worst reputation change places."""
        count = len(self.payoffs)

        def mirrored(rows: Chances) -> Chances:
            starts = reversed(range(0, len(rows), count))
            return tuple(row[::-1] for start in starts for row in rows[start : start + count])

        return replace(
            self,
            rule=mirror_rule(self.rule),
            assessment=mirrored(self.assessment),
            recipient=self.recipient and mirrored(self.recipient),
            mixtures=self.mixtures[::-1],
        )


@cache
def keeping(levels: int, actions: int) -> Chances:
    """Return the table under which a recipient keeps its reputation."""
    return tuple(
        tuple(ALWAYS if new == old else NEVER for new in range(levels))
        for _, old, _ in product(range(levels), range(levels), range(actions))
    )


def _keys(*letters: Sequence[str]) -> list[str]:
    return list(map("".join, product(*letters)))


def _certain(chances: Sequence[Entry], names: Sequence[str]) -> str | None:
    possible = [name for name, chance in zip(names, chances, strict=True) if chance]
    return None if possible[1:] else possible[0]


def _spread(chances: Sequence[Entry], names: Sequence[str]) -> str | dict[str, str]:
    pairs = zip(names, chances, strict=True)
    return _certain(chances, names) or {name: str(p) for name, p in pairs if p != 0}


def _declared(parameter: Parameter) -> Any:
    is_error = any(parameter.name == error.name for error in ERRORS)
    return str(parameter.default) if is_error else parameter_entry(parameter)


# The third-order models that have a name.


# Ohtsuki and Iwasa (2006). Actions for GG, GB, BG, BB; new reputations for GGC, GGD, ..., BBD.
_LEADING_EIGHT = {
    "L1": ("CDCC", "GBGGGBGB"),
    "L2": ("CDCC", "GBBGGBGB"),
    "L3": ("CDCD", "GBGGGBGG"),
    "L4": ("CDCD", "GBGGGBBG"),
    "L5": ("CDCD", "GBBGGBGG"),
    "L6": ("CDCD", "GBBGGBBG"),
    "L7": ("CDCD", "GBGGGBBB"),
    "L8": ("CDCD", "GBBGGBBB"),
}
# Discriminators under the norms that look at the recipient alone.
_SECOND_ORDER = {
    "stern-judging": ("CDCD", "GBBGGBBG"),
    "simple-standing": ("CDCD", "GBGGGBGG"),
    "shunning": ("CDCD", "GBBBGBBB"),
    "scoring": ("CDCD", "GBGBGBGB"),
}
NAMED = _LEADING_EIGHT | _SECOND_ORDER


@cache
def named_model(name: str) -> Model:
    return Model.of("GB", *NAMED[name])


def builtin_name(model: Model) -> str | None:
    """Return `L1` to `L8` if the model is one of the leading eight."""
    return _builtin_names().get(model)


@cache
def _builtin_names() -> Mapping[Model, str]:
    return {Model.of("GB", *letters): name for name, letters in _LEADING_EIGHT.items()}
