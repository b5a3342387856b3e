"""The fast solver against `reference.py`, whole. The tests of each part use it through slow.py."""

import itertools
import runpy

import numpy as np
import pytest

from ssmfas.maps import read
from ssmfas.solver import Params, Solver, reference

LITERAL = Params.preset("literal").updated({"ants": 10, "iterations": 24, "local_search": "none"})


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"nu": 0.3, "mu": 0.4, "delta": 0.05, "rho": 0.4, "sigma_turn": 0.5, "rank_decay": 0.6},
        {"nu": 1, "flux_limit": False, "gamma_end": 0.7, "elite": 0, "flux_scale": 0.01},
    ],
    ids=str,
)
def test_given_the_same_tours_both_end_with_the_same_pheromone(changes, monkeypatch):
    problem, params = read("random-12"), LITERAL.updated(changes)
    solver = Solver(problem, params)
    seen = [(solver.pheromone, solver.step(), solver.flux) for _ in range(params.iterations)]
    walks = ((tau, tour) for tau, step, _ in seen for tour in step.built_tours)
    edges = np.triu_indices(12, 1)

    def walk_as_the_solver_did(distances, tau, *_):
        expected, tour = next(walks)
        np.testing.assert_allclose(tau[edges], expected[edges], rtol=1e-6)
        return tour

    monkeypatch.setattr(reference, "build_tour", walk_as_the_solver_did)
    best, tau = reference.ssmfas(problem.distances, params)
    assert next(walks, None) is None
    np.testing.assert_allclose(tau[edges], solver.pheromone[edges], rtol=1e-6)
    assert problem.tour_length(best) == pytest.approx(solver.best_length)
    for flux, (*_, fast) in zip(reference.grow_slime(problem.distances, params), seen, strict=True):
        np.testing.assert_allclose(flux[edges], fast, rtol=1e-6)


@pytest.mark.parametrize(("search", "iterations"), [("3-opt", 1), ("2-opt", 3), ("none", 24)])
def test_the_reference_finds_the_brute_force_optimum(search, iterations):
    problem = read("random-7")
    shortest = min(problem.tour_length([0, *rest]) for rest in itertools.permutations(range(1, 7)))
    params = LITERAL.updated({"local_search": search, "iterations": iterations})
    assert problem.tour_length(reference.ssmfas(problem.distances, params)[0]) == pytest.approx(
        shortest
    )


def test_the_reference_runs_as_a_program(capsys):
    runpy.run_path(reference.__file__, run_name="__main__")
    tour = capsys.readouterr().out.partition("[")[2].partition("]")[0]
    assert sorted(map(int, tour.split(","))) == list(range(15))
