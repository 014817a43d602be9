"""A third-order model's formulas, traced from the checker's own game."""

from collections.abc import Callable, Sequence

from exact.certificates.coq.terms import CoqTerm
from exact.certificates.standalone.arithmetic.functions import Function
from exact.certificates.standalone.models.system import System
from exact.certificates.standalone.models.tables import Tables
from exact.certificates.standalone.models.third_order import Game, Shares, Table

Define = Callable[[str, Function], CoqTerm]  # Gives a formula a name.


def traced(
    tables: Tables, system: System, unknowns: Sequence[CoqTerm], define: Define
) -> tuple[list[CoqTerm], dict[str, CoqTerm], list[CoqTerm]]:
    """Return the flow, the quantities, and the residents' lead over each mutant."""
    rest, last, rule = tables.one, system.quantities[0], tables.rule
    for share in unknowns:
        rest -= share
    quantities = {last: define(last, rest)}
    shares: Shares = dict(zip(tables.names, [*unknowns, quantities[last]], strict=True))
    game = _NamingGame(tables, shares, define)
    flow = [
        define(f"flow_{name}", game.flow(reputation))
        for name, reputation in zip(system.unknowns, tables.names, strict=False)
    ]
    cooperation = game.mean({"C": tables.one}, rule, shares, shares)
    quantities["cooperation"] = define("cooperation", cooperation)
    earned = define("payoff", game.payoff(rule, shares))
    leads = [
        define(f"lead_over_{game.text(mutant)}", earned - game.payoff(mutant, game.weights(mutant)))
        for mutant in game.mutants()
    ]
    return flow, quantities, leads


class _NamingGame(Game):
    """The game in which each distinct rate gets a name."""

    def __init__(self, tables: Tables, shares: Shares, define: Define) -> None:
        super().__init__(tables, shares)
        self._define = define
        self._rates: dict[str, CoqTerm] = {}

    def rate(self, rule: Table, old: str, new: str) -> Function:
        rate = super().rate(rule, old, new)
        assert isinstance(rate, CoqTerm)
        if (key := f"{old}{new}{rate.code}") not in self._rates:
            self._rates[key] = self._define(f"rate_{old}_to_{new}_{self.text(rule)}", rate)
        return self._rates[key]
