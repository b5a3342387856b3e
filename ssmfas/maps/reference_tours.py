"""Two textbook tours to measure others against."""

import numpy as np

from ssmfas.maps.problem import Problem
from ssmfas.maps.spanning_tree import spanning_tree

_EXACT_MATCHING_UP_TO = 120
_MATCHING_NEIGHBOURS = 10


def nearest_neighbour_tour(problem: Problem) -> list[int]:
    """From the first city, always on to the nearest one not yet visited."""
    tour = [0] if problem.size else []
    barred = np.zeros(problem.size)
    while len(tour) < problem.size:
        barred[tour[-1]] = np.inf
        tour.append(int((problem.distances[tour[-1]] + barred).argmin()))
    return tour


def christofides_tour(problem: Problem) -> list[int]:
    """A minimum spanning tree and a matching of its odd cities, walked with shortcuts."""
    import networkx as nx

    if problem.size <= 3:
        return list(range(problem.size))
    graph = nx.from_edgelist(spanning_tree(problem.distances).tolist(), nx.MultiGraph)
    odd = np.array(sorted(city for city, degree in graph.degree if degree % 2))
    graph.add_edges_from(odd[_matching(problem.distances[np.ix_(odd, odd)])].tolist())
    return list(dict.fromkeys(city for city, _ in nx.eulerian_circuit(graph, source=0)))


def _matching(distances: np.ndarray) -> np.ndarray:
    """A shortest perfect matching; among many cities, the shortest that pairs near neighbours."""
    import networkx as nx

    size = len(distances)
    reach = size if size <= _EXACT_MATCHING_UP_TO else _MATCHING_NEIGHBOURS + 1
    nearest = np.argsort(distances, axis=1, kind="stable")[:, :reach].tolist()
    pairs = [(i, j) for i in range(size) for j in nearest[i] if i != j]
    pairs += [(i, i + 1) for i in range(0, size, 2)]  # So that a perfect matching exists.
    # Whole numbers keep the blossom algorithm exact in any unit.
    weights = np.rint(distances / (distances.max() or 1) * 2**50)
    graph = nx.Graph((i, j, {"weight": int(weights[i, j])}) for i, j in pairs)
    return np.array(sorted(sorted(pair) for pair in nx.min_weight_matching(graph)))
