"""Finite populations against worked values, closed forms and the chain's own balance."""

import json
import pickle
import random
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest
from flint import fmpq, fmpq_mat

import exact
from exact.algebra.chains import stationary_law
from exact.analysis.finite import compositions
from exact.cli import run

EXAMPLES = Path(__file__).parents[2] / "examples"
NORMS = {"SJ": (1, 0, 0, 1), "SS": (1, 0, 1, 1), "SH": (1, 0, 0, 0), "SC": (1, 0, 1, 0)}
HUNT, HAWKS = [[4, 0], [3, 2]], [[-1, 2], [0, 1]]
slow = pytest.mark.slow


def matrix(rows, size, selection=1, **options):
    game = exact.Game.of(payoffs=dict(zip("ABCD", rows, strict=False)))
    return exact.finite(model=game, size=size, selection=selection, **options)


@cache
def small_society():
    return exact.load_model(EXAMPLES / "small_society.toml")


def society(norm, size, ratio=5, **options):
    values = dict(zip(("GC", "GD", "BC", "BD"), NORMS[norm], strict=True))
    return exact.finite(
        model=small_society(), set=values, size=size, selection=1, ratio=ratio, **options
    )


def test_a_stag_hunt_under_each_process():
    def into_hares(size, selection, **options):
        return matrix(HUNT, size, selection, **options).fixation["B"]["A"]

    assert into_hares(4, "1/2", process="moran") == Fraction(7, 107)
    long = into_hares(50, "1/2", process="moran")
    assert (long.degree, long.decimal(16)) == (1, "3.129145732914739e-8")
    assert into_hares(50, "weak") == into_hares(50, "weak", process="moran") == Fraction(-51, 100)
    assert into_hares(50, 1).decimal(16) == "1.186803067898543e-16"
    assert matrix(HUNT, 50).fixation["A"]["B"].decimal(16) == "0.00006314364842162367"


@pytest.mark.parametrize(
    ("rows", "size", "options", "mutant", "true"),
    [
        ([[5, 0], [3, 2]], 50, {}, None, "0.04742587317756678"),
        ([[5, 0], [3, 2]], 30, {}, None, "0.04742587317756678"),
        (HUNT, 100, {}, None, "2.610279069667705e-23"),
        (HAWKS, 1000, {"selection": 10}, "B", "2.061060973902904e-9"),
        (HAWKS, 100, {"selection": 30}, "A", "0.9999999999999309"),
        (HAWKS, 100, {"selection": 1000}, "A", "1.000000000000000"),
        ([[6, 0], [3, 2]], 100, {"mutation": "1/1000"}, None, "0.9988867316012747"),
    ],
)
def test_where_floats_fail(rows, size, options, mutant, true):
    found = matrix(rows, size, **options)
    resident = "B" if mutant == "A" else "A"
    assert (found.fixation[resident][mutant] if mutant else found.shares["A"]).decimal(16) == true


@pytest.mark.parametrize("seed", range(20))
def test_the_classical_conditions(seed):
    rng = random.Random(seed)
    a, b, c, d, z = *(rng.randint(0, 3) for _ in range(4)), rng.randint(2, 9)
    slope = matrix([[a, b], [c, d]], z, "weak").fixation["B"]["A"]
    assert slope * 6 * z == a * (z - 2) + b * (2 * z - 1) - c * (z + 1) - d * (2 * z - 4)
    lead = a * (z - 2) + b * z - c * z - d * (z - 2)
    share = matrix([[a, b], [c, d]], z).shares["A"]
    assert (share > 0.5, share == 0.5) == (lead > 0, lead == 0)
    gentle = matrix([[a, b], [c, d]], z, "1e-30", process="moran").fixation["B"]["A"]
    assert abs((gentle - Fraction(1, z)) * 10**30 - slope) < 1e-25


def test_a_matrix_is_the_same_as_its_formulas_with_a_size():
    game = exact.Game.of(
        parameters={"Z": 7},
        payoffs={"A": "4*(Z*x_A - 1)/(Z - 1)", "B": "(3*Z*x_A + 2*(Z*x_B - 1))/(Z - 1)"},
        quantities={"ratio": "x_A/x_B", "none": "0*x_A", "odd": "x_A^2"},
    )
    for mutation in (None, "1/10"):
        typed = exact.finite(model=game, size=9, selection=1, mutation=mutation)
        assert (
            typed.shares["A"].decimal() == matrix(HUNT, 9, mutation=mutation).shares["A"].decimal()
        )
        assert (typed.means["ratio"], typed.means["none"], typed.game.values["Z"]) == (None, 0, 9)
    with pytest.raises(exact.InputError, match="Z is set to 8, but the size is 9"):
        exact.finite(model=game, size=9, selection=1, set={"Z": 8})


def test_neutral_drift_is_exact():
    for found in (matrix([[1, 1], [1, 1]], 10), matrix(HUNT, 10, 0)):
        assert (found.fixation["A"]["B"], found.shares["A"]) == (Fraction(1, 10), Fraction(1, 2))


