"""The words and symbols on figures, in matplotlib's own mathematics, which needs no TeX."""

from fractions import Fraction

from exact.algebra.numbers.number import Algebraic
from exact.model.game import COOPERATION
from exact.model.parameters import Free, Parametrised
from exact.model.problem import ENDS, Problem
from exact.syntax.formulas import default_latex

RATIO, CONTINUUM = "$b/c$", "a continuum of equilibria"
_VALUES_TO_A_LINE = 5


def equals(symbol: str, value: Fraction | Algebraic, digits: int = 4) -> str:
    """Return `symbol = value` if a few digits give it exactly, and `≈` if they do not."""
    text = (
        Algebraic(value).decimal(digits) if isinstance(value, Fraction) else value.decimal(digits)
    )
    relation = "=" if value == Fraction(text) else r"\approx"
    mantissa, _, exponent = text.partition("e")
    if exponent:
        text = rf"{mantissa} \times 10^{{{exponent}}}".removeprefix(r"1 \times ")
    return f"${symbol} {relation} {text}$"


def heading(problem: Parametrised) -> str:
    """Return the model's name, and the values of the parameters that are fixed and in use.

    A file's name is left out, since it tells the figure's reader nothing.
    """
    title = problem.title
    names = [] if title.lower().endswith(".toml") else [title.replace("$", r"\$")]
    fixed = [
        equals(each.latex, value)
        for each in problem.parameters
        if isinstance(value := problem.values[each.name], Fraction)
        and (not each.optional or each.name in problem.given)
    ]
    starts = range(0, len(fixed), _VALUES_TO_A_LINE)
    lines = (", ".join(fixed[start : start + _VALUES_TO_A_LINE]) for start in starts)
    return "\n".join([*names, *lines])


def varied(problem: Problem, symbol: str | None = None) -> str:
    """Return the parameters that vary together as a symbol, by default the only one."""
    symbol, values = symbol or problem.symbols[0], problem.values
    names = [each.latex for each in problem.parameters if values[each.name] == Free(symbol)]
    return f"${' = '.join(names) or default_latex(symbol)}$"


def quantity(problem: Problem, name: str) -> str:
    if name in ENDS:
        return f"{name} end of the stable range of {RATIO}"
    found = next(each for each in problem.quantities if each.name == name)
    return found.label if found == COOPERATION else f"${found.latex}$"


def rate(problem: Problem, unknown: str) -> str:
    symbol = next(each.latex for each in problem.quantities if each.name == unknown)
    return rf"\mathrm{{d}}{{{symbol}}}/\mathrm{{d}}t"
