import itertools
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ssmfas.errors import InputError
from ssmfas.maps import Problem, blank, read
from ssmfas.solver import PARAMETERS, PRESETS, Params, Solver, diversity, reference, solve
from tests.solver import slow


def history(solver, steps=4):
    made = [solver.step() for _ in range(steps)]
    tours = [(step.t, step.built_tours.tolist(), step.tours.tolist()) for step in made]
    return tours, solver.pheromone.tobytes(), solver.conductivity.tobytes()


def check_step(solver):
    step = solver.step()
    for tours in step.built_tours, step.tours:
        assert tours.shape == (solver.params.ants, solver.problem.size)
        assert (np.sort(tours) == np.arange(solver.problem.size)).all()
    assert (step.lengths <= step.built_lengths).all()
    assert step.best_length == pytest.approx(
        solver.problem.tour_length(step.best_tour), abs=0, rel=1e-12
    )
    assert step.best_length <= step.lengths.min()
    assert solver.conductivity.shape == solver.flux.shape == (len(solver.tubes),)
    assert (solver.pheromone == solver.pheromone.T).all()
    assert 0 <= step.deposit.slime_share <= 1
    for numbers in solver.pheromone, solver.conductivity, solver.flux:
        assert (np.isfinite(numbers) & (numbers >= 0)).all()


@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_finds_the_brute_force_optimum(name):
    problem = read("random-8")
    tours = np.array([[0, *rest] for rest in itertools.permutations(range(1, 8))])
    shortest = reference.length(problem.distances, tours).min()
    result = solve(problem, Params.preset(name).updated({"iterations": 30}))
    assert result.length == pytest.approx(shortest)
    assert result.length == problem.tour_length(result.tour)
    assert result.iterations == 30


@pytest.mark.parametrize(("name", "optimum"), [("berlin52", 7542), ("kroA100", 21282)])
def test_the_paper_preset_finds_published_optima(tsplib, name, optimum):
    assert solve(read(tsplib / f"{name}.tsp"), Params(iterations=60)).length == optimum


def test_ants_alone_learn():
    solver = Solver(read("random-60"), Params.preset("ants-alone"))
    steps = [solver.step() for _ in range(200)]
    assert steps[-1].lengths.mean() < 0.85 * steps[0].lengths.mean()
    assert diversity(steps[-1].tours) < diversity(steps[0].tours) / 2


@pytest.mark.parametrize("name", ["paper", "tuned"])
def test_the_seed_alone_decides_the_run(name):
    problem, params = read("random-200"), Params.preset(name)
    with ThreadPoolExecutor(4) as visitors:
        runs = list(visitors.map(lambda n: history(Solver(problem, params, 7, n)), [1, 2, 3, 8]))
    assert runs[0] == runs[1] == runs[2] == runs[3]
    assert runs[0] != history(Solver(problem, params, seed=8))


def test_an_ants_numbers_do_not_depend_on_the_other_ants(towns):
    few, many = (Solver(towns, Params(ants=ants)).step().built_tours for ants in (9, 20))
    assert (few == many[:9]).all()


@pytest.mark.parametrize("name", ["paper", "literal", "max-min", "tuned"])
def test_a_copy_goes_on_identically_and_independently(towns, name):
    solver = Solver(towns, Params.preset(name))
    history(solver)
    twin, rebel, pickled = solver.copy(), solver.copy(), pickle.loads(pickle.dumps(solver))
    rebel.params = rebel.params.updated({"mu": 0.1, "nu": 0.3})
    strayed, expected = history(rebel), history(solver)
    assert history(twin) == history(pickled) == expected != strayed
    assert twin.nbytes > twin.pheromone.nbytes


def test_a_change_before_the_first_step_is_a_different_start(towns):
    params = Params(nu=0.2, tube_graph="complete", bounds="mmas")
    changed = Solver(towns)
    changed.params = params
    assert history(changed) == history(Solver(towns, params))


def extremes(parameter):
    if parameter.kind in ("choice", "switch"):
        return st.sampled_from(parameter.choices or (True, False))
    high = 40 if parameter.name == "ants" else parameter.high
    return st.sampled_from([parameter.low, parameter.default, high])


