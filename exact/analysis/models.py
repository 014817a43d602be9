"""Third-order models: every equilibrium of dp/dt, and the b/c at which it is stable."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_poly

from exact.algebra.number import Algebraic, value_at
from exact.algebra.plane import intersections
from exact.algebra.polynomials import S, T, X, coefficients_in_t, horner, univariate
from exact.algebra.quotient import Quotient, Shares
from exact.algebra.ranges import Inequality, Point, solve_inequalities
from exact.algebra.rationals import RationalLike
from exact.algebra.roots import UNIT_INTERVAL, Root, real_roots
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
    (a, b), (c, d) = ((flow.derivative("s"), flow.derivative("t")) for flow in (first, second))
    # The flow points inward all along the boundary, so a common factor can only be a line that
    # misses the triangle (docs/third-order.md).
    common = first.gcd(second)
    found = []
    for shares, point, value, sign in _zeros(first / common, second / common):
        if all(point.sign(share) > 0 for share in shares.weights):
            # The Jacobian's determinant and trace; if the weaker sign is 0, they decide nothing.
            weaker = min(sign(a * d - b * c), -sign(a + d))
            found.append(RestPoint(shares, point, value, weaker > 0 if weaker else None))
    return found


class _Zero(NamedTuple):
    shares: Shares
    point: Point
    value: Callable[[Quotient], Algebraic]
    sign_in_plane: Callable[[fmpq_mpoly], int]


def _zeros(first: fmpq_mpoly, second: fmpq_mpoly) -> Iterator[_Zero]:
    """Where two conics meet. Nearly always t is a polynomial in s, and one variable is faster."""
    without_t_squared = first * second[0, 2] - second * first[0, 2]
    linear = [
        coefficients_in_t(equation)
        for equation in (without_t_squared, first, second)
        if equation.degrees()[1] == 1
    ]
    for s in real_roots(univariate(first.resultant(second, "t")), UNIT_INTERVAL):
        for constant, slope in linear:
            if s.sign(slope):
                yield _zero_at(s, -constant * slope.xgcd(s.modulus)[1] % s.modulus)
                break
        else:
            above = (point for point in intersections(first, second) if point.s.compare(s) == 0)
            yield from (_Zero(_TRIANGLE, point, point.value, point.sign) for point in above)


def _zero_at(s: Root, t: fmpq_poly) -> _Zero:
    def sign_in_plane(polynomial: fmpq_mpoly) -> int:
        return s.sign(horner(coefficients_in_t(polynomial), t))

    return _Zero(Shares([X, t, 1 - X - t], 1), s, partial(value_at, s), sign_in_plane)
