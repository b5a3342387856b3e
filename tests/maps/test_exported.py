"""The files in inputs/exported/ have the outcomes in its expected.csv."""

import csv
from pathlib import Path

import pytest
from click.testing import CliRunner

from ssmfas.cli import main
from ssmfas.maps import Problem, read

FOLDER = Path(__file__).parent / "inputs" / "exported"
CASES = list(csv.DictReader((FOLDER / "expected.csv").read_text(encoding="utf-8").splitlines()))
SAYS = {
    "links-only.csv": "links between cities, with no distances or positions",
    "small.vrp": "vehicle routing",
    "geom.tsp": 'metric in EDGE_WEIGHT_TYPE "GEOM" is not supported',
    "names-only.txt": "names without coordinates",
    "bare-degrees.csv": "may be degrees of latitude and longitude. Pick the columns with --x and "
    "--y, or --lat and --lon",
    "zero-means-no-road.txt": 'A 0 may stand for "no road"',
    "unit-square.tsp": "leaves few different distances",
    "road-matrix.csv": "Oslo to Tromso (1506.9 and 1478.3) by 1.93%",
}
OPTIONS = {"solomon-style.txt": ["--x", "2", "--y", "3"]}


def cases(*outcomes):
    chosen = [case for case in CASES if case["outcome"] in outcomes]
    return pytest.mark.parametrize("case", chosen, ids=lambda case: case["file"])


def length(case, *options):
    return CliRunner().invoke(main, ["length", str(FOLDER / case["file"]), *options])


@cases("read", "warn", "read-or-ask")
def test_length_in_file_order(case):
    result = length(case, *OPTIONS.get(case["file"], []))
    assert float(result.stdout) == pytest.approx(float(case["file_order_length"]), rel=1e-8)
    assert ("Warning:" in result.stderr) == (case["outcome"] == "warn")


@cases("warn")
def test_the_warning_is_printed_and_saved(case):
    problem = read(FOLDER / case["file"])
    (warning,) = problem.warnings
    assert SAYS[case["file"]] in warning
    assert f"\nWarning: {warning}\n" in length(case).stderr
    assert Problem.from_dict(problem.to_dict()).warnings == (warning,)


@cases("refuse")
def test_refusal_names_the_cause(case):
    result = length(case)
    assert (result.exit_code, result.stdout) == (2, "")
    assert SAYS[case["file"]] in result.stderr


@pytest.mark.parametrize("name", OPTIONS)
def test_a_question_names_the_option_that_settles_it(name):
    result = length({"file": name})
    assert result.exit_code == 2
    assert "--x and --y" in result.stderr
