"""Reading formulas: what each spelling means, and how each mistake is shown."""

import operator
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from exact.errors import InputError
from exact.syntax.formulas import parse_formula
from exact.syntax.tree import (
    MAX_LENGTH,
    MAX_NESTING,
    Division,
    Name,
    Negative,
    Number,
    Power,
    Product,
    Sum,
)

NAMES = ["a", "b", "c", "e", "e1", "x", "y", "mu", "λ", "beta_down", "helped", "x_1", "g_bar"]
x, y = sympy.symbols("x y")


def parse(source, names=NAMES, **options):
    return parse_formula(source, names, where="flow.g", **options)


def refusal(source, names=NAMES):
    with pytest.raises(InputError) as caught:
        parse(source, names)
    (line,) = str(caught.value).splitlines()
    assert line.startswith("flow.g")
    return line


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("-x^2", "-x^2"),
        ("a-b-c", "a - b - c"),
        ("a/b*c", "a/b*c"),
        ("a * -b + +c", "a*(-b) + c"),
        ("x**-2", "x^(-2)"),
        (".50 + 1e-3 + 2.E+2 + 2%", "0.5 + 0.001 + 200 + 0.02"),
        ("\ufeff1\u00a0− a×b·c – x²y⁻¹", "1 - a*b*c - x^2*y^(-1)"),
        ("[a + b](1 - e)*2", "(a + b)*(1 - e)*2"),
        ("2bc^2", "2*b*c^2"),
        ("μ + µ + 𝜇 + lambda + x₁ + x1 + β_down", "mu + mu + mu + λ + x_1 + x_1 + beta_down"),
        (r"$\frac{1}{1-2\mu}$.", "1/(1 - 2*mu)"),
        (r"\frac12x + \frac ab + \dfrac{a}2 + \frac\mu2", "1/2*x + a/b + a/2 + mu/2"),
        (r"\left[a\cdot b\right]^{-2}\,\bigl\{x\times y\bigr\}", "(a*b)^(-2)*(x*y)"),
        (r"\beta_{\rm down}\beta_\text{down}\mathrm{helped}", "beta_down*beta_down*helped"),
        (r"e_1e_{1}x_1y\bar g\bar{g}", "e1*e1*x_1*y*g_bar*g_bar"),
        ("a \\\\\n &\\quad + b", "a + b"),
    ],
)
def test_spellings(typed, meant):
    assert parse(typed).text == meant


def test_a_declared_name_is_never_split_or_respelled():
    assert parse("bc", ["b", "c", "bc"]) == Name("bc")
    assert parse("mu - μ", ["mu", "μ"]).names == {"mu", "μ"}
    assert parse(r"\varepsilon", ["epsilon", "varepsilon"]) == Name("varepsilon")
    assert parse(r"\varepsilon", ["eps"]) == Name("eps")
    assert "mu or μ" in refusal(r"\mu", ["mu", "μ"])


def test_aliases():
    aliases = {r"\mu": "ea", r"\epsilon_{\rm i}": "ei"}
    assert parse(r"2μ\epsilon_i + ea", ["ea", "ei"], aliases=aliases).text == "2*ea*ei + ea"
    with pytest.raises(InputError, match="unknown name 'eaa'; did you mean ea"):
        parse("1", ["ea"], aliases={"m": "eaa"})


@pytest.mark.parametrize(
    ("typed", "first", "second"),
    [
        ("a/bc", "a/(b*c)", "a/b*c"),
        ("1/2x", "1/(2*x)", "1/2*x"),
        ("1/2(1 - e)", "1/(2*(1 - e))", "1/2*(1 - e)"),
        ("a/-b c", "a/((-b)*c)", "a/(-b)*c"),
        ("a^2^3", "(a^2)^3", "a^(2^3)"),
        ("x²^3", "(x^2)^3", "x^(2^3)"),
        ("1-2e+3x", "2*10^(3)", "2*e + 3"),
        ("1-2e1", "2*10^(1)", "2*e1"),
        (r"2\frac{1}{2}", "2 + 1/2", "2*1/2"),
    ],
)
def test_an_ambiguous_form_is_refused_with_both_readings(typed, first, second):
    assert refusal(typed).endswith(f"write {first} or {second}")


def test_scientific_notation_is_a_number_where_e_is_no_name():
    assert parse("2e-3 + 2e1", ["x"]).text == "0.002 + 20"


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("x*helpd", "column 3, at \"x*>>>helpd\": unknown name 'helpd'; did you mean helped?"),
        ("q", "unknown name 'q'; the names are a, b, beta_down"),
        ("a*(b + c", 'column 3, at "a*>>>(b + c": this ( is never closed'),
        ("a + b)", 'column 6, at "a + b>>>)": this ) closes no bracket'),
        ("(a]", "expected ) to close ("),
        ("a +\n * b", 'line 2, column 2, at "a +  >>>* b": expected a number, a name or a bracket'),
        ("a + ", 'column 4, at "a +>>> ": expected a number'),
        ("1 000", "a sign such as * is missing"),
        ("0,5", "a decimal is written 0.5"),
        ("x^(1/2)", "an exponent must be a whole number"),
        ("x^y", "an exponent must be a whole number"),
        ("x/0.0", "divides by zero"),
        (r"\sqrt{x}", "sqrt is not supported here"),
        ("exp(x)", "exp is not supported here"),
        ("2½", "unexpected ½"),
        ("a & b", "unexpected &"),
        ("\frac{1}{2}", "a backslash was read as an escape"),
        ("a\times b", "a backslash was read as an escape"),
        ("__import__('os')", "column 1"),
        (" ", "it is empty"),
        ("1e999", "may have 200 digits"),
        ("x^201", "an exponent must be from -200 to 200"),
        pytest.param("1" + "+1" * (MAX_LENGTH // 2), "the limit is 10,000", id="long"),
        pytest.param("-" * (MAX_NESTING + 1) + "x", "nested more than 60 deep", id="deep"),
        pytest.param("1/(" * 2000 + "x" + ")" * 2000, "nested more than 60 deep", id="deeper"),
        (True, "is not a number"),
        (float("nan"), "is not a number"),
        ([1], "not a list"),
    ],
)
def test_a_mistake_gets_one_line(typed, message):
    assert message in refusal(typed)


