"""Merging two tours: where they differ in separate places, take the shorter way in each.

This is partition crossover. It is not in the paper; the `tuned` preset uses it.
"""

from typing import NamedTuple

import numpy as np

from ssmfas.solver.interrupts import slices
from ssmfas.solver.kernels.compiler import CITY, inner_kernel, kernel

_ROUNDING = 1e-12


class MergeWorkspace(NamedTuple):
    own: np.ndarray  # N×2: each city's two neighbours in the tour that is being improved
    other: np.ndarray  # and in the other tour
    seen: np.ndarray
    patch: np.ndarray  # cities that are joined by edges that only one of the tours has


def merged(distances: np.ndarray, tour: np.ndarray, others: np.ndarray) -> np.ndarray:
    """`tour`, with every patch of `others` that shortens it and leaves it a single loop."""
    size, result = len(tour), tour.copy()
    pairs = np.empty((2, size, 2), CITY)
    workspace = MergeWorkspace(pairs[0], pairs[1], np.empty(size, np.uint8), np.empty(size, CITY))
    for first, last in slices(len(others), size * size / 4):
        _merge(distances, result, others[first:last], first == 0, workspace)
    return result


@inner_kernel
def link(tour: np.ndarray, neighbours: np.ndarray) -> None:
    before = CITY(tour[len(tour) - 1])
    for place in range(len(tour)):
        city = CITY(tour[place])
        neighbours[city, 0], neighbours[before, 1] = before, city
        before = city


@inner_kernel
def joined(neighbours: np.ndarray, a: int, b: int) -> bool:
    return (neighbours[a, 0] == b) | (neighbours[a, 1] == b)


@inner_kernel
def _gather(distances: np.ndarray, workspace: MergeWorkspace, start: int) -> tuple[int, bool]:
    """Finds the patch around `start`. Returns its size, and whether the other tour's is shorter."""
    own, other, seen, patch = workspace
    patch[0], seen[start] = start, 1
    done, count, removed, added = 0, 1, 0.0, 0.0
    while done < count:
        city = patch[done]
        done += 1
        for end in range(4):
            is_own = end < 2
            far = own[city, end] if is_own else other[city, end - 2]
            if joined(other, city, far) if is_own else joined(own, city, far):
                continue
            removed += distances[city, far] if is_own else 0.0
            added += 0.0 if is_own else distances[city, far]
            if not seen[far]:
                seen[far], patch[count] = 1, far
                count += 1
    return count, added < removed * (1 - _ROUNDING)


@inner_kernel
def _trade(workspace: MergeWorkspace, count: int) -> None:
    own, other, _, patch = workspace
    for member in range(count):
        for end in range(2):
            city = patch[member]
            own[city, end], other[city, end] = other[city, end], own[city, end]


@inner_kernel
def _walk(neighbours: np.ndarray, tour: np.ndarray) -> int:
    """Writes out the loop through city 0, and returns how many cities it has."""
    before, city, count = neighbours[0, 0], CITY(0), 0
    while count == 0 or city != 0:
        tour[count] = city
        count += 1
        before, city = city, CITY(neighbours[city, 0] ^ neighbours[city, 1] ^ before)
    return count


@kernel
def _merge(
    distances: np.ndarray,
    tour: np.ndarray,
    others: np.ndarray,
    afresh: bool,
    workspace: MergeWorkspace,
) -> None:
    own, other, seen, _ = workspace
    if afresh:
        link(tour, own)
    for donor in range(len(others)):
        link(others[donor], other)
        for city in range(len(tour)):
            seen[city] = joined(own, city, other[city, 0]) & joined(own, city, other[city, 1])
        for city in range(len(tour)):
            if not seen[city]:
                count, shorter = _gather(distances, workspace, city)
                if shorter:
                    _trade(workspace, count)
                    if _walk(own, tour) < len(tour):
                        _trade(workspace, count)
    _walk(own, tour)
