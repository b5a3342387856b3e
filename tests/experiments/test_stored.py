"""The results that ship with the package are this solver's, and the docs quote them."""

import pytest

from scripts.store_reproduction import DOCUMENT, SEEDS, with_current_tables
from ssmfas import Solver, read
from ssmfas.experiments import published
from ssmfas.experiments.stored import stored
from ssmfas.experiments.studies import study
from ssmfas.solver import SOLVER_VERSION


def test_every_study_is_stored_whole():
    assert stored().solver_version == SOLVER_VERSION
    for name, seeds in SEEDS.items():
        assert all(trial.key in stored().outcomes for trial in study(name, seeds=seeds).trials)


@pytest.mark.parametrize(("name", "number"), [("small", 7), ("ablation", 30), ("controls", 55)])
def test_a_stored_run_is_what_the_solver_gives(name, number, tsplib):
    trial = study(name).trials[number]
    solver = Solver(read(tsplib / f"{trial.site.name}.tsp"), trial.method, seed=trial.seed)
    for _ in range(trial.method.iterations):
        step = solver.step()
    outcome = stored().outcomes[trial.key]
    assert step.best_length == outcome.length
    assert step.built_lengths.mean() == pytest.approx(outcome.built)


def test_the_document_has_the_stored_figures():
    text = DOCUMENT.read_text(encoding="utf-8")
    assert with_current_tables(text) == text
    assert all(f"| {name} " in text for name in (*published.SMALL, *published.LARGE))
