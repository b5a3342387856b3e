"""The awkward files in inputs/ give the lengths, or the refusals, in its expected.csv."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from ssmfas.cli import main
from ssmfas.maps import read
from ssmfas.solver import Params, solve

INPUTS = Path(__file__).parent / "inputs"
CASES = list(csv.DictReader((INPUTS / "expected.csv").read_text(encoding="utf-8").splitlines()))


def cases(*, refused):
    chosen = [case for case in CASES if bool(case["refused_because"]) == refused]
    return pytest.mark.parametrize("case", chosen, ids=lambda case: case["file"])


def close_to(figure):
    return pytest.approx(float(figure), rel=1e-8, abs=0)


@cases(refused=False)
def test_length_in_file_order(case):
    result = CliRunner().invoke(main, ["length", str(INPUTS / case["file"])])
    assert float(result.stdout) == close_to(case["file_order_length"])
    assert f": {case['cities']} cities, " in result.stderr


@cases(refused=False)
def test_solved_to_the_optimum(case):
    problem = read(INPUTS / case["file"])
    result = solve(problem, Params(), seed=1)
    assert problem.tour_length(result.tour) == close_to(case["optimum"])
    assert result.length == close_to(case["optimum"])
    if problem.size <= 15:
        assert problem.optimum == close_to(case["optimum"])


@cases(refused=False)
def test_solved_without_local_search(case):
    problem = read(INPUTS / case["file"])
    result = solve(problem, replace(Params(), local_search="none", iterations=20), seed=1)
    assert sorted(result.tour) == list(range(int(case["cities"])))
    assert result.length == close_to(problem.tour_length(result.tour))


@cases(refused=True)
@pytest.mark.parametrize("command", ["length", "solve"])
def test_refusal_names_the_cause(case, command):
    result = CliRunner().invoke(main, [command, str(INPUTS / case["file"])])
    assert (result.exit_code, result.stdout) == (2, "")
    for phrase in case["refused_because"].split(": "):
        assert phrase.lower() in result.stderr.lower()


def test_length_measures_the_tour_that_solve_prints():
    path = str(INPUTS / "plain.csv")
    printed = CliRunner().invoke(main, ["solve", path, "--json"]).stdout
    measured = CliRunner().invoke(main, ["length", path, "-"], input=printed).stdout
    assert float(measured) == close_to(json.loads(printed)["length"])


def test_the_option_that_a_refusal_names_settles_it():
    table = "0 0 7\n3 0 1\n3 4 9\n0 4 2\n"
    refused = CliRunner().invoke(main, ["length", "-"], input=table)
    assert refused.exit_code == 2
    assert "--x and --y" in refused.stderr
    picked = CliRunner().invoke(main, ["length", "-", "--x", "1", "--y", "2"], input=table)
    assert picked.stdout == "14\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["no-such-file.csv"], "no file, built-in map or TSPLIB map called 'no-such-file.csv'"),
        (["berlin53"], "Did you mean berlin52?"),
        (["berlin52.tsp"], "Did you mean berlin52?"),
        ([str(INPUTS)], "is a folder"),
        (["europe", "no-such.tour"], "Cannot read 'no-such.tour'"),
        (["europe", "--x", "1", "--y", "2"], "--x is for tables"),
        ([str(INPUTS / "plain.csv"), "--x", "1"], "--x and --y"),
        ([str(INPUTS / "plain.csv"), "--encoding", "klingon"], "no text encoding"),
        (["empty"], "at least 3 cities"),
        (["x" * 5000], "There is no file"),
    ],
)
def test_bad_arguments(arguments, cause):
    result = CliRunner().invoke(main, ["length", *arguments])
    assert result.exit_code == 2
    assert cause in result.stderr
