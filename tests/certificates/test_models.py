"""Certificates of version 2, for any model."""

import copy
import json
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import exact
from exact.algebra.quotient import Guarded, Quotient
from exact.algebra.ranges import Inequality
from exact.certificates.checker import FalseError, MalformedError, check
from exact.certificates.models import stated
from exact.certificates.standalone.models.choice import rebuild
from exact.certificates.standalone.models.formulas import evaluate
from exact.model.choice import choose
from exact.model.equations.tables import Equations
from exact.model.parameters import chance
from exact.model.problem import Problem, Quantity, State, Unknown, in_symbols
from tests.certificates.forgeries import altered, falsehoods, follow, is_accepted, places

HERE = Path(__file__).parent
EXAMPLES = HERE.parent.parent / "examples"
STORED = {path.stem: json.loads(path.read_text()) for path in sorted(HERE.glob("*_v2.json"))}
FEWER = settings(max_examples=settings().max_examples // 3)


def system(*flow, between=(0, 1), **tables):
    names = "xyz"[: len(flow)]
    rates = dict(zip(names, flow, strict=True))
    return Equations.of(unknowns=dict.fromkeys(names, between), flow=rates, **tables)


def assert_complete(certificate):
    """It is confirmed, and not with an equilibrium dropped, repeated or out of order."""
    assert "none is left out" in check(certificate)
    entries = certificate["equilibria"]
    for at, entry in enumerate(entries):
        before, after = entries[:at], entries[at + 1 :]
        forgeries = [before + after, [*before, entry, entry, *after]]
        for forged in forgeries + [[entry, *before, *after]] * bool(before):
            with pytest.raises(FalseError):
                check(certificate | {"equilibria": forged})


@pytest.mark.parametrize("name", STORED)
def test_a_stored_certificate_holds_and_every_alteration_is_rejected(name):
    assert exact.recheck(HERE / f"{name}.json")
    assert_complete(json.loads(json.dumps(STORED[name], sort_keys=True)))
    forgeries = list(altered(STORED[name]))
    assert len(forgeries) > 100
    # A factor is only a hint, so the certificate is as true with one fewer.
    assert {path for path, forged in forgeries if is_accepted(forged)} <= {("factors",)}


@pytest.mark.parametrize("name", STORED)
@FEWER
@given(data=st.data(), value=st.sampled_from([None, 1.5, [], {}, "", [[]], "\ud800"]))
def test_a_value_of_the_wrong_type_never_crashes_the_checker(name, data, value):
    forged = copy.deepcopy(STORED[name])
    path = data.draw(st.sampled_from([each for each in places(forged) if each != ("factors",)]))
    unchanged = follow(forged, path) == value
    follow(forged, path[:-1])[path[-1]] = value
    assert is_accepted(forged) == unchanged


@pytest.mark.parametrize(
    ("flow", "attracting"),
    [
        (["x^2 + y^2 - 1", "x - y^2"], [False]),
        (["x*(1 - x)*(x - 1/2)"], [True, False, True]),
        (["-x^2*(x - 1/2)^2*(1 - x)^2"], [True, False, False]),
        (["(1/2 - x)^3"], [True]),
        (["x*(1/2 - x)/x"], [True]),
        (["x + 1/(x - x)"], []),
        (["1 + x"], []),
        (["x*(1 - x)", "y*(1 - y)"], [False, False, False, True]),
        (["8*x^2 - 8*x + 1", "8*y^2 - 8*y + 1"], [True, False, False, False]),
        (["y - 1/2", "1/2 - x"], [None]),
        (["x*(x + y)", "y*(x + y)"], [None]),  # A line of zeros touches a corner.
        (["(x - 1/2)^2 + (y - 1/3)^2", "0"], [None]),  # A curve has one real point.
        (["(x - y)*(1 - 2*x)/(x - y)", "(x - y)*(1 - 3*y)"], [True]),
        (["(x - y)/(x - z)", "x - y + (x - z)*(2*y - 1)", "x - y + (x - z)*(3*z - 1)"], [False]),
        (["1/2 - x", "x^2 - y", "y^2 - z^3"], [True]),
    ],
    ids=str,
)
def test_awkward_flows(certified, flow, attracting):
    certificate = certified(model=system(*flow))
    assert [entry["attracting"] for entry in certificate["equilibria"]] == attracting
    assert_complete(certificate)


def test_a_root_that_a_divisor_shares_cannot_be_added(certified):
    certificate = certified(model=system("x*(1/2 - x)"))
    certificate["model"]["unknowns"][0]["flow"] = "x*(1/2 - x)*x/x"
    with pytest.raises(FalseError, match="listed: 2, but the equations give 1"):
        check(certificate)


@pytest.mark.parametrize(
    "flow",
    [["0"], ["x - y", "y - x"], ["2*x - 1", "0"], ["(2*x - 1)^2 + (2*y - 1)^2 - 1/10^9", "0"]],
    ids=str,
)
def test_a_continuum_is_neither_written_nor_confirmed(certified, flow):
    with pytest.raises(exact.InputError, match="continuum"):
        certified(model=system(*flow))
    forged = certified(model=system(*["1"] * len(flow)))
    for unknown, rate in zip(forged["model"]["unknowns"], flow, strict=True):
        unknown["flow"] = rate
    with pytest.raises(FalseError, match="continuum"):
        check(forged)


def test_what_has_no_value_is_null_and_such_a_mutant_is_not_repelled(certified):
    model = system("x*(1 - x)", quantities={"q": "x/x"}, mutants={"α & co": "r - 2*x/x"})
    at_zero, at_one = certified(model=model, digits=2)["equilibria"]
    assert (at_zero["quantities"], at_zero["stable"]) == ({"q": None}, [])
    assert at_one["stable"][0]["lower"]["polynomial"] == ["-2", "1"]


@st.composite
def equations(draw):
    """Built from a few shared polynomials, so that factors cancel and coincide."""
    names = "xyz"[: draw(st.integers(1, 3))]
    monomial = st.lists(st.sampled_from(names), max_size=2).map(lambda xs: "*".join(["1", *xs]))
    term = st.builds("({})*{}".format, st.sampled_from([1, -1, 2, "-1/2", "1/3"]), monomial)
    rest = st.lists(term, min_size=1, max_size=3).map(" + ".join)
    own = [f"({name} + {draw(rest)})" for name in names]
    shared = st.sampled_from([*own, f"({draw(rest)})"])
    tail = st.just("") | st.builds("{}{}".format, st.sampled_from("*/"), shared)
    return system(
        *(each + draw(tail) for each in own),
        between=draw(st.sampled_from([(-2, 3), (0, 1)])),
        quantities={"q": draw(shared) + draw(tail)},
        mutants={name: f"r*{draw(shared)}{draw(tail)} + {draw(rest)}" for name in "AB"},
    )


@st.composite
def third_order_models(draw):
    names = draw(st.sampled_from(["GB", "GNB", "+0-"]))
    pairs = list(map("".join, product(names, repeat=2)))
    verdict = st.sampled_from([*names, {names[0]: "1/3", names[1]: "2/3"}])
    action = {pair: draw(st.sampled_from("CD")) for pair in pairs}
    return exact.Model.of(names, action, {p + a: draw(verdict) for p in pairs for a in "CD"})


@FEWER
@given(equations() | third_order_models(), st.data())
def test_any_result_is_confirmed_and_no_alteration_is(certified, model, data):
    found = exact.solve(model=model)
    assume(found and not found.continua)
    certificate = certified(model=model)
    assert len(certificate["equilibria"]) == len(found)
    results = [path for path in places(certificate) if path[0] == "equilibria"]
    *parents, key = path = data.draw(st.sampled_from(results))
    for value in falsehoods(path, follow(certificate, path)):
        follow(certificate, parents)[key] = value
        assert not is_accepted(certificate)


@pytest.mark.parametrize(
    ("options", "count", "words"),
    [
        (f"--model '{EXAMPLES}/ladder.toml' --ei 1/10 --set ea=1/1000", 3, "ea = 1/1000"),
        (f"--model '{EXAMPLES}/two_groups.toml'", 1, "x, y, cooperation"),
        ("--model stern-judging --ep 1/10", 1, "the tables in the file"),
        ("--rule Disc --norm staying", 1, "the formulas in the file"),
        ("--rule gDisc --norm image-scoring --mutants all", 1, "a program derived"),
    ],
    ids=["ladder", "two groups", "named", "staying", "all mutants"],
)
def test_the_commands_take_every_model(cli, tmp_path, options, count, words):
    path = tmp_path / "c.json"
    assert cli(f"certify {options} -o", path).status == 0
    verdict = cli("recheck", path)
    assert verdict.status == 0
    assert f"Equilibria: {count}," in verdict.out
    assert words in verdict.out


@dataclass(frozen=True)
class Triangle(Problem):
    """A family of which certificates know nothing. It has a bound, and a cancelled divisor."""

    title = "a triangle"
    parameters = (chance("e", "e", Fraction(1, 5)),)
    unknowns = (Unknown("x"), Unknown("y"))
    quantities = tuple(Quantity(name, name, name) for name in ("x", "y", "mean"))
    mutants = ("AllD",)
    min_ratio = Fraction(0)

    def kernel(self, values):
        return lambda unknowns: InTriangle(values["e"], *unknowns)


@dataclass
class InTriangle(State):
    e: object
    x: object
    y: object

    @property
    def flow(self):
        x, y = self.x, self.y
        return [Guarded(Quotient(x * (1 - x) * (x - self.e)), [x]), Quotient(self.e - y, 1 + y)]

    @property
    def bounds(self):
        return [Quotient(1 - self.x - self.y)]

    def quantity(self, name):
        return Quotient(self.x + self.y, 2)

    def contest(self, mutant):
        return Inequality(mutant, Quotient(self.x), Quotient(1, 8))


def test_a_new_family_is_certified_with_its_formulas_on_trust(certified):
    certificate = certified(model=Triangle(), set={"e": "1/4"})
    (entry,) = certificate["equilibria"]
    assert entry["stable"][0]["lower"]["polynomial"] == ["-1", "2"]
    assert "Taken on trust" in (verdict := check(certificate))
    assert "a triangle, at e = 1/4" in verdict
    assert_complete(certificate)


@pytest.mark.parametrize(
    ("model", "name", "formula"),
    [
        (EXAMPLES / "stern_judging.toml", "helped", "1 - e - u + 2*e*u"),
        ("L6", "cooperation", "(1 - ei)*p_G"),
        (Triangle(), "mean", "x/2 + y/2 + 0*e"),
    ],
    ids=["equations", "third-order", "derived"],
)
def test_a_model_is_rebuilt_with_parameters_as_symbols(model, name, formula):
    problem = in_symbols(
        choose(None, None, {"model": model, "ea": "1/9" if model == "L6" else None})
    )
    values = rebuild(**stated(problem), symbols=problem.symbols).values
    assert not (values[name] - evaluate(formula, values, "it")).numerator
    assert all(values[symbol].numerator.degree == 1 for symbol in problem.symbols)


@pytest.mark.parametrize(
    ("formula", "word"),
    [
        ("open('x')", "unexpected 'open'"),
        ("x +", "ends too soon"),
        ("x^y", "unexpected 'y'"),
        ("x^201", "exponent"),
        ("(" * 200 + "x" + ")" * 200, "nesting"),
        ("((9^200)^200)^200", "bits"),
        ("x*r", "must not use r"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_formula_is_malformed(formula, word):
    forged = copy.deepcopy(STORED["equations_v2"])
    forged["model"]["unknowns"][0]["flow"] = formula
    with pytest.raises(MalformedError, match=word):
        check(forged)


@pytest.mark.parametrize(
    ("flow", "words"),
    [(["x^20 + y - 1/3", "y^20 + x - 1/2"], "degrees"), (["x^2 + y^2 + z^2"] * 3, "complex zeros")],
    ids=["degree", "surface"],
)
def test_what_is_past_the_checker_s_limits_is_not_written(tmp_path, flow, words):
    with pytest.raises(exact.InputError, match=f"checker's limits: .*{words}"):
        exact.certify(tmp_path / "c.json", model=system(*flow))
    assert list(tmp_path.iterdir()) == []
