"""The paper's equations, written out as slowly and plainly as they are printed."""

import itertools
import math

import numpy as np


def weight(nu, k):
    """|Γ(k − ν) / (Γ(−ν) Γ(k + 1))|, with its limits at the poles."""
    if nu in (0, 1):
        return float(k <= nu)
    return abs(math.gamma(k - nu) / (math.gamma(-nu) * math.gamma(k + 1)))


def nearest(distances, city, count):
    others = [other for other in range(len(distances)) if other != city]
    return sorted(others, key=lambda other: distances[city, other])[: count or None]


def eq1(distances, tau, path, params):
    i = path[-1]
    appeal = {
        j: tau[i, j] ** params.alpha * (1 / distances[i, j]) ** params.beta
        for j in nearest(distances, i, params.candidates)
        if j not in path
    }
    return {j: value / sum(appeal.values()) for j, value in appeal.items()}


def eq20(distances, tau, path, params):
    plain = eq1(distances, tau, path, params)
    if not plain:
        rest = eq1(distances, tau, path, params.updated({"candidates": 0}))
        return {max(rest, key=rest.get): 1.0}
    scores = {}
    for j in plain:
        neighbours = [n for n in nearest(distances, j, params.candidates) if n not in path]
        terms = [j, *neighbours][: params.neighbours]
        scores[j] = sum(weight(params.nu, k) * plain.get(n, 0) for k, n in enumerate(terms))
    return {j: score / sum(scores.values()) for j, score in scores.items()}


def pair_flux(distances, tubes, conductivity, entrance, exit_):
    """Eq 13-14 for a unit of inflow: |q| on each tube."""
    size = len(distances)
    kirchhoff = np.zeros((size, size))
    for (i, j), d in zip(tubes, conductivity, strict=True):
        for a, b in (i, j), (j, i):
            kirchhoff[a, a] += d / distances[a, b]
            kirchhoff[a, b] -= d / distances[a, b]
    free = np.arange(size) != exit_
    pressure = np.zeros(size)
    pressure[free] = np.linalg.solve(kirchhoff[free][:, free], np.eye(size)[entrance, free])
    i, j = tubes.T
    return conductivity / distances[i, j] * abs(pressure[i] - pressure[j])


def pairs(size):
    return list(itertools.combinations(range(size), 2))


def total_flux(distances, tubes, conductivity):
    """Eq 15, for a unit of inflow per pair."""
    return sum(pair_flux(distances, tubes, conductivity, *pair) for pair in pairs(len(distances)))


def edges(tour):
    return {frozenset((int(a), int(b))) for a, b in zip(tour, np.roll(tour, 1), strict=True)}


def length(distances, tour):
    return sum(distances[a, b] for a, b in zip(tour, np.roll(tour, 1), strict=True))


def two_opt_neighbours(tour):
    for i, j in itertools.combinations(range(len(tour) + 1), 2):
        yield tour[:i] + tour[i:j][::-1] + tour[j:]


def three_opt_neighbours(tour):
    for i, j, k in itertools.combinations(range(len(tour) + 1), 3):
        b, c = tour[i:j], tour[j:k]
        for first, second in itertools.product((b, b[::-1]), (c, c[::-1])):
            yield tour[:i] + first + second + tour[k:]
            yield tour[:i] + second + first + tour[k:]
