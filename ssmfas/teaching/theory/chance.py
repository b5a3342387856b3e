"""The exact chance that one ant builds the shortest tour."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ssmfas.solver import fractional_weights
from ssmfas.solver.kernels.neighbours import NeighbourTables
from ssmfas.solver.kernels.transition import LEAST_TAU
from ssmfas.teaching.theory.trace import Trace


@lru_cache(maxsize=8)
def chance_of_optimum(trace: Trace) -> np.ndarray:
    """By t, from the pheromone after t iterations, for an ant that draws among all cities.

    It multiplies Eq 20 along the tour, and adds up both directions from a random start.
    """
    params, size, distances = trace.params, trace.size, trace.run.problem.distances
    log_appeal = params.alpha * np.log(np.maximum(trace.pheromone.T, LEAST_TAU))
    log_appeal -= params.beta * np.log(trace.lengths)[:, None]
    edge_number = np.zeros((size, size), int)
    edge_number[trace.edges[:, 0], trace.edges[:, 1]] = np.arange(len(trace.edges))
    edge_number += edge_number.T
    weights = np.zeros(size + params.neighbours)
    weights[: params.neighbours] = fractional_weights(params.nu, params.neighbours)

    total = np.zeros(trace.end + 1)
    for walk in _walks(trace.tour):
        chance = np.ones_like(total)
        for stop in range(1, size - 1):
            ahead = walk[stop:]
            appeal = log_appeal[edge_number[walk[stop - 1], ahead]]
            appeal = np.exp(appeal - appeal.max(axis=0))
            # Row j: the weight with which j borrows from each city. It is its own nearest.
            ties = np.broadcast_to(ahead, (len(ahead), len(ahead)))
            loans = weights[np.lexsort((ties, distances[np.ix_(ahead, ahead)])).argsort(axis=1)]
            chance *= (loans[0] @ appeal) / (loans.sum(axis=0) @ appeal)
        total += chance
    return total / size


def can_be_built(trace: Trace) -> bool:
    """Whether the candidate lists let an ant walk the shortest tour under any pheromone at all."""
    candidates, _ = NeighbourTables(trace.run.problem).nearest(trace.params.candidates)
    lists = [set(row) for row in candidates.tolist()]

    def allowed(walk: list[int]) -> bool:
        # An ant may leave its list only when every city on it is visited.
        return all(
            walk[stop] in lists[walk[stop - 1]] or lists[walk[stop - 1]].isdisjoint(walk[stop:])
            for stop in range(1, len(walk))
        )

    return any(allowed(walk.tolist()) for walk in _walks(trace.tour))


def _walks(tour: np.ndarray) -> Iterator[np.ndarray]:
    for direction in (tour, tour[::-1]):
        for start in range(len(tour)):
            yield np.roll(direction, start)
