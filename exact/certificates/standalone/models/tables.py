"""The tables of a third-order model, checked and worked out."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from ...checker import MalformedError, OrNull, conform, fraction
from ..arithmetic.functions import Function
from ..arithmetic.multivariate import Multivariate
from .formulas import FORMULA, evaluate
from .system import RATIONAL

MAX_ACTIONS = 6
MIXED = "*"
Chances = dict[str, Function]  # By action, or by reputation.

_PAYOFF = {"name": "[A-Za-z]", "donor": FORMULA, "recipient": FORMULA}
_DEFAULTS = {
    "recipient": None,
    "payoffs": [
        {"name": "C", "donor": "-1", "recipient": "r"},
        {"name": "D", "donor": "0", "recipient": "0"},
    ],
}


class Tables:
    """The model has a meaning where no bound is negative, and `guard`, which is 0, has a value."""

    def __init__(self, model: Any, values: dict[str, Function], ratio: Function) -> None:
        model, self.one, self.guard = {**_DEFAULTS, **model}, ratio.constant(1), ratio.constant(0)
        self.values, self._ratio = {"er": self.guard, **values}, ratio
        self.bounds: list[Multivariate] = []
        _check_errors(self.values)
        self.names, self.actions = self.reputations(model), _actions(model)
        pairs = list(map("".join, product(self.names, repeat=2)))
        contexts = list(map("".join, product(pairs, self.actions)))
        verdicts = dict.fromkeys(contexts, _one_each(self.names))
        shape = {"assessment": verdicts, "recipient": OrNull(verdicts), "min_ratio": RATIONAL}
        others = dict.fromkeys(("kind", "reputations", "payoffs"), object)
        conform(model, {**shape, **others, "action": dict.fromkeys(pairs, object)}, "model")
        self.min_ratio = fraction(model["min_ratio"])
        self.mixtures: dict[str, Chances] = {}
        self.rule = {pair: self._intention(pair, model["action"][pair]) for pair in pairs}
        kept = {key: [str(int(new == key[1])) for new in self.names] for key in contexts}
        self.verdicts = {
            "donor": (self._verdicts("assessment", model["assessment"]), self.values["ea"]),
            "recipient": (
                self._verdicts("recipient", model["recipient"] or kept),
                self.values["er"],
            ),
        }
        self.payoffs = {
            role: {each["name"]: self._payoff(each[role]) for each in model["payoffs"]}
            for role in ("donor", "recipient")
        }

    @staticmethod
    def reputations(model: Any) -> list[str]:
        conform(model.get("reputations"), (".", range(2, 4)), "model.reputations")
        names: list[str] = model["reputations"]
        if len(set(names)) < len(names) or not "".join(names).isprintable():
            raise MalformedError("model.reputations must be printable, and differ")
        return names

    def _intention(self, pair: str, entry: Any) -> str:
        where = f"model.action.{pair}"
        if not isinstance(entry, list):
            conform(entry, "|".join(self.actions), where)
            return str(entry)
        conform(entry, _one_each(self.actions), where)
        self.mixtures[pair] = self._chances(entry, self.actions, where)
        return MIXED

    def _verdicts(self, name: str, table: Any) -> dict[str, Chances]:
        return {k: self._chances(row, self.names, f"model.{name}.{k}") for k, row in table.items()}

    def _chances(self, row: Sequence[str], outcomes: Sequence[str], where: str) -> Chances:
        chances = [self._worked(text, self.values, where) for text in row]
        numbers = list(map(_number, chances))
        if sum(chances, -self.one).numerator or any(each and each < 0 for each in numbers):
            raise MalformedError(f"{where} must be chances that sum to 1")
        for chance, number in zip(chances, numbers, strict=True):
            if (
                number is None
                and (bound := chance.numerator * chance.denominator) not in self.bounds
            ):
                self.bounds.append(bound)
        return dict(zip(outcomes, chances, strict=True))

    def _payoff(self, text: str) -> Function:
        payoff = self._worked(text, {**self.values, "r": self._ratio}, "a payoff")
        axis = payoff.numerator.size - 1
        is_curved = any(monomial[axis] > 1 for monomial in payoff.numerator.terms)
        if is_curved or any(divisor.uses(axis) for divisor in payoff.divisors):
            raise MalformedError("a payoff must be linear in r")
        return payoff

    def _worked(self, text: str, values: dict[str, Function], where: str) -> Function:
        value = evaluate(text, values, where)
        if not all(value.divisors):
            raise MalformedError(f"{where} divides by 0")
        self.guard = self.guard * value
        return value


def _actions(model: Any) -> list[str]:
    conform(model["payoffs"], (_PAYOFF, range(2, MAX_ACTIONS + 1)), "model.payoffs")
    actions = [each["name"] for each in model["payoffs"]]
    if actions[:2] != ["C", "D"] or len(set(actions)) < len(actions):
        raise MalformedError("model.payoffs must start with C and D, and repeat no action")
    return actions


def _one_each(outcomes: Sequence[str]) -> tuple[str, range]:
    return FORMULA, range(len(outcomes), len(outcomes) + 1)


def _number(value: Function) -> Fraction | None:
    """None if it depends on a symbol."""
    if value.numerator.degree > 0 or value.denominator.degree > 0:
        return None
    return Fraction(sum(value.numerator.terms.values()))


def _check_errors(values: dict[str, Function]) -> None:
    """The range of one that is a symbol is for the caller to check."""
    if not {"ei", "ea", "ep"} <= values.keys() or {"r", "cooperation"} & values.keys():
        raise MalformedError("parameters must have ei, ea and ep, and neither r nor cooperation")
    numbers = (_number(values[name]) for name in ("ei", "ea", "ep", "er"))
    ei, ea, ep, er = (Fraction(1, 2) if each is None else each for each in numbers)
    if not (0 <= ei < 1 and 0 < ea < 1 and 0 <= ep <= 1 and 0 <= er <= 1):
        raise MalformedError("parameters must have 0 <= ei < 1, 0 < ea < 1 and 0 <= ep, er <= 1")
