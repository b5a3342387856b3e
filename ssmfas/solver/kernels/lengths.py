"""The lengths of many tours."""

import numpy as np

from ssmfas.solver.kernels.compiler import CITY, kernel


def tour_lengths(distances: np.ndarray, tours: np.ndarray) -> np.ndarray:
    lengths = np.empty(len(tours))
    _measure(distances, tours, np.empty(tours.shape[1]), lengths)
    return lengths


@kernel
def _measure(
    distances: np.ndarray, tours: np.ndarray, at_city: np.ndarray, lengths: np.ndarray
) -> None:
    """Adds up city by city, so that rounding is the same wherever a tour starts and turns."""
    size = tours.shape[1]
    for ant in range(len(tours)):
        city = CITY(tours[ant, size - 1])
        arriving = distances[CITY(tours[ant, size - 2]), city]
        for place in range(size):
            following = CITY(tours[ant, place])
            leaving = distances[city, following]
            at_city[city] = arriving + leaving
            city, arriving = following, leaving
        total = 0.0
        for each in range(size):
            total += at_city[each]
        lengths[ant] = total / 2
