"""What the tuned preset adds to the paper: merging, focus and restarts."""

import networkx as nx
import numpy as np
import pytest

from ssmfas.maps import read
from ssmfas.solver import Params, Solver, improvement_moves, solve
from ssmfas.solver.kernels.merging import merged
from tests.solver import slow

TUNED = Params.preset("tuned")


def slowly_merged(distances, tour, other):
    """The edges of `tour`, once each patch of `other` that is shorter and fits is taken over."""
    own, theirs = slow.edges(tour), slow.edges(other)
    for patch in sorted(nx.connected_components(nx.Graph(map(tuple, own ^ theirs))), key=min):
        traded = own ^ {edge for edge in own ^ theirs if edge <= patch}
        before, after = (sum(distances[tuple(e)] for e in edges) for edges in (own, traded))
        if after < before and nx.is_connected(nx.Graph(map(tuple, traded))):
            own = traded
    return own


def test_merging_takes_each_shorter_patch_that_leaves_one_loop():
    problem = read("random-200")
    tours = Solver(problem, Params(slime="off")).step().tours
    better_than_both = 0
    for tour, other in zip(tours[::2], tours[1::2], strict=True):
        child = merged(problem.distances, tour, other[None])
        assert slow.edges(child) == slowly_merged(problem.distances, tour, other)
        better_than_both += problem.tour_length(child) < min(
            map(problem.tour_length, (tour, other))
        )
    assert better_than_both > 0


def test_focus_looks_only_where_a_tour_leaves_the_trusted_one(towns):
    tangled = list(range(30))
    assert improvement_moves(towns, tangled, TUNED)
    assert not improvement_moves(towns, tangled[::-1], TUNED, np.array(tangled))
    best = solve(towns, Params(iterations=5)).tour
    crossed = best[:5] + best[5:20][::-1] + best[20:]
    mended = improvement_moves(towns, crossed, TUNED, np.array(best))[-1]
    assert towns.tour_length(mended) < towns.tour_length(crossed)


def test_a_focused_step_can_be_retraced():
    problem = read("random-120")
    solver = Solver(problem, TUNED)
    first, second = solver.step(), solver.step()
    assert first.focus is None
    assert (second.focus == first.best_tour).all()
    for built, tour in zip(second.built_tours, second.tours, strict=True):
        assert ([built, *improvement_moves(problem, built, TUNED, second.focus)][-1] == tour).all()


@pytest.mark.parametrize("patience", [0, 4])
def test_a_restart_resets_the_pheromone_and_keeps_the_best_tour(patience):
    solver = Solver(read("circle-20"), TUNED.updated({"patience": patience}))
    restarts = []
    for _ in range(12):  # the first step finds the circle, so no later one makes progress
        step = solver.step()
        assert step.best_length == pytest.approx(solver.problem.tour_length(range(20)))
        assert step.deposit.restart == (solver.pheromone == solver.tau_max).all()
        restarts += [step.t] * step.deposit.restart
    assert restarts == ([5, 10] if patience else [])
