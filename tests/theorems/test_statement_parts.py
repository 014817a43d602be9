"""What a statement may hold beyond comparisons of one model's quantities."""

import pickle
import random
import re
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import exact
from exact.errors import InputError

GAME = Path(__file__).parents[2] / "examples" / "judging_game.toml"
JUDGING = {"norm": "stern-judging", "empathy": "E"}
STANDING = {"norm": "simple-standing", "versus": "stern-judging", "empathy": "E"}
# Its one equilibrium attracts, but the Jacobian does not show that.
FLAT = exact.Equations.of(unknowns={"u": [-1, 1], "v": [-1, 1]}, flow={"u": "-u^3", "v": "-v"})


def seeds(quick, total):
    return [*range(quick), *(pytest.param(n, marks=pytest.mark.slow) for n in range(quick, total))]


def is_certified(theorem, folder):
    exact.certify_proof(theorem, folder / "proof.json")
    return exact.recheck(folder / "proof.json").confirmed


def test_an_equivalence_has_a_certificate(tmp_path):
    options = {"model": "L6", "box": ["0 < ea < 1/2", "r > 1"]}
    assert is_certified(exact.prove("stable iff r(1 - 2ea)(1 - ei) > 1", **options), tmp_path)
    assert exact.prove("stable implies r(1 - 2ea) > 1", **options)
    assert exact.prove("stable iff r(1 - 2ea) > 1", **options).verdict == "refuted"


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ("attracting iff u = 0", "undecided"),
        ("attracting iff u = 1", "undecided"),
        ("attracting implies u = 1", "undecided"),
        ("attracting implies u = 0", "proved"),
        ("u = 1 implies attracting", "proved"),
    ],
)
def test_an_undecided_clause_decides_no_conditional(statement, verdict):
    assert exact.prove(statement, model=FLAT).verdict == verdict


def test_an_expansion_may_stand_in_a_conditional():
    options = {"model": "L3", "ei": 0}
    assert exact.prove("ea > 0 implies lower = 1 + 2*ea + O(ea^2)", **options)
    assert exact.prove("ea > 0 iff lower = 1 + 3*ea + O(ea^2)", **options).verdict == "refuted"


def test_with_no_model_a_statement_is_about_the_box(tmp_path):
    assert is_certified(exact.prove("x^2 < y^2 iff x < y", box=["x > 0", "0 < y < 1e3"]), tmp_path)
    assert exact.prove(r"k\mu < \frac{b}{c}", box=[r"0 < \mu < 1", "b/c > 2"], set={"k": 2})
    assert exact.prove(r"\mu < 1", box=r"u \in (0, 1)", let={r"\mu": "1 - u"})
    x = sympy.Symbol("x")
    assert exact.prove(sympy.Implies(x > 1, x**2 > x), box=x > -1)
    theorem = exact.prove("x^2 < x", box={"x": (0, 2)})
    assert (theorem.counterexample, theorem.command) == ({"x": Fraction(1)}, None)


@pytest.mark.parametrize("name", ["stable", "lower > 1", "equilibria = 1", "unused = 0"])
def test_with_no_model_its_words_are_refused(name):
    with pytest.raises(InputError, match=re.escape("give a rule and a norm, or a model")):
        exact.prove(name, box="0 < ea < 1")


def random_formula(rng, depth):
    """Return a text, and a function of x that Python's own max, min and abs work out."""
    if depth == 0:
        n = rng.randint(-2, 2)
        return rng.choice([(f"(x + {n})", lambda x: x + n), (f"(0 + {n})", lambda x: Fraction(n))])
    (a, f), (b, g) = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    return rng.choice(
        [
            (f"max({a}, {b})", lambda x: max(f(x), g(x))),
            (f"min({a}, {b}, 1)", lambda x: min(f(x), g(x), Fraction(1))),
            (f"|{a} - {b}|", lambda x: abs(f(x) - g(x))),
            (f"({a}/{b})", lambda x: f(x) / g(x)),
        ]
    )


@pytest.mark.parametrize("seed", seeds(2, 20))
def test_max_min_and_abs_agree_with_python(seed):
    text, function = random_formula(random.Random(seed), 2)

    def value_at(x):
        try:
            return function(Fraction(x))
        except ZeroDivisionError:
            return None

    for x in range(-2, 3):  # These are where arguments tie, and divisors vanish.
        value = value_at(x)
        claim = f"not {text} = {text}" if value is None else f"{text} = {value}"
        assert exact.prove(claim, set={"x": x})
    theorem = exact.prove(f"{text} >= 0", box="-2 <= x <= 2")
    points = [Fraction(n, 4) for n in range(-8, 9)] if theorem else theorem.counterexample.values()
    assert {value is not None and value >= 0 for value in map(value_at, points)} == {bool(theorem)}


