"""Formulas as manuscripts and other programs write them. None gets a second meaning in silence."""

import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact.errors import InputError
from exact.syntax.formulas import check_latex_symbol, parse_formula
from exact.syntax.statements import parse_statement

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
SYMBOLS = {
    r"\Phi": "phi",
    r"p_{\mathrm{G}}": "p_G",
    r"\Phi'": "mutant",
    "g^{(1)}": "first",
    "g'": "slope",
    "P^{GC}": "helped",
    r"h^\ast": "rest",
    r"\mathbf{p}": "bold",
    r"\Delta g": "change",
    "f(x)": "image",
    "m^2": "area",
    "x^+_1": "upper",
    "w a": "wa",
}
NAMES = [*"abdghmtuwx", "nu", "mu", "eps", "x_1", "g_k", *SYMBOLS.values()]
SCORING = {"rule": "gDisc", "norm": "image-scoring"}


def formula(text):
    return parse_formula(text, NAMES, where="flow.g", aliases=SYMBOLS).text


def statement(text, small="eps"):
    return parse_statement(text, NAMES, where="statement", aliases=SYMBOLS, small=small).text


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r"\Phi^* + p_{\rm G}^* + p^{\star}_G + {\Phi^*}^2", "phi + p_G + p_G + phi^2"),
        (r"\Phi^{*2} + \Phi^{\prime *} + {\Phi'}^{\ast}", "phi^2 + mutant + mutant"),
        (r"{\Phi^{\prime *}}^2 + \Phi^{\prime -1} + Φ′", "mutant^2 + mutant^(-1) + mutant"),
        (r"g^{(1)} + g^(1) + g⁽¹⁾ + g^{(1)*}", "first + first + first + first"),
        ("g'^2 + ag' + g’*x + g^2", "slope^2 + a*slope + slope*x + g^2"),
        (r"P^{GC} + P^{\rm GC}g + P^GC", "helped + helped*g + helped"),
        (r"h^* + h^{\ast} + h + h*x + h∗(1 − h∗)", "rest + rest + h + h*x + rest*(1 - rest)"),
        (r"\mathbf p + {\bf p} + x_1^+", "bold + bold + upper"),
        (r"\Delta g^2 + Δg + f\left( x \right)*2", "change^2 + change + image*2"),
        ("g∗ + x∗ − b", "g + x - b"),
        ("g* - x*(1 - g*)/g*^2 + p*_G", "g - x*(1 - g)/g^2 + p_G"),
        (r"{g}_{k} + x^2_1 + x^{-1}_{1}a + \frac{1}{g}^2", "g_k + x_1^2 + x_1^(-1)*a + (1/g)^2"),
        (r"a \quad + ~b \qquad \label{eq:a_{1}} \tag{3}", "a + b"),
        (r"\begin{equation*} a + b. \label{x} \end{equation*}", "a + b"),
        (r"\left( a + \right. \nonumber \\ & \left. b \right)", "a + b"),
        (r"a \\[2mm] - m \vspace{-2mm}\cr && + b \times \\ \times x", "a - m + b*x"),
        ("\\frac{a}\n{b} (a\nb)", "a/b*(a*b)"),
        (r"{a + 1 \over 2b} + 2\% + 3\,\%", "(a + 1)/(2*b) + 0.02 + 0.03"),
        (r"(1 - \[Mu]){}^2 \[CurlyEpsilon] + \[CapitalPhi]", "(1 - mu)^2*eps + phi"),
        ("a.*b./x.^2 + 2.*g", "a*b/x^2 + 2*g"),
        ("〖(1 - g)〗^2 + 〖g_k〗^2", "(1 - g)^2 + g_k^2"),
        (r"2\cdot10^{-3} + x(1 - g) + \frac{a}2", "2*10^(-3) + x*(1 - g) + a/2"),
    ],
)
def test_a_formula_is_read_without_a_warning(typed, meant):
    assert formula(typed) == meant


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r"g* < 1 and x* \ge g*", "g < 1 and x >= g"),
        ("0 < w and w a < 1", "0 < w and wa < 1"),
        (r"\begin{align} a &< b \\ &< x &\le& 1, \end{align}", "a < b and b < x and x <= 1"),
        (r"x \in (0, 1/2)", "0 < x and x < 1/2"),
        (r"x ∈ \left[-1, a\right)", "-1 <= x and x < a"),
        (r"x in (1, \infty) or x \in (-∞, 0]", "1 < x or x <= 0"),
        (r"g = \mathcal O(x) or g = {\cal O}(x)", "g = 0 + O(x) or g = 0 + O(x)"),
        ("not g = 1/eps + O(1)", "not g = 1/eps + O(eps^0)"),
        ("g = O(1) and h = O(x)", "g = 0 + O(x^0) and h = 0 + O(x)"),
    ],
)
def test_a_statement_is_read_without_a_warning(typed, meant):
    assert statement(typed) == meant


