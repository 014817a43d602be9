import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from exact.numeric import (
    Setting,
    advantage,
    cooperation,
    distribution,
    equilibria,
    f,
    iterate,
    stable_range,
)

PAPER = Setting()
SCORING = "+-,+-,+-"
SCORING_STANDING = "+-,+-,++"
RULES = ["".join(letters) for letters in product("CD", repeat=3)]
NORMS = [",".join(pairs) for pairs in product(["++", "+-", "-+", "--"], repeat=3)]


def only_range(rule, norm, setting=PAPER, with_self=False):
    (phi,) = equilibria(rule, norm, setting)
    return stable_range(rule, norm, phi, setting, with_self)


def rational_f(x, rule, norm, setting):
    """The gradual ladder's f without rounding."""
    ei, ea = Fraction(setting.ei), Fraction(setting.ea)
    plus = {"+": 1 - ea, "-": ea}
    weights = [((1 - x) / x) ** level for level in range(len(rule))]
    chances = [
        (1 - ei) * plus[c] + ei * plus[d] if letter == "C" else plus[d]
        for letter, (c, d) in zip(rule, norm.split(","), strict=True)
    ]
    return np.dot(weights, chances) / sum(weights)


def test_gdisc_under_scoring_standing():
    (phi,) = equilibria("CCD", SCORING_STANDING, PAPER)
    assert cooperation("CCD", phi, PAPER) == pytest.approx(0.97843764417, abs=1e-11)
    assert only_range("CCD", SCORING_STANDING) == pytest.approx((8.4804045318, math.inf), abs=1e-10)


def test_gdisc_repels_self_only_at_a_high_ratio():
    found = only_range("CCD", SCORING_STANDING, with_self=True)
    assert found == pytest.approx((26.07114, math.inf), abs=1e-5)


def test_gdisc_under_image_scoring():
    assert only_range("CCD", SCORING) == pytest.approx((8.2301827586, 12.530999536), abs=1e-9)


def test_three_equilibria():
    roots = equilibria("CCD", SCORING, Setting(ei=0.1, ea=0.001))
    assert roots == pytest.approx([0.0108645292458, 0.103852425873, 0.886283044882], abs=1e-12)


def test_iteration_reaches_the_outer_equilibria():
    setting = Setting(ei=0.1, ea=0.001)
    low, _, high = equilibria("CCD", SCORING, setting)
    assert iterate("CCD", SCORING, setting, 0, 300) == pytest.approx(low)
    assert iterate("CCD", SCORING, setting, 1, 300) == pytest.approx(high)


def test_iteration_can_cycle():
    cycle = sorted(iterate("CCC", "-+,++,++", PAPER, 0, steps) for steps in (100, 101))
    assert cycle == pytest.approx([0.06219, 0.97614], abs=1e-5)


@pytest.mark.parametrize("setting", [Setting(1e-12, 1e-12), Setting(0, 1e-12), Setting(0.3, 0.9)])
def test_roots_keep_their_relative_accuracy(setting):
    for rule, norm in product(["CCD", "CDC"], NORMS):
        roots = equilibria(rule, norm, setting)
        assert len(roots) in (1, 3)
        for root in roots:
            below, above = (Fraction(root * (1 + nudge)) for nudge in (-1e-14, 1e-14))
            residuals = [rational_f(x, rule, norm, setting) - x for x in (below, above)]
            assert min(residuals) < 0 < max(residuals), (rule, norm)


@pytest.mark.parametrize(("down", "up"), [(1, 0), (0, 1), (1, 1), (0.3, 0.6)])
def test_saltatory_equilibria_are_fixed_points(down, up):
    setting = Setting(beta_down=down, beta_up=up)
    for norm in NORMS:
        (phi,) = equilibria("CCD", norm, setting)
        assert f(phi, "CCD", norm, setting) == pytest.approx(phi, rel=1e-13)


@pytest.mark.parametrize(
    ("rule", "norm", "setting"),
    [
        ("CDC", "+-,-+,--", Setting(0.1, 0.05, beta_down=0.3, beta_up=0.6)),
        ("CCDCD", "+-,+-,-+,++,+-", Setting(0.1, 0.7)),
    ],
)
def test_advantage_is_the_plain_difference_of_payoffs(rule, norm, setting):
    (phi,) = equilibria(rule, norm, setting)
    resident = cooperation(rule, phi, setting)
    for mutant in map("".join, product("CD", repeat=len(rule))):
        received = cooperation(rule, f(phi, mutant, norm, setting), setting)
        expected = resident - received, resident - cooperation(mutant, phi, setting)
        assert advantage(rule, norm, phi, mutant, setting) == pytest.approx(expected, abs=1e-14)


def test_a_deviation_too_rare_to_move_phi_still_has_a_price():
    rule, mutant, norm = "C" + "D" * 11, "C" + "D" * 10 + "C", "+-" + ",-+" * 11
    (phi,) = equilibria(rule, norm, Setting(0.001, 0.001))
    benefit, cost = advantage(rule, norm, phi, mutant, Setting(0.001, 0.001))
    worst_share = distribution(phi, PAPER, 12)[-1]
    assert worst_share < 1e-25
    assert cost / worst_share == pytest.approx(-1, abs=0.01)
    assert benefit / worst_share == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("mutant", ["DDD", "CDC", "Self"])
def test_a_norm_blind_to_actions_gives_exactly_no_benefit(mutant):
    (phi,) = equilibria("CCD", "++,--,++", PAPER)
    assert advantage("CCD", "++,--,++", phi, mutant, PAPER)[0] == 0


@pytest.mark.parametrize("eps", [0.001, 0.02, 0.1, 0.3])
def test_binary_scoring_ties_at_one_ratio_and_so_is_never_strict(eps):
    assert only_range("CD", "+-,+-", Setting(eps, eps)) is None


def test_number_of_stable_pairs():
    stable = [rule for rule, norm in product(RULES, NORMS) if only_range(rule, norm)]
    assert (len(stable), stable.count("DDD")) == (108, 64)
