"""One ant's choice of its next city, by Eq 1 and Eq 20. `reference.eq20` is the plain form."""

import math
from typing import NamedTuple

import numpy as np

from ssmfas.solver.kernels.compiler import CITY, INT, inline_kernel, inner_kernel, kernel
from ssmfas.solver.kernels.rng import uniform

LEAST_TAU = 1e-300  # keeps log τ finite
_UNDERFLOW = 1e-200  # scores that sum to less may have lost digits to underflow
_SAFETY = 1 + 1e-9  # so that a bound still holds after rounding


class TransitionRule(NamedTuple):
    """What all ants of one iteration choose by."""

    candidates: np.ndarray  # N×K, nearest first
    attraction: np.ndarray  # N×K: τ^α η^β, over the greatest of its row
    log_attraction: np.ndarray
    weights: np.ndarray  # w₀ …, without trailing zeros
    greed: float


class ChoiceWorkspace(NamedTuple):
    """The arrays in which one ant weighs its options."""

    cities: np.ndarray  # the unvisited candidates
    scores: np.ndarray  # their probabilities, up to a common factor
    plain: np.ndarray  # Eq 1's scores by city; zero between choices
    skip: np.ndarray  # by city: how many of its nearest are known to be visited


def new_choice_workspace(size: int) -> ChoiceWorkspace:
    return ChoiceWorkspace(
        np.empty(size, CITY), np.empty(size), np.zeros(size), np.zeros(size, CITY)
    )


@inner_kernel
def _sum(scores: np.ndarray, count: np.uint64) -> float:
    total = 0.0
    for option in range(count):
        total += scores[option]
    return total


@inner_kernel
def plain_scores(
    rule: TransitionRule, city: int, unvisited: np.ndarray, options: ChoiceWorkspace
) -> int:
    """Eq 1 over the unvisited candidates. Returns how many there are."""
    candidates, cities, scores = rule.candidates, options.cities, options.scores
    count = np.uint64(0)
    for rank in range(candidates.shape[1]):
        # Every candidate is written, and kept only if unvisited: a branch would be mispredicted.
        candidate = candidates[city, rank]
        cities[count] = candidate
        scores[count] = rule.attraction[city, rank]
        count += unvisited[candidate]
    if count > 0 and scores[0] < _UNDERFLOW and _sum(scores, count) < _UNDERFLOW:
        found, greatest = 0, -math.inf
        for rank in range(candidates.shape[1]):
            if unvisited[candidates[city, rank]]:
                scores[found] = rule.log_attraction[city, rank]
                greatest = scores[found] if scores[found] > greatest else greatest
                found += 1
        for option in range(found):
            scores[option] = math.exp(scores[option] - greatest)
    return INT(count)


@inner_kernel
def _first_term(
    rule: TransitionRule, city: int, unvisited: np.ndarray, options: ChoiceWorkspace
) -> float:
    """w₁ p(n₁) of Eq 20, where nₖ is the city's k-th nearest unvisited neighbour."""
    rank = np.uint64(options.skip[city])
    last = np.uint64(rule.candidates.shape[1] - 1)
    while rank < last and not unvisited[rule.candidates[city, rank]]:
        rank += np.uint64(1)
    options.skip[city] = rank
    return rule.weights[1] * options.plain[rule.candidates[city, rank]]


@inner_kernel
def _later_terms(
    rule: TransitionRule, city: int, unvisited: np.ndarray, options: ChoiceWorkspace
) -> float:
    """Σ wₖ p(nₖ) from k = 2 on. It follows `_first_term`."""
    total, k = 0.0, 2
    for rank in range(options.skip[city] + 1, rule.candidates.shape[1]):
        if k >= len(rule.weights):
            break
        neighbour = rule.candidates[city, rank]
        total += rule.weights[k] * options.plain[neighbour]  # zero for a visited neighbour
        k += unvisited[neighbour]
    return total


@inner_kernel
def _index_scores(options: ChoiceWorkspace, count: int) -> float:
    """Files Eq 1's scores by city, for the neighbours' terms. Returns their sum."""
    total = 0.0
    for option in range(count):
        options.plain[options.cities[option]] = options.scores[option]
        total += options.scores[option]
    return total


