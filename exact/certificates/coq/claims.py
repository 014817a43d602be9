"""A certificate's statement in Coq, with the conditions on signs to which it is equivalent."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, reduce
from typing import Any, NamedTuple

from exact.certificates.coq.cases import RELATIONS, Goal
from exact.certificates.coq.models import CoqModel
from exact.certificates.coq.terms import ATOM, CoqTerm
from exact.certificates.standalone.models.formulas import evaluate
from exact.certificates.standalone.theorems.boxes import ANY, Side
from exact.certificates.standalone.theorems.logic import (
    MIRRORED,
    SIGNS,
    both,
    denied,
    either,
    every,
    some,
)
from exact.certificates.standalone.theorems.ranges import line
from exact.certificates.standalone.theorems.statements import COUNT, names_in
from exact.display import Json
from exact.errors import UndecidedError


class Proposition(NamedTuple):
    """`text` is for the reader, and holds just if the `formula` with this `code` does.

    `lemma` proves that, unless Coq can see it by computing. `atoms` has the comparisons with 0
    that the claim asserts, and `uses` its variables.
    """

    text: str
    code: str
    goal: Goal
    lemma: str | None = None
    atoms: tuple[tuple[CoqTerm, str], ...] = ()
    uses: frozenset[str] = frozenset()
    is_joined: bool = False

    @property
    def equivalence(self) -> str:
        return self.lemma or f"(iff_refl (holds env {self.code}))"

    @property
    def operand(self) -> str:
        return f"({self.text})" if self.is_joined else self.text


def _has(term: CoqTerm, relation: str) -> Goal:
    signs = SIGNS[relation]
    return lambda case, truth: bool(case.signs(term) <= (signs if truth else ANY - signs))


def compared(left: CoqTerm, relation: str, right: CoqTerm | None = None) -> Proposition:
    right = right or left.constant(0)
    code = left.code if right.code == "0" else f"(Sub {left.code} {right.code})"
    difference = CoqTerm(left.value - right.value, code, parts=(left, right))
    return Proposition(
        f"{left.text} {relation.replace('!=', '<>')} {right.text}",
        f"(Is {left.code} {RELATIONS[relation]} {right.code})",
        _has(difference, relation),
        atoms=((difference, relation),),
        uses=frozenset(difference.uses),
    )


def joined(parts: Sequence[Proposition], word: str = "and", space: str = " ") -> Proposition:
    def pair(rest: Proposition, first: Proposition) -> Proposition:
        sign, name, goal = ("/\\", "both", both) if word == "and" else ("\\/", "either", either)
        lemma = f"({name}_iff {first.equivalence} {rest.equivalence})"
        return Proposition(
            f"{first.operand}{space}{sign} {rest.operand if rest is parts[-1] else rest.text}",
            f"({word.title()} {first.code} {rest.code})",
            goal(first.goal, rest.goal),
            lemma if first.lemma or rest.lemma else None,
            first.atoms + rest.atoms if word == "and" else (),
            first.uses | rest.uses,
            is_joined=True,
        )

    return reduce(pair, reversed(parts)) if parts else Proposition("True", "Yes", both())


def negated(claim: Proposition) -> Proposition:
    lemma = claim.lemma and f"(not_iff_compat {claim.lemma})"
    return Proposition(
        f"~ ({claim.text})", f"(Not {claim.code})", denied(claim.goal), lemma, (), claim.uses
    )


def with_values(terms: Iterable[CoqTerm]) -> list[Proposition]:
    """Return the claims that none of these terms divides by 0."""
    divisors = {code: each for term in terms for code, each in term.below.items()}
    return [compared(each, "!=") for each in divisors.values()]


def within(variable: CoqTerm, side: Side) -> Proposition:
    if side.point is not None:
        return compared(variable, "=", variable.constant(side.point))
    parts = []
    if side.lower is not None:
        relation = "<=" if side.includes_lower else "<"
        parts.append(compared(variable.constant(side.lower), relation, variable))
    if side.upper is not None:
        relation = "<=" if side.includes_upper else "<"
        parts.append(compared(variable, relation, variable.constant(side.upper)))
    claim = joined(parts)
    return claim._replace(text=claim.text.replace(f" /\\ {variable.text}", ""), is_joined=False)


class _Line:
    """A term that is linear in one variable, and the terms that ranges.v makes of it."""

    def __init__(self, term: CoqTerm, model: CoqModel, variable: CoqTerm) -> None:
        if variable.text in term.curved:
            raise UndecidedError(
                f"the file for Coq needs formulas that are linear in {variable.text}"
            )
        axis = model.variables.index(variable)
        self._term, self._number = term, model.numbers[axis]
        self._slope, self._constant = line(term.value, axis)
        self.slope = CoqTerm(self._slope, f"(slope {self._number} {term.code})", parts=[term])
        self.at = cache(self._at)

    def _at(self, x: CoqTerm) -> CoqTerm:
        code = f"(put {self._number} {x.code} {self._term.code})"
        return CoqTerm(self._slope * x.value + self._constant, code, parts=(self._term, x))

    def root(self) -> CoqTerm:
        code = f"(root {self._number} {self._term.code})"
        root = CoqTerm(-self._constant / self._slope, code, parts=[self._term])
        root.below[self.slope.code] = self.slope
        return root


class _Range:
    """The b/c at which each lead is positive. Its goals are the formulas of ranges.v."""

    def __init__(self, name: str, model: CoqModel, floor: CoqTerm, leads: list[CoqTerm]) -> None:
        r = model.ratio
        first = CoqTerm(r.value - floor.value, f"(Sub {r.code} {floor.code})", parts=[r])
        first.text = f"{r.text} - {floor.operand(ATOM)}"
        guards, terms = with_values(leads), [first, *leads]
        self.defined = joined(guards, space="\n  ")
        parts = [*([self.defined] if guards else []), *(compared(each, ">") for each in terms)]
        whole = joined(parts, space="\n  ")
        self.text = model.declare(name, set(whole.uses), whole.text).removesuffix(f" {r.text}")
        self.name, self.uses = name, whole.uses - {r.text}
        self.data = (
            f"{self.defined.code} {floor.code} [{'; '.join(f'{x.code} : term' for x in leads)}]"
        )
        self.lines = [_Line(each, model, r) for each in terms]
        mutants, root = self.lines[1:], cache(_Line.root)

        def meets(one: _Line) -> Goal:
            others = every(
                mutants, lambda u: either(_has(u.slope, "<="), some([u], lambda _: beyond(one, u)))
            )
            falls = both(_has(one.at(floor), ">"), either(_has(one.slope, ">="), others))
            return either(_has(one.slope, ">"), falls)

        def beyond(one: _Line, other: _Line) -> Goal:
            return _has(one.at(root(other)), ">")

        self.nonempty = both(self.defined.goal, every(mutants, meets))

    def lemma(self, name: str, arguments: str = "") -> str:
        return f"({name} _ _ _ _ _ {self.name}_described {arguments})"

    def contains(self, x: CoqTerm) -> Goal:
        return both(self.defined.goal, every(self.lines, lambda t: _has(t.at(x), ">")))

    def lower_is(self, relation: str, x: CoqTerm) -> Goal:
        def past(sign: str) -> Goal:
            return every(self.lines, lambda t: either(_has(t.at(x), sign), _has(t.slope, "<=")))

        def opens(t: _Line) -> Goal:
            return both(_has(t.at(x), ">="), either(_has(t.at(x), ">"), _has(t.slope, ">")))

        is_end = some(self.lines, lambda t: _has(t.at(x), "="))
        return {
            "<": either(self.contains(x), both(self.nonempty, past(">"))),
            "<=": both(self.nonempty, past(">=")),
            ">": both(self.nonempty, denied(past(">="))),
            ">=": both(self.nonempty, denied(past(">"))),
            "=": both(self.defined.goal, every(self.lines, opens), is_end),
        }[relation]


class Propositions:
    """Reads statements. `ratio` is b/c if the theorem has one, and `ranges` are those in use."""

    def __init__(self, model: CoqModel, floor: CoqTerm, ratio: CoqTerm | None) -> None:
        self._model, self._floor, self._ratio = model, floor, ratio
        self.ranges: dict[str, _Range] = {}

    def of(self, part: Json) -> Proposition:
        if "not" in part:
            return negated(self.of(part["not"]))
        for word in ("and", "or"):
            if word in part:
                return joined(list(map(self.of, part[word])), word)
        return self._word(part["word"]) if "word" in part else self._comparison(part)

    def _range(self, word: str) -> _Range:
        if word not in self.ranges:
            leads = self._model.leads + ([] if word == "stable" else self._model.further)
            self.ranges[word] = _Range(word, self._model, self._floor, leads)
        return self.ranges[word]

    def _word(self, word: str) -> Proposition:
        if word == "attracting":
            raise UndecidedError("the file for Coq cannot yet say that an equilibrium attracts")
        window, r = self._range(word), self._model.ratio.text
        if (x := self._ratio) is None:
            text, code = f"(exists {r}, {window.text} {r})", f"(nonempty {window.data})"
            return Proposition(text, code, window.nonempty, window.lemma("nonempty_ok"))
        text, code = f"{window.text} {x.operand(ATOM)}", f"(contains {window.data} {x.code})"
        return Proposition(text, code, window.contains(x), window.lemma("contains_ok", x.code))

    def _comparison(self, clause: Json) -> Proposition:
        model, names, relation = self._model, names_in(clause), clause["relation"]
        if COUNT in names:
            raise UndecidedError("the file for Coq cannot count equilibria")
        if "upper" in names:
            raise UndecidedError("the file for Coq cannot yet speak of upper")
        lower = model.variables[-3]
        values = {**model.values, "lower": lower} | ({"r": self._ratio} if self._ratio else {})
        sides: list[Any] = [evaluate(clause[each], values, each) for each in ("left", "right")]
        claim = compared(sides[0], relation, sides[1])
        if "lower" in names:
            claim = self._about_lower(claim, relation, *sides)
        return joined([*with_values(sides), claim])

    def _about_lower(
        self, claim: Proposition, relation: str, left: CoqTerm, right: CoqTerm
    ) -> Proposition:
        window, lower = self._range("stable"), self._model.variables[-3]
        term = CoqTerm(
            left.value - right.value, f"(Sub {left.code} {right.code})", parts=(left, right)
        )
        line = _Line(term, self._model, lower)
        goal = either(
            both(_has(line.slope, ">"), window.lower_is(relation, line.root())),
            both(_has(line.slope, "<"), window.lower_is(MIRRORED[relation], line.root())),
            both(_has(line.slope, "="), _has(line.at(term.constant(0)), relation), window.nonempty),
        )
        name = RELATIONS[relation]
        return Proposition(
            f"(exists {lower.text}, starts_at ({window.text}) {lower.text} /\\ {claim.text})",
            f"(solved {window.data} {name} {term.code})",
            goal,
            window.lemma("solved_ok", f"{left.code} {name} {right.code} eq_refl"),
        )
