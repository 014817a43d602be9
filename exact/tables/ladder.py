"""The table that needs no model, because each row names a rule and a norm of the paper's ladder."""

import re
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from exact.algebra.numbers.rationals import plain
from exact.model import notation
from exact.model.choice import choose
from exact.model.ladder.options import PAPER_LEVELS, check_levels
from exact.model.problem import Problem
from exact.tables.columns import STABILITY, Layout

# Returns one of the given items at random.
Pick: TypeAlias = Callable[[Sequence[Any]], Any]

PARAMETERS = choose("AllD", "image-scoring", {}).parameters
_INPUTS = ("eps", *(each.name for each in PARAMETERS), "levels", "ratio")
_RESULTS = ("phi", "cooperation", *STABILITY)
_RULE = re.compile("[cd][cd ]+|all ?[cd]|[gr]? ?disc", re.IGNORECASE)
_SIGN_PAIR = re.compile("[+-]{2}")

LAYOUT = Layout(
    required=("rule", "norm"),
    parameters=_INPUTS,
    results=_RESULTS,
    is_case=lambda cells: _RULE.fullmatch(plain(cells.get("rule", ""))) is not None,
    expected=("rule", "norm", *_INPUTS, *_RESULTS),
    is_list_item=lambda cell: _SIGN_PAIR.fullmatch(plain(cell)) is not None,
)


def draw(pick: Pick, levels: int | None, gradual: bool) -> tuple[dict[str, str], Problem]:
    """Return the input cells of a random population, and its problem.

    It leans toward stable populations and several equilibria, which even odds would miss.
    """

    def rate() -> str:
        return f"{pick(range(10, 40)) / pick([1000, 1000, 100, 10_000]):g}"

    levels = check_levels(levels)
    kind = pick(["any"] * 4 + ["obedient"] * 4 + ["scoring", "bistable"])
    rule, norm = _population(pick, kind, levels)
    values = dict.fromkeys((each.name for each in PARAMETERS), "0")
    if kind == "bistable":
        values |= {"ei": f"0.{pick(range(10, 20))}", "ea": "0.001"}
    else:
        ea = rate()
        values |= {"ei": pick([ea, ea, rate(), rate(), "0"]), "ea": ea}
        betas = ["0", "1", "0.5", f"0.{pick(range(1, 100)):02}"]
        jumps = {"beta_down": pick(betas), "beta_up": pick(betas)}
        usual = [{}, {}, {"alpha": f"0.{pick(range(1, 10))}"}]
        values |= pick(usual if gradual or levels != PAPER_LEVELS else usual + [jumps] * 3)
    in_use = {name: value for name, value in values.items() if value != "0" or name == "ei"}
    inputs = {"rule": rule, "norm": norm, **values, "levels": str(levels)}
    return inputs, choose(rule, norm, {"levels": levels, **in_use})


def _population(pick: Pick, kind: str, levels: int) -> Sequence[str]:
    norm = ",".join(pick(["+-", "++", "-+", "--"]) for _ in range(levels))
    if kind == "any":
        return pick(notation.all_rules(levels)), norm
    if kind == "obedient":
        norm = "+-" + norm[2:]
        rule = "".join("C" if pair == "+-" else "D" for pair in norm.split(","))
    else:
        rule = notation.parse_rule("gDisc", levels)
        norm = notation.parse_norm("image-scoring", levels)
    mirrored = notation.mirror_rule(rule), notation.mirror_norm(norm)
    return tuple(pick([(rule, norm), mirrored]))
