"""A third-order model as a certificate states it, for the checker to rebuild."""

from itertools import product

from exact.display import Json
from exact.model.notation import MIXED
from exact.model.problem import Problem
from exact.model.third_order.problem import ThirdOrder
from exact.model.third_order.tables import DONATION, Chances


def tables_of(problem: Problem) -> Json | None:
    """Return a third-order model's tables, or None for any other.

    Chances become lists. The usual payoffs, and a kept reputation, are left out.
    """
    if type(problem) is not ThirdOrder:
        return None
    model, names = problem.model, problem.model.reputations
    pairs, mixtures = list(map("".join, product(names, names))), iter(model.mixtures)

    def verdicts(rows: Chances) -> Json:
        contexts = map("".join, product(pairs, model.actions))
        return {key: list(map(str, row)) for key, row in zip(contexts, rows, strict=True)}

    tables: Json = {
        "kind": "third-order",
        "reputations": list(names),
        "action": {
            pair: list(map(str, next(mixtures))) if letter == MIXED else letter
            for pair, letter in zip(pairs, model.rule.replace("/", ""), strict=True)
        },
        "assessment": verdicts(model.assessment),
    }
    if model.recipient:
        tables["recipient"] = verdicts(model.recipient)
    if model.payoffs != DONATION:
        tables["payoffs"] = [{k: str(v) for k, v in a._asdict().items()} for a in model.payoffs]
    return tables
