"""The recording and each bound, against the paper's equations written out slowly."""

import math
from fractions import Fraction
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest

from ssmfas.errors import InputError
from ssmfas.maps import read
from ssmfas.runs import Run, SetParams
from ssmfas.solver import Solver, explain_choice
from ssmfas.teaching.theory import bounds, discovery, trails
from ssmfas.teaching.theory.chance import can_be_built, chance_of_optimum
from ssmfas.teaching.theory.statements import BASE
from ssmfas.teaching.theory.trace import record, time_of_finding
from ssmfas.teaching.theory.wording import from_log, number

SETTINGS = [
    {},
    {"rho": 0.3, "bounds": "mmas", "alpha": 2.5, "beta": 1, "nu": 0.4, "elite": 3, "delta": 0.1},
    {"rho": 0.05, "bounds": "steady", "alpha": 0.5, "beta": 0, "nu": 0.7, "neighbours": 3},
]


def run_of(map_key, seed=1, **values):
    return Run(read(map_key), BASE.updated({"iterations": 20, **values}), seed)


@pytest.fixture(params=SETTINGS, ids=["paper", "mmas", "steady"])
def trace(request):
    return record(run_of("random-7-2", **request.param))


def edges_of(tour):
    return {tuple(sorted(pair)) for pair in pairwise([*tour, tour[0]])}


def shortest_by_brute_force(problem):
    return min(
        ((0, *rest) for rest in permutations(range(1, problem.size))), key=problem.tour_length
    )


def gamma_weights(params):
    nu = params.nu
    return [
        abs(math.gamma(k - nu) / (math.gamma(-nu) * math.gamma(k + 1)))
        for k in range(params.neighbours)
    ]


def test_the_recording_is_the_solvers_own_run(trace):
    problem = trace.run.problem
    shortest = edges_of(shortest_by_brute_force(problem))
    assert set(map(tuple, trace.edges[trace.optimal].tolist())) == shortest
    solver, hits = Solver(problem, trace.params, trace.run.seed), []
    for t in range(1, trace.end + 1):
        step = solver.step()
        assert trace.pheromone[t].tolist() == [solver.pheromone[i, j] for i, j in trace.edges]
        hits.append(sum(edges_of(tour) == shortest for tour in step.built_tours.tolist()))
        others = set(combinations(range(problem.size), 2)) - shortest
        most = max(step.deposit.ants_on(*edge) for edge in others)
        assert trace.ants_on_others[t] == pytest.approx(most)
        assert trace.slime_on_others[t] == max(step.deposit.slime_on(*edge) for edge in others)
    assert trace.optimal_ants[1:].tolist() == hits
    assert trace.found == time_of_finding(trace.run) == np.flatnonzero(hits)[0] + 1


def test_the_ceiling_is_eq_29(trace):
    params = trace.params
    gain = params.delta * trace.tau_max + sum(
        math.exp(-params.rank_decay * (m - 1)) / trace.optimum for m in range(1, params.elite + 1)
    )
    slow = [
        (1 - params.rho) ** t * trace.pheromone[0, 0]
        + sum((1 - params.rho) ** (t - i) * gain for i in range(1, t + 1))
        for t in range(trace.end + 1)
    ]
    (ceiling,) = trails.proposition_1(trace).bounds.values()
    assert ceiling == pytest.approx(slow)


def test_the_curves_after_the_find_are_eq_39_51_52_and_56(trace):
    keep, share, found = 1 - trace.params.rho, 1 / trace.optimum, trace.found

    def stepped(tau, step):
        values = [math.nan] * found + [tau]
        while len(values) <= trace.end:
            values.append(step(values[-1]))
        return pytest.approx(values, nan_ok=True)

    def starve(tau):
        return max(trace.tau_min, keep * tau)

    path, limit = trails.proposition_2(trace).bounds.values()
    assert path == stepped(trace.on_optimal[found].min(), lambda tau: keep * tau + share)
    assert keep * limit + share == pytest.approx(limit)
    rising, falling = trails.theorem_2(trace).bounds.values()
    assert rising == stepped(trace.tau_min, lambda tau: min(trace.tau_max, keep * tau + share))
    assert falling == stepped(trace.tau_max, starve)
    (fading,) = trails.proposition_3(trace).bounds.values()
    assert fading == stepped(trace.on_others[found].max(), starve)
    (fading,) = trails.proposition_4(trace).bounds.values()
    assert fading == stepped(trace.tau_max, starve)


def test_both_waiting_times_solve_their_inequalities(trace):
    rho = Fraction(str(trace.params.rho))
    eq_53 = next(t for t in range(1, 999) if t * (1 - rho) ** (t - 1) * rho > (1 - rho) ** t)
    assert math.floor(trails.theorem_2(trace).deadline) + 1 == trace.found + eq_53
    eq_58 = next(t for t in range(999) if (1 - rho) ** t * trace.tau_max <= trace.tau_min)
    assert math.ceil(trails.proposition_4(trace).deadline) == trace.found + eq_58


