"""A proof's cases in LaTeX: what each assumes, the signs that settle it, and why they hold."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from flint import fmpq, fmpq_mpoly

from exact.algebra.boxes.conditions import (
    NEGATIVE,
    NOT_POSITIVE,
    NOT_ZERO,
    POSITIVE,
    ZERO,
    Condition,
    Signs,
)
from exact.algebra.boxes.facts import Algebra, Assumption, Fact, Knowledge, with_grounds
from exact.algebra.boxes.intervals import Box
from exact.algebra.boxes.search import Case, Counted
from exact.algebra.boxes.simplifying import Step
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Quotient
from exact.analysis.theorems.ranges import Advantage, Benefit, BreakEven, Excess
from exact.analysis.theorems.translation import Difference, Solved, Translation
from exact.render.derivation import wording
from exact.render.latex import numbers
from exact.render.latex.document import listing
from exact.render.latex.polynomials import primitive, scaled
from exact.render.theorems.criteria import subject_of
from exact.render.theorems.moves import as_assumption, follows, restated, sign_on, solved, steps_for
from exact.render.theorems.notation import Notation, relation
from exact.render.theorems.reasons import Signed, explain, signs_in
from exact.syntax.statements import RATIO

_MOST_MUTANTS, _MOST_IN_TURN = 30, 4
_CONSEQUENCES: dict[tuple[str, Signs], str] = {
    ("slope", POSITIVE): "So this equilibrium repels.",
    ("slope", NEGATIVE): "So this equilibrium attracts.",
    ("hurwitz", NEGATIVE): "So some small change of reputations grows.",
    ("shares", NEGATIVE): "So the rest point does not restore its shares.",
    ("bound", NEGATIVE): "So this point is outside the domain.",
    ("divisor", ZERO): "So a formula divides by 0 here, and has no value.",
}


@dataclass
class CaseWriter:
    """Writes one case. Each of its parts gets a copy, which knows what has been shown so far.

    `denial` is the condition under which the hypothesis fails. `allowance` has an item for each
    further case that may be printed. `dropped` has the empty parts that are not yet explained,
    with the ranges that they leave.
    """

    notation: Notation
    translation: Translation
    algebra: Algebra
    denial: Condition | None
    allowance: Iterator[int]
    assumptions: tuple[Assumption, ...] = ()
    steps: tuple[Step, ...] = ()
    dropped: tuple[tuple[list[Case], list[str]], ...] = ()
    shown: set[Signed] = field(default_factory=set)

    def write(self, case: Case, label: str = "") -> None:
        """Write a case. A run of cases in which all parts but one are dropped reads as one."""
        say = self.notation.document.say
        while True:
            case = self._without_empty_parts(case)
            if case.counted:
                self._counted(case.counted)
            self._steps(case.steps, case.box)
            parts = self._within_the_hypothesis(case)
            if case.kind == "factors":
                self._factors(case)
            if len(parts) != 1:
                break
            case = parts[0]
            self._assume(case, is_stated=True)
        if case.kind == "empty":
            self._drop()
            self._empty([case])
            say("So this case does not occur.")
        elif case.kind == "holds" and self.denial and follows(self.denial, self.steps):
            say("The hypothesis fails here, so nothing is claimed.")
        elif case.kind == "holds" and label[:1].isdigit():
            say("That settles this case.")
        if parts:
            self._parts(case, parts, label)
            self.notation.document.paragraph()

    def _parts(self, case: Case, parts: Sequence[Case], label: str) -> None:
        notation, document = self.notation, self.notation.document
        document.say(f"We distinguish {wording.count(len(parts), 'case')}.")
        for index, part in enumerate(parts, 1):
            if next(self.allowance, None) is None:
                count = sum(not each.parts for rest in parts[index - 1 :] for each in rest.walk())
                document.paragraph(
                    f"From case {label}{index} on, the {wording.count(count, 'remaining case')} "
                    f"can be found in {notation.certificate}."
                )
                return
            document.heading(f"Case {label}{index}")
            if part.assumed:
                condition = notation.signed(part.assumed.polynomial, part.assumed.signs)
            else:
                assert case.cut is not None
                condition = notation.sides(part.box, [case.cut[0]])[0]
            notation.solve("Suppose that", condition)
            writer = replace(self, shown=set(self.shown))
            writer._assume(part, is_stated=False)
            writer.write(part, f"{label}{index}.")

    def _assume(self, case: Case, *, is_stated: bool) -> None:
        """Take on a case's assumption, and solve it for an unknown if that can be done."""
        if not case.assumed or self._is_assumed(case.assumed):
            return
        notation, equation = self.notation, case.assumed.polynomial
        self.assumptions += (as_assumption(case.assumed, self._on(case.box)),)
        if case.assumed.signs == ZERO and self.assumptions[-1].axis is not None:
            axis, value = solved(self._on(case.box))[-1]
            earlier = Knowledge(self.algebra, case.box, self.assumptions[:-1])
            pivot = sign_on(value.denominator, earlier)
            x, text = notation.variables[axis], notation.product(value, signs_in([pivot]))
            if len(equation) > 1:
                notation.solve(f"This is linear in ${x}$, and gives", f"{x} = {text}")
            elif is_stated:
                notation.document.say(f"So ${x} = 0$.")
            if not all(map(notation.is_evident, with_grounds([pivot]))):
                explain([pivot], earlier, notation, self.shown)

    def _is_assumed(self, fact: Fact) -> bool:
        return any(
            (fact.polynomial, fact.signs) == (each.polynomial, each.signs)
            for each, _ in self.assumptions
        )

    def _on(self, box: Box) -> Knowledge:
        return Knowledge(self.algebra, box, self.assumptions)

    def _within_the_hypothesis(self, case: Case) -> list[Case]:
        """Return a case's parts, without those that plainly contradict the hypothesis."""

        def is_excluded(part: Case) -> bool:
            if self.denial is None or part.assumed is None:
                return False
            assumption = as_assumption(part.assumed, self._on(part.box))
            steps = steps_for(self.denial, Knowledge(self.algebra, part.box, (assumption,)))
            return steps is not None and all(
                (
                    isinstance(step.condition.meaning, Difference)
                    or step.condition.meaning == "divisor"
                )
                and all(map(self.notation.is_evident, with_grounds(step.facts)))
                for step in steps
            )

        if case.kind != "signs":
            return case.parts
        assert case.parts[0].assumed is not None
        self.notation.orient(case.parts[0].assumed.polynomial)
        kept = [part for part in case.parts if not is_excluded(part)]
        if not kept or len(kept) == len(case.parts):
            return case.parts
        facts = [part.assumed for part in kept if part.assumed]
        signs = frozenset(sign for fact in facts for sign in fact.signs)
        self.notation.solve("By the hypothesis,", self.notation.signed(facts[0].polynomial, signs))
        return kept

    def _without_empty_parts(self, case: Case) -> Case:
        """Return what is left of a case without its empty parts. Say why, if that is needed."""
        box, empties = case.box, list[Case]()
        while case.kind == "cut" and not case.steps and not case.counted:
            rest = [part for part in case.parts if part.kind != "empty"]
            if len(rest) != 1:
                break
            empties += [part for part in case.parts if part is not rest[0]]
            case = rest[0]
        if empties:
            axes = [axis for axis, side in enumerate(box) if side != case.box[axis]]
            self.dropped += ((empties, self.notation.sides(case.box, axes)),)
            is_solved = len(solved(self._on(box))) == len(self.notation.unknown_axes)
            if not (is_solved and set(axes) <= set(self.notation.unknown_axes)):
                self._drop()
        return case

    def _drop(self) -> None:
        """Say why parts were dropped. For a solved unknown's range, that is seldom needed."""
        dropped, self.dropped = self.dropped, ()
        for empties, left in dropped:
            self._empty(empties)
            self.notation.document.say(f"That leaves {wording.in_a_sentence(left)}.")

    def _explain(self, facts: Sequence[Fact], box: Box) -> None:
        axes = self.notation.unknown_axes
        if any(f.polynomial.degrees()[axis] > 0 for f in with_grounds(facts) for axis in axes):
            self._drop()
        explain(facts, self._on(box), self.notation, self.shown)

    def _empty(self, cases: Sequence[Case]) -> None:
        """Show, for each case, that a polynomial lacks the sign that is assumed of it."""
        notation = self.notation
        values, facts = [], []
        for case in cases:
            assumed, found = case.facts
            degrees = assumed.polynomial.degrees()
            axes = [axis for axis in notation.unknown_axes if degrees[axis] > 0]
            fixed = [axis for axis in axes if case.box[axis].is_point]
            where = wording.in_a_sentence(notation.sides(case.box, fixed or axes)) if axes else ""
            at_end = assumed.polynomial.subs({a: to_flint(case.box[a].simplest) for a in fixed})
            bare = Knowledge(self.algebra, case.box)
            if fixed and (fact := sign_on(at_end, bare)).signs <= found.signs:
                name, sign = notation.factor(assumed.polynomial)
                value = notation.product(sign * at_end, signs_in([fact]))
                signs = frozenset(sign * each for each in fact.signs)
                chain = " = ".join(dict.fromkeys([name, value]))
                values.append(f"${chain} {relation(signs)} 0$ at {where}")
                facts.append((fact, bare))
            else:
                notation.document.say(f"Suppose for a moment that {where}." if where else "")
                explain([found], bare, notation, set(self.shown))
                notation.solve(
                    "That contradicts", notation.signed(assumed.polynomial, assumed.signs)
                )
        if values:
            notation.define()
            notation.document.say(f"We have {listing(values)}.")
            for fact, bare in facts:
                if not all(map(notation.is_evident, with_grounds([fact]))):
                    explain([fact], bare, notation, set(self.shown))

    def _factors(self, case: Case) -> None:
        notation, (equation, *nonzero) = self.notation, case.facts
        knowledge, roots = self._on(case.box), [part.assumed for part in case.parts if part.assumed]
        if len(roots) == 1 and self._is_assumed(roots[0]):
            return
        notation.document.say(self._origin(case))
        is_reduced = equation.rule != "assumed"
        if len(roots) == 1 and not nonzero and as_assumption(roots[0], knowledge).axis is not None:
            if is_reduced:
                notation.document.say("We put in what is known so far.")
            return
        for root in roots:
            notation.factor(root.polynomial, letter="P")
        sides = (sign * primitive(equation.polynomial) for sign in (1, -1))
        texts = (notation.product(side, signs_in(nonzero)) for side in sides)
        product = min(texts, key=lambda text: text.startswith("-"))
        opening = "With what is known so far put in" if is_reduced else "Cleared of fractions"
        notation.solve(f"{opening}, that is", f"{product} = 0")
        self._explain(nonzero, case.box)
        if not case.parts:
            notation.document.say("No factor can be 0, so this case does not occur.")
        elif len(roots) == 1 and nonzero and len(roots[0].polynomial) > 1:
            notation.document.say(f"So ${notation.signed(roots[0].polynomial, ZERO)}$.")

    def _origin(self, case: Case) -> str:
        """Return the sentence that says which of the model's equations a case factors."""
        fact, notation = case.facts[0], self.notation
        while fact.rule != "assumed":
            fact = fact.premises[-1]
        problem, equations = notation.conjecture.problem, self.algebra.system.equations
        if fact.polynomial not in equations:
            equation = notation.signed(fact.polynomial, ZERO)
            notation.define()
            return f"We return to ${equation}$."
        index, names = equations.index(fact.polynomial), list(problem.shares)
        if index < problem.free_shares:
            pair = listing(map(notation.exposition.label, (names[index], names[-1])))
            return f"At a rest point, {pair} earn the same."
        unknown = notation.exposition.symbols.unknowns[index]
        flow = f"the flow of ${unknown}$" if equations[1:] else "the flow"
        return f"At {'a rest point' if names else 'an equilibrium'}, {flow} is 0."

    def _counted(self, counted: Counted) -> None:
        notation, (one, many) = self.notation, self.notation.exposition.nouns
        notation.document.say(f"We show that the number of {many} is constant.")
        inner = CaseWriter(notation, self.translation, self.algebra, None, self.allowance)
        inner.write(counted.proof, "N")
        point: dict[str, Fraction | str] = dict(
            zip(notation.variables, counted.sample, strict=False)
        )
        at = f"At {listing(wording.assignments(point))}, isolating" if point else "Isolating"
        number = wording.count(int(counted.solutions), one, many)
        notation.document.paragraph(f"So it is constant. {at} the roots gives {number}.")

    def _steps(self, found: Sequence[Step], box: Box) -> None:
        notation, document = self.notation, self.notation.document
        self.steps += tuple(found)
        mutants = list(dict.fromkeys(filter(None, map(_mutant, found))))
        omitted = mutants[_MOST_MUTANTS:] if notation.certificate else []
        # A step that asks only whether something is 0 has no denominator, and so says less.
        fullest: dict[object, Step] = {}
        for step in (step for step in found if _mutant(step) not in omitted):
            key = _key(step)
            if key not in fullest or _rank(step) > _rank(fullest[key]):
                fullest[key] = step
        knowledge, steps = self._on(box), list(fullest.values())
        if solved(knowledge):
            steps = [restated(step, knowledge) or step for step in steps]
        facts = [fact for step in steps for fact in step.facts]
        known = signs_in(facts)
        printed = [step for step in steps if not self._goes_without_saying(step)]
        for step in printed:
            self._introduce(step.condition.meaning)
        self._print(printed, known)
        if omitted:
            more = wording.count(len(omitted), "further mutant")
            document.say(f"The signs for {more} are in {notation.certificate}.")
        self._divisors(steps, printed, known)
        self._explain(facts, box)
        outcomes = (_CONSEQUENCES.get((str(s.condition.meaning), s.signs)) for s in steps)
        for sentence in dict.fromkeys(filter(None, outcomes)):
            document.say(sentence)
        invaders = [notation.exposition.label(m) for s in steps if (m := self._invader(s))]
        if invaders:
            document.say(f"So the residents do not repel {listing(invaders)}.")

    def _invader(self, step: Step) -> str | None:
        meaning = step.condition.meaning
        is_lead = isinstance(meaning, Advantage) and meaning.ratio.source == RATIO
        return _mutant(step) if is_lead and step.signs <= NOT_POSITIVE else None

    def _print(self, steps: Sequence[Step], known: dict[str, int]) -> None:
        """Write the steps by their subjects. Mutants with the same formulas are named together."""
        notation = self.notation
        groups: dict[object, list[Step]] = {}
        for step in steps:
            groups.setdefault(_mutant(step) or (subject_of(step, notation),), []).append(step)
        sentences: list[tuple[str, Iterable[str]]] = []
        against: dict[tuple[str, ...], list[str]] = {}
        for key, group in groups.items():
            if isinstance(key, tuple):
                sentences.append((key[0], dict.fromkeys(self._formula(s, known) for s in group)))
            else:
                label = notation.exposition.label(str(key))
                against.setdefault(self._contest(str(key), group, known), []).append(label)
        for words, formulas in sentences:
            notation.state(words, *formulas, displayed=False if words == "We have" else None)
        is_simple = all(len(each) == 1 == len(labels) for each, labels in against.items())
        if is_simple and 1 < len(against) <= _MOST_IN_TURN:
            words = f"Against {listing(label for (label,) in against.values())}, in turn,"
            notation.state(words, *(formula for (formula,) in against), displayed=True)
            return
        for formulas, labels in against.items():
            notation.state(f"Against {listing(labels)},", *formulas, displayed=True)

    def _contest(self, mutant: str, steps: list[Step], known: dict[str, int]) -> tuple[str, ...]:
        """Return the formulas for one mutant. A lead with a known slope and zero is factored."""
        notation = self.notation
        slopes = [step for step in steps if isinstance(step.condition.meaning, Benefit)]
        leads = [step for step in steps if step not in slopes]
        if len(slopes) == 1 == len(leads) and leads[0].signs == ZERO:
            (slope,), root = slopes, notation.ratio(leads[0].condition.meaning.ratio)
            if root != notation.rho and slope.signs in (POSITIVE, NEGATIVE):
                value = notation.product(Quotient(*slope.condition.factors), known, is_whole=False)
                lead = scaled(value, f"({notation.rho} - {root})") + self._modulo(leads[0])
                return (f"{notation.advantage}({notation.rho}) = {lead}",)
        formulas = [self._formula(step, known) for step in steps]
        # A slope that is a plain number needs no step, but the reader has to know it.
        if not slopes and any(step.condition.meaning.ratio.source != RATIO for step in leads):
            number = self.translation.range.contest(mutant).slope
            is_plain = all(
                isinstance(n, int | fmpq) for n in (number.numerator, number.denominator)
            )
            if is_plain and notation.conjecture.problem.has_ratio:
                formulas.insert(0, f"{notation.slope()} = {notation.product(number)}")
        return tuple(dict.fromkeys(formulas))

    def _modulo(self, step: Step) -> str:
        """Return the equation by which a step is 0, unless it is 0 by itself."""
        first = step.facts[0]
        if first.rule != "multiple" or first.polynomial.is_zero():
            return ""
        modulus = self.notation.factor(first.premises[0].polynomial, letter="P")[0]
        return rf" \text{{ since }} {modulus} = 0"

    def _formula(self, step: Step, known: dict[str, int]) -> str:
        notation, meaning = self.notation, step.condition.meaning
        symbol = None
        if isinstance(meaning, Benefit):
            symbol = notation.slope()
        elif isinstance(meaning, Advantage):
            at = (
                f"({notation.ratio(meaning.ratio)})"
                if notation.conjecture.problem.has_ratio
                else ""
            )
            symbol = notation.advantage + at
        elif isinstance(meaning, Excess):
            floor = notation.conjecture.problem.min_ratio
            symbol = notation.ratio(meaning.ratio)
            symbol += f" - {numbers.rational(floor)}" if floor else ""
        if symbol and (reason := self._modulo(step)):
            return f"{symbol} = 0{reason}"
        value = notation.product(Quotient(*step.condition.factors), known)
        signed = value if value == "0" else f"{value} {relation(step.signs)} 0"
        is_numerator = step.condition.signs in (ZERO, NOT_ZERO) and value != "0"
        if symbol and is_numerator:
            return rf"\text{{the numerator of }} {symbol} \text{{ is }} {signed}"
        return f"{symbol} = {signed}" if symbol else signed

    def _goes_without_saying(self, step: Step) -> bool:
        meaning = step.condition.meaning
        if isinstance(meaning, Excess):
            return meaning.ratio.source == RATIO and step.signs == POSITIVE
        if meaning in ("divisor", "side"):
            return step.signs != ZERO
        is_constant = all(fact.rule == "number" for fact in step.facts)
        if not (is_constant and isinstance(meaning, Difference)):
            return False
        return meaning.slope_in is not None or meaning.clause.left == meaning.clause.right

    def _divisors(
        self, steps: Sequence[Step], printed: Sequence[Step], known: dict[str, int]
    ) -> None:
        """Name the factors of the model's divisors that no formula has shown."""

        def factors(some: Iterable[Step]) -> dict[str, fmpq_mpoly]:
            facts = (fact.polynomial for step in some for fact in step.facts)
            return {str(f): f for whole in facts if whole for f, _ in whole.factor()[1]}

        divisors = factors(s for s in steps if s.condition.meaning == "divisor")
        seen = {*factors(printed), *(text for text, _ in self.shown)}
        texts = [
            self.notation.factor(factor, known.get(key, 0))[0]
            for key, factor in divisors.items()
            if key not in seen
        ]
        if texts:
            self.notation.define()
            also = wording.in_a_sentence(texts)
            self.notation.document.say(f"The formulas also divide by {also}.")

    def _introduce(self, meaning: object) -> None:
        """Give a symbol to the b/c that a step is about, if it has none."""
        if not isinstance(meaning, Advantage | Excess):
            return
        notation, ratio = self.notation, meaning.ratio
        if not isinstance(ratio.source, Solved | BreakEven) or ratio.source in notation.ratios:
            return
        symbol = notation.name_ratio(ratio)
        if isinstance(ratio.source, BreakEven):
            words = (
                f"The residents break even with {notation.exposition.label(ratio.source.mutant)} at"
            )
        elif side := notation.side_opposite(*ratio.source):
            notation.document.say(f"Let ${symbol}$ be {side}.")
            return
        else:
            clause, end = notation.comparison(ratio.source.clause), notation.of[ratio.source.end]
            words = f"The two sides of {clause} are equal when ${end}$ is"
        notation.state(words, f"{symbol} = {notation.product(ratio.value)}")


def _mutant(step: Step) -> str | None:
    meaning = step.condition.meaning
    return meaning.mutant if isinstance(meaning, Advantage | Benefit) else None


def _key(step: Step) -> object:
    """Return what two steps about the same thing have in common."""
    meaning = step.condition.meaning
    if isinstance(meaning, Advantage):
        return meaning.mutant, meaning.ratio.source
    if isinstance(meaning, Benefit):
        return meaning.mutant
    kind = (meaning.ratio.source,) if isinstance(meaning, Excess) else meaning
    return kind, str(step.condition.factors[0])


def _rank(step: Step) -> tuple[int, bool]:
    return -len(step.signs), step.condition.signs not in (ZERO, NOT_ZERO)