def test_cases_have_a_certificate_and_show_the_values_that_apply(tmp_path):
    theorem = exact.prove("|x - y| = max(x, y) - min(x, y)", box=["-1 < x < 1", "y > 0"])
    assert is_certified(theorem, tmp_path)
    assert "\\max" in exact.derive_proof(theorem).save(tmp_path / "proof.tex")[0].read_text()
    assert is_certified(exact.prove("1/max(x, 0) > 0 iff x > 0", box="-1 < x < 1"), tmp_path)
    assert exact.prove("min(upper, 3) < 3", model="L6").values == ("min(upper, 3) = 3",)


def test_a_threshold_may_be_typed_in_b_and_c():
    options = {"model": "L6", "ei": 0, "let": {r"\mu": "ea"}, "box": [r"0 < \mu < 1/2", "b > c"]}
    assert exact.prove(r"\text{stable} \iff b(1 - 2\mu) > c", **options)


def test_under_stern_judging_cooperation_rises_with_empathy(tmp_path):
    theorem = exact.prove("diff(cooperation, E) > 0", box="0 <= E <= 1", **JUDGING)
    assert is_certified(theorem, tmp_path)
    assert is_certified(pickle.loads(pickle.dumps(theorem)), tmp_path)
    falls = exact.prove(r"\frac{\partial g}{\partial E} < 0", box="0 <= E <= 1", **JUDGING)
    assert falls.values == ("diff(g, E) = 6/13",)


def test_standing_has_more_cooperation_than_judging_short_of_full_empathy(tmp_path):
    more = "cooperation > other_cooperation"
    assert is_certified(exact.prove(more, box="0 <= E < 1", **STANDING), tmp_path)
    theorem = exact.prove(more, box="0 <= E <= 1", **STANDING)
    assert theorem.counterexample == {"E": 1}
    assert theorem.values == ("cooperation = 49/52", "other_cooperation = 49/52")
    assert re.findall(r"--norm (\S+)", theorem.command) == ["simple-standing", "stern-judging"]


@pytest.mark.parametrize(
    ("options", "name", "by", "at"),
    [
        ({"model": "L7"}, "cooperation", "ea", "1/10"),
        ({"model": "L7"}, "cooperation", "ep", "0"),
        ({"model": "L1"}, "p_G", "eps", "1/7"),
        ({"rule": "rDisc", "norm": "standing-standing"}, "cooperation", "beta_down", "0"),
        ({"norm": "shunning", "empathy": "1/3"}, "cooperation", "ei", "1/5"),
        ({"model": GAME, "rules": "AllD,Disc", "ratio": 3}, "cooperation", "ea", "1/10"),
        ({"model": GAME, "fixed_shares": True, "set": {"y": "1/4"}}, "gZ", "x", "1/3"),
    ],
)
def test_a_derivative_agrees_with_the_equilibria_nearby(options, name, by, at):
    step, at = Fraction(1, 10**12), Fraction(at)

    def with_value(value):
        return options | {"set": {**options.get("set", {}), by: value}}

    def solved(value):
        (equilibrium,) = exact.solve(**with_value(value))
        return Fraction({**equilibrium.unknowns, **equilibrium.quantities}[name].decimal(30))

    slope = ((solved(at + step) - solved(at)) / step).limit_denominator(10**9)
    assert slope != 0
    assert exact.prove(f"|diff({name}, {by}) - ({slope})| < 1e-8", **with_value(at))


@pytest.mark.parametrize("seed", seeds(1, 6))
def test_derivatives_agree_with_sympy_on_generated_models(seed):
    rng, (p, u, v) = random.Random(seed), sympy.symbols("p u v")
    first, second = ((rng.randint(1, 3) + p ** rng.randint(1, 3)) / (5 + n * p) for n in (1, 2))
    # The equilibrium is known, and the flow hides it by mixing the two equations.
    flow = {u: (first - u) * (1 + v) + (second - v) * p, v: (second - v) * (2 + u * u)}
    quantity = (u * v + rng.randint(1, 3) * p) / (1 + u)
    model = exact.Equations.of(
        parameters={p: 0}, unknowns={u: [0, 1], v: [0, 1]}, flow=flow, quantities={"q": quantity}
    )
    slope = sympy.factor(quantity.subs({u: first, v: second}).diff(p))
    assert exact.prove(f"diff(q, p) = {slope}", model=model, box="0 <= p <= 1")
    assert exact.prove(f"diff(diff(q, p), p) = {slope.diff(p).subs(p, 0)}", model=model)
    wrong = exact.prove(f"diff(q, p) = {slope} + p", model=model, box="0 <= p <= 1")
    assert wrong.verdict == "refuted"


