"""The minimum spanning tree of a map."""

import numpy as np


def spanning_tree(distances: np.ndarray) -> np.ndarray:
    """(N-1)×2 edges as (parent, city), in the order that Prim's algorithm adds them from city 0.

    SciPy's would take a distance of zero for a missing edge. Saved runs depend on how ties fall.
    """
    size = len(distances)
    outside = np.ones(size, bool)
    gap, parent = np.full(size, np.inf), np.zeros(size, np.int64)
    added = [0]
    for _ in range(size - 1):
        city = added[-1]
        outside[city], gap[city] = False, np.inf
        closer = outside & (distances[city] < gap)
        gap[closer], parent[closer] = distances[city, closer], city
        added.append(int(gap.argmin()))
    return np.column_stack([parent[added], added])[1:]
