"""The results that ship with the package are this solver's, and the docs quote them."""

import pytest

from scripts.store_reproduction import DOCUMENT, shipped_studies, with_current_tables
from ssmfas import Solver, read
from ssmfas.experiments.calibration import CANDIDATES
from ssmfas.experiments.findings.fit import choice
from ssmfas.experiments.findings.panel import Panel
from ssmfas.experiments.results import Results
from ssmfas.experiments.stored import stored
from ssmfas.experiments.studies import CALIBRATED, study
from ssmfas.solver import SOLVER_VERSION


def test_every_study_is_stored_whole():
    assert stored().solver_version == SOLVER_VERSION
    for each in shipped_studies():
        assert not Results(each, stored().outcomes).missing, each.title


@pytest.mark.parametrize(
    ("name", "reading", "number"),
    [
        ("small", "paper", 7),
        ("ablation", "paper", 30),
        ("controls", "paper", 55),
        ("calibration", "calibrated", 14),
        ("ablation", "calibrated", 130),
        ("controls", "calibrated", 254),
        ("strategies", "calibrated", 100),
        ("orthogonal", "calibrated", 497),
        ("max-min", "calibrated", 67),
    ],
)
def test_a_stored_run_is_what_the_solver_gives(name, reading, number, tsplib):
    trial = study(name, reading=reading).trials[number]
    solver = Solver(read(tsplib / f"{trial.site.name}.tsp"), trial.method, seed=trial.seed)
    for _ in range(trial.method.iterations):
        step = solver.step()
    outcome = stored().outcomes[trial.key]
    assert step.best_length == outcome.length
    assert step.built_lengths.mean() == pytest.approx(outcome.built)


def test_the_calibrated_preset_is_the_one_that_the_rule_chooses():
    panel = Panel(Results(study("calibration"), stored().outcomes))
    assert CANDIDATES[choice(panel)] == CALIBRATED


def test_the_document_has_the_stored_figures():
    text = DOCUMENT.read_text(encoding="utf-8")
    assert with_current_tables(text) == text
    assert "| The slime shortens tours " in text
