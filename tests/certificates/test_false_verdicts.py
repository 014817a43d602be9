"""A file with a sound proof must not get a verdict that says something else."""

import json

import pytest

import exact
from exact.certificates.checker import MalformedError, check

HOLDS = {"facts": [], "count": None, "kind": "holds", "on": None, "parts": []}
STABLE = {"word": "stable"}
LINE = exact.Equations.of(parameters={"k": "1/2"}, unknowns={"x": [0, 1]}, flow={"x": "k - x"})


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    path = tmp_path_factory.mktemp("proofs") / "proof.json"

    def prove(statement, **options):
        exact.certify_proof(exact.prove(statement, **options), path)
        return json.loads(path.read_text())

    return prove


@pytest.fixture(scope="module")
def judging(proved):
    return proved("stable", model="L6", box="0 < ea < 1/10", ratio=2)


@pytest.fixture(scope="module")
def line(proved):
    return proved("x > 0", model=LINE, box="0 < k < 1")


def comparison(left, relation, right):
    return {"left": left, "relation": relation, "right": right}


def named(name, formula):
    return [{"name": name, "formula": formula}]


def with_definition(certificate, name, formula, statement):
    """The statement needs no proof, given that definition."""
    model = certificate["model"] | {"definitions": named(name, formula)}
    return certificate | {"model": model, "statement": statement, "at_equilibria": HOLDS}


@pytest.mark.parametrize(
    "skipped",
    [
        comparison("stable)) and ((not stable) and (p_G", ">", "2"),
        comparison("2", "<", "p_G) and (not stable)) and ((stable"),
        comparison("equilibria", "=", "3) and (not stable)) and ((stable"),
    ],
)
def test_a_comparison_that_the_proof_skips_cannot_rewrite_the_statement(judging, skipped):
    def around(clause):
        return judging | {"statement": {"and": [{"or": [STABLE, clause]}, STABLE]}}

    assert check(around(comparison("p_G", ">", "2")))
    with pytest.raises(MalformedError, match="the statement has an unexpected"):
        check(around(skipped))


@pytest.mark.parametrize("word", ["equilibria", "lower", "upper", "not"])
def test_a_word_of_statements_cannot_be_given_another_meaning(judging, line, word):
    side = judging["box"][0] | {"name": word}
    for forged in (
        judging | {"names": named(word, "3")},
        judging | {"parameters": judging["parameters"] | {word: "3"}},
        judging | {"box": [*judging["box"], side]},
        with_definition(line, word, "3", comparison(word, "=", "3")),
    ):
        with pytest.raises(MalformedError, match=f"the word {word}"):
            check(forged)


def test_a_sign_cannot_be_a_name(line):
    forged = with_definition(line, "-", "0", comparison("1 * - - 1", "<", "0"))
    with pytest.raises(MalformedError, match="unexpected '-'"):
        check(forged | {"at_equilibria": None})


def test_a_definition_cannot_hide_a_side_of_the_box(proved):
    certificate = proved("x > 0", model=LINE, set={"k": "a"}, box="0 < a < 1")
    forged = with_definition(certificate, "a", "k/(k - 2)", comparison("a", "<", "0"))
    count = len(forged["polynomials"])
    facts = [{"polynomial": number, "cuts": None} for number in (count, count + 1)]
    forged["polynomials"] += ["a", "a - 2"]
    with pytest.raises(MalformedError, match="something else in the model"):
        check(forged | {"at_equilibria": HOLDS | {"facts": facts}})


def test_the_ratio_has_one_name_and_one_value(judging):
    with pytest.raises(MalformedError, match="declares r again"):
        check(judging | {"names": named("r", "1")})
    with pytest.raises(MalformedError, match=r"ratio\.name"):
        check(judging | {"ratio": judging["ratio"] | {"name": "ep"}})


@pytest.mark.parametrize("share", ["p_G", "p_B"])
def test_a_share_cannot_be_stated_as_a_parameter(judging, certified, share):
    for certificate in (judging, certified(model="L6")):
        with pytest.raises(MalformedError, match="share"):
            check(certificate | {"parameters": certificate["parameters"] | {share: "7"}})


def test_self_is_not_confirmed_from_tables_that_do_not_define_it(judging):
    claim = {"statement": {"word": "stable_with_self"}, "further_mutants": named("Self", "1")}
    with pytest.raises(MalformedError, match="no further mutants"):
        check(judging | claim)


def test_the_verdict_says_what_stable_means(proved, judging):
    assert "at some b/c" in check(proved("stable", model="L6", box="0 < ea < 1/10"))
    assert "at some b/c" not in check(judging)
    standing = {"rule": "rDisc", "norm": "standing-standing", "box": "0 < eps < 1/10"}
    assert "further mutants" in check(proved("stable_with_self", ratio=2, **standing))


def test_a_lone_point_of_a_flow_that_is_zero_does_not_attract(certified):
    certificate = certified(model=LINE)
    certificate["model"]["unknowns"][0]["flow"] = "0"
    certificate["model"]["bounds"] = ["-(x - 1/2)^2"]
    certificate["equilibria"][0]["attracting"] = False
    assert check(certificate)