@inner_kernel
def _clear_scores(options: ChoiceWorkspace, count: int) -> None:
    for option in range(count):
        options.plain[options.cities[option]] = 0.0


@inner_kernel
def fractional_scores(
    rule: TransitionRule, unvisited: np.ndarray, options: ChoiceWorkspace, count: int
) -> None:
    """Turns the scores of Eq 1 into those of Eq 20."""
    if len(rule.weights) > 1:
        _index_scores(options, count)
        for option in range(count):
            options.scores[option] += _first_term(rule, options.cities[option], unvisited, options)
            options.scores[option] += _later_terms(rule, options.cities[option], unvisited, options)
        _clear_scores(options, count)


@inner_kernel
def draw(
    rule: TransitionRule,
    unvisited: np.ndarray,
    options: ChoiceWorkspace,
    count: int,
    key: np.uint64,
) -> int:
    """Draws a city with exactly the probabilities of Eq 20, given the scores of Eq 1.

    This is rejection sampling. The later terms are small and slow to add up. So each city gets a
    slot as large as they could be, and they are worked out only if the random point lands there.
    A point in the unused part of a slot is drawn again.
    """
    cities, scores = options.cities, options.scores
    borrowing = len(rule.weights) > 1
    plain_total = _index_scores(options, count) if borrowing else 0.0
    slot = rule.weights[2] * plain_total if len(rule.weights) > 2 else 0.0
    total = 0.0
    for option in range(count):
        term = _first_term(rule, cities[option], unvisited, options) if borrowing else 0.0
        total += scores[option] + term
        scores[option] = total
    attempt, chosen = 0, count
    while chosen >= count:
        point = uniform(key, INT(attempt)) * (total + count * slot)
        attempt += 1
        if point < total:
            chosen = 0
            while scores[np.uint64(chosen)] <= point:
                chosen += 1
        elif point - total < count * slot:
            option = int((point - total) / slot)
            depth = point - total - option * slot
            if option < count and depth < _later_terms(rule, cities[option], unvisited, options):
                chosen = option
    if borrowing:
        _clear_scores(options, count)
    return cities[chosen]


@inner_kernel
def likeliest(
    rule: TransitionRule, unvisited: np.ndarray, options: ChoiceWorkspace, count: int
) -> int:
    """The first city with the greatest score of Eq 20, given the scores of Eq 1.

    The later terms are added only for the cities that they could lift to the top.
    """
    cities, scores = options.cities, options.scores
    if len(rule.weights) > 1:
        plain_total = _index_scores(options, count)
        most_later = rule.weights[2] * plain_total * _SAFETY if len(rule.weights) > 2 else 0.0
        top = 0.0
        for option in range(count):
            scores[option] += _first_term(rule, cities[option], unvisited, options)
            top = scores[option] if scores[option] > top else top
        for option in range(count):
            if scores[option] + most_later >= top:
                scores[option] += _later_terms(rule, cities[option], unvisited, options)
        _clear_scores(options, count)
    best = 0
    for option in range(1, count):
        if scores[option] > scores[best]:
            best = option
    return cities[best]


@inline_kernel
def choose(
    rule: TransitionRule,
    unvisited: np.ndarray,
    options: ChoiceWorkspace,
    count: int,
    key: np.uint64,
) -> int:
    """One of the `count` options that `plain_scores` found."""
    if count == 1:
        return options.cities[0]
    if rule.greed == 0 or uniform(key, INT(-1)) >= rule.greed:
        return draw(rule, unvisited, options, count, key)
    return likeliest(rule, unvisited, options, count)


@kernel
def weigh(rule: TransitionRule, city: int, unvisited: np.ndarray, options: ChoiceWorkspace) -> int:
    """Fills `options` with Eq 20 for an ant at `city`. Returns how many there are."""
    count = plain_scores(rule, CITY(city), unvisited, options)
    fractional_scores(rule, unvisited, options, count)
    return count