@pytest.mark.parametrize(
    ("typed", "kept", "words"),
    [
        ("(1 − g)2", "(1 - g)*2", "as (1 − g)*2; write that, or else (1 − g)^2"),
        ("x(1)", "x*1", "read as x*(1); write that, or else x alone"),
        ("g[2]", "g*2", "an entry of g"),
        (r"g\left(t\right)", "g*t", "an entry of g"),
        ("g^2(t + 1)", "g^2*(t + 1)", "an entry of g^2"),
        ("x^{(2)}", "x^2", "declare x^{(2)} as a symbol"),
        (r"\frac{dg}{dt}", "d*g/(d*t)", "derivative"),
        (r"a - \\ - m", "a - (-m)", "a single -"),
        ("a -\n- m", "a - (-m)", "a single -"),
        ("b\ng", "b*g", "a product across the break"),
        (r"b \\ (1 - g)", "b*(1 - g)", "a product across the break"),
        (r"b \quad \frac12", "b*(1/2)", "a product across the break"),
        ("g - 1%\n + x", "g - 0.01 + x", "if % starts a comment"),
        ("0·5 g", "0*5*g", "0.5 for a decimal"),
        ("1 - \nu - g", "1 - u - g", "single quotes"),
        ("g*-x", "g*(-x)", "if the star marks an equilibrium"),
        ("g∗+x", "g*x", "if the star marks an equilibrium"),
        ("g ∗ − x", "g*(-x)", "if the star marks an equilibrium"),
        ("(1 - g)* - x", "(1 - g)*(-x)", "if the star marks an equilibrium"),
        ("g∗2", "g*2", "g^{*2} for a power"),
        ("h*(1 - h*)", "h*(1 - rest)", "h* before a factor is h times it"),
        ("m^2", "m^2", "read as (m)^2; write that, or else area"),
        ("m^{2}", "area", "read as area; write that, or else (m)^2"),
    ],
)
def test_a_form_with_a_second_reading_gets_one_warning(typed, kept, words):
    with pytest.warns(UserWarning, match=r"^flow\.g, .*>>>") as caught:
        assert formula(typed) == kept
    (warning,) = caught
    assert words in str(warning.message)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("x' = 1", "unknown symbol x'; declare it"),
        ("e^{-t} = 1", "unknown symbol e^{-t}; an exponent must be a whole number"),
        ("g^{**} = 1", "unknown symbol g^{**}"),
        ("x^2_7 = 1", "unknown name 'x_7'"),
        ("q^* = 1", "unknown name 'q'"),
        ("g = 1, x = 2", "join comparisons by and"),
        ("g = (1, 2)", "give one formula"),
        ("g = 0,5", "a decimal is written 0.5"),
        ("g.x = 1", "a product is written a*b"),
        ("g = 1 % half", "leave out comments"),
        (r"g = 1 \over 2", r"\over needs braces"),
        (r"g = 2{1 \over 2}", "write 2 + 1/2 or 2*1/2"),
        (r"g = \frac{}{2}x", "expected a number"),
        ("g = x^{}2", "expected a number"),
        (r"g \in \{0, 1\}", "expected an interval"),
        (r"g \in (\infty, 1)", "expected an interval"),
        ("g = (0]", "expected )"),
        ("g \neq 1", "single quotes"),
    ],
)
def test_a_refusal_names_its_remedy(typed, words):
    with pytest.raises(InputError) as caught:
        statement(typed)
    assert words in str(caught.value)


