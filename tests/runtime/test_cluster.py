"""Builds on a real Dask cluster of two worker processes on loopback."""

import os
import signal
import socket
import subprocess
import time

import pytest

from gridworth.errors import InputError
from gridworth.runtime import cluster as cluster_module
from gridworth.runtime.cluster import DaskCluster
from gridworth.runtime.executors import Job
from gridworth.runtime.runner import _attempt
from gridworth.studies.plants.dispatch import DISPATCH
from support.small_study import assert_same_warehouse, small_study, solved
from support.workspaces import command, environment

distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")
ON_LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": None,
    "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
}


def test_a_cluster_that_loses_a_worker_gives_the_results_of_threads(tmp_path, quick_build):
    sweep = range(1, 41)
    on_threads = quick_build(small_study(tmp_path / "threads", sweep))
    on_dask = small_study(tmp_path / "dask", sweep)

    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **ON_LOOPBACK) as cluster:
        with distributed.Client(cluster, set_as_default=False) as client:
            workers = list(client.run(os.getpid).values())
        arguments = ["--scheduler", cluster.scheduler_address]
        with subprocess.Popen(
            command("build", on_dask, *arguments), env=environment(), stderr=subprocess.PIPE, text=True
        ) as process:
            while solved(on_dask) < 5 and process.poll() is None:
                time.sleep(0.01)
            os.kill(workers[0], signal.SIGKILL)
            solved_at_kill = solved(on_dask)
            log = process.stderr.read()
        assert process.returncode == 0, log
        assert cluster.scheduler.n_tasks >= len(sweep)
    assert solved_at_kill < len(sweep)
    assert_same_warehouse(on_threads, on_dask)


def test_a_cluster_without_workers_is_an_error_not_a_wait(monkeypatch):
    monkeypatch.setattr(cluster_module, "WORKERLESS_TIMEOUT_S", 1)
    with distributed.LocalCluster(n_workers=0, **ON_LOOPBACK) as cluster:
        executor = DaskCluster(cluster.scheduler_address)
        with pytest.raises(InputError, match="no workers"):
            list(executor.run(max, [Job(1, 0, {})], {}))
        executor.close()


def test_an_address_where_nothing_listens_is_an_error(monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_TIMEOUT_S", 0.5)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            DaskCluster(f"tcp://127.0.0.1:{reserved.getsockname()[1]}")


def test_a_worker_with_other_code_solves_nothing():
    with pytest.raises(InputError, match="another version of Gridworth"):
        _attempt(DISPATCH, b"the hash of other code", None, {})
