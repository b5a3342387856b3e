"""Dask, on loopback."""

import socket
import subprocess

import pytest
from distributed import LocalCluster

from ssmfas.errors import InputError
from ssmfas.experiments import cluster, design
from ssmfas.experiments.attempt import run_whole
from ssmfas.experiments.job import Job
from ssmfas.maps import read
from ssmfas.solver import SOLVER_VERSION, Params

MAP = read("random-30")


def test_two_workers_one_of_them_killed_give_the_table_of_one_process(store, launch, until):
    params = Params(iterations=200, local_search="none")
    trials = design.sweep(MAP, params, {"nu": [0, 0.9]}, seeds=12).trials
    quiet = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with LocalCluster(n_workers=0, host="127.0.0.1", **quiet) as local:
        words = ["-m", "distributed.cli.dask_worker", local.scheduler_address, "--nthreads", 1]
        words += ["--host", "127.0.0.1", "--no-nanny", "--no-dashboard"]
        words += ["--dashboard-address", "127.0.0.1:0"]
        workers = [launch(*words, "--name", f"w{k}", stderr=subprocess.DEVNULL) for k in range(2)]
        until(lambda: len(local.scheduler.workers) == 2)
        engine, job = cluster.Cluster(local.scheduler_address), Job(trials, store)
        assert engine.size == 2
        engine.start(job)
        until(lambda: job.progress().done >= 6)
        states = list(local.scheduler.workers.values())
        busiest = max(states, key=lambda state: (bool(state.processing), len(state.has_what)))
        assert busiest.processing
        workers[int(busiest.name[1])].kill()
        assert job.wait(120)
        assert len(local.scheduler.workers) == 1
        engine.close()
    assert job.state == "done", job.error
    kept = store.get(trial.key for trial in trials)
    for trial in trials:
        alone = run_whole(MAP, trial.method, trial.seed, SOLVER_VERSION)
        assert (kept[trial.key].records, kept[trial.key].built) == (alone.records, alone.built)


def test_a_worker_with_another_solver_is_refused():
    with pytest.raises(InputError, match="solver version"):
        run_whole(MAP, Params(), 1, SOLVER_VERSION + 1)


def test_an_absent_scheduler_is_named(cli, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        result = cli("compare", "random-30", "paper", "--scheduler", address)
    assert result.exit_code == 2
    assert f"No Dask scheduler answers at {address}" in result.stderr
