"""The field's names, and a family of models that no question has heard of."""

import json
from dataclasses import dataclass
from fractions import Fraction

import pytest

import exact
from exact.algebra.quotient import Quotient
from exact.algebra.ranges import Inequality
from exact.model.parameters import ASSESSMENT, IMPLEMENTATION
from exact.model.problem import Problem, Quantity, State, Unknown


@dataclass
class Judged(State):
    ei: object
    ea: object
    g: object

    @property
    def flow(self):
        return [Quotient(1 - self.ea - self.g * self.ei * (1 - 2 * self.ea) - self.g)]

    def quantity(self, name):
        return Quotient(self.g if name == "g" else (1 - self.ei) * self.g)

    def contest(self, mutant):
        defector = self.g * self.ea + (1 - self.g) * (1 - self.ea)
        return Inequality(mutant, Quotient(self.g - defector), Quotient(self.g))


class SternJudging(Problem):
    title = "a new family"
    parameters = (IMPLEMENTATION, ASSESSMENT)
    unknowns = (Unknown("g"),)
    quantities = (Quantity("g", "g", "g"), Quantity("cooperation", "cooperation", "C"))
    mutants = ("AllD",)

    def kernel(self, values):
        return lambda unknowns: Judged(values["ei"], values["ea"], *unknowns)


def test_a_new_family_answers_every_question():
    model = SternJudging()
    assert exact.solve(model=model)[0].stable[0].lower == Fraction(625, 588)
    assert str(exact.limit(model=model, quantity="lower")[0]) == "1 + 3*eps + 7*eps^2 + O(eps^3)"
    assert [region.text() for region in exact.regions(model=model)] == ["0 < eps < 0.5"]
    assert str(exact.solve_symbolic(model=model).stable[0].lower) == "1/((1 - 2*ea)*(1 - ei))"


def test_the_leading_eight_in_a_limit_and_for_every_error(cli):
    assert "1 + 3*eps + 7*eps^2 + O(eps^3)" in cli("limit --model L3 --quantity lower").out
    (region,) = cli("regions --model L7 --json").json["regions"]
    assert region["equilibria"][0]["lower_mutants"] == ["DD/CD", "CD/DD"]
    (series,) = exact.limit(model="L6", quantity="lower", vary="ep", eps="1/50")
    assert [term.coefficient for term in series.terms] == [Fraction(625, 588)] * 3


@pytest.mark.parametrize(
    ("name", "signs"),
    [
        ("stern-judging", "+-,-+"),
        ("Simple Standing", "+-,++"),
        ("shunning", "+-,--"),
        ("scoring", "+-,+-"),
    ],
)
def test_a_name_of_the_field_implies_two_reputations(name, signs):
    (expected,) = exact.solve("CD", signs, levels=2)
    assert exact.solve("Disc", name) == exact.solve("CD", name) == [expected]
    assert exact.solve(model=name)[0].distribution == expected.distribution
    assert exact.mix("Disc,AllC", name) == exact.mix("CD,CC", signs, levels=2)


def test_scoring_keeps_three_levels_for_the_papers_rules():
    assert exact.solve("gDisc", "scoring") == exact.solve("gDisc", "image-scoring")


def test_staying():
    """Worked by hand: g = (1 − ei)(1 − ea) + ei·ea, and AllD is good with chance ea."""
    (found,) = exact.solve("Disc", "staying")
    assert exact.solve(model="staying") == [found]
    assert found.quantities["cooperation"] == Fraction("0.941584")
    assert found.stable[0].lower == Fraction("0.9608") / Fraction("0.9408")
    assert exact.solve("AllC", "staying")[0].stable == ()


def test_set_and_vary_on_the_ladder(cli):
    assert exact.solve("CCD", "scoring", set={"beta-down": "1/2"}) == exact.solve(
        "CCD", "scoring", beta_down="1/2"
    )
    (series,) = exact.limit("CCD", "scoring", "lower", vary="beta_down")
    assert series.limit == exact.solve("CCD", "scoring")[0].stable[0].lower
    assert cli("solve --rule CCD --norm scoring --ei 0 --set ei=0").is_refusal("ei", "twice")
    assert "No arc" in cli("mix --rules Disc,AllC --norm staying").out


class FromZero(SternJudging):
    """Helping costs half as much, and b may be less than c."""

    min_ratio = Fraction(0)

    def kernel(self, values):
        return lambda unknowns: Cheaper(values["ei"], values["ea"], *unknowns)


class Cheaper(Judged):
    def contest(self, mutant):
        _, benefit, cost = super().contest(mutant)
        return Inequality(mutant, benefit * 2, cost)


def test_ranges_start_at_the_models_floor(cli, tmp_path):
    model = FromZero()
    (found,) = exact.solve(model=model)
    assert found.stable[0].lower == found.ties[0] == Fraction(625, 1176)
    assert exact.limit(model=model, quantity="lower")[0].limit == Fraction(1, 2)
    assert exact.regions(model=model)[0].equilibria[0].lower_mutants == ("AllD",)
    exact.certify(path := tmp_path / "floor.json", model=model)
    assert "Confirmed" in cli(f"recheck {path}").out
    assert json.loads(path.read_text("utf-8"))["model"]["min_ratio"] == "0"


@pytest.mark.parametrize(
    ("advantages", "ties"),
    [
        (["r - 2", "6*g - 3*g*r", "0"], (2,)),
        (["r - 2", "r - 3"], ()),
        (["r - 2", "g"], ()),
        (["g", "r - 2"], ()),
        (["r - 1"], ()),
        (["r - 2", "0/(2*g - 1)"], ()),
        (["0", "r*(2*g - 1)"], None),
        ([], ()),
    ],
)
def test_a_tie_is_a_ratio_at_which_every_mutant_breaks_even(advantages, ties):
    mutants = dict(zip("ABC", advantages, strict=False))
    model = exact.Equations.of(unknowns={"g": [0, 1]}, flow={"g": "1/2 - g"}, mutants=mutants)
    assert exact.solve(model=model)[0].ties == ties


def test_set_is_the_same_as_an_option_for_observers(cli):
    command = "solve --json --norm stern-judging"
    assert cli(f"{command} --set empathy=1/2").json == cli(f"{command} --empathy 1/2").json
