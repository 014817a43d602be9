"""What a figure shows is read back from its axes, and set against the exact values."""

import os
import subprocess
import sys
from pathlib import Path

import matplotlib
import matplotlib.image
import numpy as np
import pytest
from matplotlib.backends.backend_pdf import PdfPages

import exact
from exact import numeric

THREE_ROOTS = {"ei": "1/10", "ea": "1/1000"}


def labelled(artists, label):
    return [artist for artist in artists if artist.get_label() == label]


def test_fixed_points_shows_f_and_every_root():
    graph, _ = exact.plot("fixed-points", samples=11, **THREE_ROOTS).axes
    _, curve, *dots = graph.lines
    expected = [
        numeric.f(x, "CCD", "+-,+-,+-", numeric.Setting(0.1, 0.001)) for x in curve.get_xdata()
    ]
    assert list(curve.get_ydata()) == pytest.approx(expected)
    roots = [float(one.phi) for one in exact.solve("gDisc", "image-scoring", **THREE_ROOTS)]
    assert [dot.get_xdata()[0] for dot in dots] == roots
    assert [dot.get_markerfacecolor() == "white" for dot in dots] == [False, True, False]


def test_a_share_runs_between_the_exact_ends_of_its_arc():
    above, _ = exact.plot("shares", norm="image-scoring", samples=4).axes
    (line,) = labelled(above.lines, "gDisc + CDC")
    (branch,) = exact.mix("gDisc,CDC", "image-scoring").branches
    first, *inner, last = line.get_xydata().tolist()
    assert [first, last] == [[float(end.ratio), float(end.q)] for end in branch.ends]
    assert inner
    for ratio, share in inner:
        (point,) = exact.mix_at_ratio("gDisc,CDC", "image-scoring", ratio)
        assert share == pytest.approx(float(point.q))


def test_the_phase_diagram_has_the_exact_range_and_the_self_boundary():
    (axes,) = exact.plot("phase", alpha=0, eps_min="1/50", eps_max="1/40", samples=2).axes
    (region,) = labelled(axes.collections, "gDisc")
    corners = region.get_paths()[0].vertices
    at_the_left = np.unique(corners[corners[:, 0] == 0.02, 1])
    assert list(at_the_left) == pytest.approx([8.2301827586, 12.530999536])
    (boundary,) = labelled(axes.lines, "Self ties with gDisc alone")
    against_self = exact.solve("gDisc", "image-scoring")[0].contests[-1]
    assert boundary.get_ydata()[0] == float(against_self.cost / against_self.benefit)


def test_cooperation_shows_the_22_pairs():
    figure = exact.plot("cooperation", eps_min="1/50", samples=2)
    assert figure.get_suptitle().startswith("22 pairs")
    drawn = {line.get_ydata()[0] for line in figure.axes[0].lines}
    pairs = exact.without_mirror_images(one for one in exact.census() if one.rule != "DDD")
    assert drawn == {float(one.cooperation) for one in pairs}


def test_the_map_has_a_row_for_each_cooperative_population():
    (axes,) = exact.plot("map", levels=2).axes
    assert [label.get_text() for label in axes.get_yticklabels()] == ["Disc", "Disc"]


@pytest.mark.parametrize("kind", ["map", "shares", "phase", "cooperation"])
def test_a_figure_with_nothing_stable_says_so(kind):
    options = {"levels": 2, "ea": "1/2"} | ({} if kind == "map" else {"samples": 2})
    texts = [text.get_text() for axes in exact.plot(kind, **options).axes for text in axes.texts]
    assert "none is stable" in texts


@pytest.mark.parametrize(
    ("name", "start"), [("a.pdf", b"%PDF"), ("a.SVG", b"<?xml"), ("a.png", b"\x89PNG")]
)
def test_each_format_is_written_the_same_every_time(cli, tmp_path, name, start):
    written = []
    for _ in range(2):
        assert cli("plot fixed-points --samples 5 -o", tmp_path / name).status == 0
        written.append((tmp_path / name).read_bytes())
    assert written[0] == written[1]
    assert written[0].startswith(start)
    assert b"/Type3" not in written[0]