@pytest.mark.parametrize(
    ("source", "meant"),
    [
        (-3, "-3"),
        (Fraction(-1, 3), "-1/3"),
        (Decimal("0.020"), "0.02"),
        (0.1, "0.1"),
        (sympy.Float(0.1) * x, "0.1*x"),
        (sympy.Float(0.1 + 0.2), "0.30000000000000004"),
        (sympy.Float("0.1234567890123456789012345"), "0.1234567890123456789012345"),
        (1 - x / (2 * y**2), "1 - x/(2*y^2)"),
        (sympy.Symbol(r"\mu", positive=True), "mu"),
    ],
    ids=str,
)
def test_numbers_and_sympy_expressions(source, meant):
    assert parse(source) == parse(meant)


@pytest.mark.parametrize(
    "source",
    [sympy.sqrt(x), x**y, sympy.pi, sympy.I, sympy.oo, sympy.sin(x), x < 1, sympy.Symbol("q")],
    ids=str,
)
def test_sympy_that_is_not_rational_in_known_names_is_refused(source):
    assert any(words in refusal(source) for words in ("whole", "unknown name"))


def test_sympy_with_shared_parts_is_refused_before_it_is_unfolded():
    shared = x
    for _ in range(16):
        shared = sympy.Add(shared, shared, evaluate=False)
    assert "more than 10,000 parts" in refusal(shared)


def test_every_denominator_is_seen_even_if_it_cancels():
    seen = []

    def divide(top, bottom):
        seen.append(bottom)
        return top / bottom

    formula = parse("x/x + (y + 1)^-2 + 0*(1/(x + y))^0")
    value = formula.evaluate({"x": Fraction(2), "y": Fraction(3)}, Fraction, divide)
    assert (value, seen) == (Fraction(17, 16), [2, 16, 5])


def test_latex_keeps_the_arrangement():
    formula = parse("(1 - e)*2*x^2/(1 + mu) - helped*(a/b)^2")
    assert formula.latex({"x": "p^*"}) == (
        r"\frac{\left(1 - e\right) \cdot 2 \left(p^*\right)^{2}}{1 + \mu}"
        r" - \mathrm{helped} \, \left(\frac{a}{b}\right)^{2}"
    )


def test_the_deepest_formula_allows_everything():
    formula = parse("1 + x*(" * (MAX_NESTING // 2 - 1) + "1 + x*y" + ")" * (MAX_NESTING // 2 - 1))
    assert formula.nesting == MAX_NESTING
    assert {pickle.loads(pickle.dumps(formula)), parse(formula.latex({}))} == {formula}


def test_lark_and_sympy_load_only_when_needed():
    program = """
import sys
from exact.syntax.formulas import parse_formula
parse_formula(0.5, [], where="")
assert "lark" not in sys.modules
parse_formula("x/2", ["x"], where="").latex({})
assert "sympy" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def branches(parts):
    several = st.lists(parts, min_size=2, max_size=3).map(tuple)
    return st.one_of(
        st.builds(Sum, several),
        st.builds(Product, several),
        st.builds(Negative, parts),
        st.builds(Division, parts, parts),
        st.builds(Power, parts, st.integers(-2, 3)),
    )


numbers = st.builds(Fraction, st.integers(1, 30), st.sampled_from([1, 1, 100]))
leaves = st.builds(Name, st.sampled_from(NAMES)) | st.builds(Number, numbers)
trees = st.recursive(leaves, branches, max_leaves=12)
points = st.fixed_dictionaries({name: st.fractions(2, 9, max_denominator=50) for name in NAMES})


def value_at(formula, point):
    try:
        return formula.evaluate(point, Fraction, operator.truediv)
    except ZeroDivisionError:
        assume(False)


@given(trees)
def test_text_parses_back_to_the_same_tree(tree):
    assert parse(tree.text) == tree


@given(trees, points)
def test_latex_parses_back_to_the_same_value(tree, point):
    assert value_at(parse(tree.latex({})), point) == value_at(tree, point)


@given(trees, points)
def test_sympy_reads_our_text_as_we_do_and_we_read_all_it_prints(tree, point):
    expected = value_at(tree, point)
    symbols = {name: sympy.Symbol(name) for name in NAMES}
    theirs = sympy.sympify(tree.text, symbols, rational=True)
    at_point = {symbols[name]: sympy.Rational(value) for name, value in point.items()}
    assert theirs.xreplace(at_point) == tree.to_sympy().xreplace(at_point) == expected
    for source in (theirs, str(theirs), sympy.latex(theirs), sympy.latex(theirs, mul_symbol="dot")):
        assert value_at(parse(source), point) == expected


@given(st.lists(st.sampled_from([*"xe12.+-*/^(){}_ ²μ\\", r"\frac", r"\rm", r"\bar"])).map("".join))
def test_any_text_is_read_or_refused(text):
    try:
        formula = parse(text)
    except InputError:
        refusal(text)
    else:
        assert parse(formula.text) == formula
