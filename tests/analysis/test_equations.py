"""A user's own equations, through every question."""

import pickle
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exact

EXAMPLES = Path(__file__).parents[2] / "examples"
JUDGING, LADDER = EXAMPLES / "stern_judging.toml", EXAMPLES / "ladder.toml"


def flow(*rates, between=(0, 1), **tables):
    names = "xyzw"[: len(rates)]
    return exact.Equations.of(
        unknowns=dict.fromkeys(names, between), flow=dict(zip(names, rates, strict=True)), **tables
    )


def places(model, **options):
    return [tuple(each.unknowns.values()) for each in exact.solve(model=model, **options)]


def shapes(model, **options):
    return [
        (
            region.text(4),
            "continuum" if region.continuum else [e.attracting for e in region.equilibria],
        )
        for region in exact.regions(model=model, **options)
    ]


def test_discriminators_under_stern_judging(cli):
    (found,) = exact.solve(model=JUDGING)
    assert (found.unknowns["g"], found.stable[0].lower) == (Fraction(25, 26), Fraction(625, 588))
    assert found.definitions["helped"] == Fraction(1201, 1250)
    assert pickle.loads(pickle.dumps(found)) == found
    (printed,) = cli("solve --json --model", JUDGING).json["equilibria"]
    assert list(printed) == ["unknowns", "quantities", "attracting", "stable", "ties"]
    assert printed["stable"][0]["lower"]["polynomial"] == ["-625", "588"]


def test_its_lower_end_in_symbols(cli):
    (window,) = cli("solve --symbolic --json --model", JUDGING).json["stable"]
    assert window["lower"] == "1/((1 - e)*(1 - 2*u))"
    (window,) = exact.solve_symbolic(model=JUDGING, set={"e": 0, "u": "mu"}).stable
    assert window.lower == 1 / (1 - 2 * sympy.Symbol("mu"))


percent = st.integers(1, 99).map(lambda n: Fraction(n, 100))


def assert_like_the_ladder(ei, ea):
    typed = exact.solve(model=LADDER, ei=ei, ea=ea)
    built_in = exact.solve("gDisc", "image-scoring", ei=ei, ea=ea)
    assert [
        (each.unknowns["phi"], each.quantities["cooperation"], each.attracting, each.stable)
        for each in typed
    ] == [(each.phi, each.cooperation, each.attracting, each.stable) for each in built_in]
    return typed


def test_the_ladder_typed_out_has_the_three_equilibria():
    assert [each.attracting for each in assert_like_the_ladder("1/10", "1/1000")] == [
        True,
        False,
        True,
    ]


@given(percent, percent)
def test_the_ladder_typed_out_is_the_built_in_one(ei, ea):
    assert_like_the_ladder(ei, ea)


def test_the_ladder_typed_out_has_the_same_limits_and_regions():
    (typed,) = exact.limit(model=LADDER, quantity="upper", terms=5)
    assert typed.terms == exact.limit("gDisc", "image-scoring", "upper", terms=5)[0].terms
    options = {"ei_per_ea": 100, "stability": False}
    assert [(r.upper, r.equilibria) for r in exact.regions(model=LADDER, **options)] == [
        (r.upper, r.equilibria) for r in exact.regions("gDisc", "image-scoring", **options)
    ]


def test_a_circle_and_a_parabola():
    ((x, y),) = places(flow("x^2 + y^2 - 1", "x - y^2"))
    assert x.radicals() == (sympy.sqrt(5) - 1) / 2
    assert y * y == x


def test_sympy_expressions_are_taken_as_they_are():
    g, e, r = sympy.symbols("g e r")
    model = exact.Equations.of(
        parameters={e: sympy.Rational(1, 4)},
        unknowns={g: (0, 1)},
        flow={g: 1 - e - g},
        mutants={"AllD": r * (g - e) - g},
    )
    assert exact.solve(model=model, set={e: "1/10"})[0].stable[0].lower == Fraction(9, 8)
    assert exact.Equations.of(**model.tables()) == model


@pytest.mark.parametrize(
    "rates",
    [
        ["x*(2*x - 1)/(2*x - 1)"],
        ["x*(2*x - 1)/(4*x^2 - 1)"],
        ["x/(1/(2*x - 1))"],
        ["x*(2*x - 1)*(1/(2*x - 1))^0"],
        ["x*(2*x - 1) + 0/(2*x - 1)"],
        ["x*(2*x - 1)", "(y - x)/(2*y - 1)"],
    ],
)
def test_a_root_shared_with_a_denominator_is_no_equilibrium(rates):
    assert places(flow(*rates)) == [(0,) * len(rates)]


