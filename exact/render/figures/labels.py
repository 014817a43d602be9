"""The words and symbols on figures, in matplotlib's own mathematics, which needs no TeX."""

from collections.abc import Collection, Sequence
from fractions import Fraction

from exact.algebra.numbers.number import Algebraic
from exact.model.game import COOPERATION
from exact.model.ladder.options import PAPER_LEVELS, Options, Parameters
from exact.model.notation import norm_name, rule_name
from exact.model.parameters import Free, Parametrised
from exact.model.problem import ENDS, Problem
from exact.syntax.formulas import default_latex

RATIO, CONTINUUM = "$b/c$", "a continuum of equilibria"
_VALUES_TO_A_LINE = 5
_SYMBOLS = {"ei": r"\epsilon_\mathrm{i}", "ea": r"\epsilon_\mathrm{a}"}
_SIGNS = str.maketrans({"-": "−", "*": "∗", ",": ", "})


def equals(symbol: str, value: Fraction | Algebraic, digits: int = 4) -> str:
    """`symbol = value` if a few digits give it exactly, and `≈` if they do not."""
    text = (
        Algebraic(value).decimal(digits) if isinstance(value, Fraction) else value.decimal(digits)
    )
    relation = "=" if value == Fraction(text) else r"\approx"
    mantissa, _, exponent = text.partition("e")
    if exponent:
        text = rf"{mantissa} \times 10^{{{exponent}}}".removeprefix(r"1 \times ")
    return f"${symbol} {relation} {text}$"


def population(rules: Sequence[str], attracting: bool | None = True) -> str:
    remarks = {True: "", False: " (repelling)", None: " (attraction undecided)"}
    return " + ".join(map(rule_name, rules)) + remarks[attracting]


def signs(norm: str) -> str:
    return norm.translate(_SIGNS)


def norm(canonical: str) -> str:
    """Its name, unless it has none or a long one."""
    name = norm_name(canonical)
    if name == "image-scoring":
        return "image scoring"
    return signs(canonical) if name == canonical or len(name) > 26 else name.replace("-", "–")


def dynamics(parameters: Parameters) -> str:
    if parameters.saltatory:
        down = equals(r"\beta_\mathrm{d}", parameters.beta_down)
        up = equals(r"\beta_\mathrm{u}", parameters.beta_up)
        return f"{down}, {up}"
    levels = parameters.levels
    return "gradual dynamics" + ("" if levels == PAPER_LEVELS else f", {levels} levels")


def errors(parameters: Parameters, names: Collection[str] = tuple(_SYMBOLS)) -> str:
    if parameters.ei == parameters.ea and len(names) == 2:
        return equals(" = ".join(_SYMBOLS.values()), parameters.ei)
    return ", ".join(equals(_SYMBOLS[name], getattr(parameters, name)) for name in names)


def setting(parameters: Parameters) -> str:
    return f"{errors(parameters)}, {dynamics(parameters)}"


def error_axis(model: Options) -> str:
    """The rates that vary, and the value of the one that does not."""
    varied = (
        "$" + " = ".join(symbol for name, symbol in _SYMBOLS.items() if name not in model) + "$"
    )
    fixed = [name for name in _SYMBOLS if name in model]
    return f"{varied}, at {errors(Parameters.of(**model), fixed)}" if fixed else varied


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


def varied(problem: Problem) -> str:
    """The parameters that vary together."""
    (symbol,), values = problem.symbols, problem.values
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


def panel(index: int, count: int, text: str) -> str:
    return f"({'ABC'[index]}) {text}" if count > 1 else text