def test_the_user_s_own_style_is_left_alone():
    with matplotlib.rc_context({"font.size": 31}):
        assert exact.plot("fixed-points", samples=2)._repr_png_().startswith(b"\x89PNG")
        assert matplotlib.rcParams["font.size"] == 31


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ("pie -o a.pdf", "pie"),
        ("map -o a.jpg", ".pdf"),
        ("map", "--output"),
        ("map --samples 3 -o a.pdf", "samples"),
        ("phase --eps 0.1 -o a.pdf", "eps"),
        ("phase --eps-min 0.3 -o a.pdf", "eps-min"),
        ("shares --samples 1001 -o a.pdf", "1000"),
        ("map -o missing/a.pdf", "missing"),
    ],
)
def test_bad_input_is_refused(cli, tmp_path, monkeypatch, options, word):
    monkeypatch.chdir(tmp_path)
    assert cli(f"plot {options}").is_refusal(word)


@pytest.mark.parametrize("name", ["f.pdf", "f.svg"])
def test_savefig_writes_what_plot_writes(tmp_path, name):
    exact.plot("fixed-points", tmp_path / name, samples=3)
    exact.plot("fixed-points", samples=3).savefig(tmp_path / f"own-{name}")
    written = (tmp_path / f"own-{name}").read_bytes()
    assert written == (tmp_path / name).read_bytes()
    assert b"/Type3" not in written


def test_savefig_follows_the_users_settings_for_files_and_plot_does_not(tmp_path):
    figure = exact.plot("fixed-points", tmp_path / "before.svg", samples=3)
    settings = {"savefig.dpi": 50, "savefig.format": "pdf", "svg.fonttype": "none"}
    with matplotlib.rc_context(settings):
        for name in ("f.png", "f.svg", "bare"):
            figure.savefig(tmp_path / name)
        exact.plot("fixed-points", tmp_path / "after.svg", samples=3)
    assert matplotlib.image.imread(tmp_path / "f.png").shape[:2] == (230, 230)
    assert (tmp_path / "bare.pdf").read_bytes().startswith(b"%PDF")
    assert "<text" in (tmp_path / "f.svg").read_text("utf-8")
    assert (tmp_path / "after.svg").read_bytes() == (tmp_path / "before.svg").read_bytes()


def test_a_title_replaces_ours_and_stays_text(cli, tmp_path):
    assert exact.plot("fixed-points", samples=3, title="").get_suptitle() == ""
    figure = exact.plot("cooperation", model="L3", samples=3, title=r"$\oops{$ 5%")
    assert figure.get_suptitle() == r"\$\oops{\$ 5%"
    assert cli("plot fixed-points --samples 3 --title Mine -o", tmp_path / "f.svg").status == 0
    assert "Mine" in (tmp_path / "f.svg").read_text("utf-8")


def test_a_file_name_is_no_title():
    model = Path(__file__).parents[2] / "examples/stern_judging.toml"
    figure = exact.plot("cooperation", model=model, vary="u", samples=3)
    assert figure.get_suptitle() == "$e = 0.02$"


def test_the_line_of_self_leaves_the_panel_at_its_pole():
    (axes,) = exact.plot("phase", alpha=0, eps_min="0.1", ratio_max=500, samples=2).axes
    first, *_ = labelled(axes.lines, "Self ties with gDisc alone")
    assert first.get_ydata()[0] < 500 < first.get_ydata()[-1]


def test_a_page_of_the_users_own_pdf_is_written_in_the_fonts_that_it_embeds(tmp_path):
    figure, seen = exact.plot("fixed-points", samples=3), set()
    figure.canvas.mpl_connect("draw_event", lambda _: seen.add(matplotlib.rcParams["pdf.fonttype"]))
    with matplotlib.rc_context({"pdf.fonttype": 3}), PdfPages(tmp_path / "book.pdf") as book:
        book.savefig(figure)
    assert seen == {3}


@pytest.mark.parametrize("backend", ["not_installed", "svg"])
def test_any_backend_may_be_named_and_a_real_one_is_kept(tmp_path, backend):
    program = """
import os, exact
exact.plot("fixed-points", "f.pdf", samples=3)
from pathlib import Path

import matplotlib
import matplotlib.image
print(os.environ["MPLBACKEND"], matplotlib.get_backend() == "svg")
"""
    environment = os.environ | {"MPLBACKEND": backend}
    printed = subprocess.check_output(
        [sys.executable, "-c", program], cwd=tmp_path, env=environment
    )
    assert printed.decode().split() == [backend, str(backend == "svg")]
    assert (tmp_path / "f.pdf").read_bytes().startswith(b"%PDF")
