"""Answers that are right only in part, and what a run says about its own limits."""

import dataclasses
import pickle
import re
from fractions import Fraction

import pytest
from hypothesis import strategies as st

import exact
from exact import numeric, testing
from exact.numeric import any_actions
from exact.testing import MismatchError, ProblemScenario, oracle
from tests.testing.programs import ThirdOrderProgram
from tests.testing.test_any_model import CORNERS, equations
from tests.testing.test_oracle import BISTABLE, ROOTS, THREE, passes

SADDLE = equations({"x": "x*(1 - x)*(x - a)", "y": "x - y"}, between=("1/10", "9/10"))


@pytest.mark.parametrize("model", [CORNERS, SADDLE])
def test_a_repelling_equilibrium_is_reported_or_fails(model, capsys):
    oracle("x", model=model, examples=12)(lambda a: a)()
    assert re.search(r"warning: \d+ of the answers .* does not attract", capsys.readouterr().out)
    strict = oracle("x", model=model, examples=12, only_attracting=True)
    with pytest.raises(MismatchError, match="belongs to an equilibrium that does not attract"):
        strict(lambda a: a)()
    strict(lambda a: 1)()
    assert "warning" not in capsys.readouterr().out


def test_only_attracting_equilibria_count_in_a_list():
    options = {"only_attracting": True, "all_equilibria": True}
    assert passes("phi", THREE, ROOTS[::2], **options)
    assert not any(passes("phi", THREE, roots, **options) for roots in (ROOTS, ROOTS[:1]))
    found = BISTABLE.solve()
    verdicts = [passes("mixture", BISTABLE, each.phi, only_attracting=True) for each in found]
    assert verdicts == [each.attracting for each in found] == [True, False, True]


def test_where_nothing_attracts_the_answer_is_none():
    scenario = ProblemScenario(equations({"x": "x - a"}), {"a": 0.5})
    assert [passes("x", scenario, x, only_attracting=True) for x in (None, 0.5)] == [True, False]


def test_rest_points_cannot_be_limited_to_attracting_ones():
    with pytest.raises(exact.InputError, match="only_attracting does not apply"):
        oracle("rest_points", only_attracting=True)


def test_the_middle_root_of_the_ladder_is_reported(capsys):
    @oracle("phi", rule="gDisc", norm="image-scoring", examples=40)
    def test(ei, ea):
        roots = numeric.equilibria("CCD", "+-,+-,+-", numeric.Setting(ei, ea))
        return roots[len(roots) // 2]

    test()
    assert "pass only_attracting=True" in capsys.readouterr().out


@pytest.mark.parametrize("accepted", [0, 1, 3])
def test_each_exact_tie_that_is_called_stable_is_reported(accepted, capsys):
    ties = []

    @oracle("stable", model="L6", ei=0, examples=20)
    def test(ea, ratio):
        margin = Fraction(ratio) * (1 - 2 * Fraction(ea)) - 1
        if margin == 0 and (ea, ratio) not in ties:
            ties.append((ea, ratio))
        return margin > 0 or (ea, ratio) in ties[1 : 1 + accepted]

    test()
    counts = re.findall(r"(\d+) of the exact ties were called stable", capsys.readouterr().out)
    assert len(ties) > 1 + accepted
    assert counts == ([str(accepted)] if accepted else [])


def test_a_tie_at_a_fixed_ratio_is_reported(capsys):
    oracle("stable", model="L6", ei=0, ea=0.25, ratio=2, examples=4)(lambda ratio: True)()
    assert "1 of the exact ties were called stable" in capsys.readouterr().out


def test_a_sample_is_called_one(capsys):
    drawn = {"model": testing.models(stochastic=False), "ei": st.floats(0.1, 0.2)}

    @oracle("cooperation", examples=30, **drawn)
    def test(action, assessment, ei, ea):
        return ThirdOrderProgram(action, assessment, ei, ea).cooperation()

    test()
    printed = capsys.readouterr().out
    assert re.search(r"third-order: a sample of \d+ choices of model", printed)
    assert re.search(r"ei: a sample of \d+ values", printed)


@pytest.mark.parametrize("options", [{"rule": "AllD", "norm": "scoring"}, {"model": "staying"}])
def test_the_tiniest_floats_may_be_drawn(options):
    seen = set()

    @oracle("cooperation", ei=st.floats(0, 1e-300), ea=0.25, examples=8, **options)
    def test(ei):
        seen.add(ei)
        return 0.75 if "model" in options else 0

    test()
    assert seen == {0, 2.0**-600}


def stable_range(reputations, action, assessment, recipient, payoffs, ei, ea, er):
    others = {name: tuple(gains) for name, gains in payoffs.items() if name not in "CD"}
    model = any_actions.Model(
        reputations,
        action,
        assessment,
        recipient=recipient,
        other_actions=others,
        ei=ei,
        ea=ea,
        er=er,
    )
    return any_actions.stable_range(model, any_actions.equilibrium(model), 0)


def test_a_function_gets_payoffs_recipients_and_their_error():
    check = oracle("stable_range", model=testing.models_with_actions(), examples=40, min_error=1e-3)
    check(stable_range)()

    def without_er(reputations, action, assessment, recipient, payoffs, ei, ea, er):
        return stable_range(reputations, action, assessment, recipient, payoffs, ei, ea, 0)

    with pytest.raises(MismatchError, match="er="):
        check(without_er)()


def test_a_function_that_cannot_know_the_model_is_told_so():
    @oracle("stable_range", model=testing.models_with_actions(recipient=False), min_error=1e-3)
    def test(reputations, action, assessment, ei, ea):
        return stable_range(reputations, action, assessment, None, {"P": (-1, -1)}, ei, ea, 0)

    with pytest.raises(exact.InputError, match="differ in payoffs, which the function does not"):
        test()


@pytest.mark.parametrize(
    ("quantity", "function", "kind"),
    [
        ("phi", lambda rule, norm, eps: 2, testing.Scenario),
        ("mixture", lambda rules, norm, q, eps: (2, 2), testing.MixtureScenario),
        ("cooperation", lambda action, assessment, eps: 2, testing.ModelScenario),
        ("rest_points", lambda rules, norm, ratio: [], testing.SimplexScenario),
    ],
)
def test_a_failure_holds_the_scenario_of_its_family(quantity, function, kind):
    with pytest.raises(MismatchError) as caught:
        oracle(quantity)(function)()
    error = pickle.loads(pickle.dumps(caught.value))
    assert type(error.scenario) is kind
    assert str(error).endswith(error.scenario.command())
    assert not passes(quantity, dataclasses.replace(error.scenario), error.given)


def test_a_fixed_eps_is_not_drawn_over():
    seen = set()

    @oracle("g", model="staying", eps=0.25, examples=8)
    def test(ei, ea):
        seen.add((ei, ea))
        return 0.625

    test()
    assert seen == {(0.25, 0.25)}
