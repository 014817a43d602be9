from dataclasses import replace

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

import exact
from exact import Claim, Flaw, Verdict
from exact.render.latex.escaping import escape
from exact.render.report.sections import with_formulas

HOSTILE = r"100% & $x_1^2$ #1 {a} ~ \input{secret} \end{document} ^^5cbye"


def own_report(folder, text):
    claim = Claim(f"{text}/x", text, text, Verdict.REFUTED, text, text + "1", text)
    claim = replace(claim, asserted=False, paraphrase=text)
    claims = [
        claim,
        claim.part_of(Flaw(text, text)),
        replace(claim, verdict=Verdict.PROVED, supports=text, asserted=True),
        replace(claim, verdict=Verdict.UNDECIDED),
    ]
    (tex,) = exact.report(folder, claims=claims, title=text)
    return tex.read_text()


@pytest.mark.slow
def test_the_whole_report_compiles_with_the_findings_first(compiled, paper_claims, tmp_path):
    tex, *figures = exact.report(tmp_path / "my 100% paper.v2.tex", claims=paper_claims, jobs=2)
    assert {tex, *figures} == set(tmp_path.iterdir())
    assert figures[0].name == "my-100-paper-v2-figure-map.pdf"
    text = compiled(tex.read_text(), {path.name: path.read_bytes() for path in figures})
    parts = ["Main results that stand", "Conclusions that do not survive", "Misprints", "Findings"]
    parts += ["Table 1, corrected", "0.961566", "Limit theorems", "Figure 5:", "Every claim"]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert tex.read_text().count(r"\entry{6em}") == len(paper_claims)
    assert "[U+" not in text


def test_users_text_is_printed_and_never_run(compiled, tmp_path):
    for source in (own_report(tmp_path, HOSTILE), exact.derive(model="L1", title=HOSTILE).latex()):
        text = compiled(source).replace(" ", "")
        assert "100%&" in text
        assert r"\input{secret}\end{document}" in text


@settings(
    max_examples=settings().max_examples // 4,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
@given(st.text(st.characters() | st.sampled_from(r"\{}$&#^_~%[]-+*`'ΦεW "), min_size=1))
@example("W" * 300)
@example("Müller’s “naïve” 評判 → ∞ 🙂\n\nnext")
def test_any_text_compiles(compiled, tmp_path, text):
    assert "refuted" in compiled(own_report(tmp_path, text))


def test_the_command_writes_a_pdf_of_some_groups(cli, compiled, tmp_path):
    assert cli("report table1 --no-figures --pdf --jobs 1 -o", tmp_path / "out").status == 0
    assert (tmp_path / "out" / "report.pdf").read_bytes().startswith(b"%PDF")
    assert "Table 1, corrected" in compiled((tmp_path / "out" / "report.tex").read_text())


@pytest.mark.parametrize(
    ("output", "written"),
    [
        ("paper.pdf", ["paper.pdf"]),
        ("new/PAPER.PDF", ["new/PAPER.PDF"]),
        ("paper.tex", ["paper.tex"]),
        ("paper.tex --pdf", ["paper.pdf", "paper.tex"]),
        ("folder.pdf/", ["folder.pdf/report.tex"]),
        ("existing.tex", ["existing.tex/report.tex"]),
    ],
)
def test_the_output_is_the_file_that_is_named(
    cli, compiled, tmp_path, monkeypatch, output, written
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "existing.tex").mkdir()
    assert cli(f"report monotone --no-figures --jobs 1 -o {output}").status == 0
    files = sorted(path for path in tmp_path.rglob("*") if path.is_file())
    assert files == [tmp_path / name for name in written]
    for path in files:
        assert path.read_bytes().startswith(b"%PDF") == (path.suffix.lower() == ".pdf")


def test_standard_output_is_not_taken_for_a_folder(cli):
    assert cli("report monotone -o -").is_refusal("standard output")


def test_a_pdf_is_refused_at_once_without_tex(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(exact, "verify", lambda *_, **__: pytest.fail("it started to verify"))
    assert cli("report -o", tmp_path / "paper.pdf").is_refusal("install")


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("1½", r"1$\frac{1}{2}$"),
        ("⅒5", r"$\frac{1}{10}$5"),
        ("1①", r"1\allowbreak{}\texttt{[U+2460]}"),
        ("㎡", r"\texttt{[U+33A1]}"),
        ("１２ ﬁt", "12 fit"),
    ],
)
def test_a_symbol_never_reads_as_another_number(text, latex):
    assert escape(text) == latex


@pytest.mark.parametrize(
    ("printed", "interval"),
    [
        ("b/c < 8.480", "(1, 8.480)"),
        ("b/c > 8.480", "(8.480, ∞)"),
        ("1.1 < b/c < 2e3", "(1.1, 2e3)"),
        ("b/c < 2 or b/c > 3", "(1, 2) or (3, ∞)"),
    ],
)
def test_table_one_keeps_each_end_of_a_range_in_its_place(tmp_path, printed, interval):
    claims = [
        Claim(f"table1.{column}/CCD:+-,+-,++", "", "", Verdict.PROVED, printed, "1")
        for column in ("range", "cooperation", "phi")
    ]
    (tex,) = exact.report(tmp_path, claims=claims, figures=False)
    assert f"& {escape(interval)} &" in tex.read_text()


def test_without_tex_the_command_says_what_to_install(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert cli("report monotone --no-figures --pdf -o", tmp_path).is_refusal("install")
    assert (tmp_path / "report.tex").exists()


def test_a_file_in_place_of_the_directory_is_left_alone(tmp_path):
    (path := tmp_path / "notes").write_text("mine")
    with pytest.raises(exact.InputError, match="not a directory"):
        exact.report(path)
    assert path.read_text() == "mine"


def test_a_formula_is_typeset_and_a_paraphrase_is_not_called_printed(tmp_path):
    claim = exact.Claim.about_formula(
        "It holds.", "lower = 1/(1 - 2*ea)", model="L3", ei=0, box="0 < ea <= 1/4"
    )
    texts = [
        exact.report(tmp_path / "report.tex", claims=[each])[0].read_text("utf-8")
        for each in (claim, claim.paraphrased())
    ]
    assert all(r"\frac{1}{1 - 2" in " ".join(text.split()) for text in texts)
    assert ["Printed:" in text for text in texts] == [True, False]


def test_the_formulas_of_a_finding_are_typeset(compiled, tmp_path):
    claim = exact.Claim.about_formula(
        "It holds.", "lower = 1/(1 - ea*v)", model="L3", let={"v": "3*(1 - ei)"}, box="0 < ea < 1/4"
    )
    source = exact.report(tmp_path / "report.tex", claims=[claim])[0].read_text("utf-8")
    assert "*" in claim.found
    assert "{*}" not in source
    assert "found at" in compiled(source)


@pytest.mark.parametrize(
    "text", [r"x = \input{secret}", "two words = one", "x = $y", "50% = a^", "f(x) = 2"]
)
def test_what_is_no_formula_stays_text(text):
    assert with_formulas(text, []) == escape(text)
