"""Each region is set against `solve`, inside it and just beside its ends."""

from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import exact
from exact.testing import norms, rules

NEAR = Fraction(1, 10**20)
paths = st.fixed_dictionaries(
    {"ei_per_ea": st.sampled_from([1, 0, 10])}, optional={"beta_down": st.just("1/2")}
)


def samples(region):
    lower, upper = (Fraction(end.decimal(40)) for end in (region.lower, region.upper))
    if region.lower == region.upper:
        return [region.lower.as_fraction()] if region.lower.degree == 1 else []
    return [lower + NEAR, (lower + upper) / 2, upper - NEAR]


def shapes_at(region, eps):
    return tuple(
        exact.Shape(one.attracting, True, one.stable[0].lower_mutants, one.stable[0].upper_mutants)
        if one.stable
        else exact.Shape(one.attracting, False)
        for one in exact.solve(region.rule, region.norm, **region.path.at(eps).options())
    )


def assert_agrees_with_solve(rule, norm, **path):
    regions = exact.regions(rule, norm, **path)
    assert regions[0].lower == 0
    assert regions[-1].upper == Fraction(1, max(2, path.get("ei_per_ea", 1)))
    for left, right in pairwise(regions):
        assert left.upper == right.lower
        assert left.includes_upper != right.includes_lower
        assert left.equilibria != right.equilibria
    for region in regions:
        for eps in samples(region):
            assert eps in region
            assert shapes_at(region, eps) == region.equilibria


@given(rules(), norms(), paths)
@example("CCD", "+-,+-,+-", {"ei_per_ea": 10})
def test_regions_tile_the_line_and_agree_with_solve(rule, norm, path):
    assert_agrees_with_solve(rule, norm, **path)


def test_the_regions_of_every_stable_pair():
    for one in exact.without_mirror_images(exact.census()):
        if one.rule != "DDD":
            assert_agrees_with_solve(one.rule, one.norm)


def test_a_cut_is_exact_and_can_be_a_region_of_its_own():
    regions = exact.regions("gDisc", "image-scoring")
    assert [one.text() for one in regions] == ["0 < eps < 0.25", "eps = 0.25", "0.25 < eps < 0.5"]
    assert ["1/4" in one for one in regions] == [False, True, False]


def test_three_equilibria_appear_and_vanish_in_folds():
    regions = exact.regions("gDisc", "image-scoring", ei_per_ea=100, stability=False)
    assert [len(region.equilibria) for region in regions] == [1, 2, 3, 2, 1]
    assert "1/1000" in regions[2]


def test_too_many_levels_are_refused_unless_only_equilibria_are_counted():
    with pytest.raises(exact.InputError, match="levels 5"):
        exact.regions("gDisc", "image-scoring", levels=5)
    assert exact.regions("gDisc", "image-scoring", levels=5, stability=False)


@pytest.mark.parametrize(
    "model",
    [
        {"model": "L6"},
        {"model": "L7"},
        {"norm": "simple-standing", "vary": "empathy"},
        {"norm": "shunning", "vary": "disagreement", "eps": "1/10"},
    ],
)
def test_the_formulas_of_a_range_are_proved_on_their_whole_region(model):
    regions = [region for region in exact.regions(**model) if any(region.ranges)]
    assert regions
    options = {name: value for name, value in model.items() if name != "vary"}
    for region in regions:
        (text,) = region.ranges
        ends = [text[6:]] if text.startswith("b/c > ") else text.split(" < b/c < ")
        low, high = region.lower.bounds(3)[1], region.upper.bounds(3)[0]
        for step in (1, 5, 9):
            value = {region.variable: low + (high - low) * step / 10}
            for name, formula in zip(("lower", "upper"), ends, strict=False):
                assert exact.prove(f"{name} = {formula}", **options, **value)


def test_no_formula_is_given_where_one_equilibrium_takes_over_from_another():
    model = exact.Equations.of(
        parameters={"a": {"default": 0, "between": [-1, 1]}},
        unknowns={"x": [0, 1]},
        flow={"x": "a^2 - x^2"},
        mutants={"M": "r - 2 - x"},
    )
    assert [region.ranges for region in exact.regions(model=model)] == [(None,)]
