"""Plug-ins in the solver, against the built-in rule and slime."""

from collections import Counter

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.stats import chi2_contingency

from ssmfas import Params, Problem, Solver, read
from ssmfas.plugins import Slider, rule, slime
from ssmfas.runs import AddCity, Run, SetParams
from ssmfas.runs.replay import Replay
from ssmfas.solver import Interrupted, explain_choice, reference

MAP = read("random-24")
BOTH = {"rule": "look-ahead", "slime": "loops", "ants": 3, "local_search": "none"}


def eq20(ant):
    chance = np.zeros(len(ant.unvisited))
    chance[ant.candidates] = ant.classic
    weights = [reference.weight(ant.params.nu, k) for k in range(ant.params.neighbours)]
    scores = []
    for city in ant.candidates:
        near = ant.nearest[city]
        terms = [city, *near[ant.unvisited[near]]]
        scores.append(sum(w * chance[n] for w, n in zip(weights, terms, strict=False)))
    return scores


def papers(tubes):
    """Eq 13-17, with every pair of cities solved on its own."""
    i, j = tubes.ends.T

    def flux(conductivity):
        conductance = np.zeros((tubes.cities, tubes.cities))
        conductance[i, j] = conductance[j, i] = conductivity / tubes.lengths
        inverse = np.linalg.inv((np.diag(conductance.sum(axis=1)) - conductance)[1:, 1:])
        pressure = np.pad(inverse, [(1, 0), (1, 0)])
        a, b = np.triu_indices(tubes.cities, 1)
        pressures = pressure[:, a] - pressure[:, b]
        return conductance[i, j] * abs(pressures[i] - pressures[j]).sum(axis=1)

    q = flux(tubes.conductivity) / np.sort(flux(np.ones(len(i))))[-tubes.cities]
    return tubes.params.mu * q + (1 - tubes.gamma) * tubes.conductivity, q


def test_eq_20_as_a_plugin_samples_the_frequencies_of_the_built_in_rule():
    rule(eq20)
    problem = read("random-5")

    def counts(seed, **changes):
        params = Params(ants=500, beta=2, local_search="none", slime="off", **changes)
        solvers = (Solver(problem, params, seed + k) for k in range(8))
        return Counter(tuple(tour[:3]) for s in solvers for tour in s.step().built_tours.tolist())

    def p_value(one, other):
        walks = one.keys() | other.keys()
        return chi2_contingency([[each[w] for w in walks] for each in (one, other)]).pvalue

    ours = counts(100, rule="eq20")
    assert p_value(ours, counts(200)) > 0.01
    assert p_value(ours, counts(200, nu=0.5)) < 1e-6  # so the test can tell


@pytest.mark.parametrize("candidates", [0, 5])
def test_inspect_shows_eq_20_as_a_plugin_with_the_built_in_chances(candidates):
    rule(eq20)
    solver = Solver(MAP, Params(candidates=candidates))
    tour = [solver.step() for _ in range(3)][-1].built_tours[0]
    for walked in range(1, MAP.size):
        built_in = explain_choice(solver, tour[:walked])
        ours = explain_choice(solver, tour[:walked], solver.params.updated({"rule": "eq20"}))
        assert np.array_equal(ours.cities, built_in.cities) and not any(ours.lenders)
        assert ours.eq20 == pytest.approx(built_in.eq20, rel=1e-9)


@pytest.mark.parametrize("changes", [{}, {"greed": 0.6, "candidates": 3}, {"candidates": 0}])
def test_eq_1_as_a_plugin_builds_the_very_tours_of_the_built_in_rule(changes):
    @rule
    def eq1(ant):
        tau, length = (m[ant.city, ant.candidates] for m in (ant.pheromone, ant.distances))
        weights = tau**ant.params.alpha / length**ant.params.beta
        assert np.allclose(ant.classic, weights / weights.sum())
        assert np.ptp(np.log(ant.attraction[ant.city, ant.candidates] / weights)) < 1e-9
        return weights

    params = Params(nu=0, ants=4, **changes)
    built_in, ours = Solver(MAP, params), Solver(MAP, params.updated({"rule": "eq1"}))
    for _ in range(4):
        assert np.array_equal(ours.step().built_tours, built_in.step().built_tours)


