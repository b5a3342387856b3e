"""Subtours: the cycles of a solution with whole edges, and joining them into one tour."""

import numpy as np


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
