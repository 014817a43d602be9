import dataclasses
import math
import pickle
from fractions import Fraction
from functools import partial
from itertools import product

import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st

import exact
from exact import numeric
from exact.algebra.numbers.number import to_root, value_at
from exact.algebra.polynomials import X
from exact.algebra.ranges import solve_inequalities
from exact.analysis.contests import ranges_of
from exact.model import notation
from exact.model.ladder.donation import LadderDonation
from exact.model.ladder.problem import Resident
from exact.testing import Scenario, scenarios

any_ladder = scenarios() | scenarios(levels=st.integers(2, 6))
# Fractions at which roots are rational and mutants tie.
awkward = scenarios(
    ei=st.sampled_from([0, 1 / 2, 3 / 4]),
    ea=st.sampled_from([1 / 4, 1 / 2, 3 / 4]),
    levels=st.integers(2, 5),
)


def ends(ranges):
    return [
        end for window in ranges for end in (float(window.lower), float(window.upper or math.inf))
    ]


def resident_of(equilibrium):
    game = LadderDonation.at(equilibrium.norm, equilibrium.parameters)
    return Resident(game, equilibrium.rule, X)


def against(equilibrium, mutants):
    """The equilibrium again, with each of these mutants tested exactly and no shortcut."""
    resident = resident_of(equilibrium)
    root = to_root(equilibrium.phi)
    window = solve_inequalities(map(resident.population.repels, mutants), root)
    with_self = window and solve_inequalities([resident.contest("Self")], root, window)
    stable, stable_with_self = (ranges_of(w, partial(value_at, root)) for w in (window, with_self))
    return dataclasses.replace(equilibrium, stable=stable, stable_with_self=stable_with_self)


# The figures in the first four tests come from an independent computation at 60 digits.
def test_gdisc_under_scoring_standing():
    (found,) = exact.solve("gDisc", "scoring-standing")
    assert found.cooperation.decimal(11) == "0.97843764417"
    assert [window.text(11) for window in found.stable] == ["b/c > 8.4804045318"]
    assert [window.text(7) for window in found.stable_with_self] == ["b/c > 26.07114"]
    assert found.stable_with_self[0].lower_mutants == ("Self",)


def test_gdisc_under_image_scoring():
    (found,) = exact.solve("gDisc", "image-scoring")
    (window,) = found.stable
    assert window.text(11) == "8.2301827586 < b/c < 12.530999536"
    assert (window.lower_mutants, window.upper_mutants) == (("CDC",), ("CCC",))
    ratios = (8, window.lower, 10, window.upper, "13")
    assert [found.is_stable(ratio) for ratio in ratios] == [False, False, True, False, False]


def test_three_equilibria():
    found = exact.solve("gDisc", "image-scoring", ei="1/10", ea="1/1000")
    assert [str(e.phi) for e in found] == ["0.0108645292458", "0.103852425873", "0.886283044882"]
    assert [e.attracting for e in found] == [True, False, True]
    assert [ends(e.stable) for e in found] == [[], [], pytest.approx([2.874206, 4.48347], abs=5e-6)]


def test_rdisc_under_standing_standing():
    assert exact.solve("rDisc", "standing-standing")[0].phi.decimal(7) == "0.9615662"


@pytest.mark.parametrize("digits", [12, 199])
def test_tiny_errors_follow_the_series(digits):
    """The lower threshold is 1/(6ε) − 1/6 + O(ε)."""
    eps = Fraction(1, 10**digits)
    (found,) = exact.solve("gDisc", "image-scoring", eps=eps)
    assert abs(found.stable[0].lower - (1 / eps - 1) / 6) < 100 * eps
    assert 1 - 2 * eps < found.cooperation < 1 - eps


def test_parameters_of_two_hundred_digits_move_the_answer_by_as_little():
    eps = Fraction(1, 50) + Fraction(1, 7**234)
    near, base = (exact.solve("gDisc", "image-scoring", eps=e)[0].stable[0] for e in (eps, "1/50"))
    assert near.lower < base.lower
    assert near.lower.decimal(190) == base.lower.decimal(190)


