import pytest

from exact.numeric import (
    Setting,
    advantage,
    cooperation,
    distribution,
    equilibria,
    mixed_point,
    simulate,
)

PAPER = Setting()
SCORING_STANDING = "+-,+-,++"


@pytest.mark.parametrize(
    ("rule", "norm", "setting"),
    [
        ("CDD", "+-,--,++", Setting(0.1, 0.05, alpha=0.4)),
        ("CCD", "+-,+-,-+", Setting(0.2, 0.1, beta_down=0.7, beta_up=0.3)),
        ("CCDDD", "+-,+-,++,-+,++", Setting(0.2, 0.2)),
        ("CCC", "-+,++,++", PAPER),
    ],
    ids=["sluggish", "saltatory", "five levels", "iteration cycles"],
)
def test_one_rule_settles_at_its_equilibrium(rule, norm, setting):
    (phi,) = equilibria(rule, norm, setting)
    run = simulate({rule: 4000}, norm, setting, rounds=600)
    assert run.reputations[rule] == pytest.approx(distribution(phi, setting, len(rule)), abs=0.01)
    assert run.given[rule] == pytest.approx(cooperation(rule, phi, setting), abs=0.01)


@pytest.mark.parametrize(
    ("mutant", "setting"), [("CDD", PAPER), ("Self", PAPER), ("Self", Setting(beta_down=0.5))]
)
def test_a_rare_mutant_earns_what_the_equations_say(mutant, setting):
    (phi,) = equilibria("CCD", SCORING_STANDING, setting)
    benefit, cost = advantage("CCD", SCORING_STANDING, phi, mutant, setting)
    run = simulate({"CCD": 20_000, mutant: 100}, SCORING_STANDING, setting, rounds=1500)
    gap = run.payoff("CCD", 2) - run.payoff(mutant, 2)
    assert gap == pytest.approx(2 * benefit - cost, abs=0.015)


def test_two_rules_earn_the_same_at_their_ratio():
    point = mixed_point(("CCD", "CDD"), SCORING_STANDING, PAPER, 0.6, (1, 1))
    run = simulate({"CCD": 6000, "CDD": 4000}, SCORING_STANDING, PAPER)
    gap = run.payoff("CCD", point.ratio) - run.payoff("CDD", point.ratio)
    assert gap == pytest.approx(0, abs=0.003)
    assert 0.6 * run.given["CCD"] + 0.4 * run.given["CDD"] == pytest.approx(
        point.cooperation, abs=0.003
    )


def test_the_start_selects_among_equilibria():
    setting = Setting(ei=0.1, ea=0.001)
    low, _, high = equilibria("CCD", "+-,+-,+-", setting)
    for level, phi in [(0, high), (2, low)]:
        run = simulate({"CCD": 4000}, "+-,+-,+-", setting, rounds=300, start_level=level)
        assert run.given["CCD"] == pytest.approx(cooperation("CCD", phi, setting), abs=0.01)


def test_the_seed_decides_the_run():
    first, again, other = (
        simulate({"CD": 100}, "+-,++", PAPER, burn_in=0, rounds=50, seed=seed) for seed in (1, 1, 2)
    )
    assert first == again != other
