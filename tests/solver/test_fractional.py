from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

from ssmfas.errors import InputError
from ssmfas.maps import read
from ssmfas.solver import Params, Solver, explain_choice, fractional_weights, reference
from tests.solver import slow


def rough_pheromone(size):
    tau = np.random.default_rng(3).uniform(0.2, 1, (size, size))
    return tau + tau.T


@pytest.mark.parametrize("nu", [0, 0.1, 0.5, 0.9, 1])
def test_weights_are_the_gamma_ratios(nu):
    assert fractional_weights(nu, 8) == pytest.approx([reference.weight(nu, k) for k in range(8)])


def sampled_tours(problem, tau, params, batches=80):
    solver, counts = Solver(problem, params.updated({"ants": 500, "slime": "off"})), Counter()
    for _ in range(batches):
        solver.pheromone = tau
        counts.update(map(tuple, solver.step().built_tours.tolist()))
    return counts


def fit_of(counts, problem, tau, params, stops=4):
    """The p-value of the sampled openings against the product of Eq 20's probabilities."""
    chances = {(city,): 1 / problem.size for city in range(problem.size)}
    for _ in range(stops - 1):
        chances = {
            (*path, city): chance * step
            for path, chance in chances.items()
            for city, step in slow.eq20(problem.distances, tau, path, params).items()
        }
    seen = Counter()
    for tour, count in counts.items():
        seen[tour[:stops]] += count
    assert set(seen) <= set(chances)
    observed = np.array([seen[path] for path in chances])
    expected = np.array(list(chances.values())) * seen.total()
    rare = expected < 8
    if rare.any():
        observed, expected = (np.append(x[~rare], x[rare].sum()) for x in (observed, expected))
    return chisquare(observed, expected).pvalue


@pytest.mark.parametrize(
    "changes",
    [
        {"nu": 0},
        {"nu": 0.5},
        {"nu": 0.9, "beta": 5},
        {"nu": 1},
        {"nu": 0.4, "neighbours": 3, "alpha": 2},
        {"nu": 0.6, "candidates": 3},
        {"nu": 0.6, "candidates": 2},
    ],
    ids=str,
)
def test_ants_choose_with_the_frequencies_of_eq20(changes):
    problem, tau = read("random-7"), rough_pheromone(7)
    params = Params(candidates=0, beta=2, local_search="none").updated(changes)
    assert fit_of(sampled_tours(problem, tau, params), problem, tau, params) > 1e-3


def test_the_frequencies_show_even_the_later_terms():
    problem, tau = read("random-7"), rough_pheromone(7)
    params = Params(nu=0.5, candidates=0, local_search="none")
    counts = sampled_tours(problem, tau, params)
    assert fit_of(counts, problem, tau, params.updated({"neighbours": 3})) < 1e-6


@pytest.mark.parametrize("candidates", [0, 4, 20])
@pytest.mark.parametrize(("nu", "beta"), [(0, 5), (0.5, 5), (1, 5), (0.5, 0), (0.9, 1), (0.1, 0.3)])
def test_greedy_ants_take_the_likeliest_city(towns, nu, beta, candidates):
    params = Params(nu=nu, beta=beta, greed=1, ants=3, candidates=candidates)
    tau = rough_pheromone(30)
    solver = Solver(towns, params)
    solver.pheromone = tau
    for tour in solver.step().built_tours.tolist():
        for stop in range(1, 30):
            chances = slow.eq20(towns.distances, tau, tour[:stop], params)
            assert chances[tour[stop]] == pytest.approx(max(chances.values()), rel=1e-12)


@pytest.mark.parametrize("candidates", [0, 3, 20])
def test_the_explained_choice_is_eq1_and_eq20(towns, candidates):
    solver = Solver(towns)
    tour = [solver.step() for _ in range(5)][-1].built_tours[0].tolist()
    params, fallbacks = Params(nu=0.6, candidates=candidates), 0
    for stop in range(1, 30):
        path = tour[:stop]
        choice = explain_choice(solver, path, params)
        eq1 = slow.eq1(towns.distances, solver.pheromone, path, params)
        eq20 = slow.eq20(towns.distances, solver.pheromone, path, params)
        assert choice.fallback == (not eq1)
        assert choice.eq20 == pytest.approx([eq20.get(city, 0) for city in choice.cities])
        assert choice.tau == pytest.approx(solver.pheromone[path[-1], choice.cities])
        assert choice.eta == pytest.approx(1 / towns.distances[path[-1], choice.cities])
        fallbacks += choice.fallback
        if not choice.fallback:
            assert dict(zip(choice.cities, choice.eq1, strict=True)) == pytest.approx(eq1)
            scores = choice.eq1 + [sum(w * p for _, w, p in loans) for loans in choice.lenders]
            assert scores / scores.sum() == pytest.approx(choice.eq20)
    assert fallbacks or candidates != 3


def test_faint_candidates_keep_their_odds(towns):
    solver = Solver(towns, Params(nu=0, alpha=10, beta=0, candidates=3))
    first, second, third = slow.nearest(towns.distances, 0, 3)
    tau = np.ones((30, 30))
    tau[0, second], tau[0, third] = 2e-60, 1e-60
    solver.pheromone = tau
    assert explain_choice(solver, [first, 0]).eq1 == pytest.approx([1024 / 1025, 1 / 1025])


@pytest.mark.parametrize("path", [[], [1, 1], [30], [-1], [0.5], list(range(30))])
def test_an_impossible_path_is_refused(towns, path):
    with pytest.raises(InputError, match="path"):
        explain_choice(Solver(towns), path)


def test_with_alpha_zero_the_pheromone_does_not_matter(towns):
    plain, rough = (Solver(towns, Params(alpha=0, candidates=4)) for _ in range(2))
    rough.pheromone = rough_pheromone(30)
    assert (plain.step().built_tours == rough.step().built_tours).all()
