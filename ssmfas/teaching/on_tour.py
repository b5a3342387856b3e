"""Whether a ranking of the tubes knows anything about the optimal tour."""

from collections.abc import Sequence

import numpy as np


def share_on_tour(tubes: np.ndarray, scores: np.ndarray, tour: Sequence[int]) -> float:
    """Of the N tubes with the highest scores, the percentage that are edges of `tour`."""
    size = len(tour)
    place = np.argsort(tour)
    first, second = tubes[np.argsort(-scores, kind="stable")[:size]].T
    return 100 * float(np.isin(abs(place[first] - place[second]), (1, size - 1)).mean())
