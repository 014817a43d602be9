"""Mixtures with small errors, as power series around a curve of error-free equilibria.

Along the curve, q, Φ1 and Φ2 are rational functions of s and t. Where the Jacobian of the two
fixed-point equations is not singular, the implicit function theorem gives one equilibrium for
each small ε at the same q, analytic in both ε and q. This is the substitution Φi = 1 − ε·ui of
the paper's Appendix C, to any order and around any equilibrium.

Where it is singular and a Φ tends to 0 or 1, that Φ's distance from its limit may serve as the
small quantity instead. The same theorem then gives ε and the other Φ as series in it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly

from exact.algebra.curves.arcs import PlaneCurve
from exact.algebra.curves.plane import PlanePoint
from exact.algebra.curves.space import PARAMETER, X, Y, Z
from exact.algebra.polynomials import T, in_plane
from exact.algebra.quotient import Element, Quotient, dot
from exact.algebra.ranges import sign_at
from exact.algebra.series.puiseux import E, SeriesRing
from exact.analysis.ladder.mixture import LadderMixture, charts
from exact.analysis.mixtures.branches import Chart
from exact.errors import UndecidedError
from exact.model.ladder.paths import ErrorPath, game_along

Function: TypeAlias = Callable[[LadderMixture], Quotient]
Variable: TypeAlias = Literal["eps", "x", "y"]

SINGULAR = "the error-free equations are singular"
# Functions of s alone, for s in (0, 1), live on this curve.
LINE = 2 * T - 1

_ZERO = Quotient(in_plane(0))
# A payoff difference can be as small as ε^(2K). One that shows later still is called undecided.
_ORDERS_PER_LEVEL = 3


def error_free_charts(
    path: ErrorPath, rules: tuple[str, str], norm: str
) -> Iterator[Chart[LadderMixture]]:
    """Yield charts whose open squares hold every error-free equilibrium with 0 < q < 1."""
    game = game_along(path, norm, fmpq(0))
    for chart in charts(game, rules):
        curve, mixture = chart.curve, chart.mixture
        if curve.contains((mixture.q * (1 - mixture.q)).numerator):
            continue
        for side in (0, 1):
            if curve.contains(T - side):  # Without errors Φ can be 0 or 1.
                x, y, q = (_at_height(part, side) for part in (mixture.x, mixture.y, mixture.q))
                chart = Chart(PlaneCurve(LINE), (LadderMixture(game, rules, x, y, q),))
        if chart.curve.arcs() or chart.curve.singular_points():
            yield chart


def _at_height(function: Quotient, t: int) -> Quotient:
    return Quotient(*(in_plane(part).subs({"t": t}) for part in _parts(function))).reduced()


class Truncation(NamedTuple):
    """A mixture over series in e, where the small quantity is scale · e."""

    mixture: LadderMixture
    ring: SeriesRing
    scale: fmpq_mpoly


class LimitChart:
    """`error_free` is the mixture on the curve, and any function of a mixture has a series.

    `small` is the variable of the series. If it is None there are none: only the values without
    errors are known, which are limits by continuity. `shift` holds terms to add to the share.
    """

    def __init__(
        self,
        path: ErrorPath,
        curve: PlaneCurve,
        error_free: LadderMixture,
        small: Variable | None,
        shift: Sequence[Quotient] = (),
    ) -> None:
        self.path, self.curve, self.error_free, self.small = path, curve, error_free, small
        self._share = [error_free.q, *shift]
        self._terms = {"eps": [_ZERO], "x": [error_free.x], "y": [error_free.y], "q": self._share}
        self._truncations: dict[int, Truncation] = {}

    @staticmethod
    def regular(
        path: ErrorPath, curve: PlaneCurve, error_free: LadderMixture, at: PlanePoint | None = None
    ) -> LimitChart:
        """Return the first chart whose series hold at the point, or else almost everywhere."""
        limits: dict[Variable, Quotient] = {"eps": _ZERO, "x": error_free.x, "y": error_free.y}
        for small, limit in limits.items():
            if curve.contains((limit * (1 - limit)).numerator):
                chart = LimitChart(path, curve, error_free, small)
                if not curve.contains(chart.pivot.numerator) and (
                    at is None or sign_at(at, chart.pivot) != 0
                ):
                    return chart
        return LimitChart(path, curve, error_free, None)

    @cached_property
    def pivot(self) -> Quotient:
        """The Jacobian's determinant in the two other variables. Series fail where it is zero."""
        if self.small == "eps":
            return self.error_free.determinant
        (a, c), (b, d) = self._columns.values()
        return (a * d - b * c).reduced()

    def first_power(self, name: str, *functions: Function) -> int:
        """Return the lowest power that occurs in the series of any of these functions."""
        for power in self._powers(name):
            if any(self._has_term(function, power) for function in functions):
                break
        return power

    def leading(self, function: Function, power: int) -> Quotient:
        """Return the coefficient of a power in a series that has no lower one."""
        if power == 0:  # Much cancels in this formula, and nothing would in a series.
            value = function(self.error_free)
            return Quotient(*map(in_plane, _parts(value))).reduced()
        truncation = self._truncation(power + 1)
        return self._last_coefficient(function(truncation.mixture), truncation)

    def following(self, function: Function, power: int) -> Quotient:
        """Return the second coefficient of a series that starts at this power, over the first."""
        series = _parts(function(self._truncation(power + 2).mixture))
        top, bottom = (
            self._simplified(part.coefficient(first + 1), part.coefficient(first))
            for part, first in zip(series, (power, 0), strict=True)
        )
        return (top - bottom).reduced()

    def term(self, variable: Variable, power: int) -> Quotient:
        self._truncation(power + 1)
        return self._terms[variable][power]

    def leading_error(self) -> Quotient:
        """Return the first coefficient of ε that is not zero on the whole curve."""
        if self.small == "eps":
            return _ZERO + 1
        terms = (self.term("eps", power) for power in self._powers("the error rate"))
        return next(term for term in terms if not self.curve.contains(term.numerator))

    def follows_q_at(self, point: PlanePoint) -> bool:
        """Return whether a derivative by q at a fixed ε starts with that of the leading term.

        Not where ε's own leading term is zero: there the small quantity varies fast with q.
        """
        return bool(self.small) and self.curve.limit_sign(point, self.leading_error()) != 0

    def by_q(self, function: Quotient) -> Quotient:
        """Return the derivative with respect to q along the curve, on which q must vary."""
        top, bottom = (
            self._simplified(*_parts(self.curve.slope(part)))
            for part in (function, self.error_free.q)
        )
        return (top / bottom).reduced()

    def _has_term(self, function: Function, power: int) -> bool:
        if power == 0:
            return not self.curve.contains(function(self.error_free).numerator)
        mixture, ring, _ = self._truncation(power + 1)
        return bool(ring(function(mixture).numerator))

    def _powers(self, name: str) -> Iterator[int]:
        """Yield those that are known. To ask for one more is to leave `name` undecided."""
        orders = _ORDERS_PER_LEVEL * self.path.levels if self.small else 1
        yield from range(orders)
        raise UndecidedError(
            f"{name} vanishes up to eps^{orders}" if self.small == "eps" else SINGULAR
        )

    def _last_coefficient(self, series: Quotient, truncation: Truncation) -> Quotient:
        _, ring, scale = truncation
        top, bottom = map(ring, _parts(series))
        power = ring.order - 1
        return self._simplified(top.coefficient(power), bottom.coefficient(0) * scale**power)

    def _simplified(self, top: Element, bottom: Element) -> Quotient:
        parts = (in_plane(part) % self.curve.polynomial for part in (top, bottom))
        return Quotient(*parts).reduced()

    def _truncation(self, order: int) -> Truncation:
        """Return the equilibrium, correct below this power."""
        if order not in self._truncations:
            while len(self._terms["x"]) < order:
                self._add_terms()
            self._truncations[order] = self._from_terms(self._terms, order)
        return self._truncations[order]

    def _add_terms(self) -> None:
        """Add the next term of each series, from a linear system whose determinant is the pivot."""
        assert self.small, "without a small quantity only the first terms are asked for"
        power, given = len(self._terms["x"]), self._terms[self.small]
        inward = 1 if self.curve.contains(given[0].numerator) else -1
        given.append(_ZERO + (inward if power == 1 else 0))
        first, second = self._residuals(self._terms, power)
        (a, c), (b, d) = self._columns.values()
        solution = b * second - d * first, c * first - a * second
        for variable, part in zip(self._columns, solution, strict=True):
            self._terms[variable].append(self._simplified(*_parts(part.reduced() / self.pivot)))

    @cached_property
    def _columns(self) -> dict[Variable, Sequence[Quotient]]:
        """The derivatives of the two equations by each variable that is solved for."""
        (a, b), (c, d) = self.error_free.jacobian
        columns: dict[Variable, Sequence[Quotient]] = {"x": (a, c), "y": (b, d)}
        if self.small != "eps":
            still = {variable: terms[:1] for variable, terms in self._terms.items()}
            columns["eps"] = self._residuals(still | {"eps": [_ZERO, _ZERO + 1]}, 1)
        return {name: column for name, column in columns.items() if name != self.small}

    def _residuals(self, terms: dict[str, list[Quotient]], power: int) -> list[Quotient]:
        truncation = self._from_terms(terms, power + 1)
        return [self._last_coefficient(each, truncation) for each in truncation.mixture.residuals]

    def _from_terms(self, terms: dict[str, list[Quotient]], order: int) -> Truncation:
        # A game takes no fraction for ε. In the scaled variable its series has none.
        ring, scale = SeriesRing(self.curve.polynomial, order), _denominator(terms["eps"][:order])

        def series(coefficients: list[Quotient]) -> Quotient:
            scaled = [(term * scale**n).reduced() for n, term in enumerate(coefficients[:order])]
            common, top = _denominator(scaled), ring(0)
            for term in reversed(scaled):
                top = top * ring(E) + ring(common / term.denominator * term.numerator)
            return Quotient(top, ring(common))

        eps, x, y, q = (series(terms[variable]) for variable in ("eps", "x", "y", "q"))
        game = game_along(self.path, self.error_free.game.norm, eps.numerator)
        mixture = LadderMixture(game, self.error_free.rules, x, y, q)
        return Truncation(mixture, ring, scale)


