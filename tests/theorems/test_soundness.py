"""A false statement is never proved, and every verdict agrees with `solve`."""

import operator
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import exact
from exact.analysis.theorems import decision

# Shrinking a failure would take minutes.
SOME = settings(max_examples=settings().max_examples // 5, phases=[Phase.generate])
RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}


@pytest.fixture(autouse=True, scope="module")
def _small_budget():
    with pytest.MonkeyPatch.context() as patch:
        rounds = (decision.Budget(300_000, 500_000),)
        patch.setattr(decision, "ROUNDS", rounds)
        yield


def equations(flow, **tables):
    unknowns = {name: [0, 1] for name in ("x", "y")[: len(flow)]}
    parameters = dict.fromkeys("ab", "1/2")
    return exact.Equations.of(
        parameters=parameters,
        unknowns=unknowns,
        flow=dict(zip(unknowns, flow, strict=True)),
        **tables,
    )


# Each statement holds on the first box, and fails at one point or more of the second.
EDGES = {
    "a closed end": (["a - x"], "x > 0", "0 < a <= 1", "0 <= a <= 1"),
    "a closed upper end": (["a - x"], "x < 1", "0 <= a < 1", "0 <= a <= 1"),
    "a closed corner": (
        ["a - x"],
        "x + b > 0",
        "0 <= a <= 1 and 0 < b <= 1",
        "0 <= a <= 1 and 0 <= b <= 1",
    ),
    "the place of a cut": (["a - x"], "(x - 1/2)^2 > 0", "0 < a < 1/2", "0 < a < 1"),
    "a leading coefficient": (["a*(1/2 - x)"], "x = 1/2", "0 < a < 1", "0 <= a < 1"),
    "a continuum inside": (["(3*a - 1)*(1/2 - x)"], "equilibria = 1", "1/3 < a < 1", "0 < a < 1"),
    "one point of a continuum": (["a*(1/2 - x)"], "not x = 5/7", "0 < a < 1", "0 <= a < 1"),
    "a divisor of the flow": (["(a - x)/(7*x - 2)"], "equilibria = 1", "2/7 < a < 1", "0 < a < 1"),
    "a cancelled divisor": (["a - x"], "(7*x - 2)/(7*a - 2) = 1", "2/7 < a < 1", "0 < a < 1"),
    "a merger": (["(x - a)*(x - 3/7)"], "equilibria = 2", "3/7 < a < 1", "0 < a < 1"),
    "an appearance": (["(x - 1/2)^2 + (7*a - 2)^2"], "x > 1", "2/7 < a < 1", "0 < a < 1"),
    "an appearance, counted": (["(x - 1/2)^2 + (7*a - 2)^2"], "equilibria = 0", "a > 2/7", "a > 0"),
    "a departure": (["a - x"], "equilibria >= 1", "0 <= a <= 1", "0 <= a <= 1 + 1e-40"),
    "none to satisfy": (["a - x"], "attracting and equilibria = 1", "0 < a < 1", "0 < a < 2"),
    "a root on a side": (["x*(a - x)"], "equilibria = 2", "0 < a < 1", "0 <= a < 1"),
    "either of two": (["x*(a - x)"], "x = 0 or attracting", "0 < a < 1", None),
    "not all of two": (["x*(a - x)"], "not attracting", None, "0 < a < 1"),
    "each its own": (["x*(a - x)"], "attracting or x > 0", "-1 < a <= 0", "-1 < a < 1"),
    "a double root": (["(x - a)^2"], "not attracting", "0 <= a < 1", "0 <= a <= 1"),
    "a triple root": (
        ["(a - x)*((a - x)^2 + b)"],
        "attracting",
        "0 < a < 1 and 0 <= b < 1",
        "0 < a < 1 and -1e-40 <= b < 1",
    ),
    "far away": (["1/2 - x"], "a*x < 1e40", "a < 2e40", "a > 0"),
    "the whole line": (["1/2 - x"], "a^2 - a + x^2 >= 0", "a > -5", None),
    "a negative radicand": (
        ["a - x"],
        "sqrt(x - b) >= 0",
        "1/2 <= a < 1 and 0 < b <= 1/2",
        "0.499 <= a < 1 and 0 < b <= 1/2",
    ),
    "the other root": (
        ["a - x"],
        "sqrt(x^2 - a + 1/4) = a - 1/2",
        "1/2 <= a < 1",
        "0.4999 <= a < 1",
    ),
    "a root of a quotient": (["a - x"], "sqrt(1/(x - 2)^2) = 1/(2 - a)", "0 < a < 1", None),
    "a pivot": (
        ["a*y - b*x", "1/2 - y"],
        "x*b = a/2 and equilibria = 1",
        "0 < a < 1 and 1 <= b < 2",
        "0 <= a < 1 and 0 <= b < 2",
    ),
    "a saddle": (["1/2 - x", "a*(1/2 - y)"], "attracting", "0 < a < 1", "-1e-9 < a < 1"),
}


