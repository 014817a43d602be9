"""The LaTeX of a problem's names, and its equations as polynomials in those symbols."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain, count

from exact.algebra.quotient import Element
from exact.model.parameters import Free, Parameter, Value
from exact.model.problem import Problem, State
from exact.render.derivation import wording
from exact.render.latex import numbers
from exact.render.latex.polynomials import symbols
from exact.syntax.formulas import default_latex


class Symbols:
    """`of` maps each name to its symbol, and `free` each symbol that the problem leaves to vary.

    `variables` stand for the unknowns in polynomials. No two things look alike.
    """

    def __init__(self, problem: Problem, shown: Sequence[Parameter], latex: Mapping[str, str]):
        self.problem, self._shown = problem, shown
        self.of: dict[str, str] = {}
        wanted = {each.name: each.latex for each in (*shown, *problem.quantities)}  # type: ignore[attr-defined]
        for name, symbol in {**wanted, **latex}.items():
            self.of[name] = self.unused(symbol)
        self.unknowns = [self.of[unknown.name] for unknown in problem.unknowns]
        self.variables = [
            self.of[name] if problem.symbol(name) == name else self.unused(problem.symbol(name))
            for name, *_ in problem.unknowns
        ]
        self.free: dict[str, str] = {}
        for name in problem.symbols:
            self.free[name] = self._for_free(name)

    def unused(self, symbol: str) -> str:
        """Return the symbol, with a mark if the model has it already."""
        return unlike(symbol, self.of.values())

    @property
    def names(self) -> dict[str, str]:
        return self.of | self.free

    @property
    def settings(self) -> list[str]:
        """The parameters' values, for a sentence."""
        values = self.problem.values
        return wording.assignments(
            {self.of[p.name]: self._value(values[p.name]) for p in self._shown}
        )

    def state(self, unknowns: Sequence[str]) -> tuple[State, list[Element]]:
        """Return the equations at the problem's values, and the variables that are its unknowns."""
        ring = symbols(*self.free.values(), *unknowns)
        variables = ring[len(self.free) :]
        return self.problem.bound(dict(zip(self.free, ring, strict=False)))(variables), variables

    @cached_property
    def general(self) -> tuple[State, list[Element]]:
        """The same, with a symbol for every parameter that is shown."""
        names = [each.name for each in self._shown]
        ring = symbols(*map(self.of.__getitem__, names), *self.variables)
        values = self.problem.elements(dict.fromkeys(self.free, 0))
        variables = ring[len(names) :]
        return self.problem.kernel(values | dict(zip(names, ring, strict=False)))(
            variables
        ), variables

    def _for_free(self, name: str) -> str:
        """Return a symbol that looks like the parameters that it stands for, whatever its name."""
        users = [each for each, value in self.problem.values.items() if value == Free(name)]
        if name in users:
            return self.of[name]
        if (name == "eps" and name not in self.of) or not users:
            shared = self.unused(default_latex(name))
        else:
            stems = {self.of[each].partition("_")[0] for each in users}
            is_family = users[1:] and len(stems) == 1 and "{" not in min(stems)
            shared = self.unused(min(stems)) if is_family else self.of[users[0]]
        return self.of[users[0]] if shared in self.free.values() else shared

    def _value(self, value: Value) -> str:
        if not isinstance(value, Free):
            return numbers.rational(value)
        factor = rf"({numbers.rational(value.factor)}) \, " if value.factor != 1 else ""
        return factor + self.free[value.symbol]


def unlike(symbol: str, others: Iterable[str]) -> str:
    """Return the symbol, with a mark if one of the others looks the same."""
    taken = set(map(_look, others))
    numbered = (f"{{{symbol}}}_{{({index})}}" for index in count(2))
    marked = [rf"\tilde{{{symbol}}}"] if "_" not in symbol and "^" not in symbol else []
    return next(each for each in chain([symbol], marked, numbered) if _look(each) not in taken)


def _look(symbol: str) -> str:
    return symbol.translate(str.maketrans("", "", "{} "))
