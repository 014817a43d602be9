import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, wait
from pathlib import Path

import pytest

import exact
from exact.parallel import all_cores
from exact.sweeps import runner

GRID = {"levels": 2, "eps": "0.01:0.04:0.01"}
OPTIONS = "--levels 2 --eps 0.01:0.04:0.01"


@pytest.fixture(scope="module")
def complete(tmp_path_factory):
    path = tmp_path_factory.mktemp("sweep") / "complete.jsonl"
    exact.sweep(path, **GRID)
    return path.read_bytes()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "out.jsonl"


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        "--ei 0.1 --beta-down 1/2",
        "--eps 0.01 --mutants all --digits 5",
        "--levels 2 --mixed",
        "--ep 0.05 --third-order",
    ],
)
def test_a_line_is_what_census_prints(cli, path, options):
    assert cli(f"sweep {options} -o", path).out.endswith("holds 1 point: 1 new, 0 from before.\n")
    (record,) = exact.read_sweep(path)
    census = cli(f"census {options} --jobs 1 --json").json
    assert record.pop("point") == 0
    assert record == {key: value for key, value in census.items() if key != "version"}


def test_several_cores_write_the_same_file(path, complete):
    reports = []
    exact.sweep(path, **GRID, jobs=2, progress=lambda *report: reports.append(report))
    assert path.read_bytes() == complete
    assert reports == [(done, 4) for done in range(5)]


@pytest.mark.parametrize("zeros", [b"", b"\0"])
@pytest.mark.parametrize("shift", [-20, -1, 0, 1, 20])
@pytest.mark.parametrize("lines", [1, 3])
def test_resuming_from_any_cut(path, complete, monkeypatch, lines, shift, zeros):
    cut = sum(map(len, complete.splitlines(keepends=True)[:lines])) + shift
    path.write_bytes(complete[:cut] + zeros)
    whole_lines = lines - (shift < -1 or (shift == -1 and bool(zeros)))
    kept = max(whole_lines - 1, 0)
    if whole_lines:
        assert [record["point"] for record in exact.read_sweep(path)] == list(range(kept))

    computed, compute = [], runner._line
    monkeypatch.setattr(
        runner, "_line", lambda digits, task: computed.append(task[0]) or compute(digits, task)
    )
    summary = exact.sweep(path, **GRID)
    assert computed == list(range(kept, 4))
    assert (summary.points, summary.computed) == (4, 4 - kept)
    assert path.read_bytes() == complete


@pytest.mark.parametrize("end", ["", "\r\n", '\r\n{"point":1,"par'])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_gap_is_filled_in_a_file_that_an_editor_has_saved(path, complete, encoding, mark, end):
    header, first, _, *rest = complete.decode().splitlines()
    path.write_bytes((mark + "\r\n".join([header, first, "", *rest]) + end).encode(encoding))
    assert exact.sweep(path, levels="2", eps=[0.04, 0.03, "2%", "1/100"]).computed == 1
    assert [record["point"] for record in exact.read_sweep(path)] == [0, 2, 3, 1]
    assert set(complete.decode().splitlines()[1:]) < set(path.read_text(encoding).splitlines())


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ("--levels 2 --eps 0.01:0.05:0.01", "'grid'"),
        (f"{OPTIONS} --mixed", "'census'"),
        (f"{OPTIONS} --mutants all", "'mutants'"),
        (f"{OPTIONS} --digits 5", "'digits'"),
    ],
)
def test_another_sweeps_file_is_left_alone(cli, path, complete, options, word):
    path.write_bytes(complete[:-50])
    assert cli(f"sweep {options} -o", path).is_refusal("another sweep", word)
    assert path.read_bytes() == complete[:-50]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda _: b"my notes", "not a sweep's file"),
        (lambda _: b'{"version": 1}\n', "not a sweep's file"),
        (lambda _: b"\0" * 1000 + b"an image", "not a sweep's file"),
        (lambda _: b"[" * 100_000, "not a sweep's file"),
        (lambda data: data.replace(b'"version":1', b'"version":2'), "version '2'"),
        (lambda data: data.replace(b'"points":4', b'"points":null'), "line 1 "),
        (lambda data: data.replace(b'{"point":1', b'{"point":1,'), "line 3 "),
        (lambda data: data.replace(b'{"point":3', b'{"point":4'), "line 5 "),
        (lambda data: data + data.splitlines(keepends=True)[1], "line 6 "),
        (lambda data: data + b"my notes", "line 6 "),
    ],
)
def test_a_foreign_or_damaged_file_is_left_alone(cli, path, complete, spoil, words):
    path.write_bytes(spoil(complete))
    assert cli(f"sweep {OPTIONS} -o", path).is_refusal("out.jsonl", words)
    assert path.read_bytes() == spoil(complete)
    with pytest.raises(exact.InputError, match=words):
        list(exact.read_sweep(path))


