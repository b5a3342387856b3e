"""Eq 15 for a shared conductivity: the pressure drops along each tube, summed over all pairs."""

import numpy as np

from ssmfas.solver.kernels.compiler import kernel
from ssmfas.solver.kernels.sorting import SortingNetwork, fill_columns, sort_columns


@kernel
def sum_drops(
    green: np.ndarray,
    size: int,
    rows: np.ndarray,
    sorter: SortingNetwork,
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
