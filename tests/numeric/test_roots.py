import pytest
from numpy.polynomial.polynomial import polyfromroots

from exact.numeric.roots import positive_roots


@pytest.mark.parametrize(
    ("roots", "expected"),
    [
        ([1e-30, 1, 1e30], [1e-30, 1, 1e30]),
        ([1, 1.00001, 7], [1, 1.00001, 7]),
        ([0.1, 0.1, 3], [0.1, 3]),
        ([0.3, 0.3, 0.3], [0.3]),
        ([-2, 0, 5], [5]),
        ([-1, -2], []),
    ],
    ids=["far apart", "close", "double", "triple", "not all positive", "none"],
)
def test_finds_each_positive_root_once(roots, expected):
    assert positive_roots(polyfromroots(roots).tolist()) == pytest.approx(expected, rel=1e-9, abs=0)
