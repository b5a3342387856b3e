"""The fractional-order transition rule: Eq 20, on top of Eq 1."""

import numpy as np

from ssmfas.solver.interrupts import slices
from ssmfas.solver.kernels.neighbours import NeighbourTables
from ssmfas.solver.kernels.transition import LEAST_TAU, TransitionRule
from ssmfas.solver.params import Params


def fractional_weights(nu: float, count: int) -> np.ndarray:
    """w₀ … of Eq 20, by a recurrence: the Gamma function has poles at ν = 0 and 1.

    Args:
        nu: The fractional order ν, from 0 to 1.
        count: How many weights to give, w₀ included.
    """
    weights = [1.0]
    for k in range(1, count):
        weights.append(abs(weights[-1] * (k - 1 - nu) / k))
    return np.array(weights)


def transition_rule(
    tables: NeighbourTables, pheromone: np.ndarray, params: Params
) -> TransitionRule:
    """Works in logarithms, so that no scale of map, α or β can overflow."""
    candidates, log_lengths = tables.nearest(params.candidates)
    row_starts = np.arange(0, pheromone.size, tables.size)[:, None]
    attraction, log_attraction = np.empty(candidates.shape), np.empty(candidates.shape)
    for first, last in slices(tables.size, 40 * candidates.shape[1]):
        tau = pheromone.take(row_starts[first:last] + candidates[first:last])
        logs = np.log(np.maximum(tau, LEAST_TAU, out=tau), out=log_attraction[first:last])
        logs *= params.alpha
        logs -= params.beta * log_lengths[first:last]
        logs -= logs.max(axis=1, keepdims=True)
        np.exp(logs, out=attraction[first:last])
    weights = fractional_weights(params.nu, params.neighbours)
    return TransitionRule(
        candidates, attraction, log_attraction, weights[weights > 0], params.greed
    )
