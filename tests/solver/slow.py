"""`reference.py` with the fast solver's shortcuts: candidate lists, sparse and shared tubes."""

import itertools

import numpy as np

from ssmfas.solver import reference


def nearest(distances, city, count):
    return reference.nearest_first(distances)[city, : count or None].tolist()


def _by_city(rule, distances, tau, path, params):
    near = reference.nearest_first(distances)[:, : params.candidates or None]
    options = [j for j in near[path[-1]].tolist() if j not in path]
    chances = rule(distances, tau, near, path, params) if options else []
    return {j: chances[j] for j in options}


def eq1(distances, tau, path, params):
    return _by_city(reference.eq1, distances, tau, path, params)


def eq20(distances, tau, path, params):
    if chances := _by_city(reference.eq20, distances, tau, path, params):
        return chances
    rest = eq1(distances, tau, path, params.updated({"candidates": 0}))
    return {max(rest, key=rest.get): 1.0}


def pair_flux(distances, tubes, conductivity, entrance, exit_):
    """Eq 13-14 for a unit of inflow: |q| on each tube."""
    (i, j), matrix = tubes.T, np.zeros(distances.shape)
    matrix[i, j] = matrix[j, i] = conductivity
    return reference.pair_flux(distances, matrix, entrance, exit_)[i, j]


def pairs(size):
    return list(itertools.combinations(range(size), 2))


def total_flux(distances, tubes, conductivity):
    """Eq 15, for a unit of inflow per pair."""
    return sum(pair_flux(distances, tubes, conductivity, *pair) for pair in pairs(len(distances)))


def edges(tour):
    return {frozenset((int(a), int(b))) for a, b in zip(tour, np.roll(tour, 1), strict=True)}
