"""Stable mixtures. The printed figures come from an independent 60-digit computation."""

import pickle
from fractions import Fraction
from functools import cache

import pytest

import exact
from exact import InputError
from exact.analysis.ladder.mixture import LadderMixture
from exact.claims.claim import rounds_to
from exact.model.notation import all_norms
from exact.render.text.ladder import mixed_census_text


@cache
def census():
    return exact.mixed_census()


def only_arc(rules, norm, **options):
    (branch,) = exact.mix(rules, norm, **options).branches
    return branch


@pytest.mark.parametrize(
    ("rules", "norm", "shares", "reasons", "attracting"),
    [
        ("gDisc,CDC", "image-scoring", ("0.5358407921", "1/1"), ["invasion", "pure"], True),
        ("DCD,AllD", "++,+-,--", ("0.73894113646", "0.74253118516"), ["turn", "fold"], True),
        ("gDisc,AllD", "scoring-shunning", ("0.7559749754", "0.78522614637"), ["fold"] * 2, False),
    ],
)
def test_known_arcs(rules, norm, shares, reasons, attracting):
    branch = only_arc(rules, norm)
    assert all(map(rounds_to, (end.q for end in branch.ends), shares))
    assert [end.reason for end in branch.ends] == reasons
    assert branch.attracting is attracting


def test_an_arc_ends_exactly_at_the_homogeneous_threshold():
    first, last = only_arc("gDisc,CDC", "image-scoring").ends
    (pure,) = exact.solve("gDisc", "image-scoring")
    assert rounds_to(first.ratio, "1.9401296732")
    assert first.mutants == ("DDD",)
    assert (last.ratio, last.cooperation) == (pure.stable[0].lower, pure.cooperation)


def test_an_arc_that_ends_at_a_pole():
    branch = only_arc("CDD,DCD", "-+,-+,++")
    assert (branch.ends[1].reason, branch.ends[1].ratio) == ("pole", None)
    assert branch.stable[0].upper is None


def test_the_census_up_to_mirror_symmetry():
    distinct = exact.without_mirror_images(census().branches)
    attracting = [branch for branch in distinct if branch.attracting]
    assert (len(census().branches), len(distinct), len(attracting)) == (28, 14, 13)
    assert sum("DDD" in branch.rules for branch in attracting) == 4
    assert census().degeneracies == ()


def test_several_cores_give_the_same_census():
    assert exact.mixed_census(jobs=2) == census()


def test_sharing_curves_between_norms_changes_no_arc():
    for rules in (("CCD", "CDD"), ("DCD", "DDD")):
        alone = [arc for norm in sorted(all_norms(3)) for arc in exact.mix(rules, norm).branches]
        assert [arc for arc in census().branches if arc.rules == rules] == alone != []


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{}, pytest.param({"beta_down": 1, "beta_up": 1, "eps": "1/10"}, id="degenerate")]
)
def test_a_mirror_image_is_what_solving_it_gives(options):
    found = exact.mixed_census(**options) if options else census()
    cases = sorted({(each.rules, each.norm) for each in (*found.branches, *found.degeneracies)})
    alone = [exact.mix(*case, **options) for case in cases]
    assert list(found.branches) == [arc for each in alone for arc in each.branches]
    assert list(found.degeneracies) == [other for each in alone for other in each.degeneracies]
    assert found.degeneracies if options else any(arc.stable_with_self for arc in found.branches)


def test_pruning_loses_no_arc():
    """Ignoring a resident changes no condition, but turns the pruning off."""
    for norm in ("+-,+-,++", "+-,+-,--", "++,+-,--"):
        for rules in ("CCC,CCD", "CCD,CDC", "CCD,CDD", "CDC,DDD", "DCC,DCD"):
            assert exact.mix(rules, norm, ignoring=rules[:3]) == exact.mix(rules, norm)


def test_swapping_the_rules_swaps_the_shares():
    forward, backward = only_arc("AllC,gDisc", "scoring"), only_arc("gDisc,AllC", "scoring")
    assert [1 - end.q for end in forward.ends] == [end.q for end in reversed(backward.ends)]
    assert (forward.stable, forward.cooperation) == (backward.stable, backward.cooperation)


def test_alpha_changes_nothing():
    lazy, plain = only_arc("CCD,CDC", "scoring", alpha="2/3"), only_arc("CCD,CDC", "scoring")
    assert lazy.ends == plain.ends


def test_equal_shares_have_three_equilibria():
    points = exact.mix_at_share("gDisc,rDisc", "image-scoring", "1/2")
    assert [point.phi[0].decimal(7)[:9] for point in points[1:]] == ["0.6995119", "0.9494157"]
    assert rounds_to(points[0].phi[0], "0.0611339")
    assert [point.attracting for point in points] == [True, False, True]
    assert points[2].invaders == ("CDC",)