def test_a_division_by_a_parameter_that_is_zero_leaves_no_equilibrium(cli):
    model = flow("(1 - 2*x)/a", parameters={"a": 1})
    assert (places(model), places(model, set={"a": 0})) == ([(0.5,)], [])


def test_a_quantity_or_a_payoff_may_have_no_value():
    model = flow("x*(1 - x)", quantities={"odds": "x/(1 - x)"}, mutants={"M": "r/x - 2"})
    nobody, everybody = exact.solve(model=model)
    assert (nobody.quantities["odds"], everybody.quantities["odds"]) == (0, None)
    assert (nobody.stable, nobody.contests, everybody.stable[0].lower) == ((), (), 2)


def test_a_curve_of_equilibria_is_reported_as_one(cli, tmp_path):
    path = tmp_path / "curve.toml"
    path.write_text(
        'kind = "equations"\n[unknowns]\nx = [0, 1]\ny = [0, 1]\n'
        '[flow]\nx = "(y - x^2)*(1 - 4*x)"\ny = "(y - x^2)*(1 - 2*y)"\n'
    )
    found, (x, y) = exact.solve(model=path), sympy.symbols("x y")
    assert places(path) == [(0.25, 0.5)]
    assert found.continua == (exact.Continuum(1, (y - x**2,)),)
    assert "A continuum of equilibria, a curve" in cli("solve --model", path).out
    assert cli("solve --json --model", path).json["continua"][0]["dimension"] == 1


@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_flow_of_zero_rests_everywhere(count):
    found = exact.solve(model=flow(*["x - x"] * count))
    assert (found, found.continua) == ([], (exact.Continuum(count, ()),))


@pytest.mark.parametrize(
    ("rate", "attracting"),
    [
        ("1 - 2*x", True),
        ("-(2*x - 1)^2", False),
        ("-(2*x - 1)^3", True),
        ("(2*x - 1)^3", False),
        ("(2*x - 1)/(x - 2)", True),
        ("-x^2", True),
        ("x^2", False),
        ("(1 - x)^2", True),
        ("-(1 - x)^2", False),
    ],
)
def test_attraction_on_a_line_counts_only_the_sides_within_the_range(rate, attracting):
    assert [each.attracting for each in exact.solve(model=flow(rate))] == [attracting]


@pytest.mark.parametrize(
    ("rates", "attracting"),
    [
        (["-x + y", "-x - y"], True),
        (["y", "x"], False),
        (["y", "-x"], None),
        (["-x", "(x + y)/(y - 2)"], True),
        (["y", "z", "-x - 2*y - z"], True),
        (["y", "z", "-3*x - 2*y - z"], False),
    ],
)
def test_attraction_with_several_unknowns(rates, attracting):
    (found,) = exact.solve(model=flow(*rates, between=(-1, 1)))
    assert found.attracting is attracting


def test_a_limit_with_two_unknowns_and_a_fractional_power():
    model = flow("a - x^2", "x - y - y^2", parameters={"a": "1/4"})
    (found,) = exact.limit(model=model, quantity="y")
    assert str(found) == "a^(1/2) - a + 2*a^(3/2) + O(a^2)"


def test_branches_that_share_their_first_unknown_rise_by_the_second():
    model = flow("1 - a - 2*x", "(2*y - 1)^2 - a", parameters={"a": "1/4"})
    assert [str(each) for each in exact.limit(model=model, quantity="y")] == [
        "1/2 - 1/2*a^(1/2)",
        "1/2 + 1/2*a^(1/2)",
    ]


def test_regions_cut_where_an_equilibrium_leaves_its_range():
    model = flow("4*a - 1 - x", parameters={"a": "1/4"})
    assert shapes(model) == [
        ("0 < a < 0.25", []),
        ("0.25 <= a <= 0.5", [True]),
        ("0.5 < a < 1", []),
    ]


@pytest.mark.parametrize("vanishing", ["2*a - 1", "2*a^2 - 1"])
def test_regions_cut_where_the_flow_or_a_denominator_vanishes(vanishing):
    rate, a = f"({vanishing})*(2*x - 1)", {"a": "1/4"}
    assert [s for _, s in shapes(flow(rate, parameters=a))] == [[True], "continuum", [False]]
    rate = f"(2*x - 1)/({vanishing})"
    assert [s for _, s in shapes(flow(rate, parameters=a))] == [[True], [], [False]]


