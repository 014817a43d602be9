"""Populations of one rule, as text."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from exact.algebra.numbers.neighbours import digits_apart
from exact.algebra.ranges import ranges_text
from exact.analysis.equilibria import SolvedSite
from exact.api.mirrors import without_mirror_images
from exact.api.results import Continuum, Equilibrium
from exact.model.notation import norm_name, rule_name
from exact.model.problem import Problem
from exact.render.text.layout import counting, formula_text, table

_NO_VALUE = "undefined: it divides by 0 here"

ANSWERS = {True: "yes", False: "no", None: "undecided"}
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
    yield _stable_label(problem.labels.get("mutants")), ranges_text(point.stable, digits)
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


def _stable_label(mutants: str | None) -> str:
    return "stable, all mutants" if mutants == "all" else "stable"


def census_text(equilibria: Sequence[Equilibrium], digits: int) -> str:
    """The paper's Table 1, for any parameters."""
    others = [equilibrium for equilibrium in equilibria if "C" in equilibrium.rule]
    distinct = without_mirror_images(others)
    rows = [
        (
            equilibrium.rule,
            equilibrium.norm,
            norm_label(equilibrium.norm),
            ranges_text(equilibrium.stable, digits),
            equilibrium.cooperation.decimal(digits),
            equilibrium.phi.decimal(digits) + ("" if equilibrium.attracting else " (repelling)"),
        )
        for equilibrium in distinct
    ]
    summary = (
        f"{counting(len(equilibria), 'stable population')} of one rule: "
        f"{len(equilibria) - len(others)} with AllD, and {len(distinct)} distinct others."
    )
    if not rows:
        return summary
    header = ("rule", "norm", "name", _stable_label(distinct[0].mutants), "cooperation", "Phi")
    return f"{summary}\n\n{table(header, rows)}"


def norm_label(norm: str) -> str:
    """The norm's name, for a column beside its signs."""
    return "" if norm_name(norm) == norm else norm_name(norm)
