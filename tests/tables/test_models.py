"""Tables about any model. The expected values are worked out by hand from each flow."""

import csv
import io
from fractions import Fraction
from pathlib import Path

import pytest

import exact
from exact import Equations

EXAMPLES = Path(__file__).parents[2] / "examples"
STERN = EXAMPLES / "stern_judging.toml"  # At its defaults g = 25/26, and lower = 625/588.


def equations(flow, parameters, **rest):
    return Equations.of(parameters=parameters, unknowns={"x": [-1, 1]}, flow={"x": flow}, **rest)


def wrong(path, **options):
    return [(cell.line, cell.column, cell.exact) for cell in exact.check(path, **options).wrong]


def test_every_kind_of_column(table):
    path = table(
        "e,u (%),r,g,helped,cooperation,lower,upper,stable",
        "0.02,2,1.07,25/26,0.9608,0.9423,625/588,inf,yes",
        "0.02,2,1.06,0.9616,0.9608,0.9423,1.063,inf,yes",
    )
    assert wrong(path, model=STERN, digits=5) == [(3, "g", "0.96154"), (3, "stable", "no")]


def test_a_parameter_with_no_column_is_named_with_its_value(table, cli):
    status, out, _ = cli("check --set e=0 --model", STERN, table("g", "0.9800"))
    assert status == 0
    assert "e is missing in 1 row, first on line 2, and was taken as 0, as set." in out
    assert "u is missing in 1 row, first on line 2, and was taken as 1/50, its default." in out


@pytest.mark.parametrize(
    "lines",
    [
        ("e,stable,g", "0.02,stable,0.9615"),
        ("Cooperation and g", "", "E;G", "[-];[-]", "0,02;0,9615", "mean;0,9"),
        ('"e" "g"', '"1" 0.02 0.9615'),
        ("e,g", "0.02,0.9615,"),
        ("label,e,g", "min,0.02,0.9615", "Total,,7"),
        ("# e g", "2.0e-02 9.615e-01"),
    ],
)
def test_rows_of_numbers_alone_are_told_from_other_lines(table, lines):
    cells = exact.check(table(*lines), model=STERN).cells
    assert [(float(cell.given.replace(",", ".")), cell.ok) for cell in cells[-1:]] == [
        (0.9615, True)
    ]
    assert len({cell.line for cell in cells}) == 1


def test_names_that_differ_only_in_case_or_look_like_other_words(table):
    model = equations("E - e*ratio*pct - x", {"E": 0, "e": 0, "ratio": 1, "pct": 1})
    path = table("X,E,e (percent),ratio,pct,x", "1,0.5,10,2,3,-1/10")
    assert exact.check(path, model=model)
    assert exact.check(table("e,x", "0.5,-0.50001"), model=model, rtol="1e-4")


def test_no_equilibrium_and_no_value(table):
    model = equations("a - x", {"a": 0}, quantities={"y": "1/x"})
    path = table("a,x,y", "2,nan,None", "0,0,inf", "2,1,1", "0,0,5")
    assert wrong(path, model=model) == [
        (4, "x", "no equilibrium"),
        (4, "y", "no equilibrium"),
        (5, "y", "undefined"),
    ]


def test_a_point_of_a_continuum_is_undecided(table):
    result = exact.check(table("a,x", "1,0", "0,0.3"), model=equations("a*x", {"a": 1}))
    assert (result.undecided, result.wrong, result.ok) == ((3,), (), False)


def test_rows_may_use_the_names_of_the_field(table):
    assert exact.check(table("rule,norm,phi,lower", "Disc,stern-judging,25/26,625/588"))
    assert exact.check(table("rule,norm,alpha,lower", "Disc,staying,0,9608/9408"))
    rows = ("l6,0.02,0,25/26,625/588", "Stern judging,0.02,0,25/26,2", "staying,0.02,0,,9608/9408")
    path = table("model,eps,ep,p_G,lower", *rows)
    assert wrong(path, digits=4) == [(3, "lower", "1.063")]


