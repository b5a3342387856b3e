import json
import re
import threading
from pathlib import Path

import pytest
from click.testing import CliRunner

from ssmfas import Bound, InputError, lower_bound, read
from ssmfas.bounds import worker
from ssmfas.bounds.search import rising_bounds
from ssmfas.cli import main

BLIND = ["--set=iterations=1", "--set=local_search=none", "--set=beta=0"]


def run(*arguments):
    return CliRunner().invoke(main, arguments)


@pytest.fixture
def in_this_process(monkeypatch):
    """Saves starting a process. The search stops at its first bound if the limit is 1 s."""

    def follow(problem, seconds, stop):
        return rising_bounds(problem, prove=seconds != 1)

    monkeypatch.setattr(worker, "follow_search", follow)


def test_length_measures_the_tour_that_bound_proves():
    printed = run("bound", "random-30", "--json", "--seconds", "inf").stdout
    record = json.loads(printed)
    assert (record["proved"], record["cities"]) == (True, 30)
    measured = CliRunner().invoke(main, ["length", "random-30", "-"], input=printed).stdout
    assert float(measured) == pytest.approx(record["lower_bound"])


def test_a_bound_is_not_called_the_optimum(in_this_process, tsplib):
    printed = run("bound", str(tsplib / "st70.tsp"), "--seconds", "1").stdout
    assert printed == "Lower bound: 671 (the optimum is not proved)\nPublished optimum: 675\n"


@pytest.mark.parametrize(("seconds", "proved"), [("1", False), ("9", True)])
def test_solve_says_how_good_its_tour_is(in_this_process, seconds, proved):
    options = ["solve", "random-50", *BLIND, "--bound-seconds", seconds]
    record = json.loads(run(*options, "--json").stdout)
    assert (record["proved"], record["optimum"]) == (proved, None)
    gap = 100 * (record["length"] / record["lower_bound"] - 1)
    assert record["gap_percent"] == pytest.approx(gap)
    words = re.search(r"\((at most )?([\d.]+)% above the optimum\)", run(*options).stdout)
    assert (words[1] is None, float(words[2])) == (proved, pytest.approx(gap, abs=0.01))


def test_solve_uses_a_known_optimum_and_is_unchanged_without_the_option():
    plain = json.loads(run("solve", "australia", *BLIND, "--json").stdout)
    record = json.loads(run("solve", "australia", *BLIND, "--json", "--bound").stdout)
    assert record.keys() - plain.keys() == {"lower_bound", "proved", "gap_percent"}
    assert (record["lower_bound"], record["tour"]) == (plain["optimum"], plain["tour"])


@pytest.mark.parametrize("ending", [KeyboardInterrupt, worker.WorkerLostError])
def test_a_search_that_ends_early_loses_neither_tour_nor_bound(monkeypatch, ending):
    def follow(problem, seconds, stop):
        yield Bound(12.0)
        raise ending

    monkeypatch.setattr(worker, "follow_search", follow)
    done = run("solve", "random-30", *BLIND, "--bound", "--json")
    record = json.loads(done.stdout)
    assert (done.exit_code, record["lower_bound"], len(record["tour"])) == (0, 12, 30)
    assert ("Warning:" in done.stderr) == (ending is worker.WorkerLostError)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("bound europe --seconds 0", "seconds must be a positive number"),
        ("bound europe --seconds nan", "seconds must be a positive number"),
        ("bound empty", "at least 3 cities"),
        ("solve europe --bound-seconds -1", "--bound-seconds must be a positive number"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(arguments, cause):
    done = run(*arguments.split())
    assert (done.exit_code, done.stdout, cause in done.stderr) == (2, "", True)


def test_python_is_told_what_a_map_is():
    with pytest.raises(InputError, match="needs a map"):
        lower_bound("europe")


def test_a_cancelled_search_returns():
    cancel = threading.Event()
    cancel.set()
    assert lower_bound(read("random-900"), float("inf"), cancel) == Bound(0.0)


def test_the_documented_example_runs():
    text = (Path(__file__).parents[2] / "docs" / "optimum.md").read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], names)
    assert 0 < names["bound"].length <= names["result"].length * (1 + 1e-12)
    assert names["problem"].optimum is None
