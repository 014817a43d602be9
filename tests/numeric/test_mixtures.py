import math

import numpy as np
import pytest

from exact.numeric import Setting, advantage, distribution, equilibria, grid_scan, mixed_point

PAPER = Setting()
SCORING = "+-,+-,+-"
SCORING_STANDING = "+-,+-,++"
DISCRIMINATORS = ("CCD", "CDD")


def payoff_gap(point, ratio):
    """gDisc's payoff minus rDisc's, straight from the reputations."""
    first, second = (np.array(distribution(phi, PAPER)) for phi in (point.phi1, point.phi2))
    neutral = point.q * first[1] + (1 - point.q) * second[1]
    return (1 - PAPER.ei) * (ratio * (first - second) @ [1, point.q, 0] - neutral)


@pytest.mark.parametrize(
    ("start", "phi1", "attracting"),
    [((0.05, 0.03), 0.0611339, True), ((0.7, 0.4), 0.6995119, False), ((1, 1), 0.9494157, True)],
)
def test_equal_mix_under_image_scoring_has_three_equilibria(start, phi1, attracting):
    point = mixed_point(DISCRIMINATORS, SCORING, PAPER, 0.5, start)
    assert point.phi1 == pytest.approx(phi1, abs=1e-7)
    assert point.attracting is attracting


def test_ratio_and_drift_match_the_payoffs():
    before, point, after = (
        mixed_point(DISCRIMINATORS, SCORING_STANDING, PAPER, 0.6 + shift, (1, 1))
        for shift in (-1e-5, 0, 1e-5)
    )
    slope = (payoff_gap(after, point.ratio) - payoff_gap(before, point.ratio)) / 2e-5
    assert payoff_gap(point, point.ratio) == pytest.approx(0, abs=1e-14)
    assert point.drift == pytest.approx(slope, rel=1e-6)
    assert point.stable


def test_a_mixture_of_one_rule_is_the_homogeneous_population():
    point = mixed_point(DISCRIMINATORS, SCORING_STANDING, PAPER, 1, (1, 1))
    (phi,) = equilibria("CCD", SCORING_STANDING, PAPER)
    assert point.ratio == pytest.approx(8.4804045318, abs=1e-10)
    assert point.cooperation == pytest.approx(0.97843764417, abs=1e-11)
    assert len(point.margins) == 6
    for mutant, margin in {**point.margins, "Self": point.self_margin}.items():
        benefit, cost = advantage("CCD", SCORING_STANDING, phi, mutant, PAPER)
        assert margin == pytest.approx(point.ratio * benefit - cost)


def test_only_cdc_invades_the_discriminators_under_image_scoring():
    point = mixed_point(DISCRIMINATORS, SCORING, PAPER, 0.8, (1, 1))
    assert [rule for rule, margin in point.margins.items() if margin <= 0] == ["CDC"]
    assert not point.stable


def test_rules_that_receive_the_same_help_have_no_ratio():
    point = mixed_point(DISCRIMINATORS, "+-,++,+-", PAPER, 0.5, (1, 1))
    assert math.isnan(point.ratio)
    assert not point.stable


def test_grid_scan_finds_each_attracting_equilibrium_once():
    points = grid_scan(DISCRIMINATORS, SCORING, PAPER)
    assert len({point.q for point in points}) == 99
    equal_mix = [point.phi1 for point in points if point.q == 0.5]
    assert equal_mix == pytest.approx([0.0611339, 0.9494157], abs=1e-7)


def test_grid_scan_drops_orbits_that_cycle():
    assert grid_scan(("CCC", "CCD"), "-+,++,++", PAPER, starts=[(0, 0)]) == []
