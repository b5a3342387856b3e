"""What the solver works out about a map once. Copies of a solver share it."""

from functools import cached_property

import numpy as np

from ssmfas.maps import Problem, nearest_neighbour_tour
from ssmfas.solver.kernel import CITY, frozen

_ROWS_AT_ONCE = 256


class Terrain:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.size = problem.size
        self.distances = frozen(problem.distances)
        self._nearest: dict[int, tuple[np.ndarray, np.ndarray]] = {}

    @cached_property
    def least_length(self) -> float:
        """Stands in for a length of zero wherever one is divided by."""
        shortest = float(self.distances.min(where=self.distances > 0, initial=np.inf))
        return max(shortest / 10, 1e-290) if shortest < np.inf else 1.0

    @cached_property
    def estimate(self) -> float:
        """S*, a guess at the shortest tour's length. The solver never sees a known optimum."""
        length = self.problem.tour_length(nearest_neighbour_tour(self.problem))
        return max(length / 1.25, self.least_length)

    def nearest(self, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Each city's `count` nearest (all of them for 0), nearest first, and their distances."""
        count = min(count or self.size, self.size - 1)
        found = self._nearest.get(count)
        if found is None:
            cities = np.concatenate(
                [self._nearest_to(first, count) for first in range(0, self.size, _ROWS_AT_ONCE)]
            )
            lengths = np.take_along_axis(self.distances, cities, axis=1)
            found = frozen(cities.astype(CITY)), frozen(lengths)
            if len(self._nearest) > 4:  # a dragged slider must not pile up tables
                self._nearest = {}
            self._nearest[count] = found
        return found

    def _nearest_to(self, first: int, count: int) -> np.ndarray:
        """Ties go to the lower city number, on every platform."""
        block = self.distances[first : first + _ROWS_AT_ONCE].copy()
        own = np.arange(len(block))
        block[own, first + own] = np.inf
        reach = np.partition(block, count - 1, axis=1)[:, count - 1]
        rows, cities = np.nonzero(block <= reach[:, None])
        cities = cities[np.lexsort((block[rows, cities], rows))]
        return cities[np.searchsorted(rows, own)[:, None] + np.arange(count)]
