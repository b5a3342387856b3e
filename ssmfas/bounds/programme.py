"""Dantzig, Fulkerson and Johnson's programme on some of a map's edges, solved by HiGHS.

Choose edges so that two meet at each city, and every listed cut is crossed often enough.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse

# HiGHS's tolerances are absolute, so it gets costs in a unit that makes a tour about 2²⁶ long.
_TOUR_BITS = 26
# An edge that is far longer than a tour, such as 1e99 for "no road", gets this many tours as its
# cost. A cost that is too low keeps a bound valid.
_LONGEST_EDGE = 64
# Breaking ties costs a bound at most this fraction. Without it, cities in rows have so many equal
# solutions that forbidding their subtours never ends.
TIE_BREAK = 1e-7
_OUT_OF_TIME = 1  # SciPy's status.


class Cut(NamedTuple):
    """Every tour crosses the borders of these sets of cities at least so many times in all."""

    sets: list[list[int]]
    crossings: int = 2


class Relaxed(NamedTuple):
    """A solution with fractions of edges allowed, and its duals in the map's own unit."""

    values: np.ndarray
    city_duals: np.ndarray
    set_duals: np.ndarray  # For each set, the sum of the duals of the cuts that have it.
    cut_total: float  # Each cut's dual times its crossings, summed.


class Programme:
    def __init__(self, distances: np.ndarray) -> None:
        self.distances = distances
        self.size = len(distances)
        self.edges = np.empty((0, 2), np.int64)
        self.sets = np.empty((0, self.size), bool)
        self._places: dict[bytes, int] = {}  # Each set's row in `sets`.
        self._cuts: dict[tuple[int, ...], int] = {}  # From a cut's rows to its crossings.
        self._random = np.random.default_rng(0).random(self.size)

    def add_edges(self, pairs: np.ndarray) -> bool:
        """Returns whether any was new."""
        before = len(self.edges)
        pairs = np.concatenate([self.edges, pairs])
        codes = np.unique(pairs.min(axis=1) * self.size + pairs.max(axis=1))
        self.edges = np.column_stack(np.divmod(codes, self.size))
        return len(self.edges) > before

    def add_cuts(self, cuts: Iterable[Cut]) -> bool:
        """Returns whether any was new."""
        before = len(self._cuts)
        rows: list[np.ndarray] = []
        for cut in cuts:
            places = []
            for cities in cut.sets:
                inside = np.zeros(self.size, bool)
                inside[cities] = True
                inside = ~inside if 2 * len(cities) > self.size else inside
                key = np.packbits(inside).tobytes()
                if key not in self._places:
                    self._places[key] = len(self._places)
                    rows.append(inside)
                places.append(self._places[key])
            self._cuts[tuple(sorted(places))] = cut.crossings
        self.sets = np.vstack([self.sets, *rows])
        return len(self._cuts) > before

    def relax(self, scale: float, seconds: float, *, break_ties: bool) -> Relaxed | None:
        """The linear programme, for tours of about the length `scale`. None if time runs out."""
        costs, shift = self._costs(scale)
        if break_ties:
            first, second = self._random[self.edges.T]
            costs -= math.ldexp(scale, shift) * TIE_BREAK / self.size * (1e3 * first * second % 1)
        degrees, crossings, least = self._constraints()
        for method in ("highs-ds", "highs-ipm"):  # Now and then the simplex method gives up.
            result = optimize.linprog(
                costs,
                -crossings,
                -least,
                degrees,
                np.full(self.size, 2),
                bounds=(0, 1),
                method=method,
                options={"time_limit": seconds, "presolve": False},
            )
            if result.success or result.status == _OUT_OF_TIME:
                break
        if not result.success:
            return None
        duals = np.ldexp(np.maximum(-result.ineqlin.marginals, 0), -shift)
        return Relaxed(
            result.x,
            np.ldexp(result.eqlin.marginals, -shift),
            self._sets_of_cuts().T @ duals,
            math.fsum(duals * least),
        )

    def solve(self, scale: float, seconds: float) -> tuple[float, np.ndarray] | None:
        """The least cost with whole edges, and those edges. None if time runs out."""
        costs, shift = self._costs(scale)
        degrees, crossings, least = self._constraints()
        result = optimize.milp(
            costs,
            integrality=np.ones(len(costs)),
            bounds=optimize.Bounds(0, 1),
            constraints=[
                optimize.LinearConstraint(degrees, 2, 2),
                optimize.LinearConstraint(crossings, lb=least),
            ],
            options={"time_limit": seconds, "mip_rel_gap": 0},
        )
        if not result.success:
            return None
        chosen = result.x > 0.5
        return math.ldexp(math.fsum(costs[chosen]), -shift), self.edges[chosen]

    def _costs(self, scale: float) -> tuple[np.ndarray, int]:
        shift = _TOUR_BITS - math.frexp(scale)[1]
        lengths = np.minimum(self.distances[*self.edges.T], _LONGEST_EDGE * scale)
        return np.ldexp(lengths, shift), shift

    def _constraints(self) -> tuple[sparse.csr_array, sparse.csr_array, np.ndarray]:
        """Which edges meet each city, how often each crosses each cut, and the least in all."""
        count = len(self.edges)
        # Older versions of SciPy hand HiGHS only 32-bit indices.
        places = self.edges.ravel().astype(np.int32), np.arange(count, dtype=np.int32).repeat(2)
        signed = sparse.csr_array((np.tile([1.0, -1.0], count), places), (self.size, count))
        crossings = self._sets_of_cuts() @ abs(sparse.csr_array(self.sets) @ signed)
        return abs(signed), crossings, np.array(list(self._cuts.values()))

    def _sets_of_cuts(self) -> sparse.csr_array:
        pairs = [(row, place) for row, cut in enumerate(self._cuts) for place in cut]
        places = tuple(np.array(pairs, np.int32).reshape(-1, 2).T)
        return sparse.csr_array((np.ones(len(pairs)), places), (len(self._cuts), len(self.sets)))
