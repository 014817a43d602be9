"""`when`, and the proofs in parts on which it rests."""

import json
import pickle
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import pytest

import exact
from exact.analysis.theorems.shortening import operations
from exact.syntax.statements import And, Comparison, Not, Or, parse_statement

ERRORS = ["0 < ei < 1/2", "0 < ea < 1/2"]
GOSSIP = {"disagreement": "L", "box": [*ERRORS, "0 <= L <= 1", "r > 1"]}
GAME = Path(__file__).parents[2] / "examples" / "judging_game.toml"
D = "(1 - ei)*(1 - 2*ea)"
PUBLISHED = {
    "stern-judging": "r*D > 1 and L < (r*D - 1)*(2*r*(1 - ea) - 1)/(2*r*D*(r*(1 - ea) - 1))",
    "shunning": "r*D > 1 and L < (r - 1)*(r*D - 1)/(r*D*(r*(1 - ea) - 1)) "
    "and (r*(1 - D) <= 1 or L*r*D*(r*ea - 1) < r*(1 - D) - 1)",
}


def read(text):
    return parse_statement(text, ["ei", "ea", "r", "L", "a", "k", *"DFGH"], where="test")


def holds(condition, point):
    """Evaluate a condition in plain fractions."""
    if isinstance(condition, str):
        return condition == "true" or (condition != "false" and holds(read(condition), point))
    if isinstance(condition, Not):
        return not holds(condition.statement, point)
    if isinstance(condition, And | Or):
        join = all if isinstance(condition, And) else any
        return join(holds(part, point) for part in condition.parts)
    assert isinstance(condition, Comparison)
    try:
        gap = condition.left.fraction(point) - condition.right.fraction(point)
    except ZeroDivisionError:
        return False
    return ("=" if gap == 0 else "<" if gap < 0 else ">") in condition.relation


def proved(statement, **options):
    found = exact.when(statement, **options)
    assert found.verdict == "proved", found.reason
    return found


def equations(flow):
    parameters = {name: 0 for name in "ak" if name in flow}
    return exact.Equations.of(parameters=parameters, unknowns={"g": (0, 1)}, flow={"g": flow})


def test_the_least_empathy_that_makes_stern_judging_stable():
    found = proved("stable", norm="stern-judging", empathy="E", ratio=5, box="0 <= E <= 1")
    assert (found.condition, found.latex) == ("E > 640/5733", r"E > \frac{640}{5733}")
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.slow
@pytest.mark.parametrize("norm", ["stern-judging", "shunning", "simple-standing"])
def test_gossip(norm):
    found = proved("stable", norm=norm, **GOSSIP)
    if norm in PUBLISHED:
        length = sum(operations(read(f"{name} = {each}")) for name, each in found.names.items())
        known = operations(read(PUBLISHED[norm])) + operations(read(f"D = {D}"))
        assert operations(read(found.short)) + length <= known
    errors, ratios = (Fraction(1, 50), Fraction(1, 5)), (Fraction(3, 2), 3, 12, 200)
    for ei, ea, apart in product(errors, errors, (0, Fraction(1, 2), Fraction(9, 10), 1)):
        (only,) = exact.solve(norm=norm, ei=ei, ea=ea, disagreement=apart)
        for r in ratios:
            point = {"ei": ei, "ea": ea, "L": apart, "r": r}
            assert holds(found.condition, point) == only.is_stable(r)


@pytest.mark.slow
def test_prove_decides_an_equivalence_in_parts():
    statement = f"stable iff {PUBLISHED['shunning']}"
    theorem = exact.prove(statement, norm="shunning", let={"D": D}, **GOSSIP)
    assert theorem
    assert {each.translation.conjecture.against for each in theorem._decision.parts} == {
        ("AllC",),
        ("AllD",),
    }
    without_allc = statement.partition(" and (r*(1 - D)")[0]
    assert exact.prove(without_allc, norm="shunning", let={"D": D}, **GOSSIP).verdict == "refuted"


@pytest.mark.slow
def test_solving_for_the_disagreement_gives_the_published_bound():
    found = proved("stable", norm="stern-judging", solve_for="L", **GOSSIP)
    assert found.names == {"D": D}
    assert "L < (2*r*(1 - ea) - 1)*(r*D - 1)/(2*r*D*(r*(1 - ea) - 1))" in found.short


