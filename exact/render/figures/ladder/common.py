"""What the ladder's figures share: their options, their stable populations and their labels."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import TypeAlias, cast

from exact.algebra.numbers.rationals import rational
from exact.analysis.mixtures.results import Branch, Mixtures
from exact.api.equilibria import solve
from exact.api.mixtures import mix
from exact.api.results import Equilibrium
from exact.errors import InputError, UndecidedError, quoted
from exact.model import notation
from exact.model.ladder.options import PAPER_LEVELS, Options, Parameters
from exact.model.notation import all_rules, norm_name, parse_rule, population_title, rule_name
from exact.render.figures.canvas import PALETTE
from exact.render.figures.labels import equals
from exact.render.figures.request import SMALLEST_ERROR, Request, log_spaced

Stable: TypeAlias = Equilibrium | Branch

_DEFAULT_ERRORS = Fraction(1, 1000), Fraction(1, 5)
_SYMBOLS = {"ei": r"\epsilon_\mathrm{i}", "ea": r"\epsilon_\mathrm{a}"}
_SIGNS = str.maketrans({"-": "−", "*": "∗", ",": ", "})
_FIXED_COLOURS = {"gDisc": 0, "rDisc": 2, "AllC": 3, "AllD": 7}
SELF_HATCH, SELF_LABEL = "//////", "repels Self as well"


def model_of(request: Request) -> Options:
    """Return the ladder's options that the user gave, or that the names imply."""
    options = notation.with_levels(
        request.value("rule", ""), request.value("norm", ""), request.options
    )
    given = {name: options.get(name) for name in Options.__annotations__}
    return cast(Options, {name: value for name, value in given.items() if value is not None})


def parameters_of(request: Request) -> Parameters:
    return Parameters.of(**model_of(request))


def rule_of(request: Request) -> str:
    return notation.parse_rule(request.value("rule", "gDisc"), parameters_of(request).levels)


def norm_of(request: Request) -> str:
    return notation.parse_norm(
        request.value("norm", "image-scoring"), parameters_of(request).levels
    )


def error_values(request: Request, default_samples: int) -> list[Fraction]:
    """Return the values of ε, which stands for each error rate that the user did not fix."""
    if request.has("ei") and request.has("ea"):
        raise InputError("this figure varies an error rate; fix ei or ea, not both")
    lower = rational(request.value("eps_min", _DEFAULT_ERRORS[0]), "eps-min")
    upper = rational(request.value("eps_max", _DEFAULT_ERRORS[1]), "eps-max")
    if not SMALLEST_ERROR <= lower < upper < 1:
        raise InputError(
            f"eps-min {quoted(lower)} and eps-max {quoted(upper)} "
            "are outside 1e-30 <= eps-min < eps-max < 1"
        )
    if 100 * upper < 101 * lower:
        raise InputError(f"eps-max {quoted(upper)} must be at least 1.01 times eps-min")
    return log_spaced(lower, upper, request.samples(default_samples))


def rules_of(population: Stable) -> tuple[str, ...]:
    return population.rules if isinstance(population, Branch) else (population.rule,)


def with_partners(rule: str) -> list[tuple[str, ...]]:
    """Return the rule beside each other rule, and then alone."""
    return [*((rule, other) for other in all_rules(len(rule)) if other != rule), (rule,)]


def stable_populations(rules: Sequence[str], norm: str, model: Options) -> Sequence[Stable]:
    if len(rules) == 1:
        return [found for found in solve(rules[0], norm, **model) if found.stable]
    return decided(mix(rules, norm, **model))


def decided(mixtures: Mixtures) -> Sequence[Branch]:
    """Return the arcs, if all are decided: a figure must not show an open question as a gap."""
    for case in mixtures.degeneracies:
        if case.kind == "undecided":
            where = f"{population_title(case.rules, case.norm)} at {case.parameters}"
            raise UndecidedError(f"{where}: {case.reason}")
    return mixtures.branches


def rule_colour(rule: str) -> str:
    """Return a rule's colour in every figure. Up to three levels, no two rules share one."""
    fixed = {parse_rule(name, len(rule)): index for name, index in _FIXED_COLOURS.items()}
    if rule in fixed:
        return PALETTE[fixed[rule]]
    spare = [colour for index, colour in enumerate(PALETTE) if index not in fixed.values()]
    others = [other for other in all_rules(len(rule)) if other not in fixed]
    return spare[others.index(rule) % len(spare)]


def population_label(rules: Sequence[str], attracting: bool | None = True) -> str:
    remarks = {True: "", False: " (repelling)", None: " (attraction undecided)"}
    return " + ".join(map(rule_name, rules)) + remarks[attracting]


def norm_signs(norm: str) -> str:
    return norm.translate(_SIGNS)


def norm_label(canonical: str) -> str:
    """Return a norm's name, unless it has none or a long one."""
    name = norm_name(canonical)
    if name == "image-scoring":
        return "image scoring"
    return norm_signs(canonical) if name == canonical or len(name) > 26 else name.replace("-", "–")


def dynamics_label(parameters: Parameters) -> str:
    if parameters.saltatory:
        down = equals(r"\beta_\mathrm{d}", parameters.beta_down)
        up = equals(r"\beta_\mathrm{u}", parameters.beta_up)
        return f"{down}, {up}"
    levels = parameters.levels
    return "gradual dynamics" + ("" if levels == PAPER_LEVELS else f", {levels} levels")


def errors_label(parameters: Parameters, names: Collection[str] = tuple(_SYMBOLS)) -> str:
    if parameters.ei == parameters.ea and len(names) == 2:
        return equals(" = ".join(_SYMBOLS.values()), parameters.ei)
    return ", ".join(equals(_SYMBOLS[name], getattr(parameters, name)) for name in names)


def setting_label(parameters: Parameters) -> str:
    return f"{errors_label(parameters)}, {dynamics_label(parameters)}"


def error_axis_label(model: Options) -> str:
    """Return the rates that vary, and the value of the one that does not."""
    varied = (
        "$" + " = ".join(symbol for name, symbol in _SYMBOLS.items() if name not in model) + "$"
    )
    fixed = [name for name in _SYMBOLS if name in model]
    return f"{varied}, at {errors_label(Parameters.of(**model), fixed)}" if fixed else varied


def panel_label(index: int, count: int, text: str) -> str:
    return f"({'ABC'[index]}) {text}" if count > 1 else text
