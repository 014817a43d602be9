import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import exact
from exact import testing

SEARCH = settings(max_examples=500, derandomize=True, database=None, phases=[Phase.generate])


def ends(scenario):
    ranges = [window for equilibrium in scenario.solve() for window in equilibrium.stable]
    return [float(end) for r in ranges for end in (r.lower, r.upper) if end is not None]


HARD_PLACES = {
    "tiny errors": lambda s: s.ea <= 1e-12,
    "unequal errors": lambda s: s.ei > 1000 * s.ea,
    "no implementation error": lambda s: s.ei == 0,
    "several equilibria": lambda s: len(s.solve()) > 1,
    "an upper threshold": lambda s: len(ends(s)) == 2,
    "b/c on a threshold": lambda s: s.ratio in ends(s),
    "b/c beside a threshold": lambda s: any(0 < abs(s.ratio / end - 1) < 1e-5 for end in ends(s)),
    "a tie": lambda s: any(c.benefit == 0 == c.cost for c in s.solve()[0].contests),
    "laziness": lambda s: s.alpha > 0,
}


@pytest.mark.parametrize("place", HARD_PLACES)
def test_scenarios_reach_the_hard_places(place):
    is_there = HARD_PLACES[place]
    assert is_there(find(testing.scenarios(with_ratio=True), is_there, settings=SEARCH))


def test_error_rates_are_spread_over_their_range():
    rates = set()
    settings(SEARCH, max_examples=1000)(given(testing.error_rates())(lambda r: rates.add(r)))()
    assert {int(rate / 0.05) for rate in rates} == set(range(10))
    assert sum(rate > 0.25 for rate in rates) > 0.3 * sum(rate > 0.01 for rate in rates)


def test_models_hold_chances_by_default():
    assert find(testing.model_scenarios(), lambda s: s.is_stochastic, settings=SEARCH)


@given(testing.model_scenarios(model=testing.models(stochastic=False)))
def test_models_can_be_deterministic(scenario):
    assert set(scenario.arguments()["assessment"].values()) <= {"G", "B"}


def test_scenarios_shrink_to_simple_fractions():
    smallest = find(testing.scenarios(), lambda s: s.ei != s.ea and s.beta_up > 0)
    assert all(value.denominator <= 8 for value in smallest.options().values())


@given(testing.scenarios(levels=st.integers(2, 4)))
def test_options_are_the_binary_values_of_the_floats(scenario):
    parameters = exact.Parameters.of(**scenario.options())
    for name in ("ei", "ea", "alpha", "beta_down", "beta_up"):
        assert getattr(parameters, name) == Fraction(getattr(scenario, name))
    assert parameters.levels == len(scenario.rule) == len(scenario.norm.split(","))


@given(testing.scenarios(rule="gDisc", eps="1/50", beta_up=st.sampled_from([0.5, 1]), ratio=3))
def test_parts_can_be_fixed(scenario):
    assert (scenario.rule, scenario.ei, scenario.ea, scenario.ratio) == ("CCD", 0.02, 0.02, 3)
    assert scenario.beta_up in (0.5, 1)
    assert scenario.alpha == 0


@given(testing.mixture_scenarios(min_error=0.01))
def test_mixtures_have_two_rules_and_respect_the_least_error(scenario):
    assert len(set(scenario.rules)) == 2
    assert 0 < scenario.q < 1
    assert scenario.ea >= 0.01


@given(testing.model_scenarios(model=testing.models(reputations=3, stochastic=True)))
def test_a_model_survives_being_made_plain(scenario):
    plain = scenario.arguments()
    rebuilt = exact.Model.of(plain["reputations"], plain["action"], plain["assessment"])
    assert rebuilt == scenario.model


def test_a_model_with_its_own_default_errors_is_drawn_whole():
    tables = exact.load_model("L3").tables() | {"parameters": {"ei": 0, "ep": "1/10"}}
    drawn = testing.model_scenarios(model=exact.Model.of(**tables), ei=0, ep=0)
    values = find(drawn, lambda _: True, settings=SEARCH).problem.values
    assert (values["ei"], values["ep"]) == (0, 0)


def test_bad_options_are_named():
    with pytest.raises(TypeError, match="'epsilon'"):
        testing.scenarios(epsilon=0.1)
    with pytest.raises(exact.InputError, match="above 1"):
        testing.scenarios(ratio=1)
    with pytest.raises(exact.InputError, match="between 0 and 1"):
        testing.error_rates(min_value=0)
    with pytest.raises(exact.InputError, match="2 or 3"):
        testing.models(reputations=4)


def test_without_hypothesis_the_import_names_the_extra():
    program = "import sys; sys.modules['hypothesis'] = None; import exact.testing"
    error = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stderr
    assert '".[testing]"' in error.splitlines()[-1]
    assert error.count("Traceback") == 1
