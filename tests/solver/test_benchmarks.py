"""The benchmarks' bookkeeping. Nothing here depends on how long anything takes."""

from itertools import count

import click
import numpy as np
import pytest

from benchmarks.peers import compare
from benchmarks.rivals import Outcome, tour_in_picture
from benchmarks.stages import time_stages
from ssmfas import Params, read
from ssmfas.teaching.on_tour import share_on_tour


def test_every_stage_of_a_step_is_on_the_clock(towns, monkeypatch):
    monkeypatch.setattr("benchmarks.stages.process_time", count().__next__)
    spent = time_stages(towns, Params(), iterations=4)
    assert (spent.building, spent.polishing, spent.slime) == (1, 1, 1)


def test_the_top_tubes_are_counted_on_the_tour_and_its_closing_edge():
    tubes = np.array([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)])
    assert share_on_tour(tubes, np.array([0, 5, 4, 3, 2, 0]), [2, 0, 3, 1]) == 100
    assert share_on_tour(tubes, np.array([9, 5, 4, 3, 0, 0]), [2, 0, 3, 1]) == 75


def picture(problem, tour):
    points = problem.coordinates[[tour[-1], *tour]] * [-0.7, 0.7] + [1000, 0]
    return '<polyline fill="none" points="' + " ".join(f"{x:g},{y:g}" for x, y in points) + '"/>'


def test_a_tour_is_read_from_its_picture(towns):
    tour = np.random.default_rng(1).permutation(30).tolist()
    assert tour_in_picture(towns, picture(towns, tour)).tolist() == tour
    with pytest.raises(click.ClickException, match="misses a city"):
        tour_in_picture(towns, picture(towns, [tour[1], *tour[1:]]))


def test_gaps_are_means_over_seeds_against_the_best_other_colony(capsys, monkeypatch):
    def above(*percents):
        return lambda problem, _, seed: Outcome(problem.optimum * (1 + percents[seed - 1] / 100), 3)

    monkeypatch.setattr("benchmarks.peers.tuned", above(0, 1))
    colonies = {"A": above(1, 3), "B": above(5, 5)}
    compare({"india": read("india")}, colonies, {"C": above(0, 0)}, seconds=3, seeds=2)
    printed = capsys.readouterr().out
    assert "| india | 0.500 | 2.000 | 5.000 | 0.000 |" in printed
    assert "ratio 0.25" in printed