def test_the_number_of_equilibria_changes_at_the_bifurcations():
    low, high = exact.bifurcations("gDisc,rDisc", "image-scoring")
    shares = (*low.bounds(30), *high.bounds(30))
    assert [len(exact.mix_at_share("CCD,CDD", "scoring", q)) for q in shares] == [1, 3, 3, 1]


@pytest.mark.parametrize("side", [0, 1])
def test_stability_changes_exactly_at_an_end(side):
    branch = only_arc("DCD,AllD", "++,+-,--")
    stable = [
        any(point.stable for point in exact.mix_at_share(branch.rules, branch.norm, q))
        for q in branch.ends[side].q.bounds(25)
    ]
    assert stable == [side == 1, side == 0]


@pytest.mark.parametrize("ratio", ["1.06", "1.265", "1.49", "3", "13"])
def test_one_ratio_meets_exactly_the_arcs_that_cover_it(ratio):
    for branch in exact.without_mirror_images(census().branches):
        points = exact.mix_at_ratio(branch.rules, branch.norm, ratio)
        assert len(points) == (ratio in branch.stable[0])
        for point in points:
            assert branch.ends[0].q < point.q < branch.ends[1].q
            assert point.ratio == Fraction(ratio)
            assert point.stable_with_self == any(ratio in r for r in branch.stable_with_self)


def test_ignoring_a_mutant():
    assert exact.mix("gDisc,rDisc", "scoring").branches == ()
    assert 2 in only_arc("gDisc,rDisc", "scoring", ignoring=["cdc"]).stable[0]


def test_a_third_rule_that_ties_along_an_arc_is_reported():
    found = exact.mix("CC,CD", "scoring", levels=2)
    assert found.branches == ()
    assert [(other.kind, "AllD" in other.reason) for other in found.degeneracies] == [("tie", True)]


def test_rules_that_differ_only_toward_a_reputation_that_nobody_has_tie():
    (other,) = exact.mix("CCD,CDD", "scoring", beta_down=1, beta_up=1).degeneracies
    assert (other.kind, "every share and b/c" in other.reason) == ("tie", True)


def test_a_share_at_which_the_rules_earn_the_same_at_every_ratio():
    """Each rule is the other's mirror image, and so is the norm."""
    points = exact.mix_at_share("CDD,DDC", "+-,--,-+", "1/2", ei=0)
    for point in points:
        balance = point.contests[0]
        assert (point.ratio is None) == (balance.benefit == 0)
    (tied,) = exact.mix_at_share("AllC,AllD", "scoring", "1/2")
    assert tied.ratio is None
    assert not tied.stable


def test_tiny_errors():
    branch = only_arc("gDisc,CDC", "image-scoring", eps="1e-12")
    (pure,) = exact.solve("gDisc", "image-scoring", eps="1e-12")
    assert branch.stable[0].upper == pure.stable[0].lower
    assert 2 - Fraction(1, 10**9) < branch.stable[0].lower < 2


@pytest.mark.parametrize(("rules", "eps"), [("CCD,CDC", "1e-60"), ("CCDD,CDCC", "1e-20")])
def test_an_arc_ends_at_the_homogeneous_threshold_however_small_the_errors(rules, eps):
    options = {"eps": eps, "levels": len(rules) // 2}
    first, last = only_arc(rules, "image-scoring", **options).ends
    (pure,) = exact.solve(rules.partition(",")[0], "image-scoring", **options)[-1].stable
    assert (first.ratio.decimal(10), first.reason) == ("2.000000000", "invasion")
    assert last.ratio == pure.lower


def test_a_multiple_equilibrium_at_every_share_is_no_bifurcation():
    """The two rules are assessed alike, and Φ = 1/2 is a triple root for each."""
    assert exact.bifurcations("CCDD,CCDC", "+-,+-,--,--", levels=4, ei=0, ea="1/4") == []


def test_a_branch_pickles():
    branch = only_arc("gDisc,CDC", "image-scoring")
    assert pickle.loads(pickle.dumps(branch)) == branch


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: exact.mix("CCD,gDisc", "scoring"), "listed twice"),
        (lambda: exact.mix("CCD", "scoring"), "two rules"),
        (lambda: exact.mix_at_share("CCD,CDD", "scoring", 1), "0 < q < 1"),
        (lambda: exact.mix_at_ratio("CCD,CDD", "scoring", 1), "above 1"),
        (lambda: exact.mix("gDisc,rDisc", "scoring", levels=12), "too many"),
        (lambda: exact.mixed_census(levels=4), "too many"),
        (lambda: exact.mixed_census(jobs=0), "jobs"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_an_arc_whose_jacobian_does_not_decide_is_not_called_repelling(monkeypatch):
    monkeypatch.setattr(LadderMixture, "attracts", lambda *_: None)
    found = exact.mix("gDisc,CDC", "image-scoring")
    assert [branch.attracting for branch in found.branches] == [None]
    assert "0 repelling, 1 undecided." in mixed_census_text(found, 4)
