import ast
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import exact
from exact.certificates import checker

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    exact.write_checker(path := tmp_path_factory.mktemp("referee") / "checker.pyz")
    return path


def test_the_checker_imports_only_the_standard_library_and_evaluates_no_text(archive):
    with zipfile.ZipFile(archive) as files:
        trees = {name: ast.parse(files.read(name)) for name in files.namelist()}
    assert "standalone/kinds/theorems.py" in trees
    for name, tree in trees.items():
        nodes = list(ast.walk(tree))
        origins = [node for node in nodes if isinstance(node, ast.ImportFrom)]
        modules = [each.name for n in nodes if isinstance(n, ast.Import) for each in n.names]
        modules += [node.module for node in origins if not node.level]
        assert {module.partition(".")[0] for module in modules} <= sys.stdlib_module_names
        assert all(node.level <= name.count("/") + 1 for node in origins)
        assert not {node.id for node in nodes if isinstance(node, ast.Name)} & {"eval", "exec"}


@pytest.mark.parametrize(
    ("name", "value", "other"), [("solve_v1", "1/1000", "1/999"), ("equations_v2", "1/50", "1/51")]
)
def test_the_checker_runs_alone_with_the_command_s_verdict(
    cli, archive, tmp_path, name, value, other
):
    path, true = tmp_path / "certificate.json", (HERE / f"{name}.json").read_text()
    for text, status in ((true, 0), (true.replace(value, other), 1), (true[:-9], 2)):
        path.write_text(text)
        command = cli("recheck", path)
        assert command.status == status
        for script in (archive, checker.__file__):
            alone = subprocess.run(
                [sys.executable, "-I", "-S", script, path], capture_output=True, text=True
            )
            assert (alone.returncode, alone.stdout) == (status, command.out)


def test_a_copy_of_the_one_file_checks_the_ladder_and_says_what_else_is_needed(tmp_path):
    def alone(certificate):
        command = [sys.executable, "-I", "-S", copy, certificate]
        return subprocess.run(command, capture_output=True, text=True)

    copy = shutil.copy(checker.__file__, tmp_path)
    exact.certify(new := tmp_path / "new.json", rule="gDisc", norm="image-scoring")
    for certificate in (new, HERE / "solve_v1.json"):
        assert alone(certificate).stdout == exact.recheck(certificate).message + "\n"
    new.write_text(new.read_text().replace("1/50", "1/51"))
    assert alone(new).returncode == 1
    other = alone(HERE / "equations_v2.json")
    assert (other.returncode, "--checker checker.pyz" in other.stderr) == (2, True)


def test_the_command_writes_the_checker_with_or_without_a_certificate(cli, archive, tmp_path):
    assert cli("certify --checker", tmp_path / "alone.pyz").status == 0
    assert cli("certify --model L6 -o", tmp_path / "c", "--checker", tmp_path / "both").status == 0
    assert exact.recheck(tmp_path / "c")
    for name in ("alone.pyz", "both"):
        assert (tmp_path / name).read_bytes() == archive.read_bytes()
    twice = cli("certify --model L6 -o", tmp_path / "c", "--checker", tmp_path / "c")
    assert twice.is_refusal("different")
