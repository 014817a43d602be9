"""The sections that state a problem: its flow and its payoffs, from `Problem.steps`."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from pathlib import PurePath

from exact.algebra.numbers.rationals import to_flint
from exact.algebra.quotient import Quotient
from exact.analysis.equilibria import SolvedSite
from exact.model.parameters import RATIO, Parameter
from exact.model.populations import OfGame
from exact.model.problem import Problem, Steps
from exact.model.tracing import Tracer
from exact.render.derivation import wording
from exact.render.derivation.stability import BENEFIT, COST, strict_nash, to_show
from exact.render.derivation.symbols import Symbols
from exact.render.latex.document import Document, Verbatim, listing
from exact.render.latex.layout import fits, loosened
from exact.render.latex.polynomials import quotient, symbols
from exact.syntax.formulas import Formula, default_latex
from exact.syntax.tree import Name, difference, product_of

_MOST_LINES = 30


class Exposition:
    """How one problem is put into words and formulas.

    Each definition stands in the section that first needs it, in its author's order. A family that
    has more to show than formulas overrides `flow` and `payoffs`. `subject` is what has the
    equilibria, and `meanings` says in words what quantities are.
    """

    subject = "the model"
    following = "We also follow"
    meanings: Mapping[str, str] = {}

    def __init__(self, problem: Problem, latex: Mapping[str, str] | None = None) -> None:
        self.problem = problem
        if latex is None and (steps := problem.steps):
            known = {each.name for each in problem.quantities}
            latex = {name: default_latex(name) for name in steps.definitions if name not in known}
            latex |= steps.latex
        self.symbols = Symbols(problem, self.parameters, latex or {})
        self.rho, self.pi = map(self.symbols.unused, (r"\rho", r"\pi"))

    @property
    def title(self) -> str:
        name = self.problem.title
        if isinstance(self.problem, OfGame):
            return wording.without_path(name, self.problem.game.title)
        path = PurePath(name)
        return f"The model {path.stem}" if path.suffix == ".toml" or " " not in name else name

    @property
    def parameters(self) -> Sequence[Parameter]:
        """The parameters, without the features that are switched off."""
        values = self.problem.values
        return [p for p in self.problem.parameters if not p.optional or values[p.name] != p.default]

    @property
    def settings(self) -> list[str]:
        return self.symbols.settings

    @property
    def opening(self) -> str:
        """The start of a sentence, up to its verb."""
        settings = self.settings
        return f"With {listing(settings)}, {self.subject}" if settings else "The model"

    @property
    def nouns(self) -> tuple[str, str]:
        """What one solution of the problem is called, and what several are."""
        return (
            ("rest point", "rest points") if self.problem.shares else ("equilibrium", "equilibria")
        )

    @property
    def headline(self) -> list[str]:
        """The quantities that the result states."""
        return [each.name for each in self.problem.quantities if each.listed]

    @property
    def uses_ratio(self) -> bool:
        """Whether `r` stands for b/c in the formulas, whether or not it has a value."""
        problem = self.problem
        return problem.game.has_ratio if isinstance(problem, OfGame) else problem.has_ratio

    @property
    def lead(self) -> str:
        """The symbol for how much more the residents earn than a mutant."""
        gap = f"{self.pi} - {self.pi}'"
        return f"({gap})/c" if self.uses_ratio else gap

    def label(self, mutant: str) -> str:
        return Verbatim(self.problem.mutant_name(mutant))

    def flow(self, document: Document) -> None:
        """Write the sections that lead to the flow. The last one is left open, for its solution."""
        self.model(document)
        document.heading("Rest points" if self.problem.shares else "Equilibrium")

    def model(self, document: Document) -> tuple[str, str]:
        """Write the unknowns and their equations.

        Return references to the flow of reputations and to the equality of payoffs. Each is empty
        if the problem has no such equations.
        """
        problem, free = self.problem, self.problem.free_shares
        self._introduce(document)
        self._define(document, self._for_flow)
        rates, flow, balance = list(map(self._text, self._steps.flow)), "", ""
        if problem.has_reputations:
            time = self.symbols.unused("t")
            sides = (
                rf"\frac{{\mathrm{{d}}{x}}}{{\mathrm{{d}}{time}}}" for x in self.symbols.unknowns
            )
            document.say("At fixed shares, the flow of reputations is" if free else "The flow is")
            flow = document.display(*list(map("{} = {}".format, sides, rates))[free:])
        if free:
            document.say(
                "Reputations settle first. Then each" if flow else "Each",
                " share grows at a relative rate equal to its strategy's payoff less the mean "
                "payoff. This is the replicator equation. With every share positive, it is at rest "
                "just if the strategies earn the same:",
            )
            balance = document.display(*(f"{gap} = 0" for gap in rates[:free]))
        self._define(document, self._followed - self._for_flow, self.following)
        return flow, balance

    def payoffs(self, document: Document) -> str:
        """Write the section that leads to each mutant's inequality, and return a reference."""
        contests = self._steps.contests
        document.heading("Payoffs")
        document.paragraph(f"Residents earn ${self.pi}$, and a rare mutant ${self.pi}'$.")
        self._define(document, self._needed(contests.values()) - self._followed - self._for_flow)
        where = "" if self.problem.steps else " at an equilibrium,"
        for mutant, advantage in contests.items():
            document.say(f"Against {self.label(mutant)},{where}")
            document.display(f"{self.lead} = {self._text(advantage)}")
        if self.problem.has_ratio:
            return strict_nash(document, self.pi)
        if document.is_compact:
            return ""
        document.say("A mutant is repelled, and so is no invader, if")
        return document.display(f"{self.lead} > 0")

    def threshold(self, mutant: str) -> str | None:
        """Return Δc/Δb in the symbols of the steps, unless it is a number or has no value."""
        if not self.problem.steps:
            return None
        at_zero, at_one = (self._advantage(mutant, ratio) for ratio in (0, 1))
        ratio = -at_zero / (at_one - at_zero)
        if ratio.denominator == 0 or at_zero.denominator == 0:
            return None
        lowest = ratio.reduced()
        is_number = lowest.numerator.is_constant() and lowest.denominator.is_constant()
        return None if is_number else quotient(ratio, keep_signs=True)

    def break_even(self, mutant: str) -> str:
        """Return ρ = Δc/Δb, followed by the `threshold` if that is short."""
        formula = self.threshold(mutant)
        step = f" = {formula}" if formula and fits(formula, lines=6) else ""
        return rf"{self.rho} = \frac{{{COST}}}{{{BENEFIT}}}{step}"

    def reputations(self, mutant: str, rest: SolvedSite, digits: int) -> str | None:
        """Return a mutant's own reputations for a sentence, if the model names them."""
        return None

    def definition(self, mutant: str) -> str:
        """Return a sentence that introduces a further mutant."""
        return f"There is also the mutant {self.label(mutant)}."

    def _introduce(self, document: Document) -> None:
        problem = self.problem
        document.heading("Model")
        sentences = []
        if problem.shares:
            shares = (
                f"${self.symbols.of[x]}$ for {self.label(s)}" for s, x in problem.shares.items()
            )
            sentences.append(
                f"The {'shares are' if problem.free_shares else 'share is'} {listing(shares)}."
            )
        if problem.has_reputations:
            unknowns = self.symbols.unknowns[problem.free_shares :]
            domain = wording.ranges(unknowns, problem.unknowns[problem.free_shares :])
            other = "other " if problem.free_shares else ""
            sentences.append(
                f"The {other}{'unknowns are' if unknowns[1:] else 'unknown is'} {domain}."
            )
        elif problem.free_shares:
            sentences.append("The game has no reputations.")
        else:
            sentences.append(f"The game has no reputations, and ${self.symbols.unknowns[0]} = 1$.")
        document.paragraph(" ".join(sentences))
        if problem.caveat:
            document.say(problem.caveat)
        if not problem.steps:
            state, (first, *_) = self.symbols.general
            if bounds := [rf"{quotient(bound * first**0)} \ge 0" for bound in state.bounds]:
                document.say(f"Besides, {wording.in_a_sentence(bounds)}.")
        if self.uses_ratio:
            units = ", and payoffs are in units of $c$" if isinstance(problem, OfGame) else ""
            document.say(f"We write ${self.symbols.of.get(RATIO, RATIO)}$ for $b/c${units}.")

    @cached_property
    def _steps(self) -> Steps:
        return self.problem.steps or _traced(self.problem, self.parameters)

    @cached_property
    def _for_flow(self) -> set[str]:
        return self._needed(self._steps.flow)

    @cached_property
    def _followed(self) -> set[str]:
        """The definitions that are not only steps to the payoffs, and all that they rest on."""
        definitions, for_payoffs = (
            self._steps.definitions,
            self._needed(self._steps.contests.values()),
        )
        listed = {each.name for each in self.problem.quantities if each.listed}
        wanted = [name for name in definitions if name in listed or name not in for_payoffs]
        return self._needed(map(definitions.__getitem__, wanted)) | set(wanted)

    def _define(self, document: Document, names: set[str], words: str = "Let") -> None:
        steps = self._steps.definitions.items()
        if formulas := [f"{self.symbols.of[n]} = {self._text(f)}" for n, f in steps if n in names]:
            document.say(words)
            document.display(*formulas)

    def _needed(self, formulas: Iterable[Formula]) -> set[str]:
        """Return every name that these formulas rest on."""
        names = {name for formula in formulas for name in formula.names}
        for name, formula in reversed(list(self._steps.definitions.items())):
            if name in names:
                names |= formula.names
        return names

    def _text(self, formula: Formula) -> str:
        text = loosened(formula.latex(self.symbols.of))
        is_shown = self.problem.steps or fits(text, _MOST_LINES)
        return text if is_shown else r"\text{(too long to print)}"

    def _advantage(self, mutant: str, ratio: int) -> Quotient:
        """Return the residents' lead at this b/c. A definition without b/c stays a symbol."""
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


def _traced(problem: Problem, shown: Sequence[Parameter]) -> Steps:
    """Return the steps of a problem that names none, with a symbol for each parameter shown."""
    names = [each.name for each in problem.quantities]
    count = len(problem.unknowns)
    tracer = Tracer([each.name for each in shown], count)
    values = problem.elements(dict.fromkeys(problem.symbols, 0)) | tracer.constants
    state = problem.kernel(values)(*tracer.variables(names[:count]))

    def advantage(mutant: str) -> Formula:
        benefit, cost = map(tracer.formula, state.contest(mutant)[1:])
        return difference(product_of([Name(RATIO), benefit]), cost)

    return Steps(
        {name: tracer.formula(state.quantity(name)) for name in names[count:]},
        list(map(tracer.formula, state.flow)),
        {mutant: advantage(mutant) for mutant in to_show(problem, ())[0]},
    )
