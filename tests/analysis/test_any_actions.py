"""Third-order models with any actions, mixed rules, formulas and updates of the recipient."""

import pickle
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from exact import Model
from exact.algebra.ranges import above, common_ties, solve_inequalities
from exact.analysis.contests import ranges_of
from exact.analysis.equilibria import equilibria_of
from exact.model.choice import choose
from exact.numeric import any_actions as floating
from exact.testing import MismatchError, models_with_actions, oracle
from tests.analysis.model_helpers import ends, percent, with_any_actions

EXAMPLES = Path(__file__).parent.parent.parent / "examples"
PUNISHMENT, UPDATES, EQUALIZER = (
    EXAMPLES / f"{name}.toml" for name in ("punishment", "recipient_updates", "equalizer")
)
P = {"P": ["-0.3", "-0.7"]}
binary = models_with_actions() | models_with_actions(actions="CD")
errors = st.fixed_dictionaries(
    {"ea": percent, **dict.fromkeys(("ei", "ep", "er"), st.just(Fraction(0)) | percent)}
)


@pytest.mark.parametrize(
    ("model", "options", "good", "lower"),
    [
        ("L2", {"eps": "1/20", "ep": "1/20"}, "0.907060320736", "1.25511588469"),
        ("L7", {"eps": "1/20", "ep": "1/20"}, "0.902917806738", "1.12357774831"),
        (PUNISHMENT, {"ep": "1/2"}, "0.98", "1.38333333333"),
        (
            Model.of("GB", "CP/DD", "GBB BBG BGB BGB", payoffs=P, min_ratio=0),
            {"ei": 0, "ep": "1/10"},
            "0.977876106195",
            "1.37675548852",
        ),
        ("L6", {"er": "1/50"}, "0.944108761329", "1.10544217687"),
        (UPDATES, {"er": "1/50"}, "0.970681458003", "2.12585034014"),
    ],
)
def test_worked_values(model, options, good, lower):
    (found,) = exact.solve_model(model, **options)
    assert found.distribution["G"].decimal(12) == good
    assert str(found.stable[0]) == f"b/c > {lower}"
    assert found.ties == ()


def test_punishment_has_a_rational_threshold_and_may_pay_below_one():
    assert exact.solve_model(PUNISHMENT, ep="1/2")[0].stable[0].lower == Fraction(83, 60)
    (found,) = exact.solve(model=PUNISHMENT, alpha="1/10", set={"beta": 2})
    assert (found.stable[0].lower, found.stable[0].lower_mutants) == (0, ())
    assert found.parameters == {"alpha": Fraction(1, 10), "beta": 2}
    assert pickle.loads(pickle.dumps(found)) == found


def test_an_equalizer_is_never_stable_and_all_mutants_tie(cli):
    forgiving = {"G": "44/49", "B": "5/49"}
    table = {x + y + a: "G" if a == "C" else forgiving for x, y, a in product("GB", "GB", "CD")}
    (found,) = exact.solve_model(Model.of("GB", "CD/CD", table), ei=0, ea="1/100")
    assert (found.stable, found.ties) == ((), (10,))
    (printed,) = cli("solve --set b=4 --json --model", EQUALIZER).json["equilibria"]
    assert [tie["decimal"] for tie in printed["ties"]] == ["4"]
    assert "every mutant ties at  b/c = 10" in cli("solve --model", EQUALIZER).out


def test_a_mixed_rule_ties_where_it_is_indifferent():
    """Under scoring help earns (1 − 2·ea)·q·b, if only the good are helped, with chance q."""
    helps = {"C": "q", "D": "1 - q"}
    rule = {"GG": helps, "GB": "D", "BG": helps, "BB": "D"}
    model = Model.of("GB", rule, "GB GB GB GB", parameters={"q": "1/2"})
    (found,) = exact.solve_model(model, ei=0, ea="1/4")
    assert (found.stable, found.ties) == ((), (4,))
    assert found.cooperation == found.distribution["G"] / 2 == Fraction(1, 6)
    assert exact.prove("not stable", model=model, box=["0 <= q <= 1", "0 < ea < 1"])


def test_where_nothing_matters_every_ratio_is_a_tie():
    model = Model.of("GB", "DD/DD", "GG GG GG GG", payoffs={"C": [0, "r"]})
    assert exact.solve_model(model)[0].ties is None


def check_against_floats(model, errors):
    twin = with_any_actions(model, errors)
    for found in exact.solve_model(model, **errors):
        shares = list(map(float, found.distribution.values()))
        if found.attracting:
            start = None if len(shares) == 2 else [share + 1e-4 for share in shares]
            assert floating.equilibrium(twin, start) == pytest.approx(shares, abs=1e-9)
        assert floating.cooperation(twin, shares) == pytest.approx(float(found.cooperation))
        window = floating.stable_range(twin, shares, min_ratio=0) or ()
        assert list(window) == pytest.approx(ends(found), rel=1e-5, abs=1e-7)


@given(binary, errors)
def test_two_reputations_against_floats(model, errors):
    check_against_floats(model, errors)