@pytest.mark.slow
@pytest.mark.parametrize("norm", [f"L{n}" for n in range(1, 9)])
def test_the_leading_eight(norm):
    found = proved("stable", model=norm, box=[*ERRORS, "r > 1"])
    if norm in ("L3", "L6"):
        assert found.condition == f"r > 1/({D})"
    for ei, ea in product((Fraction(1, 50), Fraction(1, 3)), repeat=2):
        (only,) = exact.solve(model=norm, ei=ei, ea=ea)
        just_below = Fraction(int(float(only.stable[0].lower) * 10**6) - 1, 10**6)
        for r in (just_below, just_below + Fraction(3, 10**6), 1000):
            assert holds(found.condition, {"ei": ei, "ea": ea, "r": r}) == only.is_stable(r)


@pytest.mark.parametrize(
    ("statement", "options", "expected"),
    [
        ("x^2 >= 2", {"box": "0 < x < 2"}, "x^2 >= 2"),
        ("x^2 > 2", {"box": "0 < x < 2", "solve_for": "x"}, "x > sqrt(2)"),
        ("(2*x - 1)^2 <= 0", {"box": "0 < x < 2"}, "x = 1/2"),
        ("x*(1 - x) > 0", {"box": "0 <= x < 1"}, "x > 0"),
        ("x < 3", {"box": "0 < x < 2"}, "true"),
        ("x > 3", {"box": "0 < x < 2"}, "false"),
        ("x > 1 and y > 1", {"box": ["0 < x < 2", "0 < y < 2"], "condition": "y > x"}, "x > 1"),
    ],
)
def test_boundaries_are_exact(statement, options, expected):
    assert proved(statement, **options).condition == expected


def test_the_statement_must_hold_at_every_equilibrium():
    model = equations("(g - a)*(g - 1/2)")
    assert proved("g > 1/4", model=model, box="0 < a < 1").condition == "a > 1/4"


def test_it_holds_where_there_is_no_equilibrium():
    options = {"model": equations("a - g"), "box": "0 < a < 2"}
    found = proved("g < 1/2", **options)
    assert found.condition == "a > 1 or a < 1/2"
    assert "no equilibrium" in found.reason
    assert proved("g < 1/2 and equilibria >= 1", **options).condition == "a < 1/2"


@pytest.mark.slow
def test_rest_points_and_fixed_shares():
    found = proved("equilibria = 1", model=GAME, rules="AllD,Disc", box=[*ERRORS, "r > 1"])
    assert found.condition == f"r > 1/({D})"
    found = proved("cooperation > 1/2", model=GAME, fixed_shares=True, solve_for="y")
    assert "y < " in found.condition
    assert "t_y" not in found.condition


def test_what_cannot_be_proved_is_marked_as_a_guess():
    found = exact.when("g = O(a)", model=equations("a + k - g"), box="0 <= k < 1/2")
    assert (found.verdict, found.method, found.left) == ("undecided", None, ("0 <= k < 1/2",))
    assert "guess" in str(found)


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 8))]
)
def test_solve_agrees_on_generated_models(seed):
    """The flow is linear in k, so each g gives a rational point on a boundary of the condition."""
    random = Random(seed)
    p, q, s = (random.choice([-2, -1, 1, 2]) for _ in range(3))
    model = equations(f"({p})*g^2 + (({q})*a + ({s}))*g + a - k")
    bound, relation = Fraction(random.randint(1, 4), 5), random.choice(["<", "<=", ">", ">="])
    found = proved(f"g {relation} {bound}", model=model, box=["0 <= a <= 1", "-5 < k < 6"])
    for a in (0, 1, *(Fraction(random.randint(1, 99), 100) for _ in range(4))):
        fold = Fraction(-(q * a + s)) / (2 * p)
        edges = (p * g**2 + (q * a + s) * g + a for g in (0, 1, bound, fold))
        for k in (*edges, *(Fraction(random.randint(-200, 300), 100) for _ in range(4))):
            gaps = [
                each.unknowns["g"] - bound
                for each in exact.solve(model=model, set={"a": a, "k": k})
            ]
            truth = all(("=" if x == 0 else "<" if x < 0 else ">") in relation for x in gaps)
            assert holds(found.condition, {"a": Fraction(a), "k": Fraction(k)}) == truth, (a, k)


def test_the_command_writes_json_and_a_proof(cli, tmp_path):
    question = 'when stable --model L3 --ei 0 --for "0<ea<1/2" --for "r>1"'
    outcome = cli(f"{question} --json -o {tmp_path / 'proof.tex'}")
    answer = json.loads(outcome.out)
    assert (outcome.status, answer["verdict"]) == (0, "proved")
    assert answer["condition"] == "r > 1/(1 - 2*ea)"
    assert {"latex", "method"} <= answer.keys()
    assert "Theorem" in (tmp_path / "proof.tex").read_text(encoding="utf-8")
    assert cli(f"{question} --solve-for ea").status == 0
    assert cli(f"{question} --solve-for ei").is_refusal("those are ea, r")
