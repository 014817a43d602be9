"""`solve`: every equilibrium of one population."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Unpack

from exact.algebra.numbers.rationals import RationalLike
from exact.analysis.equilibria import SolvedSites, equilibria_of
from exact.api.results import Continuum, Equilibria, Equilibrium, result_of
from exact.files import PathLike
from exact.model.choice import PopulationChoice, choose
from exact.model.problem import Problem

if TYPE_CHECKING:
    from exact.model.files import AnyModel


def solve(
    rule: str | None = None, norm: str | None = None, **options: Unpack[PopulationChoice]
) -> Equilibria[Equilibrium]:
    """Return every equilibrium of a population that follows `rule` under `norm`, or of a `model`.

    They come by rising first unknown, which is Φ on the ladder. Of a game, `rules` asks for the
    rest points with just those strategies, and `fixed_shares` for the reputations alone.

    The paper's mutants look at the recipient alone. `mutants="all"` admits every rule that
    looks at the donor's own reputation as well. See docs/theory/model.md, definitions 5 to 7.
    With `observation="shared"` it takes the other 15 norms (docs/how-to/observers.md).

    >>> exact.solve(model="L3", eps="1/100")
    Equilibrium: 1 row at ei = 1/100, ea = 1/100, ep = 0
    rule   norm      p_G       p_B        cooperation  attracting  stable
    CD/CD  GBGGGBGG  0.980392  0.0196078  0.970588     yes         b/c > 1.03072
    >>> exact.solve("gDisc", "image-scoring")[0].stable
    (<Range 8.23018275857 < b/c < 12.5309995355>,)
    """
    problem = choose(rule, norm, options, shared=True)
    return results_of(problem, equilibria_of(problem))


def solve_model(
    model: "AnyModel | PathLike",
    *,
    eps: RationalLike | None = None,
    ei: RationalLike | None = None,
    ea: RationalLike | None = None,
    ep: RationalLike | None = None,
    er: RationalLike | None = None,
    set: Mapping[str, RationalLike] | None = None,
) -> Equilibria[Equilibrium]:
    """Return `solve(model=model, ...)`, for a file, a built-in name, a `Model` or `Equations`.

    Third-order mutants are all other action tables (docs/theory/model.md, definition 10).

    >>> exact.solve_model("L3", ei=0, ea="1/10")[0].stable[0].lower
    Algebraic('5/4')
    """
    return solve(model=model, eps=eps, ei=ei, ea=ea, ep=ep, er=er, set=set)


def results_of(problem: Problem, found: SolvedSites) -> Equilibria[Equilibrium]:
    return Equilibria(map(result_of, found.points), continua_of(problem, found))


def continua_of(problem: Problem, found: SolvedSites) -> list[Continuum]:
    return [Continuum(each.dimension, each.equations(problem)) for each in found.continua]
