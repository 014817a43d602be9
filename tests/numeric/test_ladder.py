import numpy as np
import pytest

from exact.numeric import Setting, distribution
from exact.numeric.ladder import chain_shares

LADDERS = [
    (Setting(), 2),
    (Setting(), 12),
    (Setting(beta_down=0.3, beta_up=0.6), 3),
    (Setting(beta_down=1), 3),
    (Setting(beta_up=1), 3),
    (Setting(beta_down=1, beta_up=1), 3),
]


@pytest.mark.parametrize(("setting", "levels"), LADDERS)
@pytest.mark.parametrize("phi", [1e-12, 0.3, 0.98])
def test_closed_form_matches_the_solved_chain(setting, levels, phi):
    solved = chain_shares(np.full(levels, phi), np.full(levels, 1 - phi), setting)
    assert distribution(phi, setting, levels) == pytest.approx(solved, rel=1e-13, abs=0)


def test_certain_assessments_fill_one_end_of_the_ladder():
    assert distribution(1, Setting()) == (1, 0, 0)
    assert distribution(0, Setting()) == (0, 0, 1)
