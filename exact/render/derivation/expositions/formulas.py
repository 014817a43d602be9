"""The exposition of any model: its formulas, as their author named them or else worked out."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Quotient
from exact.model.equations.tables import RATIO
from exact.model.problem import Problem
from exact.render.derivation import wording
from exact.render.derivation.expositions.base import Exposition
from exact.render.derivation.stability import BENEFIT, COST, strict_nash, to_show
from exact.render.latex.document import Document
from exact.render.latex.layout import fits, loosened
from exact.render.latex.polynomials import quotient, symbols
from exact.syntax.formulas import Formula, default_latex

_MOST_LINES = 30


class _InFormulas(Exposition):
    def flow(self, document: Document) -> None:
        document.heading("Model")
        unknowns, time = self.symbols.unknowns, self.symbols.unused("t")
        document.paragraph(
            f"The {'unknowns are' if unknowns[1:] else 'unknown is'} {self._domain()}."
        )
        if self.problem.caveat:
            document.say(self.problem.caveat)
        rates = self._rates(document)
        document.say("The flow is")
        sides = (rf"\frac{{\mathrm{{d}}{each}}}{{\mathrm{{d}}{time}}}" for each in unknowns)
        document.display(*map("{} = {}".format, sides, rates))
        if quantities := self._quantities():
            document.say("We also follow")
            document.display(*quantities)
        document.heading("Equilibrium")

    def payoffs(self, document: Document) -> str:
        document.heading("Payoffs")
        pi = self.symbols.unused(r"\pi")
        document.paragraph(f"Residents earn ${pi}$, and a rare mutant ${pi}'$.")
        return self._contests(document, pi)

    def _domain(self) -> str:
        return wording.ranges(self.symbols.unknowns, self.problem.unknowns)

    @abstractmethod
    def _rates(self, document: Document) -> Iterable[str]:
        """First writes whatever they rest on."""

    @abstractmethod
    def _quantities(self) -> list[str]: ...

    @abstractmethod
    def _contests(self, document: Document, pi: str) -> str: ...


class WorkedOut(_InFormulas):
    """Each formula is a quotient of polynomials in the parameters and the unknowns."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._state, (first, *_) = self.symbols.general
        self._one = first**0

    def _rates(self, document: Document) -> Iterable[str]:
        if bounds := [f"{self._text(bound)} \\ge 0" for bound in self._state.bounds]:
            document.say(f"Besides, {wording.in_a_sentence(bounds)}.")
        return map(self._text, self._state.flow)

    def _quantities(self) -> list[str]:
        names = (each.name for each in self.problem.quantities[len(self.problem.unknowns) :])
        return [f"{self.symbols.of[n]} = {self._text(self._state.quantity(n))}" for n in names]

    def _contests(self, document: Document, pi: str) -> str:
        reference = strict_nash(document, pi)
        for mutant in to_show(self.problem, ())[0]:
            _, benefit, cost = self._state.contest(mutant)
            document.say(f"Against {self.label(mutant)}, at an equilibrium,")
            document.display(f"{BENEFIT} = {self._text(benefit)}", f"{COST} = {self._text(cost)}")
        return reference

    def _text(self, function: Quotient) -> str:
        formula = quotient(function * self._one)
        return formula if fits(formula, _MOST_LINES) else r"\text{(too long to print)}"


class NamedSteps(_InFormulas):
    """Each definition stands in the section that first needs it, in its author's order."""

    def __init__(self, problem: Problem) -> None:
        assert problem.steps is not None
        self._steps = steps = problem.steps
        known = {each.name for each in problem.quantities}
        latex = {name: default_latex(name) for name in steps.definitions if name not in known}
        super().__init__(problem, {**latex, **steps.latex})
        self._for_flow = self._needed(steps.flow)
        for_payoffs = self._needed(steps.contests.values())
        listed = {each.name for each in problem.quantities if each.listed}
        wanted = [name for name in steps.definitions if name in listed or name not in for_payoffs]
        self._followed = self._needed(map(steps.definitions.__getitem__, wanted)) | set(wanted)

    def threshold(self, mutant: str) -> str | None:
        at_zero, at_one = (self._advantage(mutant, ratio) for ratio in (0, 1))
        ratio = -at_zero / (at_one - at_zero)
        if ratio.denominator == 0 or at_zero.denominator == 0:
            return None
        lowest = ratio.reduced()
        is_number = lowest.numerator.is_constant() and lowest.denominator.is_constant()
        return None if is_number else quotient(ratio, keep_signs=True)

    def _rates(self, document: Document) -> Iterable[str]:
        if self._steps.contests:
            document.say(f"We write ${RATIO}$ for $b/c$.")
        self._define(document, self._for_flow)
        return map(self._text, self._steps.flow)

    def _quantities(self) -> list[str]:
        return list(self._definitions(self._followed - self._for_flow))

    def _contests(self, document: Document, pi: str) -> str:
        contests = self._steps.contests
        self._define(document, self._needed(contests.values()) - self._followed - self._for_flow)
        for mutant, advantage in contests.items():
            document.say(f"Against {self.label(mutant)},")
            document.display(f"({pi} - {pi}')/c = {self._text(advantage)}")
        return strict_nash(document, pi)

    def _define(self, document: Document, names: set[str]) -> None:
        if formulas := list(self._definitions(names)):
            document.say("Let")
            document.display(*formulas)

    def _definitions(self, names: set[str]) -> Iterator[str]:
        for name, formula in self._steps.definitions.items():
            if name in names:
                yield f"{self.symbols.of[name]} = {self._text(formula)}"

    def _needed(self, formulas: Iterable[Formula]) -> set[str]:
        """Every name that these rest on."""
        names = {name for formula in formulas for name in formula.names}
        for name, formula in reversed(list(self._steps.definitions.items())):
            if name in names:
                names |= formula.names
        return names

    def _text(self, formula: Formula) -> str:
        return loosened(formula.latex(self.symbols.of))

    def _advantage(self, mutant: str, ratio: int) -> Quotient:
        """At this b/c. A definition stays a symbol, unless b/c is in it."""
        ring: Sequence[Quotient] = list(map(Quotient, symbols(*self.symbols.of.values())))
        values, one = dict(zip(self.symbols.of, ring, strict=True)), ring[0] ** 0
        values[RATIO], varying = one * ratio, {RATIO}

        def number(value: Fraction) -> Quotient:
            return one * to_flint(value)

        for name, step in self._steps.definitions.items():
            if step.names & varying:
                values[name] = step.evaluate(values, number, Quotient.__truediv__).normalised()
                varying.add(name)
        return self._steps.contests[mutant].evaluate(values, number, Quotient.__truediv__)
