"""A game that a user types out (docs/how-to/games.md)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from exact.algebra.numbers.rationals import plain
from exact.errors import InputError, quoted, warn
from exact.model.equations.tables import (
    Equations,
    TableReader,
    check_label,
    entries_of,
    table_entry,
    warn_of_unused,
)
from exact.model.game import Game, split_rules, subscripted
from exact.model.parameters import RATIO, Parameter
from exact.syntax.formulas import Formula
from exact.syntax.tree import ZERO, Division, Name, Number, Product, difference, sum_of


@dataclass(frozen=True)
class TypedGame(Game):
    """A game from its tables. `_formulas` has the payoffs in place of mutants.

    `_rows` keeps the payoffs that were typed as rows of a matrix.
    """

    _formulas: Equations
    _shares: Mapping[str, str] = field(hash=False)
    _rows: Mapping[str, tuple[Formula, ...]] = field(hash=False)
    name: str = "the game"

    @property
    def title(self) -> str:
        return self.name

    @property
    def parameters(self) -> Sequence[Parameter]:
        return self._formulas._parameters

    @property
    def usual_strategies(self) -> Sequence[str]:
        return list(self._shares)

    @cached_property
    def has_ratio(self) -> bool:
        formulas = (*self._formulas._definitions.values(), *self._formulas._mutants.values())
        return any(RATIO in formula.names for formula in formulas)

    @property
    def description(self) -> dict[str, Any]:
        return {"game": self.tables(), **({"listed": list(self.listed)} if self.listed else {})}

    @property
    def is_matrix(self) -> bool:
        constants = {RATIO, *self.values}
        entries = (entry for row in self._rows.values() for entry in row)
        is_constant = all(entry.names <= constants for entry in entries)
        return is_constant and len(self._rows) == len(self._shares) and not self._formulas._unknowns

    def played_by(self, size: int) -> Self:
        """Return the game in which nobody meets themselves, where a payoff is a matrix's row."""
        payoffs = dict(self._formulas._mutants)
        for at, strategy in enumerate(self._shares):
            if strategy in self._rows:
                with_all = Product((Number(Fraction(size)), payoffs[strategy]))
                with_others = difference(with_all, self._rows[strategy][at])
                payoffs[strategy] = Division(with_others, Number(Fraction(size - 1)))
        return replace(self.with_size(size), _formulas=replace(self._formulas, _mutants=payoffs))

    def share(self, strategy: str) -> str:
        return self._shares[strategy]

    def strategy(self, text: str) -> str:
        typed = plain(str(text)).strip()
        alike = [each for each in self._shares if typed in (each, plain(each))] or [
            each for each in self._shares if plain(each).lower() == typed.lower()
        ]
        if len(alike) != 1:
            raise InputError(f"rule {quoted(text)} must be one of {', '.join(self._shares)}")
        return alike[0]

    def equations(self, present: Sequence[str], absent: Sequence[str]) -> Equations:
        zeros = {share: ZERO for each, share in self._shares.items() if each not in present}
        aliases = _aliases(self._shares)
        definitions = {**zeros, **aliases, **self._formulas._definitions}
        return replace(self._formulas, _definitions=definitions)

    def tables(self) -> dict[str, Any]:
        """Return the arguments of `Game.of`, as plain strings."""
        tables, latex = self._formulas.tables(), self._formulas._latex
        rows = {each: [entry.text for entry in row] for each, row in self._rows.items()}
        shares = {s: table_entry(name, latex[name], share=name) for s, name in self._shares.items()}
        payoffs = tables.pop("mutants") | rows
        return {"strategies": shares, **tables, "payoffs": payoffs}

    def __repr__(self) -> str:
        return f"<Game of {', '.join(self.strategies)}>"


