"""The loop in which the ants build their tours."""

import math
from typing import NamedTuple

import numpy as np

from ssmfas.solver.kernels.compiler import CITY, INT, inner_kernel, kernel
from ssmfas.solver.kernels.rng import ant_key, split_key, uniform
from ssmfas.solver.kernels.transition import (
    LEAST_TAU,
    ChoiceWorkspace,
    TransitionRule,
    choose,
    plain_scores,
)


class FallbackInputs(NamedTuple):
    """What an ant goes by beyond its candidates."""

    pheromone: np.ndarray
    distances: np.ndarray
    least_length: float
    alpha: float
    beta: float


class Unvisited(NamedTuple):
    """A set of cities that can be tested, listed and shrunk quickly."""

    flags: np.ndarray
    cities: np.ndarray  # its members come first
    places: np.ndarray  # where each city stands in `cities`


def new_unvisited(size: int) -> Unvisited:
    return Unvisited(np.empty(size, np.uint8), np.empty(size, CITY), np.empty(size, CITY))


@inner_kernel
def _best_of_the_rest(fallback: FallbackInputs, city: int, cities: np.ndarray, count: int) -> int:
    """The greatest τ^α η^β; of equals the nearest, then the lowest numbered."""
    best, best_score, best_tau, best_length = cities[0], -math.inf, 0.0, math.inf
    for place in range(count):
        other = cities[place]
        tau, length = fallback.pheromone[city, other], fallback.distances[city, other]
        if length > best_length and tau <= best_tau:
            continue  # it cannot win, which spares nearly all the logarithms
        score = fallback.alpha * math.log(tau if tau > LEAST_TAU else LEAST_TAU)
        score -= fallback.beta * math.log(length if length > 0 else fallback.least_length)
        nearer = length < best_length or (length == best_length and other < best)
        if score > best_score or (score == best_score and nearer):
            best, best_score, best_tau, best_length = other, score, tau, length
    return best


@inner_kernel
def _visit(left: Unvisited, city: int, remaining: int) -> None:
    left.flags[city] = 0
    last = left.cities[remaining - 1]
    left.cities[left.places[city]] = last
    left.places[last] = left.places[city]


@kernel
def construct(
    rule: TransitionRule,
    fallback: FallbackInputs,
    seed: np.uint64,
    t: int,
    first: int,
    last: int,
    left: Unvisited,
    options: ChoiceWorkspace,
    tours: np.ndarray,
) -> None:
    """Fills the places `first` to `last` of `tours`, counted row by row.

    A tour can be left half built, and finished by a call with the same `left` and `options`.
    """
    size = tours.shape[1]
    for ant in range(first // size, (last + size - 1) // size):
        key, tour = ant_key(seed, t, ant), tours[ant]
        begin, end = first - ant * size, last - ant * size
        if begin <= 0:
            for each in range(size):
                left.flags[each], left.cities[each], left.places[each] = 1, each, each
                options.skip[each] = 0
            tour[0] = CITY(uniform(key, INT(0)) * size)
        begin = begin if begin > 1 else 1
        city = CITY(tour[begin - 1])
        for stop in range(begin, size):
            if stop >= end:
                break
            _visit(left, city, size - stop + 1)
            count = plain_scores(rule, city, left.flags, options)
            if count > 0:
                city = choose(rule, left.flags, options, count, split_key(key, stop))
            else:
                city = _best_of_the_rest(fallback, city, left.cities, size - stop)
            tour[np.uint64(stop)] = city