def test_without_implementation_error_an_obedient_resident_has_a_rational_phi():
    (found,) = exact.solve("gDisc", "scoring-standing", ei=0)
    assert found.phi == Fraction(49, 50)
    assert list(found.distribution.values()) == [Fraction(n, 2451) for n in (2401, 49, 1)]


@pytest.mark.parametrize("norm", ["image-scoring", "scoring-standing", "--,-+,++"])
def test_a_coin_toss_for_an_assessment_leaves_only_alld(norm):
    for rule in notation.all_rules(3):
        (found,) = exact.solve(rule, norm, ea="1/2")
        assert found.phi == Fraction(1, 2)
        assert ends(found.stable) == ([1, math.inf] if rule == "DDD" else [])


def test_mutants_tie_where_nobody_has_the_middle_reputation():
    (found,) = exact.solve("gDisc", "scoring-standing", beta_down=1, beta_up=1)
    twin = next(contest for contest in found.contests if contest.mutant == "CDD")
    assert found.distribution["N"] == twin.benefit == twin.cost == 0
    assert found.stable == ()


@given(
    scenarios(min_error=1e-3)
    | scenarios(min_error=1e-2, levels=st.integers(2, 5))
    | scenarios(ea=st.sampled_from([0.6, 0.9]), min_error=1e-2)
)
@example(Scenario("DDCCD", "+-,+-,+-,+-,+-", ei=0.02, ea=0.02))
@example(Scenario("CCD", "+-,+-,++", ei=0.02, ea=0.02, beta_down=1.0))
@example(Scenario("CCD", "+-,+-,++", ei=0.02, ea=0.02, beta_up=1.0))
def test_the_float_implementation_agrees(scenario):
    rule, norm = scenario.rule, scenario.norm
    names = (field.name for field in dataclasses.fields(numeric.Setting))
    setting = numeric.Setting(**{name: getattr(scenario, name) for name in names})
    found, roots = scenario.solve(), numeric.equilibria(rule, norm, setting)
    assert [float(e.phi) for e in found] == pytest.approx(roots, abs=1e-5)
    for equilibrium in found:
        phi = float(equilibrium.phi)
        shares = list(map(float, equilibrium.distribution.values()))
        assert shares == pytest.approx(numeric.distribution(phi, setting, len(rule)))
        cooperation = numeric.cooperation(rule, phi, setting)
        assert float(equilibrium.cooperation) == pytest.approx(cooperation)
        for contest in equilibrium.contests:
            expected = numeric.advantage(rule, norm, phi, contest.mutant, setting)
            assert (float(contest.benefit), float(contest.cost)) == pytest.approx(expected)
        for with_self, ranges in enumerate([equilibrium.stable, equilibrium.stable_with_self]):
            expected = numeric.stable_range(rule, norm, phi, setting, with_self)
            assert ends(ranges) == pytest.approx(expected or [])


@given(any_ladder | awkward)
def test_screening_with_balls_changes_nothing(scenario):
    for found in scenario.solve():
        plain = against(found, numeric.model.other_rules(found.rule))
        assert found == plain
        assert list(map(dataclasses.astuple, found.stable_with_self + found.stable)) == list(
            map(dataclasses.astuple, plain.stable_with_self + plain.stable)
        )


def test_screening_sharpens_until_a_long_ladder_is_resolved():
    (found,) = exact.solve("gDisc", "image-scoring", levels=6, eps="1e-12")
    assert found.stable
    assert found == against(found, numeric.model.other_rules(found.rule))


@given(scenarios() | awkward)
def test_equilibria_are_normalised_and_alternate_in_attraction(scenario):
    found = scenario.solve()
    assert [e.phi for e in found] == sorted({e.phi for e in found})
    if len(found) % 2:
        assert [e.attracting for e in found] == [index % 2 == 0 for index in range(len(found))]
    for equilibrium in found:
        lower, upper = zip(*(p.bounds(60) for p in equilibrium.distribution.values()), strict=True)
        assert min(lower) >= 0
        assert sum(lower) <= 1 <= sum(upper)
        assert 0 <= equilibrium.cooperation <= 1 - Fraction(scenario.ei)


