"""The functions that only a statement can have: max, min, abs and derivatives."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import Any, NoReturn

from exact.syntax.logic import And, Comparison, Implies, Not, Or, Statement
from exact.syntax.mistakes import TextError
from exact.syntax.sizes import Size
from exact.syntax.tree import ZERO, Binding, Division, Formula, Name, Negative, Node, Ring

MAX_CASES = 64


@dataclass(frozen=True)
class Extremum(Formula):
    """`function` is max or min of several arguments, or abs of one."""

    function: str
    arguments: tuple[Formula, ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        if (self.function == "abs") != (len(self.arguments) == 1):
            number = "one formula" if self.function == "abs" else "two formulas or more"
            raise TextError(f"{self.function} takes {number}")

    @property
    def parts(self) -> tuple[Formula, ...]:
        return self.arguments

    @property
    def text(self) -> str:
        return f"{self.function}({', '.join(map(str, self.arguments))})"

    def latex(self, symbols: Mapping[str, str]) -> str:
        inside = ", ".join(each.latex(symbols) for each in self.arguments)
        if self.function == "abs":
            return rf"\left|{inside}\right|"
        return rf"\{self.function}\left({inside}\right)"

    def cases(self) -> Iterator[tuple[list[Statement], Formula]]:
        """Yield each formula that it may be, after the comparisons under which it is that one.

        Just one case applies wherever all arguments have a value, and none applies elsewhere.
        """
        if self.function == "abs":
            (inside,) = self.arguments
            yield [Comparison(inside, ">=", ZERO)], inside
            yield [Comparison(inside, "<", ZERO)], Negative(inside)
            return
        beats = ">" if self.function == "max" else "<"
        for index, chosen in enumerate(self.arguments):
            before = (Comparison(chosen, beats, each) for each in self.arguments[:index])
            after = (Comparison(chosen, f"{beats}=", each) for each in self.arguments[index + 1 :])
            yield [*before, *after], chosen

    def _value(self, ring: Ring) -> Any:
        """It has one only in a ring that is ordered."""
        values = [each._value(ring) for each in self.arguments]
        if self.function == "abs":
            return abs(values[0])
        return max(values) if self.function == "max" else min(values)

    def _size(self, sizes: Mapping[str, Size]) -> Size:
        return max((each._size(sizes) for each in self.arguments), key=lambda size: size.degree)


@dataclass(frozen=True)
class Derivative(Formula):
    """The derivative of a formula by a parameter, along an equilibrium."""

    formula: Formula
    by: Formula

    @property
    def parts(self) -> tuple[Formula, ...]:
        return self.formula, self.by

    @property
    def text(self) -> str:
        return f"diff({self.formula}, {self.by})"

    def latex(self, symbols: Mapping[str, str]) -> str:
        top, bottom = (part.latex_within(Binding.ATOM, symbols) for part in self.parts)
        return rf"\frac{{\partial {top}}}{{\partial {bottom}}}"

    def _value(self, ring: Ring) -> NoReturn:
        raise TypeError(f"{self.text} has a value only as a quantity of a problem")

    def _size(self, sizes: Mapping[str, Size]) -> Size:
        self.formula._size(sizes)
        return Size.of_variable(self.text)


def in_cases(statement: Statement) -> Statement:
    """Return the statement without max, min and abs.

    A comparison that has one becomes an `Or` of cases. Each is an `And`, whose last part is the
    comparison in that case, and whose other parts say when the case applies.
    """
    if isinstance(statement, And | Or | Not):
        return statement.mapped(in_cases)
    extrema = [each for each in statement.nodes() if isinstance(each, Extremum)]
    if not extrema:
        return statement
    if prod(max(len(each.arguments), 2) for each in set(extrema)) > MAX_CASES:
        raise TextError(f"max, min and abs may split a comparison into {MAX_CASES} cases at most")
    innermost = extrema[-1]
    # A typed division by 0 is refused. In a case it only makes the comparison false.
    divides = any(isinstance(x, Division) and x.bottom == innermost for x in statement.nodes())
    cases = ((when, Negative(x) if divides and x == ZERO else x) for when, x in innermost.cases())
    return Or(
        tuple(
            And((*when, in_cases(statement.substituted(innermost, value)))) for when, value in cases
        )
    )


def by_branches(statement: Statement, name: str, branches: Sequence[Formula]) -> Statement:
    """Return the statement without derivatives of a name that is always one of some formulas.

    A comparison that has one becomes an `And`. Its first part says that the name equals a branch,
    and each other part is an `Implies`: if it equals this branch, the comparison holds for that.
    """
    if isinstance(statement, And | Or | Not):
        return statement.mapped(lambda part: by_branches(part, name, branches))
    if not any(isinstance(each, Derivative) and name in each.names for each in statement.nodes()):
        return statement

    def on(branch: Formula, node: Node) -> Any:
        if isinstance(node, Derivative):
            return replace(node, formula=node.formula.substituted(Name(name), branch))
        return node.mapped(lambda part: on(branch, part))

    premises = [Comparison(Name(name), "=", branch) for branch in branches]
    conclusions = (on(branch, statement) for branch in branches)
    return And((Or.of(*premises), *map(Implies.between, premises, conclusions)))
