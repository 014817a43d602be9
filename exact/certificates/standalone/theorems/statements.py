"""A certificate's statement, as text for the verdict and as conditions to be shown."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from math import ceil, floor
from typing import Any

from ...checker import MalformedError, conform, limit
from ..arithmetic.functions import Function
from ..models.formulas import MAX_NESTING, NAME, evaluate
from .flows import Flow
from .logic import MIRRORED, Condition, at_least, both, defined, denied, either, every, has, some
from .ranges import StableRange, line

ENDS, COUNT = ("lower", "upper"), "equilibria"
_SIDE = r"[\w .+*/^()-]{1,20000}"
_SHAPES: dict[str, dict[str, Any]] = {
    "and": {"and": (object, range(2, 1000))},
    "or": {"or": (object, range(2, 1000))},
    "not": {"not": object},
    "word": {"word": "stable|attracting|stable_with_self"},
    "left": {"left": _SIDE, "relation": "[<>]=?|=", "right": _SIDE},
}


def clauses(statement: Any, depth: int = 0) -> Iterator[Any]:
    """Its words and comparisons. Checks the form of the whole on the way."""
    limit(depth, MAX_NESTING, "the nesting of the statement")
    kinds = [kind for kind in _SHAPES if isinstance(statement, dict) and kind in statement]
    if not kinds:
        raise MalformedError(f"each part of the statement must have one of {', '.join(_SHAPES)}")
    conform(statement, _SHAPES[kinds[0]], "a part of the statement")
    if kinds[0] in ("word", "left"):
        yield statement
        return
    for part in [statement["not"]] if "not" in statement else statement[kinds[0]]:
        yield from clauses(part, depth + 1)


def text(statement: Any) -> str:
    if "left" in statement:
        return f"{statement['left']} {statement['relation']} {statement['right']}"
    ((kind, content),) = statement.items()
    if kind in ("word", "not"):
        return str(content) if kind == "word" else f"not ({text(content)})"
    return f" {kind} ".join(f"({text(part)})" for part in content)


def names_in(clause: Any) -> set[str]:
    return set(re.findall(NAME, f"{clause.get('left', '')} {clause.get('right', '')}"))


class Meaning:
    """`ends` has a variable for each end of the range, and `ranges` a range for each word.

    Without a b/c among the `values`, `stable` means stable for some b/c.
    """

    def __init__(
        self,
        values: Mapping[str, Function],
        ends: Mapping[str, Function],
        ranges: Mapping[str, StableRange],
        flow: Flow,
        quantities: Collection[str],
    ) -> None:
        self.values, self.ends, self.ranges, self.flow = values, ends, ranges, flow
        self.quantities = quantities

    def needs_equilibrium(self, clause: Any) -> bool:
        return "word" in clause or bool(names_in(clause) & {*self.quantities, *self.ends})

    def condition(self, statement: Any, *, is_at_equilibrium: bool) -> Condition:
        """Where there is no equilibrium, a clause that needs one is no obstacle either way."""

        def of(part: Any) -> Condition:
            if "not" in part:
                return denied(of(part["not"]))
            if "and" in part or "or" in part:
                return every(part["and"], of) if "and" in part else some(part["or"], of)
            if self.needs_equilibrium(part) and not is_at_equilibrium:
                return lambda knowledge, truth: True
            return self._word(part["word"]) if "word" in part else self._comparison(part)

        return of(statement)

    def _word(self, word: str) -> Condition:
        if word == "attracting":
            return self.flow.attracting()
        if word not in self.ranges:
            raise MalformedError(f"the model has no mutants for {word}")
        window = self.ranges[word]
        return window.holds(self.values["r"]) if "r" in self.values else window.exists

    def _comparison(self, clause: Any) -> Condition:
        if COUNT in (clause["left"], clause["right"]) and COUNT not in self.values:
            return self._count(clause)
        difference = self._difference(clause, {})
        ends = [end for end in self.ends if end in names_in(clause)]
        if ends[1:] or (ends == ["lower"] and not self._is_linear(difference, "lower")):
            return self.ranges["stable"].with_lower(
                lambda lower: self._linear(
                    self._difference(clause, {"lower": _plain(lower)}), clause, ends[1:]
                )
            )
        return self._linear(difference, clause, ends)

    def _difference(self, clause: Any, given: Mapping[str, Function]) -> Function:
        values = {**self.values, **self.ends, **given}
        left, right = (
            evaluate(clause[side], values, "the statement") for side in ("left", "right")
        )
        return left - right

    def _axis(self, end: str) -> int:
        return self.ends[end].numerator.leader.index(1)

    def _is_linear(self, function: Function, end: str) -> bool:
        axis = self._axis(end)
        is_divided = any(divisor.uses(axis) for divisor in function.divisors)
        return not is_divided and not function.numerator.derivative(axis).uses(axis)

    def _linear(self, difference: Function, clause: Any, ends: list[str]) -> Condition:
        """An upper end that is infinite is larger than any number."""
        relation = clause["relation"]
        if not ends:
            return both(defined(difference), has(difference, relation))
        (end,), window = ends, self.ranges["stable"]
        if not self._is_linear(difference, end):
            raise MalformedError(f"the statement must be linear in {end}")
        slope, constant = line(difference, self._axis(end))
        ratio = -constant / slope
        cases = either(
            both(has(slope, ">"), window.compares(end, relation, ratio)),
            both(has(slope, "<"), window.compares(end, MIRRORED[relation], ratio)),
            both(has(slope, "="), has(constant, relation), window.exists),
        )
        return both(defined(difference), cases)

    def _count(self, clause: Any) -> Condition:
        relation, other = clause["relation"], clause["right"]
        if clause["left"] != COUNT:
            relation, other = MIRRORED[relation], clause["left"]
        value = evaluate(other, self.values, "the statement")
        if value.divisors or value.numerator.degree > 0:
            raise MalformedError(f"{COUNT} must be compared with a number")
        number = sum(value.numerator.terms.values())
        reaches, passes = at_least(ceil(number)), at_least(floor(number) + 1)
        if relation == "=":
            return both(reaches, denied(passes)) if number == floor(number) else either()
        return {">=": reaches, ">": passes, "<=": denied(passes), "<": denied(reaches)}[relation]


def _plain(value: Function) -> Function:
    """An end of the range, whose case already requires that it has a value."""
    return Function(value.numerator, value.factors)
