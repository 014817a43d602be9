"""Short files whose formulas grow when they are worked out."""

from fractions import Fraction

import pytest
from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

import exact
from exact.algebra import symbolic
from exact.algebra.quotient import Quotient
from exact.model.choice import choose


def chain(first, steps):
    definitions = {f"d{n + 1}": f"d{n}/2 + (1 - d{n})/10" for n in range(steps)}
    return exact.Equations.of(
        parameters={"a": "1/10"},
        unknowns={"g": [0, 1]},
        definitions={"d0": first, **definitions},
        flow={"g": f"d{steps} + a - g"},
    )


@pytest.mark.parametrize("g", [fmpq(1, 3), fmpq_poly([0, 1]), fmpq_mpoly_ctx.get("g").gen(0)])
@pytest.mark.parametrize("first", ["g", "g/(3 + 2*g)"])
def test_constant_denominators_do_not_pile_up(first, g):
    problem = choose(None, None, {"model": chain(first, 12)})
    (rate,) = problem.bound()([g]).flow
    assert len(repr(Quotient(rate.numerator, rate.denominator))) < 150


def test_a_long_chain_of_definitions():
    model, slope = chain("g", 30), Fraction(2, 5) ** 30
    (found,) = exact.solve(model=model)
    assert found.unknowns["g"] == Fraction(1, 6) + Fraction(1, 10) / (1 - slope)
    assert exact.prove("g > 1/6 + a", model=model, box="0 < a < 1/2")


def test_a_formula_too_long_for_sympy_is_refused(monkeypatch):
    def solve(rate):
        model = exact.Equations.of(
            parameters=dict.fromkeys("abc", "1/9"),
            unknowns={"g": [0, 1]},
            flow={"g": rate},
        )
        return exact.solve_symbolic(model=model)

    monkeypatch.setattr(symbolic, "MAX_TERMS", 20)
    with pytest.raises(exact.InputError, match="29 terms, past the limit of 20; give numbers"):
        solve("(a + b + c)^6/2 + 1/4 - g")
    assert len(solve("(a + b + c)^2/2 + 1/4 - g").f.free_symbols) == 3
