"""What a derivation prints is true. Its formulas are read back from the LaTeX."""

import re

import pytest
import sympy
from hypothesis import given, settings
from sympy.parsing import sympy_parser

import exact
from exact.testing import norms, rules

X, RHO = sympy.symbols("x r")


def displays(derivation):
    found = re.findall(r"\$\$\n([^$]*?)\n\\tag", derivation.markdown())
    layout = r"\\(?:begin|end){aligned}|\\\\(?:\[.*?\])?|\\quad|\\big[lr]|\\,|&|[.,]\s*$"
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
        ("--model L1 -o a.pdf", ".tex"),
        ("--model L1 --pdf", "--output"),
    ],
)
def test_options_that_do_not_belong_together_are_refused(cli, options, word):
    assert cli(f"derive {options}").is_refusal(word)
