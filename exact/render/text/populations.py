"""The equilibria of one population as text, in numbers or in symbols."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from exact.algebra.numbers.neighbours import digits_apart
from exact.algebra.ranges import ranges_text
from exact.analysis.equilibria import SolvedSite
from exact.api.results import Continuum
from exact.model.notation import rule_name
from exact.model.parameters import RATIO
from exact.model.problem import Problem
from exact.render.text.layout import factored_text, formula_text, table

if TYPE_CHECKING:  # These load sympy, which is slow.
    from exact.analysis.symbolic import SymbolicBranch, Threshold
    from exact.api.symbolic import SymbolicSolution


_NO_VALUE = "undefined: it divides by 0 here"

ANSWERS = {True: "yes", False: "no", None: "undecided"}
_RESTORING = {True: "restoring", False: "not restoring", None: "restoration undecided"}
_ATTRACTION = {True: "attracting", False: "not attracting", None: "attraction undecided"}


def heading(problem: Problem, remark: str = "") -> str:
    return "\n".join(filter(None, [problem.title + remark, problem.setting, problem.caveat]))


def equilibria_text(
    problem: Problem, points: Sequence[SolvedSite], continua: Sequence[Continuum], digits: int
) -> str:
    digits = digits_apart((point.coordinates[0] for point in points), digits)
    blocks = [heading(problem)]
    for index, point in enumerate(points, 1):
        title = f"Equilibrium {index} of {len(points)}, {attraction(point.attracting)}"
        blocks.append(f"{title}\n{table((), _facts(point, digits), indent=2)}")
    blocks += map(_continuum_text, continua)
    return "\n\n".join(blocks if blocks[1:] else [*blocks, "There is no equilibrium."])


def _continuum_text(continuum: Continuum) -> str:
    kind = "a curve" if continuum.dimension == 1 else f"of dimension {continuum.dimension}"
    lines = [f"{formula_text(equation)} = 0" for equation in continuum.equations]
    title = f"A continuum of equilibria, {kind}: every point of the domain where"
    return "\n  ".join([title, *lines, "the flow does not divide by 0"])


def attraction(attracting: bool | None) -> str:
    return _ATTRACTION[attracting]


def verdict_text(
    problem: Problem, attracting: bool | None, restoring: bool | None, invaders: Sequence[str]
) -> str:
    """Return what decides stability where b/c is not left open, and the verdict."""
    words = [attraction(attracting)]
    if problem.free_shares:
        words.append(_RESTORING[restoring])
    if invaders:
        words.append(f"invaded by {mutant_names(invaders, problem.mutant_name)}")
    holds_together = not problem.shares or (attracting and (restoring or not problem.free_shares))
    return ", ".join([*words, "stable" if holds_together and not invaders else "not stable"])


def mutant_names(mutants: Iterable[str], name: Callable[[str], str] = rule_name) -> str:
    return ", ".join(map(name, mutants))


def _facts(point: SolvedSite, digits: int) -> Iterator[tuple[str, str]]:
    problem = point.problem
    for quantity in problem.quantities:
        if quantity.listed:
            value = point.value(quantity.name)
            yield quantity.label, _NO_VALUE if value is None else value.decimal(digits)
    if problem.has_ratio:
        yield from _stability(point, digits)
    elif problem.mutants or problem.shares:
        if problem.free_shares:
            yield "restoring", ANSWERS[point.restoring]
        yield "invaders", mutant_names(point.invaders, problem.mutant_name) or "none"
        yield (
            "stable",
            ANSWERS[point.is_stable_rest_point if problem.shares else not point.invaders],
        )


def _stability(point: SolvedSite, digits: int) -> Iterator[tuple[str, str]]:
    problem = point.problem
    yield stable_label(problem.labels.get("mutants")), ranges_text(point.stable, digits)
    for window in point.stable:
        for end, mutants in (("lower", window.lower_mutants), ("upper", window.upper_mutants)):
            if mutants:
                yield f"  {end} end set by", mutant_names(mutants, problem.mutant_name)
    if not point.stable and not problem.screening:
        if point.ties is None:
            yield "  every mutant ties at", "any b/c"
        for tie in point.ties or ():
            yield "  every mutant ties at", f"b/c = {tie.decimal(digits)}"
        for mutant in problem.mutants:
            if point.contest(mutant) is None:
                yield f"  payoff of {problem.mutant_name(mutant)}", _NO_VALUE
    for mutant in problem.further_mutants:
        yield f"stable with {mutant}", ranges_text(point.stable_with(mutant), digits)


def stable_label(mutants: str | None) -> str:
    return "stable, all mutants" if mutants == "all" else "stable"


# Equations with symbols (docs/how-to/limits.md).


def symbolic_text(problem: Problem, solution: SymbolicSolution) -> str:
    parameters = ", ".join(f"{name} = {value}" for name, value in solution.parameters.items())
    labels = {each.name: each.label for each in problem.quantities}
    unknowns = {each.name: each for each in problem.unknowns}
    ranges = " and ".join(
        f"{lower} <= {problem.symbol(name)} <= {upper}" for name, lower, upper in problem.unknowns
    )
    if problem.free_shares:
        ranges += ", at which every share is above 0"
    facts = [
        *_equations(problem, solution),
        *(
            (labels[n], _factored(problem, f))
            for n, f in solution.quantities.items()
            if n not in unknowns
        ),
    ]
    blocks = [
        f"{problem.title}\n{parameters}\n{problem.caveat}".rstrip(),
        f"{_where(problem, solution)}, the equilibria are the solutions with {ranges}."
        f"\n{table((), facts, 2)}",
        *(_explicit_text(problem, branch, labels) for branch in solution.branches if branch.values),
    ]
    if solution.leads:
        leads = [
            (problem.mutant_name(n), _factored(problem, lead)) for n, lead in solution.leads.items()
        ]
        title = (
            "The residents' lead over each absent strategy, which invades unless that is above 0"
        )
        blocks.append(f"{title}\n{table((), leads, 2)}")
    elif solution.thresholds:
        blocks.append(
            "Residents earn b*benefit - c*cost more than a mutant, and the same at b/c = r."
        )
        blocks += (_threshold_text(problem, threshold) for threshold in solution.thresholds)
        blocks += _stable_text(problem, solution)
    return "\n\n".join(blocks)


def _equations(problem: Problem, solution: SymbolicSolution) -> Iterator[tuple[str, str]]:
    if solution.polynomial is not None:
        x = problem.symbol(problem.unknowns[0].name)
        if solution.f is not None:
            yield f"f({x})", _factored(problem, solution.f)
        yield f"equation of {x}", _equation(problem, solution.polynomial)
        return
    for index, branch in enumerate(solution.branches):
        for line, equation in enumerate(branch.equations or (None,)):
            yield (
                "and" if line else "or" if index else "equations",
                _equation(problem, equation),
            )


def _explicit_text(problem: Problem, branch: SymbolicBranch, labels: Mapping[str, str]) -> str:
    values = [(labels[name], _factored(problem, value)) for name, value in branch.values.items()]
    return f"A solution in closed form\n{table((), values, 2)}"


def _threshold_text(problem: Problem, threshold: Threshold) -> str:
    facts = [
        ("benefit", _factored(problem, threshold.benefit)),
        ("cost", _factored(problem, threshold.cost)),
    ]
    if threshold.polynomial is not None:
        facts.append(("equation of r", _equation(problem, threshold.polynomial)))
    return f"Against {problem.mutant_name(threshold.mutant)}\n{table((), facts, 2)}"


def _stable_text(problem: Problem, solution: SymbolicSolution) -> Iterator[str]:
    sample = ", ".join(f"{symbol} = {value}" for symbol, value in solution.sample.items())
    at = f" at {sample}" if sample else ""
    if not solution.stable:
        yield f"No equilibrium is stable{at}."
    for window in solution.stable:
        facts = []
        for name, end, mutants in (
            ("lower", window.lower, window.lower_mutants),
            ("upper", window.upper, window.upper_mutants),
        ):
            facts.append((f"{name} end", f"none{at}" if end is None else _factored(problem, end)))
            if mutants:
                facts.append(("  set by", mutant_names(mutants, problem.mutant_name)))
        yield f"The stable range of b/c, with the mutants that set it{at}\n{table((), facts, 2)}"
    if sample:
        yield (
            "These formulas hold from those values up to where a root or a denominator is 0, or\n"
            "another mutant sets an end. Beyond, the range may gain an end, vanish or appear.\n"
            "`exact regions` says where along one parameter, and `exact when` along several."
        )


def _where(problem: Problem, solution: SymbolicSolution) -> str:
    """Return the words that say at which values of the symbols the equations hold."""
    if solution.special is None:
        return "Except at special values of the symbols"
    zeros = " or ".join(_equation(problem, each) for each in solution.special)
    return f"Unless {zeros}" if zeros else "At all values of the symbols"


def _factored(problem: Problem, expression: object, *, up_to_sign: bool = False) -> str:
    unknowns = [problem.symbol(each.name) for each in problem.unknowns]
    ratio = [RATIO] if problem.has_ratio else []
    return factored_text(expression, [*unknowns, *ratio], up_to_sign=up_to_sign)


def _equation(problem: Problem, zero: object) -> str:
    return "0 = 0" if zero is None else f"{_factored(problem, zero, up_to_sign=True)} = 0"
