from collections import Counter
from fractions import Fraction
from itertools import product

import pytest

import exact
from exact.api.third_order import model_census_entries, without_relabellings
from exact.display import json_of
from exact.model.third_order.tables import builtin_name
from exact.render.text.third_order import model_census_text


@pytest.fixture(scope="module")
def census():
    return exact.model_census(eps="1/1000")


def test_the_cooperative_norms_are_the_leading_eight_and_the_secondary_sixteen(census):
    cooperative = [
        result.model
        for result in without_relabellings(census)
        for window in result.stable
        if result.cooperation > Fraction(98, 100)
        and window.lower < 10
        and (window.upper is None or window.upper - window.lower > Fraction(1, 1000))
    ]
    # Both families, from their traits: only the fate of a bad donor with a good recipient differs.
    expected = []
    for gbc, (help_good, bgc, bgd), bbc, bbd in product("GB", ["CGB", "DGG", "DBG"], "GB", "GB"):
        help_bad = "C" if bbc + bbd == "GB" else "D"
        expected.append(
            exact.Model.of("GB", f"CD{help_good}{help_bad}", f"GB{gbc}G{bgc}{bgd}{bbc}{bbd}")
        )
    assert len(cooperative) == 24
    assert set(cooperative) == set(expected)
    assert sorted(filter(None, map(builtin_name, cooperative))) == [f"L{n}" for n in range(1, 9)]


def test_one_of_each_pair_of_labellings_is_kept(census):
    models = {result.model for result in census}
    kept = Counter(
        frozenset((result.model, result.model.mirror())) for result in without_relabellings(census)
    )
    assert set().union(*kept) == models
    assert set(kept.values()) == {1}


@pytest.mark.slow
def test_the_census_is_solve_model_on_every_norm():
    errors = {"ei": "0.1", "ea": "0.03", "ep": "0.2"}
    every_norm = product(product("CD", repeat=4), product("GB", repeat=8))
    solved = [
        exact.solve_model(exact.Model.of("GB", *map("".join, norm)), **errors)[0]
        for norm in every_norm
    ]
    reports = []
    found = exact.model_census(**errors, jobs=2, progress=lambda *report: reports.append(report))
    assert found == [result for result in solved if result.stable]
    assert reports[-1] == (136, 136)  # A norm and its mirror image are one task.


def test_text_and_json(census):
    lines = model_census_text(census, 6).splitlines()
    assert lines[0] == "ei = 1/1000, ea = 1/1000, ep = 0"
    assert "412 stable populations" in lines[2]
    assert "256 with AllD, and 78 distinct others" in lines[2]
    assert ["CD/CD", "GBBGGBBG", "L6", "b/c", ">", "1.00301", "0.997006", "0.998004"] in map(
        str.split, lines
    )
    entries = json_of(model_census_entries(census), 6)["models"]
    assert [exact.Model.of(**entry["model"]) for entry in entries] == [one.model for one in census]
    (stern_judging,) = (entry for entry in entries if entry["name"] == "L6")
    assert stern_judging["stable"][0]["lower"]["decimal"] == "1.00301"
