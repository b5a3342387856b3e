"""A run with and without a change, against Explore's own way of replaying it."""

import csv
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ssmfas.experiments.attempt import Attempt
from ssmfas.experiments.estimate import cost
from ssmfas.experiments.export import as_csv
from ssmfas.experiments.job import Job
from ssmfas.experiments.results import Results
from ssmfas.maps import read
from ssmfas.plots.report import report
from ssmfas.runs import Run, SetParams
from ssmfas.runs.run import first_solver, make_changes, with_params
from ssmfas.solver import Params
from ssmfas.ui.experiments.arms import history_of, run_of
from ssmfas.ui.experiments.form import Form

MAP = read("random-20")
SHORT = Params.preset("classroom").updated({"iterations": 12, "ants": 6})
PLAIN = Run(MAP, SHORT)
VALUES = st.sampled_from([{"nu": 0.2}, {"nu": 0.9}, {"rho": 0.5}, {"iterations": 16}, {"beta": 4}])


@pytest.fixture(autouse=True)
def _no_visitor(monkeypatch):
    monkeypatch.setattr("ssmfas.ui.experiments.form.explore_session", lambda: PLAIN)


def taken(run, other=None, stretch=None):
    form = Form(MAP)
    form.take_over(run, other, stretch)
    return form


def played(run):
    solver, steps = first_solver(run, 1), []
    while solver.t < solver.params.iterations:
        steps.append(solver.step())
        make_changes(solver, [change for t, change in run.changes if t == solver.t])
    return steps


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(0, 14), VALUES), max_size=4))
def test_a_trial_is_the_run_that_explore_plays(log):
    changes = [(t, SetParams(values)) for t, values in sorted(log, key=lambda entry: entry[0])]
    run = Run(MAP, SHORT, 3, changes)
    steps, history = played(run), history_of(run)
    outcome = Attempt(MAP, history.simplest(), 3).advance(math.inf)
    assert history.iterations == len(steps)
    assert (outcome.length, outcome.built) == (
        steps[-1].best_length,
        steps[-1].built_lengths.mean(),
    )
    assert history_of(run_of(MAP, history, 3)) == history


def test_the_average_ant_is_measured_after_the_change(pool, store):
    changed = with_params(PLAIN, 5, {"beta": 6})
    form = taken(PLAIN, changed, stretch=4)
    form.seeds = 2
    experiment = form.own_experiment()
    assert (form.measure, experiment.window) == ("built", (6, 9))
    job = Job(experiment.trials, store)
    pool.start(job)
    assert job.wait(300) and job.state == "done"
    results = Results(experiment, job.outcomes())
    rows = list(csv.DictReader(as_csv(results).splitlines()))
    for row, (run, seed) in zip(
        rows, [(r, s) for r in (PLAIN, changed) for s in (1, 2)], strict=True
    ):
        steps = played(Run(MAP, SHORT, seed, run.changes))[5:9]
        assert float(row["built_length"]) == pytest.approx(
            np.mean([s.built_lengths for s in steps])
        )
        assert (row["beta"], row["built_from"], row["built_to"]) == ("1.0", "6", "9")
    assert [row["changes"] for row in rows[1:3]] == ["", "at t = 5: beta = 6.0"]
    assert "at t = 5: beta = 6.0" in report(results)


def test_the_time_of_a_change_and_the_window_are_part_of_a_key():
    asked = [(5, 4), (5, 3), (6, 3)]
    trials = [
        taken(PLAIN, with_params(PLAIN, t, {"ants": 60}), stretch).own_experiment().trials[:2]
        for t, stretch in asked
    ]
    assert len({trial.key for pair in trials for trial in pair}) == 6
    assert cost(trials[0][0]) < cost(trials[2][1]) < cost(trials[0][1])


def changed(*entries, run=PLAIN):
    for t, values in entries:
        run = with_params(run, t, values)
    return run


EARLIER = changed((2, {"rho": 0.5}))


@pytest.mark.parametrize(
    ("run", "other", "names", "window"),
    [
        (PLAIN, changed((5, {"nu": 0.3})), ["ν left at 0.9", "ν set to 0.3 at t = 5"], (6, 12)),
        (PLAIN, changed((0, {"nu": 0.3})), ["ν left at 0.9", "ν set to 0.3"], None),
        (PLAIN, changed((12, {"nu": 0.3})), ["ν left at 0.9", "ν set to 0.3 at t = 12"], None),
        (
            EARLIER,
            changed((7, {"rho": 0.1}), run=EARLIER),
            ["ρ left at 0.5", "ρ set to 0.1 at t = 7"],
            (8, 12),
        ),
        (
            PLAIN,
            changed((5, {"nu": 0.5}), (6, {"nu": 0.3})),
            ["Left unchanged", "Changed from t = 5"],
            (6, 12),
        ),
        (
            PLAIN,
            changed((5, {"nu": 0.9 + 1e-9})),
            ["Left unchanged", "Changed from t = 5"],
            (6, 12),
        ),
        (changed((5, {"nu": 0.1})), changed((5, {"nu": 0.3})), ["Run A", "Run B"], (6, 12)),
        (
            Run(MAP),
            Run(MAP, Params.preset("max-min")),
            ["SSMFAS (paper)", "MAX-MIN Ant System"],
            None,
        ),
        (EARLIER, EARLIER, ["Your run"], None),
    ],
)
def test_the_arms_have_plain_and_true_names(run, other, names, window):
    form = taken(run, other)
    experiment = form.own_experiment()
    assert ([cell.label for cell in experiment.cells], experiment.window) == (names, window)
    form.question = "one"
    assert form.own_experiment().kind == "sweep"