@pytest.mark.parametrize("name", EDGES)
def test_the_edges_of_truth(name, tmp_path):
    flow, statement, true, false = EDGES[name]
    if true:
        theorem = exact.prove(statement, model=equations(flow), box=true)
        assert theorem.verdict == "proved"
        if theorem.method == "certificate":
            exact.certify_proof(theorem, tmp_path / "proof.json")
    if false:
        assert exact.prove(statement, model=equations(flow), box=false).verdict == "refuted"


@pytest.mark.parametrize(
    ("mutants", "statement", "true", "false"),
    [
        (["x*(r - 2)"], "lower = 2", "0 < a < 1", "0 <= a < 1"),
        (["(r - 2)*(7*x - 2)/(7*x - 2)"], "lower = 2", "2/7 < a < 1", "0 < a < 1"),
        (["r - 2", "2 + (7*x - 2)^2 - r"], "lower = 2", "2/7 < a < 1", "0 < a < 1"),
        (["r - 2", "2 + (7*x - 2)^2 - r"], "stable", "2/7 < a < 1", "0 < a < 1"),
        (["r - 2*x"], "lower = 2*a", "1/2 <= a < 1", "0.4999 <= a < 1"),
        (["r - 2*x"], "lower >= 2*a and lower <= 2", "0 <= a <= 1", None),
        (["1 - x*r"], "upper > 5", "0 <= a < 1/5", "0 <= a <= 1/5"),
        (["1 - x*r"], "upper*a = 1", "0 < a < 1", "0 <= a < 1"),
        (["1 - x*r"], "not upper < 2", "1 <= a <= 1", "1/2 < a < 1"),
        (["r - 3*x", "4 - r"], "upper - lower > 1", "0 < a < 1", "0 < a <= 1"),
        (["r - 2"], "stable", "r > 2", "r >= 2"),
    ],
)
def test_the_edges_of_a_range(mutants, statement, true, false):
    model = equations(["a - x"], mutants={f"m{n}": each for n, each in enumerate(mutants)})
    assert exact.prove(statement, model=model, box=true).verdict == "proved"
    if false:
        assert exact.prove(statement, model=model, box=false).verdict == "refuted"


@pytest.mark.parametrize("statement", ["not eps^2 = 1/8", "not lower^2 = 2", "(p_G^2 - 1/2)^2 > 0"])
def test_a_failure_at_an_irrational_point_alone_is_not_proved(statement):
    theorem = exact.prove(statement, model="L6", box="0 < eps < 1/2")
    assert (theorem.verdict, theorem.counterexample) == ("undecided", None)
    assert "z3" in theorem.reason


def test_a_linearisation_that_does_not_decide_proves_neither():
    model = equations(["y - 1/2", "a*(1/2 - x)"])
    for statement in ("attracting", "not attracting"):
        assert exact.prove(statement, model=model, box="0 < a < 1").verdict == "undecided"


SHARES = st.builds(Fraction, st.integers(1, 96), st.just(97))
TRUTHS = [
    ("lower", "1/((1 - 2*ea)*(1 - ei))", {"model": "L6"}),
    ("lower", "(2*ea + (1 - 2*ea)*p_G)/((1 - 2*ea)*(1 - ei))", {"model": "L7"}),
    ("cooperation", "(1 - ei)*p_G", {"rule": "rDisc", "norm": "standing-standing"}),
]


@SOME
@given(st.sampled_from(TRUTHS), SHARES, SHARES, st.sampled_from(range(5)))
def test_a_planted_failure_is_never_proved(truth, first, second, kind):
    name, formula, options = truth
    ei, ea, box = first, second / 2, ["0 < ei < 1", "0 < ea < 1/2"]
    point, curve = f"((ei - {ei})^2 + (ea - {ea})^2)", f"(ei*{ea} - ea*{ei})"
    statement = [
        f"{name} > {formula} - {point}",
        f"{name} >= {formula} + 1e-40 - {point}",
        f"{name} < {formula} + {curve}^2",
        f"{name} = ({formula})*{point}/{point}",
        f"{name} = {formula} + 1e-40*{curve}",
    ][kind]
    assert exact.prove(f"{name} = {formula}", box=box, **options)
    theorem = exact.prove(statement, box=box, **options)
    assert not theorem
    if theorem.verdict == "refuted" and kind in (0, 1, 3):
        assert theorem.counterexample == {"ei": ei, "ea": ea}


# A statement is a pair: its text, and its truth from the results of `solve`. That is None where
# it needs an equilibrium and has none.
SMALL = st.sampled_from([-2, -1, 0, 0, 0, 1, 1, 2])
NUMBERS = st.sampled_from([Fraction(n, 4) for n in (0, 1, 2, 3, 4, 6, 8, 12)])


def polynomials(*monomials):
    coefficients = st.tuples(*[SMALL] * len(monomials))
    return coefficients.map(
        lambda cs: " + ".join(f"({c})*{m}" for c, m in zip(cs, monomials, strict=True))
    )


