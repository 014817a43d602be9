"""What may import what (docs/architecture.md), and what is public."""

import ast
import importlib
import re
import subprocess
import sys
from pathlib import Path

import pytest

import exact

ROOT = Path(__file__).parent.parent
SHARED = {"cluster", "errors", "files", "options", "parallel"}
LAYERS = re.findall(
    r"^\| `exact\.(\w+)` \|", (ROOT / "docs/architecture.md").read_text("utf-8"), re.MULTILINE
)


def imports(path):
    """Every dotted name that a file, or the files in a folder, import."""
    files = [path] if path.is_file() else path.rglob("*.py")
    for node in (node for file in files for node in ast.walk(ast.parse(file.read_bytes()))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def parts_of_exact(path):
    return {name.split(".")[1] for name in imports(path) if name.startswith("exact.")}


def test_every_package_has_its_place():
    packages = {file.parent.name for file in ROOT.glob("exact/*/__init__.py")}
    assert packages == {*LAYERS, "compat", "numeric", "parallel"}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_earlier_ones(layer):
    earlier = LAYERS[: LAYERS.index(layer) + 1]
    assert parts_of_exact(ROOT / "exact" / layer) <= {*earlier, *SHARED, "compat"}


def test_only_public_entry_points_import_what_is_kept_for_earlier_releases():
    files = (file for file in ROOT.glob("exact/**/*.py") if "compat" not in file.parts)
    importers = {file for file in files if "compat" in parts_of_exact(file)}
    assert importers <= {ROOT / "exact/__init__.py", ROOT / "exact/testing/__init__.py"}


def test_the_float_side_shares_nothing():
    assert parts_of_exact(ROOT / "exact/numeric") == {"numeric"}
    assert not {"exact", "flint", "sympy"} & set(imports(ROOT / "exact/numeric"))
    assert not [name for name in imports(ROOT / "exact/numeric") if re.match("flint|sympy", name)]


def test_the_proofs_use_only_the_public_api():
    text = "".join(file.read_text("utf-8") for file in ROOT.glob("proofs/**/*.py"))
    used = parts_of_exact(ROOT / "proofs") | set(re.findall(r"\bexact\.(\w+)", text))
    assert "solve" in used
    assert used <= set(exact.__all__)


@pytest.mark.parametrize("name", ["exact", "exact.numeric", "exact.testing"])
def test_public_names_exist_and_are_the_released_ones(name):
    module = importlib.import_module(name)
    released = (ROOT / "tests/public_names.txt").read_text("utf-8").split()
    assert {f"{name}.{each}" for each in module.__all__ if hasattr(module, each)} == {
        each for each in released if each.rpartition(".")[0] == name
    }


def test_the_package_works_without_its_extras():
    program = """
import sys
sys.modules.update(hypothesis=None, pytest=None, distributed=None, dask=None)
import exact, exact.cli, exact.numeric
[getattr(exact, name) for name in exact.__all__]
"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


FAMILY = re.compile(r"exact\.[\w.]*?\b(ladder|third_order|observers)\b")
# The general files that lead to an accelerator, or to what only one family has.
DISPATCHERS = {
    "api/mixtures.py",
    "certificates/coq/models.py",
    "certificates/models.py",
    "certificates/writing.py",
    "cli/census.py",
    "cli/limit.py",
    "render/derivation/request.py",
    "render/figures/__init__.py",
    "sweeps/runner.py",
    "tables/sampling.py",
    "tables/subjects.py",
    "testing/families.py",
    "testing/scenario.py",
    "testing/strategies.py",
}


@pytest.mark.parametrize("layer", [each for each in LAYERS if each != "model"])
def test_no_question_or_renderer_names_a_family(layer):
    """Only a file or folder that is named after a family may import one, or one of a short list."""
    files = (file.relative_to(ROOT / "exact") for file in (ROOT / "exact" / layer).rglob("*.py"))
    general = (file for file in files if not re.search("ladder|third_order", str(file)))
    knowing = {f.as_posix() for f in general if any(map(FAMILY.match, imports(ROOT / "exact" / f)))}
    assert knowing <= DISPATCHERS
