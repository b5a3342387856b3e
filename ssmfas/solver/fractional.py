"""The fractional-order transition rule: Eq 20, on top of Eq 1."""

import math
from typing import NamedTuple

import numpy as np

from ssmfas.solver.chance import uniform
from ssmfas.solver.kernel import CITY, WHOLE, inner, kernel
from ssmfas.solver.params import Params
from ssmfas.solver.terrain import Terrain

LEAST_TAU = 1e-300  # keeps log τ finite
_FAINT = 1e-200  # appeals that sum to less may have lost digits to underflow


def fractional_weights(nu: float, count: int) -> np.ndarray:
    """w₀ … of Eq 20, by a recurrence: the Gamma function has poles at ν = 0 and 1."""
    weights = [1.0]
    for k in range(1, count):
        weights.append(abs(weights[-1] * (k - 1 - nu) / k))
    return np.array(weights)


class Rule(NamedTuple):
    """What all ants of one iteration choose by."""

    candidates: np.ndarray  # N×K, nearest first
    appeal: np.ndarray  # N×K: τ^α η^β, over the greatest of its row
    log_appeal: np.ndarray
    weights: np.ndarray  # w₀ …, without trailing zeros
    greed: float


class Options(NamedTuple):
    """One ant's room to think in."""

    cities: np.ndarray  # the unvisited candidates
    scores: np.ndarray  # their probabilities, up to a common factor
    plain: np.ndarray  # Eq 1's scores by city; zero between choices
    skip: np.ndarray  # by city: how many of its nearest are known to be visited


def transition_rule(terrain: Terrain, pheromone: np.ndarray, params: Params) -> Rule:
    """Works in logarithms, so that no scale of map, α or β can overflow."""
    candidates, log_lengths = terrain.nearest(params.candidates)
    tau = pheromone.take(np.arange(0, pheromone.size, terrain.size)[:, None] + candidates)
    log_appeal = params.alpha * np.log(np.maximum(tau, LEAST_TAU))
    log_appeal -= params.beta * log_lengths
    log_appeal -= log_appeal.max(axis=1, keepdims=True)
    weights = fractional_weights(params.nu, params.neighbours)
    return Rule(candidates, np.exp(log_appeal), log_appeal, weights[weights > 0], params.greed)


def blank_options(size: int) -> Options:
    return Options(np.empty(size, CITY), np.empty(size), np.zeros(size), np.zeros(size, CITY))


@inner
def _sum(scores: np.ndarray, count: np.uint64) -> float:
    total = 0.0
    for option in range(count):
        total += scores[option]
    return total


@inner
def plain_scores(rule: Rule, city: int, unvisited: np.ndarray, options: Options) -> int:
    """Eq 1 over the unvisited candidates. Returns how many there are."""
    candidates, cities, scores = rule.candidates, options.cities, options.scores
    count = np.uint64(0)
    for rank in range(candidates.shape[1]):
        # Every candidate is written, and kept only if unvisited: a branch would be mispredicted.
        candidate = candidates[city, rank]
        cities[count] = candidate
        scores[count] = rule.appeal[city, rank]
        count += unvisited[candidate]
    if count > 0 and scores[0] < _FAINT and _sum(scores, count) < _FAINT:
        found, greatest = 0, -math.inf
        for rank in range(candidates.shape[1]):
            if unvisited[candidates[city, rank]]:
                scores[found] = rule.log_appeal[city, rank]
                greatest = scores[found] if scores[found] > greatest else greatest
                found += 1
        for option in range(found):
            scores[option] = math.exp(scores[option] - greatest)
    return WHOLE(count)


@inner
def _first_loan(rule: Rule, city: int, unvisited: np.ndarray, options: Options) -> float:
    """w₁ p(n₁) of Eq 20, where nₖ is the city's k-th nearest unvisited neighbour."""
    rank = np.uint64(options.skip[city])
    last = np.uint64(rule.candidates.shape[1] - 1)
    while rank < last and not unvisited[rule.candidates[city, rank]]:
        rank += np.uint64(1)
    options.skip[city] = rank
    return rule.weights[1] * options.plain[rule.candidates[city, rank]]


@inner
def _later_loans(rule: Rule, city: int, unvisited: np.ndarray, options: Options) -> float:
    """Σ wₖ p(nₖ) from k = 2 on. It follows `_first_loan`."""
    total, k = 0.0, 2
    for rank in range(options.skip[city] + 1, rule.candidates.shape[1]):
        if k >= len(rule.weights):
            break
        neighbour = rule.candidates[city, rank]
        total += rule.weights[k] * options.plain[neighbour]  # zero for a visited neighbour
        k += unvisited[neighbour]
    return total


@inner
def _open(options: Options, count: int) -> float:
    """Files Eq 1's scores by city, for the loans. Returns their sum."""
    total = 0.0
    for option in range(count):
        options.plain[options.cities[option]] = options.scores[option]
        total += options.scores[option]
    return total


@inner
def _close(options: Options, count: int) -> None:
    for option in range(count):
        options.plain[options.cities[option]] = 0.0


@inner
def fractional_scores(rule: Rule, unvisited: np.ndarray, options: Options, count: int) -> None:
    """Turns the scores of Eq 1 into those of Eq 20."""
    if len(rule.weights) > 1:
        _open(options, count)
        for option in range(count):
            options.scores[option] += _first_loan(rule, options.cities[option], unvisited, options)
            options.scores[option] += _later_loans(rule, options.cities[option], unvisited, options)
        _close(options, count)


@inner
def draw(rule: Rule, unvisited: np.ndarray, options: Options, count: int, key: np.uint64) -> int:
    """Draws a city with exactly the probabilities of Eq 20, given the scores of Eq 1.

    The later loans are small and slow to add up. So the roulette wheel gives each city a slot as
    large as they could be, and they are worked out only if the ball lands there. A ball that
    lands in the unused part of a slot is thrown again.
    """
    cities, scores = options.cities, options.scores
    borrowing = len(rule.weights) > 1
    plain_total = _open(options, count) if borrowing else 0.0
    slot = rule.weights[2] * plain_total if len(rule.weights) > 2 else 0.0
    total = 0.0
    for option in range(count):
        loan = _first_loan(rule, cities[option], unvisited, options) if borrowing else 0.0
        total += scores[option] + loan
        scores[option] = total
    throw, chosen = 0, count
    while chosen >= count:
        ball = uniform(key, WHOLE(throw)) * (total + count * slot)
        throw += 1
        if ball < total:
            chosen = 0
            while scores[np.uint64(chosen)] <= ball:
                chosen += 1
        elif ball - total < count * slot:
            option = int((ball - total) / slot)
            depth = ball - total - option * slot
            if option < count and depth < _later_loans(rule, cities[option], unvisited, options):
                chosen = option
    if borrowing:
        _close(options, count)
    return cities[chosen]


@kernel
def weigh(rule: Rule, city: int, unvisited: np.ndarray, options: Options) -> int:
    """Fills `options` with Eq 20 for an ant at `city`. Returns how many there are."""
    count = plain_scores(rule, CITY(city), unvisited, options)
    fractional_scores(rule, unvisited, options, count)
    return count