def test_regions_search_the_value_at_which_a_pivot_vanishes():
    """At a = 1/2 the first equation no longer gives y, and yet the equilibrium is still there."""
    model = flow("(2*a - 1)*y/9 + 1 - 2*x", "x^2 - 2*y^2 - y^3", parameters={"a": "1/4"})
    assert shapes(model) == [("0 < a < 1", [True])]


def test_regions_cut_where_two_equilibria_change_their_order():
    model = flow("(2*a - 1)*(2*y - 1)/4 + 1/2 - x", "2 - 10*(2*y - 1)^2", parameters={"a": "1/4"})
    assert shapes(model) == [("0 < a < 0.5", [True, False]), ("0.5 <= a < 1", [False, True])]


def test_a_continuum_at_every_value_is_not_followed():
    model = flow("x - a*y", "x - a*y", parameters={"a": "1/4"})
    for question in (exact.limit, exact.regions):
        with pytest.raises(exact.UndecidedError, match="not isolated"):
            question(model=model)


def test_a_threshold_that_is_zero_over_zero_at_every_equilibrium_is_none():
    model = flow("a - x", parameters={"a": "1/4"}, mutants={"twin": "(x - a)*(r - 2)"})
    (threshold,) = exact.solve_symbolic(model=model).thresholds
    assert threshold.polynomial is None
    assert exact.solve(model=model)[0].stable == ()


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("solve --set f=1", ["no parameter 'f'", "e, u"]),
        ("solve --set e", ["NAME=VALUE"]),
        ("solve --set e=1 --set e=0", ["twice"]),
        ("solve --set u=0.6", ["0 <= u <= 1/2"]),
        ("solve --eps 0.1", ["no parameter 'eps'"]),
        ("solve --rule CD", ["rule does not apply to a model"]),
        ("solve --symbolic --set e=g", ["'g'", "unknown"]),
        ("limit", ["no parameter 'eps'", "vary"]),
        ("limit --vary e --set e=0", ["e varies"]),
        ("limit --vary e --set u=z", ["'z' is not a number"]),
        ("limit --vary e --quantity phi", ["g, helped, defector, cooperation, lower, upper"]),
        ("regions --vary u --ei-per-ea 2", ["ei-per-ea"]),
    ],
)
def test_bad_options_get_one_line(cli, command, words):
    assert cli(f"{command} --model", JUDGING).is_refusal(*words)


@pytest.mark.parametrize(
    "question",
    [
        lambda: exact.solve(model=flow("(x + 2*y)^60 - x^59 - 1", "(3*x - y)^60 - y^57 - 2")),
        lambda: exact.regions(model=flow("a - x^30 - x", parameters={"a": "1/2"})),
    ],
    ids=["elimination", "regions"],
)
def test_work_past_a_limit_is_refused(question):
    with pytest.raises(exact.InputError, match=r"limit of|allow"):
        question()


def test_a_continuum_s_equations_hold_at_equilibria_alone():
    """The first two rates, which fix the cone, are also 0 all over the plane y = z = 0."""
    cone = flow("x*z - y^2", "y*w - z^2", "x*w - y*z", "0")
    continua = exact.solve(model=cone).continua

    def is_listed(*values):
        point = dict(zip(sympy.symbols("x y z w"), values, strict=True))
        return any(all(f.subs(point) == 0 for f in each.equations) for each in continua)

    assert is_listed(1, 1, 1, 1)
    assert is_listed(1, 0, 0, 0)
    assert not is_listed(1, 0, 0, 1)


@pytest.mark.parametrize(
    ("rate", "counts"),
    [
        ("(x - a)^2 + (y - a)^2", [1]),
        ("(x^2 - a)^2 + (y - 2*a)^2", [1, 0]),
        ("(x - 1/2)^2 + (y - 1/2)^2 + (a - 1/3)^2", [0, 1, 0]),
        ("x + a*y", [1]),  # The line meets the domain only in a corner.
        ("((x - a)^2 + (y - a)^2)*((x - 1/2)^2 + (y - 1/2)^2)", [2, 1, 2]),
    ],
)
def test_regions_count_the_isolated_real_points_of_a_curve(rate, counts):
    model = flow(rate, "0", parameters={"a": {"default": "1/2", "between": [0, 1]}})
    regions = exact.regions(model=model)
    assert [len(each.equilibria) for each in regions] == counts
    for value in ("1/5", "1/3", "1/2", "4/5"):
        (region,) = (each for each in regions if value in each)
        assert len(region.equilibria) == len(places(model, set={"a": value}))
