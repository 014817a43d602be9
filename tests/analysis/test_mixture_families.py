"""Independent routes, set against each other for every pair of rules under every norm.

The long profile runs each whole family. The quick one runs a seeded sample of it.
"""

from fractions import Fraction
from itertools import combinations, product

import pytest

import exact
from exact import numeric
from exact.analysis.ladder.shares.questions import shares_at_ratio
from exact.model.notation import all_norms, all_rules
from tests.profiles import IS_LONG, some

FAMILY = list(product(combinations(all_rules(3), 2), all_norms(3)))
PATHS = {"gradual": {}, "saltatory": {"ei_per_ea": 0, "beta_down": "1/2"}}
SETTINGS = {
    "paper": {"ei": 0.02, "ea": 0.02},
    "down": {"ei": 0.02, "ea": 0.02, "beta_down": 0.5},
    "both": {"ei": 0.1, "ea": 0.005, "beta_down": 0.25, "beta_up": 0.75},
    "assessment": {"ei": 0.0, "ea": 0.1},
}
TINY = Fraction(1, 10**12)
RATIOS = [Fraction(text) for text in ("1.02", "2", "3", "100")]
STARTS = [(0.0, 0.0), (0.0, 1.0), (0.5, 0.5), (1.0, 0.0), (1.0, 1.0)]
ROUNDING = 1e-9


def family(variants, sample):
    """A sample avoids rules that help for nothing, which are most cases and are soon settled."""
    cases = list(product(variants, FAMILY))
    if not IS_LONG:
        worthwhile = [case for case in cases if not helps_for_nothing(*case[1])]
        cases = some(worthwhile, sample)
    return [
        pytest.param(rules, norm, variants[name], id=f"{name}/{'+'.join(rules)}/{norm}")
        for name, (rules, norm) in cases
    ]


def helps_for_nothing(rules, norm):
    ignored = [pair in ("++", "--") for pair in norm.split(",")]
    return any(ignored[level] and rule[level] == "C" for rule in rules for level in range(3))


def short_ratio_in(window):
    upper = window.lower + 2 if window.upper is None else min(window.upper, window.lower + 2)
    middle = Fraction(float(window.lower + upper) / 2).limit_denominator(1000)
    return [middle] if middle in window and middle < 1000 else []


def shares_at_tiny_errors(found):
    """The value of the start of each series, and whether it attracts."""
    return sorted(
        (sum(float(t.coefficient) * float(TINY) ** t.exponent for t in one.terms), one.attracting)
        for one in found
    )


@pytest.mark.parametrize(("rules", "norm", "path"), family(PATHS, 16))
def test_limiting_shares_are_those_of_mix_at_tiny_errors(rules, norm, path):
    limits = exact.limit_share(rules, norm, **path)
    assert limits.undecided == ()
    tiny = exact.ErrorPath.of(**path).at(TINY).options()
    arcs = exact.mix(rules, norm, **tiny)
    assert arcs.is_decided
    windows = [one.stable for one in limits.shares] + [arc.stable[0] for arc in arcs.branches]
    ratios = {*RATIOS, *(one.ratio.as_fraction() for one in limits.isolated)}
    for ratio in ratios.union(*map(short_ratio_in, windows)):
        points = exact.mix_at_ratio(rules, norm, ratio, **tiny)
        points = [point for point in points if 1e-3 < float(point.q) < 1 - 1e-3]
        claimed = sum(ratio in one.stable for one in limits.shares)
        claimed += sum(ratio == one.ratio for one in limits.isolated)
        assert len(points) == claimed, ratio
        if claimed:
            found = exact.limit_share(rules, norm, ratio=ratio, **path)
            assert shares_at_tiny_errors([*found.shares, *found.isolated]) == [
                (pytest.approx(float(point.q), abs=1e-15), point.attracting) for point in points
            ]


@pytest.mark.parametrize(("rules", "norm", "path"), family(PATHS, 8))
def test_leading_terms_agree_with_whole_series_at_one_ratio(rules, norm, path):
    """The second route drops no order, and skips no rule as wasteful."""
    limits = exact.limit_share(rules, norm, **path)
    ratios = [ratio for one in limits.shares for ratio in short_ratio_in(one.stable)]
    for ratio in ratios or [Fraction(3, 2)]:
        found = exact.limit_share(rules, norm, ratio=ratio, **path)
        whole = shares_at_ratio(exact.ErrorPath.of(**path), rules, norm, ratio)
        assert {(one.terms[0], one.attracting) for one in whole} == {
            (one.terms[0], one.attracting) for one in (*found.shares, *found.isolated)
        }


@pytest.mark.slow
@pytest.mark.parametrize(("rules", "norm", "options"), family(SETTINGS, 24))
def test_floats_find_a_mixture_stable_just_where_mix_has_an_arc(rules, norm, options):
    found, setting = exact.mix(rules, norm, **options), numeric.Setting(**options)
    assert found.is_decided

    def polished(q):
        """Newton's method, from our equilibria, reaches those that repel as well."""
        ours = exact.mix_at_share(rules, norm, q, **options)
        starts = (tuple(map(float, point.phi)) for point in ours)
        return [numeric.mixed_point(rules, norm, setting, q, start) for start in starts]

    def covers(arc, point):
        is_within = arc.ends[0].q < point.q < arc.ends[1].q and point.ratio in arc.stable[0]
        return is_within and arc.attracting == point.attracting

    for point in [*numeric.grid_scan(rules, norm, setting, STARTS), *polished(0.37)]:
        slack = [point.ratio - 1, -point.drift, *point.margins.values()]
        if all(value > ROUNDING for value in slack):
            assert any(covers(arc, point) for arc in found.branches), point
    for arc, fraction in product(found.branches, (0.01, 0.5, 0.99)):
        low, high = (float(end.q) for end in arc.ends)
        points = polished(low + fraction * (high - low))
        assert any(point.stable and covers(arc, point) for point in points), (arc, fraction)