def value_of(name, point, equilibrium):
    if name in point:
        return point[name]
    if name == "x":
        return equilibrium.unknowns["x"]
    ends = [getattr(window, name) for window in equilibrium.stable]
    return (float("inf") if ends[0] is None else ends[0]) if ends else None


def comparison(name, relation, number, other):
    def truth(point, found, equilibrium):
        if name == "equilibria":
            return RELATIONS[relation](len(found), int(number))
        if equilibrium is None and name not in point:
            return None
        value = value_of(name, point, equilibrium)
        return value is not None and RELATIONS[relation](value, number + point.get(other, 0))

    right = int(number) if name == "equilibria" else f"{number} + {other}"
    return f"{name} {relation} {right}", truth


def word(name):
    def truth(point, found, equilibrium):
        if equilibrium is None or name == "attracting":
            return equilibrium and equilibrium.attracting
        return (
            any(point["r"] in window for window in equilibrium.stable)
            if "r" in point
            else bool(equilibrium.stable)
        )

    return name, truth


def denied(part):
    return f"not ({part[0]})", lambda *at: None if (v := part[1](*at)) is None else not v


def joined(conjunction, first, second):
    decisive = conjunction == "or"

    def truth(*at):
        values = first[1](*at), second[1](*at)
        return decisive if decisive in values else None if None in values else not decisive

    return f"({first[0]}) {conjunction} ({second[0]})", truth


CLAUSES = st.one_of(
    st.builds(
        comparison,
        st.sampled_from(["x", "lower", "upper", "a", "equilibria"]),
        st.sampled_from(list(RELATIONS)),
        NUMBERS,
        st.sampled_from(["0", "a", "b"]),
    ),
    st.sampled_from(["stable", "attracting"]).map(word),
)
STATEMENTS = st.recursive(
    CLAUSES,
    lambda parts: (
        parts.map(denied) | st.builds(joined, st.sampled_from(["or", "or", "and"]), parts, parts)
    ),
    max_leaves=3,
)
CONTESTS = st.builds("r*({}) + {}".format, polynomials("1", "x", "a"), polynomials("1", "x", "b"))
MODELS = st.builds(
    lambda flow, divisor, contests: equations(
        [f"({flow})/({divisor})"], mutants={f"m{n}": each for n, each in enumerate(contests)}
    ),
    polynomials("1", "a", "x", "b*x", "x^2", "a*x^2"),
    st.sampled_from(["1", "1", "1 + x", "2*x - 1", "x - a"]),
    st.lists(CONTESTS, min_size=1, max_size=2),
)
SIGNS = st.sampled_from(["<", "<="])
SIDES = st.tuples(st.sampled_from([(0, 1), (0, Fraction(1, 2)), (Fraction(1, 2), 1)]), SIGNS, SIGNS)


def holds_by_solve(truth, model, point):
    """None on a continuum, of which `solve` lists no points."""
    found = exact.solve(model=model, set={name: point[name] for name in "ab"})
    if found.continua:
        return None
    return all(truth(point, found, each) is not False for each in found or [None])


def grid(side):
    (lower, upper), below, above = side
    inner = [lower + (upper - lower) * Fraction(n, 6) for n in (1, 3, 4)]
    return [*[lower] * (below == "<="), *inner, *[upper] * (above == "<=")]


@given(MODELS, STATEMENTS, SIDES, SIDES, st.booleans())
def test_every_verdict_agrees_with_solve(tmp_path_factory, model, statement, a, b, has_ratio):
    sides = {"a": a, "b": b} | ({"r": ((1, 3), "<", "<=")} if has_ratio else {})
    box = [f"{lo} {below} {name} {above} {hi}" for name, ((lo, hi), below, above) in sides.items()]
    for text, truth in (statement, denied(statement)):
        theorem = exact.prove(text, model=model, box=box)
        if theorem.verdict == "refuted":
            assert not holds_by_solve(truth, model, theorem.counterexample)
        elif theorem:
            for values in product(*map(grid, sides.values())):
                point = dict(zip(sides, map(Fraction, values), strict=True))
                assert holds_by_solve(truth, model, point) is not False
        if theorem.method == "certificate":
            exact.certify_proof(theorem, tmp_path_factory.mktemp("proof") / "proof.json")
        if theorem.verdict != "undecided":
            assert exact.derive_proof(theorem).latex()


@pytest.mark.parametrize(
    ("rate", "statement", "verdict"),
    [
        ("(x - a)^3", "attracting and x = O(a)", "undecided"),
        ("(a - x)^3", "not attracting and x = O(a)", "undecided"),
        ("(a - x)^3", "not attracting or x = O(a^2)", "undecided"),
        ("(a - x)^3", "attracting or 1e30*x = O(a)", "proved"),
    ],
)
def test_series_prove_nothing_that_rests_on_an_undecided_attraction(rate, statement, verdict):
    theorem = exact.prove(statement, model=equations([rate, "1/2 - y"]))
    assert theorem.verdict == verdict
    assert verdict == "proved" or "Jacobian" in theorem.reason
