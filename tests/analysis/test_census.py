from itertools import product

import pytest

import exact
from exact import numeric
from exact.model import notation
from exact.model.ladder.problem import Ladder
from exact.model.notation import all_norms, all_rules, mirror_norm, mirror_rule


def pairs(equilibria):
    return [(equilibrium.rule, equilibrium.norm) for equilibrium in equilibria]


def every_pair(levels):
    return product(all_rules(levels), all_norms(levels))


def test_the_papers_counts():
    found = exact.census()
    others = [equilibrium for equilibrium in found if equilibrium.rule != "DDD"]
    assert (len(found), len(others), len(exact.without_mirror_images(others))) == (108, 44, 22)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"ei": 0},
        {"ei": "1/10", "ea": "1/1000"},
        {"ea": "9/10", "levels": 2},
        {"beta_down": 1},
        {"mutants": "all"},
    ],
    ids=str,
)
def test_the_census_is_solve_for_every_pair(options):
    solved = (exact.solve(*pair, **options) for pair in every_pair(options.get("levels", 3)))
    assert exact.census(**options) == [e for equilibria in solved for e in equilibria if e.stable]


@pytest.mark.parametrize(
    "options", [{"ei": 0.0, "ea": 0.02}, {"ei": 0.02, "ea": 0.02, "beta_up": 1.0}], ids=str
)
def test_the_float_implementation_finds_the_same_pairs(options):
    setting = numeric.Setting(**options)
    assert pairs(exact.census(**options)) == [
        pair
        for pair in every_pair(3)
        for phi in numeric.equilibria(*pair, setting)
        if numeric.stable_range(*pair, phi, setting)
    ]


def test_nothing_is_strict_without_a_middle_reputation():
    assert exact.census(beta_down=1, beta_up=1) == []


def test_two_processes_give_the_same_census_and_report_progress():
    steps = []
    found = exact.census(levels=4, jobs=2, progress=lambda *step: steps.append(step))
    alone = exact.census(levels=4, jobs=1)
    assert pairs(found) == pairs(alone)
    assert found[::20] == alone[::20]
    assert steps == [(done, 4) for done in range(5)]


@pytest.mark.parametrize("options", [{}, {"levels": 2}, {"levels": 4}, {"ei": 0.1, "ea": 0.001}])
def test_folding_keeps_one_of_each_pair_of_mirror_images(options):
    found = exact.census(**options)
    kept = exact.without_mirror_images(found)
    originals = {(e.rule, e.norm, e.phi) for e in kept}
    images = {(mirror_rule(rule), mirror_norm(norm), 1 - phi) for rule, norm, phi in originals}
    assert originals | images == {(e.rule, e.norm, e.phi) for e in found}
    assert all(2 * phi == 1 for _, _, phi in originals & images)


def test_folding_keeps_the_papers_names_and_spares_asymmetric_dynamics():
    assert ("CCD", "+-,+-,++") in pairs(exact.without_mirror_images(exact.census()))
    found = exact.census(beta_down="1/2")
    assert exact.without_mirror_images(found) == found


@pytest.mark.parametrize(
    ("options", "message"),
    [({"levels": 7}, "up to 6"), ({"mutants": "Self"}, "paper or all"), ({"jobs": 0}, "jobs")],
)
def test_refusals(options, message):
    with pytest.raises(exact.InputError, match=message):
        exact.census(**options)


@pytest.mark.parametrize(
    "options",
    [{}, {"beta_down": 1, "beta_up": 1}, {"ei": 0, "ea": "1/4"}, {"eps": "1e-30"}],
    ids=str,
)
def test_no_hint_or_ball_changes_a_result(options, monkeypatch):
    """Against every mutant of every pair, decided on polynomials alone."""

    def summary(found):
        ranges = [*found.stable, *found.stable_with_self]
        return found, [(set(each.lower_mutants), set(each.upper_mutants)) for each in ranges]

    quick = [summary(found) for found in exact.census(**options)]
    monkeypatch.setattr(Ladder, "screening", None)
    pairs = product(notation.all_rules(3), notation.all_norms(3))
    plain = [found for pair in pairs for found in exact.solve(*pair, **options) if found.stable]
    assert quick == list(map(summary, plain))
