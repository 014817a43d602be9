"""The figure and the derivation of a finite population."""

from pathlib import Path

import pytest
from matplotlib.figure import Figure

import exact

EXAMPLES = Path(__file__).parents[2] / "examples"
HUNT = {"model": exact.Game.of(payoffs={"$tag": [4, 0], "Hare": [3, 2]}), "size": 4}
THREE = {
    "model": exact.Game.of(payoffs={"A": [3, 0, 2], "B": [4, 1, 0], "C": [2, 1, 3]}),
    "size": 4,
}


def drawn(**options):
    axes = exact.plot("stationary", ax=Figure().subplots(), selection=1, **options)
    return axes, [float(x) for x in exact.finite(selection=1, **options).distribution.values()]


def test_each_state_has_its_cell_on_the_triangle():
    axes, times = drawn(mutation="1/10", **THREE)
    (cells,) = axes.collections
    assert list(cells.get_array()) == times
    assert cells.get_paths()[-1].vertices[:6].mean(axis=0) == pytest.approx([0, 0])  # All are A.


def test_two_strategies_are_a_line_or_bars():
    axes, times = drawn(mutation="1/10", **HUNT)
    assert list(axes.patches[0].get_data().values) == times
    axes, times = drawn(**HUNT)
    assert [bar.get_height() for bar in axes.patches] == times


def test_a_derivation_states_the_process_and_its_results():
    text = exact.derive(selection="1/2", process="moran", **HUNT).markdown()
    assert "$7/107$" in text
    assert "Moran" in text
    assert "15 compositions" in exact.derive(selection=1, mutation="1/10", **THREE).markdown()


def test_missing_options_are_named():
    with pytest.raises(exact.InputError, match="selection is missing"):
        exact.derive(**HUNT)
    with pytest.raises(exact.InputError, match="size is missing"):
        exact.plot("stationary", model=HUNT["model"], selection=1)


@pytest.mark.slow
def test_derivations_compile(compiled):
    society = {"model": EXAMPLES / "small_society.toml", "ratio": 5, "size": 5}
    views = {"norm": "stern-judging", "empathy": "1/2", "ratio": 5, "size": 3}
    requests = [(HUNT, "weak"), (THREE | {"mutation": "1/9"}, 1), (society, 1), (views, 1)]
    for options, selection in requests:
        assert "The long run" in compiled(exact.derive(selection=selection, **options).latex())
