"""Eq 22 and 23 over the whole matrix. `reference.update_pheromone` is the plain form."""

import numpy as np

from ssmfas.solver.kernels.compiler import CITY, inner_kernel, kernel


@inner_kernel
def _clamp(tau: float, bounds: tuple[float, float]) -> float:
    low, high = bounds
    tau = low if tau < low else tau
    return high if tau > high else tau


@kernel
def update_matrix(
    old: np.ndarray,
    retained: float,
    tours: np.ndarray,
    amounts: np.ndarray,
    tubes: np.ndarray,
    on_tubes: np.ndarray,
    off_tubes: float,
    bounds: tuple[float, float],
    new: np.ndarray,
) -> None:
    """One pass serves the many plain edges; the few others are then redone."""
    size = len(old)
    for i in range(size):
        for j in range(size):
            new[i, j] = _clamp(retained * old[i, j] + off_tubes, bounds)
    for rank in range(len(tours)):
        for place in range(size):
            i, j = CITY(tours[rank, place - 1]), CITY(tours[rank, place])
            new[i, j] = new[j, i] = retained * old[i, j] + off_tubes
    for tube in range(len(tubes)):
        i, j = CITY(tubes[tube, 0]), CITY(tubes[tube, 1])
        new[i, j] = new[j, i] = retained * old[i, j] + on_tubes[tube]
    for rank in range(len(tours)):
        for place in range(size):
            i, j = CITY(tours[rank, place - 1]), CITY(tours[rank, place])
            new[i, j] = new[j, i] = new[i, j] + amounts[rank]
    for rank in range(len(tours)):
        for place in range(size):
            i, j = CITY(tours[rank, place - 1]), CITY(tours[rank, place])
            new[i, j] = new[j, i] = _clamp(new[i, j], bounds)
    for tube in range(len(tubes)):
        i, j = CITY(tubes[tube, 0]), CITY(tubes[tube, 1])
        new[i, j] = new[j, i] = _clamp(new[i, j], bounds)
