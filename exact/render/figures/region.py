"""Where a statement holds, in the plane of two parameters, from the condition that `when` proves.

The plane is cut into strips in which no two boundary curves meet. In each strip, every point of a
curve is a root of its polynomial, and exact signs say which side of it belongs to the region.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, pairwise
from math import cos, pi
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from exact.algebra.boxes.conditions import FALSE, SIGNS, TRUE, Condition
from exact.algebra.numbers.rationals import to_flint
from exact.algebra.numbers.roots import Root, cut_at, in_order, rational_between, real_roots
from exact.algebra.polynomials import S, T, in_plane, irreducible_factors, univariate
from exact.algebra.quotient import Quotient
from exact.analysis.theorems.conjecture import Conjecture, clauses, joined
from exact.analysis.theorems.values import Evaluator
from exact.api.conditions import when
from exact.api.theorems import conjecture_of
from exact.errors import InputError, UndecidedError
from exact.model.parameters import RATIO
from exact.render.figures import canvas, labels
from exact.render.figures.canvas import INK, PALETTE
from exact.render.figures.request import Request
from exact.syntax.statements import Comparison, Statement, parse_statement

Side: TypeAlias = tuple[fmpq, fmpq]
# Whether the condition holds at a point, given the sign of each polynomial in s and t there.
Test: TypeAlias = Callable[[Callable[[fmpq_mpoly], int]], bool]

_SAMPLES = 60
# Without `ratio_max`, an axis of b/c that has no upper end is this long.
_RATIO_REACH = 9
_EDGES: dict[bool, dict[str, Any]] = {
    True: {"linestyle": "-", "label": "edge, included"},
    False: {"linestyle": "--", "label": "edge, not included"},
}


def draw(request: Request) -> Figure:
    page = canvas.Page(request)
    conjecture, condition = _condition(request)
    names = list(conjecture.box)
    across, up = (_side(request, conjecture, name) for name in names)
    (axes,) = page.open(3.9, labels.heading(conjecture.problem), width=5.2)
    axes.set(xlim=tuple(map(float, across)), ylim=tuple(map(float, up)))
    axes.set(xlabel=_label(conjecture, names[0]), ylabel=_label(conjecture, names[1]))
    name = str(conjecture.statement).replace("$", r"\$")
    curves, holds = _in_the_plane(condition, dict(zip(names, (S, T), strict=True)))
    for xs, heights, inside, edges in _strips(curves, holds, across, up, request.samples(_SAMPLES)):
        for (below, above), is_inside in zip(pairwise(heights), inside, strict=True):
            if is_inside:
                fill = to_rgba(PALETTE[0], 0.4)
                axes.fill_between(xs, below, above, facecolor=fill, linewidth=0, label=name)
        for at, is_included in edges.items():
            _draw_edge(axes, xs, heights[at], is_included)
    # An upright edge is a level one of the same region with its axes exchanged.
    curves, holds = _in_the_plane(condition, dict(zip(names, (T, S), strict=True)))
    for ys, places, _, edges in _strips(curves, holds, up, across, 2):
        for at, is_included in edges.items():
            if places[at][0] == places[at][-1] and _is_level(curves, places[at][0], across):
                _draw_edge(axes, places[at], ys, is_included)
    if not axes.has_data():
        canvas.say_empty(axes, "the statement holds nowhere")
    return page.with_key()


def _condition(request: Request) -> tuple[Conjecture, Statement | bool]:
    """Return the question as it was read, and the condition under which its statement holds."""
    if not request.has("statement"):
        raise InputError('statement is missing; give one, as in plot region "stable"')
    own = ("statement", "samples", "ratio_max", "title")
    options = {name: value for name, value in request.options.items() if name not in own}
    options = {name: value for name, value in options.items() if value is not None}
    subject = request.options["statement"], options.pop("rule", None), options.pop("norm", None)
    conjecture, _ = conjecture_of(*subject, options)
    if len(conjecture.box) != 2:
        raise InputError(f"a region needs 2 parameters with a range, and has {len(conjecture.box)}")
    found = when(*subject, progress=request.progress, **options)
    if found.verdict != "proved":
        raise UndecidedError("the condition is undecided; `exact when` gives the best guess")
    if found.condition in ("true", "false"):
        return conjecture, found.condition == "true"
    return conjecture, parse_statement(found.condition, conjecture.box, where="condition")


def _side(request: Request, conjecture: Conjecture, name: str) -> Side:
    lower, upper = conjecture.box[name].lower, conjecture.box[name].upper
    if name == RATIO and lower is not None:
        upper = request.ratio_max or upper or lower + _RATIO_REACH
    if lower is None or upper is None or lower >= upper:
        raise InputError(f"an axis needs two ends; give both in the range of {name}")
    return to_flint(lower), to_flint(upper)


def _label(conjecture: Conjecture, name: str) -> str:
    return labels.RATIO if name == RATIO else labels.varied(conjecture.problem, name)


def _in_the_plane(
    condition: Statement | bool, variables: Mapping[str, fmpq_mpoly]
) -> tuple[list[fmpq_mpoly], Test]:
    """Return the curves on which a condition can change, and a test of it."""
    if isinstance(condition, bool):
        return [], lambda _: condition
    evaluator = Evaluator({name: Quotient(each) for name, each in variables.items()})
    differences = {clause: evaluator.difference(clause) for clause in clauses(condition)}
    parts = {c: (in_plane(d.numerator), in_plane(d.denominator)) for c, d in differences.items()}
    factors = (f for pair in parts.values() for part in pair for f in irreducible_factors(part))

    def has_truth(sign: Callable[[fmpq_mpoly], int], clause: Statement, truth: bool) -> Condition:
        assert isinstance(clause, Comparison)
        top, bottom = map(sign, parts[clause])
        return TRUE if (bottom != 0 and top * bottom in SIGNS[clause.relation]) == truth else FALSE

    curves = list({str(factor): factor for factor in factors}.values())
    return curves, lambda sign: joined(condition, partial(has_truth, sign)) is TRUE


def _strips(
    curves: Sequence[fmpq_mpoly], holds: Test, across: Side, up: Side, count: int
) -> Iterator[tuple[list[float], list[Sequence[float]], list[bool], dict[int, bool]]]:
    """Yield each strip: its samples of s, and the heights of its curves between floor and ceiling.

    With them come whether the condition holds between each two heights, and for each curve that is
    an edge of the region, whether it holds on that curve.
    """
    rising = [curve for curve in curves if curve.degrees()[1] > 0]
    critical = [
        *(curve.subs({"t": end}) for curve in curves for end in up),
        *(curve.resultant(curve.derivative("t"), "t") for curve in rising),
        *(first.resultant(second, "t") for first, second in combinations(rising, 2)),
    ]
    cuts = [root for each in critical if each for root in real_roots(univariate(each), across)]
    for start, stop in cut_at(Root.of_rational(across[0]), Root.of_rational(across[1]), cuts):
        middle = rational_between(start, stop)
        roots = _heights(rising, middle, up)
        between = (Root.of_rational(rational_between(*pair)) for pair in pairwise(roots))
        inside = [holds(partial(_sign, middle, each)) for each in between]
        on_curves = {at: holds(partial(_sign, middle, roots[at])) for at in range(1, len(inside))}
        edges = {at: on for at, on in on_curves.items() if len({on, *inside[at - 1 : at + 1]}) > 1}
        places = list(_places(start, stop, count)) or [middle]
        columns = ([_coordinate(root) for root in _heights(rising, s, up)] for s in places)
        yield list(map(float, places)), list(zip(*columns, strict=True)), inside, edges


def _heights(curves: Sequence[fmpq_mpoly], s: fmpq, up: Side) -> list[Root]:
    """Return the floor, each t between at which a curve passes, and the ceiling."""
    roots = (root for curve in curves for root in real_roots(univariate(curve.subs({"s": s})), up))
    return in_order([*map(Root.of_rational, up), *roots])


def _places(start: Root, stop: Root, count: int) -> Iterator[fmpq]:
    """Yield rational samples strictly inside, closer at the ends, where a curve may be steep."""
    left, right = _coordinate(start), _coordinate(stop)
    for step in range(count + 1):
        share = min(max((1 - cos(pi * step / count)) / 2, 1e-7), 1 - 1e-7)
        place = Root.of_rational(to_flint(Fraction(left + (right - left) * share)))
        if start.compare(place) < 0 < stop.compare(place):
            yield place.lower


def _sign(s: fmpq, t: Root, polynomial: fmpq_mpoly) -> int:
    return t.sign(univariate(polynomial.subs({"s": s})))


def _coordinate(root: Root) -> float:
    return float(root.ball(64).mid())


def _is_level(curves: Sequence[fmpq_mpoly], height: float, up: Side) -> bool:
    level = [curve for curve in curves if curve.degrees()[0] == 0]
    return height in map(_coordinate, _heights(level, fmpq(0), up))


def _draw_edge(axes: Axes, xs: Sequence[float], ys: Sequence[float], is_included: bool) -> None:
    axes.plot(xs, ys, color=INK, linewidth=1.1, **_EDGES[is_included])
