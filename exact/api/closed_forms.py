"""The reputation dynamics in sympy. Each argument is a number or a sympy expression."""

from typing import TypeAlias, Unpack

import sympy
from sympy.polys.matrices import DomainMatrix

from exact.algebra.numbers.rationals import RationalLike, rational
from exact.algebra.polynomials import X, horner
from exact.algebra.quotient import Quotient
from exact.algebra.symbolic import to_rational
from exact.model import notation
from exact.model.ladder.donation import Dynamics, LadderDonation
from exact.model.ladder.options import Options, Parameters

Expression: TypeAlias = sympy.Expr | RationalLike


def transition_matrix(
    phi: Expression,
    *,
    alpha: Expression | None = None,
    beta_down: Expression | None = None,
    beta_up: Expression | None = None,
    levels: int | None = None,
) -> sympy.Matrix:
    """Row i holds the chances of going from reputation i to each, best first, in one round.

    >>> exact.transition_matrix("1/3").tolist()
    [[1/3, 2/3, 0], [1/3, 0, 2/3], [0, 1/3, 2/3]]
    """
    chances = {"alpha": alpha, "beta_down": beta_down, "beta_up": beta_up}
    # A symbol is checked as if it were some valid chance.
    samples = {
        name: "1/2" if isinstance(chance, sympy.Expr) and chance.free_symbols else chance
        for name, chance in chances.items()
    }
    checked = Parameters.of(levels=levels, **samples)
    dynamics = Dynamics(checked.levels, *(_expression(c or 0) for c in chances.values()))
    return sympy.Matrix(dynamics.transition_matrix(_expression(phi)))


def stationary_distribution(matrix: sympy.Matrix) -> list[sympy.Expr]:
    """The p with p · matrix = p whose entries sum to 1. `ValueError` if there are several.

    >>> exact.stationary_distribution(exact.transition_matrix("1/3"))
    [1/7, 2/7, 4/7]
    """
    balance = DomainMatrix.from_Matrix(matrix.T - sympy.eye(matrix.rows)).to_field()
    solutions = balance.nullspace().to_Matrix()
    if solutions.rows != 1:
        raise ValueError("the matrix has no single stationary distribution")
    return [sympy.factor(weight / sum(solutions)) for weight in solutions]


def assessment_map(rule: str, norm: str, x: Expression, **options: Unpack[Options]) -> sympy.Expr:
    """The paper's f(x): the chance of + among reputations that were made by the chance x.

    >>> exact.assessment_map("gDisc", "image-scoring", "1/2", eps="1/10")
    29/50
    """
    parameters = Parameters.of(**options)
    game = LadderDonation.at(notation.parse_norm(norm, parameters.levels), parameters)
    f = game.f(notation.parse_rule(rule, parameters.levels), Quotient(X))
    argument = _expression(x)
    top, bottom = (
        sympy.expand(horner(list(map(to_rational, part.coeffs())), argument))
        for part in (f.numerator, f.denominator)
    )
    return top / bottom


def _expression(value: Expression) -> sympy.Expr:
    return value if isinstance(value, sympy.Expr) else sympy.Rational(rational(value))
