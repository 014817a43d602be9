"""Every question on every family of games, and on one that no question has heard of.

Each family states stern judging with public reputations, so all must give the same answers.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import exact
from exact import testing
from exact.model.equations.tables import Equations
from exact.model.parameters import ASSESSMENT, IMPLEMENTATION

EXAMPLES = Path(__file__).parents[2] / "examples"
THRESHOLD = Fraction(625, 588)  # 1/((1 - ei)*(1 - 2*ea))
EDGE = THRESHOLD / 5  # The share of Disc among AllD at b/c = 5.
SLOPE = Fraction(49, 74) * Fraction(7, 5) / 4
ERRORS = ["0 < ei < 1/2", "0 < ea < 1/2"]


@dataclass(frozen=True)
class Judges(exact.Game):
    """A new family. It has an unknown for each strategy, whether or not that is present."""

    title = "a new family"
    parameters = (IMPLEMENTATION, ASSESSMENT)
    usual_strategies = ("AllD", "Disc")

    def strategy(self, text):
        return text

    def equations(self, present, absent):
        x = {rule: self.share(rule) if rule in present else "0" for rule in self.usual_strategies}
        return Equations._read(
            parameters=dict.fromkeys(["ei", "ea", *map(self.share, present)], 0),
            unknowns={"d": [0, 1], "h": [0, 1]},
            definitions={"g": f"{x['AllD']}*d + {x['Disc']}*h"},
            flow={"d": "1 - ea - g*(1 - 2*ea) - d", "h": "1 - ea - g*ei*(1 - 2*ea) - h"},
            quantities={"cooperation": f"(1 - ei)*{x['Disc']}*g"},
            mutants={"AllD": f"r*{x['Disc']}*d", "Disc": f"r*{x['Disc']}*h - g"},
        )


FAMILIES = {
    "ladder": {"norm": "stern-judging"},
    "third order": {"model": "L6"},
    "observers": {"norm": "stern-judging", "disagreement": 0},
    "typed": {"model": EXAMPLES / "judging_game.toml"},
    "new": {"model": Judges()},
}


def one(results):
    (only,) = results
    return only


def first_share(equilibrium):
    return next(iter(equilibrium.unknowns.values()))


def solve_one_rule(model):
    found = one(exact.solve("Disc", **model))
    assert type(found) is exact.Equilibrium
    assert found.cooperation == Fraction(49, 52)
    assert one(found.stable).lower == THRESHOLD


def solve_rest_points(model):
    found = one(exact.solve(rules="Disc,AllD", ratio=5, **model))
    assert first_share(found) == EDGE
    assert (found.attracting, found.restoring, found.stable) == (True, False, False)


def solve_at_fixed_shares(model):
    shares = {"x_Disc": EDGE}
    found = one(exact.solve(rules="Disc,AllD", fixed_shares=True, ratio=5, set=shares, **model))
    assert found.quantities["pi_Disc"] == found.quantities["pi_AllD"]


def solve_in_symbols(model):
    found = exact.solve_symbolic(rules="Disc,AllD", ei=0, **model)
    assert str(next(iter(one(found.branches).values.values()))) == "1/(r*(1 - 2*ea))"


def limit(model):
    series = one(exact.limit(rules="Disc,AllD", ratio=5, quantity="x_Disc", terms=2, **model))
    assert str(series) == "1/5 + 3/5*eps + O(eps^2)"


def regions(model):
    found = exact.regions(rules="Disc,AllD", ratio=5, vary="ea", ei=0, **model)
    assert (found[0].text(), one(found[0].equilibria).restoring) == ("0 < ea < 0.4", False)


def prove_of_rest_points(model):
    statement = "x_Disc = 1/(r*(1 - ei)*(1 - 2*ea))"
    assert exact.prove(statement, rules="AllD,Disc", box=ERRORS, **model)
    assert exact.prove("not restoring", rules="AllD,Disc", box=ERRORS[1], ei=0, **model)
    assert exact.prove("stable", rules="AllD,Disc", box=ERRORS, **model).verdict == "refuted"


def prove_at_fixed_shares(model):
    options = {"rules": "AllD,Disc", "fixed_shares": True, "box": ERRORS[1], "ei": 0, **model}
    assert exact.prove("equilibria = 1 and attracting", **options)


def mix(model):
    assert exact.mix("Disc,AllD", **model).branches == ()
    balanced = one(exact.mix_at_share("Disc,AllD", q=EDGE, **model))
    assert (balanced.ratio, balanced.attracting, balanced.restoring) == (5, True, False)
    assert exact.mix_at_ratio("Disc,AllD", ratio=5, **model) == []
    assert exact.bifurcations("Disc,AllD", **model) == []


def replicator(model):
    points = exact.replicator("Disc,AllD", ratio=5, **model).points
    assert [(*point.shares.values(), point.stable) for point in points] == [
        (1, True),
        (1, True),
        (EDGE, 1 - EDGE, False),
    ]


def finite(model):
    options = {"rules": "Disc,AllD", "ratio": 5, "size": 2, "ei": 0, **model}
    found = exact.finite(selection="weak", **options)
    # With one of each, g = 49/74, and Disc's lead is g*(5*(1 - 2*ea)/2 - 1).
    assert [one(row.values()) for row in found.fixation.values()] == [-SLOPE, SLOPE]
    found = exact.finite(selection=1, **options)
    share = next(iter(found.shares.values()))
    assert float(share) == pytest.approx(1 / (1 + math.exp(-4 * SLOPE)))
    assert float(found.means["cooperation"]) == pytest.approx(0.98 * float(share))


def sweep(model):
    def swept(path, **options):
        summaries = [exact.sweep(path, **options, **model) for _ in range(2)]
        assert [each.computed for each in summaries] == [summaries[0].points, 0]
        return [one(point["equilibria"]) for point in exact.read_sweep(path)]

    def number(value):
        return pytest.approx(float(value["decimal"]))

    alone = one(swept("one.jsonl", rule="Disc", ei="1/50"))
    assert number(one(alone["stable"])["lower"]) == THRESHOLD
    edges = swept("edge.jsonl", rules="Disc,AllD", ratio="5,10")
    assert [number(next(iter(each["unknowns"].values()))) for each in edges] == [EDGE, EDGE / 2]
    shares = {"rules": "Disc,AllD", "fixed_shares": True, "set": {"x_Disc": [EDGE, 1]}}
    balanced, whole = (each["quantities"] for each in swept("shares.jsonl", ratio=5, **shares))
    assert balanced["pi_Disc"] == balanced["pi_AllD"]
    assert number(whole["cooperation"]) == 49 / 52


def plot_one_rule(model):
    axes = Figure().subplots()
    exact.plot("cooperation", ax=axes, rule="Disc", vary="ea", ei=0, samples=3, **model)
    across, heights = one(axes.lines).get_data()
    assert heights == pytest.approx([1 - ea for ea in across])


def plot_simplex(model):
    axes = Figure().subplots()
    exact.plot("simplex", ax=axes, rules="AllC,AllD,Disc", ratio=5, samples=4, **model)
    heights = {line.get_label(): line.get_ydata()[0] / (3**0.5 / 2) for line in axes.lines}
    assert heights == pytest.approx({"source": 0, "stable": 0, "saddle": EDGE})
    assert sorted(line.get_label() for line in axes.lines).count("stable") == 2


def derive(model):
    def text(**options):
        return " ".join(exact.derive(**options, **model).markdown().split())

    assert "= 625/588" in text(rule="Disc")
    rest_points = text(rules="Disc,AllD", set={"r": 5})
    assert f"= {EDGE}$" in rest_points.partition("#### Model")[0]
    assert "attracts, does not restore its shares and" in rest_points
    invaders = one(exact.solve(rules="Disc,AllD", ratio=5, **model)).invaders
    assert ("and has no invader, so" in rest_points) == (not invaders)
    assert "\\mathrm{d}x_" not in rest_points
    assert "same at $\\rho = 5$" in text(rules="Disc,AllD", q=EDGE)
    assert "three isolated rest points" in text(rules="Disc,AllD", ratio=5, replicator=True)
    assert "one equilibrium" in text(rules="Disc,AllD", fixed_shares=True, set={"x_Disc": EDGE})


def oracle(model):
    options = {"rules": "AllD,Disc", "ei": 0, "ea": 0.125, "ratio": 5, "examples": 1, **model}
    testing.oracle("x_Disc", **options)(lambda: 4 / 15)()
    testing.oracle("restoring", **options)(lambda: False)()
    testing.oracle("rest_points", **options)(lambda: [(1, 0), (0, 1), (11 / 15, 4 / 15)])()
    for quantity, wrong in ("x_Disc", 0.2667), ("restoring", True), ("rest_points", [(1, 0)]):
        with pytest.raises(testing.MismatchError):
            testing.oracle(quantity, **options)(lambda wrong=wrong: wrong)()


QUESTIONS = [
    oracle,
    solve_one_rule,
    solve_rest_points,
    solve_at_fixed_shares,
    solve_in_symbols,
    limit,
    regions,
    prove_of_rest_points,
    prove_at_fixed_shares,
    mix,
    replicator,
    finite,
    sweep,
    plot_one_rule,
    plot_simplex,
    derive,
]


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("question", QUESTIONS, ids=lambda question: question.__name__)
def test_every_question_on_every_family(question, family, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if question is plot_simplex and family == "new":
        pytest.skip("this family has two strategies")
    question(FAMILIES[family])
