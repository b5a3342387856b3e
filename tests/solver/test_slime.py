import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ssmfas.maps import Problem, read
from ssmfas.solver import Params, Solver, contraction, live_tubes
from ssmfas.solver.network import MAX_CITIES_DOUBLE
from ssmfas.solver.slime import FLOOR
from tests.solver import slow


def inflow(problem, tubes):
    start = slow.total_flux(problem.distances, tubes, np.ones(len(tubes)))
    return 1 / np.sort(start)[-problem.size]


@pytest.mark.parametrize("graph", ["sparse", "complete"])
@pytest.mark.parametrize("size", [3, 4, 16, 17, 35])
def test_shared_flux_is_the_sum_over_all_pairs(size, graph):
    problem, params = read(f"random-{size}"), Params(tube_graph=graph, iterations=6, gamma_speed=1)
    solver = Solver(problem, params)
    conductivity, scale = np.ones(len(solver.tubes)), inflow(problem, solver.tubes)
    for t in range(4):
        solver.step()
        flux = scale * slow.total_flux(problem.distances, solver.tubes, conductivity)
        conductivity = params.mu * flux + (1 - contraction(t, params)) * conductivity
        np.testing.assert_allclose(solver.flux, flux, rtol=1e-10)
        np.testing.assert_allclose(solver.conductivity, conductivity, rtol=1e-10)


@pytest.mark.parametrize("size", [300, MAX_CITIES_DOUBLE + 30])
def test_flux_on_a_large_map_keeps_six_digits(size):
    problem = read(f"random-{size}")
    solver = Solver(problem, Params(ants=1))
    solver.step()
    i, j = solver.tubes.T
    conductance = np.zeros((size, size))
    conductance[i, j] = conductance[j, i] = 1 / problem.distances[i, j]
    green = np.linalg.pinv(
        np.diag(conductance.sum(axis=1)) - conductance, hermitian=True, rtol=1e-12
    )
    drops = green[i[::40]] - green[j[::40]]
    flux = conductance[i, j][::40] * [abs(np.subtract.outer(v, v)).sum() for v in drops]
    ratios = solver.flux[::40] / flux
    np.testing.assert_allclose(ratios, ratios.mean(), rtol=1e-6)


@pytest.mark.parametrize("graph", ["sparse", "complete"])
@pytest.mark.parametrize("size", [3, 12])
def test_per_pair_form_is_eq13_to_17(size, graph):
    problem, params = read(f"random-{size}"), Params(slime="per-pair", tube_graph=graph)
    solver = Solver(problem, params)
    tubes, pairs = solver.tubes, slow.pairs(size)
    own, scale = np.full((len(pairs), len(tubes)), 1 / len(pairs)), inflow(problem, tubes)
    for t in range(25):
        solver.step()
        q = scale * np.array(
            [
                slow.pair_flux(problem.distances, tubes, d, *pair)
                for d, pair in zip(own, pairs, strict=True)
            ]
        )
        own = np.maximum(params.mu * q + (1 - contraction(t, params)) * own, FLOOR / len(pairs))
        np.testing.assert_allclose(solver.flux, q.sum(axis=0), rtol=1e-6)
        np.testing.assert_allclose(solver.conductivity, own.sum(axis=0), rtol=1e-6)


def test_per_pair_flux_ends_on_the_direct_tubes():
    solver = Solver(read("circle-6"), Params.preset("literal"))
    for _ in range(300):
        solver.step()
    np.testing.assert_allclose(solver.flux, solver.flux.mean(), rtol=1e-3)


def test_the_nth_busiest_tube_starts_with_a_flux_of_one(towns):
    solver = Solver(towns)
    solver.step()
    assert np.sort(solver.flux)[-towns.size] == pytest.approx(1)


@given(
    st.lists(st.tuples(st.integers(0, 5), st.sampled_from([0, 1, 10**6])), min_size=3, max_size=40)
)
def test_tubes_always_connect_the_map_and_carry_flux(points):
    solver = Solver(Problem.from_coordinates(points), Params(ants=1))
    solver.step()
    graph = nx.Graph(solver.tubes.tolist())
    assert len(graph) == len(points)
    assert nx.is_connected(graph)
    assert graph.number_of_edges() == len(solver.tubes)
    assert np.isfinite(solver.flux).all()
    assert (solver.flux > 0).all()


def test_a_map_of_distances_alone_gets_its_nearest_and_a_spanning_tree():
    distances = read("clustered-60").distances
    tubes = {frozenset(tube) for tube in Solver(Problem.from_distances(distances)).tubes.tolist()}
    tree = nx.minimum_spanning_tree(nx.from_numpy_array(distances)).edges
    near = [(city, other) for city in range(60) for other in slow.nearest(distances, city, 6)]
    assert tubes == {frozenset(edge) for edge in [*tree, *near]}


def test_faster_contraction_kills_more_tubes(towns):
    def survivors(gamma):
        solver = Solver(towns, Params(gamma_start=gamma, gamma_end=gamma, ants=1))
        assert live_tubes(solver) == len(solver.tubes)
        for _ in range(200):
            solver.step()
        return live_tubes(solver)

    assert towns.size - 1 <= survivors(0.7) < survivors(0.1)


def test_the_slime_runs_on_when_the_ants_ignore_it(towns):
    heeded, ignored = Solver(towns), Solver(towns, Params.preset("fas"))
    assert heeded.step().deposit.slime_share > 0
    assert ignored.step().deposit.slime_share == 0
    assert (heeded.conductivity == ignored.conductivity).all()


def test_the_controls(towns):
    constant, off = (Solver(towns, Params(slime=form)) for form in ("constant", "off"))
    assert constant.step().deposit.slime_share > 0
    assert (constant.flux == 1).all()
    assert not off.step().deposit.slime_matrix().any()
    assert live_tubes(off) == 0
