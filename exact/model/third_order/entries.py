"""Reading the entries of a third-order model file. Each is a number or a formula."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq_mpoly_ctx

from exact.algebra.numbers.rationals import rational
from exact.algebra.quotient import Quotient, total
from exact.errors import InputError, quoted
from exact.model.equations.tables import RATIO, check_linear, declared_parameters, symbols_of
from exact.model.errors import ASSESSMENT, IMPLEMENTATION, PERCEPTION, RECIPIENT
from exact.model.parameters import Parameter
from exact.model.third_order.values import Entry, Values
from exact.syntax.formulas import parse_formula
from exact.syntax.tree import Name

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
        """C and D come first, since the errors are about them, and keep their usual payoffs."""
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
        """From one of the names, or from a table with the chance of each.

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
            return rational(formula.evaluate({}, Fraction, Fraction.__truediv__), where)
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
    """A file may give an error rate another default. One of 0 switches that error off."""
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
    """The value for each key. In a word, spaces and slashes may set groups of letters apart."""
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
