import math
from itertools import product

import pytest

from exact import numeric
from exact.numeric.third_order import Model, cooperation, equilibrium, stable_range

L1_ACTION = {"GG": "C", "GB": "D", "BG": "C", "BB": "C"}
L1_ASSESSMENT = dict(zip(map("".join, product("GB", "GB", "CD")), "GBGGGBGB", strict=True))


def ladder_model(rule, norm, setting):
    """The gradual ladder as a model file, with its assessment error written into the table."""
    names = "GNB"
    action = {x + y: letter for x in names for y, letter in zip(names, rule, strict=True)}
    assessment = {}
    for (level, x), (y, pair) in product(
        enumerate(names), zip(names, norm.split(","), strict=True)
    ):
        for deed, sign in zip("CD", pair, strict=True):
            up, down = names[max(level - 1, 0)], names[min(level + 1, 2)]
            meant, mistaken = (up, down) if sign == "+" else (down, up)
            assessment[x + y + deed] = {meant: 1 - setting.ea, mistaken: setting.ea}
    return Model(names, action, assessment, ei=setting.ei, ea=0)


@pytest.mark.parametrize(
    ("errors", "good", "helping", "lower"),
    [
        ((0.1, 0.01, 0), 0.9007603332210242, 0.8195479602150837, 1.136285107040045),
        ((0.02, 0.03, 0.05), 0.9529409231299537, 0.9360523702488984, 1.1487121837284597),
    ],
)
def test_first_of_the_leading_eight(errors, good, helping, lower):
    model = Model("GB", L1_ACTION, L1_ASSESSMENT, *errors)
    shares = equilibrium(model)
    assert shares == pytest.approx((good, 1 - good), rel=1e-12)
    assert cooperation(model, shares) == pytest.approx(helping, rel=1e-12)
    assert stable_range(model, shares) == pytest.approx((lower, math.inf), rel=1e-12)


def test_three_reputations_with_a_small_margin():
    action = {x + y: "D" if y == "B" else "C" for x, y in product("GNB", repeat=2)}
    keys = map("".join, product("BNG", "BNG", "CD"))
    assessment = dict(zip(keys, "GGGBNBGNGBGBNGGBNB", strict=True))
    model = Model("GNB", action, assessment, ei=0.001, ea=0.001)
    shares = equilibrium(model)
    assert shares == pytest.approx((0.6168984883695837, 0.3816045063901487, 0.0014970052402676))
    assert stable_range(model, shares) == pytest.approx((1.0025047581382083, math.inf), rel=1e-11)


def test_the_start_selects_among_the_ladders_equilibria():
    setting = numeric.Setting(ei=0.1, ea=0.001)
    model = ladder_model("CCD", "+-,+-,+-", setting)
    low, middle, high = numeric.equilibria("CCD", "+-,+-,+-", setting)
    for start, end in [(0, low), (middle - 0.001, low), (middle + 0.001, high), (1, high)]:
        shares = equilibrium(model, numeric.distribution(start, setting))
        assert shares == pytest.approx(numeric.distribution(end, setting), rel=1e-10)


@pytest.mark.parametrize("eps", [1e-12, 0.02])
def test_slow_approach_to_equilibrium(eps):
    setting = numeric.Setting(eps, eps)
    (phi,) = numeric.equilibria("CDD", "+-,--,++", setting)
    shares = equilibrium(ladder_model("CDD", "+-,--,++", setting))
    assert shares == pytest.approx(numeric.distribution(phi, setting), rel=1e-6, abs=0)


def test_image_scoring_is_never_strict():
    action = {x + y: "C" if y == "G" else "D" for x, y in product("GB", repeat=2)}
    assessment = {key: "G" if key.endswith("C") else "B" for key in L1_ASSESSMENT}
    model = Model("GB", action, assessment)
    assert stable_range(model, equilibrium(model)) is None
