"""What a derivation prints is true. Its formulas are read back from the LaTeX."""

import re
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from hypothesis import given, settings
from sympy.parsing import sympy_parser

import exact
from exact.testing import norms, rules
from tests.render.odd_models import ODD, NewFamily, NewFamilyWithSteps, on_a_line, three_reputations

EXAMPLES = Path(__file__).parents[2] / "examples"


def displays(derivation):
    found = re.findall(r"\$\$\n([^$]*?)\n\\tag", derivation.markdown())
    layout = r"\\(?:begin|end){aligned}|\\\\|\\quad|\\big[lr]|\\,|&|[.,]\s*$"
    return [" ".join(re.sub(layout, " ", display).split()).rstrip(".,") for display in found]


def parsed(latex):
    text = latex.replace(r"\rho", " r ").replace(r"\epsilon", " e ")
    text = re.sub(r"\^{(.*?)}", r"**(\1)", text)
    text = re.sub(r"\\t?frac{([^{}]*)}{([^{}]*)}", r"((\1)/(\2))", text)
    steps = (*sympy_parser.standard_transformations, sympy_parser.implicit_multiplication)
    return sympy_parser.parse_expr(text, transformations=steps)


def real_roots(polynomial):
    return exact.Algebraic.roots([int(c) for c in sympy.Poly(polynomial).all_coeffs()[::-1]])


