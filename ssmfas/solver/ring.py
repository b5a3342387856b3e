"""A tour that can be edited: an array of cities, with each city's place in it."""

from typing import NamedTuple

import numpy as np

from ssmfas.solver.kernel import CITY, WHOLE, inner

_ONE = np.uint64(1)


class Ring(NamedTuple):
    cities: np.ndarray
    places: np.ndarray
    # Two for each city, at `slot`, and in no order, so that a reversal leaves them as they are.
    links: np.ndarray  # its neighbours
    spans: np.ndarray  # how far they are, which spares reading all over the distances


def blank_ring(size: int) -> Ring:
    cities, places = np.empty((2, size), CITY)
    return Ring(cities, places, np.empty(2 * size, CITY), np.empty(2 * size))


@inner
def slot(city: int, end: int) -> np.uint64:
    return np.uint64(2) * np.uint64(city) + np.uint64(end)


@inner
def load(ring: Ring, tour: np.ndarray, distances: np.ndarray) -> None:
    before = CITY(tour[len(tour) - 1])
    for place in range(len(tour)):
        city = CITY(tour[place])
        ring.cities[place] = city
        ring.places[city] = place
        ring.links[slot(city, 0)], ring.links[slot(before, 1)] = before, city
        ring.spans[slot(city, 0)] = ring.spans[slot(before, 1)] = distances[before, city]
        before = city


@inner
def _slot_of(ring: Ring, city: int, neighbour: int) -> np.uint64:
    return slot(city, ring.links[slot(city, 1)] == neighbour)


@inner
def span(ring: Ring, city: int, neighbour: int) -> float:
    return ring.spans[_slot_of(ring, city, neighbour)]


@inner
def hide(ring: Ring, city: int) -> tuple[float, float]:
    """Makes the city's edges look not worth removing, until `reveal` is given what is returned."""
    spans = ring.spans[slot(city, 0)], ring.spans[slot(city, 1)]
    ring.spans[slot(city, 0)] = ring.spans[slot(city, 1)] = -np.inf
    return spans


@inner
def reveal(ring: Ring, city: int, spans: tuple[float, float]) -> None:
    ring.spans[slot(city, 0)], ring.spans[slot(city, 1)] = spans


@inner
def across(ring: Ring, city: int, neighbour: int) -> int:
    """The city's other neighbour."""
    return CITY(ring.links[slot(city, 0)] ^ ring.links[slot(city, 1)] ^ neighbour)


@inner
def relink(ring: Ring, city: int, old: int, new: int, length: float) -> None:
    """Records that the city has a new neighbour. `exchange` does not."""
    place = _slot_of(ring, city, old)
    ring.links[place], ring.spans[place] = new, length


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
    count = (WHOLE(ring.places[end]) - WHOLE(ring.places[start])) * way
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
    forwards = WHOLE(1)
    if beside(ring, a, forwards) != b:
        a, b, c, d = d, c, b, a
    length = steps(ring, b, c, forwards) + 1
    if 2 * length > len(ring.cities):
        b, c, length = d, a, len(ring.cities) - length
    _reverse(ring, WHOLE(ring.places[b]), WHOLE(ring.places[c]), length)
