from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ssmfas.errors import InputError
from ssmfas.maps import Problem, read
from ssmfas.solver import Params, Solver, improvement_moves, reference, solve
from tests.solver import slow

SEARCHES = st.sampled_from(["2-opt", "3-opt"])


@st.composite
def awkward_maps(draw, largest=40):
    """Lattices in inexact units, which are full of near ties, and matrices that are no metric."""
    size = draw(st.integers(3, largest))
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    if draw(st.booleans()):
        return Problem.from_coordinates(random.integers(0, 5, (size, 2)) * 0.1 + 0.7)
    upper = np.triu(random.integers(0, 30, (size, size)) / 7, 1)
    return Problem.from_distances(upper + upper.T)


@given(awkward_maps(), SEARCHES, st.randoms(use_true_random=False))
def test_each_move_swaps_a_few_edges_and_shortens_the_tour(problem, search, random):
    start = random.sample(range(problem.size), problem.size)
    tours = [start, *improvement_moves(problem, start, Params(local_search=search))]
    for before, after in pairwise(tours):
        assert sorted(after) == list(range(problem.size))
        assert problem.tour_length(after) < problem.tour_length(before)
        assert 2 <= len(slow.edges(after) - slow.edges(before)) <= int(search[0])


@settings(max_examples=60)
@given(awkward_maps(largest=13), SEARCHES)
def test_brute_force_finds_no_move_in_the_final_tour(problem, search):
    result = solve(problem, Params(local_search=search, ants=1, iterations=1, beta=0))
    neighbours = np.array(result.tour)[reference.moves(problem.size, search)]
    assert reference.length(problem.distances, neighbours).min() >= result.length - 1e-9


@pytest.mark.parametrize("search", ["none", "2-opt", "3-opt"])
def test_the_moves_lead_to_what_the_step_made(search):
    problem, params = read("clustered-150"), Params(local_search=search, ants=5)
    step = Solver(problem, params).step()
    for built, tour in zip(step.built_tours, step.tours, strict=True):
        assert ([built, *improvement_moves(problem, built, params)][-1] == tour).all()
    assert step.lengths == pytest.approx([problem.tour_length(tour) for tour in step.tours])
    assert step.built_lengths == pytest.approx([problem.tour_length(t) for t in step.built_tours])
    assert (step.lengths < step.built_lengths).all() == (search != "none")


def test_only_a_tour_can_be_improved(towns):
    with pytest.raises(InputError):
        improvement_moves(towns, [0] * 30, Params())


@pytest.mark.parametrize(("count", "every"), [(0, 1), (1, 1), (3, 2), (9, 3), (0, 0)])
def test_only_the_shortest_tours_are_polished_and_only_now_and_then(count, every):
    problem, params = read("random-60"), Params(ants=7, polished_ants=count, polish_every=every)
    solver = Solver(problem, params)
    for t in range(1, 7):
        step = solver.step()
        shortest = sorted(range(7), key=lambda ant: problem.tour_length(step.built_tours[ant]))
        expected = shortest[: count or 7] if every and t in range(0, 7, every) else []
        assert step.polished.tolist() == sorted(expected)
        for ant, built in enumerate(step.built_tours):
            moves = improvement_moves(problem, built, params) if ant in expected else []
            assert (step.tours[ant] == [built, *moves][-1]).all()


def test_no_ant_is_polished_without_local_search(towns):
    assert len(Solver(towns, Params(local_search="none", polished_ants=2)).step().polished) == 0


@pytest.mark.parametrize("search", ["2-opt", "3-opt"])
def test_the_moves_of_the_final_polish_lead_to_the_final_tour(search):
    problem, every_step = read("random-200"), Params(local_search=search, ants=1, beta=0)
    at_the_end, second_passes = every_step.updated({"polish_every": 0}), 0
    for seed in range(10):
        solver = Solver(problem, at_the_end, seed)
        best = solver.step().best_tour
        moves = improvement_moves(problem, best, at_the_end)
        assert (moves[-1] == solver.final_tour()).all()
        assert np.array_equal(moves, improvement_moves(problem, best, every_step, final=True))
        second_passes += len(moves) > len(improvement_moves(problem, best, every_step))
    assert second_passes
