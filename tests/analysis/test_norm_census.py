"""The census of norms with punishment or with updates of the recipient, against the solver."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from exact.api.third_order import NormQuestion, StableNorm, without_relabellings
from exact.model.third_order.sieve import Wanted, stable_under

TINY = Fraction(1, 10**40)
MIRRORED = str.maketrans("GB", "BG")
rates = st.sampled_from(["0", "1/1000", "1/4", "1/2", "3/4"])
costs = st.sampled_from(["0", "3/10", "1", "2"])
ratios = st.sampled_from(["1/2", "1", "2", "4"])
questions = st.builds(
    lambda kind, ratio, errors: {**kind, **ratio, **errors},
    st.just({"recipient_updates": True})
    | st.fixed_dictionaries({"punishment": st.tuples(costs, costs)}),
    st.fixed_dictionaries({"ratio": ratios})
    | st.fixed_dictionaries(
        {}, optional={"min_ratio": ratios | st.just("0"), "max_ratio": st.just(5)}
    ),
    st.fixed_dictionaries(
        {"ei": rates, "ea": rates.filter(Fraction)},
        optional={"ep": rates | st.just("1"), "er": rates, "min_cooperation": rates},
    ),
)


def under(rule, **options):
    question = NormQuestion.of(**options)
    return stable_under(question.norms, Wanted(question.ratios, question.min_cooperation), rule)


def is_wanted(found, question):
    (lower, upper), least = question.ratios, question.min_cooperation
    return (least is None or found.cooperation > least) and any(
        (window.upper is None or window.upper > lower) and (upper is None or window.lower < upper)
        for window in found.stable
    )


def mirror(rule, *words):
    size = len(words[0]) // 4
    blocks = ([word[at : at + size] for at in range(0, 4 * size, size)] for word in words)
    return rule[::-1], *("".join(reversed(each)).translate(MIRRORED) for each in blocks)


@settings(max_examples=settings().max_examples // 2)
@given(questions, st.integers(0, 10**6))
def test_it_takes_the_norms_that_the_solver_takes(options, seed):
    """Most norms are far from stable, so the samples start from those that are, at other errors."""
    question, random = NormQuestion.of(**options), Random(seed)
    norms = question.norms
    rule = random.choice(norms.rules)
    listed = [*under(rule, **options), *(mirror(*each) for each in under(rule[::-1], **options))]
    kind = {name: options.get(name) for name in ("punishment", "recipient_updates")}
    likely = under(rule, **kind, min_ratio=0)
    samples = [random.choice(group) for group in (listed, likely) if group for _ in range(6)]
    for _ in range(6):
        donor = "".join(random.choices(norms.verdicts, k=4))
        words = (random.choice(norms.recipient_verdicts(p)) for p in ("GG", "GB", "BG", "BB"))
        samples.append((rule, donor, "".join(words)))
    for norm in samples:
        assert is_wanted(StableNorm(*norm, norms).equilibrium, question) == (norm in listed), norm


@pytest.mark.parametrize(
    "errors", [{"eps": "1/1000"}, {"ei": 0, "ea": "1/4", "ep": "1/5", "er": "1/3"}]
)
def test_it_is_the_census_of_all_4096_norms_that_assess_the_donor(errors):
    expected = without_relabellings(exact.model_census(**errors))
    found = exact.norm_census(**errors)
    assert len(found) == len(expected)
    assert {frozenset([each.model, each.model.mirror()]) for each in found} == {
        frozenset([each.model, each.model.mirror()]) for each in expected
    }
    assert all(each.equilibrium.distribution["G"] >= Fraction(1, 2) for each in found)


@pytest.mark.parametrize(
    ("norm", "options"),
    [
        (
            ("CP/CP", "GBBBBGGBBBBG", "GGGBBBGGGBBB"),
            {"punishment": "0.3,0.7", "ei": 0, "ep": "1/2"},
        ),
        (("CD/CD", "GBBGGBBG", "GGBGGGBG"), {"recipient_updates": True, "er": "1/50"}),
        (("CD/CC", "GBBGGBGB", "GGBBGGBB"), {"recipient_updates": True, "ep": "1/20"}),
    ],
)
def test_ties_and_near_ties_fall_on_the_right_side(norm, options):
    """A rational threshold is hit exactly, and every one is approached to 40 digits."""
    found = StableNorm(*norm, NormQuestion.of(**options).norms).equilibrium
    for option, value, is_in_above in (
        ("ratio", found.stable[0].lower, True),
        ("max_ratio", found.stable[0].lower, True),
        ("min_cooperation", found.cooperation, False),
    ):
        is_rational = len(value.minimal_polynomial) == 2
        near = value.as_fraction() if is_rational else Fraction(value.decimal(45))
        assert (norm in under(norm[0], **options, **{option: near + TINY})) == is_in_above
        assert (norm in under(norm[0], **options, **{option: near - TINY})) != is_in_above
        if is_rational:
            assert norm not in under(norm[0], **options, **{option: near})


def test_errors_far_below_the_rounding_of_floats():
    options = {"recipient_updates": True, "min_cooperation": 1 - TINY**3, "max_ratio": 1 + TINY}
    assert len(exact.norm_census(eps=TINY**4, er=TINY**4, **options)) == 256


def test_each_pair_of_labellings_is_counted_once():
    """AllD is stable under every norm, and many of them leave half of the players good."""
    found = set(under("DD/DD", recipient_updates=True, er="1/50"))
    words = list(map("".join, product("GB", repeat=8)))
    assert len(found) == (256**2 + 16**2) // 2
    assert found | {mirror(*each) for each in found} == set(product(["DD/DD"], words, words))


def test_the_command(cli):
    asked = "census --recipient-updates --eps 1/1000 --er 1/1000 --min-cooperation 0.98 --jobs 1"
    assert "524,800 norms" in (text := cli(f"{asked} --max-ratio 10").out)
    assert "above 49/50: 2,944." in text
    document = cli(f"{asked} --ratio 3/2 --json").json
    assert (document["searched"], len(document["norms"])) == (524_800, 256)
    assert {"rule": "CD/CD", "assessment": "GBBGGBBG", "recipient": "GGBBGGBB"} in document["norms"]


def test_cores_and_progress():
    options, seen = {"punishment": (1, 1), "ratio": 2, "min_cooperation": "0.9"}, []
    found = exact.norm_census(jobs=2, progress=lambda *step: seen.append(step), **options)
    assert found == exact.norm_census(**options) != []
    assert seen[-1] == (81, 81)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--punishment 1", ["punishment", "two costs"]),
        ("--punishment 1,-1", ["at least 0"]),
        ("--punishment 1,x", ["punishment", "not a number"]),
        ("--punishment 1,1 --recipient-updates", ["too many"]),
        ("--recipient-updates --ratio 2 --max-ratio 3", ["ratio, or else"]),
        ("--recipient-updates --ratio 0", ["above 0"]),
        ("--recipient-updates --min-ratio -1", ["at least 0"]),
        ("--recipient-updates --max-ratio 1", ["above min-ratio"]),
        ("--recipient-updates --min-cooperation 98", ["min-cooperation"]),
        ("--recipient-updates --alpha 1/2", ["--alpha does not apply"]),
        ("--recipient-updates --scheduler nowhere --jobs 2", ["jobs does not apply"]),
        ("--third-order --ratio 2", ["--ratio does not apply"]),
    ],
)
def test_refusals(cli, options, words):
    assert cli(f"census {options}").is_refusal(*words)
