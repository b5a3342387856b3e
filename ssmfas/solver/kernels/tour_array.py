"""A tour that can be edited: an array of cities, with each city's place in it."""

from typing import NamedTuple

import numpy as np

from ssmfas.solver.kernels.compiler import CITY, INT, inner_kernel

_ONE = np.uint64(1)


class TourArray(NamedTuple):
    cities: np.ndarray
    places: np.ndarray
    # Two for each city, at `slot`, and in no order, so that a reversal leaves them as they are.
    links: np.ndarray  # its neighbours
    spans: np.ndarray  # how far they are, which spares reading all over the distances


def new_tour_array(size: int) -> TourArray:
    cities, places = np.empty((2, size), CITY)
    return TourArray(cities, places, np.empty(2 * size, CITY), np.empty(2 * size))


@inner_kernel
def slot(city: int, end: int) -> np.uint64:
    return np.uint64(2) * np.uint64(city) + np.uint64(end)


@inner_kernel
def load(array: TourArray, tour: np.ndarray, distances: np.ndarray) -> None:
    before = CITY(tour[len(tour) - 1])
    for place in range(len(tour)):
        city = CITY(tour[place])
        array.cities[place] = city
        array.places[city] = place
        array.links[slot(city, 0)], array.links[slot(before, 1)] = before, city
        array.spans[slot(city, 0)] = array.spans[slot(before, 1)] = distances[before, city]
        before = city


@inner_kernel
def _slot_of(array: TourArray, city: int, neighbour: int) -> np.uint64:
    return slot(city, array.links[slot(city, 1)] == neighbour)


@inner_kernel
def span(array: TourArray, city: int, neighbour: int) -> float:
    return array.spans[_slot_of(array, city, neighbour)]


@inner_kernel
def hide(array: TourArray, city: int) -> tuple[float, float]:
    """Makes the city's edges look not worth removing, until `reveal` is given what is returned."""
    spans = array.spans[slot(city, 0)], array.spans[slot(city, 1)]
    array.spans[slot(city, 0)] = array.spans[slot(city, 1)] = -np.inf
    return spans


@inner_kernel
def reveal(array: TourArray, city: int, spans: tuple[float, float]) -> None:
    array.spans[slot(city, 0)], array.spans[slot(city, 1)] = spans


@inner_kernel
def across(array: TourArray, city: int, neighbour: int) -> int:
    """The city's other neighbour."""
    return CITY(array.links[slot(city, 0)] ^ array.links[slot(city, 1)] ^ neighbour)


@inner_kernel
def relink(array: TourArray, city: int, old: int, new: int, length: float) -> None:
    """Records that the city has a new neighbour. `exchange` does not."""
    place = _slot_of(array, city, old)
    array.links[place], array.spans[place] = new, length


@inner_kernel
def store(array: TourArray, tour: np.ndarray) -> None:
    for place in range(len(tour)):
        tour[place] = array.cities[place]


@inner_kernel
def beside(array: TourArray, city: int, way: int) -> int:
    """The next city forwards (`way` = 1) or backwards (-1)."""
    size = len(array.cities)
    place = array.places[city] + way
    place = size - 1 if place < 0 else place
    place = 0 if place == size else place
    return array.cities[np.uint64(place)]


@inner_kernel
def steps(array: TourArray, start: int, end: int, way: int) -> int:
    """How many steps lead from `start` to `end`, going that way."""
    count = (INT(array.places[end]) - INT(array.places[start])) * way
    return count + len(array.cities) if count < 0 else count


@inner_kernel
def _reverse(array: TourArray, low: int, high: int, length: int) -> None:
    """Reverses the `length` cities from place `low` on to place `high`, which may wrap around."""
    cities, places, size = array.cities, array.places, len(array.cities)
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


@inner_kernel
def exchange(array: TourArray, a: int, b: int, c: int, d: int) -> None:
    """A 2-opt move: a-b … c-d becomes a-c … b-d. Reverses the shorter side of the tour."""
    forwards = INT(1)
    if beside(array, a, forwards) != b:
        a, b, c, d = d, c, b, a
    length = steps(array, b, c, forwards) + 1
    if 2 * length > len(array.cities):
        b, c, length = d, a, len(array.cities) - length
    _reverse(array, INT(array.places[b]), INT(array.places[c]), length)
