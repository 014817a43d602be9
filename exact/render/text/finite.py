"""A finite population as text."""

from exact.api.finite import WEAK, FinitePopulation
from exact.display.cells import table, text_of


def process_text(found: FinitePopulation) -> str:
    """Return words such as `50 players, Fermi process, selection 1, rare mutations`."""
    parts = [
        f"{found.size} players",
        f"{found.process.title()} process",
        "weak selection" if found.selection == WEAK else f"selection {found.selection}",
        "rare mutations" if found.mutation is None else f"mutation {found.mutation}",
        *([] if found.branch is None else [f"{found.branch} branch"]),
    ]
    return ", ".join(parts)


def finite_text(found: FinitePopulation, digits: int) -> str:
    game, is_weak = found.game, found.selection == WEAK
    name = game.strategy_name
    setting = [game.setting, "" if found.ratio is None else f"b/c = {found.ratio}"]
    heading = ", ".join(filter(None, [game.title_of(game.strategies, ", "), *setting]))
    fixation = [
        [name(resident), name(mutant), text_of(value, digits)]
        for resident, row in found.fixation.items()
        for mutant, value in row.items()
    ]
    averages = [
        *([f"share of {name(each)}", text_of(x, digits)] for each, x in found.shares.items()),
        *([each, text_of(x, digits) or "undefined"] for each, x in found.means.items()),
    ]
    parts = [
        "\n".join(filter(None, [heading, process_text(found), game.caveat])),
        table(["resident", "mutant", "slope of fixation" if is_weak else "fixation"], fixation),
        table(["long run", "at selection 0" if is_weak else "average"], averages),
    ]
    return "\n\n".join(parts)
