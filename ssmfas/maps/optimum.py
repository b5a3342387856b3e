"""Shortest tours that a map's content settles: proved on the spot, or looked up by its numbers."""

from typing import Protocol

import numpy as np

from ssmfas.maps import catalogue
from ssmfas.maps.distances import EUCLIDEAN, GREAT_CIRCLE
from ssmfas.maps.real import real_maps

EXACT_UP_TO = 15


class Content(Protocol):
    """The part of a `Problem` that settles its optimum."""

    @property
    def size(self) -> int: ...
    @property
    def metric(self) -> str: ...
    @property
    def coordinates(self) -> np.ndarray | None: ...
    @property
    def distances(self) -> np.ndarray: ...
    @property
    def digest(self) -> str: ...


def shortest_tour(problem: Content) -> tuple[int, ...] | None:
    if problem.size < 3:
        return None
    tour = None
    if problem.size <= EXACT_UP_TO:
        tour = held_karp(problem.distances)
    elif problem.metric == EUCLIDEAN:
        points = np.asarray(problem.coordinates)
        tour = _around_convex_polygon(points) or _through_lattice(points)
    elif problem.metric == GREAT_CIRCLE:
        for real in real_maps().values():
            if np.array_equal(real.coordinates, np.asarray(problem.coordinates)):
                return real.shortest_tour
    return None if tour is None else tuple(tour)


def published_length(problem: Content) -> float | None:
    same_size = (i for i in catalogue.instances().values() if i.cities == problem.size)
    return next((float(i.optimum) for i in same_size if i.digest == problem.digest), None)


def held_karp(distances: np.ndarray) -> list[int]:
    """Dynamic programming over subsets, in O(2ᴺ N²)."""
    others = len(distances) - 1
    between, from_home = distances[1:, 1:], distances[0, 1:]
    bits = 1 << np.arange(others)
    subsets = np.arange(1 << others)
    counts = np.bitwise_count(subsets)
    # shortest[S, j]: from city 0 through all of S, ending at j.
    shortest = np.full((len(subsets), others), np.inf)
    shortest[bits, np.arange(others)] = from_home
    for count in range(2, others + 1):
        layer = subsets[counts == count]
        for last, bit in enumerate(bits):
            ending = layer[layer & bit != 0]
            shortest[ending, last] = (shortest[ending ^ bit] + between[last]).min(axis=1)
    tour, remaining, onward = [0], subsets[-1], from_home
    while remaining:
        last = int((shortest[remaining] + onward).argmin())
        tour.append(last + 1)
        remaining, onward = remaining ^ bits[last], between[last]
    return tour


def _around_convex_polygon(points: np.ndarray) -> list[int] | None:
    """A shortest tour never crosses itself, and a convex polygon has only one such tour."""
    offsets = points - points.mean(axis=0)
    order = np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))
    sides = np.roll(points[order], -1, axis=0) - points[order]
    following = np.roll(sides, -1, axis=0)
    if (sides[:, 0] * following[:, 1] > sides[:, 1] * following[:, 0]).all():
        return np.roll(order, -int(order.argmin())).tolist()
    return None


def _through_lattice(points: np.ndarray) -> list[int] | None:
    """A full square lattice with an even side has a tour made only of shortest steps."""
    (xs, column), (ys, row) = (np.unique(axis, return_inverse=True) for axis in points.T)
    if min(len(xs), len(ys)) < 2 or len(xs) * len(ys) != len(points) or len(points) % 2:
        return None
    city = np.full((len(ys), len(xs)), -1)
    city[row, column] = np.arange(len(points))
    steps = np.concatenate([np.diff(xs), np.diff(ys)])
    if city.min() < 0 or np.ptp(steps) > 1e-12 * steps.max():
        return None
    city = city.T if len(city) % 2 else city
    # Snake up through every column but the first, and come back down that one.
    snake = [line[1:] if number % 2 == 0 else line[:0:-1] for number, line in enumerate(city)]
    return np.concatenate([city[:1, 0], *snake, city[:0:-1, 0]]).tolist()