def test_theorem_1s_bound_is_eq_43_to_47(trace):
    params, size = trace.params, trace.size
    etas = [1 / trace.run.problem.distances[pair] for pair in combinations(range(size), 2)]
    weakest = trace.tau_min**params.alpha * min(etas) ** params.beta
    strongest = trace.tau_max**params.alpha * max(etas) ** params.beta
    eq_44 = weakest / (weakest + (size - 1) * strongest)
    weights = gamma_weights(params)
    eq_43 = (eq_44 + sum(weight * eq_44 for weight in weights[1:])) / sum(weights)
    miss = 1 - Fraction(eq_43) ** (size - 1)
    slow = [float(1 - miss**t) for t in range(trace.end + 1)]
    assert bounds.least_share_found(trace) == pytest.approx(slow, rel=1e-9, abs=0)
    wait = 10 ** bounds.log_time_to_promise(trace, 0.01)
    assert math.exp(wait * math.log1p(-float(1 - miss))) == pytest.approx(0.01)
    assert chance_of_optimum(trace).min() >= 1 - miss


def test_theorem_1s_bound_survives_being_too_small_for_a_float():
    trace = record(run_of("australia", alpha=10, beta=10, bounds="mmas", iterations=1))
    assert -5000 < bounds.log_least_chance(trace) < -400
    assert "× 10⁻" in discovery.theorem_1(trace).summary


def test_the_corollarys_bounds_are_eq_65_and_66(trace):
    params, steps, distances = trace.params, trace.size - 1, trace.run.problem.distances
    shortest = edges_of(trace.tour.tolist())
    ratio = max(
        (trace.tau_min**params.alpha / distances[kl] ** params.beta)
        / (trace.tau_max**params.alpha / distances[ij] ** params.beta)
        for ij in shortest
        for kl in set(combinations(range(trace.size), 2)) - shortest
    )
    factor = (1 / sum(gamma_weights(params))) ** steps
    assert bounds.corollary_bound(trace) == pytest.approx(factor * (1 - steps**2 * ratio))
    eq_65 = factor * (1 + steps * ratio) ** -steps
    assert 10 ** bounds.log_corollary_product(trace) == pytest.approx(eq_65, rel=1e-9, abs=0)


def walks(tour):
    return [
        np.roll(way, start).tolist() for way in (tour, tour[::-1]) for start in range(len(tour))
    ]


def chance_by_the_solvers_rule(solver, tour):
    total = 0.0
    for walk in walks(tour):
        chance = 1 / len(tour)
        for stop in range(1, len(tour)):
            choice = explain_choice(solver, walk[:stop])
            chance *= choice.eq20[choice.cities == walk[stop]].sum()
        total += chance
    return total


@pytest.mark.parametrize("map_key", ["random-7-2", "circle-8"])
@pytest.mark.parametrize("values", SETTINGS)
def test_the_exact_chance_is_that_of_the_rule_that_ants_follow(map_key, values):
    trace = record(run_of(map_key, **values))
    for t in (0, 7, trace.end):
        slow = chance_by_the_solvers_rule(trace.run.solver_at(t), trace.tour)
        assert chance_of_optimum(trace)[t] == pytest.approx(slow, rel=1e-9)


def test_ants_build_the_shortest_tour_as_often_as_their_exact_chance_says():
    expected = built = 0
    for seed in range(5):
        trace = record(run_of("random-7", seed))
        observed = discovery.corollary_1(trace).observed
        expected += observed[discovery.EXACT_CHANCE][1:].sum() * trace.params.ants
        built += observed[discovery.ANTS_BUILDING][1:].sum() * trace.params.ants
    assert expected > 100
    assert abs(built - expected) < 4 * math.sqrt(expected)


@pytest.mark.parametrize(("candidates", "possible"), [(4, False), (8, True), (0, True)])
def test_a_tour_that_cannot_be_built_has_no_chance(candidates, possible):
    trace = record(run_of("clustered-12-1", candidates=candidates, iterations=1))
    assert can_be_built(trace) == possible
    assert (chance_by_the_solvers_rule(trace.run.solver_at(1), trace.tour) > 0) == possible


def test_the_share_of_seeds_counts_real_runs():
    run = run_of("random-6", 3, ants=1, alpha=0, beta=0, iterations=10)
    lengths = []
    for seed in range(3, 23):
        solver = Solver(run.problem, run.params, seed)
        lengths.append([math.inf, *(solver.step().best_length for _ in range(20))])
    slow = np.isclose(lengths, run.problem.optimum).mean(axis=0)
    assert 0 < slow[-1] < 1
    assert discovery.theorem_1(record(run)).observed[discovery.SEEDS_FOUND].tolist() == list(slow)


@pytest.mark.parametrize(
    ("run", "cause"),
    [
        (run_of("random-20"), "No shortest tour is known"),
        (run_of("europe"), "4 to 50 cities"),
        (run_of("random-3"), "4 to 50 cities"),
        (run_of("random-8", iterations=101), "at most 100 iterations"),
        (run_of("random-8", ants=33), "32 ants"),
        (run_of("random-8", rho=1), "ρ under 1"),
        (Run(read("random-8"), BASE, 1, [(3, SetParams({"nu": 0}))]), "fixed parameters"),
    ],
)
def test_a_run_that_is_too_dear_or_beyond_the_proofs_is_refused(run, cause):
    with pytest.raises(InputError, match=cause):
        record(run)


def test_numbers_read_well_at_any_size():
    values = [0, 0.5, -12.84, 999.7, 12345.6, 9.97e-5, 2.5e87]
    texts = ["0", "0.5", "−12.8", "1,000", "12,346", "1.0 × 10⁻⁴", "2.5 × 10⁸⁷"]
    assert list(map(number, values)) == texts
    assert from_log(-1000.5) == "3.2 × 10⁻¹⁰⁰¹"
