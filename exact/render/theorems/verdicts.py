"""A theorem's verdict, for a terminal and in JSON."""

from exact.analysis.theorems.conjecture import STABLE, STABLE_WITH_SELF, Conjecture, clauses
from exact.analysis.theorems.evidence import point_text
from exact.api.conditions import Criterion
from exact.api.theorems import Theorem
from exact.display import Json
from exact.model.parameters import Free
from exact.syntax.statements import Word


def theorem_text(theorem: Theorem) -> str:
    conjecture = theorem._decision.conjecture
    lines = [
        *_header(conjecture),
        f"{theorem.verdict.capitalize()}: {theorem.statement}",
        *(f"  {each}" for each in [theorem.scope] if each),
        *["  (with no b/c given, stable means stable for some b/c)"]
        * is_for_some_ratio(conjecture),
        "",
    ]
    return "\n".join([*lines, *(_refutation(theorem) if theorem.values else [theorem.reason])])


def criterion_text(found: Criterion) -> str:
    conjecture = found.theorem._decision.conjecture
    lines = [*_header(conjecture), str(found), *filter(None, [found.scope])]
    if is_for_some_ratio(conjecture):
        lines.append("(with no b/c given, stable means stable for some b/c)")
    return "\n".join([*lines, "", found.reason])


def _header(conjecture: Conjecture) -> list[str]:
    setting = ", ".join(f"{name} = {value}" for name, value in other_values(conjecture).items())
    return [*filter(None, [conjecture.problem.title, setting, conjecture.problem.caveat]), ""]


def other_values(conjecture: Conjecture) -> dict[str, object]:
    """The parameters that do not vary under their own names, but not features that are off."""
    problem = conjecture.problem
    return {
        each.name: value
        for each, value in zip(problem.parameters, problem.values.values(), strict=True)
        if value != Free(each.name) and (each.name in problem.given or not each.optional)
    }


def is_for_some_ratio(conjecture: Conjecture) -> bool:
    words = {Word(STABLE), Word(STABLE_WITH_SELF)}
    is_open = conjecture.problem.has_ratio and not conjecture.has_ratio
    return is_open and bool(words & set(clauses(conjecture.implication)))


def _refutation(theorem: Theorem) -> list[str]:
    point = theorem.counterexample
    lines = [f"It fails at {point_text(point)}:" if point else "It fails:"]
    lines += (f"  {value}" for value in theorem.values)
    if theorem.command:
        lines += ["To confirm:", f"  {theorem.command}"]
    if theorem.correction:
        reach = "proved for the whole range" if theorem.correction_is_proved else "at this point"
        lines += [f"The true formula, {reach}:", f"  {theorem.correction}"]
    return lines


def theorem_json(theorem: Theorem) -> Json:
    point, correction = theorem.counterexample, theorem.correction
    return {
        "verdict": theorem.verdict,
        "counterexample": None if point is None else {n: str(x) for n, x in point.items()},
        "method": theorem.method,
        "reason": theorem.reason,
        "statement": theorem.statement,
        "scope": theorem.scope,
        "values": list(theorem.values),
        "command": theorem.command,
        "correction": correction
        and {"formula": correction, "proved": theorem.correction_is_proved},
        "left": list(theorem.left),
    }
