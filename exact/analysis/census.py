"""Every stable population of one rule."""

from itertools import tee
from typing import Unpack

from flint import fmpq

from exact.algebra.polynomials import X
from exact.algebra.ranges import solve_inequalities
from exact.algebra.rationals import to_flint
from exact.algebra.roots import UNIT_INTERVAL, Root, real_roots
from exact.analysis.homogeneous import Resident, describe
from exact.analysis.results import Equilibrium
from exact.errors import InputError
from exact.model import notation
from exact.model.parameters import Options, Parameters
from exact.model.second_order import SecondOrderGame, dynamics_of

MAX_CENSUS_LEVELS = 6


def census(**options: Unpack[Options]) -> list[Equilibrium]:
    """Every equilibrium, over all rules and norms, that is strict Nash for some b/c > 1."""
    parameters = Parameters.of(**options)
    check_census_levels(parameters.levels)
    errors = to_flint(parameters.ei), to_flint(parameters.ea)
    dynamics = dynamics_of(parameters)
    # The equation depends on the rule and norm only through w, which many pairs share.
    roots_by_w: dict[tuple[fmpq, ...], list[Root]] = {}
    found = []
    for norm in notation.all_norms(parameters.levels):
        game = SecondOrderGame(norm, *errors, dynamics)
        for rule in notation.all_rules(parameters.levels):
            resident = Resident(game, rule, X)
            w = tuple(game.w(rule))
            if w not in roots_by_w:
                roots_by_w[w] = real_roots(resident.fixed_point, UNIT_INTERVAL)
            for root in roots_by_w[w]:
                # Most pairs fall to an early mutant, so the later ones are never computed.
                tested, kept = tee(resident.inequalities())
                if solve_inequalities(tested, root):
                    found.append(describe(resident, parameters, root, list(kept)))
    return sorted(found, key=lambda equilibrium: equilibrium.rule)


def check_census_levels(levels: int) -> None:
    if levels > MAX_CENSUS_LEVELS:
        raise InputError(
            f"levels {levels} is too many for a census, which allows up to {MAX_CENSUS_LEVELS}; "
            "`exact solve` takes up to 12"
        )
