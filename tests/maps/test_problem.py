import itertools
import json
import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scripts.prove_optimum import proved_tour
from ssmfas.errors import InputError
from ssmfas.maps import Problem, blank, christofides_tour, nearest_neighbour_tour, parse, read

GEO = b"EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 -33.55 18.25\n2 14.42 -17.27\n3 -1.17 36.49"
small_maps = st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=3, max_size=7).map(
    Problem.from_coordinates
)


def editable_maps():
    date_line = Problem.from_coordinates([(-18, 178), (-14, -172), (-37, 175)], geographic=True)
    world = Problem.from_coordinates([(40, -100), (-25, 135), (60, 10)], geographic=True)
    tiny = Problem.from_coordinates([(1e-9, 0), (0, 3e-9), (2e-9, 2e-9)])
    return [read("europe"), read("random-20"), parse(GEO), date_line, world, tiny]


@given(small_maps)
def test_the_optimum_of_a_small_map_is_that_of_brute_force(problem):
    tours = ([0, *rest] for rest in itertools.permutations(range(1, problem.size)))
    shortest = min(problem.distances[tour, np.roll(tour, 1)].sum() for tour in tours)
    assert problem.optimum == pytest.approx(shortest)
    assert problem.tour_length(christofides_tour(problem)) <= 1.5 * shortest + 1e-9


@pytest.mark.parametrize("key", ["random-15", "circle-30", "grid-20", "grid-30", "grid-36"])
def test_a_proved_optimum_is_that_of_integer_programming(key):
    problem = Problem.from_coordinates(np.random.default_rng(1).permutation(read(key).coordinates))
    assert problem.optimum == pytest.approx(problem.tour_length(proved_tour(problem.distances)))


def test_no_optimum_is_claimed_without_proof():
    dented = read("circle-30").with_city_moved(3, (500, 510))
    stretched = Problem.from_coordinates(read("grid-36").coordinates * (1, 2))
    for problem in (read("random-16"), read("grid-25"), read("grid-22"), dented, stretched):
        assert problem.optimum is None


def test_nearest_neighbour():
    problem = Problem.from_coordinates([(0, 0), (10, 0), (-3, 0), (2, 0), (2, 0)])
    assert nearest_neighbour_tour(problem) == [0, 3, 4, 2, 1]


def test_christofides_on_a_large_map():
    problem = read("europe-400")
    assert (
        problem.optimum <= problem.tour_length(christofides_tour(problem)) < 1.5 * problem.optimum
    )


@pytest.mark.parametrize(
    "tour", [[0, 1], [0, 1, 1], [0, 1, 3], [0, 1, -1], [0, 1, 2.0], "012", None, [[0], [1, 2]]]
)
def test_only_a_tour_has_a_length(tour):
    with pytest.raises(InputError, match="tour"):
        read("random-3").tour_length(tour)


@pytest.mark.parametrize("scale", [1e-200, 1e90])
def test_any_unit(scale):
    problem = Problem.from_coordinates(np.array([(0, 0), (3, 0), (3, 4)]) * scale)
    assert problem.optimum / scale == pytest.approx(12)
    assert np.ptp(problem.layout) > 500


@pytest.mark.parametrize("problem", editable_maps(), ids=repr)
def test_a_city_appears_where_it_was_clicked_and_nothing_else_moves(problem):
    click = 0.37 * problem.frame[2], 0.81 * problem.frame[3]
    added = problem.with_city(problem.coordinates_at(*click))
    moved = problem.with_city_moved(1, problem.coordinates_at(*click))
    assert added.layout[-1] == pytest.approx(click, abs=0.5)
    assert moved.layout[1] == pytest.approx(click, abs=0.5)
    assert added.frame == moved.frame == problem.frame
    assert np.allclose(added.layout[:-1], problem.layout)
    assert added.without_city(0).labels[0] == (problem.labels[1] if problem.names else "1")
    assert added.without_city(problem.size).fingerprint == problem.fingerprint
    assert (added.source, added.name) == (None, f"{problem.name} (edited)")


def test_only_a_map_that_began_empty_may_have_too_few_cities():
    one = blank().with_city((1, 2))
    assert (one.size, one.optimum, one.without_city(0).size) == (1, None, 0)
    assert Problem.from_dict(one.to_dict()).with_city((4, 6)).distances[0, 1] == 5
    with pytest.raises(InputError, match="at least 3"):
        read("random-3").without_city(0)


@pytest.mark.parametrize(
    "edit",
    [
        lambda: read("europe").with_city((91, 0)),
        lambda: read("europe").with_city((float("nan"), 0)),
        lambda: read("europe").with_city((1, 2, 3)),
        lambda: read("europe").with_city(("1", "2")),
        lambda: read("europe").without_city(80),
        lambda: read("europe").without_city(-1),
        lambda: read("europe").with_city_moved(1.0, (0, 0)),
        lambda: read("europe").coordinates_at(float("inf"), 0),
        lambda: Problem.from_distances(np.ones((3, 3))).with_city((0, 0)),
    ],
)
def test_bad_edits(edit):
    with pytest.raises(InputError):
        edit()


def test_a_map_cannot_be_changed_from_outside():
    points = np.array([(0.0, 0), (3, 0), (3, 4)])
    problem = pickle.loads(pickle.dumps(original := Problem.from_coordinates(points)))
    points[0] = 9
    assert problem == original
    assert original.optimum == 12
    for array in (problem.coordinates, problem.distances, problem.layout, problem.plane):
        assert not array.flags.writeable


@pytest.mark.parametrize(
    "problem",
    [*editable_maps(), blank(), Problem.from_distances(read("random-5").distances)],
    ids=repr,
)
def test_saving_changes_nothing(problem):
    for original in [problem, *([problem.with_city((1, 1))] if problem.editable else [])]:
        restored = Problem.from_dict(json.loads(json.dumps(original.to_dict(), allow_nan=False)))
        assert restored == original
        assert (restored.summary, restored.frame) == (original.summary, original.frame)
        assert np.array_equal(restored.distances, original.distances)


@pytest.mark.parametrize("source", ["europe", "berlin52", "random-52", "../towns.csv"])
def test_a_saved_map_cannot_claim_to_be_another(source):
    restored = Problem.from_dict(read("random-52-1").to_dict() | {"source": source})
    assert (restored.source, restored.optimum) == (None, None)


def test_a_map_from_a_newer_version():
    with pytest.raises(InputError, match="newer version"):
        Problem.from_dict(read("random-5").to_dict() | {"format": 2})


def test_importing_maps_loads_no_heavy_library():
    code = "import sys, ssmfas.maps; ssmfas.maps.read('europe'); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"scipy", "networkx", "numba", "openpyxl", "requests"} & set(loaded.stdout.split())
