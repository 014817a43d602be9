"""A proof's cases and facts in LaTeX, just as the search found them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

from exact.algebra.boxes.bernstein import count_parts
from exact.algebra.boxes.conditions import ZERO
from exact.algebra.boxes.facts import Fact, with_grounds
from exact.algebra.boxes.intervals import Box
from exact.algebra.boxes.search import Case, Counted
from exact.algebra.boxes.simplifying import Step
from exact.algebra.quotient import Quotient
from exact.analysis.theorems.ranges import Advantage, Benefit, Excess
from exact.render.derivation import wording
from exact.render.latex.document import Document, listing
from exact.render.latex.polynomials import sum_of
from exact.render.theorems.criteria import Meanings
from exact.render.theorems.notation import Notation, relation
from exact.syntax.statements import RATIO

MOST_CASES, MOST_STEPS = 16, 40


class CaseWriter:
    def __init__(self, document: Document, notation: Notation, meanings: Meanings) -> None:
        self._document, self._notation, self._meanings = document, notation, meanings
        self._shown: set[Fact] = set()
        self._cases_left = MOST_CASES

    def write(self, case: Case, label: str = "") -> None:
        """A run of cases in which all parts but one are empty reads as one."""
        trimmed: list[Case] = []
        while True:
            rest = [part for part in case.parts if part.kind != "empty" or case.kind != "cut"]
            if case.kind == "cut" and len(rest) == 1 and not case.steps and not case.counted:
                trimmed += [part for part in case.parts if part is not rest[0]]
            else:
                self._trimmed(trimmed, case.box)
                self._settled(case)
                trimmed = []
                if not (case.kind == "factors" and len(rest) == 1):
                    break
            case = rest[0]
        if case.kind == "empty":
            self._empty(case)
        if len(case.parts) > 1:
            self._parts(case, label)

    def _parts(self, case: Case, label: str) -> None:
        self._document.say(f"We distinguish {wording.count(len(case.parts), 'case')}.")
        for index, part in enumerate(case.parts, 1):
            if part.assumed:
                condition = self._notation.signed(part.assumed.polynomial, part.assumed.signs)
            else:
                assert case.cut is not None
                condition = self._sides(part.box, [case.cut[0]])[0]
            self._document.heading(f"Case {label}{index}")
            self._document.paragraph(f"Suppose that ${condition}$.")
            self._notation.define(self._document)
            self._cases_left -= 1
            if self._cases_left >= 0:
                self.write(part, f"{label}{index}.")
            else:
                count = wording.count(sum(not each.parts for each in part.walk()), "part")
                self._document.say(f"It is settled in the same way, in {count}, left out here.")

    def _sides(self, box: Box, axes: Iterable[int]) -> list[str]:
        return [self._notation.side(self._notation.variables[axis], box[axis]) for axis in axes]

    def _trimmed(self, empties: Sequence[Case], box: Box) -> None:
        if empties:
            axes = {a for e in empties for a in self._notation.unknown_axes if e.box[a] != box[a]}
            axes = axes or {a for e in empties for a, side in enumerate(e.box) if side != box[a]}
            names = dict.fromkeys(self._notation.factor(e.facts[0].polynomial)[0] for e in empties)
            self._document.say(
                f"By the Bernstein coefficients of {wording.in_a_sentence(names)}, that leaves "
                f"only {wording.in_a_sentence(self._sides(box, sorted(axes)))}."
            )

    def _empty(self, case: Case) -> None:
        _, found = case.facts
        self._facts([found])
        self._document.say("That contradicts an assumption, so there is nothing to show.")

    def _settled(self, case: Case) -> None:
        if case.kind == "factors":
            self._factors(case)
        if case.counted:
            self._counted(case.counted)
        self._steps(case.steps)
        self._facts(fact for step in case.steps for fact in step.facts)

    def _factors(self, case: Case) -> None:
        document, notation = self._document, self._notation
        equation, *nonzero = case.facts
        for part in case.parts:
            assert part.assumed is not None
            notation.name(part.assumed.polynomial, "P")
        product = notation.product(equation.polynomial, is_whole=False)
        opening = {
            "assumed": "At an equilibrium, the numerator of the flow vanishes:",
            "face": "On this face, an equilibrium has",
            "division": "With the equations so far, the next one becomes",
        }[equation.rule]
        document.say(f"{opening} ${product.removeprefix('-')} = 0$.")
        notation.define(document)
        self._facts(nonzero)
        if not case.parts:
            document.say("So there is none.")

    def _counted(self, counted: Counted) -> None:
        self._document.say("First we show that the number of equilibria is constant.")
        self.write(counted.proof, "N")
        point: dict[str, Fraction | str] = dict(
            zip(self._notation.variables, counted.sample, strict=False)
        )
        at = f"At {listing(wording.assignments(point))}, isolating" if point else "Isolating"
        number = wording.count(int(counted.solutions), "equilibrium", "equilibria")
        self._document.paragraph(f"So it is constant. {at} the roots gives {number}.")

    def _steps(self, steps: Sequence[Step]) -> None:
        document, meanings = self._document, self._meanings
        known = {
            str(fact.polynomial): sum(fact.signs)
            for fact in with_grounds(fact for step in steps for fact in step.facts)
            if fact.rule in ("box", "division")
        }
        groups: dict[str, dict[str, None]] = {}
        shown = [step for step in steps if not _is_evident(step)]
        for step in shown:
            if len(groups) < MOST_STEPS:
                meanings.introduce(document, meaning := step.condition.meaning)
                groups.setdefault(meanings.subject(meaning), {})[self._step(step, known)] = None
        for subject, formulas in groups.items():
            document.say(subject)
            document.display(*formulas)
        if len(groups) == MOST_STEPS:
            document.say("Any further signs are found in the same way, and are left out here.")
        if any(step.condition.meaning == "divisor" for step in steps):
            document.say("No divisor vanishes, since each is a product of factors that follow.")
        self._notation.define(document)

    def _step(self, step: Step, known: dict[str, int]) -> str:
        symbol, (first, *_) = self._meanings.symbol(step.condition.meaning), step.facts
        if symbol and first.rule == "multiple" and not first.polynomial.is_zero():
            modulus = self._notation.factor(first.premises[0].polynomial)[0]
            return rf"{symbol} \equiv 0 \pmod{{{modulus}}}"
        value = self._notation.product(Quotient(*step.condition.factors), known)
        ending = f" {relation(step.signs)} 0" * (value != "0")
        return f"{symbol} = {value}{ending}" if symbol else value + ending

    def _facts(self, facts: Iterable[Fact]) -> None:
        """The signs of the irreducible factors: by division, and then by Bernstein coefficients."""
        document, notation = self._document, self._notation
        new = [fact for fact in with_grounds(facts) if fact not in self._shown]
        self._shown.update(new)
        known = {str(fact.polynomial): sum(fact.signs) for fact in new if fact.rule != "product"}
        divisions = [fact for fact in reversed(new) if fact.rule == "division"]
        inner = {link for fact in divisions if (link := _next_link(fact))}
        identities = [self._identity(fact, known) for fact in divisions if fact not in inner]
        faces = [self._on_face(f, known) for f in new if f.rule == "face" and len(f.polynomial) > 2]
        for opening, formulas in (("On this face,", faces), ("Division gives", identities)):
            if formulas:
                document.say(opening)
                document.display(*list(dict.fromkeys(formulas))[:MOST_STEPS])
        boxed = {self._bernstein(fact): None for fact in new if fact.rule == "box"}
        notation.define(document)
        if boxed:
            document.say(f"Bernstein coefficients show that {listing(boxed)}.")
        derived = (
            notation.signed(f.polynomial, f.signs) for f in divisions[::-1] if f not in inner
        )
        if divisions:
            document.say(f"Hence {wording.in_a_sentence(dict.fromkeys(derived))}.")

    def _bernstein(self, fact: Fact) -> str:
        parts = count_parts(fact.cut)
        return (
            f"${self._notation.signed(fact.polynomial, fact.signs)}$"
            + f" (in {parts} parts)" * (parts > 1)
        )

    def _on_face(self, fact: Fact, known: dict[str, int]) -> str:
        sides = (self._notation.product(each.polynomial, known) for each in (fact, *fact.premises))
        return " = ".join(sides)

    def _identity(self, fact: Fact, known: dict[str, int]) -> str:
        """Several steps of one division make one congruence."""
        notation = self._notation
        scale, quotient, divisor, weight, rest = (each.polynomial for each in fact.premises)
        subject = fact.polynomial
        if fact.premises[2].signs != ZERO:
            sign = -1 if notation.product(scale * subject, known).startswith("-") else 1
            parts = scale * subject, quotient * divisor, weight * rest
            left, *terms = (notation.product(sign * each, known) for each in parts)
            return f"{left} = {sum_of(terms)}"
        right = weight * rest
        while link := _next_link(fact):
            fact, (further, _, _, weight, rest) = link, (each.polynomial for each in link.premises)
            scale, right = scale * further, right / link.polynomial * weight * rest
        common = scale.gcd(right)
        common *= -1 if notation.product(scale / common * subject, known).startswith("-") else 1
        sides = (notation.product(side / common, known) for side in (scale * subject, right))
        return r" \equiv ".join(sides) + rf" \pmod{{{notation.factor(divisor)[0]}}}"


def _is_evident(step: Step) -> bool:
    meaning = step.condition.meaning
    if isinstance(meaning, Excess):
        return meaning.ratio.source == RATIO
    is_constant = all(fact.rule == "number" for fact in step.facts)
    return meaning in ("divisor", "side") or (
        is_constant and not isinstance(meaning, Advantage | Benefit)
    )


def _next_link(fact: Fact) -> Fact | None:
    """The one factor of a division's rest that is divided further by the same equation."""
    *_, divisor, _, rest = fact.premises
    factors = (
        zip(rest.premises, rest.exponents, strict=True) if rest.rule == "product" else [(rest, 1)]
    )
    links = [
        factor
        for factor, times in factors
        if times == 1 and factor.rule == "division" and factor.premises[2] is divisor
    ]
    return links[0] if len(links) == 1 and divisor.signs == ZERO else None
