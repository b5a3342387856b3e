"""The classic slime model, against its equations written out slowly and against NetworkX."""

import hashlib
import itertools

import networkx as nx
import numpy as np
import pytest

from ssmfas.errors import InputError
from ssmfas.maps import parse
from ssmfas.teaching.lab import Culture, LabSettings, compare, grow
from ssmfas.teaching.lab.demonstrations import DEMONSTRATIONS
from ssmfas.teaching.lab.dish import bridges, on_map
from ssmfas.teaching.lab.growth import Growth
from ssmfas.teaching.lab.maze import maze

FIVE = LabSettings("five")


def graph_of(culture, chosen):
    graph = nx.Graph()
    dish = culture.dish
    for (i, j), length in zip(dish.tubes[chosen].tolist(), dish.lengths[chosen], strict=True):
        graph.add_edge(i, j, weight=length)
    return graph


def edges_of(pairs):
    return {frozenset(pair) for pair in pairs}


def survivors(culture):
    return edges_of(culture.dish.tubes[culture.living].tolist())


def shortest_paths(culture):
    paths = nx.all_shortest_paths(graph_of(culture, culture.is_open), *culture.food, "weight")
    return [edges_of(itertools.pairwise(path)) for path in paths]


def leak(culture):
    """The worst breach of Eq 6 at any node, as a share of I₀."""
    (first, *others), inflow = culture.food, culture.growth.inflow
    balance = np.zeros(culture.dish.size)
    balance[first], balance[others] = inflow, -inflow / len(others)
    np.subtract.at(balance, culture.dish.tubes[:, 0], culture.flow.current)
    np.add.at(balance, culture.dish.tubes[:, 1], culture.flow.current)
    return abs(balance).max() / inflow


def slow_flux(culture):
    """Eq 4 and 6 for one pair of food sources after another."""
    dish = culture.dish
    conductances = culture.conductivity / dish.lengths
    laplacian = np.zeros((dish.size, dish.size))
    for (i, j), conductance in zip(dish.tubes, conductances, strict=True):
        laplacian[[i, j], [i, j]] += conductance
        laplacian[[i, j], [j, i]] -= conductance
    flux = np.zeros(len(dish.tubes))
    for pair in itertools.combinations(culture.food, 2):
        inflows = np.zeros(dish.size)
        inflows[list(pair)] = np.array([1, -1]) * culture.growth.inflow / (len(culture.food) - 1)
        pressure = np.linalg.lstsq(laplacian, inflows)[0]
        flux += abs(conductances * (pressure[dish.tubes[:, 0]] - pressure[dish.tubes[:, 1]]))
    return flux


@pytest.mark.parametrize("seed", range(50))
def test_the_linear_slime_ends_on_the_shortest_path_and_never_leaks(seed):
    culture = grow(LabSettings(size=8 + seed % 9, seed=seed))
    [shortest] = shortest_paths(culture)
    assert survivors(culture) > shortest
    while not culture.is_settled and culture.t < 5000:
        assert leak(culture) < 1e-9
        culture = culture.stepped()
    assert survivors(culture) == shortest
    assert edges_of(culture.dish.tubes[culture.conductivity > 0.01].tolist()) == shortest
    assert compare(culture).matches


@pytest.mark.parametrize("food", ["ends", "several"])
@pytest.mark.parametrize(
    ("response", "gain"),
    [
        ("linear", lambda q: q),
        ("power", lambda q: q**1.5),
        ("saturating", lambda q: q**1.5 / (1 + q**1.5)),
    ],
)
def test_a_step_follows_the_equations(response, gain, food):
    growth = Growth(response, exponent=1.5, gamma=0.4, inflow=2)
    culture = grow(LabSettings("australia", food=food, growth=growth)).with_cut(3)
    for _ in range(3):
        flux = slow_flux(culture)
        np.testing.assert_allclose(culture.flow.flux, flux, atol=1e-9)
        expected = gain(flux) + 0.6 * culture.conductivity
        culture = culture.stepped()
        np.testing.assert_allclose(culture.conductivity, expected, atol=1e-9)


def test_pressure_drives_the_flux_and_falls_to_zero_at_the_exit():
    culture = grow(FIVE).stepped()
    pressure, (i, j) = culture.flow.pressure, culture.dish.tubes.T
    by_eq_4 = culture.conductivity * (pressure[i] - pressure[j]) / culture.dish.lengths
    np.testing.assert_allclose(culture.flow.current, by_eq_4)
    assert (pressure.argmax(), pressure[4]) == (0, 0)
    np.testing.assert_allclose(culture.leaving - culture.arriving, [1, 0, 0, 0, -1], atol=1e-12)


@pytest.mark.parametrize("seed", range(5))
def test_the_flow_reroutes_after_a_cut_and_returns_after_mending(seed):
    solved = grow(LabSettings(size=8, seed=seed)).settled()
    tube = solved.busiest_tube()
    cut = solved.with_cut(tube)
    assert solved.living[tube] and cut.flow.flux[tube] == 0 and leak(cut) < 1e-9
    rerouted = cut.settled()
    assert survivors(rerouted) == set().union(*shortest_paths(cut))
    assert survivors(rerouted.with_mended().settled()) == survivors(solved)


def test_parted_food_carries_nothing_and_says_so():
    culture = grow(FIVE).with_cut(0, 1).stepped()
    assert not culture.flow.flux.any()
    assert "parted" in compare(culture).verdict
    with pytest.raises(InputError, match="Mend a tube"):
        culture.busiest_tube()


def test_a_tie_is_called_a_tie():
    square = on_map(parse(b"x,y\n0,0\n1,0\n1,1\n0,1"))
    diagonals = np.flatnonzero(square.lengths > 1).tolist()
    culture = Culture.fresh(square, Growth(), (0, 2)).with_cut(*diagonals).settled()
    assert "tie" in compare(culture).verdict


