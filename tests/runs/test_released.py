"""What users saved with release f2a3561 opens, and gives the same tours. Never regenerate it."""

import json
import shlex
import shutil
from importlib import import_module
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from click.testing import CliRunner

from ssmfas import Params, Solver, read
from ssmfas.cli import main
from ssmfas.experiments.store import Store
from ssmfas.experiments.trial import Site, Trial
from ssmfas.runs import decode_link, load_scene
from ssmfas.teaching.lab import compare
from ssmfas.teaching.lessons import parse_lesson
from ssmfas.ui.lab.links import open_link

SAMPLES = Path(__file__).parent / "released" / "samples"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))
LESSON_LENGTHS = [46177.636098185474, 47811.43576264646]  # as the release gave them


def text_of(name):
    return (SAMPLES / name).read_text(encoding="utf-8")


def scene_in_file(expected):
    return load_scene(SAMPLES / expected["file"])


def scene_in_link(expected):
    query = dict(parse_qsl(text_of("links.txt").splitlines()[expected["link_line"] - 1]))
    return decode_link(query["run"], query["t"])


@pytest.mark.parametrize("opened", [scene_in_file, scene_in_link])
@pytest.mark.parametrize("name", EXPECTED["runs"])
def test_a_saved_run_gives_the_same_tours(name, opened):
    expected = EXPECTED["runs"][name]
    scene = opened(expected)
    assert scene.iteration == expected["iteration"]
    results = [expected, expected["fork"]] if "fork" in expected else [expected]
    for run, result in zip(scene.runs, results, strict=True):
        solver = run.solver_at(scene.iteration)
        assert solver.best_tour.tolist() == result["best_tour"]
        assert solver.best_length == pytest.approx(result["best_length"], rel=1e-12)


@pytest.fixture
def store(tmp_path):
    return Path(shutil.copy(SAMPLES / EXPECTED["store"]["file"], tmp_path))


def test_the_store_spares_the_experiment_every_run(store, monkeypatch):
    monkeypatch.chdir(store.parent)
    result = CliRunner().invoke(main, shlex.split(EXPECTED["store"]["read"])[1:])
    assert result.exit_code == 0, result.output
    assert "10 runs, all done before." in result.stderr


@pytest.mark.parametrize("nu", [0, 0.9])
def test_the_stored_runs_are_those_that_the_solver_makes(store, nu):
    problem, params = read("australia"), Params(nu=nu, iterations=20, local_search="none")
    for seed in range(1, 6):
        [stored] = Store(store).get([Trial(Site.of(problem), params, seed).key]).values()
        solver = Solver(problem, params, seed)
        steps = [solver.step() for _ in range(20)]
        made = [steps[t - 1].best_length for t, _ in stored.records]
        assert made == pytest.approx([length for _, length in stored.records], rel=1e-12)
        assert steps[-1].built_lengths.mean() == pytest.approx(stored.built, rel=1e-12)


def test_the_lab_link_settles_on_the_shortest_path():
    culture = open_link(text_of(EXPECTED["slime_lab"]["file"]).strip()).settled()
    assert (culture.t, culture.living.sum(), len(culture.living)) == (31, 2, 7)
    assert culture.cost == compare(culture).reference.cost == 16


def test_the_lesson_opens_and_its_prediction_holds():
    lesson = parse_lesson(text_of(EXPECTED["lesson"]["file"]), "few-ants")
    [step] = lesson.steps
    many, few = step.setup.scene.runs
    assert (lesson.title, many.problem.size) == ("How many ants?", 70)
    assert (many.params.ants, few.params.ants) == (50, 2)
    lengths = [run.solver_at(50).best_length for run in (many, few)]
    assert lengths == pytest.approx(LESSON_LENGTHS, rel=1e-12)


SOLVER_NAMES = {
    "declaration": "Parameter",
    "fit": "check_fit",
    "fractional": "fractional_weights",
    "insight": "Choice explain_choice live_tubes",
    "local_search": "improvement_moves",
    "params": "PARAMETERS Params",
    "pheromone": "Deposit",
    "presets": "PRESETS Preset preset_key",
    "schedules": "contraction slime_weight",
    "solver": "Iteration Solver",
    "tours": "diversity",
    "whole_run": "Result solve warm_up",
}


@pytest.mark.parametrize("module", SOLVER_NAMES)
def test_the_solvers_public_names_are_where_they_were(module):
    package, home = import_module("ssmfas.solver"), import_module(f"ssmfas.solver.{module}")
    for name in SOLVER_NAMES[module].split():
        assert getattr(package, name) is getattr(home, name)