@pytest.mark.parametrize("seed", range(5))
def test_the_elimination_balances_every_state(seed):
    rng = random.Random(seed)
    levels = [[(at, i) for i in range(width)] for at, width in enumerate([7, 2, 5, 1])]
    states = [state for level in levels for state in level]
    rates = {
        old: {new: fmpq(rng.randint(1, 9), 7) for new in states if abs(new[0] - old[0]) < 2}
        for old in states
    }
    law = dict(zip(states, stationary_law(levels, rates.get, fmpq_mat), strict=True))
    assert sum(law.values()) == 1
    for state in states:
        inflow = sum(law[old] * rates[old].get(state, 0) for old in states)
        assert inflow == law[state] * sum(rates[state].values())


def test_the_full_chain_tends_to_that_of_rare_mutations():
    rows = [[3, 0, 2, 1], [4, 1, 0, 1], [2, 1, 3, 2], [1, 2, 3, 0]]
    rare, full = matrix(rows, 5), matrix(rows, 5, mutation="1e-40")
    assert [x.decimal(30) for x in full.shares.values()] == [
        x.decimal(30) for x in rare.shares.values()
    ]
    assert sum(full.distribution.values()).decimal(5) == "1.0000"


@pytest.mark.parametrize(
    ("norm", "cooperation", "disc", "alld"),
    [
        ("SJ", "0.8224949865996372", "0.4999999977757691", "4.410090462526253e-9"),
        ("SS", "0.4997815447735979", "0.6003654668024481", "0.3973084210063050"),
        ("SH", "0.07062833653858458", "0.8087160033978375", "0.1912839966021625"),
        ("SC", "0.02238827824181878", "0.01642764277152823", "0.9528631084944346"),
    ],
)
def test_small_societies(norm, cooperation, disc, alld):
    found = society(norm, 50)
    values = found.means["cooperation"], found.shares["Disc"], found.shares["AllD"]
    assert [each.decimal(16) for each in values] == [cooperation, disc, alld]


def test_reputations_and_payoffs_in_a_small_society():
    def at(disc):
        shares = {"x_Disc": disc, "x_AllD": 1 - disc}
        options = {"rules": "Disc,AllD", "fixed_shares": True, "ratio": 5, "set": shares}
        return exact.solve(model=small_society(), **options)[0]

    assert at(Fraction(1)).unknowns["wZ"] == Fraction(6071027, 6730200)
    mixed = at(Fraction(3, 5))
    values = mixed.unknowns["wZ"] * 5 / 3, mixed.unknowns["wY"] * 5 / 2
    assert [each.decimal(16) for each in values] == ["0.9195089655057859", "0.3202628448576201"]
    values = mixed.quantities["pi_Disc"], mixed.quantities["pi_AllD"]
    assert [each.decimal(16) for each in values] == ["1.862767698863864", "0.9120887171131540"]


@slow
@pytest.mark.parametrize(
    ("norm", "cooperation"),
    [
        ("SJ", "0.8224949902231732"),
        ("SS", "0.8299133528246688"),
        ("SH", "0.08733391727360157"),
        ("SC", "0.0003781115243206069"),
    ],
)
def test_large_societies(norm, cooperation):
    assert society(norm, 1000).means["cooperation"].decimal(16) == cooperation


@slow
@pytest.mark.parametrize(
    ("norm", "ratio", "cooperation"),
    [("SS", 5, "0.462516151350850"), ("SJ", "5/2", "0.668357427506330")],
)
def test_three_rules_with_mutation_where_either_action_can_flip(norm, ratio, cooperation):
    """Pires and Santos (2024). An intended refusal becomes help too, so the example changes."""
    tables = small_society().tables()
    tables["definitions"] |= {
        "meant": "(1 - ei)*(1 - chi) + ei*chi",
        "stray": "(1 - ei)*chi + ei*(1 - chi)",
        "aY": "vBD + ei*(vBC - vBD)",
        "kY": "vGD + ei*(vGC - vGD) - aY",
        "base": "Z*(x_AllC*(1 - ei) + x_AllD*ei + x_Disc*stray)",
    }
    tables["payoffs"]["AllD"] = "r*(base + bonus*uY - ei)/(Z - 1) - ei"
    values = dict(zip(("GC", "GD", "BC", "BD"), NORMS[norm], strict=True))
    options = {"ei": "1/100", "size": 100, "selection": 1, "mutation": "1/100", "set": values}
    found = exact.finite("AllC,AllD,Disc", ratio=ratio, model=exact.Game.of(**tables), **options)
    assert found.means["cooperation"].decimal(15) == cooperation


@slow
@pytest.mark.parametrize(
    ("norm", "disagreement", "cooperation"),
    [
        ("stern-judging", 0, "0.9587223147448290"),
        ("stern-judging", 1, "0.02138087917886560"),
        ("simple-standing", 1, "0.1139090125170558"),
    ],
)
def test_private_views_inside_the_chain(norm, disagreement, cooperation):
    options = {"size": 50, "selection": 1, "eps": "1/100", "mutation": "1/100"}
    found = exact.finite("AllC,AllD,Disc", norm, 5, disagreement=disagreement, **options)
    assert found.means["cooperation"].decimal(16) == cooperation