def test_a_bounded_remainder_needs_a_parameter():
    with pytest.raises(InputError, match=r"write O\(x\^0\)"):
        statement("g = O(1)", small=None)


@pytest.mark.parametrize("name", ["rho", "tau", "nu", "beta", "bar{g}", "text{a}"])
def test_a_symbol_in_double_quotes_is_restored_with_a_warning(name):
    mangled = f"\\{name}".encode().decode("unicode_escape")
    with pytest.warns(UserWarning, match="single quotes"):
        assert check_latex_symbol(mangled, "u") == check_latex_symbol(f"\\{name}", "u")


PIECES = [*"ghmxf12*∗'^_(){}-+ ,\n", r"\Delta ", r"\over ", "^{(1)}", r"\\", "{}", r"\frac"]


@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_whatever_is_read_is_read_back_from_its_own_text(text):
    """Model files, certificates and sweeps store that text."""
    with warnings.catch_warnings(action="ignore"):
        try:
            read = formula(text)
        except InputError:
            return
        assert formula(read) == read


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("p_G∗ + p_N∗ + p_B < 0.01", "refuted"),
        ("p_G* - p_N < 0", "refuted"),
        (r"p_{\rm G}^* = \frac{{\Phi^*}^2}{1 - \Phi^* + {\Phi^*}^2}", "proved"),
        ("upper = 1/(4*eps) + O(1)", "proved"),
        ("upper = 1/(5*eps) + O(1)", "refuted"),
    ],
)
def test_statements_about_the_ladder_get_their_true_verdicts(typed, verdict):
    assert exact.prove(typed, **SCORING).verdict == verdict


def test_let_takes_any_symbol():
    let = {"g'": "1 - phi", r"\Phi^*": "1/2", "p^{G}": "2*p_G", r"F(\Phi^*, 1)": "phi^2"}
    claim = r"g' + \Phi = 2\Phi^* and p^{G} = 2p_G and F(\Phi^*, 1) = \Phi^2"
    assert exact.prove(claim, let=let, box=r"ea \in (0, 1/2)", **SCORING).verdict == "proved"


def test_a_model_in_its_own_symbols_is_proved_about_and_certified(tmp_path):
    model = exact.Equations.of(
        parameters={"u": {"default": "1/10", "latex": r"\mu'"}},
        unknowns={"x": {"between": [0, 1], "latex": "g^{(1)}"}},
        definitions={"g": "1/2", "k": {"formula": r"{1 - \mu' \over 4}", "latex": "P^{GC}"}},
        flow={"x": "P^{GC} - g^{(1)}"},
        mutants={"AllD": "r g^{(1)*} - g"},
    )
    assert exact.Equations.of(**model.tables()) == model
    assert exact.prove("g^{(1)} = 1/2", model=model).verdict == "refuted"
    theorem = exact.prove(
        "g^{(1)} = k'", model=model, let={"k'": r"(1 - \mu')/4"}, box=r"\mu' \in (0, 1)"
    )
    exact.certify_proof(theorem, tmp_path / "theorem.json")
    exact.certify(model=model, path=tmp_path / "point.json")
    assert exact.recheck(tmp_path / "theorem.json")
    assert exact.recheck(tmp_path / "point.json")
    assert "k" in exact.derive_proof(theorem).latex()


def test_every_kind_of_model_reads_its_own_symbols():
    declared = {"q": {"default": "1/2", "latex": r"\lambda^*"}}
    observers = exact.Observers.of(norm="shunning", disagreement=r"\lambda^*", parameters=declared)
    assert observers.tables()["disagreement"] == "q"
    payoffs = {"C": [r"-\lambda^*", "r"]}
    model = exact.Model.of("GB", "CD/CD", "GBBG/GBBG", payoffs=payoffs, parameters=declared)
    assert model.tables()["payoffs"]["C"] == ["-q", "r"]
