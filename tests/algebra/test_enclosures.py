"""Enclosures against mpmath, and in every place that takes an exact number."""

import math
import pickle
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import mpmath
import pytest
from flint import arb, ctx

import exact
from exact import Algebraic, Claim, Enclosure, UndecidedError
from exact.display import Result, json_of
from exact.display.results import as_csv

ROOT_TWO = Algebraic.roots([-2, 0, 1])[1]


def _exponential(power, bits):
    return arb(power).exp()


def exp(power):
    return Enclosure(partial(_exponential, power))


@pytest.mark.parametrize("power", [1, -7, 300, -5000, -6000, 10**6, -(10**9), -(10**40)])
@pytest.mark.parametrize("digits", [1, 16, 300])
def test_digits_are_correct_at_any_size(power, digits):
    with mpmath.workdps(400):
        true = mpmath.exp(power)
        assert mpmath.mpf(exp(power).decimal(digits)) == mpmath.mpf(mpmath.nstr(true, digits))
        for sign in (1, -1):
            lower, upper = map(mpmath.mpf, (sign * exp(power)).decimal_bounds(digits))
            assert lower < sign * true < upper < lower + true * mpmath.mpf(10) ** (2 - digits)


def test_it_refines_itself_through_cancellation():
    found = ctx.prec
    assert ((1 + exp(-1000)) - 1).decimal(16) == exp(-1000).decimal(16)
    assert (1 - exp(-(10**9))).decimal(4) == "1.000"
    assert ctx.prec == found


def test_arithmetic_and_comparisons_with_other_numbers():
    e = exp(1)
    assert ROOT_TWO < e < 3
    assert Fraction(27, 10) < e != math.e
    assert e < math.inf
    assert float(ROOT_TWO / e - abs(-e) ** 2) == pytest.approx(2**0.5 / math.e - math.e**2)
    assert (float(e), round(e), round(e, 1), f"{e:.3f}") == (math.e, 3, Fraction("2.7"), "2.718")
    assert float(sum([e] * 3000)) == pytest.approx(3000 * math.e)
    assert e.interval[0] < e < e.interval[1]
    assert e != "e"
    assert float(exp(-(10**9))) == 0
    with pytest.raises(ZeroDivisionError):
        e / 0


def test_a_tie_is_undecided_unless_the_balls_are_points():
    e = exp(1)
    assert e == e
    assert exp(0) == 1
    assert exp(0).decimal() == "1"
    assert not exp(0) - 1
    for question in (lambda: e <= exp(1), (e - e).decimal, lambda: (e / e / 4).decimal(1)):
        with pytest.raises(UndecidedError):
            question()
    assert json_of(e - e)["decimal"] is None
    assert "between -" in repr(e - e)


def test_a_pickle_keeps_its_ball_and_still_refines():
    number = exp(-3) + ROOT_TWO
    number.decimal()
    copy = pickle.loads(pickle.dumps(number))
    assert copy.ball().contains(number.ball())
    assert copy.decimal(200) == number.decimal(200)


def test_json_csv_and_frames():
    @dataclass(frozen=True)
    class Row(Result):
        value: Enclosure

    rows = exact.Results([Row(exp(-100))])
    assert json_of(exp(-100), 3) == {"decimal": "3.72e-44", "interval": ["3.72e-44", "3.73e-44"]}
    assert as_csv([rows], 3)[0].splitlines()[1] == "3.72e-44,1"
    assert rows.to_frame()["value"][0] == pytest.approx(math.exp(-100), abs=0)


def test_claims_and_macros(tmp_path):
    assert Claim.about_value("e", "2.718", exp(1)).verdict == "proved"
    assert Claim.about_value("e", "2.719", exp(1)).verdict == "refuted"
    assert Claim.about_bound("e", ROOT_TWO, "<", exp(1)).verdict == "proved"
    tie = Claim.about_bound("e", exp(1), "<=", exp(1))
    assert tie.verdict == "undecided"
    assert "may be equal" in tie.reason
    (source := tmp_path / "small.py").write_text(
        "import exact, flint\n"
        "tiny = exact.Enclosure(lambda bits: flint.arb(-100).exp())\n"
        "a = exact.claim_group('a')(lambda: exact.Claim.about_value('Tiny.', '3.72e-44', tiny))"
    )
    assert exact.macros(source).values == {"a": r"3.72\times 10^{-44}"}
