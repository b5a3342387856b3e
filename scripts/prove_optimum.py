"""A provably shortest tour, by Dantzig, Fulkerson and Johnson's integer programme."""

import networkx as nx
import numpy as np
from scipy import optimize, sparse


def proved_tour(distances: np.ndarray) -> list[int]:
    size = len(distances)
    first, second = np.triu_indices(size, 1)
    lengths = distances[first, second]
    edges = np.arange(len(lengths))
    degrees = sparse.csc_array(
        (np.ones(2 * len(edges)), (np.r_[first, second], np.r_[edges, edges]))
    )
    cuts = [sparse.csr_array((1, len(edges)))]
    limits = [0]

    def forbid_subtours(used: np.ndarray) -> nx.Graph | None:
        """Adds the constraints that `used` breaks, or returns its graph if it breaks none."""
        graph = nx.Graph()
        graph.add_weighted_edges_from((first[e], second[e], used[e]) for e in edges[used > 1e-6])
        groups = list(nx.connected_components(graph))
        if len(groups) == 1:
            crossing, sides = nx.stoer_wagner(graph)
            if crossing > 2 - 1e-4:
                return graph
            groups = [min(sides, key=len)]
        for group in groups:
            inside = np.isin(np.arange(size), list(group))
            inside = ~inside if 2 * len(group) > size else inside
            cuts.append(sparse.csr_array((inside[first] & inside[second])[None].astype(float)))
            limits.append(inside.sum() - 1)
        return None

    while True:
        relaxed = optimize.linprog(
            lengths, sparse.vstack(cuts), limits, degrees, np.full(size, 2), bounds=(0, 1)
        )
        if forbid_subtours(relaxed.x):
            break

    # A tour through an edge is longer than the relaxation by at least that edge's reduced cost.
    slack = 0.003 * relaxed.fun
    while True:
        kept = edges[relaxed.lower.marginals <= slack]
        result = optimize.milp(
            lengths[kept],
            integrality=np.ones(len(kept)),
            bounds=optimize.Bounds(0, 1),
            constraints=[
                optimize.LinearConstraint(degrees[:, kept], 2, 2),
                optimize.LinearConstraint(sparse.vstack(cuts).tocsc()[:, kept], ub=limits),
            ],
            options={"mip_rel_gap": 0},
        )
        if not result.success or result.fun > relaxed.fun + slack:
            slack *= 2
        elif tour := forbid_subtours(np.isin(edges, kept[result.x > 0.5]).astype(float)):
            return [int(city) for city in nx.dfs_preorder_nodes(tour, 0)]
