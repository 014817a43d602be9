"""`when`: the condition on the parameters under which a statement holds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, Unpack

from exact.analysis.theorems.conjecture import Conjecture
from exact.analysis.theorems.coordinates import Coordinates
from exact.analysis.theorems.decision import Method
from exact.analysis.theorems.equivalents import Equivalent, equivalent
from exact.analysis.theorems.evidence import point_text
from exact.api.theorems import (
    Theorem,
    TheoremOptions,
    conjecture_of,
    scope_of,
    split_options,
    theorem_of,
)
from exact.display import NOT_IN_JSON, Result
from exact.display.progress import watched
from exact.errors import InputError, quoted
from exact.syntax.statements import RATIO, Statement


@dataclass(frozen=True)
class Criterion(Result):
    """What `when` found: the `condition` under which a statement holds at every equilibrium.

    That is plain text in the grammar of statements, or "true" or "false". `short` and `latex` have
    the letters in `names` for repeated factors. If undecided, the condition is only a guess on the
    ranges that are `left`. `theorem` is the equivalence, for `derive_proof` and `certify_proof`.

    >>> found = exact.when("stable", model="L3", ei=0, box=["0 < ea < 1/2", "r > 1"])
    >>> found.verdict, found.condition
    ('proved', 'r > 1/(1 - 2*ea)')
    """

    verdict: Literal["proved", "undecided"]
    condition: str
    latex: str
    method: Method | None
    statement: str
    scope: str
    reason: str
    short: str
    names: dict[str, str] = field(hash=False)
    left: tuple[str, ...]
    theorem: Theorem = field(repr=False, metadata=NOT_IN_JSON)

    _columns = "verdict statement condition scope reason"

    def __str__(self) -> str:
        if self.verdict == "proved":
            opening = f"Proved: {self.statement} just if"
        else:
            opening = f"Undecided: it is only a guess that {self.statement} just if"
        names = ", ".join(f"{name} = {formula}" for name, formula in self.names.items())
        lines = [opening, f"  {_spaced(self.short)}"]
        return "\n".join([*lines, f"where {names}"] if names else lines)


def when(
    statement: object,
    rule: str | None = None,
    norm: str | None = None,
    *,
    solve_for: str | None = None,
    **options: Unpack[TheoremOptions],
) -> Criterion:
    """Find the condition on a `box` of parameters under which a statement holds, and prove it.

    It takes what `prove` takes. `solve_for` names a parameter to put alone on the left, where that
    is possible. See docs/how-to/conditions.md.

    >>> exact.when("stable", norm="stern-judging", empathy="E", ratio=5, box="0<=E<=1").condition
    'E > 640/5733'
    """
    choice, effort, progress = split_options(options)
    conjecture, choice = conjecture_of(statement, rule, norm, choice)
    solve_for = None if solve_for is None else _parameter(solve_for, conjecture)
    with watched(progress) as tell:
        found = equivalent(conjecture, solve_for, effort, tell)
    theorem = theorem_of(found.decision, effort, choice, with_caveat=False)
    return Criterion(
        verdict="proved" if theorem else "undecided",
        condition=_text(found.condition),
        latex=_latex(found, conjecture),
        method=theorem.method,
        statement=str(conjecture.statement),
        scope=scope_of(conjecture),
        reason=theorem.reason + _remark(found, conjecture),
        short=_text(found.short),
        names={name: formula.text for name, formula in found.names.items()},
        left=theorem.left,
        theorem=theorem,
    )


def _parameter(name: object, conjecture: Conjecture) -> str:
    names = Coordinates(conjecture).names
    name = RATIO if name == "b/c" else name
    if name not in names:
        choices = f"those are {', '.join(names)}" if names else "here none does"
        raise InputError(f"solve-for {quoted(name)} must be a parameter that varies, and {choices}")
    return str(name)


def _text(condition: Statement | bool) -> str:
    return str(condition).lower() if isinstance(condition, bool) else condition.text


def _spaced(condition: str) -> str:
    """Return a condition with more space around the word that binds most loosely."""
    before = condition.partition(" or ")[0]
    word = " or " if before != condition and before.count("(") == before.count(")") else " and "
    return condition.replace(word, f" {word} ")


def _latex(found: Equivalent, conjecture: Conjecture) -> str:
    if isinstance(found.short, bool):
        return rf"\text{{{_text(found.short)}}}"
    symbols: Mapping[str, str] = {each.name: each.latex for each in conjecture.problem.parameters}
    names = ", \\; ".join(f"{name} = {each.latex(symbols)}" for name, each in found.names.items())
    return found.short.latex(symbols) + (rf", \text{{ where }} {names}" if names else "")


def _remark(found: Equivalent, conjecture: Conjecture) -> str:
    if found.vacuous is None:
        return ""
    shown = Coordinates(conjecture)
    place = point_text(dict(zip(shown.names, shown.of_point(found.vacuous), strict=True)))
    example = f"at {place}" if place else "here"
    return (
        f" The condition also holds where there is no equilibrium, as {example};"
        ' to leave that out, add "and equilibria >= 1" to the statement.'
    )
