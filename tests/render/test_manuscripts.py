"""Fragments fit a journal's columns, keep their labels apart, and take the author's symbols."""

import re
import subprocess
from pathlib import Path

import pytest

import exact
from exact.render.derivation import Derivation
from exact.render.latex.document import Document
from tests.render.conftest import lacking
from tests.render.odd_models import ODD

EQUATIONS = Path(__file__).parents[2] / "examples" / "stern_judging.toml"
GDISC = {"rule": "gDisc", "norm": "image-scoring"}
MIXTURE = {"rules": "gDisc,CDC", "norm": "image-scoring"}
CLASSES = {
    "article": "12pt,twocolumn",
    "revtex4-2": "aps,pre,reprint",
    "elsarticle": "3p,twocolumn",
}


def manuscript(body, name="article", options=CLASSES["article"], packages="amsmath,booktabs"):
    return (
        rf"\documentclass[{options}]{{{name}}}\usepackage{{{packages}}}"
        f"\\begin{{document}}\n{body}\\end{{document}}"
    )


def theorems():
    errors = ["0 < ea < 1/2", "0 <= ei < 1"]
    yield exact.prove("lower = 1/((1 - 2*ea)*(1 - ei))", model="L6", box=errors)
    yield exact.prove("lower = 1/((1 - 2*ea)*(1 - ei))", model="L7", box=errors)
    yield exact.prove("lower = 1/((1 - e)*(1 - 2*u))", model=EQUATIONS, box=["e < 1/2", "u < 1/2"])
    yield exact.prove("stable", "rDisc", "standing-standing", ratio=2, box="0 < eps < 1/10")
    yield exact.prove("equilibria = 1", **GDISC, box="0 < eps < 1/2")
    yield exact.prove("lower = 1 + 9*eps^2 + O(eps^3)", "rDisc", "standing-standing")


@pytest.fixture(scope="module")
def gdisc():
    return exact.derive(**GDISC)


@pytest.fixture(scope="module")
def every_kind(gdisc):
    models = [(GDISC, None), ({"model": "L7"}, None), ({"model": EQUATIONS}, "u")]
    kinds = [
        model | kind
        for model, vary in models
        for kind in ({}, {"symbolic": True}, {"quantity": "lower", "vary": vary})
    ]
    kinds += [MIXTURE, MIXTURE | {"q": "1/2"}, MIXTURE | {"limit": True}]
    kinds += [GDISC | {"eps": "1e-12", "levels": 5, "alpha": "1/3"}]
    kinds += [{"model": ODD[name]} for name in ("long formulas", "text", "circle")]
    derivations = [exact.derive(**kind) for kind in kinds]
    derivations += map(exact.derive_proof, theorems())
    derivations += [gdisc, gdisc.renamed({"b": r"\bar{B}_1", r"\Phi": "h^*", "rho": r"\hat\rho_0"})]
    return [each.latex(fragment=True) for each in derivations]


@pytest.mark.slow
@pytest.mark.parametrize("name", CLASSES)
def test_every_kind_shares_two_columns(compiled, every_kind, name):
    """`compiled` fails on an overfull box, and on a label that is doubled or missing."""
    if subprocess.run(["kpsewhich", f"{name}.cls"], capture_output=True).returncode:
        lacking(f"{name}: install texlive-publishers")
    packages = "amsmath,booktabs" + ",hyperref" * (name != "article")
    text = compiled(manuscript("".join(every_kind), name, CLASSES[name], packages))
    assert text.count("Result") == sum("{Result}" in each for each in every_kind)
    assert text.count("Q.E.D.") == 5


@pytest.mark.slow
def test_every_kind_compiles_with_breqn(compiled, every_kind):
    compiled(manuscript("".join(every_kind), options="10pt", packages="amsmath,booktabs,breqn"))


def test_scripts_have_the_braces_that_breqn_needs(compiled, gdisc):
    fragment = gdisc.latex(fragment=True)
    assert r"\epsilon_{\mathrm{i}}" in fragment
    compiled(manuscript(fragment, options="10pt", packages="amsmath,booktabs,breqn"))


def test_one_file_twice_refers_to_its_own_equations(compiled, gdisc):
    files = {"a.tex": gdisc.latex(fragment=True, label="scoring").encode()}
    body = r"\input{a}\input{a} See \ref{scoring}, \ref{scoring+} and \eqref{scoring:2}."
    text = compiled(manuscript(body, options="10pt"), files)
    assert "See 1, 2 and (2)." in text
    assert len(set(re.findall(r"Here is inequality \((\d+)\)", text))) == 2


