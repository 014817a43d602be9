"""`plot(ax=...)` joins a user's own figure."""

import matplotlib
import pytest
from matplotlib.figure import Figure

import exact

KINDS = [
    ("cooperation", (1, 1), {"model": "L3", "samples": 4}),
    ("phase", (1, 1), {"model": "L3", "samples": 4}),
    ("fixed-points", (1, 1), {"model": "L3", "samples": 4}),
    ("cooperation", (1, 1), {"rule": "gDisc", "norm": "scoring", "samples": 4}),
    ("fixed-points", (2, 1), {"samples": 4}),
    ("map", (1, 1), {"levels": 2}),
    ("phase", (1, 1), {"levels": 2, "rule": "CD", "norm": "+-,++", "alpha": 0, "samples": 2}),
    ("shares", (2, 1), {"levels": 2, "rule": "CD", "norm": "+-,++", "samples": 2}),
]


def drawn(axes):
    return [line.get_xydata().tolist() for line in axes.lines], len(axes.collections)


@pytest.mark.parametrize(("kind", "shape", "options"), KINDS)
def test_it_draws_the_same_there_and_nothing_elsewhere(kind, shape, options):
    figure = Figure()
    grid = figure.subplots(shape[0], shape[1] + 1, squeeze=False)
    given = grid[0, 0] if shape == (1, 1) else grid[:, :-1]
    assert exact.plot(kind, ax=given, **options) is given
    alone = exact.plot(kind, **options)
    assert isinstance(alone, Figure)
    assert str([*map(drawn, grid[:, :-1].flat)]) == str([*map(drawn, alone.axes[: shape[0]])])
    assert grid[0, 0].has_data()
    assert not any(axes.has_data() for axes in grid[:, -1])
    assert (figure.legends, figure.get_suptitle()) == ([], "")


def test_the_users_style_holds_also_in_a_subfigure():
    with matplotlib.rc_context({"lines.linewidth": 4}):
        axes = Figure().subfigures(1, 2)[0].subplots()
        exact.plot("cooperation", ax=axes, model="L3", samples=4)
    assert axes.lines[0].get_linewidth() == 4


def test_the_wrong_axes_are_refused(tmp_path):
    axes = Figure().subplots()
    with pytest.raises(exact.InputError, match="1 x 3 panels, but ax has 1"):
        exact.plot("phase", ax=axes)
    with pytest.raises(exact.InputError, match="must be matplotlib's Axes"):
        exact.plot("phase", ax=axes.figure)
    with pytest.raises(exact.InputError, match="savefig"):
        exact.plot("phase", tmp_path / "phase.pdf", ax=axes, model="L3")
    assert not axes.has_data()


@pytest.mark.parametrize("layout", [None, "constrained"])
def test_the_key_of_a_small_simplex_covers_nothing_and_is_on_the_page(layout):
    axes = Figure((2.5, 2), layout=layout).subplots()
    exact.plot("simplex", ax=axes, norm="scoring", empathy=1, ratio=5, samples=4, title="")
    axes.figure.draw_without_rendering()
    key, page = axes.get_legend().get_window_extent(), axes.figure.bbox
    names = [each for each in axes.texts if each.get_text()]
    assert key.y1 <= min(each.get_window_extent().y0 for each in names) + 1
    assert page.containsx(key.x0)
    assert page.contains(key.x1, key.y0)


def test_the_users_title_stays_above_a_panels_name():
    panels = Figure().subplots(2, 1)
    exact.plot("shares", ax=panels, levels=2, rule="CD", norm="+-,++", samples=2, title="Mine")
    assert panels[0].get_title().startswith("Mine\n")
