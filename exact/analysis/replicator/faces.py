"""The rest points of any game, by solving the problem of each face of its simplex in turn."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import cast

from exact.algebra.ranges import sign_at
from exact.algebra.systems.hurwitz import determinant
from exact.analysis import equilibria
from exact.analysis.replicator.results import RestPoint, RestPoints, RestSet
from exact.errors import InputError, UndecidedError
from exact.model.game import COOPERATION, Game
from exact.model.parameters import RATIO
from exact.model.populations import Face
from exact.parallel import Progress


def face_by_face(game: Game, ratio: Fraction | None, progress: Progress | None) -> RestPoints:
    """Return every rest point of a game at one b/c, which is None if the game has none."""
    rules = game.chosen(None)
    faces = [face for size in range(len(rules)) for face in combinations(rules, size + 1)]
    points: list[RestPoint] = []
    others: list[RestSet] = []
    for done, face in enumerate(faces, 1):
        problem = Face.of(game, face).with_values({} if ratio is None else {RATIO: ratio})
        kernel = problem.bound()
        try:
            found = equilibria.equilibria_of(problem, kernel)
            points += [_described(problem, site) for site in found.points]
            others += [_continuum(problem, each) for each in found.continua]
        except (InputError, UndecidedError) as too_large:
            others.append(RestSet(face, "undecided", str(too_large)))
        if progress:
            progress(done, len(faces))
    # Only without reputations is the flow known to stay in a convex set, as the check needs.
    has_reputations = bool(game.equations(rules, ())._unknowns)
    sums = {} if has_reputations else dict(_index_sums(faces, points, others))
    others += [wrong_sum(face, found) for face, found in sums.items() if found != 1]
    checked = list(sums.values()).count(1)
    return RestPoints(rules, ratio, tuple(points), tuple(others), len(faces), checked)


def stated_with(game: Game, ratio: Fraction | None) -> dict[str, Fraction]:
    """Return the `parameters` of a rest point."""
    values = cast(dict[str, Fraction], game.stated)
    return values if ratio is None else {**values, "ratio": ratio}


def wrong_sum(rules: tuple[str, ...], found: int) -> RestSet:
    reason = f"the indices of its rest points add up to {found}, and not to 1"
    return RestSet(rules, "undecided", reason)


def _described(problem: Face, site: equilibria.SolvedSite) -> RestPoint:
    shares = {rule: site.value(share) for rule, share in problem.shares.items()}
    names = [each.name for each in problem.quantities]
    unknowns = zip(names, site.coordinates, strict=False)
    turned = [[-entry for entry in row] for row in site.jacobian]
    return RestPoint(
        shares=cast(dict, shares),  # type: ignore[type-arg]
        cooperation=site.value(COOPERATION.name) if COOPERATION.name in names else None,
        attracting=site.attracting,
        restoring=site.restoring,
        invaders=site.invaders,
        ties=tuple(rule for rule, lead in site.leads.items() if lead == 0),
        reputations={name: x for name, x in unknowns if name not in problem.shares.values()},
        payoff=site.value(problem.payoff),  # type: ignore[arg-type]
        parameters=stated_with(problem.game, cast(Fraction | None, problem.values.get(RATIO))),
        index=sign_at(site.point, determinant(turned)),
    )


def _continuum(problem: Face, continuum: equilibria.SiteContinuum) -> RestSet:
    import sympy

    equations = [sympy.Eq(each, 0, evaluate=False) for each in continuum.equations(problem)]
    if problem.free_shares:
        whole = sympy.Add(*map(sympy.Symbol, problem.shares.values()))
        equations.append(sympy.Eq(whole, 1))
    shape = "a line" if continuum.dimension == 1 else f"a set of dimension {continuum.dimension}"
    text = ", ".join(f"{each.lhs} = {each.rhs}" for each in equations).replace("**", "^")
    leads = [-contest.offset for contest in map(continuum.state.contest, problem.mutants)]
    sample = next(continuum.samples(problem, leads), None) or next(continuum.samples(problem))
    return RestSet(
        problem.present,
        "continuum",
        f"{shape} of rest points" + (f", with {text}" if text else ""),
        continuum.dimension,
        tuple(equations),
        _described(problem, sample),
    )


def _index_sums(
    faces: Sequence[tuple[str, ...]], points: Sequence[RestPoint], others: Sequence[RestSet]
) -> Iterator[tuple[tuple[str, ...], int]]:
    """Yield each face on which the sum must be 1, with its sum. See `index_sum`."""
    for face in faces:
        rules = set(face)
        uninvaded = [
            point
            for point in points
            if point.shares.keys() <= rules and not rules & (set(point.invaders) - set(point.ties))
        ]
        is_regular = all(point.index and not rules & set(point.ties) for point in uninvaded)
        if is_regular and not any(set(other.rules) <= rules for other in others):
            yield face, sum(point.index for point in uninvaded)
