import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

import exact
from exact import Claim, Verdict

HOSTILE = r"100% & $x_1^2$ #1 {a} ~ \input{secret} \end{document} ^^5cbye"


def own_report(folder, text):
    claim = Claim(f"{text}/x", text, text, Verdict.REFUTED, text, text + "1", text)
    (tex,) = exact.report(folder, claims=[claim], title=text)
    return tex.read_text()


def test_the_whole_report_compiles_with_the_findings_first(compiled, paper_claims, tmp_path):
    tex, *figures = exact.report(tmp_path, claims=paper_claims, jobs=2)
    text = compiled(tex.read_text(), {path.name: path.read_bytes() for path in figures})
    parts = ["Findings", "Conclusions that do not survive", "with downward saltation"]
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


def test_without_tex_the_command_says_what_to_install(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert cli("report monotone --no-figures --pdf -o", tmp_path).is_refusal("install")
    assert (tmp_path / "report.tex").exists()


def test_a_file_in_place_of_the_directory_is_left_alone(tmp_path):
    (path := tmp_path / "notes").write_text("mine")
    with pytest.raises(exact.InputError, match="not a directory"):
        exact.report(path)
    assert path.read_text() == "mine"
