"""Each limiting share is set against `mix_at_ratio` at small ε."""

import pickle
from fractions import Fraction

import pytest
import sympy

import exact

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
    ("CDD,DDC", "-+,++,+-", {}),
    ("CDD,DDC", "-+,--,+-", {"beta_down": "1/2", "ei_per_ea": 2}),
    ("CDD,DCD", "-+,-+,++", {}),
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


def test_a_share_at_which_the_leading_benefit_and_cost_both_vanish():
    """Both are multiples of 1 − 2q, so their quotient says nothing of q = 1/2."""
    found = exact.limit_share("CDD,DDC", "-+,++,+-")
    (share,) = found.shares
    assert (share.share, str(share.stable)) == (sympy.Rational(1, 2), "b/c > 3")
    assert share.correction.subs(R, 5) == sympy.Rational(-9, 8)
    assert all("except at q = 0.5" in reason for reason in found.excluded)
    assert (found.undecided, found.isolated) == ((), ())
    for ratio, count in (("2.99", 0), (3, 0), ("3.01", 1)):
        assert len(exact.limit_share("CDD,DDC", "-+,++,+-", ratio=ratio).shares) == count
        assert len(exact.mix_at_ratio("CDD,DDC", "-+,++,+-", ratio, eps=SMALL)) == count


@pytest.mark.parametrize("ratio", [None, 2])
def test_a_mixture_can_be_stable_at_the_very_end_of_its_range(ratio):
    """AllD's leading term is zero at b/c = 2, and the next one repels it."""
    found = exact.limit_share("gDisc,CDC", "image-scoring", ratio=ratio)
    (single,) = found.isolated
    assert (single.ratio, single.phi, single.cooperation, single.remainder) == (2, (1, 1), 1, 2)
    assert [(term.exponent, term.coefficient) for term in single.terms] == [(0, 0.5), (1, 2.5)]
    assert found.excluded == ()
    assert pickle.loads(pickle.dumps(found)) == found
    (point,) = exact.mix_at_ratio("gDisc,CDC", "image-scoring", 2, eps=SMALL)
    assert float((point.q - Fraction(1, 2)) / SMALL) == pytest.approx(2.5)


def test_arcs_that_close_in_on_a_crossing_of_curves_leave_no_share():
    """The arc shrinks to q = 1/2 and b/c = 2, from above, where no series in ε holds."""
    case, dynamics = ("DCD,AllD", "++,-+,+-"), {"beta_down": "1/2"}
    (arc,) = exact.mix(*case, eps="1e-6", **dynamics).branches
    assert 2 < arc.stable[0].lower < arc.stable[0].upper < 2.02
    found = exact.limit_share(*case, **dynamics)
    assert (found.shares, found.isolated, found.undecided) == ((), (), ())


def test_a_curve_that_is_singular_all_along_is_decided():
    found = exact.limit_share("gDisc,DCD", "image-scoring")
    assert [reason.partition(":")[0] for reason in found.excluded] == ["where Phi tends to (0, 0)"]
    assert found.undecided == ()


@pytest.mark.parametrize(
    ("pair", "norm", "path", "word"),
    [
        ("CC,CD", "image-scoring", {"levels": 2}, "vanishes"),
        ("DCD,AllD", "++,+-,--", {"beta_down": 1, "beta_up": 1}, "surface"),
        ("CDD,CCD", "image-scoring", {"beta_down": 1, "beta_up": 1}, "surface"),
    ],
)
def test_a_tie_is_undecided_for_all_ratios_and_decided_at_one(pair, norm, path, word):
    (reason,) = exact.limit_share(pair, norm, **path).undecided
    assert word in reason
    found = exact.limit_share(pair, norm, ratio=3, **path)
    assert (found.shares, found.isolated, found.undecided) == ((), (), ())
    assert exact.mix_at_ratio(pair, norm, 3, eps=SMALL, **path) == []


def test_a_share_of_degree_eleven_at_one_ratio():
    (share,) = exact.limit_share("CDD,DCD", "-+,-+,++", ratio=100).shares
    assert share.terms[0].coefficient.decimal(7) == "0.09052497"
    assert [term.coefficient.degree for term in share.terms] == [11, 11]


def test_the_command_shows_a_single_ratio(cli):
    command = "limit --rules gDisc,CDC --norm image-scoring --ratio"
    assert "1/2 + 5/2*eps" in cli(command, 2).out
    assert [len(one["terms"]) for one in cli(command, 2, "--json").json["isolated"]] == [2]
    assert "No stable mixture keeps a share of 0 < q < 1 at b/c = 1.5." in cli(command, 1.5).out


@pytest.mark.parametrize("options", [{"ratio": 1}, {"levels": 4}], ids=str)
def test_bad_input_is_refused(options):
    with pytest.raises(exact.InputError, match=next(iter(options))):
        exact.limit_share("gDisc,rDisc", "image-scoring", **options)
