"""Finds cuts that every tour satisfies and that a solution with fractions of edges breaks."""

import heapq

import numpy as np

from ssmfas.bounds.programme import Cut

_VIOLATED = 2 - 1e-5

_Graph = dict[int, dict[int, float]]


def violated_sets(size: int, edges: np.ndarray, values: np.ndarray) -> list[list[int]]:
    """Sets of cities whose border the edges cross less than twice. Empty only if there is none.

    This is Stoer and Wagner's minimum cut with Padberg and Rinaldi's shrinking. NetworkX's gives
    one cut, where this keeps every small cut that it passes, which saves most linear programmes.
    """
    graph: _Graph = {city: {} for city in range(size)}
    for (a, b), value in zip(edges.tolist(), values.tolist(), strict=True):
        graph[a][b] = graph[b][a] = value
    members = {city: [city] for city in graph}
    border = {city: sum(graph[city].values()) for city in graph}
    found = []
    unchecked = list(graph)
    while len(graph) > 2:
        if unchecked:
            a = unchecked.pop()
            if not graph.get(a):
                continue
            b = max(graph[a], key=graph[a].__getitem__)
            # Moving a node to the side that holds half of its border never makes a cut larger.
            if 2 * graph[a][b] < min(border[a], border[b]) - 1e-9:
                continue
        elif pair := _last_two(graph):
            a, b = pair
        else:
            break
        before = min(border[a], border[b])
        _merge(graph, a, b)
        members[a] += members.pop(b)
        border[a] = sum(graph[a].values())
        if border[a] < min(_VIOLATED, before - 1e-5):
            found.append(list(members[a]))
        unchecked += [*graph[a], a]
    return found


def _merge(graph: _Graph, kept: int, absorbed: int) -> None:
    for other, value in graph.pop(absorbed).items():
        del graph[other][absorbed]
        if other != kept:
            graph[kept][other] = graph[other][kept] = graph[kept].get(other, 0.0) + value


def _last_two(graph: _Graph) -> tuple[int, int] | None:
    """The end of a maximum adjacency order of one component. None if no edge is left."""
    queue = [(0.0, node) for node in graph if graph[node]][:1]
    attachment: dict[int, float] = {}
    order: dict[int, None] = {}
    while queue:
        _, node = heapq.heappop(queue)
        if node not in order:
            order[node] = None
            for other, value in graph[node].items():
                if other not in order:
                    attachment[other] = attachment.get(other, 0.0) + value
                    heapq.heappush(queue, (-attachment[other], other))
    return (order.popitem()[0], order.popitem()[0]) if order else None


def clusters(distances: np.ndarray, tree: np.ndarray, count: int) -> list[list[int]]:
    """The sets with the widest gaps around them, from single linkage along a spanning tree."""
    cluster = np.arange(len(distances))
    formed_at = np.zeros(len(distances))
    found = []
    for a, b in tree[np.argsort(distances[*tree.T])].tolist():
        for side in (a, b):
            members = cluster == cluster[side]
            gap = distances[a, b] - formed_at[cluster[side]]
            if gap > 0 and 2 < members.sum() < len(members) - 2:
                found.append((gap, members))
        cluster[members] = cluster[a]
        formed_at[cluster[a]] = distances[a, b]
    widest = heapq.nlargest(count, found, key=lambda each: each[0])
    return [np.flatnonzero(members).tolist() for _, members in widest]


def violated_branches(tree: np.ndarray, edges: np.ndarray, values: np.ndarray) -> list[list[int]]:
    """The violated sets among a spanning tree's branches. Cities along a road need all of them."""
    below = np.eye(len(tree) + 1, dtype=bool)
    for parent, city in tree[::-1].tolist():
        below[parent] |= below[city]
    crossings = np.einsum("ij,j->i", below[:, edges[:, 0]] != below[:, edges[:, 1]], values)
    return [np.flatnonzero(inside).tolist() for inside in below[1:][crossings[1:] < _VIOLATED]]


def violated_blossoms(size: int, edges: np.ndarray, values: np.ndarray) -> list[Cut]:
    """Edmonds' blossoms: a set, the handle, and an odd number k of edges that leave it, the teeth.

    A tour crosses the handle's border an even number of times, so it cannot use just the teeth.
    With each tooth as a set of two cities, that makes at least 3k + 1 crossings. The handles that
    are tried grow along the most fractional edges.
    """
    fraction = np.minimum(values, 1 - values)
    group = np.arange(size)
    found = []
    for a, b in edges[np.argsort(-fraction)[: np.count_nonzero(fraction > 1e-6)]].tolist():
        if group[a] == group[b]:
            continue
        group[group == group[b]] = group[a]
        handle = group == group[a]
        leaving = np.flatnonzero(handle[edges[:, 0]] != handle[edges[:, 1]])
        teeth = leaving[values[leaving] > 0.5]
        if len(teeth) % 2 and len(teeth) > 1 and fraction[leaving].sum() < 0.99:
            sets = [np.flatnonzero(handle).tolist(), *edges[teeth].tolist()]
            found.append(Cut(sets, 3 * len(teeth) + 1))
    return found