def test_a_doubled_label_would_be_noticed(compiled):
    with pytest.raises(AssertionError, match="multiply"):
        compiled(manuscript(r"a\label{a}\label{a}"))


def test_a_fragment_leaves_the_manuscript_s_settings(compiled, gdisc):
    state = r"[\the\tolerance, \the\thickmuskip, \meaning\tab, \meaning\exactdisplay]"
    text = compiled(manuscript(state + gdisc.latex(fragment=True) + state, options="10pt"))
    before, after = re.findall(r"\[200.*?\]", text)
    assert before == after


@pytest.mark.parametrize(("options", "is_stacked"), [("10pt", True), ("12pt,twocolumn", False)])
def test_one_source_follows_the_width_of_the_page(compiled, options, is_stacked):
    document = Document()
    document.display(rf"y = \frac{{1 + z}}{{{' + '.join('abcdefghijkl')}}}")
    text = compiled(manuscript(Derivation("", document).latex(fragment=True), options=options))
    assert ("−1" not in text) == is_stacked


def test_long_polynomials_and_integers_follow_the_argument():
    argument, rest = exact.derive(**GDISC, eps="1e-12").markdown().split("Long expressions")
    assert not re.search(r"(?<![\d.])\d{21}", argument)
    assert "only root of\u00a0(A1)" in argument
    names = set(re.findall(r"K_{\d+}", argument))
    assert names
    assert names == set(re.findall(r"(K_{\d+}) &= \d{21}", rest))


@pytest.mark.parametrize(
    ("formula", "symbols", "expected"),
    [
        (r"b/c > \Delta_b", {"b": "c", "c": "b"}, r"c/b>\Delta_{c}"),
        (r"\Phi^* + \Phi_1 + \Phi'", {"Phi": "h"}, "h^{*}+h_{1}+h'"),
        (r"\Phi^* + \Phi", {r"\Phi": "h", r"\Phi^*": "g"}, "g+h"),
        (r"x^{2} x_1", {"x": "g^*"}, "{g^*}^{2}g^*_{1}"),
        (r"\epsilon_\mathrm{i} \epsilon", {r"\epsilon_{\rm i}": "u"}, r"u\epsilon"),
        (r"\mathrm{d}d \text{d} \delta", {"d": "k"}, r"\mathrm{d}k\text{d}\delta"),
        (r"\bar p_r \frac{p}{2}", {"p": "ν"}, r"\bar{\nu}_{r}\frac{\nu}{2}"),
    ],
)
def test_renaming_keeps_the_formula(formula, symbols, expected):
    document = Document()
    document.say(f"${formula}$")
    text = Derivation("", document).renamed(symbols).markdown()
    assert text.split("$")[1].replace(" ", "") == expected


@pytest.mark.parametrize("kind", [GDISC, MIXTURE | {"limit": True, "ratio": "3/2"}], ids=str)
def test_no_old_symbol_is_left(compiled, kind):
    mine = {"b": r"\theta", "c": r"\kappa", r"\Phi": "h", "ei": r"\mu"}
    text = compiled(exact.derive(**kind).renamed(mine).latex())
    assert "θ/κ" in text
    assert not re.search(r"b/c|Φ|[ϵε]i\b", text)


@pytest.mark.parametrize("command", ["derive", "prove 'lower > 1' --for '0 < ea < 1/2' -o -"])
def test_the_commands_rename_and_label(cli, command):
    out = cli(rf"{command} --model L6 --fragment --label six --symbol 'ea=\mu' --symbol b=B").out
    assert r"\else six\fi" in out
    assert ("B/c" in out, r"\mu$" in out, r"\mathrm{a}" in out) == (True, True, False)


@pytest.mark.parametrize(
    ("options", "word"),
    [
        (r"--symbol 'b=\input{x}'", "input"),
        ("--symbol b=1-x", "well-formed"),
        ("--symbol b=c", "would both be c"),
        ("--symbol b=z --symbol c=z", "would both be z"),
        (r"--symbol 'ei=\epsilon_{\rm a}'", "would both be"),
        (r"--symbol rho=z --symbol '\rho=y'", "twice"),
        ("--symbol nothing=z", "not in this derivation"),
        ("--symbol b", "NAME=VALUE"),
        ("--label 'a}b'", "label"),
    ],
)
def test_a_bad_symbol_or_label_is_refused(cli, options, word):
    assert cli(f"derive --model L6 {options}").is_refusal(word)