def test_the_papers_slime_as_a_plugin_gives_the_same_flux():
    @slime
    def short_form(tubes):
        flux = tubes.flow(tubes.conductivity)
        return tubes.params.mu * flux + (1 - tubes.gamma) * tubes.conductivity, flux

    slime(papers)
    solvers = [Solver(MAP, Params(slime=name)) for name in ("shared", "papers", "short-form")]
    for _ in range(30):
        for solver in solvers:
            solver.step()
        built_in, slow, short = solvers
        assert slow.flux == pytest.approx(built_in.flux, rel=1e-6, abs=1e-9)
        assert np.array_equal(short.flux, built_in.flux)
    assert np.array_equal(short.pheromone, built_in.pheromone)


def test_the_loop_slime_settles_on_the_cheapest_two_matching(examples):
    quick = {"loops.strength": 1, "loops.softness": 1}
    solver = Solver(MAP, Params(slime="loops", ants=1, gamma_end=0.7).updated(quick))
    for _ in range(200):
        solver.step()
    touches = (solver.tubes[None] == np.arange(MAP.size)[:, None, None]).any(axis=2)
    lengths, fill = MAP.distances[tuple(solver.tubes.T)], solver.flux
    cheapest = linprog(lengths, A_eq=touches, b_eq=np.full(MAP.size, 2), bounds=(0, 1)).fun
    assert touches @ fill == pytest.approx(2, abs=0.01)
    assert lengths @ fill == pytest.approx(cheapest, rel=0.005)


def test_looking_no_steps_ahead_is_the_classic_rule(examples):
    def tours(changes):
        return Solver(MAP, Params(ants=16).updated(changes)).step().built_tours

    assert np.array_equal(tours({"rule": "look-ahead", "look_ahead.steps": 0}), tours({"nu": 0}))
    assert not np.array_equal(tours({"rule": "look-ahead"}), tours({"nu": 0}))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "cities",
    [
        [(0, 0), (3, 0), (0, 4)],
        [(1, 1)] * 9,
        [(k % 5, k % 5 * k % 3) for k in range(16)],
        [(k * k, 0) for k in range(12)],
        np.random.default_rng(1).random((12, 2)) * 1e-90,
        np.random.default_rng(1).random((24, 2)) + np.repeat([[0], [1e12]], 12, axis=0),
    ],
)
def test_the_examples_run_on_hard_maps(examples, cities):
    solver = Solver(Problem.from_coordinates(cities), Params(**BOTH, beta=20, alpha=10))
    for _ in range(4):
        assert (np.sort(solver.step().built_tours) == np.arange(len(cities))).all()


def test_a_run_with_random_plugins_rewinds_and_replays_on_any_threads():
    @rule(noise=Slider(0.5, 0.0, 1.0))
    def noisy(ant, noise):
        return ant.classic + noise * ant.rng.random(len(ant.classic))

    @slime
    def restless(tubes):
        return tubes.conductivity + tubes.pheromone, 5 * tubes.rng.random(len(tubes.flux))

    changes = [
        (1, SetParams({"rule": "noisy", "slime": "restless"})),
        (2, SetParams({"noisy.noise": 0.1})),
        (3, AddCity((5.0, 5.0))),
        (4, SetParams({"rule": "fractional", "ants": 200})),  # enough for two threads
    ]
    run = Run(MAP, Params(ants=3, local_search="none"), 7, changes)
    replay = Replay(run)
    replay.seek(6)
    first = replay.now.solver.pheromone
    replay.seek(2)
    replay.seek(6)
    assert np.array_equal(replay.now.solver.pheromone, first)
    assert np.array_equal(run.solver_at(6, threads=2).pheromone, first)
    unmoved = Run(MAP, Params(ants=3, local_search="none"), 7, changes[:1] + changes[2:])
    assert not np.array_equal(unmoved.solver_at(6).pheromone, first)


def test_a_step_can_be_interrupted_anywhere_and_leaves_no_trace(examples):
    solver, shares = Solver(MAP, Params(**BOTH)), []
    solver.step()
    twin = solver.copy()
    twin.step(stop=shares.append)
    assert len(shares) > 2 * MAP.size and shares == sorted(shares)
    for last in [*range(0, len(shares), 9), 2, 3, len(shares) - 2]:
        answers = iter([False] * last + [True])
        with pytest.raises(Interrupted):
            solver.step(stop=lambda _, answers=answers: next(answers))
    solver.step()
    assert solver.t == 2 and np.array_equal(solver.pheromone, twin.pheromone)
