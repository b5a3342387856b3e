"""The ants: each starts at a random city and builds a tour by the transition rule."""

import math
from typing import NamedTuple

import numpy as np

from ssmfas.solver.chance import ant_key, branch, uniform
from ssmfas.solver.crew import Crew
from ssmfas.solver.fractional import (
    LEAST_TAU,
    Options,
    Rule,
    blank_options,
    draw,
    fractional_scores,
    plain_scores,
    transition_rule,
)
from ssmfas.solver.kernel import CITY, WHOLE, inner, kernel, pasted
from ssmfas.solver.params import Params
from ssmfas.solver.terrain import Terrain


class Senses(NamedTuple):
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


def build_tours(
    terrain: Terrain, pheromone: np.ndarray, params: Params, seed: int, t: int, crew: Crew
) -> np.ndarray:
    """One tour for each ant, M×N."""
    size = terrain.size
    rule = transition_rule(terrain, pheromone, params)
    senses = Senses(pheromone, terrain.distances, terrain.least_length, params.alpha, params.beta)
    tours = np.empty((params.ants, size), np.int32)

    def build(first: int, last: int) -> None:
        left = Unvisited(np.empty(size, np.uint8), np.empty(size, CITY), np.empty(size, CITY))
        room = blank_options(size)
        _build(rule, senses, np.uint64(seed), t, first, last, left, room, tours)

    crew.share(build, params.ants)
    return tours


@pasted
def choose(rule: Rule, unvisited: np.ndarray, options: Options, count: int, key: np.uint64) -> int:
    """One of the `count` options that `plain_scores` found."""
    if count == 1:
        return options.cities[0]
    if rule.greed == 0 or uniform(key, WHOLE(-1)) >= rule.greed:
        return draw(rule, unvisited, options, count, key)
    fractional_scores(rule, unvisited, options, count)
    likeliest = 0
    for option in range(1, count):
        if options.scores[option] > options.scores[likeliest]:
            likeliest = option
    return options.cities[likeliest]


@inner
def _best_of_the_rest(senses: Senses, city: int, cities: np.ndarray, count: int) -> int:
    """The greatest τ^α η^β; of equals the nearest, then the lowest numbered."""
    best, best_score, best_tau, best_length = cities[0], -math.inf, 0.0, math.inf
    for place in range(count):
        other = cities[place]
        tau, length = senses.pheromone[city, other], senses.distances[city, other]
        if length > best_length and tau <= best_tau:
            continue  # it cannot win, which spares nearly all the logarithms
        score = senses.alpha * math.log(tau if tau > LEAST_TAU else LEAST_TAU)
        score -= senses.beta * math.log(length if length > 0 else senses.least_length)
        nearer = length < best_length or (length == best_length and other < best)
        if score > best_score or (score == best_score and nearer):
            best, best_score, best_tau, best_length = other, score, tau, length
    return best


@inner
def _visit(left: Unvisited, city: int, remaining: int) -> None:
    left.flags[city] = 0
    last = left.cities[remaining - 1]
    left.cities[left.places[city]] = last
    left.places[last] = left.places[city]


@kernel
def _build(
    rule: Rule,
    senses: Senses,
    seed: np.uint64,
    t: int,
    first: int,
    last: int,
    left: Unvisited,
    options: Options,
    tours: np.ndarray,
) -> None:
    size = tours.shape[1]
    for ant in range(first, last):
        key = ant_key(seed, t, ant)
        for each in range(size):
            left.flags[each], left.cities[each], left.places[each] = 1, each, each
            options.skip[each] = 0
        city = CITY(uniform(key, WHOLE(0)) * size)
        tours[ant, 0] = city
        for stop in range(1, size):
            _visit(left, city, size - stop + 1)
            count = plain_scores(rule, city, left.flags, options)
            if count > 0:
                city = choose(rule, left.flags, options, count, branch(key, stop))
            else:
                city = _best_of_the_rest(senses, city, left.cities, size - stop)
            tours[ant, stop] = city