def _denominator(terms: Sequence[Quotient]) -> fmpq_mpoly:
    """Return the least common one, which is 1 if none has a variable."""
    common = in_plane(1)
    for term in terms:
        denominator = in_plane(term.denominator)
        common *= denominator / common.gcd(denominator)
    return common / common.leading_coefficient()


def _parts(function: Quotient) -> tuple[Element, Element]:
    return function.numerator, function.denominator


# How the share at a fixed b/c responds to ε, where the payoffs differ even without errors.
#
# Series would give the same function. On a curve that is not a line theirs is a far longer formula,
# because nothing cancels in them.


def free_mixture(path: ErrorPath, rules: tuple[str, str], norm: str) -> LadderMixture:
    """Return the mixture whose ε, Φ1, Φ2 and q are the variables of `curves.space`, in order."""
    return LadderMixture(game_along(path, norm, PARAMETER), rules, *map(Quotient, (X, Y, Z)))


def response(path: ErrorPath, error_free: LadderMixture) -> Quotient:
    """Return dq/dε at ε = 0 while the residuals and the balancing b/c stay put."""
    free = free_mixture(path, error_free.rules, error_free.game.norm)
    gradients = [_gradient(function.reduced()) for function in (*free.residuals, free.ratio)]
    by_eps, by_x, by_y, by_q = zip(*gradients, strict=True)
    cofactors = [by_x[i] * by_y[j] - by_x[j] * by_y[i] for i, j in ((1, 2), (2, 0), (0, 1))]
    slope = Quotient(-dot(cofactors, by_eps), dot(cofactors, by_q)).reduced()
    if slope.numerator.is_zero():
        return Quotient(in_plane(0))
    top, bottom = (_value(part, error_free) for part in (slope.numerator, slope.denominator))
    return (top / bottom).reduced()


def _gradient(function: Quotient) -> list[fmpq_mpoly]:
    """Return a function's gradient at ε = 0, up to a common factor."""
    top, bottom = function.numerator, function.denominator
    slopes = (top.derivative(i) * bottom - top * bottom.derivative(i) for i in range(4))
    return [slope.subs({0: 0}) for slope in slopes]


def _value(polynomial: fmpq_mpoly, at: LadderMixture) -> Quotient:
    """Return the value of a polynomial that has no ε."""
    degrees = map(int, polynomial.degrees()[1:])
    x, y, q = (
        [value.numerator**n * value.denominator ** (degree - n) for n in range(degree + 1)]
        for value, degree in zip((at.x, at.y, at.q), degrees, strict=True)
    )
    rows = [in_plane(0) for _ in q]
    for (_, i, j, k), coefficient in polynomial.terms():
        rows[k] += x[i] * y[j] * coefficient
    return Quotient(dot(rows, q), in_plane(x[0] * y[0] * q[0])).reduced()
