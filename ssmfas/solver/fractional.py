"""The fractional-order transition rule: Eq 20, on top of Eq 1."""

import numpy as np

from ssmfas.solver.kernels.neighbours import NeighbourTables
from ssmfas.solver.kernels.transition import LEAST_TAU, TransitionRule
from ssmfas.solver.params import Params


def fractional_weights(nu: float, count: int) -> np.ndarray:
    """w₀ … of Eq 20, by a recurrence: the Gamma function has poles at ν = 0 and 1."""
    weights = [1.0]
    for k in range(1, count):
        weights.append(abs(weights[-1] * (k - 1 - nu) / k))
    return np.array(weights)


def transition_rule(
    tables: NeighbourTables, pheromone: np.ndarray, params: Params
) -> TransitionRule:
    """Works in logarithms, so that no scale of map, α or β can overflow."""
    candidates, log_lengths = tables.nearest(params.candidates)
    tau = pheromone.take(np.arange(0, pheromone.size, tables.size)[:, None] + candidates)
    log_attraction = params.alpha * np.log(np.maximum(tau, LEAST_TAU))
    log_attraction -= params.beta * log_lengths
    log_attraction -= log_attraction.max(axis=1, keepdims=True)
    weights = fractional_weights(params.nu, params.neighbours)
    return TransitionRule(
        candidates, np.exp(log_attraction), log_attraction, weights[weights > 0], params.greed
    )
