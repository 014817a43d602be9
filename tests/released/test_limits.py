"""No limit refuses what the first release answered."""

import pytest

import exact


@pytest.mark.slow
def test_a_long_series_with_a_float_for_a_parameter():
    long, short = (
        exact.limit("gDisc", "image-scoring", terms=terms, beta_down=1 / 3)[-1].terms
        for terms in (500, 3)
    )
    assert (len(long), long[:3]) == (500, short)


def test_a_limiting_share_with_a_tiny_beta():
    found = exact.limit_share("gDisc,rDisc", "scoring-standing", beta_down="1e-30")
    assert found.shares
    assert not found.undecided


def test_mixtures_on_four_levels_with_tiny_errors():
    tiny, small = (
        exact.mix("gDisc,rDisc", "image-scoring", levels=4, eps=eps) for eps in ("1e-51", "1e-9")
    )
    assert (len(tiny.branches), tiny.degeneracies) == (len(small.branches), ())
