"""Derivations compile with no error and no overfull box."""

from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import exact
from exact.model.choice import problem_of
from exact.testing import models, scenarios
from proofs.tanabe2013.populations import cooperative_mixtures, homogeneous
from tests.render.odd_models import MUTANT_NAMES, ODD, NewFamily, three_reputations

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.toml"))
# A game is no one population until a question picks its strategies.
POPULATIONS = [path for path in EXAMPLES if 'kind = "game"' not in path.read_text("utf-8")]
GDISC = {"rule": "gDisc", "norm": "image-scoring"}
MIXTURE = {"rules": "gDisc,CDC", "norm": "image-scoring"}
LONG = f"{10**199 + 7}/{3 * 10**199 + 1}"
AWKWARD = [
    GDISC | {"ei": "1/10", "ea": "1/1000"},
    GDISC | {"eps": "1e-12"},
    GDISC | {"eps": "1e-150"},
    GDISC | {"eps": LONG},
    GDISC | {"ei": 0, "ea": "3/97", "alpha": "1/3"},
    GDISC | {"beta_down": 1, "beta_up": 1},
    GDISC | {"beta_down": "12345/67891", "beta_up": "2/7", "digits": 300},
    GDISC | {"eps": "1/2", "digits": 1},
    GDISC | {"digits": 24},
    GDISC | {"mutants": "all"},
    GDISC | {"levels": 2},
    GDISC | {"levels": 12, "alpha": "1/2"},
    GDISC | {"symbolic": True},
    GDISC | {"symbolic": True, "ei": "ei", "ea": "ea"},
    GDISC | {"symbolic": True, "eps": "1/50", "beta_down": "d", "beta_up": "u"},
    GDISC | {"symbolic": True, "levels": 4},
    GDISC | {"quantity": "lower", "terms": 30},
    GDISC | {"quantity": "upper", "ei_per_ea": "7/3", "beta_down": "1/2"},
    GDISC | {"quantity": "lower", "levels": 7},
    {"rule": "CCCC", "norm": "+-,+-,-+,-+", "levels": 4, "quantity": "lower"},
    {"rule": "rDisc", "norm": "shunning-standing", "quantity": "cooperation", "terms": 8},
    {"rule": "DCD", "norm": "scoring-standing", "quantity": "lower"},
    {"rule": "AllD", "norm": "--,--,--", "limit": True},
    MIXTURE | {"eps": "1e-9"},
    MIXTURE | {"ei": "3/97", "ea": "1/101", "beta_down": "1/2"},
    MIXTURE | {"ratio": 4},
    MIXTURE | {"ratio": 400},
    MIXTURE | {"limit": True, "ratio": 3, "beta_up": "1/2"},
    {"rules": "gDisc,rDisc", "norm": "image-scoring", "q": "1/2"},
    {"rules": "gDisc,AllD", "norm": "scoring-shunning"},
    {"rules": "gDisc,DCD", "norm": "image-scoring", "limit": True},
    {"rules": "CDD,DDC", "norm": "-+,++,+-", "limit": True},
    {"rules": "gDisc,CDC", "norm": "image-scoring", "limit": True, "ratio": 2},
    {"rules": "AllC,AllD", "norm": "++,++,++"},
    {"rules": "AllC,gDisc", "norm": "image-scoring", "levels": 2},
    {"rules": "gDisc,DCD,DDC", "norm": "image-scoring", "ratio": 5},
    {"norm": "scoring", "empathy": "1/2", "ratio": 5},
    {"model": "L1", "ep": "1/100"},
    {"model": "L8", "eps": LONG},
    {"model": "L8", "ep": LONG, "quantity": "cooperation"},
    GDISC | {"eps": "1/10", "vary": "beta_up", "quantity": "p_B"},
    GDISC | {"mutants": "all", "quantity": "lower", "ei_per_ea": 0},
]
few = settings(
    max_examples=settings().max_examples // 10,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)


def narrow_manuscript(derivations):
    sections = "".join(each.latex(fragment=True) for each in derivations)
    return (
        r"\documentclass[12pt,twocolumn]{article}\usepackage{amsmath,booktabs}"
        f"\\begin{{document}}\n{sections}\\end{{document}}"
    )


@pytest.mark.slow
def test_all_22_pairs(compiled):
    for one in homogeneous():
        text = compiled(exact.derive(one.rule, one.norm).latex())
        assert one.stable[0].lower.decimal(10) in text


@pytest.mark.slow
@pytest.mark.parametrize("limit", [False, True])
def test_the_five_cooperative_mixtures(compiled, limit):
    for branch in cooperative_mixtures():
        text = compiled(exact.derive(rules=branch.rules, norm=branch.norm, limit=limit).latex())
        assert ("as errors vanish" if limit else branch.stable[0].lower.decimal(10)) in text


@pytest.mark.slow
@pytest.mark.parametrize("options", AWKWARD, ids=lambda options: str(options)[:100])
def test_awkward_parameters(compiled, options):
    assert "Result" in compiled(exact.derive(**options).latex())


@pytest.mark.slow
@pytest.mark.parametrize(
    "model",
    [*POPULATIONS, "L7", "stern-judging", three_reputations(("+", "%", "-")), NewFamily()],
    ids=lambda model: str(model)[-20:],
)
def test_each_kind_for_each_family(compiled, model):
    problem = problem_of(model)
    limit = {"vary": problem.parameters[0].name, "quantity": "lower" if problem.mutants else None}
    kinds = (exact.derive(model=model, **kind) for kind in ({}, {"symbolic": True}, limit))
    assert compiled(narrow_manuscript(kinds)).count("Result") == 3


@pytest.mark.parametrize("kind", [{}, {"symbolic": True}, {"limit": True, "vary": "e"}], ids=str)
def test_awkward_equations(compiled, kind):
    no_limit = {"all at rest", "curve and point", "our symbols", "no parameters"}
    names = [name for name in ODD if "limit" not in kind or name not in no_limit]
    derivations = (exact.derive(model=ODD[name], **kind) for name in names)
    assert compiled(narrow_manuscript(derivations)).count("Result") == len(names)


def test_the_names_of_mutants_and_files_stay_text(compiled, tmp_path):
    path = tmp_path / "50% & $x.toml"
    path.write_text(
        'kind = "equations"\n[unknowns]\nx = [0, 1]\n[flow]\nx = "1 - 2*x"\n'
        f"[mutants]\n'{MUTANT_NAMES[0]}' = 'r*x - 1'\n"
    )
    derivation = exact.derive(model=path)
    text = compiled(derivation.latex())
    assert "The model 50% & $x" in text
    assert text.count(r"\input{x} $5 & 50% #") == 3
    assert r"\input" not in derivation.markdown()


@few
@given(scenarios(levels=st.integers(2, 5)) | scenarios())
def test_any_population(compiled, scenario):
    found = scenario.solve()[0]
    derivation = exact.derive(found.rule, found.norm, **found.parameters.options())
    assert "Stability" in compiled(derivation.latex())


@few
@given(models(reputations=3, stochastic=True))
def test_any_ternary_model(compiled, model):
    assert "Stability" in compiled(exact.derive(model=model, ep="1/7").latex())


def test_an_overfull_box_would_be_noticed(compiled):
    with pytest.raises(AssertionError, match="Overfull"):
        compiled(r"\documentclass{article}\begin{document}\rule{30cm}{1pt}\end{document}")