def test_cost_and_detours_against_the_minimum_spanning_tree():
    culture = grow(LabSettings("australia", food="all", growth=Growth("power", 1.3))).settled(150)
    found = compare(culture)
    everything = graph_of(culture, culture.is_open)
    tree = nx.minimum_spanning_tree(nx.from_numpy_array(culture.dish.problem.distances))
    best = dict(nx.all_pairs_dijkstra_path_length(everything))
    for measures, graph in (
        (found.slime, graph_of(culture, culture.living)),
        (found.reference, tree),
    ):
        ways = dict(nx.all_pairs_dijkstra_path_length(graph))
        detours = [ways[i][j] / best[i][j] for i, j in itertools.combinations(range(30), 2)]
        assert measures.cost == pytest.approx(graph.size("weight"))
        assert measures.detour == pytest.approx(np.mean(detours))
        assert measures.worst_detour == pytest.approx(max(detours))
        assert measures.spare == pytest.approx(1 - len(list(nx.bridges(graph))) / graph.size())
        assert edges_of(bridges(graph)) == edges_of(nx.bridges(graph))


def test_the_tree_for_some_food_joins_it_for_no_more_than_its_own_spanning_tree():
    culture = grow(LabSettings("india", food="several"))
    tree = graph_of(culture, compare(culture).reference_tubes)
    ways = dict(nx.all_pairs_dijkstra_path_length(graph_of(culture, culture.is_open)))
    direct = nx.Graph()
    pairs = itertools.combinations(culture.food, 2)
    direct.add_weighted_edges_from((i, j, ways[i][j]) for i, j in pairs)
    assert nx.is_tree(tree) and set(culture.food) <= set(tree)
    assert tree.size("weight") <= nx.minimum_spanning_tree(direct).size("weight") + 1e-6


@pytest.mark.parametrize(
    "rows",
    [
        "0,0 0,0 5,1 9,4 9,4 2,7",
        "0,0 1,1 2,2 3,3 7,7",
        "0,0 1e-9,0 0,2e-9 3e-9,3e-9",
        "0,0 1e12,0 0,2e12 3e12,3e12",
        "0,0 1,0 0,1 1e7,0 1e7,1 10000001,0",
    ],
    ids=["same spot", "one line", "tiny", "huge", "far clusters"],
)
@pytest.mark.parametrize("growth", [Growth(), Growth("power", 3, 0.05, 8), Growth("power", 3, 0.9)])
def test_awkward_maps_conserve_the_flow(rows, growth):
    dish = on_map(parse(f"x,y {rows}".replace(" ", "\n").encode()))
    for food in dish.ends, dish.spread(dish.size):
        culture = Culture.fresh(dish, growth, food).settled(60)
        assert leak(culture) < 1e-4
        assert compare(culture).slime.detour < np.inf


def test_a_seed_names_the_same_maze_for_ever():
    tubes = str([maze(size, 1).tubes.tolist() for size in (4, 12, 20)])
    assert hashlib.sha256(tubes.encode()).hexdigest()[:12] == "6cc16c7b76e0"


@pytest.mark.parametrize("size", [4, 5, 6, 30])
def test_every_size_of_maze_has_loops_and_one_answer(size):
    culture = grow(LabSettings(size=size, seed=3))
    assert len(shortest_paths(culture)) == 1
    assert len(culture.dish.tubes) > culture.dish.size


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"colour": 1}, "no setting"),
        ({"size": 99}, "size must be"),
        ({"gamma": "fast"}, "gamma"),
        ({"network": "atlantis"}, "atlantis"),
        ({"food": "plenty"}, "food must be"),
        ({"network": "five", "food": ["A"]}, "at least two"),
        ({"network": "five", "food": ["A", "A"]}, "already"),
        ({"network": "five", "food": ["A", "Z"]}, "no place called"),
    ],
)
def test_bad_settings_name_their_cause(values, cause):
    with pytest.raises(InputError, match=cause):
        grow(LabSettings.from_dict(values))


def demonstrated(name):
    return grow(DEMONSTRATIONS[name].settings)


def regrown(culture, **changes):
    return culture.with_growth(Growth(**vars(culture.growth) | changes))


def test_demonstration_solve_a_maze():
    solved = demonstrated("Solve a maze").settled()
    assert compare(solved).matches
    assert compare(solved.with_cut(solved.busiest_tube()).settled()).matches


def test_demonstration_three_short_tubes_beat_two_long():
    culture = demonstrated("Work it by hand").settled()
    assert survivors(culture) == edges_of([(0, 2), (2, 3), (3, 4)])
    assert nx.shortest_path(graph_of(culture, culture.is_open), 0, 4) == [0, 1, 4]


def test_demonstration_an_early_lead_wins():
    start = demonstrated("An early lead wins")
    power, linear = start.settled(), regrown(start, response="linear").settled()
    assert "on one path" in compare(power).verdict and compare(power).slime.detour > 1.01
    assert compare(linear).matches
    assert power.t < linear.t / 5


def test_demonstration_keep_spare_routes():
    strong = demonstrated("Keep spare routes").settled()
    assert strong.is_settled and compare(strong).slime.spare > 0.5
    weak = regrown(strong, inflow=0.5).settled()
    assert weak.living.any() and compare(weak).slime.spare == 0


def test_demonstration_a_transport_network():
    start = demonstrated("A transport network")
    found, steeper = compare(start.settled(300)), compare(regrown(start, exponent=2).settled(300))
    assert found.slime.cost > found.reference.cost
    assert found.slime.detour < found.reference.detour
    assert steeper.slime.cost < found.slime.cost and steeper.slime.spare < found.slime.spare
