"""The exact sign of a rational function of one variable on an interval."""

from fractions import Fraction
from functools import cache
from itertools import pairwise

import sympy

from exact import Algebraic

x = sympy.Symbol("x")
_FUNCTIONS = sympy.QQ.frac_field(x)


def zeros(function: sympy.Expr, lower: Fraction | int, upper: Fraction | int) -> list[Algebraic]:
    """The zeros strictly between the bounds, of a function that is not always zero."""
    return [root for root in Algebraic.roots(_numerator(function)) if lower < root < upper]


def signs(function: sympy.Expr, lower: Fraction | int, upper: Fraction | int) -> set[int]:
    """Every sign that a function without poles takes strictly between the bounds."""
    if not _numerator(function):
        return {0}
    roots = zeros(function, lower, upper)
    cells = pairwise([Algebraic(lower), *roots, Algebraic(upper)])
    found = {
        int(sympy.sign(function.xreplace({x: sympy.Rational(between(*cell))}))) for cell in cells
    }
    return found | {0} if roots else found


def between(low: Algebraic, high: Algebraic) -> Fraction:
    """A rational strictly between two numbers, the first of which is the smaller."""
    places = 2
    while (above := low.bounds(places)[1]) >= (below := high.bounds(places)[0]):
        places *= 2
    return (above + below) / 2


@cache
def _numerator(function: sympy.Expr) -> tuple[str, ...]:
    """Its coefficients, constant term first."""
    return tuple(map(str, reversed(_FUNCTIONS.from_sympy(function).numer.to_dense())))