@settings(max_examples=settings().max_examples // 6)
@given(models_with_actions(reputations=3), errors)
def test_three_reputations_against_floats_and_all_19682_mutants(model, errors):
    check_against_floats(model, errors)


def check_against_every_table(model, errors):
    (rest,) = equilibria_of(choose(None, None, {"model": model, **errors})).points
    rows = list(map("".join, product(model.actions, repeat=2)))
    tables = [rule for rule in map("/".join, product(rows, rows)) if rule != model.rule]
    contests, floor = list(map(rest.contest, tables)), model.min_ratio
    assert rest.stable == ranges_of(
        solve_inequalities(contests, rest.point, above(floor)), rest.number
    )
    ties = common_ties(contests, rest.point, floor)
    assert rest.ties == (None if ties is None else tuple(map(rest.number, ties)))
    return rest


@given(binary, errors)
def test_one_context_deviations_decide_for_all_15_or_80_tables(model, errors):
    check_against_every_table(model, errors)


@given(st.sampled_from(["CD/CD", "CC/CD", "CD/DD"]), st.text("GB", min_size=8, max_size=8), errors)
def test_they_find_ties_too(rule, recipient, errors):
    """Under scoring every deviation breaks even at the same b/c, whatever recipients become."""
    rest = check_against_every_table(Model.of("GB", rule, "GB" * 4, recipient, min_ratio=0), errors)
    assert len(rest.ties) == 1


@given(binary, errors)
def test_exchanging_the_labels_changes_nothing(model, errors):
    (found,), (image,) = (exact.solve_model(each, **errors) for each in (model, model.mirror()))
    assert found.distribution["G"] == image.distribution["B"]
    assert (found.stable, found.cooperation) == (image.stable, image.cooperation)


@pytest.mark.slow
def test_the_equations_against_a_simulation_of_individuals():
    rule = {"GG": "C", "GB": {"P": "3/4", "D": "1/4"}, "BG": "C", "BB": "D"}
    model = Model.of("GB", rule, "GBB BBG GBB BGG", "GGB BBG GBG GBB", P)
    rates = {"ei": "1/10", "ea": "1/20", "ep": "1/5", "er": "3/20"}
    (found,), twin = exact.solve_model(model, **rates), with_any_actions(model, rates)
    groups = [
        (twin.action, 20_000),
        ({**twin.action, "GG": "P"}, 200),
        ({**twin.action, "GG": "D"}, 200),
    ]
    residents, *mutants = floating.simulate(twin, groups, ratio=3, burn_in=50, rounds=800)
    assert residents.reputations[0] == pytest.approx(float(found.distribution["G"]), abs=0.01)
    margins = {contest.mutant: float(contest.margin(3)) for contest in found.contests}
    measured = [residents.payoff - mutant.payoff for mutant in mutants]
    assert measured == pytest.approx([margins["P*/CD"], margins["D*/CD"]], abs=0.03)


def test_formulas_give_what_their_values_give():
    """With a different denominator in the rule, the verdicts and the payoffs."""

    def model(x, **more):
        rule = {"GG": "C", "GB": {"P": f"1/(1+{x})", "D": f"{x}/(1+{x})"}, "BG": "C", "BB": "D"}
        tables = Model.of("GB", "CP/CD", "GBB BBG GBB BGB", "GGG BBG GGG BBB", P).tables()
        tables["assessment"]["BGC"] = {"G": f"2/(2+{x})", "B": f"{x}/(2+{x})"}
        tables["recipient"]["GBP"] = {"G": f"1/(3+{x})", "B": f"1 - 1/(3+{x})"}
        payoffs = {"C": [-1, f"r/(4+{x})"], "P": [f"-r/(5+{x})", f"-{x}"]}
        return Model.of(**tables | {"action": rule, "payoffs": payoffs}, **more)

    general = exact.solve_symbolic(model=model("x", parameters={"x": 1}), eps="1/50")
    (found,) = exact.solve_model(model("2"))
    point = {"x": 2, "p_G": float(found.distribution["G"])}
    assert float(general.f.subs(point)) == pytest.approx(point["p_G"])
    assert float(general.cooperation.subs(point)) == pytest.approx(float(found.cooperation))
    for formula, contest in zip(general.thresholds, found.contests, strict=True):
        values = [float(part.subs(point)) for part in (formula.benefit, formula.cost)]
        assert values == pytest.approx([float(contest.benefit), float(contest.cost)], abs=1e-12)


def test_there_is_no_equilibrium_where_a_chance_is_negative():
    low, high = exact.regions(model=EQUALIZER, vary="b")
    assert (low.upper, len(low.equilibria), len(high.equilibria)) == (Fraction(50, 49), 0, 1)
    assert exact.prove("equilibria = 0", model=EQUALIZER, box="1 < b < 1.02")
    assert exact.prove("equilibria = 1", model=EQUALIZER, box="1 < b < 2").verdict == "refuted"
    assert exact.prove("p_G < 1", model=EQUALIZER, box="0 < ea <= 1/2")
    with pytest.raises(exact.InputError, match="divides by 0"):
        exact.solve_symbolic(model=EQUALIZER, ea="1/2")


def test_the_recipients_error_is_named_only_where_it_matters(cli):
    assert "er" not in cli("solve --model L6 --json").json["parameters"]
    assert cli("solve --model L6 --er 0 --json").json["parameters"]["er"] == "0"
    assert cli("solve --json --model", UPDATES).json["parameters"]["er"] == "0"
    assert cli("solve --rule CD --norm scoring --er 1/50").is_refusal("no parameter 'er'")


@pytest.mark.parametrize("path", [PUNISHMENT, UPDATES], ids=lambda path: path.stem)
def test_the_oracle_tells_such_a_model_from_one_without_its_additions(path):
    model = exact.load_model(path)
    if model.recipient is None:
        model = Model.of(**model.tables() | {"payoffs": P, "parameters": None})
    twin = with_any_actions(model, {"ei": 0})

    def check(**changes):
        @oracle("lower", model=model, ei=0, min_error=1e-3, examples=5)
        def lower(ea):
            floats = replace(twin, ea=ea, **changes)
            window = floating.stable_range(floats, floating.equilibrium(floats), model.min_ratio)
            return window and window[0]

        lower()

    check()
    with pytest.raises(MismatchError):
        check(recipient=None, other_actions=dict.fromkeys(twin.other_actions, (0, 0)))
