"""Eq 22 and 23 over the whole matrix. `reference.update_pheromone` is the plain form."""

import numpy as np

from ssmfas.solver.interrupts import slices
from ssmfas.solver.kernels.compiler import CITY, inner_kernel, kernel

_UNCLAMP, _DEPOSIT, _CLAMP = range(3)


@inner_kernel
def _clamp(tau: float, bounds: tuple[float, float]) -> float:
    low, high = bounds
    tau = low if tau < low else tau
    return high if tau > high else tau


def updated_matrix(
    old: np.ndarray,
    retained: float,
    tours: np.ndarray,
    amounts: np.ndarray,
    tubes: np.ndarray,
    on_tubes: np.ndarray,
    off_tubes: float,
    bounds: tuple[float, float],
) -> np.ndarray:
    """One pass serves the many plain edges. Those with an ant or a tube are then redone."""
    new, size = np.empty_like(old), len(old)
    deposit = tours, amounts, tubes, on_tubes, off_tubes
    for first, last in slices(size + 3 * len(tours), 40 * size, "pheromone"):
        _update(old, retained, *deposit, bounds, first, last, new)
    return new


@kernel
def _update(
    old: np.ndarray,
    retained: float,
    tours: np.ndarray,
    amounts: np.ndarray,
    tubes: np.ndarray,
    on_tubes: np.ndarray,
    off_tubes: float,
    bounds: tuple[float, float],
    first: int,
    last: int,
    new: np.ndarray,
) -> None:
    """Does tasks `first` to `last`: one for each row, then three rounds of one for each tour."""
    size, count = len(old), len(tours)
    for task in range(first, last):
        if task < size:
            old_row, new_row = old[task], new[task]
            for j in range(size):
                new_row[j] = _clamp(retained * old_row[j] + off_tubes, bounds)
            continue
        turn, rank = (task - size) // count, (task - size) % count
        for place in range(size):
            i, j = CITY(tours[rank, place - 1]), CITY(tours[rank, place])
            if turn == _UNCLAMP:
                new[i, j] = new[j, i] = retained * old[i, j] + off_tubes
            elif turn == _DEPOSIT:
                new[i, j] = new[j, i] = new[i, j] + amounts[rank]
            else:
                new[i, j] = new[j, i] = _clamp(new[i, j], bounds)
        if rank == count - 1 and turn != _DEPOSIT:
            for tube in range(len(tubes)):
                i, j = CITY(tubes[tube, 0]), CITY(tubes[tube, 1])
                if turn == _UNCLAMP:
                    new[i, j] = new[j, i] = retained * old[i, j] + on_tubes[tube]
                else:
                    new[i, j] = new[j, i] = _clamp(new[i, j], bounds)
