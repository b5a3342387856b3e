"""A tour that can be edited: an array of cities, with each city's place in it."""

from typing import NamedTuple

import numpy as np

from ssmfas.solver.kernel import CITY, inner, pasted

_ONE = np.uint64(1)


class Ring(NamedTuple):
    cities: np.ndarray
    places: np.ndarray


def blank_ring(size: int) -> Ring:
    return Ring(np.empty(size, CITY), np.empty(size, CITY))


@inner
def load(ring: Ring, tour: np.ndarray) -> None:
    for place in range(len(tour)):
        city = CITY(tour[place])
        ring.cities[place] = city
        ring.places[city] = place


@inner
def store(ring: Ring, tour: np.ndarray) -> None:
    for place in range(len(tour)):
        tour[place] = ring.cities[place]


@inner
def beside(ring: Ring, city: int, way: int) -> int:
    """The next city forwards (`way` = 1) or backwards (-1)."""
    size = len(ring.cities)
    place = ring.places[city] + way
    place = size - 1 if place < 0 else place
    place = 0 if place == size else place
    return ring.cities[np.uint64(place)]


@inner
def steps(ring: Ring, start: int, end: int, way: int) -> int:
    """How many steps lead from `start` to `end`, going that way."""
    count = (np.int64(ring.places[end]) - np.int64(ring.places[start])) * way
    return count + len(ring.cities) if count < 0 else count


@inner
def _reverse(ring: Ring, low: int, high: int, length: int) -> None:
    """Reverses the `length` cities from place `low` on to place `high`, which may wrap around."""
    cities, places, size = ring.cities, ring.places, len(ring.cities)
    swaps = length >> 1
    while swaps > 0:
        run = swaps if swaps < size - low else size - low
        run = run if run < high + 1 else high + 1
        up, down = np.uint64(low), np.uint64(high)
        for _ in range(run):
            a, b = cities[up], cities[down]
            cities[up], cities[down] = b, a
            places[b], places[a] = up, down
            up, down = up + _ONE, down - _ONE
        swaps -= run
        low = 0 if low + run == size else low + run
        high = size - 1 if high < run else high - run


@inner
def exchange(ring: Ring, a: int, b: int, c: int, d: int) -> None:
    """A 2-opt move: a-b … c-d becomes a-c … b-d. Reverses the shorter side of the tour."""
    forwards = np.int64(1)
    if beside(ring, a, forwards) != b:
        a, b, c, d = d, c, b, a
    length = steps(ring, b, c, forwards) + 1
    if 2 * length > len(ring.cities):
        b, c, length = d, a, len(ring.cities) - length
    _reverse(ring, np.int64(ring.places[b]), np.int64(ring.places[c]), length)
