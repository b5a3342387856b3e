"""A map's tubes, and the flux that all pairs of cities drive through them (Eq 13-15)."""

from functools import cached_property

import numpy as np

from ssmfas.solver.kernel import frozen, kernel
from ssmfas.solver.kirchhoff import Plan, plan_elimination, pressures
from ssmfas.solver.sorting import LANES, Sorter, blank_columns, sort_columns, sorter_for
from ssmfas.solver.terrain import Terrain
from ssmfas.solver.tubes import lay_tubes

# The pressure drop along a tube any shorter, next to the longest, would be lost to rounding.
_SHORTEST = 1e-10


class Network:
    def __init__(self, terrain: Terrain, graph: str) -> None:
        self.graph = graph
        self.size = terrain.size
        self.pairs = self.size * (self.size - 1) // 2
        self.tubes = frozen(lay_tubes(terrain, graph))
        lengths = terrain.distances[self.tubes[:, 0], self.tubes[:, 1]]
        # Flux does not depend on the unit of length.
        self.lengths = np.maximum(lengths / (lengths.max() or 1.0), _SHORTEST)

    @cached_property
    def inflow(self) -> float:
        """Each pair's 2I₀ / N(N − 1), such that the N-th busiest tube starts with Q = 1."""
        flux = self._flux_of_unit_inflows(np.ones(len(self.tubes)))
        return 1 / float(np.sort(flux)[-self.size])

    def flux(self, conductivity: np.ndarray) -> np.ndarray:
        """Q of Eq 15, when all pairs share one conductivity per tube."""
        return self.inflow * self._flux_of_unit_inflows(conductivity)

    @cached_property
    def _plan(self) -> Plan:
        return plan_elimination(self.tubes, self.size)

    def _flux_of_unit_inflows(self, conductivity: np.ndarray) -> np.ndarray:
        conductance = conductivity / self.lengths
        green = pressures(self._plan, conductance)
        sums = np.zeros(len(self.tubes))
        sorter = sorter_for(self.size)
        _sum_drops(green, self._plan.ends, sorter, blank_columns(sorter), sums)
        return conductance * sums


@kernel
def _sum_drops(
    green: np.ndarray, ends: np.ndarray, sorter: Sorter, drops: np.ndarray, sums: np.ndarray
) -> None:
    """With v = Gᵢ − Gⱼ, the pair of cities (a, b) drops v[a] − v[b] along tube (i, j).

    Once v is sorted, the sum of |v[a] − v[b]| over all pairs is Σₖ (2k − N + 1) vₖ.
    """
    size = len(green)
    for first in range(0, len(ends), LANES):
        lanes = LANES if first + LANES < len(ends) else len(ends) - first
        for lane in range(lanes):
            here, there = green[ends[first + lane, 0]], green[ends[first + lane, 1]]
            for source in range(size):
                drops[source, lane] = here[source] - there[source]
        sort_columns(sorter, drops, size)
        for lane in range(lanes):
            total = 0.0
            for k in range(size // 2):  # highest with lowest, so that no term is negative
                high, low = sorter.order[np.uint64(size - 1 - k)], sorter.order[k]
                total += (size - 1 - 2 * k) * (drops[high, lane] - drops[low, lane])
            sums[first + lane] = total
