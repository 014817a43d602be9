"""The tables of actions, assessments and payoffs that make up a third-order model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from itertools import chain, product
from typing import Any, TypeAlias

from exact.algebra.numbers.rationals import RationalLike, rational
from exact.errors import InputError, quoted, warn
from exact.model.donation import reputation_quantities
from exact.model.equations.tables import RATIO, parameter_entry, unused, warn_of_unused
from exact.model.notation import mirror_rule
from exact.model.parameters import Parameter
from exact.model.rules import MIXED, Rule
from exact.model.third_order import entries
from exact.model.third_order.entries import ALWAYS, DONATION, ERRORS, NEVER, Action
from exact.model.third_order.values import Entry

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
        """A checked model from the entries of a model file (docs/how-to/third-order.md).

        A table without chances may be a word, with a letter for each key in order: `"CD/CD"`.
        """
        names = entries.check_reputations(reputations)
        reader = entries.Reader(parameters, [each.name for each in reputation_quantities(names)])
        actions = DONATION if payoffs is None else reader.actions(payoffs)
        letters = [each.name for each in actions]

        def rows(name: str, table: Any, keys: list[str], outcomes: Sequence[str]) -> Chances:
            fault = "is {}; the actions" if name == "action" else "gives {}; the reputations"
            values = zip(keys, entries.in_order(name, table, keys), strict=True)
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
        """The arguments of `Model.of`, as plain strings. Those at their defaults are left out."""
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
        """The model after the best and the worst reputation change places."""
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
    """The table under which a recipient keeps its reputation."""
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
