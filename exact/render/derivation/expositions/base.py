"""What the derivations ask of a model's exposition."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import PurePath

from exact.analysis.equilibria import SolvedSite
from exact.model.parameters import Parameter
from exact.model.problem import Problem
from exact.render.derivation.stability import BENEFIT, COST
from exact.render.derivation.symbols import Symbols
from exact.render.latex.document import Document, Verbatim, listing
from exact.render.latex.layout import fits


class Exposition(ABC):
    """`subject` is what has the equilibria, and `meanings` says in words what quantities are."""

    subject = "the model"
    meanings: Mapping[str, str] = {}

    def __init__(self, problem: Problem, latex: Mapping[str, str] | None = None) -> None:
        self.problem = problem
        self.symbols = Symbols(problem, self.parameters, latex or {})
        self.rho = self.symbols.unused(r"\rho")

    @abstractmethod
    def flow(self, document: Document) -> None:
        """The sections that lead to the flow. The last one is left open, for its solution."""

    @abstractmethod
    def payoffs(self, document: Document) -> str:
        """The section that leads to each mutant's inequality. Returns a reference to that."""

    @property
    def title(self) -> str:
        name = self.problem.title
        path = PurePath(name)
        return f"The model {path.stem}" if path.suffix == ".toml" or " " not in name else name

    @property
    def parameters(self) -> Sequence[Parameter]:
        """All but the features that are switched off."""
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
    def headline(self) -> list[str]:
        """The quantities that the result states."""
        return [each.name for each in self.problem.quantities if each.listed]

    def label(self, mutant: str) -> str:
        return Verbatim(self.problem.mutant_name(mutant))

    def threshold(self, mutant: str) -> str | None:
        """Δc/Δb in the symbols of the steps."""
        return None

    def break_even(self, mutant: str) -> str:
        """ρ = Δc/Δb, and then the `threshold` if that is short."""
        formula = self.threshold(mutant)
        step = f" = {formula}" if formula and fits(formula, lines=6) else ""
        return rf"{self.rho} = \frac{{{COST}}}{{{BENEFIT}}}{step}"

    def reputations(self, mutant: str, rest: SolvedSite, digits: int) -> str | None:
        """A mutant's own, for a sentence."""
        return None

    def definition(self, mutant: str) -> str:
        """A sentence that introduces a further mutant."""
        return f"There is also the mutant {self.label(mutant)}."
