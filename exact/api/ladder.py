"""The questions that only the ladder has: its census, mirror images, and closed forms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, TypeAlias, TypeVar, Unpack

from exact.algebra.numbers.rationals import RationalLike, rational
from exact.algebra.polynomials import X, horner
from exact.algebra.quotient import Quotient
from exact.analysis.equilibria import stable_among
from exact.analysis.ladder.mirrors import compare_with_mirror
from exact.analysis.mixtures.results import Branch, Degeneracy, Mixtures
from exact.api.results import Equilibrium, result_of
from exact.display import Results, Row
from exact.errors import InputError
from exact.model import notation
from exact.model.ladder import problem as ladder
from exact.model.ladder.donation import Dynamics, LadderDonation
from exact.model.ladder.options import Mutants, Options, Parameters, check_mutants
from exact.parallel import Progress, run_tasks

if TYPE_CHECKING:
    import sympy


MAX_CENSUS_LEVELS = 6
# The paper's census is then one task, which ends before a second process could start.
_NORMS_PER_TASK = 64


def census(
    *,
    mutants: Mutants = "paper",
    jobs: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[Options],
) -> Results[Equilibrium]:
    """Return every equilibrium, over all rules and norms, that is strict Nash for some b/c > 1.

    `mutants` is as in `solve`. `jobs` is the number of processes, and `progress` is called with
    the number of tasks done and their total.

    >>> found = exact.census(levels=2, eps="1/100")
    >>> [(each.rule, each.norm) for each in found if each.cooperation > 0.9]
    [('CD', '+-,++'), ('CD', '+-,-+'), ('DC', '+-,-+'), ('DC', '--,-+')]
    """
    parameters = Parameters.of(**options)
    check_census_levels(parameters.levels)
    norms = notation.all_norms(parameters.levels)
    tasks = [norms[at : at + _NORMS_PER_TASK] for at in range(0, len(norms), _NORMS_PER_TASK)]
    search = partial(_stable_on_the_ladder, parameters, check_mutants(mutants))
    found = chain.from_iterable(run_tasks(search, tasks, jobs, progress))
    return Results(sorted(found, key=lambda equilibrium: equilibrium.rule))


def census_entries(
    parameters: Parameters, equilibria: Sequence[Equilibrium], mixtures: Mixtures
) -> Row:
    """Return what JSON has of a census."""
    return {
        "parameters": vars(parameters),
        "homogeneous": equilibria,
        "mixed": mixtures.branches,
        "degeneracies": mixtures.degeneracies,
    }


def check_census_levels(levels: int) -> None:
    if levels > MAX_CENSUS_LEVELS:
        raise InputError(
            f"levels {levels} is too many for a census, which allows up to {MAX_CENSUS_LEVELS}; "
            f"`exact solve` takes up to {notation.MAX_LEVELS}"
        )


def _stable_on_the_ladder(
    values: Parameters, mutants: Mutants, norms: list[str]
) -> list[Equilibrium]:
    return list(map(result_of, stable_among(ladder.cases(norms, values, mutants))))


# Leaving out the populations that differ from another by swapping G with B and + with −.


_Population = TypeVar("_Population", Equilibrium, Branch, Degeneracy)


def without_mirror_images(populations: Iterable[_Population]) -> Results[_Population]:
    """Return one of each pair of mirror images, if the dynamics is symmetric; otherwise all.

    The one kept is the paper's: its rules are kinder to the good, or else its norm is kinder to
    cooperation. The other is dropped even if the kept one is not among `populations`.

    >>> found = exact.census()
    >>> len(found), len(exact.without_mirror_images(found))
    (108, 54)
    """
    return Results(
        population
        for population in populations
        if not getattr(population.parameters, "is_symmetric", False) or _is_kept(population)
    )


def _is_kept(population: Equilibrium | Branch | Degeneracy) -> bool:
    rules = [population.rule] if isinstance(population, Equilibrium) else population.rules
    order = compare_with_mirror(rules, population.norm)
    if order == 0 and isinstance(population, Equilibrium):
        return population.phi >= Fraction(1, 2)
    return order <= 0


# The reputation dynamics in sympy. Each argument is a number or a sympy expression.


Expression: TypeAlias = "sympy.Expr | RationalLike"


def transition_matrix(
    phi: Expression,
    *,
    alpha: Expression | None = None,
    beta_down: Expression | None = None,
    beta_up: Expression | None = None,
    levels: int | None = None,
) -> sympy.Matrix:
    """Return the chances of going in one round from each reputation (row) to each, best first.

    >>> exact.transition_matrix("1/3").tolist()
    [[1/3, 2/3, 0], [1/3, 0, 2/3], [0, 1/3, 2/3]]
    """
    import sympy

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
    """Return the p with p · matrix = p that sums to 1. Raise `ValueError` if there are several.

    >>> exact.stationary_distribution(exact.transition_matrix("1/3"))
    [1/7, 2/7, 4/7]
    """
    import sympy
    from sympy.polys.matrices import DomainMatrix

    balance = DomainMatrix.from_Matrix(matrix.T - sympy.eye(matrix.rows)).to_field()
    solutions = balance.nullspace().to_Matrix()
    if solutions.rows != 1:
        raise ValueError("the matrix has no single stationary distribution")
    return [sympy.factor(weight / sum(solutions)) for weight in solutions]


def assessment_map(rule: str, norm: str, x: Expression, **options: Unpack[Options]) -> sympy.Expr:
    """Return the paper's f(x): the chance of + among reputations that were made by the chance x.

    >>> exact.assessment_map("gDisc", "image-scoring", "1/2", eps="1/10")
    29/50
    """
    import sympy

    from exact.algebra.symbolic import to_rational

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
    import sympy

    return value if isinstance(value, sympy.Expr) else sympy.Rational(rational(value))
