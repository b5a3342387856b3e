"""The whole of SSMFAS in plain NumPy, to read beside the paper (Gong et al., 2022).

Run it with `python -m ssmfas.solver.reference`. It is slow, so keep to about 20 cities, no two in
one place. It is the `literal` preset, and ignores the parameters that are not in the paper. The
tests compare the fast solver with it. docs/algorithm.md explains each of our readings.

Names are the paper's: L is the N×N distances, tau the pheromone, D conductivity and Q flux.
"""

import math
from collections.abc import Iterator
from functools import cache
from itertools import combinations, product

import numpy as np
from numpy import ndarray as Array

from ssmfas.solver.params import Params

# The ants


def nearest_first(L: Array) -> Array:
    """Row i lists the other cities, the nearest to i first."""
    return np.argsort(L + np.diag([np.inf] * len(L)), kind="stable")[:, :-1]


def eq1(L: Array, tau: Array, near: Array, path: list[int], params: Params) -> Array:
    """The classic rule: each city's chance to come next, for an ant that has walked `path`."""
    i, p = path[-1], np.zeros(len(L))
    for j in near[i]:
        if j not in path:
            p[j] = tau[i, j] ** params.alpha * (1 / L[i, j]) ** params.beta
    return p / p.sum()


def weight(nu: float, k: int) -> float:
    """wₖ of Eq 20. Γ has poles at ν = 0 and 1, where the limits are 1, 0, 0, … and 1, 1, 0, …"""
    if nu in (0, 1):
        return float(k <= nu)
    return abs(math.gamma(k - nu) / (math.gamma(-nu) * math.gamma(k + 1)))


def eq20(L: Array, tau: Array, near: Array, path: list[int], params: Params) -> Array:
    """The fractional rule: a city also gains from the chances of its unvisited neighbours."""
    p, score = eq1(L, tau, near, path, params), np.zeros(len(L))
    for j in np.flatnonzero(p):
        terms = [j, *(n for n in near[j] if n not in path)][: params.neighbours]
        score[j] = sum(weight(params.nu, k) * p[n] for k, n in enumerate(terms))
    return score / score.sum()


def build_tour(L: Array, tau: Array, params: Params, rng: np.random.Generator) -> Array:
    near, path = nearest_first(L), [int(rng.integers(len(L)))]
    while len(path) < len(L):
        path.append(int(rng.choice(len(L), p=eq20(L, tau, near, path, params))))
    return np.array(path)


def length(L: Array, tours: Array) -> Array:
    """Of one tour, or of each row."""
    return L[tours, np.roll(tours, 1, axis=-1)].sum(axis=-1)


@cache
def moves(size: int, search: str) -> Array:
    """Each row is an order of a tour's places that one move can give."""
    places = list(range(size))
    found = [places]
    for i, j in combinations(range(size + 1), 2) if search != "none" else ():
        found.append(places[:i] + places[i:j][::-1] + places[j:])  # reverse one stretch
    for i, j, k in combinations(range(size + 1), 3) if search == "3-opt" else ():
        for a, b in product((places[i:j], places[i:j][::-1]), (places[j:k], places[j:k][::-1])):
            found += [places[:i] + a + b + places[k:], places[:i] + b + a + places[k:]]
    return np.array(found)


def local_search(L: Array, tour: Array, params: Params) -> Array:
    """Makes the best move, until none shortens the tour."""
    while True:
        others = tour[moves(len(L), params.local_search)]
        best = others[length(L, others).argmin()]
        if length(L, best) >= length(L, tour) * (1 - 1e-12):
            return tour
        tour = best


# The slime


def pair_flux(L: Array, D: Array, entrance: int, exit_: int) -> Array:
    """The flux in every tube, when one unit flows from `entrance` to `exit_`."""
    conductance = np.divide(D, L, out=np.zeros(L.shape), where=L > 0)
    kirchhoff = np.diag(conductance.sum(axis=1)) - conductance
    free = np.arange(len(L)) != exit_  # the exit's pressure is 0
    pressure, inflow = np.zeros(len(L)), np.eye(len(L))[entrance]
    pressure[free] = np.linalg.solve(kirchhoff[free][:, free], inflow[free])  # Eq 13
    return conductance * abs(pressure[:, None] - pressure[None, :])  # Eq 14