ANY_PARAMS = st.fixed_dictionaries({name: extremes(p) for name, p in PARAMETERS.items()}).map(
    lambda values: Params(**values | {"gamma_end": min(values["gamma_start"], values["gamma_end"])})
)
HARD_MAPS = {
    "three": [(0, 0), (3, 0), (0, 4)],
    "one spot": [(1, 1)] * 9,
    "twins": [(k % 5, k % 5 * k % 3) for k in range(16)],
    "line": [(k * k, 2 * k * k) for k in range(12)],
    "tiny": np.random.default_rng(1).random((12, 2)) * 1e-90,
    "huge": np.random.default_rng(1).random((12, 2)) * 1e90,
    "far apart": np.random.default_rng(1).random((24, 2)) + np.repeat([[0], [1e12]], 12, axis=0),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", HARD_MAPS)
@settings(max_examples=15)
@given(changes=st.lists(ANY_PARAMS, min_size=4, max_size=4))
def test_any_parameter_can_change_between_steps_on_any_map(name, changes):
    solver = Solver(Problem.from_coordinates(HARD_MAPS[name]))
    for params in changes:
        solver.params = params
        for _ in range(3):
            check_step(solver)


@pytest.mark.parametrize("scale", [2.0**-200, 2.0**200])
def test_the_unit_of_length_does_not_matter(towns, scale):
    params = Params(alpha=10, beta=20)
    plain = Solver(Problem.from_distances(towns.distances), params)
    scaled = Solver(Problem.from_distances(towns.distances * scale), params)
    assert history(plain)[0] == history(scaled)[0]
    assert (plain.flux == scaled.flux).all()


def test_tubes_keep_their_conductivity_through_a_change_of_form(towns):
    solver = Solver(towns)
    history(solver)
    before = dict(zip(map(tuple, solver.tubes), solver.conductivity, strict=True))
    solver.params = Params.preset("literal").updated({"mu": 0, "gamma_end": 0.7})
    solver.step()
    expected = [0.3 * before.get(tuple(tube), 1) for tube in solver.tubes]
    assert len(expected) == 30 * 29 // 2
    assert solver.conductivity == pytest.approx(expected)


def test_a_setting_that_does_not_fit_is_refused_and_changes_nothing():
    solver = Solver(read("random-201"))
    with pytest.raises(InputError, match="60 cities"):
        solver.params = Params.preset("literal")
    with pytest.raises(InputError, match="200 cities"):
        solver.params = Params(tube_graph="complete")
    with pytest.raises(InputError, match="at least 3"):
        solver.change_map(blank(), [])
    assert solver.params == Params()
    check_step(solver)


EDITS = {
    "add": lambda p: (p.with_city((400, 500)), [*range(30), -1]),
    "move": lambda p: (p.with_city_moved(4, (1, 2)), [*range(4), -1, *range(5, 30)]),
    "remove": lambda p: (p.without_city(4), [*range(4), *range(5, 30)]),
    "replace": lambda p: (read("circle-5"), [-1] * 5),
}


@pytest.mark.parametrize("name", ["paper", "literal", "ants-alone", "tuned"])
@pytest.mark.parametrize("edit", EDITS)
def test_trails_tubes_and_the_best_tour_survive_an_edit(towns, edit, name):
    old = Solver(towns, Params.preset(name))
    history(old)
    new, (problem, kept) = old.copy(), EDITS[edit](towns)
    new.change_map(problem, kept)
    for i, j in slow.pairs(problem.size):
        fresh = -1 in (kept[i], kept[j])
        assert new.pheromone[i, j] == (new.tau_max if fresh else old.pheromone[kept[i], kept[j]])
    before = dict(zip(map(tuple, old.tubes), old.conductivity, strict=True))
    start = 0 if new.params.slime == "off" else 1
    assert list(new.conductivity) == [before.get((kept[i], kept[j]), start) for i, j in new.tubes]
    survivors = [kept[city] for city in new.best_tour if kept[city] >= 0]
    assert survivors == [city for city in old.best_tour if city in kept]
    assert new.best_length == pytest.approx(problem.tour_length(new.best_tour))
    check_step(new)
    check_step(old)


@pytest.mark.parametrize("kept", [[0] * 30, range(29), range(1, 31), range(-2, 28)])
def test_a_wrong_renumbering_is_refused(towns, kept):
    with pytest.raises(InputError, match="kept"):
        Solver(towns).change_map(towns, list(kept))


def test_diversity_is_the_mean_share_of_differing_edges(towns):
    tours = Solver(towns, Params(ants=6)).step().built_tours
    shares = [len(slow.edges(a) - slow.edges(b)) / 30 for a, b in itertools.combinations(tours, 2)]
    assert diversity(tours) == pytest.approx(np.mean(shares))
    assert diversity([tours[0], tours[0][::-1]]) == diversity(tours[:1]) == 0


def test_seconds_replace_the_iteration_limit(towns, monkeypatch):
    steps = []
    monkeypatch.setattr("ssmfas.solver.whole_run.perf_counter", lambda: len(steps))
    assert solve(towns, Params(iterations=2), seconds=7.5, on_step=steps.append).iterations == 7
    assert solve(towns, seconds=1e-9, on_step=steps.append).iterations == 1


@pytest.mark.parametrize(
    "argument",
    [{"seed": -1}, {"seed": 0.5}, {"threads": 0}, {"seconds": 0}, {"seconds": float("nan")}],
    ids=str,
)
def test_bad_arguments_are_named(towns, argument):
    with pytest.raises(InputError, match=next(iter(argument))):
        solve(towns, **argument)
