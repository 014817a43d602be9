"""Figures of any model, read back from their axes and set against formulas worked out by hand."""

from pathlib import Path

import numpy as np
import pytest

import exact
from exact import Equations

STERN = Path(__file__).parents[2] / "examples/stern_judging.toml"
# Three equilibria for |a| < 2/√27, of which the middle one repels.
FOLDS = Equations.of(
    parameters={"a": {"default": 0, "between": [-1, 1], "latex": r"\bar\mu"}},
    unknowns={"x": {"between": [-2, 2], "latex": "g'"}},
    flow={"x": "a + x - x^3"},
    quantities={"y": "1/(x - 1/5)"},
)


def plane(x, y, **parameters):
    unknowns = {"x": [-1, 2], "y": [0, 1]}
    return Equations.of(parameters=parameters, unknowns=unknowns, flow={"x": x, "y": y})


def key(figure):
    return [text.get_text() for legend in figure.legends for text in legend.get_texts()]


def test_every_branch_is_drawn_up_to_its_folds():
    (axes,) = exact.plot("cooperation", model=FOLDS, quantity="x", samples=9).axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == (r"$\bar{\mu}$", "$g'$")
    assert [line.get_linestyle() for line in axes.lines] == ["-", "--", "-"]
    for a, x in (line.get_xydata().T for line in axes.lines):
        assert a == pytest.approx(x**3 - x)
    middle = axes.lines[1].get_xdata()
    assert [middle[0], middle[-1]] == pytest.approx([-2 / 27**0.5, 2 / 27**0.5], abs=1e-3)


def test_no_line_crosses_a_pole():
    (axes,) = exact.plot("cooperation", model=FOLDS, quantity="y", samples=30).axes
    assert [len(set(np.sign(line.get_ydata()))) for line in axes.lines] == [1] * 4


def test_branches_that_overtake_each_other_are_not_mixed_up():
    model = plane("a*(2*y - 1) - x", "y*(1 - y)", a={"default": 0, "between": [-1, 1]})
    (axes,) = exact.plot("cooperation", model=model, quantity="y", samples=5).axes
    drawn = {(line.get_linestyle(), *set(line.get_ydata())) for line in axes.lines}
    assert (len(axes.lines), drawn) == (2, {("--", 0), ("-", 1)})


def test_the_stable_region_starts_at_the_threshold():
    figure = exact.plot("phase", model=STERN, vary="u", set={"e": 0.1}, vary_max=0.4, samples=4)
    ((region,),) = (axes.collections for axes in figure.axes)
    u, ratio = region.get_paths()[0].vertices.T
    edge = ratio < figure.axes[0].get_ylim()[1]
    assert u[edge].max() == 0.4
    assert ratio[edge] == pytest.approx(1 / (0.9 * (1 - 2 * u[edge])))
    assert figure.get_suptitle().endswith("$e = 0.1$")


def test_the_flow_of_one_unknown():
    figure = exact.plot("fixed-points", model=FOLDS, samples=9)
    _, curve, *dots = figure.axes[0].lines
    x, rate = curve.get_xydata().T
    assert rate == pytest.approx(x - x**3)
    assert [(dot.get_xdata()[0], dot.get_markerfacecolor() == "white") for dot in dots] == [
        (-1, False),
        (0, True),
        (1, False),
    ]
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_a_portrait_has_nullclines_a_continuum_and_the_isolated_points():
    circle = "(x^2 + y^2 - 1/2)"
    model = plane(f"{circle}*(x - 3/2)^2", f"{circle}*(1/3 - y)")
    figure = exact.plot("fixed-points", model=model, samples=30)
    (axes,) = figure.axes
    assert [dot.get_xydata().tolist() for dot in axes.lines if dot.get_marker() == "o"] == [
        [[1.5, 1 / 3]]
    ]
    curves = [each.get_paths()[0].vertices.T for each in axes.collections[1:]]
    assert any(np.allclose(x, 1.5) for x, _ in curves)
    assert any(np.allclose(y, 1 / 3) for _, y in curves)
    x, y = curves[-1]
    assert x**2 + y**2 == pytest.approx(0.5, abs=0.01)
    assert "a continuum of equilibria" in key(figure)


@pytest.mark.parametrize(
    ("flow", "words"),
    [
        (("0", "0"), "a continuum of equilibria"),
        (("0", "y - 1/2"), "a continuum of equilibria"),
        (("1", "1/x"), "there is no equilibrium"),
        (("1/(x - x)", "y"), "there is no equilibrium"),
    ],
)
def test_degenerate_flows_say_what_they_are(flow, words):
    figure = exact.plot("fixed-points", model=plane(*flow), samples=7)
    assert words in [*key(figure), *(text.get_text() for text in figure.axes[0].texts)]


def test_the_name_of_a_file_stays_text(cli, tmp_path):
    (model := tmp_path / "$a^^b$.toml").write_text(STERN.read_text())
    assert cli("plot fixed-points --model", model, "-o", tmp_path / "f.svg").status == 0


def test_the_names_of_the_field_choose_two_reputations():
    figure = exact.plot("fixed-points", rule="Disc", norm="stern-judging", samples=2)
    assert figure.axes[0].lines[-1].get_xdata()[0] == 25 / 26


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ("map --model L7", "ladder"),
        ("shares --model L7", "ladder"),
        ("phase --model L7 --norm scoring", "norm does not apply"),
        ("phase --model L7 --quantity p_G", "quantity does not apply"),
        ("phase --model L7 --eps 0.1", "varies"),
        (f"phase --model {STERN}", "vary"),
        (f"phase --model {STERN} --vary u --vary-max 0.6", "outside"),
        ("phase --model L7 --vary-min 0.3 --vary-max 0.2", "axis"),
        ("cooperation --model L7 --quantity phi", "p_G"),
        ("cooperation --model L7 --ratio-max 3", "ratio-max"),
        ("fixed-points --model L7 --vary ea", "vary does not apply"),
    ],
)
def test_bad_input_is_refused(cli, tmp_path, options, word):
    assert cli(f"plot {options} -o", tmp_path / "f.pdf").is_refusal(word)


def test_questions_that_make_no_sense_for_a_model():
    with pytest.raises(exact.InputError, match="no mutants"):
        exact.plot("phase", model=FOLDS)
    space = Equations.of(unknowns=dict.fromkeys("xyz", (0, 1)), flow={u: u for u in "xyz"})
    with pytest.raises(exact.InputError, match="3 unknowns"):
        exact.plot("fixed-points", model=space)