def test_a_path_that_cannot_be_written(cli, tmp_path):
    assert cli(f"sweep {OPTIONS} -o", tmp_path).is_refusal("not a regular file")
    assert cli(f"sweep {OPTIONS} -o", tmp_path / "absent" / "out").is_refusal("cannot write")


def test_a_second_writer_is_refused_while_a_reader_is_not(cli, path, complete):
    outcomes = []

    def meanwhile(done, _total):
        assert len(list(exact.read_sweep(path))) == done
        outcomes.append(cli(f"sweep {OPTIONS} -o", path).is_refusal("another sweep is writing"))

    exact.sweep(path, **GRID, progress=meanwhile)
    assert outcomes == [True] * 5
    assert path.read_bytes() == complete


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_the_command_resumes_after_ctrl_c_and_after_a_kill(cli, path):
    options = "sweep --levels 2 --eps 0.001:0.3:0.001 --jobs 2 -o"
    command = [sys.executable, "-m", "exact", *options.split(), path]
    path.touch()
    for stop, status in ((signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)):
        before = path.read_bytes().rpartition(b"\n")[0]
        with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as child:
            while path.stat().st_size < len(before) + 100_000 and child.poll() is None:
                time.sleep(0.002)
            os.killpg(child.pid, stop)
            assert b"Traceback" not in child.communicate()[1]
        assert child.returncode == status
        assert path.read_bytes().startswith(before)
    kept = len(list(exact.read_sweep(path)))
    assert 0 < kept < 300
    assert f"{300 - kept} new, {kept} from before" in cli(options, path).out
    assert sorted(record["point"] for record in exact.read_sweep(path)) == list(range(300))


@pytest.mark.skipif(all_cores() < 2, reason="with one core there are no workers")
def test_ctrl_c_keeps_the_points_that_waited_for_their_turn(path, monkeypatch):
    futures, submit = [], ProcessPoolExecutor.submit

    def noting(*call):
        futures.append(submit(*call))
        return futures[-1]

    def interrupt(done, _total):
        if done == 1:
            wait(futures)
            raise KeyboardInterrupt

    monkeypatch.setattr(ProcessPoolExecutor, "submit", noting)
    with pytest.raises(KeyboardInterrupt):
        exact.sweep(path, **GRID, jobs=2, progress=interrupt)
    assert [record["point"] for record in exact.read_sweep(path)] == [0, 1, 2, 3]


def test_a_version_1_file_opens_and_resumes(path):
    sample = Path(__file__).with_name("unfinished_v1.jsonl").read_bytes()
    path.write_bytes(sample)
    assert exact.sweep(path, levels=2, ea="1/2,3/4", digits=5).computed == 1
    old, new = exact.read_sweep(path)
    assert old == json.loads(sample.splitlines()[1])
    assert (old["parameters"]["ea"], new["parameters"]["ea"]) == ("1/2", "3/4")
