"""Reading statements."""

import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exact.errors import InputError
from exact.syntax.formulas import parse_formula
from exact.syntax.statements import (
    And,
    Asymptotic,
    Comparison,
    Iff,
    Implies,
    Not,
    Or,
    Word,
    parse_statement,
)

NAMES = ["lower", "r", "ea", "eps", "x"]
WORDS = ["stable", "stable_with_self"]
lower, eps, x, stable = sympy.symbols("lower eps x stable")


def parse(source, names=NAMES, **options):
    return parse_statement(source, names, where="statement", words=WORDS, **options)


def formula(text):
    return parse_formula(text, NAMES, where="")


def test_not_binds_tighter_than_and_which_binds_tighter_than_or():
    small = Comparison(formula("x"), "<", formula("1"))
    statement = parse("not x < 1 and stable or stable_with_self")
    assert statement == Or((And((Not(small), Word("stable"))), Word("stable_with_self")))
    assert statement.names == {"x"}
    assert parse("stable and stable") != parse("stable or stable")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("0 < ea ≤ 1/2", "0 < ea and ea <= 1/2"),
        ("((x + 1)*2 > 1 or (stable)) and x != 2", "((x + 1)*2 > 1 or stable) and not x = 2"),
        (r"$\frac{b}{c} \geq \frac{1}{1-2\mu}$,", "r >= 1/(1 - 2*ea)"),
        ("1 < 2b/c + (b/c)^2 - x c/b + c/b", "1 < 2*r + r^2 - x/r + 1/r"),
        (r"x &= \frac{\sqrt5 - 1}{2\sqrt{1+x}}", "x = (sqrt(5) - 1)/(2*sqrt(1 + x))"),
        (r"\neg\text{stable\_with\_self} \text{ or } x \le 1", "not stable_with_self or x <= 1"),
        (r"1 - \mathcal{O}\left(\varepsilon^{2}\right) == lower", "lower = 1 + O(eps^2)"),
        (r"2\frac{b}{c} > 1", "2*r > 1"),
        ("x = O(√(eps)^3)", "x = 0 + O(sqrt(eps)^3)"),
        (r"\text{stable} &\iff x^* > 1 \lor x < 0", "stable iff x > 1 or x < 0"),
        (r"x > 1 \Rightarrow x > 0 ⇔ stable", "(x > 1 implies x > 0) iff stable"),
        (r"\max\{x, 1\} > \min\left(x, 0,5\right)", "max(x, 1) > min(x, 0, 5)"),
        (r"2|x|^2 = ||x| - 1| \lvert ea \rvert", "2*abs(x)^2 = abs(abs(x) - 1)*abs(ea)"),
        (r"\left|x \left|ea\right| r\right| > |x|ea|r|", "abs(x*abs(ea)*r) > abs(x)*ea*abs(r)"),
        (r"\frac{\partial x^*}{\partial\mu} > 2∂(x + 1)/∂ea", "diff(x, ea) > 2*diff(x + 1, ea)"),
        (r"b(1 - 2\mu) > c", "r*(1 - 2*ea) > 1"),
        (r"\frac{b - c}{b} > x \land b x - 2c > 0", "(r - 1)/r > x and r*x - 2 > 0"),
        ("sqrt(bc) < max(b, c x) + b^2/c", "sqrt(r) < max(r, x) + r^2"),
        (r"stable \Longleftarrow x >= 1", "x >= 1 implies stable"),
        ("stable <=> (x<=1 => x>=0)", "stable iff (x <= 1 implies x >= 0)"),
        (r"stable \text{ if and only if } x = O(eps)", "stable iff x = 0 + O(eps)"),
    ],
)
def test_spellings(typed, meant):
    assert parse(typed, aliases={r"\mu": "ea"}).text == meant


def test_an_expansion_knows_its_parameter_and_order():
    assert parse("lower = 1 + 9*eps^2 + O(eps^3)") == Asymptotic(
        formula("lower"), formula("1 + 9*eps^2"), "eps", Fraction(3)
    )


def test_b_and_c_are_themselves_where_they_are_names():
    assert parse("b/c > r", ["b", "c", "r"]).names == {"b", "c", "r"}


def test_a_name_goes_before_a_word_that_is_not_reserved():
    assert parse(r"iff > 0 \iff implies > 0", ["iff", "implies"]).names == {"iff", "implies"}


def test_a_chain_of_arrows_is_read_from_the_right_with_a_warning():
    with pytest.warns(UserWarning, match="for a chain of steps"):
        chain = parse("x > 2 implies x > 1 implies stable")
    assert chain == parse("x > 2 implies (x > 1 implies stable)")


