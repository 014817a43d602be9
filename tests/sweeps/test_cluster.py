import os
import signal
import socket
import sys
from importlib.metadata import version

import pytest

import exact
from exact import cluster

GRID = {"levels": 2, "eps": "0.005:0.3:0.005"}


@pytest.fixture
def local_cluster(tmp_path):
    distributed = pytest.importorskip("distributed", reason="needs the extra `cluster`")
    # Dask serves its health checks over HTTP even with no dashboard; keep that on loopback too.
    scheduler = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs=scheduler,
        local_directory=str(tmp_path),
    ) as running:
        yield running


def by_point(path):
    return sorted(exact.read_sweep(path), key=lambda record: record["point"])


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_worker_is_killed_on_the_way(local_cluster, tmp_path):
    victim = local_cluster.workers[0]
    address, pid = victim.worker_address, victim.pid
    unfinished = []

    def kill_a_worker(done, _total):
        if done == 0:
            os.kill(pid, signal.SIGSTOP)  # Frozen first, it is sure to die with tasks in hand.
        if done == 10:
            unfinished.extend(local_cluster.scheduler.workers[address].processing)
            os.kill(pid, signal.SIGKILL)

    remote, local = tmp_path / "remote.jsonl", tmp_path / "local.jsonl"
    exact.sweep(remote, **GRID, scheduler=local_cluster.scheduler_address, progress=kill_a_worker)
    exact.sweep(local, **GRID)
    assert unfinished
    assert address not in local_cluster.scheduler.workers
    assert by_point(remote) == by_point(local)


@pytest.mark.slow
def test_finite_populations_on_a_cluster(local_cluster, tmp_path):
    hunt = exact.Game.of(payoffs={"Stag": [5, 0], "Hare": [3, 2]})
    grid = {"model": hunt, "size": "10:50:10", "selection": "1,30", "mutation": "1/100"}
    remote, local = tmp_path / "remote.jsonl", tmp_path / "local.jsonl"
    assert exact.sweep(remote, **grid, scheduler=local_cluster.scheduler_address).computed == 10
    exact.sweep(local, **grid)
    assert by_point(remote) == by_point(local)


@pytest.mark.slow
def test_a_cluster_that_shuts_down_leaves_a_file_to_resume(local_cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    path, address = tmp_path / "out.jsonl", local_cluster.scheduler_address

    def shut_down(done, _total):
        if done == 3:
            local_cluster.close()

    with pytest.raises(exact.InputError, match="the same command resumes"):
        exact.sweep(path, **GRID, scheduler=address, progress=shut_down)
    assert exact.sweep(path, **GRID).computed == 57


def test_a_worker_with_another_release_adds_no_line(local_cluster, tmp_path, cli):
    record = tmp_path / "elsewhere/exact_reciprocity-0.0.7.dist-info"
    record.mkdir(parents=True)
    (record / "METADATA").write_text("Name: exact-reciprocity\nVersion: 0.0.7\n")

    def install_it():
        sys.path.insert(0, str(record.parent))
        sys.modules["exact.sweeps.runner"] = None  # Its modules need not be ours.

    with local_cluster.get_client() as client:
        client.run(install_it)
    path, address = tmp_path / "out.jsonl", local_cluster.scheduler_address
    outcome = cli("sweep --levels 2 --eps 0.1,0.2 --scheduler", address, "-o", path)
    assert outcome.is_refusal("exact 0.0.7", f"exact {version('exact-reciprocity')}"), outcome.err
    assert by_point(path) == []


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("tcp://127.0.0.1:{}", "cannot reach"),
        ("http://127.0.0.1:{}", "must be an address"),
        ("127.0.0.1:{}/status", "must be an address"),
        ("", "must be an address"),
    ],
)
def test_a_scheduler_that_cannot_be_used(cli, tmp_path, monkeypatch, address, words):
    pytest.importorskip("distributed", reason="needs the extra `cluster`")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        address = address.format(held.getsockname()[1])
        outcome = cli("sweep --eps 0.1 --scheduler", address, "-o", tmp_path / "out.jsonl")
    assert outcome.is_refusal(words, address), outcome.err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("options", "words"), [("", 'pip install ".[cluster]"'), ("--jobs 2", "jobs does not apply")]
)
def test_refusals_without_dask(cli, tmp_path, monkeypatch, options, words):
    monkeypatch.setitem(sys.modules, "distributed", None)
    outcome = cli(f"sweep --eps 0.1 --scheduler unused {options} -o", tmp_path / "out.jsonl")
    assert outcome.is_refusal(words)


def test_the_workers_need_no_copy_of_a_model(local_cluster, tmp_path):
    model = exact.Equations.of(parameters={"a": 0}, unknowns={"x": [0, 1]}, flow={"x": "a - x^2"})
    options = {"model": model, "set": {"a": "0:1:0.25"}}
    remote, local = tmp_path / "remote.jsonl", tmp_path / "local.jsonl"
    exact.sweep(remote, **options, scheduler=local_cluster.scheduler_address)
    exact.sweep(local, **options)
    assert by_point(remote) == by_point(local)
    assert by_point(remote)[1]["equilibria"][0]["unknowns"]["x"]["decimal"] == "0.5"


def test_a_census_of_norms(local_cluster, cli):
    command = "census --recipient-updates --min-cooperation 0.9 --ratio 2 --json"
    remote = cli(command, "--scheduler", local_cluster.scheduler_address).json
    assert remote["norms"]
    assert remote == cli(command, "--jobs", 1).json
