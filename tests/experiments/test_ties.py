"""Charts and tables when runs tie, up to the rounding of a sum."""

import re

import pytest

from ssmfas.experiments import design
from ssmfas.experiments.findings import findings
from ssmfas.experiments.results import MEASURES, Measure, Results
from ssmfas.experiments.studies import study
from ssmfas.experiments.trial import Outcome
from ssmfas.maps import Problem, read
from ssmfas.plots.finding_figure import finding_figure
from ssmfas.plots.theme import LIGHT
from ssmfas.solver import Params

EUROPE = read("europe")
UNSOLVED = Problem.from_coordinates(read("random-40").coordinates * 1.1e-7)
DESIGNS = {
    "y": lambda problem: design.sweep(problem, Params(), {"nu": [0, 0.5, 1]}, 7),
    "x": lambda problem: design.comparison(problem, {"A": Params(), "B": Params(nu=0)}, 7),
    "z": lambda problem: design.sweep(problem, Params(), {"nu": [0, 1], "mu": [0.5, 1]}, 7),
}


def shown(experiment, length, measure="length"):
    outcomes = {
        trial.key: Outcome(((1, length(trial, k)),), length(trial, k), 0.5)
        for k, trial in enumerate(experiment.trials)
    }
    results = Results(experiment, outcomes)
    finding = findings(results, Measure(measure))[0]
    return finding, finding_figure(finding, results, LIGHT)


def noisy(trial, k):
    return (trial.site.optimum or 7.1e-4) * (1 - 2e-16 * (k % 5))


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("problem", [EUROPE, UNSOLVED])
@pytest.mark.parametrize("axis", DESIGNS)
def test_a_tie_is_one_value_in_every_chart_and_table(axis, problem, measure):
    finding, figure = shown(DESIGNS[axis](problem), noisy, measure)
    for _, _, least, most, mean, sd, excess, *_ in finding.table.rows:
        assert (least, most, sd) == (mean, mean, "0") and excess in ("0.00", "–")
    assert not re.search(r"[-−]0\.0+\b", finding.as_markdown())
    if axis == "z":
        tiles = figure.data[0]
        assert not tiles.showscale and len({colour for _, colour in tiles.colorscale}) == 1
        return
    (tie,) = {value for trace in figure.data for value in trace[axis]}
    scale = figure.layout[f"{axis}axis"]
    assert scale.tickvals == (tie,) and 0 < scale.range[0] < tie < scale.range[1]
    assert tie == (1 if measure == "reach" else problem.optimum or pytest.approx(7.1e-4))


@pytest.mark.parametrize("axis", "xy")
def test_one_run_off_a_tie_shows_and_no_interval_passes_the_optimum(axis):
    _, figure = shown(DESIGNS[axis](EUROPE), lambda trial, k: noisy(trial, k) + 0.01 * (k == 0))
    drawn = [value for trace in figure.data for value in trace[axis]]
    if axis == "x":
        means = figure.data[1]
        drawn += [x - bar for x, bar in zip(means.x, means.error_x.arrayminus, strict=True)]
    assert min(drawn) == EUROPE.optimum < max(drawn)
    assert figure.layout[f"{axis}axis"].range is None


def test_a_study_in_which_every_run_is_optimal_has_no_scale_below_zero():
    _, figure = shown(study("convergence", quick=True), lambda trial, _: trial.site.optimum)
    assert {axis.tickvals for axis in figure.select_yaxes()} == {(0,)}
