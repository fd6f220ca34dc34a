"""Dask clusters on this machine, sound and broken."""

import json
import logging
import os
import shutil
import signal
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

import verify
from sim.sweeps import cluster as clusters
from sim.sweeps import workers
from tests.commands import start_in, verify_in, wait_for
from tests.marks import slow
from tests.sim.sweeps.test_sweeps import SWEEP, lines, timeless

distributed = pytest.importorskip("distributed")
HOME = Path(verify.__file__).parents[1]
# Dask, in a Python that cannot find tileproof.
BARE = """
import runpy, sys
sys.meta_path[:] = [f for f in sys.meta_path if "editable" not in getattr(f, "__module__", "")]
sys.path[:] = [p for p in sys.path if p != sys.argv[1]]
del sys.argv[1]
runpy.run_module("dask", run_name="__main__")
"""


class Cluster:
    def __init__(self, folder):
        self.folder, self.file, self.members = folder, folder / "scheduler.json", []

    def start(self, *arguments, bare=False, path=None):
        python = [sys.executable, *(("-c", BARE, HOME) if bare else ("-m", "dask"))]
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        environment = os.environ | ({"PYTHONPATH": str(path)} if path else {})
        command = [*python, *arguments, *local, "--scheduler-file", self.file]
        self.members.append(subprocess.Popen(command, cwd=self.folder, env=environment, stderr=subprocess.DEVNULL))
        return self.members[-1]

    def scheduler(self, **options):
        self.start("scheduler", "--port", "0", **options)
        wait_for(lambda: self.file.exists() and self.file.read_text().endswith("}"))
        return json.loads(self.file.read_text())["address"]

    def worker(self, threads=1, **options):
        return self.start("worker", "--nthreads", str(threads), "--no-nanny", **options)


@pytest.fixture
def cluster(tmp_path):
    made = Cluster(tmp_path)
    yield made
    for member in made.members:
        member.kill()
        member.wait(60)


def refusal(done):
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    return done.stderr


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_same_runs_and_rates(tmp_path, cluster):
    expected = timeless(verify.compare("triangle", gse="5:6:1", size=64, runs=25).records("runs"))
    address, first = cluster.scheduler(), cluster.worker()
    with start_in(tmp_path, *SWEEP, "--scheduler", address) as process:
        wait_for(lambda: len(lines(tmp_path)) >= 5)
        first.kill()
        assert len(lines(tmp_path)) < len(expected)
        cluster.worker(threads=2)
        assert timeless(json.loads(process.communicate(timeout=240)[0])["runs"]) == expected
    options = {"scheme": "compact", "gse": 5, "width": 8, "precision": 0.4, "method": "split"}
    there, here = (verify.rate("triangle", scheduler=at, **options).rates[0].points[0] for at in (address, None))
    assert there.faults == here.faults
    there, here = (verify.nucleate("ribbon", gse=4, scheduler=at).nucleation[0].points[0] for at in (address, None))
    assert there.rate == here.rate


@pytest.mark.slow
def test_a_lost_scheduler_is_named_and_finished_runs_are_kept(tmp_path, cluster):
    address = cluster.scheduler()
    cluster.worker()
    long = ("compare", "triangle", "--gse", "5:6:1", "--size", 64, "--runs", 2000, "--out", "out", "--json")
    with start_in(tmp_path, *long, "--scheduler", address) as process:
        wait_for(lambda: len(lines(tmp_path)) >= 2)
        cluster.members[0].kill()
        errors = process.communicate(timeout=120)[1]
    assert (process.returncode, errors.count("\n"), len(lines(tmp_path)) >= 2) == (2, 1, True), errors
    assert f"the Dask scheduler at {address} was lost" in errors


@pytest.mark.slow
@pytest.mark.parametrize("bare", ["scheduler", "worker"])
def test_a_member_without_tileproof_is_named(tmp_path, cluster, bare):
    address = cluster.scheduler(bare=bare == "scheduler")
    cluster.worker(bare=bare == "worker")
    message = refusal(verify_in(tmp_path, *SWEEP, "--scheduler", address))
    assert f"the Dask {bare} at tcp://127.0.0.1:" in message and "has no tileproof" in message


@pytest.mark.slow
def test_a_worker_with_another_version_is_named(tmp_path, cluster):
    other = tmp_path / "other"
    for package in ("model", "proofs", "sim", "verify"):
        shutil.copytree(HOME / package, other / package, ignore=shutil.ignore_patterns("__pycache__"))
    with (other / "sim" / "runs" / "measure.py").open("a") as stream:
        stream.write("FRONT_DEPTH = 3\n")
    address = cluster.scheduler()
    cluster.worker(path=other)
    assert "has another version of tileproof" in refusal(verify_in(tmp_path, *SWEEP, "--scheduler", address))
    assert not lines(tmp_path)


def test_a_cluster_without_workers_is_not_waited_for_for_ever(cluster, monkeypatch):
    monkeypatch.setattr(clusters, "WORKER_WAIT", 1)
    with pytest.raises(verify.InputError, match="has had no workers for 1 s; start one with `dask worker tcp"):
        verify.compare("triangle", size=8, scheduler=cluster.scheduler())


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_worker_drops_its_run_when_the_command_has_ended(tmp_path, cluster, how):
    address = cluster.scheduler()
    cluster.worker()
    hours = ("compare", "w", "--scheme", "plain", "--gse", 4, "--gap", 0.001, "--size", 1024, "--runs", 1)
    with distributed.Client(address, set_as_default=False) as client:

        def busy():
            return any(client.run(lambda dask_worker: bool(dask_worker.active_threads)).values())

        with start_in(tmp_path, *hours, "--scheduler", address) as process:
            wait_for(busy)
            process.send_signal(how)
            process.communicate(timeout=60)
        wait_for(lambda: not busy())


def test_dasks_logs_and_warnings_are_left_as_they_were(cluster):
    address, logger = cluster.scheduler(), logging.getLogger("distributed")
    before = (logger.level, [entry for entry in warnings.filters if "distributed" in str(entry[3])])
    with clusters.cluster(address):
        assert logger.level == logging.CRITICAL != before[0]
    assert (logger.level, [entry for entry in warnings.filters if "distributed" in str(entry[3])]) == before


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("triangle", {"scheme": "compact"}),
        slow("triangle", {"scheme": "compact+exact"}),
        slow("triangle", {"scheme": "proofread:2", "facet": True}),
        slow(verify.tileset("triangle", "minimal"), {}),
        slow(verify.tileset("triangle", "compact"), {}),
        ("ribbon", {}),
        slow(HOME / "tests" / "cases" / "seeded_square.yaml", {}),
    ],
)
def test_every_kind_of_rate_can_be_sent_to_a_worker(source, options, monkeypatch):
    wire, submit, sent = distributed.protocol.pickle, workers._Threads.submit, []

    def by_wire(self, *job):
        sent.append(wire.dumps(job))
        return submit(self, *wire.loads(sent[-1]))

    monkeypatch.setattr(workers._Threads, "submit", by_wire)
    assert verify.rate(source, gse=4, precision=0.9, max_seconds=20, **options).rates and sent
