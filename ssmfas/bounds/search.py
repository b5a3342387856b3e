"""The search itself: first the Held-Karp bound, and then a proof of the optimum."""

import math
import time
from collections.abc import Generator, Iterator

import numpy as np

from ssmfas.bounds.cuts import clusters, violated_blossoms, violated_branches, violated_sets
from ssmfas.bounds.pricing import Priced, price, reduced_costs
from ssmfas.bounds.programme import TIE_BREAK, Cut, Programme, Relaxed
from ssmfas.bounds.result import TOLERANCE, Bound
from ssmfas.bounds.subtours import cycles, patched
from ssmfas.maps import Problem, nearest_neighbour_tour
from ssmfas.maps.spanning_tree import spanning_tree

MAX_PROOF_CITIES = 1000
_MAX_PROOF_EDGES = 50_000
_FIRST_PROOF_EDGES_PER_CITY = 3
_BLOSSOM_ROUNDS = 20
_REPORT_SECONDS = 1.0
# Two fractions by which the missing edges lower a bound. Above the first, they wait for the cuts:
# early duals call for long edges, which make the rows dense. Below the second, they are left out:
# on a line, all of them would tie and join.
_WILD_DUALS = 0.1
_NEGLIGIBLE = 1e-5
# Taken off a bound that rests on HiGHS's branch and bound, for its tolerances.
_SOLVER_ERROR = 1e-9


def rising_bounds(
    problem: Problem, seconds: float = math.inf, *, prove: bool = True
) -> Iterator[Bound]:
    """Ever better bounds, and at least one. The last is a proof, if one is found in time."""
    search = _Search(problem, seconds)
    last = None
    for bound in search.run(prove):
        if bound != last:
            yield bound
        last = bound


