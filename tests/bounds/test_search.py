import itertools
import math

import numpy as np
import pytest
from scipy.optimize import OptimizeResult, linprog

from ssmfas import Bound, Problem, read
from ssmfas.bounds.cuts import violated_blossoms, violated_sets
from ssmfas.bounds.search import _Search, rising_bounds
from ssmfas.maps.optimum import held_karp


def matrix(values):
    upper = np.triu(values, 1)
    return Problem.from_distances(upper + upper.T)


def clumps(random, size):
    centres = random.random((size // 3, 2))[np.arange(size) % (size // 3)]
    return centres + random.random((size, 2)) * 10.0 ** random.integers(-9, 0)


def prism(random, size):
    """Rows of three, on which the relaxation falls well short of the optimum."""
    points = np.column_stack([np.arange(size) // 3, np.arange(size) % 3 * 1.5])
    return points + random.random((size, 2)) / 3


KINDS = {
    "real": lambda r, n: Problem.from_coordinates(r.random((n, 2))),
    "hard": lambda r, n: Problem.from_coordinates(prism(r, n)),
    "tiny": lambda r, n: Problem.from_coordinates(prism(r, n) * 1e-300),
    "huge": lambda r, n: Problem.from_coordinates(prism(r, n) * 1e98),
    "clumps": lambda r, n: Problem.from_coordinates(clumps(r, n)),
    "shared spots": lambda r, n: Problem.from_coordinates(r.integers(0, 3, (n, 2))),
    "ties": lambda r, n: matrix(r.integers(0, 3, (n, n))),
    "no triangle inequality": lambda r, n: matrix(r.random((n, n))),
    "nearly equal": lambda r, n: matrix(1e9 + r.integers(0, 50, (n, n))),
    "every size": lambda r, n: matrix(10.0 ** r.uniform(-100, 100, (n, n))),
    "missing roads": lambda r, n: matrix(
        np.where(r.random((n, n)) < 0.6, r.choice([1e6, 1e9, 1e99]), r.integers(1, 99, (n, n)))
    ),
}


def shortest_length(problem):
    if problem.size > 7:
        return problem.tour_length(held_karp(problem.distances))
    orders = itertools.permutations(range(1, problem.size))
    return min(problem.tour_length([0, *order]) for order in orders)


def check_against_brute_force(problem):
    optimum = shortest_length(problem)
    *bounds, proof = rising_bounds(problem)
    lengths = [bound.length for bound in bounds]
    assert lengths == sorted(lengths)
    assert all(0 <= b.length <= optimum and not b.proved and b.tour is None for b in bounds)
    assert proof.proved
    assert proof.length == problem.tour_length(proof.tour)
    assert proof.length == pytest.approx(optimum, rel=2e-12, abs=0)


@pytest.mark.parametrize("kind", KINDS)
def test_a_proof_is_the_optimum_and_no_bound_exceeds_it(kind):
    for size in range(3, 14):
        check_against_brute_force(KINDS[kind](np.random.default_rng(size), size))


def all_sets(size):
    return [s for k in range(1, size // 2 + 1) for s in itertools.combinations(range(size), k)]


def crossing(edges, cities):
    return np.isin(edges, cities).sum(axis=1) == 1


@pytest.mark.parametrize("seed", range(8))
def test_the_bound_is_that_of_the_whole_linear_programme(seed):
    problem = KINDS["hard" if seed % 2 else "clumps"](np.random.default_rng(seed), 9)
    edges = np.column_stack(np.triu_indices(9, 1))
    rows = np.array([crossing(edges, cities) for cities in all_sets(9)], float)
    whole = linprog(problem.distances[*edges.T], -rows, [-2] * len(rows), rows[:9], [2] * 9)
    *_, bound = rising_bounds(problem, prove=False)
    assert bound.length == pytest.approx(whole.fun, rel=1e-6)


def test_a_violated_set_is_found_whenever_there_is_one():
    random = np.random.default_rng(1)
    outcomes = set()
    for _ in range(60):
        weights = np.zeros((9, 9))
        for share in random.dirichlet([1, 1, 1]):
            order = np.r_[random.permutation(4), 4 + random.permutation(5)]
            for cycle in np.split(order, [[], [], [3], [4]][random.integers(4)]):
                weights[cycle, np.roll(cycle, 1)] += share
        edges = np.argwhere(np.triu(weights + weights.T))
        values = (weights + weights.T)[*edges.T]
        found = violated_sets(9, edges, values)
        assert all(values[crossing(edges, cities)].sum() < 2 for cities in found)
        least = min(values[crossing(edges, cities)].sum() for cities in all_sets(9))
        assert bool(found) == (least < 2 - 1e-5)
        outcomes.add(bool(found))
    assert outcomes == {True, False}


def test_edges_that_are_near_no_city_count_too():
    """Five far groups on a ring: the tour needs edges that are in no list of nearest cities."""
    angles = np.arange(5).repeat(12) * 2 * np.pi / 5 + np.tile(np.arange(12), 5) * 1e-3
    points = np.random.default_rng(1).permutation(np.column_stack([np.cos(angles), np.sin(angles)]))
    problem = Problem.from_coordinates(points)
    *_, bound = rising_bounds(problem, prove=False)
    assert problem.optimum * (1 - 1e-6) < bound.length < problem.optimum * (1 + 1e-12)


def test_all_cities_on_one_spot():
    (bound,) = rising_bounds(Problem.from_coordinates(np.ones((40, 2))))
    assert (bound.length, bound.proved, sorted(bound.tour)) == (0, True, list(range(40)))


def test_a_search_without_time_still_gives_a_bound():
    problem = read("usa")
    (bound,) = rising_bounds(problem, 0)
    assert not bound.proved
    assert problem.optimum / 2 < bound.length < problem.optimum


@pytest.mark.parametrize("name", ["gr24", "bays29", "att48", "eil51", "eil76", "eil101", "lin105"])
def test_a_proof_equals_the_published_optimum(tsplib, name):
    problem = read(tsplib / f"{name}.tsp")
    *_, proof = rising_bounds(problem)
    assert proof.length == problem.tour_length(proof.tour) == problem.optimum


@pytest.mark.parametrize("name", ["si175", "kroA200", "p654"])
def test_a_bound_is_just_below_the_published_optimum(tsplib, name):
    problem = read(tsplib / f"{name}.tsp")
    *_, bound = rising_bounds(problem, prove=False)
    assert 0.98 * problem.optimum < bound.length <= problem.optimum


@pytest.mark.parametrize(
    ("bound", "length", "words"),
    [
        (Bound(1000.0), 1012.31, "at most 1.24% above the optimum"),
        (Bound(1000.0, True), 1012.31, "1.23% above the optimum"),
        (Bound(1000.0, True), 1000.001, "at most 0.01% above the optimum"),
        (Bound(1000.0), math.nextafter(1000, 2000), "optimal"),
        (Bound(0.0, True), 0.0, "optimal"),
        (Bound(0.0, True), 1.0, "longer than the optimum"),
        (Bound(0.0), 1.0, "no useful bound is known"),
    ],
)
def test_the_words_for_a_gap_never_flatter(bound, length, words):
    assert bound.describe(length) == words


def test_blossoms_cut_off_the_fractions_but_no_tour():
    """Two triangles of half edges, joined by three paths: no set is violated, but a blossom is."""
    halves = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)]
    edges, values = np.array([*halves, (0, 3), (1, 4), (2, 5)]), np.repeat([0.5, 1], [6, 3])
    cuts = violated_blossoms(6, edges, values)
    assert cuts and not violated_sets(6, edges, values)
    tours = [np.column_stack([t, np.roll(t, 1)]) for t in itertools.permutations(range(6))]
    for cut in cuts:
        assert sum(values[crossing(edges, s)].sum() for s in cut.sets) < cut.crossings
        fewest = min(sum(crossing(tour, s).sum() for s in cut.sets) for tour in tours[:120])
        assert fewest == cut.crossings


@pytest.mark.parametrize("width", [0, 0.005])
def test_cities_along_a_road_do_not_fill_the_programme_with_edges(width):
    points = np.random.default_rng(1).random((200, 2)) * (1, width)
    search = _Search(Problem.from_coordinates(points), math.inf)
    *_, bound = search.run(prove=False)
    assert bound.length > 1.999 * np.ptp(points[:, 0])
    assert len(search.programme.edges) < 10 * len(points)


def test_a_proof_survives_the_simplex_method_giving_up(monkeypatch):
    def failing(*arguments, method, **options):
        if method == "highs-ds":
            return OptimizeResult(success=False, status=4)
        return linprog(*arguments, method=method, **options)

    monkeypatch.setattr("scipy.optimize.linprog", failing)
    check_against_brute_force(KINDS["hard"](np.random.default_rng(1), 12))
