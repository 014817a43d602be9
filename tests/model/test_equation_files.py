from pathlib import Path

import pytest

import exact

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.toml"))
STORED = Path(__file__).with_name("equations_v1.toml")


def test_a_stored_file_opens():
    (found,) = exact.solve(model=STORED)
    assert found.stable[0].text(6) == "b/c > 1.06293"


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_each_example_has_an_equilibrium_and_survives_its_tables(path):
    model = exact.load_model(path)
    rule = model.strategies[-1] if isinstance(model, exact.Game) else None
    assert exact.solve(rule, model=model)
    assert type(model).of(**model.tables()) == model


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"equations"', '"equation"', ["kind", "third-order, equations"]),
        ("[flow]", "[flows]", ["unknown key 'flows'"]),
        ('g = "g*helped', 'h = "g*helped', ["flow has 'h'"]),
        ("g*helped", "g*helpd", ["flow.g", "helpd", "did you mean helped"]),
        ("g*helped", "g*helped*)", ["flow.g", "column"]),
        ("g*helped", "__import__('os')", ["flow.g"]),
        ("g*helped", "r*helped", ["flow.g", "must not depend on r"]),
        ("r*(g", "r^2*(g", ["mutants.AllD", "linear in r"]),
        ("r*(g", "1/r*(g", ["mutants.AllD", "linear in r"]),
        ("+ e*u", "+ defector", ["definitions.helped", "defector"]),
        ("+ e*u", "+ helped", ["definitions.helped", "unknown name"]),
        ("helped =", "e =", ["e is declared twice"]),
        ("cooperation =", "lower =", ["lower", "cannot be a name"]),
        ('u = "0.02"', 'r = "2"', ["r stands for b/c"]),
        ('u = "0.02"', 'u = "e"', ["parameters.u", "not a number"]),
        ('u = "0.02"', "u = {between = [0, 1]}", ["parameters.u lacks default"]),
        ('u = "0.02"', "u = {default = 2, between = [0, 1]}", ["outside 0 <= u <= 1"]),
        ('u = "0.02"', "u = {default = 0, range = [0, 1]}", ["'range'", "between"]),
        ('u = "0.02"', r"u = {default = 0, latex = '\input{x}'}", ["parameters.u", "input"]),
        ("g = [0, 1]", "g = [1, 0]", ["unknowns.g", "must rise"]),
        ("g = [0, 1]", "g = 1", ["unknowns.g", "range"]),
        ("g = [0, 1]", "", ["unknowns is empty"]),
        ("+ e*u", "+ (e + u + g)^150*(e + g)^150", ["degree", "limit"]),
    ],
)
def test_a_fault_is_named(cli, tmp_path, old, new, words):
    text = STORED.read_text("utf-8")
    assert old in text
    (tmp_path / "model.toml").write_text(text.replace(old, new, 1), "utf-8")
    assert cli("solve --model", tmp_path / "model.toml").is_refusal("model.toml", *words)


def test_definitions_may_hold_a_payoff_with_r():
    model = exact.Equations.of(
        unknowns={"g": [0, 1]},
        definitions={"mine": "(r - 1)*g", "theirs": "r/4"},
        flow={"g": "3/4 - g"},
        mutants={"AllD": "mine - theirs"},
    )
    assert exact.solve(model=model)[0].stable[0].lower == 1.5


def test_without_mutants_r_is_an_ordinary_name():
    model = exact.Equations.of(parameters={"r": 4}, unknowns={"q": [0, 1]}, flow={"q": "1 - r*q"})
    assert exact.solve(model=model)[0].unknowns["q"] == 0.25
    with pytest.raises(exact.InputError, match="no mutants"):
        exact.limit(model=model, quantity="lower")


def test_a_file_pasted_from_markdown_is_the_same_model(tmp_path):
    text = STORED.read_text("utf-8").replace('"equations"', '"Equations"')
    (tmp_path / "model.toml").write_bytes(f"```toml\n{text}```\n".replace("\n", "\r\n").encode())
    assert exact.load_model(tmp_path / "model.toml") == exact.load_model(STORED)
