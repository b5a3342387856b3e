"""The fractional-order transition rule: Eq 20, on top of Eq 1."""

import math
from typing import NamedTuple

import numpy as np

from ssmfas.solver.kernel import CITY, inner, kernel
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


class Options(NamedTuple):
    """One ant's room to think in."""

    cities: np.ndarray  # the unvisited candidates
    scores: np.ndarray  # their probabilities, up to a common factor
    plain: np.ndarray  # Eq 1's scores by city; zero between choices


def transition_rule(terrain: Terrain, pheromone: np.ndarray, params: Params) -> Rule:
    """Works in logarithms, so that no scale of map, α or β can overflow."""
    candidates, lengths = terrain.nearest(params.candidates)
    tau = pheromone[np.arange(terrain.size)[:, None], candidates]
    log_appeal = params.alpha * np.log(np.maximum(tau, LEAST_TAU))
    log_appeal -= params.beta * np.log(np.maximum(lengths, terrain.least_length))
    log_appeal -= log_appeal.max(axis=1, keepdims=True)
    weights = fractional_weights(params.nu, params.neighbours)
    return Rule(candidates, np.exp(log_appeal), log_appeal, weights[weights > 0])


def blank_options(size: int) -> Options:
    return Options(np.empty(size, CITY), np.empty(size), np.zeros(size))


@inner
def _plain_scores(rule: Rule, city: int, unvisited: np.ndarray, options: Options) -> int:
    """Eq 1 over the unvisited candidates. Returns how many there are."""
    candidates, cities, scores = rule.candidates, options.cities, options.scores
    count, total = np.uint64(0), 0.0
    for rank in range(candidates.shape[1]):
        # Every candidate is written, and kept only if unvisited: a branch would be mispredicted.
        candidate = candidates[city, rank]
        cities[count] = candidate
        scores[count] = rule.appeal[city, rank]
        total += rule.appeal[city, rank] * unvisited[candidate]
        count += unvisited[candidate]
    if count > 0 and total < _FAINT:
        found, greatest = 0, -math.inf
        for rank in range(candidates.shape[1]):
            if unvisited[candidates[city, rank]]:
                scores[found] = rule.log_appeal[city, rank]
                greatest = scores[found] if scores[found] > greatest else greatest
                found += 1
        for option in range(found):
            scores[option] = math.exp(scores[option] - greatest)
    return np.int64(count)


@inner
def _borrowed(rule: Rule, candidate: int, unvisited: np.ndarray, plain: np.ndarray) -> float:
    """Σ wₖ p(nₖ) of Eq 20, where nₖ is the candidate's k-th nearest unvisited neighbour."""
    total, k = 0.0, np.uint64(1)
    terms = np.uint64(len(rule.weights))
    for rank in range(rule.candidates.shape[1]):
        neighbour = rule.candidates[candidate, rank]
        total += rule.weights[k] * plain[neighbour]  # zero for a visited neighbour
        k += unvisited[neighbour]
        if k == terms:
            break
    return total


@inner
def weigh(rule: Rule, city: int, unvisited: np.ndarray, options: Options) -> int:
    """Fills `options` with Eq 20 for an ant at `city`. Returns how many there are."""
    count = _plain_scores(rule, city, unvisited, options)
    cities, scores, plain = options
    if count > 1 and len(rule.weights) > 1:
        for option in range(count):
            plain[cities[option]] = scores[option]
        for option in range(count):
            scores[option] += _borrowed(rule, cities[option], unvisited, plain)
        for option in range(count):
            plain[cities[option]] = 0.0
    return count


@kernel
def weigh_once(rule: Rule, city: int, unvisited: np.ndarray, options: Options) -> int:
    """`weigh`, for Python to call."""
    return weigh(rule, CITY(city), unvisited, options)