def test_a_derivative_has_no_value_where_the_equilibrium_is_singular():
    # Here u = p, but the root is a double one where p = 0. The determinant cancels in du/dp.
    flow = {"u": "(p - u)*(p^2 + u^2)"}
    model = exact.Equations.of(parameters={"p": 0}, unknowns={"u": [-1, 1]}, flow=flow)
    assert exact.prove("diff(u, p) = 1 iff p != 0", model=model, box="-1 < p < 1")
    assert exact.prove("diff(0*u, p) = 0", model=model).values == ("diff(0*u, p) has no value",)
    line = exact.Equations.of(parameters={"p": 0}, unknowns={"u": [0, 1]}, flow={"u": "p*u"})
    assert exact.prove("diff(u, p) = 0", model=line, box="0 <= p < 1").counterexample == {"p": 0}


@pytest.mark.slow
def test_the_derivative_of_an_end_is_that_of_the_threshold_that_sets_it(tmp_path):
    theorem = exact.prove("diff(lower, ea) = 2/(1 - 2ea)^2", model="L3", ei=0, box="0 < ea < 1/2")
    assert is_certified(theorem, tmp_path)
    # The range is from max(1, p, 2p - 2) up to 12/p, or without end where p = 0.
    mutants = {"A": "r - p", "B": "r - 2*u + 2", "C": "12 - r*p"}
    tables = {"parameters": {"p": 0}, "unknowns": {"u": [0, 9]}, "flow": {"u": "p - u"}}
    options = {"model": exact.Equations.of(**tables, mutants=mutants), "box": "0 <= p <= 4"}
    assert exact.prove("diff(lower, p) = 0 iff p < 1", **options)
    assert exact.prove("diff(lower, p) = 1 iff 1 < p < 2", **options)
    assert exact.prove("diff(lower, p) > 0 iff 1 < p < 3", **options)
    assert exact.prove("diff(upper, p) = -12/p^2 iff 0 < p < 3", **options)
    at_the_corner = exact.prove("diff(lower, p) < 2", model=options["model"], set={"p": 2})
    assert at_the_corner.values == ("diff(lower, p) = 2",)


def test_a_derivative_follows_all_parameters_that_share_a_symbol():
    options = {"model": "L3", "box": "0 < eps < 1/5", "ei_per_ea": 2}
    assert exact.prove(
        "diff(eps*p_G, eps) = p_G + eps*(diff(p_G, ea) + 2*diff(p_G, ei))", **options
    )
    assert exact.prove("diff(p_G, ea) = -1 + O(ea)", model="L3", ei=0)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_two_models_together_agree_with_each_alone(seed):
    rng = random.Random(seed)
    first, second = rng.sample([f"L{n}" for n in range(1, 9)], 2)
    point = {name: Fraction(rng.randint(1, 9), 20) for name in ("ei", "ea")}
    own, other = (exact.solve(model=each, **point)[0].cooperation for each in (first, second))
    sign = "<" if own < other else ">" if own > other else "="
    claim = (
        f"cooperation {sign} other_cooperation and |other_cooperation - {other.decimal(12)}| < 1e-9"
    )
    assert exact.prove(claim, model=first, versus=second, **point)


def with_default(default, between=(0, 1)):
    parameters = {"p": {"default": default, "between": list(between)}}
    return exact.Equations.of(parameters=parameters, unknowns={"u": [0, 1]}, flow={"u": "p - u"})


@pytest.mark.parametrize(
    ("statement", "options", "message"),
    [
        ("diff(g, g) > 0", {"box": "0 < E < 1", **JUDGING}, "g is not one"),
        ("diff(r*p_G, ea) > 0", {"model": "L3"}, "r is not one"),
        ("diff(|p_G|, ea) > 0", {"model": "L3"}, "cannot be of sqrt, max, min or abs"),
        ("diff(gZ, x) > 0", {"model": GAME, "fixed_shares": True}, "which share gives way"),
        ("p_G > 0", {"model": "L3", "box": "ea > diff(1, 2)"}, "an end must be rational"),
        ("+".join(f"|x - {n}|" for n in range(7)) + " > 0", {"box": "x > 0"}, "64 cases"),
        ("p_G > 0", {"model": "L3", "versus": "L9"}, "versus: model 'L9' is neither"),
        ("other_stable", {"model": "L3", "versus": "L6"}, "take other_ before them"),
        (
            "u = other_u",
            {"model": with_default(0), "versus": with_default(1)},
            "different defaults",
        ),
        (
            "u = other_u",
            {"model": with_default(0), "versus": with_default(0, (0, "1/2")), "box": "0 < p < 1"},
            "outside the model's range",
        ),
        (
            "stable",
            {"model": GAME, "versus": GAME, "rules": "AllD,Disc", "ratio": 3},
            "two models together",
        ),
    ],
)
def test_what_cannot_be_decided_is_refused(statement, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        exact.prove(statement, **options)
