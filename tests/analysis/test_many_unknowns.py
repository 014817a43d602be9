"""Models with many unknowns are answered if their algebra is easy, and else refused in one line."""

from fractions import Fraction
from itertools import product

import pytest

import exact

pytestmark = pytest.mark.filterwarnings("ignore:.*has no effect")


def stereotypes(groups, *, public, shares=(0, 0, 1)):
    """Stern judging in groups of one size, where Disc goes by a stereotype half of the time.

    The equations are those of Kawakatsu et al. (2024), with both errors at 1/50.
    """
    (x, y, z), span = shares, range(groups)

    def mean(term):
        return "((" + " + ".join(term.replace("L", str(k)) for k in span) + f")/{groups})"

    def judged(observer, donor, both):
        return f"(49/50 - 24/25*{observer} - 588/625*({donor} - 2*{both}))"

    definitions, updates = {}, {}
    for i, j in product(span, span):
        helps = f"({x})*a{i}{j} + ({y})*d{i}{j} + " if x else ""
        definitions[f"g{i}{j}"] = f"{helps}({z})*z{i}{j}"
    for i, j in product(span, span):
        g_i, g_j, s_i, s_j = (mean(f"{kind}L{k}") for kind in "gs" for k in (i, j))
        same = f"({z})*zL{i}*zL{j}" + (f" + ({x})*aL{i}*aL{j} + ({y})*dL{i}*dL{j}" if x else "")
        by_person, by_group = judged(g_j, g_i, mean(same)), judged(s_j, s_i, mean(f"sL{i}*sL{j}"))
        if public or i == j:
            by_person, by_group = judged(g_j, g_j, g_j), judged(s_j, s_j, s_j)
        if x:
            updates[f"a{i}{j}"], updates[f"d{i}{j}"] = judged(g_j, 1, g_j), judged(g_j, 0, 0)
        updates[f"z{i}{j}"] = f"({by_person} + {judged(g_j, s_i, mean(f'sL{i}*gL{j}'))})/2"
        updates[f"s{i}{j}"] = (
            f"({x})*{judged(s_j, 1, s_j)} + ({y})*{judged(s_j, 0, 0)}"
            f" + ({z})*({judged(s_j, g_i, mean(f'gL{i}*sL{j}'))} + {by_group})/2"
        )
    return exact.Equations.of(
        unknowns={name: [0, 1] for name in updates},
        definitions=definitions,
        flow={name: f"{update} - {name}" for name, update in updates.items()},
        quantities={"defector": f"49/50*3*({x} + ({z})*(d00 + d01 + s00 + s01)/4)"} if x else {},
    )


def repeated(rate):
    """24 unknowns, each with this rate in terms of itself, x, and of the one before it, y."""
    rates = {f"u{i}": rate.replace("x", f"u{i}").replace("y", f"u{i - 1}") for i in range(1, 24)}
    flow = {"u0": "1 - u0 - u0^2", **rates}
    return exact.Equations.of(unknowns={name: [0, 1] for name in flow}, flow=flow)


@pytest.mark.parametrize("groups", [2, 3])
def test_public_stereotypes(groups):
    (found,) = exact.solve(model=stereotypes(groups, public=True))
    assert set(found.unknowns.values()) == {Fraction(5, 6)}


def test_stereotypes_that_are_shared_within_each_group():
    (found,) = exact.solve(model=stereotypes(2, public=False))
    inside, outside = (found.unknowns[name].decimal(16) for name in ("z00", "z01"))
    assert (inside, outside, found.attracting) == ("0.7659868359624010", "0.4949845266522143", True)


def test_stereotypes_among_three_strategies():
    (found,) = exact.solve(model=stereotypes(2, public=False, shares=("1/5", "3/10", "1/2")))
    assert found.quantities["defector"].decimal(16) == "1.324281492376177"


@pytest.mark.parametrize(("rate", "attracting"), [("y - x", True), ("(x - y)/(1 + y)", False)])
def test_a_chain_of_24(rate, attracting):
    (found,) = exact.solve(model=repeated(rate))
    last = found.unknowns["u23"]
    assert (last * last + last, found.attracting) == (1, attracting)


@pytest.mark.parametrize("rate", ["1/3 + y^2/2 - x", "y - x - x^2", "0"])
def test_too_much_work_is_refused(rate):
    with pytest.raises(exact.InputError, match="limit"):
        exact.solve(model=repeated(rate))
