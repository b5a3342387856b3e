"""Subtours: finding them in a solution of the relaxation, and joining them into one tour."""

import heapq

import numpy as np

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


def cycles(size: int, edges: np.ndarray) -> list[list[int]]:
    """The cycles of edges that meet every city twice, each in the order of a walk."""
    neighbours: list[list[int]] = [[] for _ in range(size)]
    for a, b in edges.tolist():
        neighbours[a].append(b)
        neighbours[b].append(a)
    seen = [False] * size
    found = []
    for city in range(size):
        cycle = []
        while not seen[city]:
            seen[city] = True
            cycle.append(city)
            city = min(neighbours[city], key=seen.__getitem__)
        if cycle:
            found.append(cycle)
    return found


def patched(distances: np.ndarray, subtours: list[list[int]]) -> np.ndarray:
    """One tour, by Karp's patching: the smallest cycle joins another by the cheapest exchange."""
    parts = [np.array(cycle) for cycle in subtours]
    while len(parts) > 1:
        small, *parts = sorted(parts, key=len)
        starts = np.concatenate(parts)
        ends = np.concatenate([np.roll(part, -1) for part in parts])
        options = []
        for cycle in (small, small[::-1]):
            following = np.roll(cycle, -1)
            extra = distances[np.ix_(following, starts)] + distances[np.ix_(cycle, ends)]
            extra -= distances[cycle, following][:, None] + distances[starts, ends]
            row, column = np.unravel_index(extra.argmin(), extra.shape)
            options.append((extra[row, column], starts[column], np.roll(cycle, -row - 1)))
        _, city, path = min(options, key=lambda option: option[0])
        for number, part in enumerate(parts):
            for place in np.flatnonzero(part == city):
                parts[number] = np.insert(part, place + 1, path)
    return parts[0]
