"""A map's tubes, and the flux that all pairs of cities drive through them (Eq 13-15)."""

from functools import cached_property

import numpy as np

from ssmfas.solver.kernel import frozen, kernel
from ssmfas.solver.kirchhoff import Plan, plan_elimination, pressures
from ssmfas.solver.sorting import Sorter, blank_columns, sort_columns, sorter_for
from ssmfas.solver.terrain import Terrain
from ssmfas.solver.tubes import lay_tubes

# The pressure drop along a tube any shorter, next to the longest, would be lost to rounding.
_SHORTEST = 1e-10
# On larger maps the drops are sorted in single precision: twice as fast, and Q keeps six digits.
MOST_CITIES_DOUBLE = 512
_BLOCK = 128  # rows that are filled together, while they are in the cache


class Network:
    def __init__(self, terrain: Terrain, graph: str) -> None:
        self.terrain, self.graph = terrain, graph
        self.size = terrain.size
        self.pairs = self.size * (self.size - 1) // 2
        self.tubes = frozen(lay_tubes(terrain, graph))
        lengths = terrain.distances[self.tubes[:, 0], self.tubes[:, 1]]
        # Flux does not depend on the unit of length.
        self.lengths = np.maximum(lengths / (lengths.max() or 1.0), _SHORTEST)

    def __reduce__(self) -> tuple[type, tuple[Terrain, str]]:
        return Network, (self.terrain, self.graph)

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
        drops = blank_columns(sorter, np.float64 if self.size <= MOST_CITIES_DOUBLE else np.float32)
        _sum_drops(green, self._plan.ends, sorter, drops, sums)
        return conductance * sums


@kernel
def _sum_drops(
    green: np.ndarray, ends: np.ndarray, sorter: Sorter, drops: np.ndarray, sums: np.ndarray
) -> None:
    """With v = Gᵢ − Gⱼ, the pair of cities (a, b) drops v[a] − v[b] along tube (i, j).

    Once v is sorted, the sum of |v[a] − v[b]| over all pairs is Σₖ (2k − N + 1) vₖ.
    """
    size, width = len(green), drops.shape[1]
    for first in range(0, len(ends), width):
        lanes = width if first + width < len(ends) else len(ends) - first
        for block in range(0, size, _BLOCK):
            end = block + _BLOCK if block + _BLOCK < size else size
            for lane in range(lanes):
                here, there = green[ends[first + lane, 0]], green[ends[first + lane, 1]]
                for source in range(np.uint64(block), np.uint64(end)):
                    drops[source, lane] = here[source] - there[source]
        sort_columns(sorter, drops, size)
        totals = sums[first:]
        for k in range(size // 2):  # highest with lowest, so that no term is negative
            high, low = drops[sorter.order[size - 1 - k]], drops[sorter.order[k]]
            for lane in range(lanes):
                totals[lane] += (size - 1 - 2 * k) * np.float64(high[lane] - low[lane])