@given(any_ladder)
def test_mirror_images_behave_alike(scenario):
    mirrored = dataclasses.replace(
        scenario,
        rule=notation.mirror_rule(scenario.rule),
        norm=notation.mirror_norm(scenario.norm),
        beta_down=scenario.beta_up,
        beta_up=scenario.beta_down,
    )
    for found, image in zip(scenario.solve(), mirrored.solve()[::-1], strict=True):
        assert found.phi == 1 - image.phi
        assert list(found.distribution.values()) == list(image.distribution.values())[::-1]
        assert (found.stable, found.attracting) == (image.stable, image.attracting)


@given(scenarios(alpha=st.sampled_from([1 / 8, 0.999])))
def test_alpha_changes_nothing(scenario):
    brisk = dataclasses.replace(scenario, alpha=0.0)
    for slow, fast in zip(scenario.solve(), brisk.solve(), strict=True):
        assert dataclasses.replace(slow, parameters=fast.parameters) == fast


@given(scenarios(ea=st.sampled_from([1 / 64, 1 / 4])))
def test_an_assessment_error_above_a_half_reverses_the_norm(scenario):
    norm = scenario.norm.translate(str.maketrans("+-", "-+"))
    opposite = dataclasses.replace(scenario, norm=norm, ea=1 - scenario.ea)
    for found, other in zip(scenario.solve(), opposite.solve(), strict=True):
        assert (found.phi, found.stable) == (other.phi, other.stable)


@given(scenarios(min_error=1e-3, levels=st.sampled_from([3, 2])))
@example(Scenario("CDD", "+-,++,++", ei=0.02, ea=0.02))
@example(Scenario("CDD", "+-,++,++", ei=0.0, ea=0.02, beta_down=1.0))
def test_all_mutants_equals_the_full_enumeration(scenario):
    levels = scenario.levels
    tables = map("/".join, product(notation.all_rules(levels), repeat=levels))
    mutants = [table for table in tables if set(table.split("/")) != {scenario.rule}]
    assert len(mutants) == 2 ** (levels**2) - 1
    for found in exact.solve(scenario.rule, scenario.norm, mutants="all", **scenario.options()):
        assert found.stable == against(found, mutants).stable == found.stable_with_self


@given(scenarios())
def test_each_end_is_where_its_mutants_break_even(scenario):
    found = scenario.solve()[-1]
    assume(found.stable_with_self)
    (window,) = found.stable_with_self
    for end, mutants in (
        (window.lower, window.lower_mutants),
        (window.upper, window.upper_mutants),
    ):
        even = [c.mutant for c in found.contests if c.benefit and c.cost / c.benefit == end]
        assert set(even) == set(mutants)


def test_margins_read_a_ratio_like_a_parameter():
    contest = exact.solve("gDisc", "scoring-standing")[0].contests[0]
    assert contest.margin(1.1) == contest.margin("11/10") == contest.margin(Fraction(11, 10))


def test_twelve_levels():
    rule, norm = "CC" + "D" * 10, ",".join(["+-"] * 12)
    found = exact.solve(rule, norm, levels=12)[-1]
    expected = numeric.stable_range(rule, norm, float(found.phi), numeric.Setting())
    assert ends(found.stable) == pytest.approx(expected)
    assert len(found.distribution) == 12


def test_results_are_frozen_hashable_and_picklable():
    (found,) = exact.solve("gDisc", "image-scoring", mutants="all")
    twin = pickle.loads(pickle.dumps(found))
    assert {found, twin} == {found}
    assert twin.contests == found.contests
    assert len(found.contests) == 9 + 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.phi = 0


def test_unknown_mutants_are_refused():
    with pytest.raises(exact.InputError, match="paper or all"):
        exact.solve("gDisc", "image-scoring", mutants="some")