def test_a_model_column_beside_a_rule_and_a_norm_is_a_label(table):
    result = exact.check(table("model,rule,norm,lower", "L1,gDisc,scoring-standing,8.48"))
    assert (result.ok, result.unknown_columns) == (True, ("model",))


@pytest.mark.parametrize(
    ("options", "lines", "words"),
    [
        (f"--model {STERN}", ("e,g", "0,02,0.9615"), ["line 2", "decimal comma"]),
        (f"--model {STERN}", ("u,g", "0.7,0.9"), ["line 2", "u '0.7' is outside"]),
        (f"--model {STERN}", ("e,g", "abc,0.9"), ["line 2", "'abc'"]),
        (f"--model {STERN}", ("e,coperation", "0.1,0.9"), ["means cooperation"]),
        (f"--model {STERN}", ("a,c", "1,2"), ["no header", "g, helped"]),
        (f"--model {STERN} --set e=0.1", ("e,g", "0.2,0.9"), ["e is 0.2 here", "1/10"]),
        ("", ("model,lower", "L1,1", "mine.toml,1"), ["line 3", "--model"]),
        ("", ("model,p_G", "staying,1"), ["line 2", "no p_G"]),
    ],
)
def test_bad_tables_are_refused(table, cli, options, lines, words):
    outcome = cli(f"check {options}", table(*lines))
    assert outcome.is_refusal(*words), outcome


def test_a_model_with_no_mutants_has_no_range(table):
    with pytest.raises(exact.InputError, match="no mutants"):
        exact.check(table("x,lower", "0,1"), model=equations("x", {}))


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        *(
            {"model": path}
            for path in sorted(EXAMPLES.glob("*.toml"))
            if 'kind = "game"' not in path.read_text("utf-8")  # A game needs a rule too.
        ),
        {"model": EXAMPLES / "judging_game.toml", "rule": "Disc"},
        {"model": "L7"},
        {"model": "staying", "set": {"ei": "1/3"}},
        {"rule": "gDisc", "norm": "scoring"},
        {"rule": "Disc", "norm": "shunning"},
        {"model": equations("x^2 - a", {"a": {"default": 0, "between": [-1, 2]}})},
        {"model": equations("ratio - x", {"ratio": 0, "norm": 0}, mutants={"=1+1": "r*x - 1"})},
    ],
)
def test_the_vectors_of_a_model_pass_its_check(tmp_path, options):
    cases = exact.vectors(tmp_path / "cases.csv", count=12, **options)
    result = exact.check(tmp_path / "cases.csv", **options)
    assert (result.ok, result.unknown_columns, result.assumed) == (True, (), ())
    assert len({cell.line for cell in result.cells}) == sum(len(c.equilibria) or 1 for c in cases)
    assert exact.vectors(tmp_path / "cases.json", count=12, **options) == cases


def test_vectors_spread_what_is_not_set_and_have_the_right_answers(cli):
    rows = list(csv.DictReader(io.StringIO(cli("vectors --set e=0.1 --model", STERN).out)))
    assert {row["e"] for row in rows} == {"0.1"}
    spread = [Fraction(row["u"]) for row in rows]
    assert 0 < min(spread) < 0.01 < 0.45 < max(spread) < 0.5
    for row, u in zip(rows, spread, strict=True):
        assert float(row["lower"]) == pytest.approx(1 / (0.9 * (1 - 2 * u)))


@pytest.mark.parametrize("digits", [1, 2, 3])
def test_vectors_with_few_digits_pass(tmp_path, digits):
    exact.vectors(tmp_path / "cases.csv", count=80, digits=digits)
    assert exact.check(tmp_path / "cases.csv")


def test_vectors_need_isolated_equilibria_and_a_model_to_set(cli):
    with pytest.raises(exact.InputError, match="continuum"):
        exact.vectors(model=equations("0", {"a": 0}))
    assert cli("vectors --set ei=0").is_refusal("needs a model")
    assert cli("vectors --model L1 --gradual").is_refusal("gradual")