class _Search:
    def __init__(self, problem: Problem, seconds: float) -> None:
        self.deadline = time.monotonic() + seconds
        self.problem = problem
        self.programme = Programme(problem.distances)
        self.whole_numbers = all((row == np.floor(row)).all() for row in problem.distances)
        self.shortest_edge = min(
            float(row.min(where=row > 0, initial=np.inf)) for row in problem.distances
        )
        self.tree = spanning_tree(problem.distances)
        self.tour = np.array(nearest_neighbour_tour(problem))
        self.upper = problem.tour_length(self.tour)
        self.lower = 0.0  # Certain.
        self.estimate = 0.0  # The same, before the allowance for rounding.

    def run(self, prove: bool) -> Iterator[Bound]:
        self._start()
        root = yield from self._cutting_planes(blossom_rounds=0)  # The Held-Karp bound.
        yield self._result()
        if prove:
            root = yield from self._cutting_planes(_BLOSSOM_ROUNDS)
            yield self._result()
        if prove and root and self.problem.size <= MAX_PROOF_CITIES:
            yield from self._branch_and_bound(*root)

    def _start(self) -> None:
        """A first bound, from half the way to each city's nearest; and the first edges and cuts."""
        distances, programme = self.problem.distances, self.programme
        halves = np.array([np.partition(row, 1)[1] / 2 for row in distances])
        priced = price(programme, Relaxed(np.empty(0), halves, np.empty(0), 0.0))
        self._raise(priced.bound, priced.error)
        # On a road a tour passes each city twice, once by an edge that skips it.
        parents = np.zeros(len(distances), np.int64)
        parents[self.tree[:, 1]] = self.tree[:, 0]
        skipping = np.column_stack([parents[self.tree[:, 0]], self.tree[:, 1]])
        programme.add_edges(np.concatenate([priced.edges, self.tree, skipping, self._tour_edges()]))
        programme.add_cuts(Cut([s]) for s in clusters(distances, self.tree, len(distances) // 5))

    def _cutting_planes(
        self, blossom_rounds: int
    ) -> Generator[Bound, None, tuple[Relaxed, Priced] | None]:
        """Adds broken cuts and missing edges to the linear programme until none is left."""
        programme, size = self.programme, self.problem.size
        reported = time.monotonic()
        while not self._proved() and (seconds := self._seconds_left()):
            scale, break_ties = self._scale(), not self._nearly_proved()
            relaxed = programme.relax(scale, seconds, break_ties=break_ties)
            if relaxed is None:
                break
            priced = price(programme, relaxed)
            self._raise(priced.bound, priced.error)
            used = relaxed.values > 1e-9
            support, values = programme.edges[used], relaxed.values[used]
            if len(whole := support[values > 1 - 1e-6]) == size:
                self._offer(cycles(size, whole))
            sets = violated_sets(size, support, values) + violated_branches(
                self.tree, support, values
            )
            cuts = [Cut([cities]) for cities in sets]
            if blossom_rounds:
                blossom_rounds -= 1
                cuts += violated_blossoms(size, support, values)
            again = self._scale() > 4 * scale or (break_ties and self._nearly_proved())
            more = programme.add_cuts(cuts)
            length = values @ self.problem.distances[*support.T]
            too_early = more and priced.bound < length * (1 - _WILD_DUALS)
            settled = break_ties and priced.bound > length * (1 - _NEGLIGIBLE)
            if not (too_early or settled):
                more |= programme.add_edges(priced.edges[priced.costs < -TOLERANCE * scale / size])
            if not (more or again):
                return relaxed, priced
            if time.monotonic() > reported + _REPORT_SECONDS:
                yield self._result()
                reported = time.monotonic()
        return None

    def _branch_and_bound(self, relaxed: Relaxed, priced: Priced) -> Iterator[Bound]:
        """Solves with whole edges, and forbids the subtours of each answer, until it is a tour.

        A tour through an edge is longer than the relaxation by at least that edge's reduced
        cost. So only the cheapest edges take part, and more join if the answer is too long.
        """
        programme, size = self.programme, self.problem.size
        pairs = np.column_stack(np.triu_indices(size, 1))
        costs = np.concatenate(list(reduced_costs(programme, relaxed)))[*pairs.T]
        order = np.argsort(costs, kind="stable")
        pairs, through = pairs[order], priced.bound + np.maximum(np.r_[costs[order], np.inf], 0)
        support = programme.edges[relaxed.values > 1e-9]
        count = _FIRST_PROOF_EDGES_PER_CITY * size
        while not self._proved() and (seconds := self._seconds_left()):
            useful = min(int(np.searchsorted(through, self.upper)), _MAX_PROOF_EDGES)
            count = min(count, useful)
            programme.edges = support
            programme.add_edges(np.concatenate([pairs[:count], self._tour_edges()]))
            scale = self._scale()
            solution = programme.solve(scale, seconds)
            if solution is None:
                return
            length, edges = solution
            bound = min(length, float(through[count]))
            self._raise(bound, priced.error + _SOLVER_ERROR * bound)
            subtours = cycles(size, edges)
            self._offer(subtours)
            yield self._result()
            more_cuts = len(subtours) > 1 and programme.add_cuts(Cut([s]) for s in subtours)
            if length > bound and count < useful:
                count *= 2
            elif not more_cuts and self._scale() <= 4 * scale:
                return

    def _raise(self, bound: float, error: float) -> None:
        lower = float(math.ceil(bound - error)) if self.whole_numbers else bound - error
        self.lower = max(self.lower, lower)
        self.estimate = max(self.estimate, bound, lower)

    def _offer(self, subtours: list[list[int]]) -> None:
        tour = patched(self.problem.distances, subtours)
        if (length := self.problem.tour_length(tour)) < self.upper:
            self.tour, self.upper = tour, length

    def _proved(self) -> bool:
        return self.upper <= self.estimate * (1 + TOLERANCE)

    def _nearly_proved(self) -> bool:
        return self.upper <= self.estimate * (1 + 2 * TIE_BREAK)

    def _result(self) -> Bound:
        if not self._proved():
            return Bound(self.lower)
        return Bound(self.upper, True, tuple(np.roll(self.tour, -self.tour.argmin()).tolist()))

    def _tour_edges(self) -> np.ndarray:
        """With these among its edges, a programme always has a solution."""
        return np.column_stack([self.tour, np.roll(self.tour, -1)])

    def _scale(self) -> float:
        """About the optimum's size, and never zero."""
        return max(self.estimate, self.shortest_edge)

    def _seconds_left(self) -> float:
        return max(self.deadline - time.monotonic(), 0.0)