@pytest.mark.parametrize("model", ["small_society.toml", "judging_game.toml"])
def test_the_linear_route_agrees_with_the_general_one(model, monkeypatch):
    def solved():
        options = {"size": 3, "selection": "1/9", "process": "moran", "ratio": 3}
        found = exact.finite("AllD,Disc", model=EXAMPLES / model, **options)
        return found.fixation, found.means

    with monkeypatch.context() as patch:
        patch.delattr(compositions, "equilibria_of")
        quick = solved()
    monkeypatch.setattr(compositions.LinearReputations, "at", lambda *_: None)
    assert quick == solved()


@pytest.mark.parametrize(
    ("flow", "message"),
    [
        ("g - 1/2", "no attracting state"),
        ("2 - g", "no attracting state"),
        ("(1/2 - g)/(x_A - 1/2)", "no attracting state with 2 A and 2 B"),
        ("(1/2 - g)*(x_A - 1/2)", "a continuum of equilibria with 2 A and 2 B"),
    ],
)
def test_reputations_that_do_not_settle(flow, message):
    game = exact.Game.of(unknowns={"g": [0, 1]}, flow={"g": flow}, payoffs={"A": "g", "B": "0"})
    with pytest.raises(exact.InputError, match=message):
        exact.finite(model=game, size=4, selection=1)


def test_irrational_payoffs_give_enclosures_that_survive_a_pickle():
    options = {"rules": "AllD,Disc", "norm": "simple-standing", "empathy": "1/2", "ratio": 5}
    gentle, weak = (
        next(iter(exact.finite(size=4, process="moran", selection=w, **options).fixation.values()))
        for w in ("1e-30", "weak")
    )
    ((rho,), (slope,)) = pickle.loads(pickle.dumps([[*gentle.values()], [*weak.values()]]))
    assert ((rho - Fraction(1, 4)) * 10**30).decimal(20) == slope.decimal(20)
    found = matrix(HUNT, 6, mutation="1/10")
    assert pickle.loads(pickle.dumps(found)).shares["A"].decimal(60) == found.shares["A"].decimal(
        60
    )


def test_a_branch_picks_among_attracting_states_by_cooperation():
    game = exact.Game.of(
        unknowns={"g": [0, 1]},
        flow={"g": "-(g - 1/4)*(g - 1/2)*(g - 3/4)"},
        payoffs={"A": "g", "B": "1/2"},
        quantities={"cooperation": "1 - g"},
    )
    with pytest.raises(exact.InputError, match="2 attracting states with 3 A and 1 B; choose"):
        exact.finite(model=game, size=4, selection=1)
    for branch, g in (("highest", Fraction(1, 4)), ("lowest", Fraction(3, 4))):
        found = exact.finite(model=game, size=4, selection=1, branch=branch)
        assert (found.means["g"], found.shares["A"] > 0.5) == (g, g > 0.5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"size": 1}, "whole number from 2 to 100000"),
        ({"size": 10**9}, "whole number from 2 to 100000"),
        ({"size": 201, "mutation": "1/9"}, "20,503 states; the limit is 20,301"),
        ({"selection": -1}, "must be 0 or more"),
        ({"selection": 2, "process": "moran"}, "outside 0 <= selection <= 1"),
        ({"process": "moran"}, "fitness .* of A is -1 with 4 A and 1 B, and must be positive"),
        ({"process": "wright"}, "must be fermi or moran"),
        ({"mutation": 0}, "leave it out for rare mutations"),
        ({"mutation": "1/9", "selection": "weak"}, "only to the Fermi process"),
        ({"rules": "A"}, "two strategies or more"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(exact.InputError, match=message):
        matrix([[-1, -1, 0], [0, 1, 2], [1, 1, 1]], **{"size": 5} | options)


def test_a_payoff_that_divides_by_zero_is_named():
    game = exact.Game.of(payoffs={"A": "1/(2*x_A - 1)", "B": "1"})
    with pytest.raises(exact.InputError, match="divides by 0 with 2 A and 2 B"):
        exact.finite(model=game, size=4, selection=1)


@pytest.mark.parametrize("mutation", [None, "1/10"])
def test_progress_counts_up_to_its_total(mutation):
    calls = []
    matrix(HUNT, 5, mutation=mutation, progress=lambda *call: calls.append(call))
    assert calls == [(done + 1, len(calls)) for done in range(len(calls))] != []


def test_the_command_prints_numbers_and_enclosures(capsys):
    def printed(*flags):
        model = ["--model", str(EXAMPLES / "hawk_dove.toml")]
        assert run(["finite", *model, "--size", "4", "--json", "--selection", *flags]) == 0
        return json.loads(capsys.readouterr().out)

    assert printed("1")["fixation"]["Hawk"]["Dove"].keys() == {"decimal", "interval"}
    assert "polynomial" in printed("1/10", "--process", "moran")["shares"]["Hawk"]
    assert printed("weak")["means"] == {}
