"""Each limiting share is set against `mix_at_ratio` at small ε."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from exact.testing import norms, rules

R = sympy.Symbol("r", positive=True)
SMALL = Fraction(1, 10**9)
CASES = [
    ("gDisc,rDisc", "scoring-standing", {}),
    ("gDisc,rDisc", "scoring-judging", {"ei_per_ea": 3}),
    ("gDisc,rDisc", "scoring-shunning", {"ei_per_ea": 0}),
    ("gDisc,rDisc", "scoring-standing", {"beta_down": "1/2"}),
    ("gDisc,CDC", "image-scoring", {}),
    ("CDC,gDisc", "image-scoring", {"beta_up": "1/2"}),
    ("gDisc,DCD", "image-scoring", {}),
]


def inside(window):
    """A short fraction in the range."""
    upper = window.lower + 2 if window.upper is None else window.upper
    return Fraction((float(window.lower) + float(upper)) / 2).limit_denominator(10**4)


def assert_agrees_with_mix(pair, norm, share, path):
    ratio = inside(share.stable)
    found = exact.limit_share(pair, norm, ratio=ratio, **path).shares
    terms = next(one.terms for one in found if one.stable == share.stable)
    predicted = sum(term.coefficient * SMALL**term.exponent for term in terms)
    points = exact.mix_at_ratio(pair, norm, ratio, **share.path.at(SMALL).options())
    (point,) = (one for one in points if abs(float(one.q) - float(predicted)) < 1e-5)
    assert abs(Fraction(point.q.decimal(30)) - Fraction(predicted.decimal(30))) < 1e6 * SMALL**2
    assert point.attracting == share.attracting
    if share.share is not None:
        formula = (share.share + share.correction * SMALL).subs(R, ratio)
        assert float(formula) == pytest.approx(float(predicted), abs=1e-14)


@pytest.mark.parametrize(("pair", "norm", "path"), CASES)
def test_the_share_is_right_to_second_order(pair, norm, path):
    (share,) = exact.limit_share(pair, norm, **path).shares
    assert_agrees_with_mix(pair, norm, share, path)


@settings(max_examples=settings().max_examples // 2)
@given(st.lists(rules(), min_size=2, max_size=2, unique=True), norms())
def test_any_mixture_agrees_with_mix_at_small_errors(pair, norm):
    found = exact.limit_share(pair, norm)
    for share in found.shares:
        assert_agrees_with_mix(pair, norm, share, {})
    if not found.undecided:
        points = exact.mix_at_ratio(pair, norm, "31/10", eps=SMALL)
        interior = [point for point in points if 0.01 < float(point.q) < 0.99]
        assert len(interior) == sum("31/10" in share.stable for share in found.shares)


@pytest.mark.parametrize("norm", ["scoring-standing", "scoring-judging", "scoring-shunning"])
def test_appendix_c(norm):
    found = exact.limit_share("gDisc,rDisc", norm)
    assert [(one.share, str(one.stable)) for one in found.shares] == [(1 - 1 / R, "b/c > 1")]
    assert not found.undecided


def test_under_image_scoring_the_limit_needs_a_ratio_above_two():
    (share,) = exact.limit_share("gDisc,CDC", "image-scoring").shares
    assert (share.share, str(share.stable)) == (1 - 1 / R, "b/c > 2")
    assert exact.limit_share("gDisc,CDC", "image-scoring", ratio="1.9").shares == ()
    assert exact.mix_at_ratio("gDisc,CDC", "image-scoring", "1.9", eps=SMALL) == []


def test_a_mixture_that_does_not_survive_comes_with_the_reason():
    found = exact.limit_share("gDisc,rDisc", "image-scoring")
    assert found.shares == ()
    assert "where Phi tends to (1, 1): CDC invades" in found.excluded


def test_what_cannot_be_certified_is_undecided():
    (reason,) = exact.limit_share("gDisc,DCD", "image-scoring").undecided
    assert "singular" in reason


@pytest.mark.parametrize("options", [{"ratio": 1}, {"levels": 4}], ids=str)
def test_bad_input_is_refused(options):
    with pytest.raises(exact.InputError, match=next(iter(options))):
        exact.limit_share("gDisc,rDisc", "image-scoring", **options)
