"""A map's tubes, and the flux that all pairs of cities drive through them (Eq 13-15)."""

from functools import cached_property

import numpy as np

from ssmfas.solver.kernel import frozen, kernel
from ssmfas.solver.kirchhoff import Plan, plan_elimination, pressures
from ssmfas.solver.sorting import Sorter, blank_columns, fill_columns, sort_columns, sorter_for
from ssmfas.solver.terrain import Terrain
from ssmfas.solver.tubes import lay_tubes

# The pressure drop along a tube any shorter, next to the longest, would be lost to rounding.
_SHORTEST = 1e-10
# On larger maps the drops are sorted in single precision: twice as fast, and Q keeps six digits.
MOST_CITIES_DOUBLE = 512
_BATCH = 16  # the most tubes that are sorted at once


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
        sorter = sorter_for(self.size)
        drops = blank_columns(sorter, np.float64 if self.size <= MOST_CITIES_DOUBLE else np.float32)
        sums = np.zeros(len(self._rows))
        _sum_drops(green.ravel(), self.size, self._rows, sorter, drops, sums)
        return conductance * sums[: len(self.tubes)]

    @cached_property
    def _rows(self) -> np.ndarray:
        """Where each tube's two rows of G begin, padded to whole batches of columns."""
        starts = self._plan.ends.astype(np.int64) * self.size
        return np.pad(starts, [(0, -len(starts) % _BATCH), (0, 0)])


@kernel
def _sum_drops(
    green: np.ndarray,
    size: int,
    rows: np.ndarray,
    sorter: Sorter,
    drops: np.ndarray,
    sums: np.ndarray,
) -> None:
    """With v = Gᵢ − Gⱼ, the pair of cities (a, b) drops v[a] − v[b] along tube (i, j).

    Once v is sorted, the sum of |v[a] − v[b]| over all pairs is Σₖ (2k − N + 1) vₖ.
    """
    lanes = drops.shape[1]
    for first in range(0, len(rows), lanes):
        fill_columns(drops, green, rows[first:], size)
        sort_columns(sorter, drops, size)
        totals = sums[first:]
        for k in range(size // 2):  # highest with lowest, so that no term is negative
            high, low = drops[sorter.order[size - 1 - k]], drops[sorter.order[k]]
            for lane in range(lanes):
                totals[lane] += (size - 1 - 2 * k) * np.float64(high[lane] - low[lane])
