"""The region of a condition, held against the condition itself."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import exact


def drawn(statement, **options):
    return exact.plot("region", ax=Figure().subplots(), statement=statement, **options)


def is_filled(axes, point):
    return any(path.contains_point(point) for each in axes.collections for path in each.get_paths())


def edges(axes, style):
    return [line.get_xydata() for line in axes.lines if line.get_linestyle() == style]


def test_a_disc_cut_by_a_line_has_its_exact_edges():
    axes = drawn("x^2 + y^2 <= 1 and x > 1/2", box=["-2 < x < 2", "-2 < y < 2"])
    assert is_filled(axes, (0.7, 0.5))
    assert not any(is_filled(axes, point) for point in [(0.4, 0), (0.7, 0.8), (1.1, 0)])
    assert np.allclose(np.hypot(*np.vstack(edges(axes, "-")).T), 1)
    x, y = np.vstack(edges(axes, "--")).T
    assert set(x) == {0.5}
    assert np.allclose([y.min(), y.max()], [-(0.75**0.5), 0.75**0.5], atol=1e-5)


def test_the_edge_of_stability_is_the_threshold_that_solve_gives():
    axes = drawn("stable", model="L7", box=["0 < eps < 1/4", "r > 1"], ratio_max=4, samples=6)
    points = np.vstack(edges(axes, "--"))
    for eps, ratio in points:
        assert float(exact.solve(model="L7", eps=eps)[0].stable[0].lower) == pytest.approx(ratio)
    assert (len(points) > 5, is_filled(axes, (0.05, 3)), axes.get_ylim()) == (True, True, (1, 4))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("region --model L3", "statement is missing"),
        ("region stable --model L3 --for 0<eps<1/4", "2 parameters"),
        ("region x>y --for x>0 --for 0<y<1", "two ends"),
        ("phase stable --model L3", "statement does not apply"),
    ],
)
def test_bad_input_is_refused(cli, tmp_path, arguments, cause):
    assert cli(f"plot {arguments} -o", tmp_path / "figure.pdf").is_refusal(cause)