def read_game(
    parameters: Mapping[Any, Any] | None,
    strategies: Mapping[Any, Any] | Sequence[str] | None,
    unknowns: Mapping[Any, Any] | None,
    definitions: Mapping[Any, Any] | None,
    flow: Mapping[Any, Any] | None,
    payoffs: Mapping[Any, Any],
    quantities: Mapping[Any, Any] | None,
) -> TypedGame:
    """Return the checked game that has these tables."""
    reader, typed = TableReader(has_mutants=True), dict(entries_of("payoffs", payoffs))
    declared = tuple(reader.parameter(*entry) for entry in entries_of("parameters", parameters))
    shares = _read_shares(reader, list(typed) if strategies is None else strategies)
    solved_for = tuple(reader.unknown(*entry) for entry in entries_of("unknowns", unknowns))
    steps = reader.named("definitions", definitions)
    rates = reader.flow(flow, [unknown.name for unknown in solved_for])
    earnings, rows = _read_payoffs(reader, typed, shares)
    shown = reader.named("quantities", quantities)
    formulas = Equations(declared, solved_for, steps, rates, shown, earnings, reader.latex)
    game = TypedGame(formulas, shares, rows)
    warn_of_unused(
        declared, [f for table in (steps, rates, earnings, shown) for f in table.values()]
    )
    if not game.has_ratio and {"b", "c"} <= {each.name for each in declared}:
        warn("no payoff uses r, which is b/c, so b and c keep their values; write r for b/c")
    return game


def _read_shares(reader: TableReader, strategies: object) -> dict[str, str]:
    """Declare each strategy's share, under its own name and as `x_NAME`."""
    if isinstance(strategies, list | tuple):
        if len(set(map(str, strategies))) < len(strategies):
            raise InputError("strategies lists a name twice")
        strategies = {str(each): subscripted("x", str(each)) for each in strategies}
    shares = {}
    for strategy, entry in entries_of("strategies", strategies):
        check_label(strategy, "strategies")
        if len(split_rules(strategy)) > 1:
            raise InputError(
                f"strategies: {quoted(strategy)} has , or +, which part a list of rules"
            )
        details = entry if isinstance(entry, Mapping) else {"share": entry}
        shares[strategy] = str(details.get("share", subscripted("x", strategy)))
        reader.declare("strategies", shares[strategy], {"share": None, **details}, "share")
    if len(shares) < 2:
        raise InputError('a game needs two strategies or more, as in { AllD = "y", Disc = "z" }')
    for strategy, share in shares.items():
        if (alias := subscripted("x", strategy)) != share:
            reader.declare_other_name(alias, f"the share of {strategy}")
    return shares


def _read_payoffs(
    reader: TableReader, typed: Mapping[str, Any], shares: Mapping[str, str]
) -> tuple[dict[str, Formula], dict[str, tuple[Formula, ...]]]:
    """Return each strategy's payoff, and the rows of those that were typed as lists."""
    if strangers := [name for name in typed if name not in shares]:
        raise InputError(
            f"payoffs has {quoted(strangers[0])}; the strategies are {', '.join(shares)}"
        )
    if missing := [name for name in shares if name not in typed]:
        raise InputError(f"payoffs lacks {', '.join(missing)}")
    payoffs, rows = {}, {}
    for strategy in shares:
        where, entry = f"payoffs.{strategy}", typed[strategy]
        if hasattr(entry, "tolist"):  # A row of NumPy's.
            entry = entry.tolist()
        if not isinstance(entry, list | tuple):
            payoffs[strategy] = reader.formula(entry, where, most=1)
            continue
        if len(entry) != len(shares):
            raise InputError(
                f"{where} is a row, so it needs an entry for each of {', '.join(shares)}"
            )
        rows[strategy] = row = tuple(reader.formula(each, where, most=1) for each in entry)
        pairs = zip(row, shares.values(), strict=True)
        payoffs[strategy] = sum_of([Product((each, Name(share))) for each, share in pairs])
    return payoffs, rows


def _aliases(shares: Mapping[str, str]) -> dict[str, Formula]:
    names = {subscripted("x", strategy): share for strategy, share in shares.items()}
    return {alias: Name(share) for alias, share in names.items() if alias != share}
