from fractions import Fraction

import numpy as np
import pytest

from exact import InputError, Parameters
from exact.model.parameters import check_ratio


def test_the_defaults_are_the_papers():
    assert str(Parameters.of()) == "ei = 1/50, ea = 1/50, gradual dynamics"
    assert Parameters.of(eps=None, levels=None, alpha=None, beta_up=None) == Parameters.of()


@pytest.mark.parametrize(
    ("options", "ei", "ea"),
    [
        ({"eps": 0.1}, "1/10", "1/10"),
        ({"ei": 0}, "0", "1/50"),
        ({"eps": "1/4", "ea": "99%"}, "1/4", "99/100"),
        ({"eps": 0, "ea": "1/4"}, "0", "1/4"),
    ],
)
def test_each_error_overrides_eps(options, ei, ea):
    parameters = Parameters.of(**options)
    assert (parameters.ei, parameters.ea) == (Fraction(ei), Fraction(ea))


def test_either_beta_selects_the_saltatory_dynamics():
    down, up = Parameters.of(beta_down=1), Parameters.of(beta_up=0)
    assert (down.saltatory, down.beta_up, down.is_symmetric) == (True, 0, False)
    assert (up.saltatory, up.beta_down, up.is_symmetric) == (True, 0, True)


@pytest.mark.parametrize(
    "options",
    [{}, {"alpha": "0.999", "levels": 12}, {"beta_up": "1/3", "ei": 0}, {"levels": np.int64(2)}],
)
def test_options_give_the_same_parameters_again(options):
    parameters = Parameters.of(**options)
    assert Parameters.of(**parameters.options()) == parameters
    assert type(parameters.levels) is int


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(({"ei": value}, "0 <= ei < 1") for value in (1, "-1e-199")),
        *(({"ea": value}, "0 < ea < 1$") for value in (1, -1)),
        *(({name: 0}, "exact limit") for name in ("ea", "eps")),
        ({"eps": 1, "ea": "1/2"}, "0 <= eps < 1"),
        *(({"alpha": value}, "0 <= alpha < 1") for value in (1, -0.1)),
        ({"beta_down": "101%"}, "0 <= beta-down <= 1"),
        ({"beta_up": -1}, "0 <= beta-up <= 1"),
        *(({"levels": value}, "from 2 to 12") for value in (1, 13, 3.0, "3", True, 10**5000)),
        ({"alpha": 0.5, "beta_up": 0}, "not both"),
        ({"levels": 4, "beta_down": 0.5}, "has 3 levels"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(options, message):
    with pytest.raises(InputError, match=message):
        Parameters.of(**options)


def test_a_misspelt_option_is_refused():
    with pytest.raises(TypeError, match="'epsilon'; the options are eps, ei, ea, alpha"):
        Parameters.of(epsilon=0.1)


def test_a_ratio_is_above_one():
    assert check_ratio("1.5") == Fraction(3, 2)
    with pytest.raises(InputError, match="ratio '100%' must be above 1"):
        check_ratio("100%")
