from fractions import Fraction
from itertools import count

import numpy as np
import pytest

import exact
from exact.sweeps.grid import make_grid, points


@pytest.mark.parametrize(
    "values",
    [
        "0.1:0.3:0.1",
        "0.1:0.39:0.1",
        "30%, 1/5, 1e-1",
        "0.1:0.2:0.1,0.2:0.3:0.1",
        [0.1, "0.2:0.3:0.1"],
        np.array([0.3, 0.1, 0.2]),
    ],
)
def test_spellings_of_one_axis(values):
    assert make_grid({"eps": values}) == {"eps": [Fraction(n, 10) for n in (1, 2, 3)]}


def test_the_order_of_the_points_does_not_depend_on_that_of_the_options():
    grid = make_grid({"ea": "1/2,1/4", "levels": range(2, 4), "ei": 0, "eps": None})
    assert [tuple(point.values()) for point in points(grid)] == [
        (levels, 0, Fraction(1, n)) for levels in (2, 3) for n in (4, 2)
    ]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("", ["at least one option"]),
        ("--eps 0.1:0.2", ["'0.1:0.2'", "FIRST:LAST:STEP"]),
        ("--eps 0.2:0.1:0.1", ["FIRST <= LAST"]),
        ("--eps 0.1:0.2:0", ["STEP above 0"]),
        ("--eps 0.1:0.2:0.9", ["steps past its end"]),
        ("--eps 0.1,,0.2", ["eps ''", "not a number"]),
        ("--eps 0.5:1:0.25", ["eps '1'", "outside"]),
        ("--eps 0.1:0.2:1e-100", ["100,000"]),
        ("--ei 0:0.9:0.001 --ea 0.1:0.9:0.001", ["721,701 points", "100,000"]),
        ("--eps 0.1 --ei 0.1 --ea 0.1", ["eps does not apply"]),
        ("--levels 2.5", ["levels '5/2'", "whole number"]),
        ("--levels 3,12", ["levels 12"]),
        ("--levels 3,4 --mixed", ["levels 4", "mixed"]),
        ("--alpha 0,0.5 --beta-up 0.5", ["alpha or a beta"]),
        ("--ep 0.1", ["ep", "third-order"]),
        ("--beta-up 0.1 --third-order", ["beta-up does not apply"]),
        ("--eps 0.1 --third-order --mixed", ["mixed does not apply"]),
        ("--eps 0.1 --mixed --mutants all", ["mutants does not apply"]),
        ("--eps 0.1 --jobs 0", ["jobs '0'"]),
        ("--eps 0.1 --digits 0", ["digits"]),
    ],
)
def test_a_bad_grid_is_refused_before_a_file_is_made(cli, tmp_path, options, words):
    outcome = cli(f"sweep {options} -o", tmp_path / "out.jsonl")
    assert outcome.is_refusal(*words), outcome.err
    assert list(tmp_path.iterdir()) == []


def test_bad_axes_from_python():
    with pytest.raises(exact.InputError, match="no values"):
        make_grid({"eps": []})
    with pytest.raises(exact.InputError, match="too many values"):
        make_grid({"levels": count(2)})
    with pytest.raises(TypeError, match="epsilon"):
        make_grid({"epsilon": 0.1})
