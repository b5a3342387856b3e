"""From the duals of a programme on a few edges to a bound that holds for all of them.

Give each city any number p, and each cut any y ≥ 0. An edge's reduced cost is its length, less the
p of its ends and the y of the borders that it crosses. A tour meets each city twice and crosses
each cut at least its c times, so its length is at least 2Σp + Σcy + its edges' reduced costs. That
holds whatever the duals are, so an inexact solver can weaken the bound but cannot make it wrong.
"""

import math
import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ssmfas.bounds.programme import Programme, Relaxed

_ROWS_AT_ONCE = 128  # Keeps the temporaries small beside the N×N distances.
_EDGES_PER_CITY = 5


class Priced(NamedTuple):
    bound: float
    error: float  # The most that rounding can have added to the bound.
    edges: np.ndarray  # Each city's cheapest edges.
    costs: np.ndarray  # Their reduced costs.


def reduced_costs(programme: Programme, relaxed: Relaxed) -> Iterator[np.ndarray]:
    """The N×N reduced costs, some rows at a time, with infinity on the diagonal."""
    used = np.flatnonzero(relaxed.set_duals)
    inside = programme.sets[used].astype(float)
    weighted = sparse.csr_array(inside.T * relaxed.set_duals[used])
    ends = relaxed.city_duals + weighted.sum(axis=1)
    for start in range(0, programme.size, _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        # An edge with both ends in a set does not cross its border, so it gets y back twice.
        costs = programme.distances[rows] - ends[rows, None] - ends + 2 * (weighted[rows] @ inside)
        np.fill_diagonal(costs[:, start:], np.inf)
        yield costs


def price(programme: Programme, relaxed: Relaxed) -> Priced:
    size = programme.size
    count = min(_EDGES_PER_CITY, size - 1)
    cities = np.arange(size)
    partners, cheapest = [], []
    random = np.random.default_rng(len(programme.edges))
    for block in reduced_costs(programme, relaxed):
        # Shuffled, or cities with equal distances would all pick the same few partners.
        order = random.permutation(size)
        best = order[np.argpartition(block[:, order], count - 1, axis=1)[:, :count]]
        partners.append(best)
        cheapest.append(np.take_along_axis(block, best, axis=1))
    costs = np.concatenate(cheapest)
    # A tour has two edges at each city, and each edge has two ends.
    negative = math.fsum(np.minimum(np.sort(costs)[:, :2], 0).ravel()) / 2
    bound = 2 * math.fsum(relaxed.city_duals) + relaxed.cut_total + negative
    used = np.flatnonzero(relaxed.set_duals)
    inside = programme.sets[used]
    magnitude = np.abs(relaxed.city_duals).sum() + relaxed.set_duals[used] @ inside.sum(axis=1)
    additions = inside.sum(axis=0).max() + 8
    error = 8 * additions * sys.float_info.epsilon * magnitude + math.ulp(0)
    edges = np.column_stack([cities.repeat(count), np.concatenate(partners).ravel()])
    return Priced(bound, float(error), edges, costs.ravel())
