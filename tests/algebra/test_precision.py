"""FLINT's one precision is neither read nor left changed."""

import re
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import pytest
from flint import ctx

import exact
from exact.algebra.numbers.roots import working_precision


def answers(hundredths):
    (population,) = exact.solve("gDisc", "image-scoring", eps=Fraction(hundredths, 100))
    derived = population.phi / population.cooperation + 1
    return derived.decimal(300), derived.interval, [window.text(50) for window in population.stable]


def mixtures():
    found = exact.mix_at_share(["gDisc", "CDC"], "image-scoring", "1/3")
    return [equilibrium.cooperation.decimal(40) for equilibrium in found]


def test_only_one_module_sets_the_precision():
    sources = Path(exact.__file__).parent.rglob("*.py")
    setting = re.compile(rb"\bctx\.(workprec|workdps|(prec|dps) *[-+*]?=[^=])")
    assert [file.name for file in sources if setting.search(file.read_bytes())] == ["roots.py"]


@pytest.mark.parametrize("bits", [2, 10, 5000])
def test_results_do_not_depend_on_the_callers_precision(bits):
    expected = answers(2), mixtures()
    with ctx.workprec(bits):
        assert (answers(2), mixtures()) == expected
        assert ctx.prec == bits


def test_threads_leave_the_precision_as_they_found_it():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ctx.workprec(77), ThreadPoolExecutor(4) as pool:
            found = list(pool.map(answers, range(1, 25)))
            assert ctx.prec == 77
    finally:
        sys.setswitchinterval(interval)
    assert found == list(map(answers, range(1, 25)))


@pytest.mark.parametrize("bits", [100, 0])
def test_an_error_restores_the_precision_and_ends_the_threads_turn(bits):
    before = ctx.prec
    with pytest.raises(ValueError, match="prec"), working_precision(bits):
        raise ValueError("any error at this precision")
    assert ctx.prec == before
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(answers, 2).result(timeout=60) == answers(2)
