"""A provably shortest tour, for the maps that ship with the package and for their tests."""

import numpy as np

from ssmfas import Problem
from ssmfas.bounds.search import rising_bounds


def proved_tour(distances: np.ndarray) -> list[int]:
    """Unlike `lower_bound`, this never takes a stored tour for the answer."""
    *_, last = rising_bounds(Problem.from_distances(distances))
    if last.tour is None:
        raise RuntimeError("The optimum of this map could not be proved.")
    return list(last.tour)
