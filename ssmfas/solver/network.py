"""A map's tubes, and the flux that all pairs of cities drive through them (Eq 13-15)."""

from functools import cached_property

import numpy as np

from ssmfas.solver.kernel import frozen, kernel
from ssmfas.solver.kirchhoff import Plan, plan_elimination, pressures
from ssmfas.solver.terrain import Terrain
from ssmfas.solver.tubes import lay_tubes

# The pressure drop along a tube any shorter, next to the longest, would be lost to rounding.
_SHORTEST = 1e-10
_DROPS_AT_ONCE = 2**15  # few enough to stay in the processor's cache while they are sorted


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
        """With v = Gᵢ − Gⱼ, the pair (a, b) drops v[a] − v[b] along tube (i, j).

        Once v is sorted, the sum of |v[a] − v[b]| over all pairs is Σₖ (2k − N + 1) vₖ.
        """
        conductance = conductivity / self.lengths
        green = pressures(self._plan, conductance)
        sums = np.empty(len(self.tubes))
        batch = max(1, _DROPS_AT_ONCE // self.size)
        room = np.empty((batch, self.size))
        for first in range(0, len(sums), batch):
            ends = self._plan.ends[first : first + batch]
            drops = room[: len(ends)]
            _subtract_rows(green, ends, drops)
            drops.sort(axis=1)
            _sum_differences(drops, sums[first : first + batch])
        return conductance * sums


@kernel
def _subtract_rows(green: np.ndarray, ends: np.ndarray, drops: np.ndarray) -> None:
    for tube in range(len(ends)):
        here, there, row = green[ends[tube, 0]], green[ends[tube, 1]], drops[tube]
        for source in range(len(row)):
            row[source] = here[source] - there[source]


@kernel
def _sum_differences(drops: np.ndarray, sums: np.ndarray) -> None:
    """Takes the k-th highest with the k-th lowest, so that no term is negative."""
    size = drops.shape[1]
    for tube in range(len(drops)):
        row, total = drops[tube], 0.0
        for k in range(size // 2):
            total += (size - 1 - 2 * k) * (row[np.uint64(size - 1 - k)] - row[k])
        sums[tube] = total
