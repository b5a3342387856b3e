"""Plug-ins on workers, and in the store."""

import csv
import sys

import pytest
from click.testing import CliRunner
from distributed import LocalCluster

from ssmfas import Params, Solver, read
from ssmfas.cli import main
from ssmfas.experiments import design
from ssmfas.experiments.cluster import Cluster
from ssmfas.experiments.job import Job
from ssmfas.experiments.pool import Pool
from ssmfas.experiments.store import Store
from ssmfas.experiments.trial import Site, Trial
from ssmfas.plugins import PluginError, load
from ssmfas.solver.registry import unregister

MAP = read("random-12")
SHORT = Params(ants=2, iterations=3, local_search="none")
CELL = """
import numpy as np
from ssmfas.plugins import Slider, rule
POWERS = np.array([2.0])
class Shape:
    def bend(self, x):
        return x ** POWERS[0]
@rule(floor=Slider(0.0, 0.0, 1.0))
def mine(ant, floor):
    return [Shape().bend(p) + floor for p in ant.classic]
"""


def run_cell(text, name="<cell 1>"):
    """As a notebook does: there is no file to import."""
    names = {"__name__": "__main__"}
    exec(compile(text, name, "exec"), names)
    return names


def trial():
    made = Trial(Site.of(MAP), SHORT.updated({"rule": "mine"}), 1)
    assert made.key
    return made


def built_here(params, seed=1):
    solver = Solver(MAP, params, seed)
    return [solver.step() for _ in range(params.iterations)][-1].built_lengths.mean()


@pytest.fixture(scope="module")
def pool():
    return Pool(1, niceness=0)


def finished(trials, engine, tmp_path):
    job = Job(trials, Store(tmp_path / "store"))
    engine.start(job)
    assert job.wait(300)
    return job


def test_the_key_follows_the_code_and_all_that_it_uses():
    built_in = Trial(Site.of(MAP), SHORT, 1).key
    names = run_cell(CELL)
    keys = [trial().key]
    assert Trial(Site.of(MAP), SHORT, 1).key == built_in
    names["POWERS"][0] = 4  # in a later cell
    keys.append(trial().key)
    for old, new in [("+ floor", "* floor"), ("x **", "x *"), ("2.0", "3.0"), ("r(0.0", "r(0.5")]:
        run_cell(CELL.replace(old, new))
        keys.append(trial().key)
    assert len(set(keys)) == len(keys)
    run_cell(f"# A comment\n{CELL}", "<cell 9>")
    assert trial().key == keys[0]


def two_versions(tmp_path):
    """Trials of one name, from a cell and from files that are gone, with their right results."""
    run_cell(CELL)
    pairs = [(trial(), built_here(trial().method))]
    unregister("mine")
    (helper := tmp_path / "own_helper.py").write_text("def flat(x):\n    return x**0.1\n")
    (file := tmp_path / "mine.py").write_text(
        "import own_helper\nfrom ssmfas.plugins import rule\n"
        "@rule\ndef mine(ant):\n    return own_helper.flat(ant.classic)\n"
    )
    load(file)
    pairs.append((trial(), built_here(trial().method)))
    helper.unlink(), file.unlink(), sys.modules.pop("own_helper"), unregister("mine")
    assert pairs[0][1] != pairs[1][1]
    return [each for each, _ in pairs], {each.key: built for each, built in pairs}


def test_a_worker_process_runs_the_code_that_was_keyed(pool, tmp_path):
    trials, expected = two_versions(tmp_path)
    job = finished(trials, pool, tmp_path)
    assert {key: outcome.built for key, outcome in job.outcomes().items()} == expected, job.error


def test_dask_runs_it_too(tmp_path):
    trials, expected = two_versions(tmp_path)
    quiet = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    shape = {"n_workers": 1, "threads_per_worker": 2, "processes": False, "protocol": "tcp"}
    with LocalCluster(host="127.0.0.1", **shape, **quiet) as local:
        engine = Cluster(local.scheduler_address)
        job = finished(trials, engine, tmp_path)
        engine.close()
    assert {key: outcome.built for key, outcome in job.outcomes().items()} == expected, job.error


def test_a_failure_on_a_worker_gives_the_line(pool, tmp_path):
    run_cell(CELL.replace("POWERS[0]", "POWERS[1]"))
    assert "<cell 1>, line 7: IndexError" in finished([trial()], pool, tmp_path).error


def test_what_cannot_be_sent_is_named():
    run_cell(CELL.replace("np.array([2.0])", "__import__('threading').Lock()"))
    with pytest.raises(PluginError, match=r"cannot be sent to a worker.*lock"):
        trial()


def test_the_command_sweeps_a_plugins_slider(pool, tmp_path, monkeypatch):
    monkeypatch.setattr("ssmfas.cli.experimenting.Pool", lambda *_: pool)
    (file := tmp_path / "mine.py").write_text(CELL)
    words = ["experiment", "sweep", "random-12", "--vary", "mine.floor=0,1", "--seeds", 2]
    words += [f"--set={name}={value}" for name, value in SHORT.differences(Params()).items()]
    words += ["--plugin", file, "--csv", tmp_path / "runs.csv"]
    result = CliRunner().invoke(main, list(map(str, words)))
    assert result.exit_code == 0, result.output
    rows = list(csv.DictReader((tmp_path / "runs.csv").read_text("utf-8-sig").splitlines()))
    assert len({row["built_length"] for row in rows}) == 4
    for row in rows:
        params = SHORT.updated({name: row[name] for name in ("rule", "mine.floor")})
        assert float(row["built_length"]) == built_here(params, int(row["seed"]))
    assert design.long_name("mine.floor") == "Mine floor"
