"""Third-order models: every equilibrium of dp/dt, and the b/c at which it is stable."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from flint import fmpq_mpoly

from exact.algebra.number import Algebraic, value_at
from exact.algebra.plane import PlanePoint, intersections
from exact.algebra.polynomials import S, T, X, coefficients_in_t
from exact.algebra.quotient import Quotient, Shares
from exact.algebra.ranges import Inequality, Point, solve_inequalities
from exact.algebra.rationals import RationalLike
from exact.algebra.roots import UNIT_INTERVAL, real_roots
from exact.analysis.results import ModelEquilibrium, contests_of, ranges_of
from exact.files import PathLike
from exact.model.game import homogeneous
from exact.model.model_files import load_model
from exact.model.notation import one_context_deviations
from exact.model.third_order import Model, ModelErrors, ThirdOrderGame

_TRIANGLE = Shares([S, T, 1 - S - T], 1)


def solve_model(
    model: Model | PathLike,
    *,
    eps: RationalLike | None = None,
    ei: RationalLike | None = None,
    ea: RationalLike | None = None,
    ep: RationalLike | None = None,
) -> list[ModelEquilibrium]:
    """Every equilibrium of a third-order model, by rising share of the best reputation.

    `model` is a model file, `L1` to `L8`, or a `Model`. The mutants are all other action tables.
    See docs/model.md, definition 10.
    """
    errors = ModelErrors.of(eps, ei, ea, ep)
    model = load_model(model)
    game = ThirdOrderGame(model, errors)
    return [describe(model, errors, game, rest) for rest in rest_points(game, model.rule)]


class RestPoint(NamedTuple):
    """A zero of dp/dt. `shares` are polynomials, which `value` evaluates at `point`."""

    shares: Shares
    point: Point
    value: Callable[[Quotient], Algebraic]
    attracting: bool | None


def rest_points(game: ThirdOrderGame, rule: str) -> list[RestPoint]:
    return _on_segment(game, rule) if game.levels == 2 else _in_triangle(game, rule)


def inequalities(game: ThirdOrderGame, rule: str, shares: Shares) -> Iterator[Inequality]:
    """Beating the one-context deviations is the same as beating all 15 or 511 mutants."""
    return map(homogeneous(game, rule, shares).repels, one_context_deviations(rule, game.levels))


def describe(
    model: Model, errors: ModelErrors, game: ThirdOrderGame, rest: RestPoint
) -> ModelEquilibrium:
    shares, point, value, attracting = rest
    conditions = list(inequalities(game, model.rule, shares))
    return ModelEquilibrium(
        model=model,
        errors=errors,
        distribution=dict(zip(model.reputations, map(value, shares.entries()), strict=True)),
        cooperation=value(game.psi(model.rule, shares, shares)),
        attracting=attracting,
        stable=ranges_of(solve_inequalities(conditions, point), value),
        contests=contests_of(conditions, value),
    )


def _on_segment(game: ThirdOrderGame, rule: str) -> list[RestPoint]:
    """The flow is a quadratic that points inward at both ends, so its one root attracts."""
    shares = Shares([X, 1 - X], 1)
    (root,) = real_roots(game.flow(rule, shares.weights)[0], UNIT_INTERVAL)
    return [RestPoint(shares, root, partial(value_at, root), attracting=True)]


def _in_triangle(game: ThirdOrderGame, rule: str) -> list[RestPoint]:
    first, second, _ = game.flow(rule, _TRIANGLE.weights)
    # The flow points inward all along the boundary, so a common factor can only be a line that
    # misses the triangle (docs/third-order.md).
    common = first.gcd(second)
    return [
        _rest_point(first, second, point)
        for point in intersections(first / common, second / common)
        if point.sign(_TRIANGLE.weights[-1]) > 0
    ]


def _rest_point(first: fmpq_mpoly, second: fmpq_mpoly, point: PlanePoint) -> RestPoint:
    """With t as a polynomial in s wherever it is one, which halves the time of all that follows."""
    attracting = _attracts(first, second, point)
    root = point.s
    without_t_squared = first * second[0, 2] - second * first[0, 2]
    for equation in (without_t_squared, first, second):
        if equation.degrees()[1] == 1:
            constant, slope = coefficients_in_t(equation)
            if root.sign(slope):
                t = -constant * slope.xgcd(root.modulus)[1] % root.modulus
                shares = Shares([X, t, 1 - X - t], 1)
                return RestPoint(shares, root, partial(value_at, root), attracting)
    return RestPoint(_TRIANGLE, point, point.value, attracting)


def _attracts(first: fmpq_mpoly, second: fmpq_mpoly, point: Point) -> bool | None:
    """What the Jacobian says of the flow (first, second); None if it says nothing."""
    (a, b), (c, d) = ((flow.derivative("s"), flow.derivative("t")) for flow in (first, second))
    weakest = min(point.sign(a * d - b * c), -point.sign(a + d))
    return weakest > 0 if weakest else None