def test_every_root_is_seen():
    radicands = []

    def root(value):
        radicands.append(value)
        return Fraction(3)

    side = parse("x = 1/sqrt(6 + sqrt(x))").right
    assert side.evaluate({"x": 9}, Fraction, Fraction, root) == Fraction(1, 3)
    assert radicands == [9, 9]
    assert side.to_sympy() == 1 / sympy.sqrt(6 + sympy.sqrt(x))


@pytest.mark.parametrize(
    ("source", "meant"),
    [
        (sympy.Eq(lower, 1 / sympy.sqrt(x)), "lower = 1/sqrt(x)"),
        (sympy.Ne(x, 1), "not x = 1"),
        (sympy.Max(x, lower) > sympy.Abs(eps), "max(lower, x) > abs(eps)"),
        (sympy.Derivative(x, eps, 2) > 0, "diff(diff(x, eps), eps) > 0"),
        (sympy.Symbol("b") * x > sympy.Symbol("c"), "r*x > 1"),
        (sympy.Implies(x > 1, stable), "x > 1 implies stable"),
        (sympy.Equivalent(stable, x > 1), "stable iff x > 1"),
        (~stable | (x >= 0.5), "not stable or x >= 0.5"),
        ((x > 0) & stable, "stable and x > 0"),
        (sympy.Eq(lower, 1 + sympy.O(eps**2), evaluate=False), "lower = 1 + O(eps^2)"),
    ],
    ids=str,
)
def test_sympy_relations(source, meant):
    assert parse(source) == parse(meant)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("lower", 'column 6, at "lower>>>": expected a comparison'),
        ("x and stable", 'column 3, at "x >>>and stable": unexpected and'),
        ("stable + 1 > 0", "unexpected +"),
        ("stabel", "did you mean stable?"),
        ("x =< 1", "expected a number, a name or a bracket"),
        ("x > 0 & x < 1", "unexpected &"),
        ("b > 2", 'column 1, at ">>>b > 2": b and c may stand only as b/c'),
        ("x/b/c > 2", "b and c may stand only as b/c"),
        ("b/c^2 > 2", "b and c may stand only as b/c"),
        ("b > c + 1", "all terms of a comparison have one degree"),
        ("max(b, 1) > c", "all terms of a comparison have one degree"),
        ("diff(x, b) > 0", "a derivative cannot be by b or c"),
        ("max(x) > 0", "max takes two formulas or more"),
        ("abs(x, 1) > 0", "abs takes one formula"),
        ("max x > 0", "expected a bracket"),
        ("|x > 0", "this | is never closed"),
        ("(|x)| > 0", "expected | to close |"),
        ("diff(x) > 0", "expected a comma"),
        (r"\partial x > 0", "may stand only as in"),
        ("b/c x > 2", "write b/(c*x) or r*x"),
        (r"x = \sqrt[3]{2}", "only square roots"),
        ("x < O(eps)", "as a term of one side of ="),
        ("x = 2*O(eps)", "as a term of one side of ="),
        ("x + O(eps) = O(eps)", "may stand once"),
        ("x = O(eps*ea)", "O takes a power of one name"),
        ("x = sqrt((x^20)^20)", "its degree may reach 400"),
        pytest.param("not " * 2000 + "stable", "nested more than 60 deep", id="deep"),
        pytest.param("stable iff " * 15 + "stable", "more than 2,000 clauses", id="doubling"),
        (sympy.Eq(x, x), "sympy has already made this True"),
        (x + 1, "expected a comparison"),
        (sympy.Eq(x, sympy.cbrt(2)), "an exponent must be a whole number"),
        (True, "not a bool"),
    ],
    ids=str,
)
def test_a_mistake_gets_one_line(source, message):
    with pytest.raises(InputError, match=r"^statement[^\n]*$") as caught:
        parse(source)
    assert message in str(caught.value)


def joined(parts):
    several = st.lists(parts, min_size=2, max_size=3).map(tuple)
    arrows = st.builds(Iff.between, parts, parts) | st.builds(Implies.between, parts, parts)
    return st.builds(And, several) | st.builds(Or, several) | st.builds(Not, parts) | arrows


atoms = [*WORDS, "(x + 1)*r <= sqrt(2)^3", "-x > 1/ea", "x = 1 + O(eps)", "x = O(sqrt(eps)^3)"]
atoms += ["|x| |1 - |ea||^2 < max(1, -x)", "2 diff(diff(x^2, ea), eps) > min(x, r)"]


@given(st.recursive(st.sampled_from(atoms).map(parse), joined, max_leaves=8))
def test_round_trips(statement):
    assert parse(statement.text) == parse(statement.latex({})) == statement
    assert pickle.loads(pickle.dumps(statement)) in {statement}
