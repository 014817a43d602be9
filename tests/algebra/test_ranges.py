from fractions import Fraction
from functools import partial

import pytest
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st

from exact import Algebraic, InputError, Range
from exact.algebra.numbers.number import value_at
from exact.algebra.numbers.roots import real_roots
from exact.algebra.polynomials import X
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Inequality, binding, ranges_text, screen, solve_inequalities

# Each row (a, b) stands for a · r > b. Small numbers make ties common.
systems = st.lists(st.tuples(st.integers(-2, 3), st.integers(-8, 6)), max_size=5)


def root_two():
    return real_roots(X**2 - 2)[1]


def inequalities(rows, x):
    """At x = √2 these are the rows, but neither a ball nor a polynomial shows that at sight."""
    return [
        Inequality(str(index), Quotient(a + x * x - 2), Quotient(b * x, x * x * x / 2))
        for index, (a, b) in enumerate(rows)
    ]


def solution(system):
    root = root_two()
    window = solve_inequalities(system, root)
    return window and window.evaluate(partial(value_at, root))


@given(systems)
def test_the_range_holds_just_the_ratios_that_satisfy_every_row(rows):
    found = solution(inequalities(rows, X))
    for ratio in (Fraction(twelfths, 12) for twelfths in range(6, 110)):
        expected = ratio > 1 and all(a * ratio > b for a, b in rows)
        assert (found is not None and ratio in found) == expected
    assert found is None or found.upper is None or found.lower < found.upper


def test_every_row_that_breaks_even_at_an_end_is_named():
    found = solution(inequalities([(1, 2), (1, 1), (2, 4), (-1, -5), (0, -1), (-1, -6)], X))
    assert found == Range(Algebraic(2), Algebraic(5))
    assert (found.lower_mutants, found.upper_mutants) == (("0", "2"), ("3",))


@given(systems, st.sampled_from([3, 8, 64]))
def test_screening_at_any_precision_changes_nothing(rows, bits):
    system = inequalities(rows, X)
    with ctx.workprec(bits):
        kept = screen(inequalities(rows, root_two().ball(bits)))
    whole = solution(system)
    screened = None if kept is None else solution(row for row in system if row.label in kept)
    assert screened == whole
    if whole:
        assert screened.lower_mutants == whole.lower_mutants
        assert screened.upper_mutants == whole.upper_mutants


def test_screening_drops_what_is_slack_and_stops_at_a_contradiction():

    slack = [row("a", 1, 2), row("b", 0, -1), row("c", -1, -9)]
    assert screen([*slack, row("d", 1, 3), row("e", -1, -4)]) == ["d", "e"]
    rows = iter([row("a", 1, 3), row("b", -1, -2), row("unread", 1, 1)])
    assert screen(rows) is None
    assert next(rows).label == "unread"
    assert screen([row("tie", 0, 0)]) is None


def test_a_range_is_open_and_reads_ratios_like_parameters():
    window = Range(Algebraic("1.1"), Algebraic(3))
    assert all(ratio in window for ratio in (2, "5/2", 1.2, Fraction(1.1), Algebraic(2)))
    assert not any(ratio in window for ratio in (1.1, "1.1", 3, 4))
    assert 10**500 in Range(Algebraic(1), None)
    with pytest.raises(InputError, match="b/c 'two'"):
        window.__contains__("two")


def test_ranges_as_text():
    assert ranges_text([], 3) == "never"
    both = [Range(Algebraic("4/3"), Algebraic(2)), Range(Algebraic(5), None)]
    assert ranges_text(both, 3) == "1.33 < b/c < 2 or b/c > 5"


def test_a_narrow_range_gets_the_digits_that_tell_its_ends_apart():
    assert Range(Algebraic("4/3"), Algebraic("1.33341")).text(3) == "1.3333 < b/c < 1.3334"


def row(label, slope, offset):
    return Inequality(label, Quotient(arb(slope)), Quotient(arb(offset)))


def test_balls_name_the_binding_inequalities_only_if_they_are_sure():
    one = Fraction(1)
    assert binding([row("d", 1, 3), row("e", -1, -4)], one) == ("d", "e")
    assert binding([row("e", -1, -4)], one) == (None, "e")
    for doubtful in (
        [row("d", 1, 3), row("twin", 1, 3)],
        [row("d", 1, 3), row("e", -1, -3)],
        [row("at the floor", 1, 1)],
        [row("flat", 0, -1)],
    ):
        assert binding(doubtful, one) is None
