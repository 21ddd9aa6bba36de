"""A real scheduler and real workers, all on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from functools import partial
from threading import Event

import psutil
import pytest

from core.errors import InputError
from tests.support.brute_force import brute_force
from tests.support.data import ROOT
from tests.support.files import INPUTS
from tests.support.processes import toursmith
from tests.support.suites import ENDLESS, table_of
from workers.experiments.cluster import run_on_cluster
from workers.experiments.runner import Ended, fill

distributed = pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def until(condition):
    deadline = time.monotonic() + 300
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


class Cluster:
    def __init__(self, folder):
        self._folder, self._processes = folder, []
        card = folder / "scheduler.json"
        self.scheduler = self._spawn("scheduler", "--port", "0", "--scheduler-file", card)
        until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        self.address = json.loads(card.read_text())["address"]
        self.client = distributed.Client(self.address, set_as_default=False)

    def add_worker(self):
        return self._spawn("worker", self.address, "--nthreads", "1", "--no-nanny")

    def fill(self, table, stop=None):
        return fill(table, partial(run_on_cluster, address=self.address), stop)

    def executing(self):
        """How many tasks each worker is in the middle of, by its process id."""
        ask = self.client.run(lambda dask_worker: (os.getpid(), len(dask_worker.state.executing)))
        return dict(ask.values())

    def close(self):
        self.client.close()
        for process in self._processes:
            process.kill()
            process.wait()

    def _spawn(self, role, *arguments):
        process = subprocess.Popen(
            [sys.executable, "-m", f"distributed.cli.dask_{role}", *LOOPBACK, *arguments],
            cwd=self._folder,
            env=os.environ
            | {"PYTHONPATH": str(ROOT), "DASK_TEMPORARY_DIRECTORY": str(self._folder)},
            stderr=subprocess.DEVNULL,
        )
        self._processes.append(process)
        return process


@pytest.fixture
def cluster(tmp_path_factory):
    cluster = Cluster(tmp_path_factory.mktemp("cluster"))
    yield cluster
    cluster.close()


def test_killing_a_worker_midway_loses_and_doubles_no_row(cluster, tmp_path):
    victim, _ = cluster.add_worker(), cluster.add_worker()
    own_file = tmp_path / "own.atsp"
    own_file.write_bytes((ROOT / "tests/core/experiments/stored/five.atsp").read_bytes())
    text = """
        instances = [{ cities = 90, count = 12, shape = "uniform" }, "own.atsp", { cities = 7 }]
        methods = ["path-lexisearch", "adjacency-lexisearch"]
        time_limit = 0.3
        """
    table = table_of(tmp_path, text)
    own_file.unlink()  # the workers must need no disk of ours
    cluster.client.wait_for_workers(2)
    keys = []
    for news in cluster.fill(table):
        keys += [news.case.key] if isinstance(news, Ended) else []
        if len(keys) >= 4 and victim.poll() is None and cluster.executing()[victim.pid]:
            victim.kill()
            victim.wait()
    assert victim.poll() is not None
    assert sorted(keys) == sorted(case.key for case in table.suite.cases)
    assert len(table.journal.path.read_text().splitlines()) == 1 + len(keys)
    assert [row.ending for row in table.rows()] == ["limit", "refused"] * 12 + [
        "finished",
        "refused",
    ] * 2
    assert [row.value for row in table.rows()[24::2]] == [
        15,
        brute_force(table.suite.cases[-1].problem),
    ]


def test_a_working_day_travels_with_its_tables_and_returns_with_its_salesmen(cluster, tmp_path):
    cluster.add_worker()
    table = table_of(tmp_path, f"instances = '{INPUTS / 'benchmarks' / 'depots.vrp'}'")
    (news,) = (news for news in cluster.fill(table) if isinstance(news, Ended))
    result = news.outcome.result
    assert (result.status, result.value, result.skipped) == ("optimal", 29, (5,))
    assert sorted(route.row for route in result.routes) == [0, 2]


def test_waiting_for_a_worker_then_stopping_it_then_losing_the_scheduler(cluster, tmp_path):
    table, stop = table_of(tmp_path, ENDLESS.replace(", { cities = 7 }", "")), Event()
    reports = cluster.fill(table, stop)
    assert "no workers" in next(reports)
    worker = cluster.add_worker()
    assert next(reports).case.problem.size == 6
    until(lambda: cluster.executing()[worker.pid])
    stop.set()
    assert list(reports) == []
    until(lambda: not cluster.executing()[worker.pid])

    worker.kill()
    until(lambda: not cluster.client.nthreads())
    reports = cluster.fill(table)
    next(reports)
    cluster.client.close()
    cluster.scheduler.kill()
    with pytest.raises(InputError, match="is gone"):
        list(reports)
    assert len(table.rows()) == 1


def test_a_scheduler_that_falls_silent_is_reported_and_given_up(cluster, tmp_path, monkeypatch):
    reports = cluster.fill(table_of(tmp_path))
    assert "no workers" in next(reports)
    cluster.client.close()
    psutil.Process(cluster.scheduler.pid).suspend()
    monkeypatch.setattr("workers.experiments.cluster._NOTICE_SECONDS", 1.2)
    monkeypatch.setattr("workers.experiments.cluster._GIVE_UP_SECONDS", 1.5)
    assert "does not answer" in next(reports)
    with pytest.raises(InputError, match="has stopped answering"):
        next(reports)
    psutil.Process(cluster.scheduler.pid).resume()
    until(lambda: "dask-client" not in [thread.name for thread in threading.enumerate()])


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_ends_an_experiment_whose_scheduler_is_silent(cluster, tmp_path):
    (suite := tmp_path / "suite.toml").write_text(ENDLESS)
    cluster.client.close()
    with toursmith("experiment", suite, "--scheduler", cluster.address) as process:
        try:
            assert any("no workers" in line for line in process.stderr)
            psutil.Process(cluster.scheduler.pid).suspend()
            time.sleep(1.2)  # until its next question is under way
            process.send_signal(signal.SIGINT)
            _, said = process.communicate(timeout=60)
        finally:
            process.kill()
    assert process.returncode == 1
    assert "resumes the experiment" in said
    assert "Traceback" not in said


def test_an_address_where_nothing_answers_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("workers.experiments.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(InputError, match=f"No Dask scheduler answers at {address}"):
            list(run_on_cluster(table_of(tmp_path).suite.cases, Event(), address))


@pytest.mark.parametrize("address", ["", "127.0.0.1", "foo://127.0.0.1:1", "127.0.0.1:99999"])
def test_a_malformed_address_is_refused(tmp_path, address):
    with pytest.raises(InputError, match="not an address"):
        list(run_on_cluster(table_of(tmp_path).suite.cases, Event(), address))


def test_tls_without_certificates_is_refused(tmp_path):
    with pytest.raises(InputError, match="certificates"):
        list(run_on_cluster(table_of(tmp_path).suite.cases, Event(), "tls://127.0.0.1:0"))


def test_without_dask_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="'cluster' extra"):
        list(run_on_cluster(table_of(tmp_path).suite.cases, Event(), ""))