@settings(max_examples=settings().max_examples // 3)
@given(rules(), norms())
def test_the_printed_polynomial_has_the_equilibria_as_its_roots(rule, norm):
    options = {"ei": "1/10", "ea": "1/1000", "beta_up": "1/3"}
    (formula,) = (d for d in displays(exact.derive(rule, norm, **options)) if d.startswith("P(x)"))
    roots = real_roots(parsed(formula.partition("=")[2]))
    assert [x for x in roots if 0 <= x <= 1] == [e.phi for e in exact.solve(rule, norm, **options)]


def test_the_printed_polynomials_have_the_thresholds_as_roots():
    (window,) = exact.solve("gDisc", "image-scoring")[0].stable
    found = [d[:-3] for d in displays(exact.derive("gDisc", "image-scoring")) if d.endswith("= 0")]
    for threshold, formula in zip((window.lower, window.upper), found, strict=True):
        assert threshold in real_roots(parsed(formula))


def test_a_symbolic_equation_gives_the_equilibrium_at_any_error_rate():
    derivation = exact.derive("rDisc", "shunning-standing", symbolic=True)
    (formula,) = (d for d in displays(derivation) if d.startswith("P(x)"))
    polynomial = parsed(formula.partition("=")[2]).subs("e", sympy.Rational(1, 7)) * 7**3
    assert exact.solve("rDisc", "shunning-standing", eps="1/7")[0].phi in real_roots(polynomial)


def test_a_printed_series_is_the_one_that_limit_finds():
    derivation = exact.derive("gDisc", "image-scoring", quantity="lower", terms=4)
    series = parsed(displays(derivation)[-1].rpartition("=")[2].partition("+ O(")[0])
    (expected,) = exact.limit("gDisc", "image-scoring", "lower", terms=4)
    assert series.subs("e", sympy.Symbol("eps", positive=True)) == expected.to_sympy()


def test_a_user_s_formulas_keep_their_arrangement_and_come_when_needed():
    assert displays(exact.derive(model=EXAMPLES / "stern_judging.toml")) == [
        r"\mathrm{helped} = (1 - e) (1 - u) + e u",
        r"\frac{\mathrm{d}g}{\mathrm{d}t} = g \mathrm{helped} + (1 - g) (1 - u) - g",
        r"\mathrm{cooperation} = (1 - e) g",
        "P(g) = 26 g - 25",
        r"\mathrm{defector} = g u + (1 - g) (1 - u)",
        r"(\pi - \pi')/c = (1 - e) (r (g - \mathrm{defector}) - g )",
        r"\frac{b}{c} \Delta_b > \Delta_c",
        r"\rho = \frac{\Delta_c}{\Delta_b} = \frac{g}{g - \mathrm{defector}} = 625/588",
    ]


def test_a_user_s_threshold_in_symbols_opens_the_derivation():
    first, *_ = displays(exact.derive(model=EXAMPLES / "stern_judging.toml", symbolic=True))
    assert first == r"\rho = \frac{1}{(1 - e) (1 - 2 u)}"


def test_a_printed_square_root_gives_the_threshold_at_another_error_rate():
    first, *_ = displays(exact.derive(model="L7", symbolic=True))
    end, radicand = first.removeprefix(r"\rho =").split(", D =")
    formula = parsed(end.replace(r"\sqrt{D}", " y ")).subs("y", sympy.sqrt(parsed(radicand)))
    (window,) = exact.solve(model="L7", eps="1/7")[0].stable
    assert window.lower == exact.Algebraic(formula.subs("e", sympy.Rational(1, 7)))


def test_the_ladder_typed_out_has_the_polynomials_of_the_built_in_one():
    def polynomials(derivation):
        found = (each.replace(r"\Phi", "x") for each in displays(derivation))
        return [each for each in found if each.startswith("P(") or each.endswith("= 0")]

    errors = {"ei": "1/10", "ea": "1/1000"}
    built_in = polynomials(exact.derive("gDisc", "image-scoring", **errors))
    assert built_in
    assert polynomials(exact.derive(model=EXAMPLES / "ladder.toml", **errors)) == built_in


def test_a_wide_fraction_keeps_its_value():
    source = " ".join(exact.derive(model=ODD["long formulas"]).latex().split())
    flow = re.search(r"{\\mathrm{d}t} (?:\\penalty\d+ )?= (.*?)\.}", source)[1]
    plain = re.sub(r"\\bigg?[lr]|\\penalty\d+|\\exacttimes|\\,", " ", flow)
    typed = sympy.sympify(ODD["long formulas"].tables()["flow"]["x"])
    top, bottom = re.fullmatch(r"\\exactfrac{(.*)}{(1 .*)}\s+- x", plain).groups()
    printed = parsed(top) / parsed(bottom) - sympy.Symbol("x")
    assert printed.subs({"x": 2, "e": 3}) == typed.subs({"x": 2, "e": 3})


@pytest.mark.parametrize(
    ("model", "options", "phrase"),
    [
        ("no equilibrium", {}, "has no equilibrium"),
        ("no equilibrium", {"limit": True}, "no branch lies in the domain"),
        ("all at rest", {}, "has a continuum of equilibria."),
        ("divided by zero", {}, "divides by 0 everywhere"),
        ("double root", {}, "root between $0.741619$ and $0.74162$ the flow has slope 0"),
        ("pole", {}, "finds one equilibrium"),
        ("undefined", {}, "| A | undefined | undefined | never |"),
        ("undefined", {"quantity": "q"}, "On branch 1, $q$ is undefined. On branch 2, $q = 1$"),
        ("undefined", {"symbolic": True}, "$$ x = 0. "),
        ("curve and point", {}, "of dimension 1, on which $$ x - y^{2} = 0"),
        ("circle", {"limit": True}, "y^{4} + y^{2} - 1 + e = 0"),
        ("wide range", {"limit": True}, r"x = -\sqrt{2} - \tfrac{1}{4} \sqrt{2} \, e"),
        ("our symbols", {}, r"(\tilde{\pi} - \tilde{\pi}')/c"),
        ("our symbols", {}, r"= u \tilde{u} "),
    ],
)
def test_awkward_models_are_put_into_words(model, options, phrase):
    assert phrase in " ".join(exact.derive(model=ODD[model], **options).markdown().split())


def test_without_mutants_nothing_is_said_of_stability():
    assert "b/c" not in exact.derive(model=ODD["pole"]).markdown()


def test_a_mutant_without_a_threshold_is_given_none():
    text = exact.derive(model=three_reputations(), symbolic=True).markdown()
    assert text.count(r"the sign of $\Delta_c$ decides") == 3
    assert text.partition("Long expressions")[0].count("$ is a root of") == 6


@pytest.mark.parametrize(
    ("family", "step"),
    [
        (NewFamily, r"(\pi - \pi')/c = r (-(1 - \mu) (1 - 2 g) ) - g"),
        (NewFamilyWithSteps, r"\mathrm{shunned} = g"),
    ],
)
def test_a_new_family_needs_no_renderer(family, step):
    assert any(each.startswith(step) for each in displays(exact.derive(model=family())))
    assert r"\rho = \frac{1}{1 - 2 \mu}" in displays(exact.derive(model=family(), symbolic=True))
    assert r"1 + 2 \, \mu + 4" in exact.derive(model=family(), quantity="lower").markdown()


@pytest.mark.parametrize("kind", [{}, {"symbolic": True}, {"quantity": "lower"}], ids=str)
def test_a_range_starts_at_the_model_s_own_floor(kind):
    class FromThree(NewFamily):
        min_ratio = Fraction(3)

    text = exact.derive(model=FromThree(), **kind).markdown()
    assert re.search("above 3|lower end is 3", text)
    assert not re.search(r"(?:above|lower end is|b/c >) 1(?![\d.]?\d| \+)", text)


def test_the_mutants_that_leave_no_range_are_named():
    model = on_a_line("e - x", mutants={"A": "r - 5", "B": "r - 2", "C": "4 - r"})
    assert "No $b/c > 1$ repels both A and C," in exact.derive(model=model).markdown()


def test_the_command_takes_set_and_vary(cli):
    options = "--vary u --set e=0 --quantity lower --model"
    assert r"1 + 2 \, u + 4" in cli(f"derive {options}", EXAMPLES / "stern_judging.toml").out


def test_the_steps_come_in_an_author_s_order():
    text = " ".join(exact.derive("gDisc", "image-scoring").latex().split())
    steps = ("transition matrix", "balance equations", "only solution", "f(x) =", "P(x) =")
    steps += ("bracketed", "for each mutant", "set by CDC", "set by AllC", "So the equilibrium")
    places = [text.index(step) for step in steps]
    assert places == sorted(places)


def test_a_notebook_shows_the_same_derivation():
    shown = exact.derive("gDisc", "image-scoring", title="<b>$x$</b>")._repr_markdown_()
    assert "8.230182759" in shown
    assert not re.search(r"\\eqref|\\label|<b>|\$x\$<", shown)


def test_the_command_writes_a_document_or_a_fragment(cli, tmp_path):
    command = "derive --rule gDisc --norm image-scoring"
    assert cli(command).out == exact.derive("gDisc", "image-scoring").latex()
    assert cli(command, "--fragment", "-o", tmp_path / "a.tex").status == 0
    assert "documentclass" not in (tmp_path / "a.tex").read_text()


def test_without_tex_the_source_is_kept_and_the_message_says_what_to_install(
    cli, tmp_path, monkeypatch
):
    monkeypatch.setenv("PATH", "")
    outcome = cli("derive --model L1 --pdf -o", tmp_path / "a.tex")
    assert outcome.is_refusal("texlive-latex-recommended")
    assert (tmp_path / "a.tex").exists()


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ("--rule gDisc", "norm"),
        ("--model L1 --levels 4", "levels"),
        ("--rule gDisc --norm image-scoring --q 1/2", "q"),
        ("--rule gDisc --norm image-scoring --limit --eps 0.1", "eps"),
        ("--rules gDisc,CDC --norm image-scoring --q 1/2 --ratio 3", "ratio"),
        ("--model L1 --rule gDisc --fixed-shares", "rule"),
        ("--model L1 --symbolic --limit", "symbolic"),
        ("--model L1 --vary nothing", "nothing"),
        ("--model L1 --set nothing=1", "nothing"),
        ("--rule gDisc --norm image-scoring --symbolic --levels 5", "too many"),
        ("--model L1 -o a.pdf", ".tex"),
        ("--model L1 --pdf", "--output"),
    ],
)
def test_options_that_do_not_belong_together_are_refused(cli, options, word):
    assert cli(f"derive {options}").is_refusal(word)
