"""Following a proof: its facts, and its cases, which must leave no point out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from ...checker import MalformedError, OrNull, conform, fraction, limit, require
from ..arithmetic.multivariate import Multivariate
from ..models.system import RATIONAL
from .boxes import Side, Signs, bernstein_signs, parts_of, plus, restricted, sign_of, times
from .flows import Flow
from .knowledge import Factoring, Knowledge
from .logic import SIGNS, Condition

MAX_DEPTH, MAX_ITEMS = 200, 20_000
_MANY = range(MAX_ITEMS + 1)
_DIVISION = ("polynomial", "scale", "quotient", "divisor", "weight", "rest")


class Checker:
    """`names` are those of the variables, and a proof refers to `polynomials` by their numbers."""

    def __init__(
        self,
        flow: Flow,
        names: Sequence[str],
        box: Sequence[Side],
        polynomials: Sequence[Multivariate],
        hints: Sequence[int],
    ) -> None:
        self.flow, self.names, self.box, self.polynomials = flow, list(names), box, polynomials
        self.factoring, self.index = (
            Factoring(polynomials[n] for n in hints),
            range(len(polynomials)),
        )
        self.cases = self.facts = 0

    def start(self, box: Sequence[Side], *, is_at_zeros: bool) -> Knowledge:
        knowledge = Knowledge(self.factoring, box)
        for equation in self.flow.equations if is_at_zeros else ():
            knowledge.assume(equation, SIGNS["="])
        return knowledge

    def follow(self, case: Any, knowledge: Knowledge, goal: Condition, depth: int = 0) -> None:
        limit(depth, MAX_DEPTH, "the nesting of cases")
        count = OrNull({"sample": object, "proof": object})
        shape = {"facts": (object, _MANY), "count": count, "kind": "holds|empty|cut|signs|factors"}
        conform(case, {**shape, "on": object, "parts": (object, _MANY)}, "a case")
        self.cases += 1
        for fact in case["facts"]:
            self._learn(fact, knowledge)
        if case["count"] is not None:
            knowledge.count = self._count(case["count"], knowledge, depth)
        if case["kind"] == "holds":
            require(
                goal(knowledge, True),
                f"the signs do not show the statement{self._place(knowledge)}",
            )
        elif case["kind"] == "empty":
            is_empty = any(not knowledge.signs(each) & signs for each, signs in knowledge.assumed)
            require(is_empty, f"a case is not shown to be empty{self._place(knowledge)}")
        parts = list(self._parts(case["kind"], case["on"], knowledge))
        require(len(parts) == len(case["parts"]), "a case has the wrong number of parts")
        for part, its_knowledge in zip(case["parts"], parts, strict=True):
            self.follow(part, its_knowledge, goal, depth + 1)

    def _parts(self, kind: str, on: Any, knowledge: Knowledge) -> Iterator[Knowledge]:
        if kind == "cut":
            boxes = self._halves(on, knowledge.box)
            yield from (Knowledge(self.factoring, box, knowledge) for box in boxes)
            return
        for polynomial, signs in self._alternatives(kind, on, knowledge):
            part = Knowledge(self.factoring, knowledge.box, knowledge)
            part.assume(polynomial, signs)
            yield part

    def _alternatives(
        self, kind: str, on: Any, knowledge: Knowledge
    ) -> list[tuple[Multivariate, Signs]]:
        """Assumptions of which one at least holds at each point."""
        if kind == "signs":
            conform(on, self.index, "a case's polynomial")
            return [(self.polynomials[on], SIGNS[relation]) for relation in "<=>"]
        if kind != "factors":
            require(on is None, "a case without parts is split on something")
            return []
        conform(on, {"equation": self.index, "factors": (self.index, _MANY)}, "a case's equation")
        rest, factors = (
            self.polynomials[on["equation"]],
            [self.polynomials[n] for n in on["factors"]],
        )
        require(bool(rest) and knowledge.signs(rest) <= {0}, "an equation is not known to hold")
        for factor in factors:
            while factor.degree > 0 and (part := rest.divided_by(factor)) is not None:
                rest = part
        require(0 not in knowledge.signs(rest), "a factor of an equation is left out")
        return [(factor, SIGNS["="]) for factor in factors]

    def _halves(self, cut: Any, box: Sequence[Side]) -> list[list[Side]]:
        conform(cut, {"variable": ".*", "at": RATIONAL}, "a cut")
        if cut["variable"] not in self.names:
            raise MalformedError("a cut names no variable")
        return parts_of(box, self.names.index(cut["variable"]), fraction(cut["at"]))

    def _learn(self, fact: Any, knowledge: Knowledge) -> None:
        self.facts += 1
        if isinstance(fact, dict) and "cuts" in fact:
            conform(fact, {"polynomial": self.index, "cuts": object}, "a fact")
            polynomial = self.polynomials[fact["polynomial"]]
            signs = self.on_box(polynomial, knowledge.box, fact["cuts"], 0)
            require(
                not signs >= {-1, 1},
                f"polynomial {fact['polynomial']} has coefficients of both signs",
            )
            knowledge.learn(polynomial, signs)
            return
        conform(fact, dict.fromkeys(_DIVISION, self.index), "a fact")
        polynomial, scale, quotient, divisor, weight, rest = (
            self.polynomials[fact[key]] for key in _DIVISION
        )
        is_identity = scale * polynomial == quotient * divisor + weight * rest
        require(is_identity, f"the identity for polynomial {fact['polynomial']} is wrong")
        require(0 not in knowledge.signs(scale), f"polynomial {fact['scale']} may vanish")
        terms = (
            self._of_product(*pair, knowledge) for pair in ((quotient, divisor), (weight, rest))
        )
        knowledge.learn(polynomial, times([knowledge.signs(scale), plus(*terms)]))

    @staticmethod
    def _of_product(first: Multivariate, second: Multivariate, knowledge: Knowledge) -> Signs:
        signs = knowledge.signs(second)
        return signs if signs == {0} else times([knowledge.signs(first), signs])

    def on_box(self, polynomial: Multivariate, box: Sequence[Side], cuts: Any, depth: int) -> Signs:
        if cuts is None:
            return bernstein_signs(polynomial, box)
        limit(depth, MAX_DEPTH, "the nesting of cuts")
        conform(cuts, {"on": object, "parts": (object, range(2, 3))}, "a fact's cuts")
        pairs = zip(self._halves(cuts["on"], box), cuts["parts"], strict=True)
        return frozenset().union(*(self.on_box(polynomial, *pair, depth + 1) for pair in pairs))

    def _count(self, stated: Any, knowledge: Knowledge, depth: int) -> int:
        """The box's parameters form a convex set, even with the linear assumptions about them."""
        unknowns = len(self.flow.axes)
        box = [*self.box[:unknowns], *knowledge.box[unknowns:]]
        if not isinstance(given := stated["sample"], dict):
            raise MalformedError("a sample must be an object")
        conform(
            given, {name: RATIONAL for name in self.names[unknowns:] if name in given}, "a sample"
        )
        sample: list[Fraction | None] = [None] * unknowns
        for name, side in zip(self.names[unknowns:], box[unknowns:], strict=True):
            sample.append(
                value := fraction(given[name]) if name in given else side.point or Fraction(0)
            )
            require(side.holds(value), "a sample is outside its box")
        start = self.start(box, is_at_zeros=True)
        for polynomial, signs in knowledge.assumed:
            if polynomial.degree == 1 and not any(map(polynomial.uses, range(unknowns))):
                start.assume(polynomial, signs)
                value = sum(restricted(polynomial, sample).terms.values(), Fraction(0))
                require(sign_of(value) in signs, "a sample does not meet an assumption")
        self.follow(stated["proof"], start, self.flow.regular(), depth + 1)
        return self.flow.count(sample)

    def _place(self, knowledge: Knowledge) -> str:
        sides = zip(self.names, knowledge.box, self.box, strict=True)
        changed = [side.text(name) for name, side, whole in sides if side != whole]
        return f" for {', '.join(changed)}" if changed else ""