def eq18(t: int, params: Params) -> float:
    """γ(t), the rate at which tubes contract."""
    a, b, c = params.gamma_start, params.gamma_end, params.gamma_speed
    power = min(params.gamma_turn * params.iterations - t, 500)  # more would overflow
    return a if a == b else a * (1 - 1 / (a / (a - b) + (c * math.e) ** power))


def grow_slime(L: Array, params: Params) -> Iterator[Array]:
    """Algorithm 1. Yields Q for t = 0, 1, …"""
    pairs = list(combinations(range(len(L)), 2))
    D = np.full((len(pairs), *L.shape), 1 / len(pairs))  # line 1: each pair has its own tubes
    for t in range(params.iterations):  # line 2
        q = np.array([pair_flux(L, D[n], *pair) for n, pair in enumerate(pairs)])  # lines 3-5
        if t == 0:  # I₀ is such that the N-th busiest tube starts with Q = 1
            inflow = 1 / np.sort(np.triu(q.sum(axis=0)), axis=None)[-len(L)]
        D = params.mu * inflow * q + (1 - eq18(t, params)) * D  # line 6: Eq 16-17
        D = np.maximum(D, 1e-9 / len(pairs))  # no tube closes for good
        yield inflow * q.sum(axis=0)  # Eq 15


# The pheromone


def pheromone_bounds(L: Array, params: Params) -> tuple[float, float]:
    """τmin and τmax, from S*, a guess at the shortest tour's length."""
    near, path = nearest_first(L), [0]
    while len(path) < len(L):
        path.append(next(j for j in near[path[-1]] if j not in path))
    guess = float(length(L, np.array(path))) / 1.25
    depositing = min(params.elite or params.ants, params.ants)
    tau_max = sum(weight(params.nu, k) for k in range(depositing)) / guess
    return 2 * tau_max / len(L), tau_max


def eq24(t: int, params: Params) -> float:
    """σ(t), the slime's weight in the pheromone."""
    power = min((t - params.sigma_turn * params.iterations) / params.sigma_width, 500)
    return params.sigma_height / (1 + math.exp(power))


def update_pheromone(
    L: Array, tau: Array, ranked: list[Array], Q: Array, t: int, params: Params
) -> Array:
    tau_min, tau_max = pheromone_bounds(L, params)
    ants = np.zeros(L.shape)
    for m, tour in enumerate(ranked[: params.elite or None]):
        ants[tour, np.roll(tour, 1)] += math.exp(-params.rank_decay * m) / length(L, tour)
    Q = Q * params.flux_scale * tau_max  # in units of pheromone
    if params.flux_limit:
        Q = np.clip(Q, params.delta * tau_min, params.delta * tau_max)  # Eq 19
    tau = (1 - params.rho) * tau + (ants + ants.T) + eq24(t, params) * Q  # Eq 22
    return np.clip(tau, tau_min, tau_max)  # Eq 23


def ssmfas(L: Array, params: Params, seed: int = 1) -> tuple[Array, Array]:
    """Algorithm 2. Returns the best tour and the last pheromone."""
    rng, slime = np.random.default_rng(seed), grow_slime(L, params)
    tau, winners = np.full(L.shape, pheromone_bounds(L, params)[1]), []  # line 2
    for t in range(params.iterations):  # lines 1, 4 and 9
        tours = [build_tour(L, tau, params, rng) for _ in range(params.ants)]  # lines 3 and 5
        tours = [local_search(L, tour, params) for tour in tours]  # line 6
        tours.sort(key=lambda tour: float(length(L, tour)))  # Eq 21
        Q = next(slime)  # line 7
        tau = update_pheromone(L, tau, tours, Q, t, params)  # line 8
        winners.append(tours[0])
    best = min(winners, key=lambda tour: float(length(L, tour)))
    return local_search(L, best, params), tau  # lines 11 and 12


if __name__ == "__main__":
    cities = np.random.default_rng(1).random((15, 2))
    distances = np.linalg.norm(cities[:, None] - cities[None, :], axis=2)
    shortest, _ = ssmfas(distances, Params(ants=8, iterations=20))
    print(f"Tour {shortest.tolist()}, of length {length(distances, shortest):.3f}")
