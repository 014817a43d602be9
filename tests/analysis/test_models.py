import math
import pickle
import tomllib
from dataclasses import asdict
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import exact
from exact.algebra.ranges import solve_inequalities
from exact.analysis.contests import contests_of, ranges_of
from exact.analysis.equilibria import equilibria_of
from exact.model.notation import all_rules
from exact.model.third_order.problem import ModelErrors, ThirdOrder
from exact.numeric import third_order as floating
from tests.analysis.model_helpers import as_floats, ends, model_of, percent, solve_kernel

REFERENCE = tomllib.loads(Path(__file__).with_name("third_order_reference.toml").read_text())
THIRD = Fraction(1, 3)


def against_every_mutant(model, errors):
    """For each equilibrium, its range and contests from all 15 or 511 other action tables."""
    levels = len(model.reputations)
    tables = map("/".join, product(all_rules(levels), repeat=levels))
    mutants = [table for table in tables if table != model.rule]
    assert len(mutants) in (15, 511)
    for rest in equilibria_of(ThirdOrder(model, given=asdict(errors))).points:
        conditions, point, value = list(map(rest.contest, mutants)), rest.point, rest.number
        yield (
            ranges_of(solve_inequalities(conditions, point), value),
            contests_of(conditions, value),
        )


@pytest.mark.parametrize(
    ("norm", "case"),
    [
        pytest.param(norm, case, id=f"{norm['name']} at {case['errors']}")
        for norm in REFERENCE["norm"]
        for case in norm["case"]
    ],
)
def test_reference_values(norm, case):
    model = model_of(norm["reputations"], norm["actions"], norm["assessments"])
    ei, ea, ep = case["errors"]
    (found,) = exact.solve_model(model, ei=ei, ea=ea, ep=ep)
    counted = 1 - float(ei) if len(model.reputations) == 3 else 1

    def approx(expected):
        return pytest.approx(expected, rel=1e-14, abs=0)

    shares = list(map(float, found.distribution.values()))
    assert shares[: len(case["shares"])] == approx(case["shares"])
    assert float(found.cooperation) / counted == approx(case["cooperation"])
    assert ends(found) == approx(case["stable"])
    assert found.attracting

    ((stable, contests),) = against_every_mutant(model, found.errors)
    assert stable == found.stable
    terms = [(float(contest.benefit), float(contest.cost), contest) for contest in contests]
    for text, expected in case["margins"].items():
        ratio = Fraction(text)
        *_, closest = min(terms, key=lambda term: term[0] * ratio - term[1])
        assert float(closest.margin(ratio)) / counted == approx(expected)


def test_the_norm_that_the_published_solver_calls_stable_from_1_0045():
    model = model_of("BNG", "DDCDCDDDC", "NNNNGBGGNBBGNNGGGB")
    (found,) = exact.solve_model(model, eps="1/1000")
    assert found.stable[0].lower.decimal(10) == "2.117771111"
    assert not found.is_stable(2)


@st.composite
def models(draw, names=("GB", "GNB")):
    """Mostly norms that reward what the rule prescribes, because few others are ever stable."""
    names = draw(st.sampled_from(names))
    spreads = st.lists(st.integers(0, 3), min_size=len(names), max_size=len(names)).filter(any)
    outcomes = st.sampled_from(names) | spreads.map(
        lambda parts: {name: Fraction(n, sum(parts)) for name, n in zip(names, parts, strict=True)}
    )
    actions, assessments = [], []
    for _, recipient in product(names, names):
        usual = ("D", "B", "G") if recipient == "B" else ("C", "G", "B")
        free = st.tuples(st.sampled_from("CD"), outcomes, outcomes)
        action, *assessed = usual if draw(st.integers(0, 2)) else draw(free)
        actions.append(action)
        assessments += assessed
    return model_of(names, actions, assessments)


error_rates = st.fixed_dictionaries(
    {
        "ei": percent | st.sampled_from([0, Fraction(9, 10)]),
        "ea": percent | st.sampled_from([Fraction(1, 2), 2 * THIRD, Fraction(99, 100)]),
        "ep": st.just(0) | percent | st.just(1),
    }
)


@given(models(), error_rates)
def test_agrees_with_floating_point(model, errors):
    twin = as_floats(model, errors)
    found = exact.solve_model(model, **errors)
    all_shares = [tuple(map(float, one.distribution.values())) for one in found]
    assert pytest.approx(floating.equilibrium(twin), rel=1e-8) in all_shares
    for one, shares in zip(found, all_shares, strict=True):
        assert sum(shares) == pytest.approx(1)
        assert float(one.cooperation) == pytest.approx(floating.cooperation(twin, shares))
        # Where reputations carry no information, rounding invents benefits of about 1e-17.
        window = floating.stable_range(twin, shares)
        expected = [] if window is None or window[0] > 1e12 else window
        assert [min(end, 1e12) for end in ends(one)] == pytest.approx(
            [min(end, 1e12) for end in expected], rel=1e-7
        )


def check_one_context_deviations(model, errors):
    found = exact.solve_model(model, **errors)
    enumerated = against_every_mutant(model, ModelErrors.of(**errors))
    for one, (stable, _) in zip(found, enumerated, strict=True):
        assert one.stable == stable
        for window, full in zip(one.stable, stable, strict=True):
            assert set(window.lower_mutants) <= set(full.lower_mutants)
            assert set(window.upper_mutants) <= set(full.upper_mutants)


