"""Rest points: published values, and three second routes (indices, `mix`, Newton in floats)."""

import pickle
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from exact import numeric, testing
from exact.analysis.replicator.search import RestSearch
from exact.model import notation
from exact.numeric import observers, third_order
from exact.numeric import replicator as newton

ALL_C, ALL_D, DISC = "CC", "DD", "CD"
TRIPLE = ("CCD", "DCD", "DDC")
FEW = settings(max_examples=settings().max_examples // 10)
RATIOS = st.sampled_from(["3/2", "3", "5", "21/2"]).map(Fraction)
ERRORS = st.sampled_from(["1/50", "1/10", "3/100", "1/4"]).map(Fraction)


def on(found, *rules):
    return [point for point in found.points if set(point.shares) == set(rules)]


def signs(point):
    """Those of the two eigenvalues in a triangle, for a point on its boundary."""
    within = ["-" if point.restoring else "+"] * (len(point.shares) - 1)
    across = ["0" if rule in point.ties else "+" for rule in point.invaders]
    return "".join(sorted((*within, *across, *"--")[:2], key="-0+".index))


@pytest.fixture(scope="module")
def image_scoring():
    return exact.replicator(norm="image-scoring", ratio=3)


def test_a_mixture_of_three_rules_is_stable(image_scoring):
    (point,) = on(image_scoring, *TRIPLE)
    assert point.stable
    assert [x.decimal(8) for x in point.shares.values()] == [
        "0.27735984",
        "0.55387749",
        "0.16876267",
    ]
    assert point.cooperation.decimal(8) == "0.37871675"
    assert sum(point.shares.values()) == 1


def test_a_rest_point_of_five_rules_is_not_restoring(image_scoring):
    (point,) = (point for point in image_scoring.points if len(point.shares) == 5)
    assert (point.cooperation.decimal(6), point.restoring) == ("0.595604", False)


def test_the_whole_simplex_lists_only_what_no_rule_invades(image_scoring):
    assert image_scoring.is_decided
    assert not any(point.invaders for point in image_scoring.points)
    assert 200 < image_scoring.checked_faces < image_scoring.searched_faces == 255


def test_a_line_with_irrational_means_rests_all_along_its_equations(image_scoring):
    (line,) = image_scoring.degeneracies
    assert (line.dimension, line.sample.invaders) == (1, ())
    values = {sympy.Symbol("x_DDC"): sympy.Rational(1, 10)}
    values |= {each.lhs: each.rhs.subs(values).evalf(20) for each in line.equations}
    shares = np.array(
        [values[sympy.Symbol(f"x_{notation.rule_name(r)}")] for r in line.rules], float
    )
    population = newton.on_ladder(line.rules, "+-,+-,+-", numeric.Setting())
    states = np.full((5, 1), 0.5)
    for _ in range(500):
        states += population.meet(shares, states)[0] / 2
    helps = population.meet(shares, states)[1]
    assert np.ptp(3 * shares @ helps - helps @ shares) < 1e-10


def test_the_triangle_has_five_rest_points():
    found = exact.replicator(TRIPLE, "image-scoring", 5)
    assert [len(point.shares) for point in found.points] == [1, 1, 1, 2, 3]
    assert (found.degeneracies, found.checked_faces) == ((), 7)
    assert pickle.loads(pickle.dumps(found)) == found
    assert len(found.to_frame()) == 5


@pytest.mark.parametrize(
    ("options", "disc", "edge"),
    [
        ({"norm": "stern-judging", "empathy": 1}, "--", "0.212585034014"),
        ({"norm": "staying"}, "--", "0.00531462585034"),
        ({"norm": "simple-standing", "empathy": "1/2"}, "-+", "0.262551584615"),
        ({"norm": "stern-judging", "empathy": "3/10"}, "--", "0.520729481772"),
        ({"norm": "stern-judging", "disagreement": "0.67032004603563930"}, "--", "0.485980682786"),
        ({"norm": "stern-judging", "disagreement": 1}, "-+", None),
        ({"norm": "stern-judging", "institution": "2/2"}, "--", "0.137113636128"),
    ],
)
def test_the_signs_and_edges_of_observers(options, disc, edge):
    found = exact.replicator(ratio=5, **options)
    corners = [signs(point) for rule in (ALL_C, ALL_D, DISC) for point in on(found, rule)]
    assert corners == ["++", "--", disc]
    edges = [point.shares[DISC].decimal(12) for point in on(found, ALL_D, DISC)]
    assert edges == [edge] * bool(edge)
    assert on(found, ALL_C, ALL_D) == on(found, ALL_C, ALL_D, DISC) == []


def test_allc_and_disc_coexist_under_simple_standing():
    (point,) = on(exact.replicator(None, "simple-standing", 5, empathy="1/2"), ALL_C, DISC)
    assert (point.shares[DISC].decimal(12), signs(point)) == ("0.447647958627", "--")


def test_an_institution_has_three_states_at_one_corner():
    found = exact.replicator(None, "shunning", 5, institution="2/3")
    low, middle, high = on(found, DISC)
    goods = [point.reputations["g"].decimal(12) for point in (low, middle, high)]
    assert goods == ["0.00133640607425", "0.535081814551", "0.994194024273"]
    assert (signs(low), middle.attracting, signs(high)) == ("-+", False, "--")
    assert on(found, ALL_D, DISC) == []


def test_an_institution_breaks_the_line_of_scoring_to_a_point():
    (point,) = on(exact.replicator(None, "scoring", 5, institution="2/3"), ALL_C, ALL_D, DISC)
    assert point.reputations["g"] == Fraction(26, 49)
    assert point.shares[DISC] == Fraction(48828125, 242755506)
    assert point.shares[ALL_C].decimal(12) == "0.425721102209"


@pytest.mark.parametrize(
    "options",
    [
        {"norm": "scoring", "empathy": "1/2"},
        {"norm": "scoring", "empathy": 1},
        {"norm": "scoring", "rules": "AllC,AllD,Disc"},
        {"model": "scoring", "rules": "AllC,AllD,Disc"},
    ],
)
def test_scoring_has_a_line_of_rest_points(options):
    found = exact.replicator(ratio=5, **options)
    (line,) = found.degeneracies
    z = 1 / (5 * Fraction(49, 50) * Fraction(48, 50))
    assert (line.kind, line.dimension, len(line.rules)) == ("continuum", 1, 3)
    assert sympy.Eq(sympy.Symbol("x_Disc"), sympy.Rational(z)) in line.equations
    assert ["0" in signs(point) for point in found.points if len(point.shares) > 1] == [True] * 2


def test_where_nobody_can_help_every_face_is_a_continuum():
    found = exact.replicator(None, "scoring", 5, ei=1, disagreement=0)
    assert sorted(each.dimension for each in found.degeneracies) == [1, 1, 1, 2]


def test_rules_that_tie_at_any_reputations_are_undecided_and_not_left_out():
    contexts = [donor + recipient for donor in "GNB" for recipient in "GNB"]
    verdicts = {"GC": "G", "GD": "B", "NC": "N", "ND": "B", "BC": "B", "BD": "G"}
    assessment = {pair + act: verdicts[pair[1] + act] for pair in contexts for act in "CD"}
    free = {"C": [0, 0], "D": [0, 0]}
    model = exact.Model.of("GNB", dict.fromkeys(contexts, "C"), assessment, payoffs=free)
    found = exact.replicator("AllC,AllD,gDisc", ratio=5, model=model)
    assert [each.kind for each in found.degeneracies] == ["continuum"] * 3 + ["undecided"]


def test_the_sum_of_indices_notices_a_missing_point(monkeypatch):
    add = RestSearch.add
    monkeypatch.setattr(RestSearch, "add", lambda self, face: len(face) < 3 and add(self, face))
    found = exact.replicator(TRIPLE, "image-scoring", 5)
    assert not found.is_decided
    assert "add up to 0" in found.degeneracies[0].reason


def test_leaving_out_wasteful_rules_loses_nothing():
    whole = exact.replicator(None, "simple-standing", 5)
    listed = exact.replicator(notation.all_rules(2), "simple-standing", 5)
    assert whole.searched_faces < listed.searched_faces
    assert list(whole.points) == [point for point in listed.points if not point.invaders]


def agrees_with_newton(found, population_of):
    """Newton finds nothing new, and confirms each exact point with its stability."""
    assert found.is_decided
    ratio, continua = float(found.ratio), [set(each.rules) for each in found.degeneracies]
    for size in range(1, len(found.rules) + 1):
        for rules in combinations(found.rules, size):
            if set(rules) in continua:
                continue
            points = on(found, *rules)
            for other in newton.rest_points(population_of(rules), ratio, starts=5):
                if min(other.shares.values()) > 1e-4:
                    assert any(is_alike(point, other) for point in points), other


def is_alike(point, other):
    exact_values = [*point.shares.values(), point.cooperation]
    if not np.allclose(
        list(map(float, exact_values)), [*other.shares.values(), other.cooperation], atol=1e-4
    ):
        return False
    verdicts = (point.attracting, other.of_reputations), (point.restoring, other.of_shares)
    return all(
        abs(growth := max(rates, default=-1)) < 1e-6 or verdict is (growth < 0)
        for verdict, rates in verdicts
    )


@pytest.mark.slow
@pytest.mark.parametrize(("rules", "ratio"), [(TRIPLE, 5), (("CCD", "DDC", "DDD"), 20)])
def test_newton_finds_each_point_of_the_stable_triangles(rules, ratio):
    found = exact.replicator(rules, "image-scoring", ratio)
    assert any(point.stable for point in on(found, *rules))
    for point in found.points:
        population = newton.on_ladder(list(point.shares), "+-,+-,+-", numeric.Setting())
        assert any(is_alike(point, other) for other in newton.rest_points(population, ratio, 60))


@FEW
@given(
    st.lists(st.sampled_from(notation.all_rules(3)), min_size=3, max_size=4, unique=True),
    st.sampled_from(["+-,+-,+-", "+-,+-,-+", "+-,-+,-+"]) | st.sampled_from(notation.all_norms(3)),
    RATIOS,
    ERRORS,
    ERRORS,
    st.sampled_from([0, Fraction(1, 2), 1]),
)
def test_the_ladder_agrees_with_newton_and_with_mix(rules, norm, ratio, ei, ea, down):
    options = {"ei": ei, "ea": ea, "beta_down": down}
    found = exact.replicator(rules, norm, ratio, **options)
    setting = numeric.Setting(**{name: float(value) for name, value in options.items()})
    agrees_with_newton(found, lambda face: newton.on_ladder(face, norm, setting))
    for pair in combinations(rules, 2):
        ours = [p.shares[pair[0]] for p in on(found, *pair) if p.restoring and not p.invaders]
        assert all(each.q in ours for each in exact.mix_at_ratio(pair, norm, ratio, **options))


def test_mix_agrees_on_every_edge_of_the_whole_simplex(image_scoring):
    for pair in combinations(image_scoring.rules, 2):
        ours = [(p.shares[pair[0]], p.cooperation) for p in on(image_scoring, *pair) if p.restoring]
        assert ours == [(m.q, m.cooperation) for m in exact.mix_at_ratio(pair, "image-scoring", 3)]


@pytest.mark.slow
@FEW
@given(testing.observer_models(), RATIOS, ERRORS, ERRORS)
def test_observers_agree_with_newton(model, ratio, ei, ea):
    tables = model.tables()
    norm = {
        k: v if v in ("G", "B", "keep") else float(Fraction(v)) for k, v in tables["norm"].items()
    }
    disagreement = float(Fraction(tables.get("disagreement", 0)))
    floats = observers.Model(norm, disagreement, tables.get("institution"), float(ei), float(ea))
    found = exact.replicator(ratio=ratio, model=model, ei=ei, ea=ea)
    agrees_with_newton(found, lambda face: newton.of_observers(face, floats))


@FEW
@given(st.sampled_from([2, 2, 3]), st.data(), RATIOS, ERRORS)
def test_third_order_models_agree_with_newton(levels, data, ratio, eps):
    model = data.draw(testing.models(reputations=levels, stochastic=False))
    rows = st.lists(st.sampled_from(notation.all_rules(levels)), min_size=levels, max_size=levels)
    count = 5 - levels
    rules = data.draw(st.lists(rows.map("/".join), min_size=count, max_size=count, unique=True))
    floats = third_order.Model(**model.tables(), ei=float(eps), ea=float(eps))
    found = exact.replicator(rules, ratio=ratio, model=model, eps=eps)
    agrees_with_newton(found, lambda face: newton.of_third_order(face, floats))


def test_a_corner_is_what_solve_finds():
    (alone,) = exact.solve(model="L1")
    (corner,) = exact.replicator("resident", ratio=5, model="L1").points
    assert (corner.cooperation, corner.payoff) == (alone.cooperation, 4 * alone.cooperation)