@given(models(["GB"]), error_rates)
@example(model_of("GB", "CDCD", "GBGBGBGB"), {})
def test_four_deviations_decide_for_15_mutants(model, errors):
    check_one_context_deviations(model, errors)


@settings(max_examples=settings().max_examples // 4)
@given(models(["GNB"]), error_rates)
@example(model_of("GNB", "CDD" * 3, "GB" * 9), {})
def test_nine_deviations_decide_for_511_mutants(model, errors):
    check_one_context_deviations(model, errors)


def test_a_tie_is_not_stable():
    """Under binary image scoring, every mutant breaks even at one and the same b/c."""
    (found,) = exact.solve_model(model_of("GB", "CDCD", "GBGBGBGB"))
    ratio = 1 / (Fraction(49, 50) * Fraction(48, 50))
    assert [contest.margin(ratio) for contest in found.contests] == [0] * 4
    assert found.stable == ()


@given(models(), error_rates)
def test_swapping_the_labels_changes_nothing(model, errors):
    def facts(model, step):
        return {
            (tuple(one.distribution.values())[::step], one.cooperation, one.attracting, one.stable)
            for one in exact.solve_model(model, **errors)
        }

    assert facts(model.mirror(), -1) == facts(model, 1)


@given(models(), st.booleans())
def test_only_defection_pays_when_actions_leave_no_trace(model, all_seen_as_c):
    size = len(model.reputations)
    errors = {"ep": 1} if all_seen_as_c else {"ea": Fraction(size - 1, size)}
    for found in exact.solve_model(model, **errors):
        assert ends(found) == ([] if "C" in model.rule else [1, math.inf])


@pytest.mark.parametrize("eps", ["1e-12", "1e-199"])
def test_tiny_errors(eps):
    """With N never assigned, its share is the half of the assessment errors that lead there."""
    model = model_of("BNG", "DDCDDCDDC", "BBBBGBBBBBGBBGBGGB")
    (found,) = exact.solve_model(model, eps=eps)
    assert found.distribution["N"] == Fraction(eps) / 2
    assert 1 < found.stable[0].lower < 1 + Fraction(eps)


def solve_flow(flow):
    """Solve a model whose (dG/dt, dN/dt) is a tenth of the quadratic `flow(G, N)`."""

    def kernel(donor, recipient, _action):
        def at(*corners):
            good, neutral = (Fraction(corners.count(level), len(corners)) for level in (0, 1))
            first, second = flow(good, neutral)
            return good + first / 10, neutral + second / 10

        # Polarisation recovers a quadratic form's coefficients from its values.
        values = zip(at(donor, recipient), at(donor), at(recipient), strict=True)
        chances = [2 * middle - (one + other) / 2 for middle, one, other in values]
        return [*chances, 1 - sum(chances)]

    return solve_kernel(kernel)


def pitchfork(critical):
    """The gap between N and B grows while G is above `critical`, and a gap lowers G."""

    def flow(good, neutral):
        gap = 2 * neutral + good - 1
        rise = THIRD - good - gap**2 / 4
        return rise, (2 * gap * (good - critical) / 5 - rise) / 2

    return flow


def test_two_equilibria_with_the_same_share_of_g_and_a_saddle_between():
    low, high, saddle = solve_flow(pitchfork(Fraction(1, 4)))
    assert [one.attracting for one in (low, high, saddle)] == [True, True, False]
    assert list(saddle.distribution.values()) == [THIRD] * 3
    assert low.distribution["G"] == high.distribution["G"] == Fraction(1, 4)
    assert low.distribution["N"] == high.distribution["B"]
    assert (high.distribution["N"] - high.distribution["B"]) ** 2 == THIRD
    assert ends(low) == ends(high) == [1, math.inf]


def test_attraction_is_undecided_where_the_jacobian_is_singular():
    (found,) = solve_flow(pitchfork(THIRD))
    assert list(found.distribution.values()) == [THIRD] * 3
    assert found.attracting is None


def test_equations_with_a_common_factor():
    (found,) = solve_flow(lambda g, n: ((2 + n) * (THIRD - g), (2 + n) * (THIRD / 2 - n)))
    assert list(found.distribution.values()) == [THIRD, THIRD / 2, Fraction(1, 2)]
    assert found.attracting


def test_results_pickle():
    for found in (exact.solve_model("L1"), solve_flow(pitchfork(Fraction(1, 4)))):
        copies = pickle.loads(pickle.dumps(found))
        assert copies == found
        assert copies[0].contests == found[0].contests


def test_json_has_no_phi_and_no_self(cli):
    document = cli("solve --model l6 --ei 0.1 --ea 0.01 --json").json
    (found,) = document["equilibria"]
    assert document["parameters"] == {"ei": "1/10", "ea": "1/100", "ep": "0"}
    assert set(found) == {"distribution", "cooperation", "attracting", "stable", "ties"}
    assert found["stable"][0]["lower"]["polynomial"] == ["-500", "441"]


@pytest.mark.parametrize(
    ("option", "word"),
    [
        ("--ep 1.5", "ep"),
        ("--ea 0", "ea"),
        ("--ei 1", "ei"),
        ("--levels 3", "levels does not apply"),
    ],
)
def test_bad_options_are_refused(cli, option, word):
    assert cli(f"solve --model L1 {option}").is_refusal(word)
